"""The distributive lattice of an extended graph's regular edge labelings (after Fusy)."""

from collections.abc import Iterable, Iterator

import networkx as nx

from rectreport.core.graphs.extended import ExtendedGraph
from rectreport.core.labelings.flippables import STILL, Counts, Flippables, Item
from rectreport.core.labelings.labeling import Labeling, renumbered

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
