"""Weighted Laplacians of one axis: a node for each segment, and an arc for each rectangle."""

from collections.abc import Callable

import numpy as np

from rectreport.common.arrays import Floats, Ints

Solver = Callable[[Floats], Floats]

FRAME = 2
DENSE_UP_TO = 250
"""Up to this many segments a dense solve is about as quick, and SciPy need not be imported."""


class Axis:
    """Works on batches: every array has one row for each panel."""

    def __init__(self, ends: Ints) -> None:
        self.low, self.high = np.ascontiguousarray(ends.T)
        self.size = int(ends.max()) + 1
        self.is_dense = self.size <= DENSE_UP_TO
        rows = np.concatenate([self.low, self.high, self.low, self.high]) - FRAME
        columns = np.concatenate([self.low, self.high, self.high, self.low]) - FRAME
        inner = np.flatnonzero((rows >= 0) & (columns >= 0))
        self._rows, self._columns = rows[inner], columns[inner]
        self._arcs, self._signs = inner % len(ends), np.where(inner < 2 * len(ends), 1.0, -1.0)
        self._places: Ints | None = None

    def extents(self, at: Floats) -> Floats:
        return np.asarray(at[:, self.high] - at[:, self.low])

    def solver(self, weights: Floats) -> Solver:
        """From a push on each rectangle to how the segments move. The frame stays."""
        solve = self._dense(weights) if self.is_dense else self._sparse(weights)

        def moves(push: Floats) -> Floats:
            force = _gather(self.high, push, self.size) - _gather(self.low, push, self.size)
            force[:, :FRAME] = 0.0
            if self.size > FRAME:
                force[:, FRAME:] = solve(force[:, FRAME:])
            return force

        return moves

    def _dense(self, weights: Floats) -> Solver:
        size = self.size - FRAME
        entries = weights[:, self._arcs] * self._signs
        matrices = _gather(self._rows * size + self._columns, entries, size * size)
        matrices = matrices.reshape(len(weights), size, size)
        return lambda force: np.asarray(np.linalg.solve(matrices, force[..., None])[..., 0])

    def _sparse(self, weights: Floats) -> Solver:
        from scipy.sparse import csc_matrix
        from scipy.sparse.linalg import splu

        size = self.size - FRAME
        places = np.arange(size) if self._places is None else self._places
        cells = places[self._rows], places[self._columns]
        options = {"diag_pivot_thresh": 0.0, "relax": 1, "panel_size": 1}
        order = "COLAMD" if self._places is None else "NATURAL"
        try:
            factors = [
                splu(csc_matrix((row[self._arcs] * self._signs, cells)), order, **options)
                for row in weights
            ]
        except RuntimeError as error:
            raise np.linalg.LinAlgError(str(error)) from error
        if self._places is None:  # the pattern never changes, so it is ordered only once
            self._places = factors[0].perm_c.astype(np.int64)

        def solve(forces: Floats) -> Floats:
            placed = np.empty_like(forces)
            placed[:, places] = forces
            return np.array([f.solve(b) for f, b in zip(factors, placed, strict=True)])[:, places]

        return solve


def _gather(cells: Ints, values: Floats, size: int) -> Floats:
    """Add up each row's values by cell."""
    rows = len(values)
    flat = (cells + size * np.arange(rows)[:, None]).ravel()
    return (
        np.bincount(flat, values.ravel(), rows * size).reshape(rows, size).astype(float, copy=False)
    )
