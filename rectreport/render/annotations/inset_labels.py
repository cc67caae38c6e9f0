"""The name of an inset that is too small to hold it, in the sea beside it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.shapes import CANVAS_WIDTH, Boxes
from rectreport.render.annotations.callouts import place_callout
from rectreport.render.annotations.free_space import (
    Cover,
    FreeSpace,
    Line,
    Writing,
    extent,
    gaps,
    grown,
    line_box,
)
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.text.labels import roles
from rectreport.render.text.metrics import Ruler

MOST_NAMED = 16
"""More, such as Puerto Rico's municipalities, are a small map of their own."""
FEW_PANELS = 3
"""A page carries the names for every panel and width. With more panels, they are not worth that
for an inset that shows its code in a wide picture."""
GAP, AIR = 2.0, 2.0
SLIDES = (-0.5, -0.25, 0, 0.25, 0.5)
"""At the furthest, a name is flush with one side of its inset."""
ROOMY = 8.0
"""Other land that is nearer to a name than this could be taken for its owner."""
# Costs, in pixels off centre.
ABOVE, BESIDE, A_LINE, CROWDING, A_LEADER = 10.0, 14.0, 4.0, 3.0, 100.0
PLANS_KEPT = 40

Spot = tuple[float, Writing]
"""With its cost."""


def unlabelled_insets(scene: Scene, view: View, zoom: float) -> list[int]:
    """Those that no label fits, at this many pixels to the unit."""
    is_inset = scene.project.geography.marked(scene.project.insets)
    if not 0 < is_inset.sum() <= MOST_NAMED:
        return []
    is_inset &= view.shapes.areas > 0  # or it has no tile
    # A group's label already names its only member.
    alone = [its[0] for its in scene.totals.groups.values() if view.groups and len(its) == 1]
    is_inset[alone] = False
    insets = _too_small(scene, view, np.flatnonzero(is_inset).tolist(), zoom)
    if insets and len(scene.views) > FEW_PANELS:
        never = _too_small(scene, view, insets, 1)
        return [it for it in insets if it in never or not scene.labellers[it].short]
    return insets


def _too_small(scene: Scene, view: View, regions: Sequence[int], zoom: float) -> list[int]:
    sides, values = ((view.rooms[:, 2:] - view.rooms[:, :2]) * zoom).tolist(), view.briefs
    given = roles(scene.labellers, scene.labelling, sides, values)
    return [k for k in regions if not scene.labellers[k].fit(given[k], values[k], *sides[k])]


def name_insets(
    scene: Scene, view: View, insets: Sequence[int], space: FreeSpace, labels: Cover, size: float
) -> list[Writing]:
    """It takes their places in `space`. `labels` is what a leader had better miss."""
    zoom, ruler = space.width / CANVAS_WIDTH, scene.style.look.ruler
    rooms, seen = view.rooms * zoom, np.flatnonzero(~view.specks(zoom)).tolist()
    is_short = scene.project.presentation.labels == "short"
    names = {k: (is_short and scene.labellers[k].short) or scene.names[k] for k in insets}
    ways = {k: [list(map(Line, it)) for it in ruler.wrappings(names[k])[:2]] for k in insets}
    insets, spots = sorted(insets, key=lambda it: rooms[it, 0]), []
    for inset in insets:
        others = view.shapes.cover([it for it in seen if it != inset]) * zoom
        spots.append(_spots(rooms[inset], others, ways[inset], size, space.width, ruler))
    chosen = dict(zip(insets, _cheapest(spots), strict=True))
    writings = []
    for inset in sorted(insets, key=lambda it: chosen[it] is None):
        name = chosen[inset] or place_callout(
            space, labels, rooms[inset], ways[inset], size, scene.style
        )
        space.take(name.box)
        if name.leader is not None:
            space.take(line_box(name.leader))
        writings.append(replace(name, instead_of=rooms[inset]))
    return writings


def _cheapest(choices: Sequence[list[Spot]]) -> list[Writing | None]:
    """One spot for each name, with no two touching. None where the name needs a leader.

    They are placed together, since in a tight row every second one must go above.
    """
    plans: list[tuple[float, list[Writing | None]]] = [(0.0, [])]
    for spots in choices:
        boxes, longer = grown(np.reshape([it.box for _, it in spots], (-1, 4)), AIR), []
        for cost, placed in plans:
            taken = np.reshape([it.box for it in placed if it], (-1, 4))
            free = compress(spots, gaps(boxes, taken).min(axis=1, initial=np.inf) > 0)
            longer += [(cost + more, [*placed, it]) for more, it in (*free, (A_LEADER, None))]
        plans = sorted(longer, key=lambda plan: round(plan[0], 3))[:PLANS_KEPT]
    return plans[0][1]


def _spots(
    own: Floats, others: Boxes, ways: list[list[Line]], size: float, width: float, ruler: Ruler
) -> list[Spot]:
    """The places round `own` that are in the sea and within the picture's width, with costs."""
    found = []
    for lines in ways:
        sides = extent(lines, size, ruler)
        centred, before, after = (
            (own[:2] + own[2:] - sides) / 2,
            own[:2] - GAP - sides,
            own[2:] + GAP,
        )
        lefts = centred[0] + np.array(SLIDES) * abs(sides[0] - (own[2] - own[0]))
        lefts = np.unique(lefts.clip(0, max(width - sides[0], 0)))
        spots = [
            (left, top, cost + abs(left - centred[0]))
            for top, cost in ((after[1], 0), (before[1], ABOVE))
            for left in lefts
        ]
        spots += [
            (x, centred[1], BESIDE) for x in (before[0], after[0]) if 0 <= x <= width - sides[0]
        ]
        corners, costs = np.hsplit(np.array(spots), [2])
        boxes = np.hstack([corners, corners + sides])
        apart = gaps(boxes, others).min(axis=1, initial=np.inf)
        costs = costs[:, 0] + A_LINE * len(lines) + CROWDING * (ROOMY - apart).clip(min=0)
        found += [
            (cost, Writing(lines, size, box))
            for cost, box in zip(costs[apart > AIR].tolist(), boxes[apart > AIR], strict=True)
        ]
    return found
