"""One tile for each region: laid from the guide, kept in the lock, and mended as regions change."""

import json
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import shapely
import yaml

import rectreport
from rectreport.common.feedback import Feedback
from tests import oracle
from tests.tiles.checking import (
    assert_sound,
    hole_sizes,
    meetings,
    moved,
    owners_of,
    panels_of,
    piece_count,
    regions_of,
)

GRIDS = pytest.mark.parametrize("grid", ["squares", "hexagons"])


def country(seed, count, lakes=0, islands=0):
    """Voronoi cells that crowd round a city, in four provinces. Islands lie far to the east."""
    random = np.random.default_rng(seed)
    points = np.vstack(
        [random.random((count // 2, 2)), random.normal(0.4, 0.08, (count - count // 2, 2))]
    )
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points * 1000)))
    cells = [it for it in shapely.intersection(cells, shapely.box(0, 0, 1000, 1000)) if it.area]
    inland = sorted(cells, key=lambda it: it.distance(shapely.Point(700, 500)))[:lakes]
    cells = [it for it in cells if it not in inland]
    cells += [
        shapely.box(1500 + 400 * k, 300 * k, 1560 + 400 * k, 300 * k + 60) for k in range(islands)
    ]
    features = [
        {
            "type": "Feature",
            "id": f"r{k}",
            "properties": {"province": "NS"[cell.centroid.y > 400] + "WE"[cell.centroid.x > 400]},
            "geometry": cell.__geo_interface__,
        }
        for k, cell in enumerate(cells)
    ]
    return {"type": "FeatureCollection", "features": features}


class Folder:
    def __init__(self, path, geography, grid, **keys):
        (path / "map.geojson").write_text(json.dumps(geography))
        self.path, self.lock = path / "project.yaml", path / "project.lock.json"
        self.keys = {
            "map": {"file": "map.geojson", "coordinates": "screen"},
            "tiles": {"grid": grid},
            "datasets": [{"id": "seats", "equal": True}],
            "layout": {"effort": "quick"},
        } | keys

    def build(self, lock="use", **keys):
        self.path.write_text(yaml.safe_dump(self.keys | keys))
        self.feedback = Feedback()
        self.report = rectreport.build(self.path, lock=lock, _feedback=self.feedback)
        return oracle.read_layout(self.path.parent / "report")["panels"][-1]

    def without(self, *ids):
        return self.build(map=self.keys["map"] | {"exclude": list(ids)})

    def steered(self, **rules):
        return self.build(layout=self.keys["layout"] | rules)


def cells_of(panel):
    return {id: cell for cell, id in owners_of(panel).items()}


def kept_share(report, is_hexagon):
    borders = {frozenset((it.first, it.second)) for it in report.project.geography.borders}
    found = (meetings(it, is_hexagon=is_hexagon) & borders for it in panels_of(report))
    return min(map(len, found)) / len(borders)


@GRIDS
@pytest.mark.parametrize(("seed", "count"), [(0, 4), (1, 25), (2, 60), (3, 130)])
def test_there_is_no_hole_and_each_group_is_whole(grid, seed, count, tmp_path):
    geography, is_hexagon = country(seed, count, lakes=seed, islands=2), grid == "hexagons"
    folder = Folder(tmp_path, geography, grid, groups="province")
    assert_sound(panel := folder.build(), is_hexagon=is_hexagon)
    assert hole_sizes(owners_of(panel), is_hexagon) == []
    land = nx.Graph((it.first, it.second) for it in folder.report.project.geography.borders)
    for name in ("NW", "NE", "SW", "SE"):
        ids = [it["id"] for it in geography["features"] if it["properties"]["province"] == name]
        pieces = nx.number_connected_components(land.subgraph(ids))
        assert piece_count([cells_of(panel)[id] for id in ids], is_hexagon) <= max(pieces, 1)
    assert kept_share(folder.report, is_hexagon) > 0.6
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))


