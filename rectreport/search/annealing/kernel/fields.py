"""What changes slowly, between sweeps: rest areas, anchors and the frame's proportions."""

from rectreport.objective.weights import DENSITY_WINDOW, NARROWEST_WINDOW
from rectreport.search.annealing.kernel.access import rank_at, rect_at, segment_at, side_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.energy import kink_strain, rect_energy
from rectreport.search.annealing.kernel.lanes import larger, load, mean, smaller, store
from rectreport.search.annealing.kernel.records import LANES, UNUSED, Record

MOST_PRESTRESS = 10.0
FRAME_LEARNING = 0.3


@kernel
def _correct_rest_areas(chain: Record) -> None:
    for index in range(chain.regions):
        rect = rect_at(chain, index)
        width = larger(side_at(chain, rect, 2) - side_at(chain, rect, 0), 0.0)
        drawn = width * larger(side_at(chain, rect, 3) - side_at(chain, rect, 1), 0.0)
        area = load(rect.area, 0)
        error = 2.0 * (area - drawn) / (area + drawn)
        rest = load(rect.rest_area, 0) * (1.0 + chain.area_learning * error)
        rest = smaller(larger(rest, area / MOST_PRESTRESS), area * MOST_PRESTRESS)
        store(rect.rest_area, 0, rest)


@kernel
def _sort_ranks(chain: Record, axis: int, lane: int) -> None:
    """Insertion sort, since little moves in a sweep."""
    for k in range(chain.regions):
        region = rank_at(chain, k).drawn[axis, lane]
        rect = rect_at(chain, region)
        centre = 0.5 * segment_at(chain, rect.side[axis]).at[0, lane]
        centre += 0.5 * segment_at(chain, rect.side[axis + 2]).at[0, lane]
        place = k
        while place > 0 and rank_at(chain, place - 1).centre[axis, lane] > centre:
            earlier = rank_at(chain, place - 1)
            rank_at(chain, place).drawn[axis, lane] = earlier.drawn[axis, lane]
            rank_at(chain, place).centre[axis, lane] = earlier.centre[axis, lane]
            place -= 1
        rank_at(chain, place).drawn[axis, lane] = region
        rank_at(chain, place).centre[axis, lane] = centre


@kernel
def _place_anchors(chain: Record, axis: int) -> None:
    """Anchor the region that is k-th on the map where the k-th is drawn."""
    window = 1 + int(DENSITY_WINDOW * chain.regions)
    for k in range(chain.regions):
        rect = rect_at(chain, rank_at(chain, k).true[axis])
        store(rect.anchor, axis, load(rank_at(chain, k).centre, axis))
        low, high = max(k - window, 0), min(k + window, chain.regions - 1)
        span = load(rank_at(chain, high).centre, axis) - load(rank_at(chain, low).centre, axis)
        ranks = (high - low) / (chain.order_slack * chain.regions)
        store(rect.rank_density, axis, ranks / (span + NARROWEST_WINDOW))


@kernel
def update_fields(chain: Record) -> None:
    """Adjust the fields to the drawing, and bring every stored energy up to date."""
    _correct_rest_areas(chain)
    for axis in range(2):
        for lane in range(LANES):
            _sort_ranks(chain, axis, lane)
        _place_anchors(chain, axis)
    frame = rect_at(chain, chain.rect_capacity)
    width = side_at(chain, frame, 2) - side_at(chain, frame, 0)
    aspect = mean(width / (side_at(chain, frame, 3) - side_at(chain, frame, 1)))
    aspect = frame.natural_aspect + FRAME_LEARNING * (aspect - frame.natural_aspect)
    frame.natural_aspect = min(max(aspect, chain.frame_aspects[0]), chain.frame_aspects[1])
    for index in range(chain.rect_capacity + 1):
        rect = rect_at(chain, index)
        rect.energy = 0.0 if rect.kind == UNUSED else rect_energy(chain, rect)
    for index in range(chain.segment_capacity):
        segment = segment_at(chain, index)
        segment.strain = kink_strain(chain, segment)
