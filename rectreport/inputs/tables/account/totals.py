"""Checking the figures that are drawn against a table's own total rows and columns."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.hints import is_total, mentions_total
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.sums import adds_up, find_sums, plain, rounding
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.rows import NATION, Leftovers, Reason, country_named

OPTIONAL_TRIED = 8
UNALLOCATED = 0.05
"""How much of a country's figure may belong to none of its regions."""
FILLER = re.compile(
    r"[(\[].*[)\]]|\d\)|\b(of|for|all|the|national|provinces|states|regions|count\w*)\b"
)
MOST_PARTS = 40


@dataclass(frozen=True)
class Cut:
    """The cells of one panel."""

    column: int
    rows: Mapping[str, list[int]]
    """By region."""


def check_total_rows(joined: Joined, cuts: Collection[Cut], left: Leftovers) -> None:
    totals, allowance = _total_rows(joined, left)
    if not totals:
        return
    join, times = joined.join, dict[str, tuple[list[int], dict[object, list[int]]]]()
    for row in totals:
        times.setdefault(joined.time_of(row), ([], {}))[0].append(row)
    loose = (row for row, why in left.reasons.items() if why in (None, Reason.ELSEWHERE))
    ignored = (row for row in join.ignored if not mentions_total(joined.key_of(row)))
    for row in (*join.outside_rows, *ignored, *loose):
        if row not in totals and (time := joined.time_of(row)) in times:
            times[time][1].setdefault(joined.key_of(row) or row, []).append(row)
    faults = []
    for cut in cuts:
        rows = [row for its in cut.rows.values() for row in its]
        if not rows or (time := joined.time_of(rows[0])) not in times:
            continue
        its_totals, others = times[time]
        parts, stated = joined.figures(rows, cut.column), joined.figures(its_totals, cut.column)
        optional = [math.fsum(joined.figures(its, cut.column)) for its in others.values()]
        everyone = [*rows, *(row for its in others.values() for row in its)]
        has_gaps = len(joined.figures(everyone, cut.column)) < len(everyone)
        if allowance:
            has_gaps = has_gaps or len(cut.rows) + len(others) < _regions_in_all(joined)
        if stated and parts and not _agree(parts, optional, stated, has_gaps, allowance):
            row = max(its_totals, key=lambda row: joined.figure(row, cut.column) or 0)
            name = quoted(" ".join(left.labels[row])) if left.labels[row] else "a row with no name"
            faults.append(
                f"{joined.table.at(row)}: {name} has "
                f"{plain(max(stated))} in {quoted(joined.table.names[cut.column])}, but the "
                f"regions add up to {plain(math.fsum(parts))}"
                + f" and the other rows to {plain(math.fsum(optional))}"
                * any(optional)
            )
    if faults:
        more = f" {len(faults) - 1:,} more panels differ too." * (len(faults) > 1)
        joined.reading.warnings.append(
            f"{faults[0]}.{more} "
            + advice("Check the figures, or {ignore} that row if it counts more.")
        )


def _regions_in_all(joined: Joined) -> float:
    """Where the map is cut from a larger one, the table may be too. Territories need no rows."""
    return max(len(joined.roster.wanted), 0.9 * len(joined.roster.entries))


def _total_rows(joined: Joined, left: Leftovers) -> tuple[set[int], float]:
    """The rows that stand for the whole, and by what share they may exceed the regions' sum."""
    rows: dict[tuple[str, ...], set[int]] = {}
    for row, texts in left.labels.items():
        if left.reasons[row] in (Reason.TOTAL, Reason.ELSEWHERE):
            rows.setdefault(tuple(texts), set()).add(row)
    if named := [its for texts, its in rows.items() if texts and _is_plain_total(texts[-1])]:
        return set[int]().union(*named), 0
    wholes = []
    for texts, its in rows.items():
        bare = [" ".join(it for it in text.split() if not is_total(it)) for text in texts]
        country = country_named(bare, joined)
        is_home = (country and country == joined.country) or any(map(NATION.fullmatch, bare))
        if is_home or (not texts and len(rows) == 1):
            wholes.append((its, UNALLOCATED))
        elif "world" in map(fold, bare) or (country and not joined.country):
            wholes.append((its, math.inf))
    return wholes[0] if len(wholes) == 1 else (set(), 0)


