"""A project as the search sees it: its guide, and a price for each contact and coast."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.geography import Border, Geography
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.objective.guide import Guide
from rectreport.objective.insets import Insets
from rectreport.objective.places import land_masses, places_of
from rectreport.objective.sides import directions, turn_costs
from rectreport.objective.weights import Weights, weights_for

SHORT_BORDER = 0.12
"""Borders shorter than this share of their regions' longest are all worth the same."""
KEPT_BORDER_WORTH = 16.0
FULL_COAST = 0.15
"""With this share of its outline facing the sea one way, that side is rightly all sea."""

PRICE_UNIT = 1 / 256
"""Prices are whole numbers of this, in two bytes, since a large map has millions of pairs."""
ROWS_AT_ONCE = 128


@dataclass(frozen=True)
class Link:
    """A pair of regions that may touch."""

    first: int
    second: int
    worth: float
    costs: Floats
    """For `second` touching the left, top, right or bottom of `first`."""


@dataclass(frozen=True)
class Terrain:
    weights: Weights
    places: Floats
    masses: Ints
    insets: Insets
    links: tuple[Link, ...]
    sea_costs: Floats
    """For a filler at each side of each region. It is nothing where the map has a coast."""
    strait_costs: Floats
    """Extra for a false contact at each side of each region."""
    sizes: Floats
    """Each region's area over the mean. A strait between large regions is better known."""
    guide: Guide
    trust: Floats
    """How far each region's guide is to be followed."""
    rigidity: Floats | float = 1.0
    """How many times more than usual the width and height of each one's guide count."""

    def __len__(self) -> int:
        return len(self.places)


def survey(project: Project, weights: Weights | None = None) -> Terrain:
    weights = weights or weights_for(project)
    geography, index = project.geography, project.geography.index
    insets = set(project.insets)
    borders = [
        border
        for border in geography.borders
        if not project.layout.insets.keys() & {border.first, border.second}
    ]
    pairs = [(index[border.first], index[border.second]) for border in borders]
    ends = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    places = places_of(project, pairs)
    sizes = len(index) * np.mean([panel_areas(panel) for panel in project.panels], axis=0)
    worths = _border_worths(borders, ends, weights)
    kept = {frozenset(pair) for pair in project.layout.keep}
    extras = _extras_for_size(ends, sizes, weights)
    turns = _turns(borders, places, index, weights) * (1 + extras / weights.border)[:, None]
    worths += extras + KEPT_BORDER_WORTH * np.array([{b.first, b.second} in kept for b in borders])
    links = [
        Link(first, second, worth, turn - worth)
        for (first, second), worth, turn in zip(pairs, worths.tolist(), turns, strict=True)
    ]
    touches = [Border(*pair) for pair in geography.touches if not insets & set(pair)]
    for touch, turn in zip(touches, _turns(touches, places, index, weights), strict=True):
        links.append(Link(index[touch.first], index[touch.second], 0.0, turn + 0.1))
    is_inset = np.array([region.id in project.layout.insets for region in geography.regions])
    coasts = _coasts(geography, is_inset)
    guide = Guide(project, places)
    # In a graph a false contact reads as an edge, so it is priced as if it closed a strait.
    shores = np.nan_to_num(coasts, nan=FULL_COAST)
    straits = weights.strait * np.minimum(shores, 2 * FULL_COAST)
    masses, is_moved = (
        land_masses(len(places), pairs),
        geography.marked(insets) & project.clears_insets,
    )
    return Terrain(
        weights=weights,
        places=places,
        masses=masses,
        insets=Insets(is_moved, masses),
        links=tuple(links),
        sea_costs=_sea_costs(coasts, weights) * project.layout.sea,
        strait_costs=straits + weights.grounding * project.layout.sea * is_moved[:, None],
        sizes=sizes,
        guide=guide,
        trust=np.where(is_inset | guide.is_true, 1.0, weights.without_a_map),
    )


