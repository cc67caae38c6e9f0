"""Real maps, through the changes of a newsroom's week."""

import csv
import json
import re
import shutil
from pathlib import Path

import pytest
import yaml

import rectreport
from rectreport.cli import main
from rectreport.colour.neighbours import neighbour_fills
from rectreport.render.scene.scene import build_scene
from tests import oracle
from tests.samples import BRICKS, write_bricks

ROOT = Path(__file__).parents[2]


def picture(report):
    return report.boxes(report.panels[0])


def fills(report):
    return dict(zip(report.project.geography.index, neighbour_fills(report), strict=True))


@pytest.fixture
def states(tmp_path):
    """A project with a lock of format 1, cut down to two of its panels."""
    shutil.copytree(ROOT / "tests/stored/format-1", tmp_path, dirs_exist_ok=True)
    project = tmp_path / "project.yaml"
    project.write_text(re.sub(r"  - \{id: (income|votes).*\n", "", project.read_text()))
    return project


def change(project, old, new):
    assert old in project.read_text()
    project.write_text(project.read_text().replace(old, new))
    return rectreport.build(project)


def test_a_region_goes_and_comes_back_and_the_rest_keep_place_and_colour(states, caplog):
    caplog.set_level("INFO")
    first = rectreport.build(states)
    without = change(states, "[DC]", "[DC, Iowa]")
    again = change(states, "[DC, Iowa]", "[DC]")
    for before, after in ((first, without), (without, again)):
        oracle.assert_stayed_put(picture(before), picture(after))
        assert fills(after).items() <= fills(first).items()
    assert "19" not in picture(without) and "19" in picture(again)
    assert "stayed put" in caplog.text
    oracle.assert_sound(oracle.read_layout(states.parent / "report"))


def test_a_far_island_can_go_though_nothing_lies_near_it(tmp_path):
    seats = {"seats": dict.fromkeys(BRICKS, 9) | {"z9": 0.1}}
    first = rectreport.build(
        write_bricks(tmp_path, squares={**BRICKS, "z9": (30, 0)}, datasets=seats)
    )
    del seats["seats"]["z9"]
    after = rectreport.build(write_bricks(tmp_path, datasets=seats))
    assert oracle.drift(picture(first), picture(after))[0] >= 0.9


def test_a_border_that_is_removed_is_found_in_a_lock_that_has_only_their_hash(states):
    first = rectreport.build(states)
    pair = first.fidelity.guaranteed[0]
    after = change(states, "[DC]", f"[DC], borders: {{remove: [{json.dumps(pair)}]}}")
    oracle.assert_stayed_put(picture(first), picture(after))


def test_slightly_new_numbers_move_an_old_lock_slightly(states):
    first, lock = rectreport.build(states), states.with_suffix(".lock.json").read_bytes()
    table = states.with_name("states.csv")
    table.write_text(table.read_text().replace("4863300", "4963300"))
    _, moves = oracle.drift(first.boxes("people"), rectreport.build(states).boxes("people"))
    assert 0 < moves[-1] < 0.005
    assert states.with_suffix(".lock.json").read_bytes() == lock


@pytest.fixture
def europe(tmp_path):
    with (ROOT / "site_src/examples/data/world-measures.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    people = next(name for name in rows[0] if name.startswith("population"))
    ids = json.loads((ROOT / "rectreport/data/layouts/europe.json").read_bytes())["layouts"][0]
    lines = [f"{r['iso_a3']},{r[people]}\n" for r in rows if r["iso_a3"] in ids["regions"]]
    (tmp_path / "people.csv").write_text("".join(["country,people\n", *lines]))
    project = tmp_path / "project.yaml"
    project.write_text(
        "map: europe\ndatasets: [{id: people, file: people.csv, value: people}]\n"
        "layout: {place: [{region: Poland, north_of: Greece}]}\n"
    )
    return project


@pytest.mark.parametrize("row", ["POL,\n", "", "Polnad,38000000\n"])
def test_a_country_without_data_leaves_the_lock_and_the_picture_alone(europe, capsys, row):
    first, lock = rectreport.build(europe), europe.with_suffix(".lock.json").read_bytes()
    table = europe.with_name("people.csv")
    full = table.read_text()
    table.write_text(re.sub(r"POL,.*\n", row, full))
    assert main(["build", str(europe), "--strict"]) == 2
    assert "warning" in capsys.readouterr().err
    blank = rectreport.build(europe, lock="require")
    assert "(without Poland)" in (europe.parent / "report/index.html").read_text()
    oracle.assert_sound(oracle.read_layout(europe.parent / "report"))
    kept, moves = oracle.drift(picture(first), picture(blank))
    assert "POL" not in picture(blank) and kept == 1 and moves[-1] < 0.001
    assert fills(blank).items() <= fills(first).items()
    table.write_text(full)
    assert picture(rectreport.build(europe)) == picture(first)
    assert europe.with_suffix(".lock.json").read_bytes() == lock


def test_a_country_without_data_keeps_its_place_and_rule_through_a_repair(europe):
    first, table = rectreport.build(europe), europe.with_name("people.csv")
    full = table.read_text()
    table.write_text(re.sub(r"POL,.*\n", "", full))
    change(europe, "map: europe", "map: {builtin: europe, exclude: [Estonia]}")
    table.write_text(full)
    oracle.assert_stayed_put(picture(first), picture(rectreport.build(europe, lock="require")))


def category_fills(project, sides):
    """Builds the bricks coloured by these categories, and gives each one's fill as drawn."""
    settings = yaml.safe_load(project.read_text())
    settings["colour"] = {"by": "category", "values": dict(zip(BRICKS, sides, strict=True))}
    project.write_text(yaml.safe_dump(settings))
    scene = build_scene(rectreport.build(project))
    return dict(zip(sides, scene.views[0].colours, strict=True))


@pytest.mark.parametrize("locked_first", [False, True])
def test_a_category_keeps_its_colour_when_others_come_go_or_overtake_it(tmp_path, locked_first):
    project = write_bricks(tmp_path)
    plain = rectreport.build(project, lock="use" if locked_first else "ignore")
    first = category_fills(project, "AAAAAABBBBCC")
    lock = project.with_suffix(".lock.json").read_bytes()
    for sides in ("CCCCCCCBBBBA", "BBBBBBBBCCCC", "DDDDDDDDDCBA"):
        later = category_fills(project, sides)
        assert all(later[side] == first[side] for side in later.keys() & first.keys())
        assert len(set(later.values())) == len(later)
    assert project.with_suffix(".lock.json").read_bytes() == lock
    assert picture(rectreport.build(project, lock="require")) == picture(plain)
    assert len(list(tmp_path.glob("*.previous-*"))) == locked_first  # from before it had colours
