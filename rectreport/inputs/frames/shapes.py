"""A GeoDataFrame as its own map."""

from collections.abc import Collection, Sequence
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.frames.columns import Column, is_frame
from rectreport.inputs.maps.naming import CODE_LIKE
from rectreport.inputs.tables.grid import text_of


def has_shapes(data: Any) -> bool:
    """A frame of points is only a table."""
    if not (is_frame(data) and hasattr(type(data), "__geo_interface__")):
        return False
    kinds = data.geometry.geom_type if hasattr(data, "geometry") else ()
    return any("Polygon" in str(kind) for kind in kinds)


def own_map(
    frame: Any, columns: Sequence[Column], key: str | None, taken: Collection[str], source: str
) -> dict[str, Any]:
    """The `map` key. A long frame repeats each region's shape, and the map has it once."""
    shapes = [None if shape is None else shape.wkb for shape in frame.geometry]
    texts = {name: list(map(text_of, cells)) for name, cells in columns}
    key = key or _key_among(columns, shapes, taken, source)
    if key not in texts:
        raise InputError(f"{source} has no column {quoted(key)}. {suggestion(key, texts)}")
    first_rows: dict[tuple[str, bytes | None], int] = {}
    for row, pair in enumerate(zip(texts[key], shapes, strict=True)):
        first_rows.setdefault(pair, row)
    geometries = list(frame.geometry)
    features = [
        {
            "type": "Feature",
            "properties": {name: its[row] for name, its in texts.items() if name not in taken}
            | {key: texts[key][row]},
            "geometry": getattr(geometries[row], "__geo_interface__", None),
        }
        for row in first_rows.values()
    ]
    document: dict[str, Any] = {"type": "FeatureCollection", "features": features}
    if frame.crs is None:
        return {"file": document, "id": key}
    document["crs"] = {"type": "name", "properties": {"name": frame.crs.to_string()}}
    coordinates = "degrees" if frame.crs.is_geographic else "projected"
    return {"file": document, "id": key, "coordinates": coordinates}


def _key_among(
    columns: Sequence[Column], shapes: Sequence[bytes | None], taken: Collection[str], source: str
) -> str:
    """The first column of text or codes that has one value for each shape."""
    rows = [row for row, shape in enumerate(shapes) if shape is not None]
    count = len({shapes[row] for row in rows})
    for name, cells in sorted(columns, key=lambda column: column[0] in taken):
        pairs = {(text_of(cells[row]), shapes[row]) for row in rows}
        keys = {text for text, _ in pairs} - {""}
        is_label = isinstance(cells[rows[0]], str) or CODE_LIKE.fullmatch(name)
        if is_label and len(pairs) == len(keys) == count:
            return name
    raise InputError(
        f"{source}: no column of names or codes tells its shapes apart. Say which does with `key`."
    )
