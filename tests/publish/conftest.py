import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def host(tmp_path):
    """The address at which the test's own folder is served."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def tab(browser):
    """A page that can reach loopback alone, and in which a script error fails the test."""
    context = browser.new_context()
    context.route(lambda url: not url.startswith("http://127.0.0.1:"), lambda route: route.abort())
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    context.close()
    assert not errors


@pytest.fixture
def background(tmp_path):
    """Starts a module, and gives the file that its messages go to."""
    processes = []

    def start(*words):
        log = tmp_path / "messages.log"
        with log.open("w") as stream:
            command = [sys.executable, "-m", *map(str, words)]
            processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=stream, stderr=stream))
        return log

    yield start
    for process in processes:
        process.terminate()
        process.wait(20)
