"""The local changes that turn one valid layout into another.

Each edits the ordered lists of rectangles on segments' flanks, and leaves a rough drawing behind,
which relaxation then mends.
"""

from rectreport.search.annealing.kernel.access import flank_of, rect_at, segment_at, side_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.journal import edit_rect, edit_segment
from rectreport.search.annealing.kernel.lanes import load, smaller, store
from rectreport.search.annealing.kernel.records import FRAME_SIDES, Record

WEDGE_SHARE = 0.3


@kernel
def position_of(segment: Record, flank: int, rect: int) -> int:
    position = 0
    while segment.members[position, flank] != rect:
        position += 1
    return position


@kernel
def end_member(segment: Record, flank: int, end: int) -> int:
    """The first (`end` 0) or last (`end` 1) rectangle on a flank."""
    return segment.members[end * (segment.count[flank] - 1), flank]


@kernel
def _attach(chain: Record, rect: int, side: int, segment_index: int, position: int) -> None:
    """Put one side of a rectangle on a segment, at a position along it."""
    segment = edit_segment(chain, segment_index)
    flank = flank_of(side)
    carried = rect
    for k in range(position, segment.count[flank] + 1):
        carried, segment.members[k, flank] = segment.members[k, flank], carried
    segment.count[flank] += 1
    edit_rect(chain, rect).side[side] = segment_index


@kernel
def _attach_beside(chain: Record, rect: int, side: int, neighbour: int, after: int) -> None:
    """Line one side of a rectangle up with a neighbour's, just before or after it."""
    index = rect_at(chain, neighbour).side[side]
    position = position_of(edit_segment(chain, index), flank_of(side), neighbour)
    _attach(chain, rect, side, index, position + after)


@kernel
def _detach(chain: Record, rect: int, side: int) -> int:
    """Take one side of a rectangle off its segment. Returns the position that it had."""
    segment = edit_segment(chain, rect_at(chain, rect).side[side])
    flank = flank_of(side)
    segment.count[flank] -= 1
    position = segment.count[flank]
    carried = segment.members[position, flank]
    while carried != rect:
        position -= 1
        carried, segment.members[position, flank] = segment.members[position, flank], carried
    return position


@kernel
def _transfer(
    chain: Record, source: int, side: int, run: tuple[int, int], to: tuple[int, int]
) -> None:
    """Move `run` (first position, length) of a flank to `to` (segment, position), in order."""
    for k in range(run[1]):
        rect = edit_segment(chain, source).members[run[0], flank_of(side)]
        _detach(chain, rect, side)
        _attach(chain, rect, side, to[0], to[1] + k)


@kernel
def stretch(chain: Record, index: int, end: int, flank: int) -> None:
    """At one end of a segment, stretch the rectangle on `flank` over the one that it faces."""
    segment = segment_at(chain, index)
    grower = end_member(segment, flank, end)
    yielder = end_member(segment, 1 - flank, end)
    forward = segment.axis + 2 * (1 - flank)
    outer = 1 - segment.axis + 2 * end
    divider = rect_at(chain, grower).side[outer ^ 2]
    _detach(chain, grower, forward)
    _attach_beside(chain, grower, forward, yielder, end)
    _detach(chain, yielder, outer)
    position = (1 - flank) * segment_at(chain, divider).count[flank_of(outer)]
    _attach(chain, yielder, outer, divider, position)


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
    _attach_beside(chain, after, axis, before, 1 - leading)
    _attach_beside(chain, before, axis + 2, after, leading)
    _detach(chain, first, across + 2)
    _detach(chain, second, across)
    _attach(chain, first, across + 2, index, 0)
    _attach(chain, second, across, index, 0)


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
    _transfer(chain, spare, across + 2, (0, piece.count[0]), (kept, joined.count[0]))
    _transfer(chain, spare, across, (0, piece.count[1]), (kept, joined.count[1]))
    piece.axis = axis
    store(piece.at, 0, load(segment.at, 0))
    _transfer(chain, index, axis + 2, (before, segment.count[0] - before), (spare, 0))
    _transfer(chain, index, axis, (after, segment.count[1] - after), (spare, 0))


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
    _transfer(chain, index, facing, run, (wall_index, 0))
    _attach(chain, rect, facing, index, run[0])
    _attach(chain, rect, facing ^ 2, wall_index, 0)
    _attach_beside(chain, rect, across, first, 1 - flank)
    _attach_beside(chain, rect, across + 2, last, 1 - flank)


@kernel
def can_collapse(chain: Record, rect: int, side: int) -> bool:
    index = rect_at(chain, rect).side[side]
    return index >= FRAME_SIDES and segment_at(chain, index).count[flank_of(side)] == 1


@kernel
def collapse(chain: Record, rect: int, side: int) -> None:
    """Take `rect` out, letting the rectangles at its `side` spread over it."""
    record = edit_rect(chain, rect)
    wall_index, far_index = record.side[side], record.side[side ^ 2]
    _detach(chain, rect, side)
    _detach(chain, rect, side ^ 1)
    _detach(chain, rect, side ^ 3)
    position = _detach(chain, rect, side ^ 2)
    wall = segment_at(chain, wall_index)
    run = (0, wall.count[flank_of(side ^ 2)])
    _transfer(chain, wall_index, side ^ 2, run, (far_index, position))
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
