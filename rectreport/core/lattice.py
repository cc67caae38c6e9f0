"""The distributive lattice of an extended graph's regular edge labelings (after Fusy).

A labeling's place in it is how often each flippable item has been flipped. An upward flip of an
edge moves the flat side one triangle clockwise round each of its ends. So at a corner of a
triangle, flatness = flatness at the start + flips of the edge before it - flips of the edge after
it, and this must not be negative. These difference constraints are the lattice.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import networkx as nx

from rectreport.core.labeling import Labeling, renumbered, some_labeling
from rectreport.core.proper_graphs import ExtendedGraph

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


Flip = tuple[Item, int]
"""An item, and how many times it has been flipped upwards before."""


class Lattice:
    """All the regular edge labelings of an extended graph, ordered by the flips between them.

    Iterating gives each labeling once, lazily, from the least. In the paper: section 6.2, after
    Fusy, and section 6.3.

    Args:
        extended: From `extended_graphs`, or a labeling's `extended`.

    Examples:
        Four rectangles round a fifth form a windmill, which can turn either way.

        >>> (windmill,) = core.extended_graphs(nx.wheel_graph(5), corners=(1, 2, 3, 4))
        >>> lattice = core.Lattice(windmill)
        >>> list(lattice) == [lattice.least, lattice.greatest]
        True
    """

    def __init__(self, extended: ExtendedGraph) -> None:
        self.extended = extended
        self._flippables = Flippables(extended)
        self._numbers = {item: k for k, item in enumerate(self._flippables.items) if k != STILL}

    @property
    def least(self) -> Labeling:
        """The labeling in which nothing can flip downwards."""
        return self._flippables.labeling([0] * len(self._flippables.items))

    @property
    def greatest(self) -> Labeling:
        """The labeling in which nothing can flip upwards."""
        return self._flippables.labeling(self._flippables.top)

    @property
    def items(self) -> list[Item]:
        """Everything that flips in some labeling."""
        return list(self._numbers)

    def __iter__(self) -> Iterator[Labeling]:
        flippables = self._flippables
        intervals = [([0] * len(flippables.items), list(flippables.top))]
        while intervals:
            low, high = intervals.pop()
            for item in range(len(low)):
                if low[item] < high[item]:
                    above = list(low)
                    flippables.raise_to(above, item, low[item] + 1)
                    intervals.append((above, list(high)))
                    flippables.lower_to(high, item, low[item])
            yield flippables.labeling(low)

    def flips(self, labeling: Labeling) -> dict[Item, int]:
        """The free items, each with +1 if it flips upwards and -1 if downwards (section 6.4).

        Args:
            labeling: One of this lattice.

        Examples:
            >>> lattice.flips(lattice.least)
            {Item(kind='vertex', vertices=frozenset({0})): 1}
        """
        moves = self._flippables.moves(self._counts(labeling))
        return {self._flippables.items[item]: step for item, step in moves}

    def flip(self, labeling: Labeling, item: Item) -> Labeling:
        """The labeling after one move (section 6.2).

        Args:
            labeling: One of this lattice.
            item: One of its `flips`.

        Examples:
            >>> lattice.flip(lattice.least, lattice.items[0]) == lattice.greatest
            True
        """
        if item not in (free := self.flips(labeling)):
            raise ValueError(f"{item} is not free in this labeling.")
        counts = self._counts(labeling)
        counts[self._numbers[item]] += free[item]
        return self._flippables.labeling(counts)

    def meet(self, first: Labeling, second: Labeling) -> Labeling:
        """The greatest labeling that lies below both.

        Args:
            first: A labeling of this lattice.
            second: Another.

        Examples:
            >>> lattice.meet(lattice.least, lattice.greatest) == lattice.least
            True
        """
        return self._flippables.labeling(list(map(min, self._counts(first), self._counts(second))))

    def join(self, first: Labeling, second: Labeling) -> Labeling:
        """The least labeling that lies above both.

        Args:
            first: A labeling of this lattice.
            second: Another.

        Examples:
            >>> lattice.join(lattice.least, lattice.greatest) == lattice.greatest
            True
        """
        return self._flippables.labeling(list(map(max, self._counts(first), self._counts(second))))

    def partial_order(self) -> nx.DiGraph:
        """P(G) of section 6.3: a node for each flip, and a path to each flip that needs it first.

        A node is an item, and the number of times that it was flipped upwards before.

        Examples:
            >>> list(lattice.partial_order())
            [(Item(kind='vertex', vertices=frozenset({0})), 0)]
        """
        items, top = self._flippables.items, self._flippables.top
        order = nx.DiGraph()
        for item, k in self._numbers.items():
            for done in range(top[k]):
                order.add_node((item, done))
                order.add_edges_from(
                    ((items[other], done - lead), (item, done))
                    for other, lead in self._flippables.ahead[k]
                    if done >= lead
                )
        return order

    def lower_set(self, labeling: Labeling) -> frozenset[Flip]:
        """The flips that lead from the least labeling to this one: L of section 6.3.

        Args:
            labeling: One of this lattice.

        Examples:
            >>> lattice.lower_set(lattice.greatest) == set(lattice.partial_order())
            True
        """
        counts = self._counts(labeling)
        return frozenset((item, i) for item, k in self._numbers.items() for i in range(counts[k]))

    def labeling(self, flips: Iterable[Flip]) -> Labeling:
        """The labeling after these flips and all that they need: the inverse of `lower_set`.

        Args:
            flips: Nodes of `partial_order`.

        Examples:
            >>> lattice.labeling([]) == lattice.least
            True
        """
        counts = [0] * len(self._flippables.items)
        for item, done in flips:
            if (
                item not in self._numbers
                or not 0 <= done < self._flippables.top[self._numbers[item]]
            ):
                raise ValueError(f"{(item, done)} is not in the partial order.")
            self._flippables.raise_to(counts, self._numbers[item], done + 1)
        return self._flippables.labeling(counts)

    def _counts(self, labeling: Labeling) -> Counts:
        return self._flippables.counts(renumbered(labeling, self.extended))
