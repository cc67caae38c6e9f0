"""Choosing one random piece of surgery at a side of a rectangle."""

import numpy as np

from rectreport.search.annealing.kernel.access import (
    border_at,
    chance,
    flank_of,
    pick,
    rect_at,
    segment_at,
)
from rectreport.search.annealing.kernel.changes.flanks import position_of
from rectreport.search.annealing.kernel.changes.surgery import (
    can_collapse,
    collapse,
    cross,
    stretch,
    swap,
    turn,
    wedge,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.journal import edit_rect, edit_segment
from rectreport.search.annealing.kernel.records import (
    FRAME_SIDES,
    LAND,
    NONE,
    SEA,
    UNUSED,
    Record,
)

STRETCH, CROSS, FLOOD, DRAIN, SWAP, REJOIN = range(6)
ODDS = (4.0, 2.0, 1.4, 3.5, 0.5, 0.6)
THRESHOLDS = np.cumsum(ODDS) / sum(ODDS)
SLIDE_SHARE = 0.3
LONGER_RUN = 0.4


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
def try_cross(chain: Record, index: int) -> bool:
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
def try_move(chain: Record, rect: int, side: int) -> bool:
    """Make a random move at one side of a rectangle, if it can be made."""
    draw = chance(chain)
    kind = 0
    while draw >= THRESHOLDS[kind]:
        kind += 1
    index = rect_at(chain, rect).side[side]
    if kind == STRETCH:
        made = _stretch(chain, index)
    elif kind == CROSS:
        made = try_cross(chain, index)
    elif kind == FLOOD:
        made = try_flood(chain, index, flank_of(side), _run_around(chain, rect, side))
    elif kind == DRAIN:
        made = try_drain(chain, rect)
    elif kind == SWAP:
        made = _swap(chain, rect, side)
    else:
        made = _rejoin(chain, rect)
    return made
