"""The published counts, through the product's own labelings and lattices."""

from functools import cache

import pytest

from rectreport.core import ExtendedGraph, Lattice, Layout, extended_graphs, find_one_sided_dual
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
}


@cache
def lattices(count):
    """Each extended graph of that size with all its layouts, from the graphs alone."""
    found, seen = [], set()
    for graph in brute.connected_graphs(count):
        try:
            extensions = list(extended_graphs(graph))
        except ValueError:
            continue
        for extended in extensions:
            if brute.shape(Lattice(extended).least.layout().boxes) not in seen:
                layouts = [labeling.layout() for labeling in Lattice(extended)]
                seen.update(brute.shape(layout.boxes) for layout in layouts)
                found.append((extended, layouts))
    return found


@pytest.mark.parametrize("count", COUNTS)
def test_enumeration_gives_the_published_counts(count):
    layouts = [layout for _, its in lattices(count) for layout in its]
    assert len({brute.shape(layout.boxes) for layout in layouts}) == len(layouts)
    assert COUNTS[count] == (
        sum(layout.is_one_sided for layout in layouts),
        len(layouts),
        len({brute.order_shape(layout.boxes) for layout in layouts}),
        len(lattices(count)),
        sum(any(layout.is_one_sided for layout in its) for _, its in lattices(count)),
    )


@pytest.mark.parametrize("count", COUNTS)
def test_each_dual_has_its_graph_and_corners(count):
    for extended, layouts in lattices(count):
        for layout in layouts:
            assert brute.edges_of(layout.boxes, layout.names) == brute.pairs(extended.graph)
            assert ExtendedGraph.of(layout) == extended
            assert layout.is_one_sided == oracle.is_one_sided(layout.rectangles())


@pytest.mark.parametrize("count", COUNTS)
def test_no_layout_made_by_brute_force_is_missed(count):
    shapes = {brute.shape(layout.boxes) for _, its in lattices(count) for layout in its}
    made = [Layout.from_rectangles(boxes) for boxes in brute.drawings(count)]
    assert len(made) == COUNTS[count][2]
    assert {brute.shape(layout.boxes) for layout in made} <= shapes


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", COUNTS)
def test_each_method_agrees_with_enumeration(count, method):
    possible = {}
    for extended, layouts in lattices(count):
        exists = any(oracle.is_one_sided(layout.rectangles()) for layout in layouts)
        found = find_one_sided_dual(extended.graph, corners=extended.corners, method=method)
        assert (found is not None) == exists
        if found:
            assert oracle.is_one_sided(found.rectangles())
            assert ExtendedGraph.of(found).corners == extended.corners
        key = frozenset(brute.pairs(extended.graph))
        possible[key] = (extended.graph, exists or possible.get(key, (None, False))[1])
    for graph, exists in possible.values():
        found = find_one_sided_dual(graph, method=method)
        assert (found is not None) == exists
        if found:
            assert oracle.is_one_sided(found.rectangles())
            assert brute.edges_of(found.boxes, found.names) == brute.pairs(graph)
