"""Blocks of words, and where a picture has room for them. All lengths are pixels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.model.shapes import Boxes
from rectreport.render.text.metrics import Ruler

LEADING = 1.25
CELL = 2.5


class Line(NamedTuple):
    text: str
    bold: bool = False


@dataclass(frozen=True, eq=False)
class Writing:
    lines: Sequence[Line]
    size: float
    box: Floats
    anchor: str = "middle"
    leader: Floats | None = None
    """The x and y of its end in the region, then of its end at the words."""
    on_land: bool = False
    instead_of: Floats | None = None
    """The room of the region whose label this is. In a wider picture it must not get a second."""


def extent(lines: Sequence[Line], size: float, ruler: Ruler) -> Floats:
    return size * np.array([max(ruler.width(*line) for line in lines), LEADING * len(lines)])


def line_box(ends: Floats) -> Floats:
    """The box of a level or upright line, or of each of several."""
    return np.concatenate(
        [np.minimum(ends[..., :2], ends[..., 2:]), np.maximum(ends[..., :2], ends[..., 2:])], -1
    )


class Cover:
    """Says quickly how much of any box some other boxes cover, from a table of running sums."""

    def __init__(self, boxes: Boxes, bounds: Sequence[float]) -> None:
        shape = np.ceil(np.subtract(bounds[2:], bounds[:2]) / CELL).astype(int)
        # Near sides round down, and far sides up.
        self._origin = np.tile(bounds[:2], 2) - (0, 0, CELL, CELL)
        self._limits, grid = np.tile(shape, 2), np.zeros(shape + 1)
        for left, top, right, bottom in self._cells(boxes).tolist():
            grid[left + 1 : right + 1, top + 1 : bottom + 1] = 1
        self._sums = grid.cumsum(axis=0).cumsum(axis=1)

    def share_of(self, boxes: Boxes) -> Floats:
        left, top, right, bottom = self._cells(boxes).T
        sums = self._sums
        covered = sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]
        return np.asarray(covered / np.maximum((right - left) * (bottom - top), 1))

    def _cells(self, boxes: Boxes) -> Ints:
        cells = ((boxes - self._origin) / CELL).astype(int)
        return np.asarray(np.minimum(np.maximum(cells, 0), self._limits))


class FreeSpace:
    """The land of one picture, the margins above and below it, and what is already written."""

    def __init__(self, land: Boxes, width: float, margin: float) -> None:
        self.width = width
        self.top, self.bottom = float(land[:, 1].min()), float(land[:, 3].max())
        self.bounds = (0, self.top - margin, width, self.bottom + margin)
        self.land = Cover(land, self.bounds)
        self.taken = np.zeros((0, 4))

    def take(self, box: Floats) -> None:
        self.taken = np.vstack([self.taken, box])

    def clashes(self, boxes: Boxes) -> Floats:
        """How many of the things already written each box touches."""
        return np.asarray((gaps(boxes, self.taken) <= 0).sum(axis=1))

    def overhang(self, boxes: Boxes) -> Floats:
        """How much taller each box would make the picture."""
        top = self.taken[:, 1].min(initial=self.top)
        bottom = self.taken[:, 3].max(initial=self.bottom)
        return np.asarray((top - boxes[:, 1]).clip(min=0) + (boxes[:, 3] - bottom).clip(min=0))


def gaps(boxes: Boxes, others: Boxes) -> Floats:
    """The distance from each box to each of the others."""
    across, down = (
        np.maximum(
            boxes[:, None, axis] - others[:, axis + 2], others[:, axis] - boxes[:, None, axis + 2]
        ).clip(min=0)
        for axis in (0, 1)
    )
    return np.asarray(np.hypot(across, down))


def grown(boxes: Boxes, by: float) -> Boxes:
    return boxes + np.array([-by, -by, by, by])
