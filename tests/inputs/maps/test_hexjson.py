import json
import re

import pandas as pd
import pytest
import yaml

import rectreport
from rectreport import inputs
from rectreport.common.grids import FLAT_HEXAGONS, HEXAGONS, SQUARES
from rectreport.errors import InputError
from rectreport.inputs.panels import with_tile_values
from rectreport.inputs.starter.options import InitOptions
from tests.hexes import LAYOUTS, is_same, picture, scattered, touching

EQUAL = "datasets: [{id: seats, equal: true}]"
ALONE = f"tiles: {{file: x.hexjson}}\n{EQUAL}"
WEST = f"map: {{builtin: us-states, include: [WA, OR, ID]}}\n{ALONE}"
WA, OR, ID = "53", "41", "16"


def in_a_row(*keys, **named):
    hexes = {key: {} for key in keys} | {key: {"n": name} for key, name in named.items()}
    return with_hexes({key: it | {"q": q, "r": 0} for q, (key, it) in enumerate(hexes.items())})


def with_hexes(hexes):
    return {"layout": "odd-r", "hexes": hexes}


def centres(project):
    return {id: project.tiles.grid.centre(cell) for id, cell in project.tiles.cells.items()}


def order(project):
    return sorted(project.tiles.cells, key=project.tiles.cells.get)


def borders(project):
    return {frozenset((it.first, it.second)) for it in project.geography.borders}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_cells_and_map_are_the_picture_that_the_format_describes(load, layout):
    for seed in range(8):
        document = scattered(layout, seed)
        project, expected = load(ALONE, x_hexjson=document), picture(document)
        assert project.tiles.grid == (HEXAGONS if layout.endswith("r") else FLAT_HEXAGONS)
        assert is_same(centres(project), expected)
        assert is_same({it.id: it.position for it in project.geography.regions}, expected)
        assert borders(project) == touching(expected)
        assert max(abs(it) for cell in project.tiles.cells.values() for it in cell) < 9


def test_the_hand_made_map_of_britain(load, shared):
    """Seats that share an arc are neighbours. To measure the map instead takes many seconds."""
    topology = json.loads((shared / "data/wild/gb-constituencies.topo.json").read_bytes())
    seats, users = topology["objects"]["wpc"]["geometries"], {}
    for seat in seats:
        for arc in map(int, re.findall(r"-?\d+", str(seat["arcs"]))):
            users.setdefault(max(arc, ~arc), set()).add(seat["id"])
    edges = sorted({tuple(sorted(it)) for it in users.values() if len(it) == 2})
    graph = json.dumps({"nodes": [it["id"] for it in seats], "edges": edges})
    hexes = (shared / "data/wild/uk-constituencies.hexjson").read_bytes()
    project = load(f"graph: {graph}\n{ALONE}", x_hexjson=hexes)
    cells, grid = project.tiles.cells, project.tiles.grid
    assert (sum(cells[b] in grid.neighbours(cells[a]) for a, b in edges), len(edges)) == (939, 1615)
    at = {it["properties"]["PCON13NM"]: grid.centre(cells[it["id"]]) for it in seats}
    assert at["Orkney and Shetland"][1] < at["Leeds Central"][1] < at["St Ives"][1]
    assert at["St Ives"][0] < at["Dover"][0]
    (warning,) = project.warnings
    assert "18 of its 650 hexes match no region" in warning and "Belfast East" in warning


def test_hexes_are_known_by_id_name_or_alias_and_else_by_their_names(load, tmp_path):
    project = load(WEST, x_hexjson=in_a_row("oregon", "WA", third="Idaho"))
    assert order(project) == [OR, WA, ID] and not project.warnings
    assert "matched by name" in project.notes[0] and "'third' (Idaho)" in project.notes[0]
    assert tmp_path / "x.hexjson" in project.files


def test_keys_that_only_count_the_hexes_give_way_to_names(load):
    named = {"16": "Washington", "41": "Idaho", "53": "Oregon"}
    assert order(load(WEST, x_hexjson=in_a_row(**named))) == [WA, ID, OR]


def test_one_name_that_contradicts_its_key_is_a_warning(load):
    project = load(WEST, x_hexjson=in_a_row(WA="Washington", OR="Oregon", ID="Utah"))
    assert order(project) == [WA, OR, ID]
    assert "different regions in 'ID' (Utah)" in project.warnings[0]


