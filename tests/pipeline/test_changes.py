"""What a build says of numbers that differ from its lock's."""

import json

import pytest

import rectreport
from rectreport.cli import main

VALUES = dict(zip("abcdefgh", (10, 20, 30, 40, 50, 60, 70, "NA"), strict=True))
EDGES = [[a, b] for a, b in zip("abcdefg", "bcdefgh", strict=True)]


def write(path, keys="", **changes):
    values = json.dumps(VALUES | changes)
    path.write_text(f"graph: {{edges: {EDGES}}}\ndatasets: [{{id: v, values: {values}, {keys}}}]")
    return str(path)


@pytest.fixture(params=["lists them", "does not"])
def project(tmp_path, request):
    """With a lock, which may be from before locks listed the missing values."""
    rectreport.build(write(tmp_path / "p.yaml"), effort="quick")
    if request.param == "does not":
        lock = json.loads((tmp_path / "p.lock.json").read_text())
        del lock["panels"]["v"]["missing"]
        (tmp_path / "p.lock.json").write_text(json.dumps(lock))
    return tmp_path / "p.yaml"


def test_a_value_that_has_gone_blank_is_a_warning_until_it_is_accepted(project, capsys):
    assert main(["build", write(project, a=11), "--strict"]) == 0
    assert main(["build", write(project, g="NA"), "--strict"]) == 2
    said = capsys.readouterr().err
    assert "gone blank since the lock was made: g (v)." in said and "--relayout" not in said
    main(["build", write(project, "missing: placeholder", g="NA")])
    assert "gone blank" not in capsys.readouterr().err
    assert "(without g, h)" in (project.parent / "report/index.html").read_text()


def test_a_slipped_digit_is_pointed_out(project, capsys):
    main(["build", write(project, c=300, h=90)])
    assert "size in the lock: c in v (× 10). Check" in capsys.readouterr().err
