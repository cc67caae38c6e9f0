from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.core import ExtendedGraph, Layout, NotProperError, check_proper, extended_graphs
from tests.core import brute


def is_unfilled(graph, cycle):
    """Whether no sum of triangles, modulo two, has this cycle as its boundary."""
    bit = {frozenset(edge): 1 << k for k, edge in enumerate(graph.edges)}

    def reduced(vertices):
        chain = sum(bit[frozenset(edge)] for edge in nx.utils.pairwise(vertices, cyclic=True))
        for known in basis:
            chain = min(chain, chain ^ known)
        return chain

    basis = []
    for triangle in nx.simple_cycles(graph, length_bound=3):
        basis.append(reduced(triangle))
    return reduced(cycle) != 0


def assert_is_witness(graph, error):
    witness = nx.Graph(error.edges)
    assert brute.pairs(witness) <= brute.pairs(graph)
    if error.kind == "disconnected":
        assert not nx.node_boundary(graph, error.vertices)
        assert len(error.vertices) < len(graph)
    elif error.kind == "kuratowski":
        assert not nx.is_planar(witness)
        assert sorted(d for _, d in witness.degree if d != 2) in ([3] * 6, [4] * 5)
    elif error.kind == "separating-triangle":
        assert len(set(error.vertices)) == 3 and brute.is_clique(graph, error.vertices)
        rest = graph.subgraph(set(graph) - set(error.vertices))
        encloses = [
            set(error.vertices) <= nx.node_boundary(graph, part)
            for part in nx.connected_components(rest)
        ]
        assert any(encloses) or len(encloses) > 1
    elif error.kind == "face":
        assert len(error.vertices) > 3 and is_unfilled(graph, error.vertices)
    else:
        assert error.kind == "corners" and len(error.vertices) >= 3


@pytest.mark.parametrize("count", range(1, 8))
def test_every_small_graph_is_proper_or_has_a_witness(count):
    for graph in (graph for graph in nx.graph_atlas_g() if len(graph) == count):
        try:
            check_proper(graph)
        except NotProperError as error:
            assert_is_witness(graph, error)


@given(st.integers(4, 40), st.integers(0, 10**6), st.booleans())
def test_a_dual_is_proper_and_a_damaged_one_has_a_witness(count, seed, adds):
    graph = Layout.from_rectangles(brute.random_boxes(count, seed)).dual_graph()
    check_proper(graph)
    choices = list(nx.non_edges(graph) if adds else graph.edges)
    edge = choices[np.random.default_rng(seed).integers(len(choices))]
    (graph.add_edge if adds else graph.remove_edge)(*edge)
    try:
        check_proper(graph)
    except NotProperError as error:
        assert_is_witness(graph, error)


@pytest.mark.parametrize(
    ("graph", "kind"),
    [
        (nx.complete_graph(5), "kuratowski"),
        (nx.complete_bipartite_graph(3, 3), "kuratowski"),
        (nx.complete_graph(4), "separating-triangle"),
        (nx.octahedral_graph(), "separating-triangle"),
        (nx.cycle_graph(5), "face"),
        (nx.star_graph(3), "corners"),
        (
            nx.compose(
                nx.wheel_graph(6), nx.Graph((k, -v) for v in range(1, 6) for k in (v, v % 5 + 1))
            ),
            "corners",
        ),
    ],
)
def test_each_kind_of_refusal(graph, kind):
    with pytest.raises(NotProperError) as caught:
        check_proper(graph)
    assert caught.value.kind == kind


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(1),
        nx.path_graph(2),
        nx.path_graph(3),
        nx.cycle_graph(3),
        nx.wheel_graph(5),
        nx.barbell_graph(3, 1),
    ],
)
def test_given_corners_select_from_all_the_extended_graphs(graph):
    every = list(extended_graphs(graph))
    assert len(set(every)) == len(every)
    for corners in product(graph, repeat=4):
        expected = {extended for extended in every if extended.corners == corners}
        try:
            assert set(extended_graphs(graph, corners)) == expected != set()
        except NotProperError:
            assert not expected


def test_long_rims_and_chains_take_no_search():
    assert next(extended_graphs(nx.path_graph(3000))).sides
    fans = nx.Graph(
        [*nx.utils.pairwise(range(-1500, 1501)), *((0, k) for k in range(-1500, 1501) if k)]
    )
    assert set(next(extended_graphs(fans)).corners) >= {-1500, 1500}


@given(st.integers(1, 25), st.integers(0, 10**6))
def test_a_layouts_own_extended_graph_is_found(count, seed):
    extended = ExtendedGraph.of(Layout.from_rectangles(brute.random_boxes(count, seed)))
    assert extended in extended_graphs(extended.graph, extended.corners)
