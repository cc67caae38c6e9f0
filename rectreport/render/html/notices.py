"""The pages around reports: the index of a batch, and the preview's messages."""

from collections.abc import Sequence
from urllib.parse import quote

from rectreport.render.html.templating import render_own


def index_page(reports: Sequence[tuple[str, str | None]]) -> bytes:
    """Each report is a folder's name and a title, which is None if its build failed."""
    entries = [{"name": name, "url": quote(name), "title": title} for name, title in reports]
    return render_own("notice.html", title="Reports", message="", entries=entries).encode()


def notice_page(title: str, message: str) -> bytes:
    page = render_own("notice.html", title=title, message=message, entries=[])
    return page.encode(errors="replace")


def with_reloading(page: bytes, address: str, version: str) -> bytes:
    """The page, reloading itself once `address` gives another version."""
    before, end, after = page.rpartition(b"</body>")
    return (
        before + render_own("reload.html", address=address, version=version).encode() + end + after
    )