def _is_plain_total(text: str) -> bool:
    """As `Sum of all states` is. `Total mainland` may leave some out."""
    is_partial = re.search(r"(?i)\b(ex[c.]\w*|without|ohne|hors|only)", text)
    return is_total(text) or (is_total(FILLER.sub("", text.lower()).strip()) and not is_partial)


def _agree(
    parts: Sequence[float],
    optional: Sequence[float],
    stated: Sequence[float],
    has_gaps: bool,
    allowance: float,
) -> bool:
    """`optional` are rows that are not drawn, which a total may count or not."""
    whole, top, most = math.fsum(parts), max(parts), max(stated)
    is_within = min(*parts, *optional, top) <= most <= max(top, *optional, top)
    if is_within and (len(parts) <= 3 or most < 0.6 * (whole - top)):
        return True  # an average
    if min(parts) < 0 and is_within:
        return True
    if most > whole and has_gaps:
        return True
    if allowance and whole <= most <= (whole + math.fsum(optional)) * (1 + allowance):
        return True
    if allowance == math.inf and most < 0.9 * (whole - top):
        return True  # another country, for comparison
    sums = {0.0}
    for figure in optional[:OPTIONAL_TRIED]:
        sums |= {it + figure for it in sums}
    sums |= {math.fsum(optional) - it for it in (0, *optional)}
    sums |= {-it for it in parts} if allowance else set()  # as the US's leaves out Puerto Rico
    slack = rounding([*parts, *optional, most])
    # Several may be the totals of blocks, with or without a grand total.
    totals = {most, math.fsum(stated)}
    return any(abs(whole + it - total) <= slack for it in sums for total in totals)


def check_total_columns(joined: Joined, cuts: Collection[Cut]) -> None:
    """Warn of the few rows that do not add up, where the rest show which columns should."""
    table, drawn = joined.table, {cut.column for cut in cuts}
    near = {k for it in drawn for k in range(it - MOST_PARTS, it + MOST_PARTS + 1)}
    totals = [k for k, name in enumerate(table.names) if k in near and mentions_total(name)]
    if not totals or len(table.names) < 4 or len(joined.join.regions) < 4:
        return
    numeric = joined.numeric_columns
    rows = sorted({row for cut in cuts for its in cut.rows.values() for row in its})
    sums = list(find_sums(joined.across(joined.sample(), numeric), totals, totals))
    for total in totals:
        own = [it for it in sums if it.whole == total and not drawn.isdisjoint((total, *it.parts))]
        if not own:
            continue
        own.sort(key=lambda it: (-it.agreeing, len(it.parts)))
        best = own[0]
        wrong = [row for row in rows if all(_differs(joined, row, total, it.parts) for it in own)]
        if wrong and best.agreeing > 2 and 2 * len(wrong) < len(rows):
            row, names = wrong[0], listing((quoted(table.names[k]) for k in best.parts), 4)
            joined.reading.warnings.append(
                f"{table.at(row)}: {quoted(table.names[total])} for {joined.key_of(row)} is "
                f"{plain(joined.figure(row, total) or 0)}, but the columns {names} add up to "
                f"{plain(math.fsum(_across(joined, row, best.parts)))}."
                + f" {len(wrong) - 1:,} more rows differ too." * (len(wrong) > 1)
                + " In the other rows they agree, so check these figures."
            )


def _across(joined: Joined, row: int, columns: Collection[int]) -> list[float]:
    return [it for k in columns if (it := joined.figure(row, k)) is not None]


def _differs(joined: Joined, row: int, total: int, columns: Sequence[int]) -> bool:
    """Unless a blank, or a further column that is mostly empty, may make up the difference."""
    parts, stated = _across(joined, row, columns), joined.figure(row, total)
    if (
        stated is None
        or adds_up(parts, stated)
        or (len(parts) < len(columns) and stated > sum(parts))
    ):
        return False
    others = set(joined.numeric_columns) - {total, *columns}
    return stated - math.fsum(parts) not in _across(joined, row, others)
