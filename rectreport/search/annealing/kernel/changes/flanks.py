"""The ordered lists of rectangles on each flank of a segment."""

from rectreport.search.annealing.kernel.access import flank_of, rect_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.journal import edit_rect, edit_segment
from rectreport.search.annealing.kernel.records import Record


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
def attach(chain: Record, rect: int, side: int, segment_index: int, position: int) -> None:
    """Put one side of a rectangle on a segment, at a position along it."""
    segment = edit_segment(chain, segment_index)
    flank = flank_of(side)
    carried = rect
    for k in range(position, segment.count[flank] + 1):
        carried, segment.members[k, flank] = segment.members[k, flank], carried
    segment.count[flank] += 1
    edit_rect(chain, rect).side[side] = segment_index


@kernel
def attach_beside(chain: Record, rect: int, side: int, neighbour: int, after: int) -> None:
    """Line one side of a rectangle up with a neighbour's, just before or after it."""
    index = rect_at(chain, neighbour).side[side]
    position = position_of(edit_segment(chain, index), flank_of(side), neighbour)
    attach(chain, rect, side, index, position + after)


@kernel
def detach(chain: Record, rect: int, side: int) -> int:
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
def transfer(
    chain: Record, source: int, side: int, run: tuple[int, int], to: tuple[int, int]
) -> None:
    """Move `run` (first position, length) of a flank to `to` (segment, position), in order."""
    for k in range(run[1]):
        rect = edit_segment(chain, source).members[run[0], flank_of(side)]
        detach(chain, rect, side)
        attach(chain, rect, side, to[0], to[1] + k)
