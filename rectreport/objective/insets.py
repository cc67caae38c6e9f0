"""The water round each inset, without which it would be taken for a part of the coast.

Lengths are in units of the square root of the land's area.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of, gaps_between

FROM_THE_MAINLAND = 0.09
"""Wider than the straits to near islands, such as Corsica's."""
FROM_EACH_OTHER = 0.05
MOST_SIDES = 1.5
"""Two insets need no more water than so many times the larger one's side, so that a chain of
small islands stays a chain."""


@dataclass(frozen=True, eq=False)
class Insets:
    is_inset: Bools
    masses: Ints
    """Regions of one piece of land share a number."""

    def channels(self, at: Floats, sides: Ints, owners: Ints) -> tuple[Ints, Floats]:
        """The two walls of each channel that is nearly too narrow, and the width that it needs.

        `sides` and `owners` have a row for each rectangle of land.
        """
        boxes, is_inset, masses = at[sides], self.is_inset[owners], self.masses[owners]
        first, second = np.nonzero(masses[is_inset, None] != masses)
        first = np.flatnonzero(is_inset)[first]
        sizes = np.sqrt((boxes[:, 2:] - boxes[:, :2]).prod(axis=1))
        between = np.minimum(FROM_EACH_OTHER, MOST_SIDES * np.maximum(sizes[first], sizes[second]))
        widths = np.where(is_inset[second], between, FROM_THE_MAINLAND)
        gaps = gaps_between(boxes[first], boxes[second])
        axis = gaps.argmax(axis=1)
        is_before = boxes[first, axis] < boxes[second, axis]
        low, high = np.where(is_before, (first, second), (second, first))
        walls = np.column_stack([sides[low, axis + 2], sides[high, axis]])
        # Rectangles along one wall share a channel, and no tuning can part a wall from itself.
        rows = np.flatnonzero((gaps.max(axis=1) < 1.5 * widths) & np.not_equal(*walls.T))
        rows = rows[np.argsort(-widths[rows], kind="stable")]
        walls, chosen = np.unique(walls[rows], axis=0, return_index=True)
        return walls, widths[rows[chosen]]


def set_clear(boxes: Floats, places: Floats, masses: Ints, corners: Mapping[int, str]) -> None:
    """Moves a guide's insets off land that has swollen towards them, a whole corner at a time.

    They go outwards along one axis, on which they get back their true `places` among themselves,
    so that a row stays a row.
    """
    mainland = np.delete(boxes, list(corners), axis=0)
    for corner in dict.fromkeys(corners.values()):
        group = [region for region, its in corners.items() if its == corner]
        if gaps_between(boxes[group, None], mainland).max(axis=2).min() >= FROM_THE_MAINLAND:
            continue
        pieces = np.unique(masses[group], return_inverse=True)[1]
        bends = places[group] - centres_of(boxes[group])
        bends -= bends.mean(axis=0)
        ways = []
        for axis, outward in enumerate(1 if it in corner else -1 for it in ("right", "bottom")):
            moved, unbending = boxes[group], np.bincount(pieces, bends[:, axis])
            moved[:, axis::2] += (unbending / np.bincount(pieces))[pieces, None]
            is_abreast = gaps_between(moved[:, None], mainland)[..., 1 - axis] < FROM_THE_MAINLAND
            near, far = ((outward * it[:, axis::2]) for it in (moved, mainland))
            lacks = FROM_THE_MAINLAND + far.max(axis=1) - near.min(axis=1)[:, None]
            moved[:, axis::2] += outward * lacks[is_abreast].max(initial=0)
            ways.append(moved)
        boxes[group] = min(ways, key=lambda it: np.abs(it - boxes[group]).sum())
