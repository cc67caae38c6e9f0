"""One column of a table as numbers, and which decimal mark it has."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import SAMPLE_ROWS, Cell, Continued, Percent, Unsaved, text_of
from rectreport.inputs.reading import Reading, fail_with
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.numbers import evidence, is_missing, is_number, parse, undress
from rectreport.inputs.tables.table import DataTable

MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
FAULTS_SHOWN = 5
LARGEST = 1e300
PERCENT_FORMAT = re.compile(r"^[^{}]*%[^{}]*$|%\}")
"""In `{:.1f}%` the sign is only a suffix."""

MARK_NAMES = {".": "point", ",": "comma"}


def read_amounts(
    table: DataTable,
    column: int,
    rows: Mapping[int, str],
    keys: TableKeys,
    reading: Reading,
    signed: bool = False,
) -> dict[int, float | None]:
    """The number in each of these rows, which are given with their keys for the messages."""
    cells, name = table.cells(column), quoted(table.names[column])
    decimal = MARKS[keys.decimal] if keys.decimal else decimal_mark(table, column, reading)
    amounts: dict[int, float | None] = {}
    units: dict[str, int] = {}
    faults: list[str] = []
    for row, key in rows.items():
        cell = cells[row]
        if isinstance(cell, Unsaved | Continued) or _is_marked_missing(cell, keys):
            amounts[row] = None
            continue
        amount, unit = _amount(cell, decimal)
        if unit == "%" and amount is not None and _wants_fractions(keys, cell):
            amount = float(cell) if isinstance(cell, Percent) else float(f"{amount / 100:.15g}")
        amounts[row] = amount
        if unit or amount:
            units.setdefault(unit, row)
        if amount is None or not math.isfinite(amount):
            fault = f"which is not a number with a decimal {MARK_NAMES[decimal]}. "
            fault += advice("Correct it, set {decimal}, or list it in {missing_marks}.")
        elif amount < 0 and not signed:
            fault = advice(
                "and a size cannot be negative. Correct it, list it in {missing_marks}, "
                "or show this column with {colour}."
            )
        else:
            continue
        faults.append(f"{table.at(row)}: {name} for {key} is {quoted(text_of(cell))}, " + fault)
    if len(faults) > FAULTS_SHOWN:
        more = len(faults) - FAULTS_SHOWN
        faults[FAULTS_SHOWN:] = [f"{table.source}: {name} has {more:,} more such cells."]
    if len(signs := [unit for unit in units if unit]) > 1:
        faults.append(f"{table.at(units[signs[1]])}: {name} mixes {' and '.join(signs)}. Use one.")
    if "%" in units and "" in units:
        faults.extend(_percent_faults(table, column, rows, units[""], keys))
    fail_with(faults)
    _report_workbook_cells(table, column, rows, reading)
    return amounts


def figure_of(cell: Cell, decimal: str, keys: TableKeys) -> float | None:
    """A cell's number as it is shown, or None if it is missing or cannot be read."""
    if isinstance(cell, Unsaved | Continued) or _is_marked_missing(cell, keys):
        return None
    amount = _amount(cell, decimal)[0]
    return amount if amount is not None and abs(amount) < LARGEST else None


def is_percentage(cell: Cell) -> bool:
    return _amount(cell, ".")[1] == "%"


def _is_marked_missing(cell: Cell, keys: TableKeys) -> bool:
    if isinstance(cell, str) and is_missing(cell):
        return True
    return bool(keys.missing_marks) and text_of(cell) in keys.missing_marks


def _amount(cell: Cell, decimal: str) -> tuple[float | None, str]:
    if isinstance(cell, str):
        digits, unit = undress(cell)
        return parse(digits, decimal), unit
    return (cell.points, "%") if isinstance(cell, Percent) else (cell, "")