@GRIDS
def test_an_island_lies_near_the_land_without_touching_it(grid, tmp_path):
    cells = cells_of(Folder(tmp_path, country(4, 30, islands=1), grid).build())
    spots = np.array([(x + (grid == "hexagons") * (y % 2) / 2, y) for x, y in cells.values()])
    spots[:, 1] *= 0.75**0.5 if grid == "hexagons" else 1
    assert 1.5 < np.hypot(*(spots[:-1] - spots[-1]).T).min() < 3
    assert spots[-1, 0] > spots[:-1, 0].mean()


def test_the_first_build_needs_no_numba_and_the_next_no_scipy(tmp_path):
    folder = Folder(tmp_path, country(5, 12), "hexagons")
    folder.path.write_text(yaml.safe_dump(folder.keys))
    layouts = []
    for module in ("numba", "scipy"):
        code = "import sys, rectreport; rectreport.build('project.yaml');"
        code += f"sys.exit({module!r} in sys.modules)"
        assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0
        layouts.append(oracle.read_layout(tmp_path / "report"))
    assert layouts[0] == layouts[1] and layouts[0]["grid"] == "hexagons"


@GRIDS
def test_a_region_that_goes_or_comes_slides_one_line_of_tiles(grid, tmp_path):
    folder, is_hexagon = (
        Folder(tmp_path, country(6, 60), grid, groups="province"),
        grid == "hexagons",
    )
    before = folder.build()
    middle = np.mean(list(owners_of(before)), axis=0)
    inland = owners_of(before)[min(owners_of(before), key=lambda it: np.hypot(*(it - middle)))]
    for after in (folder.without(inland), folder.without()):
        assert_sound(after, is_hexagon=is_hexagon)
        assert hole_sizes(owners_of(after), is_hexagon) == []
        assert 0 < moved(before, after) <= 8
        before = after
    assert folder.build("require") == before


@pytest.mark.parametrize(("value", "keys"), [(None, {}), (0, {"live": 30})])
def test_a_blank_or_a_zero_empties_a_cell_and_moves_nothing(value, keys, tmp_path):
    folder = Folder(tmp_path, country(7, 20), "hexagons", **keys)
    ids = [f"r{k}" for k in range(20)]
    first = folder.build(datasets=[{"id": "seats", "values": dict.fromkeys(ids, 1)}])
    lock = folder.lock.read_bytes()
    blank = folder.build(
        datasets=[{"id": "seats", "values": dict.fromkeys(ids, 1) | {"r3": value}}]
    )
    assert cells_of(blank) == {id: it for id, it in cells_of(first).items() if id != "r3"}
    assert folder.lock.read_bytes() == lock


def test_rules_steer_the_tiles_and_one_that_holds_moves_nothing(tmp_path):
    folder = Folder(tmp_path, country(8, 30), "hexagons")
    first = folder.build()
    west, *_, east = sorted(cells := cells_of(first), key=cells.get)
    assert owners_of(folder.steered(place=[{"region": west, "west_of": east}])) == owners_of(first)
    pair = sorted(min(meetings(first, is_hexagon=True), key=sorted))
    steered = folder.steered(place=[{"region": west, "east_of": east}], apart=[pair])
    across = {id: x + y % 2 / 2 for id, (x, y) in cells_of(steered).items()}
    assert across[west] > across[east] and not folder.feedback.warnings
    assert frozenset(pair) not in meetings(steered, is_hexagon=True)


def test_rectangles_that_only_stood_in_for_tiles_are_drawn_only_if_the_lock_is_required(tmp_path):
    folder = Folder(tmp_path, country(9, 8), "hexagons")
    folder.build()
    folder.build("require", tiles=None)
    assert "made for one tile a region" in folder.feedback.warnings[0]
    assert "tiles" not in regions_of(folder.build(tiles=None))[0]
    assert "sketch" not in json.loads(folder.lock.read_bytes())


