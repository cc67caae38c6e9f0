import json
import logging
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import usual_ids
from rectreport.objective.terrain import survey
from rectreport.render.datafiles import layout_json
from rectreport.search.ready import FOLDER, ready_arrangement
from scripts.ready.measures import shapes_of, sizes_of
from tests import oracle
from tests.notching import neighbours, unions

SMALL = [name for name, it in builtin_maps().items() if it.count <= 300]
NOTCHED_MAPS = ["world", *(name for name in SMALL if builtin_maps()[name].count <= 120)]
NOTCHED = {"shapes": "notched"}
EU = "AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GRC HRV HUN IRL ITA LTU LUX LVA MLT NLD POL"
EU += " PRT ROU SVK SVN SWE"
EUROSTAT = EU + " ALB CHE GBR ISL LIE MKD MNE NOR SRB TUR"


def sizes(name, measure="people"):
    shapes = shapes_of(name)
    return dict(zip(shapes.geography.index, sizes_of(shapes, measure).tolist(), strict=True))


def ready(project):
    return ready_arrangement(project, survey(project), Feedback())


def ready_report(name, values, guarantee="universal", **keys):
    """Sound, and with each land mass in one piece."""
    project = rectreport.make_project(name, {"v": values}, layout={"guarantee": guarantee}, **keys)
    report = rectreport.realise(project, ready(project) or pytest.fail("none is ready"))
    oracle.assert_sound(json.loads(layout_json(report)))
    borders = nx.Graph((border.first, border.second) for border in project.geography.borders)
    drawn = nx.Graph(map(tuple, oracle.touching(report.boxes("v"))))
    drawn.add_nodes_from(borders)
    assert all(nx.is_connected(drawn.subgraph(m)) for m in nx.connected_components(borders))
    return report


def aspects(report):
    extents = np.diff(np.reshape(list(report.boxes("v").values()), (-1, 2, 2)), axis=1)[:, 0]
    return extents.max(axis=1) / extents.min(axis=1)


def test_every_small_map_ships_layouts_of_all_its_regions_in_both_guarantees():
    for name in SMALL:
        layouts = json.loads((FOLDER / f"{name}.json").read_bytes())["layouts"]
        whole = {it["guarantee"] for it in layouts if set(it["regions"]) == usual_ids(name)}
        assert whole == {"universal", "fitted"}, name


@pytest.mark.parametrize("turn", range(4))
def test_the_layouts_are_for_the_maps_borders_as_they_now_are(turn):
    for name in SMALL[turn::4]:
        borders = [[it.first, it.second] for it in shapes_of(name).geography.borders]
        assert json.loads((FOLDER / f"{name}.json").read_bytes())["borders"] == borders, name


@pytest.mark.parametrize("turn", range(4))
def test_every_ready_notched_layout_is_whole_and_has_just_its_maps_borders(turn):
    for name in NOTCHED_MAPS[turn::4]:
        document = json.loads((FOLDER / f"{name}.notched.json").read_bytes())
        geography = shapes_of(name).geography
        assert document["borders"] == [[it.first, it.second] for it in geography.borders]
        mains = {it.id: it.land[0] for it in geography.regions}
        borders = set(map(frozenset, document["borders"]))
        assert any(set(it["regions"]) == usual_ids(name) for it in document["layouts"])
        for layout in document["layouts"]:
            ids, boxes = layout["regions"], layout["boxes"]
            owners = [*ids, *(ids[k] for k in layout["pieces"])]
            pairs = oracle.touching(dict(enumerate(boxes[: len(owners)])))
            own = nx.empty_graph(len(owners))
            own.add_edges_from((a, b) for a, b in pairs if owners[a] == owners[b])
            assert nx.number_connected_components(own) == len(ids), name
            drawn = {frozenset((owners[a], owners[b])) for a, b in pairs if owners[a] != owners[b]}
            assert drawn <= borders.union(map(frozenset, geography.touches)), name
            lost = [pair for pair in borders - drawn if pair <= set(ids)]
            assert not [(a, b) for a, b in lost if mains[a].intersects(mains[b])], name


