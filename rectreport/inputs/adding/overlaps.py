"""Rows that count again what others of their region do."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, combinations

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.adding.addends import Addends, Group, Objection
from rectreport.inputs.hints import (
    MEASURES,
    NO_VOTE,
    OF_WHICH,
    PARTY,
    PERSON,
    is_total,
    mentions_total,
    names_total,
    words_of,
)
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.sums import (
    NEAR,
    Sum,
    adds_up,
    find_sums,
    is_proof,
    is_sum,
    judge,
    plain,
    total_among,
)
from rectreport.inputs.tables.account.joined import Joined

MOST_LABELS, PAIRED, MOST_LEVELS = 200, 12, 3


def total_labels(rows: Addends, facet: int) -> set[str]:
    """Those in a column that stand for all the others."""
    hinted = set(filter(mentions_total, set(rows.texts(facet)) if facet in rows.words else ()))
    if (named := set(filter(names_total, hinted))) or rows.are_counted or rows.joined.adds_up:
        return named
    if found := total_among(cases := rows.cases(facet), hinted):
        return {found.whole}
    if not cases or any(it.search(words_of(rows.names[facet])) for it in (PARTY, PERSON)):
        return set()
    # The table may lack some of a total's parts.
    return {
        label
        for label in hinted
        if is_total(label) or facet != rows.joined.by
        if all(2 * sum(it.get(label, ())) >= sum(map(sum, it.values())) for it in cases)
    }


def totals(rows: Addends) -> Iterator[Objection]:
    """A total counts in place of its parts. Only one that no word names is an objection."""
    for k in rows.words:
        if within := rows.labelled(k, set(filter(OF_WHICH.match, set(rows.texts(k))))):
            rows.leave_out(within)
            rows.joined.reading.notes.append(
                f"{rows.joined.table.source}: rows such as {quoted(rows.texts(k)[min(within)])} "
                "are part of another row, and are not added to it."
            )
    for k in rows.labelling:
        if not MEASURES.fullmatch(words_of(rows.names[k])) and (labels := total_labels(rows, k)):
            yield from _keep_totals(rows, k, labels)


def _keep_totals(rows: Addends, facet: int, labels: set[str]) -> Iterator[Objection]:
    joined, texts, name = rows.joined, rows.texts(facet), rows.names[facet]
    agreeing, wrong, spare = [], [], set[int]()
    for column, group in rows.groups:
        for wholes, parts, subtotals in _blocks(rows, column, group, facet, labels):
            stated, figures = sum(joined.figures(wholes, column)), joined.figures(parts, column)
            own, theirs = ({joined.part_of(row) for row in its} for its in (wholes, parts))
            if own.isdisjoint(theirs) and any(map(names_total, own)):
                continue  # it is the whole that the parts divide
            spare.update(parts if stated and not own.isdisjoint(theirs) else wholes, subtotals)
            if stated and adds_up(figures, stated):
                agreeing.append(wholes[0])
            elif stated and figures:
                wrong.append((wholes[0], stated, math.fsum(figures)))
    for row, stated, total in wrong[:1]:
        fault = (
            f"{quoted(name)} is {quoted(texts[row])} for {joined.key_of(row)}, "
            f"with {plain(stated)}, but the other rows add up to {plain(total)}"
        )
        if len(wrong) <= len(agreeing):
            more = f"{len(wrong) - 1:,} more totals differ too. " * (len(wrong) > 1)
            yield Objection(row, fault, f"{more}Only one is drawn. Check the figures.", True)
        elif joined.adds_up or fold(name) in map(fold, joined.keys.where):
            return
        else:
            raise InputError(
                f"{joined.table.at(row)}: {fault}. A total must not be added to its parts: "
                + advice("list the rows to add up, as in {where}.", where={name: [texts[row]]})
                + advice(" If it is no total, set {adds_up:true}.")
            )
    rows.leave_out(spare)
    for row in agreeing[:1]:
        said = f"rows whose {quoted(name)} is {quoted(texts[row])} hold the sum of others"
        fix = advice(
            "The two are not added. {where} would keep just those.", where={name: texts[row]}
        )
        if mentions_total(texts[row]):
            joined.reading.notes.append(f"{joined.table.source}: {said}. " + fix)
        else:
            yield Objection(row, said, fix, is_mended=True)


def _blocks(
    addends: Addends, column: int, rows: Sequence[int], facet: int, labels: set[str]
) -> Iterator[tuple[list[int], list[int], list[int]]]:
    """Totals, parts and subtotals: of all the region's rows, or of each of its districts."""
    joined, texts = addends.joined, addends.texts(facet)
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
    blank = [row for row in parts if NO_VOTE.fullmatch(words_of(texts[row]))]
    valid = [row for row in parts if row not in blank]
    if blank and adds_up(joined.figures(valid, column), math.fsum(sums.values())):
        yield totals, valid, blank
        return
    subtotals = [row for row in totals if texts[row] != label]
    totals = [row for row in totals if texts[row] == label]
    if parts and adds_up(figures, sums[label]):
        yield totals, parts, subtotals
        return
    parts += subtotals
    shared = [
        its
        for its in map(addends.texts, addends.words)
        if not {its[row] for row in totals}.isdisjoint(its[row] for row in parts)
    ]
    blocks: dict[tuple[str, ...], tuple[list[int], list[int]]] = {}
    for side, its_rows in enumerate((totals, parts)):
        for row in its_rows:
            blocks.setdefault(tuple(its[row] for its in shared), ([], []))[side].append(row)
    yield from ((*block, []) for block in blocks.values() if all(block))


