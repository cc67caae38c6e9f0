"""Tables held as JSON or as Python objects."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import (
    HEADINGS_THAT_ARE_CODES,
    CellGrid,
    IsRegion,
    grid_of,
    records_grid,
)
from rectreport.inputs.context import Reading
from rectreport.inputs.files import parse_json, warn_if_cut_short
from rectreport.inputs.tables.times import is_time

ESRI_FEATURE = {"attributes", "geometry", "centroid"}


def json_grid(text: str, source: str, is_region: IsRegion, reading: Reading) -> CellGrid:
    if re.search(r"\}[ \t]*[\r\n]+\{", text) and text.lstrip().startswith("{"):
        text = "[" + re.sub(r"\}([ \t]*[\r\n]+)\{", r"},\1{", text) + "]"  # a record on each line
    data = parse_json(text, source)
    warn_if_cut_short(data, source, reading)
    if _is_by_column(data, is_region):
        data = _records_of_columns(data, source)
    return object_grid(data, source)


def _is_by_column(data: Any, is_region: IsRegion) -> bool:
    """Whether it is {column: {row: cell}}, as pandas writes, and not {region: {column: cell}}."""
    if not (isinstance(data, dict) and data and all(type(it) is dict for it in data.values())):
        return False
    rows = list(next(iter(data.values())))
    named = [name for name in data if name.lower() not in HEADINGS_THAT_ARE_CODES]
    if not rows or 2 * sum(map(is_region, named)) >= len(data):
        return False
    are_numbered = all(map(str.isdigit, rows)) and not all(map(is_time, rows))
    return are_numbered or sum(map(is_region, rows)) > max(1, sum(map(is_region, named)))


def _records_of_columns(data: dict[str, dict[str, Any]], source: str) -> list[dict[str, Any]]:
    index = list(dict.fromkeys(row for column in data.values() for row in column))
    limits.enforce(len(index) * len(data), limits.TABLE_CELLS, "cells", source, "Filter it.")
    records = [{name: column.get(row) for name, column in data.items()} for row in index]
    if _is_row_numbers(index, records[0].values()):
        return records
    return [{"key": row, **record} for row, record in zip(index, records, strict=True)]


def _is_row_numbers(index: Sequence[Any], first_row: Iterable[Any]) -> bool:
    """Whether a frame's index only counts its rows, in which case it must not pass for codes."""
    texts = list(map(str, index))
    if not all(re.fullmatch(r"0|[1-9]\d*", text) for text in texts):
        return False
    return "0" in texts or (
        any(isinstance(it, str) for it in first_row) and not all(map(is_time, texts))
    )


def object_grid(data: Any, source: str) -> CellGrid:
    """Records, rows under a header, columns by name, or values by region."""
    if isinstance(data, Mapping):
        data = _unwrapped(data)
    if isinstance(data, list | tuple) and data:
        if all(isinstance(item, Mapping) for item in data):
            return records_grid(source, [_flat(item) for item in data])
        if all(isinstance(item, list | tuple) for item in data):
            return grid_of(source, enumerate(data, 1))
    raise InputError(f'{source}: expected a list of records, such as [{{"id": "A", "value": 1}}].')


def _flat(record: Mapping[Any, Any]) -> Mapping[Any, Any]:
    if record.get("type") == "Feature" and isinstance(record.get("properties"), Mapping):
        return {"id": record.get("id"), **record["properties"]}
    if isinstance(record.get("attributes"), Mapping) and record.keys() <= ESRI_FEATURE:
        return dict(record["attributes"])
    return record


def _unwrapped(data: Mapping[Any, Any]) -> Any:
    lists = {name: value for name, value in data.items() if isinstance(value, list | tuple)}
    if "features" in lists and "fields" in lists:  # as ArcGIS answers a query
        return lists["features"]
    tables = [it for it in lists.values() if it and isinstance(it[0], Mapping | list | tuple)]
    if len(tables) == 1:
        header = lists.get("columns")
        if not header or header is tables[0]:
            return tables[0]
        index, rows = lists.get("index", ()), tables[0]
        if len(index) == len(rows) and not _is_row_numbers(index, rows[0]):
            with suppress(TypeError):
                return [
                    ["key", *header],
                    *([it, *row] for it, row in zip(index, rows, strict=True)),
                ]
        return [header, *rows]
    if lists:
        if tables or len(lists) < len(data) or len(set(map(len, lists.values()))) > 1:
            return None
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    return [
        {"key": key, **(value if isinstance(value, Mapping) else {"value": value})}
        for key, value in data.items()
    ]
