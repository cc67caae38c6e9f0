"""On which sides of a region its neighbours may lie, for a reader who knows the map."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.geography import Border, Pair
from rectreport.model.project import Project
from rectreport.objective.weights import Weights

OUTWARD = np.array([[-1.0, 0.0], [0.0, -1.0], [1.0, 0.0], [0.0, 1.0]])
"""Left, top, right and bottom."""
RIGHT_SIDE = float(np.cos(1.5 * np.pi / 4))
"""A side is right for its own point of the compass rose, and for the two next to it: a neighbour
to the north-east may lie above or to the right. This is the cosine at which that ends."""
ENCLOSED = 0.1
"""A border that faces one way by less than this share of its length goes right round a region."""
ENCLAVE_SLANT = 0.3
"""How much the direction of such an enclave counts."""


def directions(offsets: Floats) -> Floats:
    return np.asarray(offsets / (np.hypot(offsets[..., :1], offsets[..., 1:]) + 1e-150))


def is_wrong(offsets: Floats, borders: Sequence[Border]) -> Bools:
    """For each border and side: whether neither the centres nor the border itself point that way.

    `offsets` go from the centre of each border's first region to that of its second.
    """
    by_centres, by_border = _cosines(offsets, borders)
    return np.asarray(np.maximum(by_centres, by_border) < RIGHT_SIDE)


def turn_costs(offsets: Floats, borders: Sequence[Border], weights: Weights) -> Floats:
    """What each of those sides costs: a little for any slant, and a step once it is wrong."""
    by_centres, by_border = _cosines(offsets, borders)
    # A reader goes by the centres first, so the border excuses a side only if it plainly faces it.
    wrongness = np.minimum(
        np.interp(by_centres, (RIGHT_SIDE, np.cos(np.pi / 3)), (1.0, 0.0)),
        np.interp(by_border, np.cos([np.pi / 3, np.pi / 6]), (1.0, 0.0)),
    )
    heading = directions(directions(offsets) + _facings(borders))
    slant = (1.0 - heading @ OUTWARD.T) ** 2
    slant[by_border.min(axis=1) == 1] *= ENCLAVE_SLANT
    return np.asarray(weights.direction * slant + weights.wrong_side * wrongness)


def _facings(borders: Sequence[Border]) -> Floats:
    """The mean direction of each border from its first region, or zeros if that is not known."""
    extents = np.array([border.extent or (0.0,) * 4 for border in borders]).reshape(-1, 4)
    return np.asarray(extents @ OUTWARD / (extents.sum(axis=1, keepdims=True) + 1e-150))


def _cosines(offsets: Floats, borders: Sequence[Border]) -> tuple[Floats, Floats]:
    """Of each side to the bearing of the centres, and of the border. An enclave's faces all."""
    facing = _facings(borders)
    is_known = np.array([bool(it.extent and sum(it.extent)) for it in borders], dtype=bool)
    by_border = directions(facing) @ OUTWARD.T
    by_border[is_known & (np.hypot(*facing.T) < ENCLOSED)] = 1.0
    return directions(offsets) @ OUTWARD.T, by_border


def wrong_sides(project: Project, contacts: Ints) -> tuple[Pair, ...]:
    """The map's borders that one panel's contacts have on no right side. An inset has no side."""
    geography, insets = project.geography, project.layout.insets
    if geography.kind != "map" or not geography.borders:
        return ()
    places = np.array([region.position for region in geography.regions])
    first, second = np.transpose(geography.border_indices)
    row_of = {
        pair: row for row, pair in enumerate(zip(first.tolist(), second.tolist(), strict=True))
    }
    is_drawn = np.zeros((len(first), 4), dtype=bool)
    for low, high, axis in contacts.tolist():
        for pair, side in (((low, high), axis + 2), ((high, low), axis)):
            if pair in row_of:
                is_drawn[row_of[pair], side] = True
    is_right = is_drawn & ~is_wrong(places[second] - places[first], geography.borders)
    is_turned = (is_drawn.sum(axis=1) > 0) & (is_right.sum(axis=1) == 0)
    pairs = ((it.first, it.second) for it in compress(geography.borders, is_turned))
    return tuple(pair for pair in pairs if insets.keys().isdisjoint(pair))
