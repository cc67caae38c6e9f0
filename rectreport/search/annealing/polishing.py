"""Mending a cold layout: melt one spot, cool it again, and keep it only if it is better.

Cooling leaves a few faults frozen in each chain, and comparing whole chains cannot take the good
parts of two. Here each spot is judged alone.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.model.project import Guarantee, LayoutOptions
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain

SPOT = 7
"""How many regions are melted."""
WARMED = 14
"""How many are worked on once it is nearly cold, since its heat has disturbed them too."""
MOLTEN_STAGES = 13
STEPS = 30
SETTLING_SWEEPS = 6
# The area springs keep one stiffness, so that the regions round the spot stay at rest.
COMMON: schedule.Ramps = {
    "area_learning": (0.15, 0.15, 0.3),
    "area_guard": (30.0, 100.0, 100.0),
    "kink_stiffness": (3.0, 25.0, 25.0),
}
RAMPS: dict[Guarantee, schedule.Ramps] = {
    "universal": {
        "temperature": (1.6, 0.3, 0.05),
        "area_stiffness": (2.5, 2.5, 2.5),
        "kink_cost": (6.0, 20.0, 1000.0),
    },
    "fitted": {"temperature": (1.8, 0.2, 0.03), "area_stiffness": (8.0, 8.0, 8.0)},
}
BUDGET = schedule.Budget(chains=2, stages=18, sweeps=2, finishing_stages=2)


def polish(
    best: Chain,
    spares: list[Chain],
    trials: int,
    options: LayoutOptions,
    left: Callable[[float], None],
) -> None:
    """Improve `best`, telling `left` what share of the trials remains.

    Each of the `spares` tries another spot of it at the same time.
    """
    cooling, finishing = schedule.stages(COMMON | RAMPS[options.guarantee], BUDGET)
    random = np.random.default_rng(options.seed)

    def melt(spare: Chain, nearest: Ints) -> None:
        spare.become(best)
        for stage, settings in enumerate((*cooling, *finishing)):
            spare.set(**settings)
            with spare.working_near(nearest[: SPOT if stage < MOLTEN_STAGES else WARMED]):
                spare.run(BUDGET.sweeps, STEPS)
        spare.run(SETTLING_SWEEPS, 0)

    best.set(**finishing[-1])
    best.run(4 * SETTLING_SWEEPS, 0)
    turns = cycle(random.permutation(best.regions).tolist())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for done in range(0, trials, len(spares)):
            boxes = best.drawing()[0].mean(axis=0)
            list(pool.map(melt, spares, [_nearest(boxes, next(turns), random) for _ in spares]))
            if (winner := min(spares, key=lambda spare: spare.standing)).standing < best.standing:
                best.become(winner)
                best.run(SETTLING_SWEEPS, 0)
            left(1 - done / trials)


def _nearest(boxes: Floats, region: int, random: np.random.Generator) -> Ints:
    """All regions, by their distance from a random point of this one."""
    point = boxes[region, :2] + random.random(2) * (boxes[region, 2:] - boxes[region, :2])
    gaps = np.maximum(np.maximum(boxes[:, :2] - point, point - boxes[:, 2:]), 0.0)
    return np.argsort(np.hypot(*gaps.T), kind="stable")
