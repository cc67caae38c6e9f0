import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.core import tree_layout
from tests import oracle
from tests.core import brute


@given(st.lists(st.integers(0, 10**6), max_size=40), st.sampled_from([nx.Graph, nx.DiGraph]))
def test_any_tree_spans_a_one_sided_layout(picks, kind):
    tree = nx.empty_graph(1, kind)
    tree.add_edges_from((pick % child, child) for child, pick in enumerate(picks, 1))
    rectangles = tree_layout(tree).rectangles()
    oracle.assert_tiles(rectangles)
    assert oracle.is_one_sided(rectangles)
    assert brute.pairs(tree) <= oracle.touching(rectangles)


def test_the_root_lies_along_the_bottom_with_its_children_in_order():
    rectangles = tree_layout(nx.Graph([("a", "root"), ("root", "b")]), "root").rectangles()
    assert rectangles == {"a": (0, 0, 1, 1), "b": (1, 0, 2, 1), "root": (0, 1, 2, 2)}


def test_depth_is_no_limit():
    assert tree_layout(nx.path_graph(5000)).is_one_sided


@pytest.mark.parametrize(
    "graph", [nx.Graph(), nx.cycle_graph(3), nx.Graph([(0, 1), (1, 2), (2, 0), (3, 4)])]
)
def test_what_is_no_tree_is_refused(graph):
    with pytest.raises(ValueError, match="tree"):
        tree_layout(graph)
