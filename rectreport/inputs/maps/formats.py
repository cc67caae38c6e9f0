"""Telling what kind of map a file holds, and reading it."""

from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.maps.features import Layer, read_geojson, read_topojson
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import MapKeys

SHAPEFILE_SIGNATURE = b"\x00\x00\x27\x0a"
SQLITE_SIGNATURE = b"SQLite format 3"


def read_layer(path: Path, keys: MapKeys, reading: Reading) -> Layer:
    data = files.read_bytes(path)
    if data.startswith((files.ZIP_SIGNATURE, SHAPEFILE_SIGNATURE)):
        from rectreport.inputs.maps.shapefiles import read_shapefile

        return read_shapefile(data, path, keys, reading)
    if data.startswith(SQLITE_SIGNATURE):
        from rectreport.inputs.maps.geopackage import read_geopackage

        return read_geopackage(data, keys.object, path, reading)
    text = files.decode(data, path, reading, keys.encoding)
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(
            f"{path}: not GeoJSON, TopoJSON, Esri JSON, a shapefile's .shp or .zip, or a "
            "GeoPackage. Convert it to one of those."
        )
    document = files.parse_json(text, path)
    files.warn_if_cut_short(document, path, reading)
    if isinstance(document, dict) and document.get("type") == "Topology":
        return read_topojson(document, keys.object, path)
    if isinstance(document, dict) and _is_esri(document):
        from rectreport.inputs.maps.shapefiles import read_esri_json

        return read_esri_json(document, path)
    return read_geojson(document, path)


def _is_esri(document: dict[str, Any]) -> bool:
    items = document.get("features")
    first = items[0] if isinstance(items, list) and items else None
    return isinstance(first, dict) and "attributes" in first and "type" not in first
