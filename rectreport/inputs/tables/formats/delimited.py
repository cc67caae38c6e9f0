"""CSV, and its relatives with other separators."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.cells import NUMBER_LIKE, SAMPLE_ROWS, CellGrid, grid_of
from rectreport.inputs.context import Reading

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
WHOLE_LINES = re.compile(r'(?:"(?:[^"\r\n]|"")++"(?:\r?\n)++){2,}+')
PADDED_ZERO = " -   "
PADDED_NUMBER = re.compile(r'[^ ][,;\t]"? \d[\d.,]* "?(?:[,;\t\r\n]|$)')
"""How Excel saves zero, and any other number, in an accounting format with no currency sign."""
QUOTED_NAMES = re.compile(r'(?:"[^"\r\n]*"[^"\r\n]?)+[\r\n]+"')
LINES_COMPARED = 20
FIX = "Close the quote, or remove it."


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    usual = csv.field_size_limit(limits.FILE_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


@_cells_of_any_length()
def delimited_grid(text: str, source: str, separator: str | None, reading: Reading) -> CellGrid:
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        text, separator = text[declared.end() :], separator or declared[1]
    if WHOLE_LINES.fullmatch(text[: files.SAMPLE_BYTES].rpartition("\n")[0] + "\n"):
        text = _unwrapped(text, source, reading)
    if separator is None:
        separator = _likeliest_separator(text[: files.SAMPLE_BYTES])
        if separator != ",":
            name = SEPARATORS[separator]
            reading.guess(f"{source}: cells are split at each {name}", "separator")
    marks = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t"}
    separator = marks.get(separator, separator)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(
            f"{source}: `separator` is {quoted(separator)}. Give one character or tab."
        )
    lines = max(text.count("\n"), text.count("\r"))
    limits.enforce(lines, limits.TABLE_ROWS, "rows", source, "Keep only what is drawn.")
    limits.enforce(text.count(separator), limits.TABLE_CELLS, "cells", source, "Filter it.")
    decimal = "." if separator == "," else None
    rows = _split(text, separator, source, reading)
    if PADDED_ZERO in text and PADDED_NUMBER.search(text[: files.SAMPLE_BYTES]):
        rows = (
            (line, ["0" if it in (PADDED_ZERO, PADDED_ZERO[1:]) else it for it in row])
            for line, row in rows
        )
    kind = {"separator": separator, "quotes_text": bool(QUOTED_NAMES.match(text))}
    return grid_of(source, rows, unit="line", usual_decimal=decimal, **kind)


def _unwrapped(text: str, source: str, reading: Reading) -> str:
    """A spreadsheet that took each line for one cell saves it in quotes."""
    lines = [re.sub(r'^"(.*)"$', r"\1", it).replace('""', '"') for it in re.split(r"\r?\n", text)]
    counts = ({line.count(mark) for line in lines[:SAMPLE_ROWS] if line} for mark in "\t;|,")
    if not any(min(its) > 0 for its in counts):
        return text
    reading.guesses.append(f"{source}: each line is in quotes, which are taken off.")
    return "\n".join(lines)


def _split(
    text: str, separator: str, source: str, reading: Reading
) -> Iterator[tuple[int, list[str]]]:
    end = "\0"  # swallowed by a cell if a quote is left open
    lines = io.StringIO(f"{text}\n{end}", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line, start, above, strays = 1, 0, 0, list[int]()
    counted = 0  # the reader's own count includes the lines that it read twice
    while (row := next(reader)) != [end]:
        height, counted = reader.line_num - counted, reader.line_num
        if height > 1:
            after = lines.tell()
            lines.seek(start)
            first, *rest = islice(lines, min(height, LINES_COMPARED))
            if _are_rows(first, rest, separator, above or len(row)):
                strays.append(line)
                limits.enforce(len(strays), limits.STRAY_QUOTES, "stray quotes", source, FIX)
                row, height, after = _alone(first, separator), 1, start + len(first)
            elif row[-1].endswith(end):
                raise InputError(f"{source}, line {line}: a quote is never closed. {FIX}")
            lines.seek(after)
        yield line, row
        line, start = line + height, lines.tell()
        above = len(row) if len(row) > 1 else above
    if strays:
        reading.warnings.append(
            f"{source}, line {listing(strays)}: a quote is left open, and would swallow the lines "
            f"below. They are read as rows of their own. {FIX}"
        )


def _alone(line: str, separator: str) -> list[str]:
    """A line's cells, with a quote that it leaves open taken for a plain character."""
    *cells, last = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) or [""]
    return [*cells, *last.rstrip("\r\n").split(separator)]


def _are_rows(first: str, rest: list[str], separator: str, usual: int) -> bool:
    """Whether the line that opens a cell is a whole row by itself, and those within are like it."""

    def shape(line: str) -> tuple[int, set[int]]:
        cells = [cell.strip() for cell in _alone(line, separator)]
        return len(cells), {k for k, cell in enumerate(cells) if NUMBER_LIKE.fullmatch(cell)}

    width, numbers = shape(first)
    if width < max(2, usual):
        return False
    lines = [line for line in rest if line.strip("\0\r\n ")]
    if not numbers:  # then only prose would have a space after each comma
        is_prose = any(f"{separator} " in line for line in lines)
        return len(lines) > 1 and not is_prose and all(shape(it)[0] == width for it in lines)
    # A row may lack the last cell, but the end of a cell that is rightly quoted lacks more.
    least = [width if '"' in line else max(2, width - 1) for line in lines]
    shapes = zip(least, map(shape, lines), strict=True)
    alike = sum(fewest <= it <= width and bool(its & numbers) for fewest, (it, its) in shapes)
    return alike > 0 and 2 * alike >= len(lines)


def _likeliest_separator(sample: str) -> str:
    """The one that leaves numbers in the most rows. A comma loses ties: it may be decimal."""

    def fit(separator: str) -> tuple[int, int]:
        lines = io.StringIO(sample, newline="")
        try:
            reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            rows = list(islice(reader, SAMPLE_ROWS))
            if len(rows) < reader.line_num:  # a stray quote may have swallowed some
                lines.seek(0)
                alone = [_alone(line, separator) for line in islice(lines, SAMPLE_ROWS)]
                return max(score(separator, rows), score(separator, alone))
        except csv.Error:
            return 0, 0
        return score(separator, rows)

    def score(separator: str, rows: list[list[str]]) -> tuple[int, int]:
        rows = [row for row in rows if len(row) > 1]
        numeric = sum(any(NUMBER_LIKE.fullmatch(cell.strip()) for cell in row) for row in rows)
        regular = max(Counter(map(len, rows)).values(), default=0)
        lines_in_all = min(SAMPLE_ROWS, len(sample.splitlines()))
        if separator != "," and regular >= max(2, 0.8 * lines_in_all) and numeric:
            return SAMPLE_ROWS, regular
        return numeric, 0 if numeric else regular

    best = max("\t;|,", key=fit)
    return best if any(fit(best)) else " " if fit(" ")[0] > 1 else ","
