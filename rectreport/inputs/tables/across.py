"""Tables that have their regions across the top."""

import re
from dataclasses import replace
from itertools import takewhile

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.grid import SAMPLE_ROWS, Cell, Grid, IsRegion, text_of
from rectreport.inputs.tables.header import with_header
from rectreport.inputs.tables.header_search import KEY_COLUMNS_TRIED, KEY_HEADING
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import is_time
from rectreport.inputs.tables.widths import check_widths

ROWS_TRIED = 30


def row_of_regions(grid: Grid, keys: TableKeys, is_region: IsRegion) -> int | None:
    """The row that names the regions, if a row does and no column."""

    def count(texts: list[str], numbers_too: bool) -> int:
        plain = {it for it in texts if it and (numbers_too or not _is_plain_number(it))}
        return sum(map(is_region, plain))

    if keys.across is False:
        return None
    rows = [list(map(text_of, row)) for row in grid.rows[:SAMPLE_ROWS]]
    tried = [
        k
        for k in range(min(len(rows) - 1, 1 if grid.is_records else ROWS_TRIED))
        if keys.header is None or grid.numbers[k] in keys.header
    ]
    counts = {k: count(rows[k], bool(keys.across)) for k in tried}
    most = max(counts.values(), default=0)
    top = next((k for k in tried if 2 * counts[k] > most), None)
    if keys.across and top is None:
        raise InputError(f"{grid.source}: `across` is set, but no row at the top names regions.")
    if keys.across or top is None:
        return top
    header, below = rows[top], rows[_end_of_header(rows, top, is_region) :]
    is_data = any(_is_plain_number(cell) and not is_time(cell) for cell in header)
    has_numbers = any(is_number(cell) for row in below for cell in row[1:])
    if most < 2 or is_data or not has_numbers or set(keys.key_columns) & set(header[1:]):
        return None
    for k in range(min(max(map(len, below)), KEY_COLUMNS_TRIED)):
        heading = header[k] if k < len(header) else ""
        is_named = bool(heading) and is_region(heading)
        may_be_codes = not is_named and (k == 0 or bool(KEY_HEADING.search(heading)))
        column = [row[k] for row in below if k < len(row)]
        if count(column, may_be_codes and most < 2 * len(below)) >= min(2 - is_named, len(below)):
            return None
    return top


def _end_of_header(rows: list[list[str]], top: int, is_region: IsRegion) -> int:
    """A row of codes may have a row of names below it, or the other way round."""
    second = [cell for row in rows[top + 1 : top + 2] for cell in row if cell]
    is_header = not any(map(_is_plain_number, second)) and sum(map(is_region, second)) > 1
    return top + 1 + is_header


def _is_plain_number(text: str) -> bool:
    """A leading zero marks a code."""
    return is_number(text) and not (text[0] == "0" and text[1:].isdigit())


def turned(grid: Grid, top: int, keys: TableKeys, is_region: IsRegion, reading: Reading) -> Table:
    """A row for each region; or, for `time` and `where`, a row for each cell."""
    header = grid.rows[top]
    start = _end_of_header([list(map(text_of, it)) for it in grid.rows[: top + 3]], top, is_region)
    below = [k for k in range(start, len(grid.rows)) if _is_part(grid.rows[k], header)]
    if not below:
        raise InputError(f"{grid.source}: there are no rows below the header.")
    as_written = with_header(grid, [top], top + 1)
    check_widths(as_written, [k - top - 1 for k in below], (), reading)
    limits.enforce(len(below) * len(header), limits.TABLE_ROWS, "values", grid.source, "Filter it.")
    rows = [grid.rows[k] + [""] * (len(header) - len(grid.rows[k])) for k in below]
    labels = _label_columns(header, rows, is_region)
    places = [k for k, heading in enumerate(header) if heading != "" and k not in labels]
    named_by = listing(quoted(text_of(cell)) for cell in _at(header, labels) if cell != "")
    reading.guesses.append(
        f"{grid.source}: the regions run across {grid.unit} {grid.numbers[top]}"
        f"{named_by and f', and the rows are named by {named_by}'} (set `across`)."
    )
    region = next(iter(keys.key_columns), "region")
    if getattr(keys, "time", None) or keys.where:
        names: list[Cell] = [*_at(header, labels), region, getattr(keys, "value", None) or "value"]
        cells = [[*_at(row, labels), header[k], row[k]] for row in rows for k in places]
        numbers = [grid.numbers[line] for line in below for _ in places]
        unit = grid.unit
    else:
        steps = (" ".join(filter(None, map(text_of, _at(row, labels)))) for row in rows)
        names = [region, *(step or f"row {k}" for k, step in enumerate(steps, 1))]
        cells = [[header[k], *(row[k] for row in rows)] for k in places]
        numbers, unit = [k + 1 for k in places], "column"
    body = replace(grid, rows=[names, *cells], numbers=[0, *numbers], unit=unit)

    def in_file(row: int, column: int) -> tuple[int, int]:
        if unit != "column":
            return numbers[row], labels[column] if column < len(labels) else places[
                row % len(places)
            ]
        return grid.numbers[below[column - 1] if column else top], places[row]

    table = with_header(replace(body, separator=None, padding={}), [0], 1)
    return replace(table, titles=as_written.titles, in_file=in_file)


def _is_part(row: list[Cell], header: list[Cell]) -> bool:
    """A lone cell of text is a footnote."""
    return len(row) > 1 or len(header) == 1


def _at(row: list[Cell], columns: list[int]) -> list[Cell]:
    """These cells, with a year that pandas wrote as 2019.0 made whole again."""
    return [re.sub(r"^(\d+)\.0$", r"\1", text_of(row[k])) for k in columns]


def _label_columns(header: list[Cell], rows: list[list[Cell]], is_region: IsRegion) -> list[int]:
    """The columns that say what each row is: those on the left, or else any of words or times."""

    def is_label(k: int) -> bool:
        heading, texts = text_of(header[k]), (text_of(row[k]) for row in rows[:SAMPLE_ROWS])
        if heading and is_region(heading) and not (k == 0 and KEY_HEADING.fullmatch(heading)):
            return False
        return k == 0 or not any(is_number(text) and not is_time(text) for text in texts)

    columns = range(len(header))
    return list(takewhile(is_label, columns)) or list(filter(is_label, columns))
