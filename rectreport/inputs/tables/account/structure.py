"""Rows that are not what they seem: below another header, short of a cell, or hidden."""

from collections.abc import Collection

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.regions.names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.grid import text_of
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.times import is_time
from rectreport.inputs.tables.widths import report_short_lines

COLUMNS_TRIED = 4


def check_structure(joined: Joined) -> set[int]:
    """Returns the rows that only repeat the header."""
    table, join = joined.table, joined.join
    used = {join.key, *joined.columns, *(k for k in (joined.time, joined.by) if k is not None)}
    headings = [{fold(name), *map(fold, others)} for name, others in _names(joined)]
    used |= {k for k, its in enumerate(headings) if its & set(map(fold, joined.keys.where))}
    report_short_lines(table, join.regions, used, joined.reading)
    _report_hidden(joined)
    return _repeated_headers(joined, used, headings)


def _names(joined: Joined) -> list[tuple[str, set[str]]]:
    return list(zip(joined.table.names, joined.table.other_names, strict=True))


def _repeated_headers(joined: Joined, used: Collection[int], headings: list[set[str]]) -> set[int]:
    """Stops at a header that gives the rows below it other columns, as in files pasted together."""
    table, join = joined.table, joined.join
    known = set[str]().union(*headings)
    keys = table.texts(join.key)
    suspects = {text for text in set(keys) if not text or fold(text) in known}
    rows = {row for row, text in enumerate(keys) if text in suspects}
    columns = [table.texts(k) for k in sorted(used)[:COLUMNS_TRIED]]
    rows.update(row for row in join.strays for its in columns if fold(its[row]) in known)
    repeats, last = set(), max(join.regions)
    for row in sorted(rows):
        cells = {k: text_of(joined.cell(row, k)) for k in range(len(table.body.rows[row]))}
        words = [text for text in cells.values() if text]
        if row in join.regions or row in join.outside_rows or len(words) < 2:
            continue
        new = [text for text in words if fold(text) not in known]
        has_amount = any(is_number(text) and not is_time(text) for text in new)
        is_alike = len(words) - len(new) > 1 or (
            keys[row] and fold(keys[row]) in headings[join.key]
        )
        if has_amount or not is_alike:
            continue
        repeats.add(row)
        moved = [k for k in sorted(used) if cells.get(k) and fold(cells[k]) not in headings[k]]
        moved = [k for k in moved if k != join.key or cells[k] not in new]
        if moved and min(join.regions) < row < last and table.header_cells:
            raise InputError(
                f"{table.at(row)}: a second header has {quoted(cells[moved[0]])} where the first "
                f"has {quoted(table.names[moved[0]])}, so the rows below it would be misread. Give "
                "both parts the same columns, or put each in a file of its own."
            )
    return repeats


def _report_hidden(joined: Joined) -> None:
    table, body = joined.table, joined.table.body
    if joined.keys.hidden or not (body.hidden_rows or body.hidden_columns):
        return
    if rows := list(filter(table.is_hidden_row, joined.join.regions)):
        joined.reading.warnings.append(
            f"{table.source}: {body.unit}s that are hidden or filtered out are read too: "
            f"{listing(dict.fromkeys(body.numbers[row] for row in rows))}. "
            + advice("Set {hidden:skip} to leave them out, or {hidden:read} to keep them.")
        )
