"""Showing that a layout which is not one-sided is not area-universal (Theorem 3 of the paper)."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from rectreport.core.layouts.layout import Layout, Segment
from rectreport.core.layouts.ordering import grid_boxes


@dataclass(frozen=True)
class Counterexample:
    """Areas that break one of a layout's contacts. `counterexample` returns one.

    In the paper: the proof of Theorem 3.

    Attributes:
        segment: A maximal segment that is the side of no rectangle.
        contact: Two rectangles that touch across it.
        weights: Areas under which they do not.

    Examples:
        >>> bricks = core.Layout.from_rectangles(
        ...     {"a": (0, 0, 2, 1), "b": (2, 0, 3, 1), "c": (0, 1, 1, 2), "d": (1, 1, 3, 2)}
        ... )
        >>> evidence = core.counterexample(bricks)
        >>> lost, _ = bricks.changed_contacts(core.realise(bricks, evidence.weights))
        >>> evidence.contact, lost
        (('a', 'd'), [('a', 'd')])
    """

    segment: Segment
    contact: tuple[Hashable, Hashable]
    weights: dict[Hashable, float]


def counterexample(layout: Layout) -> Counterexample | None:
    """Evidence that a layout is not area-universal, or None if it is.

    In the paper: Theorem 3, by which there is evidence just when the layout is not one-sided.

    Args:
        layout: Any layout.

    Examples:
        >>> core.counterexample(core.tree_layout(nx.star_graph(3))) is None
        True
    """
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
