from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from tests.publish.sites import TABLE, run, wait_for, write, write_project


@pytest.fixture
def port(tmp_path, background):
    write_project(tmp_path / "project.yaml")
    log = background("rectreport", "serve", "project.yaml", "--port", 0)
    return int(wait_for(log, r"http://127\.0\.0\.1:(\d+)/")[1])


def status(port, path, **headers):
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET", path, headers=headers)
    return connection.getresponse().status


def test_it_reloads_shows_errors_and_recovers(tmp_path, port, tab):
    def shows(text):
        expect(tab.locator("main")).to_contain_text(text, timeout=60_000)

    tab.goto(f"http://127.0.0.1:{port}/")
    shows("The flat")
    write(tmp_path / "rooms.csv", TABLE.replace("15", "<b>many"))
    shows("<b>many")
    write(tmp_path / "rooms.csv", TABLE.replace("15", "4321"))
    shows("4,321")
    project = tmp_path / "project.yaml"
    write(project, project.read_text().replace("rooms.csv", "data/later.csv"))
    shows("later.csv")
    write(tmp_path / "data/later.csv", TABLE.replace("15", "8765"))
    shows("8,765")
    assert not (tmp_path / "report").exists()

    assert status(port, "/panels/size-2000.svg") == 200
    for path in ("/project.yaml", "/rooms.csv", "/../project.yaml", "/panels/", "/other.html"):
        assert status(port, path) == 404
    assert status(port, "/", Host="elsewhere.example") == 403


def test_a_taken_port_is_explained(tmp_path, port):
    code, log = run(tmp_path, "rectreport", "serve", "project.yaml", "--port", str(port))
    assert code == 2
    assert "--port" in log
