import json
import re
import subprocess
import sys

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import rectreport
from rectreport.cli import main
from rectreport.common.feedback import Feedback
from rectreport.pipeline import building
from rectreport.pipeline.lock.format import parse_lock
from rectreport.pipeline.lock.storing import recall
from rectreport.publish.file_changes import solve
from tests import oracle
from tests.samples import BRICKS, contents, write_bricks


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locked")
    rectreport.build(write_bricks(folder))
    return folder


@pytest.fixture
def project(tmp_path, first_build):
    (tmp_path / "project.lock.json").write_bytes((first_build / "project.lock.json").read_bytes())
    return write_bricks(tmp_path)


def build(project, *flags):
    return main(["build", str(project), *flags])


def lock_of(project):
    return project.with_name("project.lock.json")


def copies_of(project):
    return [path.read_bytes() for path in sorted(project.parent.glob("*.lock.previous-*.json"))]


def test_a_build_from_the_lock_repeats_the_first_byte_for_byte(project, first_build):
    assert build(project, "--locked") == 0
    assert contents(project.parent) == contents(first_build)


def test_new_numbers_move_walls_without_search_or_numba(project, first_build):
    datasets = {"new": {region: 2 + k % 3 for k, region in enumerate(BRICKS)}}
    write_bricks(project.parent, datasets=datasets)
    script = (
        "import sys, rectreport; rectreport.build(sys.argv[1]); "
        "print(sorted({'numba', 'scipy', 'networkx'} & set(sys.modules)))"
    )
    run = subprocess.run([sys.executable, "-c", script, project], capture_output=True, check=True)
    assert run.stdout.strip() == b"[]"
    old, new = (oracle.read_layout(folder / "report") for folder in (first_build, project.parent))
    oracle.assert_sound(new)
    old_boxes, new_boxes = (oracle.boxes_of(layout["panels"][0]) for layout in (old, new))
    assert oracle.contacts(old_boxes) == oracle.contacts(new_boxes)
    assert lock_of(project).read_bytes() == (first_build / "project.lock.json").read_bytes()


def test_the_order_of_features_does_not_matter(project):
    datasets = {d["id"]: d["values"] for d in yaml.safe_load(project.read_text())["datasets"]}
    write_bricks(project.parent, squares=dict(reversed(BRICKS.items())), datasets=datasets)
    assert build(project, "--locked") == 0
    oracle.assert_sound(oracle.read_layout(project.parent / "report"))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"squares": {**BRICKS, "z9": (9, 9)}}, "z9 added"),
        ({"squares": {**BRICKS, "a0": (-5, 0)}}, "the borders changed"),
        ({"apart": [["a0", "a1"]]}, "`apart a0–a1` added"),
        ({"seed": 4}, "layout.seed was 0 and is now 4"),
    ],
)
def test_a_lock_that_does_not_fit_is_replaced_unless_locked(project, capsys, change, reason):
    write_bricks(project.parent, **change)
    before = lock_of(project).read_bytes()
    assert build(project, "--locked") == 2
    assert reason in capsys.readouterr().err
    assert lock_of(project).read_bytes() == before
    assert build(project) == 0
    assert reason in capsys.readouterr().err
    assert build(project, "--locked") == 0
    assert copies_of(project) == [before]


def test_a_preview_never_replaces_a_lock_for_another_option(project):
    before = lock_of(project).read_bytes()
    solved = solve(write_bricks(project.parent, guarantee="fitted"), Feedback(), lenient=True)
    assert solved.report.arrangement.guarantee == "universal"
    assert "layout.guarantee" in solved.warnings[0] and lock_of(project).read_bytes() == before


def test_every_replaced_lock_is_kept_once(project):
    locks = []
    for flags in (["--seed=1"], ["--seed=2"], ["--seed=1"], ["--seed=2"]):
        locks.append(lock_of(project).read_bytes())
        assert build(project, *flags) == 0
    assert copies_of(project) == locks[:3]


def test_a_lock_made_with_search_flags_fits_a_plain_build(tmp_path, capsys):
    project = write_bricks(tmp_path, seed=2)
    assert build(project, "--seed=5", "--effort=normal") == 0
    assert build(project, "--locked") == 0
    write_bricks(tmp_path, squares={**BRICKS, "z9": (4, 0)}, seed=2)
    assert build(project) == 0
    assert "Repairing" in capsys.readouterr().err
    assert build(project, "--locked", "--seed=5") == 0
    assert build(project, "--locked", "--seed=2") == 2
    write_bricks(tmp_path, squares={**BRICKS, "z9": (4, 0)}, seed=3)
    assert build(project, "--locked") == 2