def alliances(rows: Addends) -> Iterator[Objection]:
    """Labels that are the sum of some others, as an alliance is, or a coarser level."""
    by, wanted = rows.joined.by, set(map(fold, getattr(rows.joined.keys, "parts", None) or ()))
    wholes = set() if by is None else rows.labelled(by, total_labels(rows, by))
    for k in rows.labelling if by is None else (by, *rows.labelling):
        cases = rows.cases(k, wholes)
        uses = Counter(label for case in cases for label in case)
        if not 1 < len(uses) <= min(MOST_LABELS, uses.total() / 2):
            continue
        sums, spare, exceptions = list(find_sums(cases)), set[int](), list[int]()
        for it in sums:
            is_wanted = fold(it.whole) in wanted and wanted.isdisjoint(map(fold, it.parts))
            for own, theirs, agree in _compared(rows, k, it):
                spare.update((theirs if is_wanted else own) * agree)
                exceptions += own[:1] * (not agree)
        if spare := spare - wholes:
            reason = f"in {quoted(rows.names[k])}, {sums[0]}"
            if odd := [row for row in exceptions if row not in spare]:
                lines = listing((rows.joined.table.body.numbers[row] for row in odd), 4)
                reason += f", but not on {rows.joined.table.body.unit} {lines}, where it is added"
            yield rows.mend(spare, reason, k)


def _compared(
    rows: Addends, facet: int, found: Sum[str]
) -> Iterator[tuple[list[int], list[int], bool]]:
    """In each group that has both: the whole's rows, its parts' rows, and whether they agree."""
    texts, figures = rows.texts(facet), rows.joined.figures
    for column, group in rows.groups:
        own, theirs = (
            [it for it in group if texts[it] in its] for its in ([found.whole], found.parts)
        )
        if own and theirs:
            yield own, theirs, is_sum(figures(theirs, column), sum(figures(own, column)), 10 * NEAR)


def levels(rows: Addends) -> Iterator[Objection]:
    """Places that are listed along with their own parts, with no column to say which are which."""
    joined = rows.joined

    def nests(groups: Sequence[Group]) -> Iterator[tuple[list[int], dict[str, list[float]]]]:
        for column, group in groups:
            for its in rows.split(group, joined.by):
                figures = {row: it for row in its if (it := joined.figure(row, column))}
                if len(figures) > 2:
                    yield _outer_rows(figures)

    if judge([case for _, case in nests(rows.sample)], "outer"):
        sound = (its for its, it in nests(rows.groups) if is_sum(it["inner"], sum(it["outer"])))
        outer = set[int]().union(*sound)
        key = joined.key_of(min(outer))
        yield rows.mend(outer, f"this row of {key} is the sum of others, as in most regions")


