"""Tiles that were arranged by hand outlast other changes to the project, or the build says why."""

import json

import networkx as nx
import pytest
import yaml

import rectreport
from rectreport.errors import InputError
from tests.editor.driving import Driver, built_tiles, drawn_by_hand
from tests.tiles.checking import assert_sound, hole_sizes, owners_of

LANDS = ["DE-" + it for it in "BW BY BE BB HB HH HE MV NI NW RP SL SN ST SH TH".split()]  # noqa: SIM905

APART = {"apart": [["DE-BY", "DE-SH"]]}


def rewrite(path, **keys):
    path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | keys))


def seats(each, id="seats", **others):
    return [{"id": id, "values": dict.fromkeys(LANDS, each) | others}]


def arranged(path, id, by):
    (driver := Driver(path)).carry(id, by=by)
    driver.do("save")
    return owners_of(built_tiles(path)[0])


def germany(folder, each):
    path = folder / "project.yaml"
    keys = {"map": "germany", "tiles": {"grid": "hexagons"}, "datasets": seats(each)}
    path.write_text(yaml.safe_dump(keys))
    return path, arranged(path, "DE-SH", (0, -6))


@pytest.mark.parametrize(
    ("each", "slip"),
    [
        (6, {"tiles": {"each": 2, "grid": "hexagons"}}),
        (6, {"datasets": seats(6, **{"DE-BY": 66})}),
        (6, {"datasets": seats(12, "other")}),
        (1, {"datasets": seats(1, **{"DE-BY": 11})}),
        (1, {"datasets": seats(1, **dict.fromkeys(LANDS[:6]))}),
    ],
)
def test_a_build_on_other_numbers_warns_and_leaves_them_in_the_lock(each, slip, tmp_path):
    path, saved = germany(tmp_path, each)
    text, lock = path.read_text(), (tmp_path / "project.lock.json").read_bytes()
    rewrite(path, **slip)
    with pytest.raises(InputError, match="--strict"):
        rectreport.build(path, strict=True)
    assert owners_of(built_tiles(path)[0]) != saved
    assert (tmp_path / "project.lock.json").read_bytes() == lock
    path.write_text(text)
    rewrite(path, datasets=seats(each, "renamed"))
    assert owners_of(built_tiles(path)[0]) == saved


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"tiles": 1}, "they are hexagons"),
        ({"tiles": None, "map": {"builtin": "germany", "exclude": ["DE-BE"]}}, "no `tiles`"),
        ({"datasets": seats(5), "layout": APART}, "different numbers of tiles"),
    ],
)
def test_a_change_that_would_discard_them_stops_the_build(change, cause, tmp_path):
    path, _ = germany(tmp_path, 1)
    rewrite(path, **change)
    with pytest.raises(InputError, match=f"arranged in the editor, since .*{cause}.*--relayout"):
        built_tiles(path)
    built_tiles(path, "replace")
    assert "tiled" not in json.loads((tmp_path / "project.lock.json").read_bytes())["edits"]


@pytest.mark.parametrize(
    ("each", "meanwhile"),
    [
        (1, seats(1, **{"DE-SH": None})),
        (1, seats(1, **{"DE-BY": 2})),
        (4, seats(4, "other", **{"DE-SH": 0})),
    ],
)
def test_they_come_back_after_a_repair_that_was_made_on_other_numbers(each, meanwhile, tmp_path):
    path, saved = germany(tmp_path, each)
    rewrite(path, datasets=meanwhile, layout=APART)
    built_tiles(path)
    rewrite(path, datasets=seats(each))
    assert_sound(panel := built_tiles(path)[0], is_hexagon=True)
    assert {it for it in saved.items() if it[1] == "DE-SH"} <= owners_of(panel).items()


@pytest.mark.parametrize("change", [{"tiles": None}, {"datasets": seats(12)}])
def test_the_editor_does_not_open_if_saving_would_discard_them(change, tmp_path):
    path, _ = germany(tmp_path, 4)
    rewrite(path, **change)
    with pytest.raises(InputError, match="saving would discard them"):
        Driver(path)


def test_an_inland_region_that_leaves_makes_no_hole_and_the_island_stays(tmp_path):
    path, saved = germany(tmp_path, 6)
    rewrite(path, map={"builtin": "germany", "exclude": ["DE-TH"]})
    assert_sound(panel := built_tiles(path)[0], is_hexagon=True)
    assert hole_sizes(owners_of(panel), is_hexagon=True) == []
    assert {it for it in saved.items() if it[1] == "DE-SH"} <= owners_of(panel).items()


def test_on_a_file_they_outlast_a_region_that_is_excluded_but_not_another_file(tmp_path):
    path = drawn_by_hand(tmp_path, "ABCD", "EFGH", "IJKL")
    saved = arranged(path, "A", (-4, 0))
    rewrite(path, map={"file": "seats.hexjson", "exclude": ["F"]})
    assert owners_of(built_tiles(path)[0]) == {at: id for at, id in saved.items() if id != "F"}
    drawn_by_hand(tmp_path, "ABCD", "EFGH", "IJLK")
    with pytest.raises(InputError, match="HexJSON file is not the one"):
        built_tiles(path)


def test_a_tile_cannot_take_the_cell_that_a_region_has_in_another_panel(tmp_path):
    ones = dict.fromkeys("ABCD", 1)
    datasets = [{"id": "now", "values": ones | {"B": 0}}, {"id": "then", "values": ones}]
    driver = Driver(drawn_by_hand(tmp_path, "AB", "CD", datasets=datasets))
    with pytest.raises(rectreport.RectreportError, match="place of B"):
        driver.carry("A", by=(1, 0))


def test_tidying_a_graph_whose_nodes_have_no_place_loses_no_edge(tmp_path):
    edges = [
        [f"n{a}", f"n{b}"]
        for a, b in nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(2, 4)).edges
    ]
    keys = {"graph": {"edges": edges}, "tiles": {"grid": "hexagons"}, "layout": {"effort": "quick"}}
    (path := tmp_path / "project.yaml").write_text(
        yaml.safe_dump(keys | {"datasets": [{"id": "one", "equal": True}]})
    )
    lost = len((driver := Driver(path)).now.drawn.fidelity.lost)
    driver.do("tidy", "n4")
    assert len(driver.now.drawn.fidelity.lost) <= lost
