"""What became of the columns and the periods that nothing draws."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import SAMPLE_ROWS, text_of
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.tracing import TableUse
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.series import LATEST, RECENT, wants_recent
from rectreport.inputs.tables.times import in_order, is_time, split_at_time

YEAR = re.compile(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)")
FEW = 2
WELL_COVERED = 0.9


def account_for_columns(entries: Sequence[TableUse]) -> None:
    """Looks at all the uses of each table together, as one may draw what another leaves."""
    by_source: dict[str, list[TableUse]] = {}
    for entry in entries:
        if entry.joined.keys.file:
            by_source.setdefault(entry.joined.table.source, []).append(entry)
    for its in by_source.values():
        joined = its[0].joined
        table = joined.table
        used = {it.joined.table.names[k] for it in its for k in it.joined.columns}
        used |= {name for it in its for name in it.joined.keys.named_columns}
        used = set(map(fold, used))
        steps = {step for it in its if it.joined.time is not None for step in it.cuts}
        for entry in its:
            _report_later_periods(entry, used, steps)
        spare = [table.names[k] for k in joined.numeric_columns]
        if spare := [quoted(name) for name in spare if fold(name) not in used]:
            joined.reading.guesses.append(
                f"{table.source}: columns of numbers that the project does not ask for: "
                f"{listing(spare)}."
            )
        _report_unheaded(joined)


def _report_unheaded(joined: Joined) -> None:
    table, width = joined.table, len(joined.table.names)
    rows = joined.sample()
    beyond = [
        row for row in rows if any(map(is_number, map(text_of, table.body.rows[row][width:])))
    ]
    if 2 * len(beyond) > len(rows):
        joined.reading.warnings.append(
            f"{table.at(beyond[0])}: there are numbers to the right of the last heading, "
            f"{quoted(table.names[-1])}, and they are left out. Give their column a heading."
        )


def _report_later_periods(
    entry: TableUse, used: Collection[str], steps: Collection[object]
) -> None:
    joined, keys = entry.joined, entry.joined.keys
    if not isinstance(keys, DatasetKeys) or wants_recent(keys, entry.cuts):
        return
    if keys.times and joined.time is not None:
        key, (column, *_) = "times", joined.columns
        cells: dict[str, list[tuple[int, int]]] = {}
        for row in joined.join.regions:
            cells.setdefault(joined.time_of(row), []).append((row, column))
        rows = (its[0] for cut in entry.cuts.values() for its in cut.rows.values())
        drawn = set(map(joined.time_of, rows))
        times = {time: time for time in cells if time in drawn or time not in steps}
    elif keys.columns and (keys.times or not keys.column_pattern):
        key, names = "times" if keys.times else "columns", joined.table.names
        drawn = {names[k] for k in joined.columns}
        family = {_without_time(name) for name in drawn}
        members = {
            name: k
            for k, name in enumerate(names)
            if {_without_time(name)} == family and (name in drawn or fold(name) not in used)
        }
        some = joined.sample(SAMPLE_ROWS)
        times = {name: _time_in(name) for name in members}
        cells = {name: [(row, k) for row in some] for name, k in members.items()}
    else:
        return
    order = _in_order(times, keys) if drawn and drawn <= times.keys() else []
    if not order:
        return
    places = sorted(map(order.index, drawn))

    def coverage(name: str) -> int:
        return sum(bool(joined.figure(*cell)) for cell in cells[name])

    ignored, last = set(map(fold, keys.ignore)), places[-1]
    if later := [it for it in order[last + 1 :] if fold(it) not in ignored and coverage(it)]:
        # A few times that were picked out, or that stop long before the table does, are a choice.
        is_series = len(places) > 3 or 0 < last - places[0] < len(places)
        is_new = len(later) <= FEW or last < len(places)
        is_full = max(map(coverage, later)) >= WELL_COVERED * max(map(coverage, drawn))
        reading = joined.reading
        said = reading.warnings if is_series and is_full else reading.notes
        (said if is_new else reading.guesses).append(
            f"{joined.table.source}: the `{key}` of {quoted(keys.id)} end at {order[last]}, but "
            f"the table goes on with {listing(later)}. "
            + advice("Add that there, or list it in {ignore}.")
        )


def _time_in(name: str) -> str:
    return found[1] if (found := split_at_time(name)) else ""


def _without_time(name: str) -> tuple[str, str] | None:
    """What the columns of one series have in common."""
    return (fold(found[0]), fold(found[2])) if (found := split_at_time(name)) else None


def _in_order(times: Mapping[str, str], keys: DatasetKeys) -> list[str]:
    names = {time: name for name, time in times.items()}
    with suppress(InputError):
        if len(names) == len(times) and all(names):
            return [names[time] for time in in_order(list(names), keys.dates, "") or ()]
    return []


def report_skipped(joined: Joined) -> None:
    """Where the columns were guessed, warn of one that a reader would expect, or would not."""
    table, keys, names = joined.table, joined.keys, joined.table.names
    hidden = [names[k] for k in joined.columns if table.is_hidden_column(k)]
    if hidden and not keys.hidden:
        joined.reading.warnings.append(
            f"{table.source}: hidden columns are drawn too: {listing(map(quoted, hidden))}. "
            + advice("Set {hidden:skip} to leave them out, or {hidden:read} to keep them.")
        )
    if getattr(keys, "times", None) not in (None, (RECENT,), (LATEST,)):
        return
    if not all(is_time(names[k]) for k in joined.columns):
        return
    years = {year for k in joined.columns for year in YEAR.findall(names[k])}
    ignored = set(map(fold, keys.ignore))
    skipped = [
        name
        for k, name in enumerate(names)
        if k not in (joined.join.key, joined.time, *joined.columns) and fold(name) not in ignored
        if is_time(name) or (len(its := YEAR.findall(name)) == 1 and its[0] not in years)
        if not (keys.hidden == "skip" and table.is_hidden_column(k))
        if any(is_number(text_of(joined.cell(row, k))) for row in joined.sample())
    ]
    if skipped:
        joined.reading.warnings.append(
            f"{table.source}: there is no panel for {listing(map(quoted, skipped))}, whose heading "
            "is no plain time or whose cells are mostly not numbers. "
            + advice("Set {columns}, or {ignore} it.")
        )
