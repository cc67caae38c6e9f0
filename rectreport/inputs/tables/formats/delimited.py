"""CSV, and its relatives with other separators."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.reading import Reading
from rectreport.inputs.tables.grid import NUMBER_LIKE, SAMPLE_ROWS, Grid, grid_of

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
PADDED_ZERO = " -   "
PADDED_NUMBER = re.compile(r'[^ ][,;\t]"? \d[\d.,]* "?(?:[,;\t\r\n]|$)')
"""How Excel saves zero, and any other number, in an accounting format with no currency sign."""


def delimited_grid(text: str, source: str, separator: str | None, reading: Reading) -> Grid:
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        text, separator = text[declared.end() :], separator or declared[1]
    if separator is None:
        separator = _likeliest_separator(text[: files.SAMPLE_BYTES])
        if separator != ",":
            name = SEPARATORS[separator]
            reading.guesses.append(f"{source}: cells are split at each {name} (set `separator`).")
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
    rows = _split(text, separator, source)
    if PADDED_ZERO in text and PADDED_NUMBER.search(text[: files.SAMPLE_BYTES]):
        rows = (
            (line, ["0" if it in (PADDED_ZERO, PADDED_ZERO[1:]) else it for it in row])
            for line, row in rows
        )
    return grid_of(source, rows, unit="line", usual_decimal=decimal, separator=separator)


def _split(text: str, separator: str, source: str) -> Iterator[tuple[int, list[str]]]:
    end = "\0"  # swallowed by a cell if a quote is left open
    lines = io.StringIO(f"{text}\n{end}", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row == [end]:
                return
            if row and row[-1].endswith(end):
                break
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(
        f"{source}, line {line}: a quote is never closed, or a cell is far too long. Mend the line."
    )


def _likeliest_separator(sample: str) -> str:
    """The one that leaves numbers in the most rows. A comma loses ties: it may be decimal."""

    def fit(separator: str) -> tuple[int, int]:
        lines = io.StringIO(sample, newline="")
        try:
            reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            rows = [row for row in islice(reader, SAMPLE_ROWS) if len(row) > 1]
        except csv.Error:
            return 0, 0
        numeric = sum(any(NUMBER_LIKE.fullmatch(cell.strip()) for cell in row) for row in rows)
        regular = max(Counter(map(len, rows)).values(), default=0)
        lines_in_all = min(SAMPLE_ROWS, len(sample.splitlines()))
        if separator != "," and regular >= max(2, 0.8 * lines_in_all) and numeric:
            return SAMPLE_ROWS, regular
        return numeric, 0 if numeric else regular

    best = max("\t;|,", key=fit)
    return best if any(fit(best)) else " " if fit(" ")[0] > 1 else ","
