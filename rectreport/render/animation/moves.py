"""The moves from each panel to the next, and how long an animation gives to each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.shapes import Way
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import Frame, View

LONGEST_STEP, SHORTEST_STEP, USUAL_LOOP = 3.2, 0.3, 20.0
FLOWING_BELOW = 1.0
"""A step shorter than this has no time to rest, so the series runs on at an even speed."""


@dataclass(frozen=True)
class Pace:
    """In seconds."""

    rest: float
    move: float

    def time_for(self, share: float) -> float:
        """How much of a move's time has passed when it is this far along."""
        return math.acos(1 - 2 * share) / math.pi if self.rest else share

    def share_at(self, time: float) -> float:
        return (1 - math.cos(math.pi * time)) / 2 if self.rest else time


FLOW, LAST_LOOK = Pace(rest=1.2, move=1.8), 0.6
"""For the true map: before and during its flow, and at the end of a loop."""


def pace_for(panels: int) -> Pace:
    step = min(max(USUAL_LOOP / panels, SHORTEST_STEP), LONGEST_STEP)
    rest = 0.0 if step < FLOWING_BELOW else round(0.55 * step, 2)
    return Pace(rest, round(step - rest, 2))


def loop(panels: int, opening: int) -> list[tuple[int, float, float]]:
    """Each panel's place, rest and move, from the opening one. It lingers on the first and last."""
    pace = pace_for(panels)
    steps = [(pace.rest, pace.move)] * panels
    steps[0] = (max(pace.rest, 1.0), pace.move)
    steps[-1] = (max(pace.rest, 1.8), max(pace.move, 1.0))
    return [(place, *steps[place]) for place in (*range(opening, panels), *range(opening))]


@dataclass(frozen=True, eq=False)
class Move:
    start: View
    end: View
    way: Way

    @property
    def shares(self) -> list[float]:
        """How far along each keyframe is."""
        return sorted(self.way.keyframes)

    def frame(self, share: float) -> Frame:
        return Frame(self.way.at(share, late=share >= 0.5), self.fractions_at(share))

    def nearest(self, share: float) -> View:
        return self.start if share < 0.5 else self.end

    def fractions_at(self, share: float) -> Floats:
        """Of the parts, so that their areas too lie between those of the two panels."""
        start, end = self.start, self.end
        if not (start.shares and end.shares):
            return (start if start.shares else end).fractions
        if len(start.shares) != len(end.shares):
            return self.nearest(share).fractions
        before, after = (1 - share) * start.shapes.areas, share * end.shapes.areas
        whole = np.where(before + after > 0, before + after, 1)
        return np.asarray((before * start.fractions + after * end.fractions) / whole)


def solve_moves(views: Sequence[View]) -> list[Move]:
    """Through all the panels in order, and back to the first."""
    ways = views[0].shapes.ways([view.shapes for view in views])
    return list(map(Move, views, [*views[1:], views[0]], ways))


def still(view: View) -> Move:
    return solve_moves([view])[0]


def legs_of(scene: Scene, moves: list[Move]) -> list[tuple[Move, float, float]]:
    """An animation's moves in order, each with the seconds before it and during it.

    With the true map they begin at the first panel, and the last goes nowhere.
    """
    presentation, opening = scene.project.presentation, scene.project.presentation.open
    if presentation.true_map:
        moves, opening = [*moves[:-1], still(scene.views[-1])], 0
    return [(moves[place], rest, move) for place, rest, move in loop(len(moves), opening)]
