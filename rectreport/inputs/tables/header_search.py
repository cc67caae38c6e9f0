"""Finding the header among titles, notes and data. A row that names a region is data."""

import re
from collections import Counter
from dataclasses import dataclass

from rectreport.inputs.tables.grid import HEADINGS_THAT_ARE_CODES, NUMBER_LIKE, IsRegion
from rectreport.inputs.tables.numbers import is_missing, is_number
from rectreport.inputs.tables.times import is_time

Row = list[str]

MOST_HEADER_ROWS = 3
KEY_COLUMNS_TRIED = 60
CELL_ERROR = re.compile(r"#[A-Z/0]{3,}[!?]?|Err:\d+|=.*")
KEY_HEADING = re.compile(
    r"\b(id|key|code|fips|iso\d?|geo\w*|name|country|state|region|county|province|area|entity"
    r"|year|time|date|period)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Body:
    """What the rows that name regions have in common."""

    key: int
    rows: list[int]
    amounts: list[int]
    """The columns that hold numbers other than times."""
    times: list[int]


def find_header(rows: list[Row], is_region: IsRegion) -> tuple[list[int], int]:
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
