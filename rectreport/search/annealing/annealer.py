"""Running several chains side by side, and letting the better ones replace the worse."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.project import LayoutOptions
from rectreport.objective.prices import contact_prices
from rectreport.objective.springs import Springs
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import Weights
from rectreport.search.annealing import polishing, schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.halves import shared_out
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.annealing.start import Sketch
from rectreport.search.annealing.straightening import straighten

STEPS_BETWEEN_CHECKS = 30_000
COSTS_PER_STAGE = 4
SETTLING_SWEEPS = 10
SWEEPS_PER_CUT = 2
CENTRING = 0.02
"""How fast the tilt is learnt. It is slow, since the land takes many sweeps to follow."""
COOLING_SHARE = 0.6
"""Of the time, for the progress bar, where polishing follows."""
GOLDEN_ANGLE = np.pi * (3 - 5**0.5)

Advance = Callable[[list[Chain], schedule.Settings, int], Floats]
"""Runs each chain for some sweeps, and gives each one's cost."""


@dataclass(frozen=True)
class Annealer:
    terrain: Terrain
    springs: Sequence[Springs]
    """One for each lane."""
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
        if self._is_large:
            ramps = ramps | schedule.MILDER
        if always_one_sided:
            ramps = ramps | {"kink_cost": (schedule.FORBIDDING,) * 3}
        is_polished = not (always_one_sided or self._is_large)
        trials = int(budget.polishing * len(self.terrain)) * is_polished
        share = COOLING_SHARE if trials else 1.0
        cooled, spare = 2 if self._is_large else budget.chains, polishing.BUDGET.chains
        chains = self._chains(start, max(cooled, spare + 1) if trials else cooled)
        best = self._cooled(chains[:cooled], ramps, budget, share)
        if trials:
            self._polish(best, [it for it in chains if it is not best][:spare], trials, 1 - share)
        self.progress(1.0)
        return best

    def polished(self, start: Sketch, budget: schedule.Budget) -> Chain:
        """A finished layout, mended spot by spot and never melted as a whole."""
        best, *spares = self._chains(start, polishing.BUDGET.chains + 1)
        self._polish(best, spares, int(budget.polishing * len(self.terrain)), 1.0)
        return best

    def _polish(self, best: Chain, spares: list[Chain], trials: int, share: float) -> None:
        """This is the last `share` of the whole search."""
        polishing.polish(
            best, spares, trials, self.options, lambda left: self.progress(1 - share * left)
        )

    @property
    def _is_large(self) -> bool:
        return len(self.terrain) > schedule.LARGEST_POPULATION

    def _cooled(
        self, chains: list[Chain], ramps: schedule.Ramps, budget: schedule.Budget, share: float
    ) -> Chain:
        """The best chain, once cold. This is that `share` of the whole search."""
        cooling, finishing = schedule.stages(ramps, budget)
        is_large = self._is_large
        with _side_by_side() as advance:
            if is_large:
                advance = _in_halves(advance, schedule.sweeps_in_halves(budget, len(self.terrain)))
            costs = np.zeros(len(chains))
            for done, settings in enumerate(cooling, 1):
                costs += advance(chains, settings, budget.sweeps)
                if "kink_cost" in settings:
                    for chain in chains:
                        chain.raise_tolls(schedule.TOLL * settings["kink_cost"] / budget.stages)
                if done % schedule.STAGES_PER_CULL == 0:
                    if not is_large and done > schedule.FIRST_CULL * budget.stages:
                        chains = _culled(chains, costs)
                    costs[:] = 0
                self.progress(share * done / (len(cooling) + 1))
            chains = chains[: max(2, len(chains) // 4 * 2)]
            for chain in chains:
                chain.lift_tolls()
            for done, settings in enumerate(finishing):
                if "kink_cost" in settings and done in (0, len(finishing) - 2):
                    for chain in chains[: 1 if is_large else None]:
                        straighten(chain, finishing[0])
                advance(chains, settings, budget.sweeps)
        chains = chains[: 1 if is_large else None]
        for chain in chains:
            chain.run(SETTLING_SWEEPS, 0)
        return min(chains, key=lambda chain: chain.standing)

    def _chains(self, start: Sketch, how_many: int) -> list[Chain]:
        seeds = (
            np.random.SeedSequence(self.options.seed).generate_state(how_many, np.uint64).tolist()
        )
        prices = contact_prices(self.terrain, self.weights)
        given = self.terrain, prices, self.springs, self.weights, self.aspects, start
        chains = [Chain(*given, sea=self.options.sea, seed=s) for s in seeds]
        for chain in chains:
            chain.set(centring=CENTRING * self.terrain.guide.is_true)
        # The first call compiles, and is made in this thread so that Ctrl-C can stop it.
        with on_compiling(lambda: self.say("Compiling the search, which happens only once.")):
            chains[0].run(0, 0)
        return chains


def _culled(chains: list[Chain], costs: Floats) -> list[Chain]:
    """From best to worst, with the last few made copies of the first."""
    ranked = [chains[k] for k in np.argsort(costs, kind="stable")]
    for k in range(max(1, int(schedule.CULLED * len(ranked)))):
        ranked[-1 - k].become(ranked[k])
    return ranked


def _in_halves(advance: Advance, sweeps: int) -> Advance:
    """The same for two chains that share the work on the first one's layout."""
    angles = count(0.0, GOLDEN_ANGLE)

    def advance_together(chains: list[Chain], settings: schedule.Settings, _: int) -> Floats:
        for done in range(0, sweeps, SWEEPS_PER_CUT):
            with shared_out(chains[0], chains[1], next(angles)):
                advance(chains, settings, min(SWEEPS_PER_CUT, sweeps - done))
        return np.zeros(2)

    return advance_together


@contextmanager
def _side_by_side() -> Iterator[Advance]:
    stop = threading.Event()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            yield lambda chains, settings, sweeps: np.array(
                list(pool.map(partial(_advance, settings, sweeps, stop), chains))
            )
        finally:
            stop.set()


def _advance(
    settings: schedule.Settings, sweeps: int, stop: threading.Event, chain: Chain
) -> float:
    """Run for a stage, and return the cost averaged over it."""
    chain.set(**settings)
    steps = schedule.STEPS_PER_SWEEP * len(chain.tables["sites"])
    batch = max(1, min(STEPS_BETWEEN_CHECKS // steps, sweeps // COSTS_PER_STAGE))
    costs = []
    for done in range(0, sweeps, batch):
        if stop.is_set():
            return 0.0
        chain.run(min(batch, sweeps - done), schedule.STEPS_PER_SWEEP)
        costs.append(chain.cost)
    # A kink that will have to go costs more than its price so far.
    doomed = schedule.LASTING_KINK * chain.kinks if "kink_cost" in settings else 0.0
    return float(np.mean(costs)) + doomed
