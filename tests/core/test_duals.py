import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rectreport.core import (
    BudgetError,
    ExtendedGraph,
    Lattice,
    Layout,
    extended_graphs,
    find_fitted_dual,
    find_obstruction,
    find_one_sided_dual,
    realise,
)
from tests import oracle
from tests.core import brute
from tests.core.census import METHODS

seeds = st.integers(0, 10**6)
# Three triangles round a fourth: it has rectangular duals, but no area-universal one.
SUN = nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (1, 4), (2, 4), (2, 5), (0, 5)])


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=25)
@given(count=st.integers(1, 22), seed=seeds)
def test_a_planted_one_sided_dual_is_found(method, count, seed):
    planted = ExtendedGraph.of(Layout.from_rectangles(brute.one_sided_boxes(count, seed)))
    found = find_one_sided_dual(planted.graph, corners=planted.corners, method=method)
    assert oracle.is_one_sided(found.rectangles())
    assert brute.edges_of(found.boxes, found.names) == brute.pairs(planted.graph)


@given(st.integers(7, 15), seeds)
def test_the_methods_agree_with_a_walk_through_the_lattice(count, seed):
    extended = ExtendedGraph.of(Layout.from_rectangles(brute.random_boxes(count, seed)))
    exists = any(labeling.is_one_sided for labeling in Lattice(extended))
    for method in METHODS:
        found = find_one_sided_dual(extended.graph, corners=extended.corners, method=method)
        assert (found is not None) == exists


@pytest.mark.parametrize(
    ("method", "limit"),
    [
        ("milp", {"time_limit": 0}),
        ("extreme-sets", {"budget": 3}),
        ("stretched-pairs", {"budget": 3}),
    ],
)
def test_running_out_is_never_reported_as_none(method, limit):
    graph = Layout.from_rectangles(brute.one_sided_boxes(30, 0)).dual_graph()
    with pytest.raises(BudgetError, match="may or may not exist"):
        find_one_sided_dual(graph, method=method, **limit)


@pytest.mark.parametrize("seed", range(8))
def test_true_directions_are_preferred(seed):
    planted = Layout.from_rectangles(brute.one_sided_boxes(14, seed))
    boxes = realise(planted, np.ones(14))
    centres = boxes[:, :2] + boxes[:, 2:]
    found = find_one_sided_dual(planted.dual_graph(), positions=dict(enumerate(centres)))
    assert all(
        centres[j, axis] > centres[i, axis] for i, j, axis in oracle.contacts(found.rectangles())
    )


def test_weights_lead_to_better_shapes():
    def thinness(layout):
        boxes = realise(layout, weights)
        return np.abs(np.log((boxes[:, 2] - boxes[:, 0]) / (boxes[:, 3] - boxes[:, 1]))).mean()

    graph, weights = nx.wheel_graph(9), [1, 9, 2, 7, 1, 1, 8, 2, 3]
    assert thinness(find_one_sided_dual(graph, weights=weights)) < thinness(
        find_one_sided_dual(graph)
    )


def test_an_obstruction_stays_near_its_cause():
    assert find_obstruction(nx.wheel_graph(6)) is None
    boxes = brute.one_sided_boxes(60, 3)
    host = np.argmax(
        (boxes[:, :2] > 0).all(axis=1) & (boxes[:, 2:] < boxes[:, 2:].max(axis=0)).all(axis=1)
    )
    bricks = np.array(list(brute.BRICKS.values())) / (3, 2, 3, 2)
    inside = bricks * np.tile(boxes[host, 2:] - boxes[host, :2], 2) + np.tile(boxes[host, :2], 2)
    graph = Layout.from_rectangles(np.vstack([inside, np.delete(boxes, host, axis=0)])).dual_graph()
    assert find_one_sided_dual(graph) is None
    obstruction = set(find_obstruction(graph))
    assert obstruction & {0, 1, 2, 3}
    assert len(obstruction) <= 10


@pytest.mark.parametrize("seed", range(10))
def test_a_fitted_dual_is_found_just_when_one_exists(seed):
    def fits(layout):
        edges = brute.pairs(SUN)
        return all(
            brute.edges_of(boxes, layout.names) == edges for boxes in realise(layout, weights)
        )

    weights = 100 ** np.random.default_rng(seed).random((1 + seed, 6))
    duals = (
        labeling.layout() for extended in extended_graphs(SUN) for labeling in Lattice(extended)
    )
    found = find_fitted_dual(SUN, weights)
    assert fits(found) if found else not any(map(fits, duals))


def test_a_fitted_search_that_runs_out_says_so():
    graph = Layout.from_rectangles(brute.random_boxes(60, 0)).dual_graph()
    with pytest.raises(BudgetError):
        find_fitted_dual(graph, 1e4 ** np.random.default_rng(0).random((6, 60)), budget=10)
