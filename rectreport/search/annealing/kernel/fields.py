"""What changes slowly, between sweeps: rest areas, the tilt and the frame's proportions."""

from rectreport.search.annealing.kernel.access import rect_at, segment_at, side_at
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.energy import kink_strain, rect_energy
from rectreport.search.annealing.kernel.lanes import (
    accumulate,
    every,
    larger,
    load,
    mean,
    smaller,
    store,
)
from rectreport.search.annealing.kernel.records import UNUSED, Record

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
def _correct_tilt(chain: Record, axis: int) -> None:
    offset = give = every(0.0)
    for index in range(chain.regions):
        rect = rect_at(chain, index)
        area, per_slack = load(rect.area, 0), load(rect.per_slack, axis)
        centre = 0.5 * (side_at(chain, rect, axis) + side_at(chain, rect, axis + 2))
        offset = offset + area * (centre - load(rect.anchor, axis))
        give = give + area * area / (load(rect.pull, 0) * per_slack * per_slack)
    accumulate(chain.tilt, axis, chain.centring * offset / give)


@kernel
def update_fields(chain: Record) -> None:
    """Adjust the fields to the drawing, and bring every stored energy up to date."""
    _correct_rest_areas(chain)
    for axis in range(2 if chain.centring > 0 else 0):
        _correct_tilt(chain, axis)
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
