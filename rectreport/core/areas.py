"""The one order-equivalent drawing of a layout that has given areas.

The x-coordinates maximise the concave sum of area * log(width): there, the heights area / width
add up alike on both sides of every vertical segment. Primal-dual Newton steps find them, and the
y-coordinates then follow from the heights.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats, Ints
from rectreport.common.phrases import listing
from rectreport.core.errors import PrecisionError
from rectreport.core.layout import Layout

MOST_STEPS = 300
MOST_SHRINKAGE = 0.9
PATIENCE = 4
"""How many full Newton steps without progress show that rounding is all that is left."""
BATCH_CELLS = 2_000_000

Weights = ArrayLike | Mapping[Any, float] | Sequence[Mapping[Any, float]]

Solver = Callable[[Floats], Floats]
FRAME = 2
DENSE_UP_TO = 250
"""Up to this many segments a dense solve is about as quick, and SciPy need not be imported."""


def realise(
    layout: Layout,
    areas: Weights,
    *,
    aspect: float = 1.0,
    start: ArrayLike | None = None,
    tolerance: float = 1e-7,
) -> Floats:
    """Move a layout's walls until its rectangles have the given areas.

    Contacts are sure to stay only if the layout is one-sided. In the paper: section 4, where
    Lemma 2 says that this order-equivalent drawing exists. By Theorem 1 it is the only one.

    Args:
        layout: Any layout.
        areas: Positive numbers, by name or in the layout's order, or a list of either for
            several panels.
        aspect: The frame's width over its height. Its top left corner is the origin.
        start: Another realisation to begin from, which is quicker if it is close.
        tolerance: The greatest relative error of any area.

    Returns:
        Left, top, right and bottom of each rectangle; for several panels, one such array each.

    Raises:
        PrecisionError: Floating point cannot hold the areas within `tolerance`.

    Examples:
        >>> pair = core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)])
        >>> core.realise(pair, [1, 3]).round(9).tolist()
        [[0.0, 0.0, 0.5, 2.0], [0.5, 0.0, 2.0, 2.0]]
    """
    values = weight_array(layout.names, areas)
    if not 0 < aspect < np.inf:
        raise ValueError(f"aspect is {aspect}; it must be positive.")
    panels = np.atleast_2d(values)
    largest = panels.max(axis=1, keepdims=True)
    totals = (panels / largest).sum(axis=1, keepdims=True)
    shares = panels / largest / totals
    axes = _Axis(layout.sides[:, ::2]), _Axis(layout.sides[:, 1::2])
    first = _start(layout, start, axes[0], len(panels))
    size = max(axis.size for axis in axes)
    batch = max(1, BATCH_CELLS // size**2) if all(axis.is_dense for axis in axes) else 1
    with np.errstate(all="ignore"):
        boxes = np.concatenate(
            [
                _unit_boxes(axes, shares[k : k + batch], first[k : k + batch], tolerance)
                for k in range(0, len(panels), batch)
            ]
        )
        stretch = np.sqrt(aspect) ** np.array([1, -1, 1, -1])
        side = (np.sqrt(largest) * np.sqrt(totals))[..., None]
        boxes = boxes * stretch * side
        extents = np.maximum(boxes[..., 2:] - boxes[..., :2], 0.0) / side
        error = float(np.nan_to_num(np.abs(extents.prod(axis=2) / shares - 1), nan=np.inf).max())
    if error > tolerance:
        raise PrecisionError(
            f"Floating point holds these areas only to a relative error of {error:.1e}, not "
            f"{tolerance:g}; the smallest is {shares.min():.1e} of the total.",
            error,
        )
    return boxes if values.ndim == 2 else boxes[0]


def weight_array(names: Sequence[Hashable], weights: Weights, *, blanks: bool = False) -> Floats:
    """One number for each name, or a row of them for each panel. `blanks` allows NaN."""
    if isinstance(weights, Mapping):
        if absent := [] if blanks else [name for name in names if name not in weights]:
            raise ValueError(f"There is no number for {listing(absent)}.")
        if unknown := set(weights) - set(names):
            raise ValueError(f"There is no rectangle called {listing(unknown)}.")
        weights = [weights.get(name, np.nan) for name in names]
    elif isinstance(weights, Sequence) and weights and isinstance(weights[0], Mapping):
        weights = [weight_array(names, panel, blanks=blanks) for panel in weights]
    values = np.asarray(weights, dtype=np.float64)
    if values.ndim not in (1, 2) or values.shape[-1] != len(names) or not values.size:
        raise ValueError(f"Give {len(names)} numbers, or rows of that many; not {values.shape}.")
    sound = (np.isfinite(values) & (values > 0)) | (np.isnan(values) & blanks)
    if not sound.all():
        place = tuple(np.argwhere(~sound)[0])
        raise ValueError(f"{names[place[-1]]} has {values[place]}; sizes are positive and finite.")
    return values


class _Axis:
    """Weighted Laplacians of one axis: a node for each segment, and an arc for each rectangle.

    Works on batches: every array has one row for each panel.
    """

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


def _start(layout: Layout, start: ArrayLike | None, across: _Axis, panels: int) -> Floats:
    boxes = layout.boxes if start is None else np.asarray(start, dtype=np.float64)
    if boxes.shape not in ((len(layout), 4), (panels, len(layout), 4)):
        raise ValueError(f"start must be a realisation: {len(layout)} rows of four numbers.")
    at = np.empty((panels, across.size))
    at[:, across.low], at[:, across.high] = boxes[..., 0], boxes[..., 2]
    if not (np.isfinite(at).all() and (across.extents(at) > 0).all()):
        raise ValueError("start is not a drawing of this layout: a rectangle has no width.")
    return np.asarray((at - at[:, :1]) / (at[:, 1:2] - at[:, :1]))


def _unit_boxes(axes: tuple[_Axis, _Axis], shares: Floats, x: Floats, tolerance: float) -> Floats:
    across, down = axes
    x = _maximise(across, shares, x, tolerance)
    y = _stack(down, shares / across.extents(x))
    return np.stack([x[:, across.low], y[:, down.low], x[:, across.high], y[:, down.high]], axis=2)


def _maximise(axis: _Axis, shares: Floats, at: Floats, tolerance: float) -> Floats:
    at = at.copy()
    heights = shares / axis.extents(at)
    best, idle = np.full(len(at), np.inf), np.zeros(len(at), dtype=np.int64)
    busy = np.arange(len(at))
    for _ in range(MOST_STEPS):
        widths = axis.extents(at[busy])
        wanted, stiffness = shares[busy] / widths, heights[busy] / widths
        try:
            move = axis.solver(stiffness)(wanted)
        except np.linalg.LinAlgError:
            break
        widening = axis.extents(move)
        growth = wanted - stiffness * widening - heights[busy]
        relative = widening / widths, growth / heights[busy]
        at[busy] += _safe_length(relative[0]) * move
        heights[busy] += _safe_length(relative[1]) * growth
        change = np.maximum(*(np.abs(part).max(axis=1) for part in relative))
        idle[busy] += (change < 0.01) & (change > 0.5 * best[busy])
        best[busy] = np.minimum(best[busy], change)
        # A step leaves an error of about its square.
        busy = busy[(change**2 > 1e-4 * tolerance) & (idle[busy] < PATIENCE)]
        if not len(busy):
            break
    return at


def _safe_length(relative: Floats) -> Floats:
    shrinkage = np.maximum(-relative.min(axis=1, keepdims=True), MOST_SHRINKAGE)
    return np.asarray(MOST_SHRINKAGE / shrinkage)


def _stack(axis: _Axis, heights: Floats) -> Floats:
    """Coordinates with these differences, leaving any rounding to the taller rectangles."""
    at = np.zeros((len(heights), axis.size))
    at[:, 1] = 1.0
    try:
        solve = axis.solver(1.0 / heights)
        for _ in range(3):
            at += solve(1.0 - axis.extents(at) / heights)
    except np.linalg.LinAlgError:
        return at * np.nan
    return at
