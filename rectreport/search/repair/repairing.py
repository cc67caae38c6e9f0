"""Repairing a picture: near the change first, and more widely only while a rule still fails."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from rectreport.core.errors import PrecisionError
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.objective.weights import weights_for
from rectreport.search.annealing.schedule import Budget
from rectreport.search.choose import drawn_for_a_lock
from rectreport.search.repair.anchors import CLEARANCE, ruled_terrain
from rectreport.search.repair.before import picture_before
from rectreport.search.repair.following import followed
from rectreport.search.repair.memory import Memory
from rectreport.search.repair.plan import Plan, Request, make_plan, restless
from rectreport.search.repair.pricing import MOST_FOR_SIZE
from rectreport.search.repair.rules import Rule, broken_rules, rules_of

Say = Callable[[str], None]

THOROUGH = Budget(chains=10, stages=30, sweeps=3, finishing_stages=6)
"""For a build."""
PROMPT = Budget(chains=6, stages=12, sweeps=2, finishing_stages=4)
"""For someone who is waiting."""
URGENCIES = (1.0, 1.8, 3.0)
FINISHED = 3
"""How many of the best chains are tried against the rules before the repair is widened."""
OTHERS = Budget(chains=14, stages=16, sweeps=2, finishing_stages=4)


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


class Repairer:
    def __init__(self, project: Project, memory: Memory, say: Say) -> None:
        self._project, self._say = project, say
        self._weights = replace(weights_for(project), most_for_size=MOST_FOR_SIZE)
        self._own_rules = rules_of(project.layout)
        self._memory = replace(memory, edits=memory.edits.without(rules=self._own_rules))
        self.before = picture_before(project, self._memory)
        self._overruled = tuple(
            rule
            for rule in memory.edits.rules
            if rule not in (*self._memory.edits.rules, *self._own_rules)
        )
        self._rules = (*self._own_rules, *self.before.edits.rules)
        self._terrain = ruled_terrain(project, self._weights, self._rules)

    def repaired(self, request: Request, budget: Budget = THOROUGH) -> Repair | None:
        """The least change that follows the rules, or else the best try. None if there is none."""

        def faults(repair: Repair) -> tuple[int, ...]:
            unmet = request.new_rules.intersection(repair.dropped)
            narrowed = set(repair.narrow) - were_narrow
            return len(repair.broken), len(unmet), len(repair.dropped), len(narrowed)

        old_rules = set(self._rules) - request.new_rules
        index = self._project.geography.index
        were_narrow = set(broken_rules(old_rules, index, self.before.regions, CLEARANCE))
        tries = []
        for attempt, urgency in enumerate(URGENCIES):
            plan = self._plan(request, urgency)
            if not plan.near.any():
                return self._judged(followed(self._project, self._memory))
            for repair in islice(self._repairs(plan, urgency, budget, attempt), FINISHED):
                if faults(repair) == (0, 0, len(self._overruled), 0):
                    return repair
                tries.append(repair)
        return min(tries, key=faults, default=None)

    def others(self, regions: frozenset[str], seed: int) -> Iterator[Repair]:
        """Arrangements in which these regions have other neighbours, all different, best first."""
        plan = restless(self._plan(Request(unsettled=regions), 1.0), self._terrain, self.before)
        repairs = self._repairs(plan, 1.0, OTHERS, seed)
        return (repair for repair in repairs if not repair.broken and not repair.dropped)

    def _plan(self, request: Request, urgency: float) -> Plan:
        return make_plan(self._project, self._terrain, self.before, request, self._rules, urgency)

    def _repairs(self, plan: Plan, urgency: float, budget: Budget, seed: int) -> Iterator[Repair]:
        from rectreport.search.repair.reworking import Reworking

        given = self._project, self._terrain, self._weights, self.before, plan, self._rules
        seed += self._project.layout.seed
        try:
            for arrangement in Reworking(*given, urgency).arrangements(budget, seed, self._say):
                yield self._judged(arrangement)
        except (PrecisionError, NoLayoutError):  # these areas or perimeters cannot be drawn on it
            return

    def _judged(self, arrangement: Arrangement) -> Repair:
        project, index = self._project, self._project.geography.index
        drawn = drawn_for_a_lock(project, arrangement)
        boxes = np.array([realisation.boxes for realisation in drawn.realisations])
        land = (boxes[..., 2:] - boxes[..., :2])[:, : len(index)].prod(axis=2).sum(axis=1)
        boxes /= np.sqrt(land)[:, None, None]
        changed = self.before.changed(drawn.arrangement.layout.contacts(boxes[0]), boxes[0])
        dropped = broken_rules(self.before.edits.rules, index, boxes)
        return Repair(
            memory=Memory.of(project, drawn.arrangement, self.before.edits.without(rules=dropped)),
            cartogram=drawn,
            changed=tuple(id for id, k in index.items() if changed[k]),
            broken=tuple(broken_rules(self._own_rules, index, boxes)),
            dropped=(*self._overruled, *dropped),
            narrow=tuple(broken_rules(self._rules, index, boxes, CLEARANCE)),
        )
