"""The default colouring, whose only job is to tell neighbours apart."""

import heapq
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from rectreport.colour.categories import all_category_slots, given_palette, too_many_groups
from rectreport.colour.colours import grey, is_grey
from rectreport.model.cartogram import Cartogram, ColourSlots
from rectreport.model.shapes import pairs_of

PALETTE = ("#92b9de", "#f1dfa4", "#c3ddd0", "#e2a283", "#72a8a0", "#e3dcf5")
SPARES = ("#c9b48f", "#d9a6c0")
"""For a region among neighbours that already have every colour, and must keep them."""
GREYS = (84, 70, 91, 63, 77, 57, 87, 67)
"""As lightnesses, all light enough for dark labels."""

Pairs = Iterable[tuple[int, int]]


def neighbour_fills(cartogram: Cartogram) -> list[str]:
    """Regions that touch in any panel differ; so do true neighbours, where colours allow."""
    project = cartogram.project
    palette = given_palette(project) or (*PALETTE, *SPARES)
    if is_grey(project):
        palette = tuple(grey(GREYS[slot % len(GREYS)]) for slot in range(len(palette)))
    ids, groups = list(project.geography.index), project.presentation.groups
    if groups and too_many_groups(project):
        ids = [name or "" for name in groups.names]
        places = {name: place for place, name in enumerate(dict.fromkeys(ids))}
        touching, near = (
            [(places[ids[a]], places[ids[b]]) for a, b in pairs if ids[a] != ids[b]]
            for pairs in (_touching(cartogram), project.geography.border_indices)
        )
        count = len(given_palette(project) or PALETTE)
        slots = neighbour_slots(list(places), touching, near, count, {})
    else:
        slots = _region_slots(cartogram)
    return [palette[slots[id]] for id in ids]


def colour_slots(cartogram: Cartogram) -> ColourSlots:
    """The palette's places that regions and categories have, for a later build to keep."""
    categories = all_category_slots(cartogram.project, cartogram.colours.categories)
    return ColourSlots(_region_slots(cartogram), categories)


def _region_slots(cartogram: Cartogram) -> dict[str, int]:
    """Each region's place in the palette, with those of an earlier build that are absent now."""
    project = cartogram.project
    geography, given = project.geography, given_palette(project)
    earlier, near = cartogram.colours.regions, geography.border_indices
    count, spares = (len(given), 0) if given else (len(PALETTE), len(SPARES))
    slots = neighbour_slots(
        list(geography.index), _touching(cartogram), near, count, earlier, spares
    )
    return {**earlier, **slots}


def neighbour_slots(
    ids: Sequence[str],
    touching: Pairs,
    near: Pairs,
    count: int,
    earlier: Mapping[str, int],
    spares: int = 0,
) -> dict[str, int]:
    """One of `count` colours for each id. The pairs are places in `ids`.

    An earlier colour is kept, even where a repair has brought two of one colour together: a
    gutter still parts them, and readers notice a change more.
    """
    contacts, borders = _around(len(ids), touching), _around(len(ids), near)
    known = range(count + spares)
    chosen = {place: earlier[id] for place, id in enumerate(ids) if earlier.get(id) in known}
    used, choices = Counter(chosen.values()), known if chosen else range(count)
    for region in (region for region in _smallest_last(contacts) if region not in chosen):
        clashes = Counter(chosen.get(other) for other in contacts[region])
        around = borders[region].union(*(contacts[other] for other in contacts[region]))
        beside = Counter(chosen.get(other) for other in borders[region])
        repeats = Counter(chosen.get(other) for other in around)
        costs = [(clashes[c], c >= count, beside[c], repeats[c], used[c], c) for c in choices]
        chosen[region] = min(costs)[-1]
        used[chosen[region]] += 1
    return {id: chosen[place] for place, id in enumerate(ids)}


def _touching(cartogram: Cartogram) -> list[tuple[int, int]]:
    return sorted(pairs_of(np.vstack([shapes.contacts for shapes in cartogram.shapes])))


def _around(count: int, pairs: Pairs) -> list[set[int]]:
    around: list[set[int]] = [set() for _ in range(count)]
    for first, second in pairs:
        around[first].add(second)
        around[second].add(first)
    return around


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
