"""A dataset's keys and table as one value for each region in each panel."""

import math
import re
import statistics
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.adding.objections import objections_to
from rectreport.inputs.adding.parts import Division, divide
from rectreport.inputs.adding.question import repeat_message
from rectreport.inputs.adding.rates import why_a_rate
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.region_names import Roster
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.columns import report_skipped
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.rows import Leftovers, account_for_rows
from rectreport.inputs.tables.account.scales import scales_of, times_ten
from rectreport.inputs.tables.account.totals import Cut, check_total_columns, check_total_rows
from rectreport.inputs.tables.account.tracing import TableUse
from rectreport.inputs.tables.join import Join, join_rows, spellings
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.numbers import LARGEST, is_numeric, is_percentage, read_amounts
from rectreport.inputs.tables.series import (
    Cuts,
    recent_cuts,
    series_columns,
    stated_time,
    wants_recent,
)
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import in_order, times_among
from rectreport.model.formula import Formula

AGGREGATES: dict[str, Callable[[list[float]], float]] = {
    "sum": math.fsum,
    "count": math.fsum,
    "mean": statistics.fmean,
    "median": statistics.median,
    "min": min,
    "max": max,
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
}
ACRONYM = re.compile(r"\b([b-df-hj-np-tv-xz]{2,4}|[a-z]{1,3}\d)\b")

Steps = dict[str | None, dict[str, float | None]]


@dataclass(frozen=True)
class Dataset:
    keys: DatasetKeys
    place: Place
    source: str
    steps: Steps
    """For each panel's step, the value of every region that has a row."""
    title: str
    parts: Mapping[tuple[str, str], Steps] | None = None
    """The same as `steps` for each part, by its column and its label."""
    multiplier: float = 1
    """What the table counted in. The values are already multiplied by it."""
    misspelt: Collection[str] = ()
    """The regions that rows seem to be meant for, though they match none."""
    is_percent: bool = False
    is_rest_blank: bool = False
    """Whether what the parts leave over is only rows that name no part."""
    rate: str = ""
    """Why its values do not add up, if they do not."""
    formula: Formula | None = None


