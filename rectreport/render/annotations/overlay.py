"""All the words on one panel at one width."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from rectreport.model.shapes import CANVAS_WIDTH, Boxes
from rectreport.render.annotations.callouts import place_callout, place_remark, wrapped
from rectreport.render.annotations.free_space import (
    Cover,
    FreeSpace,
    Line,
    Writing,
    extent,
    grown,
    line_box,
)
from rectreport.render.annotations.group_labels import place_group_label
from rectreport.render.annotations.inset_labels import name_insets, unlabelled_insets
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.text.labels import Box

SMALL_PICTURE, SMALL_SIZE, SIZE = 600, 11, 12.5
SMALL_NAME, NAME = 9, 11
"""The sizes of an inset's name, which are those of a label inside a small region."""
MARGIN = 60.0
LABEL_REACH = (22.0, 12.0)
"""How far from its room's middle a label usually reaches."""
PADDING = 2.5


@dataclass(frozen=True)
class Overlay:
    """In pixels of a picture as wide as it was planned for."""

    writings: list[Writing]
    top: float
    """Of the land and the words together."""
    bottom: float

    @property
    def obstacles(self) -> list[Box]:
        boxes = [each.box for each in self.writings if each.on_land]
        boxes += [line_box(each.leader) for each in self.writings if each.leader is not None]
        boxes += [each.instead_of for each in self.writings if each.instead_of is not None]
        return [grown(box, PADDING).tolist() for box in boxes]


_planned = WeakKeyDictionary[Scene, dict[tuple[View, float], Overlay]]()


def plan_overlay(scene: Scene, view: View, width: float) -> Overlay:
    """Placing is slow, and a report draws one panel at one width in several files."""
    known = _planned.setdefault(scene, {})
    if (view, width) not in known:
        known[view, width] = _plan(scene, view, width)
    return known[view, width]


def _plan(scene: Scene, view: View, width: float) -> Overlay:
    zoom, ruler = width / CANVAS_WIDTH, scene.style.look.ruler
    top, bottom = (edge * zoom for edge in view.land_rows)
    rooms, seen = view.rooms * zoom, ~view.specks(zoom)
    named = scene.project.presentation.labels != "none" and not view.flow
    groups = list(zip(view.groups, scene.totals.groups.values(), strict=True)) if named else []
    noted = {note.region for note in view.callouts}
    insets = [it for it in unlabelled_insets(scene, view, zoom) if it not in noted] if named else []
    if not (groups or view.callouts or insets) or not seen.any():
        return Overlay([], top, bottom)
    size, name_size = (SMALL_SIZE, SMALL_NAME) if width < SMALL_PICTURE else (SIZE, NAME)
    notes = [wrapped(it.heading, it.text, size, width, ruler) for it in view.callouts]
    space = FreeSpace(
        view.shapes.cover(np.flatnonzero(seen).tolist()) * zoom,
        width,
        MARGIN + sum(extent(ways[-1], size, ruler)[1] + 20 for ways in notes),
    )
    labels = Cover(_middles(rooms[seen]), space.bounds)
    writings = name_insets(scene, view, insets, space, labels, name_size)

    def beside(members: list[int], ways: list[list[Line]]) -> Writing | None:
        if not (shown := [place for place in members if seen[place]]):
            return None
        return place_group_label(
            space, rooms[shown], view.shapes.cover(shown) * zoom, ways, size, ruler
        )

    for note, ways in zip(view.callouts, notes, strict=True):
        # A line would point at one region, so a group's note stands in for its label if it can.
        if note.group and not note.at and (label := beside(scene.totals.groups[note.group], ways)):
            callout, groups = label, [it for it in groups if it[0].label != note.group]
        elif note.region is None:
            callout = place_remark(space, note.at or (0, 1), ways, size, ruler)
        else:
            callout = place_callout(
                space, labels, rooms[note.region], ways, size, scene.style, note.at
            )
            space.take(line_box(np.asarray(callout.leader)))
        writings.append(callout)
        space.take(callout.box)
    for tally, members in sorted(groups, key=lambda group: -len(group[1])):
        names = ruler.wrappings(tally.label)[:2]
        ways = [[*(Line(line, True) for line in lines), Line(tally.text)] for lines in names]
        if label := beside(members, ways):
            writings.append(label)
            space.take(label.box)
    return Overlay(
        writings, space.taken[:, 1].min(initial=top), space.taken[:, 3].max(initial=bottom)
    )


def _middles(land: Boxes) -> Boxes:
    middles = (land[:, :2] + land[:, 2:]) / 2
    reach = np.minimum((land[:, 2:] - land[:, :2]) * 0.4, LABEL_REACH)
    return np.hstack([middles - reach, middles + reach])
