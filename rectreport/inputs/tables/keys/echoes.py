"""Rows that only repeat another: the rest of a merged cell, or a region's further polygons."""

from collections.abc import Collection, Sequence

from rectreport.common.phrases import listing
from rectreport.inputs.reading import Reading
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.grid import Continued
from rectreport.inputs.tables.table import DataTable

PROPERTIES = "the map's properties"


def without_echoes(
    table: DataTable,
    key: int,
    rows: Sequence[int],
    used: Collection[int],
    is_combined: bool,
    reading: Reading,
) -> Sequence[int]:
    """`used` are the columns to be read. If there are none yet, any numbers could be."""
    keys = table.texts(key)
    is_map = table.source == PROPERTIES and len(set(keys)) < len(keys)
    if not is_map and not any(type(text) is Continued for text in keys):
        return rows
    used = used or [k for k in range(len(table.names)) if k != key and is_numeric(table, k)]
    columns = [table.texts(k) for k in used]
    if not is_map:
        return [
            row
            for row in rows
            if type(keys[row]) is not Continued
            or any(texts[row] and type(texts[row]) is not Continued for texts in columns)
        ]
    parts: dict[str, list[tuple[tuple[str, ...], int]]] = {}
    for row in rows:
        parts.setdefault(keys[row], []).append((tuple(texts[row] for texts in columns), row))
    filled = {id: [it for it in its if any(it[0])] or its[:1] for id, its in parts.items()}
    several = [id for id, its in filled.items() if len(its) > 1]
    if not is_combined:
        return sorted(row for its in filled.values() for row in dict(reversed(its)).values())
    if several and all(len(dict(filled[id])) == 1 for id in several):
        reading.warnings.append(
            f"{PROPERTIES}: every polygon of {listing(several)} has the same value, which may be "
            "the whole region's. " + advice("If it is, remove {aggregate}.")
        )
    return rows
