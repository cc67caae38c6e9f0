"""Sets of cells of a square grid. A cell is a column and a row, which counts downwards."""

from collections.abc import Collection, Iterable

Cell = tuple[int, int]
SIDES = ((1, 0), (0, 1), (-1, 0), (0, -1))
"""Clockwise on a screen."""


def pieces(cells: Iterable[Cell]) -> list[list[Cell]]:
    """Those that are joined by edges. Each piece is in order of the steps from its first cell."""
    left, found = dict.fromkeys(cells), []
    while left:
        piece = [left.popitem()[0]]
        for x, y in piece:
            for across, down in SIDES:
                if (near := (x + across, y + down)) in left:
                    del left[near]
                    piece.append(near)
        found.append(piece)
    return found


def rings(cells: Collection[Cell]) -> list[list[Cell]]:
    """The corners of the outline of one piece, clockwise, and then of any holes in it.

    templates/script/tiles/outlines.js does the same in the browser.
    """
    inside = set(cells)
    starts = ((0, 0), (1, 0), (1, 1), (0, 1))
    left = {
        (x + starts[way][0], y + starts[way][1], way): None
        for x, y in sorted(inside, reverse=True)
        for way in (3, 2, 1, 0)
        if (x + SIDES[way - 1][0], y + SIDES[way - 1][1]) not in inside
    }
    found = []
    while left:
        (x, y, way), _ = left.popitem()
        ring = [(x, y)]
        while True:
            x, y = x + SIDES[way][0], y + SIDES[way][1]
            # Where two cells meet only at a corner, turning left keeps a hole's ring its own.
            turns = ((way + turn) % 4 for turn in (3, 0, 1))
            onwards = next((it for it in turns if (x, y, it) in left), None)
            if onwards is None or (x, y) == ring[0]:
                break
            del left[x, y, onwards]
            ring += [(x, y)] * (onwards != way)
            way = onwards
        found.append(ring)
    return found


def runs(cells: Iterable[Cell]) -> list[tuple[int, int, int]]:
    """The column, row and length of each stretch of cells along a row, in reading order."""
    found: list[tuple[int, int, int]] = []
    for y, x in sorted((y, x) for x, y in cells):
        if found and found[-1][1] == y and found[-1][0] + found[-1][2] == x:
            found[-1] = (found[-1][0], y, found[-1][2] + 1)
        else:
            found.append((x, y, 1))
    return found
