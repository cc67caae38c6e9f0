"""A series that follows its table: the columns that `{time}` finds, and the `recent` times."""

import re
from collections.abc import Collection, Mapping, Sequence
from math import ceil

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import ANY_TIME, DatasetKeys
from rectreport.inputs.tables.join import spellings
from rectreport.inputs.tables.numbers import is_missing
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import in_order, is_time, moment, times_among

Cuts = dict[str | None, tuple[int, list[int]]]
"""For each panel's step, its column and its rows."""

RECENT, LATEST = "recent", "latest"
ZERO = re.compile(r"0([.,]0+)?")
ALL_IF_AT_MOST = 12
CHOSEN = 8
STRIDES = (2, 5, 10)
WELL_COVERED = 0.8
"""A time is passed over if it has values for fewer regions than this share of the best time's."""
LATEST_COVERED = 0.9
"""The report opens on the last time, so that one must be fuller."""


def series_columns(table: DataTable, keys: DatasetKeys, place: Place) -> dict[str | None, int]:
    """The columns whose headings fit the dataset's pattern, by their times and in their order."""
    before, _, after = map(re.escape, str(keys.column_pattern).partition(ANY_TIME))
    fitting = [
        (found[1], k)
        for k, name in enumerate(table.names)
        if (found := re.fullmatch(f"(?i){before}(.+){after}", name))
    ]
    times = times_among([time for time, _ in fitting])
    columns: dict[str, int] = {}
    for time, k in fitting:
        if time in times and columns.setdefault(time, k) != k:
            raise InputError(
                f"{place}: {table.source} has two columns for {quoted(time)}, columns "
                f"{columns[time] + 1} and {k + 1}. Remove one, or list the columns to draw."
            )
    if not columns:
        raise InputError(
            f"{place}: no heading of {table.source} is {quoted(keys.column_pattern)} with a time "
            f"in place of {ANY_TIME}. Its headings are {listing(table.names)}."
        )
    if keys.times is not None and not wants_recent(keys, columns):
        wanted = (it for time in keys.times for it in spellings(time, columns, table, place))
        columns = {time: columns[time] for time in wanted}
    order = in_order(list(columns), keys.dates, table.source) or columns
    return {time: columns[time] for time in order}


def wants_recent(keys: DatasetKeys, offered: Collection[str | None]) -> bool:
    return any(keys.times == (word,) and word not in offered for word in (RECENT, LATEST))


def recent_cuts(cuts: Cuts, table: DataTable, keys: DatasetKeys, reading: Reading) -> Cuts:
    """The panels that `recent` or `latest` leaves. A later time that is passed over is named."""

    def filled(column: int, rows: Sequence[int]) -> int:
        texts = map(table.texts(column).__getitem__, rows)
        known = [it for it in texts if not is_missing(it) and it not in keys.missing_marks]
        return 0 if all(map(ZERO.fullmatch, known)) else len(known)

    coverage = {str(step): filled(*cut) for step, cut in cuts.items()}
    chosen, every = chosen_times(coverage), list(coverage)
    chosen = chosen[-1:] if keys.times == (LATEST,) else chosen
    if later := every[every.index(chosen[-1]) + 1 :]:
        reading.notes.append(
            f"{table.source}: no panel for {listing(later)}, where many regions have no value yet."
        )
    reading.guesses.append(
        f"{table.source}: of {len(every):,} times, drawing {listing(chosen, ALL_IF_AT_MOST)} "
        + advice("(list others in {times}).")
    )
    return {step: cuts[step] for step in chosen}


def stated_time(
    table: DataTable, columns: Mapping[str | None, int], keys: DatasetKeys
) -> str | None:
    """The time that `value` or `where` picks, for a lone panel, which has no step to date it."""
    if None not in columns or keys.time is not None:
        return None
    picked = [values[0] for values in keys.where.values() if len(values) == 1]
    return next(filter(is_time, [table.names[columns[None]], *picked]), None)


def chosen_times(coverage: Mapping[str, int]) -> list[str]:
    """Recent, round and well-covered ones. `coverage` counts each time's values, in order."""
    most = max(coverage.values())
    times = [time for time, count in coverage.items() if count >= WELL_COVERED * most]
    while coverage[times[-1]] < LATEST_COVERED * most:
        times.pop()
    if len(times) <= ALL_IF_AT_MOST:
        return times
    moments = [moment(time) or moment(time, False) for time in times]
    years = {int(it[0]): time for it, time in zip(moments, times, strict=True) if it}
    if len(years) == len(times) and len(rounded := _round_years(list(years))) >= CHOSEN // 2:
        return [years[year] for year in rounded]
    stride = ceil(len(times) / CHOSEN)
    # Months and quarters have seasons, so like is compared with like.
    alike = [time for it, time in zip(moments, times, strict=True) if _is_like(it, moments[-1])]
    return alike[-CHOSEN:] if len(alike) > 2 else times[::-stride][::-1]


def _is_like(one: tuple[float, ...] | None, other: tuple[float, ...] | None) -> bool:
    return bool(one and other and one[1:] == other[1:])


def _round_years(years: list[int]) -> list[int]:
    last = max(years)
    for stride in STRIDES:
        earlier = [year for year in years if year % stride == 0 and last - year > stride / 3]
        if len(earlier) < CHOSEN:
            break
    return [*earlier[1 - CHOSEN :], last]
