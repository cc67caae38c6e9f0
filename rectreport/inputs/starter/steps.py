"""Which of a long series' times to draw."""

from collections.abc import Mapping
from math import ceil

from rectreport.inputs.tables.times import moment

ALL_IF_AT_MOST = 12
CHOSEN = 8
STRIDES = (2, 5, 10)
WELL_COVERED = 0.8
"""A time is passed over if it has values for fewer regions than this share of the best time's."""
LATEST_COVERED = 0.9
"""The report opens on the last time, so that one must be fuller."""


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
