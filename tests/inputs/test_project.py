import io
import json
import zipfile
from contextlib import suppress
from pathlib import Path

import jsonschema
import networkx as nx
import pandas as pd
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rectreport.errors import InputError
from rectreport.inputs import limits, load_project, make_project, project_schema, starter_project
from rectreport.inputs.context import Remembered

DATA = "datasets: [{id: v, values: {a: 1, b: 2, c: 3}}]\n"
PATH = "graph: {edges: [[a, b], [b, c]]}\n" + DATA


def edges_of(project):
    return sorted("".join(sorted((b.first, b.second))) for b in project.geography.borders)


def test_every_fault_is_listed_with_its_line(refusal):
    lines = refusal(PATH + "titel: x\nlayout:\n  effort: quik\n  seed: 1\n  seed: 2\n").splitlines()
    assert len(lines) == 3
    for words in (("line 3", "'title'"), ("line 5", "'quick'"), ("line 7", "repeated")):
        assert any(all(word in line for word in words) for line in lines)


BOMB = "x0: &x0 [a, a]\n" + "".join(f"x{k + 1}: &x{k + 1} [*x{k}, *x{k}]\n" for k in range(40))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PATH.replace("id: v", "id: ../v"), "cannot name a file"),
        (PATH.replace("a: 1,", "a: 1,234,"), "comma"),
        (PATH + "layout: {keep: [[a, c]]}", "share no border"),
        (PATH + "highlight: [z]", "no region 'z'"),
        (PATH + "css: https://example.invalid/a.css", "not fetched"),
        (PATH + "title: !!python/name:os.getcwd", "tags"),
        (PATH + "map: world", "`map` and `graph`"),
        ("tree: {a: , b: , c: }\n" + DATA, "several roots"),
        (BOMB, "aliases expanded"),
        ("a: " + "[" * 5000, "nesting"),
        ("map: deep.json\n" + DATA, "nesting"),
    ],
    ids=range(11),
)
def test_refusals(refusal, text, words):
    assert words in refusal(text, deep_json="[" * 5000)


@pytest.mark.parametrize("limit", ["FILE_BYTES", "TABLE_ROWS", "TABLE_CELLS", "REGIONS", "BORDERS"])
def test_limits(refusal, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "limit of 1 " in refusal("graph: {file: g.csv}\n" + DATA, g_csv="from,to\na,b\nb,c")


def test_a_project_file_in_a_guessed_code_page_is_a_warning(load):
    project = load(f"title: Café\n{PATH}".encode("cp1252"))
    assert project.presentation.title == "Café"
    assert "not UTF-8" in project.warnings[0]


def test_a_zip_that_unpacks_too_far(refusal, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("m.shp", bytes(1001))
    assert "unpacked bytes" in refusal(f"map: m.zip\n{DATA}", m_zip=data.getvalue())


def test_ids_are_text_as_typed(load):
    project = load("graph: {edges: [[NO, 008]]}\ndatasets: [{id: v, values: {NO: 1e3, 008: 2}}]")
    assert (list(project.geography.index), project.panels[0].values) == (["NO", "008"], (1000, 2))


@pytest.mark.parametrize(
    ("name", "content"),
    {
        "g_csv": "Source;Target\na;b\nc;b\nb;a\n",
        "g_graphml": "\n".join(nx.generate_graphml(nx.path_graph("abc"))),
        "g_json": nx.node_link_data(nx.path_graph("abc")),
        "g_gal": "0 3 x id\na 1\nb\nb 2\na c\nc 1\nb\n",
    }.items(),
    ids=range(4),
)
def test_graph_formats(load, name, content):
    project = load(f"graph: {{file: {name.replace('_', '.')}}}\n{DATA}", **{name: content})
    assert edges_of(project) == ["ab", "bc"]


@pytest.mark.parametrize("tree", ["{a: [c, b]}", "{a: {c: , b: }}", "{file: t.csv}"])
def test_a_tree_keeps_its_children_in_order(load, tree):
    found = load(f"tree: {tree}\n{DATA}", t_csv="child,parent\na,\nc,a\nb,a\n").geography
    assert [(b.first, b.second) for b in found.borders] == [("a", "c"), ("a", "b")]


def test_colours_are_joined_like_data(load):
    table = "id,side,swing\nc,x,-1.5\na,y,2\n"
    by_side = load(PATH + "color: {file: t.csv, column: side}", t_csv=table).presentation.colour
    by_swing = load(PATH + "colour: {file: t.csv, column: swing}").presentation.colour
    assert (by_side.categories, by_swing.numbers) == (("y", None, "x"), (2, None, -1.5))


def test_python_objects():
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, {"a": (0, 1), "b": (2, 3)}, "pos")
    nx.set_node_attributes(graph, {"a": "North End", "b": "North East"}, "name")
    frame = pd.DataFrame({2020: [3, 4], 2010: [1, None]}, index=["a", "b"])
    project = make_project(graph, {"f": frame, "s": frame[2020]}, layout={"seed": 3})
    found = {panel.id: panel.values for panel in project.panels}
    assert found == {"f-2010": (1, None), "f-2020": (3, 4), "s": (3, 4)}
    regions = project.geography.regions
    assert [(r.name, r.position) for r in regions] == [
        ("North End", (0, -1)),
        ("North East", (2, -3)),
    ]


def test_the_sample_project_loads_and_fits_the_schema(load, tmp_path):
    files = starter_project(None, tmp_path)
    jsonschema.validate(yaml.safe_load(files["project.yaml"]), project_schema())
    project = load(files["project.yaml"], data_csv=files["data.csv"])
    assert (len(project.panels), project.warnings) == (2, ())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"datasets": [], "titel": ""}, project_schema())


def test_the_published_schema_is_current():
    published = Path(__file__).parents[2] / "site_src" / "project.schema.json"
    assert json.loads(published.read_text("utf-8")) == project_schema()


WORDS = st.sampled_from(
    ["a", "b", "1", "", "file", "by", "keep", "insets", "region", "text", "values"]
)
VALUES = st.recursive(
    WORDS | st.none(), lambda it: st.lists(it, max_size=3) | st.dictionaries(WORDS, it, max_size=3)
)


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(list(project_schema()["properties"])), VALUES)
def test_any_setting_is_read_or_refused(load, key, value):
    base = yaml.safe_load(DATA if key in ("map", "tree") else PATH)
    with suppress(InputError):
        assert load(yaml.dump(base | {key: value})).panels


@pytest.mark.parametrize(
    ("keys", "is_asked"), [("map: world, live: 30", True), ("map: world", False)]
)
def test_only_a_live_project_asks_which_regions_are_awaited(tmp_path, keys, is_asked):
    path, asked = tmp_path / "p.yaml", []
    path.write_text(f"{{{keys}, datasets: [{{id: v, values: {{FRA: 1, ESP: 2}}}}]}}")
    project = load_project(path, lambda: asked.append(1) or Remembered(["PRT", "nowhere"]))
    assert ("PRT" in project.geography.index) == is_asked
    assert bool(asked) == is_asked


def test_a_live_project_that_lists_its_regions_awaits_no_others(tmp_path):
    path, keys = tmp_path / "p.yaml", "map: {builtin: world, include: [FRA, ESP]}, live: 30"
    path.write_text(f"{{{keys}, datasets: [{{id: v, values: {{FRA: 1, ESP: 2}}}}]}}")
    project = load_project(path, lambda: Remembered(["PRT", "nowhere"]))
    assert set(project.geography.index) == {"FRA", "ESP"}
