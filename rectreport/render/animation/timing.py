"""How long an animation rests on each panel and moves between them."""

import math
from dataclasses import dataclass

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
