"""The default colouring, whose only job is to tell neighbours apart."""

import heapq
from collections import Counter
from collections.abc import Sequence

from rectreport.model.cartogram import Cartogram

PALETTE = ("#92b9de", "#f1dfa4", "#c3ddd0", "#e2a283", "#72a8a0", "#e3dcf5")


def neighbour_fills(cartogram: Cartogram, palette: Sequence[str]) -> list[str]:
    """Regions that touch in any panel differ; so do true neighbours, where colours allow."""
    geography = cartogram.project.geography
    count, palette = len(geography.regions), palette or PALETTE
    layout = cartogram.arrangement.layout
    drawn = cartogram.realisations
    if cartogram.arrangement.guarantee == "universal":
        drawn = drawn[:1]
    touching: list[set[int]] = [set() for _ in range(count)]
    near: list[set[int]] = [set() for _ in range(count)]
    for realisation in drawn:
        for first, second, *_ in layout.contacts(realisation.boxes):
            if first < count and second < count:
                touching[first].add(second)
                touching[second].add(first)
    for first, second in geography.border_indices:
        near[first].add(second)
        near[second].add(first)
    chosen: dict[int, int] = {}
    used: Counter[int] = Counter()
    for region in _smallest_last(touching):
        clashes = Counter(chosen.get(other) for other in touching[region])
        around = near[region].union(*(touching[other] for other in touching[region]))
        borders = Counter(chosen.get(other) for other in near[region])
        echoes = Counter(chosen.get(other) for other in around)
        costs = [(clashes[c], borders[c], echoes[c], used[c], c) for c in range(len(palette))]
        chosen[region] = min(costs)[-1]
        used[chosen[region]] += 1
    return [palette[chosen[region]] for region in range(count)]


def _smallest_last(neighbours: list[set[int]]) -> list[int]:
    """An order in which no vertex of a planar graph follows more than five of its neighbours."""
    degrees = [len(others) for others in neighbours]
    queue = sorted((degree, vertex) for vertex, degree in enumerate(degrees))
    removed: dict[int, None] = {}
    while queue:
        _, vertex = heapq.heappop(queue)
        if vertex not in removed:
            removed[vertex] = None
            for other in neighbours[vertex].difference(removed):
                degrees[other] -= 1
                heapq.heappush(queue, (degrees[other], other))
    return list(reversed(removed))
