"""How long the search runs, and how its springs and prices change as it cools."""

from dataclasses import dataclass, replace

import numpy as np

from rectreport.model.project import Effort, Guarantee

STEPS_PER_SWEEP = 20
"""For each region. The fields are updated between sweeps."""
SETTLING_SWEEPS = 10
"""With no steps, to bring the areas right at the end."""
STAGES_PER_CULL = 3
FIRST_CULL = 0.2
"""The share of the cooling before which chains differ by chance alone."""
CULLED = 0.25
LASTING_KINK = 0.7
TOLL = 5.0
"""How many times its price is added, for each of its regions, to a kink that lasts all the cooling.
Otherwise a stubborn one stays until the layout is too cold to recover from its removal."""
FORBIDDING = 1e4

Settings = dict[str, float]

# Each goes from its first value to its second while cooling, and on to its third while finishing,
# in equal ratios. A fitted layout's contacts pull hard on areas, so its springs are stiffer.
Ramps = dict[str, tuple[float, float, float]]
RAMPS: dict[Guarantee, Ramps] = {
    "universal": {
        "temperature": (2.9, 0.7, 0.03),
        "area_stiffness": (0.6, 3.8, 10.0),
        "area_learning": (0.2, 0.17, 0.3),
        "area_guard": (0.2, 25.0, 100.0),
        "kink_stiffness": (1.4, 28.0, 40.0),
        "kink_cost": (4.0, 28.0, 1000.0),
    },
    "fitted": {
        "temperature": (2.4, 0.48, 0.03),
        "area_stiffness": (0.42, 3.5, 30.0),
        "area_learning": (0.2, 0.15, 0.3),
        "area_guard": (0.05, 5.0, 30.0),
        "kink_stiffness": (1.0, 12.0, 30.0),
    },
}


@dataclass(frozen=True)
class SweepBudget:
    chains: int
    stages: int
    sweeps: int
    """In each stage."""
    finishing_stages: int
    polishing: float = 0.0
    """How many times, for each region, a spot of the cold layout is melted and cooled again."""


BUDGETS: dict[Effort, SweepBudget] = {
    "quick": SweepBudget(chains=2, stages=75, sweeps=4, finishing_stages=8, polishing=0.4),
    "normal": SweepBudget(chains=4, stages=90, sweeps=8, finishing_stages=10, polishing=2.5),
    "thorough": SweepBudget(chains=12, stages=180, sweeps=12, finishing_stages=16, polishing=10),
}
NOTCHED_RAMPS: Ramps = {
    "heat": (2.4, 0.8, 0.05),
    "area": (150.0, 300.0, 300.0),
    "kink": (0.2, 3.0, 70.0),
}
NOTCHED_BUDGETS: dict[Effort, SweepBudget] = {
    "quick": SweepBudget(chains=2, stages=70, sweeps=70, finishing_stages=4),
    "normal": SweepBudget(chains=2, stages=130, sweeps=120, finishing_stages=5, polishing=0.5),
    "thorough": SweepBudget(chains=4, stages=200, sweeps=240, finishing_stages=5, polishing=2),
}
"""A sweep here is one step for each rectangle."""
USUAL_NOTCHED = 60
"""The number of regions that those budgets are for."""
LARGEST_POPULATION = 300
"""On a map of more regions, chains differ in too many places at once for culling to pay."""
MILDER: Ramps = {"temperature": (1.6, 0.5, 0.03), "area_guard": (0.05, 4.0, 100.0)}
"""For such a map, whose regions get too few steps to recover from being melted outright."""
MILDER_TOLL = 2.0
"""Likewise, since there many a kink lasts only because its turn has not come."""
THINNING, NOTCHED_THINNING = 0.4, 0.3
"""The power of the number of regions by which each one's steps then fall."""


def notched_budget(effort: Effort, regions: int) -> SweepBudget:
    """A small map gets up to three times the chains, and a large one fewer steps for a region."""
    usual, ratio = NOTCHED_BUDGETS[effort], USUAL_NOTCHED / regions
    thinning = min(ratio, 1) ** NOTCHED_THINNING
    return replace(
        usual,
        chains=usual.chains * int(np.clip(ratio, 1, 3)),
        sweeps=round(usual.sweeps * thinning),
        polishing=usual.polishing * thinning,
    )


def sweeps_in_halves(budget: SweepBudget, regions: int) -> int:
    """For each stage of a larger map's one layout. Each region gets fewer as the map grows."""
    return round(budget.chains * budget.sweeps * (LARGEST_POPULATION / regions) ** THINNING)


def stages(ramps: Ramps, budget: SweepBudget) -> tuple[list[Settings], list[Settings]]:
    """The kernel's settings for each stage of cooling, and of finishing."""

    def between(first: int, count: int) -> list[Settings]:
        values = [
            np.geomspace(ends[first], ends[first + 1], count).tolist() for ends in ramps.values()
        ]
        return [dict(zip(ramps, stage, strict=True)) for stage in zip(*values, strict=True)]

    return between(0, budget.stages), between(1, budget.finishing_stages)
