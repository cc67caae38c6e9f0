"""A Geography from regions and their polygons, with simplified outlines."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Bools, Floats
from rectreport.inputs.maps.borders import find_contacts
from rectreport.inputs.maps.features import Rings
from rectreport.inputs.maps.insets import projected_with_insets
from rectreport.inputs.maps.polygons import Landmass, gather, mend
from rectreport.inputs.maps.projection import flip, project
from rectreport.inputs.region_names import KnownRegion
from rectreport.model.geography import Border, Footprint, Geography, Region

DETAIL = 1 / 500
"""The least bend that is kept, as a share of the map's longer side."""
SMALLEST_ISLAND = 2 * DETAIL
GUIDE_DETAIL = 0.03
"""The same for a guide, as a share of the region's own width, since a small one may grow large."""
FILLED = 0.9
LONG_RING = 2000


def measure_map(
    entries: Sequence[KnownRegion],
    polygons: Mapping[str, Sequence[Rings]],
    coordinates: str,
    tolerance: float,
    on_nesting: Callable[[dict[int, list[int]]], None] | None = None,
    with_insets: bool = False,
) -> Geography:
    """`on_nesting` hears of any regions that others fill, each with those others, by place."""
    in_degrees = coordinates == "degrees"
    given = [[rings for id in it.members or [it.id] for rings in polygons[id]] for it in entries]
    land = gather(_mended(given, in_degrees))
    for_drawing, corners = None, dict[int, str]()
    if in_degrees and with_insets and (moved := projected_with_insets(land)):
        land, corners = moved
    elif in_degrees:
        land, for_drawing = project(land)
    elif coordinates == "projected":
        land = land.transformed(flip)
    contacts = find_contacts(land, tolerance)
    if on_nesting and (nests := _nests(land)):
        on_nesting(nests)
    drawn = land.transformed(for_drawing) if for_drawing else land
    outlines = _outlines_of(drawn)
    footprints = _footprints(land, contacts.coasts, _near_rings(drawn))
    regions = tuple(
        Region(
            entry.id, entry.name, entry.short or entry.name, _rounded(centre), foot, rings, parts
        )
        for entry, centre, foot, rings, parts in zip(
            entries, land.centres, footprints, outlines, _drawn_parts(drawn), strict=True
        )
    )
    ids = [entry.id for entry in entries]
    borders = (Border(ids[a], ids[b], _rounded(it)) for (a, b), it in contacts.borders.items())
    touches = tuple((ids[a], ids[b]) for a, b in contacts.touches)
    insets = {ids[k]: corner for k, corner in sorted(corners.items())}
    return Geography("map", regions, tuple(borders), touches, insets=insets)


def nests_among(regions: Sequence[Sequence[Rings]], in_degrees: bool) -> dict[int, list[int]]:
    """The regions that others fill, each with those others, without measuring anything else."""
    return _nests(gather(_mended(regions, in_degrees)))


def _mended(regions: Sequence[Sequence[Rings]], in_degrees: bool) -> list[list[Any]]:
    """A detailed coast that crosses itself takes seconds, in which GEOS lets other threads run."""
    work = partial(mend, in_degrees=in_degrees)
    if all(len(rings[0]) < LONG_RING for its in regions for rings in its):
        return list(map(work, regions))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, regions))


def _nests(land: Landmass) -> dict[int, list[int]]:
    """An enclave that is drawn over its region, with no hole cut for it, fills too little."""
    areas = np.bincount(land.owners, shapely.area(land.parts))
    points = shapely.STRtree(shapely.point_on_surface(land.mains))
    parts, inner = points.query(land.parts, "contains")
    found: dict[int, list[int]] = {}
    for whole, part in sorted(zip(land.owners[parts].tolist(), inner.tolist(), strict=True)):
        is_copy = areas[whole] * FILLED < areas[part]
        if areas[part] * FILLED <= areas[whole] and (part > whole or not is_copy):
            found.setdefault(whole, []).append(part)
    return {k: its for k, its in found.items() if areas[its].sum() > FILLED * areas[k]}


def _footprints(
    land: Landmass, coasts: Any, shapes: Sequence[tuple[Floats, ...]]
) -> list[Footprint]:
    measures = shapely.bounds(land.mains), _rounded(land.widths**2), coasts, shapes
    return [
        Footprint(_rounded(bounds), area, _rounded(coast), rings)
        for bounds, area, coast, rings in zip(*measures, strict=True)
    ]


def _rounded(numbers: Any) -> Any:
    """A tuple of plain floats, without the last digits, in which machines differ."""
    return tuple(float(f"{number:.11g}") for number in np.asarray(numbers).tolist())


def _outlines_of(land: Landmass) -> list[tuple[Floats, ...]]:
    """Each region's rings."""
    size, inside = _frame(land)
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


def _drawn_parts(land: Landmass) -> list[tuple[Any, ...]]:
    """Each region's polygons."""
    inside = _frame(land)[1]
    starts = np.flatnonzero(np.diff(land.owners[inside])) + 1
    return [tuple(parts) for parts in np.split(land.parts[inside], starts)]


def _frame(land: Landmass) -> tuple[float, Bools]:
    """The map's longer side, and the parts to draw: far-off ones only if they fall within it."""
    bounds = shapely.bounds(land.parts)
    low, high = bounds[land.is_near, :2].min(axis=0), bounds[land.is_near, 2:].max(axis=0)
    return (high - low).max(), ((bounds[:, :2] >= low) & (bounds[:, 2:] <= high)).all(axis=1)


def _near_rings(land: Landmass) -> list[tuple[Floats, ...]]:
    """The rings that lie with each region's main land, turning one way if holes, else the other."""
    rings, part = shapely.get_rings(land.parts[land.is_near], return_index=True)
    owner = land.owners[land.is_near][part]
    is_shell = np.diff(part, prepend=-1) > 0
    detail = GUIDE_DETAIL * land.widths[owner]
    shown = shapely.area(shapely.polygons(rings)) > (2 * detail) ** 2
    turns = np.where(shapely.is_ccw(rings) == is_shell, 1, -1)
    simple = shapely.simplify(rings[shown], detail[shown])
    found: list[list[Floats]] = [[] for _ in land.widths]
    for region, ring, turn in zip(owner[shown], simple, turns[shown], strict=True):
        found[region].append(shapely.get_coordinates(ring)[::turn])
    return [tuple(its) for its in found]
