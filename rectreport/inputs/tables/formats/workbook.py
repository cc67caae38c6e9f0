"""Opening a workbook of any kind, and choosing its sheet."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import (
    NUMBER_LIKE,
    SAMPLE_ROWS,
    CellGrid,
    IsRegion,
    Unsaved,
    grid_of,
    text_of,
)
from rectreport.inputs.context import Reading
from rectreport.inputs.files import open_zip
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.formats.sheet import Hidden, Sheet
from rectreport.inputs.tables.numbers import is_number

OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
HEADER_ROWS = 30
DOUBTFUL_ROW = 0.3

Sample = list[list[str]]


def read_workbook(
    data: bytes, path: Path, keys: TableKeys, reading: Reading, is_region: IsRegion
) -> CellGrid:
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(data, path, keys)
            if keys.sheet is not None:
                sheet = _named(sheets, keys.sheet, path)
            else:
                sheet = _likeliest(sheets, keys, path, reading, is_region)
            source = f"{path}, sheet {sheet.title}" if len(sheets) > 1 else str(path)
            hidden = Hidden()
            grid = grid_of(source, enumerate(sheet.rows(hidden), 1), usual_decimal=None)
            return replace(
                grid,
                sheet=sheet.title,
                sheets=[it.title for it in sheets if it.is_visible or it is sheet],
                hidden_rows=hidden.rows,
                hidden_columns=hidden.columns,
            )
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the readers let through whatever their parsers raise
        raise InputError(f"{path}: the workbook is damaged ({error}). Save it again.") from None


def _sheets(data: bytes, path: Path, keys: TableKeys) -> list[Sheet]:
    if data.startswith(OLD_EXCEL_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{path}: the workbook has a password. Save a copy without one.")
        from rectreport.inputs.tables.formats.xls import xls_sheets

        return xls_sheets(data, keys.encoding, path)
    with open_zip(data, path) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            from rectreport.inputs.tables.formats.ods import ods_sheets

            return ods_sheets(archive.read("content.xml"), path)
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
            raise InputError(
                f"{path}: not an xlsx, xls or ods workbook. Unzip it, or save it as xlsx or CSV."
            )
        from rectreport.inputs.tables.formats.xlsx import xlsx_sheets

        return xlsx_sheets(data, archive, path)


def _named(sheets: list[Sheet], wanted: str, path: Path) -> Sheet:
    for sheet in sorted(sheets, key=lambda sheet: sheet.title != wanted):
        if fold(sheet.title) == fold(wanted):
            return sheet
    hint = suggestion(wanted, [sheet.title for sheet in sheets])
    raise InputError(f"{path}: has no `sheet` {quoted(wanted)}. {hint}")


def _likeliest(
    sheets: list[Sheet], keys: TableKeys, path: Path, reading: Reading, is_region: IsRegion
) -> Sheet:
    """The first with about as many regions' numbers as any, and with the columns asked for."""
    if not sheets:
        raise InputError(f"{path}: the workbook has no sheets.")
    if len(sheets) == 1:
        return sheets[0]
    samples = _samples(sheets, path)
    scores = {sheet: _regions_with_numbers(rows, is_region) for sheet, rows in samples.items()}
    if not any(scores.values()):
        scores = {sheet: _rows_with_numbers(rows) for sheet, rows in samples.items()}
    fitting = [sheet for sheet in sheets if scores[sheet]] or sheets
    fitting = [sheet for sheet in fitting if sheet.is_visible] or fitting
    wanted = {fold(name) for name in keys.named_columns}
    present = {
        sheet: len(wanted & {fold(cell) for row in samples[sheet][:HEADER_ROWS] for cell in row})
        for sheet in fitting
    }
    fitting = [sheet for sheet in fitting if present[sheet] == max(present.values())]
    best = max(scores[sheet] for sheet in fitting)
    chosen, *rivals = (sheet for sheet in fitting if 2 * scores[sheet] >= best)
    if rivals:
        reading.warnings.append(
            f"{path}: reading the sheet {chosen.title!r}, but "
            f"{listing(repr(sheet.title) for sheet in rivals)} would fit as well. "
            + advice("Set {sheet}.")
        )
    else:
        titles = listing(sheet.title for sheet in sheets)
        reading.guess(f"{path}: of {titles}, reading {chosen.title!r}", "sheet")
    return chosen


def _samples(sheets: list[Sheet], path: Path) -> dict[Sheet, Sample]:
    """The filled cells of each sheet's first rows. A formula counts as a number."""
    samples: dict[Sheet, Sample] = {sheet: [] for sheet in sheets}
    rows = cells = 0
    for sheet in sheets:
        for row in islice(sheet.rows(Hidden()), SAMPLE_ROWS):
            rows, cells = rows + 1, cells + len(row)
            limits.enforce_table(rows, cells, path)
            filled = (it for it in row if it is not None)
            texts = ("0" if isinstance(it, Unsaved) else text_of(it) for it in filled)
            samples[sheet].append(list(filter(None, texts)))
    return samples


def _rows_with_numbers(rows: Sample) -> float:
    return sum(len(row) > 1 and any(map(NUMBER_LIKE.fullmatch, row)) for row in rows)


def _regions_with_numbers(rows: Sample, is_region: IsRegion) -> float:
    def weight(row: Sequence[str]) -> float:
        # A list of contents has its numbers first, and a small number can pass for a code.
        named = [k for k, cell in enumerate(row[:HEADER_ROWS]) if is_region(cell)]
        numbers = [k for k, cell in enumerate(row[: 2 * HEADER_ROWS]) if is_number(cell)]
        if not named or not set(numbers) - {named[0]}:
            return 0
        is_sure = any(k < numbers[-1] and (k not in numbers or row[k][0] == "0") for k in named)
        return 1 if is_sure else DOUBTFUL_ROW

    across = (
        sum(not is_number(cell) and is_region(cell) for cell in row)
        for k, row in enumerate(rows[:HEADER_ROWS])
        if any(2 * sum(map(is_number, below)) >= len(row) > 2 for below in rows[k + 1 : k + 4])
    )
    return max([sum(map(weight, rows)), *(count for count in across if count > 1)])
