"""Keeping land whole: whether a step parts a land mass, or joins two pieces of one."""

from rectreport.search.annealing.kernel.access import (
    flank_of,
    queue_at,
    rect_at,
    saved_segment_at,
    segment_at,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.records import NONE, Record


@kernel
def _is_one_mass(chain: Record, first: int, second: int) -> bool:
    if max(first, second) >= chain.regions:
        return False
    return rect_at(chain, first).mass == rect_at(chain, second).mass


@kernel
def _spread(chain: Record, region: int, tail: int) -> int:
    """Give a region's mark to its unmarked neighbours on its land mass, and queue them.

    Returns the queue's new length, or NONE on meeting another mark of this search.
    """
    rect = rect_at(chain, region)
    for side in range(4):
        segment, flank = segment_at(chain, rect.side[side]), flank_of(side)
        for k in range(segment.contacts):
            beyond = segment.contact[k, 1 - flank]
            if segment.contact[k, flank] == region and _is_one_mass(chain, region, beyond):
                other = rect_at(chain, beyond)
                if other.mark < chain.mark:
                    other.mark = rect.mark
                    queue_at(chain, tail).region = beyond
                    tail += 1
                elif other.mark != rect.mark:
                    return NONE
    return tail


@kernel
def _are_joined(chain: Record, first: int, second: int) -> bool:
    """Search from both at once, so that the work is bounded by the smaller piece's reach."""
    chain.mark += 2
    queue_at(chain, 0).region, queue_at(chain, 1).region = first, second
    rect_at(chain, first).mark, rect_at(chain, second).mark = chain.mark, chain.mark + 1
    head, tail, first_waiting = 0, 2, 1
    while 0 < first_waiting < tail - head:
        region = queue_at(chain, head).region
        longer = _spread(chain, region, tail)
        if longer == NONE:
            return True
        if rect_at(chain, region).mark == chain.mark:
            first_waiting += longer - tail - 1
        head, tail = head + 1, longer
    return False


@kernel
def _has_contact(segment: Record, before: int, after: int) -> bool:
    found = False
    for k in range(segment.contacts):
        found |= (segment.contact[k, 0] == before) & (segment.contact[k, 1] == after)
    return found


@kernel
def parts_land(chain: Record) -> bool:
    """True if two regions that touched before this step can no longer reach each other by land."""
    for entry in range(chain.edited_segments):
        before, now = saved_segment_at(chain, entry), segment_at(chain, chain.edited_segment[entry])
        for k in range(before.contacts):
            first, second = before.contact[k, 0], before.contact[k, 1]
            is_lost = _is_one_mass(chain, first, second) and not _has_contact(now, first, second)
            if is_lost and not _are_joined(chain, first, second):
                return True
    return False


@kernel
def joins_land(chain: Record) -> bool:
    """True if this step has made two pieces of one land mass touch."""
    for entry in range(chain.edited_segments if chain.tears else 0):
        segment = segment_at(chain, chain.edited_segment[entry])
        for k in range(segment.contacts):
            first, second = segment.contact[k, 0], segment.contact[k, 1]
            is_one_mass = _is_one_mass(chain, first, second)
            if is_one_mass and rect_at(chain, first).piece != rect_at(chain, second).piece:
                return True
    return False


@kernel
def label_pieces(chain: Record) -> None:
    """Say which piece of land each region is on, and count the pieces beyond the true masses."""
    chain.mark += 2
    chain.tears = -chain.masses
    for first in range(chain.regions):
        if rect_at(chain, first).mark < chain.mark:
            chain.tears += 1
            rect_at(chain, first).mark = chain.mark
            queue_at(chain, 0).region = first
            head, tail = 0, 1
            while head < tail:
                region = queue_at(chain, head).region
                rect_at(chain, region).piece = first
                head, tail = head + 1, _spread(chain, region, tail)