def test_only_hexes_that_the_project_does_not_know_are_warned_of(load):
    document = in_a_row("WA", "OR", "ID", "TX", "Abroad", "Atlantis", elsewhere="Oregon")
    text = WEST.replace("equal: true", "values: {WA: 1, OR: 1, ID: 1, Abroad: 1}")
    project = load(
        f"{text}\ncolour: {{values: {{WA: a}}}}\ntally: {{also: [Abroad]}}", x_hexjson=document
    )
    (warning,) = (it for it in project.warnings if "x.hexjson" in it)
    assert "left out: 'Atlantis', 'elsewhere' (Oregon). Correct" in warning
    assert order(project) == [WA, OR, ID]


def test_a_name_that_several_regions_have_is_not_guessed(refusal):
    twins = in_a_row(A="Newport", B="Newport")
    said = refusal(f"map: m.hexjson\n{ALONE}", m_hexjson=twins, x_hexjson=in_a_row("A", "Newport"))
    assert "x.hexjson: hex 'Newport' could be A, B" in said


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (in_a_row("WA", "OR", "Idhao"), ["no hex for Idaho (16)", "`exclude`", "'Idhao'"]),
        (in_a_row("WA", "OR", "ID", "Oregon"), ["Oregon (41) has 2 hexes: 'OR', 'Oregon'"]),
        (
            with_hexes({"WA": {"q": 1, "r": -2}, "OR": {"q": "1", "r": -2.0}}),
            ["'WA', 'OR' are on one cell, at q 1 and r -2"],
        ),
        ('{"hexes": {"WA": {"q": 0, "r": 0}, "WA": {"q": 1, "r": 0}}}', ["gives 'WA' twice"]),
        (in_a_row("WA") | {"layout": "odd"}, ["layout: expected one of odd-r", "found 'odd'"]),
        ({"hexes": {"WA": {"q": 0, "r": 0}}}, ["`layout` is missing"]),
        (
            with_hexes({"WA": {"q": 0.5}, "OR": {"q": True, "r": None}, "ID": [0, 1]}),
            ["'WA': `q` is 0.5", "'WA': `r` is missing", "`q` is true", "`r` is null", "'ID': exp"],
        ),
        (with_hexes({"WA": {"q": 0, "r": 0}, "OR": {"q": 2001, "r": 0}}), ["`q` from 0 to 2001"]),
        (with_hexes({}), ["expected HexJSON"]),
        ([], ["expected HexJSON"]),
    ],
)
def test_faults_of_the_file(refusal, document, words):
    said = refusal(WEST, x_hexjson=document)
    assert all(word in said for word in ["x.hexjson: ", *words]), said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ALONE.replace("}", ", grid: squares}", 1), "line 1: tiles.grid: a HexJSON `file` holds"),
        (ALONE.replace("x.hexjson", "y.hexjson"), "line 1: tiles.file: there is no file"),
        (f"tiles: x.hexjson\n{EQUAL}", "Write `tiles: {file: x.hexjson}`"),
        (f"map: {{file: x.hexjson, coordinates: degrees}}\n{EQUAL}", "HexJSON has none"),
        (f"map: {{file: x.hexjson, merge: {{C: [A, B]}}}}\n{ALONE}", "C would have several hexes"),
        (
            ALONE.replace("equal: true", "values: {A: 1, B: 3}"),
            "in panel seats B would have 3. Draw a dataset with `equal: true`",
        ),
    ],
)
def test_faults_of_the_project(refusal, text, words):
    assert words in refusal(text, x_hexjson=in_a_row("A", "B"))


def test_a_live_project_is_checked_once_its_tiles_have_a_worth(load):
    text = ALONE.replace("equal: true", "values: {A: 2, B: null}") + "\nlive: 30"
    project = load(text, x_hexjson=in_a_row("A", "B"))
    with pytest.raises(InputError, match="A would have 2"):
        with_tile_values(project, {})


