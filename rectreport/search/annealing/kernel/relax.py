"""Relaxing a patch by Newton's method, in all panels at once.

A patch is the free segments round a step, and everything whose energy they affect.
"""

from rectreport.search.annealing.kernel.access import rect_at, segment_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.energy import ROW, kink_strain, rect_energy
from rectreport.search.annealing.kernel.lanes import (
    Lanes,
    accumulate,
    every,
    larger,
    load,
    mean,
    store,
)
from rectreport.search.annealing.kernel.records import FRAME_SIDES, UNUSED, Record
from rectreport.search.annealing.kernel.surgery import end_member

MOST_ITERATIONS = 6
MOST_SHRINKAGE = 0.6
DAMPING = 1.0001
OPTIMISM = 2.2
"""A move is dropped if even this many times the predicted gain would not save it."""
SETTLED = 0.1
"""Stop when the gain still to be had is this share of the temperature."""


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


@kernel
def _assemble(chain: Record) -> float:
    for i in range(chain.free_segments + 1):
        store(chain.gradient, i, every(0.0))
        for j in range(i + 1):
            store(chain.hessian, i * ROW + j, every(0.0))
    energy = 0.0
    for k in range(chain.patch_rects):
        rect = rect_at(chain, chain.patch_rect[k])
        rect.trial_energy = 0.0 if rect.kind == UNUSED else rect_energy(chain, rect)
        energy += rect.trial_energy
    for k in range(chain.patch_hosts):
        segment = segment_at(chain, chain.patch_host[k])
        segment.trial_strain = kink_strain(chain, segment)
        energy += segment.trial_strain
    return energy


@kernel
def _eliminate(chain: Record) -> float:
    """Gaussian elimination from the last unknown down. Returns the gain that Newton predicts.

    The last unknowns are the patch's rim, so this order keeps the rows sparse.
    """
    gain = every(0.0)
    for pivot in range(chain.free_segments, 0, -1):
        row = pivot * ROW
        entries = 0
        for j in range(1, pivot):
            chain.column[entries] = j
            entries += chain.hessian[row + j, 0] != 0.0
        inverse = 1.0 / (DAMPING * load(chain.hessian, row + pivot))
        store(chain.hessian, row + pivot, inverse)
        slope = load(chain.gradient, pivot)
        gain += slope * slope * inverse
        for a in range(entries):
            i = chain.column[a]
            factor = (0.0 - load(chain.hessian, row + i)) * inverse
            accumulate(chain.gradient, i, factor * slope)
            for b in range(a + 1):
                j = chain.column[b]
                accumulate(chain.hessian, i * ROW + j, factor * load(chain.hessian, row + j))
    return 0.5 * mean(gain)


@kernel
def _substitute(chain: Record) -> None:
    """Replace the gradient by the Newton step."""
    store(chain.gradient, 0, every(0.0))
    for i in range(1, chain.free_segments + 1):
        rest = load(chain.gradient, i)
        for j in range(1, i):
            rest += load(chain.hessian, i * ROW + j) * load(chain.gradient, j)
        store(chain.gradient, i, (0.0 - rest) * load(chain.hessian, i * ROW + i))


@kernel
def _safe_length(chain: Record) -> Lanes:
    """The share of the step at which no rectangle shrinks too far."""
    shrinkage = every(MOST_SHRINKAGE)
    for k in range(chain.patch_rects):
        rect = rect_at(chain, chain.patch_rect[k])
        if rect.kind != UNUSED:
            for axis in range(2):
                low = load(chain.gradient, segment_at(chain, rect.side[axis]).unknown)
                high = load(chain.gradient, segment_at(chain, rect.side[axis + 2]).unknown)
                shrinkage = larger(shrinkage, (low - high) * load(rect.inverse_extent, axis))
    return MOST_SHRINKAGE / shrinkage


@kernel
def relax(chain: Record, budget: float, settled: float) -> bool:
    """Lower the patch's energy, giving up once `budget` is out of reach. True if within it."""
    for iteration in range(MOST_ITERATIONS + 1):
        energy = _assemble(chain)
        if iteration == MOST_ITERATIONS:
            break
        gain = _eliminate(chain)
        if not energy - OPTIMISM * gain <= budget:
            return False
        if gain < settled and energy <= budget and iteration > 0:
            break
        _substitute(chain)
        length = _safe_length(chain)
        for k in range(chain.free_segments):
            segment = segment_at(chain, chain.free_segment[k])
            accumulate(segment.at, 0, length * load(chain.gradient, k + 1))
    return energy <= budget
