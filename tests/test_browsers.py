"""The main pages in Firefox and WebKit. A page of the test's own drives them, and reports back."""

import glob
import json
import os
import queue
import re
import shutil
import signal
import subprocess
import threading
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import rectreport
from tests.conftest import lacking
from tests.render.html.night import build, won, write_election

DRIVER = Path(__file__).with_name("browsers.js")
SPY = (
    b"<script>onerror = onunhandledrejection = it => top.errors.push(`${it.reason ?? it}`)</script>"
)
STORY = [{"text": "The land.", "true_map": True}, {"text": "Ohio.", "panel": "votes", "zoom": "OH"}]
KINDS = {"rectangles": {}, "tiles": {"tiles": 1}, "notched": {"layout": {"shapes": "notched"}}}
PATIENCE = 180


class Host(SimpleHTTPRequestHandler):
    """It is the browsers' proxy too, so that whatever they ask of other hosts ends here."""

    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if not self.path.startswith("/"):
            self.send_error(403)
        elif path.suffix == ".html":
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(path.read_bytes().replace(b"<head>", b"<head>" + SPY))
        else:
            super().do_GET()

    def do_POST(self):
        content = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if self.path == "/results":
            Path(self.directory, "rectangles/report/live.json").write_bytes(self.server.later)
        elif self.path == "/done":
            self.server.answers.put(json.loads(content))
        self.send_response(204 if self.path.startswith("/") else 403)
        self.end_headers()

    def log_message(self, *_):
        pass


def firefox(home, port):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    settings = {"network.proxy.type": 1, "network.proxy.failover_direct": False}
    settings |= {"network.proxy.allow_bypass": False, "network.dns.disabled": True}
    for scheme in ("http", "ssl"):
        settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": port}
    lines = (f"user_pref({json.dumps(key)}, {json.dumps(it)});" for key, it in settings.items())
    (home / "user.js").write_text("\n".join(lines))
    return program and [program, "--headless", "--no-remote", "--profile", str(home)]


def webkit(home, port):
    found = glob.glob("/usr/lib/*/webkit2gtk-4.*/MiniBrowser")  # noqa: PTH207
    proxy = [f"--proxy=http://127.0.0.1:{port}", "--ignore-host=127.0.0.1"]
    return found and shutil.which("xvfb-run") and ["xvfb-run", "--auto-servernum", found[0], *proxy]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """Their folder, and a later live.json."""
    folder = tmp_path_factory.mktemp("browsers")
    for kind, keys in KINDS.items():
        (folder / kind).mkdir()
        if kind == "rectangles":
            keys = {"live": 1, "what_if": True, "tally": {"majority": 270}, "story": STORY}
        rectreport.build(write_election(folder / kind, 12, true_map=True, **keys))
    shutil.copytree(folder / "rectangles", folder / "later")
    (folder / "driver.html").write_text(
        f"<!doctype html><body><script>{DRIVER.read_text()}</script>"
    )
    return folder, build(folder / "later", 51)


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_the_main_pages_work(tmp_path, reports, engine):
    site, home = shutil.copytree(reports[0], tmp_path / "site"), tmp_path / "home"
    home.mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=site)) as server:
        if not (command := engine(home, server.server_port)):
            lacking("Debian's firefox-esr, webkit2gtk-driver and xvfb are not all installed")
        server.answers, server.later = queue.Queue(), reports[1]
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        with (tmp_path / "browser.log").open("w") as log:
            process = subprocess.Popen(
                [*command, f"http://127.0.0.1:{server.server_port}/driver.html"],
                env=os.environ | {"HOME": str(home)},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            seen = server.answers.get(timeout=PATIENCE)
        except queue.Empty:
            pytest.fail(f"no answer. The browser said:\n{(tmp_path / 'browser.log').read_text()}")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            process.wait()
            server.shutdown()
    assert seen.pop("errors") == []
    assert ("Firefox" in seen.pop("agent")) == (engine is firefox)
    for kind in KINDS:
        its = seen.pop(kind)
        assert re.search("(California|CA)55", its["labels"]) and its["found"].startswith(
            "Texas: 38 votes"
        )
        assert its["regions"] == 51 and not its["overflows"]
    assert seen.pop("texas to ohio") == pytest.approx(38 / 18, rel=0.01)
    assert seen.pop("typed") == pytest.approx(100 / 18, rel=0.01)
    assert seen == {"step": "Step 2 of 2", "live": [str(total) for total in won(51).values()]}
