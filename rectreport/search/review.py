"""Faults that only the whole picture shows, which count when chains are compared."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from rectreport.core.layout import Layout
from rectreport.search.kernel.records import FRAME_SIDES
from rectreport.search.places import land_masses
from rectreport.search.start import Sketch
from rectreport.search.terrain import Terrain
from rectreport.search.weights import Weights

Ints = NDArray[np.int64]

TOLERABLE_ASPECT = 9.0
TOLERABLE_DISORDER = 0.05
TOLERABLE_SEA = 0.36
MOST_PAIRS = 5000


def blemishes(
    sketch: Sketch, areas: NDArray[np.float64], terrain: Terrain, weights: Weights
) -> float:
    boxes = sketch.boxes
    sides = np.where(sketch.sides < FRAME_SIDES, sketch.sides // 2, sketch.sides)
    contacts = Layout(boxes.mean(axis=0), sides, ()).contacts()
    extents = np.maximum(boxes[:, : len(terrain), 2:] - boxes[:, : len(terrain), :2], 1e-9)
    # By the true area, since a sliver tends to be drawn a little too fat.
    thinness = np.abs(np.log(extents.max(axis=2) ** 2 / areas))
    sea = 1 - extents.prod(axis=2).sum(axis=1) / np.ptp(
        boxes.reshape(len(boxes), -1, 2), axis=1
    ).prod(axis=1)
    return float(
        weights.split * _splits(contacts, terrain)
        + weights.crack * _cracks(contacts, sides, terrain)
        + weights.broken * _broken(contacts, boxes, len(terrain))
        + weights.disorder * len(terrain) * _disorder(boxes, terrain) ** 2
        + weights.flood * len(terrain) * max(0.0, sea.max() - TOLERABLE_SEA)
        + weights.worst_panel * len(terrain) * np.median(thinness, axis=1).max()
        + weights.worst_sliver * max(0.0, thinness.max() - np.log(TOLERABLE_ASPECT))
    )


def _disorder(boxes: NDArray[np.float64], terrain: Terrain) -> float:
    """The share of pairs, beyond the tolerable, that have swapped sides in the worst panel."""
    first, second = _some_pairs(len(terrain))
    centres = boxes[..., :2] + boxes[..., 2:]
    agreement = (centres[:, first] - centres[:, second]) * (
        terrain.places[first] - terrain.places[second]
    )
    return max(0.0, float((agreement < 0).mean(axis=(1, 2)).max()) - TOLERABLE_DISORDER)


@cache
def _some_pairs(regions: int) -> Ints:
    if regions**2 <= 2 * MOST_PAIRS:
        return np.array(np.triu_indices(regions))
    return np.random.default_rng(0).integers(regions, size=(2, MOST_PAIRS))


def _splits(contacts: Ints, terrain: Terrain) -> float:
    """The pieces that have come off their land mass, larger ones counting more."""
    pairs = contacts[(contacts[:, :2] < len(terrain)).all(axis=1), :2]
    pairs = pairs[terrain.masses[pairs[:, 0]] == terrain.masses[pairs[:, 1]]]
    pieces, sizes = np.unique(land_masses(len(terrain), pairs), return_counts=True)
    largest = np.zeros(len(terrain))
    np.maximum.at(largest, terrain.masses[pieces], sizes)
    return float((sizes**0.25).sum() - (largest**0.25).sum())


def _broken(contacts: Ints, boxes: NDArray[np.float64], regions: int) -> int:
    """Contacts between regions that have shrunk away in some panel."""
    first, second, axis = contacts[(contacts[:, :2] < regions).all(axis=1)].T
    stops = np.minimum(boxes[:, first, 3 - axis], boxes[:, second, 3 - axis])
    starts = np.maximum(boxes[:, first, 1 - axis], boxes[:, second, 1 - axis])
    return int((stops <= starts).any(axis=0).sum())


def _cracks(contacts: Ints, sides: Ints, terrain: Terrain) -> float:
    """The price of false coasts again, where their water is open sea rather than a lake."""
    is_sea = contacts[:, :2] >= len(terrain)
    waters = land_masses(len(sides), contacts[is_sea.all(axis=1), :2])
    is_open = np.isin(waters, waters[(sides <= 1).any(axis=1)])
    total = 0.0
    for land, water, side in ((0, 1, 2), (1, 0, 0)):
        coast = contacts[~is_sea[:, land] & is_sea[:, water] & is_open[contacts[:, water]]]
        total += np.maximum(terrain.sea_costs[coast[:, land], coast[:, 2] + side], 0.0).sum()
    return total
