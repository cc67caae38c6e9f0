"""The server, as its own page and as other pages would reach it."""

import json
import signal
import subprocess
import sys
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from rectreport.common.feedback import Feedback
from rectreport.editor.server import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening
from tests.samples import contents


@pytest.fixture
def address(bricks):
    with listening(0, partial(Handler, Session(bricks, Feedback()))) as address:
        yield address


def ask(address, path, body=None, **headers):
    """By default with the headers of the editor's own page. None leaves one out."""
    usual = {"Origin": address.rstrip("/"), "Content-Type": "application/json"} if body else {}
    given = usual | {name.replace("_", "-"): value for name, value in headers.items()}
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request("POST" if body else "GET", path, body, {k: v for k, v in given.items() if v})
    response = connection.getresponse()
    return response.status, response.read()


def order(address, action, **more):
    revision = json.loads(ask(address, "/revision")[1])
    return json.dumps({"action": action, "revision": revision, **more})


def test_other_origins_and_hosts_can_neither_read_nor_write(address, bricks):
    assert urlsplit(address).hostname == "127.0.0.1"
    assert ask(address, "/order", order(address, "part", regions=[5, 6]))[0] == 200
    files, save = contents(bricks.parent), order(address, "save")
    for headers in (
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Host": "elsewhere.example", "Origin": "http://elsewhere.example"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site"},
    ):
        assert ask(address, "/order", save, **headers)[0] == 403
        assert ask(address, "/state", **headers)[0] == 403
    assert ask(address, "/order", save, Origin=None)[0] == 403
    assert ask(address, "/order", save, Content_Type="text/plain")[0] == 415
    for path in ("/project.yaml", "/project.lock.json", "/../project.yaml"):
        assert ask(address, path)[0] == 404
    assert contents(bricks.parent) == files
    assert ask(address, "/", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document")[0] == 200
    assert json.loads(ask(address, "/order", save)[1])["saved"]


def test_a_malformed_order_is_explained_and_changes_nothing(address):
    before, move = ask(address, "/state"), partial(order, address, "move")
    for body in (
        "{",
        "[]",
        "null",
        order(address, "delete"),
        move(regions=["a0"]),
        move(regions=[0], by=[float("nan"), 0]),
        move(regions=[0], by=[0, 1e300]),
        move(regions=[0], path="other.json"),
    ):
        status, message = ask(address, "/order", body)
        assert status == 400 and b"request" in message, body
    for body in (move(regions=[99]), move(regions=[-1]), move(regions=[0], panel=2), move()):
        assert json.loads(ask(address, "/order", body)[1])["refused"]
    assert ask(address, "/state") == before


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_warns_once_of_unsaved_changes(bricks):
    command = [sys.executable, "-m", "rectreport", "edit", bricks, "--no-browser"]
    files = contents(bricks.parent)
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as editor:
        try:
            address = next(line for line in editor.stderr if "http://" in line).split()[2]
            ask(address, "/order", order(address, "part", regions=[5, 6]))
            editor.send_signal(signal.SIGINT)
            assert "unsaved changes" in editor.stderr.readline()
            assert ask(address, "/state")[0] == 200
            editor.send_signal(signal.SIGINT)
            assert editor.wait(20) == 130 and "not saved" in editor.stderr.read()
        finally:
            editor.kill()
    assert contents(bricks.parent) == files
