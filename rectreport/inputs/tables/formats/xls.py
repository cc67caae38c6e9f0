"""Excel's workbooks up to 2003."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from rectreport.inputs.tables.formats.sheet import (
    Sheet,
    is_percent_format,
    unmerged,
    with_footnotes,
)
from rectreport.inputs.tables.grid import Percent

SUPERSCRIPT = 1


def xls_sheets(data: bytes, encoding: str | None) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        encoding_override=encoding,
        logfile=io.StringIO(),
    )
    return [Sheet(it.name, not it.visibility, partial(_rows, it)) for it in book.sheets()]


def _rows(sheet: Any) -> Iterator[list[Any]]:
    rows = ([_value(sheet, k, j) for j in range(sheet.row_len(k))] for k in range(sheet.nrows))
    return unmerged(rows, [(left, top, end - 1) for top, end, left, _ in sheet.merged_cells])


def _value(sheet: Any, row: int, column: int) -> Any:
    cell, book = sheet.cell(row, column), sheet.book
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if style and is_percent_format(style.format_str or ""):
            return Percent(cell.value)
    if runs := sheet.rich_text_runlist_map.get((row, column)):
        ends = [*(start for start, _ in runs), None]
        raised = [
            (cell.value[start:end], book.font_list[font].escapement == SUPERSCRIPT)
            for (start, font), end in zip(runs, ends[1:], strict=True)
        ]
        return with_footnotes([(cell.value[: ends[0]], False), *raised])
    return cell.value
