"""A project as the search sees it: places, and a price for each contact and coast."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.geography import Border, Geography
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.objective.places import land_masses, places_of
from rectreport.objective.weights import Weights

MEAN_BORDER_WORTH = 1.15
SPECK = 0.01
"""Under this share of the mean area, a region is too small to be seen to join two others."""
KEPT_BORDER_WORTH = 12.0
INSET_PULL = 4.0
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
    places: Floats
    masses: Ints
    links: tuple[Link, ...]
    sea_costs: Floats
    """For a filler at each side of each region; negative where the map has a coast."""
    natural_aspects: Floats
    order_weights: Floats

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def pair_codes(self) -> tuple[Ints, Ints]:
        """The borders, and all pairs that may touch, as lower index * regions + higher index."""
        pairs = [sorted((link.first, link.second)) for link in self.links]
        codes = np.array([low * len(self) + high for low, high in pairs], dtype=np.int64)
        return codes[[link.worth > 0 for link in self.links]], codes


def survey(project: Project, weights: Weights) -> Terrain:
    geography, index = project.geography, project.geography.index
    insets = {*project.layout.insets, *geography.insets}
    borders = [b for b in geography.borders if not insets & {b.first, b.second}]
    pairs = [(index[border.first], index[border.second]) for border in borders]
    places = places_of(project, pairs)
    typical = np.mean([panel_areas(panel) for panel in project.panels], axis=0)
    specks = {region for region, k in index.items() if typical[k] < SPECK / len(index)}
    worths = _border_worths(geography, borders, specks, weights)
    kept = {frozenset(pair) for pair in project.layout.keep}
    links = []
    for border, (first, second), worth in zip(borders, pairs, worths, strict=True):
        if frozenset((border.first, border.second)) in kept:
            worth = KEPT_BORDER_WORTH
        skew = _skew(places[second] - places[first], border)
        links.append(Link(first, second, worth, weights.direction * skew - worth))
    for pair in geography.touches:
        first, second = index[pair[0]], index[pair[1]]
        if not insets & set(pair):
            skew = _skew(places[second] - places[first], None)
            links.append(Link(first, second, 0.0, weights.direction * skew + 0.1))
    is_inset = np.array([region.id in insets for region in geography.regions])
    return Terrain(
        places=places,
        masses=land_masses(len(places), pairs),
        links=tuple(links),
        sea_costs=_sea_costs(
            geography, is_inset, np.clip(typical / np.median(typical), 0.3, 10), weights
        ),
        natural_aspects=_true_aspects(geography) ** weights.true_shape,
        order_weights=weights.order * np.where(is_inset, INSET_PULL, 1.0),
    )


def shape_weights(areas: Floats, weights: Weights) -> Floats:
    """Readers notice the shapes of large regions more."""
    typical = np.atleast_2d(areas).mean(axis=0)
    relative = np.clip(typical / np.median(typical), 0.1, 30)
    return np.asarray(weights.shape * relative**weights.shape_by_size)


def _border_worths(
    geography: Geography, borders: list[Border], specks: set[str], weights: Weights
) -> list[float]:
    neighbours: dict[str, set[str]] = {region.id: set() for region in geography.regions}
    for border in borders:
        neighbours[border.first].add(border.second)
        neighbours[border.second].add(border.first)
    lengths = [sum(border.extent) if border.extent else 0.0 for border in borders]
    longest = dict.fromkeys(neighbours, 0.0)
    for border, length in zip(borders, lengths, strict=True):
        for end in (border.first, border.second):
            longest[end] = max(longest[end], length)
    worths = []
    for border, length in zip(borders, lengths, strict=True):
        shared = len(neighbours[border.first] & neighbours[border.second] - specks)
        extra = (weights.isthmus_border, weights.coastal_border, 0.0)[min(shared, 2)]
        yardstick = 0.6 * min(longest[border.first], longest[border.second])
        relative = max(length / yardstick, 0.2) if length > 0 else 1.0
        worths.append(relative**weights.long_border + extra)
    # Otherwise a map with much coast would hold on to its borders harder than its shapes.
    total = sum(worths)
    return [worth * MEAN_BORDER_WORTH * len(worths) / total for worth in worths]


def _skew(offset: Floats, border: Border | None) -> Floats:
    """How wrong each side is for a neighbour: 0 straight on, 1 at right angles, 4 opposite."""
    heading = offset / (np.hypot(*offset) or 1.0)
    if border and border.extent and sum(border.extent) > 0:
        heading = heading + np.array(border.extent) @ OUTWARD / sum(border.extent)
        heading /= np.hypot(*heading) or 1.0
    return np.asarray((1.0 - OUTWARD @ heading) ** 2)


def _sea_costs(
    geography: Geography, is_inset: Bools, prominence: Floats, weights: Weights
) -> Floats:
    if geography.regions[0].footprint is None:
        costs = np.full((len(geography.regions), 4), 0.2 * weights.inland_sea)
    else:
        coast = np.array(
            [r.footprint.coast if r.footprint else (0,) * 4 for r in geography.regions]
        )
        # Sea that turns a corner is a smaller fault than sea where there is none at all.
        nearby = coast + weights.round_the_corner * (
            np.roll(coast, 1, axis=1) + np.roll(coast, -1, axis=1)
        )
        dryness = np.clip(1.0 - nearby / 0.15, 0.0, 1.0)
        dryness *= prominence[:, None] ** weights.inland_sea_by_size
        costs = weights.inland_sea * dryness - weights.coast * np.minimum(coast, 0.3)
    costs[is_inset] = -weights.coast
    return costs


def _true_aspects(geography: Geography) -> Floats:
    aspects = np.ones(len(geography.regions))
    for k, region in enumerate(geography.regions):
        if region.footprint:
            left, top, right, bottom = region.footprint.bounds
            if right > left and bottom > top:
                aspects[k] = (right - left) / (bottom - top)
    return np.clip(aspects, 0.2, 5.0)
