"""OpenDocument spreadsheets. Read here, as libraries drop their errors, percents or merges."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import Percent, Shortened, Unsaved
from rectreport.inputs.tables.formats.sheet import (
    MOST_COLUMNS,
    Hidden,
    Sheet,
    Span,
    unmerged,
    with_footnotes,
)

OFFICE, TABLE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|Err:\d+")
SHOWN = re.compile(r"\d[\d.,'’\s]*")

Raised = dict[str | None, bool]
"""For each style that says, whether its text is raised."""


@dataclass
class _Table:
    rows: list[list[Any]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    hidden: Hidden = field(default_factory=Hidden)
    columns: int = 0
    blanks: int = 0
    """Blank rows since the last filled one. A sheet often ends with a million."""


def ods_sheets(content: bytes, source: object) -> list[Sheet]:
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(f"{source}: XML entities are not read. Save the workbook again.")
    sheets, table, rows, cells = [], _Table(), 0, 0
    hidden, raised = set[str | None](), Raised()
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == STYLE + "style":
            properties = {key: it for child in element for key, it in child.items()}
            if properties.get(TABLE + "display") == "false":
                hidden.add(element.get(STYLE + "name"))
            if position := properties.get(STYLE + "text-position"):
                raised[element.get(STYLE + "name")] = position.startswith(("super", *"123456789"))
        elif element.tag == TABLE + "table-column":
            first = table.columns
            table.columns = min(first + _count(element, "columns-repeated"), MOST_COLUMNS)
            if _is_hidden(element):
                cells += table.columns - first
                limits.enforce_table(rows, cells, source)
                table.hidden.columns.update(range(first, table.columns))
        elif element.tag == TABLE + "table-row":
            row, repeats = _row(element, table, raised, source), _count(element, "rows-repeated")
            if row:
                rows, cells = rows + table.blanks + repeats, cells + len(row) * repeats
                limits.enforce_table(rows, cells, source)
                table.rows += [[]] * table.blanks + [row] * repeats
                if _is_hidden(element):
                    table.hidden.rows.update(len(table.rows) - k for k in range(repeats))
            table.blanks = 0 if row else table.blanks + repeats
            element.clear()
        elif element.tag == TABLE + "table":
            is_visible = element.get(TABLE + "style-name") not in hidden
            sheets.append(Sheet(element.get(TABLE + "name", ""), is_visible, partial(_rows, table)))
            table = _Table()
    return sheets


def _rows(table: _Table, hidden: Hidden) -> Iterator[list[Any]]:
    hidden.rows.update(table.hidden.rows)
    hidden.columns.update(table.hidden.columns)
    return unmerged(map(list, table.rows), table.spans)


def _is_hidden(element: Element) -> bool:
    return element.get(TABLE + "visibility") in ("collapse", "filter")


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{TABLE}number-{what}", "1")))


def _row(element: Element, table: _Table, raised: Raised, source: object) -> list[Any]:
    row: list[Any] = []
    column, number = 0, len(table.rows) + table.blanks
    for cell in element:
        repeats = _count(cell, "columns-repeated")
        value = _value(cell, raised) if cell.tag == TABLE + "table-cell" else ""
        if value != "":
            limits.enforce_table(1, column + repeats, source)
            row += [""] * (column - len(row)) + [value] * repeats
            if (height := _count(cell, "rows-spanned")) > 1:
                table.spans.append((column, number, number + height - 1))
        column += repeats
    return row


def _value(cell: Element, raised: Raised) -> Any:
    """What the cell stores. The text that it shows only tells how to take that."""
    kind, number = cell.get(OFFICE + "value-type"), cell.get(OFFICE + "value")
    lines = cell.findall(TEXT + "p")  # a comment's paragraphs lie deeper
    is_raised = raised.get(cell.get(TABLE + "style-name"), False)
    text = "\n".join(with_footnotes(_runs(line, raised, is_raised)) for line in lines)
    if cell.get(CALC + "value-type") == "error" or ERROR.fullmatch(text):
        return text
    if number and kind in ("float", "currency", "percentage"):
        try:
            return Percent(number) if kind == "percentage" else _as_shown(float(number), text)
        except ValueError:
            return number
    if kind == "date":
        return cell.get(OFFICE + "date-value", text).removesuffix("T00:00:00")
    if (formula := cell.get(TABLE + "formula")) and not lines and kind != "string":
        return Unsaved(formula.removeprefix("of:"))
    return cell.get(OFFICE + "string-value") or text


def _as_shown(number: float, text: str) -> float:
    """A format of several sections leaves its mark on the text alone."""
    if ("%" not in text and abs(number) < 1000) or not (shown := SHOWN.search(text[:40])):
        return number
    digits = shown[0].strip()
    whole = int(re.sub(r"\D", "", digits))
    places = {0, len(digits) - 1 - max(digits.rfind("."), digits.rfind(","))} - {len(digits)}

    def shows(factor: float) -> bool:
        return any(abs(abs(number) * factor * 10**k - whole) <= 0.501 for k in places)

    if "%" in text:
        return Percent(number) if shows(100) else number
    return Shortened(number) if not shows(1) and any(map(shows, (1e-3, 1e-6, 1e-9))) else number


def _runs(element: Element, raised: Raised, around: bool) -> Iterator[tuple[str, bool]]:
    is_space = element.tag in (TEXT + "s", TEXT + "tab", TEXT + "line-break")
    is_raised = raised.get(element.get(TEXT + "style-name"), around)
    yield " " if is_space else element.text or "", is_raised
    for child in element:
        yield from _runs(child, raised, is_raised)
        yield child.tail or "", is_raised
