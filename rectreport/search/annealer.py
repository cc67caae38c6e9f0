"""Running several chains side by side, and letting the better ones replace the worse."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from rectreport.model.project import LayoutOptions
from rectreport.search.chain import Chain
from rectreport.search.schedule import BUDGETS, STAGES, fixed_settings, settings_at
from rectreport.search.start import Sketch, split_places
from rectreport.search.terrain import Terrain
from rectreport.search.weights import Weights

Floats = NDArray[np.float64]

STEPS_BETWEEN_CHECKS = 30_000
ASPECTS = (0.6, 2.1)
ASPECT_FREEDOM = 1.3


def anneal(
    terrain: Terrain,
    areas: Floats,
    weights: Weights,
    options: LayoutOptions,
    progress: Callable[[float], None],
) -> Chain:
    """The best of the chains. Each has its own random numbers, so cores change only the time."""
    budget = BUDGETS[options.effort]
    one_sided = options.guarantee == "universal"
    aspects = _frame_aspects(terrain, options)
    start = split_places(terrain.places, areas, float(np.sqrt(np.prod(aspects))), one_sided=False)
    chains = []
    for seed in np.random.SeedSequence(options.seed).generate_state(budget.chains, np.uint64):
        chain = Chain(terrain, areas, weights, sea=options.sea, seed=int(seed))
        chain.set(**fixed_settings(weights, len(terrain)))
        chain.set(frame_aspects=aspects)
        chain.draw(start)
        chains.append(chain)
    steps = int(weights.sweep * len(terrain))
    sweeps = max(1, round(budget.steps / weights.sweep / STAGES))
    stop = threading.Event()
    with ThreadPoolExecutor(min(len(chains), os.cpu_count() or 1)) as pool:
        try:
            costs = np.zeros(len(chains))
            for stage in range(STAGES):
                for chain in chains:
                    chain.set(**settings_at(weights, stage / (STAGES - 1), one_sided=one_sided))
                costs += list(pool.map(lambda chain: _advance(chain, sweeps, steps, stop), chains))
                if stage % weights.cull == weights.cull - 1:
                    ranking = np.argsort(costs, kind="stable")
                    for k in range(int(weights.culled * len(chains))):
                        chains[ranking[-1 - k]].become(chains[ranking[k]])
                    costs[:] = 0
                progress((stage + 1) / STAGES)
        finally:
            stop.set()
    for chain in chains:
        chain.set(temperature=0.05, kink_cost=30.0 * one_sided, area_learning=0.4)
        for stiffness in np.geomspace(weights.area_stiffness_end, 5.0, 12):
            chain.set(area_stiffness=stiffness)
            chain.run(6, 0)
            chain.run(3, steps)
        chain.run(20, 0)
    return min(chains, key=lambda chain: chain.cost)


def _advance(chain: Chain, sweeps: int, steps: int, stop: threading.Event) -> float:
    """Run for a stage, and return the cost averaged over it."""
    batch = max(1, min(STEPS_BETWEEN_CHECKS // steps, sweeps // 4))
    costs = []
    for done in range(0, sweeps, batch):
        if stop.is_set():
            return 0.0
        chain.run(min(batch, sweeps - done), steps)
        costs.append(chain.cost)
    return float(np.mean(costs))


def _frame_aspects(terrain: Terrain, options: LayoutOptions) -> tuple[float, float]:
    """The narrowest and widest that the frame may become: near the map's, and fit for a page."""
    if options.aspect:
        return options.aspect, options.aspect
    width, height = np.ptp(terrain.places, axis=0) + 1e-300
    low, high = np.clip(width / height * ASPECT_FREEDOM ** np.array([-1, 1]), *ASPECTS)
    return float(low), float(high)
