"""Every shape of frame gives the same numbers, wherever a table or values are taken."""

import re

import pandas as pd
import polars as pl
import pytest

from rectreport import InputError, make_project
from rectreport.inputs import frame_project

STATES = {"CA": "06", "NV": "32", "OR": "41", "UT": "49"}
MAP = {"builtin": "us-states", "include": list(STATES)}
LONG = pd.DataFrame(
    [
        (state, year, (year - 1999) * 100.5 + k, "AB"[(k + year // 10) % 2])
        for year in (2000, 2010)
        for k, state in enumerate(STATES)
    ],
    columns=["state", "year", "people", "party"],
)
WIDE = LONG.pivot(index="state", columns="year", values="people")
FIRST = LONG[LONG.year == 2000]
EXPECTED = {str(year): dict(zip(STATES.values(), WIDE[year], strict=True)) for year in WIDE}


def by_region(project, cells):
    return dict(zip(project.geography.index, cells, strict=True))


def read(data, **arguments):
    return frame_project(data, {"map": MAP, **arguments}, "plot")


@pytest.mark.parametrize(
    ("data", "value"),
    [
        (LONG, "people"),
        (LONG, None),
        (LONG, LONG.people * 1),
        (LONG.sample(frac=1, random_state=0), LONG.people),
        (LONG.convert_dtypes().astype({"state": "category"}), "people"),
        (LONG.set_index("state"), "people"),
        (LONG.set_index("state", drop=False), "people"),
        (LONG.set_index(["year", "state"]), "people"),
        (LONG.set_index(["state", "year"]).people, None),
        (LONG.assign(state=LONG.state.map(STATES).astype(int)).set_index("state"), "people"),
        (LONG.to_dict("records"), "people"),
        (pl.DataFrame(LONG.to_dict("list")), "people"),
        (pl.DataFrame(LONG.to_dict("list")).lazy(), "people"),
        (WIDE, None),
        (WIDE, [2000, 2010]),
        (WIDE, WIDE.columns),
        (WIDE.rename_axis(None), None),
        (WIDE.T, None),
        (WIDE.add_prefix("people_"), ["people_2000", "people_2010"]),
        (LONG.pivot(index="state", columns="year", values=["people"]), None),
    ],
)
def test_every_shape_of_one_table(data, value):
    project = read(data, value=value)
    assert {it.step: by_region(project, it.values) for it in project.panels} == EXPECTED
    assert not project.warnings


@pytest.mark.parametrize("key", ["colour", "groups"])
@pytest.mark.parametrize(
    "given",
    [
        FIRST.set_index("state").party,
        FIRST[["state", "party"]],
        pl.DataFrame(FIRST[["state", "party"]].to_dict("list")),
        {"data": FIRST, "column": "party"},
        {"file": FIRST, "column": "party"},
        {"values": FIRST.set_index("state").party},
    ],
)
def test_categories_from_a_frame_or_series(key, given):
    for project in (
        make_project(None, FIRST[["state", "people"]], map=MAP, **{key: given}),
        make_project(None, {"v": WIDE[2000]}, map=MAP, **{key: given}),
    ):
        look = project.presentation
        found = look.colour.categories if key == "colour" else look.groups.names
        assert by_region(project, found) == {"06": "A", "32": "B", "41": "A", "49": "B"}


def test_colours_follow_the_time_or_come_from_the_map():
    project = read(LONG, value="people", color="party")
    rows = project.presentation.colour.category_rows
    assert [by_region(project, row)["06"] for row in rows] == ["A", "B"]
    project = read({"Peru": 1, "Spain": 2}, map="world", colour="continent")
    assert set(project.presentation.colour.categories) == {"South America", "Europe"}


def test_a_world_is_grouped_by_continent_unless_told_otherwise():
    names = ["Peru", "Spain", "Kenya", "Japan", "Canada", "Egypt"]
    frame = pd.DataFrame(
        {"country": names, "people": [34, 47, 53, 126, 38, 107], "side": list("ab") * 3}
    )
    asked = ({}, {"groups": None}, {"colour": "side"})
    groups = [read(frame, map=None, **it).presentation.groups for it in asked]
    assert "Asia" in groups[0].names and groups[1:] == [None, None]


def test_graphs_trees_and_names_from_frames():
    sizes = {"v": {"a": 1, "b": 2, "c": 3}}
    edges = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]})
    places = pd.DataFrame({"x": [0, 1, 2.5], "y": 0}, index=list("abc"))
    names = pd.Series({"a": "Hall", "b": "Study", "c": "Loft"})
    geography = make_project(edges, sizes, graph={"positions": places, "name": names}).geography
    assert [(it.name, it.position[0]) for it in geography.regions] == [
        ("Hall", 0), ("Study", 1), ("Loft", 2.5),
    ]  # fmt: skip
    family = pd.DataFrame({"child": list("abc"), "parent": [None, "a", "b"]})
    for other in ({"tree": family}, {"graph": {"edges": edges}, "layout": {"keep": edges}}):
        assert make_project(None, sizes, **other).geography.borders == geography.borders


def test_a_series_that_repeats_a_region_is_not_cut_short():
    with pytest.raises(InputError, match="'CA' has 2 rows"):
        make_project(None, {"v": LONG.set_index("state").people}, map=MAP)


@pytest.mark.parametrize(
    ("data", "arguments", "said"),
    [
        (FIRST, {"value": "peple"}, "Did you mean 'people'?"),
        (FIRST, {"value": "people", "colour": "prty"}, "Did you mean 'party'?"),
        (FIRST, {"titel": "x"}, "Did you mean 'title'?"),
        (FIRST, {"guarantee": "fitted"}, "layout={'guarantee'"),
        (FIRST, {"value": pd.Series([1, 2])}, "one value for each row"),
        (FIRST[:0], {}, "no rows"),
        (pl.Series([1, 2]), {}, "name no regions"),
        ("data.csv", {}, "read it with pandas"),
        (pd.DataFrame({"a": ["x", "y"], "b": [1, 2]}), {"map": None}, 'map="NAME"'),
        (pd.concat([FIRST, FIRST]), {}, 'aggregate="first"'),
    ],
)
def test_slips_are_explained(data, arguments, said):
    with pytest.raises(InputError, match=re.escape(said)):
        read(data, **arguments)
