"""The grids that tiles lie on. A cell is a column and a row, which counts downwards.

templates/script/tiles/grids.js does the same in the browser, from a grid's `page_data`.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Any, Literal

import numpy as np

from rectreport.common.arrays import Floats, Ints

Cell = tuple[int, int]
Point = tuple[float, float]
GridName = Literal["squares", "hexagons"]

RISE = round(2**16 / math.sqrt(12)) / 2**16
"""Half the side of a hexagon 1 wide, rounded so that its multiples and their sums are exact."""


@dataclass(frozen=True)
class Grid:
    """Neighbours' centres are 1 apart. Cells that share a corner give the same numbers for it."""

    name: GridName
    corners: tuple[Point, ...]
    """Of the cell 0, 0, clockwise on a screen."""
    steps: tuple[tuple[float, int], ...]
    """In columns and rows, to the cell beyond each edge, from the first corner onwards."""
    stagger: float = 0
    """The share of a column by which odd rows lie to the right."""
    across: Point = (1, 0)
    down: Point = (0, 1)
    """Where a column and a row lead, on the plane."""
    turn: int = 0
    """The degrees by which it is drawn turned clockwise."""

    @property
    def area(self) -> float:
        """Of a cell."""
        return self.across[0] * self.down[1] - self.across[1] * self.down[0]

    def origin(self, cell: Cell) -> Point:
        """How far it lies from the cell 0, 0."""
        x, y = cell[0] + self.stagger * (cell[1] & 1), cell[1]
        return x * self.across[0] + y * self.down[0], x * self.across[1] + y * self.down[1]

    def centre(self, cell: Cell) -> Point:
        (x, y), first, opposite = self.origin(cell), *self.corners[:: len(self.corners) // 2]
        return x + (first[0] + opposite[0]) / 2, y + (first[1] + opposite[1]) / 2

    def centres(self, cells: Ints) -> Floats:
        return np.array([self.centre((x, y)) for x, y in cells.tolist()]).reshape(-1, 2)

    def in_columns_and_rows(self, points: Floats) -> Floats:
        """So that a cell's centre is a half past its column and row, give or take its stagger."""
        ways = (points - self.centre((0, 0))) @ np.linalg.inv([self.across, self.down])
        return np.asarray(ways + np.array([0.5 - self.stagger / 2, 0.5]))

    def cell_at(self, point: Point | Floats) -> Cell:
        """The cell that covers a point."""
        x, y = map(math.floor, self.in_columns_and_rows(np.asarray(point)))
        near = product((x - 1, x, x + 1), (y - 1, y, y + 1))
        return min(near, key=lambda cell: math.dist(self.centre(cell), point))

    def shifted(self, cell: Cell, start: Cell, end: Cell) -> Cell:
        """Moved the way that leads from one cell to another."""
        row = cell[1] + end[1] - start[1]
        odd = (cell[1] & 1) + (end[1] & 1) - (start[1] & 1) - (row & 1)
        return cell[0] + end[0] - start[0] + round(self.stagger * odd), row

    def polygon(self, cell: Cell) -> list[Point]:
        left, top = self.origin(cell)
        return [(left + x, top + y) for x, y in self.corners]

    def neighbours(self, cell: Cell) -> list[Cell]:
        """The cell beyond each edge of its polygon."""
        x, y = cell[0] + self.stagger * (cell[1] & 1), cell[1]
        return [(math.floor(x + across), y + down) for across, down in self.steps]

    def page_data(self) -> list[Any]:
        """For `gridOf` in templates/script/tiles/grids.js."""
        return [self.corners, self.steps, self.stagger, self.across, self.down]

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

    def holes(self, cells: Collection[Cell]) -> list[list[Cell]]:
        """Each patch of other cells that these enclose."""
        stretches, inside = runs(cells), set(cells)
        between = {
            (x, row): None
            for (left, row, length), (right, next_row, _) in pairwise(stretches)
            if row == next_row
            for x in range(left + length, right)
        }

        def is_enclosed(patch: list[Cell]) -> bool:
            return all(it in inside or it in between for at in patch for it in self.neighbours(at))

        return list(filter(is_enclosed, self.pieces(between)))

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
    """Its neighbours are spelt out for speed."""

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


SQUARES = Squares("squares", ((0, 0), (1, 0), (1, 1), (0, 1)), ((0, -1), (1, 0), (0, 1), (-1, 0)))
HEXAGONS = Grid(
    "hexagons",
    ((0.5, 0), (1, RISE), (1, 3 * RISE), (0.5, 4 * RISE), (0, 3 * RISE), (0, RISE)),
    ((0.5, -1), (1, 0), (0.5, 1), (-0.5, 1), (-1, 0), (-0.5, -1)),
    stagger=0.5,
    down=(0, 3 * RISE),
)
FLAT_HEXAGONS = replace(
    HEXAGONS,
    corners=((3 * RISE, 0), (4 * RISE, 0.5), (3 * RISE, 1), (RISE, 1), (0, 0.5), (RISE, 0)),
    across=(3 * RISE, 0.5),
    down=(-1.5 * RISE, 0.75),
    turn=30,
)
"""The same cells and neighbours, drawn so that each lies on a side, as a HexJSON file may ask."""
GRIDS = {grid.name: grid for grid in (SQUARES, HEXAGONS)}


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
