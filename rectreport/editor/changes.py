"""What can be asked of a layout in the editor. Each is a repair, made while someone waits."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from rectreport import search
from rectreport.common.arrays import Floats
from rectreport.common.boxes import gaps_between
from rectreport.common.feedback import Feedback
from rectreport.editor.steps import Step
from rectreport.errors import RectreportError
from rectreport.model.rules import Edits, Rule, rules_of, worded

PULLED_AWAY = 0.5
"""A region dragged this share of its own size from another is no longer meant to touch it."""


class Refusal(RectreportError):
    """Something that the editor will not or cannot do. The layout is as it was."""


def moved(now: Step, drag: search.Drag) -> search.Repair:
    """With the regions dropped there, and held there from now on."""
    _refuse_if_placed(now, drag.regions)
    geography, edits, boxes = now.project.geography, now.edits, now.boxes[drag.panel].copy()
    boxes[geography.marked(drag.regions)] += np.tile(drag.by, 2)
    undone = [it for it in edits.rules if _is_undone(it, boxes, geography.index, drag.regions)]
    put = tuple(dict.fromkeys((*edits.put, *drag.regions)))
    return _repaired(now, replace(edits.without(rules=undone), put=put), search.Wish(drag=drag))


def sent_back(now: Step, regions: Sequence[str]) -> search.Repair:
    """With regions where the map has them, and nothing decided about them."""
    _refuse_if_placed(now, regions)
    return _repaired(now, now.edits.without(regions), search.Wish(released=frozenset(regions)))


def ruled(now: Step, rule: Rule) -> search.Repair:
    """With two regions made to touch or to part."""
    for own in rules_of(now.project.layout):
        if own.kind in ("keep", "apart") and own.regions == rule.regions and own != rule:
            raise _overruled(now, [own])
    edits = now.edits.without(rules=[rule])
    edits = replace(edits, **{rule.kind: (*getattr(edits, rule.kind), rule.regions)})
    repair = _repaired(now, edits, search.Wish(new_rules=frozenset([rule])))
    if rule in repair.dropped:
        raise Refusal(
            f"No way was found to make them {'touch' if rule.kind == 'keep' else 'part'} in "
            "every panel. Drag one of them part of the way first."
        )
    return repair


def mended(now: Step) -> search.Repair:
    """With the rules holding again."""
    repair = search.repaired(now.project, now.settled.memory, search.Wish(), Feedback())
    if repair is None or (now.failing and set(now.failing) <= set(repair.broken)):
        raise Refusal("No way was found to mend it. Drag one of those regions first.")
    return _checked(now, repair)


def others(now: Step, regions: Sequence[str], seed: int) -> Iterator[search.Repair]:
    """Other arrangements of an area, the best first."""
    earlier = tuple(area for area in now.edits.arranged if not set(area) <= set(regions))
    memory = replace(now.settled.memory, edits=replace(now.edits, arranged=earlier))
    for repair in search.alternatives(now.project, memory, regions, seed):
        chosen = replace(repair.memory.edits, arranged=(*earlier, tuple(regions)))
        yield replace(repair, memory=replace(repair.memory, edits=chosen))


def _repaired(now: Step, edits: Edits, wish: search.Wish) -> search.Repair:
    memory = replace(now.settled.memory, edits=edits)
    if repair := search.repaired(now.project, memory, wish, Feedback(), promptly=True):
        return _checked(now, repair)
    raise Refusal("No exact drawing was found for that. Try somewhere nearby.")


def _checked(now: Step, repair: search.Repair) -> search.Repair:
    if broken := [rule for rule in repair.broken if rule not in now.failing]:
        raise _overruled(now, broken)
    return repair


def _refuse_if_placed(now: Step, regions: Collection[str]) -> None:
    rules = rules_of(now.project.layout)
    if placed := [rule for rule in rules if rule.kind == "at" and rule.regions[0] in regions]:
        raise _overruled(now, placed)


def _overruled(now: Step, rules: Sequence[Rule]) -> Refusal:
    project = now.project
    return Refusal(f"That would break {worded(project, rules)}. Change it in {project.path} first.")


def _is_undone(rule: Rule, boxes: Floats, index: dict[str, int], sent: Collection[str]) -> bool:
    """Whether a drag says the opposite of an earlier decision, and so replaces it."""
    if sum(id in sent for id in rule.regions) != 1:
        return False
    pair = boxes[[index[id] for id in rule.regions]]
    gap, size = gaps_between(*pair).max(), np.sqrt((pair[:, 2:] - pair[:, :2]).prod(axis=1).min())
    return bool(gap > PULLED_AWAY * size if rule.kind == "keep" else gap < 0)
