"""The neighbourhood that a step relaxes: free segments, and everything whose energy they affect."""

from rectreport.search.annealing.kernel.access import rect_at, segment_at
from rectreport.search.annealing.kernel.changes.flanks import end_member
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import load, store
from rectreport.search.annealing.kernel.records import FRAME_SIDES, UNUSED, Record


@kernel
def _free(chain: Record, index: int) -> None:
    segment = segment_at(chain, index)
    if segment.unknown == 0 and not segment.is_foreign:
        store(chain.start_at, chain.free_segments, load(segment.at, 0))
        chain.free_segment[chain.free_segments] = index
        chain.free_segments += 1
        segment.unknown = chain.free_segments


@kernel
def _include_rect(chain: Record, index: int) -> None:
    rect = rect_at(chain, index)
    chain.patch_rect[chain.patch_rects] = index
    chain.patch_rects += rect.visited_in != chain.step
    rect.visited_in = chain.step


@kernel
def _include_host(chain: Record, index: int) -> None:
    segment = segment_at(chain, index)
    if segment.visited_in != chain.step and (segment.kinks > 0 or segment.strain > 0):
        segment.visited_in = chain.step
        chain.patch_host[chain.patch_hosts] = index
        chain.patch_hosts += 1


@kernel
def _include_surroundings(chain: Record, index: int) -> None:
    segment = segment_at(chain, index)
    for flank in range(2):
        for k in range(segment.count[flank]):
            _include_rect(chain, segment.members[k, flank])
    if index < FRAME_SIDES:
        _include_rect(chain, chain.rect_capacity)  # the frame itself
        return
    for end in range(2):
        rect = rect_at(chain, end_member(segment, 0, end))
        _include_host(chain, rect.side[1 - segment.axis + 2 * end])


@kernel
def open_patch(chain: Record, size: int, first_free: int) -> float:
    """Free the edited segments and their nearest, `size` in all, from index `first_free` up.

    Returns the energy that the patch had before the step.
    """
    chain.free_segments = chain.patch_rects = chain.patch_hosts = 0
    for k in range(chain.edited_rects):
        _include_rect(chain, chain.edited_rect[k])
    for k in range(chain.edited_segments):
        index = chain.edited_segment[k]
        _include_host(chain, index)
        if index >= FRAME_SIDES and segment_at(chain, index).count[0] > 0:
            _free(chain, index)
    spread = surrounded = 0
    while True:
        if spread < chain.patch_rects and chain.free_segments < size:
            rect = rect_at(chain, chain.patch_rect[spread])
            spread += 1
            for side in range(4):
                if rect.kind != UNUSED and rect.side[side] >= first_free:
                    _free(chain, rect.side[side])
        elif surrounded < chain.free_segments:
            _include_surroundings(chain, chain.free_segment[surrounded])
            surrounded += 1
        else:
            break
    energy = 0.0
    for k in range(chain.patch_rects):
        energy += rect_at(chain, chain.patch_rect[k]).energy
    for k in range(chain.patch_hosts):
        energy += segment_at(chain, chain.patch_host[k]).strain
    return energy


@kernel
def close_patch(chain: Record, accepted: bool) -> None:
    """Fix the segments again, where they now are or where they started."""
    for k in range(chain.free_segments):
        segment = segment_at(chain, chain.free_segment[k])
        segment.unknown = 0
        if not accepted:
            store(segment.at, 0, load(chain.start_at, k))
    if accepted:
        for k in range(chain.patch_rects):
            rect = rect_at(chain, chain.patch_rect[k])
            rect.energy = rect.trial_energy
        for k in range(chain.patch_hosts):
            segment = segment_at(chain, chain.patch_host[k])
            segment.strain = segment.trial_strain