@pytest.mark.parametrize("name", ["us-states", "brazil", "india", "hungary", "japan"])
@pytest.mark.parametrize("measure", ["people", "land"])
def test_a_ready_notched_layout_is_taken_and_keeps_its_maps_borders(name, measure):
    project = rectreport.make_project(name, {"v": sizes(name, measure)}, layout=NOTCHED)
    report = rectreport.realise(project, ready(project) or pytest.fail("none is ready"))
    borders = {frozenset((it.first, it.second)) for it in project.geography.borders}
    drawn = neighbours(unions(json.loads(layout_json(report))["panels"][0]))
    assert drawn - set(map(frozenset, project.geography.touches)) == borders


def test_a_ready_notched_layout_closes_over_an_enclave_that_is_left_out():
    values = {id: it for id, it in sizes("germany").items() if id != "DE-BE"}
    project = rectreport.make_project(
        "germany", {"v": values}, map={"exclude": ["DE-BE"]}, layout=NOTCHED
    )
    report = rectreport.realise(project, ready(project) or pytest.fail("none is ready"))
    assert not unions(json.loads(layout_json(report))["panels"][0])["DE-BB"].interiors


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("name", ["us-states", "europe", "world", "germany", "india", "japan"])
def test_a_map_by_its_population_keeps_its_borders_sides_and_shapes(name, guarantee):
    most_lost = 0.13 if guarantee == "fitted" else 0.32 if name == "world" else 0.3
    people = sizes(name)
    report = ready_report(name, people, guarantee)
    borders = len(report.project.geography.borders)
    assert len(report.fidelity.lost) < most_lost * borders
    assert len(report.fidelity.wrong_sides) <= 0.04 * borders
    assert np.exp(np.log(aspects(report)).mean()) < (2.5 if name == "world" else 2.3)
    assert np.average(aspects(report) > 4, weights=list(people.values())) < 0.2


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("measure", ["land", "money", "equal"])
@pytest.mark.parametrize("name", ["brazil", "uk", "kuwait"])
def test_other_measures_have_a_layout_too(name, measure, guarantee):
    values = sizes(name, measure)
    report = ready_report(name, values, guarantee)
    assert np.average(aspects(report) > 4, weights=list(values.values())) < 0.25


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("countries", [EU, EUROSTAT], ids=["EU", "Eurostat"])
def test_a_part_of_europe_holds_together(countries, guarantee):
    values = {id: value for id, value in sizes("europe").items() if id in countries.split()}
    touching = oracle.touching(ready_report("europe", values, guarantee).boxes("v"))
    assert {frozenset(("FRA", "ESP")), frozenset(("FRA", "DEU"))} <= touching
    assert frozenset(("ESP", "ITA")) not in touching


@pytest.mark.parametrize(
    ("name", "ids", "least_kept"),
    [
        ("europe", "DEU FRA ITA ESP POL NLD BEL CZE PRT AUT", 0.8),
        ("world", "USA CAN JPN DEU FRA ITA GBR", 1),
        ("us-states", "06 32", 1),
        ("europe", "FRA", 1),
    ],
)
def test_a_few_regions_of_a_map_need_no_search(name, ids, least_kept):
    values = {id: value for id, value in sizes(name).items() if id in ids.split()}
    report = ready_report(name, values, map={"include": list(values)})
    borders = {frozenset((it.first, it.second)) for it in report.project.geography.borders}
    assert len(borders & oracle.touching(report.boxes("v"))) >= least_kept * len(borders)
    assert not report.fidelity.wrong_sides
    assert aspects(report).max() < 5


def test_a_border_across_a_thin_absent_region_is_no_change_to_the_map():
    """Without Western Sahara, Morocco comes near enough to Mauritania to border it."""
    ids = ["MAR", "MRT", "DZA"]
    report = ready_report("world", dict.fromkeys(ids, 1), map={"include": ids})
    assert frozenset(ids[:2]) in oracle.touching(report.boxes("v"))


def test_a_ready_notched_layout_gives_a_merged_region_the_borders_of_its_parts():
    merge = {"DE-SL": ["DE-SL", "DE-RP"]}
    project = rectreport.make_project(
        "germany", {"v": sizes("germany")}, map={"merge": merge}, layout=NOTCHED
    )
    report = rectreport.realise(project, ready(project) or pytest.fail("none is ready"))
    drawn = neighbours(unions(json.loads(layout_json(report))["panels"][0]))
    assert drawn >= {frozenset((it.first, it.second)) for it in project.geography.borders}
    assert frozenset(("DE-SL", "DE-HE")) in drawn


