"""Faults that only the whole picture shows, which count when chains are compared.

Most count only beyond what is tolerable, so that no one quality is sold for all the others.
"""

from functools import cache

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import Weights
from rectreport.search.annealing.kernel.records import FRAME_SIDES
from rectreport.search.annealing.start import Sketch

TOLERABLE_SLIVER = 9.0
TOLERABLE_DISORDER = 0.05
TOLERABLE_SEA = 0.35
MOST_PAIRS = 5000


def blemishes(sketch: Sketch, areas: Floats, terrain: Terrain, weights: Weights) -> float:
    boxes, regions = sketch.boxes, len(terrain)
    sides, contacts, on_land = _contacts(sketch, regions)
    land = boxes[:, :regions]
    sea = 1 - areas.sum(axis=1) / np.ptp(boxes.reshape(len(boxes), -1, 2), axis=1).prod(axis=1)
    return float(
        weights.split * _splits(on_land, terrain)
        + weights.crack * _cracks(contacts, sides, terrain)
        + weights.broken * _broken(on_land, land)
        + weights.unfaithful * _unfaithfulness(on_land, terrain, weights)
        + weights.disorder * regions * _disorder(land, terrain) ** 2
        + weights.flood * regions * max(0.0, sea.max() - TOLERABLE_SEA)
        + _thinness(land, areas, weights)
    )


def pieces_if_torn(sketch: Sketch, terrain: Terrain) -> Ints | None:
    """Each region's piece of land, if some land mass has come apart."""
    pieces = _pieces(_contacts(sketch, len(terrain))[2], terrain)
    return None if np.array_equal(pieces, terrain.masses) else pieces


def _contacts(sketch: Sketch, regions: int) -> tuple[Ints, Ints, Ints]:
    """The sides as the core numbers them, all contacts, and those between regions."""
    sides = np.where(sketch.sides < FRAME_SIDES, sketch.sides // 2, sketch.sides)
    contacts = Layout(sketch.boxes.mean(axis=0), sides, ()).contacts()
    return sides, contacts, contacts[(contacts[:, :2] < regions).all(axis=1)]


def _pieces(on_land: Ints, terrain: Terrain) -> Ints:
    is_one_mass = terrain.masses[on_land[:, 0]] == terrain.masses[on_land[:, 1]]
    return land_masses(len(terrain), on_land[is_one_mass, :2])


def _thinness(land: Floats, areas: Floats, weights: Weights) -> float:
    # By the true area, since a sliver tends to be drawn a little too fat.
    lengths = np.maximum((land[..., 2:] - land[..., :2]).max(axis=2), 1e-9)
    thinness = np.abs(np.log(lengths**2 / areas))
    typical = np.median(thinness, axis=1).max()
    typical += 2 * max(0.0, typical - np.log(weights.tolerable_aspect))
    worst = max(0.0, thinness.max() - np.log(TOLERABLE_SLIVER))
    return float(weights.worst_panel * areas.shape[1] * typical + weights.worst_sliver * worst)


def _unfaithfulness(on_land: Ints, terrain: Terrain, weights: Weights) -> float:
    """Lost borders and false contacts beyond their tolerable shares."""
    drawn = np.sort(on_land[:, :2], axis=1) @ (len(terrain), 1)
    borders, allowed = terrain.pair_codes
    lost = len(borders) - np.isin(drawn, borders).sum()
    false = len(drawn) - np.isin(drawn, allowed).sum()
    return float(
        max(0.0, lost - weights.tolerable_loss * len(borders))
        + max(0.0, false - weights.tolerable_false * len(borders))
    )


def _disorder(boxes: Floats, terrain: Terrain) -> float:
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


def _splits(on_land: Ints, terrain: Terrain) -> float:
    """The pieces that have come off their land mass, larger ones counting more."""
    pieces, sizes = np.unique(_pieces(on_land, terrain), return_counts=True)
    largest = np.zeros(len(terrain))
    np.maximum.at(largest, terrain.masses[pieces], sizes)
    return float((sizes**0.25).sum() - (largest**0.25).sum())


def _broken(on_land: Ints, boxes: Floats) -> int:
    """Contacts between regions that have shrunk away in some panel."""
    first, second, axis = on_land.T
    stops = np.minimum(boxes[:, first, 3 - axis], boxes[:, second, 3 - axis])
    starts = np.maximum(boxes[:, first, 1 - axis], boxes[:, second, 1 - axis])
    return int((stops <= starts).any(axis=0).sum())


def _cracks(contacts: Ints, sides: Ints, terrain: Terrain) -> float:
    """The price of false coasts again, where their water is open sea rather than a lake."""
    is_sea = contacts[:, :2] >= len(terrain)
    waters = land_masses(len(sides), contacts[is_sea.all(axis=1), :2])
    is_open = np.isin(waters, waters[(sides <= 1).any(axis=1)])
    total = float(np.maximum(terrain.sea_costs, 0.0)[sides[: len(terrain)] <= 1].sum())
    for land, water, side in ((0, 1, 2), (1, 0, 0)):
        coast = contacts[~is_sea[:, land] & is_sea[:, water] & is_open[contacts[:, water]]]
        total += np.maximum(terrain.sea_costs[coast[:, land], coast[:, 2] + side], 0.0).sum()
    return total
