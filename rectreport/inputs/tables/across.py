"""Tables that have their regions across the top, alone or inside longer headings."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, takewhile, zip_longest

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import SAMPLE_ROWS, Cell, CellGrid, IsRegion, text_of
from rectreport.inputs.context import Reading
from rectreport.inputs.region_names import fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.header import KEY_COLUMNS_TRIED, KEY_HEADING, with_header
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import is_time
from rectreport.inputs.tables.widths import check_widths

ROWS_TRIED = 30
SERIES, SECTION = "series", "section"
"""The names of the columns that say which of a region's columns, or blocks, a value is from."""

DIVIDER = re.compile(r"\s*(?:[;:|,/()\[\]_]|!!|\s[-–]\s)\s*")
MOST_WORDS = 5
LONGEST = 300
FEWEST_REGIONS = 3


@dataclass(frozen=True)
class Heading:
    region: str
    series: str
    """What tells it from the same region's other columns."""


def row_of_regions(grid: CellGrid, keys: TableKeys, is_region: IsRegion) -> int | None:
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
    if most < 2 and not any(count(list(it), False) > 1 for it in _columns(rows)):
        inside = (k for k in tried if _regions_in_headings(rows[k], is_region))
        if (found := next(inside, None)) is not None and any(map(_has_amount, rows[found + 1 :])):
            return found
    if keys.across and top is None:
        raise InputError(f"{grid.source}: `across` is set, but no row at the top names regions.")
    if keys.across or top is None:
        return top
    header, below = rows[top], rows[_end_of_header(rows, top, is_region) :]
    named = set(map(fold, filter(is_region, filter(None, header))))
    below = [
        row for row in below if _has_amount(row) or len(named & {*map(fold, row)}) < 2
    ] or below
    is_data = _has_amount(header)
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


def _columns(rows: list[list[str]]) -> Iterator[tuple[str, ...]]:
    return islice(zip_longest(*rows, fillvalue=""), KEY_COLUMNS_TRIED)


def _has_amount(row: Iterable[str]) -> bool:
    return any(_is_plain_number(cell) and not is_time(cell) for cell in row)


def _end_of_header(rows: list[list[str]], top: int, is_region: IsRegion) -> int:
    """A row of codes may have a row of names below it, or the other way round."""
    second = [cell for row in rows[top + 1 : top + 2] for cell in row if cell]
    is_header = not any(map(_is_plain_number, second)) and sum(map(is_region, second)) > 1
    return top + 1 + is_header


def _is_plain_number(text: str) -> bool:
    """A leading zero marks a code."""
    return is_number(text) and not (text[0] == "0" and text[1:].isdigit())


@dataclass(frozen=True)
class _Block:
    """A header of regions and the rows below it. Some files have several, one below another."""

    top: int
    lines: list[int]
    captions: dict[str, str]
    """What the lines above it say, such as `gender: Male`."""


@dataclass(frozen=True)
class _Value:
    line: int
    column: int
    region: str
    facets: tuple[str, ...]
    labels: tuple[str, ...]


def turned(
    grid: CellGrid, top: int, keys: TableKeys, is_region: IsRegion, reading: Reading
) -> DataTable:
    """A row for each region; or, if `time` or `where` picks among the rows, one for each cell."""
    header, blocks = grid.rows[top], _blocks(grid, top, is_region)
    below = [line for block in blocks for line in block.lines]
    if not below:
        raise InputError(f"{grid.source}: there are no rows below the header.")
    for block in blocks:
        end = max(block.lines, default=block.top) + 1
        own = replace(grid, rows=grid.rows[block.top : end], numbers=grid.numbers[block.top : end])
        if block.lines:
            lines = [line - block.top - 1 for line in block.lines]
            check_widths(with_header(own, [0], 1), lines, (), reading)
    limits.enforce(len(below) * len(header), limits.TABLE_ROWS, "values", grid.source, "Filter it.")
    sample = [grid.rows[k] + [""] * len(header) for k in blocks[0].lines[:SAMPLE_ROWS]]
    texts = list(map(text_of, header))
    is_plain = sum(map(is_region, filter(None, texts))) > 1
    inside, subject = (None if is_plain else _regions_in_headings(texts, is_region)) or ({}, "")
    regions: list[Cell] = [inside[k].region if k in inside else it for k, it in enumerate(header)]
    labels = _label_columns(regions, sample, is_region)
    label_names = _at(header, labels)
    named_by = listing(map(quoted, filter(None, label_names)))
    said = f"{grid.source}: the regions run across {grid.unit} {grid.numbers[top]}"
    said += named_by and f", and the rows are named by {named_by}"
    reading.guess(said, "across")
    facets, values = _values(grid, blocks, labels, inside)
    names = [next(iter(keys.key_columns), "region"), *facets]
    asked = {fold(name) for name in (getattr(keys, "time", None), *keys.where) if name}
    if asked <= set(map(fold, facets)):
        table = _by_region(grid, top, names, values)
    else:
        value = getattr(keys, "value", None) or "value"
        table = _by_cell(grid, [*label_names, *names, value], labels, values)
    others = [
        {*its, subject} - {""} if k >= len(names) else its
        for k, its in enumerate(table.other_names)
    ]
    return replace(table, titles=with_header(grid, [top], top + 1).titles, other_names=others)


