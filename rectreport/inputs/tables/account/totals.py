"""Checking the figures that are drawn against a table's own total rows and columns."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import quoted
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.rows import NATION, Leftovers, Reason, country_named
from rectreport.inputs.tables.account.sums import adds_up, is_total, mentions_total, plain, rounding

OPTIONAL_TRIED = 8
UNALLOCATED = 0.05
"""How much of a country's figure may belong to none of its regions."""
FILLER = re.compile(
    r"[(\[].*[)\]]|\d\)|\b(of|for|all|the|national|provinces|states|regions|count\w*)\b"
)
SHARE = re.compile(r"%|\b(percent\w*|pct|share)\b", re.IGNORECASE)
MOST_PARTS = 40
MOSTLY = 0.6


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
    totals = [
        k
        for k, name in enumerate(table.names)
        if mentions_total(name) and not drawn.isdisjoint(range(k - MOST_PARTS, k + MOST_PARTS + 1))
    ]
    if not totals or len(table.names) < 4 or len(joined.join.regions) < 4:
        return
    numeric, sample = set(joined.numeric_columns()), joined.sample()
    rows = sorted({row for cut in cuts for its in cut.rows.values() for row in its})
    for total in (k for k in totals if k in numeric):
        parts = _parts_of(joined, total, numeric, sample, drawn)
        wrong = [row for row in rows if _differs(joined, row, total, parts)] if parts else []
        wrong = [row for row in wrong if not _has_the_rest(joined, row, total, parts, numeric)]
        if wrong and len(wrong) <= (1 - MOSTLY) * len(rows):
            row, first, last = wrong[0], table.names[min(parts)], table.names[max(parts)]
            joined.reading.warnings.append(
                f"{table.at(row)}: {quoted(table.names[total])} for {joined.key_of(row)} is "
                f"{plain(joined.figure(row, total) or 0)}, but the columns from {quoted(first)} to "
                f"{quoted(last)} add up to {plain(math.fsum(_across(joined, row, parts)))}."
                + f" {len(wrong) - 1:,} more rows differ too." * (len(wrong) > 1)
                + " In the other rows they agree, so check these figures."
            )


def _across(joined: Joined, row: int, columns: Collection[int]) -> list[float]:
    return [it for k in columns if (it := joined.figure(row, k)) is not None]


def _runs(joined: Joined, total: int, numeric: Collection[int]) -> Iterator[list[int]]:
    """Ever more of the columns of numbers on each side, less any percentages between them."""
    names = joined.table.names
    alike = sorted(
        k for k in numeric if bool(SHARE.search(names[k])) == bool(SHARE.search(names[total]))
    )
    place = alike.index(total)
    for side in (alike[place + 1 :], alike[:place][::-1]):
        yield from (side[:length] for length in range(2, min(len(side), MOST_PARTS) + 1))


def _parts_of(
    joined: Joined, total: int, numeric: Collection[int], sample: list[int], drawn: set[int]
) -> Sequence[int]:
    """The columns beside a total that add up to it, if it or one of them is drawn."""
    stated = {row: it for row in sample if (it := joined.figure(row, total))}
    best: tuple[float, Sequence[int]] = (max(3, MOSTLY * len(stated)), ())
    for run in _runs(joined, total, numeric):
        if total in drawn or not drawn.isdisjoint(run):
            rows = ((_across(joined, row, run), it) for row, it in stated.items())
            # The first test is only the cheaper one.
            count = sum(abs(sum(its) / it - 1) < 0.05 and adds_up(its, it) for its, it in rows)
            best = (count, run) if count >= best[0] else best
    return best[1]


def _differs(joined: Joined, row: int, total: int, columns: Sequence[int]) -> bool:
    parts, stated = _across(joined, row, columns), joined.figure(row, total)
    if stated is None or (len(parts) < len(columns) and stated > sum(parts)):
        return False
    return not adds_up(parts, stated)


def _has_the_rest(
    joined: Joined, row: int, total: int, columns: Sequence[int], numeric: set[int]
) -> bool:
    """Whether a further column, which is mostly empty, makes up the difference."""
    rest = (joined.figure(row, total) or 0) - math.fsum(_across(joined, row, columns))
    return rest in _across(joined, row, numeric - {total, *columns})
