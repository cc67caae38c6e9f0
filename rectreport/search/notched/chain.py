"""One annealing chain: the arrays that the kernel works on, filled from a panel's aims."""

from collections import defaultdict
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.feedback import Feedback
from rectreport.objective.notches import CELLS, Aims
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.notched import kernel
from rectreport.search.notched.kernel import NOBODY, OUTSIDE, OWNER, UNIT

AREA_LEARNING, MOST_BIAS = 0.12, 0.5
SETTLING_SWEEPS = 10
Owners = tuple[int, int]
"""Two of them, the lower first."""


class Contacts(NamedTuple):
    """The pairs of pieces that meet, even at a point."""

    pairs: Ints
    lengths: Ints
    is_kink: Bools

    @classmethod
    def of(cls, pieces: Ints) -> "Contacts":
        lows, highs = pieces[:, :2], pieces[:, 2:OWNER]
        reaches = (lows[:, None, 0] <= highs[:, 0]) & (lows[:, None, 1] <= highs[:, 1])
        pairs = np.argwhere(np.triu(reaches & reaches.T, 1))
        shared = highs[pairs].min(axis=1) - lows[pairs].max(axis=1)
        is_whole = (shared == (highs - lows)[pairs].min(axis=1)).any(axis=1)
        return cls(pairs, shared.sum(axis=1), ~is_whole)


class Saved(NamedTuple):
    pieces: Ints
    biases: Floats
    cost: float
    kinks: int


