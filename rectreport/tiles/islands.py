"""Bringing far islands near the rest of the land."""

from collections.abc import Collection

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of

NARROWEST_STRAIT, STRAIT = 1.5, 0.05
"""The water left before an island: in tiles, and as a share of the side of all the land."""
TRIES = 8


def drawn_in(boxes: Floats, islands: Ints, counts: Ints, fixed: Collection[int]) -> Floats:
    """The nearest first, each island goes straight towards the land that is already in place.

    `boxes` are in tiles. An island stays put if it has a `fixed` region, or no tile.
    """
    boxes, sizes = boxes.copy(), np.bincount(islands, counts)
    strait = max(NARROWEST_STRAIT, STRAIT * np.sqrt(areas_of(boxes).sum()))
    waiting, seen = counts > 0, counts > 0
    ways = np.full((len(boxes), 2), np.inf)
    """From each region that is waiting to the nearest land in place."""
    island, staying = int(sizes.argmax()), set(islands[list(fixed)].tolist())
    while True:
        waiting &= islands != island
        if not waiting.any():
            return boxes
        for box in boxes[(islands == island) & seen]:
            found = _ways(boxes, box)
            nearer = _lengths(found) < _lengths(ways)
            ways[nearer] = found[nearer]
        nearest = int(np.where(waiting, _lengths(ways), np.inf).argmin())
        island, length = int(islands[nearest]), _lengths(ways[nearest])
        if length <= strait or island in staying:
            continue
        own = islands == island
        others = boxes[seen & ~own]
        for share in np.linspace(1, 0, TRIES, endpoint=False):
            moved = boxes[own] + np.tile(ways[nearest] * share * (1 - strait / length), 2)
            if min(_lengths(_ways(others, box)).min() for box in moved) > 0.9 * NARROWEST_STRAIT:
                boxes[own] = moved
                break


def _ways(boxes: Floats, goal: Floats) -> Floats:
    """The shortest step that brings each box to the goal."""
    return (goal[:2] - boxes[:, 2:]).clip(min=0) - (boxes[:, :2] - goal[2:]).clip(min=0)


def _lengths(ways: Floats) -> Floats:
    return np.asarray(np.hypot(ways[..., 0], ways[..., 1]).round(6))
