"""Filler areas for numbers that a lock has not seen, such that its picture stays put.

Numbers near those of a remembered panel get that panel's fillers. Further ones are tuned towards
what it drew, moved as the guide moves. It needs NumPy alone.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of
from rectreport.core.errors import PrecisionError
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Panel, Project
from rectreport.model.rules import rules_of
from rectreport.model.sizes import SMALLEST_AREA, panel_areas
from rectreport.objective.anchors import RuleSprings, anchored, ruled_terrain
from rectreport.objective.terrain import Terrain
from rectreport.realising.fillers import rounded, tuner_for, values_digest
from rectreport.realising.judging import broken_rules
from rectreport.realising.memory import Memory, Precedent
from rectreport.realising.tuner import Tuner

DISTANCES = (0.025, 0.12)
"""Shares of the land that change hands: tuning begins at the first, and is whole at the second."""
THINNING = (1.08, 1.3)
"""The same for how much thinner rectangles get, where the old numbers are not known."""
FIRMNESS = 2.0


def followed(project: Project, memory: Memory) -> Arrangement:
    """The remembered arrangement, which has the project's regions, tuned for each of its panels."""
    if stored := memory.as_stored(project):
        return stored
    memory = memory.in_order(list(project.geography.index))
    arrangement = memory.arrangement
    seen = {tuning.digest: tuning.fillers for tuning in arrangement.tunings}
    follower, tunings = _Follower(project, memory), []
    for panel in project.panels:
        digest = values_digest(project, panel)
        tunings.append(Tuning(panel.id, digest, seen.get(digest) or follower.fillers(panel)))
    return replace(arrangement, tunings=tuple(tunings))


class _Follower:
    def __init__(self, project: Project, memory: Memory) -> None:
        self._project, self._memory = project, memory
        self._index = project.geography.index
        self._rules = (*rules_of(project.layout), *memory.edits.rules)

    def fillers(self, panel: Panel) -> tuple[float, ...]:
        precedent = self._memory.precedent(panel, np.arange(len(self._index)))
        try:
            return rounded(self._best(np.maximum(panel_areas(panel), SMALLEST_AREA), precedent))
        except PrecisionError:  # realising the panel will say so, if it matters
            return rounded(precedent.fillers)

    def _best(self, areas: Floats, precedent: Precedent) -> Floats:
        """The precedent's fillers, tuned no further than new numbers and the rules need."""
        start = precedent.fillers
        drawn = self._memory.drawn(np.append(areas, start))
        novelty = self._novelty(precedent, drawn)
        if self._memory.arrangement.pieces is not None:  # no numbers can break its rules
            tuner = (
                tuner_for(self._project, self._memory.arrangement, self._terrain)
                if novelty
                else None
            )
            return start ** (1 - novelty) * tuner(areas, start) ** novelty if tuner else start
        if novelty == 0 and self._faults(areas, start) == (0, 0):
            return start
        wanted = drawn[: len(areas)]
        if novelty > 0 and precedent.shares is not None:
            wanted = self._carried(areas, precedent.shares, start, wanted)
        tuned = self._tuned(areas, start, wanted, FIRMNESS)
        tries = [start ** (1 - novelty) * tuned**novelty, tuned]
        if any(rule.kind == "at" for rule in self._rules) and novelty > 0:
            del tries[0]
        if self._rules and self._faults(areas, tuned)[0]:
            tries.append(self._tuned(areas, tuned, wanted, 0.0))
        return min(tries, key=lambda fillers: self._faults(areas, fillers))

    def _novelty(self, precedent: Precedent, drawn: Floats) -> float:
        """From 0 for numbers much like the precedent's to 1 for unlike ones."""
        if precedent.shares is not None:
            return float(np.interp(precedent.distance, DISTANCES, (0, 1)))
        width, height = (drawn[:, 2:] - drawn[:, :2])[: len(self._index)].T
        elongation = np.exp(np.abs(np.log(width / height)).mean())
        thinning = elongation / (self._memory.arrangement.elongation or 1.0)
        return float(np.interp(thinning, THINNING, (0, 1)))

    def _carried(self, areas: Floats, shares: Floats, fillers: Floats, now: Floats) -> Floats:
        """The guide for `areas`, each box as far off it as that region was drawn for `shares`."""
        guide, then = self._terrain.guide, self._memory.drawn(np.append(shares, fillers))
        offsets = centres_of(then[: len(areas)]) - centres_of(guide.boxes(shares))
        boxes = guide.boxes(areas) + np.tile(offsets, 2)
        return boxes + np.tile(areas @ (centres_of(now) - centres_of(boxes)), 2)

    def _tuned(self, areas: Floats, start: Floats, wanted: Floats, firmness: float) -> Floats:
        """Fillers that bring the regions near their `wanted` boxes, and hold the rules."""
        layout, aspect = self._memory.arrangement.layout, self._memory.arrangement.aspect
        aimed = self._project.geography.marked(self._memory.edits.put)
        firm = np.full(len(areas), firmness)
        terrain = anchored(self._terrain, areas[None], wanted[None], firmness=firm, aimed=aimed)
        springs = RuleSprings(layout, self._rules, self._index)
        return Tuner(layout, aspect, terrain, springs).tune(areas, start)

    def _faults(self, areas: Floats, fillers: Floats) -> tuple[int, int]:
        """How many rules break, and how many borders that used to hold."""
        held = self._memory.arrangement.held
        if not (self._rules or held):
            return 0, 0
        boxes = self._memory.drawn(np.append(areas, fillers))
        contacts = self._memory.arrangement.layout.contacts(boxes)[:, :2].tolist()
        lost = {frozenset(map(self._index.get, pair)) for pair in held}
        lost -= set(map(frozenset, contacts))
        return len(broken_rules(self._rules, self._index, boxes[None])), len(lost)

    @cached_property
    def _terrain(self) -> Terrain:
        return ruled_terrain(self._project, self._rules)
