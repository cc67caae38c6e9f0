"""Deciding a column's decimal mark."""

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.tables.grid import SAMPLE_ROWS, text_of
from rectreport.inputs.tables.numbers import evidence, parse, undress
from rectreport.inputs.tables.table import DataTable

MARK_NAMES = {".": "point", ",": "comma"}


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
