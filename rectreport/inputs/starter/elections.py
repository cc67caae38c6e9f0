"""Election tables for `init`: winners, seats or votes by party, and lists of members."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rectreport.colour.parties import SPARE, customary_colours, party_colours
from rectreport.common.phrases import counted, listing, quoted
from rectreport.inputs.adding.addends import usual_spellings
from rectreport.inputs.adding.objections import may_be_added
from rectreport.inputs.adding.votes import FEWEST_VOTES, party_columns, votes_by_winner
from rectreport.inputs.hints import (
    PARTY,
    PERSON,
    SEATS,
    VOTES,
    WINNER,
    looks_like_rate,
    names_total,
    words_of,
)
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.starter import columns, wording
from rectreport.inputs.starter.rows import COLUMNS_TRIED, holds_times
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.join import Join
from rectreport.inputs.tables.numbers import is_missing, is_numeric, parse, undress
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import split_at_time

MOST_SQUARES = 100
"""A map of more single seats than this is drawn in hexagons."""
BY_LEAD = {"by": "winner", "shade": "lead"}
UNDER_A_TALLY = {"tally": "true", "labels": {"value": "colour"}}
"""A count on a winner's colour would be taken for the winner's votes."""
MOST_PARTS = 10
MOST_SEATS = 3_000
"""No parliament has more."""

NOT_THE_WINNER = re.compile(r"\b(second|runner|third|previous|former|last|prev|loser)")
NO_SIZE = re.compile(
    r"\b(majority|margin|swing|lead|change|turnout|age|born|birth\w*|since|terms?|district|seat"
    r"|class|phone|congress)(\b|\d)"
)
SINGLE_SEAT = re.compile(r"constituenc|\bpcon|\briding|wahlkreis|circonscription|\bseat\b")
SMALL_PLACE = re.compile(r"\b(count(y|ies)|city|town|municip\w+|precinct|ward|gemeinde|commune)\b")
OF_A_PERSON = re.compile(r"\b(birth\w*|born|dob|since|start\w*|end\w*|first|elected|from|until)\b")
ELECTED = re.compile(r"(is )?(elected|won|winner|sitting|current|active|in office|gewählt|élu)")
YES, NO = {"true", "yes", "y", "1", "x", "ja", "oui"}, {"false", "no", "n", "0", "", "nein", "non"}
MOST_PARTIES, MOST_COLOURS = 300, 20


class Roles:
    def __init__(self, joined: Joined) -> None:
        table, regions, key = joined.table, joined.join.regions, joined.join.key
        self.joined, self.table, self.regions = joined, table, regions
        tried = range(len(table.names))[:COLUMNS_TRIED]
        self.words = {
            k: words_of(table.names[k]) for k in tried if k != key and k not in table.key_parts
        }
        self.is_on_hexes = joined.roster.is_of_hexes
        self.time = self._time()
        self.elected = self._elected()
        free = [k for k in self.words if k not in (self.time, self.elected)]
        self.texts = [k for k in free if not is_numeric(table, k)]
        amounts = columns.amount_columns(table, regions, {key, *table.key_parts})
        amounts = [k for k in amounts if k in free and not holds_times(table, k, list(regions))]
        self.rates = [
            k
            for k in amounts
            if looks_like_rate(table.names[k]) or any("%" in it for it in self.kinds(k))
        ]
        self.sizes = [k for k in amounts if k not in self.rates + self.headed(NO_SIZE, amounts)]
        """The columns of numbers that could size a region."""

    def kinds(self, column: int) -> list[str]:
        """The different texts in a column, from the commonest."""
        counts = Counter(map(self.table.texts(column).__getitem__, self.regions))
        return [text for text, _ in counts.most_common() if text]

    def headed(self, pattern: re.Pattern[str], among: Collection[int]) -> list[int]:
        return [k for k in among if pattern.search(self.words[k])]

    def parties(self) -> list[int]:
        """The columns that name parties, the likeliest first."""

        def merit(k: int) -> tuple[bool, ...]:
            words = self.words[k]
            is_known = bool(party_colours(self.kinds(k), self.joined.country))
            return bool(WINNER.search(words)), is_known, bool(PARTY.search(words))

        found = [
            k
            for k in self.texts
            if 0 < len(self.kinds(k)) <= MOST_PARTIES and not NOT_THE_WINNER.search(self.words[k])
            if any(merit(k)) and not (WINNER.search(self.words[k]) and self._names_people(k))
        ]
        return sorted(found, key=lambda k: (merit(k), -len(self.kinds(k))), reverse=True)

    def dated(self, among: Collection[int]) -> dict[int, str]:
        """Those whose headings differ only in a time, if there are several."""
        split = {k: it for k in among if (it := split_at_time(self.table.names[k]))}
        frame = next((it[::2] for it in split.values()), None)
        times = {k: it[1] for k, it in split.items() if it[::2] == frame}
        return times if len(set(times.values())) == len(times) > 1 else {}

    def repeats(self, *by: int | None) -> bool:
        """Whether some rows of one region and time are alike in these columns too."""
        texts = [self.table.texts(k) for k in (self.time, *by) if k is not None]
        slots = {(id, *(its[row] for its in texts)) for row, id in self.regions.items()}
        return len(slots) < len(self.regions)

    def varies(self, column: int) -> bool:
        """Within a region and time, which a total on every row does not."""
        texts = self.table.texts(column)
        times = texts if self.time is None else self.table.texts(self.time)
        slots: dict[tuple[str, str], set[str]] = {}
        for row, id in self.regions.items():
            slots.setdefault((id, "" if self.time is None else times[row]), set()).add(texts[row])
        return any(len(its) > 1 for its in slots.values())

    def may_be_added(self, column: int) -> bool:
        """Not if it is a rate, or gives an alliance's votes again for each of its parties."""
        return may_be_added(replace(self.joined, time=self.time), column)

    def _names_people(self, column: int) -> bool:
        return len(self.kinds(column)) > max(MOST_COLOURS, len(self.regions) / 2)

    def _time(self) -> int | None:
        """Each election has rows for most regions. A year of birth does not."""
        count, rows = len(set(self.regions.values())), list(self.regions)
        for k, words in self.words.items():
            if not OF_A_PERSON.search(words) and holds_times(self.table, k, rows):
                texts = self.table.texts(k)
                pairs = {(texts[row], id) for row, id in self.regions.items()}
                if 2 * len(pairs) > count * len(self.kinds(k)):
                    return k
        return None

    def _elected(self) -> int | None:
        """In a list of candidates, the column that marks those who won."""
        for k, words in self.words.items():
            marks = {self.table.texts(k)[row].lower() for row in self.regions}
            if ELECTED.fullmatch(words) and marks <= YES | NO and marks & YES and marks & NO:
                return k
        return None


