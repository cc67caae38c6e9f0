"""Frames, series and containers as tables or maps, known by what they can do and not by class."""

import re
from collections.abc import Collection, Mapping, Sequence
from numbers import Integral
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.cells import CellGrid, grid_of, text_of
from rectreport.inputs.maps.identify import CODE_LIKE, NAME_LIKE
from rectreport.inputs.tables.formats.records import object_grid

Column = tuple[str, list[Any]]


def is_frame(data: Any) -> bool:
    is_table = hasattr(data, "collect_schema") or hasattr(data, "columns")
    return is_table and hasattr(data, "__getitem__")


def is_series(data: Any) -> bool:
    """Whether it is one column with an index, as pandas has them."""
    return hasattr(data, "items") and hasattr(data, "index") and not is_frame(data)


def columns_of(frame: Any) -> list[Column]:
    """Any index comes first. Geometry is left out."""
    if not hasattr(frame, "iloc"):
        frame = frame.collect() if hasattr(frame, "collect") else frame
        if hasattr(frame, "to_pydict"):
            return list(frame.to_pydict().items())
        return [(text_of(name), _cells(frame[name])) for name in frame.columns]
    own = [
        (heading_of(name), _cells(cells))
        for name, cells in frame.items()
        if str(cells.dtype) != "geometry"
    ]
    index = [it for it in _levels(frame.index, may_count_rows=True) if it not in own]
    return [*index, *own]


def series_columns(series: Any) -> list[Column]:
    """The levels of its index, and then its values."""
    heading = "values" if series.name is None else heading_of(series.name)
    return [*_levels(series.index, may_count_rows=False), (heading, _cells(series))]


def grid_from(columns: Sequence[Column], source: str) -> CellGrid:
    rows = zip(*([name, *cells] for name, cells in columns), strict=True)
    grid = grid_of(source, enumerate(rows), is_records=True)
    if len(grid.rows) < 2:
        raise InputError(f"{source}: it has no rows. Check how it was filtered.")
    return grid


def table_grid(data: Any, source: str) -> CellGrid:
    if is_frame(data):
        return grid_from(columns_of(data), source)
    if is_series(data):
        return grid_from(series_columns(data), source)
    if hasattr(data, "dtype"):
        raise InputError(f"{source}: these values name no regions. Give the whole frame.")
    return object_grid(dict(data.items()) if hasattr(data, "items") else data, source)


def as_mapping(data: Any, source: str) -> Mapping[Any, Any]:
    """What a series holds by its index, or a frame by its first column."""
    (_, keys), *rest = series_columns(data) if is_series(data) else columns_of(data)
    found: dict[str, Any] = {}
    for key, *cells in zip(map(text_of, keys), *(cells for _, cells in rest), strict=True):
        value = text_of(cells[0]) if len(cells) == 1 else tuple(cells)
        if value and found.setdefault(key, value) != value:
            raise InputError(f"{source}: {quoted(key)} is given twice. Keep one.")
    return found


def beside(values: Any, frame: Any) -> list[Any] | None:
    """A column's cells, if it has one for each row of the frame, as `frame.a / frame.b` has."""
    is_column = hasattr(values, "dtype") or isinstance(values, list)
    if not (is_frame(frame) and is_column and hasattr(frame, "__len__")):
        return None
    index = getattr(frame, "index", None)
    if not is_series(values) or index is None or index.equals(values.index):
        return _cells(values) if len(values) == len(frame) else None
    is_part = values.index.is_unique and index.isin(values.index).all()
    return _cells(values.reindex(index)) if is_part else None


def may_be_filtered(values: Any, frame: Any) -> bool:
    """Whether a series' index could be some of the frame's row numbers, as well as codes."""
    if not (is_series(values) and hasattr(frame, "iloc")):
        return False
    return not _levels(values.index, may_count_rows=True) and values.index.isin(frame.index).all()


def counts_rows(series: Any) -> bool:
    """Whether its index is only the numbers that pandas gives to rows, which begin at 0."""
    return not _levels(series.index, may_count_rows=True) and 0 in series.index


def _cells(column: Any) -> list[Any]:
    cells = column.tolist() if hasattr(column, "tolist") else list(column)
    if str(getattr(column, "dtype", "")).lower() != "float32":
        return list(cells)
    import numpy as np

    # Widened as it is, 5.2 would be 5.199999809265137.
    return [float(str(np.float32(it))) if isinstance(it, float) else it for it in cells]


def categories_of(column: Any) -> tuple[list[str], bool]:
    """The categories that it uses, if it is categorical, and whether they are in order."""
    kind = getattr(column, "dtype", None)
    if not hasattr(categories := getattr(kind, "categories", None), "__len__"):
        return [], False
    used = set(map(text_of, _cells(column)))
    names = [it for it in map(text_of, _cells(categories)) if it in used]
    return names, getattr(kind, "ordered", True) is not False


def categories_by_column(frame: Any) -> dict[str, tuple[list[str], bool]]:
    if hasattr(frame, "iloc"):
        levels = (frame.index.get_level_values(k) for k in range(frame.index.nlevels))
        columns = [*levels, *([frame] if is_series(frame) else dict(frame.items()).values())]
    else:
        columns = frame.get_columns() if hasattr(frame, "get_columns") else []
    return {heading_of(it.name): categories_of(it) for it in columns}


def heading_of(name: Any) -> str:
    """A pivot's headings have several levels."""
    return " ".join(filter(None, map(text_of, name))) if isinstance(name, tuple) else text_of(name)


def _levels(index: Any, may_count_rows: bool) -> list[Column]:
    """A last level of unnamed whole numbers is the rows' own, and must not pass for codes."""
    levels = []
    for k, name in enumerate(index.names):
        cells = index.get_level_values(k).tolist()
        is_count = may_count_rows and k == index.nlevels - 1
        if name or not (is_count and all(isinstance(it, Integral) for it in cells)):
            levels.append((heading_of(name) or ("index" if k == 0 else f"index {k + 1}"), cells))
    return levels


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
