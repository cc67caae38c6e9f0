"""Telling a rate, a share or an average, which must not be added, from an amount."""

import math
from collections import Counter

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.cells import text_of
from rectreport.inputs.hints import MEAN, MEASURES, PEOPLE, RATE, RATE_IF_SMALL, SHARE, words_of
from rectreport.inputs.sums import USUALLY, is_proof, is_sum
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.numbers import is_percentage
from rectreport.inputs.tables.times import is_time

MOST_SHARES = 12


def why_a_rate(joined: Joined, column: int) -> str:
    """The evidence that a column's figures do not add up, if there is any."""
    table, rows, told = joined.table, joined.sample(), joined.adds_up
    name = table.names[column]
    if told is not None or column == joined.join.key:
        return f"{quoted(name)} has `adds_up: false`" * (told is False)
    is_small = max(joined.figures(rows, column), default=math.inf) <= 100
    texts = [
        name,
        getattr(joined.keys, "unit", ""),
        *sorted(table.other_names[column]) * is_time(name),
    ]
    for k in (k for k, it in enumerate(table.names) if MEASURES.fullmatch(words_of(it))):
        texts += its if len(its := {text_of(joined.cell(row, k)) for row in rows}) == 1 else ()
    words = words_of(" ; ".join(texts))
    hint = RATE.search(words) or (is_small and RATE_IF_SMALL.search(words))
    if any(is_percentage(joined.cell(row, column)) for row in rows):
        why = "it holds percentages"
    elif hint := hint or (not PEOPLE.search(words) and MEAN.search(words)):
        why = f"it is called {quoted(hint[0])}"
    elif is_small and (others := _other_shares(joined, column, rows)):
        why = f"it makes a whole in each row with {listing(others, 3)}"
    else:
        why = ""
    by_region, by_time = Counter[object](), dict[str, list[float]]()
    for row, id in joined.join.regions.items() if is_small else ():
        figure, time = joined.figure(row, column) or 0, joined.time_of(row)
        by_region.update({(id, time): figure})
        by_time.setdefault(time, []).append(figure)
    may_be_shares = by_time and not RATE.search(SHARE.sub("", words))
    if may_be_shares and all(is_sum(its, 100) or is_sum(its, 1) for its in by_time.values()):
        return ""  # each region's share of one whole
    if len(joined.join.regions) > len(by_region) > 2 and _are_wholes([*by_region.values()], (100,)):
        why = why or "each region's rows add up to 100"
    return why and f"{quoted(name)} looks like a rate ({why})"


def _are_wholes(sums: list[float], wholes: tuple[int, ...] = (1, 100)) -> bool:
    counts = (sum(abs(it / whole - 1) < 0.011 for it in sums) for whole in wholes)
    return max(counts) >= USUALLY * len(sums) > 0


def _other_shares(joined: Joined, column: int, rows: list[int]) -> list[str]:
    """The columns beside it with which it adds up to 100 or to 1."""
    near = [k for k in joined.numeric_columns if abs(k - column) < MOST_SHARES]
    figures = {k: [joined.figure(row, k) or 0 for row in rows] for k in near}
    near = [k for k in near if max(figures[k]) <= 100 and (k == column or any(figures[k]))]
    for run in (
        near[a:b] for b in range(len(near) + 1) for a in range(b - 1) if column in near[a:b]
    ):
        sums = [sum(its) for its in zip(*map(figures.__getitem__, run), strict=True) if any(its)]
        distinct = {it for k in run for it in figures[k]}
        if len(sums) > 2 and _are_wholes(sums) and is_proof(1, 1, distinct):
            return [quoted(joined.table.names[k]) for k in run if k != column]
    return []
