"""A Geography from regions and their polygons."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Floats
from rectreport.inputs.maps.contacts import find_contacts
from rectreport.inputs.maps.features import Rings
from rectreport.inputs.maps.land import Landmass, gather, mend
from rectreport.inputs.maps.outlines import drawn_parts, near_rings, outlines_of
from rectreport.inputs.maps.projection import flip, project
from rectreport.inputs.regions.names import KnownRegion
from rectreport.model.geography import Border, Footprint, Geography, Region


def measure_map(
    entries: Sequence[KnownRegion],
    polygons: Mapping[str, Sequence[Rings]],
    coordinates: str,
    tolerance: float,
) -> Geography:
    in_degrees = coordinates == "degrees"
    land = gather(
        [
            mend(
                [rings for id in entry.members or [entry.id] for rings in polygons[id]], in_degrees
            )
            for entry in entries
        ]
    )
    for_drawing = None
    if in_degrees:
        land, for_drawing = project(land)
    elif coordinates == "projected":
        land = land.transformed(flip)
    contacts = find_contacts(land, tolerance)
    drawn = land.transformed(for_drawing) if for_drawing else land
    outlines = outlines_of(drawn)
    footprints = _footprints(land, contacts.coasts, near_rings(drawn))
    regions = tuple(
        Region(
            entry.id, entry.name, entry.short or entry.name, _rounded(centre), foot, rings, parts
        )
        for entry, centre, foot, rings, parts in zip(
            entries, land.centres, footprints, outlines, drawn_parts(drawn), strict=True
        )
    )
    ids = [entry.id for entry in entries]
    borders = (Border(ids[a], ids[b], _rounded(it)) for (a, b), it in contacts.borders.items())
    touches = tuple((ids[a], ids[b]) for a, b in contacts.touches)
    return Geography("map", regions, tuple(borders), touches)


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
