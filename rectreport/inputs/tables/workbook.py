"""One sheet of an xlsx workbook."""

import io
import warnings
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.files import open_zip
from rectreport.inputs.reading import Reading
from rectreport.inputs.regions.names import fold
from rectreport.inputs.tables.grid import NUMBER_LIKE, SAMPLE_ROWS, Grid, grid_of, text_of


def read_workbook(data: bytes, path: Path, wanted: str | None, reading: Reading) -> Grid:
    with open_zip(data, path) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(f"{path}: not an xlsx workbook. Unzip it, or save it as xlsx or CSV.")
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheet = _sheet(book.worksheets, wanted, path, reading)
            source = f"{path}, sheet {sheet.title}" if len(book.worksheets) > 1 else str(path)
            return grid_of(source, enumerate(_rows(sheet), 1), usual_decimal=None)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its XML parsers raise
        raise InputError(f"{path}: the workbook is damaged ({error}). Save it again.") from None


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    yield from sheet.iter_rows(values_only=True)


def _sheet(sheets: list[Any], wanted: str | None, path: Path, reading: Reading) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        for sheet in sorted(sheets, key=lambda sheet: sheet.title != wanted):
            if fold(sheet.title) == fold(wanted):
                return sheet
        raise InputError(f"{path}: has no `sheet` {quoted(wanted)}. {suggestion(wanted, titles)}")
    if len(sheets) == 1:
        return sheets[0]
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    counts = [_rows_with_numbers(sheet) for sheet in visible]
    tables = [sheet for sheet, n in zip(visible, counts, strict=True) if 2 * n >= max(counts)]
    said = reading.notes if len(tables) > 1 else reading.guesses
    said.append(f"{path}: of {listing(titles)}, reading {tables[0].title!r} (set `sheet`).")
    return tables[0]


def _rows_with_numbers(sheet: Any) -> int:
    rows = (
        [text for text in map(text_of, row) if text] for row in islice(_rows(sheet), SAMPLE_ROWS)
    )
    return sum(len(row) > 1 and any(map(NUMBER_LIKE.fullmatch, row)) for row in rows)
