"""A group's name and total, in the sea beside it or, if it has no coast, on its own land."""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.shapes import Boxes
from rectreport.render.annotations.free_space import (
    Cover,
    FreeSpace,
    Line,
    Writing,
    extent,
    gaps,
    grown,
)
from rectreport.render.text.metrics import Ruler

AIR, NEARBY, STEP = 2.5, 12.0, 5.0
MEMBERS = 12
"""A label keeps to this many of the group's largest regions, so that no islet can draw it off."""
FURTHEST = 30.0
LARGEST_COVER = 0.3
"""The share of a group that its label may hide."""
# Costs, in pixels from the group's land.
OFF_CENTRE, NEAR_OTHERS, OVERHANG, ON_LAND, HIDING = 0.22, 160.0, 0.8, 70.0, 200.0
NEAR_WORDS = 30.0


def place_group_label(
    space: FreeSpace, members: Boxes, land: Boxes, ways: list[list[Line]], size: float, ruler: Ruler
) -> Writing | None:
    """`members` has one box for each region, and `land` all that they cover."""
    group, best, least = _Group(space, members, land), None, np.inf
    for on_land in (False, True):
        for lines in ways if least > ON_LAND * on_land else ():
            boxes, costs = group.places(extent(lines, size, ruler), on_land)
            if len(costs) and costs.min() < least:
                least, best = (
                    costs.min(),
                    Writing(lines, size, boxes[costs.argmin()], on_land=on_land),
                )
    return best


class _Group:
    def __init__(self, space: FreeSpace, members: Boxes, land: Boxes) -> None:
        areas = (members[:, 2:] - members[:, :2]).prod(axis=1)
        # Regions of one tile each are all as large as each other.
        ranked = np.flatnonzero(areas >= np.sort(areas)[-MEMBERS:][0] * (1 - 1e-6))
        self._room, self._area = space, areas.sum()
        self._main = members[ranked[areas[ranked] >= areas.max() / 10]]
        self._centre = areas @ (members[:, :2] + members[:, 2:]) / 2 / areas.sum()
        self._own = Cover(land, space.bounds)

    def places(self, sides: Floats, on_land: bool) -> tuple[Boxes, Floats]:
        """Where a label of this width and height could lie, and what each place costs."""
        space, own = self._room, self._own
        boxes = _spots(space, self._main, sides, STEP * (1.5 if on_land else 1))
        covered = space.land.share_of(grown(boxes, AIR))
        if on_land:
            small = sides.prod() < LARGEST_COVER * self._area
            boxes = boxes[small & (covered > 0) & (covered <= own.share_of(grown(boxes, AIR)))]
        else:
            boxes = boxes[covered == 0]
        distance = gaps(boxes, self._main).min(axis=1)
        boxes, distance = boxes[distance <= FURTHEST], distance[distance <= FURTHEST]
        ours = own.share_of(grown(boxes, NEARBY))
        others = space.land.share_of(grown(boxes, NEARBY)) - ours
        apart = gaps(boxes, space.taken).min(axis=1, initial=np.inf)
        costs = distance + NEAR_OTHERS * others + NEAR_WORDS * (apart < NEARBY)
        costs += OVERHANG * space.overhang(boxes)
        costs += OFF_CENTRE * np.hypot(*((boxes[:, :2] + boxes[:, 2:]) / 2 - self._centre).T)
        if on_land:
            costs += ON_LAND + HIDING * _most_hidden(boxes, self._main)
        clear = (others <= ours) & (apart > 2 * AIR)
        # Far from any land, it would be taken for the name of the nearest.
        wide = grown(boxes, FURTHEST)
        clear &= (ours > 0) | (2 * own.share_of(wide) >= space.land.share_of(wide))
        return boxes[clear], costs[clear].round(3)


def _most_hidden(boxes: Boxes, regions: Boxes) -> Floats:
    """For each box, the largest share that it hides of any one region."""
    shared = np.minimum(boxes[:, None, 2:], regions[:, 2:]) - np.maximum(
        boxes[:, None, :2], regions[:, :2]
    )
    return np.asarray(
        (shared.clip(min=0) / (regions[:, 2:] - regions[:, :2])).prod(axis=2).max(axis=1)
    )


def _spots(space: FreeSpace, main: Boxes, sides: Floats, step: float) -> Boxes:
    low = np.maximum(main[:, :2].min(axis=0) - sides - FURTHEST, space.bounds[:2])
    high = np.minimum(main[:, 2:].max(axis=0) + FURTHEST, space.bounds[2:] - sides)
    step *= max(space.width / 600, 0.7)
    across, down = np.meshgrid(*(np.arange(a, b, step) for a, b in zip(low, high, strict=True)))
    corners = np.c_[across.ravel(), down.ravel()]
    return np.hstack([corners, corners + sides])
