"""Rows of one region of which one contains the others, so that they must not be added up."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import text_of
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.sums import adds_up, mentions_total, plain, rounding
from rectreport.inputs.tables.account.totals import Cut
from rectreport.inputs.tables.header import KEY_COLUMNS_TRIED
from rectreport.inputs.tables.numbers import is_missing
from rectreport.inputs.tables.times import is_time

Group = tuple[int, list[int]]
"""A column, and the rows that one region has in one panel."""

GROUPS_SAMPLED = 30
ROWS_SAMPLED = 20_000
USUALLY = 0.85
DIGITS_NEEDED = 9
OF_WHICH = re.compile(r"(?i)[\W_]*(of which|thereof|darunter|davon|dont|di cui|waarvan|w tym|うち)")


def prepare_sums(joined: Joined, cuts: Collection[Cut]) -> None:
    """Where a region has a total among its rows, take the parts of that total out of the cuts."""
    groups = [(cut.column, its) for cut in cuts for its in cut.rows.values() if len(its) > 1]
    if not groups:
        return
    table, numeric = joined.table, set(joined.numeric_columns())
    facets = _facets(joined)
    words = [k for k in facets if k not in numeric or is_time(table.texts(k)[groups[0][1][0]])]
    for k in facets:
        texts = set() if k in numeric else set(table.texts(k))
        if labels := set(filter(mentions_total, texts)):
            _keep_totals(joined, groups, k, labels, words, joined.reading.notes)
        elif (label := unnamed_total(joined, groups, k)) is not None:
            _keep_totals(joined, groups, k, {label}, words, joined.reading.warnings)
    _report_overlaps(joined, groups, words)
    _note_blanks(joined, groups)
    for _, rows in groups:
        if pair := _containing_keys(joined, rows):
            joined.reading.warnings.append(
                f"{table.at(rows[0])}: {quoted(pair[0])} and {quoted(pair[1])} are added up, but "
                "one may contain the other. " + advice("{ignore} one, or match both in {aliases}.")
            )
            return


def _report_overlaps(joined: Joined, groups: Sequence[Group], words: Sequence[int]) -> None:
    """Rows that count again what others do, with nothing in one column to call them totals."""
    table, warn, body = joined.table, joined.reading.warnings.append, joined.table.body
    for texts in map(table.texts, words):
        labels = set(filter(OF_WHICH.match, set(texts)))
        for _, rows in groups if labels else ():
            within = [row for row in rows if texts[row] in labels]
            if 0 < len(within) < len(rows):
                rows[:] = [row for row in rows if texts[row] not in labels]
                joined.reading.notes.append(
                    f"{table.source}: rows such as {quoted(min(labels))} are part of another row, "
                    "and are not added to it."
                )

    def largest(group: Group) -> tuple[int, float] | None:
        figures = {row: it for row in group[1] if (it := joined.figure(row, group[0]))}
        row = max(figures, key=figures.__getitem__, default=0)
        total = figures.pop(row, 0)
        return (
            (row, total)
            if len(figures) > 1 and _is_surely_sum([*figures.values()], total)
            else None
        )

    sample = [it for it in groups[:GROUPS_SAMPLED] if 2 < len(it[1]) < ROWS_SAMPLED]
    found = [it for group in sample if (it := largest(group))]
    if _is_no_chance({total for _, total in found}) and len(found) >= USUALLY * len(sample):
        for group in groups:
            if total := largest(group):
                group[1][:] = total[:1]
        warn(
            f"{table.at(found[0][0])}: this row of {joined.key_of(found[0][0])} is the sum of its "
            "others, as one is in most regions, and counts in place of them. Remove such totals."
        )
    elif len(table.names) > 2 and len(groups) > 2 and joined.join.key not in joined.columns:
        copies = (Counter(tuple(body.rows[row]) for row in rows) for _, rows in groups)
        if all(len(its) > 1 and set(its.values()) == {2} for its in copies):
            warn(
                f"{table.source}: every row is there twice, and is added twice. Remove the copies."
            )


def _note_blanks(joined: Joined, groups: Sequence[Group]) -> None:
    columns = {k: joined.table.texts(k) for k in {column for column, _ in groups}}
    marks = {"", *joined.keys.missing_marks}
    marks.update(it for texts in columns.values() for it in set(texts) if is_missing(it))
    blank = []
    for column, rows in groups:
        its = [row for row in rows if columns[column][row] in marks]
        blank += its if len(its) < len(rows) else []
    if blank:
        joined.reading.notes.append(
            f"{joined.table.at(blank[0])}: some rows have no value, so the sums lack them for "
            f"{listing(dict.fromkeys(map(joined.key_of, blank)))}."
        )


def _facets(joined: Joined) -> list[int]:
    taken = {joined.join.key, joined.time, joined.by, *joined.columns, *joined.table.key_parts}
    return [k for k in range(len(joined.table.names))[:KEY_COLUMNS_TRIED] if k not in taken]


def _keep_totals(
    joined: Joined,
    groups: Sequence[Group],
    facet: int,
    labels: set[str],
    words: Sequence[int],
    said: list[str],
) -> None:
    table, texts, name = joined.table, joined.table.texts(facet), joined.table.names[facet]
    agreeing, wrong, spare = [], [], []
    for column, rows in groups:
        dropped = set[int]()
        for totals, parts, subtotals in _blocks(joined, column, rows, texts, labels, words):
            stated, figures = (
                math.fsum(joined.figures(totals, column)),
                joined.figures(parts, column),
            )
            dropped.update(parts if stated else totals, subtotals)
            if stated and adds_up(figures, stated):
                agreeing.append(totals[0])
            elif stated and figures:
                wrong.append((totals[0], stated, math.fsum(figures)))
        spare.append(dropped)
    if wrong:
        row, stated, total = wrong[0]
        fault = (
            f"{table.at(row)}: {quoted(name)} is {quoted(texts[row])} for {joined.key_of(row)}, "
            f"with {plain(stated)}, but the other rows add up to {plain(total)}."
        )
        if len(wrong) <= len(agreeing):
            more = f" {len(wrong) - 1:,} more totals differ too." * (len(wrong) > 1)
            joined.reading.warnings.append(f"{fault}{more} The total is drawn. Check the figures.")
        elif fold(name) in map(fold, joined.keys.where):
            return
        else:
            raise InputError(
                f"{fault} A total must not be added to its parts: "
                + advice("list the rows to add up, as in {where}.", where={name: [texts[row]]})
            )
    for (_, rows), dropped in zip(groups, spare, strict=True):
        rows[:] = [row for row in rows if row not in dropped]
    if agreeing:
        said.append(
            f"{table.source}: rows whose {quoted(name)} is {quoted(texts[agreeing[0]])} hold the "
            "sum of others, and count in place of them. "
            + advice("{where} chooses the rows to add up.")
        )


def _blocks(
    joined: Joined,
    column: int,
    rows: Sequence[int],
    texts: Sequence[str],
    labels: set[str],
    words: Sequence[int],
) -> Iterator[tuple[list[int], list[int], list[int]]]:
    """Totals, parts and subtotals: of all the region's rows, or of each of its districts."""
    totals = [row for row in rows if texts[row] in labels]
    if not totals:
        return
    sums: dict[str, float] = {}
    for row in totals:
        sums[texts[row]] = sums.get(texts[row], 0) + (joined.figure(row, column) or 0)
    label = max(sums, key=sums.__getitem__)
    parts = [row for row in rows if texts[row] not in labels]
    figures = joined.figures(parts, column)
    if parts and adds_up(figures, math.fsum(sums.values())):
        yield totals, parts, []
        return
    subtotals = [row for row in totals if texts[row] != label]
    totals = [row for row in totals if texts[row] == label]
    if parts and adds_up(figures, sums[label]):
        yield totals, parts, subtotals
        return
    parts += subtotals
    shared = [
        its
        for its in map(joined.table.texts, words)
        if not {its[row] for row in totals}.isdisjoint(its[row] for row in parts)
    ]
    blocks: dict[tuple[str, ...], tuple[list[int], list[int]]] = {}
    for side, its_rows in enumerate((totals, parts)):
        for row in its_rows:
            blocks.setdefault(tuple(its[row] for its in shared), ([], []))[side].append(row)
    yield from ((*block, []) for block in blocks.values() if all(block))


