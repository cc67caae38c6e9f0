"""A table file as rows of cells, before anything is known about its header."""

import datetime
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import limits

Cell = str | float
"""Text without padding, or a number that the file itself marks as one."""

SAMPLE_ROWS = 300
HEADINGS_THAT_ARE_CODES = ("id", "no", "nr", "st", "geo", "cod", "cc", "cd", "com", "la", "pr")
"""Usual names of a column that are also codes of states or countries."""
NUMBER_LIKE = re.compile(r"[-−+($€£¥]?\s?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?\s?[%€)*a-z]{0,2}")
ESCAPED = re.compile(r"_x(000[9AD]|00[2-9A-F][0-9A-F])_")
"""How Excel stores a carriage return or a sign, which also survives into files made from it."""
R_2000 = frozenset(("2e3", "2e+03"))
"""R writes a number in the fewest letters, and so this one year differs from the others."""
MIDNIGHT = re.compile(r"T00:00:00([-+][\d:]+)?$")

IsRegion = Callable[[str], bool]


class Percent(float):
    """A fraction that its workbook shows as a percentage."""

    @property
    def points(self) -> float:
        return float(f"{100 * self:.15g}")


class Shortened(float):
    """A number that its workbook stores in full, and shows in thousands or millions."""


class Unsaved(str):
    """A formula that was saved without its result."""


class Continued(str):
    """The text of a merged cell, in one of its rows after the first."""


@dataclass(frozen=True)
class CellGrid:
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
    separator: str | None = None
    padding: Mapping[int, int] = field(default_factory=dict)
    """By line, how many blank cells a delimited file has at its end."""
    quotes_text: bool = False
    """Whether a delimited file begins as R writes one, with every name in quotes."""
    sheet: str | None = None
    sheets: Sequence[str] = ()
    """All of its workbook's visible sheets."""
    hidden_rows: Collection[int] = ()
    """By their numbers in the file."""
    hidden_columns: Collection[int] = ()


def _cell_of(value: Any) -> Cell:
    if type(value) in (Percent, Shortened, Unsaved, Continued):
        return value
    if isinstance(value, str):
        if "_x0" in value:
            value = ESCAPED.sub(lambda found: chr(int(found[1], 16)), value)
        return "2000" if value in R_2000 else value.strip().strip("\u200b\ufeff\x1a")
    if value is None or str(value) in ("nan", "NaN", "<NA>", "NaT"):
        return ""
    if isinstance(value, datetime.date):
        return MIDNIGHT.sub("", value.isoformat())
    if hasattr(value, "__float__") and not isinstance(value, bool):
        with suppress(TypeError, ValueError, ArithmeticError):  # an array is not one number
            return float(value) if abs(value) < 2**53 or isinstance(value, float) else str(value)
    return str(value)


def text_of(value: Any) -> str:
    cell = _cell_of(value)
    if isinstance(cell, Percent):
        return f"{text_of(cell.points)}%"
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def grid_of(source: str, numbered: Iterable[tuple[int, Iterable[Any]]], **kind: Any) -> CellGrid:
    rows, numbers, padding, cells = [], [], {}, 0
    for count, (number, values) in enumerate(numbered, 1):
        row = list(map(_cell_of, values))
        cells += len(row)
        limits.enforce_table(count, cells, source)
        width = len(row)
        while row and row[-1] == "":
            row.pop()
        if any(cell != "" and type(cell) is not Continued for cell in row):
            rows.append(row)
            numbers.append(number)
            if len(row) < width and kind.get("separator"):
                padding[number] = width - len(row)
    if not rows:
        raise InputError(f"{source}: the table is empty.")
    return CellGrid(source, rows, numbers, padding=padding, **kind)


def records_grid(source: str, records: Sequence[Mapping[Any, Any]]) -> CellGrid:
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.enforce(len(names) * len(records), limits.TABLE_CELLS, "cells", source, "Filter it.")
    rows = ([record.get(name) for name in names] for record in records)
    return grid_of(source, [(0, names), *enumerate(rows, 1)], unit="record", is_records=True)