def test_a_merged_regions_place_goes_to_no_other_neighbour():
    keys = {"merge": {"08": ["08", "35"]}, "exclude": ["04"]}
    project = rectreport.make_project(
        "us-states", {"v": sizes("us-states")}, map=keys, layout=NOTCHED
    )
    report = rectreport.realise(project, ready(project) or pytest.fail("none is ready"))
    drawn = neighbours(unions(json.loads(layout_json(report))["panels"][0]))
    assert frozenset(("08", "48")) in drawn and frozenset(("48", "49")) not in drawn


@pytest.mark.parametrize(
    "values",
    [{"MLT": 1, "CYP": 1e9, "ISL": 1}, {"USA": 1e9, "CHN": 5e8, "IND": 2e8, "TUV": 1}],
)
def test_specks_beside_giants_can_be_refitted(values):
    report = ready_report("europe" if "MLT" in values else "world", values)
    assert set(report.boxes("v")) >= set(values)


@pytest.mark.parametrize("missing", ["drop", "placeholder"])
def test_any_one_region_may_be_missing(missing):
    people = sizes("germany")
    # Lower Saxony is all that holds the north on, so dropping it takes a refit.
    for absent in sorted(people):
        others = {id: value for id, value in people.items() if id != absent}
        report = ready_report("germany", others, missing=missing)
        assert (absent in report.boxes("v")) == (missing == "placeholder")


@pytest.mark.parametrize("seed", range(4))
def test_odd_numbers_and_absent_regions_still_get_a_ready_layout(seed):
    random = np.random.default_rng(seed)
    states = random.permutation(sorted(usual_ids("us-states")))[4:]
    ready_report("us-states", {str(it): 10 ** random.random() for it in states}, missing="drop")


@pytest.mark.parametrize(("name", "step"), [("germany", 1), ("europe", 9)])
def test_a_first_build_compiles_nothing(tmp_path, name, step):
    rows = "".join(f"{id},{value}\n" for id, value in [*sizes(name).items()][::step])
    (tmp_path / "data.csv").write_text(f"state,people\n{rows}")
    code = (
        "import sys; from rectreport.cli import main;"
        "sys.exit(main(['build', 'data.csv']) or 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"layout": {"seed": 1}}, "made without layout.seed"),
        ({"map": {"borders": {"add": [["MI", "IL"]]}}}, "changes the map's borders"),
        ({"map": {"borders": {"remove": [["MI", "OH"]]}}}, "changes the map's borders"),
        ({"map": {"include": ["CA", "NV"]}, "layout": {"guarantee": "fitted"}}, "these 2 regions"),
        ({"map": {"merge": {"CA": ["CA", "TX"]}}, "layout": NOTCHED}, "another border"),
        ({"map": {"include": [*usual_ids("us-states"), "PR"]}}, "lack Puerto Rico"),
    ],
)
def test_other_options_and_regions_get_a_search_and_a_reason(keys, reason, caplog):
    caplog.set_level(logging.INFO)
    assert ready(rectreport.make_project("us-states", {"v": sizes("us-states")}, **keys)) is None
    assert reason in caplog.text


@pytest.mark.parametrize(
    ("stored", "reason"),
    [
        ({"strips": -1}, "as long strips"),
        ({"lost": -1}, "of the borders"),
        ({"mirrored": True}, "far from their places"),
    ],
)
def test_a_layout_that_does_far_worse_than_it_did_is_refused(
    stored, reason, tmp_path, monkeypatch, caplog
):
    caplog.set_level(logging.INFO)
    document = json.loads((FOLDER / "poland.json").read_bytes())
    for layout in document["layouts"]:
        layout |= {"strips": 1, "lost": 1} | stored
        if "mirrored" in stored:
            layout["boxes"] = [[999 - c, b, 999 - a, d] for a, b, c, d in layout["boxes"]]
    (tmp_path / "poland.json").write_text(json.dumps(document))
    monkeypatch.setattr("rectreport.search.ready.FOLDER", tmp_path)
    assert ready(rectreport.make_project("poland", {"v": sizes("poland")})) is None
    assert reason in caplog.text


def test_a_layout_that_would_tear_is_refused(caplog, monkeypatch):
    caplog.set_level(logging.INFO)
    people = {id: value for id, value in sizes("germany").items() if id != "DE-NI"}
    monkeypatch.setattr("rectreport.search.ready.MOST_REFITTED", 0)
    assert ready(rectreport.make_project("germany", {"v": people}, missing="drop")) is None
    assert "would tear the land apart" in caplog.text