def unnamed_total(joined: Joined, groups: Sequence[Group], facet: int) -> str | None:
    """A code such as `T`, whose rows come to as much as all the others in nearly every region."""
    votes, sizes, tried = Counter[str](), set[float](), 0
    budget = ROWS_SAMPLED
    for column, rows in islice(groups, GROUPS_SAMPLED):
        sums: dict[str, list[float]] = {}
        for row in rows if (budget := budget - len(rows)) > 0 else ():
            if figure := joined.figure(row, column):
                sums.setdefault(text_of(joined.cell(row, facet)), []).append(figure)
        if len(sums) > 2:
            tried += 1
            label = max(sums, key=lambda it: sum(sums[it]))
            total = math.fsum(sums.pop(label))
            if _is_surely_sum([figure for its in sums.values() for figure in its], total):
                votes[label] += 1
                sizes.add(total)
    is_usual = _is_no_chance(sizes) and votes.most_common(1)[0][1] >= USUALLY * tried
    return votes.most_common(1)[0][0] if is_usual else None


def _is_no_chance(totals: Collection[float]) -> bool:
    """Three parties may well win 3, 2 and 1 seats in a few regions. It takes more digits."""
    return len(totals) > 2 and sum(len(f"{it:.6g}") for it in totals) >= DIGITS_NEEDED


