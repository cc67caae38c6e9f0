"""The distributive lattice of an extended graph's regular edge labelings (after Fusy)."""

from collections.abc import Iterable, Iterator

import networkx as nx

from rectreport.core.graphs.extended import ExtendedGraph
from rectreport.core.labelings.flippables import STILL, Counts, Flippables, Item
from rectreport.core.labelings.labeling import Labeling, renumbered

Flip = tuple[Item, int]
"""An item, and how many times it has been flipped upwards before."""


class Lattice:
    """Iterating gives every labeling once, lazily, from the least."""

    def __init__(self, extended: ExtendedGraph) -> None:
        self.extended = extended
        self._flippables = Flippables(extended)
        self._numbers = {item: k for k, item in enumerate(self._flippables.items) if k != STILL}

    @property
    def least(self) -> Labeling:
        return self._flippables.labeling([0] * len(self._flippables.items))

    @property
    def greatest(self) -> Labeling:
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
        """The free items, each with +1 if it flips upwards and -1 if downwards."""
        moves = self._flippables.moves(self._counts(labeling))
        return {self._flippables.items[item]: step for item, step in moves}

    def flip(self, labeling: Labeling, item: Item) -> Labeling:
        if item not in (free := self.flips(labeling)):
            raise ValueError(f"{item} is not free in this labeling.")
        counts = self._counts(labeling)
        counts[self._numbers[item]] += free[item]
        return self._flippables.labeling(counts)

    def meet(self, first: Labeling, second: Labeling) -> Labeling:
        return self._flippables.labeling(list(map(min, self._counts(first), self._counts(second))))

    def join(self, first: Labeling, second: Labeling) -> Labeling:
        return self._flippables.labeling(list(map(max, self._counts(first), self._counts(second))))

    def partial_order(self) -> nx.DiGraph:
        """The paper's P(G): a node for each flip, and a path to each flip that needs it first."""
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
        """The flips that lead from the least labeling to this one."""
        counts = self._counts(labeling)
        return frozenset((item, i) for item, k in self._numbers.items() for i in range(counts[k]))

    def labeling(self, flips: Iterable[Flip]) -> Labeling:
        """The labeling after these flips and all that they need: the inverse of `lower_set`."""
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