def _blocks(grid: CellGrid, top: int, is_region: IsRegion) -> list[_Block]:
    rows = grid.rows

    def end_of_header(k: int) -> int:
        return k + _end_of_header([list(map(text_of, it)) for it in rows[k : k + 3]], 0, is_region)

    tops = [top]
    for k in range(end_of_header(top), len(rows)):
        is_words = not any(map(_is_plain_number, filter(None, map(text_of, rows[k]))))
        named = is_words and {it for it in map(text_of, rows[k]) if it and is_region(it)}
        if named and len(named) > 1 and k >= end_of_header(tops[-1]):
            tops.append(k)
    # Under a header of two regions, a row of two cells is as likely data as a caption.
    widest = 2 if len(rows[top]) > 3 else 1
    captions = [
        list(takewhile(lambda it: len(it) <= widest, rows[max(0, k - ROWS_TRIED) : k][::-1]))
        for k in tops
    ]
    ends = [k - len(its) for k, its in zip(tops[1:], captions[1:], strict=True)] + [len(rows)]
    return [
        _Block(
            k,
            [line for line in range(end_of_header(k), end) if _is_part(rows[line], rows[k])],
            _captions(its),
        )
        for k, end, its in zip(tops, ends, captions, strict=True)
    ]


def _captions(upwards: list[list[Cell]]) -> dict[str, str]:
    named = {
        text_of(row[0]).rstrip(": ") or SECTION: text_of(row[1]) for row in upwards[::-1] if row[1:]
    }
    return named if named or not upwards else {SECTION: text_of(upwards[0][0])}


def _values(
    grid: CellGrid, blocks: list[_Block], labels: list[int], inside: dict[int, Heading]
) -> tuple[list[str], list[_Value]]:
    """The names of the captions and headings that tell values apart, and every value's place."""
    every = dict.fromkeys(name for block in blocks for name in block.captions)
    facets = [name for name in every if len({it.captions.get(name) for it in blocks}) > 1]
    has_series = any(it.series for it in inside.values())
    values = []
    for block in blocks:
        own = tuple(block.captions.get(name, "") for name in facets)
        headings = {
            k: (it.region, (*own, it.series)[: len(own) + has_series])
            for k, cell in enumerate(grid.rows[block.top])
            if cell != "" and k not in labels
            for it in [inside.get(k) or Heading(text_of(cell), "")]
        }
        for line in block.lines:
            its = tuple(_at(grid.rows[line], labels))
            values += [_Value(line, k, *heading, its) for k, heading in headings.items()]
    return [*facets, *[SERIES] * has_series], values


def _by_cell(
    grid: CellGrid, names: list[str], labels: list[int], values: list[_Value]
) -> DataTable:
    def in_file(row: int, column: int) -> tuple[int, int]:
        value = values[row]
        return grid.numbers[value.line], labels[column] if column < len(labels) else value.column

    cells = [[*it.labels, it.region, *it.facets, _cell(grid, it)] for it in values]
    numbers = [grid.numbers[it.line] for it in values]
    return replace(_table(grid, names, cells, numbers), in_file=in_file)


