"""The `download` command: from a map's name to one small GeoJSON file."""

import json
import math
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rectreport.common.feedback import Feedback
from rectreport.download.boundaries import Area, Boundaries
from rectreport.download.census import congress
from rectreport.download.fetching import Fetcher
from rectreport.download.geoboundaries import divisions
from rectreport.download.gisco import nuts
from rectreport.errors import InputError
from rectreport.inputs.atlas.downloads import Download
from rectreport.inputs.maps.borders import find_contacts
from rectreport.inputs.maps.downloaded import Downloaded
from rectreport.inputs.maps.polygons import Landmass, Shapes, gather, mend, shifted
from rectreport.inputs.maps.projection import project
from rectreport.inputs.region_names import fold
from rectreport.inputs.settings.keys import MapKeys
from rectreport.pipeline import output

SERVICES = {"geoboundaries": divisions, "nuts": nuts, "congress": congress}
DETAILS = (1 / 30, 1 / 90, 1 / 300)
"""The least bends to keep, in turn, as shares of the typical region's width."""
FINEST_DIGITS = 6


def download_map(
    download: Download, path: Path, mirror: str | None, feedback: Feedback
) -> Boundaries:
    _check_destination(path)
    found = SERVICES[download.service](download, Fetcher(mirror, feedback), feedback)
    content = _geojson(download, found, _simplified(found.areas)).encode("utf-8", "replace")
    for said in output.apply({path: output.OverACopy(content)}):
        feedback.note(said)
    return found


def _check_destination(path: Path) -> None:
    """An earlier download may be replaced, but no other file."""
    if path.suffix.lower() not in (".geojson", ".json"):
        raise InputError(f"-o {path}: the map is GeoJSON, so end the file's name in .geojson.")
    if not os.path.lexists(path):
        return
    with suppress(OSError, ValueError, AttributeError, RecursionError):
        if path.is_file() and Downloaded.of(json.loads(path.read_bytes())):
            return
    raise InputError(
        f"{path} is here already, and is not a downloaded map. Move it, or name another file "
        "with -o."
    )


def _simplified(areas: Sequence[Area]) -> Shapes:
    """As coarse as they can be with the same regions bordering each other."""
    land = gather([mend(it.polygons, True) for it in areas])
    whole = shapely.multipolygons(land.parts, indices=land.owners)
    borders, touches = _contacts(whole)
    for share in DETAILS:
        detail = share * float(np.median(land.widths))
        digits = math.ceil(-math.log10(min(detail / 4, land.widths.min() / 50)))
        with suppress(shapely.errors.ShapelyError):  # the outlines may overlap too much
            simple = shapely.coverage_simplify(_without_islets(land, detail), detail)
            simple = _rounded(simple, min(digits, FINEST_DIGITS))
            kept, touching = _contacts(simple)
            # A border that is all but a point may be taken for either.
            if borders <= kept | touching and kept <= borders | touches:
                return simple
    return _rounded(whole, FINEST_DIGITS)


def _without_islets(land: Landmass, detail: float) -> Shapes:
    """One that two regions share may be their only border."""
    stays = shapely.area(land.parts) > (2 * detail) ** 2
    stays[land.first_parts] = True
    small = np.flatnonzero(~stays)
    islet, other = shapely.STRtree(land.parts).query(land.parts[small], "intersects")
    stays[small[islet][land.owners[small[islet]] != land.owners[other]]] = True
    return np.asarray(shapely.multipolygons(land.parts[stays], indices=land.owners[stays]))


def _rounded(shapes: Shapes, digits: int) -> Shapes:
    return np.asarray(shapely.transform(shapes, lambda points: points.round(digits)))


def _contacts(shapes: Shapes) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """The borders and the touches, as a build will find them."""
    land = project(gather([mend(_rings(it), True) for it in shapes]))[0]
    contacts = find_contacts(land, MapKeys().tolerance)
    return set(contacts.borders), set(contacts.touches)


def _rings(shape: Any) -> list[list[Any]]:
    """GeoJSON wants outer rings anticlockwise, and longitudes that do not go round the world."""
    parts = shapely.get_parts(shapely.orient_polygons(shape))
    parts = [shifted(it, -360 * round(it.centroid.x / 360)) for it in parts if not it.is_empty]
    return [[shapely.get_coordinates(ring) for ring in shapely.get_rings(it)] for it in parts]


def _geojson(download: Download, found: Boundaries, shapes: Shapes) -> str:
    """With what it is at the top, and then a line for each region."""

    def text(content: object) -> str:
        return json.dumps(content, ensure_ascii=False, separators=(",", ":"))

    about = {
        "type": "FeatureCollection",
        "download": download.name,
        "source": found.source,
        "year": int(found.year) if found.year.isdecimal() else found.year,
        "licence": found.licence,
        "credit": found.credit,
    } | ({"words": found.words} if found.words else {})
    pairs = sorted(zip(found.areas, shapes, strict=True), key=lambda it: it[0].id)
    features = ",\n".join(text(_feature(*it)) for it in pairs)
    head = "".join(f'"{key}": {text(value)},\n' for key, value in about.items())
    return f'{{\n{head}"features": [\n{features}\n]}}\n'


def _feature(area: Area, shape: Any) -> dict[str, Any]:
    spellings = {fold(it): it for it in reversed(area.aliases) if it and "|" not in it}
    spellings.pop(fold(area.name), None)
    aliases = {"aliases": "|".join(sorted(spellings.values()))} if spellings else {}
    rings = [[ring.round(FINEST_DIGITS).tolist() for ring in it] for it in _rings(shape)]
    return {
        "type": "Feature",
        "id": area.id,
        "properties": {"id": area.id, "name": area.name} | area.properties | aliases,
        "geometry": {"type": "MultiPolygon", "coordinates": rings},
    }
