from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

import rectreport
from rectreport.common.grids import HEXAGONS
from rectreport.model.project import Part
from rectreport.model.rules import Edits
from rectreport.realising.panels import as_rectangles
from rectreport.tiles import tiled
from rectreport.tiles.balancing import balanced
from rectreport.tiles.costs import FIRST_METHOD, Relations, TilePlan
from tests.render import making
from tests.tiles import checking
from tests.tiles.checking import assert_sound, meetings, moved, owners_of, panels_of, with_tiles

VOTES = Path(__file__).parents[2] / "site_src/examples/data/us-states-electoral-votes-1976-2020.csv"


def random_map(seed):
    """Regions, sea and three panels: a first, one much like it, and one that is not."""
    random = np.random.default_rng(seed)
    count, sea = int(random.integers(1, 40)), int(random.integers(0, 25))
    first = np.exp(random.normal(0, random.choice([0, 0.5, 2]), count))
    rows = first, first * random.uniform(0.85, 1.15, count), random.permutation(first) * 1.6
    panels, scale = [], random.choice([2, count, 3 * count, 150]) / first.sum()
    for k, row in enumerate(rows):
        blanks = [None if chance < 0.04 else 0.0 for chance in random.random(count)]
        kept = (random.random(count) > 0.08) | (row == row.max())
        values = [v if keep else b for v, keep, b in zip(row * scale, kept, blanks, strict=True)]
        values[int(row.argmax())] = max(float(row.max() * scale), 1.0)
        panels.append(replace(making.single(f"p{k}", values), dataset="series"))
    names = [f"Region {place}" for place in range(count)]
    return making.cartogram(panels, names=names, boxes=making.sliced_boxes(count + sea, seed))


@pytest.mark.parametrize("seed", range(16))
def test_every_region_has_its_count_in_one_piece_and_there_is_no_small_hole(seed):
    for panel in panels_of(with_tiles(random_map(seed))):
        assert_sound(panel)
        assert min(checking.hole_sizes(owners_of(panel)), default=4) >= 4


@pytest.mark.parametrize("seed", range(16))
def test_hexagons_have_their_counts_in_one_piece_and_no_hole_at_all(seed):
    for panel in panels_of(with_tiles(random_map(seed), grid=HEXAGONS)):
        assert_sound(panel, is_hexagon=True)
        assert checking.hole_sizes(owners_of(panel), is_hexagon=True) == []


def test_a_region_inside_a_ring_that_can_spare_no_tile_still_grows():
    ring = {(x, y): 1 for x in range(3) for y in range(3)} | {(1, 1): 0}
    boxes = np.array([(1, 1, 2, 2), (0, 0, 3, 3)], dtype=float)
    owners = balanced(
        TilePlan(boxes, [5, 8], Relations(FIRST_METHOD, [], [], [0, 0])), ring
    ).owners()
    cells = [[cell for cell, owner in owners.items() if owner == region] for region in (0, 1)]
    assert [len(it) for it in cells] == [5, 8]
    assert [checking.piece_count(it) for it in cells] == [1, 1]


