"""The state of an annealing chain, as NumPy record types that Python and the kernels share.

A rectangle's sides are 0 left, 1 top, 2 right and 3 bottom, so `side & 1` is the axis of the
coordinate and `side ^ 2` the opposite side. A segment has two flanks: 0 is the rectangles to its
left or above it, 1 the others. Segments 0 to 3 are the sides of the frame.
"""

from typing import Any

import numpy as np

Record = Any

LANES = 4
"""How many panels are drawn at once."""
FLANK_CAPACITY = 256
"""The most rectangles on one flank of a segment."""
PATCH_CAPACITY = 96
"""The most segments that one step may edit or relax."""
FRAME_SIDES = 4
UNUSED, LAND, SEA, FRAME = range(4)
NONE = -1

_REACH = 2 * FLANK_CAPACITY * PATCH_CAPACITY


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype([(name, np.dtype(kind)) for name, kind in fields.items()], align=True)


def _lanes(rows: int = 1) -> tuple[type, tuple[int, int]]:
    return float, (rows, LANES)


RECT = _record(
    kind=int,
    side=(int, 4),
    next_unused=int,
    energy=float,
    trial_energy=float,
    edited_in=int,
    visited_in=int,
    # What the map says about a region.
    place=(float, 2),
    mass=int,
    first_border=int,
    borders=int,
    sea_cost=(float, 4),
    shape_weight=float,
    natural_aspect=float,
    order_weight=float,
    area=_lanes(),
    size=_lanes(),
    # What the chain adjusts between sweeps.
    rest_area=_lanes(),
    anchor=_lanes(2),
    rank_density=_lanes(2),
    inverse_extent=_lanes(2),
)

SEGMENT = _record(
    axis=int,
    count=(int, 2),
    next_unused=int,
    at=_lanes(),
    cost=float,
    kinks=int,
    strain=float,
    trial_strain=float,
    edited_in=int,
    visited_in=int,
    unknown=int,
    members=(int, (FLANK_CAPACITY, 2)),
    # A kink is a contact that is a whole side of neither rectangle. It runs from the low side of
    # its first rectangle to the high side of its second. One-sided segments have none.
    kink_rects=(int, (2 * FLANK_CAPACITY, 2)),
    kink_weight=(float, 2 * FLANK_CAPACITY),
)

BORDER = _record(neighbour=int, cost=(float, 2), grip=float, side=int)
"""Seen from one region. `cost` is for the neighbour lying to its right and below it."""

RANK = _record(true=(int, 2), drawn=(int, (2, LANES)), centre=(float, (2, LANES)))
"""Which region holds this place from the west and from the north, on the map and as drawn."""

CHAIN = _record(
    rects=np.uint64,
    segments=np.uint64,
    saved_segments=np.uint64,
    borders=np.uint64,
    border_slots=np.uint64,
    ranks=np.uint64,
    regions=int,
    rect_capacity=int,
    segment_capacity=int,
    random=np.uint64,
    step=int,
    # Weights, which `search.weights` explains.
    temperature=float,
    kink_cost=float,
    filler_cost=float,
    false_cost=float,
    overseas_cost=float,
    direction_cost=float,
    shape_softening=float,
    sliver_weight=float,
    sliver_from=float,
    area_stiffness=float,
    area_learning=float,
    kink_stiffness=float,
    kink_margin=float,
    kink_guard=float,
    sea_pressure=float,
    sea_width=float,
    order_slack=float,
    frame_aspects=(float, 2),
    # The step under way.
    unused_rect=int,
    unused_segment=int,
    saved_unused=(int, 2),
    edited_segments=int,
    edited_rects=int,
    free_segments=int,
    patch_rects=int,
    patch_hosts=int,
    gradient=_lanes(PATCH_CAPACITY + 1),
    hessian=_lanes((PATCH_CAPACITY + 1) ** 2),
    start_at=_lanes(PATCH_CAPACITY),
    column=(int, PATCH_CAPACITY),
    edited_segment=(int, PATCH_CAPACITY),
    free_segment=(int, PATCH_CAPACITY),
    patch_host=(int, 4 * PATCH_CAPACITY),
    patch_rect=(int, 2 * _REACH),
    edited_rect=(int, _REACH),
    saved_rect=(int, (_REACH, 6)),
)
