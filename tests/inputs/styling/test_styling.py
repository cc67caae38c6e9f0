"""The keys for colours by panel, parts, groups, names and fonts."""

import networkx as nx
import pytest

from rectreport.errors import InputError
from rectreport.inputs import make_project

PAIR = "graph: {edges: [[a, b]]}\n"
VOTES = """year,id,all,left,right,winner,side
2020,a,10,6,3,Left,West
2020,b,8,1,7,Right,East
2016,a,9,4,5,Right,West
2016,b,7,2,,Right,East
"""
WIDE = "id,2016,2020,won_2016,won_2020\na,1,2,x,y\nb,3,4,x,x\n"


def series(keys="value: all", rest=""):
    return f"{PAIR}datasets: [{{id: v, file: t.csv, key: id, time: year, {keys}}}]\n{rest}"


def wide(rest):
    return f"{PAIR}datasets: [{{id: v, file: w.csv, columns: [2020, 2016]}}]\n{rest}"


@pytest.fixture
def read(load):
    return lambda text: load(text, t_csv=VOTES, w_csv=WIDE)


def test_colours_follow_time_or_columns(read):
    timed = read(series(rest="colour: {file: t.csv, column: winner, time: year}")).presentation
    assert timed.colour.category_rows == (("Right", "Right"), ("Left", "Right"))
    numbered = read(series(rest="colour: {file: t.csv, column: right, time: year}")).presentation
    assert numbered.colour.number_rows == ((5, None), (3, 7))
    listed = read(wide("colour: {file: w.csv, columns: [won_2020, won_2016]}")).presentation
    assert listed.colour.category_rows == (("y", "x"), ("x", "x"))


def test_one_years_colours_on_every_panel_are_remarked_on(read):
    project = read(series(rest="colour: {file: t.csv, column: winner, where: {year: 2020}}"))
    assert any("coloured as in 2020. With `time: year`" in note for note in project.notes)


def test_two_spellings_of_a_category_are_warned_of(load):
    text = series(rest="colour: {file: t.csv, column: winner, time: year}")
    [warning] = load(text, t_csv=VOTES.replace("7,Right", "7,RIGHT.")).warnings
    assert "both 'Right' and 'RIGHT.'" in warning


def test_parts_are_read_beside_their_whole_or_make_it(read):
    first, second = read(series("value: all, parts: {left: Labour, right: ''}")).panels
    assert [(p.label, p.values) for p in first.parts] == [("Labour", (4, 2)), ("Right", (5, None))]
    assert second.values == (10, 8)
    summed = read(series("parts: [left, right], multiplier: 1.1e6"))
    assert [panel.values for panel in summed.panels] == [(9.9e6, 2.2e6), (9.9e6, 8.8e6)]
    assert any("'right' is blank for b in 2016, so the sum lacks it" in n for n in summed.notes)


def test_an_undrawn_dataset_makes_no_panel_and_decides_no_region():
    drawn = {"id": "a", "values": {"DE": 1, "FR": 2}}
    project = make_project(
        "europe", [drawn, {"id": "b", "values": {"DE": -3, "IT": 1}, "draw": False}]
    )
    assert [(p.id, p.values) for p in (*project.panels, *project.undrawn)] == [
        ("a", (1, 2)),
        ("b", (-3, None)),
    ]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (series(), 1),
        (series(rest="open: first"), 0),
        (series(rest="open: v-2016"), 0),
        (wide(""), 0),
        (wide("open: last"), 1),
        (PAIR + "datasets: [{id: v, file: t.csv, where: {year: 2020}, columns: [all, left]}]", 0),
        (PAIR + "colour: change\ndatasets: [{id: x, values: {a: 1}}, {id: y, values: {a: 2}}]", 1),
    ],
)
def test_which_panel_opens(read, text, place):
    assert read(text).presentation.open == place


def test_groups_come_from_a_column_or_the_map_and_colour_by_default(read):
    found = read(series(rest="groups: {file: t.csv, column: side}")).presentation
    assert (found.groups.names, found.colour.by) == (("West", "East"), "group")
    merged = {"merge": {"Iberia": ["ES", "PT"]}}
    project = make_project("world", {"a": {"JP": 1, "Iberia": 1}}, map=merged, groups="continent")
    assert project.presentation.groups.names == ("Asia", "Europe")


def test_the_locale_names_countries_and_continents_but_the_projects_names_win():
    values = {"a": {"Germany": 1, "France": 2, "Italy": 3}}
    project = make_project(
        "europe", values, locale="pl", map={"name": {"FR": "France"}}, highlight=["Niemcy", "Italy"]
    )
    assert [region.name for region in project.geography.regions] == ["Niemcy", "France", "Włochy"]
    assert "Germany" in project.presentation.other_names[0]
    assert project.presentation.category_names["Europe"] == "Europa"


@pytest.mark.parametrize(
    ("properties", "shorts"),
    [({}, None), ({"code": "42"}, None), ({"county_abbr": "Phila."}, ["Phila.", "Wash."])],
)
def test_no_abbreviation_is_invented(properties, shorts):
    graph = nx.Graph([("42101", "42125")])
    graph.nodes["42101"].update(name="Philadelphia", **properties)
    graph.nodes["42125"].update(name="Wasco Hills", **dict.fromkeys(properties, "Wash."))
    regions = make_project(graph, {"a": {"42101": 1, "42125": 2}}).geography.regions
    assert [region.short for region in regions] == (shorts or ["Philadelphia", "Wasco Hills"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (series(rest="colour: {file: t.csv, column: winner}"), "line 4: .*Add `time: year`"),
        (
            wide("colour: {file: w.csv, columns: [won_2016, won_2020]}"),
            "would colour the panel v-2020",
        ),
        (wide("colour: {file: w.csv, columns: [won_2016]}"), "each of the 2 panels"),
        (series(rest="colour: {file: t.csv, column: winner, time: side}"), "no panel is for any"),
        (series(rest="colour: {by: change, mark_changes: true}"), "only to categories"),
        (series(rest="colour: {file: t.csv, column: side, totals: region}"), "mean 'regions'"),
        (series(rest="colour: group"), "needs `groups`"),
        (series(rest="groups: {file: t.csv, column: winner}"), "one group"),
        (series("value: left, parts: [right]"), r"more than 'left' for a in 2016 \(5 of 4\)"),
        (series("value: all, parts: [left, Left]"), "listed twice"),
        (series("value: all, parts: [lfet]"), "parts: .*mean 'left'"),
        (series("value: all, parts: [left], aggregate: max"), "would not add up"),
        (series("value: all, multiplier: 0"), "above 0"),
        (series("value: all, draw: false"), "Draw at least one"),
        (series(rest="open: lats"), "mean 'last'"),
        (series(rest="url: example.org"), "url: .*https://"),
        (series(rest="theme: {font: gone.ttf}"), "theme.font: there is no file"),
        (series(rest="theme: {font: broken.ttf}"), "cannot be read as a font"),
        (series(rest="css: a.css"), r"a.css, line 2: @font-face: there is no file .*gone.woff2"),
    ],
)
def test_what_cannot_be_drawn_truly_is_refused(load, text, message):
    css = "\n@font-face { font-family: A; src: url(gone.woff2) }"
    with pytest.raises(InputError, match=message):
        load(text, t_csv=VOTES, w_csv=WIDE, broken_ttf="not a font", a_css=css)


def test_the_groups_of_subdivisions_are_translated_too():
    project = make_project(
        "us-counties", {"a": {"06037": 1}}, missing="drop", locale="de", groups="state"
    )
    assert project.presentation.category_names["California"] == "Kalifornien"
