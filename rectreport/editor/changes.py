"""What can be asked of a layout in the editor, and saying truly what came of it.

Each change is a repair, made while someone waits.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rectreport import search
from rectreport.common.arrays import Floats
from rectreport.common.boxes import aspects_of, centres_of, gaps_between
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.editor.history import EditStep
from rectreport.errors import RectreportError
from rectreport.model.geography import Pair
from rectreport.model.project import Project
from rectreport.model.rules import Edits, Rule, rules_of, worded
from rectreport.objective.weights import STRIP
from rectreport.search import Drag

PULLED_AWAY = 0.5
"""A region dragged this share of its own size from another is no longer meant to touch it."""

LEAST_PROGRESS = 0.25
"""A region that gets less than this share of the way, among the same neighbours, has not moved."""
MUCH_THINNER = 1.5

WORDINGS = {
    "put": "{} stays put",
    "keep": "{} touch",
    "apart": "{} do not touch",
    "arranged": "{} stay as arranged",
}


class Refusal(RectreportError):
    """Something that the editor will not or cannot do. The layout is as it was."""


def moved(now: EditStep, drag: search.Drag) -> search.Repair:
    """With the regions dropped there, and held there from now on."""
    refuse_if_placed(now, drag.regions)
    geography, edits, boxes = now.project.geography, now.edits, now.boxes[drag.panel].copy()
    boxes[geography.marked(drag.regions)] += np.tile(drag.by, 2)
    undone = [it for it in edits.rules if _is_undone(it, boxes, geography.index, drag.regions)]
    put = tuple(dict.fromkeys((*edits.put, *drag.regions)))
    return _repaired(now, replace(edits.without(rules=undone), put=put), search.Wish(drag=drag))


def sent_back(now: EditStep, regions: Sequence[str]) -> search.Repair:
    """With regions where the map has them, and nothing decided about them."""
    refuse_if_placed(now, regions)
    return _repaired(now, now.edits.without(regions), search.Wish(released=frozenset(regions)))


def ruled(now: EditStep, rule: Rule) -> search.Repair:
    """With two regions made to touch or to part."""
    for own in rules_of(now.project.layout):
        if own.kind in ("keep", "apart") and own.regions == rule.regions and own != rule:
            raise overruled(now, [own])
    edits = now.edits.without(rules=[rule])
    edits = replace(edits, **{rule.kind: (*getattr(edits, rule.kind), rule.regions)})
    repair = _repaired(now, edits, search.Wish(new_rules=frozenset([rule])))
    if rule in repair.dropped:
        raise Refusal(
            f"No way was found to make them {'touch' if rule.kind == 'keep' else 'part'} in "
            "every panel. Drag one of them part of the way first."
        )
    return repair


def mended(now: EditStep) -> search.Repair:
    """With the rules holding again."""
    repair = search.repaired(now.project, now.settled.memory, search.Wish(), Feedback())
    if repair is None or (now.failing and set(now.failing) <= set(repair.broken)):
        raise Refusal("No way was found to mend it. Drag one of those regions first.")
    return _checked(now, repair)


def others(now: EditStep, regions: Sequence[str], seed: int) -> Iterator[search.Repair]:
    """Other arrangements of an area, the best first."""
    earlier = tuple(area for area in now.edits.arranged if not set(area) <= set(regions))
    memory = replace(now.settled.memory, edits=replace(now.edits, arranged=earlier))
    for repair in search.alternatives(now.project, memory, regions, seed):
        chosen = replace(repair.memory.edits, arranged=(*earlier, tuple(regions)))
        yield replace(repair, memory=replace(repair.memory, edits=chosen))


def _repaired(now: EditStep, edits: Edits, wish: search.Wish) -> search.Repair:
    if now.project.layout.shapes == "notched":
        raise Refusal(
            "A notched layout keeps each region among its true neighbours, so none can be moved, "
            "joined or parted. Select some regions, and choose Other arrangements."
        )
    memory = replace(now.settled.memory, edits=edits)
    if repair := search.repaired(now.project, memory, wish, Feedback(), promptly=True):
        return _checked(now, repair)
    raise Refusal("No exact drawing was found for that. Try somewhere nearby.")


def _checked(now: EditStep, repair: search.Repair) -> search.Repair:
    if broken := [rule for rule in repair.broken if rule not in now.failing]:
        raise overruled(now, broken)
    return repair


def refuse_if_placed(now: EditStep, regions: Collection[str]) -> None:
    rules = rules_of(now.project.layout)
    if placed := [rule for rule in rules if rule.kind == "at" and rule.regions[0] in regions]:
        raise overruled(now, placed)


def overruled(now: EditStep, rules: Sequence[Rule]) -> Refusal:
    project = now.project
    return Refusal(f"That would break {worded(project, rules)}. Change it in {project.path} first.")


def _is_undone(rule: Rule, boxes: Floats, index: dict[str, int], sent: Collection[str]) -> bool:
    """Whether a drag says the opposite of an earlier decision, and so replaces it."""
    if sum(id in sent for id in rule.regions) != 1:
        return False
    pair = boxes[[index[id] for id in rule.regions]]
    gap, size = gaps_between(*pair).max(), np.sqrt((pair[:, 2:] - pair[:, :2]).prod(axis=1).min())
    return bool(gap > PULLED_AWAY * size if rule.kind == "keep" else gap < 0)


def has_moved(before: EditStep, after: EditStep, drag: Drag) -> bool:
    dragged = before.project.geography.marked(drag.regions)
    shifts = centres_of(after.boxes - before.boxes)[drag.panel, dragged]
    changed = {region for contact in before.contacts ^ after.contacts for region in contact}
    has_progressed = (shifts @ drag.by > LEAST_PROGRESS * drag.by @ drag.by).any()
    return bool(has_progressed or dragged[list(changed)].any())


def has_arrived(before: EditStep, after: EditStep, drag: Drag) -> bool:
    """Whether each region covers the spot that it was dropped on, and got over halfway there."""
    dragged = before.project.geography.marked(drag.regions)
    goals = centres_of(before.boxes[drag.panel, dragged]) + drag.by
    boxes = after.boxes[drag.panel, dragged]
    is_halfway = np.hypot(*(centres_of(boxes) - goals).T) <= np.hypot(*drag.by) / 2
    return bool(is_halfway.all() and (gaps_between(boxes, np.tile(goals, 2)) <= 0).all())


def costs(before: EditStep, after: EditStep) -> list[str]:
    """A sentence for each thing that is better or worse, which reads before the change or after."""
    project, then, now = after.project, before.drawn.fidelity, after.drawn.fidelity
    sentences = [*border_costs(project, then.lost, now.lost), *side_costs(before, after)]
    was, aspects = (aspects_of(step.boxes) for step in (before, after))
    is_stretched = aspects > np.maximum(MUCH_THINNER * was, STRIP)
    is_stretched &= project.layout.shapes != "notched"  # whose boxes are only rooms for labels
    if strips := [id for id, k in project.geography.index.items() if is_stretched[:, k].any()]:
        sentences.append(f"Stretched into a strip: {named(project, strips)}.")
    return sentences + decision_costs(before, after)


def border_costs(
    project: Project, was_lost: Collection[Pair], lost: Collection[Pair], where: str = ""
) -> list[str]:
    return [
        *_pairs_said(project, "{} regained" + where, "border", was_lost, lost),
        *_pairs_said(project, "{} lost" + where, "border", lost, was_lost),
    ]


def side_costs(before: EditStep, after: EditStep) -> list[str]:
    project, then, now = after.project, before.drawn.fidelity.wrong_sides, after.drawn.fidelity
    return [
        *_pairs_said(project, "{} put right", "wrong side", then, (*now.wrong_sides, *now.lost)),
        *_pairs_said(project, "{} on the wrong side", "neighbour", now.wrong_sides, then),
    ]


def decision_costs(before: EditStep, after: EditStep) -> list[str]:
    decided = {rule.regions for rule in after.edits.rules}
    given_up = [rule for rule in before.edits.rules if rule.regions not in decided]
    return [f"That ends your {worded(after.project, given_up)}."] if given_up else []


def _pairs_said(
    project: Project, pattern: str, noun: str, pairs: Collection[Pair], unless: Collection[Pair]
) -> list[str]:
    old = set(unless)
    new = ["–".join(named(project, [id]) for id in pair) for pair in pairs if pair not in old]
    return [f"{pattern.format(counted(len(new), noun))}: {listing(new, most=3)}."] if new else []


@dataclass(frozen=True)
class Decision:
    """Something decided in the editor, in words, which can be struck from the list."""

    text: str
    regions: tuple[str, ...]
    others: Edits
    """All that remains without it."""


def decisions_of(project: Project, edits: Edits) -> list[Decision]:
    decisions = []
    for kind, wording in WORDINGS.items():
        entries = getattr(edits, kind)
        for entry in entries:
            regions = (entry,) if kind == "put" else entry
            others = replace(edits, **{kind: tuple(it for it in entries if it != entry)})
            decisions.append(Decision(wording.format(named(project, regions)), regions, others))
    if ids := edits.tiled:  # all in one line, since a map of seats may have hundreds
        text = f"{named(project, ids)} {'was' if len(ids) == 1 else 'were'} laid by hand"
        decisions.append(Decision(text, ids, replace(edits, tiled=())))
    return decisions


def named(project: Project, ids: Iterable[str]) -> str:
    regions, index = project.geography.regions, project.geography.index
    names = [regions[index[id]].name or id for id in ids]
    return " and ".join(names) if len(names) == 2 else listing(names, most=3)
