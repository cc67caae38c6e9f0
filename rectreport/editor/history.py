"""One state of the layout in the editor, and the history of them."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rectreport.colour.neighbours import colour_slots
from rectreport.common.arrays import Floats
from rectreport.common.boxes import areas_of, centres_of
from rectreport.model.cartogram import ColourSlots
from rectreport.model.project import Project
from rectreport.model.rules import Edits, Rule, rules_of
from rectreport.pipeline.lock.use import Settled
from rectreport.realising.judging import failing_rules
from rectreport.search import Repair

MOST_STEPS = 500


@dataclass(frozen=True, eq=False)
class EditStep:
    settled: Settled
    boxes: Floats
    """Each region's room in each panel. The land has area 1, and stays put from step to step."""
    deed: str = ""
    """What led here, such as `move Bremen`."""

    @classmethod
    def first(cls, settled: Settled) -> "EditStep":
        settled = replace(settled, colours=colour_slots(settled.cartogram))
        boxes = _land(settled)
        middles = (boxes[..., :2].min(axis=1) + boxes[..., 2:].max(axis=1)) / 2
        return cls(settled, boxes - np.tile(middles, 2)[:, None])

    @property
    def project(self) -> Project:
        """With the regions that lack data but keep their places."""
        return self.settled.whole

    @property
    def edits(self) -> Edits:
        return self.settled.memory.edits

    def deciding(self, edits: Edits, deed: str) -> "EditStep":
        """The same picture with other decisions."""
        memory = replace(self.settled.memory, edits=edits)
        return EditStep(replace(self.settled, memory=memory), self.boxes, deed)

    def then(self, repair: Repair, deed: str, moved: Collection[str] = ()) -> "EditStep":
        """The repaired picture, recoloured where it must be and lined up with this one."""
        settled = replace(self.settled, memory=repair.memory, drawn=repair.cartogram)
        if clashing := self._clashing(settled, moved):
            slots = settled.colours
            regions = {id: slot for id, slot in slots.regions.items() if id not in clashing}
            settled = replace(settled, colours=ColourSlots(regions, slots.categories))
            settled = replace(settled, colours=colour_slots(settled.cartogram))
        boxes, index = _land(settled), settled.whole.geography.index
        still = [k for id, k in index.items() if id not in moved] or list(index.values())
        shifts = np.median(centres_of(boxes - self.boxes)[:, still], axis=1)
        return EditStep(settled, boxes - np.tile(shifts, 2)[:, None], deed)

    @cached_property
    def failing(self) -> list[Rule]:
        """Rules and decisions that new numbers have broken."""
        project = self.settled.project
        rules = (*rules_of(project.layout), *self.edits.without(project.absent).rules)
        return failing_rules(self.settled.cartogram, rules)

    @cached_property
    def contacts(self) -> set[tuple[int, int]]:
        """Each pair of regions that touch in the first panel, the left or upper one first."""
        return {(a, b) for a, b, _ in self.settled.cartogram.shapes[0].contacts.tolist()}

    def _clashing(self, after: Settled, moved: Collection[str]) -> set[str]:
        """Of two regions of one colour that have come to touch, the moved or else the smaller."""
        slots, ids = after.colours.regions, list(after.project.geography.index)
        areas = areas_of(self.boxes[0])
        return {
            ids[min(pair, key=lambda k: (ids[k] not in moved, areas[k]))]
            for pair in EditStep(after, self.boxes).contacts - self.contacts
            if slots[ids[pair[0]]] == slots[ids[pair[1]]]
        }


@dataclass
class History:
    past: list[EditStep]
    """It ends with the present."""
    future: list[EditStep] = field(default_factory=list)

    @property
    def now(self) -> EditStep:
        return self.past[-1]

    def add(self, step: EditStep) -> None:
        self.past, self.future = [*self.past[-MOST_STEPS:], step], []

    def undo(self) -> str:
        if len(self.past) == 1:
            return "There is nothing to undo."
        self.future.append(self.past.pop())
        return f"Undone: {self.future[-1].deed}."

    def redo(self) -> str:
        if not self.future:
            return "There is nothing to redo."
        self.past.append(self.future.pop())
        return f"Redone: {self.now.deed}."


def _land(settled: Settled) -> Floats:
    """A region that lacks data keeps its place, as the first of the fillers."""
    waiting = len(settled.whole.geography.regions) - len(settled.project.geography.regions)
    panels = []
    for shapes, drawn in zip(settled.cartogram.shapes, settled.cartogram.realisations, strict=True):
        land = len(shapes.rooms) + len(settled.cartogram.arrangement.pieces or ())
        gaps = drawn.boxes[land : land + waiting]
        panels.append(
            np.vstack([shapes.rooms, gaps]) / np.sqrt(shapes.areas.sum() + areas_of(gaps).sum())
        )
    return np.array(panels)