def _is_surely_sum(parts: Sequence[float], total: float) -> bool:
    """Among small figures, a sum that is only near is as likely chance."""
    return abs(math.fsum(parts) - total) <= min(rounding([*parts, total]), total / 200)


def _containing_keys(joined: Joined, rows: Sequence[int]) -> tuple[str, str] | None:
    """Two keys of one region such as `France` and `Metropolitan France`."""
    aliased = set(map(fold, joined.keys.aliases))
    keys = [it for it in dict.fromkeys(map(joined.key_of, rows)) if fold(it) not in aliased][:10]
    pairs = ((a, b) for a in keys for b in keys if len(a) > 3 and len(b) > len(a) + 3 and a in b)
    return next((pair for pair in pairs if fold(pair[0]) != fold(pair[1])), None)


def repeat_message(joined: Joined, repeats: Sequence[list[int]]) -> str:
    """What to do about regions with several rows."""
    table, rows, numeric = joined.table, repeats[0], set(joined.numeric_columns())
    overlap = _overlap(joined, repeats)
    largest = max(rows, key=lambda row: overlap * (joined.figure(row, max(joined.columns)) or 0))
    differing = {
        table.names[k]: values
        for k in _facets(joined)
        if not is_time(table.names[k])
        if len(values := list(dict.fromkeys(table.texts(k)[row] for row in (largest, *rows)))) > 1
        if k not in numeric or all(map(is_time, values))
    }
    fix = "Remove the extra rows"
    if pair := _containing_keys(joined, rows):
        fix = f"One of {quoted(pair[0])} and {quoted(pair[1])} may contain the other: "
        fix += advice("{ignore} one")
    elif any(map(table.is_hidden_row, rows)):
        fix = advice("Some are hidden: leave those out with {hidden:skip}")
    elif differing:
        told = listing(f"{name} ({listing(values, 4)})" for name, values in differing.items())
        example = {name: values[0] for name, values in list(differing.items())[:4]}
        fix = f"They differ in {told}. "
        fix += advice("Pick one with {where}, make panels with {time}", where=example)
    if not pair and hasattr(joined.keys, "aggregate") and not overlap:
        fix += advice(", or combine them with {aggregate:sum}")
        if len(differing) == 1 and joined.by is None:
            [column] = differing
            fix += advice(". To divide each region among them, set {parts_by}", parts_by=column)
    lines = listing((table.body.numbers[row] for row in rows), 4)
    others = f", and {len(repeats) - 1:,} more keys repeat" if len(repeats) > 1 else ""
    return (
        f"{table.at(rows[1])}: {quoted(joined.key_of(rows[1]))} has {len(rows):,} rows "
        f"({table.body.unit}s {lines}){others}. " + fix + "."
    )


def _overlap(joined: Joined, repeats: Sequence[list[int]]) -> bool:
    column = list(joined.columns)[-1]
    groups, body = [(column, rows) for rows in repeats], joined.table.body
    figures = sorted(joined.figures(repeats[0], column))
    if len(figures) > 2 and figures[-1] and _is_surely_sum(figures[:-1], figures[-1]):
        return True
    if all(body.rows[row] == body.rows[rows[0]] for rows in repeats for row in rows):
        return True  # copies
    for k in _facets(joined):
        kinds = ({text_of(joined.cell(row, k)) for row in rows} for rows in repeats)
        if any(map(mentions_total, {it for its in kinds if len(its) > 1 for it in its})):
            return True
        if unnamed_total(joined, groups, k) is not None:
            return True
    return False
