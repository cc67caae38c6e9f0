"""The keys of a first project for an election table."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rectreport.common import customary
from rectreport.common.phrases import counted, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.starter import wording
from rectreport.inputs.starter.elections import roles
from rectreport.inputs.starter.elections.roles import Roles
from rectreport.inputs.tables.account.divided import usual_spellings
from rectreport.inputs.tables.account.sums import names_total
from rectreport.inputs.tables.join import Join
from rectreport.inputs.tables.numbers import is_missing, parse, undress
from rectreport.inputs.tables.table import DataTable

COUNTED = {"tiles": "1", "tally": "true"}
MOST_PARTS = 10
MOST_SEATS = 3_000
"""No parliament has more."""


@dataclass
class Election:
    dataset: dict[str, Any]
    """Its own keys. Those that say how to read the table are added later."""
    remarks: list[str]
    colour: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    where: dict[str, Any] = field(default_factory=dict)


def election_in(table: DataTable, join: Join, adding: bool, map_name: str) -> Election | None:
    """None if it is no election table, or one that must be asked about as any other would."""
    found = Roles(table, join.regions, join.key)
    seats = found.headed(roles.SEATS, found.sizes)
    parties = found.parties()
    if not found.repeats():
        return _winners(found, join, parties, seats, map_name) if parties else None
    # Beside a column of seats, whatever tells a region's rows apart is the party.
    parties = parties or [k for k in found.texts if seats and not found.repeats(k)]
    if not (parties := [k for k in parties if found.varies(k)] or parties * (not found.sizes)):
        return None
    sizes = [k for k in found.sizes if found.varies(k)] or found.sizes
    value = [k for k in seats if k in sizes] or found.headed(roles.VOTES, sizes)
    names_people = bool(found.headed(roles.PERSON, set(found.texts) - set(parties)))
    if found.elected is not None and not seats:
        return _members(found, parties[0])
    if not value and (names_people or not sizes):
        # Rows with shares of the vote are candidates, of whom most lost.
        return None if found.rates else _members(found, parties[0])
    return _by_party(found, parties[0], value or sizes, adding)


def _winners(
    found: Roles, join: Join, parties: list[int], seats: list[int], map_name: str
) -> Election | None:
    names, party = found.table.names, parties[0]
    is_seat = bool(roles.SINGLE_SEAT.search(wording.words_of(" ".join([map_name, *names]))))
    series = {} if found.time is not None or seats else found.dated(parties)
    kinds = list(dict.fromkeys(kind for k in series or [party] for kind in found.kinds(k)))
    if (found.sizes and not (seats or is_seat)) or len(kinds) > roles.MOST_COLOURS:
        return None
    is_headed = found.headed(roles.WINNER, [party]) or found.headed(roles.PARTY, [party])
    if not is_headed and set(found.headed(roles.VOTES, found.sizes)) - set(seats):
        return None  # it is a table of votes, which also says who leads
    time = _time(found)
    # The mark is measured from the bar's start, so the largest of several should start there.
    colours = _colours(kinds, by_size=len(kinds) > 2)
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
    if wording.words_of(names[party]) not in ("party", "winner") and roles.WINNER.search(
        found.words[party]
    ):
        colour["title"] = "Winner"
    election = Election(dataset, [said], colour)
    if not seats or _are_countable(found, seats[0]):
        election.settings = dict(COUNTED)
    if not seats and found.time is None and not series:
        _count_strays(election, found, join, party)
    return election


def _count_strays(election: Election, found: Roles, join: Join, party: int) -> None:
    """Seats that the map lacks, such as Northern Ireland's, still count towards a majority."""
    texts, keys = found.table.texts(party), found.table.texts(join.key)
    strays = {keys[row] for row in join.strays if keys[row] and not is_missing(texts[row])}
    if strays := {key for key in strays if not names_total(key)}:
        whole = len(join.regions) + len(strays)
        election.settings["tally"] = {"majority": str(whole // 2 + 1)}
        election.remarks.append(
            guessed(
                f"The majority is more than half of the table's {whole:,} rows, though the map "
                f"lacks {len(strays):,} of them",
                "tally",
            )
        )


def _members(found: Roles, party: int) -> Election:
    table, rows = found.table, list(found.regions)
    _refuse_chambers(found)
    dataset = {"id": "seats", "title": "Seats", "unit": "seats", "aggregate": "count"}
    said = f"Each row counts as one seat for its {quoted(table.names[party])}."
    election = Election(dataset | _time(found), [said])
    if found.elected is not None:
        name, marks = table.names[found.elected], table.texts(found.elected)
        rows = [row for row in rows if marks[row].lower() in roles.YES]
        election.where = {name: list(dict.fromkeys(marks[row] for row in rows))}
        election.remarks.append(f"Kept the {counted(len(rows), 'row')} that {quoted(name)} marks.")
    _divide(election, found, party, dict.fromkeys(rows, 1.0), len(rows) <= MOST_SEATS)
    return election


def _refuse_chambers(found: Roles) -> None:
    for k in found.texts:
        if roles.CHAMBER.fullmatch(found.words[k]) and len(kinds := found.kinds(k)) > 1:
            name = found.table.names[k]
            raise InputError(
                f"{found.table.source}: {quoted(name)} has {listing(kinds)}, whose seats may not "
                f"belong in one count. "
                + advice("Pick rows with {where}, ", where={name: kinds[0]})
                + "and add any other that does."
            )


def _by_party(found: Roles, party: int, values: Sequence[int], adding: bool) -> Election | None:
    names, value = found.table.names, values[0]
    repeats = found.repeats(party)
    people = found.headed(roles.PERSON, found.words)
    if repeats and not adding and (not people or found.repeats(party, *people)):
        return None
    if repeats and not adding:
        _refuse_chambers(found)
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
    is_seats = not roles.VOTES.search(found.words[value]) or roles.SEATS.search(found.words[value])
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
    kinds = kinds[: MOST_PARTS - is_crowded]
    election.colour = _colours(kinds)
    if is_crowded:
        election.dataset["parts"] = list(election.colour.get("colours", kinds))
        election.remarks.append(guessed(f"Only the {len(kinds)} largest have colours", "parts"))
    if are_seats:
        election.settings = dict(COUNTED)
        election.remarks.append(
            "The majority is more than half of the seats in the table. If some are vacant, you "
            + advice("can give it, as in {tally}.", tally={"majority": 218})
        )


def _colours(kinds: Sequence[str], by_size: bool = False) -> dict[str, Any]:
    """They are written out, since their order is the tally's and an editor will want to choose.

    `kinds` has the largest first. Known parties go from left to right, unless `by_size`.
    """
    usual, parties = customary.customary_colours(kinds), list(customary.party_colours(kinds))
    spare = [fill for fill in customary.SPARE if fill not in usual.values()]
    others = [name for name in kinds if name not in usual]
    if not usual or len(others) > len(spare):
        return {}
    fills = usual | dict(zip(others, spare, strict=False))
    order = [*parties[:-1], *(name for name in kinds if name not in parties), *parties[-1:]]
    return {"colours": {name: fills[name] for name in (kinds if by_size else order)}}


def _measure(heading: str, otherwise: str) -> dict[str, Any]:
    words = wording.words_of(heading)
    unit = roles.SEATS.search(words) or roles.VOTES.search(words)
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
