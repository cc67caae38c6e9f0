"""Telling what kind of table a file holds, and reading it."""

import re
from collections.abc import Collection
from pathlib import Path

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.cells import CellGrid, IsRegion
from rectreport.inputs.context import Reading
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.formats.delimited import delimited_grid
from rectreport.inputs.tables.formats.records import json_grid
from rectreport.inputs.tables.formats.workbook import OLD_EXCEL_SIGNATURE, read_workbook

MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|head|meta|body|table|div|style)\b", re.IGNORECASE)
BINARY_BY = 16
"""The signature of most binary files has a NUL among so many characters."""


def read_grid(
    path: Path,
    keys: TableKeys,
    reading: Reading,
    names: Collection[str] = (),
    is_region: IsRegion = lambda _: False,
) -> CellGrid:
    """`names` are words that the table is likely to hold, which help to tell its encoding."""
    data = files.read_bytes(path)
    if data.startswith((files.ZIP_SIGNATURE, OLD_EXCEL_SIGNATURE)):
        return read_workbook(data, path, keys, reading, is_region)
    text = files.decode(data, path, reading, keys.encoding, names)
    if "\0" in text[:BINARY_BY] or 100 * text.count("\0") > max(len(text), 300):
        raise InputError(f"{path}: not a CSV, TSV, xlsx, xls, ods or JSON table. Save it as one.")
    text = text.replace("\0", "\ufffd")  # which matters only in a cell that is read
    if MARKUP.match(text):
        raise InputError(
            f"{path}: holds a web page or XML, whatever its name says. If it is an error page, "
            "download it again; otherwise open it in a spreadsheet and save it as xlsx or CSV."
        )
    if "json" in path.suffix.lower() or re.match(r'\s*(\[\s*[{\[]|\{\s*")', text):
        return json_grid(text, str(path), is_region, reading)
    return delimited_grid(text, str(path), keys.separator, reading)
