"""The whole course of a search: a first layout, cooling several chains, and polishing the best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.feedback import Feedback
from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import LayoutOptions, Project
from rectreport.model.sizes import ROUGHLY, SMALLEST_AREA, most_unlike, panel_areas, unlikeness
from rectreport.objective.energy import Springs, springs_for
from rectreport.objective.guide import frame_aspects
from rectreport.objective.places import tears_in
from rectreport.objective.terrain import Terrain, contact_prices
from rectreport.realising.fillers import each_panel, rounded, values_digest
from rectreport.realising.ranked_walls import on_grid, with_strips
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.first_layout import Sketch, first_sketch
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.mending import (
    POLISHING_BUDGET,
    mend_tears,
    polish,
    steps_in_a_trial,
    straighten,
    straighten_for_good,
)
from rectreport.search.annealing.parallel import Partners, Rivals, Team, side_by_side, turns_for

STRIP_AREA = 1e-3
MOST_REGIONS = 8000

CENTRING = 0.02
"""How fast the tilt is learnt. It is slow, since the land takes many sweeps to follow."""


def annealed_arrangement(project: Project, terrain: Terrain, feedback: Feedback) -> Arrangement:
    if (count := len(project.geography.regions)) > MOST_REGIONS:
        raise InputError(
            f"{project.path or 'the project'}: the search takes at most {MOST_REGIONS:,} regions, "
            f"not {count:,}. Use `merge` or `include` to draw fewer."
        )
    options = project.layout
    areas = np.maximum([panel_areas(panel) for panel in project.panels], SMALLEST_AREA)
    chosen = most_unlike(areas, LANES)
    lanes = areas[chosen]
    guides = np.array([terrain.guide.boxes(lane) for lane in lanes])
    springs = [springs_for(terrain, lane) for lane in lanes]
    aspects, budget = frame_aspects(guides, options.aspect), schedule.BUDGETS[options.effort]
    annealer = Annealer(terrain, springs, aspects, options, feedback)
    start = first_sketch(guides, lanes, aspects, sea=options.sea, one_sided=False)
    chain = annealer.run(start, budget)
    if options.guarantee == "universal" and chain.kinks and not options.sea:
        start = first_sketch(guides, lanes, aspects, sea=False, one_sided=True)
        chain = annealer.run(start, budget, always_one_sided=True)
    aspect = options.aspect or round(chain.aspect, 3)
    one_sided = options.guarantee == "universal"
    layout, fillers = settled_on_grid(chain.sketch(), lanes, terrain.masses, aspect, one_sided)
    tunings = []
    if fillers.size:
        tuner = Tuner.for_fixed_layout(layout, aspect, terrain)
        for panel, its_areas in zip(each_panel(project, feedback), areas, strict=True):
            # Blending the lanes by likeness keeps the fillers smooth along a series.
            nearness = 1 / (unlikeness(lanes, its_areas) + 1e-12)
            blend = np.exp(np.average(np.log(fillers), axis=0, weights=nearness))
            tuned = rounded(tuner.tune(its_areas, blend))
            tunings.append(Tuning(panel.id, values_digest(project, panel), tuned))
    return Arrangement(layout, options.guarantee, aspect, tuple(tunings))


def settled_on_grid(
    sketch: Sketch, lanes: Floats, masses: Ints, aspect: float, one_sided: bool
) -> tuple[Layout, Floats]:
    """The layout as true areas draw it, and its fillers' areas in each lane."""
    sea = sketch.boxes[:, lanes.shape[1] :]
    fillers = np.maximum((sea[..., 2:] - sea[..., :2]).prod(axis=2), SMALLEST_AREA)
    layout = sketch.layout
    drawn = realise(layout, np.hstack([lanes, fillers]), aspect=aspect, tolerance=ROUGHLY)
    layout = on_grid(layout, (drawn / drawn.max(axis=(1, 2), keepdims=True)).mean(axis=0))
    if tears_in(layout.contacts(), masses):
        # True areas can slide apart the one contact that a peninsula hangs by. The tuner pulls
        # it back only if the layout still has it.
        layout = min(layout, _as_searched(sketch), key=lambda it: tears_in(it.contacts(), masses))
    if one_sided and not layout.is_one_sided:
        layout = with_strips(layout)
        strips = np.full((LANES, len(layout) - len(sketch.layout)), STRIP_AREA)
        fillers = np.hstack([fillers, strips])
    return layout, fillers