@given(st.lists(st.integers(0, 400), min_size=7, max_size=7).filter(lambda it: sum(it) > 50))
@settings(max_examples=10)
def test_rounding_gives_the_nearest_total_and_favours_the_largest_remainders(values):
    (panel,) = panels_of(with_tiles(making.cartogram([making.single("v", values)]), 100))
    counts = [len(rect["tiles"]) for rect in checking.regions_of(panel)]
    assert sum(counts) == (sum(values) + 50) // 100
    up, down = (
        [value % 100 for value, n in zip(values, counts, strict=True) if n - value // 100 == k]
        for k in (1, 0)
    )
    assert min(up, default=99) >= max(down, default=0)


def test_tenths_that_floats_cannot_hold_are_still_whole_tiles():
    made = making.cartogram([making.single("v", [0.3, 0.7, 0.1, 1.1, 0.6, 2.3, 0.9])])
    counts = [len(it["tiles"]) for it in checking.regions_of(panels_of(with_tiles(made, 0.1))[0])]
    assert counts == [3, 7, 1, 11, 6, 23, 9]


def divided(values, **parts):
    panel = making.single("v", values, parts=tuple(Part(k, k, v) for k, v in parts.items()))
    return checking.regions_of(panels_of(with_tiles(making.cartogram([panel])))[0])


def test_parts_have_whole_tiles_in_blocks():
    whigs, tories = (12, 3, 0, 9, 1, 6, 4), (6, 5, 10, 9, 1, 0, 7)
    regions = divided((20, 8, 10, 18, 2, 6, 12), whig=whigs, tory=tories)
    for rect, *counts in zip(regions, whigs, tories, strict=True):
        blocks = [[it for it in rect["tiles"] if it[2:] == [part]] for part in ("whig", "tory")]
        assert [len(block) for block in blocks] == counts
        assert max(map(checking.piece_count, blocks)) == 1


def test_a_part_that_just_misses_a_tile_everywhere_still_gets_its_total():
    regions = divided([3] * 7, large=(2.6,) * 7, small=(0.4,) * 7)
    assert sum(tile[2] == "small" for rect in regions for tile in rect["tiles"]) == 3


FAR = [(0, 0, 4, 4), (4, 0, 8, 4), (11, 0, 12, 4), (8, 0, 11, 4)]


def island_gap(edits=None):
    made = making.cartogram([making.single("v", (30, 30, 6))], names="ABC", boxes=FAR)
    boxes = np.array([(0, 0, 5, 6), (5, 0, 10, 6), (30, 0, 31, 6), (10, 0, 30, 6)], dtype=float)
    made = as_rectangles(
        made.project, made.arrangement, (replace(made.realisations[0], boxes=boxes),)
    )
    made = replace(
        made, project=replace(made.project, geography=replace(made.project.geography, borders=()))
    )
    owners = owners_of(panels_of(with_tiles(made, edits=edits))[0])
    columns = [[x for (x, _), id in owners.items() if id == it] for it in ("r1", "r2")]
    return min(columns[1]) - max(columns[0]) - 1


def test_a_far_island_is_brought_near_unless_it_was_put_there():
    assert 1 <= island_gap() <= 2
    assert island_gap(Edits(put=("r2",))) >= 18


@pytest.fixture(scope="module")
def college(tmp_path_factory):
    path = tmp_path_factory.mktemp("college") / "project.yaml"
    dataset = {"id": "v", "file": str(VOTES), "time": "year", "value": "electoral_votes"}
    path.write_text(yaml.safe_dump({"map": "us-states", "tiles": 1, "datasets": [dataset]}))
    return rectreport.realise(rectreport.load(path))


def test_the_electoral_college_keeps_its_borders_and_has_no_holes(college):
    borders = {frozenset((it.first, it.second)) for it in college.project.geography.borders}
    panels = panels_of(college)
    for panel in panels:
        assert_sound(panel)
        assert len(meetings(panel) & borders) >= 0.88 * len(borders)
        assert checking.hole_sizes(owners_of(panel)) == []
    always = borders.intersection(*map(meetings, panels))
    assert set(map(frozenset, college.fidelity.holding)) == always


def test_in_hexagons_it_keeps_nine_borders_in_ten_every_year(college):
    project = replace(college.project, tiles=replace(college.project.tiles, grid=HEXAGONS))
    borders = {frozenset((it.first, it.second)) for it in project.geography.borders}
    for panel in panels_of(rectreport.realise(project, college)):
        assert_sound(panel, is_hexagon=True)
        assert len(meetings(panel, is_hexagon=True) & borders) >= 0.9 * len(borders)
        assert checking.hole_sizes(owners_of(panel), is_hexagon=True) == []


def test_a_new_lock_has_fewer_thin_tiles_than_one_of_the_first_method(college):
    def thin(report):
        """Tiles that are in no block of two by two, in a state that could have one."""
        images = (
            checking.image(it["tiles"])
            for panel in panels_of(report)
            for it in checking.regions_of(panel)
            if it["value"] > 5
        )
        return sum((it & ~ndimage.binary_opening(it, np.ones((2, 2)))).sum() for it in images)

    project = replace(college.project, tiles=replace(college.project.tiles, method=1))
    first = tiled(as_rectangles(project, college.arrangement, college.realisations))
    assert thin(college) < 0.8 * thin(first)


def test_few_tiles_move_at_a_census_and_none_between(college):
    panels = panels_of(college)
    for before, after in pairwise(panels):
        pairs = zip(checking.regions_of(before), checking.regions_of(after), strict=True)
        seats = sum(max(new["value"] - old["value"], 0) for old, new in pairs)
        assert seats <= moved(before, after) <= 4 * seats


def test_regions_that_must_be_apart_stay_apart_though_they_are_neighbours():
    made = making.cartogram([making.single("v", (9, 4, 6, 8, 1, 3, 5))])
    pair = frozenset(("r0", "r1"))
    assert pair in meetings(panels_of(with_tiles(made))[0])
    assert pair not in meetings(panels_of(with_tiles(made, edits=Edits(apart=(("r0", "r1"),))))[0])


def test_the_house_keeps_its_borders(shared, tmp_path):
    dataset = {"id": "v", "file": str(shared / "data/wild/us-house-seats.csv"), "value": "seats"}
    project = {"map": "us-states", "tiles": 1, "datasets": [dataset | {"parts_by": "party"}]}
    (tmp_path / "house.yaml").write_text(yaml.safe_dump(project))
    report = rectreport.realise(rectreport.load(tmp_path / "house.yaml"))
    borders = {frozenset((it.first, it.second)) for it in report.project.geography.borders}
    assert_sound(panel := panels_of(report)[0])
    assert len(meetings(panel) & borders) >= 0.8 * len(borders)
