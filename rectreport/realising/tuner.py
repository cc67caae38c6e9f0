"""Choosing the filler areas for one panel on a finished layout, by Newton's method.

It uses NumPy alone, so that a build from a lock need not import Numba.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of
from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.model.sizes import ROUGHLY
from rectreport.objective.energy import (
    Energy,
    Terms,
    extents,
    find_kinks,
    gradient_of,
    inset_springs,
    ratio_spring,
    springs_for,
)
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import once_the_layout_is_fixed

ITERATIONS = 28
AREA_STIFFNESS = 250.0
"""Softer springs leave areas so far off that the exact drawing loses contacts which this held."""
AREA_LEARNING = 0.8
TILT_LEARNING = 0.3
FRAME_SHAPE = 20.0
KINK_STIFFNESS = 90.0
KINK_GUARD = 40.0
LOYALTY = 0.01
"""How firmly a filler keeps the area it started from, which keeps a series smooth."""
MOST_SHRINKAGE = 0.4
DENSE_UP_TO = 600


class Tuner:
    def __init__(
        self,
        layout: Layout,
        aspect: float,
        terrain: Terrain,
        more_terms: Callable[[Floats], list[Terms]] = lambda at: [],
        *,
        centred: bool = False,
    ) -> None:
        """If `centred`, the land's centre of mass is held on the guide's."""
        self._centred, self._more_terms = centred, more_terms
        weights = replace(terrain.weights, frame_shape=FRAME_SHAPE, kink_guard=KINK_GUARD)
        self._layout, self._aspect = layout, aspect
        self._terrain = replace(terrain, weights=weights)
        self._kinks = find_kinks(layout, terrain)

    @classmethod
    def for_fixed_layout(cls, layout: Layout, aspect: float, terrain: Terrain) -> "Tuner":
        """For a layout that will change no more."""
        fixed = replace(terrain, weights=once_the_layout_is_fixed(terrain.weights))
        land, owners = layout.numbering.sides[: len(terrain)], np.arange(len(terrain))
        springs = partial(inset_springs, terrain.insets, sides=land, owners=owners)
        return cls(layout, aspect, fixed, springs, centred=terrain.guide.is_true)

    def cost(self, areas: Floats, boxes: Floats) -> float:
        """The energy of a realisation."""
        energy = self._energy(areas)
        terms = energy.terms(self._on_the_guide(energy, boxes), areas)
        return float(sum(term.energy.sum() for term in terms))

    def tune(self, areas: Floats, fillers: Floats, iterations: int = ITERATIONS) -> Floats:
        """Improve `fillers` for regions with these areas, which sum to 1.

        It takes up to twice the `iterations` if the exact drawing would still be torn.
        """
        sides, regions, energy = self._layout.numbering.sides, len(areas), self._energy(areas)
        boxes = realise(
            self._layout, np.concatenate([areas, fillers]), aspect=self._aspect, tolerance=ROUGHLY
        )
        at = self._on_the_guide(energy, boxes)
        rest_areas, tilt = areas.copy(), np.zeros(2)
        for iteration in range(2 * iterations):
            loyalty = ratio_spring(at, sides[regions:], 1.0, fillers, 1.0)
            # Softened to the square of a logarithm, so that a filler can still change a lot.
            drift = np.arcsinh(loyalty.slope / 2)
            loyalty = loyalty._replace(
                slope=2 * LOYALTY * drift, curvature=np.full(len(drift), 2 * LOYALTY)
            )
            terms = [*energy.terms(at, rest_areas), loyalty, *self._more_terms(at)]
            if self._centred:
                terms += energy.tilted(at, tilt)
            step = newton_step(terms, len(at))
            shrinkage = (-extents(step, sides) / extents(at, sides)).max()
            # Later steps are halved, or contacts that bind and release would make them swing.
            patience = 1.0 if 2 * iteration < iterations else 0.5
            at += step * patience * MOST_SHRINKAGE / max(shrinkage, MOST_SHRINKAGE)
            drawn = extents(at, sides).prod(axis=1)
            rest_areas *= (areas / drawn[:regions]) ** (AREA_LEARNING * patience)
            if self._centred:
                tilt += TILT_LEARNING * energy.off_centre(at)
            tuned = np.asarray(drawn[regions:] / drawn[:regions].sum())
            if iteration + 1 >= iterations and self._keeps_lifelines(np.append(areas, tuned)):
                break
        return tuned

    def _keeps_lifelines(self, areas: Floats) -> bool:
        kinks = self._kinks
        if not kinks.is_lifeline.any():
            return True
        boxes = realise(self._layout, areas, aspect=self._aspect, tolerance=ROUGHLY)
        is_open = boxes[kinks.ender, kinks.axis + 2] > boxes[kinks.starter, kinks.axis]
        return bool(is_open[kinks.is_lifeline].all())

    def _energy(self, areas: Floats) -> Energy:
        return Energy(
            numbering=self._layout.numbering,
            springs=springs_for(self._terrain, areas),
            kinks=self._kinks,
            weights=self._terrain.weights,
            aspect=self._aspect,
            area_stiffness=AREA_STIFFNESS,
            kink_stiffness=KINK_STIFFNESS,
        )

    def _on_the_guide(self, energy: Energy, boxes: Floats) -> Floats:
        """The segments' coordinates, once the land's centre of mass is at the guide's."""
        areas = energy.springs.area
        shift = areas @ (energy.springs.anchor - centres_of(boxes[: len(areas)]))
        return self._layout.numbering.coordinates(boxes + np.tile(shift, 2))


def newton_step(terms: list[Terms], size: int) -> Floats:
    cells, curvatures = [], []
    for _, segments, coefficients, _, curvature in terms:
        cells.append((segments[:, :, None] * size + segments[:, None]).ravel())
        outer = coefficients[:, :, None] * coefficients[:, None]
        curvatures.append((curvature[:, None, None] * outer).ravel())
    cell, value, gradient = (
        np.concatenate(cells),
        np.concatenate(curvatures),
        gradient_of(terms, size),
    )
    if size <= DENSE_UP_TO:
        hessian = np.bincount(cell, value, size * size).reshape(size, size)
        try:
            return np.asarray(np.linalg.solve(hessian, -gradient), dtype=np.float64)
        except np.linalg.LinAlgError:  # a speck's springs are so stiff that rounding loses others
            return np.asarray(np.linalg.lstsq(hessian, -gradient)[0], dtype=np.float64)
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import spsolve

    return np.asarray(spsolve(csc_matrix((value, np.divmod(cell, size)), (size, size)), -gradient))
