import json

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import OptimizeResult

import rectreport
from rectreport.core import Layout
from rectreport.render.datafiles import layout_json
from rectreport.search import duals, exact
from tests import oracle
from tests.core import brute
from tests.core.test_duals import SUN


def solved(graph, *panels, measure="area", graph_keys=None, **layout):
    datasets = [
        {"id": f"p{k}", "values": dict(zip(graph, panel, strict=True)), "measure": measure}
        for k, panel in enumerate(panels or [range(1, len(graph) + 1)])
    ]
    keys = {"layout": {"effort": "quick", **layout}, "graph": graph_keys or {}}
    return rectreport.realise(rectreport.make_project(graph, datasets, **keys))


def assert_exact(report, graph):
    assert len(report.arrangement.layout) == len(graph)
    for panel in report.panels:
        assert oracle.touching(report.boxes(panel)) == {frozenset(map(str, e)) for e in graph.edges}


def test_a_graph_with_a_one_sided_dual_gets_it_unasked():
    graph = Layout.from_rectangles(brute.one_sided_boxes(30, 0)).dual_graph()
    report = solved(graph)
    assert_exact(report, graph)
    oracle.assert_sound(json.loads(layout_json(report)))


def test_corners_are_kept():
    boxes = solved(nx.wheel_graph(5), graph_keys={"corners": [1, 4, 3, 2]}).boxes("p0")
    assert boxes["1"][:2] == (0, 0) and boxes["4"][1] == 0 and boxes["2"][0] == 0


def test_a_graph_without_one_goes_to_the_search():
    report = solved(SUN)
    assert report.fidelity.lost or len(report.arrangement.layout) > len(SUN)


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (SUN, "obstruction lies among 0, 1, 2"),
        (nx.complete_graph(5), "not planar"),
        (nx.cycle_graph(4), "not a triangle"),
    ],
)
def test_exact_says_what_stands_in_the_way(graph, words):
    with pytest.raises(rectreport.NoLayoutError, match=words):
        solved(graph, exact=True)


def test_exact_and_fitted_finds_a_dual_for_the_data():
    assert_exact(solved(SUN, exact=True, guarantee="fitted"), SUN)


def test_exact_and_fitted_tells_a_proof_from_a_spent_budget():
    random = np.random.default_rng(0)
    with pytest.raises(rectreport.NoLayoutError, match="proven"):
        solved(SUN, *1e4 ** random.random((30, 6)), exact=True, guarantee="fitted")
    large = Layout.from_rectangles(brute.random_boxes(80, 0)).dual_graph()
    with pytest.raises(rectreport.NoLayoutError, match="ran out of budget"):
        solved(large, 1e4 ** random.random(80), exact=True, guarantee="fitted")


def test_perimeters_are_drawn_or_their_conflict_is_named():
    wheel, wanted = nx.wheel_graph(5), [3, 6, 5, 7, 5]
    report = solved(wheel, wanted, measure="perimeter", exact=True)
    assert_exact(report, wheel)
    drawn = np.array([box[2] - box[0] + box[3] - box[1] for box in report.boxes("p0").values()])
    assert drawn / drawn.sum() == pytest.approx(np.divide(wanted, sum(wanted)), rel=1e-9)
    with pytest.raises(rectreport.NoLayoutError, match=r"perimeters of 0, \d"):
        solved(wheel, [50, 1, 1, 1, 1], measure="perimeter", exact=True)


def test_a_tree_hangs_from_its_root():
    tree = {"root": {"left": ["a", "b"], "right": None}}
    values = {"a": 1, "b": 2, "left": 3, "right": 4, "root": 5}
    report = rectreport.realise(rectreport.make_project(None, {"v": values}, tree=tree))
    boxes = report.boxes("v")
    assert report.fidelity.lost == () and oracle.is_one_sided(boxes)
    assert (
        boxes["root"][1] == 0
        and boxes["left"][0] < boxes["right"][0]
        and boxes["a"][1] < boxes["b"][1]
    )


def test_a_solver_that_fails_is_no_proof(monkeypatch):
    failure = OptimizeResult(success=False, status=4, message="Unknown", x=None)
    monkeypatch.setattr("rectreport.core.perimeters.linprog", lambda *_, **__: failure)
    with pytest.raises(rectreport.NoLayoutError, match=r"was found.*may or may not") as caught:
        solved(nx.path_graph(3), measure="perimeter", exact=True)
    assert "proven" not in str(caught.value)


def test_running_out_of_time_is_no_proof(monkeypatch):
    monkeypatch.setitem(duals.SECONDS, "quick", 0)
    values, said = dict.fromkeys(SUN, 1), []
    project = rectreport.make_project(SUN, {"v": values}, layout={"effort": "quick"})
    assert exact.exact_arrangement(project, said.append) is None
    assert said[0].startswith("No exact layout was found") and "may or may not" in said[0]
