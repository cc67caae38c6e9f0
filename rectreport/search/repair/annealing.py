"""Annealing near a change, with the rest of the picture held where it is."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from rectreport.common.arrays import Ints
from rectreport.common.boxes import centres_of, frames_of
from rectreport.common.feedback import Feedback
from rectreport.model.cartogram import Arrangement
from rectreport.model.sizes import most_unlike
from rectreport.objective.guide import aspect_of
from rectreport.objective.springs import springs_for
from rectreport.realising.judging import broken_rules
from rectreport.search.annealing import schedule
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.reheating import straighten
from rectreport.search.repair.finishing import finished
from rectreport.search.repair.job import Job
from rectreport.search.repair.plan import Plan
from rectreport.search.repair.pricing import Prices, challenged, prices_for
from rectreport.search.repair.starts import rough_start
from rectreport.search.repair.steering import steered

RAMPS: schedule.Ramps = {
    "temperature": (1.3, 0.4, 0.03),
    "area_stiffness": (2.0, 6.0, 20.0),
    "area_learning": (0.15, 0.2, 0.3),
    "kink_stiffness": (4.0, 14.0, 30.0),
}
KINK_COSTS = (3.0, 14.0, 1000.0)
FRAME_FREEDOM = 1.25
"""How far the frame's proportions may give for a region that belongs outside it."""


def annealed(
    job: Job, plan: Plan, budget: schedule.Budget, seed: int, feedback: Feedback
) -> Iterator[Arrangement]:
    """An arrangement from each of several chains, the most promising first."""
    lanes, prices, options = (
        most_unlike(job.areas, LANES),
        prices_for(job, plan),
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
            yield finished(job, plan, lanes, sketch, chain.aspect)


def _chains(
    job: Job, plan: Plan, lanes: list[int], prices: Prices, seeds: list[int]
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
        its = challenged(prices, job, plan, seed) if plan.restless and k else prices
        chains.append(
            Chain(held, its, springs, aspects, start, sea=options.sea, seed=seed, in_place=True)
        )
    return chains


def _cool(job: Job, plan: Plan, budget: schedule.Budget, chain: Chain, is_hot: bool) -> None:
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


def _aim_again(job: Job, plan: Plan, chain: Chain) -> None:
    """A bearing asks for no one place, so its anchors follow the regions where it allows."""
    geography, (boxes, frames) = job.project.geography, chain.drawing()
    wanted = centres_of(steered(boxes, frames, plan.bearings, geography.index, plan.urgency))
    free = geography.marked(id for rule in plan.bearings for id in rule.regions) & ~plan.aimed
    chain.aim(np.flatnonzero(free), wanted[:, free])


def _neighbours(plan: Plan, contacts: Ints) -> frozenset[tuple[int, ...]]:
    """What tells one arrangement of the unsettled regions from another."""
    on_land = contacts[contacts[:, :2].max(axis=1) < len(plan.unsettled)]
    return frozenset(map(tuple, on_land[plan.unsettled[on_land[:, :2]].any(axis=1)].tolist()))