class Chain:
    """A piece is a row of a box and an owner, in the kernel's units. The frame starts at 0, 0."""

    def __init__(self, aims: Aims, pieces: Ints, corner: Ints, seed: int) -> None:
        """`corner` is where the frame starts in the guide."""
        self._record = _records(1, kernel.CHAIN)
        self._owners = _records(len(aims.sides), kernel.OWNER_RECORD)
        owners, self.random = self._owners, np.random.default_rng(seed)
        self.sea, regions = len(aims.areas), owners[:-1]
        owners.heft, owners.per_side = aims.hefts, 1 / (UNIT * aims.sides)
        owners.per_stout = 1 / (UNIT * aims.stout)
        regions.target = aims.areas * UNIT**2
        regions.pull = aims.trust * regions.heft / regions.target
        regions.box = aims.boxes * UNIT - np.tile(corner, 2)
        low, high = aims.frames[:, :2] * UNIT, aims.frames[:, 2:] * UNIT
        regions.frame = np.hstack([low - corner, CELLS / (high - low)])
        regions.covered = aims.covered * UNIT**2
        self._link(aims)
        self.set(sea=self.sea, random=seed, **asdict(aims.prices))
        self.pieces = pieces

    def _link(self, aims: Aims) -> None:
        self.aims = aims
        self._links = links = _records(len(aims.links), kernel.LINK_RECORD)
        links.is_border, links.is_right = aims.is_border, aims.is_right
        links.per_seen = np.divide(1 / UNIT, aims.seen, out=0 * aims.seen, where=aims.seen > 0)
        links.heft = np.sqrt(aims.hefts[aims.links].min(axis=1))
        link_of = self._record.link_of[0]
        link_of[: self.sea + 1, : self.sea + 1] = NOBODY
        link_of[tuple(aims.links.T)] = np.arange(len(links))

    def open_crossings(self) -> None:
        """Where four owners meet at a point and neither opposite pair may touch, lets one pair.

        That point would be a kink for ever. A scrap of coast is better than a false contact.
        """
        found, pieces, aims = Contacts.of(self.pieces), self.pieces, self.aims
        pairs, at_point = found.pairs[found.lengths == 0], defaultdict(set)
        for pair in pieces[pairs]:
            at_point[tuple(pair[:, :2].max(axis=0))].add(tuple(sorted(pair[:, OWNER].tolist())))
        allowed = self._pairs(slice(None))
        opened = {
            max(its, key=lambda pair: (pair not in aims.apart, pair[1]))
            for its in at_point.values()
            if len(set().union(*its)) == 4 and allowed.isdisjoint(its)
        }
        if opened:
            self._link(aims.allowing(opened))
            self.run(0)

    @property
    def pieces(self) -> Ints:
        return self._record.pieces[0, :, OUTSIDE : self._record["count"][0]].T.astype(np.int64)

    @pieces.setter
    def pieces(self, pieces: Ints) -> None:
        width, height = pieces[:, 2:OWNER].max(axis=0)
        outside = [
            (-UNIT, 0, 0, height, self.sea),
            (-UNIT, -UNIT, width + UNIT, 0, self.sea),
            (width, 0, width + UNIT, height, self.sea),
            (-UNIT, height, width + UNIT, height + UNIT, self.sea),
        ]
        self._record.pieces[0, :, : OUTSIDE + len(pieces)] = np.vstack([outside, pieces]).T
        self.set(count=OUTSIDE + len(pieces))
        self.hold(np.zeros(len(pieces), dtype=bool))

    def hold(self, is_held: Bools) -> None:
        """These pieces stay as they are."""
        self._record.is_held[0, : OUTSIDE + len(is_held)] = np.append([True] * OUTSIDE, is_held)

    @property
    def is_held(self) -> Bools:
        return self._record.is_held[0, OUTSIDE : self._record["count"][0]] > 0

    @property
    def cost(self) -> float:
        return float(self._record.cost[0])

    @property
    def kinks(self) -> int:
        return int(self._record.kinks[0])

    @property
    def lost(self) -> set[Owners]:
        return self._pairs(self._links.is_border & (self._links.length == 0))

    @property
    def turned(self) -> set[Owners]:
        """The neighbours that touch on no right side."""
        return self._pairs(self._links.is_border & (self._links.right == 0)) - self.lost

    @property
    def false(self) -> set[Owners]:
        """The false contacts, and the cracks, which are those with the sea."""
        found = Contacts.of(pieces := self.pieces)
        owners = np.sort(pieces[found.pairs[found.lengths > 0], OWNER], axis=1).tolist()
        return {(a, b) for a, b in owners if a != b} - self._pairs(slice(None))

    def _pairs(self, chosen: Bools | slice) -> set[Owners]:
        return {(a, b) for a, b in self.aims.links[chosen].tolist()}

    def compile(self, feedback: Feedback) -> None:
        """Call this before any other thread runs a chain, so that Ctrl-C can stop it."""
        with on_compiling(feedback):
            self.run(0)

    def set(self, **settings: float) -> None:
        for name, value in settings.items():
            self._record[name] = value

    def run(self, sweeps: float, toll: float = 0) -> None:
        """A sweep is a step for each piece that is not held."""
        steps = int(sweeps * (~self.is_held).sum())
        kernel.anneal(self._record, self._owners, self._links, steps, float(toll))

    def learn_areas(self) -> None:
        """Nudges each spring's rest size, so that the areas come true on average."""
        regions = self._owners[:-1]
        misses = np.log(regions.area / regions.target)
        regions.bias = (regions.bias + AREA_LEARNING * misses).clip(-MOST_BIAS, MOST_BIAS)

    def lift_tolls(self) -> None:
        self._record.tolls[0, : self.sea + 1, : self.sea + 1] = 0
        self.run(0)

    def saved(self) -> Saved:
        return Saved(self.pieces, self._owners.bias.copy(), self.cost, self.kinks)

    def keep_if_better(self, before: Saved) -> None:
        """Both are priced with the springs as they were."""
        self._owners.bias = before.biases
        self.run(SETTLING_SWEEPS)
        if (self.kinks, self.cost) > (before.kinks, before.cost):
            self.pieces = before.pieces
            self.run(0)


def _records(count: int, kind: np.dtype[Any]) -> Any:
    return np.zeros(count, kind).view(np.recarray)
