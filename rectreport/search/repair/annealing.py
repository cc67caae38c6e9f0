"""Annealing near a change, with the rest of the picture held where it is.

The prices of contacts are the search's own, bent towards the picture and the rules.
"""

import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Ints
from rectreport.common.boxes import centres_of, frames_of, gaps_between
from rectreport.common.feedback import Feedback
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import BEARINGS
from rectreport.model.rules import Rule
from rectreport.model.sizes import most_unlike, unlikeness
from rectreport.objective.anchors import RuleSprings
from rectreport.objective.energy import springs_for
from rectreport.objective.guide import aspect_of
from rectreport.objective.terrain import PRICE_UNIT, contact_prices
from rectreport.realising.fillers import rounded, values_digest
from rectreport.realising.judging import broken_rules
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing import schedule
from rectreport.search.annealing.annealer import settled_on_grid
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.first_layout import Sketch
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.mending import straighten
from rectreport.search.repair.draft import FILLER, rough_start
from rectreport.search.repair.plan import Job, RepairPlan, pinned, steered

RAMPS: schedule.Ramps = {
    "temperature": (1.3, 0.4, 0.03),
    "area_stiffness": (2.0, 6.0, 20.0),
    "area_learning": (0.15, 0.2, 0.3),
    "kink_stiffness": (4.0, 14.0, 30.0),
}
KINK_COSTS = (3.0, 14.0, 1000.0)
FRAME_FREEDOM = 1.25
"""How far the frame's proportions may give for a region that belongs outside it."""

Prices = NDArray[np.int16]
"""As in `contact_prices`. The functions here change them in place."""
LOYALTY = (0.0, 1.7, 9.0)
"""What a present contact is worth: of an unsettled region, near the change, and further off."""
RULE_PRICE, DEAREST = 45.0, 120.0
NEIGHBOURLY = 0.05
CHALLENGE = 15.0
"""The price of a contact that one chain is to do without, or the reward for one that it lacks."""
DRAGGED_SHORE = 1.5
"""The most that sea beside a dragged region costs, since it may be meant as an island."""

TUNING_ITERATIONS = 8
"""The tuner's iterations for a panel much like one that the chain drew. Others get double."""
MUCH_ALIKE = 0.01
"""The `unlikeness` of sizes that differ by a tenth."""


def annealed(
    job: Job, plan: RepairPlan, budget: schedule.SweepBudget, seed: int, feedback: Feedback
) -> Iterator[Arrangement]:
    """An arrangement from each of several chains, the most promising first."""
    lanes, prices, options = (
        most_unlike(job.areas, LANES),
        _prices_for(job, plan),
        job.project.layout,
    )
    seeds = np.random.SeedSequence(seed + options.seed).generate_state(budget.chains, np.uint64)
    chains = _chains(job, plan, lanes, prices, seeds.tolist())
    chains[0].compile(feedback)
    # One chain is never hot, so that it finds what the least change can do.
    is_hot = [plan.restless or k > 0 for k in range(len(chains))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(partial(_cool, job, plan, budget), chains, is_hot))
    for chain in chains if plan.restless else ():
        chain.reprice(prices)  # so that they can be compared
    index, sketches = job.project.geography.index, {it: it.sketch() for it in chains}
    is_kinked = {it: options.guarantee == "universal" and it.kinks > 0 for it in chains}

    def promise(chain: Chain) -> tuple[bool, int, float]:
        broken = broken_rules(job.rules, index, sketches[chain].boxes)
        return is_kinked[chain], len(broken), chain.cost

    seen = {_neighbours(plan, job.contacts)}
    for chain in sorted(chains, key=promise):
        sketch = sketches[chain]
        if plan.restless:
            if (its := _neighbours(plan, sketch.layout.contacts(sketch.boxes[0]))) in seen:
                continue
            seen.add(its)
        if options.sea or not is_kinked[chain]:
            yield _finished(job, plan, lanes, sketch, chain.aspect)


