"""Counting small layouts through the product's own extended graphs and lattices."""

from collections import defaultdict
from functools import cache

import networkx as nx

from rectreport.core import ExtendedGraph, Lattice, extended_graphs, find_one_sided_dual
from tests import oracle
from tests.core import brute

METHODS = ("milp", "extreme-sets", "stretched-pairs")
# One-sided (A348351), equivalence classes (A342141), order-equivalence classes (A001181),
# extended graphs (A000139), and extended graphs with a one-sided layout.
COUNTS = {
    1: (1, 1, 1, 1, 1),
    2: (2, 2, 2, 2, 2),
    3: (6, 6, 6, 6, 6),
    4: (20, 24, 22, 22, 20),
    5: (72, 116, 92, 91, 71),
    6: (274, 642, 422, 408, 268),
    7: (1088, 3938, 2074, 1938, 1060),
    8: (4470, 26194, 10754, 9614, 4344),
}


def graphs(count):
    """Every connected graph of that size, some more than once beyond the atlas."""
    if count <= 7:
        return [
            graph for graph in nx.graph_atlas_g() if len(graph) == count and nx.is_connected(graph)
        ]
    # A planar graph has a vertex whose removal leaves it connected, so add one in every way.
    return (
        nx.compose(smaller, nx.Graph((count - 1, v) for v in smaller if chosen >> v & 1))
        for smaller in graphs(count - 1)
        if nx.is_planar(smaller)
        for chosen in range(1, 2 ** (count - 1))
    )


@cache
def lattices(count):
    """Each extended graph of that size with all its layouts, from the graphs alone."""
    found, seen = [], set()
    for graph in graphs(count):
        if nx.is_planar(graph) and not _is_known(graph, seen):
            for extended in _extensions(graph):
                if brute.shape(Lattice(extended).least.layout().boxes) not in seen:
                    layouts = [labeling.layout() for labeling in Lattice(extended)]
                    seen.update(brute.shape(layout.boxes) for layout in layouts)
                    found.append((extended, layouts))
    return found


def _extensions(graph):
    try:
        return extended_graphs(graph)
    except ValueError:
        return iter(())


def _is_known(graph, seen):
    first = next(_extensions(graph), None)
    return first is None or brute.shape(Lattice(first).least.layout().boxes) in seen


def counts(count):
    layouts = [layout for _, its in lattices(count) for layout in its]
    return (
        sum(layout.is_one_sided for layout in layouts),
        len(layouts),
        len({brute.order_shape(layout.boxes) for layout in layouts}),
        len(lattices(count)),
        sum(any(layout.is_one_sided for layout in its) for _, its in lattices(count)),
    )


def disagreements(count, method):
    """The questions that a method answers otherwise than enumeration, with and without corners."""
    exists = defaultdict(bool)
    for extended, layouts in lattices(count):
        edges = frozenset(extended.graph.edges)
        for corners in (extended.corners, None):
            exists[edges, corners] |= any(
                oracle.is_one_sided(layout.rectangles()) for layout in layouts
            )
    wrong = []
    for (edges, corners), expected in exists.items():
        graph = nx.compose(nx.empty_graph(count), nx.Graph(list(edges)))
        found = find_one_sided_dual(graph, corners=corners, method=method)
        is_right = (
            found is not None
            and oracle.is_one_sided(found.rectangles())
            and brute.edges_of(found.boxes, found.names) == brute.pairs(graph)
            and corners in (None, ExtendedGraph.of(found).corners)
        )
        if not (is_right if expected else found is None):
            wrong.append((edges, corners))
    return wrong
