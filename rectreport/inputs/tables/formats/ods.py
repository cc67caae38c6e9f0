"""OpenDocument spreadsheets. Read here, as libraries drop their errors, percents or merges."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.tables.formats.sheet import Sheet, Span, unmerged, with_footnotes
from rectreport.inputs.tables.grid import Percent, Unsaved

OFFICE, TABLE, TEXT, STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
FIX = "Keep only what is drawn."


@dataclass
class _Table:
    rows: list[list[Any]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    blanks: int = 0
    """Blank rows since the last filled one. A sheet often ends with a million."""


def ods_sheets(content: bytes, source: object) -> list[Sheet]:
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(f"{source}: XML entities are not read. Save the workbook again.")
    sheets, table, cells = [], _Table(), 0
    hidden, raised = set[str | None](), set[str | None]()
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == STYLE + "style":
            properties = {key: it for child in element for key, it in child.items()}
            if properties.get(TABLE + "display") == "false":
                hidden.add(element.get(STYLE + "name"))
            if properties.get(STYLE + "text-position", "0").startswith(("super", *"123456789")):
                raised.add(element.get(STYLE + "name"))
        elif element.tag == TABLE + "table-row":
            row, repeats = _row(element, table, raised, source), _count(element, "rows-repeated")
            element.clear()
            if not row:
                table.blanks += repeats
                continue
            cells += len(row) * repeats
            height = len(table.rows) + table.blanks + repeats
            limits.enforce(cells, limits.TABLE_CELLS, "cells", source, FIX)
            limits.enforce(height, limits.TABLE_ROWS, "rows", source, FIX)
            table.rows += [[]] * table.blanks + [row] * repeats
            table.blanks = 0
        elif element.tag == TABLE + "table":
            is_visible = element.get(TABLE + "style-name") not in hidden
            sheets.append(Sheet(element.get(TABLE + "name", ""), is_visible, partial(_rows, table)))
            table = _Table()
    return sheets


def _rows(table: _Table) -> Iterator[list[Any]]:
    return unmerged(map(list, table.rows), table.spans)


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{TABLE}number-{what}", "1")))


def _row(element: Element, table: _Table, raised: set[str | None], source: object) -> list[Any]:
    row: list[Any] = []
    column, number = 0, len(table.rows) + table.blanks
    for cell in element:
        repeats = _count(cell, "columns-repeated")
        value = _value(cell, raised) if cell.tag == TABLE + "table-cell" else ""
        if value != "":
            limits.enforce(column + repeats, limits.TABLE_CELLS, "cells", source, FIX)
            row += [""] * (column - len(row)) + [value] * repeats
            if (height := _count(cell, "rows-spanned")) > 1:
                table.spans.append((column, number, number + height - 1))
        column += repeats
    return row


def _value(cell: Element, raised: set[str | None]) -> Any:
    kind, number = cell.get(OFFICE + "value-type"), cell.get(OFFICE + "value")
    lines = cell.findall(TEXT + "p")  # a comment's paragraphs lie deeper
    text = "\n".join(with_footnotes(_runs(line, raised)) for line in lines)
    if cell.get(CALC + "value-type") == "error" or text.startswith(("#", "Err:")):
        return text if text.strip("#") or not number else float(number)
    if number and kind in ("float", "currency", "percentage"):
        return Percent(number) if kind == "percentage" else float(number)
    if kind == "date":
        return cell.get(OFFICE + "date-value", text).removesuffix("T00:00:00")
    if (formula := cell.get(TABLE + "formula")) and not lines and kind != "string":
        return Unsaved(formula.removeprefix("of:"))
    return text or cell.get(OFFICE + "string-value", "")


def _runs(element: Element, raised: set[str | None]) -> Iterator[tuple[str, bool]]:
    is_space = element.tag in (TEXT + "s", TEXT + "tab", TEXT + "line-break")
    yield " " if is_space else element.text or "", element.get(TEXT + "style-name") in raised
    for child in element:
        yield from _runs(child, raised)
        yield child.tail or "", False
