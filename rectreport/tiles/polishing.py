"""Trading tiles to shorten outlines and win borders, with every count kept.

A trade is a chain: one region gives a cell away, takes another from a neighbour, which takes one
from the next, until one takes from the region that got the first. Early on, a trade may cost a
little, which lets the tiles out of a poor arrangement.
"""

import random
from collections.abc import Callable, Collection, Iterable

from rectreport.tiles.board import Board
from rectreport.tiles.costs import AT_A_CORNER, AT_AN_EDGE, SEA

Chance = Callable[[], float]

TOLERANCE = 180
"""The most that the first trade may cost, as a rule."""
TRADES, MOST_TRADES = 5, 20_000
"""For each tile on an outline, and in all."""
FEW_TRADES = 5000
"""Up to so many, more effort is cheap."""
AT_FLAWS = 3
"""One trade in so many starts at a spur or a notch."""
LONGEST_CHAIN = 8
OPENINGS = 4
"""The first step is the best of so many."""
CHOICES = 8
"""The most cells of a large region's outline that one step looks at."""
HOPELESS = 250
"""A chain that has cost this much more than it may is given up."""
ASTRAY = 40
"""Against a step to a region that could not end the chain."""
WHIM = 100
"""The most that is added to a step at random, so that a chain that failed is not just repeated."""
SWAPS, MOST_SWAPS = 100, 400_000
"""For each such region, and in all."""


def polish(
    board: Board,
    free: Collection[int],
    tolerance: int,
    seed: int = 0,
    effort: int = 1,
    most: int = MOST_TRADES,
) -> None:
    """Trades start in the `free` regions.

    `tolerance` is the most that the first trade may cost. It falls to nothing.
    """
    # Python promises that this one method gives the same numbers in every version.
    chance = random.Random(seed).random
    regions = [
        region
        for region in free
        for at in board.rims[region]
        if board.counts[region] > 1 or SEA in board.ring(at)
    ]
    usual = TRADES * len(regions)
    trades = min(max(usual, min(effort * usual, FEW_TRADES)), most)
    flaws: list[int] = []
    for turn in range(trades):
        allowed = int(tolerance * chance() * max(1 - 1.25 * turn / trades, 0))
        if turn % AT_FLAWS == 0 and (flaws := flaws or board.flaws(free)):
            cells = [flaws.pop()]
        else:
            rims = (list(board.rims[_any(regions, chance)]) for _ in range(OPENINGS))
            cells = [_any(rim, chance) for rim in rims]
        if openings := [found for at in cells if (found := _opening(board, at, chance))]:
            _trade(board, *min(openings), allowed, chance)


def _any(items: list[int], chance: Chance) -> int:
    return items[int(chance() * len(items))]


def _opening(board: Board, at: int, chance: Chance) -> tuple[int, int, int] | None:
    """The price of giving a cell to some neighbour, the cell and that neighbour."""
    giver = board.owner[at]
    takers = [
        other
        for place, other in enumerate(board.ring(at))
        if other != giver
        and (not place % board.stride or (giver != SEA and board.is_single(other)))
    ]
    price = board.price(at, taker := _any(takers, chance)) if takers else None
    return None if price is None else (price, at, taker)


def _trade(board: Board, price: int, first: int, debtor: int, allowed: int, chance: Chance) -> None:
    limit, near = board.cost + allowed, board.plan.relations.prices[debtor]
    needy, at = board.owner[first], first
    steps = {first: (needy, price)}
    board.give(first, debtor, price)
    while True:
        ending = onward = None
        for cell in _within_reach(board, needy, at, debtor, chance()):
            if cell in steps or (cost := board.price(cell, needy)) is None:
                continue
            if (giver := board.owner[cell]) == debtor:
                ending = min((cost, cell), ending or (cost, cell))
            else:
                step = (cost + ASTRAY * (giver not in near) + int(WHIM * chance()), cost, cell)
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
            if not makes_a_pond(board, steps):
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
        return [at for at in rim if SEA in board.ring(at)[:: board.stride]]
    return {near: None for at in rim for step in board.sides if owner[near := at + step] != needy}


def makes_a_pond(board: Board, changed: Iterable[int]) -> bool:
    near = (at + step for at in changed for step in (0, *board.sides))
    return any(board.owner[at] == SEA and board.pond(at) for at in near)


def shuffle(board: Board, free: Iterable[int], tolerance: int) -> None:
    """Swaps the regions that have one tile each, by threshold accepting, a kind of annealing.

    Their borders depend only on the ring round them, so a swap costs far less to judge than a
    trade. `tolerance` is the most that the first may cost. It falls to nothing.
    """
    relations, owner = board.plan.relations, list(board.owner)
    diagonals = [step for step in board.steps if step not in board.sides]
    spots = {it: next(iter(board.rims[it])) for it in free if board.counts[it] == 1}
    wishes = {region: relations.wishes(region) for region in spots}

    def cost(region: int, at: int) -> int:
        edges = [owner[at + step] for step in board.sides]
        corners = [owner[at + step] for step in diagonals]
        total = board.places[region][at]
        for other, weight in wishes[region]:
            if other in edges:
                total -= weight * AT_AN_EDGE
            elif other in corners:
                total -= weight * AT_A_CORNER
        return total

    chance, lone = random.Random(0).random, list(spots)
    swaps = min(SWAPS * len(lone), MOST_SWAPS)
    for turn in range(swaps):
        here = spots[first := lone[turn % len(lone)]]
        second = owner[there := here + board.steps[int(len(board.steps) * chance())]]
        if second not in spots:
            continue
        allowed = tolerance * chance() * max(1 - 1.1 * turn / swaps, 0)
        before = cost(first, here) + cost(second, there)
        owner[here], owner[there] = second, first
        if cost(first, there) + cost(second, here) - before < allowed:
            spots[first], spots[second] = there, here
        else:
            owner[here], owner[there] = first, second
    for region, at in spots.items():
        if board.owner[at] != region:
            board.give(at, region)