def test_a_change_that_leaves_little_starts_afresh(project, capsys):
    write_bricks(project.parent, squares=dict(list(BRICKS.items())[:4]))
    assert build(project) == 0
    assert "Finding a new layout" in capsys.readouterr().err


def test_only_relayout_discards_the_editors_work_and_says_so(project, capsys):
    lock_of(project).write_text(edited(edits={"put": ["a0"]})(lock_of(project).read_text()))
    assert build(project, "--seed=9") == 2
    assert "--relayout" in capsys.readouterr().err
    assert build(project, "--relayout", "--quiet") == 0
    assert "will discard 1 decision" in capsys.readouterr().err


def edited(**changes):
    return lambda text: json.dumps(json.loads(text) | changes)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:200], "not JSON"),
        (lambda text: "<<<<<<< HEAD\n" + text, "not JSON"),
        (lambda text: "[]", "no format version"),
        (edited(format=5), "newer rectreport"),
        (edited(aspect=-1), "aspect"),
        (edited(aspect=None), "(aspect: expected a number, but found nothing)"),
        (edited(regions={"a0": [0, 0, 1.5, 1]}), "regions.a0: expected a whole number"),
        (edited(regions={"a0": [0, 0, 2**70, 1]}), "regions.a0: expected numbers from 0"),
        (edited(fillers=[[0, 0, 1, 1]] * 2), "damaged"),
        (edited(held=[["a0", "nowhere"]]), "held"),
        (edited(edits={"put": ["nowhere"]}), "edits"),
        (edited(colours={"regions": {"a0": -1}}), "colours"),
        (lambda text: re.sub(r'  "b1": \[.*\n', "", text), "leave a gap"),
    ],
)
def test_a_damaged_or_newer_lock_is_replaced_only_when_asked(project, capsys, damage, words):
    text = damage(lock_of(project).read_text())
    lock_of(project).write_text(text)
    assert build(project) == 2
    message = capsys.readouterr().err
    assert words in message and "project.lock.json" in message and "--relayout" in message
    assert lock_of(project).read_text() == text
    assert build(project, "--relayout") == 0
    assert build(project, "--locked") == 0
    assert copies_of(project) == [text.encode()]


def test_no_lock_neither_reads_nor_writes_it(project):
    lock_of(project).write_text("rubbish")
    assert build(project, "--no-lock") == 0
    assert lock_of(project).read_text() == "rubbish"


def test_a_lock_with_windows_line_ends_and_a_byte_order_mark_fits(project):
    text = lock_of(project).read_text().replace("\n", "\r\n")
    lock_of(project).write_bytes(text.encode("utf-8-sig"))
    assert build(project, "--locked") == 0


@given(st.data())
def test_any_changed_digit_is_refused_or_still_tiles(first_build, tmp_path_factory, data):
    text = (first_build / "project.lock.json").read_text()
    place = data.draw(st.sampled_from([k for k, letter in enumerate(text) if letter.isdigit()]))
    path = tmp_path_factory.getbasetemp() / "changed.lock.json"
    path.write_text(text[:place] + data.draw(st.sampled_from("0123456789-")) + text[place + 1 :])
    try:
        found = recall(parse_lock(path), path, rectreport.load(first_build / "project.yaml"))
    except rectreport.InputError as error:
        assert "--relayout" in str(error)
    else:
        oracle.assert_tiles(dict(enumerate(found.arrangement.layout.boxes.tolist())))


def test_numbers_that_suit_the_layout_badly_suggest_a_new_one(project, capsys):
    datasets = {"wild": {region: 300 ** (k % 3) for k, region in enumerate(BRICKS)}}
    write_bricks(project.parent, datasets=datasets)
    assert build(project, "--strict") == 2
    assert "much thinner" in capsys.readouterr().err
    assert not (project.parent / "report").exists()
    assert build(project) == 0
    assert "--relayout" in capsys.readouterr().err


def test_a_lock_that_could_not_be_read_back_is_never_written(project, monkeypatch, capsys):
    project.write_text(project.read_text() + "tiles: 1\n")
    before = contents(project.parent)
    monkeypatch.setattr("rectreport.pipeline.lock.tiles.TILES", 5)
    assert build(project) == 2 and "nothing was written" in capsys.readouterr().err
    assert contents(project.parent) == before


def test_a_lock_that_gains_tiles_is_kept_even_if_saved_during_the_build(project, monkeypatch):
    def draw(*arguments):
        lock_of(project).write_bytes(saved)
        return real(*arguments)

    saved, real = lock_of(project).read_bytes() + b"\n", building.report_changes
    project.write_text(project.read_text() + "tiles: 1\n")
    monkeypatch.setattr(building, "report_changes", draw)
    assert build(project) == 0 and copies_of(project) == [saved]
