"""The flippable items of an extended graph, and how their flip counts constrain one another.

An upward flip of an edge moves the flat side one triangle clockwise round each of its ends. So at
a corner of a triangle, flatness = flatness at the start + flips of the edge before it - flips of
the edge after it, and this must not be negative. These difference constraints are the lattice.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple

import networkx as nx

from rectreport.core.graphs.extended import ExtendedGraph
from rectreport.core.labelings.labeling import Labeling, some_labeling

Counts = list[int]
Arcs = list[list[tuple[int, int]]]

STILL = 0
"""The index of everything that never flips: the paper's symbol ∅."""


class Item(NamedTuple):
    """A part of a graph whose colours can be flipped, to give another labeling.

    In the paper: the flippable items of section 6.3, which are the first two kinds.

    Attributes:
        kind: `edge`, `vertex` (of degree four), or `cycle` (of four, round several vertices).
        vertices: The edge's ends, the vertex, or the cycle's four vertices.

    Examples:
        >>> (hub,) = core.extended_graphs(nx.wheel_graph(5), corners=(1, 2, 3, 4))
        >>> core.Lattice(hub).items == [core.Item("vertex", frozenset({0}))]
        True
    """

    kind: Literal["edge", "vertex", "cycle"]
    vertices: frozenset[Hashable]


class Flippables:
    """Items are numbered from 1. A labeling is a list of their flip counts from the least one."""

    def __init__(self, extended: ExtendedGraph) -> None:
        self.extended = extended
        start = some_labeling(extended)
        self._between, self.items = _corner_items(start)
        self._set_origin(start)
        self._set_origin(self.labeling([-d for d in self.distances(STILL, self.ahead)]))
        self.top = self.distances(STILL, self.behind)

    def _set_origin(self, origin: Labeling) -> None:
        self._origin = origin._flats
        self.ahead: Arcs = [[] for _ in self.items]
        """For each item x, pairs (y, lead): x may be at most `lead` flips ahead of y."""
        self.behind: Arcs = [[] for _ in self.items]
        for (triangle, vertex), (before, after) in self._between.items():
            lead = int(origin._flats[triangle] == vertex)
            self.ahead[after].append((before, lead))
            self.behind[before].append((after, lead))

    def distances(self, source: int, arcs: Arcs) -> Counts:
        """With `ahead`, how far the source can lead each item; with `behind`, trail it."""
        reached = [-1] * len(arcs)
        queue = deque([(source, 0)])
        while queue:
            item, distance = queue.popleft()
            if reached[item] < 0:
                reached[item] = distance
                for other, lead in arcs[item]:
                    (queue.append if lead else queue.appendleft)((other, distance + lead))
        return reached

    def labeling(self, counts: Sequence[int]) -> Labeling:
        flats = list(self._origin)
        for (triangle, vertex), (before, after) in self._between.items():
            if (self._origin[triangle] == vertex) + counts[before] - counts[after]:
                flats[triangle] = vertex
        return Labeling(self.extended, tuple(flats))

    def counts(self, labeling: Labeling) -> Counts:
        steps = defaultdict(list)
        for (triangle, vertex), (before, after) in self._between.items():
            gain = (labeling._flats[triangle] == vertex) - (self._origin[triangle] == vertex)
            steps[after].append((before, gain))
        counts, pending = {STILL: 0}, [STILL]
        for item in pending:
            for other, gain in steps[item]:
                if other not in counts:
                    counts[other] = counts[item] + gain
                    pending.append(other)
        return [counts[item] for item in range(len(self.items))]

    def can_rise(self, counts: Sequence[int], item: int) -> bool:
        return all(counts[item] < counts[other] + lead for other, lead in self.ahead[item])

    def can_fall(self, counts: Sequence[int], item: int) -> bool:
        return all(counts[other] < counts[item] + lead for other, lead in self.behind[item])

    def moves(self, counts: Sequence[int]) -> list[tuple[int, int]]:
        """The free items, each with +1 or -1."""
        return [
            (item, step)
            for item in range(1, len(self.items))
            for step, is_free in ((1, self.can_rise), (-1, self.can_fall))
            if is_free(counts, item)
        ]

    def raise_to(self, counts: Counts, item: int, least: int) -> None:
        """Flip an item up to a count, after all the flips that must come first."""
        pending = [(item, least)]
        while pending:
            item, least = pending.pop()
            if counts[item] < least:
                counts[item] = least
                pending += [(other, least - lead) for other, lead in self.ahead[item]]

    def lower_to(self, counts: Counts, item: int, most: int) -> None:
        pending = [(item, most)]
        while pending:
            item, most = pending.pop()
            if counts[item] > most:
                counts[item] = most
                pending += [(other, most + lead) for other, lead in self.behind[item]]

    def of_kind(self, kind: str) -> list[int]:
        return [k for k in range(1, len(self.items)) if self.items[k].kind == kind]