@dataclass
class Election:
    dataset: dict[str, Any]
    """Its own keys. Those that say how to read the table are added later."""
    remarks: list[str]
    colour: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    where: dict[str, Any] = field(default_factory=dict)


def election_in(joined: Joined, adding: bool, map_name: str) -> Election | None:
    """None if it is no election table, or one that must be asked about as any other would."""
    found, join = Roles(joined), joined.join
    seats = found.headed(SEATS, found.sizes)
    parties = found.parties()
    if not found.repeats():
        return _winners(found, join, parties, seats, map_name) if parties else None
    votes = [] if seats else found.headed(VOTES, found.sizes)
    if parties and votes and votes_by_winner(joined, votes[0], joined, parties[0]):
        return _by_columns(found, parties[0], votes)
    # Beside a column of seats, whatever tells a region's rows apart is the party.
    parties = parties or [k for k in found.texts if seats and not found.repeats(k)]
    if not (parties := [k for k in parties if found.varies(k)] or parties * (not found.sizes)):
        return None
    sizes = [k for k in found.sizes if found.varies(k)] or found.sizes
    value = [k for k in seats if k in sizes] or found.headed(VOTES, sizes)
    value = [k for k in value if len(value) > 1 and found.may_be_added(k)] or value
    names_people = bool(found.headed(PERSON, set(found.texts) - set(parties)))
    if found.elected is not None and not seats:
        return _members(found, parties[0])
    if not value and (names_people or not sizes):
        # Rows with shares of the vote are candidates, of whom most lost.
        return None if found.rates else _members(found, parties[0])
    sizes.sort(key=lambda k: (not found.may_be_added(k), -len(found.kinds(k))))
    return _by_party(found, parties[0], value or sizes, adding)


