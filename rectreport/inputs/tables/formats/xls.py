"""Excel's workbooks up to 2003."""

import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import xlrd

from rectreport.inputs import limits
from rectreport.inputs.tables.formats.sheet import (
    Hidden,
    Sheet,
    as_formatted,
    unmerged,
    with_footnotes,
)

SUPERSCRIPT = 1


def xls_sheets(data: bytes, encoding: str | None, source: object) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        encoding_override=encoding,
        logfile=io.StringIO(),
    )
    sheets, rows, cells = [], 0, 0
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        rows, cells = rows + sheet.nrows, cells + sum(map(sheet.row_len, range(sheet.nrows)))
        limits.enforce_table(rows, cells, source)
        sheets.append(Sheet(sheet.name, not sheet.visibility, partial(_rows, sheet)))
    return sheets


def _rows(sheet: Any, hidden: Hidden) -> Iterator[list[Any]]:
    hidden.rows.update(k + 1 for k, row in sheet.rowinfo_map.items() if row.hidden)
    hidden.columns.update(k for k, column in sheet.colinfo_map.items() if column.hidden)
    rows = ([_value(sheet, k, j) for j in range(sheet.row_len(k))] for k in range(sheet.nrows))
    return unmerged(rows, [(left, top, end - 1) for top, end, left, _ in sheet.merged_cells])


def _value(sheet: Any, row: int, column: int) -> Any:
    cell, book = sheet.cell(row, column), sheet.book
    if cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError, ValueError):  # as for 20200131, which stays a number
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return as_formatted(cell.value, (style and style.format_str) or "")
    if runs := sheet.rich_text_runlist_map.get((row, column)):
        runs = [(0, book.xf_list[cell.xf_index].font_index), *runs]
        ends = [*(start for start, _ in runs), None]
        return with_footnotes(
            (cell.value[start:end], book.font_list[font].escapement == SUPERSCRIPT)
            for (start, font), end in zip(runs, ends[1:], strict=True)
        )
    return cell.value
