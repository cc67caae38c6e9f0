"""One state of the layout in the editor, and the history of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self, cast

import numpy as np

from rectreport.colour.neighbours import colour_slots
from rectreport.common.arrays import Floats
from rectreport.common.boxes import areas_of, centres_of
from rectreport.model.cartogram import Cartogram, ColourSlots
from rectreport.model.project import Project
from rectreport.model.rules import Edits, Rule, rules_of
from rectreport.model.shapes import pairs_of
from rectreport.model.tiles import Tiling
from rectreport.pipeline.lock.use import Settled
from rectreport.realising.judging import failing_rules, fidelity_of
from rectreport.search import Repair
from rectreport.tiles import tiled, tilings_of
from rectreport.tiles.parts import with_parts

if TYPE_CHECKING:
    from rectreport.shapes.tiles import Tiles

MOST_STEPS = 500


@dataclass(frozen=True, eq=False)
class EditStep:
    settled: Settled
    boxes: Floats
    """Each region's room in each panel. The land has area 1, and stays put from step to step."""
    deed: str = ""
    """What led here, such as `move Bremen`."""

    @staticmethod
    def first(settled: Settled) -> "EditStep":
        drawn = tiled(settled.cartogram, settled.tiles, settled.memory.edits)
        settled = replace(settled, colours=colour_slots(drawn))
        boxes = _land(settled)
        middles = (boxes[..., :2].min(axis=1) + boxes[..., 2:].max(axis=1)) / 2
        boxes -= np.tile(middles, 2)[:, None]
        if not tilings_of(drawn):
            return EditStep(settled, boxes)
        return TileStep(settled, boxes, tiles=replace(drawn, colours=settled.colours))

    @property
    def drawn(self) -> Cartogram:
        """What a build would draw."""
        return self.settled.cartogram

    def lock_bytes(self) -> bytes:
        return self.settled.lock_bytes(self.drawn)

    @property
    def project(self) -> Project:
        """With the regions that lack data but keep their places."""
        return self.settled.whole

    @property
    def edits(self) -> Edits:
        return self.settled.memory.edits

    def deciding(self, edits: Edits, deed: str) -> Self:
        """The same picture with other decisions."""
        memory = replace(self.settled.memory, edits=edits)
        return replace(self, settled=replace(self.settled, memory=memory), deed=deed)

    def then(self, repair: Repair, deed: str, moved: Collection[str] = ()) -> "EditStep":
        """The repaired picture, recoloured where it must be and lined up with this one."""
        settled = replace(self.settled, memory=repair.memory, drawn=repair.cartogram)
        if clashing := self._clashing(EditStep(settled, self.boxes), moved):
            settled = replace(settled, colours=_recoloured(settled.cartogram, clashing))
        boxes, index = _land(settled), settled.whole.geography.index
        still = [k for id, k in index.items() if id not in moved] or list(index.values())
        shifts = np.median(centres_of(boxes - self.boxes)[:, still], axis=1)
        return EditStep(settled, boxes - np.tile(shifts, 2)[:, None], deed)

    @cached_property
    def failing(self) -> list[Rule]:
        """Rules and decisions that new numbers have broken, or that tiles could not follow."""
        project = self.settled.project
        rules = (*rules_of(project.layout), *self.edits.without(project.absent).rules)
        return failing_rules(self.drawn, rules)

    @cached_property
    def contacts(self) -> set[tuple[int, int]]:
        """Each pair of regions that touch in the first panel, the left or upper one first."""
        return {(a, b) for a, b, _ in self.settled.cartogram.shapes[0].contacts.tolist()}

    def _clashing(self, after: "EditStep", moved: Collection[str]) -> set[str]:
        """Of two regions of one colour that have come to touch, the moved or else the smaller."""
        slots, ids = self.settled.colours.regions, list(self.project.geography.index)
        areas = areas_of(self.boxes[0])
        return {
            ids[min(pair, key=lambda k: (ids[k] not in moved, areas[k]))]
            for pair in after.contacts - self.contacts
            if slots[ids[pair[0]]] == slots[ids[pair[1]]]
        }


@dataclass(frozen=True, eq=False)
class TileStep(EditStep):
    """The tiles are what is shown and changed. The rectangles under them stay as they are."""

    tiles: Cartogram = field(kw_only=True)

    @property
    def drawn(self) -> Cartogram:
        return self.tiles

    @property
    def tilings(self) -> tuple[Tiling, ...]:
        return tilings_of(self.tiles)

    @cached_property
    def contacts(self) -> set[tuple[int, int]]:
        """In any panel, with the lower place first."""
        return set().union(*(pairs_of(it.contacts) for it in set(self.tiles.shapes)))

    def retiled(self, tilings: Sequence[Tiling], deed: str, moved: Collection[str]) -> "TileStep":
        """With other tiles in each panel, recoloured where it must be.

        This spares what makes `tiled` too slow to wait for: panels that are alike are judged once,
        and no rooms are found for labels, which the page places itself.
        """
        project, shapes = self.tiles.project, list["Tiles"]()
        alike: dict[Tiling, Tiles] = {}
        olds = cast("Sequence[Tiles]", self.tiles.shapes)
        for old, tiling, panel in zip(olds, tilings, project.panels, strict=True):
            tiling = with_parts(tiling, panel) if project.presentation.divides else tiling
            shapes.append(alike.setdefault(tiling, replace(old, tiling=tiling)))
        tiles = replace(self.tiles, shapes=tuple(shapes), fidelity=fidelity_of(project, shapes))
        step = replace(self, tiles=tiles, deed=deed)
        if not (clashing := self._clashing(step, moved)):
            return step
        tiles = replace(tiles, colours=_recoloured(tiles, clashing))
        return replace(step, settled=replace(self.settled, colours=tiles.colours), tiles=tiles)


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


def _recoloured(drawn: Cartogram, ids: Collection[str]) -> ColourSlots:
    kept = {id: slot for id, slot in drawn.colours.regions.items() if id not in ids}
    return colour_slots(replace(drawn, colours=replace(drawn.colours, regions=kept)))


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
