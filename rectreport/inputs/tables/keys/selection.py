"""The rows that `where` and `hidden` ask for."""

from collections.abc import Collection, Sequence

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.reading import Place
from rectreport.inputs.regions.names import fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import same_time


def selected_rows(table: DataTable, keys: TableKeys, place: Place) -> Sequence[int]:
    rows: Sequence[int] = range(len(table.body.rows))
    if keys.hidden == "skip":
        rows = [row for row in rows if not table.is_hidden_row(row)]
    for name, values in keys.where.items():
        here = place / "where" / name
        texts = table.texts(table.column(name, here))
        offered = dict.fromkeys(texts[row] for row in rows)
        wanted = {text for value in values for text in spellings(value, offered, table, here)}
        rows = [row for row in rows if texts[row] in wanted]
    return rows


def spellings(value: str, offered: Collection[str], table: DataTable, place: Place) -> list[str]:
    """The cells that a value in the project file means."""
    folded = fold(value)
    found = [text for text in offered if fold(text) == folded]
    if value in found:
        found = [text for text in found if text.casefold() == value.casefold()]
    found = found or [text for text in offered if same_time(text, value)]
    if not found:
        hint = suggestion(value, filter(None, offered))
        raise InputError(f"{place}: no row of {table.source} has {quoted(value)}. {hint}")
    return found
