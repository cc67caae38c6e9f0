import pytest

from rectreport.core import ExtendedGraph
from tests import oracle
from tests.core import brute, census

SIZES = range(1, 7)


@pytest.mark.parametrize("count", SIZES)
def test_enumeration_gives_the_published_counts(count):
    assert census.counts(count) == census.COUNTS[count]


@pytest.mark.parametrize("count", SIZES)
def test_each_dual_has_its_graph_and_corners(count):
    for extended, layouts in census.lattices(count):
        for layout in layouts:
            assert brute.edges_of(layout.boxes, layout.names) == brute.pairs(extended.graph)
            assert ExtendedGraph.of(layout) == extended
            assert layout.is_one_sided == oracle.is_one_sided(layout.rectangles())


@pytest.mark.parametrize("count", SIZES)
def test_no_layout_comes_twice_and_none_made_by_brute_force_is_missed(count):
    shapes = [brute.shape(layout.boxes) for _, its in census.lattices(count) for layout in its]
    assert len(set(shapes)) == len(shapes)
    assert len(brute.drawings(count)) == census.COUNTS[count][2]
    assert set(map(brute.shape, brute.drawings(count))) <= set(shapes)


@pytest.mark.parametrize("method", census.METHODS)
@pytest.mark.parametrize("count", SIZES)
def test_each_method_agrees_with_enumeration(count, method):
    assert census.disagreements(count, method) == []
