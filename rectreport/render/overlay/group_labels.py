"""A group's name and total, in the sea beside it or, if it has no coast, on its own land."""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.overlay.room import Cover, Room, gaps, grown
from rectreport.render.overlay.writing import Line, Writing, extent
from rectreport.render.scene.placing import Boxes
from rectreport.render.text.metrics import Ruler

AIR, NEARBY, STEP = 2.5, 12.0, 5.0
MEMBERS = 12
"""A label keeps to this many of the group's largest regions, so that no islet can draw it off."""
FURTHEST = 30.0
LARGEST_COVER = 0.3
"""The share of a group that its label may hide."""
# Costs, in pixels from the group's land.
OFF_CENTRE, NEAR_OTHERS, OVERHANG, ON_LAND, HIDING = 0.22, 160.0, 0.8, 70.0, 200.0


def place_group_label(
    room: Room, members: Boxes, ways: list[list[Line]], size: float, ruler: Ruler
) -> Writing | None:
    areas = (members[:, 2:] - members[:, :2]).prod(axis=1)
    larger = np.argsort(-areas, kind="stable")[: 4 * MEMBERS]
    ranked = larger[:MEMBERS]
    main = members[ranked[areas[ranked] >= areas.max() / 10]]
    centre = areas @ (members[:, :2] + members[:, 2:]) / 2 / areas.sum()
    own, found = Cover(members, room.bounds), []
    for lines in ways:
        sides = extent(lines, size, ruler)
        boxes = _spots(room, main, sides)
        if not len(boxes):
            continue
        airy, wide = grown(boxes, AIR), grown(boxes, NEARBY)
        distance, covered = gaps(boxes, main).min(axis=1), room.land.share_of(airy)
        costs = distance + OVERHANG * room.overhang(boxes) + ON_LAND * (covered > 0)
        costs += OFF_CENTRE * np.hypot(*((boxes[:, :2] + boxes[:, 2:]) / 2 - centre).T)
        costs += NEAR_OTHERS * (room.land.share_of(wide) - own.share_of(wide))
        costs += HIDING * _most_hidden(airy, members[larger])
        hides = covered > (own.share_of(airy) if sides.prod() < LARGEST_COVER * areas.sum() else 0)
        costs[hides | (distance > FURTHEST) | (room.clashes(grown(airy, AIR)) > 0)] = np.inf
        best = int(costs.round(3).argmin())
        writing = Writing(lines, size, boxes[best], on_land=bool(covered[best]))
        found += [(round(costs[best], 3), writing)] * bool(np.isfinite(costs[best]))
    return min(found, key=lambda each: each[0])[1] if found else None


def _most_hidden(boxes: Boxes, regions: Boxes) -> Floats:
    """For each box, the largest share that it hides of any one region."""
    shared = np.minimum(boxes[:, None, 2:], regions[:, 2:]) - np.maximum(
        boxes[:, None, :2], regions[:, :2]
    )
    return np.asarray(
        (shared.clip(min=0) / (regions[:, 2:] - regions[:, :2])).prod(axis=2).max(axis=1)
    )


def _spots(room: Room, main: Boxes, sides: Boxes) -> Boxes:
    low = np.maximum(main[:, :2].min(axis=0) - sides - FURTHEST, room.bounds[:2])
    high = np.minimum(main[:, 2:].max(axis=0) + FURTHEST, room.bounds[2:] - sides)
    step = STEP * max(room.width / 700, 0.6)
    across, down = np.meshgrid(*(np.arange(a, b, step) for a, b in zip(low, high, strict=True)))
    corners = np.c_[across.ravel(), down.ravel()]
    return np.hstack([corners, corners + sides])
