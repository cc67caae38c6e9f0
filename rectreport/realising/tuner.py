"""Choosing the filler areas for one panel on a finished layout, with NumPy alone.

This minimises the energy of `kernel.energy` over the whole drawing at once, so that a build from
a lock need not import Numba.
"""

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.objective.terrain import Terrain, shape_weights
from rectreport.objective.weights import DENSITY_WINDOW, LAST_MARGIN, NARROWEST_WINDOW, Weights
from rectreport.realising.kinks import find_kinks

Terms = tuple[Ints, Floats, Floats, Floats]
"""Sums of coordinates: their segments and coefficients, and the slope and curvature along each."""

ITERATIONS = 24
AREA_STIFFNESS = 12.0
AREA_LEARNING = 0.6
FRAME_STIFFNESS = 20.0
KINK_STIFFNESS = 30.0
KINK_GUARD = 40.0
LOYALTY = 0.02
"""How firmly a filler keeps the area it started from, which keeps a series smooth."""
MOST_SHRINKAGE = 0.4
DENSE_UP_TO = 500


class Tuner:
    def __init__(self, layout: Layout, aspect: float, terrain: Terrain, weights: Weights) -> None:
        self._layout, self._aspect, self._terrain, self._weights = layout, aspect, terrain, weights
        self._regions = len(terrain)
        first_horizontal = int(layout.sides[:, ::2].max()) + 1
        self._sides = layout.sides + first_horizontal * np.array([0, 1, 0, 1])
        self._frame = np.array([[0, first_horizontal, 1, first_horizontal + 1]])
        self._kinks = find_kinks(layout, terrain)
        self._true_ranks = terrain.places.argsort(axis=0, kind="stable").argsort(axis=0)

    def tune(self, areas: Floats, fillers: Floats) -> Floats:
        """Improve `fillers` for regions with these areas, which sum to 1."""
        boxes = realise(
            self._layout, np.concatenate([areas, fillers]), aspect=self._aspect, tolerance=1e-2
        )
        at = np.zeros(self._sides.max() + 1)
        at[self._sides] = boxes
        rest_areas = areas.copy()
        shapes = shape_weights(areas, self._weights)
        sizes = np.sqrt(np.concatenate([areas, np.full(len(fillers), np.median(areas))]))
        for iteration in range(ITERATIONS):
            terms = [
                *self._land_terms(at, rest_areas, shapes),
                *self._sea_terms(at, fillers),
                *self._order_terms(at),
                self._frame_terms(at),
                self._kink_terms(at, sizes),
            ]
            step = _newton_step(terms, len(at))
            shrinkage = (-_extents(step, self._sides) / _extents(at, self._sides)).max()
            # Later steps are halved, or contacts that bind and release would make them swing.
            patience = 1.0 if 2 * iteration < ITERATIONS else 0.5
            at += step * patience * MOST_SHRINKAGE / max(shrinkage, MOST_SHRINKAGE)
            drawn = _extents(at, self._sides).prod(axis=1)
            rest_areas *= (areas / drawn[: self._regions]) ** (AREA_LEARNING * patience)
        return np.asarray(drawn[self._regions :] / drawn[: self._regions].sum())

    def _land_terms(self, at: Floats, rest_areas: Floats, shapes: Floats) -> list[Terms]:
        sides = self._sides[: self._regions]
        width, height = _extents(at, sides).T
        aspects = width / height / self._terrain.natural_aspects
        weights, excess = self._weights, aspects + 1 / aspects - 2
        beyond = np.maximum(excess - weights.sliver_from, 0.0)
        steepness = (
            shapes / np.sqrt(1 + weights.shape_softening * excess) + 2 * weights.sliver * beyond
        )
        _, gradient, slope, curvature = _ratio_spring(at, sides, -1.0, aspects, steepness)
        curvature += 2 * weights.sliver * (beyond > 0) * (aspects - 1 / aspects) ** 2
        return [
            _ratio_spring(at, sides, 1.0, width * height / rest_areas, AREA_STIFFNESS),
            (sides, gradient, slope, curvature),
        ]

    def _sea_terms(self, at: Floats, first_areas: Floats) -> list[Terms]:
        sides = self._sides[self._regions :]
        extents = _extents(at, sides)
        bulk = self._weights.sea_pressure * self._regions * extents.prod(axis=1)
        drift = LOYALTY * np.log(extents.prod(axis=1) / first_areas)
        terms = [(sides, _log_gradient(extents, 1.0), bulk + drift, bulk + LOYALTY)]
        for axis in (0, 1):
            extent = extents[:, axis]
            slope = -self._weights.sea_width / np.sqrt(self._regions) / extent**2
            terms.append((sides[:, axis::2], np.array([[-1.0, 1.0]]), slope, -2 * slope / extent))
        return terms

    def _order_terms(self, at: Floats) -> list[Terms]:
        sides, count = self._sides[: self._regions], self._regions
        centres = 0.5 * (at[sides[:, :2]] + at[sides[:, 2:]])
        ranked = np.sort(centres, axis=0)
        window = 1 + int(DENSITY_WINDOW * count)
        low = np.maximum(self._true_ranks - window, 0)
        high = np.minimum(self._true_ranks + window, count - 1)
        span = ranked[high, [0, 1]] - ranked[low, [0, 1]] + NARROWEST_WINDOW
        density = (high - low) / (self._weights.order_slack * count) / span
        off = (centres - ranked[self._true_ranks, [0, 1]]) * density
        pull = self._terrain.order_weights / np.sqrt(1.0 + (off**2).sum(axis=1))
        return [
            (sides[:, axis::2], 0.5 * density[:, [axis]], pull * off[:, axis], pull)
            for axis in (0, 1)
        ]

    def _frame_terms(self, at: Floats) -> Terms:
        width, height = _extents(at, self._frame).T
        stiffness = FRAME_STIFFNESS * self._regions
        return _ratio_spring(at, self._frame, -1.0, width / height / self._aspect, stiffness)

    def _kink_terms(self, at: Floats, sizes: Floats) -> Terms:
        kinks = self._kinks
        ends = np.column_stack(
            [self._sides[kinks.starter, kinks.axis], self._sides[kinks.ender, kinks.axis + 2]]
        )
        per_size = (
            np.array([-1.0, 1.0]) / np.minimum(sizes[kinks.starter], sizes[kinks.ender])[:, None]
        )
        length = (at[ends] * per_size).sum(axis=1)
        slope, curvature = np.zeros((2, len(length)))
        for margin, factor in ((self._weights.kink_margin, 1.0), (LAST_MARGIN, KINK_GUARD)):
            stiffness = 2.0 * KINK_STIFFNESS * factor * kinks.grip
            slope -= stiffness * np.maximum(margin - length, 0.0)
            # Some curvature before a spring binds keeps Newton from stepping far through it.
            curvature += stiffness * np.exp(2 * np.minimum(1 - length / margin, 0.0))
        return ends, per_size, slope, curvature


