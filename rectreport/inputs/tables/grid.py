"""A table file as rows of cells, before anything is known about its header."""

import csv
import datetime
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import TableKeys

Cell = str | float
"""Text without padding, or a number that the file itself marks as one."""

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
SAMPLE_ROWS = 300
NUMBER_LIKE = re.compile(r"[-−+($€£¥]?\s?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?\s?[%€)*a-z]{0,2}")


@dataclass(frozen=True)
class Grid:
    source: str
    rows: list[list[Cell]]
    """Without blank rows, and without blank cells at their ends."""
    numbers: list[int]
    """Each row's line or row number in the file."""
    unit: str = "row"
    usual_decimal: str | None = "."
    """The decimal mark that files of this kind nearly always have."""
    is_records: bool = False
    """Whether the first row is known to be the whole header."""


def cell_of(value: Any) -> Cell:
    if isinstance(value, str):
        return value.strip().strip("\u200b\ufeff\x1a")
    if value is None or str(value) in ("nan", "<NA>", "NaT"):
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    if hasattr(value, "__float__") and not isinstance(value, bool):
        return float(value) if abs(value) < 2**53 or isinstance(value, float) else str(value)
    return str(value)


def text_of(value: Any) -> str:
    cell = cell_of(value)
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def grid_of(source: str, numbered: Iterable[tuple[int, Iterable[Any]]], **kind: Any) -> Grid:
    rows, numbers, cells = [], [], 0
    for count, (number, values) in enumerate(numbered, 1):
        row = list(map(cell_of, values))
        cells += len(row)
        limits.enforce(count, limits.TABLE_ROWS, "rows", source, "Keep only what is drawn.")
        limits.enforce(cells, limits.TABLE_CELLS, "cells", source, "Keep only what is drawn.")
        while row and row[-1] == "":
            row.pop()
        if row:
            rows.append(row)
            numbers.append(number)
    if not rows:
        raise InputError(f"{source}: the table is empty.")
    return Grid(source, rows, numbers, **kind)


def records_grid(source: str, records: Sequence[Mapping[Any, Any]]) -> Grid:
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.enforce(len(names) * len(records), limits.TABLE_CELLS, "cells", source, "Filter it.")
    rows = ([record.get(name) for name in names] for record in records)
    return grid_of(source, [(0, names), *enumerate(rows, 1)], unit="record", is_records=True)


def read_grid(path: Path, keys: TableKeys, reading: Reading, names: Collection[str] = ()) -> Grid:
    """`names` are words that the table is likely to hold, which help to tell its encoding."""
    data = files.read_bytes(path)
    if data.startswith(files.ZIP_SIGNATURE):
        from rectreport.inputs.tables.workbook import read_workbook

        return read_workbook(data, path, keys.sheet, reading)
    if data.startswith(OLD_EXCEL_SIGNATURE):
        raise InputError(f"{path}: an old or encrypted workbook. Save it as plain .xlsx or CSV.")
    text = files.decode(data, path, reading, keys.encoding, names)
    if "\0" in text:
        raise InputError(f"{path}: not a CSV, TSV, xlsx or JSON table. Save it as one of those.")
    if "json" in path.suffix.lower() or re.match(r'\s*(\[\s*[{\[]|\{\s*")', text):
        from rectreport.inputs.tables.records import json_grid

        return json_grid(text, str(path))
    return _delimited_grid(text, str(path), keys.separator, reading)


def _delimited_grid(text: str, source: str, separator: str | None, reading: Reading) -> Grid:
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
    return grid_of(source, _split(text, separator, source), unit="line", usual_decimal=decimal)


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
