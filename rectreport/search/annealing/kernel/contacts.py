"""The part of the cost that needs no geometry: who touches whom, and on which side."""

from rectreport.objective.terrain import PRICE_UNIT
from rectreport.objective.weights import FALSE_CONTACT_GRIP, SEA_GRIP
from rectreport.search.annealing.kernel.access import (
    border_at,
    price_at,
    rect_at,
    segment_at,
    side_at,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import load, mean, smaller
from rectreport.search.annealing.kernel.records import FRAME_SIDES, NONE, Record


@kernel
def _price(chain: Record, before: int, after: int, axis: int) -> float:
    """Of `after` lying just right of, or just below, `before`. All fillers share the last row."""
    sea = chain.regions
    return PRICE_UNIT * price_at(chain, min(before, sea) * (sea + 1) + min(after, sea)).price[axis]


@kernel
def contact_cost(chain: Record, segment: Record, before: int, after: int) -> float:
    """A filler counts by the share of the region's side that it is likely to wet."""
    price = _price(chain, before, after, segment.axis)
    flank = int(before >= chain.regions)
    dry = max(1.0 - segment.count[flank] / segment.count[1 - flank], 0.0)
    discount = chain.crack_by_length if price > 0 else 1.0
    return price - price * dry * discount * (max(before, after) >= chain.regions)


@kernel
def _worth(chain: Record, first: int, second: int) -> float:
    """Of the border between two regions, or NONE if they should not touch."""
    rect, worth = rect_at(chain, first), float(NONE)
    for k in range(rect.first_border, rect.first_border + rect.borders):
        if border_at(chain, k).neighbour == second:
            worth = border_at(chain, k).worth
    return worth


@kernel
def _note_kink(chain: Record, segment: Record, i: int, j: int, ending: int) -> None:
    """Record the contact (i, j), which flank `ending` ends and the other flank began."""
    contact = (segment.members[i, 0], segment.members[j, 1])
    shift = 1 - 2 * ending
    rival = (segment.members[i + shift, 0], segment.members[j - shift, 1])
    # Its grip is how much it matters that it does not shrink away and let its rival appear.
    grip = SEA_GRIP + max(_worth(chain, contact[0], contact[1]), 0.0)
    if max(rival) < chain.regions and _worth(chain, rival[0], rival[1]) == NONE:
        grip += FALSE_CONTACT_GRIP
    segment.kink_rects[segment.kinks, 0] = contact[1 - ending]
    segment.kink_rects[segment.kinks, 1] = contact[ending]
    segment.kink_grip[segment.kinks] = grip


@kernel
def _next_junction(chain: Record, segment: Record, i: int, j: int, realism: float) -> int:
    """Which flank's rectangle ends first: as drawn, unless the other way gives a better contact."""
    if i + 1 == segment.count[0]:
        return 1
    if j + 1 == segment.count[1]:
        return 0
    before, after = segment.members[i, 0], segment.members[j, 1]
    one, other = rect_at(chain, before), rect_at(chain, after)
    high = 3 - segment.axis
    size = smaller(load(one.size, 0), load(other.size, 0))
    lead = mean((side_at(chain, one, high) - side_at(chain, other, high)) / size)
    gain = _price(chain, before, segment.members[j + 1, 1], segment.axis)
    gain -= _price(chain, segment.members[i + 1, 0], after, segment.axis)
    return int(realism * lead >= gain)


@kernel
def _plain_cost(chain: Record, index: int) -> float:
    """Of a segment with at most one rectangle on a flank, whose contacts are never in doubt."""
    segment = segment_at(chain, index)
    cost = 0.0
    if index < FRAME_SIDES:  # beyond the frame is sea
        for k in range(segment.count[1 - (index >> 1)]):
            before = segment.members[k, 0] if index >> 1 else chain.regions
            after = chain.regions if index >> 1 else segment.members[k, 1]
            cost += _price(chain, before, after, segment.axis)
    elif segment.count[0] > 0:
        for k in range(segment.count[0] + segment.count[1] - 1):
            before = segment.members[min(k, segment.count[0] - 1), 0]
            after = segment.members[min(k, segment.count[1] - 1), 1]
            cost += contact_cost(chain, segment, before, after)
    return cost


@kernel
def is_two_sided(segment: Record) -> bool:
    return min(segment.count[0], segment.count[1]) > 1


@kernel
def _surcharge(chain: Record, one: Record, other: Record) -> float:
    """The extra price of a kink between large rectangles, or where kinks have lingered."""
    heft = chain.regions * mean(load(one.size, 0) * load(other.size, 0))
    return float(chain.large_kink * max(heft - 1.0, 0.0) + one.kink_toll + other.kink_toll)


@kernel
def _walk(chain: Record, segment: Record, realism: float, recording: bool) -> float:
    """Settle the order of junctions along an inner segment. Returns the cost of its contacts."""
    cost, began = 0.0, NONE
    i = j = segment.kinks = 0
    while True:
        before, after = segment.members[i, 0], segment.members[j, 1]
        cost += contact_cost(chain, segment, before, after)
        if recording:
            segment.contact[i + j, 0], segment.contact[i + j, 1] = before, after
        if i + j + 2 == segment.count[0] + segment.count[1]:
            return cost
        ending = _next_junction(chain, segment, i, j, realism)
        if began == 1 - ending:
            if recording:
                _note_kink(chain, segment, i, j, ending)
            segment.kinks += 1
            cost += _surcharge(chain, rect_at(chain, before), rect_at(chain, after))
        began = ending
        i, j = i + 1 - ending, j + ending


@kernel
def price_segment(chain: Record, index: int, realism: float) -> None:
    """Find a segment's cost and count its kinks, which is all that most steps get to need."""
    segment = segment_at(chain, index)
    if is_two_sided(segment):
        segment.cost = _walk(chain, segment, realism, False)
    else:
        segment.cost, segment.kinks = _plain_cost(chain, index), 0


@kernel
def list_contacts(chain: Record, index: int, realism: float) -> None:
    """Record the contacts and kinks that `price_segment` counted."""
    segment = segment_at(chain, index)
    segment.contacts = 0
    if min(segment.count[0], segment.count[1]) > 0:
        segment.contacts = segment.count[0] + segment.count[1] - 1
        _walk(chain, segment, realism, True)


@kernel
def segment_cost(chain: Record, segment: Record) -> float:
    return segment.cost + chain.kink_cost * segment.kinks
