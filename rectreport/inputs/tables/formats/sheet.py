"""A sheet as each kind of workbook gives it."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import Any

from rectreport.inputs.cells import Continued, Percent, Shortened, text_of

Span = tuple[int, int, int]
"""A merged cell's column, first row and last row, counted from 0."""
Section = tuple[re.Match[str] | None, type[float] | None]
"""A part of a number format: the condition for its use, and the kind of number that it shows."""

FIX = "Keep only what is drawn."
MOST_COLUMNS = 16_384
LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]<>=]*\]')
CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?\d+\.?\d*|-?\.\d+)\]")
COMPARISONS = {
    "<": operator.lt, "<=": operator.le, "=": operator.eq,
    ">": operator.gt, ">=": operator.ge, "<>": operator.ne,
}  # fmt: skip
IN_THOUSANDS = re.compile(r"[0#?],+(?![,0#?])")
MARK = re.compile(r"\d+|[^\W\d]+")
BEFORE_POWER = re.compile(r"(\b(k?m|mi|ft)|[x×*·] ?10)$")
ORDINALS = ("st", "nd", "rd", "th", "er", "re", "ère", "ème")


@dataclass(frozen=True)
class Hidden:
    rows: set[int] = field(default_factory=set)
    """Counted from 1."""
    columns: set[int] = field(default_factory=set)
    """Counted from 0."""


@dataclass(frozen=True)
class Sheet:
    title: str
    is_visible: bool
    rows: Callable[[Hidden], Iterable[Sequence[Any]]]
    """Reads every row from the first, blank or not, and records what is hidden."""


def as_formatted(value: float, code: str) -> float:
    """The stored number, marked if its format shows it a hundred times larger, or in thousands."""
    sections = _sections(code)
    for condition, kind in sections:
        if not condition or COMPARISONS[condition[1]](value, float(condition[2])):
            return kind(value) if kind else value
    return value


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[Section]:
    """Those that show digits. A sign in quotes, as in 0.0"%", is only written beside the number."""
    found: list[Section] = []
    for section in LITERALS.sub("", code).split(";"):
        digits = CONDITION.sub("", section)
        if re.search(r"[0#?]|general", digits, re.IGNORECASE):
            kind = Percent if "%" in digits else Shortened if IN_THOUSANDS.search(digits) else None
            found.append((CONDITION.search(section), kind))
    return found


def with_footnotes(runs: Iterable[tuple[str, bool]]) -> str:
    """A cell's text from pieces that are raised or not. A raised 1 beside 83 is no digit of it."""
    pieces = [
        ("".join(piece for piece, _ in its), is_raised)
        for is_raised, its in groupby((run for run in runs if run[0]), operator.itemgetter(1))
    ]
    if all(is_raised or piece.isspace() for piece, is_raised in pieces):
        return "".join(piece for piece, _ in pieces)
    text, leading = "", ""
    for piece, is_raised in pieces:
        marks = ",".join(MARK.findall(piece)) if is_raised else ""
        if not marks or marks in ORDINALS:
            text += piece
        elif marks.isdigit() and (power := BEFORE_POWER.search(text)):
            text += piece if power[2] else f"^{piece}"
        elif text.strip():
            text += f"[{marks}]"
        else:
            leading = f"[{marks}]"
    return text + leading


def unmerged(rows: Iterable[list[Any]], spans: Iterable[Span]) -> Iterator[list[Any]]:
    """The rows, with each merged cell continued down the rows that it covers."""
    starts: dict[int, list[Span]] = {}
    for span in spans:
        starts.setdefault(span[1], []).append(span)
    running: dict[int, tuple[int, Continued]] = {}
    for number, row in enumerate(rows):
        running = {column: it for column, it in running.items() if it[0] >= number}
        for column, (_, text) in running.items():
            row.extend([None] * (column + 1 - len(row)))
            row[column] = text
        for column, _, last in starts.get(number, ()):
            if last > number and column < len(row) and text_of(row[column]):
                running[column] = last, Continued(text_of(row[column]))
        yield row
