"""Finding the header among titles, notes and data, and naming the columns after it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import (
    HEADINGS_THAT_ARE_CODES,
    NUMBER_LIKE,
    SAMPLE_ROWS,
    CellGrid,
    IsRegion,
    text_of,
)
from rectreport.inputs.context import Reading
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.numbers import is_missing, is_number
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import is_time

UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|(in )?([%$€£]|n|no\.?|number|count|persons?|people|units?|dollars|euros?|eur"
    r"|usd|percent|per cent|km[2²]|ha|t|tonnes|years|thousands?|millions?|'000|1[ ,.]?000|anzahl"
    r"|personen|nombre|personas|número|aantal|[千万]?人|명)"
)

Row = list[str]

MOST_HEADER_ROWS = 3
KEY_COLUMNS_TRIED = 60
CELL_ERROR = re.compile(r"#[A-Z/0]{3,}[!?]?|Err:\d+|=.*")
KEY_HEADING = re.compile(
    r"\b(id|key|code|fips|iso\d?|geo\w*|name|country|state|region|county|province|area|entity"
    r"|year|time|date|period)\b",
    re.IGNORECASE,
)


def table_of(
    grid: CellGrid, header: Sequence[int] | None, is_region: IsRegion, reading: Reading
) -> DataTable:
    if header is not None:
        chosen = [k for k, number in enumerate(grid.numbers) if number in header]
        if len(chosen) != len(set(header) - {0}):
            raise InputError(
                f"{grid.source}: `header` names a {grid.unit} that is blank or absent."
            )
        start = max(chosen, default=-1) + 1
        above = [list(map(text_of, row)) for row in grid.rows[:start]]
        _report_lookalikes(grid, above, chosen, is_region, reading, regions_only=True)
        return with_header(grid, chosen, _past_numbering(grid, start, reading))
    if grid.is_records:
        return with_header(grid, [0], 1)
    rows = [list(map(text_of, row)) for row in grid.rows[:SAMPLE_ROWS]]
    chosen, start = _find_header(rows, is_region)
    _report_lookalikes(grid, rows[:start], chosen, is_region, reading)
    if chosen != [0]:
        lines = " and ".join(str(grid.numbers[k]) for k in chosen)
        found = f"the header is {grid.unit} {lines}" if chosen else "there is no header"
        reading.guess(f"{grid.source}: {found}", "header")
    return with_header(grid, chosen, _past_numbering(grid, start, reading) if chosen else start)


def _past_numbering(grid: CellGrid, start: int, reading: Reading) -> int:
    """Offices number their columns in a row below the header, where region 1 could be."""
    first, *rest = [list(map(text_of, row)) for row in grid.rows[start : start + 9]] or [[]]
    numbers = [cell.strip("()-") for cell in first]
    if len(numbers) < 3 or not rest or numbers != [str(k + 1) for k in range(len(numbers))]:
        return start
    if len(numbers) < 5 and all(row[0].isdigit() for row in rest):
        return start
    reading.notes.append(f"{grid.source}: {grid.unit} {grid.numbers[start]} numbers the columns.")
    return start + 1


def _report_lookalikes(
    grid: CellGrid,
    above: list[Row],
    chosen: list[int],
    is_region: IsRegion,
    reading: Reading,
    regions_only: bool = False,
) -> None:
    """Account for any row that is not read as data although it has a label and then numbers."""
    for k, row in enumerate(above):
        numbers = [cell for cell in row if is_number(cell) or CELL_ERROR.fullmatch(cell)]
        labels = [cell for cell in row if cell and not (is_number(cell) or cell in numbers)]
        if len(labels) != 1 or not numbers:
            continue
        [label] = labels
        is_usual = label.lower() in HEADINGS_THAT_ARE_CODES and label != label.upper()
        is_lone_year = len(numbers) == 1 and chosen != [k] and not KEY_HEADING.search(label)
        is_doubtful = not regions_only and (is_lone_year or not all(map(is_time, numbers)))
        if is_doubtful or (is_region(label) and not is_usual):
            role = "the header" if k in chosen else "a title"
            reading.notes.append(
                f"{grid.source}, {grid.unit} {grid.numbers[k]}: {quoted(label)} and its numbers "
                f"are read as {role}. " + advice("If they are data, set {header}.")
            )


def with_header(grid: CellGrid, chosen: Sequence[int], start: int) -> DataTable:
    body = replace(grid, rows=grid.rows[start:], numbers=grid.numbers[start:])
    if not body.rows:
        raise InputError(f"{grid.source}: there are no rows below the header.")
    levels = [[" ".join(text_of(cell).split()) for cell in grid.rows[k]] for k in chosen]
    width = max(map(len, levels or body.rows))
    if len(levels) == 1 and "\\" in levels[0][0] and "," in levels[0][0]:
        return _unpacked(body, levels[0])
    levels = [level + [""] * (width - len(level)) for level in levels]
    spanned = [_spanned(level) for level in levels[:-1]]
    stacks = [[level[k] for level in (*spanned, *levels[-1:]) if level[k]] for k in range(width)]
    joined = [" ".join(dict.fromkeys(stack)) or f"column {k + 1}" for k, stack in enumerate(stacks)]
    lowest = [(stack or [whole])[-1] for stack, whole in zip(stacks, joined, strict=True)]
    uses = Counter(lowest)
    names = [low if uses[low] == 1 else whole for low, whole in zip(lowest, joined, strict=True)]
    names = _above_units(names, stacks)
    others = [{whole, *stack} for whole, stack in zip(joined, stacks, strict=True)]
    cells = (len(grid.rows[k]) + grid.padding.get(grid.numbers[k], 0) for k in chosen)
    above = grid.rows[: min(chosen, default=0)]
    titles = tuple(cell for row in above for cell in row if cell and isinstance(cell, str))
    return DataTable(body, names, others, header_cells=max(cells, default=0), titles=titles)


def _above_units(names: Row, stacks: list[Row]) -> Row:
    """A column that has a time to itself, or a heading with just a unit below, goes by that."""
    uses = Counter(stack[-2] for stack in stacks if len(stack) > 1) + Counter(names)
    return [
        stack[-2]
        if len(stack) > 1
        and uses[stack[-2]] == 1
        and not is_time(stack[-1])
        and (is_time(stack[-2]) or UNIT.fullmatch(stack[-1]))
        else name
        for name, stack in zip(names, stacks, strict=True)
    ]


def _spanned(level: Row) -> Row:
    """A heading above several columns is written over the first of them only."""
    return list(accumulate(level, lambda left, cell: cell or left, initial=""))[1:]


def _unpacked(body: CellGrid, header: Row) -> DataTable:
    """Eurostat packs several columns into the first, under a name such as `sex,geo\\time`."""
    packed = header[0].partition("\\")[0].split(",")
    blanks = [""] * len(packed)
    rows = [[*(text_of(row[0]).split(",") + blanks)[: len(packed)], *row[1:]] for row in body.rows]
    others = [set[str]() for _ in (*packed, *header[1:])]
    others[len(packed) - 1] = {header[0], header[0].rpartition(",")[2]}
    return DataTable(
        replace(body, rows=rows, padding={}),
        [*packed, *header[1:]],
        others,
        in_file=lambda row, column: (body.numbers[row], max(0, column + 1 - len(packed))),
    )


@dataclass(frozen=True)
class _Body:
    """What the rows that name regions have in common."""

    key: int
    rows: list[int]
    amounts: list[int]
    """The columns that hold numbers other than times."""
    times: list[int]


def _find_header(rows: list[Row], is_region: IsRegion) -> tuple[list[int], int]:
    """The header's rows, and the row at which the data starts."""
    body = _body(rows, is_region)
    first = body.rows[0] if body else len(rows)
    margin = min(next(k for k, cell in enumerate(row) if cell) for row in rows)
    wide = [k for k, row in enumerate(rows) if len(row) > margin + 1 and row[0][:2] != "# "]
    if not wide:
        return ([], 0) if first == 0 else ([0], 1)
    if first <= wide[0]:
        return [], first
    usual = Counter(len(rows[k]) for k in wide[len(wide) // 2 :]).most_common(1)[0][0]
    headings = wide[:1]
    for k in wide[1:]:
        row, above = rows[k], rows[headings[-1]]
        is_note = len(row) < usual and len(above) < usual
        if k >= first or (not is_note and _is_data(row, above, body)):
            break
        headings.append(k)
    else:
        if body is None:
            headings = [next(k for k in wide if len(rows[k]) >= usual)]
    if body and not body.amounts and not body.times:  # all is text, so nothing marks a second row
        headings = [k for k in headings if len(rows[k]) >= usual][:1] or headings
    block = _block(headings, rows)
    return block, block[-1] + 1


def _cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def _is_value(cell: str) -> bool:
    return (
        is_missing(cell)
        or bool(NUMBER_LIKE.fullmatch(cell) or CELL_ERROR.fullmatch(cell))
        or is_number(cell)
    )


def _is_amount(cell: str) -> bool:
    return bool(NUMBER_LIKE.fullmatch(cell) or is_number(cell)) and not is_time(cell)


def _body(rows: list[Row], is_region: IsRegion) -> _Body | None:
    def names_region(cell: str) -> bool:
        is_packed = is_tabbed and "," in cell and is_region(cell.rpartition(",")[2])
        return bool(cell) and (is_packed or is_region(cell))

    def score(column: int) -> float:
        cells = {rows[k][column] for k in named[column]}
        return sum(0.3 if is_number(cell) and cell[0] != "0" else 1 for cell in cells)

    is_tabbed = any("\\" in row[0] for row in rows[:MOST_HEADER_ROWS])  # Eurostat's `sex,geo\time`
    width = max(map(len, rows))
    named = [
        [k for k, row in enumerate(rows) if names_region(_cell(row, column))]
        for column in range(min(width, KEY_COLUMNS_TRIED))
    ]
    key = max(range(len(named)), key=score)
    keyed, amounts, times = named[key], [], []
    for column in range(width):
        cells = [cell for k in keyed[-30:] if not is_missing(cell := _cell(rows[k], column))]
        if column != key and (cells := cells[len(cells) > 1 :]):
            if all(map(is_time, cells)):
                times.append(column)
            elif 2 * sum(map(_is_value, cells)) >= len(cells):
                amounts.append(column)
    body = _Body(key, keyed, amounts, times)
    while keyed and _is_heading(keyed[0], rows, body):
        keyed.pop(0)
    is_chance = all(is_number(rows[k][key]) for k in keyed) and 4 * len(keyed) < len(rows) and key
    return body if keyed and not is_chance else None


def _is_heading(k: int, rows: list[Row], body: _Body) -> bool:
    """Whether the first row that names a region does so by chance, as the heading `ID` does."""
    row, label = rows[k], rows[k][body.key]
    others = [rows[other][body.key] for other in body.rows[1:]]
    values = [cell for column in body.amounts + body.times if (cell := _cell(row, column))]
    if any(map(_is_amount, values)) or "\\" in label:
        return "\\" in label
    is_wordy = not all(_is_value(cell) or is_time(cell) for cell in values)
    is_spare = label in others or len(row) < len(rows[body.rows[-1]])
    if sum(map(bool, row)) == 1 or (is_wordy and is_spare):  # a title, if a header is to come
        between = rows[k + 1 : body.rows[1] if others else k + 1]
        if any(_is_all_words(other, body) for other in between):
            return True
    if not others:
        return label.lower() in HEADINGS_THAT_ARE_CODES and (is_wordy or label != label.upper())
    if all(map(is_missing, values)) and (body.amounts or body.times):
        return False
    has_header = any(_cell(it, body.key) and len(it) >= len(row) for it in rows[max(0, k - 1) : k])
    is_like_others = _shape(label) in map(_shape, others)
    if label.lower() in HEADINGS_THAT_ARE_CODES:
        is_doubtful = is_wordy or label in others or label.lower() == "id"
        return not is_like_others or (is_doubtful and not has_header)
    if has_header:
        return False
    is_extra = label in others and len(set(others)) == len(others)
    is_code = len(label) <= 3 and not label.istitle() and len(others) > 1
    is_odd = not is_like_others and (is_code or bool(KEY_HEADING.fullmatch(label)))
    return is_wordy and (is_extra or is_odd)


def _shape(code: str) -> tuple[int, bool, bool]:
    return min(len(code), 4), code.isupper(), code.isdigit()


def _is_all_words(row: Row, body: _Body) -> bool:
    cells = [_cell(row, column) for column in body.amounts + body.times]
    return any(cells) and all(is_time(cell) or not _is_value(cell) for cell in cells if cell)


def _is_data(row: Row, above: Row, body: _Body | None) -> bool:
    """Whether a row that names no region, such as a total, is data rather than more header."""
    filled = [cell for cell in row if cell]
    if any(map(_is_amount, row)) or all(map(is_missing, filled[1:] or ["a"])):
        return True
    if body is None or not (label := _cell(row, body.key)):
        return False
    values = [_cell(row, column) for column in body.amounts]
    if not all(map(_is_value, values)) or KEY_HEADING.search(label):
        return False
    if any(is_time(_cell(row, column)) for column in body.times):
        return True
    is_whole_header = all(above) and len(above) >= len(row)
    return is_whole_header and bool(KEY_HEADING.search(_cell(above, body.key))) and any(values)


def _block(headings: list[int], rows: list[Row]) -> list[int]:
    """The headings just above the data, less any narrow notes above them."""
    block = headings[-1:]
    while len(block) < MOST_HEADER_ROWS and block[0] - 1 in headings:
        above = rows[block[0] - 1]
        if len(above) == 2 < len(rows[block[-1]]) and above[0] and all(rows[block[-1]]):
            break
        block.insert(0, block[0] - 1)
    return block