def read_dataset(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    if keys.equal:
        return _equal(keys, place, library)
    joined, columns, left = _joined(keys, place, library)
    table, roster, reading = joined.table, joined.roster, joined.reading
    found = _panel_rows(joined, columns, keys, place)
    needed = {row: joined.key_of(row) for _, rows in found.values() for row in rows}
    is_signed = keys.signed or not (keys.draw or keys.parts or keys.parts_by)
    amounts = {
        k: dict.fromkeys(needed, 1.0)
        if keys.aggregate == "count"
        else read_amounts(table, k, needed, keys, reading, signed=is_signed)
        for k in dict.fromkeys(column for column, _ in found.values())
    }
    cuts: Mapping[str | None, Cut] = {
        step: Cut(column, rows_by_region(joined, rows, bool(keys.aggregate or keys.parts_by)))
        for step, (column, rows) in found.items()
    }
    division = _added(joined, cuts, keys, place)
    used = division.rows() if division else cuts
    entry = TableUse(keys.id, joined, used, amounts, scales_of(joined, keys, needed))
    library.ledger.append(entry)
    cuts = division.wholes() if division else cuts
    rate = "" if keys.aggregate == "count" else why_a_rate(joined, max(joined.columns))
    is_one_scale = all(len(set(its.values())) < 2 for its in entry.scales.values())
    if keys.aggregate in (None, "sum") and is_one_scale:
        check_total_rows(joined, cuts.values(), left)
        check_total_columns(joined, cuts.values())
    steps = {
        step: _with_merged(_values(entry, cut, keys, place), roster, place, reading, rate)
        for step, cut in cuts.items()
    }
    is_open = (keys.column_pattern or not keys.columns) and keys.times is None
    is_open = is_open and (keys.parts is None or division is not None)
    if len(steps) > 1 and is_open:
        steps = _without_empty(steps, keys, table.source, reading)
    first = min(joined.columns)
    powers = (it.power for scales in entry.scales.values() for it in scales.values())
    return Dataset(
        keys,
        place,
        table.source,
        steps,
        keys.title or title_of(keys.id, stated_time(table, columns, keys)),
        parts=_parts(entry, division, steps, keys, place) if division else None,
        multiplier=10 ** min(powers, default=0),
        misspelt=left.misspelt,
        is_percent=any(is_percentage(joined.cell(row, first)) for row in joined.sample()),
        is_rest_blank=division is not None and division.is_rest_blank,
        rate=rate,
    )


def _added(
    joined: Joined, cuts: Mapping[str | None, Cut], keys: DatasetKeys, place: Place
) -> Division | None:
    """Puts the rows to be added before the judge, which may take some out of the cuts."""
    if keys.aggregate not in ("sum", "count") and joined.by is None:
        return None
    groups = [(cut.column, rows) for cut in cuts.values() for rows in cut.rows.values()]
    for it in objections_to(joined, groups):
        joined.reading.warnings.append(f"{joined.table.at(it.row)}: {it.reason}. " + it.fix)
    return None if joined.by is None else divide(joined, cuts, keys, place)


def _joined(
    keys: DatasetKeys, place: Place, library: Library
) -> tuple[Joined, dict[str | None, int], Leftovers]:
    """The table with its rows matched, the column for each step, and the rows that are left."""
    table, roster, reading = library.open(keys, place), library.roster, library.reading
    named = _named_columns(table, keys, place, reading)
    time = None if keys.time is None else table.column(keys.time, place / "time")
    by = None if keys.parts_by is None else table.column(keys.parts_by, place / "parts_by")
    taken = {*named.values(), *(k for k in (time, by) if k is not None)}
    join = join_rows(table, roster, keys, taken, place, reading)
    if by is not None and by in (join.key, time, *named.values()):
        use = "names the regions" if by == join.key else "already holds the values or the times"
        raise InputError(
            f"{place / 'parts_by'}: {quoted(keys.parts_by)} {use}. Name the column that says "
            "which part a row is for, such as its party."
        )
    if keys.aggregate == "count" or keys.equal:
        named = named or {None: join.key}
    columns = named or _guessed_columns(table, {join.key, *taken}, keys, place, reading)
    joined = Joined(table, join, keys, roster, reading, list(columns.values()), time, by)
    left = account_for_rows(joined)
    if not named or keys.column_pattern:
        report_skipped(joined)
    return joined, columns, left


def _panel_rows(
    joined: Joined, columns: Mapping[str | None, int], keys: DatasetKeys, place: Place
) -> Cuts:
    table, join, reading = joined.table, joined.join, joined.reading
    if joined.time is None:
        found = {step: (column, list(join.regions)) for step, column in columns.items()}
    else:
        by_time = _rows_by_time(table, joined.time, join, keys, place, reading)
        found = {step: (columns[None], rows) for step, rows in by_time.items()}
    if wants_recent(keys, found):
        found = recent_cuts(found, table, keys, reading)
    fix = advice("Choose {times} or {columns}.")
    limits.enforce(len(found), limits.PANELS, "panels", place, fix)
    return found


def _equal(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    """A table only says which panels there are, and which regions of a large map are meant."""
    title = keys.title or title_of(keys.id, None)
    if keys.file is None:
        if keys.time or keys.columns or keys.where:
            raise InputError(f"{place}: `time`, `columns` and `where` need a `file`. Add one.")
        return Dataset(keys, place, place.source, {None: {}}, title)
    joined, columns, _ = _joined(keys, place, library)
    cuts = {
        step: Cut(column, rows_by_region(joined, rows, may_repeat=True))
        for step, (column, rows) in _panel_rows(joined, columns, keys, place).items()
    }
    library.ledger.append(TableUse(keys.id, joined, cuts, {k: {} for k in columns.values()}))
    steps = {
        step: _with_merged(dict.fromkeys(cut.rows, 1.0), joined.roster, place, Reading(Path()))
        for step, cut in cuts.items()
    }
    return Dataset(keys, place, joined.table.source, steps, title)


def _parts(
    entry: TableUse, division: Division, wholes: Steps, keys: DatasetKeys, place: Place
) -> dict[tuple[str, str], Steps]:
    """A long table has no row for a part that a region lacks, so that counts as 0."""
    roster, unheard = entry.joined.roster, Reading(Path())
    rows, parts = division.wholes(), dict[tuple[str, str], Steps]()
    for name, label in division.chosen.items():
        cuts, steps = division.parts.get(name, {}), parts.setdefault((name, label), {})
        for step in wholes:
            values: dict[str, float | None] = dict.fromkeys(rows[step].rows, 0.0)
            values |= _values(entry, cuts[step], keys, place) if step in cuts else {}
            steps[step] = _with_merged(values, roster, place, unheard)
    return parts


def _values(entry: TableUse, cut: Cut, keys: DatasetKeys, place: Place) -> dict[str, float | None]:
    amounts, scales = entry.amounts[cut.column], entry.scales.get(cut.column, {})

    def scaled(row: int) -> float | None:
        amount = amounts[row]
        return times_ten(amount, scales[row].power) if amount and row in scales else amount

    how = keys.aggregate or "sum"
    return {id: _combined(map(scaled, rows), how, place) for id, rows in cut.rows.items()}


def title_of(id: str, time: str | None) -> str:
    words = re.sub(r"[_-]+", " ", id)
    words = ACRONYM.sub(lambda found: found[0].upper(), words)
    date = f", {time}" if time and not re.search(r"\d\d", id) else ""
    return words[0].upper() + words[1:] + date


def _named_columns(
    table: DataTable, keys: DatasetKeys, place: Place, reading: Reading
) -> dict[str | None, int]:
    if keys.values is not None:
        return {None: 1}
    if keys.value is not None:
        return {None: table.column(keys.value, place / "value")}
    if keys.column_pattern:
        return series_columns(table, keys, place / "columns")
    columns: dict[str | None, int] = {}
    for k, name in enumerate(keys.columns or ()):
        label, step = (keys.columns[name], name) if isinstance(keys.columns, Mapping) else (name, k)
        if label in columns:
            raise InputError(f"{place / 'columns' / step}: {quoted(label)} is listed twice.")
        columns[label] = table.column(name, place / "columns" / step)
    return columns


def _guessed_columns(
    table: DataTable, taken: set[int], keys: DatasetKeys, place: Place, reading: Reading
) -> dict[str | None, int]:
    free = [k for k in range(len(table.names)) if k not in taken and is_numeric(table, k)]
    free = [k for k in free if keys.hidden != "skip" or not table.is_hidden_column(k)]
    numeric = {table.names[k]: k for k in free}
    if len(free) == 1:
        reading.guess(f"{table.source}: the values are {table.names[free[0]]!r}", "value")
        return {None: free[0]}
    dated = times_among(numeric)
    times = [table.names[k] for k in free if table.names[k] in dated]
    if keys.time is None and len(times) == len(set(times)) > 1:
        times = in_order(times, keys.dates, table.source) or times
        reading.guess(f"{table.source}: a panel each for {listing(times)}", "columns")
        return {name: numeric[name] for name in times}
    raise InputError(
        f"{place}: "
        + advice("set {value} or {columns} to say which numbers to draw. ")
        + f"The columns of numbers in {table.source} are: {listing(numeric, 20) or 'none'}."
    )


def _rows_by_time(
    table: DataTable, column: int, join: Join, keys: DatasetKeys, place: Place, reading: Reading
) -> dict[str, list[int]]:
    texts = table.texts(column)
    rows: dict[str, list[int]] = {}
    for row in join.regions:
        rows.setdefault(texts[row], []).append(row)
    if "" in rows:
        raise InputError(f"{table.at(rows[''][0])}: {quoted(keys.time)} is blank. Fill it in.")
    is_recent = wants_recent(keys, rows)
    if keys.times is not None and not is_recent:
        found = {
            t: spellings(t, rows, table, place / "times" / k) for k, t in enumerate(keys.times)
        }
        rows = {time: [row for text in its for row in rows[text]] for time, its in found.items()}
    if not is_recent:
        fix = advice("Choose some with {times}.")
        limits.enforce(len(rows), limits.PANELS, "panels", place, fix)
    order = in_order(list(rows), keys.dates, table.source)
    if order is None and keys.times is None:
        said = f"{quoted(keys.time)} does not hold times, so its panels keep the file's order"
        reading.guess(f"{table.source}: {said}", "times")
    return {time: rows[time] for time in order or rows}


def rows_by_region(
    joined: Joined, rows: Iterable[int], may_repeat: bool = False
) -> dict[str, list[int]]:
    grouped: dict[str, list[int]] = {}
    for row in rows:
        grouped.setdefault(joined.join.regions[row], []).append(row)
    if not may_repeat and (repeats := [its for its in grouped.values() if len(its) > 1]):
        raise InputError(repeat_message(joined, repeats))
    return grouped


def _combined(values: Iterable[float | None], how: str, place: Place) -> float | None:
    known = [value for value in values if value is not None]
    if known and max(map(abs, known)) > LARGEST:
        raise InputError(
            f"{place}: {max(known, key=abs):g} is too large to draw. Use a larger unit."
        )
    return AGGREGATES[how](known) if known else None


def _with_merged(
    values: dict[str, float | None], roster: Roster, place: Place, reading: Reading, rate: str = ""
) -> dict[str, float | None]:
    """A merged region has its own row's value, or else the sum of its members'."""
    for entry in roster.drawn.values():
        has_own_row = entry.id in values and entry.id not in entry.members
        if not has_own_row and any(id in values for id in entry.members):
            lacking = [id for id in entry.members if values.get(id) is None]
            values[entry.id] = _combined(map(values.get, entry.members), "sum", place)
            if lacking and values[entry.id] is not None:
                said = f"{place}: the sum for {entry.name} lacks a value for {listing(lacking)}."
                reading.warnings.append(said)
            if rate and len(entry.members) - len(lacking) > 1:
                reading.warnings.append(
                    f"{place}: {rate}, so its sum for {entry.name} means nothing. Give that region "
                    + advice("a row of its own, or set {adds_up:true} if these are amounts.")
                )
    return {id: value for id, value in values.items() if id in roster.drawn}


def _without_empty(steps: Steps, keys: DatasetKeys, source: str, reading: Reading) -> Steps:
    empty = [step for step, values in steps.items() if set(values.values()) <= {None}]
    keeps_blanks = keys.missing == "placeholder" if keys.missing else reading.keeps_blanks
    may_wait = reading.is_live and keeps_blanks and keys.measure == "area"
    if may_wait and 0 < len(empty) < len(steps) and reading.remembered().awaits_panels:
        # The time after the last that has figures is the one that is about to be counted.
        order = list(steps)
        last = max(k for k, step in enumerate(order) if step not in empty)
        if None not in steps[order[last]].values():
            empty = [step for step in empty if step not in order[last + 1 : last + 2]]
    if not 0 < len(empty) < len(steps):
        return steps
    reading.notes.append(f"{source}: no panel for {listing(empty)}, where every value is missing.")
    return {step: values for step, values in steps.items() if step not in empty}
