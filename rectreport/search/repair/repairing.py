"""Repairing a picture: near the change first, and more widely only while a rule still fails."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from rectreport.common.boxes import areas_of
from rectreport.common.feedback import Feedback
from rectreport.core.errors import PrecisionError
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.model.rules import Rule, rules_of
from rectreport.objective.anchors import CLEARANCE
from rectreport.realising.judging import broken_rules
from rectreport.realising.memory import Memory
from rectreport.realising.new_numbers import followed
from rectreport.realising.panels import drawn_for_a_lock
from rectreport.search.annealing.schedule import SweepBudget
from rectreport.search.repair.plan import Job, RepairPlan, Wish, job_for, make_plan, restless

if TYPE_CHECKING:
    from rectreport.search.repair.notched import Site

THOROUGH = SweepBudget(chains=10, stages=30, sweeps=3, finishing_stages=6)
"""For a build."""
PROMPT = SweepBudget(chains=6, stages=12, sweeps=2, finishing_stages=4)
"""For someone who is waiting."""
SMALL_MAP, PROMPT_ON_A_SMALL_MAP = 32, replace(PROMPT, chains=12, stages=16)
"""Each of its regions is large, so a poor result shows, and there is time to look further."""
URGENCIES = (1.0, 1.8, 3.0)
FINISHED = 3
"""How many of the best chains are tried against the rules before the repair is widened."""
OTHERS = SweepBudget(chains=14, stages=16, sweeps=2, finishing_stages=4)


@dataclass(frozen=True)
class Repair:
    memory: Memory
    cartogram: Cartogram
    changed: tuple[str, ...]
    """The regions that moved, or have other neighbours."""
    broken: tuple[Rule, ...]
    """Rules of the project that still fail."""
    dropped: tuple[Rule, ...]
    """Decisions of the editor that had to be given up."""
    narrow: tuple[Rule, ...]
    """Rules that fail, or hold by too little to be seen to."""


def repaired(
    project: Project, memory: Memory, wish: Wish, feedback: Feedback, *, promptly: bool = False
) -> Repair | None:
    """The least change that follows the rules, or else the best try. None if there is none."""
    if memory.arrangement.pieces is not None:
        found = _site(project, memory, wish.released).repaired(wish.unsettled, feedback)
        return _compared(project, memory, found) if found else None
    own_rules, index, edits = rules_of(project.layout), project.geography.index, memory.edits
    memory = replace(memory, edits=edits.without(rules=own_rules))
    overruled = tuple(rule for rule in edits.rules if rule not in (*memory.edits.rules, *own_rules))
    job = job_for(project, memory)
    prompt = PROMPT_ON_A_SMALL_MAP if len(index) <= SMALL_MAP else PROMPT
    were_narrow = set(broken_rules(set(job.rules) - wish.new_rules, index, job.regions, CLEARANCE))

    def faults(repair: Repair) -> tuple[int, ...]:
        unmet, narrowed = wish.new_rules & set(repair.dropped), set(repair.narrow) - were_narrow
        return len(repair.broken), len(unmet), len(repair.dropped), len(narrowed)

    def tries() -> Iterator[Repair]:
        for attempt, urgency in enumerate(URGENCIES):
            if not (plan := make_plan(job, wish, urgency)).near.any():
                yield _judged(job, followed(project, memory))
                return
            budget = prompt if promptly else THOROUGH
            yield from islice(_repairs(job, plan, budget, attempt, feedback), FINISHED)

    best = None
    for repair in tries():
        best = min(best or repair, repair, key=faults)
        if not any(faults(best)):
            break
    return best and replace(best, dropped=(*overruled, *best.dropped))


def alternatives(
    project: Project, memory: Memory, regions: Collection[str], seed: int
) -> Iterator[Repair]:
    """Arrangements in which these regions have other neighbours, all different, the best first."""
    if memory.arrangement.pieces is not None:
        return _unlike(project, memory, _site(project, memory).others(regions, seed))
    job = job_for(project, memory)
    plan = restless(job, make_plan(job, Wish(unsettled=frozenset(regions)), 1.0))
    repairs = _repairs(job, plan, OTHERS, seed, Feedback())
    return (repair for repair in repairs if not repair.broken and not repair.dropped)


def warm_up(project: Project, memory: Memory, feedback: Feedback) -> None:
    """Load or compile the search now, so that the first repair is as quick as the rest."""
    if memory.arrangement.pieces is not None:
        _site(project, memory).chains(0, 1, feedback)
        return
    job, anywhere = job_for(project, memory), frozenset([project.geography.regions[0].id])
    least = SweepBudget(chains=1, stages=1, sweeps=1, finishing_stages=2)
    next(_repairs(job, make_plan(job, Wish(anywhere), 1.0), least, 0, feedback), None)


def _repairs(
    job: Job, plan: RepairPlan, budget: SweepBudget, seed: int, feedback: Feedback
) -> Iterator[Repair]:
    from rectreport.search.repair.annealing import annealed

    # These areas or perimeters may be impossible to draw on what it finds.
    with suppress(PrecisionError, NoLayoutError):
        for arrangement in annealed(job, plan, budget, seed, feedback):
            yield _judged(job, arrangement)


def _judged(job: Job, arrangement: Arrangement) -> Repair:
    """Draws every panel exactly, to see which regions have changed and which rules hold."""
    project, index = job.project, job.project.geography.index
    drawn = drawn_for_a_lock(project, arrangement)
    boxes = np.array([realisation.boxes for realisation in drawn.realisations])
    boxes /= np.sqrt(areas_of(boxes[:, : len(index)]).sum(axis=1))[:, None, None]
    changed = job.changed(drawn.arrangement.layout.contacts(boxes[0]), boxes[0])
    dropped = broken_rules(job.edits.rules, index, boxes)
    return Repair(
        memory=Memory.of(project, drawn.arrangement, job.edits.without(rules=dropped)),
        cartogram=drawn,
        changed=tuple(id for id, k in index.items() if changed[k]),
        broken=tuple(broken_rules(rules_of(project.layout), index, boxes)),
        dropped=tuple(dropped),
        narrow=tuple(broken_rules(job.rules, index, boxes, CLEARANCE)),
    )


def _site(project: Project, memory: Memory, released: Collection[str] = ()) -> "Site":
    from rectreport.search.repair.notched import Site

    return Site(project, memory, released)


def _compared(project: Project, memory: Memory, found: Arrangement) -> Repair:
    """A notched layout follows all its rules, so only what has changed is left to tell."""
    drawn = drawn_for_a_lock(project, found)
    then, now = map(_surroundings, (memory.arrangement, drawn.arrangement))
    changed = tuple(id for id in now if now[id] != then.get(id))
    edits = memory.edits.without(then.keys() - now.keys())
    return Repair(Memory.of(project, drawn.arrangement, edits), drawn, changed, (), (), ())


def _unlike(project: Project, memory: Memory, found: Iterator[Arrangement]) -> Iterator[Repair]:
    seen = [_surroundings(memory.arrangement)]
    for arrangement in found:
        if (its := _surroundings(arrangement)) not in seen:
            seen.append(its)
            yield _compared(project, memory, arrangement)


def _surroundings(notched: Arrangement) -> dict[str, set[tuple[str | None, int]]]:
    """Whom each region touches, and on which side. The sea is None."""
    ids = [*notched.regions, *(notched.regions[it] for it in notched.pieces or ())]
    found: dict[str, set[tuple[str | None, int]]] = {id: set() for id in notched.regions}
    for before, after, axis in notched.layout.contacts().tolist():
        for rect, other, side in ((before, after, axis + 2), (after, before, axis)):
            beyond = ids[other] if other < len(ids) else None
            if rect < len(ids) and ids[rect] != beyond:
                found[ids[rect]].add((beyond, side))
    return found