def _by_columns(found: Roles, winners: int, votes: Sequence[int]) -> Election | None:
    """A row for each seat, with a column for each party. None if it only says who won."""
    names, own = found.table.names, party_columns(found.joined, winners)
    if not own:
        return None
    sums = {k: sum(_amounts(found, k).values()) for k in {*own, *votes}}
    kinds = [names[k] for k in sorted(own, key=sums.__getitem__, reverse=True)][: len(SPARE) - 1]
    wholes = [k for k in votes if sums[k] >= sum(map(sums.__getitem__, own))]
    colour = colours_for(kinds, found.joined.country, by_size=len(kinds) > 2)
    dataset = _measure("votes", "") | ({"value": names[wholes[0]]} if wholes else {}) | _time(found)
    dataset |= {"aggregate": "sum", "parts": list(colour.get("colours", kinds))}
    said = f"Each party's votes come from its own column, and not from {quoted(names[winners])}."
    return Election(dataset, [said], BY_LEAD | colour, dict(UNDER_A_TALLY))


def _winners(
    found: Roles, join: Join, parties: list[int], seats: list[int], map_name: str
) -> Election | None:
    names, party = found.table.names, parties[0]
    is_seat = bool(SINGLE_SEAT.search(words_of(" ".join([map_name, *names]))))
    series = {} if found.time is not None or seats else found.dated(parties)
    kinds = list(dict.fromkeys(kind for k in series or [party] for kind in found.kinds(k)))
    if (found.sizes and not (seats or is_seat or found.is_on_hexes)) or len(kinds) > MOST_COLOURS:
        return None
    is_headed = found.headed(WINNER, [party]) or found.headed(PARTY, [party])
    if not is_headed and set(found.headed(VOTES, found.sizes)) - set(seats):
        return None  # it is a table of votes, which also says who leads
    time = _time(found)
    # The mark is measured from the bar's start, so the largest of several should start there.
    colours = colours_for(kinds, found.joined.country, by_size=len(kinds) > 2)
    colour = {"column": names[party], **time, **colours}
    if seats:
        dataset = _measure(names[seats[0]], "Seats") | {"value": names[seats[0]], **time}
        said = f"{quoted(names[party])} gives each region's winner, who takes all its seats."
    else:
        title = "Seats" if is_seat else "Winners"
        dataset = {"id": wording.free_id(title if series else names[party], []), "title": title}
        dataset |= ({"unit": "seats"} if is_seat else {}) | {"equal": "true", **time}
        said = f"{quoted(names[party])} gives each region's winner, and every region counts 1."
    if series:
        order = sorted(series, key=series.__getitem__)
        dataset["columns"] = {names[k]: series[k] for k in order}
        colour = {"columns": [names[k] for k in order], **colours}
    if words_of(names[party]) not in ("party", "winner") and WINNER.search(found.words[party]):
        colour["title"] = "Winner"
    election = Election(dataset, [said], colour)
    if not seats or _are_countable(found, seats[0]):
        counts = _amounts(found, seats[0]) if seats else dict.fromkeys(found.regions, 1.0)
        election.settings = _counted(found, counts)
    if not seats and found.time is None and not series:
        _count_strays(election, found, join, party)
    return election