def _wants_fractions(keys: TableKeys, cell: Cell) -> bool:
    """Whether 12.5% is to be 0.125, as it is for a `format` that multiplies by 100."""
    if PERCENT_FORMAT.search(getattr(keys, "format", None) or ""):
        return True
    breaks = getattr(keys, "breaks", ())
    are_fractions = bool(breaks) and max(map(abs, breaks)) < 1 and not getattr(keys, "unit", "")
    return are_fractions and isinstance(cell, Percent)


def _percent_faults(
    table: DataTable, column: int, rows: Iterable[int], bare: int, keys: TableKeys
) -> Iterator[str]:
    """A bare 0.4 among percentages could be 0.4% or 40%."""
    cells = table.cells(column)
    marked = [cells[row] for row in rows if is_percentage(cells[row])]
    if any(isinstance(cell, Percent) != _wants_fractions(keys, cell) for cell in marked):
        yield (
            f"{table.at(bare)}: {quoted(table.names[column])} mixes {text_of(cells[bare])} with "
            f"percentages such as {text_of(marked[0])}. Write or format them all one way."
        )


def _report_workbook_cells(
    table: DataTable, column: int, rows: Mapping[int, str], reading: Reading
) -> None:
    cells, name = table.cells(column), quoted(table.names[column])
    if unsaved := [row for row in rows if isinstance(cells[row], Unsaved)]:
        said = (
            f"{table.at(unsaved[0])}: {name} has a formula with no saved result for "
            f"{listing(dict.fromkeys(rows[row] for row in unsaved))}. Open the workbook in a "
            "spreadsheet, recalculate it and save it."
        )
        if len(unsaved) == len(rows):
            raise InputError(said)
        reading.warnings.append(said)
    merged = [
        row for row in rows if isinstance(cells[row], Continued) and is_number(str(cells[row]))
    ]
    if shared := [row for row in merged if rows.get(row - 1) != rows[row]]:
        reading.warnings.append(
            f"{table.at(shared[0])}: {name} for {listing(rows[row] for row in shared)} is merged "
            "with the cell above, and counts only there. Give each region a value of its own."
        )


def is_numeric(table: DataTable, column: int) -> bool:
    if column in table.key_parts:
        return False
    texts = [text for text in table.texts(column)[:SAMPLE_ROWS] if not is_missing(text)]
    return 2 * sum(isinstance(text, Unsaved) or is_number(text) for text in texts) > len(texts)


def decimal_mark(table: DataTable, column: int, reading: Reading) -> str:
    cells, name = table.cells(column), quoted(table.names[column])
    needs, doubtful = evidence(cells)
    if len(needs) == 2:
        raise InputError(
            f"{table.at(cells.index(needs[',']))}: {name} mixes two styles of number, "
            f"{quoted(needs[','])} and {quoted(needs['.'])}. Write them all one way."
        )
    if needs:
        [(mark, example)] = needs.items()
        if mark == "," or doubtful:
            said = f"{name} has a decimal {MARK_NAMES[mark]}, going by {quoted(example)}"
            reading.guesses.append(guessed(f"{table.source}: {said}", "decimal"))
        return mark
    if doubtful is None:
        return "."
    elsewhere, _ = evidence(cell for row in table.body.rows[:SAMPLE_ROWS] for cell in row)
    settled = next(iter(elsewhere)) if len(elsewhere) == 1 else None
    chosen = settled or table.body.usual_decimal
    at, digits = table.at(cells.index(doubtful)), undress(doubtful)[0]
    if chosen is None:
        raise InputError(
            f"{at}: {quoted(doubtful)} in {name} could be {text_of(parse(digits, '.'))} or "
            f"{text_of(parse(digits, ','))}. "
            + advice("Set {decimal:point} for the first or {decimal:comma} for the second.")
        )
    said = f"{at}: {quoted(doubtful)} in {name} is read as {text_of(parse(digits, chosen))}"
    (reading.guesses if settled else reading.notes).append(guessed(said, "decimal"))
    return chosen
