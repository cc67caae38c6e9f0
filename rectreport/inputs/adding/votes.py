"""The ways in which election results get added up wrongly."""

import re
from collections import Counter
from collections.abc import Iterator

from rectreport.common.phrases import listing, quoted
from rectreport.inputs import hints
from rectreport.inputs.adding.addends import Addends, Objection
from rectreport.inputs.hints import counts_votes, names_total, words_of
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.sums import find_sums
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.header import UNIT
from rectreport.inputs.tables.times import TIME_HEADING, are_times

MOST_MEASURES = 5000
FEWEST_VOTES = 300
"""Smaller figures are seats or electoral votes, which a winner does take."""
MOST_ROUNDS = 12
"""A column with more different numbers holds a round's votes, and not its number."""
PLACE = re.compile(rf"{hints.SEAT.pattern}|\b(seat|ward|count(y|ry)|region|state|group|list)\b")
NOBODY = re.compile(r"(?i)\W*|vacan\w+|unknown|tb[acd]|n/?a|none|undecided")
OTHERS = re.compile(r"(?i)\b(others?|sonstige|übrige|autres|otros|altri|overige?)\b")


def contests(rows: Addends) -> Iterator[Objection]:
    """Two rounds or two chambers. In any table, also figures that measure different things."""
    headings = list(map(words_of, rows.names))
    # Seats that were won in different rounds do add up.
    are_seats = rows.are_counted or hints.SEATS.search(headings[rows.groups[0][0]])
    contest = hints.CHAMBER if are_seats else hints.CONTEST
    # One person is counted again each year, though one birth is not.
    is_stock = hints.PEOPLE.search(headings[rows.groups[0][0]]) or (
        rows.is_election and not are_seats
    )
    for k in rows.joined.facets:
        labels = set(rows.texts(k))
        is_label = k in rows.words or len(labels - {""}) <= MOST_ROUNDS
        if fold(rows.names[k]) in map(fold, rows.joined.keys.where) or not is_label:
            continue
        if k in rows.words and not rows.are_counted and _are_measures(headings[k], labels):
            yield from _mixed(rows, k, labels, "measures")
        elif is_stock and TIME_HEADING.search(headings[k]) and are_times(labels - {""}):
            yield from _mixed(rows, k, labels, "times")
        elif rows.is_election:
            is_headed = contest.fullmatch(headings[k])
            yield from _mixed(rows, k, labels if is_headed else rows.labels(k, contest), "contests")


def _are_measures(heading: str, labels: set[str]) -> bool:
    """A hospital's units are no such thing."""
    if len(labels) > MOST_MEASURES:
        return False
    if heading in ("unit", "units"):
        return any(UNIT.fullmatch(it) or re.fullmatch("[A-Z]+_[A-Z_\\d]+", it) for it in labels)
    return bool(hints.MEASURES.fullmatch(heading)) or any(
        hints.RATE.search(words_of(it)) for it in labels if heading in ("series", "variable")
    )


def _mixed(rows: Addends, facet: int, labels: set[str], what: str) -> Iterator[Objection]:
    name, texts = rows.names[facet], rows.texts(facet)
    kinds = {
        its[0]: [*dict.fromkeys(texts[row] for row in its if texts[row] in labels)]
        for _, its in (rows.groups if len(labels) > 1 else ())
    }
    if (first := next((row for row, its in kinds.items() if len(its) > 1), None)) is not None:
        [(usual, _)] = Counter(it for its in kinds.values() for it in its if it).most_common(1)
        yield Objection(
            first,
            f"{quoted(name)} has {listing(map(quoted, kinds[first]), 4)} for "
            f"{rows.joined.key_of(first)}, which look like different {what}",
            advice("Pick one with {where}, or list there all that belong.", where={name: usual}),
            where={name: usual},
        )


