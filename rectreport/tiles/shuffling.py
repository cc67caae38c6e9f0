"""Swapping the regions that have one tile each, to win borders.

Such a region's borders depend only on the ring round it, so a swap costs far less to judge than a
trade does. This is threshold accepting, a kind of annealing.
"""

import random
from collections.abc import Iterable

from rectreport.tiles.board import Board
from rectreport.tiles.costs import AT_A_CORNER, AT_AN_EDGE

SWAPS, MOST_SWAPS = 100, 400_000
"""For each such region, and in all."""


def shuffle(board: Board, free: Iterable[int], tolerance: int) -> None:
    """`tolerance` is the most that the first swap may cost. It falls to nothing."""
    relations, owner, width = board.plan.relations, list(board.owner), board.width
    spots = {it: next(iter(board.rims[it])) for it in free if board.counts[it] == 1}
    wishes = {region: relations.wishes(region) for region in spots}

    def cost(region: int, at: int) -> int:
        above, below = at - width, at + width
        edges = owner[at - 1], owner[at + 1], owner[above], owner[below]
        corners = owner[above - 1], owner[above + 1], owner[below - 1], owner[below + 1]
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
        second = owner[there := here + board.steps[int(8 * chance())]]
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
