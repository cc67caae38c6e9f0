from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.core import Item, Labeling, Lattice, Layout, Separation
from tests import oracle
from tests.core import brute

seeds = st.integers(0, 10**6)


def labeling_of(count, seed):
    return Labeling.of(Layout.from_rectangles(brute.random_boxes(count, seed)))


def wander(lattice, labeling, random, steps=15):
    for _ in range(steps):
        if free := list(lattice.flips(labeling)):
            labeling = lattice.flip(labeling, free[random.integers(len(free))])
    return labeling


def colours(labeling):
    return {frozenset(edge): colour for *edge, colour in labeling.digraph().edges(data="colour")}


def test_bricks_flip_their_middle_wall_anticlockwise_round_each_end():
    bricks = Labeling.of(Layout.from_rectangles(brute.BRICKS))
    assert bricks.digraph().edges["d", "a"]["colour"] == "red"
    lattice, wall = Lattice(bricks.extended), Item("edge", frozenset("ad"))
    assert lattice.flips(bricks) == {wall: -1}
    assert lattice.least.digraph().edges["a", "d"]["colour"] == "blue"
    assert list(lattice) == [lattice.flip(bricks, wall), bricks]


@given(st.integers(1, 40), seeds)
def test_a_labeling_gives_back_an_equivalent_layout(count, seed):
    layout = Layout.from_rectangles(brute.random_boxes(count, seed))
    assert oracle.contacts(Labeling.of(layout).layout().rectangles()) == oracle.contacts(
        layout.rectangles()
    )


@given(st.integers(4, 30), seeds)
def test_a_flip_recolours_just_the_inside_of_an_alternating_four_cycle(count, seed):
    labeling = labeling_of(count, seed)
    lattice, graph, before = Lattice(labeling.extended), labeling.extended.graph, colours(labeling)
    for item, step in lattice.flips(labeling).items():
        flipped = lattice.flip(labeling, item)
        changed = {edge for edge, colour in colours(flipped).items() if colour != before[edge]}
        if item.kind == "edge":
            assert changed == {item.vertices}
        else:
            touched = set().union(*changed)
            inside = item.vertices if item.kind == "vertex" else touched - item.vertices
            assert changed == set(map(frozenset, graph.edges(inside)))
            assert len(touched - inside) == 4
        assert lattice.flips(flipped)[item] == -step
    has_free_edge = any(item.kind == "edge" for item in lattice.flips(labeling))
    assert has_free_edge != oracle.is_one_sided(labeling.layout().rectangles())
    assert has_free_edge != labeling.is_one_sided


@given(st.integers(4, 40), seeds)
def test_distributivity(count, seed):
    start, random = labeling_of(count, seed), np.random.default_rng(seed)
    lattice = Lattice(start.extended)
    a, b, c = (wander(lattice, start, random) for _ in range(3))
    meet, join = lattice.meet, lattice.join
    assert meet(a, join(b, c)) == join(meet(a, b), meet(a, c))
    assert join(a, meet(b, c)) == meet(join(a, b), join(a, c))
    assert meet(a, lattice.least) == lattice.least and join(a, lattice.greatest) == lattice.greatest
    drawn = join(a, b).layout()
    assert brute.edges_of(drawn.boxes, drawn.names) == brute.pairs(start.extended.graph)


@pytest.mark.parametrize("seed", range(25))
def test_the_lattice_is_the_order_that_flips_generate(seed):
    lattice = Lattice(labeling_of(11, seed).extended)
    labelings = list(lattice)
    covers = nx.DiGraph()
    covers.add_nodes_from(labelings)
    for labeling in labelings:
        ups = (item for item, step in lattice.flips(labeling).items() if step > 0)
        covers.add_edges_from((labeling, lattice.flip(labeling, item)) for item in ups)
    assert len(covers) == len(labelings)
    below = {labeling: nx.ancestors(covers, labeling) | {labeling} for labeling in labelings}
    assert below[lattice.greatest] == set(labelings) and below[lattice.least] == {lattice.least}
    for a, b in zip(labelings, reversed(labelings), strict=True):
        assert below[lattice.meet(a, b)] == below[a] & below[b]
    order = lattice.partial_order()
    lower_sets = {
        frozenset(chain).union(*(nx.ancestors(order, x) for x in chain))
        for chain in nx.antichains(order)
    }
    assert lower_sets == set(map(lattice.lower_set, labelings))
    assert all(lattice.labeling(lattice.lower_set(labeling)) == labeling for labeling in labelings)


def test_enumeration_is_lazy():
    assert len(set(islice(Lattice(labeling_of(300, 0).extended), 5))) == 5


def test_labelings_of_one_graph_meet_whatever_the_order_of_its_vertices():
    first = Labeling.of(Layout.from_rectangles(brute.BRICKS))
    second = Labeling.of(Layout.from_rectangles(dict(reversed(brute.BRICKS.items()))))
    assert Lattice(first.extended).join(first, second) == first == second
    with pytest.raises(ValueError, match="another graph"):
        Lattice(first.extended).flips(labeling_of(4, 0))


@given(st.integers(1, 30), seeds)
def test_splitting_and_gluing(count, seed):
    extended, random = labeling_of(count, seed).extended, np.random.default_rng(seed)
    separation = Separation(extended)
    lattices = list(map(Lattice, separation.components))
    for component in separation.components:
        whole = component.graph
        whole.add_edges_from((side, v) for side, path in component.sides.items() for v in path)
        nx.add_cycle(whole, component.sides)
        for cycle in nx.chordless_cycles(whole, length_bound=4):
            parts = nx.connected_components(whole.subgraph(set(whole) - set(cycle)))
            inside = [part for part in parts if not part & set(component.sides)]
            assert set(cycle) == set(component.sides) or all(len(part) == 1 for part in inside)
    parts = [wander(lattice, lattice.least, random, 4) for lattice in lattices]
    glued = separation.glue(parts).layout()
    assert brute.edges_of(glued.boxes, glued.names) == brute.pairs(extended.graph)
    assert oracle.is_one_sided(glued.rectangles()) == all(part.is_one_sided for part in parts)
    if count < 14:
        assert np.prod([len(list(lattice)) for lattice in lattices]) == len(list(Lattice(extended)))
