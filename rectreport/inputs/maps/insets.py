"""Moving a map's distant regions, such as Hawaii or Réunion, to just off its coast."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.inputs.maps.polygons import Landmass
from rectreport.inputs.maps.projection import azimuthal, project, unit_vectors

NEAR_SHARE = 2 / 3
"""The map's width is judged from this share of its regions, since many may be overseas."""

# These are shares of that width.
TOGETHER = 0.08
"""Regions with no more sea than this between them stay together."""
DISTANT = 0.3
"""A group is moved if its middle is this far from the main one."""
LARGEST = 0.25
CLEARANCE = 0.04
STEP = 0.01

RIVAL = 0.5
"""A group with this share of the main one's regions, or of its land, is no inset."""
WIDEST_RADIANS = 2
NEAREST_RADIANS = 0.06
"""About 400 km. Nearer islands, such as Crete, belong where they are even on a small map."""


def projected_with_insets(land: Landmass) -> tuple[Landmass, dict[int, str]] | None:
    """Land in degrees on a plane, and each moved region's corner. None if nothing is distant."""
    directions = unit_vectors(land.centres)
    centre = np.median(directions, axis=0)
    centre /= np.linalg.norm(centre) or 1
    away = np.arccos(np.clip(directions @ centre, -1, 1))
    width = 2 * np.quantile(away, NEAR_SHARE, method="lower") / np.sqrt(NEAR_SHARE)
    if not 0 < width < WIDEST_RADIANS:
        return None
    seen = shapely.convex_hull(shapely.transform(land.mains, azimuthal(centre)))
    width = max(width, np.sqrt(shapely.area(seen).max()))
    if not (groups := _distant(seen, width)):
        return None
    parts, stays = land.parts.copy(), ~np.isin(land.owners, np.concatenate(groups))
    home = _projected(land, stays)
    parts[stays], kept, corners = home.parts, stays.copy(), dict[int, str]()
    taken = list(shapely.convex_hull(home.parts[home.is_near]))
    middle = _middle(home.mains)
    for group in groups:
        moves = np.isin(land.owners, group)
        own = _projected(land, moves)
        # Its remote islets might land on another region.
        kept[moves] = shapely.dwithin(shapely.multipolygons(own.mains), own.parts, TOGETHER * width)
        bearing = _middle(seen[group]) - _middle(seen[np.unique(land.owners[stays])])
        bearing /= np.linalg.norm(bearing) or 1
        parts[moves] = _brought_near(own.parts, kept[moves], taken, middle, bearing, width)
        taken.append(shapely.envelope(shapely.multipolygons(parts[moves & kept])))
        corner = f"{'top' if bearing[1] < 0 else 'bottom'}-{'left' if bearing[0] < 0 else 'right'}"
        corners |= dict.fromkeys(group.tolist(), corner)
    return replace(land, parts=parts[kept], owners=land.owners[kept]), corners


def _distant(mains: Any, width: float) -> list[Ints]:
    """The groups of regions to move, the nearest first."""
    _, labels, counts = np.unique(_groups(mains, width), return_inverse=True, return_counts=True)
    areas = np.bincount(labels, shapely.area(mains))
    main = np.lexsort((areas, counts))[-1]
    stays = (counts > RIVAL * counts[main]) | (areas > RIVAL * areas[main])
    middles = shapely.points([_middle(mains[labels == k]) for k in range(len(counts))])
    home = shapely.geometrycollections(mains[stays[labels]])
    gaps = shapely.distance(home, middles)
    reach = DISTANT * max(width, *np.ptp(shapely.bounds(home).reshape(2, 2), axis=0))
    reach = max(reach, NEAREST_RADIANS)
    stays |= gaps < reach
    # The last of a chain of islands is not distant.
    stays |= shapely.dwithin(shapely.geometrycollections(mains[stays[labels]]), middles, reach / 2)
    return [np.flatnonzero(labels == k) for k in np.argsort(gaps, kind="stable") if not stays[k]]


def _groups(mains: Any, width: float) -> Ints:
    """A number for each region, which it shares with all those that it stays with."""
    grown = shapely.buffer(mains, TOGETHER * width / 2, quad_segs=2)
    clumps = shapely.get_parts(shapely.union_all(grown))
    return np.asarray(shapely.STRtree(clumps).nearest(shapely.point_on_surface(mains)))


def _projected(land: Landmass, chosen: Bools) -> Landmass:
    owners = np.unique(land.owners[chosen], return_inverse=True)[1]
    return project(Landmass(land.parts[chosen], owners))[0]


def _middle(shapes: Any) -> Floats:
    return np.asarray(shapely.total_bounds(shapes).reshape(2, 2).mean(axis=0))


def _brought_near(
    parts: Any, shown: Bools, taken: list[Any], middle: Floats, bearing: Floats, width: float
) -> Any:
    """From the side on which it truly lies, until it all but meets what is there."""
    low, high = shapely.total_bounds(parts[shown]).reshape(2, 2)
    scale = min(1, LARGEST * width / (high - low).max())
    reach = scale * (high - low) / 2 + CLEARANCE * width
    furthest = np.abs(shapely.total_bounds(taken).reshape(2, 2) - middle).max() + reach.max()
    places = middle + np.arange(2 * furthest, 0, -STEP * width)[:, None] * bearing
    blocked = shapely.STRtree(taken).query(
        shapely.box(*(places - reach).T, *(places + reach).T), "intersects"
    )[0]
    place = places[blocked.min() - 1 if len(blocked) else -1]
    return shapely.transform(parts, lambda points: (points - (low + high) / 2) * scale + place)
