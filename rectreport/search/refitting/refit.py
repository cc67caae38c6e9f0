"""The whole course: ready layouts cut down and raced, against one that is grown region by region.

The first do better where the regions lie together, and the second where they are scattered.
"""

from collections.abc import Iterable

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.layout import Layout
from rectreport.objective.guide import PAGE_ASPECTS
from rectreport.objective.terrain import Terrain
from rectreport.search.refitting.beam import Beam, BeamSearch
from rectreport.search.refitting.pricing import THINNEST
from rectreport.search.refitting.walls import Walls

ENTRANTS = 3
RACE = (3, 6)
"""The rounds in each lap. After a lap, the worse half of the layouts drop out."""
GROWING = 2
"""The rounds after each region is added."""
FINAL, FINISH = 6, 16
"""The rounds that the race's winner and the grown layout both get, and then the better of them."""
SEED = 0


def refitted(
    wholes: Iterable[Layout], terrain: Terrain, areas: Floats
) -> tuple[Layout, Floats, float]:
    """A one-sided layout for these areas, its fillers' areas and its frame's aspect ratio.

    Each of the `wholes` is one-sided, and begins with the terrain's regions.
    """
    random, order = np.random.default_rng(SEED), _by_size(terrain, areas)
    search = BeamSearch(terrain, areas, order, random)
    beams = [search.begun(_cut_down(it, order, search.pricing.prices)) for it in wholes]
    beams = sorted(beams, key=_cost)[:ENTRANTS]
    for rounds in RACE:
        beams = sorted((search.improved(it, rounds) for it in beams), key=_cost)
        beams = beams[: (len(beams) + 1) // 2]
    beams.append(_grown(terrain, areas, order, random))
    best = search.improved(min((search.improved(it, FINAL) for it in beams), key=_cost), FINISH)
    walls, (widths, heights) = best.layouts[0], np.maximum(best.measures[:2, 0], THINNEST)
    fillers = np.arange(len(order), len(walls))
    layout = Layout.from_sides(np.transpose(walls.sides)[np.append(np.argsort(order), fillers)])
    aspect = np.clip(widths[-1] / heights[-1], *PAGE_ASPECTS)
    return layout, (widths * heights)[fillers], float(aspect)


def _cost(beam: Beam) -> float:
    return float(beam.costs[0])


def _by_size(terrain: Terrain, areas: Floats) -> list[int]:
    """Largest first, except that each waits for a neighbour if its land mass has been begun."""
    order, left = list[int](), np.argsort(-areas, kind="stable").tolist()
    borders, masses = [{it.first, it.second} for it in terrain.links if it.worth], terrain.masses
    while left:
        reached = set[int]().union(*(it for it in borders if not it.isdisjoint(order)))
        order.append(next(it for it in left if it in reached or masses[it] not in masses[order]))
        left.remove(order[-1])
    return order


def _grown(terrain: Terrain, areas: Floats, order: list[int], random: np.random.Generator) -> Beam:
    beam = BeamSearch(terrain, areas, order[:1], random).begun(Walls([[0], [1], [2], [3]], [0]))
    for count in range(2, len(order) + 1):
        search = BeamSearch(terrain, areas, order[:count], random)
        beam = search.improved(search.grown(beam), GROWING)
    return beam


def _cut_down(whole: Layout, order: list[int], prices: Floats) -> Walls:
    """With the regions in this order, and of the other rectangles only those that are needed."""
    walls, count, before = Walls.of(whole), len(order), 0
    for column in walls.sides:
        column[:count] = [column[it] for it in order]
    while len(walls) != before:
        before = len(walls)
        for filler in reversed(range(count, before)):
            sides = [side for side in range(4) if walls.can_drain(filler, side)]
            ways = [(*_harm(walls, filler, side, prices), side) for side in sides]
            if ways and min(ways)[0] <= 0:
                walls.drain(filler, min(ways)[-1])
                walls.edited.clear()
    return walls


def _harm(walls: Walls, filler: int, side: int, prices: Floats) -> tuple[float, int]:
    """The price of the contacts that draining would make, and how many regions would spread."""
    coming, beyond = walls.facing(filler, side), walls.facing(filler, side ^ 2)
    staying = len(walls.having(walls.sides[side ^ 2][filler], side ^ 2)) - 1
    if len(beyond) > 1 and len(coming) + staying > 1:
        return np.inf, 0  # the segment would be two-sided
    coming, beyond = ([it for it in its if it < len(prices)] for its in (coming, beyond))
    before, after = (coming, beyond) if side < 2 else (beyond, coming)
    return sum(prices[a, b, side & 1] for a in before for b in after), len(coming)
