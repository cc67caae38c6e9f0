"""The local changes that turn one valid layout into another.

Each leaves a rough drawing behind, which relaxation then mends.
"""

from rectreport.search.annealing.kernel.access import flank_of, rect_at, segment_at, side_at
from rectreport.search.annealing.kernel.changes.flanks import (
    attach,
    attach_beside,
    detach,
    end_member,
    position_of,
    transfer,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.journal import edit_rect, edit_segment
from rectreport.search.annealing.kernel.lanes import load, smaller, store
from rectreport.search.annealing.kernel.records import FRAME_SIDES, Record

WEDGE_SHARE = 0.3


@kernel
def stretch(chain: Record, index: int, end: int, flank: int) -> None:
    """At one end of a segment, stretch the rectangle on `flank` over the one that it faces."""
    segment = segment_at(chain, index)
    grower = end_member(segment, flank, end)
    yielder = end_member(segment, 1 - flank, end)
    forward = segment.axis + 2 * (1 - flank)
    outer = 1 - segment.axis + 2 * end
    divider = rect_at(chain, grower).side[outer ^ 2]
    detach(chain, grower, forward)
    attach_beside(chain, grower, forward, yielder, end)
    detach(chain, yielder, outer)
    position = (1 - flank) * segment_at(chain, divider).count[flank_of(outer)]
    attach(chain, yielder, outer, divider, position)


@kernel
def turn(chain: Record, index: int, leading: int) -> None:
    """Turn the wall between two rectangles that form one, putting flank `leading` first."""
    segment = edit_segment(chain, index)
    axis, across = segment.axis, 1 - segment.axis
    before, after = segment.members[0, 0], segment.members[0, 1]
    first, second = segment.members[0, leading], segment.members[0, 1 - leading]
    low = side_at(chain, rect_at(chain, before), axis)
    share = (load(segment.at, 0) - low) / (side_at(chain, rect_at(chain, after), axis + 2) - low)
    if leading == 1:
        share = 1.0 - share
    start = side_at(chain, rect_at(chain, first), across)
    stop = side_at(chain, rect_at(chain, first), across + 2)
    store(segment.at, 0, start + share * (stop - start))
    segment.axis = across
    segment.count[0] = segment.count[1] = 0
    attach_beside(chain, after, axis, before, 1 - leading)
    attach_beside(chain, before, axis + 2, after, leading)
    detach(chain, first, across + 2)
    detach(chain, second, across)
    attach(chain, first, across + 2, index, 0)
    attach(chain, second, across, index, 0)


@kernel
def cross(chain: Record, index: int, before: int, after: int) -> None:
    """Join two walls that meet a segment from opposite flanks, cutting the segment in two.

    `before` and `after` count the rectangles on each flank that stay with the first piece.
    """
    segment = edit_segment(chain, index)
    axis, across = segment.axis, 1 - segment.axis
    kept = rect_at(chain, segment.members[before, 0]).side[across]
    spare = rect_at(chain, segment.members[after, 1]).side[across]
    joined, piece = edit_segment(chain, kept), edit_segment(chain, spare)
    store(joined.at, 0, 0.5 * (load(joined.at, 0) + load(piece.at, 0)))
    transfer(chain, spare, across + 2, (0, piece.count[0]), (kept, joined.count[0]))
    transfer(chain, spare, across, (0, piece.count[1]), (kept, joined.count[1]))
    piece.axis = axis
    store(piece.at, 0, load(segment.at, 0))
    transfer(chain, index, axis + 2, (before, segment.count[0] - before), (spare, 0))
    transfer(chain, index, axis, (after, segment.count[1] - after), (spare, 0))


@kernel
def wedge(chain: Record, rect: int, index: int, flank: int, run: tuple[int, int]) -> None:
    """Put `rect` between a segment and a run (first position, length) of one flank."""
    segment = edit_segment(chain, index)
    axis, across = segment.axis, 1 - segment.axis
    facing = axis + 2 * (1 - flank)
    first, last = segment.members[run[0], flank], segment.members[run[0] + run[1] - 1, flank]
    leader = rect_at(chain, first)
    room = side_at(chain, leader, axis + 2) - side_at(chain, leader, axis)
    for k in range(run[0] + 1, run[0] + run[1]):
        member = rect_at(chain, segment.members[k, flank])
        room = smaller(room, side_at(chain, member, axis + 2) - side_at(chain, member, axis))
    wall_index = chain.unused_segment
    wall = edit_segment(chain, wall_index)
    chain.unused_segment = wall.next_unused
    wall.axis = axis
    store(wall.at, 0, load(segment.at, 0) + (2 * flank - 1) * WEDGE_SHARE * room)
    transfer(chain, index, facing, run, (wall_index, 0))
    attach(chain, rect, facing, index, run[0])
    attach(chain, rect, facing ^ 2, wall_index, 0)
    attach_beside(chain, rect, across, first, 1 - flank)
    attach_beside(chain, rect, across + 2, last, 1 - flank)


@kernel
def can_collapse(chain: Record, rect: int, side: int) -> bool:
    index = rect_at(chain, rect).side[side]
    return index >= FRAME_SIDES and segment_at(chain, index).count[flank_of(side)] == 1


@kernel
def collapse(chain: Record, rect: int, side: int) -> None:
    """Take `rect` out, letting the rectangles at its `side` spread over it."""
    record = edit_rect(chain, rect)
    wall_index, far_index = record.side[side], record.side[side ^ 2]
    detach(chain, rect, side)
    detach(chain, rect, side ^ 1)
    detach(chain, rect, side ^ 3)
    position = detach(chain, rect, side ^ 2)
    wall = segment_at(chain, wall_index)
    run = (0, wall.count[flank_of(side ^ 2)])
    transfer(chain, wall_index, side ^ 2, run, (far_index, position))
    wall.next_unused = chain.unused_segment
    chain.unused_segment = wall_index


@kernel
def swap(chain: Record, first: int, second: int) -> None:
    """Exchange the places of two rectangles."""
    one, other = edit_rect(chain, first), edit_rect(chain, second)
    for side in range(4):
        flank = flank_of(side)
        here, there = edit_segment(chain, one.side[side]), edit_segment(chain, other.side[side])
        position_here = position_of(here, flank, first)
        there.members[position_of(there, flank, second), flank] = first
        here.members[position_here, flank] = second
        one.side[side], other.side[side] = other.side[side], one.side[side]
