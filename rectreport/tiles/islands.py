"""Bringing far islands near the rest of the land."""

from collections.abc import Collection

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of
from rectreport.common.grids import Cell
from rectreport.model.tiles import Tiling

NARROWEST_STRAIT, STRAIT = 1.5, 0.05
"""The water left before an island: in tiles, and as a share of the side of all the land."""
TRIES = 8
FURTHEST_MOORING = 2.3
"""From centre to centre, which leaves one cell of sea."""


def drawn_in(boxes: Floats, islands: Ints, counts: Ints, fixed: Collection[int]) -> Floats:
    """The nearest first, each island goes straight towards the land that is already in place.

    `boxes` are in tiles. An island stays put if it has a `fixed` region, or no tile.
    """
    boxes, sizes = boxes.copy(), np.bincount(islands, counts)
    strait = max(NARROWEST_STRAIT, STRAIT * np.sqrt(areas_of(boxes).sum()))
    waiting, seen = counts > 0, counts > 0
    ways = np.full((len(boxes), 2), np.inf)
    """From each region that is waiting to the nearest land in place."""
    island, staying = int(sizes.argmax()), set(islands[list(fixed)].tolist())
    while True:
        waiting &= islands != island
        if not waiting.any():
            return boxes
        for box in boxes[(islands == island) & seen]:
            found = _ways(boxes, box)
            nearer = _lengths(found) < _lengths(ways)
            ways[nearer] = found[nearer]
        nearest = int(np.where(waiting, _lengths(ways), np.inf).argmin())
        island, length = int(islands[nearest]), _lengths(ways[nearest])
        if length <= strait or island in staying:
            continue
        own = islands == island
        others = boxes[seen & ~own]
        for share in np.linspace(1, 0, TRIES, endpoint=False):
            moved = boxes[own] + np.tile(ways[nearest] * share * (1 - strait / length), 2)
            if min(_lengths(_ways(others, box)).min() for box in moved) > 0.9 * NARROWEST_STRAIT:
                boxes[own] = moved
                break


def moored(tiling: Tiling, fixed: Collection[int]) -> Tiling:
    """As `drawn_in`, for tiles that are already laid. An island goes a cell at a time."""
    grid, owners = tiling.grid, dict(tiling.owner_at)
    pieces = sorted(grid.pieces(owners), key=len, reverse=True)
    numbers = np.repeat(np.arange(len(pieces)), list(map(len, pieces)))
    spots = grid.centres(np.vstack(pieces))
    land, nearest = spots[:0], np.full(len(spots), np.inf)
    """The tiles that are in place, and how far each of the others is from them."""

    def distance(cells: list[Cell]) -> float:
        return float(_lengths(grid.centres(np.array(cells))[:, None] - land).min())

    while len(spots):
        number = numbers[nearest.argmin()]
        cells = pieces[number]
        regions = [owners.pop(cell) for cell in cells]
        while number and set(fixed).isdisjoint(regions) and distance(cells) > FURTHEST_MOORING:
            steps = (
                [grid.shifted(it, cells[0], to) for it in cells] for to in grid.neighbours(cells[0])
            )
            clear = [
                its
                for its in steps
                if not any(at in owners for it in its for at in grid.around(it))
            ]
            if not clear or distance(nearer := min(clear, key=distance)) >= distance(cells):
                break
            cells = nearer
        owners |= zip(cells, regions, strict=True)
        land = np.vstack([land, placed := grid.centres(np.array(cells))])
        spots, nearest, numbers = (it[numbers != number] for it in (spots, nearest, numbers))
        for spot in placed:
            nearest = np.minimum(nearest, _lengths(spots - spot))
    return Tiling.of_owners(owners, grid)


def _ways(boxes: Floats, goal: Floats) -> Floats:
    """The shortest step that brings each box to the goal."""
    return (goal[:2] - boxes[:, 2:]).clip(min=0) - (boxes[:, :2] - goal[2:]).clip(min=0)


def _lengths(ways: Floats) -> Floats:
    return np.asarray(np.hypot(ways[..., 0], ways[..., 1]).round(6))
