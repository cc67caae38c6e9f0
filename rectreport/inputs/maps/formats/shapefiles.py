"""Shapefiles, loose or zipped."""

import io
import re
from collections import Counter
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapefile

from rectreport.common.arrays import Floats
from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.maps.features import (
    Feature,
    Layer,
    PointBudget,
    Rings,
    as_points,
    choose_layer,
)
from rectreport.inputs.maps.formats.dbase import decoded_texts
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import MapKeys

SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
POLYGON_TYPES = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)


def read_shapefile(data: bytes, path: Path, keys: MapKeys, reading: Reading) -> Layer:
    is_zipped = data.startswith(files.ZIP_SIGNATURE)
    parts = _unzipped(data, keys.object, path) if is_zipped else _beside(path, reading)
    if ".dbf" not in parts or ".shp" not in parts:
        raise InputError(f"{path}: needs its .shp and .dbf files together. Put both in one place.")
    streams = {end[1:]: io.BytesIO(parts[end]) for end in SUFFIXES[:3] if end in parts}
    budget = PointBudget(path)
    try:
        reader = shapefile.Reader(**streams, encoding="latin-1")
        shapes = [_polygons(shape, budget) for shape in reader.iterShapes()]
        records = [reader.record(k) for k in range(len(shapes))]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # pyshp lets through whatever unpacking a damaged file raises
        raise InputError(f"{path}: the shapefile is damaged ({error}). Export it again.") from None
    sizes = {field[0]: field[2] for field in reader.fields}
    rows = [None if record is None else record.as_dict() for record in records]
    texts = decoded_texts(filter(None, rows), sizes, parts, keys.encoding, path, reading)
    features = [
        Feature(None, {texts.get(k, k): texts.get(it, it) for k, it in row.items()}, polygons)
        for row, polygons in zip(rows, shapes, strict=True)
        if row is not None
    ]
    system = parts.get(".prj", b"").decode("latin-1")
    return Layer(features, "projected" if "PROJC" in system.upper() else None, system)


def _beside(path: Path, reading: Reading) -> dict[str, bytes]:
    names = (path.with_suffix(case) for end in SUFFIXES for case in (end.upper(), end))
    found = {name.suffix.lower(): name for name in names if name.is_file()}
    reading.files.extend(found.values())
    return {end: files.read_bytes(name) for end, name in found.items()}


def _unzipped(data: bytes, wanted: str | None, path: Path) -> dict[str, bytes]:
    with files.open_zip(data, path) as archive:
        members = {PurePosixPath(name): name for name in archive.namelist()}
        stems = [
            member.with_suffix("")
            for member in members
            if member.suffix.lower() == ".shp" and not member.name.startswith("._")
        ]
        if not stems:
            raise InputError(f"{path}: holds no shapefile. Unzip it and name the map inside.")
        stem = _layer(stems, wanted, path)
        return {
            member.suffix.lower(): archive.read(name)
            for member, name in members.items()
            if member.suffix.lower() in SUFFIXES and member.with_suffix("") == stem
        }


def _layer(stems: list[PurePosixPath], wanted: str | None, path: Path) -> PurePosixPath:
    """A layer goes by its name, and by its path too, which it needs if another has that name."""
    uses = Counter(stem.name.casefold() for stem in stems)
    layers = {stem.name if uses[stem.name.casefold()] == 1 else str(stem): stem for stem in stems}
    if wanted is not None:
        wanted = re.sub(r"(?i)\.shp$", "", wanted.replace("\\", "/"))
        if PurePosixPath(wanted) in stems:
            return PurePosixPath(wanted)
        if uses[wanted.casefold()] > 1:
            layers = {str(it): it for it in stems if it.name.casefold() == wanted.casefold()}
            wanted = None
    return layers[choose_layer(layers, wanted, path)]


def _polygons(shape: Any, budget: PointBudget) -> list[Rings]:
    if shape.shapeType not in POLYGON_TYPES or not shape.points:
        return []
    budget.spend(len(shape.points))
    return by_winding(np.split(as_points(shape.points), list(shape.parts)[1:]))


def by_winding(rings: list[Floats]) -> list[Rings]:
    """Esri lists a shape's rings together: outer ones run clockwise, and holes the other way."""
    polygons = shapefile.organize_polygon_rings([it.tolist() for it in rings if len(it) > 2], {})
    return [list(map(as_points, polygon)) for polygon in polygons]
