"""Finding the header among titles, notes and data."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.tables.grid import NUMBER_LIKE, SAMPLE_ROWS, Grid, text_of
from rectreport.inputs.tables.numbers import is_missing
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import is_time

Row = list[str]
IsRegion = Callable[[str], bool]

MOST_HEADER_ROWS = 3
HEADINGS_THAT_ARE_CODES = ("id", "no", "nr", "st", "geo")


def table_of(
    grid: Grid, header: Sequence[int] | None, is_region: IsRegion, reading: Reading
) -> Table:
    if header is not None:
        chosen = [k for k, number in enumerate(grid.numbers) if number in header]
        if len(chosen) != len(set(header) - {0}):
            raise InputError(
                f"{grid.source}: `header` names a {grid.unit} that is blank or absent."
            )
        return with_header(grid, chosen, max(chosen, default=-1) + 1)
    if grid.is_records:
        return with_header(grid, [0], 1)
    chosen, start = _find([list(map(text_of, row)) for row in grid.rows[:SAMPLE_ROWS]], is_region)
    if chosen != [0]:
        lines = " and ".join(str(grid.numbers[k]) for k in chosen)
        found = f"the header is {grid.unit} {lines}" if chosen else "there is no header"
        reading.guesses.append(f"{grid.source}: {found} (set `header`).")
    return with_header(grid, chosen, start)


def _find(rows: list[Row], is_region: IsRegion) -> tuple[list[int], int]:
    """The header's rows, and the row at which the data starts."""

    def names_region(row: Row) -> bool:
        cells = (cell for cell in row if cell and cell.lower() not in HEADINGS_THAT_ARE_CODES)
        return any(is_region(part) for cell in cells for part in {cell, cell.rpartition(",")[2]})

    margin = min(next(k for k, cell in enumerate(row) if cell) for row in rows if any(row))
    wide = [
        k for k, row in enumerate(rows) if len(row) > margin + 1 and not row[0].startswith("# ")
    ]
    if not wide:
        return [0], 1
    top = rows[wide[0]]
    if is_region(top[margin]) and names_region(top[: margin + 1]) and _has_amount(top):
        return [], wide[0]
    usual = Counter(len(rows[k]) for k in wide[len(wide) // 2 :]).most_common(1)[0][0]
    headings = wide[:1]
    for k in wide[1:]:
        row, filled = rows[k], [cell for cell in rows[k] if cell]
        is_note = len(row) < usual and len(rows[headings[-1]]) < usual
        is_keyed = names_region(row) and (len(filled) == 1 or any(map(_is_value, row[margin:])))
        if (_has_amount(row) or is_keyed or all(map(is_missing, filled[1:] or ["a"]))) and not (
            is_note and not is_keyed
        ):
            block = _block(headings, rows)
            return block, block[-1] + 1
        headings.append(k)
    first = next(k for k in wide if len(rows[k]) >= usual)
    return [first], first + 1


def _is_value(cell: str) -> bool:
    return is_missing(cell) or bool(NUMBER_LIKE.fullmatch(cell))


def _has_amount(row: Row) -> bool:
    return any(NUMBER_LIKE.fullmatch(cell) and not is_time(cell) for cell in row)


def _block(headings: list[int], rows: list[Row]) -> list[int]:
    """The headings just above the data, less any narrow notes above them."""
    block = headings[-1:]
    while len(block) < MOST_HEADER_ROWS and block[0] - 1 in headings:
        above = rows[block[0] - 1]
        if len(above) == 2 < len(rows[block[-1]]) and above[0] and all(rows[block[-1]]):
            break
        block.insert(0, block[0] - 1)
    return block


def with_header(grid: Grid, chosen: Sequence[int], start: int) -> Table:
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
    others = [{whole, *stack} for whole, stack in zip(joined, stacks, strict=True)]
    return Table(body, names, others)


def _spanned(level: Row) -> Row:
    """A heading above several columns is written over the first of them only."""
    return list(accumulate(level, lambda left, cell: cell or left, initial=""))[1:]


def _unpacked(body: Grid, header: Row) -> Table:
    """Eurostat packs several columns into the first, under a name such as `sex,geo\\time`."""
    packed = header[0].partition("\\")[0].split(",")
    blanks = [""] * len(packed)
    rows = [[*(text_of(row[0]).split(",") + blanks)[: len(packed)], *row[1:]] for row in body.rows]
    others = [set[str]() for _ in (*packed, *header[1:])]
    others[len(packed) - 1] = {header[0], header[0].rpartition(",")[2]}
    return Table(replace(body, rows=rows), [*packed, *header[1:]], others)
