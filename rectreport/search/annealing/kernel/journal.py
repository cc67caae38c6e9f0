"""Editing a chain so that a rejected step can be undone."""

from rectreport.search.annealing.kernel.access import rect_at, saved_segment_at, segment_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import BLOCK, copy_block, load, store
from rectreport.search.annealing.kernel.records import UNUSED, Record

SAVED_KIND, SAVED_NEXT = 4, 5


@kernel
def begin_step(chain: Record) -> None:
    chain.step += 1
    chain.edited_rects = 0
    chain.edited_segments = 0
    chain.saved_unused[0] = chain.unused_rect
    chain.saved_unused[1] = chain.unused_segment


@kernel
def _copy_segment(source: Record, target: Record) -> None:
    target.axis = source.axis
    target.count[0] = source.count[0]
    target.count[1] = source.count[1]
    target.next_unused = source.next_unused
    target.cost = source.cost
    target.kinks = source.kinks
    store(target.at, 0, load(source.at, 0))
    copy_block(source.members, target.members, 0)
    longest, block = max(source.count[0], source.count[1]), 1
    while block * BLOCK < longest:
        copy_block(source.members, target.members, block)
        block += 1


@kernel
def copy_contacts(source: Record, target: Record, kinks: int) -> None:
    """They are saved apart from the rest, since few steps get as far as listing them."""
    target.contacts = source.contacts
    for k in range(source.contacts):
        target.contact[k, 0] = source.contact[k, 0]
        target.contact[k, 1] = source.contact[k, 1]
    for k in range(kinks):
        target.kink_rects[k, 0] = source.kink_rects[k, 0]
        target.kink_rects[k, 1] = source.kink_rects[k, 1]
        target.kink_grip[k] = source.kink_grip[k]


@kernel
def edit_segment(chain: Record, index: int) -> Record:
    segment = segment_at(chain, index)
    if segment.edited_in != chain.step:
        segment.edited_in = chain.step
        _copy_segment(segment, saved_segment_at(chain, chain.edited_segments))
        chain.edited_segment[chain.edited_segments] = index
        chain.edited_segments += 1
    return segment


@kernel
def edit_rect(chain: Record, index: int) -> Record:
    rect = rect_at(chain, index)
    if rect.edited_in != chain.step:
        rect.edited_in = chain.step
        entry = chain.edited_rects
        for side in range(4):
            chain.saved_rect[entry, side] = rect.side[side]
        chain.saved_rect[entry, SAVED_KIND] = rect.kind
        chain.saved_rect[entry, SAVED_NEXT] = rect.next_unused
        chain.edited_rect[entry] = index
        chain.edited_rects += 1
    return rect


@kernel
def undo_step(chain: Record) -> None:
    for entry in range(chain.edited_segments):
        segment = segment_at(chain, chain.edited_segment[entry])
        _copy_segment(saved_segment_at(chain, entry), segment)
    for entry in range(chain.edited_rects):
        rect = rect_at(chain, chain.edited_rect[entry])
        for side in range(4):
            rect.side[side] = chain.saved_rect[entry, side]
        rect.kind = chain.saved_rect[entry, SAVED_KIND]
        rect.next_unused = chain.saved_rect[entry, SAVED_NEXT]
    chain.unused_rect = chain.saved_unused[0]
    chain.unused_segment = chain.saved_unused[1]


@kernel
def moved_nothing(chain: Record) -> bool:
    """True if every edited rectangle is back on the segments that it was on."""
    for entry in range(chain.edited_rects):
        rect = rect_at(chain, chain.edited_rect[entry])
        if rect.kind != chain.saved_rect[entry, SAVED_KIND]:
            return False
        for side in range(4):
            if rect.kind != UNUSED and rect.side[side] != chain.saved_rect[entry, side]:
                return False
    return True
