"""The key `tiles`, and tiles in the lock."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rectreport
from rectreport.errors import InputError
from tests import oracle
from tests.tiles.checking import assert_sound, moved, owners_of

STORED = Path(__file__).parents[1] / "stored/tiles"
LANDS = {"Bayern": 13.4e6, "Berlin": 3.8e6, "Hessen": 6.4e6, "Bremen": 0.7e6}


def worths(tiles, *datasets, **keys):
    named = {f"d{k}": values for k, values in enumerate(datasets or [LANDS])}
    project = rectreport.make_project("germany", named, tiles=tiles, missing="drop", **keys)
    return [panel.tile for panel in project.panels]


def test_auto_is_round_never_splits_a_count_and_follows_the_scale():
    seats, rates = dict.fromkeys(LANDS, 4), dict.fromkeys(LANDS, 0.25)
    assert worths("auto", LANDS, seats, rates) == [50_000, 1, 0.001]
    doubled = {name: 3 * value for name, value in LANDS.items()}
    assert worths("auto", LANDS, doubled, scale="shared") == [100_000] * 2


@pytest.mark.parametrize(
    ("tiles", "cause"),
    [
        (1, "24,300,000 tiles, and the limit is 20,000"),
        (1e9, "no tile"),
        (0, "above 0"),
        (-2, "-2"),
    ],
)
def test_a_refusal_gives_values_that_would_do(tiles, cause):
    with pytest.raises(InputError, match=f"tiles: .*{cause}") as refusal:
        worths(tiles)
    offered = re.findall(r"`tiles: (\d+)`", str(refusal.value))
    assert offered and [worths(it) for it in offered] == [[int(it)] for it in offered]


@pytest.mark.parametrize("given", ["true", "many", "nan", [1]])
def test_only_a_number_or_auto_will_do(given):
    with pytest.raises(InputError, match="tiles: expected a number or 'auto'"):
        worths(given)


@pytest.mark.parametrize(("tiles", "keys"), [("hexagons", {}), (1, {"grid": "hex"})])
def test_a_grid_in_the_wrong_place_is_shown_its_place(tiles, keys):
    with pytest.raises(InputError, match=re.escape("tiles: {each: 1, grid: hexagons}")):
        worths(tiles, **keys)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "copy")


def built(folder, **options):
    rectreport.build(folder / "project.yaml", **options)
    return oracle.read_layout(folder / "report")["panels"]


def tiles_of(panels):
    return [[rect.get("tiles") for rect in panel["rects"]] for panel in panels]


def test_a_stored_lock_gives_the_same_tiles(folder):
    then = oracle.read_layout(STORED)["panels"]
    assert tiles_of(built(folder, lock="require", strict=True)) == tiles_of(then)


def test_new_numbers_give_the_tiles_that_they_always_did_with_no_numba_or_scipy(folder):
    shutil.copy(folder / "later/seats.csv", folder)
    code = (
        "import sys, rectreport; rectreport.build('project.yaml');"
        "sys.exit(' '.join({'numba', 'scipy'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    first, then, now = (
        oracle.read_layout(it)["panels"] for it in (STORED, STORED / "later", folder / "report")
    )
    assert tiles_of(now) == tiles_of(then)
    assert 0 < moved(first[-1], now[-1]) <= 12
    assert (folder / "project.lock.json").read_bytes() == (
        STORED / "project.lock.json"
    ).read_bytes()


def change_lock(folder, change):
    lock = json.loads((folder / "project.lock.json").read_bytes())
    change(lock)
    (folder / "project.lock.json").write_text(json.dumps(lock))
    return lock


def test_a_lock_without_tiles_gains_them_and_nothing_else(folder):
    before = change_lock(folder, lambda lock: lock.pop("tiles"))
    first = built(folder)
    after = json.loads((folder / "project.lock.json").read_bytes())
    assert list(after.pop("tiles")) == [panel["id"] for panel in first] and after == before
    assert tiles_of(built(folder, lock="require")) == tiles_of(first)


def test_a_new_panel_leaves_the_old_ones_alone_and_joins_the_lock(folder):
    rows = (folder / "later/seats.csv").read_text().splitlines()
    with (folder / "seats.csv").open("a") as table:
        table.writelines(row.replace("2020", "2030") + "\n" for row in rows if "2020" in row)
    *old, new = built(folder)
    assert tiles_of(old) == tiles_of(oracle.read_layout(STORED)["panels"])
    assert_sound(new)
    assert moved(old[-1], new) < len(owners_of(new)) / 5
    assert new["id"] in json.loads((folder / "project.lock.json").read_bytes())["tiles"]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("nowhere", "names a panel"),
        ({"a": [0, 0]}, "in threes"),
        ({"a": [10**9, 0, 1]}, "in threes"),
        ({"a": [0, 0, -1]}, "from 1 to"),
        ({"a": [0, 0, 2], "b": [1, 0, 1]}, "one place"),
        ({"a": [0, 0, 1, 2, 0, 1]}, "in pieces"),
        ({"a": [0, 0.5, 1]}, "whole number"),
    ],
)
def test_damaged_tiles_are_refused(folder, entry, cause):
    change_lock(folder, lambda lock: lock["tiles"].update({"seats-2020": entry}))
    with pytest.raises(InputError, match=f"damaged .*tiles.seats-2020.*{cause}"):
        built(folder)


@pytest.mark.parametrize("name", ["hexagons", "one-each"])
def test_a_stored_lock_of_hexagons_gives_the_same_tiles_also_for_later_numbers(name, tmp_path):
    stored = STORED.with_name(name)
    folder = shutil.copytree(stored, tmp_path / "copy")
    for source in (stored, stored / "later"):
        shutil.copy(source / "seats.csv", folder)
        then = oracle.read_layout(source)["panels"]
        assert tiles_of(built(folder, lock="require")) == tiles_of(then)
