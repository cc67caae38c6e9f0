"""Esri's formats: shapefiles, loose or zipped, and the JSON that an ArcGIS server sends."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapefile

from rectreport.common.arrays import Floats
from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.context import Reading
from rectreport.inputs.files import EXTENSIONS, is_other_script, likeliest
from rectreport.inputs.maps.features import (
    Feature,
    Layer,
    PointBudget,
    Rings,
    as_points,
    choose_layer,
    each_feature,
)
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import MapKeys

SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
POLYGON_TYPES = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)

LANGUAGE_BYTE = 29
LANGUAGES = {
    "cp437": b"\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
    "cp850": b"\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
    "cp852": b"\x1f\x22\x23\x40\x64\x87",
    "cp865": b"\x08\x17\x66",
    "cp866": b"\x26\x65",
    "cp863": b"\x1c\x6c",
    "cp860": b"\x24",
    "cp861": b"\x67",
    "cp737": b"\x6a\x86",
    "cp857": b"\x6b\x88",
    "cp932": b"\x13\x7b",
    "cp936": b"\x4d\x7a",
    "cp949": b"\x4e\x79",
    "cp950": b"\x4f\x78",
    "cp874": b"\x50\x7c",
    "cp1250": b"\xc8",
    "cp1251": b"\xc9",
    "cp1252": b"\x03\x57\x58\x59",
    "cp1253": b"\xcb",
    "cp1254": b"\xca",
    "cp1255": b"\x7d",
    "cp1256": b"\x7e",
    "cp1257": b"\xcc",
    "mac-roman": b"\x04",
    "mac-cyrillic": b"\x96",
    "mac-latin2": b"\x97",
}
"""The values of the language byte that stand for each code page."""
WINDOWS_NUMBERS = {65001: "utf-8", 10000: "mac-roman", 20866: "koi8-r", 54936: "gb18030"}

Texts = dict[str, bool]
"""Each text beyond ASCII, read as Latin-1, and whether it fills its field and so may be cut."""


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
    texts = _decoded_texts(filter(None, rows), sizes, parts, keys.encoding, path, reading)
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
    return _by_winding(np.split(as_points(shape.points), list(shape.parts)[1:]))


def _by_winding(rings: list[Floats]) -> list[Rings]:
    """Esri lists a shape's rings together: outer ones run clockwise, and holes the other way."""
    polygons = shapefile.organize_polygon_rings([it.tolist() for it in rings if len(it) > 2], {})
    return [list(map(as_points, polygon)) for polygon in polygons]


def _decoded_texts(
    rows: Iterable[Mapping[str, Any]],
    sizes: Mapping[str, int],
    parts: Mapping[str, bytes],
    given: str | None,
    path: Path,
    reading: Reading,
) -> dict[Any, str]:
    """What each text of a table that was read as Latin-1 really says."""
    texts: Texts = {name: True for name in sizes if not name.isascii()}
    for row in rows:
        for name, value in row.items():
            if isinstance(value, str) and not value.isascii():
                texts[value] = texts.get(value) or len(value) >= sizes[name]
    if given:
        return _as_given(texts, given, path)
    declared = [_in_cpg(parts.get(".cpg", b"")), _by_language(parts[".dbf"][LANGUAGE_BYTE])]
    sample = "\n".join(texts).encode("latin-1")[:200_000]
    found = _decoded(texts, "utf-8", is_any_cut=True)
    # Text in another encoding is almost never valid UTF-8, unless all of it passes for cut ends.
    if found is not None and not (texts and "".join(found.values()).isascii()):
        if texts and declared[0] not in (None, "utf-8"):
            reading.notes.append(f"{path}: its text is UTF-8, though its .cpg says {declared[0]}.")
        return found
    for page in filter(None, declared):
        is_default = page == "cp1252" and is_other_script(sample)
        if not is_default and (found := _decoded(texts, page)) is not None:
            return found
    page = likeliest(sample)
    found = {text: text.encode("latin-1").decode(page, errors="replace") for text in texts}
    fault = (
        f"is not {said}, as declared" if (said := declared[0] or declared[1]) else "is not UTF-8"
    )
    reading.warnings.append(
        f"{path}: its text {fault}, so it is read as {page}, which gives "
        f"{quoted(next(iter(found.values())))}. "
        + advice("Set {encoding} to confirm or correct that.")
    )
    return _decoded(texts, page) or found


