"""Where a picture has room for words. All lengths are pixels."""

from collections.abc import Sequence

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.scene.placing import Boxes

CELL = 2.5


class Cover:
    """Says quickly how much of any box some other boxes cover, from a table of running sums."""

    def __init__(self, boxes: Boxes, bounds: Sequence[float]) -> None:
        self._corner = np.array(bounds[:2])
        self._shape = np.ceil((np.array(bounds[2:]) - self._corner) / CELL).astype(int)
        grid = np.zeros(self._shape + 1)
        for left, top, right, bottom in self._cells(boxes).tolist():
            grid[left + 1 : right + 1, top + 1 : bottom + 1] = 1
        self._sums = grid.cumsum(axis=0).cumsum(axis=1)

    def share_of(self, boxes: Boxes) -> Floats:
        left, top, right, bottom = self._cells(boxes).T
        sums = self._sums
        covered = sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top]
        return np.asarray(covered / np.maximum((right - left) * (bottom - top), 1))

    def _cells(self, boxes: Boxes) -> Floats:
        scaled = (boxes - np.tile(self._corner, 2)) / CELL
        cells = np.hstack([np.floor(scaled[:, :2]), np.ceil(scaled[:, 2:])]).astype(int)
        return np.asarray(cells.clip(0, np.tile(self._shape, 2)))


class Room:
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