def _counted(found: Roles, seats: Mapping[int, float]) -> dict[str, Any]:
    """Tiles under a tally. `seats` has each row's."""
    held: dict[tuple[str, str], float] = {}
    for row, count in seats.items():
        slot = found.regions[row], "" if found.time is None else found.table.texts(found.time)[row]
        held[slot] = held.get(slot, 0) + count
    are_single = set(held.values()) <= {0, 1} and len({id for id, _ in held}) > MOST_SQUARES
    hexagons = {"each": "1", "grid": "hexagons"}
    return {"tiles": hexagons if are_single or found.is_on_hexes else "1", "tally": "true"}


def _count_strays(election: Election, found: Roles, join: Join, party: int) -> None:
    """Seats that the map lacks, such as Northern Ireland's, still count towards a majority."""
    texts, keys = found.table.texts(party), found.table.texts(join.key)
    strays = {keys[row] for row in join.strays if keys[row] and not is_missing(texts[row])}
    if strays := {key for key in strays if not names_total(key)}:
        whole = len(join.regions) + len(strays)
        election.settings["tally"] = {"majority": str(whole // 2 + 1)}
        said = f"The majority is more than half of the table's {whole:,} rows, though the map"
        election.remarks.append(guessed(f"{said} lacks {len(strays):,} of them", "tally"))


def _members(found: Roles, party: int) -> Election:
    table, rows = found.table, list(found.regions)
    dataset = {"id": "seats", "title": "Seats", "unit": "seats", "aggregate": "count"}
    said = f"Each row counts as one seat for its {quoted(table.names[party])}."
    election = Election(dataset | _time(found), [said])
    if found.elected is not None:
        name, marks = table.names[found.elected], table.texts(found.elected)
        rows = [row for row in rows if marks[row].lower() in YES]
        election.where = {name: list(dict.fromkeys(marks[row] for row in rows))}
        election.remarks.append(f"Kept the {counted(len(rows), 'row')} that {quoted(name)} marks.")
    _divide(election, found, party, dict.fromkeys(rows, 1.0), len(rows) <= MOST_SEATS)
    return election


def _by_party(found: Roles, party: int, values: Sequence[int], adding: bool) -> Election | None:
    names, value = found.table.names, values[0]
    repeats = found.repeats(party)
    people = found.headed(PERSON, found.words)
    if repeats and not adding and (not people or found.repeats(party, *people)):
        return None
    dataset = _measure(names[value], "") | {"value": names[value]}
    said = f"Each region's {quoted(names[value])} are divided by {quoted(names[party])}."
    election = Election(dataset, [said])
    if repeats:
        dataset["aggregate"] = "sum"
        election.remarks.append("A party's rows in one region are added up.")
    series = {} if found.time is not None else found.dated(values)
    if value in series:
        del dataset["value"]
        dataset["columns"] = {names[k]: series[k] for k in sorted(series, key=series.__getitem__)}
    dataset |= _time(found)
    if rest := [names[k] for k in found.sizes if k != value and k not in series]:
        election.remarks.append(f"Not drawn: {listing(rest, 5)}.")
    is_seats = not VOTES.search(found.words[value]) or SEATS.search(found.words[value])
    amounts = _amounts(found, value)
    _divide(election, found, party, amounts, bool(is_seats) and _are_countable(found, value))
    return election


def _divide(
    election: Election, found: Roles, party: int, amounts: Mapping[int, float], are_seats: bool
) -> None:
    texts, totals = found.table.texts(party), dict[str, float]()
    usual = usual_spellings(texts[row] for row in amounts)
    for row, amount in amounts.items():
        if (name := usual[texts[row]]) and not names_total(name):
            totals[name] = totals.get(name, 0) + amount
    kinds = sorted(totals, key=lambda name: -totals[name])
    election.dataset["parts_by"] = found.table.names[party]
    is_crowded = len(kinds) > MOST_PARTS
    are_votes = not are_seats and max(amounts.values(), default=0) >= FEWEST_VOTES
    winners = _leaders(found, [usual.get(it, it) for it in texts], amounts) if are_votes else ()
    kinds = [it for k, it in enumerate(kinds) if k < MOST_PARTS - is_crowded or it in winners]
    election.colour = colours_for(kinds, found.joined.country)
    if is_crowded:
        election.dataset["parts"] = list(election.colour.get("colours", kinds))
        election.remarks.append(guessed(f"Only the {len(kinds)} largest have colours", "parts"))
    if are_votes:
        election.colour, election.settings = BY_LEAD | election.colour, dict(UNDER_A_TALLY)
    if are_seats:
        election.settings = _counted(found, amounts)
        election.remarks.append(
            "The majority is more than half of the seats in the table. If some are vacant, you "
            + advice("can give it, as in {tally}.", tally={"majority": 218})
        )


def _leaders(found: Roles, parties: Sequence[str], amounts: Mapping[int, float]) -> set[str]:
    """Those that come first in some region. `parties` has each row's."""
    slots: dict[tuple[str, str], dict[str, float]] = {}
    for row, amount in amounts.items():
        time = "" if found.time is None else found.table.texts(found.time)[row]
        votes = slots.setdefault((found.regions[row], time), {})
        if parties[row] and not names_total(parties[row]):
            votes[parties[row]] = votes.get(parties[row], 0) + amount
    return {max(votes, key=votes.__getitem__) for votes in slots.values() if votes}


def colours_for(kinds: Sequence[str], country: str | None, by_size: bool = False) -> dict[str, Any]:
    """They are written out, since their order is the tally's and an editor will want to choose.

    `kinds` has the largest first. Known parties go from left to right, unless `by_size`.
    """
    usual, parties = customary_colours(kinds, country), list(party_colours(kinds, country))
    spare = [fill for fill in SPARE if fill not in usual.values()]
    others = [name for name in kinds if name not in usual]
    if not usual or len(others) > len(spare):
        return {}
    fills = usual | dict(zip(others, spare, strict=False))
    order = [*parties[:-1], *(name for name in kinds if name not in parties), *parties[-1:]]
    return {"colours": {name: fills[name] for name in (kinds if by_size else order)}}


def _measure(heading: str, otherwise: str) -> dict[str, Any]:
    words = words_of(heading)
    unit = SEATS.search(words) or VOTES.search(words)
    title = wording.measure_title(heading) or otherwise
    if unit and (unit[0] == "votes" or words == "ev"):
        title = "Electoral votes" if words == "ev" else title if " " in title else "Votes"
    keys = {"id": wording.free_id(title, []), "title": title}
    is_english = unit and unit[0].endswith(("seats", "votes", "members", "delegates", "electors"))
    return keys | ({"unit": unit[0]} if unit and is_english else {})


def _time(found: Roles) -> dict[str, str]:
    return {} if found.time is None else {"time": found.table.names[found.time]}


def _amounts(found: Roles, column: int) -> dict[int, float]:
    """Roughly, to rank the parties by. The build reads them with care."""
    texts = found.table.texts(column)
    digits = {row: undress(texts[row])[0] for row in found.regions}
    return {row: parse(it, ".") or parse(it, ",") or 0 for row, it in digits.items()}


def _are_countable(found: Roles, column: int) -> bool:
    amounts, sums = _amounts(found, column), Counter[str]()
    for row, amount in amounts.items():
        sums["" if found.time is None else found.table.texts(found.time)[row]] += int(amount)
    are_whole = all(float(amount).is_integer() for amount in amounts.values())
    return are_whole and max(sums.values()) <= MOST_SEATS


def lists_people(table: DataTable, key: int) -> bool:
    """Whether its rows are members or candidates, whose names are not those of smaller places."""
    headings = [words_of(name) for k, name in enumerate(table.names[:COLUMNS_TRIED]) if k != key]
    has = [any(map(it.search, headings)) for it in (PARTY, PERSON, SMALL_PLACE)]
    return has == [True, True, False]