def _by_region(grid: CellGrid, top: int, names: list[str], values: list[_Value]) -> DataTable:
    """A region that heads two columns keeps two rows, and a label of two rows keeps two columns."""
    rows: dict[tuple[object, ...], dict[tuple[str, int], _Value]] = {}
    steps: dict[tuple[str, int], int] = {}
    seen = Counter[object]()
    for value in values:
        seen[place := (value.line, fold(value.region), value.facets)] += 1
        row = fold(value.region), value.facets, seen[place]
        seen[row, label := " ".join(filter(None, value.labels))] += 1
        rows.setdefault(row, {})[label, seen[row, label]] = value
        steps.setdefault((label, seen[row, label]), value.line)
    found, order = list(rows.values()), list(steps)
    firsts = [next(iter(its.values())) for its in found]

    def in_file(row: int, column: int) -> tuple[int, int]:
        if column < len(names):
            return grid.numbers[top], firsts[row].column
        step = order[column - len(names)]
        value = found[row].get(step) or replace(firsts[row], line=steps[step])
        return grid.numbers[value.line], value.column

    cells = [
        [first.region, *first.facets, *(_cell(grid, its[it]) if it in its else "" for it in order)]
        for first, its in zip(firsts, found, strict=True)
    ]
    headings = [*names, *(label or f"row {k}" for k, (label, _) in enumerate(order, 1))]
    numbers = [it.column + 1 for it in firsts]
    return replace(_table(replace(grid, unit="column"), headings, cells, numbers), in_file=in_file)


def _cell(grid: CellGrid, value: _Value) -> Cell:
    row = grid.rows[value.line]
    return row[value.column] if value.column < len(row) else ""


def _table(
    grid: CellGrid, names: list[str], cells: list[list[Cell]], numbers: list[int]
) -> DataTable:
    body = replace(grid, rows=[[*names], *cells], numbers=[0, *numbers], separator=None, padding={})
    return with_header(body, [0], 1)


def _is_part(row: list[Cell], header: list[Cell]) -> bool:
    """A lone cell of text is a footnote."""
    return len(row) > 1 or len(header) == 1


def _at(row: list[Cell], columns: list[int]) -> list[str]:
    """These cells, with a year that pandas wrote as 2019.0 made whole again."""
    return [re.sub(r"^(\d+)\.0$", r"\1", text_of(row[k])) if k < len(row) else "" for k in columns]


def _label_columns(header: list[Cell], rows: list[list[Cell]], is_region: IsRegion) -> list[int]:
    """The columns that say what each row is: those on the left, or else any of words or times."""

    def is_label(k: int) -> bool:
        heading, texts = text_of(header[k]), (text_of(row[k]) for row in rows[:SAMPLE_ROWS])
        if heading and is_region(heading) and not (k == 0 and KEY_HEADING.fullmatch(heading)):
            return False
        return k == 0 or not any(is_number(text) and not is_time(text) for text in texts)

    columns = range(len(header))
    return list(takewhile(is_label, columns)) or list(filter(is_label, columns))


def parts_of_heading(heading: str) -> Iterator[str]:
    """What could name a region: each clause, and then its first or last words, longest first."""
    clauses = [it for it in DIVIDER.split(heading) if it] if len(heading) < LONGEST else []
    found = list(clauses)
    for words in map(str.split, clauses):
        for count in range(min(len(words) - 1, MOST_WORDS), 0, -1):
            found += [" ".join(words[:count]), " ".join(words[-count:])]
    # Indiana is IN, but not `in`, and a number is more likely a year or an age.
    return (it for it in found if not re.match(r"[\d\W]|[a-z]{1,3}$|[A-Z][a-z]?$", it))


def _regions_in_headings(
    headings: Sequence[str], is_region: IsRegion
) -> tuple[dict[int, Heading], str] | None:
    """By column, with the words that all share. None unless they differ mainly in their regions."""
    regions = {
        k: region
        for k, heading in enumerate(headings)
        if (region := next(filter(is_region, parts_of_heading(heading)), None))
    }
    if len(set(regions.values())) < FEWEST_REGIONS:
        return None
    rests = {k: _clauses(headings[k].replace(region, ";", 1)) for k, region in regions.items()}
    uses = Counter(clause for rest in rests.values() for clause in set(rest))
    if max(uses.values(), default=0) < FEWEST_REGIONS:
        return None
    shared = [it for it in next(iter(rests.values())) if uses[it] == len(rests)]
    repeats = len(set(regions.values())) < len(regions)
    found = {
        k: Heading(regions[k], ", ".join(it for it in rest if repeats and it not in shared))
        for k, rest in rests.items()
    }
    # The column of the whole country, or of a misspelt region, is headed in the same way.
    for k, clauses in enumerate(map(_clauses, headings)):
        own = [it for it in clauses if uses[it] < FEWEST_REGIONS]
        if k not in found and len(own) == 1 < len(clauses):
            series = (it for it in clauses if repeats and it not in (*shared, *own))
            found[k] = Heading(own[0], ", ".join(series))
    return found, ", ".join(shared)


def _clauses(heading: str) -> list[str]:
    return [it for clause in DIVIDER.split(heading) if (it := clause.strip())]