def _extents(at: Floats, sides: Ints) -> Floats:
    return np.asarray(at[sides[:, 2:]] - at[sides[:, :2]])


def _log_gradient(extents: Floats, height_power: float) -> Floats:
    """The gradient of log(width * height**power) along a rectangle's four sides."""
    inverse = np.array([1.0, height_power]) / extents
    return np.hstack([-inverse, inverse])


def _ratio_spring(
    at: Floats, sides: Ints, power: float, ratio: Floats, weight: Floats | float
) -> Terms:
    gradient = _log_gradient(_extents(at, sides), power)
    return sides, gradient, weight * (ratio - 1 / ratio), weight * (ratio + 1 / ratio)


def _newton_step(terms: list[Terms], size: int) -> Floats:
    gradient = np.zeros(size)
    cells, curvatures = [], []
    for segments, coefficients, slope, curvature in terms:
        spread = np.broadcast_to(coefficients, segments.shape)
        gradient += np.bincount(segments.ravel(), (slope[:, None] * spread).ravel(), size)
        cells.append((segments[:, :, None] * size + segments[:, None]).ravel())
        curvatures.append((curvature[:, None, None] * spread[:, :, None] * spread[:, None]).ravel())
    cell, value = np.concatenate(cells), np.concatenate(curvatures)
    # A touch of damping settles the one thing that no term does: where the whole drawing lies.
    value[cell % (size + 1) == 0] *= 1 + 1e-9
    if size <= DENSE_UP_TO:
        hessian = np.bincount(cell, value, size * size).reshape(size, size)
        return np.asarray(np.linalg.solve(hessian, -gradient), dtype=np.float64)
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import spsolve

    return np.asarray(spsolve(csc_matrix((value, np.divmod(cell, size)), (size, size)), -gradient))
