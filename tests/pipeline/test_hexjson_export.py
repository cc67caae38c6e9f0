import json
import math

import numpy as np
import pytest

import rectreport
from rectreport.errors import InputError
from rectreport.pipeline import building
from rectreport.pipeline.hexjson import hexjson_files
from tests.hexes import APART, LAYOUTS, is_same, picture, scattered, touching

EQUAL = [{"id": "seats", "equal": True}]


def drawn(folder, document, datasets=EQUAL, **keys):
    (folder / "x.hexjson").write_text(json.dumps(document))
    return rectreport.realise(rectreport.make_project(folder / "x.hexjson", datasets, **keys))


def written(report, kind="hexjson"):
    return json.loads(hexjson_files(report, [kind])["panels/seats.hexjson"])


def turned(centres, degrees):
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    return {key: ((it := complex(*at) * turn).real, it.imag) for key, at in centres.items()}


def as_d3_draws(document):
    """d3-hexjson counts rows from the top and columns from the left, and shoves right or down."""
    parity, axis = document["layout"].split("-")
    hexes, found = document["hexes"], {}
    left, top = min(it["q"] for it in hexes.values()), max(it["r"] for it in hexes.values())
    for key, it in hexes.items():
        x, y = it["q"] - left, top - it["r"]
        shove = 0.5 * ((y if axis == "r" else x) % 2 == (parity == "odd"))
        found[key] = (x + shove, y * APART) if axis == "r" else (x * APART, y + shove)
    return found


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("source", LAYOUTS)
def test_every_layout_keeps_the_picture_or_turns_it(tmp_path, source, seed):
    document = scattered(source, seed)
    report, before = drawn(tmp_path, document), picture(document)
    same = written(report)
    assert same["layout"] == source and picture(same) == before
    for layout in set(LAYOUTS) - {source}:
        other = written(report, f"hexjson-{layout}")
        degrees = 30 * (layout.endswith("q") - source.endswith("q"))
        assert other["layout"] == layout and is_same(picture(other), turned(before, degrees))
        assert touching(picture(other)) == touching(before)
        assert is_same(as_d3_draws(other), picture(other))


def test_a_build_writes_names_values_groups_and_colours(tmp_path):
    hexes = {
        "A": {"n": "Môn", "q": -1, "r": 3, "a": "W"},
        "B": {"n": "B", "q": 0, "r": 3, "a": "E"},
    }
    (tmp_path / "x.hexjson").write_text(json.dumps({"layout": "odd-r", "hexes": hexes}))
    colour = {"column": "a", "colours": {"W": "#112233", "E": "#aa0000"}}
    keys = {"tiles": {"file": "x.hexjson"}, "datasets": EQUAL, "groups": "a", "colour": colour}
    (tmp_path / "p.yaml").write_text(json.dumps(keys))
    rectreport.build(tmp_path / "p.yaml", exports=["hexjson"])
    found = json.loads((tmp_path / "report/panels/seats.hexjson").read_bytes())["hexes"]["A"]
    assert found == {
        **{"n": "Môn", "q": -1, "r": 3, "id": "A"},
        **{"value": 1, "group": "W", "colour": "#112233"},
    }


def test_a_region_of_several_tiles_has_a_hex_for_each(tmp_path):
    hexes = {key: {"q": q, "r": 0} for q, key in enumerate(["A", "A#1", "none"])}
    rows = [["A", 3, 2], ["A#1", 0, 1], ["none", 0, 0]]
    data = [dict(zip(["key", "Red", "Blue"], row, strict=True)) for row in rows]
    report = drawn(
        tmp_path,
        {"layout": "even-q", "hexes": hexes},
        [{"id": "seats", "data": data, "parts": ["Red", "Blue"]}],
        tiles={"grid": "hexagons"},
        colour={"colours": {"Red": "#cc0000", "Blue": "#0000cc"}},
        layout={"effort": "quick"},
    )
    document, tiling = written(report), report.tilings[0]
    found = [(it["id"], it["value"], it["part"], it["colour"]) for it in document["hexes"].values()]
    assert sorted(found) == [
        *[("A", 5, "Blue", "#0000cc")] * 2,
        *[("A", 5, "Red", "#cc0000")] * 3,
        ("A#1", 1, "Blue", "#0000cc"),
    ]
    ours = dict(zip(document["hexes"], tiling.grid.centres(tiling.cells), strict=True))
    assert document["layout"] == "odd-r" and is_same(picture(document), ours)
    assert is_same(as_d3_draws(document), ours)
    again = drawn(tmp_path, document).tilings[0]
    assert np.ptp(again.grid.centres(again.cells) - list(ours.values()), axis=0).max() == 0


@pytest.mark.parametrize(
    ("tiles", "kinds", "words"),
    [
        ("null", ["hexjson"], "--export hexjson: .* `tiles: {each: auto, grid: hexagons}`"),
        ("2", ["hexjson-odd-q"], "no hexagons. Give it `tiles: {each: 2, grid: hexagons}`"),
        ("{grid: hexagons}", ["hexjson-oddq"], "Did you mean 'hexjson-odd-q'"),
        ("{grid: hexagons}", ["hexjson", "hexjson-even-r"], "another layout. Keep one"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_search(
    tmp_path, monkeypatch, tiles, kinds, words
):
    monkeypatch.delattr(building, "settle")
    text = "graph: {edges: [[a, b]]}\ndatasets: [{id: v, values: {a: 2, b: 4}}]\n"
    (tmp_path / "p.yaml").write_text(f"{text}tiles: {tiles}")
    with pytest.raises(InputError, match=words):
        rectreport.build(tmp_path / "p.yaml", exports=kinds)
