"""Excel's workbooks since 2007."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from html import unescape
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from rectreport.inputs.tables.formats.sheet import (
    Sheet,
    is_percent_format,
    unmerged,
    with_footnotes,
)
from rectreport.inputs.tables.grid import Percent, Unsaved

# openpyxl's streaming reader shows neither merged cells, nor a formula together with its result.
MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>([^<]*)</[^<>]*>)\s*"
    rb"(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?"
)
REFERENCE = re.compile(rb"""\br=["']([A-Z]+\d+)""")
NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, rich_text=True)
    parts = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    is_fresh = any(NEVER_CALCULATED.search(archive.read(name)) for name in parts)
    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(_rows, sheet, is_fresh))
        for sheet in book.worksheets
    ]


def _rows(sheet: Any, is_fresh: bool) -> Iterator[list[Any]]:
    with sheet._get_source() as source:
        xml = source.read()
    boxes = (range_boundaries(found.decode()) for found in MERGED.findall(xml))
    spans = [(left - 1, top - 1, bottom - 1) for left, top, _, bottom in boxes]
    unsaved = _unsaved(xml, is_fresh)
    sheet.reset_dimensions()  # some programs declare a wrong size
    return unmerged(([_value(cell, unsaved) for cell in row] for row in sheet.iter_rows()), spans)


def _unsaved(xml: bytes, is_fresh: bool) -> dict[tuple[int, int], Unsaved]:
    """Formulas with no result. XlsxWriter, and so pandas, saves a 0 that stands for none."""
    formulas = FORMULA.findall(xml) if re.search(rb"[<:]f\b", xml) else []
    are_stand_ins = is_fresh and all(result.strip() in (b"", b"0") for *_, result in formulas)
    found = {}
    for attributes, formula, result in formulas:
        gave_empty_text = re.search(rb"""\bt=["']str""", attributes)
        lacks_result = are_stand_ins or not result.strip()
        if lacks_result and not gave_empty_text and (cell := REFERENCE.search(attributes)):
            found[coordinate_to_tuple(cell[1].decode())] = Unsaved("=" + unescape(formula.decode()))
    return found


def _value(cell: Any, unsaved: dict[tuple[int, int], Unsaved]) -> Any:
    value = cell.value
    if unsaved and not value and hasattr(cell, "row"):
        value = unsaved.get((cell.row, cell.column), value)
    if isinstance(value, CellRichText):
        return with_footnotes((str(run), _is_raised(run)) for run in value)
    if type(value) in (int, float) and is_percent_format(_format(cell)):
        return Percent(value)
    return value


def _is_raised(run: Any) -> bool:
    return getattr(getattr(run, "font", None), "vertAlign", None) == "superscript"


def _format(cell: Any) -> str:
    try:
        return str(cell.number_format)
    except IndexError:  # a style that the workbook does not define
        return ""
