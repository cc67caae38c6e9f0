import shutil
from pathlib import Path

import pytest

from rectreport.cli import main
from tests import oracle

TABLE = "Land,Einwohner\nBayern,131\nHessen,63\nThüringen,21\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("people.csv").write_text(TABLE, "utf-8")


def test_an_unsure_init_writes_nothing_and_map_settles_it(capsys):
    assert main(["init", "people.csv"]) == 2
    assert "--map germany" in capsys.readouterr().err and not Path("project.yaml").exists()
    assert main(["init", "people.csv", "--map", "germany"]) == 0
    assert main(["check", "project.yaml"]) == 0


def test_build_takes_a_table_and_then_keeps_to_its_project(capsys):
    assert main(["build", "people.csv", "--map", "germany", "--effort", "quick"]) == 0
    oracle.assert_sound(oracle.read_layout(Path("report")))
    project = Path("project.yaml")
    project.write_text(project.read_text("utf-8") + "byline: The desk\n", "utf-8")
    assert main(["build", "people.csv", "--effort", "quick", "--locked"]) == 0
    assert "The desk" in Path("report/index.html").read_text("utf-8")
    assert main(["build", "people.csv", "--sum"]) == 2
    assert "already reads" in capsys.readouterr().err


def test_the_project_for_a_table_keeps_the_shapes_that_were_asked_for(capsys):
    assert main(["build", "people.csv", "--map", "germany", "--shapes", "notched"]) == 0
    assert main(["build", "people.csv", "--locked"]) == 0
    project = Path("project.yaml")
    project.write_text(project.read_text("utf-8").replace("\nlayout:\n  ", "\n"), "utf-8")
    assert main(["build", "project.yaml"]) == 2
    assert "It belongs under `layout:`" in capsys.readouterr().err
    project.write_text(project.read_text("utf-8").replace("\nshapes: notched", ""), "utf-8")
    assert main(["build", "project.yaml", "--locked"]) == 2
    assert "set `shapes: notched` under `layout:`" in capsys.readouterr().err


def test_flags_that_clash_write_no_project():
    flags = ["--map", "germany", "--shapes", "notched", "--guarantee", "fitted"]
    assert main(["build", "people.csv", *flags]) == 2
    assert not Path("project.yaml").exists()


def test_building_a_table_gives_each_warning_once(capsys):
    Path("people.csv").write_text(TABLE + "Sachsn,40\n", "utf-8")
    assert main(["build", "people.csv", "--map", "germany", "--effort", "quick"]) == 0
    assert capsys.readouterr().err.count("Sachsn") == 1


def test_build_leaves_another_project_alone():
    Path("project.yaml").write_text("mine")
    assert main(["build", "people.csv", "--map", "germany", "--effort", "quick"]) == 0
    assert Path("project.yaml").read_text() == "mine" and Path("people.yaml").exists()


def test_a_tables_options_are_refused_for_a_project(capsys):
    assert main(["init"]) == 0
    shutil.copy("project.yaml", "project.txt")
    assert main(["build", "project.txt", "--map", "world"]) == 2
    assert "are for a table" in capsys.readouterr().err
