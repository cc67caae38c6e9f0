"""A dataset's keys and table as one value for each region in each panel."""

import math
import re
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.series import recent_cuts, series_columns, stated_time, wants_recent
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.amounts import is_numeric, read_amounts
from rectreport.inputs.tables.join import Join, join_rows, report_leftovers, spellings
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import are_times, in_order, is_time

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
LARGEST = 1e300
ACRONYM = re.compile(r"\b([b-df-hj-np-tv-xz]{2,4}|[a-z]{1,3}\d)\b")


@dataclass(frozen=True)
class Dataset:
    keys: DatasetKeys
    place: Place
    source: str
    steps: dict[str | None, dict[str, float | None]]
    """For each panel's step, the value of every region that has a row."""
    title: str
    parts: Mapping[tuple[str, str], dict[str | None, dict[str, float | None]]] | None = None
    """The same as `steps` for each part, by its column and its label."""


def read_dataset(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    table, roster, reading = library.open(keys, place), library.roster, library.reading
    named = _named_columns(table, keys, place, reading)
    time = None if keys.time is None else table.column(keys.time, place / "time")
    taken = {*named.values(), *([] if time is None else [time])}
    join = join_rows(table, roster, keys, taken, place, reading)
    if keys.aggregate == "count":
        named = {None: join.key}
    columns = named or _guessed_columns(table, {join.key, *taken}, keys, place, reading)
    report_leftovers(table, join, list(columns.values()), roster, reading)
    if time is None:
        cuts = {step: (column, list(join.regions)) for step, column in columns.items()}
    else:
        by_time = _rows_by_time(table, time, join, keys, place, reading)
        cuts = {step: (columns[None], rows) for step, rows in by_time.items()}
    if wants_recent(keys, cuts):
        cuts = recent_cuts(cuts, table, keys, reading)
    limits.enforce(len(cuts), limits.PANELS, "panels", place, "Choose `times` or `columns`.")
    needed = {row: table.texts(join.key)[row] for _, rows in cuts.values() for row in rows}
    amounts = {
        k: dict.fromkeys(needed, 1.0)
        if keys.aggregate == "count"
        else read_amounts(table, k, needed, keys, reading, signed=not keys.draw)
        for k in dict.fromkeys(column for column, _ in cuts.values())
    }
    steps = {}
    for step, (column, rows) in cuts.items():
        grouped = rows_by_region(table, join, rows, None if keys.aggregate else taken)
        values = {
            id: _combined((amounts[column][row] for row in its), keys.aggregate or "sum", place)
            for id, its in grouped.items()
        }
        steps[step] = _with_merged(values, roster, place, reading)
    if (
        len(steps) > 1
        and (keys.column_pattern or not keys.columns)
        and keys.times is keys.parts is None
    ):
        steps = _without_empty(steps, table.source, reading)
    title = keys.title or _title(keys.id, stated_time(table, columns, keys))
    return Dataset(keys, place, table.source, steps, title)


def _title(id: str, time: str | None) -> str:
    words = re.sub(r"[_-]+", " ", id)
    words = ACRONYM.sub(lambda found: found[0].upper(), words)
    date = f", {time}" if time and not re.search(r"\d\d", id) else ""
    return words[0].upper() + words[1:] + date


def _named_columns(
    table: Table, keys: DatasetKeys, place: Place, reading: Reading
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
    table: Table, taken: set[int], keys: DatasetKeys, place: Place, reading: Reading
) -> dict[str | None, int]:
    free = [k for k in range(len(table.names)) if k not in taken and is_numeric(table, k)]
    numeric = {table.names[k]: k for k in free}
    if len(free) == 1:
        said = f"{table.source}: the values are {table.names[free[0]]!r} (set `value`)."
        reading.guesses.append(said)
        return {None: free[0]}
    times = [table.names[k] for k in free if is_time(table.names[k])]
    times = list(numeric) if len(numeric) == len(free) and are_times(numeric) else times
    if keys.time is None and len(times) == len(set(times)) > 1:
        times = in_order(times, keys.dates, table.source) or times
        reading.guesses.append(
            f"{table.source}: a panel each for {listing(times)} (set `columns`)."
        )
        return {name: numeric[name] for name in times}
    raise InputError(
        f"{place}: set `value` or `columns` to say which numbers to draw. The columns of numbers "
        f"in {table.source} are: {listing(numeric, 20) or 'none'}."
    )


def _rows_by_time(
    table: Table, column: int, join: Join, keys: DatasetKeys, place: Place, reading: Reading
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
        limits.enforce(len(rows), limits.PANELS, "panels", place, "Choose some with `times`.")
    order = in_order(list(rows), keys.dates, table.source)
    if order is None and keys.times is None:
        reading.guesses.append(
            f"{table.source}: {quoted(keys.time)} does not hold times, so its panels keep the "
            "file's order (set `times`)."
        )
    return {time: rows[time] for time in order or rows}


def rows_by_region(
    table: Table, join: Join, rows: Iterable[int], used: set[int] | None
) -> dict[str, list[int]]:
    """Repeats are an error unless `used`, the columns that cannot explain them, is None."""
    grouped: dict[str, list[int]] = {}
    for row in rows:
        grouped.setdefault(join.regions[row], []).append(row)
    repeats = [its for its in grouped.values() if len(its) > 1]
    if repeats and used is not None:
        raise InputError(_repeat_message(table, join.key, repeats, used))
    return grouped


def _repeat_message(table: Table, key: int, repeats: Sequence[list[int]], used: set[int]) -> str:
    rows = repeats[0]
    differing = {
        table.names[k]: values
        for k in range(len(table.names))
        if k != key and k not in used and not is_time(table.names[k])
        if len(values := list(dict.fromkeys(table.texts(k)[row] for row in rows))) > 1
        if not is_numeric(table, k) or all(map(is_time, values))
    }
    lines = listing((table.body.numbers[row] for row in rows), 4)
    others = f", and {len(repeats) - 1:,} more keys repeat" if len(repeats) > 1 else ""
    fix = "Remove the extra rows"
    if differing:
        told = listing(f"{name} ({listing(values, 4)})" for name, values in differing.items())
        example = listing((f"{name}: {values[0]}" for name, values in differing.items()), 4)
        fix = (
            f"They differ in {told}. Pick one with `where: {{{example}}}`, make panels with `time`"
        )
    return (
        f"{table.at(rows[1])}: {quoted(table.texts(key)[rows[1]])} has {len(rows):,} rows "
        f"({table.body.unit}s {lines}){others}. {fix}, or combine them with `aggregate: sum`."
    )


def _combined(values: Iterable[float | None], how: str, place: Place) -> float | None:
    known = [value for value in values if value is not None]
    if known and max(known) > LARGEST:
        raise InputError(f"{place}: {max(known):g} is too large to draw. Use a larger unit.")
    return AGGREGATES[how](known) if known else None


def _with_merged(
    values: dict[str, float | None], roster: Roster, place: Place, reading: Reading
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
    return {id: value for id, value in values.items() if id in roster.drawn}


def _without_empty(
    steps: dict[str | None, dict[str, float | None]], source: str, reading: Reading
) -> dict[str | None, dict[str, float | None]]:
    empty = [step for step, values in steps.items() if set(values.values()) <= {None}]
    if not 0 < len(empty) < len(steps):
        return steps
    reading.notes.append(f"{source}: no panel for {listing(empty)}, where every value is missing.")
    return {step: values for step, values in steps.items() if step not in empty}
