"""The state of an annealing chain, as NumPy record types that Python and the kernels share.

A rectangle's sides are 0 left, 1 top, 2 right and 3 bottom, so `side & 1` is the axis of the
coordinate and `side ^ 2` the opposite side. A segment has two flanks: 0 is the rectangles to its
left or above it, 1 the others. Rows 0 to 3 of the segments' table are the frame.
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
INDEX = np.int16
"""Holds a rectangle's index in the long lists, which keeps a large map in the processor's cache."""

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
    mark=int,
    piece=int,
    # What the map says about a region.
    mass=int,
    first_border=int,
    borders=int,
    natural_aspect=float,
    shape_weight=_lanes(),
    strip_weight=_lanes(),
    size=_lanes(),
    # Its springs, which `objective.springs` explains.
    area=_lanes(),
    area_weight=_lanes(),
    pull=_lanes(),
    guide_shape=_lanes(),
    anchor=_lanes(2),
    guide_extent=_lanes(2),
    per_slack=_lanes(2),
    # What the chain adjusts as it goes.
    rest_area=_lanes(),
    kink_toll=float,
    inverse_extent=_lanes(2),
)

SEGMENT = _record(
    axis=int,
    count=(int, 2),
    next_unused=int,
    at=_lanes(),
    cost=float,
    contacts=int,
    kinks=int,
    strain=float,
    trial_strain=float,
    edited_in=int,
    visited_in=int,
    unknown=int,
    # Set while another chain works on that part of the same layout.
    is_foreign=int,
    members=(INDEX, (FLANK_CAPACITY, 2)),
    # Pairs from the two flanks, in order along it. Flanks are priced only while under half full.
    contact=(INDEX, (FLANK_CAPACITY, 2)),
    # A kink is a contact that is a whole side of neither rectangle. It runs from the low side of
    # its first rectangle to the high side of its second. One-sided segments have none.
    kink_rects=(INDEX, (FLANK_CAPACITY, 2)),
    kink_grip=(float, FLANK_CAPACITY),
)

BORDER = _record(neighbour=int, worth=float, side=int)
"""Seen from one region. `side` is where the neighbour belongs."""

PRICE = _record(price=(np.int16, 2))
"""A cell of `objective.prices`."""

REGION = _record(region=int)

WEIGHTS = (
    *("stray", "tear", "crack_by_length", "sea_pressure", "sea_width"),
    *("shape_softening", "sliver", "sliver_from", "large_kink", "kink_margin", "kink_guard"),
    *("hairline", "strip_from"),
)
"""Those of `objective.weights` that the kernel reads."""

CHAIN = _record(
    rects=np.uint64,
    segments=np.uint64,
    saved_segments=np.uint64,
    borders=np.uint64,
    prices=np.uint64,
    sites=np.uint64,
    queue=np.uint64,
    regions=int,
    site_count=int,
    masses=int,
    tears=int,
    mark=int,
    rect_capacity=int,
    segment_capacity=int,
    random=np.uint64,
    step=int,
    **dict.fromkeys(WEIGHTS, float),
    # What the schedule changes.
    temperature=float,
    kink_cost=float,
    kink_stiffness=float,
    area_stiffness=float,
    area_learning=float,
    area_guard=float,
    centring=float,
    frame_aspects=(float, 2),
    # A force on all land, by its area, that keeps its centre of mass on the guide's.
    tilt=_lanes(2),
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
