"""Trading tiles to shorten outlines and win borders, with every count kept.

A trade is a chain: one region gives a cell away, takes another from a neighbour, which takes one
from the next, until one takes from the region that got the first. Early on, a trade may cost a
little, which lets the tiles out of a poor arrangement.
"""

import random
from collections.abc import Iterable

from rectreport.tiles.board import Board
from rectreport.tiles.costs import SEA

LONGEST_CHAIN = 4
OPENINGS = 4
"""The first step is the best of so many."""
CHOICES = 16
"""The most cells of a large region's outline that one step looks at."""
HOPELESS = 200
"""A chain that has cost this much more than it may is given up."""
ASTRAY = 40
"""Against a step to a region that could not end the chain."""


def polish(board: Board, trades: int, tolerance: int) -> None:
    """`tolerance` is the most that the first trade may cost. It falls to nothing."""
    # Python promises that this one method gives the same numbers in every version.
    chance = random.Random(0).random
    regions = [region for region, rim in enumerate(board.rims) for _ in rim]
    for turn in range(trades):
        allowed = int(tolerance * chance() * max(1 - 1.25 * turn / trades, 0))
        openings = []
        for _ in range(OPENINGS):
            rim = list(board.rims[giver := regions[int(chance() * len(regions))]])
            at = rim[int(chance() * len(rim))]
            ring = board.ring(at)
            takers = [
                other
                for place, other in enumerate(ring)
                if other != giver and (not place & 1 or _is_single(board, other))
            ]
            taker = takers[int(chance() * len(takers))]
            if (price := board.price(at, taker)) is not None:
                openings.append((price, at, taker))
        if openings:
            _trade(board, *min(openings), allowed, chance())


def _trade(board: Board, price: int, first: int, debtor: int, allowed: int, where: float) -> None:
    limit, near = board.cost + allowed, board.plan.relations.prices[debtor]
    needy, at = board.owner[first], first
    steps = {first: (needy, price)}
    board.give(first, debtor, price)
    while True:
        ending = onward = None
        for cell in _within_reach(board, needy, at, debtor, where):
            if cell in steps or (cost := board.price(cell, needy)) is None:
                continue
            if (giver := board.owner[cell]) == debtor:
                ending = min((cost, cell), ending or (cost, cell))
            else:
                step = (cost + ASTRAY * (giver not in near), cost, cell)
                onward = min(step, onward or step)
        if ending and board.cost + ending[0] < limit:
            price, at = ending
        elif onward and len(steps) < LONGEST_CHAIN and board.cost + onward[0] < limit + HOPELESS:
            _, price, at = onward
        else:
            break
        giver = board.owner[at]
        steps[at] = (giver, price)
        board.give(at, needy, price)
        if (needy := giver) == debtor:
            if not _makes_a_pond(board, steps):
                return
            break
    for at, (giver, price) in reversed(steps.items()):
        board.give(at, giver, -price)


def _within_reach(board: Board, needy: int, lost: int, debtor: int, where: float) -> Iterable[int]:
    """The cells that a region may take, having just lost one."""
    owner = board.owner
    if needy != SEA and not board.sizes[needy]:
        return [lost + step for step in board.steps]
    rim = list(board.rims[debtor if needy == SEA else needy])
    if len(rim) > CHOICES:
        start = int(where * len(rim))
        rim = (rim + rim)[start : start + CHOICES]
    if needy == SEA:
        return [at for at in rim if SEA in board.ring(at)[::2]]
    return {near: None for at in rim for step in board.sides if owner[near := at + step] != needy}


def _is_single(board: Board, region: int) -> bool:
    return region != SEA and board.counts[region] == 1


def _makes_a_pond(board: Board, changed: Iterable[int]) -> bool:
    near = (at + step for at in changed for step in (0, *board.sides))
    return any(board.owner[at] == SEA and board.pond(at) for at in near)
