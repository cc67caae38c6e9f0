"""How long the search runs, and how its springs and prices change as it cools."""

import math
from dataclasses import dataclass

import numpy as np

from rectreport.model.project import Effort, Guarantee

STEPS_PER_SWEEP = 20
"""For each region. The fields are updated between sweeps."""
STAGES_PER_CULL = 3
FIRST_CULL = 0.2
"""The share of the cooling before which chains differ by chance alone."""
CULLED = 0.25
LASTING_KINK = 0.7
FORBIDDING = 1e4

Settings = dict[str, float]

# Each goes from its first value to its second while cooling, and on to its third while finishing,
# in equal ratios. A fitted layout's contacts pull hard on areas, so its springs are stiffer.
Ramps = dict[str, tuple[float, float, float]]
RAMPS: dict[Guarantee, Ramps] = {
    "universal": {
        "temperature": (1.9, 0.45, 0.03),
        "area_stiffness": (0.35, 3.0, 8.0),
        "area_learning": (0.2, 0.13, 0.3),
        "kink_stiffness": (1.0, 25.0, 40.0),
        "kink_cost": (4.3, 17.0, 1000.0),
    },
    "fitted": {
        "temperature": (1.6, 0.28, 0.03),
        "area_stiffness": (0.28, 2.5, 30.0),
        "area_learning": (0.2, 0.15, 0.3),
        "kink_stiffness": (1.0, 12.0, 30.0),
    },
}


@dataclass(frozen=True)
class Budget:
    chains: int
    stages: int
    sweeps: int
    """In each stage."""
    finishing_stages: int
    skipped: int = 0
    """The hottest stages, which would undo a good start."""


BUDGETS: dict[Effort, Budget] = {
    "quick": Budget(chains=2, stages=75, sweeps=4, finishing_stages=8),
    "normal": Budget(chains=6, stages=90, sweeps=10, finishing_stages=10),
    "thorough": Budget(chains=12, stages=180, sweeps=12, finishing_stages=16),
}
LARGEST_POPULATION = 300
"""On a map of more regions, chains differ in too many places at once for culling to pay."""


def sweeps_in_halves(budget: Budget, regions: int) -> int:
    """For each stage of a larger map's one layout. Each region gets fewer as the map grows."""
    return math.ceil(budget.chains * budget.sweeps * math.sqrt(LARGEST_POPULATION / regions))


def stages(ramps: Ramps, budget: Budget) -> tuple[list[Settings], list[Settings]]:
    """The kernel's settings for each stage of cooling, and of finishing."""

    def between(first: int, count: int) -> list[Settings]:
        values = [
            np.geomspace(ends[first], ends[first + 1], count).tolist() for ends in ramps.values()
        ]
        return [dict(zip(ramps, stage, strict=True)) for stage in zip(*values, strict=True)]

    return between(0, budget.stages)[budget.skipped :], between(1, budget.finishing_stages)
