"""Tables held as JSON or as Python objects."""

import re
from collections.abc import Mapping
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs.files import parse_json
from rectreport.inputs.tables.grid import Grid, grid_of, records_grid


def json_grid(text: str, source: str) -> Grid:
    if re.search(r"\}[ \t]*[\r\n]+\{", text) and text.lstrip().startswith("{"):
        text = "[" + re.sub(r"\}([ \t]*[\r\n]+)\{", r"},\1{", text) + "]"  # a record on each line
    return object_grid(parse_json(text, source), source)


def object_grid(data: Any, source: str) -> Grid:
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
    return record


def _unwrapped(data: Mapping[Any, Any]) -> Any:
    lists = {name: value for name, value in data.items() if isinstance(value, list | tuple)}
    tables = [it for it in lists.values() if it and isinstance(it[0], Mapping | list | tuple)]
    if len(tables) == 1:
        header = lists.get("columns")
        return [header, *tables[0]] if header and header is not tables[0] else tables[0]
    if lists:
        if tables or len(lists) < len(data) or len(set(map(len, lists.values()))) > 1:
            return None
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    return [
        {"key": key, **(value if isinstance(value, Mapping) else {"value": value})}
        for key, value in data.items()
    ]
