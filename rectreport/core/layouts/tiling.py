"""Checking that rectangles tile a frame, and finding their maximal segments."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats, Ints
from rectreport.common.phrases import listing
from rectreport.core.errors import LayoutError

ROUNDING = 1e-12
"""The share of the frame by which coordinates may differ and yet be meant as one."""
_CORNERS = np.array([[0, 1], [2, 3], [2, 1], [0, 3]])
_CORNER_SIGNS = np.array([1, 1, -1, -1])


def as_boxes(rectangles: ArrayLike) -> Floats:
    try:
        boxes = np.array(rectangles, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise LayoutError(f"The rectangles are not rows of numbers: {error}") from error
    if boxes.ndim != 2 or boxes.shape[1] != 4 or not len(boxes):
        raise LayoutError("Give one or more rectangles, each as left, top, right and bottom.")
    return boxes


def checked(boxes: Floats, names: Sequence[Hashable]) -> Floats:
    """The boxes, with rounding errors closed up if that is all that keeps them from tiling."""
    _check_extents(boxes, names)
    if _fault(boxes) is not None:
        boxes = _snapped(boxes)
        _check_extents(boxes, names)
    if fault := _fault(boxes):
        (x, y), trouble = fault
        there = (boxes[:, :2] <= (x, y)).all(axis=1) & (boxes[:, 2:] >= (x, y)).all(axis=1)
        near = listing(names[k] for k in np.flatnonzero(there).tolist())
        raise LayoutError(f"{trouble} at ({x:g}, {y:g}){f', by {near}' if near else ''}.")
    return boxes


def _check_extents(boxes: Floats, names: Sequence[Hashable]) -> None:
    sound = np.isfinite(boxes).all(axis=1) & (boxes[:, 2:] > boxes[:, :2]).all(axis=1)
    if not sound.all():
        raise LayoutError(
            f"Rectangle {names[int(sound.argmin())]} is {boxes[sound.argmin()].tolist()}; it needs "
            "finite numbers with left < right and top < bottom."
        )


def _fault(boxes: Floats) -> tuple[tuple[float, float], str] | None:
    """Signed corners are the mixed derivative of the cover, so they cancel just for a tiling."""
    frame = np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])
    corners = np.vstack([boxes, frame])[:, _CORNERS].reshape(-1, 2)
    signs = np.concatenate([np.tile(_CORNER_SIGNS, len(boxes)), -_CORNER_SIGNS])
    order = np.lexsort(corners.T)
    corners = corners[order]
    firsts = np.flatnonzero(np.r_[True, (corners[1:] != corners[:-1]).any(axis=1)])
    excess = np.add.reduceat(signs[order], firsts)
    if excess.any():
        first = np.flatnonzero(excess)[0]
        trouble = "Rectangles overlap" if excess[first] > 0 else "The rectangles leave a gap"
        return tuple(corners[firsts[first]]), trouble
    crossings = firsts[np.diff(firsts, append=len(corners)) > 2]
    if len(crossings):
        return tuple(corners[crossings[0]]), "Four rectangles meet, where a layout allows three,"
    return None


def _snapped(boxes: Floats) -> Floats:
    snapped = boxes.copy()
    for axis in (0, 1):
        values, where = np.unique(boxes[:, axis::2], return_inverse=True)
        is_new = np.diff(values, prepend=-np.inf) > ROUNDING * np.abs(values).max()
        snapped[:, axis::2] = values[is_new][is_new.cumsum() - 1][where.reshape(-1, 2)]
    return snapped


def segment_ids(boxes: Floats) -> Ints:
    """The maximal segment of each side. On each axis, 0 and 1 are the frame's low and high side."""
    sides = np.empty(boxes.shape, dtype=np.int64)
    for side in range(4):
        start, stop = boxes[:, 1 - side % 2], boxes[:, 3 - side % 2]
        order = np.lexsort((start, boxes[:, side]))
        continues = (np.diff(boxes[order, side]) == 0) & (start[order[1:]] == stop[order[:-1]])
        run = np.r_[0, (~continues).cumsum()]
        # Low sides begin with the frame and high sides end with it; the other runs pair off.
        ids = np.where(run > 0, run + 1, 0) if side < 2 else np.where(run < run[-1], run + 2, 1)
        sides[order, side] = ids
    return sides


class Numbering:
    """The segments of both axes in one run: the vertical ones, then the horizontal ones."""

    def __init__(self, by_axis: Ints) -> None:
        self.vertical = int(by_axis[:, ::2].max()) + 1
        """How many are vertical. On each axis, the first two are the frame."""
        self.sides: Ints = by_axis + self.vertical * np.array([0, 1, 0, 1])
        self.frame: Ints = np.array([0, self.vertical, 1, self.vertical + 1])
        self.count = int(self.sides.max()) + 1

    def coordinates(self, boxes: Floats) -> Floats:
        """Where each segment lies, in one realisation or in each of several."""
        at = np.zeros((*boxes.shape[:-2], self.count))
        at[..., self.sides] = boxes
        return at
