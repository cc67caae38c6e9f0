"""Running several chains side by side, and letting the better ones replace the worse."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.project import LayoutOptions
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import LARGE_MAP, Weights
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.annealing.review import blemishes, pieces_if_torn
from rectreport.search.annealing.start import Sketch

STEPS_BETWEEN_CHECKS = 30_000
COSTS_PER_STAGE = 4
SETTLING_SWEEPS = 10


@dataclass(frozen=True)
class Annealer:
    terrain: Terrain
    areas: Floats
    """One row for each lane."""
    weights: Weights
    aspects: tuple[float, float]
    options: LayoutOptions
    say: Callable[[str], None]
    progress: Callable[[float], None]

    def run(
        self, start: Sketch, budget: schedule.Budget, *, always_one_sided: bool = False
    ) -> Chain:
        """The best of the chains. Each has its own random numbers, so cores change only the time.

        With `always_one_sided` no two-sided segment is allowed even on the way, which is sure but
        slow to improve.
        """
        ramps = schedule.RAMPS[self.options.guarantee]
        if always_one_sided:
            ramps = ramps | {"kink_cost": schedule.FORBIDDING}
        cooling, finishing = schedule.stages(ramps, budget)
        sweeps = max(1, int(budget.sweeps * schedule.SPEED[self.options.guarantee]))
        chains = self._chains(start, budget)
        stop = threading.Event()
        with ThreadPoolExecutor(os.cpu_count()) as pool:

            def advance(settings: dict[str, float]) -> Floats:
                return np.array(list(pool.map(partial(_advance, settings, sweeps, stop), chains)))

            try:
                costs = np.zeros(len(chains))
                for done, settings in enumerate(cooling, 1):
                    costs += advance(settings) + np.array([self._review(c) for c in chains])
                    if done % schedule.STAGES_PER_CULL == 0:
                        if done + budget.skipped > schedule.FIRST_CULL * budget.stages:
                            chains = _culled(chains, costs)
                        self._mend(chains)
                        costs[:] = 0
                    self.progress(done / (len(cooling) + 1))
                chains = [
                    c for k, c in enumerate(chains) if k % schedule.ISLAND < schedule.FINALISTS
                ]
                for settings in finishing:
                    advance(settings)
            finally:
                stop.set()
        for chain in chains:
            chain.run(SETTLING_SWEEPS, 0)
        self.progress(1.0)
        return min(chains, key=lambda chain: chain.cost + self._review(chain))

    @property
    def _is_universal(self) -> bool:
        return self.options.guarantee == "universal"

    def _chains(self, start: Sketch, budget: schedule.Budget) -> list[Chain]:
        count = schedule.chains_for(budget, len(self.terrain))
        seeds = np.random.SeedSequence(self.options.seed).generate_state(count, np.uint64).tolist()
        given = self.terrain, self.areas, self.weights, self.aspects, start
        chains = [Chain(*given, sea=self.options.sea, seed=seed) for seed in seeds]
        # The first call compiles, and is made in this thread so that Ctrl-C can stop it.
        with on_compiling(lambda: self.say("Compiling the search, which happens only once.")):
            chains[0].run(0, 0)
        return chains

    def _mend(self, chains: list[Chain]) -> None:
        """Make torn borders dearer, alike in all chains so that they can still be compared."""
        if len(self.terrain) < LARGE_MAP:
            return
        for leader in chains[:: schedule.ISLAND]:
            if (pieces := pieces_if_torn(leader.sketch(), self.terrain)) is not None:
                for chain in chains:
                    chain.tighten(pieces)

    def _review(self, chain: Chain) -> float:
        lasting = self.weights.lasting_kink * chain.kinks if self._is_universal else 0.0
        return lasting + blemishes(chain.sketch(), self.areas, self.terrain, self.weights)


def _culled(chains: list[Chain], costs: Floats) -> list[Chain]:
    """Each island from best to worst, with its last few made copies of its first."""
    culled = []
    for first in range(0, len(chains), schedule.ISLAND):
        order = np.argsort(costs[first : first + schedule.ISLAND], kind="stable")
        island = [chains[first + k] for k in order]
        for k in range(int(schedule.CULLED * len(island))):
            island[-1 - k].become(island[k])
        culled += island
    return culled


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
