"""Annealing regions of one tile each by swaps, while their blocks stay whole and without holes."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from itertools import repeat
from operator import itemgetter

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.grids import Cell
from rectreport.model.project import BEARINGS, Project
from rectreport.model.rules import rules_of
from rectreport.model.tiles import Tiling
from rectreport.tiles.board import Board
from rectreport.tiles.costs import AT_A_CORNER, AT_AN_EDGE, DEMANDED, SEA, Memo, Relations
from rectreport.tiles.polishing import makes_a_pond

Reader = Callable[[list[int]], Sequence[int]]

HOTTEST, COLDEST = 260, 35
STRAYING, WRONG_SIDE = 400, 7
"""The cost of lying one step from its goal, which grows with the square, and how many times a
border's worth is lost if the neighbour is on just the opposite side. Both are divided by the cube
root of the number of regions, since readers of a small map know where each one belongs."""
OUTLINES, FIRM_OUTLINES = 3, 1.6
"""How much more the blocks' outlines count than when they were laid, since swaps are hotter.
Those that follow a coast are firm already."""
ROUNDS = 100
"""The heat falls so many times."""
MOST_GAINED = 400
"""A swap is judged no further once it has cost more than the rest is likely to make up."""


class Swapper:
    """The `board` has the blocks, and judges whatever changes their outlines."""

    def __init__(
        self,
        project: Project,
        relations: Relations,
        board: Board,
        cells: Mapping[int, Cell],
        goals: Floats,
    ) -> None:
        self._board, self._goals = board, goals.tolist()
        self._places = [it.position or (0, 0) for it in project.geography.regions]
        self._strictness = len(cells) ** (-1 / 3)
        self._spots = {region: board.number(cell) for region, cell in cells.items()}
        self._owner = [SEA] * len(board.owner)
        for region, at in self._spots.items():
            self._owner[at] = region
        self._wishes = [dict(relations.wishes(region)) for region in range(len(goals))]
        self._centres = Memo[int, tuple[float, float]](lambda at: board.grid.centre(board.cell(at)))
        self._bearings: dict[int, list[tuple[int, int, int]]] = {}
        """By region, its rules: an axis, and two regions from low to high along it."""
        index = project.geography.index
        for axis, *ids in (it.order for it in rules_of(project.layout) if it.kind in BEARINGS):
            low, high = (index[str(id)] for id in ids)
            for region in (low, high) if {low, high} <= cells.keys() else ():
                self._bearings.setdefault(region, []).append((axis, low, high))

    def annealed(
        self, free: Sequence[int], swaps: int, seed: int, *, keeps_coast: bool = False
    ) -> Tiling:
        """Only the `free` regions move, and the result is no worse than the start."""
        board, owner, spots, cost = self._board, self._owner, self._spots, self._cost()
        chance, steps, blocks = random.Random(seed).random, board.steps, board.owner
        outlines = OUTLINES if board.plan.relations.method.likeness == 1 else FIRM_OUTLINES
        movable = {*free} if keeps_coast else {*free, SEA}
        # A region is tried beside where it is, or beside one that it should meet.
        anchors = {
            region: [
                region,
                *(k for k, it in self._wishes[region].items() if it > 0 and k in spots),
            ]
            for region in free
        }
        known = Memo[int, float](lambda region: cost(region, spots.get(region, 0)))
        best, total = (0.0, dict(spots)), 0.0
        for turn in range(ROUNDS):
            heat = HOTTEST * (COLDEST / HOTTEST) ** (turn / ROUNDS)
            for _ in range(swaps // ROUNDS):
                here = spots[first := free[int(len(free) * chance())]]
                near = anchors[first]
                there = spots[near[int(len(near) * chance())]] + steps[int(len(steps) * chance())]
                if (second := owner[there]) == first or second not in movable:
                    continue
                allowed = -heat * math.log(1 - chance())
                change, before = -known[first], known[second]
                owner[here], owner[there], spots[first], spots[second] = second, first, there, here
                change += cost(first, there)
                if change < allowed + MOST_GAINED:
                    change += cost(second, here) - before
                if blocks[here] != blocks[there] and change < allowed + MOST_GAINED:
                    change += outlines * self._exchange(here, there, (allowed - change) / outlines)
                if change < allowed:
                    total += change
                    near = [owner[at + step] for at in (here, there) for step in (0, *steps)]
                    for region in (*near, *self._bearings):
                        known.pop(region, None)
                else:
                    owner[here], owner[there] = first, second
                    spots[first], spots[second] = here, there
            spots.pop(SEA, None)
            if total < best[0] - 1:
                best = total, dict(spots)
        return Tiling.of_owners({board.cell(at): it for it, at in best[1].items()}, board.grid)

    def _cost(self) -> Callable[[int, int], float]:
        """What a region costs in a cell. It is a closure, for speed."""
        steps, owner, goals, centres = self._board.steps, self._owner, self._goals, self._centres
        bearings, zeros, straying = self._bearings, repeat(0), STRAYING * self._strictness
        worths = Memo(self._worths)
        rings = Memo[int, Reader](lambda at: itemgetter(*(at + step for step in steps)))

        def cost(region: int, at: int) -> float:
            if region == SEA:
                return 0
            earned: float = sum(map(dict.get, worths[region], rings[at](owner), zeros))
            total = straying * math.dist(goals[region], centres[at]) ** 2 - earned
            return total + self._against_rules(region) if region in bearings else total

        return cost

    def _worths(self, region: int) -> list[dict[int, float]]:
        """For each cell round it, what each region earns there: less if it is on the wrong side."""
        board, found = self._board, []
        middle, (x, y) = board.grid.centre((0, 0)), self._places[region]
        for place, cell in enumerate(board.grid.around((0, 0))):
            across, down = np.subtract(board.grid.centre(cell), middle).tolist()
            worth, worths = AT_A_CORNER if place % board.stride else AT_AN_EDGE, {}
            for other, weight in self._wishes[region].items():
                true = math.atan2(self._places[other][1] - y, self._places[other][0] - x)
                askew = (1 - math.cos(true - math.atan2(down, across))) / 2
                askew *= self._places[other] != (x, y)  # a graph's nodes may have no place
                worths[other] = (
                    worth * weight * (1 - WRONG_SIDE * self._strictness * askew**2 * (weight == 1))
                )
            found.append(worths)
        return found

    def _against_rules(self, region: int) -> float:
        total = 0.0
        for axis, *ends in self._bearings[region]:
            low, high = (self._centres[self._spots[it]][axis] for it in ends)
            total += DEMANDED * AT_AN_EDGE * (low - high + 1) * (low >= high)
        return total

    def _exchange(self, here: int, there: int, most: float) -> float:
        """Two cells change blocks, if that costs less than `most` and all stays whole."""
        board, total = self._board, 0
        first, second = board.owner[here], board.owner[there]
        done: list[tuple[int, int, int]] = []
        for at, giver, taker in ((here, first, second), (there, second, first)):
            # A block of one tile may go anywhere, and has two for a moment.
            is_joined = taker in board.ring(at)[:: board.stride] or board.is_single(taker)
            price = board.price(at, taker, forced=board.is_single(giver)) if is_joined else None
            if price is None:
                break
            board.give(at, taker, price)
            done.append((at, giver, price))
            total += price
        else:
            if total < most and not (second == SEA and makes_a_pond(board, (here, there))):
                return total
        for at, giver, price in reversed(done):
            board.give(at, giver, -price)
        return math.inf
