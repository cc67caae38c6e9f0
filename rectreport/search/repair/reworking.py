"""Annealing near a change, with the rest of the picture held where it is."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Ints
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import BEARINGS, Project
from rectreport.model.sizes import most_unlike
from rectreport.objective.guide import aspect_of, centres_of
from rectreport.objective.prices import PRICE_UNIT, contact_prices
from rectreport.objective.springs import springs_for
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import Weights
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.straightening import straighten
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
LOYALTY = (0.0, 1.2, 6.0)
"""What a present contact is worth: of an unsettled region, near the change, and further off."""
CHALLENGE = 10.0
"""The price of a contact that one chain is to do without, or the reward for one that it lacks."""
DRAGGED_SHORE = 1.5
"""The most that sea beside a dragged region costs, since it may be meant as an island."""
RULE_PRICE = 30.0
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
        chains = self._chains(lanes, budget.chains, seed)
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

    def _chains(self, lanes: list[int], count: int, seed: int) -> list[Chain]:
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
        prices, chains = self._prices(), []
        for k, its in enumerate(np.random.SeedSequence(seed).generate_state(count, np.uint64)):
            start = rough_start(draft, plan.movers, plan.anchors, k, sea=options.sea)
            sketch = start.sketch(lanes)
            its_prices = self._challenged(prices, int(its)) if plan.restless and k else prices
            given = held, its_prices, springs, self.weights, aspects
            chains.append(Chain(*given, sketch, sea=options.sea, seed=int(its), in_place=True))
        return chains

    def _prices(self) -> NDArray[np.int16]:
        plan, index = self.plan, self.project.geography.index
        prices = contact_prices(self.terrain, self.weights)
        # Any neighbour that the hand gives a region is meant, and needs no moat.
        dragged, land = np.flatnonzero(plan.dragged), slice(len(index))
        for cells in ((dragged, land), (land, dragged)):
            prices[cells] = np.minimum(prices[cells], 0)
        if plan.restless or len(dragged):  # a crack is the easy way out, and looks it
            for shores in (prices[:, -1], prices[-1]):
                shores += np.clip(shores, 0, CHALLENGE / PRICE_UNIT).astype(np.int16)
        for shores in (prices[:, -1], prices[-1]):
            shores[dragged] = np.clip(shores[dragged], 0, DRAGGED_SHORE / PRICE_UNIT)
        pairs, axes = self.before.contacts[:, :2], self.before.contacts[:, 2]
        arranged = marked((id for area in self.before.edits.arranged for id in area), index)
        is_free = (plan.near & ~plan.aimed)[pairs].all(axis=1) & ~arranged[pairs].all(axis=1)
        kinds = [plan.unsettled[pairs].any(axis=1), is_free]
        loyalty = np.select(kinds, np.divide(LOYALTY[:2], self.urgency), LOYALTY[2])
        prices[*pairs.T, axes] -= (loyalty / PRICE_UNIT).astype(np.int16)
        price = int(min(RULE_PRICE * self.urgency, 100.0) / PRICE_UNIT)
        for rule in self.rules:
            regions = [index[id] for id in rule.regions]
            if rule.kind in BEARINGS:
                axis, low, high = rule.order
                prices[index[high], index[low], axis] = price
            elif rule.kind == "apart":
                prices[regions, regions[::-1]] = price
            elif rule.kind == "keep":
                prices[regions, regions[::-1]] = np.maximum(
                    prices[regions, regions[::-1]].astype(int) - price // 2, -price
                )
        return prices

    def _challenged(self, prices: NDArray[np.int16], seed: int) -> NDArray[np.int16]:
        """Prices under which the present arrangement is not the best, in a way of their own."""
        random, prices = np.random.default_rng(seed), prices.copy()
        contacts, unsettled = self.before.contacts, self.plan.unsettled
        price, present = int(CHALLENGE / PRICE_UNIT), {*map(frozenset, contacts[:, :2].tolist())}
        borders = ([it.first, it.second] for it in self.terrain.links if it.worth > 0)
        lost = [it for it in borders if frozenset(it) not in present and unsettled[it].any()]
        if lost and random.random() < 1 / 3:
            pair = lost[random.integers(len(lost))]
            prices[pair, pair[::-1]] -= price
            return prices
        sizes = self.before.areas[0, contacts[:, :2]].min(axis=1)
        chances = unsettled[contacts[:, :2]].sum(axis=1) ** 3 * np.sqrt(sizes)
        if chances.any():
            count = random.integers(1, 2 + unsettled.sum() // 3)
            for first, second, axis in random.choice(contacts, count, p=chances / chances.sum()):
                # Turning a contact makes a new arrangement, where ending it only makes a crack.
                prices[first, second, axis] = price
                turned = [first, second], [second, first], 1 - axis
                prices[turned] = np.maximum(prices[turned].astype(int) - price // 2, -(2**15))
        return prices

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