@pytest.mark.parametrize(
    ("tiles", "values", "grid", "has_cells"),
    [
        ("null", "equal: true", FLAT_HEXAGONS, True),
        ("{grid: hexagons}", "values: {A: 1, B: 0}", FLAT_HEXAGONS, True),
        ("{each: 5, grid: hexagons}", "values: {A: 5, B: 5}", FLAT_HEXAGONS, True),
        ("{grid: hexagons}", "values: {A: 1, B: 2}", HEXAGONS, False),
        ("1", "equal: true", SQUARES, False),
        ("null", "values: {A: 1, B: 2}", None, False),
    ],
)
def test_a_maps_own_cells_are_drawn_when_each_region_is_one_hexagon(
    load, tiles, values, grid, has_cells
):
    text = f"map: x.json\ntiles: {tiles}\ndatasets: [{{id: v, {values}}}]"
    found = load(text, x_json=in_a_row("A", "B") | {"layout": "even-q"}).tiles
    assert (found and found.grid, bool(found and found.cells)) == (grid, has_cells)


def test_a_maps_other_keys_are_its_properties(load):
    document = in_a_row(A="Ayr", B="Bute", C="Cowal", D="Dover")
    for it, area, nation in zip(document["hexes"].values(), "WWXY", "SSSE", strict=True):
        it |= {"a": area, "nation": nation}
    text = f"map: {{file: x.hexjson, within: S}}\ngroups: a\ncolour: {{column: a}}\n{EQUAL}"
    project = load(text, x_hexjson=document)
    assert [it.name for it in project.geography.regions] == ["Ayr", "Bute", "Cowal"]
    assert project.presentation.groups.names == ("W", "W", "X") and order(project) == list("ABC")


def drafted(folder, map_name, rows):
    (folder / "t.csv").write_text("code,winner\n" + "".join(f"{it}\n" for it in rows))
    options = InitOptions(map=str(folder / map_name))
    text = inputs.starter_project(folder / "t.csv", folder, options)["project.yaml"]
    (folder / "p.yaml").write_text(text)
    return yaml.safe_load(text)


def test_init_draws_a_hexjson_map_as_it_is(tmp_path):
    document = scattered("odd-q", 1)
    (tmp_path / "x.hexjson").write_text(json.dumps(document))
    drafted(tmp_path, "x.hexjson", (f"Seat {k},{'Lab' if k % 3 else 'Con'}" for k in range(14)))
    assert is_same(centres(rectreport.load(tmp_path / "p.yaml")), picture(document))


@pytest.mark.parametrize(("seats", "tiles"), [(100, 1), (101, {"each": 1, "grid": "hexagons"})])
def test_init_draws_many_single_seats_as_hexagons(tmp_path, seats, tiles):
    rings = ([[k, 0], [k + 1, 0], [k + 1, 1], [k, 1], [k, 0]] for k in range(seats))
    features = [
        {"id": f"S{k}", "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for k, ring in enumerate(rings)
    ]
    (tmp_path / "m.json").write_text(json.dumps({"features": features}))
    rows = (f"S{k},{'Lab' if k % 3 else 'Con'}" for k in range(seats))
    assert drafted(tmp_path, "m.json", rows)["tiles"] == tiles


@pytest.mark.parametrize("key", ["tiles", "map"])
def test_a_frame_is_drawn_on_the_file_and_saved_with_it(tmp_path, key):
    document, path = scattered("even-r", 2), tmp_path / "x.hexjson"
    path.write_text(json.dumps(document))
    frame = pd.DataFrame({"code": list(document["hexes"]), "winner": ["Lab", "Con"] * 7})
    project = rectreport.make_project(None, frame, **{key: {"file": path}})
    assert is_same(centres(project), picture(document))
    (tmp_path / "saved").mkdir()
    for file, content in inputs.project_files(project, tmp_path / "saved/p.yaml").items():
        file.write_bytes(content)
    assert rectreport.load(tmp_path / "saved/p.yaml").tiles.cells == project.tiles.cells


def test_a_frames_numbers_colour_the_files_hexagons_and_size_nothing(tmp_path):
    (path := tmp_path / "x.hexjson").write_text(json.dumps(in_a_row("A", "B")))
    frame = pd.DataFrame({"code": ["A", "B"], "turnout": [61.5, 70.2]})
    project = rectreport.make_project(None, frame, colour="turnout", tiles={"file": path})
    assert project.panels[0].values == (1, 1) and project.presentation.colour.by == "column"
