"""A project as the search sees it: its guide, and a price for each contact and coast."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.geography import Border, Geography
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.objective.guide import Guide
from rectreport.objective.places import land_masses, places_of
from rectreport.objective.weights import Weights, weights_for

SPECK = 0.01
"""Under this share of the mean area, a region is too small to be seen to join two others."""
KEPT_BORDER_WORTH = 16.0
FULL_COAST = 0.15
"""With this share of its outline facing the sea one way, that side is rightly all sea."""
OUTWARD = np.array([[-1.0, 0.0], [0.0, -1.0], [1.0, 0.0], [0.0, 1.0]])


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
    links: tuple[Link, ...]
    sea_costs: Floats
    """For a filler at each side of each region; negative where the map has a coast."""
    strait_costs: Floats
    """Extra for a false contact at each side of each region."""
    hefts: Floats
    """How much each region's size makes a false contact stand out. The smaller of a pair counts."""
    guide: Guide
    trust: Floats
    """How far each region's guide is to be followed."""

    def __len__(self) -> int:
        return len(self.places)


def survey(project: Project, weights: Weights | None = None) -> Terrain:
    weights = weights or weights_for(project)
    geography, index = project.geography, project.geography.index
    insets = {*project.layout.insets, *geography.insets}
    borders = [
        border
        for border in geography.borders
        if not project.layout.insets.keys() & {border.first, border.second}
    ]
    pairs = [(index[border.first], index[border.second]) for border in borders]
    places = places_of(project, pairs)
    sizes = len(index) * np.mean([panel_areas(panel) for panel in project.panels], axis=0)
    worths = _border_worths(borders, pairs, sizes, weights)
    kept = {frozenset(pair) for pair in project.layout.keep}
    links = []
    extras = _extras_for_size(pairs, sizes, weights).tolist()
    for border, (first, second), usual, extra in zip(borders, pairs, worths, extras, strict=True):
        worth = usual + extra
        if frozenset((border.first, border.second)) in kept:
            worth += KEPT_BORDER_WORTH
        skew = (1 + extra / weights.border) * _skew(places[second] - places[first], border)
        links.append(Link(first, second, worth, weights.direction * skew - worth))
    for pair in geography.touches:
        first, second = index[pair[0]], index[pair[1]]
        if not insets & set(pair):
            skew = _skew(places[second] - places[first], None)
            links.append(Link(first, second, 0.0, weights.direction * skew + 0.1))
    is_inset = np.array([region.id in project.layout.insets for region in geography.regions])
    coasts = _coasts(geography, is_inset)
    guide = Guide(project, places)
    prominence = np.where(coasts.any(axis=1), 1.0, weights.inland_pull)
    # In a graph a false contact reads as an edge, so it is priced as if it closed a strait.
    shores = np.nan_to_num(coasts, nan=FULL_COAST)
    return Terrain(
        weights=weights,
        places=places,
        masses=land_masses(len(places), pairs),
        links=tuple(links),
        sea_costs=_sea_costs(coasts, sizes, weights) * project.layout.sea,
        strait_costs=weights.strait * np.minimum(shores, 2 * FULL_COAST),
        hefts=np.minimum(1 + (sizes / weights.large_region) ** 2, weights.most_heft),
        guide=guide,
        trust=np.where(is_inset | guide.is_true, prominence, weights.without_a_map),
    )


def _border_worths(
    borders: list[Border],
    pairs: list[tuple[int, int]],
    sizes: Floats,
    weights: Weights,
) -> list[float]:
    """`sizes` are the regions' areas over the mean."""
    neighbours: list[set[int]] = [set() for _ in sizes]
    lengths = [sum(border.extent) if border.extent else 0.0 for border in borders]
    longest = np.zeros(len(sizes))
    for pair, length in zip(pairs, lengths, strict=True):
        for here, there in (pair, pair[::-1]):
            longest[here] = max(longest[here], length)
            if sizes[there] >= SPECK:
                neighbours[here].add(there)
    worths = []
    for (first, second), length in zip(pairs, lengths, strict=True):
        shared = len(neighbours[first] & neighbours[second])
        extra = (weights.isthmus_border, weights.coastal_border, 0.0)[min(shared, 2)]
        yardstick = 0.6 * min(longest[first], longest[second])
        relative = max(length / yardstick, 0.2) if length > 0 else 1.0
        worths.append(relative**weights.long_border + extra)
    # Otherwise a map with much coast would hold on to its borders harder than its shapes.
    total = sum(worths)
    return [float(worth * weights.border * len(worths) / total) for worth in worths]


def _extras_for_size(pairs: list[tuple[int, int]], sizes: Floats, weights: Weights) -> Floats:
    """What each border is worth besides, for lying between two large regions.

    A one-sided layout must bend the map to keep two such borders that meet. So the extra is whole
    only where each region is the other's largest neighbour.
    """
    ends = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    across, largest = sizes[ends[:, ::-1]], np.full(len(sizes), SPECK)
    np.maximum.at(largest, ends, across)
    extras = weights.large_border * across.min(axis=1) ** 2 / len(sizes)
    precedence = (across / largest[ends]).min(axis=1) ** 2
    return np.asarray(np.minimum(extras, weights.most_for_size) * precedence)


def _skew(offset: Floats, border: Border | None) -> Floats:
    """How wrong each side is for a neighbour: 0 straight on, 1 at right angles, 4 opposite."""
    heading = offset / (np.hypot(*offset) or 1.0)
    if border and border.extent and sum(border.extent) > 0:
        heading = heading + np.array(border.extent) @ OUTWARD / sum(border.extent)
        heading /= np.hypot(*heading) or 1.0
    return np.asarray((1.0 - OUTWARD @ heading) ** 2)


def _coasts(geography: Geography, is_inset: Bools) -> Floats:
    """The share of each outline that faces the sea on each side, or NaN if that is not known."""
    unknown = (np.nan,) * 4
    coasts = np.array([r.footprint.coast if r.footprint else unknown for r in geography.regions])
    coasts[is_inset] = 0.25
    return coasts


def _sea_costs(coasts: Floats, sizes: Floats, weights: Weights) -> Floats:
    # Sea that turns a corner is a smaller fault than sea where there is none at all.
    beside = np.roll(coasts, 1, axis=1) + np.roll(coasts, -1, axis=1)
    dryness = np.clip(1.0 - (coasts + weights.round_the_corner * beside) / FULL_COAST, 0.0, 1.0)
    dryness *= np.clip(sizes / np.median(sizes), 0.3, 10)[:, None] ** weights.crack_by_size
    dryness *= len(sizes) ** -weights.crack_by_count
    prices = np.where(coasts.any(axis=1, keepdims=True), weights.inlet, weights.crack)
    costs = prices * dryness - weights.coast * np.minimum(coasts, 2 * FULL_COAST)
    return np.nan_to_num(costs, nan=weights.unknown_shore)
