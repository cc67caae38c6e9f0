"""The springs on each region's rectangle, which the kernel and the tuner both use."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of
from rectreport.objective.terrain import Terrain


@dataclass(frozen=True)
class Springs:
    """One row for each region, in one panel. The last three have a column for x and one for y."""

    area: Floats
    area_weight: Floats
    shape_weight: Floats
    strip_weight: Floats
    pull: Floats
    guide_shape: Floats
    anchor: Floats
    guide_extent: Floats
    per_slack: Floats
    """One over the distance from the anchor at which the pull stops growing."""


def springs_for(terrain: Terrain, areas: Floats) -> Springs:
    """Readers notice large regions more, so those are held harder."""
    boxes, count, weights = terrain.guide.boxes(areas), len(areas), terrain.weights
    extents, relative = boxes[:, 2:] - boxes[:, :2], areas * count
    prominence = relative**weights.pull_by_size + weights.least_pull
    conspicuousness = relative**weights.shape_by_size + weights.giant_shape * relative * areas
    return Springs(
        area=areas,
        area_weight=np.maximum(relative, 1.0) ** weights.area_by_size,
        shape_weight=weights.shape * conspicuousness,
        strip_weight=weights.strip * relative,
        pull=weights.pull * prominence * terrain.trust,
        guide_shape=np.full(count, weights.guide_shape) * terrain.rigidity,
        anchor=centres_of(boxes),
        guide_extent=extents,
        per_slack=1 / (weights.slack * (extents + weights.common_slack / np.sqrt(count))),
    )
