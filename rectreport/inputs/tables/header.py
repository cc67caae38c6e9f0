"""Naming a table's columns after its header, of one row or several."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.tables.grid import (
    HEADINGS_THAT_ARE_CODES,
    SAMPLE_ROWS,
    CellGrid,
    IsRegion,
    text_of,
)
from rectreport.inputs.tables.header_search import CELL_ERROR, KEY_HEADING, Row, find_header
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import is_time

UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|(in )?([%$€£]|n|no\.?|number|count|persons?|people|units?|dollars|euros?|eur"
    r"|usd|percent|per cent|km[2²]|ha|t|tonnes|years|thousands?|millions?|'000|1[ ,.]?000|anzahl"
    r"|personen|nombre|personas|número|aantal|[千万]?人|명)"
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
        return with_header(grid, chosen, start)
    if grid.is_records:
        return with_header(grid, [0], 1)
    rows = [list(map(text_of, row)) for row in grid.rows[:SAMPLE_ROWS]]
    chosen, start = find_header(rows, is_region)
    _report_lookalikes(grid, rows[:start], chosen, is_region, reading)
    if chosen != [0]:
        lines = " and ".join(str(grid.numbers[k]) for k in chosen)
        found = f"the header is {grid.unit} {lines}" if chosen else "there is no header"
        reading.guesses.append(guessed(f"{grid.source}: {found}", "header"))
    return with_header(grid, chosen, start)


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
