"""Newton's method on the free segments of a patch, in all panels at once."""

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
from rectreport.search.annealing.kernel.records import UNUSED, Record

MOST_ITERATIONS = 6
MOST_SHRINKAGE = 0.6
DAMPING = 1.0001
OPTIMISM = 2.2
"""A move is dropped if even this many times the predicted gain would not save it."""
SETTLED = 0.1
"""Stop when the gain still to be had is this share of the temperature."""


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
