"""The whole course of a search: cooling several chains, and polishing the best."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rectreport.common.feedback import Feedback
from rectreport.model.project import LayoutOptions
from rectreport.objective.prices import contact_prices
from rectreport.objective.springs import Springs
from rectreport.objective.terrain import Terrain
from rectreport.search.annealing import polishing, schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.crews import Crew, Partners, Rivals, side_by_side
from rectreport.search.annealing.reheating import mend_tears, straighten, straighten_for_good
from rectreport.search.annealing.start import Sketch

CENTRING = 0.02
"""How fast the tilt is learnt. It is slow, since the land takes many sweeps to follow."""
COOLING_SHARE = 0.6
"""Of the time, for the progress bar, where polishing follows."""


@dataclass(frozen=True)
class Annealer:
    terrain: Terrain
    springs: Sequence[Springs]
    """One for each lane."""
    aspects: tuple[float, float]
    options: LayoutOptions
    feedback: Feedback

    def run(
        self, start: Sketch, budget: schedule.Budget, *, always_one_sided: bool = False
    ) -> Chain:
        """The best of the chains. Each has its own random numbers, so cores change only the time.

        With `always_one_sided` no two-sided segment is allowed even on the way, which is sure but
        slow to improve.
        """
        ramps = schedule.RAMPS[self.options.guarantee]
        if always_one_sided:
            ramps = ramps | {"kink_cost": (schedule.FORBIDDING,) * 3}
        if len(self.terrain) > schedule.LARGEST_POPULATION:
            ramps = ramps | schedule.MILDER
            best = self._cooled(Partners, self._chains(start, 2), ramps, budget)
        else:
            trials = 0 if always_one_sided else int(budget.polishing * len(self.terrain))
            best = self._best_rival(start, ramps, budget, trials)
        if self.options.sea:  # without it there is nothing to tear
            _secure(best, schedule.stages(ramps, budget)[1])
        self.feedback.progress(1.0)
        return best

    def _best_rival(
        self, start: Sketch, ramps: schedule.Ramps, budget: schedule.Budget, trials: int
    ) -> Chain:
        share = COOLING_SHARE if trials else 1.0
        cooled, spare = budget.chains, polishing.BUDGET.chains
        chains = self._chains(start, max(cooled, spare + 1) if trials else cooled)
        best = self._cooled(Rivals, chains[:cooled], ramps, budget, share)
        if trials:
            spares, progress = (
                [it for it in chains if it is not best][:spare],
                self.feedback.progress,
            )
            polishing.polish(
                best, spares, trials, self.options, lambda left: progress(1 - (1 - share) * left)
            )
        return best

    def _cooled(
        self,
        kind: type[Crew],
        chains: list[Chain],
        ramps: schedule.Ramps,
        budget: schedule.Budget,
        share: float = 1.0,
    ) -> Chain:
        """The best chain, once cold. This is that `share` of the whole search."""
        cooling, finishing = schedule.stages(ramps, budget)
        with side_by_side() as advance:
            crew = kind(chains, advance, budget)
            for stage, settings in enumerate(cooling, 1):
                crew.cool(settings, stage)
                is_late = stage > schedule.FIRST_CULL * budget.stages
                if is_late and all(chain.tears for chain in crew.chains):
                    mend_tears(crew.chains[0], settings)
                if "kink_cost" in settings:
                    for chain in crew.chains:
                        chain.raise_tolls(crew.toll * settings["kink_cost"] / budget.stages)
                self.feedback.progress(share * stage / (len(cooling) + 1))
            _finish(crew, finishing)
        return min(crew.chains, key=lambda chain: chain.standing)

    def _chains(self, start: Sketch, how_many: int) -> list[Chain]:
        seeds = (
            np.random.SeedSequence(self.options.seed).generate_state(how_many, np.uint64).tolist()
        )
        terrain, prices, sea = self.terrain, contact_prices(self.terrain), self.options.sea
        chains = [
            Chain(terrain, prices, self.springs, self.aspects, start, sea=sea, seed=seed)
            for seed in seeds
        ]
        for chain in chains:
            chain.set(centring=CENTRING * terrain.guide.is_true)
        chains[0].compile(self.feedback)
        return chains


def _finish(crew: Crew, stages: list[schedule.Settings]) -> None:
    for chain in crew.chains:
        chain.lift_tolls()
    for done, settings in enumerate(stages):
        if "kink_cost" in settings and done in (0, len(stages) - 2):
            for chain in crew.chains:
                straighten(chain, stages[0])
        crew.finish(settings)
    for chain in crew.chains:
        chain.run(schedule.SETTLING_SWEEPS, 0)


def _secure(chain: Chain, finishing: list[schedule.Settings]) -> None:
    """See to the kinks that could yet become tears."""
    if "kink_cost" in finishing[0]:
        straighten_for_good(chain, finishing)
    elif chain.grip_lifelines():
        chain.run(schedule.SETTLING_SWEEPS, 0)
