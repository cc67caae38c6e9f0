"""One column of a table as numbers."""

import math
from collections.abc import Mapping

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Reading, fail_with
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.grid import SAMPLE_ROWS, text_of
from rectreport.inputs.tables.numbers import evidence, is_missing, parse, undress
from rectreport.inputs.tables.table import Table

MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
MARK_NAMES = {".": "point", ",": "comma"}
FAULTS_SHOWN = 5


def read_amounts(
    table: Table,
    column: int,
    rows: Mapping[int, str],
    keys: TableKeys,
    reading: Reading,
    signed: bool = False,
) -> dict[int, float | None]:
    """The number in each of these rows, which are given with their keys for the messages."""
    cells, name = table.cells(column), quoted(table.names[column])
    decimal = MARKS[keys.decimal] if keys.decimal else _decimal_mark(table, column, reading)
    amounts: dict[int, float | None] = {}
    units: dict[str, int] = {}
    faults = []
    for row, key in rows.items():
        cell = cells[row]
        if text_of(cell) in keys.missing_marks or (isinstance(cell, str) and is_missing(cell)):
            amounts[row] = None
            continue
        digits, unit = undress(cell) if isinstance(cell, str) else ("", "")
        amounts[row] = amount = parse(digits, decimal) if isinstance(cell, str) else cell
        units.setdefault(unit, row)
        if amount is None or not math.isfinite(amount):
            fault = (
                f"which is not a number with a decimal {MARK_NAMES[decimal]}. "
                "Correct it, set `decimal`, or list it in `missing_marks`."
            )
        elif amount < 0 and not signed:
            fault = (
                "and a size cannot be negative. Correct it, list it in `missing_marks`, "
                "or show this column with `colour`."
            )
        else:
            continue
        faults.append(f"{table.at(row)}: {name} for {key} is {quoted(text_of(cell))}, {fault}")
    if len(faults) > FAULTS_SHOWN:
        more = len(faults) - FAULTS_SHOWN
        faults[FAULTS_SHOWN:] = [f"{table.source}: {name} has {more:,} more such cells."]
    if len(signs := [unit for unit in units if unit]) > 1:
        faults.append(f"{table.at(units[signs[1]])}: {name} mixes {' and '.join(signs)}. Use one.")
    fail_with(faults)
    return amounts


def _decimal_mark(table: Table, column: int, reading: Reading) -> str:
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
            reading.guesses.append(
                f"{table.source}: {name} has a decimal {MARK_NAMES[mark]}, "
                f"going by {quoted(example)} (set `decimal`)."
            )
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
            f"{text_of(parse(digits, ','))}. Set `decimal: point` for the first or "
            "`decimal: comma` for the second."
        )
    (reading.guesses if settled else reading.notes).append(
        f"{at}: {quoted(doubtful)} in {name} is read as {text_of(parse(digits, chosen))} "
        "(set `decimal`)."
    )
    return chosen


def is_numeric(table: Table, column: int) -> bool:
    texts = [text for text in table.texts(column)[:SAMPLE_ROWS] if not is_missing(text)]
    digits = [undress(text)[0] for text in texts]
    numbers = sum(parse(each, ".") is not None or parse(each, ",") is not None for each in digits)
    return 2 * numbers > len(texts)