def _corner_items(start: Labeling) -> tuple[dict[tuple[int, int], tuple[int, int]], list[Item]]:
    """The items before and after each corner whose flatness can change, and all the items."""
    extended = start.extended
    rim = {frozenset(dart) for dart, _ in extended.rim()}
    edges, tied = {}, nx.DiGraph()
    tied.add_node("rim")
    for k, (a, b, c) in enumerate(extended.triangles):
        for vertex, first, second in ((a, b, c), (b, c, a), (c, a, b)):
            pairs = frozenset((vertex, first)), frozenset((vertex, second))
            edges[k, vertex] = ["rim" if pair in rim else pair for pair in pairs]
            tied.add_nodes_from(edges[k, vertex])
            if start._flats[k] != vertex:
                tied.add_edge(*edges[k, vertex])
    # Edges that each must flip as often as the other only ever flip together.
    condensed = nx.condensation(tied)
    group = condensed.graph["mapping"]
    loose = {key: (group[a], group[b]) for key, (a, b) in edges.items() if group[a] != group[b]}
    numbers, items, between = {}, [Item("cycle", frozenset())], {}
    for corners, outside in _pieces(loose, group["rim"]):
        rings = defaultdict(set)
        for corner in corners:
            for its in set(loose[corner]) - {outside}:
                rings[its].add(corner[1])
        for its, ring in rings.items():
            numbers[its] = len(items)
            items.append(_item(extended.names, condensed.nodes[its]["members"], ring))
        for corner in corners:
            before, after = (STILL if its == outside else numbers[its] for its in loose[corner])
            between[corner] = before, after
    return between, items


def _pieces(
    loose: dict[tuple[int, int], tuple[int, int]], outermost: int
) -> list[tuple[list[tuple[int, int]], int]]:
    """Connected sets of corners, each with the group that surrounds it.

    Flipping a four-cycle turns all that is inside it, so flips in there count relative to it.
    """
    parts = nx.Graph((("triangle", triangle), vertex) for triangle, vertex in loose)
    piece_of = {node: k for k, nodes in enumerate(nx.connected_components(parts)) for node in nodes}
    corners, nesting = defaultdict(list), nx.Graph()
    nesting.add_node(outermost)
    for corner, groups in loose.items():
        piece = ("piece", piece_of[corner[1]])
        corners[piece].append(corner)
        nesting.add_edges_from((piece, its) for its in groups)
    return [
        (corners[inner], outer)
        for outer, inner in nx.bfs_edges(nesting, outermost)
        if inner in corners
    ]


def _item(names: Sequence[Hashable], edges: set[frozenset[int]], ring: set[int]) -> Item:
    inside = set().union(*edges) - ring
    if len(inside) == 1:
        return Item("vertex", frozenset(names[vertex] for vertex in inside))
    return Item("cycle" if inside else "edge", frozenset(names[vertex] for vertex in ring))
