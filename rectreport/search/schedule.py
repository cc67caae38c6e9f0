"""How long the search runs, and how its weights change as it cools."""

from dataclasses import dataclass

import numpy as np

from rectreport.model.project import Effort
from rectreport.search.weights import Weights

STAGES = 100


@dataclass(frozen=True)
class Budget:
    chains: int
    steps: int
    """For each region, in each chain."""


BUDGETS: dict[Effort, Budget] = {
    "quick": Budget(chains=2, steps=10_000),
    "normal": Budget(chains=2, steps=120_000),
    "thorough": Budget(chains=8, steps=200_000),
}


def fixed_settings(weights: Weights, regions: int) -> dict[str, object]:
    w = weights
    odds = np.cumsum([w.odds_stretch, w.odds_cross, w.odds_flood, w.odds_drain, w.odds_swap, w.odds_rejoin])
    return {
        "filler_cost": w.filler,
        "false_cost": w.false_contact,
        "overseas_cost": w.overseas_contact,
        "direction_cost": w.direction,
        "sliver_weight": w.sliver,
        "area_learning": w.area_learning,
        "kink_margin": w.kink_margin,
        "sea_pressure": w.sea_pressure * regions,
        "sea_width": w.sea_width / np.sqrt(regions),
        "order_slack": w.order_slack,
        "patch": int(w.patch),
        "optimism": w.optimism,
        "follow_up": w.follow_up,
        "move_odds": odds / odds[-1],
    }


def settings_at(weights: Weights, cooled: float, *, one_sided: bool) -> dict[str, float]:
    """The weights that change, as `cooled` goes from 0 to 1."""

    def between(start: float, end: float) -> float:
        return float(start * (end / start) ** cooled)

    w = weights
    return {
        "temperature": between(w.hottest, w.coldest),
        "area_stiffness": between(w.area_stiffness_start, w.area_stiffness_end),
        "kink_stiffness": between(w.kink_stiffness_start, w.kink_stiffness_end),
        "kink_cost": between(w.kink_cost_start, w.kink_cost_end) if one_sided else 0.0,
    }
