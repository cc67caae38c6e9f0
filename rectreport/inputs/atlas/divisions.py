"""The names and codes of regions whose shapes are not built in, but can be downloaded.

They are countries' divisions as ISO 3166-2 lists them, NUTS regions, and US congressional seats.
"""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from rectreport.inputs.atlas.catalogue import FOLDER
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.region_names import KnownRegion, Roster, fold

DIVISIONS = FOLDER / "divisions.json"
NUTS_CODES = FOLDER / "nuts.json"

REAPPORTIONED = {
    "CA": (53, 52), "CO": (7, 8), "FL": (27, 28), "IL": (18, 17), "MI": (14, 13), "MT": (1, 2),
    "NC": (13, 14), "NY": (27, 26), "OH": (16, 15), "OR": (5, 6), "PA": (18, 17), "TX": (36, 38),
    "WV": (3, 2),
}  # fmt: skip
"""Seats after the censuses of 2010 and 2020, of the states for which those differ."""
CONGRESSES = range(113, 120)
"""Those for which the Census Bureau is known to have files."""
FIRST_SINCE_2020 = 118
MOST_SEATS = 53
NUMBER = r"(?:(?P<number>\d\d?)(?:st|nd|rd|th)?|\(?(?<![^\W\d])(?:al|at[- ]large)\)?)"
SEATS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"500\d{4}US(?P<state>\d\d)(?P<number>\d\d)",
        rf"(?P<state>[^\W\d][\w .]+?)(?:['’]s)?[-–_, ]*(?:(?:congressional )?district |cd[- ]?)?"
        rf"{NUMBER}(?: (?:congressional )?district)?",
        rf"(?:(?:congressional|delegate|resident commissioner) )?district {NUMBER}"
        r"(?: \(\w+ congress\))?, (?P<state>.+)",
    )
]
"""How tables write a congressional district."""

Seat = tuple[str, int]
"""A state's postal code, and a district's number, which is 0 if it is at large."""


@dataclass(frozen=True)
class Level:
    """One level of a country's divisions."""

    country: str
    number: int
    kind: str
    """What its regions are called, in the plural."""
    words: Sequence[str]
    names: Mapping[str, str]
    """By ISO code, the spellings of each region's name, joined by |."""
    parents: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def roster(self) -> Roster:
        spellings = {code: names.split("|") for code, names in self.names.items()}
        return Roster(
            [
                KnownRegion(
                    code, name, aliases=tuple(others), words=tuple(self.words), is_id_exact=True
                )
                for code, (name, *others) in spellings.items()
            ]
        )


@cache
def levels() -> dict[str, list[Level]]:
    """By each country's two-letter code, from its largest divisions down."""
    return {
        country: [Level(country, number, **it) for number, it in enumerate(its, 1)]
        for country, its in json.loads(DIVISIONS.read_bytes()).items()
    }


@cache
def _levels_by_word() -> dict[str, list[tuple[str, int]]]:
    found: dict[str, list[tuple[str, int]]] = {}
    for level in (level for its in levels().values() for level in its):
        texts = (it for code, names in level.names.items() for it in (code, *names.split("|")))
        for word in set(map(fold, texts)):
            found.setdefault(word, []).append((level.country, level.number))
    return found


def levels_with(texts: Iterable[str], most: int) -> list[Level]:
    """The levels that know most of these texts, the likeliest first."""
    votes = Counter(it for text in texts for it in _levels_by_word().get(fold(text), ()))
    return [levels()[country][number - 1] for (country, number), _ in votes.most_common(most)]


@cache
def nuts_codes() -> dict[int, frozenset[str]]:
    """The codes of all levels in each edition of NUTS, the oldest first."""
    editions = json.loads(NUTS_CODES.read_bytes())
    return {int(year): frozenset(codes.split()) for year, codes in editions.items()}


def nuts_year(codes: Collection[str]) -> int:
    """The latest of the editions that have most of these codes."""
    return max(nuts_codes(), key=lambda year: (len(nuts_codes()[year].intersection(codes)), year))


def as_nuts(text: str) -> str | None:
    """The NUTS code of any edition that a key is, or that it has before or after its name."""
    words = re.split(r"[\s:,()\[\]]+", text.strip(" ()[]")[:200])
    codes = (it for it in (words[0], words[-1]) if len(it) > 2 or len(words) == 1)
    return next((it for it in codes if any(it in its for its in nuts_codes().values())), None)


def as_seat(text: str) -> Seat | None:
    """The congressional district that a key such as NY-12 or Alaska At Large could be."""
    found = len(text) < 100 and next(filter(None, (it.fullmatch(text) for it in SEATS)), None)
    states = builtin_roster("us-states")
    if not found or len(ids := states.matches(found["state"])) != 1:
        return None
    number = int(found["number"] or 0) % 98  # which the Census Bureau gives to delegates
    return (str(states.entries[ids[0]].short), number) if number <= MOST_SEATS else None


def seat_ids(text: str) -> list[str]:
    """The ids that it may have on a map. Some tables number a state's only district 1."""
    if not (seat := as_seat(text)):
        return []
    state, number = seat
    return [f"{state}-{number:02}"] * (number > 0) + [f"{state}-AL"] * (number < 2)


def congresses_with(seats: Collection[Seat]) -> range:
    """The Congresses in which the states had these districts. Empty if none of ours did."""
    most: dict[str, int] = {}
    for state, number in seats:
        most[state] = max(most.get(state, 1), number)
    counts = Counter(state for state, _ in set(seats))

    def misfit(census: int) -> tuple[int, int]:
        apportioned = {state: its[census] for state, its in REAPPORTIONED.items()}
        states = apportioned.keys() & most.keys()
        # A state with gaps among its districts may lack its last one too.
        whole = (it for it in states if counts[it] == most[it] and len(most) > len(apportioned))
        return (
            sum(most[it] > apportioned[it] for it in states),
            sum(most[it] < apportioned[it] for it in whole),
        )

    earlier, later = misfit(0), misfit(1)
    if earlier[0] and later[0]:
        return range(0)
    first = CONGRESSES.start if earlier <= later else FIRST_SINCE_2020
    return range(first, CONGRESSES.stop if later <= earlier else FIRST_SINCE_2020)
