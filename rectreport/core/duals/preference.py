"""Choosing among one-sided duals: true directions first, then good shapes."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.duals.budget import Budget
from rectreport.core.duals.integer_program import FlatsProgram
from rectreport.core.errors import BudgetError, PrecisionError
from rectreport.core.labelings.labeling import Labeling
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise

VERTICES_TRIED = 1500
"""Summed over the candidates, so a small graph gets many and a large one none."""
MOST_CANDIDATES = 16
DIRECTION_WEIGHT = 3.0
SIZE_PULL = 0.05
QUARTER_TURN = np.pi / 2
MOST_TURNS = 3


class Preference:
    def __init__(self, positions: Floats | None, weights: Floats | None, aspect: float) -> None:
        self._positions, self._weights, self._aspect = positions, weights, aspect

    def best(self, first: Labeling, budget: Budget, *, corners_free: bool) -> Layout:
        """The best of `first` and some other one-sided labelings, each in its best orientation."""
        best = self.oriented(first.layout(), corners_free)
        seen = set()
        with suppress(BudgetError):  # a solution is in hand, so running out only ends the choice
            for labeling in self._others(Labeling.of(best[1]), budget, corners_free):
                if labeling not in seen:
                    seen.add(labeling)
                    best = min(
                        best, self.oriented(labeling.layout(), corners_free), key=lambda b: b[0]
                    )
        return best[1]

    def _others(self, first: Labeling, budget: Budget, corners_free: bool) -> Iterator[Labeling]:
        random = np.random.default_rng(0)
        count = len(first.extended.names)
        sizes = np.zeros(count) if self._weights is None else np.log(self._weights).mean(axis=0)
        wanted = 1 if self._weights is None else MOST_CANDIDATES
        for trial in range(min(wanted, VERTICES_TRIED // count)):
            program = FlatsProgram(first.extended, corners_free=corners_free)
            # A large rectangle has room for more neighbours along its sides.
            for (vertex, _), variable in program.flat.items():
                program.costs[variable] = SIZE_PULL * (trial * random.normal() / 2 - sizes[vertex])
            if self._positions is not None:
                _price_directions(program, first, self._positions)
            if labeling := program.labeling(budget):
                yield labeling

    def oriented(self, layout: Layout, may_turn: bool) -> tuple[float, Layout]:
        boxes = [layout.boxes]
        if may_turn:
            boxes.append(layout.boxes[:, [1, 0, 3, 2]])
        choices = []
        for drawing in boxes:
            turned = Layout.from_rectangles(drawing, layout.names)
            if may_turn and self._positions is not None:
                turned = _mirrored_to_fit(turned, self._positions)
            choices.append((self._cost(turned), turned))
        return min(choices, key=lambda choice: choice[0])

    def _cost(self, layout: Layout) -> float:
        cost = 0.0
        if self._positions is not None and len(layout) > 1:
            cost += DIRECTION_WEIGHT * float(
                ((1 - _agreement(layout, self._positions)) ** 2).mean()
            )
        if self._weights is not None:
            try:
                boxes = realise(layout, self._weights, aspect=self._aspect)
            except PrecisionError:
                return np.inf
            extents = boxes[..., 2:] - boxes[..., :2]
            cost += float(np.sqrt((np.log(extents[..., 0] / extents[..., 1]) ** 2).mean()))
        return cost


def _agreement(layout: Layout, positions: Floats) -> Floats:
    """For each contact, the cosine between its direction and the true one."""
    before, after, axis = layout.contacts().T
    offsets = positions[after] - positions[before]
    return np.asarray(offsets[np.arange(len(axis)), axis] / (np.hypot(*offsets.T) + 1e-300))


def _mirrored_to_fit(layout: Layout, positions: Floats) -> Layout:
    boxes, axes = layout.boxes.copy(), layout.contacts()[:, 2]
    agreement = _agreement(layout, positions)
    for axis in (0, 1):
        if agreement[axes == axis].sum() < 0:
            boxes[:, axis::2] = boxes[:, axis::2].max() - boxes[:, axis::2][:, ::-1]
    return Layout.from_rectangles(boxes, layout.names)


def _price_directions(program: FlatsProgram, start: Labeling, positions: Floats) -> None:
    """Each edge turns by whole quarters from its direction in `start`, which is linear in flats."""
    turns = {}
    for u, v in start.extended._edges:
        x, y = positions[v] - positions[u]
        # Side 2 is the direction of angle 0, so this lies between -2 and 2 quarter turns.
        off = (start._facing[u, v] - np.arctan2(y, x) / QUARTER_TURN) % 4 - 2
        turn = turns[u, v] = turns[v, u] = program.variable(-MOST_TURNS, MOST_TURNS)
        price = program.variable(0, np.inf, whole=False, cost=1.0)
        for step in range(-MOST_TURNS, MOST_TURNS):  # the chords of (off + turn)²
            slope = 2 * (off + step) + 1
            program.require({price: 1, turn: -slope}, (off + step) ** 2 - slope * step, np.inf)
    for (a, b, c), flat in zip(start.extended.triangles, start._flats, strict=True):
        for vertex, first, second in ((a, b, c), (b, c, a)):
            terms = {
                program.flat[vertex, first]: 1,
                turns[vertex, first]: -1,
                turns[vertex, second]: 1,
            }
            program.require(terms, flat == vertex, flat == vertex)
    walk = [dart for dart, _ in start.extended.rim()]
    visits = Counter(dart[0] for dart in walk)
    for arriving, leaving in zip(walk, walk[1:] + walk[:1], strict=True):
        if visits[leaving[0]] > 1:
            program.require({turns[arriving]: 1, turns[leaving]: -1}, 0, 0)
