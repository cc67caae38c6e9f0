"""Telling what kind of table a file holds, and reading it."""

import re
from collections.abc import Collection
from pathlib import Path

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.delimited import delimited_grid
from rectreport.inputs.tables.grid import Grid
from rectreport.inputs.tables.records import json_grid

OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"


def read_grid(path: Path, keys: TableKeys, reading: Reading, names: Collection[str] = ()) -> Grid:
    """`names` are words that the table is likely to hold, which help to tell its encoding."""
    data = files.read_bytes(path)
    if data.startswith(files.ZIP_SIGNATURE):
        from rectreport.inputs.tables.workbook import read_workbook

        return read_workbook(data, path, keys.sheet, reading)
    if data.startswith(OLD_EXCEL_SIGNATURE):
        raise InputError(f"{path}: an old or encrypted workbook. Save it as plain .xlsx or CSV.")
    text = files.decode(data, path, reading, keys.encoding, names)
    if "\0" in text:
        raise InputError(f"{path}: not a CSV, TSV, xlsx or JSON table. Save it as one of those.")
    if "json" in path.suffix.lower() or re.match(r'\s*(\[\s*[{\[]|\{\s*")', text):
        return json_grid(text, str(path))
    return delimited_grid(text, str(path), keys.separator, reading)