def _chains(
    job: Job, plan: RepairPlan, lanes: list[int], prices: Prices, seeds: list[int]
) -> list[Chain]:
    """Each starts from the old layout, with the regions that must move put in a way of its own."""
    options = job.project.layout
    placed = job.project.geography.marked(id for rule in plan.bearings for id in rule.regions)
    held = replace(plan.held(job, plan.anchors, plan.aimed | placed), masses=plan.masses)
    springs = [springs_for(held, job.areas[lane]) for lane in lanes]
    needed = frames_of(np.concatenate([plan.anchors, job.frames[:, None]], axis=1))
    is_cramped = job.is_new.any() and not np.allclose(needed, job.frames, atol=0.05)
    draft = job.draft.widened(plan.frames)
    freedom = FRAME_FREEDOM if is_cramped or draft is not job.draft else 1.0
    aspect = job.aspect if draft is job.draft else aspect_of(plan.frames)
    aspects = (job.aspect,) * 2 if options.aspect else (aspect / freedom, aspect * freedom)
    chains = []
    for k, seed in enumerate(seeds):
        start = rough_start(draft, plan.movers, plan.anchors, k, sea=options.sea).sketch(lanes)
        its = _challenged(prices, job, plan, seed) if plan.restless and k else prices
        chains.append(
            Chain(held, its, springs, aspects, start, sea=options.sea, seed=seed, in_place=True)
        )
    return chains


def _cool(
    job: Job, plan: RepairPlan, budget: schedule.SweepBudget, chain: Chain, is_hot: bool
) -> None:
    """Take steps near the change alone, while the walls everywhere follow."""
    is_universal = job.project.layout.guarantee == "universal"
    ramps = RAMPS | {"kink_cost": KINK_COSTS} if is_universal else RAMPS
    cooling, finishing = schedule.stages(ramps, budget)
    for stage, settings in enumerate([*(cooling if is_hot else []), *finishing]):
        chain.set(**settings)
        if stage > len(finishing) // 2 and plan.bearings:
            _aim_again(job, plan, chain)
        chain.run(1, 0)
        with chain.working_near(np.flatnonzero(plan.near)):
            chain.run(budget.sweeps, schedule.STEPS_PER_SWEEP)
        if is_universal and settings is finishing[1]:
            straighten(chain, finishing[0] | {"kink_cost": settings["kink_cost"]})
    chain.run(6, 0)


def _aim_again(job: Job, plan: RepairPlan, chain: Chain) -> None:
    """A bearing asks for no one place, so its anchors follow the regions where it allows."""
    geography, (boxes, frames) = job.project.geography, chain.drawing()
    wanted = centres_of(steered(boxes, frames, plan.bearings, geography.index, plan.urgency))
    free = geography.marked(id for rule in plan.bearings for id in rule.regions) & ~plan.aimed
    chain.aim(np.flatnonzero(free), wanted[:, free])


def _neighbours(plan: RepairPlan, contacts: Ints) -> frozenset[tuple[int, ...]]:
    """What tells one arrangement of the unsettled regions from another."""
    on_land = contacts[contacts[:, :2].max(axis=1) < len(plan.unsettled)]
    return frozenset(map(tuple, on_land[plan.unsettled[on_land[:, :2]].any(axis=1)].tolist()))


def _prices_for(job: Job, plan: RepairPlan) -> Prices:
    prices, index = contact_prices(job.terrain), job.project.geography.index
    _suit_the_hand(prices, plan)
    _favour_the_present(prices, job, plan)
    _enforce(prices, job.rules, index, plan.urgency)
    if plan.urgency > 1:
        _favour_sure_bearings(prices, plan, index)
    return prices


def _suit_the_hand(prices: Prices, plan: RepairPlan) -> None:
    """Any neighbour that a drag gives a region is meant, and a crack is too easy a way out."""
    dragged = np.flatnonzero(plan.dragged)
    for cells in ((dragged, slice(FILLER)), (slice(FILLER), dragged)):
        prices[cells] = np.minimum(prices[cells], 0)
    for shores in (prices[:, FILLER], prices[FILLER]) if plan.restless or len(dragged) else ():
        shores[:] = _units((shores + np.maximum(shores, 0.0)) * PRICE_UNIT)
        shores[dragged] = np.clip(shores[dragged], 0, _units(DRAGGED_SHORE))


def _favour_the_present(prices: Prices, job: Job, plan: RepairPlan) -> None:
    """Reward each contact that the picture has, the more the further it is from the change."""
    pairs, axes = job.contacts[:, :2], job.contacts[:, 2]
    arranged = job.project.geography.marked(id for area in job.edits.arranged for id in area)
    is_free = (plan.near & ~plan.aimed)[pairs].all(axis=1) & ~arranged[pairs].all(axis=1)
    kinds = [plan.unsettled[pairs].any(axis=1), is_free]
    prices[*pairs.T, axes] -= _units(
        np.select(kinds, np.divide(LOYALTY[:2], plan.urgency), LOYALTY[2])
    )
    # Sea that was there already is not for this repair to drain.
    lasting = job.shores[~plan.unsettled[job.shores[:, :2].max(axis=1)]]
    prices[*lasting.T] = np.minimum(prices[*lasting.T], 0)


