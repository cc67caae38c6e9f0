"""For `init`: a table with a column of votes for each party, and its rows that are off the map."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rectreport.colour.parties import party_colours, short_name
from rectreport.inputs.adding.votes import FEWEST_VOTES, OTHERS
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.hints import (
    ELECTORATE,
    NO_VOTE,
    VOTES,
    counts_votes,
    mentions_total,
    words_of,
)
from rectreport.inputs.measures import as_heading
from rectreport.inputs.starter.columns import VOTES_CAST, Measure, candidate_name, votes_cast
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.rows import REMAINDER, Reason, account_for_rows

WAY_OF_VOTING = re.compile(
    r"\b(early|absentee|mail|postal|provisional|election day|in person|male|female|men|women"
    r"|urban|rural|evm|brief\w*|urne\w*|valid|invalid|rejected)\b"
)
OTHER_FIGURE = re.compile(r"\d|margin|majority|lead|change|swing|remaining|expected")
SMALLEST_NAMED = 0.015
"""Of all the votes. Smaller parties that won nowhere are left to the remainder."""
MOST_ELSEWHERE = 0.15
"""Of the regions. More rows than that are another map's, and no part of this one's result."""


class Ballot(NamedTuple):
    whole: Measure | None
    candidates: dict[Measure, str]
    """With their names, from the largest."""


def ballot_in(joined: Joined, measures: Sequence[Measure], most: int) -> Ballot | None:
    """Of more than `most` candidates, only those who won somewhere are added to the largest."""
    table, rows = joined.table, list(joined.join.regions)
    counts = [it for it in measures if len(it.columns) == 1 and not it.is_rate]
    votes = {it: [it.amounts[it.name][row] or 0 for row in rows] for it in counts}
    whole, parts = votes_cast(table, measures, rows) or (None, [])
    words = [words_of(it.name) for it in parts]
    if any(
        WAY_OF_VOTING.search(it) or NO_VOTE.fullmatch(it) or ELECTORATE.fullmatch(it)
        for it in words
    ):
        whole, parts = None, []
    if not parts:
        named = {it: _without_votes(it.name) for it in counts}
        parties = party_colours(named.values(), joined.country)
        parts = [it for it in counts if named[it] in parties]
        sums = [sum(its) for its in zip(*map(votes.__getitem__, parts), strict=True)]
        wholes = (it for it in counts if sums and _is_whole(it.name, votes[it], sums))
        if (whole := next(wholes, None)) is None:
            # The rows of a turned table all count the same thing.
            rest = [it for it in counts if it not in parts and not mentions_total(it.name)]
            parts += [
                it for it in rest if table.body.unit == "column" or _has_votes(it.name)
            ] * bool(parts)
    if (
        len(parts) < 2
        or not {*parts} <= votes.keys()
        or max(max(votes[it]) for it in parts) < FEWEST_VOTES
    ):
        return None
    winners = {max(parts, key=lambda it: votes[it][k]) for k in range(len(rows))}
    parts.sort(key=lambda it: -sum(votes[it]))
    least = SMALLEST_NAMED * sum(votes[whole]) if whole in votes else 0
    main = {*parts[:2], *winners, *(it for it in parts[:most] if sum(votes[it]) >= least)}
    parts = [it for it in parts if it in main or whole is None]
    own = [candidate_name(table, table.names.index(it.name), rows) for it in parts]
    names = own if all(own) else _distinct_words([it.name for it in parts])
    names = [short_name(name, joined.country) for name in names]
    return (
        Ballot(whole, dict(zip(parts, names, strict=True))) if len({*names}) == len(names) else None
    )


def _has_votes(heading: str) -> bool:
    """Whether it is that of a party that no list has."""
    words = words_of(heading)
    is_other = any(
        it.search(words) for it in (WAY_OF_VOTING, NO_VOTE, VOTES_CAST, ELECTORATE, OTHER_FIGURE)
    )
    return bool(OTHERS.search(words) or counts_votes(heading)) and not is_other


def _is_whole(name: str, votes: Sequence[float], sums: Sequence[float]) -> bool:
    pairs = zip(votes, sums, strict=True)
    return bool(VOTES_CAST.search(words_of(name))) and all(it >= part for it, part in pairs)


def _without_votes(heading: str) -> str:
    words = as_heading(heading).split()
    return " ".join(word for word in words if not VOTES.search(word.lower())) or heading


def _distinct_words(headings: Sequence[str]) -> list[str]:
    """Without the words that all of them begin or end with."""
    names = [as_heading(it).split() for it in headings]
    for end in (0, -1):
        while all(len(it) > 1 for it in names) and len({it[end].lower() for it in names}) == 1:
            names = [it[1:] if end == 0 else it[:-1] for it in names]
    return [as_heading(" ".join(it)) for it in names]


def rows_elsewhere(joined: Joined) -> list[str]:
    """The keys of rows that are surely no region's part and no total, such as voters abroad."""
    world, left = builtin_roster("world"), account_for_rows(joined)

    def is_apart(key: str, reason: Reason | None) -> bool:
        are_places = "/" in key and all(map(world.matches, key.split("/")))
        return reason is Reason.ELSEWHERE or (
            reason is None and bool(REMAINDER.search(key) or are_places)
        )

    keys = {joined.key_of(row): reason for row, reason in left.reasons.items()}
    found = [key for key, reason in keys.items() if key and is_apart(key, reason)]
    return found * (len(found) <= max(MOST_ELSEWHERE * len(joined.roster.drawn), 2))
