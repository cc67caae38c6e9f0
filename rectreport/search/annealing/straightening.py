"""Ridding a chain of the last kinks, which cooling left because each is costly to remove.

Otherwise each would get a strip of filler, which can tear the land.
"""

from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.schedule import Settings

ROUNDS = 20
COLD_ROUNDS = 6
"""Heat undoes the borders all round a kink, so price alone is tried first."""
SWEEPS = 3
STEPS = 150
"""At each site, in each sweep."""
DEARER = 1.6
WARMER = 1.2


def straighten(chain: Chain, settings: Settings) -> None:
    """Work near the kinks alone, at an ever higher price, and at last with heat."""
    for turn in range(1, ROUNDS + 1):
        if not len(sites := chain.kinked_regions):
            return
        chain.set(
            kink_cost=settings["kink_cost"] * DEARER**turn,
            temperature=settings["temperature"] * WARMER ** max(turn - COLD_ROUNDS, 0),
        )
        with chain.working_near(sites):
            chain.run(SWEEPS, STEPS)
