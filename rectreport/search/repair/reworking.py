"""Annealing near a change, with the rest of the picture held where it is."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Ints
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Project
from rectreport.model.sizes import most_unlike
from rectreport.objective.guide import aspect_of, centres_of
from rectreport.objective.prices import contact_prices
from rectreport.objective.springs import springs_for
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import Weights
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.straightening import straighten
from rectreport.search.repair import pricing
from rectreport.search.repair.anchors import anchored, frames_of, marked, steered
from rectreport.search.repair.before import Before
from rectreport.search.repair.finishing import Finishing
from rectreport.search.repair.plan import Plan
from rectreport.search.repair.rules import Rule, broken_rules
from rectreport.search.repair.starts import rough_start

RAMPS: schedule.Ramps = {
    "temperature": (0.9, 0.28, 0.03),
    "area_stiffness": (2.0, 6.0, 20.0),
    "area_learning": (0.15, 0.2, 0.3),
    "kink_stiffness": (4.0, 14.0, 30.0),
}
KINK_COSTS = (3.0, 14.0, 1000.0)
FRAME_FREEDOM = 1.25
"""How far the frame's proportions may give for a region that belongs outside it."""


@dataclass(frozen=True)
class Reworking:
    project: Project
    terrain: Terrain
    weights: Weights
    before: Before
    plan: Plan
    rules: tuple[Rule, ...]
    urgency: float

    def arrangements(
        self, budget: schedule.Budget, seed: int, say: Callable[[str], None]
    ) -> Iterator[Arrangement]:
        """One from each chain, the most promising first."""
        lanes = most_unlike(self.before.areas, LANES)
        prices = self._prices()
        chains = self._chains(lanes, prices, budget.chains, seed)
        # The first call compiles, and is made in this thread so that Ctrl-C can stop it.
        with on_compiling(lambda: say("Compiling the search, which happens only once.")):
            chains[0].run(0, 0)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(
                pool.map(
                    lambda k: self._cool(chains[k], budget, k == 0 and not self.plan.restless),
                    range(len(chains)),
                )
            )
        for chain in chains if self.plan.restless else ():
            chain.reprice(prices)  # so that they can be compared
        index, sketches = self.project.geography.index, {it: it.sketch() for it in chains}

        def promise(chain: Chain) -> tuple[bool, int, float]:
            broken = broken_rules(self.rules, index, sketches[chain].boxes)
            return self._is_unfinished(chain), len(broken), chain.cost

        given = self.project, self.terrain, self.weights, self.before, self.plan, self.rules
        finishing = Finishing(*given, lanes)
        seen = {self._neighbours(self.before.contacts)}
        for chain in sorted(chains, key=promise):
            if self.plan.restless:
                sketch = sketches[chain]
                if (its := self._neighbours(sketch.layout.contacts(sketch.boxes[0]))) in seen:
                    continue
                seen.add(its)
            if self.project.layout.sea or not self._is_unfinished(chain):
                yield finishing.finished(sketches[chain], chain.aspect)

    def _prices(self) -> pricing.Prices:
        prices, index = contact_prices(self.terrain, self.weights), self.project.geography.index
        pricing.suit_the_hand(prices, self.plan)
        pricing.favour_the_present(prices, self.before, self.plan, index, self.urgency)
        pricing.enforce(prices, self.rules, index, self.urgency)
        if self.urgency > 1:
            pricing.favour_sure_bearings(prices, self.plan, index)
        return prices

    def _chains(
        self, lanes: list[int], prices: pricing.Prices, count: int, seed: int
    ) -> list[Chain]:
        before, plan, options = self.before, self.plan, self.project.layout
        placed = (id for rule in plan.bearings for id in rule.regions)
        aimed = plan.aimed | marked(placed, self.project.geography.index)
        held = anchored(
            self.terrain,
            self.weights,
            before.areas,
            plan.anchors,
            plan.firmness,
            aimed * plan.insistence,
        )
        held = replace(held, masses=plan.masses)
        springs = [springs_for(held, before.areas[lane], self.weights) for lane in lanes]
        needed = frames_of(np.concatenate([plan.anchors, before.frames[:, None]], axis=1))
        is_cramped = before.is_new.any() and not np.allclose(needed, before.frames, atol=0.05)
        draft = before.draft.widened(plan.frames)
        freedom = FRAME_FREEDOM if is_cramped or draft is not before.draft else 1.0
        aspect = before.aspect if draft is before.draft else aspect_of(plan.frames)
        aspects = (before.aspect,) * 2 if options.aspect else (aspect / freedom, aspect * freedom)
        chains = []
        for k, its in enumerate(np.random.SeedSequence(seed).generate_state(count, np.uint64)):
            start = rough_start(draft, plan.movers, plan.anchors, k, sea=options.sea)
            sketch = start.sketch(lanes)
            its_prices = prices
            if plan.restless and k:
                pricing.challenge(its_prices := prices.copy(), self.terrain, before, plan, int(its))
            given = held, its_prices, springs, self.weights, aspects
            chains.append(Chain(*given, sketch, sea=options.sea, seed=int(its), in_place=True))
        return chains

    def _cool(self, chain: Chain, budget: schedule.Budget, is_cautious: bool) -> None:
        """A cautious chain is never hot, so it finds what the least change can do."""
        is_universal = self.project.layout.guarantee == "universal"
        ramps = RAMPS | {"kink_cost": KINK_COSTS} if is_universal else RAMPS
        cooling, finishing = schedule.stages(ramps, budget)
        for stage, settings in enumerate([*([] if is_cautious else cooling), *finishing]):
            chain.set(**settings)
            if stage > len(finishing) // 2 and self.plan.bearings:
                self._aim_again(chain)
            chain.run(1, 0)
            with chain.working_near(np.flatnonzero(self.plan.near)):
                chain.run(budget.sweeps, schedule.STEPS_PER_SWEEP)
            if is_universal and settings is finishing[1]:
                straighten(chain, finishing[0] | {"kink_cost": settings["kink_cost"]})
        chain.run(6, 0)

    def _aim_again(self, chain: Chain) -> None:
        """A bearing asks for no one place, so its anchors follow the regions where it allows."""
        index, rules = self.project.geography.index, self.plan.bearings
        boxes, frames = chain.drawing()
        wanted = centres_of(steered(boxes, frames, rules, index, self.urgency))
        free = marked((id for rule in rules for id in rule.regions), index) & ~self.plan.aimed
        chain.aim(np.flatnonzero(free), wanted[:, free])

    def _neighbours(self, contacts: Ints) -> frozenset[tuple[int, ...]]:
        """What tells one arrangement of the unsettled regions from another."""
        on_land = contacts[contacts[:, :2].max(axis=1) < len(self.terrain)]
        own = on_land[self.plan.unsettled[on_land[:, :2]].any(axis=1)]
        return frozenset(map(tuple, own.tolist()))

    def _is_unfinished(self, chain: Chain) -> bool:
        return self.project.layout.guarantee == "universal" and chain.kinks > 0
