"""Giving every region its exact number of tiles, while each stays in one piece.

A region that is short takes a cell from a neighbour, which takes one from the next, and so on
along the cheapest path to a region that has too many, or to the sea.
"""

import heapq
import math
from collections.abc import Iterator, Mapping
from itertools import count, pairwise, product

from rectreport.common.grids import Cell
from rectreport.tiles.board import Board
from rectreport.tiles.costs import SEA, Link, TilePlan

A_STEP = 70
"""Added for each region on a path, which makes it prefer the short ones."""


def balanced(plan: TilePlan, owners: Mapping[Cell, int]) -> Board:
    """From any tiles with each region in one piece. No step adds to what regions lack."""
    board = Board(plan, owners)
    while (stuck := _supply(board)) is not None:
        board = Board(plan, _widened(board, stuck))
    _fill_ponds(board)
    _drain(board)
    return board


def _supply(board: Board) -> int | None:
    """Returns a region that is short and that no path reaches, if it meets one."""
    waiting = list(range(len(board.counts)))
    while waiting := [it for it in waiting if board.sizes[it] < board.counts[it]]:
        for region in waiting:
            barred, size = set[Link](), board.sizes[region]
            while board.sizes[region] == size:
                if not (path := _cheapest_path(board, region, barred, taking=True)):
                    return region
                _pass_along(board, path, barred)
    return None


def _drain(board: Board) -> None:
    barred = set[Link]()
    regions = range(len(board.counts))
    while over := [it for it in regions if board.sizes[it] > board.counts[it]]:
        for region in over:
            if path := _cheapest_path(board, region, barred, taking=False):
                if _pass_along(board, path[::-1], barred):
                    barred.clear()
            else:  # the cell furthest from any other holds nothing together
                cells = (cell for cell, owner in board.owners().items() if owner == region)
                board.give(board.number(board.grid.pieces(cells)[0][-1]), SEA)


def _fill_ponds(board: Board) -> None:
    for start in dict.fromkeys(board.shore()):
        pond = board.pond(start) if board.owner[start] == SEA else []
        for at in pond:  # each touches land, or one that is filled before it
            takers = {board.owner[at + step] for step in board.sides} - {SEA}
            board.give(at, min((board.price(at, it) or 0, it) for it in takers)[1])


def _cheapest_path(board: Board, start: int, barred: set[Link], *, taking: bool) -> list[int]:
    """By Dijkstra's method. It is given from its far end, and is empty if there is none."""
    queue, came_from = [(0, start, start)], dict[int, int]()
    while queue:
        cost, region, before = heapq.heappop(queue)
        if region in came_from:
            continue
        came_from[region] = before
        if region == SEA or (taking and board.sizes[region] > board.counts[region]):
            path = [region]
            while path[-1] != start:
                path.append(came_from[path[-1]])
            return path
        best: dict[int, int] = {}
        for at, giver, taker in (_takings if taking else _givings)(board, region):
            other = giver if taking else taker
            if other in came_from or (giver, taker) in barred:
                continue
            if (price := board.price(at, taker)) is not None:
                best[other] = min(price, best.get(other, price))
        for other, price in best.items():
            heapq.heappush(queue, (cost + max(price, 0) + A_STEP, other, region))
    return []


def _pass_along(board: Board, path: list[int], barred: set[Link]) -> bool:
    """Each gives to the next. A step that the ones before have spoilt is barred, and ends it."""
    for giver, taker in pairwise(path):
        moves = _givings(board, giver) if taker == SEA else _takings(board, taker)
        prices = ((board.price(at, taker), at) for at, *link in moves if link == [giver, taker])
        best = min(((price, at) for price, at in prices if price is not None), default=None)
        if best is None:
            barred.add((giver, taker))
            return False
        board.give(best[1], taker, best[0])
    return True


def _takings(board: Board, region: int) -> Iterator[tuple[int, int, int]]:
    """Each cell that a region might take, with its giver and its taker."""
    cells = board.beyond(region) if board.sizes[region] else _landing(board, region)
    return ((at, board.owner[at], region) for at in cells)


def _givings(board: Board, region: int) -> Iterator[tuple[int, int, int]]:
    for at in board.rims[region]:
        for taker in dict.fromkeys(board.owner[at + step] for step in board.sides):
            if taker != region:
                yield at, region, taker


def _landing(board: Board, region: int) -> list[int]:
    """Where a region that has no cell might start: as near its rectangle as can be."""
    x, y = board.plan.middle(region)
    for reach in count(1):
        span = range(-reach, reach + 1)
        cells = (board.number((x + across, y + down)) for across, down in product(span, span))
        free = [at for at in cells if board.is_inside(at) and board.price(at, region) is not None]
        if free:
            return free
    raise AssertionError("the board has sea all round")


def _widened(board: Board, region: int) -> dict[Cell, int]:
    """With a column through this region doubled, which takes from no region and splits none."""
    owners = board.owners()
    if not board.sizes[region]:  # it has nothing to double, and starts again on the coast
        middle = board.plan.middle(region)
        coast = (board.cell(at) for at in board.shore())
        return owners | {min(coast, key=lambda cell: math.dist(cell, middle)): region}
    column = board.cell(next(iter(board.rims[region])))[0]
    wider = {(x + (x > column), y): owner for (x, y), owner in owners.items()}
    return wider | {(x + 1, y): owner for (x, y), owner in owners.items() if x == column}
