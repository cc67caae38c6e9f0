"""The one order-equivalent drawing of a layout that has given areas.

The x-coordinates maximise the concave sum of area * log(width): there, the heights area / width
add up alike on both sides of every vertical segment. Primal-dual Newton steps find them, and the
y-coordinates then follow from the heights.
"""

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats
from rectreport.core.errors import PrecisionError
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.laplacian import Axis
from rectreport.core.sizes.weights import Weights, weight_array

MOST_STEPS = 300
MOST_SHRINKAGE = 0.9
PATIENCE = 4
"""How many full Newton steps without progress show that rounding is all that is left."""
BATCH_CELLS = 2_000_000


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
    axes = Axis(layout.sides[:, ::2]), Axis(layout.sides[:, 1::2])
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


def _start(layout: Layout, start: ArrayLike | None, across: Axis, panels: int) -> Floats:
    boxes = layout.boxes if start is None else np.asarray(start, dtype=np.float64)
    if boxes.shape not in ((len(layout), 4), (panels, len(layout), 4)):
        raise ValueError(f"start must be a realisation: {len(layout)} rows of four numbers.")
    at = np.empty((panels, across.size))
    at[:, across.low], at[:, across.high] = boxes[..., 0], boxes[..., 2]
    if not (np.isfinite(at).all() and (across.extents(at) > 0).all()):
        raise ValueError("start is not a drawing of this layout: a rectangle has no width.")
    return np.asarray((at - at[:, :1]) / (at[:, 1:2] - at[:, :1]))


def _unit_boxes(axes: tuple[Axis, Axis], shares: Floats, x: Floats, tolerance: float) -> Floats:
    across, down = axes
    x = _maximise(across, shares, x, tolerance)
    y = _stack(down, shares / across.extents(x))
    return np.stack([x[:, across.low], y[:, down.low], x[:, across.high], y[:, down.high]], axis=2)


def _maximise(axis: Axis, shares: Floats, at: Floats, tolerance: float) -> Floats:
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


def _stack(axis: Axis, heights: Floats) -> Floats:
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
