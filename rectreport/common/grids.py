"""The grids that tiles lie on. A cell is a column and a row, which counts downwards.

templates/script/tiles/grids.js does the same in the browser.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from rectreport.common.arrays import Floats, Ints

Cell = tuple[int, int]
Point = tuple[float, float]


class Grid(ABC):
    """Cells that share a corner must give exactly the same numbers for it."""

    area: float
    """Of a cell."""

    @abstractmethod
    def polygon(self, cell: Cell) -> list[Point]:
        """Its corners, clockwise on a screen."""

    @abstractmethod
    def neighbours(self, cell: Cell) -> list[Cell]:
        """The cell beyond each edge of its polygon. The first edge starts at the first corner."""

    def around(self, cell: Cell) -> list[Cell]:
        """Its neighbours, and any cells that it meets only at a corner."""
        return self.neighbours(cell)

    def polygons(self, cells: Ints) -> Floats:
        found = np.array([self.polygon((x, y)) for x, y in cells.tolist()])
        return found.reshape(len(cells), len(self.polygon((0, 0))), 2)

    def cover(self, cells: Iterable[Cell]) -> list[list[Point]]:
        """Polygons that together cover these cells."""
        return [self.polygon(cell) for cell in cells]

    def edges(self, cell: Cell) -> Iterator[tuple[Point, Point, Cell]]:
        """Each one's start and end, and the cell beyond it."""
        corners = self.polygon(cell)
        return zip(corners, [*corners[1:], corners[0]], self.neighbours(cell), strict=True)

    def pieces(self, cells: Iterable[Cell]) -> list[list[Cell]]:
        """Those that are joined by edges. Each is in order of the steps from its first cell."""
        left, found = dict.fromkeys(cells), []
        while left:
            piece = [left.popitem()[0]]
            for cell in piece:
                # Released tiles depend on this order.
                first, *others = self.neighbours(cell)
                for near in (*others, first):
                    if near in left:
                        del left[near]
                        piece.append(near)
            found.append(piece)
        return found

    def rings(self, cells: Collection[Cell]) -> list[list[Point]]:
        """The corners of the outline of one piece, clockwise, and then of any holes in it."""
        inside, ends = set(cells), defaultdict[Point, list[Point]](list)
        edges = [
            it[:2] for cell in sorted(inside) for it in self.edges(cell) if it[2] not in inside
        ]
        for start, end in edges:
            ends[start].append(end)
        found = []
        for before, here in edges:
            if here not in ends[before]:
                continue
            ends[before].remove(here)
            ring = [before]
            while here != ring[0]:
                # Where two cells meet only at a corner, turning left keeps a hole's ring its own.
                turn, after = min((_turn(before, here, it), it) for it in ends[here])
                ends[here].remove(after)
                ring += [here] * bool(turn)
                before, here = here, after
            found.append(ring)
        return found


class Squares(Grid):
    area = 1

    def polygon(self, cell: Cell) -> list[Point]:
        x, y = cell
        return [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]

    def neighbours(self, cell: Cell) -> list[Cell]:
        x, y = cell
        return [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)]

    def around(self, cell: Cell) -> list[Cell]:
        """Clockwise from the right, so that edges and corners take turns."""
        x, y = cell
        return [
            (x + 1, y), (x + 1, y + 1), (x, y + 1), (x - 1, y + 1),
            (x - 1, y), (x - 1, y - 1), (x, y - 1), (x + 1, y - 1),
        ]  # fmt: skip

    def cover(self, cells: Iterable[Cell]) -> list[list[Point]]:
        return [[(x, y), (x + n, y), (x + n, y + 1), (x, y + 1)] for x, y, n in runs(cells)]


SQUARES = Squares()


def runs(cells: Iterable[Cell]) -> list[tuple[int, int, int]]:
    """The column, row and length of each stretch of cells along a row, in reading order."""
    found: list[tuple[int, int, int]] = []
    for y, x in sorted((y, x) for x, y in cells):
        if found and found[-1][1] == y and found[-1][0] + found[-1][2] == x:
            found[-1] = (found[-1][0], y, found[-1][2] + 1)
        else:
            found.append((x, y, 1))
    return found


def _turn(before: Point, here: Point, after: Point) -> float:
    """Below 0 for a turn to the left, on a screen."""
    across, down = here[0] - before[0], here[1] - before[1]
    return across * (after[1] - here[1]) - down * (after[0] - here[0])