def _enforce(
    prices: Prices, rules: Iterable[Rule], index: Mapping[str, int], urgency: float
) -> None:
    """Make a contact that breaks a rule dear, and one that a rule asks for cheap."""
    price = min(RULE_PRICE * urgency, DEAREST)
    for rule in rules:
        regions = [index[id] for id in rule.regions]
        either_way = regions, regions[::-1]
        if rule.kind in BEARINGS:
            axis, low, high = rule.order
            prices[index[high], index[low], axis] = _units(price)
        elif rule.kind == "apart":
            prices[either_way] = _units(price)
        elif rule.kind == "keep":
            prices[either_way] = _units(
                np.maximum(prices[either_way] * PRICE_UNIT - price / 2, -price)
            )


def _favour_sure_bearings(prices: Prices, plan: RepairPlan, index: Mapping[str, int]) -> None:
    """Springs can leave neighbours all but level, whereas a contact that way settles it."""
    for axis, first, second in (rule.order for rule in plan.bearings):
        low, high = index[first], index[second]
        if gaps_between(plan.anchors[0, low], plan.anchors[0, high]).max() <= NEIGHBOURLY:
            prices[low, high, axis] = _units(-RULE_PRICE)


def _challenged(prices: Prices, job: Job, plan: RepairPlan, seed: int) -> Prices:
    """A copy in which the present arrangement is not the best, in a way that the seed chooses."""
    prices = prices.copy()
    random, contacts, unsettled = np.random.default_rng(seed), job.contacts, plan.unsettled
    present = {*map(frozenset, contacts[:, :2].tolist())}
    borders = ([link.first, link.second] for link in job.terrain.links if link.worth > 0)
    lost = [pair for pair in borders if frozenset(pair) not in present and unsettled[pair].any()]
    sizes = job.areas[0, contacts[:, :2]].min(axis=1)
    chances = unsettled[contacts[:, :2]].sum(axis=1) ** 3 * np.sqrt(sizes)
    if lost and random.random() < 1 / 3:
        pair = lost[random.integers(len(lost))]
        prices[pair, pair[::-1]] = _units(prices[pair, pair[::-1]] * PRICE_UNIT - CHALLENGE)
    elif chances.any():
        count = random.integers(1, 2 + unsettled.sum() // 3)
        for first, second, axis in random.choice(contacts, count, p=chances / chances.sum()):
            # Turning a contact makes a new arrangement, where ending it only makes a crack.
            turned = [first, second], [second, first], 1 - axis
            prices[first, second, axis] = _units(CHALLENGE)
            prices[turned] = _units(prices[turned] * PRICE_UNIT - CHALLENGE / 2)
    return prices


def _units(prices: NDArray[np.floating[Any]] | float) -> Prices:
    return np.asarray(np.clip(prices, -DEAREST, DEAREST) / PRICE_UNIT).astype(np.int16)


def _finished(
    job: Job, plan: RepairPlan, lanes: list[int], sketch: Sketch, aspect: float
) -> Arrangement:
    """What a chain has drawn, with fillers for every panel.

    `lanes` are the panels that it has drawn. The others start from a blend of those.
    """
    project, areas = job.project, job.areas
    aspect = job.aspect if np.isclose(aspect, job.aspect) else round(aspect, 3)
    one_sided = project.layout.guarantee == "universal"
    layout, fillers = settled_on_grid(sketch, areas[lanes], plan.masses, aspect, one_sided)
    nearness = np.array([1 / (unlikeness(areas[lanes], its) + 1e-12) for its in areas])
    blends = nearness / nearness.sum(axis=1, keepdims=True)
    # The regions near the change are held where the chain has left them.
    aimed = plan.aimed & ~pinned(job, job.rules)
    moves = sketch.boxes[:, : len(aimed)] - plan.anchors[lanes]
    anchors = plan.anchors + np.tensordot(blends, moves, 1) * (plan.near & ~aimed)[:, None]
    held = plan.held(job, anchors, aimed)
    tuner = Tuner(layout, aspect, held, RuleSprings(layout, job.rules, project.geography.index))
    tunings = []
    for k, panel in enumerate(project.panels if fillers.size else ()):
        is_drawn = nearness[k].max() > 1 / MUCH_ALIKE
        iterations = TUNING_ITERATIONS if is_drawn and not job.rules else 2 * TUNING_ITERATIONS
        tuned = tuner.tune(areas[k], np.exp(blends[k] @ np.log(fillers)), iterations)
        tunings.append(Tuning(panel.id, values_digest(project, panel), rounded(tuned)))
    return Arrangement(layout, project.layout.guarantee, aspect, tuple(tunings))
