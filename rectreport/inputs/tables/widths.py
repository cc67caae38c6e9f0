"""Lines with more or fewer cells than the header, whose values may be in the wrong columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import SAMPLE_ROWS, Cell, CellGrid
from rectreport.inputs.context import Reading
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.numbers import is_missing, is_number, parse, undress
from rectreport.inputs.tables.table import DataTable

HEAD = re.compile(r"[-−(]?\D{0,3}[1-9]\d{0,2}")
TAIL = re.compile(r"\d{3}([.,]\d+)?\D{0,3}")
FIX = "Put quotes round a number or name that holds the separator, or name every column."
ROW_NAMES = "row names"
FAR = 4


def with_row_names(table: DataTable, keys: TableKeys, reading: Reading) -> DataTable:
    """R writes no heading over its row names, so that the rest seem one column to the left."""
    body = table.body
    if not _lacks_first_heading(table):
        return table
    firsts = table.texts(0)
    is_counted = firsts == [str(k + 1) for k in range(len(firsts))]
    is_counted = is_counted and not any(map(is_number, table.texts(1)))
    amounts = (getattr(keys, "value", None), *(getattr(keys, "columns", None) or ()))
    is_asked_for = table.names[0] in amounts and not any(map(is_number, firsts))
    if not (body.quotes_text or is_counted or is_asked_for):
        return table
    reading.guesses.append(f"{table.source}: the first column has no heading, and holds row names.")
    names, others = [ROW_NAMES, *table.names], [set[str](), *table.other_names]
    return replace(table, names=names, other_names=others, header_cells=len(names))


def _lacks_first_heading(table: DataTable) -> bool:
    body, width = table.body, table.header_cells + 1
    return (
        body.separator is not None
        and table.header_cells == len(table.names)
        and all(_width(body, row) == width for row in range(len(body.rows)))
        and any(len(row) == width for row in body.rows)
        and len(set(table.texts(0))) == len(body.rows)
    )


def _width(body: CellGrid, row: int) -> int:
    return len(body.rows[row]) + body.padding.get(body.numbers[row], 0)


def report_short_lines(
    table: DataTable, rows: Collection[int], used: Collection[int], reading: Reading
) -> None:
    """Warn of a line that may have lost a cell before one of the columns that are `used`."""
    body, usual = table.body, len(table.names)
    if body.separator is None or not table.header_cells:
        return
    short = [row for row in rows if len(body.rows[row]) < usual and _width(body, row) < usual]
    if not 0 < 2 * len(short) <= len(rows):  # some programs never write blanks at the end
        return
    whole = [body.rows[row] for row in rows if _width(body, row) >= usual][:SAMPLE_ROWS]
    kinds = _kinds(whole)

    def may_be_shifted(cells: Sequence[object]) -> bool:
        gap = min(max(used), len(cells) - 1)
        is_filled = 2 * sum(len(row) > len(cells) for row in whole) > len(whole)
        moved = [*[""] * (gap + 1), *cells[gap:]]
        return gap > 0 and is_filled and not _is_shifted(moved, kinds)

    if short := [row for row in short if may_be_shifted(body.rows[row])]:
        more = listing(body.numbers[row] for row in short[1:])
        is_likely = any(
            _is_shifted(cells, kinds) or _fits_further_right(cells, whole, max(used))
            for cells in map(body.rows.__getitem__, short[:SAMPLE_ROWS])
        )
        (reading.warnings if is_likely else reading.notes).append(
            f"{table.at(short[0])}: {quoted(body.rows[short[0]][0])} has {_width(body, short[0])} "
            f"cells, but the header has {usual}, so its values may be in the wrong columns. "
            f"Add a separator for each blank cell{more and f', also in line {more}'}."
        )


def _fits_further_right(cells: Sequence[Cell], whole: list[list[Cell]], own: int) -> bool:
    """False only if the line's figure is within the range of its column, and far from the next."""

    def figure(cell: Cell) -> float:
        digits = undress(str(cell))[0]
        return parse(digits, ".") or parse(digits, ",") or 0.0

    def fits(column: int, leeway: float) -> bool:
        figures = [figure(row[column]) for row in whole if column < len(row)]
        return (
            bool(figures) and min(figures) / leeway <= figure(cells[own]) <= max(figures) * leeway
        )

    return own >= len(cells) or not fits(own, 1) or fits(own + 1, FAR)


def check_widths(
    table: DataTable, rows: Collection[int], keys: Collection[int], reading: Reading
) -> None:
    """Blank cells at the end count too: in `A,3,000,` they are all that shows the shift."""
    body = table.body
    if body.separator is None or not rows:
        return
    widths = {row: _width(body, row) for row in rows}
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
        hint = " If the first holds row names, give it a heading." * _lacks_first_heading(table)
        raise InputError(f"{table.at(row)}: has {width} cells, but {expected}. {FIX}{hint}")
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
