"""Saying truly what a change in the editor did, and what it cost."""

from collections.abc import Collection

import numpy as np

from rectreport.common.boxes import aspects_of, centres_of, gaps_between
from rectreport.common.phrases import counted, listing
from rectreport.editor.decisions import named
from rectreport.editor.steps import Step
from rectreport.model.geography import Pair
from rectreport.model.rules import worded
from rectreport.objective.weights import STRIP
from rectreport.search import Drag

LEAST_PROGRESS = 0.25
"""A region that gets less than this share of the way, among the same neighbours, has not moved."""
MUCH_THINNER = 1.5


def has_moved(before: Step, after: Step, drag: Drag) -> bool:
    dragged = before.project.geography.marked(drag.regions)
    shifts = centres_of(after.boxes - before.boxes)[drag.panel, dragged]
    changed = {region for contact in before.contacts ^ after.contacts for region in contact}
    has_progressed = (shifts @ drag.by > LEAST_PROGRESS * drag.by @ drag.by).any()
    return bool(has_progressed or dragged[list(changed)].any())


def has_arrived(before: Step, after: Step, drag: Drag) -> bool:
    """Whether each region covers the spot that it was dropped on, and got over halfway there."""
    dragged = before.project.geography.marked(drag.regions)
    goals = centres_of(before.boxes[drag.panel, dragged]) + drag.by
    boxes = after.boxes[drag.panel, dragged]
    is_halfway = np.hypot(*(centres_of(boxes) - goals).T) <= np.hypot(*drag.by) / 2
    return bool(is_halfway.all() and (gaps_between(boxes, np.tile(goals, 2)) <= 0).all())


def costs(before: Step, after: Step) -> list[str]:
    """A sentence for each thing that is better or worse, which reads before the change or after."""
    project, then, now = after.project, *(it.settled.cartogram.fidelity for it in (before, after))
    names = {region.id: region.name or region.id for region in project.geography.regions}

    def sentence(pattern: str, noun: str, pairs: Collection[Pair], unless: Collection[Pair]) -> str:
        new = [f"{names[a]}–{names[b]}" for a, b in pairs if (a, b) not in unless]
        return f"{pattern.format(counted(len(new), noun))}: {listing(new, most=3)}." * bool(new)

    sentences = [
        sentence("{} regained", "border", then.lost, now.lost),
        sentence("{} lost", "border", now.lost, then.lost),
        sentence("{} put right", "wrong side", then.wrong_sides, (*now.wrong_sides, *now.lost)),
        sentence("{} on the wrong side", "neighbour", now.wrong_sides, then.wrong_sides),
    ]
    was, aspects = (aspects_of(step.boxes) for step in (before, after))
    is_stretched = aspects > np.maximum(MUCH_THINNER * was, STRIP)
    if strips := [id for id, k in project.geography.index.items() if is_stretched[:, k].any()]:
        sentences.append(f"Stretched into a strip: {named(project, strips)}.")
    decided = {rule.regions for rule in after.edits.rules}
    if given_up := [rule for rule in before.edits.rules if rule.regions not in decided]:
        sentences.append(f"That ends your {worded(project, given_up)}.")
    return list(filter(None, sentences))
