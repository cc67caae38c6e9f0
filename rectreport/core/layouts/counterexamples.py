"""Showing that a layout which is not one-sided is not area-universal (Theorem 3 of the paper)."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from rectreport.core.layouts.layout import Layout, Segment
from rectreport.core.layouts.ordering import grid_boxes


@dataclass(frozen=True)
class Counterexample:
    segment: Segment
    """A maximal segment that is the side of no rectangle."""
    contact: tuple[Hashable, Hashable]
    """Two rectangles that touch across it."""
    weights: dict[Hashable, float]
    """Areas under which they do not."""


def counterexample(layout: Layout) -> Counterexample | None:
    """Evidence that a layout is not area-universal, or None if it is."""
    guaranteed = set(map(tuple, layout.guaranteed_contacts().tolist()))
    fragile = (row for row in map(tuple, layout.contacts().tolist()) if row not in guaranteed)
    if (found := next(fragile, None)) is None:
        return None
    before, after, axis = found
    low, high = 1 - axis, 3 - axis
    pair = layout.names[before], layout.names[after]
    segment = next(s for s in layout.segments() if pair[0] in s.before and pair[1] in s.after)
    # Walls that meet a segment from opposite sides can always be slid past each other.
    can_lead = pair[0] != segment.before[-1] and pair[1] != segment.after[0]
    leader, follower = (before, after) if can_lead else (after, before)
    slide = np.array([[layout.sides[leader, high], layout.sides[follower, low]]])
    boxes = grid_boxes(layout.sides, (slide[:0], slide) if axis == 0 else (slide, slide[:0]))
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1).astype(float)
    return Counterexample(segment, pair, dict(zip(layout.names, areas.tolist(), strict=True)))
