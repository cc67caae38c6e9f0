"""A sheet as each kind of workbook gives it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from rectreport.inputs.tables.grid import Continued, text_of

Span = tuple[int, int, int]
"""A merged cell's column, first row and last row, counted from 0."""

LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


@dataclass(frozen=True)
class Sheet:
    title: str
    is_visible: bool
    rows: Callable[[], Iterable[Sequence[Any]]]
    """Reads every row from the first, blank or not."""


@lru_cache(maxsize=1000)
def is_percent_format(code: str) -> bool:
    """A sign in quotes, as in 0.0"%", is only written beside the number."""
    return "%" in LITERALS.sub("", code).partition(";")[0]


def with_footnotes(runs: Iterable[tuple[str, bool]]) -> str:
    """A cell's text from pieces that are raised or not. A raised 1 after 83 does not make 831."""
    text = ""
    for piece, is_raised in runs:
        mark = re.fullmatch(r"\s*\(?(\d{1,2}|[a-z])[)/]?\s*", piece) if is_raised else None
        is_power = piece in ("2", "3") and re.search(r"\b(k?m|mi|ft)$", text)
        text += f"[{mark[1]}]" if mark and text and not is_power else piece
    return text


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
