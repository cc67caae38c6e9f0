import shutil
from contextlib import ExitStack
from functools import partial

import pytest

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.editor.server import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening
from tests.samples import write_bricks


@pytest.fixture(scope="session")
def locked_bricks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bricks")
    rectreport.build(write_bricks(folder))
    return folder


@pytest.fixture
def bricks(tmp_path, locked_bricks):
    """A project of twelve regions and two panels, with its lock."""
    shutil.copy(locked_bricks / "project.lock.json", tmp_path)
    return write_bricks(tmp_path)


@pytest.fixture
def edit(browser):
    """Opens a project in the editor. A script error or a request to elsewhere fails the test."""
    from tests.editor.browsing import says  # only tests with a browser need Playwright

    trouble = []
    with ExitStack() as stack:

        def open_editor(project, greeting="Drag a region", **options):
            session = Session(project, Feedback())
            session.warm_up()
            address = stack.enter_context(listening(0, partial(Handler, session)))
            size, options = {"width": 1280, "height": 800}, {"reduced_motion": "reduce"} | options
            page = stack.enter_context(browser.new_context(viewport=size, **options)).new_page()
            page.on("pageerror", lambda error: trouble.append(error.stack))
            page.on("console", lambda message: trouble.append(message.text))
            page.on("request", lambda it: it.url.startswith(address) or trouble.append(it.url))
            page.goto(address)
            says(page, greeting)
            return page

        yield open_editor
    assert trouble == []
