"""A step's proposal: one random piece of surgery, then a few more in the same place."""

import numpy as np

from rectreport.search.annealing.kernel.access import (
    border_at,
    chance,
    flank_of,
    pick,
    rect_at,
    saved_segment_at,
    segment_at,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.contacts import is_two_sided
from rectreport.search.annealing.kernel.journal import edit_rect, edit_segment
from rectreport.search.annealing.kernel.records import (
    FLANK_CAPACITY,
    FRAME_SIDES,
    LAND,
    NONE,
    PATCH_CAPACITY,
    SEA,
    UNUSED,
    Record,
)
from rectreport.search.annealing.kernel.surgery import (
    can_collapse,
    collapse,
    cross,
    position_of,
    stretch,
    swap,
    turn,
    wedge,
)

STRETCH, CROSS, FLOOD, DRAIN, SWAP, REJOIN = range(6)
ODDS = (4.0, 2.0, 1.4, 3.5, 0.5, 0.6)
THRESHOLDS = np.cumsum(ODDS) / sum(ODDS)
SLIDE_SHARE = 0.3
LONGER_RUN = 0.4

ATTEMPTS = 6
MOST_FOLLOW_UPS = 6
FOLLOWING_UP = 0.38
STRAIGHTENING = 0.78
"""The chance that a new two-sided segment is worked on, where those have a price."""
CROSSING = 0.35
FLOODING = 0.06


@kernel
def _stretch(chain: Record, index: int) -> bool:
    if index < FRAME_SIDES:
        return False
    segment = segment_at(chain, index)
    flank = pick(chain, 2)
    if segment.count[flank] == 1:
        flank = 1 - flank
    if segment.count[flank] == 1:
        turn(chain, index, flank)
    else:
        stretch(chain, index, pick(chain, 2), flank)
    return True


@kernel
def _try_cross(chain: Record, index: int) -> bool:
    segment = segment_at(chain, index)
    if min(segment.count[0], segment.count[1]) < 2:
        return False
    if chance(chain) < SLIDE_SHARE:
        edit_segment(chain, index)  # pricing it again lets its junctions pass each other
        return True
    before = 1 + pick(chain, segment.count[0] - 1)
    level = (before - chance(chain)) / (segment.count[0] - 1)
    cross(chain, index, before, min(1 + int(level * (segment.count[1] - 1)), segment.count[1] - 1))
    return True


@kernel
def _run_around(chain: Record, rect: int, side: int) -> tuple[int, int]:
    """A random stretch of a flank that includes `rect`: first position and length."""
    segment = segment_at(chain, rect_at(chain, rect).side[side])
    first = last = position_of(segment, flank_of(side), rect)
    while first > 0 and chance(chain) < LONGER_RUN:
        first -= 1
    while last + 1 < segment.count[flank_of(side)] and chance(chain) < LONGER_RUN:
        last += 1
    return first, last - first + 1


@kernel
def try_flood(chain: Record, index: int, flank: int, run: tuple[int, int]) -> bool:
    filler = chain.unused_rect
    if filler == NONE:
        return False
    record = edit_rect(chain, filler)
    chain.unused_rect = record.next_unused
    record.kind = SEA
    wedge(chain, filler, index, flank, run)
    return True


@kernel
def _take_out(chain: Record, rect: int) -> bool:
    start = pick(chain, 4)
    for turns in range(4):
        if can_collapse(chain, rect, (start + turns) & 3):
            collapse(chain, rect, (start + turns) & 3)
            return True
    return False


@kernel
def try_drain(chain: Record, rect: int) -> bool:
    record = rect_at(chain, rect)
    if record.kind != SEA or not _take_out(chain, rect):
        return False
    record.kind = UNUSED
    record.next_unused = chain.unused_rect
    chain.unused_rect = rect
    return True


@kernel
def _swap(chain: Record, rect: int, side: int) -> bool:
    segment = segment_at(chain, rect_at(chain, rect).side[side])
    far = 1 - flank_of(side)
    if segment.count[far] == 0:
        return False
    other = segment.members[pick(chain, segment.count[far]), far]
    if rect_at(chain, rect).kind == SEA and rect_at(chain, other).kind == SEA:
        return False
    swap(chain, rect, other)
    return True


@kernel
def _rejoin(chain: Record, rect: int) -> bool:
    """Move a region to the proper side of one of its true neighbours."""
    record = rect_at(chain, rect)
    if record.kind != LAND or record.borders == 0:
        return False
    border = border_at(chain, record.first_border + pick(chain, record.borders))
    if not _take_out(chain, rect):
        return False
    side = border.side ^ 2 if chance(chain) < 0.7 else pick(chain, 4)
    index = rect_at(chain, border.neighbour).side[side]
    wedge(chain, rect, index, flank_of(side), _run_around(chain, border.neighbour, side))
    return True


@kernel
def _try_move(chain: Record, rect: int, side: int) -> bool:
    """Make a random move at one side of a rectangle, if it can be made."""
    draw = chance(chain)
    kind = 0
    while draw >= THRESHOLDS[kind]:
        kind += 1
    index = rect_at(chain, rect).side[side]
    if kind == STRETCH:
        made = _stretch(chain, index)
    elif kind == CROSS:
        made = _try_cross(chain, index)
    elif kind == FLOOD:
        made = try_flood(chain, index, flank_of(side), _run_around(chain, rect, side))
    elif kind == DRAIN:
        made = try_drain(chain, rect)
    elif kind == SWAP:
        made = _swap(chain, rect, side)
    else:
        made = _rejoin(chain, rect)
    return made


@kernel
def _is_barred(chain: Record) -> bool:
    """Whether the step has edited too much, or what is another chain's.

    No move more than doubles a flank, so flanks kept under half full cannot overflow.
    """
    if chain.edited_segments > PATCH_CAPACITY // 2:
        return True
    for k in range(chain.edited_segments):
        segment = segment_at(chain, chain.edited_segment[k])
        if 2 * max(segment.count[0], segment.count[1]) >= FLANK_CAPACITY or segment.is_foreign:
            return True
    return False


@kernel
def new_two_sided(chain: Record) -> int:
    """How many more segments are two-sided than before this step."""
    more = 0
    for k in range(chain.edited_segments):
        more += is_two_sided(segment_at(chain, chain.edited_segment[k]))
        more -= is_two_sided(saved_segment_at(chain, k))
    return more


@kernel
def _straighten(chain: Record) -> None:
    """Make a move that may leave one of the edited two-sided segments one-sided."""
    k = pick(chain, chain.edited_segments)
    while not is_two_sided(segment_at(chain, chain.edited_segment[k])):
        k = k + 1 if k + 1 < chain.edited_segments else 0
    index = chain.edited_segment[k]
    segment = segment_at(chain, index)
    flank = int(segment.count[1] + chance(chain) - 0.5 < segment.count[0])
    draw = chance(chain)
    if draw < CROSSING:
        _try_cross(chain, index)
    elif draw < CROSSING + FLOODING:
        try_flood(chain, index, flank, (0, segment.count[flank]))
    else:
        stretch(chain, index, pick(chain, 2), flank)


@kernel
def _follow_up(chain: Record) -> bool:
    """Try another move, on a segment just edited."""
    segment = segment_at(chain, chain.edited_segment[pick(chain, chain.edited_segments)])
    flank = pick(chain, 2)
    if segment.count[flank] == 0:
        return False
    rect = segment.members[pick(chain, segment.count[flank]), flank]
    return _try_move(chain, rect, segment.axis + 2 - 2 * flank)


@kernel
def propose(chain: Record, rect: int) -> bool:
    """Change the layout near `rect`. False if the step must be undone."""
    side, attempts = pick(chain, 4), 1
    while not _try_move(chain, rect, side):
        if attempts == ATTEMPTS:
            return False
        attempts += 1
    for _ in range(MOST_FOLLOW_UPS):
        if _is_barred(chain):
            return False
        if chain.kink_cost > 0 and new_two_sided(chain) > 0 and chance(chain) < STRAIGHTENING:
            _straighten(chain)
        elif chance(chain) < FOLLOWING_UP:
            _follow_up(chain)
        else:
            return True
    return not _is_barred(chain)
