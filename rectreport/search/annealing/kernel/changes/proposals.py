"""A step's proposal: one move, then a few more in the same place."""

from rectreport.search.annealing.kernel.access import (
    chance,
    pick,
    saved_segment_at,
    segment_at,
)
from rectreport.search.annealing.kernel.changes.moves import try_cross, try_flood, try_move
from rectreport.search.annealing.kernel.changes.surgery import (
    stretch,
)
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.contacts import is_two_sided
from rectreport.search.annealing.kernel.records import (
    FLANK_CAPACITY,
    PATCH_CAPACITY,
    Record,
)

ATTEMPTS = 6
MOST_FOLLOW_UPS = 6
FOLLOWING_UP = 0.38
STRAIGHTENING = 0.78
"""The chance that a new two-sided segment is worked on, where those have a price."""
CROSSING = 0.35
FLOODING = 0.06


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
        try_cross(chain, index)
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
    return try_move(chain, rect, segment.axis + 2 - 2 * flank)


@kernel
def propose(chain: Record, rect: int) -> bool:
    """Change the layout near `rect`. False if the step must be undone."""
    side, attempts = pick(chain, 4), 1
    while not try_move(chain, rect, side):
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
