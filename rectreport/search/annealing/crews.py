"""The two ways in which several chains share a search: as rivals, or as partners on one layout."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.halves import shared_out

STEPS_BETWEEN_CHECKS = 30_000
COSTS_PER_STAGE = 4
SWEEPS_PER_CUT = 2
GOLDEN_ANGLE = np.pi * (3 - 5**0.5)

Advance = Callable[[list[Chain], schedule.Settings, int], Floats]
"""Runs each chain for some sweeps, and gives each one's cost."""


class Rivals:
    """Chains with a layout each. While they cool, the better replace the worse."""

    toll = schedule.TOLL

    def __init__(self, chains: list[Chain], advance: Advance, budget: schedule.Budget) -> None:
        self.chains, self._advance, self._budget = chains, advance, budget
        self._costs = np.zeros(len(chains))

    def cool(self, settings: schedule.Settings, stage: int) -> None:
        """The first stage is 1."""
        self._costs += self._advance(self.chains, settings, self._budget.sweeps)
        if stage % schedule.STAGES_PER_CULL == 0:
            if stage > schedule.FIRST_CULL * self._budget.stages:
                self._cull()
            self._costs[:] = 0
        if stage == self._budget.stages:
            self.chains = self.chains[: max(2, len(self.chains) // 4 * 2)]

    def finish(self, settings: schedule.Settings) -> None:
        self._advance(self.chains, settings, self._budget.sweeps)

    def _cull(self) -> None:
        """Put them in order from best to worst, with the last few made copies of the first."""
        self.chains = [self.chains[k] for k in np.argsort(self._costs, kind="stable")]
        for k in range(max(1, int(schedule.CULLED * len(self.chains)))):
            self.chains[-1 - k].become(self.chains[k])


class Partners:
    """Two chains that share the work on the first one's layout, along a line that keeps turning."""

    toll = schedule.MILDER_TOLL

    def __init__(self, pair: list[Chain], advance: Advance, budget: schedule.Budget) -> None:
        self.chains, self._pair, self._advance = pair[:1], pair, advance
        self._sweeps = schedule.sweeps_in_halves(budget, pair[0].regions)
        self._angles = count(0.0, GOLDEN_ANGLE)

    def cool(self, settings: schedule.Settings, _stage: int) -> None:
        self.finish(settings)

    def finish(self, settings: schedule.Settings) -> None:
        for done in range(0, self._sweeps, SWEEPS_PER_CUT):
            with shared_out(self._pair[0], self._pair[1], next(self._angles)):
                self._advance(self._pair, settings, min(SWEEPS_PER_CUT, self._sweeps - done))


Crew = Rivals | Partners


@contextmanager
def side_by_side() -> Iterator[Advance]:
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