def _as_searched(sketch: Sketch) -> Layout:
    """It is drawn again from its own areas, since springs may leave a thin filler inside out."""
    boxes = sketch.boxes.mean(axis=0)
    areas = np.maximum(np.maximum(boxes[:, 2:] - boxes[:, :2], 0).prod(axis=1), SMALLEST_AREA)
    return on_grid(sketch.layout, realise(sketch.layout, areas, tolerance=ROUGHLY))


@dataclass(frozen=True)
class Annealer:
    terrain: Terrain
    springs: Sequence[Springs]
    """One for each lane."""
    aspects: tuple[float, float]
    options: LayoutOptions
    feedback: Feedback

    def run(
        self, start: Sketch, budget: schedule.SweepBudget, *, always_one_sided: bool = False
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
        self, start: Sketch, ramps: schedule.Ramps, budget: schedule.SweepBudget, trials: int
    ) -> Chain:
        cooled, spare = budget.chains, POLISHING_BUDGET.chains
        # The time of each goes by the steps that one core must take.
        sweeps = (budget.stages + budget.finishing_stages * Rivals.finishing_pace) * budget.sweeps
        cooling = turns_for(cooled) * sweeps * schedule.STEPS_PER_SWEEP * len(self.terrain)
        polishing = turns_for(spare) * trials / spare * steps_in_a_trial(len(self.terrain))
        share = cooling / (cooling + polishing)
        chains = self._chains(start, max(cooled, spare + 1) if trials else cooled)
        best = self._cooled(Rivals, chains[:cooled], ramps, budget, share)
        if trials:
            spares, progress = (
                [it for it in chains if it is not best][:spare],
                self.feedback.progress,
            )
            polish(
                best, spares, trials, self.options, lambda left: progress(1 - (1 - share) * left)
            )
        return best

    def _cooled(
        self,
        kind: type[Team],
        chains: list[Chain],
        ramps: schedule.Ramps,
        budget: schedule.SweepBudget,
        share: float = 1.0,
    ) -> Chain:
        """The best chain, once cold. This is that `share` of the whole search."""
        cooling, finishing = schedule.stages(ramps, budget)
        total = len(cooling) + len(finishing) * kind.finishing_pace
        self.feedback.progress(0.0)
        with side_by_side() as advance:
            team = kind(chains, advance, budget)
            for stage, settings in enumerate(cooling, 1):
                team.cool(settings, stage)
                is_late = stage > schedule.FIRST_CULL * budget.stages
                if is_late and all(chain.tears for chain in team.chains):
                    mend_tears(team.chains[0], settings)
                if "kink_cost" in settings:
                    for chain in team.chains:
                        chain.raise_tolls(team.toll * settings["kink_cost"] / budget.stages)
                self.feedback.progress(share * stage / total)
            for stage in _finishing(team, finishing):
                self.feedback.progress(share * (len(cooling) + stage * kind.finishing_pace) / total)
        return min(team.chains, key=lambda chain: chain.standing)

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


def _finishing(team: Team, stages: list[schedule.Settings]) -> Iterator[int]:
    """Before each stage, it yields how many are done."""
    for chain in team.chains:
        chain.lift_tolls()
    for done, settings in enumerate(stages):
        yield done
        if "kink_cost" in settings and done in (0, len(stages) - 2):
            for chain in team.chains:
                straighten(chain, stages[0])
        team.finish(settings)
    for chain in team.chains:
        chain.run(schedule.SETTLING_SWEEPS, 0)


def _secure(chain: Chain, finishing: list[schedule.Settings]) -> None:
    """See to the kinks that could yet become tears."""
    if "kink_cost" in finishing[0]:
        straighten_for_good(chain, finishing)
    elif chain.grip_lifelines():
        chain.run(schedule.SETTLING_SWEEPS, 0)
