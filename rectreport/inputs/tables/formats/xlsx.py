"""Excel's workbooks since 2007."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from html import unescape
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import WorkSheetParser

from rectreport.inputs import limits
from rectreport.inputs.cells import Unsaved
from rectreport.inputs.tables.formats.sheet import (
    FIX,
    MOST_COLUMNS,
    Hidden,
    Sheet,
    as_formatted,
    unmerged,
    with_footnotes,
)

# openpyxl's streaming reader shows neither merged cells, nor a formula together with its result.
MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>([^<]*)</[^<>]*>)\s*"
    rb"(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?"
)
REFERENCE = re.compile(rb"""\br=["']([A-Z]+\d+)""")
NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
EXTENSION = re.compile(rb"<(?:\w+:)?extLst\b(?:[^<>]*/>|.*?(?:</(?:\w+:)?extLst>|\Z))", re.DOTALL)
EXTENDED_STYLE = re.compile(rb"extLst\s*/?>\s*</(?!(?:\w+:)?styleSheet)")


class _Parser(WorkSheetParser):
    """The parser behind `iter_rows`, which would drop raised marks and what is hidden."""

    col_counter: int

    def parse_cell(self, element: Any) -> Any:
        column = self.col_counter
        try:
            return super().parse_cell(element)
        except (ValueError, OverflowError):  # such as NaN, which matters only where it is drawn
            self.col_counter = column
            element.set("t", "str")
            return super().parse_cell(element)


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile, source: object) -> list[Sheet]:
    parts = [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]
    styles = [archive.read(name) for name in archive.namelist() if name.endswith("styles.xml")]
    if any(map(STRICT.search, parts)) or any(map(EXTENDED_STYLE.search, styles)):
        data = _plainer(archive)
    is_fresh = any(map(NEVER_CALCULATED.search, parts))
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, rich_text=True)
    # Many sheets can share one part of the archive.
    size = sum(archive.getinfo(sheet._worksheet_path).file_size for sheet in book.worksheets)
    limits.enforce(size, limits.UNPACKED_BYTES, "unpacked bytes", source, FIX)
    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(_rows, sheet, is_fresh))
        for sheet in book.worksheets
    ]


def _plainer(archive: zipfile.ZipFile) -> bytes:
    """Under the namespaces that openpyxl knows, and without the styles' extensions that stop it."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as copy:
        for name in archive.namelist():
            xml = STRICT.sub(TRANSITIONAL, archive.read(name))
            copy.writestr(name, EXTENSION.sub(b"", xml) if name.endswith("styles.xml") else xml)
    return data.getvalue()


def _rows(sheet: Any, is_fresh: bool, hidden: Hidden) -> Iterator[list[Any]]:
    with sheet._get_source() as source:
        xml = source.read()
    boxes = (range_boundaries(found.decode()) for found in MERGED.findall(xml))
    spans = [(left - 1, top - 1, bottom - 1) for left, top, _, bottom in boxes]
    return unmerged(_parsed(sheet, xml, _unsaved(xml, is_fresh), hidden), spans)


def _parsed(
    sheet: Any, xml: bytes, unsaved: dict[tuple[int, int], Unsaved], hidden: Hidden
) -> Iterator[list[Any]]:
    parser = _Parser(io.BytesIO(xml), sheet._shared_strings, data_only=True, rich_text=True)
    last = 0
    for number, cells in parser.parse():
        yield from ([] for _ in range(last + 1, number))
        if _is_hidden(parser.row_dimensions.pop(str(number), {}), "ht"):
            hidden.rows.add(number)
        values = {it["column"]: _value(ReadOnlyCell(sheet, **it), unsaved) for it in cells}
        width = max((column for column, it in values.items() if it is not None), default=0)
        yield [values.get(column) for column in range(1, width + 1)]
        last = number
    for it in parser.column_dimensions.values():
        if _is_hidden(it, "width"):
            hidden.columns.update(range(int(it["min"]) - 1, min(int(it["max"]), MOST_COLUMNS)))


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or attributes.get(size) == "0"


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
    value, book = cell.value, cell.parent.parent
    if unsaved and not value:
        value = unsaved.get((cell.row, cell.column), value)
    if isinstance(value, CellRichText):
        return with_footnotes((str(run), _is_raised(run, cell)) for run in value)
    if type(value) not in (int, float):
        return value
    if (style := cell._style_id) in book._date_formats:
        with suppress(OverflowError, ValueError):  # as for 20200131, which stays a number
            return from_excel(value, book.epoch, timedelta=style in book._timedelta_formats)
    with suppress(IndexError):  # a style that the workbook does not define
        return as_formatted(value, str(cell.number_format))
    return value


def _is_raised(run: Any, cell: Any) -> bool:
    """A run with no font of its own has the cell's."""
    with suppress(IndexError):
        return bool((getattr(run, "font", None) or cell.font).vertAlign == "superscript")
    return False