def _as_given(texts: Texts, encoding: str, path: Path) -> dict[Any, str]:
    try:
        found = _decoded(texts, encoding) or _decoded(texts, encoding, is_any_cut=True)
    except LookupError:
        raise InputError(
            f"{path}: {quoted(encoding)} is not an encoding. Try utf-8 or cp1252."
        ) from None
    if found is None:
        page = likeliest("\n".join(texts).encode("latin-1"))
        raise InputError(
            f"{path}: its text is not {encoding}. " + advice("Try {encoding}.", encoding=page)
        )
    return found


def _decoded(texts: Texts, encoding: str, is_any_cut: bool = False) -> dict[Any, str] | None:
    """Without the part of a character at the end of a field. None if it is another encoding."""
    name = codecs.lookup(encoding).name
    decoder = codecs.getincrementaldecoder(EXTENSIONS.get(name, name))
    try:
        return {
            text: decoder().decode(text.encode("latin-1"), not (is_cut or is_any_cut)).strip()
            for text, is_cut in texts.items()
        }
    except (ValueError, TypeError):
        return None


def _by_language(byte: int) -> str | None:
    return next((page for page, values in LANGUAGES.items() if byte in values), None)


def _in_cpg(cpg: bytes) -> str | None:
    name = cpg.decode("ascii", errors="ignore").strip("\0 \t\r\n").lower()
    if found := re.fullmatch(r"ldid/(\d{1,2}|1\d\d|20\d)", name):
        return _by_language(int(found[1]))
    if found := re.fullmatch(r"(?:iso)?[ _-]?8859[ _-]?(\d\d?)|2859(\d)", name):
        name = f"iso8859-{found[1] or found[2]}"
    elif found := re.fullmatch(r"(?:ansi|oem|cp|ibm|ms|win(?:dows)?)?[ _-]?(\d{3,5})", name):
        name = WINDOWS_NUMBERS.get(int(found[1]), f"cp{found[1]}")
    try:
        b"a".decode(name, errors="ignore")  # refuses codecs that are not for text
        name = codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
    return "cp1252" if name == "iso8859-1" else name


def read_esri_json(document: Mapping[str, Any], source: object) -> Layer:
    budget, transform = PointBudget(source), document.get("transform")

    def ring(points: Any) -> Floats:
        budget.spend(len(points))
        if not transform:
            return as_points(points)
        scale, shift = as_points([transform["scale"], transform["translate"]])
        if transform.get("originPosition", "upperLeft") == "upperLeft":
            scale[1] *= -1
        return as_points(as_points(points).cumsum(axis=0) * scale + shift)

    def feature(item: Any) -> Feature:
        geometry = item.get("geometry") or {}
        if "curveRings" in geometry:
            raise InputError(f"{source}: its Esri JSON has curves. Download it as GeoJSON.")
        polygons = _by_winding([ring(points) for points in geometry.get("rings", ()) if points])
        is_other = bool(geometry) and "rings" not in geometry
        return Feature(None, dict(item["attributes"] or {}), polygons, is_other)

    features = each_feature(document["features"], feature, source)
    reference = document.get("spatialReference")
    reference = reference if isinstance(reference, Mapping) else {}
    code = reference.get("latestWkid") or reference.get("wkid")
    system = str(reference.get("wkt") or (f"EPSG:{code}" if code else ""))
    return Layer(features, "projected" if "PROJC" in system.upper() else None, system)
