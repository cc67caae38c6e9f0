"""What can be asked of a layout in the editor. Each is a repair, made while someone waits."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.errors import RectreportError
from rectreport.model.project import Project
from rectreport.objective.guide import centres_of
from rectreport.search.repair.before import Before
from rectreport.search.repair.memory import Edits, Memory
from rectreport.search.repair.plan import Request
from rectreport.search.repair.repairing import PROMPT, THOROUGH, Repair, Repairer
from rectreport.search.repair.rules import Rule, gaps_between, rules_of, worded

SMALL_MAP = 32
FOR_A_SMALL_MAP = replace(PROMPT, chains=12, stages=16)
"""Each of its regions is large, so a poor result shows, and there is time to look further."""
PULLED_AWAY = 0.5
"""A region dragged this share of its own size from another is no longer meant to touch it."""


class Refusal(RectreportError):
    """Something that the editor will not or cannot do. The layout is as it was."""


class Reformer:
    def __init__(self, project: Project, memory: Memory, failing: Collection[Rule]) -> None:
        """`failing` are the project's rules that new numbers have broken already."""
        self._project, self._memory, self._failing = project, memory, set(failing)
        self._rules = rules_of(project.layout)

    def moved(self, regions: Sequence[str], panel: int, by: Floats) -> Repair:
        """With regions shifted in one panel, in units of the square root of the land's area."""
        self._refuse_if_placed(regions)
        index, edits = self._project.geography.index, self._memory.edits
        before, rows = self._repairer(edits).before, [index[id] for id in regions]
        shifts = _in_every_panel(before, rows, panel, by)
        sent = {id: centres_of(before.regions[:, index[id]]) + shifts for id in regions}
        boxes = before.regions[panel].copy()
        boxes[rows] += np.tile(by, 2)
        edits = edits.without(rules=[r for r in edits.rules if _is_undone(r, boxes, index, sent)])
        edits = replace(edits, put=tuple(dict.fromkeys((*edits.put, *regions))))
        return self._repaired(edits, Request(sent=sent))

    def sent_back(self, regions: Sequence[str]) -> Repair:
        """With regions where the map has them, and nothing decided about them."""
        self._refuse_if_placed(regions)
        edits = self._memory.edits.without(regions)
        return self._repaired(edits, Request(released=frozenset(regions)))

    def ruled(self, rule: Rule) -> Repair:
        """With two regions made to touch or to part."""
        for own in self._rules:
            if own.kind in ("keep", "apart") and own.regions == rule.regions and own != rule:
                raise self._overruled(own)
        edits = self._memory.edits.without(rules=[rule])
        edits = replace(edits, **{rule.kind: (*getattr(edits, rule.kind), rule.regions)})
        repair = self._repaired(edits, Request(new_rules=frozenset([rule])))
        if rule in repair.dropped:
            raise Refusal(
                f"No way was found to make them {'touch' if rule.kind == 'keep' else 'part'} in "
                "every panel. Drag one of them part of the way first."
            )
        return repair

    def mended(self) -> Repair:
        """With the rules holding again."""
        repair = self._repairer(self._memory.edits).repaired(Request(), THOROUGH)
        if repair is None or (self._failing and self._failing <= set(repair.broken)):
            raise Refusal("No way was found to mend it. Drag one of those regions first.")
        return self._checked(repair)

    def others(self, regions: Sequence[str], seed: int) -> Iterator[Repair]:
        """Other arrangements of an area, the best first."""
        edits = self._memory.edits
        earlier = tuple(area for area in edits.arranged if not set(area) <= set(regions))
        repairer = self._repairer(replace(edits, arranged=earlier))
        for repair in repairer.others(frozenset(regions), seed):
            chosen = replace(repair.memory.edits, arranged=(*earlier, tuple(regions)))
            yield replace(repair, memory=replace(repair.memory, edits=chosen))

    def _repairer(self, edits: Edits) -> Repairer:
        return Repairer(self._project, replace(self._memory, edits=edits), lambda message: None)

    def _repaired(self, edits: Edits, request: Request) -> Repair:
        budget = FOR_A_SMALL_MAP if len(self._project.geography.regions) <= SMALL_MAP else PROMPT
        if (repair := self._repairer(edits).repaired(request, budget)) is None:
            raise Refusal("No exact drawing was found for that. Try somewhere nearby.")
        return self._checked(repair)

    def _checked(self, repair: Repair) -> Repair:
        if broken := [rule for rule in repair.broken if rule not in self._failing]:
            raise self._overruled(*broken)
        return repair

    def _refuse_if_placed(self, regions: Collection[str]) -> None:
        if placed := [r for r in self._rules if r.kind == "at" and r.regions[0] in regions]:
            raise self._overruled(*placed)

    def _overruled(self, *rules: Rule) -> Refusal:
        return Refusal(
            f"That would break {worded(self._project, rules)}. "
            f"Change it in {self._project.path} first."
        )


def _in_every_panel(before: Before, rows: list[int], panel: int, by: Floats) -> Floats:
    """A shift for each panel, that ends at the same spot of the same rectangle."""
    boxes = before.draft.boxes
    starts = np.average(centres_of(before.regions[:, rows]), 1, before.areas[panel, rows])
    end = starts[panel] + by
    host = boxes[:, gaps_between(boxes[panel], np.tile(end, 2)).max(axis=1).argmin()]
    extents = host[:, 2:] - host[:, :2]
    spots = host[:, :2] + np.clip((end - host[panel, :2]) / extents[panel], 0, 1) * extents
    return np.asarray(spots + end - spots[panel] - starts)


def _is_undone(rule: Rule, boxes: Floats, index: dict[str, int], sent: Collection[str]) -> bool:
    """Whether a drag says the opposite of an earlier decision, and so replaces it."""
    if sum(id in sent for id in rule.regions) != 1:
        return False
    pair = boxes[[index[id] for id in rule.regions]]
    gap, size = gaps_between(*pair).max(), np.sqrt((pair[:, 2:] - pair[:, :2]).prod(axis=1).min())
    return bool(gap > PULLED_AWAY * size if rule.kind == "keep" else gap < 0)
