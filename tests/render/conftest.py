import pytest

from rectreport.render import report_files
from tests.render.making import cartogram


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="session")
def shires(tmp_path_factory):
    """The folder of a plain report of three panels."""
    return write(tmp_path_factory.mktemp("shires"), report_files(cartogram()))


@pytest.fixture
def built(tmp_path):
    """Writes a cartogram's report, and gives its folder."""
    return lambda made: write(tmp_path / "report", report_files(made))


@pytest.fixture
def visit(browser):
    """Opens a file. Any console message, script error, dialog or request fails the test."""
    contexts, trouble = [], []

    def open_page(path, fragment="", width=1280, clock=False, **options):
        context = browser.new_context(viewport={"width": width, "height": 900}, **options)
        contexts.append(context)
        page = context.new_page()
        page.set_default_timeout(15_000)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "blob:", "data:")) or trouble.append(r.url),
        )
        if clock:
            page.clock.install(time=0)
            page.clock.pause_at(1000)
        page.goto(path.as_uri() + fragment)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []
