"""Running several chains side by side, and letting the better ones replace the worse."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rectreport.model.project import LayoutOptions
from rectreport.search import schedule
from rectreport.search.chain import Chain
from rectreport.search.review import blemishes
from rectreport.search.start import first_sketch, frame_aspects
from rectreport.search.terrain import Terrain
from rectreport.search.weights import Weights

Floats = NDArray[np.float64]

STEPS_BETWEEN_CHECKS = 30_000
COSTS_PER_STAGE = 4
SETTLING_SWEEPS = 10


def anneal(
    terrain: Terrain,
    areas: Floats,
    weights: Weights,
    options: LayoutOptions,
    progress: Callable[[float], None],
    *,
    always_one_sided: bool = False,
) -> Chain:
    """The best of the chains. Each has its own random numbers, so cores change only the time.

    With `always_one_sided` no two-sided segment is allowed even on the way, which is sure but slow
    to improve.
    """
    budget = schedule.BUDGETS[options.effort]
    kink_factor = schedule.FORBIDDING if always_one_sided else float(options.guarantee == "universal")
    aspects = frame_aspects(terrain.places, options.aspect)
    start = first_sketch(terrain.places, areas, aspects, one_sided=always_one_sided)
    seeds = np.random.SeedSequence(options.seed).generate_state(schedule.chains_for(budget, len(terrain)), np.uint64)
    chains = [Chain(terrain, areas, weights, aspects, start, sea=options.sea, seed=int(seed)) for seed in seeds]
    chains[0].run(0, 0)  # compiles here, where Ctrl-C can stop it
    stop = threading.Event()

    def review(chain: Chain) -> float:
        return blemishes(chain.sketch(), areas, terrain, weights) + weights.lasting_kink * chain.kinks

    with ThreadPoolExecutor(os.cpu_count()) as pool:

        def advance(chains: list[Chain], settings: dict[str, float]) -> Floats:
            costs = pool.map(partial(_advance, settings, budget.sweeps, stop), chains)
            return np.array([cost + review(chain) for cost, chain in zip(costs, chains, strict=True)])

        try:
            costs = np.zeros(len(chains))
            for done, settings in enumerate(schedule.stages(schedule.COOLING, budget.stages, kink_factor), 1):
                costs += advance(chains, settings)
                if done % schedule.STAGES_PER_CULL == 0:
                    chains = _culled(chains, costs)
                    costs[:] = 0
                progress(done / (budget.stages + 1))
            chains = chains[: schedule.FINALISTS]
            for settings in schedule.stages(schedule.FINISHING, budget.finishing_stages, kink_factor):
                chains = _culled(chains, advance(chains, settings))
        finally:
            stop.set()
    for chain in chains:
        chain.run(SETTLING_SWEEPS, 0)
    progress(1.0)
    return min(chains, key=lambda chain: chain.cost + review(chain))


def _culled(chains: list[Chain], costs: Floats) -> list[Chain]:
    """The chains from best to worst, with the last few made copies of the first."""
    ranked = [chains[k] for k in np.argsort(costs, kind="stable")]
    for k in range(int(schedule.CULLED * len(ranked))):
        ranked[-1 - k].become(ranked[k])
    return ranked


def _advance(settings: dict[str, float], sweeps: int, stop: threading.Event, chain: Chain) -> float:
    """Run for a stage, and return the cost averaged over it."""
    chain.set(**settings)
    steps = schedule.STEPS_PER_SWEEP * chain.regions
    batch = max(1, min(STEPS_BETWEEN_CHECKS // steps, sweeps // COSTS_PER_STAGE))
    costs = []
    for done in range(0, sweeps, batch):
        if stop.is_set():
            return 0.0
        chain.run(min(batch, sweeps - done), steps)
        costs.append(chain.cost)
    return float(np.mean(costs))