def _border_worths(borders: list[Border], ends: Ints, weights: Weights) -> Floats:
    """A border is worth more the longer it is, beside the longest that its regions have."""
    lengths = np.array([sum(border.extent or (1.0,)) for border in borders]) + 1e-150
    longest = np.zeros(ends.max(initial=0) + 1)
    np.maximum.at(longest, ends, lengths[:, None])
    worths = np.maximum(lengths / longest[ends].min(axis=1), SHORT_BORDER) ** weights.long_border
    neighbours: list[set[int]] = [set() for _ in longest]
    for first, second in ends.tolist():
        neighbours[first].add(second)
        neighbours[second].add(first)
    is_isthmus = [neighbours[first].isdisjoint(neighbours[second]) for first, second in ends]
    worths += weights.isthmus_border * np.array(is_isthmus)
    return np.asarray(weights.border * worths * len(worths) / (worths.sum() or 1.0))


def _extras_for_size(ends: Ints, sizes: Floats, weights: Weights) -> Floats:
    """What each border is worth besides, for lying between two large regions.

    A one-sided layout must bend the map to keep two such borders that meet. So the extra is whole
    only where each region is the other's largest neighbour.
    """
    across, largest = sizes[ends[:, ::-1]], np.zeros(len(sizes))
    np.maximum.at(largest, ends, across)
    extras = weights.large_border * across.min(axis=1) ** 2 / len(sizes)
    precedence = (across / largest[ends]).min(axis=1) ** 2
    return np.asarray(np.minimum(extras, weights.most_for_size) * precedence)


def _turns(
    borders: list[Border], places: Floats, index: dict[str, int], weights: Weights
) -> Floats:
    """What it costs for each border's second region to lie on each side of its first."""
    offsets = [places[index[it.second]] - places[index[it.first]] for it in borders]
    return turn_costs(np.reshape(offsets, (-1, 2)), borders, weights)


def _coasts(geography: Geography, is_inset: Bools) -> Floats:
    """The share of each outline that faces the sea on each side, or NaN if that is not known."""
    unknown = (np.nan,) * 4
    coasts = np.array([r.footprint.coast if r.footprint else unknown for r in geography.regions])
    coasts[is_inset] = 0.25
    return coasts


def _sea_costs(coasts: Floats, weights: Weights) -> Floats:
    dryness = np.clip(1.0 - coasts / FULL_COAST, 0.0, 1.0) * len(coasts) ** -weights.crack_by_count
    prices = np.where(coasts.any(axis=1, keepdims=True), weights.inlet, weights.crack)
    return np.nan_to_num(prices * dryness, nan=weights.unknown_shore)


def contact_prices(terrain: Terrain) -> NDArray[np.int16]:
    """The price of every contact that could be, as one table for the kernel to look up.

    At [a, b, axis], for b just right of (0) or below (1) a. The last a and b are any filler.
    """
    count, places, straits = len(terrain), terrain.places, terrain.strait_costs
    weights, hefts = terrain.weights, np.maximum(terrain.sizes, 1.0)
    table = np.zeros((count + 1, count + 1, 2), np.int16)
    for first in range(0, count, ROWS_AT_ONCE):
        rows = slice(first, min(first + ROWS_AT_ONCE, count))
        cosines = directions(places - places[rows, None])
        heft = np.minimum(hefts[rows, None, None], hefts[:, None])
        prices = weights.false_contact + heft * (straits[rows, None, 2:] + straits[:, :2])
        table[rows, :count] = _in_units(prices + weights.false_direction * (1 - cosines) ** 2)
    if terrain.links:
        firsts, seconds = np.array([(link.first, link.second) for link in terrain.links]).T
        costs = _in_units(np.array([link.costs for link in terrain.links]))
        table[firsts, seconds], table[seconds, firsts] = costs[:, 2:], costs[:, :2]
    sea = _in_units(terrain.sea_costs)
    table[:count, count], table[count, :count] = sea[:, 2:], sea[:, :2]
    return table


def _in_units(prices: Floats) -> NDArray[np.int16]:
    limits = np.iinfo(np.int16)
    return np.clip(np.rint(prices / PRICE_UNIT), limits.min, limits.max).astype(np.int16)
