"""Mending the faults that cooling leaves, by working near them alone, with heat."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.model.project import Guarantee, LayoutOptions
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain

ROUNDS = range(1, 21)
COLD_ROUNDS = 6
"""Heat undoes the borders all round a kink, so price alone is tried first."""
SWEEPS = 3
STEPS = 150
"""At each site, in each sweep."""
DEARER = 1.6
WARMER = 1.2
LAST_TRIES = 10
"""No step may part the land, so a kink that it hangs by goes only by luck."""

SPOT = 7
"""How many regions are melted."""
WARMED = 14
"""How many are worked on once it is nearly cold, since its heat has disturbed them too."""
MOLTEN_STAGES = 13
SPOT_STEPS = 30
SPOT_SETTLING = 6
"""Sweeps with no steps after each trial. A spot needs fewer than a whole layout."""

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
POLISHING_BUDGET = schedule.SweepBudget(chains=2, stages=18, sweeps=2, finishing_stages=2)


def mend_tears(chain: Chain, settings: schedule.Settings) -> None:
    """Shake the shores of each tear until they meet. No step can part them again.

    Nothing else draws two pieces together once there are several fillers between them.
    """
    rounds = ({"temperature": settings["temperature"] * WARMER**turn} for turn in ROUNDS)
    _shake(chain, lambda: chain.torn_regions, rounds)


def straighten(chain: Chain, settings: schedule.Settings) -> None:
    """Remove the last kinks, at an ever higher price, and at last with heat.

    Otherwise each would get a strip of filler, which can tear the land.
    """
    rounds = (
        {
            "kink_cost": settings["kink_cost"] * DEARER**turn,
            "temperature": settings["temperature"] * WARMER ** max(turn - COLD_ROUNDS, 0),
        }
        for turn in ROUNDS
    )
    _shake(chain, lambda: chain.kinked_regions, rounds)


def _shake(chain: Chain, faulty: Callable[[], Ints], rounds: Iterable[schedule.Settings]) -> None:
    """Work near the faulty regions with each round's settings, until there are none."""
    for settings in rounds:
        if not len(sites := faulty()):
            return
        chain.set(**settings)
        with chain.working_near(sites):
            chain.run(SWEEPS, STEPS)


def straighten_for_good(chain: Chain, finishing: list[schedule.Settings]) -> None:
    """Straighten a finished chain again and again, and each time cool it again there."""
    for _ in range(LAST_TRIES):
        if not len(sites := chain.kinked_regions):
            return
        straighten(chain, finishing[0])
        with chain.working_near(sites):
            for settings in finishing:
                chain.set(**settings)
                chain.run(SWEEPS, schedule.STEPS_PER_SWEEP)
        chain.run(schedule.SETTLING_SWEEPS, 0)


def steps_in_a_trial(regions: int) -> int:
    cooler = POLISHING_BUDGET.stages + POLISHING_BUDGET.finishing_stages - MOLTEN_STAGES
    sites = MOLTEN_STAGES * min(SPOT, regions) + cooler * min(WARMED, regions)
    return POLISHING_BUDGET.sweeps * SPOT_STEPS * sites


def polish(
    best: Chain,
    spares: list[Chain],
    trials: int,
    options: LayoutOptions,
    left: Callable[[float], None],
) -> None:
    """Improve `best`, telling `left` what share of the trials remains.

    It melts one spot, cools it again, and keeps it only if it is better. Cooling leaves a few
    faults frozen in each chain, and comparing whole chains cannot take the good parts of two.
    Each of the `spares` tries another spot at the same time.
    """
    cooling, finishing = schedule.stages(COMMON | RAMPS[options.guarantee], POLISHING_BUDGET)
    random = np.random.default_rng(options.seed)

    def melt(spare: Chain, nearest: Ints) -> None:
        spare.become(best)
        for stage, settings in enumerate((*cooling, *finishing)):
            spare.set(**settings)
            with spare.working_near(nearest[: SPOT if stage < MOLTEN_STAGES else WARMED]):
                spare.run(POLISHING_BUDGET.sweeps, SPOT_STEPS)
        spare.run(SPOT_SETTLING, 0)

    best.set(**finishing[-1])
    best.run(4 * SPOT_SETTLING, 0)
    turns = cycle(random.permutation(best.regions).tolist())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for done in range(0, trials, len(spares)):
            boxes = best.drawing()[0].mean(axis=0)
            list(pool.map(melt, spares, [_nearest(boxes, next(turns), random) for _ in spares]))
            if (winner := min(spares, key=lambda spare: spare.standing)).standing < best.standing:
                best.become(winner)
                best.run(SPOT_SETTLING, 0)
            left(1 - done / trials)


def _nearest(boxes: Floats, region: int, random: np.random.Generator) -> Ints:
    """All regions, by their distance from a random point of this one."""
    point = boxes[region, :2] + random.random(2) * (boxes[region, 2:] - boxes[region, :2])
    gaps = np.maximum(np.maximum(boxes[:, :2] - point, point - boxes[:, 2:]), 0.0)
    return np.argsort(np.hypot(*gaps.T), kind="stable")
