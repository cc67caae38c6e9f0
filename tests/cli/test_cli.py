import io
import json
import signal
import subprocess
import sys

import pytest

from rectreport.cli import main
from rectreport.common.feedback import Console
from tests import oracle
from tests.samples import BRICKS, contents, write_bricks


def test_build_writes_the_report_beside_the_project(tmp_path, capsys):
    assert main(["build", str(write_bricks(tmp_path)), "--export", "geojson"]) == 0
    assert set(contents(tmp_path / "report")) >= {
        *("index.html", "multiples.svg", "morph.svg", "data.csv", "layout.json"),
        *("panels/before.svg", "panels/after.svg", "panels/after.geojson"),
    }
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))
    out, err = capsys.readouterr()
    assert out == ""
    assert "of 23 borders" in err


def test_flags_override_the_project(tmp_path, capsys):
    project = write_bricks(tmp_path)
    assert main(["build", str(project), "--guarantee", "fitted", "--seed", "3", "--quiet"]) == 0
    assert capsys.readouterr().err == ""
    assert oracle.read_layout(tmp_path / "report")["guarantee"] == "fitted"
    assert json.loads((tmp_path / "project.lock.json").read_text())["fingerprint"]["layout"] == {
        "guarantee": "fitted",
        "effort": "quick",
        "seed": 3,
    }


def test_the_demo_builds_from_any_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["demo"]) == 0
    assert "warning" not in capsys.readouterr().err
    layout = oracle.read_layout(tmp_path / "report")
    oracle.assert_sound(layout)
    assert [panel["id"] for panel in layout["panels"][:3]] == ["land", "people", "income"]


def test_check_prints_what_it_read_and_writes_nothing(tmp_path, capsys):
    project = write_bricks(tmp_path, datasets={"v": dict.fromkeys(list(BRICKS)[1:], 2)})
    before = contents(tmp_path)
    assert main(["check", str(project), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["regions"] == list(BRICKS)
    assert len(found["borders"]) == 23
    assert found["panels"] == {"v": {**dict.fromkeys(BRICKS, 2), "a0": None}}
    assert main(["check", str(project)]) == 0
    assert "11 values from 2 to 2, 0 zero, 1 missing" in capsys.readouterr().out
    assert contents(tmp_path) == before


def test_a_failed_build_keeps_the_last_report_and_lock(tmp_path, capsys):
    project = write_bricks(tmp_path)
    assert main(["build", str(project)]) == 0
    write_bricks(tmp_path, datasets={"v": dict.fromkeys(BRICKS, -1)}, seed=1)
    before = contents(tmp_path)
    assert main(["build", str(project)]) == 2
    assert "project.yaml" in capsys.readouterr().err.splitlines()[-1]
    assert contents(tmp_path) == before


def test_building_into_the_project_folder_spares_a_table_called_data(tmp_path, capsys):
    (tmp_path / "data.csv").write_text("mine")
    assert main(["build", str(write_bricks(tmp_path)), "-o", str(tmp_path)]) == 2
    assert "data.csv" in capsys.readouterr().err
    assert (tmp_path / "data.csv").read_text() == "mine"


def test_init_does_not_overwrite(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["init"]) == 0
    assert main(["check", "project.yaml"]) == 0
    (tmp_path / "project.yaml").write_text("mine")
    assert main(["init"]) == 2
    assert (tmp_path / "project.yaml").read_text() == "mine"


@pytest.mark.parametrize(
    "words",
    [[], ["build"], ["build", "a.yaml", "--locked", "--relayout"], ["demo", "--export", "bmp"]],
)
def test_bad_usage_exits_2(words):
    with pytest.raises(SystemExit) as stop:
        main(words)
    assert stop.value.code == 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupted_search_writes_nothing(tmp_path):
    project = write_bricks(tmp_path, effort="normal")
    before = contents(tmp_path)
    command = [sys.executable, "-m", "rectreport", "build", project]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("Searching"))
        process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130
    assert contents(tmp_path) == before


def test_progress_is_a_bar_on_a_terminal_and_a_few_lines_elsewhere():
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    plain, terminal = io.StringIO(), Terminal()
    for stream in (plain, terminal):
        console = Console(stream=stream)
        for step in range(1, 101):
            console.progress(step / 100)
    assert plain.getvalue().split("\n") == [f"Searching: {k}%" for k in (25, 50, 75, 100)] + [""]
    assert terminal.getvalue().count("\r") == 100
    assert "\n" not in terminal.getvalue()


def test_messages_cannot_drive_the_terminal():
    stream = io.StringIO()
    Console(stream=stream).warn("Fryslân \x1b[2J")
    assert stream.getvalue() == "warning: Fryslân \\x1b[2J\n"
