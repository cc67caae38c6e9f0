"""The two ways in which several chains share a search: as rivals, or as partners on one layout."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import count

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Bools, Floats
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.records import NONE, UNUSED

STEPS_BETWEEN_CHECKS = 30_000
COSTS_PER_STAGE = 4
SWEEPS_PER_CUT = 2
GOLDEN_ANGLE = np.pi * (3 - 5**0.5)

Advance = Callable[[list[Chain], schedule.Settings, int], Floats]
"""Runs each chain for some sweeps, and gives each one's cost."""


class Rivals:
    """Chains with a layout each. While they cool, the better replace the worse."""

    toll = schedule.TOLL
    finishing_pace = 0.5
    """The time of a finishing stage beside a cooling one's, since about half are left by then."""

    def __init__(self, chains: list[Chain], advance: Advance, budget: schedule.SweepBudget) -> None:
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
    finishing_pace = 1.0

    def __init__(self, pair: list[Chain], advance: Advance, budget: schedule.SweepBudget) -> None:
        self.chains, self._pair, self._advance = pair[:1], pair, advance
        self._sweeps = schedule.sweeps_in_halves(budget, pair[0].regions)
        self._angles = count(0.0, GOLDEN_ANGLE)

    def cool(self, settings: schedule.Settings, _stage: int) -> None:
        self.finish(settings)

    def finish(self, settings: schedule.Settings) -> None:
        for done in range(0, self._sweeps, SWEEPS_PER_CUT):
            with shared_out(self._pair[0], self._pair[1], next(self._angles)):
                self._advance(self._pair, settings, min(SWEEPS_PER_CUT, self._sweeps - done))


Team = Rivals | Partners


def turns_for(chains: int) -> int:
    """How many of them the busiest core must run, one after another."""
    return -(-chains // (os.cpu_count() or 1))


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


@contextmanager
def shared_out(first: Chain, second: Chain, angle: float) -> Iterator[None]:
    """Cut the first chain's layout in two across `angle`. Afterwards it has both halves' steps.

    Steps that edit no segment in common can be made in either order, so the halves always fit
    together again, and the result does not depend on the threads' timing.
    """
    second.become(first)
    before = first.rects[["kind", "side"]].copy()
    along = _levels(first, angle)
    cut = np.median(along[: first.regions])
    is_used, is_spare = first.rects["kind"][:-1] != UNUSED, first.segments["count"].sum(axis=1) == 0
    sides = first.rects["side"][:-1][is_used].ravel()
    # A segment lies where the rectangles on it do.
    seconds = np.bincount(sides, np.repeat(along[is_used] - cut, 4), len(is_spare)) > 0
    spare_rects, spare_segments = np.flatnonzero(~is_used), np.flatnonzero(is_spare)
    seconds[spare_segments[1::2]] = True
    for half, chain in enumerate((first, second)):
        chain.segments["is_foreign"] = seconds != half
        _set_spares(chain, spare_rects[half::2], spare_segments[half::2])
    sites = first.tables["sites"]["region"]
    is_second = along[sites] > cut
    with first.working_near(sites[~is_second]), second.working_near(sites[is_second]):
        yield
    _merge(first, second, seconds, before)
    first.rects["rest_area"][sites[is_second]] = second.rects["rest_area"][sites[is_second]]


def _levels(chain: Chain, angle: float) -> Floats:
    """How far each rectangle lies in the direction of `angle`."""
    boxes = chain.segments["at"][chain.rects["side"][:-1], 0, 0]
    return np.asarray((boxes[:, :2] + boxes[:, 2:]) @ np.array([np.cos(angle), np.sin(angle)]))


def _set_spares(chain: Chain, rects: NDArray[np.intp], segments: NDArray[np.intp]) -> None:
    for table, rows, head in ((chain.rects, rects, "rect"), (chain.segments, segments, "segment")):
        linked = np.append(rows, NONE)
        table["next_unused"][rows] = linked[1:]
        chain.set(**{f"unused_{head}": linked[0]})


def _merge(first: Chain, second: Chain, seconds: Bools, before: NDArray[np.void]) -> None:
    mine, theirs = (c.segments.view(np.uint8).reshape(len(seconds), -1) for c in (first, second))
    mine[seconds] = theirs[seconds]
    for name in ("kind", "side"):
        np.copyto(first.rects[name], second.rects[name], where=second.rects[name] != before[name])
    # These count steps and searches, and must stay ahead of every stamp that they have left.
    first.set(**{n: max(first.record[n][0], second.record[n][0]) for n in ("step", "mark")})
    first.segments["is_foreign"] = second.segments["is_foreign"] = False
    spare_segments = np.flatnonzero(first.segments["count"].sum(axis=1) == 0)
    _set_spares(first, np.flatnonzero(first.rects["kind"] == UNUSED), spare_segments)
