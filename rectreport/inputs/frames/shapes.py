"""A GeoDataFrame as its own map."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.frames.columns import Column, is_frame
from rectreport.inputs.maps.naming import CODE_LIKE, NAME_LIKE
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
    labels = _labels_among(columns, shapes, taken)
    if not (key := key or next(iter(labels), None)):
        raise InputError(
            f"{source}: no column of names or codes tells its shapes apart. Say which does with "
            "`key`."
        )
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
    keys: dict[str, Any] = {"file": document, "id": key}
    if labels and not any(re.fullmatch("|".join(NAME_LIKE), it, re.IGNORECASE) for it in texts):
        keys["name"] = max(labels, key=lambda it: sum(map(str.islower, "".join(texts[it]))))
    if frame.crs is not None:
        document["crs"] = {"type": "name", "properties": {"name": frame.crs.to_string()}}
        keys["coordinates"] = "degrees" if frame.crs.is_geographic else "projected"
    return keys


def _labels_among(
    columns: Sequence[Column], shapes: Sequence[bytes | None], taken: Collection[str]
) -> list[str]:
    """The columns of text or codes that have one value for each shape."""
    rows = [row for row, shape in enumerate(shapes) if shape is not None]
    count, found = len({shapes[row] for row in rows}), []
    for name, cells in columns:
        if name not in taken and (isinstance(cells[rows[0]], str) or CODE_LIKE.fullmatch(name)):
            pairs = {(text_of(cells[row]), shapes[row]) for row in rows}
            found += [name] * (len(pairs) == len({text for text, _ in pairs} - {""}) == count)
    return found
