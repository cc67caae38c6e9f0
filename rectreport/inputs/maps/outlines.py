"""Outlines simplified for a map a few hundred pixels wide."""

import numpy as np
import shapely

from rectreport.common.arrays import Floats
from rectreport.inputs.maps.land import Land

DETAIL = 1 / 500
"""The least bend that is kept, as a share of the map's longer side."""
SMALLEST_ISLAND = 2 * DETAIL


def outlines_of(land: Land) -> list[tuple[Floats, ...]]:
    """Each region's rings. Far-off parts are drawn only if they fall within the map anyway."""
    bounds = shapely.bounds(land.parts)
    low, high = bounds[land.is_near, :2].min(axis=0), bounds[land.is_near, 2:].max(axis=0)
    size = (high - low).max()
    inside = ((bounds[:, :2] >= low) & (bounds[:, 2:] <= high)).all(axis=1)
    rings, part = shapely.get_rings(land.parts, return_index=True)
    owner = land.owners[part]
    widths = np.sqrt(shapely.area(shapely.polygons(rings)))
    is_main = np.diff(owner, prepend=-1) > 0
    shown = is_main | (inside[part] & (widths > SMALLEST_ISLAND * size))
    simple = shapely.simplify(rings[shown], np.minimum(DETAIL * size, widths[shown] / 4))
    outlines: list[list[Floats]] = [[] for _ in land.widths]
    for region, ring in zip(owner[shown], simple, strict=True):
        outlines[region].append(shapely.get_coordinates(ring))
    return [tuple(outline) for outline in outlines]