def _outer_rows(figures: Mapping[int, float]) -> tuple[list[int], dict[str, list[float]]]:
    """The rows that are the sum of those below them, or above, or else the largest.

    Also the outermost figures and the innermost, for the judge to compare.
    """
    for inner in (list(figures), list(figures)[::-1]):
        outer: list[int] = []
        for _ in range(MOST_LEVELS):
            if not (heads := _heads([figures[row] for row in inner])):
                break
            outer += [inner[k] for k in heads]
            case = {"outer": [figures[inner[k]] for k in heads]}
            inner = [row for k, row in enumerate(inner) if k not in heads]
            case["inner"] = [figures[row] for row in inner]
            if is_sum(case["inner"], sum(case["outer"])):
                return outer, case
    *rest, largest = sorted(figures, key=figures.__getitem__)
    return [largest], {"outer": [figures[largest]], "inner": [figures[row] for row in rest]}


def _heads(figures: Sequence[float]) -> set[int]:
    """The places of those that are the sum of the next few."""
    sums, heads, place = [0.0, *accumulate(figures)], set(), 0
    while place < len(figures):
        figure, start = figures[place], place + 1
        end = bisect_left(sums, sums[start] + figure * (1 - NEAR), start)
        ends = (it for it in (bisect_left(sums, sums[start] + figure, start), end) if it > start)
        if end := next((it for it in ends if is_sum(figures[start:it], figure)), 0):
            heads.add(place)
        place = end or start
    return heads


def copies(rows: Addends) -> Iterator[Objection]:
    lines = rows.joined.table.body.rows
    counts = (Counter(tuple(lines[row]) for row in its) for _, its in rows.groups)
    if len(rows.groups) > 2 and all(len(its) > 1 and set(its.values()) == {2} for its in counts):
        yield Objection(rows.groups[0][1][0], "every row is there twice", "Remove the copies.")
    for _, its in rows.groups:
        if pair := containing_keys(rows.joined, its):
            reason = f"one of {quoted(pair[0])} and {quoted(pair[1])} may contain the other"
            yield Objection(its[0], reason, advice("{ignore} one, or match both in {aliases}."))
            return


def containing_keys(joined: Joined, rows: Sequence[int]) -> tuple[str, str] | None:
    """Two keys of one region such as `France` and `Metropolitan France`."""
    aliased = set(map(fold, joined.keys.aliases))
    keys = [it for it in dict.fromkeys(map(joined.key_of, rows)) if fold(it) not in aliased][:10]
    pairs = ((a, b) for a in keys for b in keys if len(a) > 3 and len(b) > len(a) + 3 and a in b)
    return next((pair for pair in pairs if fold(pair[0]) != fold(pair[1])), None)


def repeated_whole(rows: Addends) -> Iterator[Objection]:
    """A region's or an alliance's figure, given again on each of its rows."""
    column, (first, *_) = rows.groups[0]
    figures = rows.sampled_figures()
    if 4 * sum(len(set(own.values())) for own in figures) > 3 * sum(map(len, figures)):
        return
    facets = rows.joined.facets
    for owners in [(), *combinations(facets, 1), *combinations(facets[:PAIRED], 2)]:
        blocks = [[own[it] for it in its] for own in figures for its in rows.split(own, *owners)]
        several = [its for its in blocks if len(its) > 1]
        same = [its for its in several if len(set(its)) == 1]
        is_usual = 2 * sum(map(len, same)) > sum(map(len, blocks))
        if is_usual and is_proof(len(same), len(several), {its[0] for its in same}):
            owner = " and ".join(f"one {quoted(rows.names[k])}" for k in owners) or "a region"
            reason = f"{quoted(rows.names[column])} is the same on each row of {owner}"
            fix = advice("Set {value} to a column of each row's own figures")
            fix += advice(", or take one row with {aggregate:first}.") if not owners else "."
            fix += advice(" If it is each row's own, set {adds_up:true}.")
            yield Objection(first, f"{reason}, so it is their whole", fix)
            return
