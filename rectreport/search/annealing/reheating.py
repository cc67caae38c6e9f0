"""Ridding a chain of the faults that cooling passes by, by working near them alone, with heat."""

from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain

ROUNDS = 20
COLD_ROUNDS = 6
"""Heat undoes the borders all round a kink, so price alone is tried first."""
SWEEPS = 3
STEPS = 150
"""At each site, in each sweep."""
DEARER = 1.6
WARMER = 1.2
LAST_TRIES = 10
"""No step may part the land, so a kink that it hangs by goes only by luck."""


def mend_tears(chain: Chain, settings: schedule.Settings) -> None:
    """Shake the shores of each tear until they meet. No step can part them again.

    Nothing else draws two pieces together once there are several fillers between them.
    """
    for turn in range(1, ROUNDS + 1):
        if not len(sites := chain.torn_regions):
            return
        chain.set(temperature=settings["temperature"] * WARMER**turn)
        with chain.working_near(sites):
            chain.run(SWEEPS, STEPS)


def straighten(chain: Chain, settings: schedule.Settings) -> None:
    """Remove the last kinks, at an ever higher price, and at last with heat.

    Otherwise each would get a strip of filler, which can tear the land.
    """
    for turn in range(1, ROUNDS + 1):
        if not len(sites := chain.kinked_regions):
            return
        chain.set(
            kink_cost=settings["kink_cost"] * DEARER**turn,
            temperature=settings["temperature"] * WARMER ** max(turn - COLD_ROUNDS, 0),
        )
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
