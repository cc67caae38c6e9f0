"""MkDocs copies every file in the docs folder. Those of a figure that is held back must stay."""

import logging
import os
import posixpath
from collections.abc import Collection, Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from rectreport.inputs import files_named
from rectreport.pipeline import output
from rectreport.pipeline.lock.storing import lock_path
from rectreport.publish.extension import commented_out, projects_in

log = logging.getLogger("mkdocs.plugins.rectreport")


def on_unread_pages(files: Files, docs_dir: Path) -> Iterator[Path]:
    """Those of drafts and excluded pages, and any held back on a page that `--dirty` skips."""
    for page in (it for it in files if it.is_documentation_page()):
        if page.page is not None and page.page.content is not None:
            continue
        if "rectreport" in (text := page.content_bytes.decode(errors="replace")):
            yield from (projects_in if page.inclusion.is_excluded() else commented_out)(
                text, docs_dir
            )


def hold_back(
    projects: Collection[Path], shown: Collection[Path], files: Files, config: MkDocsConfig
) -> None:
    """Takes the projects' files out of the site, but for those that are `shown` or linked to."""
    sources = (it for it in files if it.abs_src_path and not it.is_documentation_page())
    copied = {os.path.realpath(str(it.abs_src_path)): it for it in sources}
    used = set(map(os.path.realpath, shown))
    used.update(path for path, it in copied.items() if it.src_uri in config.extra_css)
    pages = files.documentation_pages()
    linked = {path: page.src_uri for page in pages for path in _targets(page, config)}
    linked |= dict.fromkeys(_in_menu(config.nav), "the menu")
    for paths in (paths for project in projects for paths in _belongings(project)):
        held = [copied.pop(it) for it in {*map(os.path.realpath, paths)} - used if it in copied]
        if wanted := next((file for file in held if file.dest_uri in linked), None):
            log.info(
                "rectreport: %s belongs to a figure that is held back, but is published because "
                "%s links to it.",
                wanted.src_uri,
                linked[wanted.dest_uri],
            )
        for file in () if wanted else held:
            files.remove(file)


def _belongings(project: Path) -> Iterator[list[Path]]:
    """In groups that are of use only together. Kept copies and built reports count too."""
    for path in (project, lock_path(project), *files_named(project)):
        beside = list(path.parent.iterdir()) if os.path.isdir(path.parent) else []  # noqa: PTH112
        is_shapefile = path.suffix.lower() == ".shp"
        yield [it for it in beside if it.stem == path.stem] if is_shapefile else [path]
        yield from ([it] for it in beside if it.name.startswith(f"{path.stem}.previous-"))
    # A report does not say whose it is, so any beside the project may hold its figures.
    for manifest in project.parent.glob(f"*/{output.MANIFEST}"):
        yield list(manifest.parent.rglob("*"))


def _in_menu(entry: object) -> Iterator[str]:
    if isinstance(entry, str):
        yield from _pages_at(entry.lstrip("/"))
    elif isinstance(entry, dict | list):
        for item in entry.values() if isinstance(entry, dict) else entry:
            yield from _in_menu(item)


def _pages_at(path: str) -> list[str]:
    return [path, posixpath.normpath(posixpath.join(path, "index.html"))]


class _Links(HTMLParser):
    """It passes over comments, as a reader's browser does."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.found: list[str] = []
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found += [url for name, url in attrs if url and name in ("href", "src", "data")]


def _targets(file: File, config: MkDocsConfig) -> Iterator[str]:
    """The files of the site that a page links to."""
    site = urlsplit(config.site_url or "/")
    for url in _Links((file.page and file.page.content) or "").found:
        if config.site_url and url.startswith(config.site_url):
            url = site.path + url.removeprefix(config.site_url)
        if url.startswith("//") or ":" in (path := unquote(url.split("#")[0].split("?")[0])):
            continue
        if path.startswith("/"):
            yield from _pages_at(path.removeprefix(site.path).lstrip("/"))
        else:
            folder = posixpath.dirname(file.dest_uri)
            yield from _pages_at(posixpath.normpath(posixpath.join(folder, path)))
