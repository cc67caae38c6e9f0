"""Lines that have more cells than they should, as when thousands are written without quotes."""

import re
from collections.abc import Collection, Sequence

from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.tables.grid import SAMPLE_ROWS
from rectreport.inputs.tables.numbers import is_missing, is_number
from rectreport.inputs.tables.table import Table

HEAD = re.compile(r"[-−(]?\D{0,3}[1-9]\d{0,2}")
TAIL = re.compile(r"\d{3}([.,]\d+)?\D{0,3}")
FIX = "Put quotes round a number or name that holds the separator, or name every column."


def check_widths(
    table: Table, rows: Collection[int], keys: Collection[int], reading: Reading
) -> None:
    """Blank cells at the end count too: in `A,3,000,` they are all that shows the shift."""
    body = table.body
    if body.separator is None or not rows:
        return
    widths = {row: len(body.rows[row]) + body.padding.get(body.numbers[row], 0) for row in rows}
    usual = max(table.header_cells, len(table.names)) if table.header_cells else 0
    least = min(widths.values())
    regular = [body.rows[row] for row in rows if widths[row] <= max(usual, least)][:SAMPLE_ROWS]
    short = [body.rows[row] for row in rows if widths[row] == least][:SAMPLE_ROWS]
    kinds, short_kinds = _kinds(regular), _kinds(short)
    for row, width in widths.items():
        cells = body.rows[row]
        if len(cells) > len(table.names):
            expected = f"the header has {len(table.names)}"
            width = len(cells)
        elif width > max(usual, least) and (
            _splits(cells, keys) or (usual and _is_shifted(cells, kinds))
        ):
            expected = f"the header has {usual}" if usual >= least else f"others have {least}"
        elif width > least and any(
            str(cells[k])[0] == "0" and k >= len(short_kinds) for k in _splits(cells, keys)
        ):
            expected = f"others have {least}"
        else:
            continue
        raise InputError(f"{table.at(row)}: has {width} cells, but {expected}. {FIX}")
    if 0 < usual < least and all(_splits(body.rows[row], keys) for row in rows):
        reading.warnings.append(
            f"{table.source}: every line has more cells than the header, and what looks like a "
            f"number split in two. {FIX}"
        )


def _splits(cells: Sequence[object], keys: Collection[int]) -> list[int]:
    """The columns that could hold the thousands of the number before them."""
    return [
        k
        for k in range(1, len(cells))
        if k not in keys and k - 1 not in keys
        if TAIL.fullmatch(str(cells[k])) and HEAD.fullmatch(str(cells[k - 1]))
    ]


def _kinds(rows: Sequence[Sequence[object]]) -> list[set[bool]]:
    """For each column, whether its cells are numbers."""
    kinds: list[set[bool]] = [set() for _ in range(max(map(len, rows), default=0))]
    for row in rows:
        for kind, cell in zip(kinds, map(str, row), strict=False):
            if not is_missing(cell):
                kind.add(is_number(cell))
    return kinds


def _is_shifted(cells: Sequence[object], kinds: list[set[bool]]) -> bool:
    """Whether it has a number where other rows have none, or a word where they have numbers."""
    for k, cell in enumerate(map(str, cells)):
        usual = kinds[k] if k < len(kinds) else set()
        if not is_missing(cell) and (True not in usual if is_number(cell) else usual == {True}):
            return True
    return False
