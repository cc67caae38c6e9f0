"""The part of the cost that needs no geometry: who touches whom, and on which side."""

import math

from rectreport.objective.weights import FALSE_CONTACT_GRIP, SEA_GRIP
from rectreport.search.annealing.kernel.access import (
    border_at,
    border_slot_at,
    rect_at,
    segment_at,
    side_at,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import load, mean, smaller
from rectreport.search.annealing.kernel.records import FRAME_SIDES, LAND, NONE, Record


@kernel
def _border_between(chain: Record, first: int, second: int) -> int:
    slot = border_slot_at(chain, first * chain.regions + second).slot
    return rect_at(chain, first).first_border + slot - 1 if slot else NONE


@kernel
def _contact_cost(chain: Record, before: int, after: int, axis: int) -> float:
    """The cost of `after` lying just right of, or just below, `before`."""
    one, other = rect_at(chain, before), rect_at(chain, after)
    if before >= chain.regions or after >= chain.regions:
        if before < chain.regions:
            return max(one.sea_cost[axis + 2], 0.0)
        return max(other.sea_cost[axis], 0.0)
    border = _border_between(chain, before, after)
    if border != NONE:
        return border_at(chain, border).cost[axis]
    along = other.place[axis] - one.place[axis]
    aside = other.place[1 - axis] - one.place[1 - axis]
    cosine = along / math.sqrt(along * along + aside * aside + 1e-300)
    cost = chain.false_cost if one.mass == other.mass else chain.overseas_cost
    return cost + chain.direction_cost * (1.0 - cosine) ** 2


@kernel
def _grip(chain: Record, contact: tuple[int, int], rival: tuple[int, int]) -> float:
    """How much it matters that a contact does not shrink away and let its rival appear."""
    grip = SEA_GRIP
    if max(contact) < chain.regions:
        border = _border_between(chain, contact[0], contact[1])
        if border != NONE:
            grip += border_at(chain, border).grip
    if max(rival) < chain.regions and _border_between(chain, rival[0], rival[1]) == NONE:
        grip += FALSE_CONTACT_GRIP
    return grip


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
    gain = _contact_cost(chain, before, segment.members[j + 1, 1], segment.axis)
    gain -= _contact_cost(chain, segment.members[i + 1, 0], after, segment.axis)
    return 0 if realism * lead < gain else 1


@kernel
def _note_kink(chain: Record, segment: Record, i: int, j: int, ending: int) -> None:
    """Record the contact (i, j), which flank `ending` ends and the other flank began."""
    contact = (segment.members[i, 0], segment.members[j, 1])
    shift = 1 - 2 * ending
    rival = (segment.members[i + shift, 0], segment.members[j - shift, 1])
    segment.kink_rects[segment.kinks, 0] = contact[1 - ending]
    segment.kink_rects[segment.kinks, 1] = contact[ending]
    segment.kink_weight[segment.kinks] = _grip(chain, contact, rival)
    segment.kinks += 1


@kernel
def _frame_cost(chain: Record, side: int) -> float:
    """Beyond the frame is sea."""
    segment = segment_at(chain, side)
    flank = 1 - (side >> 1)
    cost = 0.0
    for k in range(segment.count[flank]):
        cost += rect_at(chain, segment.members[k, flank]).sea_cost[side]
    return cost


@kernel
def price_segment(chain: Record, index: int, realism: float) -> None:
    """Settle the order of junctions along a segment, and record its cost and its kinks."""
    segment = segment_at(chain, index)
    segment.kinks = 0
    if index < FRAME_SIDES or segment.count[0] == 0:
        segment.cost = _frame_cost(chain, index) if index < FRAME_SIDES else 0.0
        return
    axis = segment.axis
    cost = 0.0
    i = j = 0
    began = NONE
    dry_before = dry_after = True
    while True:
        before, after = segment.members[i, 0], segment.members[j, 1]
        cost += _contact_cost(chain, before, after, axis)
        # A true coast is rewarded once, however many fillers make up its sea.
        if dry_before and rect_at(chain, after).kind != LAND:
            cost += min(rect_at(chain, before).sea_cost[axis + 2], 0.0)
            dry_before = False
        if dry_after and rect_at(chain, before).kind != LAND:
            cost += min(rect_at(chain, after).sea_cost[axis], 0.0)
            dry_after = False
        if i + j + 2 == segment.count[0] + segment.count[1]:
            break
        ending = _next_junction(chain, segment, i, j, realism)
        if began == 1 - ending:
            _note_kink(chain, segment, i, j, ending)
        began = ending
        if ending == 0:
            i, dry_before = i + 1, True
        else:
            j, dry_after = j + 1, True
    segment.cost = cost + chain.filler_cost  # each filler brings one segment


@kernel
def segment_cost(chain: Record, segment: Record) -> float:
    return segment.cost + chain.kink_cost * segment.kinks
