"""Where one panel's tiles should lie: its rectangles, on the grid."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from rectreport.common.arrays import Floats
from rectreport.common.grids import Cell
from rectreport.tiles.costs import MOVING, OFFSHORE, SEA, STRAYING, Relations

FINE = 16
"""The rectangles are rounded to this fraction of a tile, which hides a machine's last digits."""
SMALLEST_LAKE, TILES_FOR_A_LAKE = 4, 100
"""Enclosed sea is a stray hole unless it has so many cells, and one for every so many tiles."""


class Plan:
    def __init__(
        self,
        boxes: Floats,
        counts: Sequence[int],
        relations: Relations,
        before: Mapping[Cell, int] | None = None,
    ) -> None:
        """`boxes` are in tiles, and `before` has the tiles that had better stay as they are."""
        self.counts, self.relations, self.before = counts, relations, before
        self.boxes: list[list[int]] = (boxes * FINE).round().astype(int).tolist()
        lefts, tops, rights, bottoms = zip(*self.boxes, strict=True)
        self.corners = [
            (min(lefts) // FINE, min(tops) // FINE),
            (max(rights) // FINE, max(bottoms) // FINE),
        ]
        self.smallest_lake = max(SMALLEST_LAKE, sum(counts) // TILES_FOR_A_LAKE)
        self._land = Counter[Cell]()
        for left, top, right, bottom in self.boxes:
            for (x, wide), (y, high) in product(_overlaps(left, right), _overlaps(top, bottom)):
                self._land[x, y] = min(self._land[x, y] + wide * high, FINE**2)

    def cost(self, cell: Cell, region: int) -> int:
        moving = MOVING * (self.before is not None and self.before.get(cell, SEA) != region)
        if region == SEA:
            return moving
        left, top, right, bottom = self.boxes[region]
        x, y = cell[0] * FINE + FINE // 2, cell[1] * FINE + FINE // 2
        away = max(left - x, x - right, 0) ** 2 + max(top - y, y - bottom, 0) ** 2
        return moving + (STRAYING * away - OFFSHORE * self._land[cell]) // FINE**2

    def middle(self, region: int) -> Cell:
        left, top, right, bottom = self.boxes[region]
        return (left + right) // (2 * FINE), (top + bottom) // (2 * FINE)

    def rounded(self) -> dict[Cell, int]:
        """Each rectangle with its sides on the nearest lines of the grid. Some have no cell."""
        edges = ([(edge + FINE // 2) // FINE for edge in box] for box in self.boxes)
        return {
            cell: region
            for region, (left, top, right, bottom) in enumerate(edges)
            for cell in product(range(left, right), range(top, bottom))
        }


def _overlaps(low: int, high: int) -> Iterator[tuple[int, int]]:
    for line in range(low // FINE, high // FINE + 1):
        yield line, min(high, (line + 1) * FINE) - max(low, line * FINE)