def test_a_second_seat_grows_from_the_locked_tiles(tmp_path):
    folder, ones = Folder(tmp_path, country(9, 20), "squares"), {f"r{k}": 1 for k in range(20)}
    first = folder.build(datasets=[{"id": "seats", "values": ones}])
    assert_sound(
        later := folder.build("require", datasets=[{"id": "seats", "values": ones | {"r3": 2}}])
    )
    assert moved(first, later) < 10 and not folder.feedback.warnings


def test_a_count_that_has_one_seat_so_far_gets_a_proper_layout(tmp_path):
    values = {f"r{k}": None if k else 1 for k in range(6)}
    folder = Folder(tmp_path, country(9, 6), "squares", live=30)
    folder.build(datasets=[{"id": "seats", "values": values}])
    assert "sketch" not in json.loads(folder.lock.read_bytes())


def test_groups_that_come_after_the_lock_move_nothing_and_are_said_to_be_in_pieces(tmp_path):
    folder, notes = Folder(tmp_path, country(4, 30, islands=1), "hexagons"), []
    first = folder.build()
    for lock, is_said in (("use", True), ("replace", False), ("use", False)):
        folder.path.write_text(yaml.safe_dump(folder.keys | {"groups": "province"}))
        (feedback := Feedback()).note = notes.append
        report = rectreport.build(folder.path, lock=lock, _feedback=feedback)
        assert any("in pieces" in it and "NE" in it for it in notes) == is_said
        assert (owners_of(panels_of(report)[0]) == owners_of(first)) == is_said
        notes.clear()


def test_hexagons_that_are_their_own_map_claim_no_true_map_and_no_borders(tmp_path):
    hexes = {f"h{q}": {"q": q, "r": 0} for q in range(3)}
    (tmp_path / "seats.hexjson").write_text(json.dumps({"layout": "odd-r", "hexes": hexes}))
    folder = Folder(tmp_path, {}, "hexagons", map="seats.hexjson", true_map=True)
    for tiles, is_claimed in (({"grid": "hexagons"}, False), (1, True)):
        folder.build(tiles=tiles)
        page = (tmp_path / "report/index.html").read_text()
        assert (
            ("pairs of neighbours meet" in page)
            == ("rr-lands" in page or "The true map" in page)
            == is_claimed
        )


def test_another_grid_lays_the_tiles_again(tmp_path):
    folder = Folder(tmp_path, country(10, 20), "hexagons")
    first = folder.build()
    squares = folder.build(tiles=1)
    assert "grid" not in oracle.read_layout(tmp_path / "report")
    assert hole_sizes(owners_of(squares)) == [] and folder.build("require", tiles=1) == squares
    assert owners_of(folder.build()) == owners_of(first)


def test_a_file_s_cell_is_used_when_a_region_first_gets_a_value(tmp_path):
    hexes = {f"h{q}{r}": {"q": q, "r": r} for q in range(4) for r in range(3)}
    (tmp_path / "seats.hexjson").write_text(json.dumps({"layout": "odd-r", "hexes": hexes}))
    folder = Folder(tmp_path, {}, "hexagons", map=None, tiles={"file": "seats.hexjson"})
    whole = folder.build("ignore")
    folder.build(datasets=[{"id": "seats", "values": dict.fromkeys(hexes, 1) | {"h00": 0}}])
    assert owners_of(folder.build()) == owners_of(whole)


def test_great_britain_keeps_its_borders_and_its_regions(shared, tmp_path):
    wild = shared / "data/wild"
    hexes = json.loads((wild / "uk-constituencies.hexjson").read_bytes())["hexes"]
    names = {id: it["a"] for id, it in hexes.items() if it["a"] != "NI"}
    keys = {"map": str(wild / "gb-constituencies.topo.json"), "layout": {}}
    folder = Folder(tmp_path, {}, "hexagons", groups={"values": names}, **keys)
    cells = cells_of(folder.build())
    assert kept_share(folder.report, True) >= 0.65 and hole_sizes(cells.values(), True) == []
    for name in set(names.values()):
        assert piece_count([cells[id] for id in cells if names[id] == name], True) == 1