def electorate(rows: Addends) -> Iterator[Objection]:
    """Rows such as Registered Voters, which no candidate can outdo."""
    for k in rows.words:
        labels = rows.labels(k, hints.ELECTORATE)
        if not (rows.is_election or len(labels) > 1):
            continue
        totals = rows.labelled(k, set(filter(names_total, set(rows.texts(k)))) - labels)
        cases, blank = rows.cases(k, totals), rows.labels(k, hints.NO_VOTE) if labels else set()
        labels |= _outnumbering(rows, k, cases, labels)
        cases = [it for it in cases if len(it.keys() - labels - blank) > 1]
        largest = (max(it, key=lambda name: (sum(it[name]), name in labels)) for it in cases)
        if 2 * sum(it in labels for it in largest) > len(cases):
            names = listing(map(quoted, sorted(labels)))
            reason = f"{quoted(rows.names[k])} has {names}, which seem to be no one's votes"
            yield rows.mend(rows.labelled(k, labels | blank), reason, k)


def _outnumbering(
    rows: Addends, facet: int, cases: list[dict[str, list[float]]], known: set[str]
) -> set[str]:
    """In any language, the electorate has no party, and is more than all the votes everywhere."""
    joined, texts = rows.joined, rows.texts(facet)
    if joined.by in (None, facet) or len(cases) < 3 or not rows.is_election:
        return set()
    partisan = {texts[row] for _, its in rows.sample for row in its if joined.part_of(row)}
    return {
        label
        for label in cases[0].keys() - partisan - known
        if all(
            sum(it.get(label, ())) > sum(sum(it[name]) for name in it.keys() & partisan) > 0
            for it in cases
        )
    }


def listed_twice(rows: Addends) -> Iterator[Objection]:
    """A member who stood for two parties has a row for each, and one seat."""
    joined, every = rows.joined, [row for _, its in rows.groups for row in its]
    people = [k for k in joined.facets if hints.PERSON.search(words_of(rows.names[k]))]
    names = [
        k
        for k in people
        if k in rows.words and not PLACE.search(words_of(rows.names[k]))
        if 3 * len(rows.split(every, k)) >= len(every)
    ]
    if joined.by is None or not names:
        return
    votes = [k for k in joined.numeric_columns if counts_votes(rows.names[k])][:1]
    spare = set[int]()
    for _, group in rows.groups:
        for own in rows.split(group, *people):
            is_named = not any(NOBODY.fullmatch(rows.texts(k)[own[0]]) for k in names)
            if is_named and len(rows.split(own, joined.by)) == len(own):
                main = max(own, key=lambda row: [joined.figure(row, k) or 0 for k in votes])
                spare |= {*own} - {main}
    if spare:
        who = quoted(" ".join(rows.texts(k)[min(spare)] for k in names))
        reason = f"{who} is listed again, under another {quoted(rows.names[joined.by])}"
        fix = advice("Keep one row for each member, or set {adds_up:true} if they are namesakes.")
        yield rows.mend(spare, reason) if votes else Objection(min(spare), reason, fix)


def winner_takes_all(rows: Addends) -> Iterator[Objection]:
    joined, (column, (first, *_)) = rows.joined, rows.groups[0]
    if joined.by is not None and (why := votes_by_winner(joined, column, joined, joined.by)):
        own = [rows.names[k] for k in party_columns(joined, joined.by)]
        fix = advice("In place of `parts_by`, set {parts}.", parts=own)
        yield Objection(first, why, fix if own else "Use a table that has each party's votes.")


def votes_by_winner(own: Joined, column: int, joined: Joined, winners: int) -> str:
    """Why it would be wrong to add up a column for each winner, which may be another table's."""
    name, heading = own.table.names[column], joined.table.names[winners]
    if max(own.figures(own.sample(), column), default=0) < FEWEST_VOTES:
        return ""
    is_winner = hints.WINNER.search(words_of(heading)) or party_columns(joined, winners)
    if is_winner and counts_votes(name) and not hints.WINNER.search(words_of(name)):
        return f"{quoted(name)} were cast for all the parties, and not only for {quoted(heading)}"
    return ""


def party_columns(joined: Joined, winners: int) -> list[int]:
    """Those headed by a winner's name, and any others that make up a total along with them."""
    names = set(map(fold, set(joined.table.texts(winners))))
    own = [k for k in joined.numeric_columns if fold(joined.table.names[k]) in names]
    sums = find_sums(joined.across(joined.sample(), joined.numeric_columns)) if own else ()
    parts = next((it.parts for it in sums if {*own} & {*it.parts}), ())
    found = [k for k in sorted({*own, *parts}) if not OTHERS.search(joined.table.names[k])]
    return found if len(found) > 1 else []
