"""Which map a table needs, if it is not built in and can be downloaded."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest

from rectreport.common.phrases import listing
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.divisions import (
    Level,
    as_nuts,
    as_seat,
    levels,
    levels_with,
    nuts_year,
)
from rectreport.inputs.atlas.downloads import DEEPEST_LEVEL, Download, download_if_named, of_country
from rectreport.inputs.atlas.editions import congress_for
from rectreport.inputs.atlas.regions import builtin_roster, country_called
from rectreport.inputs.cells import text_of
from rectreport.inputs.hints import SEAT_NUMBER, words_of
from rectreport.inputs.region_names import Edition, fold
from rectreport.inputs.starter.key_match import DIRECTION, KEYS_TRIED, MOSTLY, STATE_HEADING
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.starter.sheets import LETTER, Source
from rectreport.inputs.tables.key_lookup import look_up

TOP_ROWS = 8
"""Titles and headings are looked for in these."""
FEWEST = 4
LEVELS_TRIED = 3
ALIKE = 1.3
"""Two lists of a country's regions are of one level if neither is this many times longer."""

ADMIN_LEVEL = re.compile(r"\badm(?:in)? ?([1-5])(?!\d)")
SMALLER_PLACE = re.compile(
    r"\b(munic[ií]p\w*|(sub-?)?districts?|distri[ct]o|county|commune|comun[ae]|gemeinde|gemeente"
    r"|kreis|kommune?|kabupaten|kecamatan|upazila|woreda|zone|lga|tehsil|cant[oó]n|powiat|gmina)\b"
)
CONSTITUENCY = re.compile(r"constituenc|\b(riding|wahlkreis|circonscription|[ap]c name)")


@dataclass(frozen=True)
class Wanted:
    download: Download
    keys: Sequence[str]
    """The cells that name its regions, one for each."""
    is_sure: bool = True
    """If not, only the country is known, and the level is a guess."""

    def __str__(self) -> str:
        seem = "are" if self.is_sure else "may be"
        return f"its rows {seem} {self.download.regions} ({listing(self.keys, 3)})"


@dataclass(frozen=True)
class _Line:
    """A column, or one of the top rows, in case the regions run across."""

    cells: Sequence[str]
    headings: Sequence[str] = ()
    """Its first cells as words, since it is not known which of them heads it."""

    @cached_property
    def texts(self) -> list[str]:
        return list(islice(filter(LETTER.search, dict.fromkeys(self.cells)), KEYS_TRIED))

    def is_headed(self, pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.search, self.headings))


def wanted_by(source: Source) -> Wanted | None:
    rows = [row for row in source.glance.rows if sum(cell != "" for cell in row) > 1]
    columns = [
        _Line(cells := list(map(text_of, it)), [words_of(cell[:80]) for cell in cells[:3]])
        for it in islice(zip_longest(*rows, fillvalue=""), COLUMNS_TRIED)
    ]
    lines = [*columns, *(_Line(list(map(text_of, row))) for row in rows[:TOP_ROWS])]
    named = [(line, *it) for line in lines if (it := _level_in(line))]
    found = [
        Wanted(download, keys)
        for _, level, keys in named
        if not _is_built_in(level) and (download := of_country(level.country, level.number))
    ]
    for line in [*lines, *_numbered_seats(columns)]:
        # Morocco's MA-01 is no district of Massachusetts.
        is_free = any(map(SEAT_NUMBER.fullmatch, line.headings)) or not any(
            it is line for it, _, _ in named
        )
        found += filter(None, (_nuts(line), (is_free and _seats(line, source)) or None))
    best = max(found, key=lambda it: len(it.keys), default=None)
    guess = _by_country(source, columns, named)
    is_finer = best and guess and len(guess.keys) > 2 * len(best.keys)
    return guess if is_finer or not best else best


def _nuts(line: _Line) -> Wanted | None:
    codes = {text: code for text in line.texts if (code := as_nuts(text))}
    numbered = {code for code in codes.values() if not code.isalpha()}
    if len(numbered) < FEWEST or 2 * len(codes) < len(line.texts):
        return None
    length = Counter(map(len, set(codes.values()))).most_common(1)[0][0]
    chosen = list(dict.fromkeys(it for it in codes.values() if len(it) == length))
    return Wanted(Download("nuts", length - 2, nuts_year(chosen)), chosen) if length > 2 else None


def _seats(line: _Line, source: Source) -> Wanted | None:
    seats = {text: seat for text in line.texts if (seat := as_seat(text))}
    if len(set(seats.values())) < FEWEST or len(seats) < MOSTLY * len(line.texts):
        return None
    download = congress_for(seats, source.path.name)
    keys = list({seat: text for text, seat in seats.items()}.values())
    return Wanted(download, keys) if download else None


def _numbered_seats(columns: Sequence[_Line]) -> Iterator[_Line]:
    """A column of states with one of districts' numbers, as if they were one."""
    numbers = [it for it in columns if any(map(SEAT_NUMBER.fullmatch, it.headings))]
    for states in [it for it in columns if it.is_headed(STATE_HEADING)][:2]:
        for districts in numbers[:2]:
            yield _Line(list(map("-".join, zip(states.cells, districts.cells, strict=True))))


def _level_in(line: _Line) -> tuple[Level, list[str]] | None:
    """The level that most of a line's texts are of, with those texts."""
    if len(line.texts) < FEWEST:
        return None
    shortened = (" ".join(it) for text in line.texts for it in _without_a_word(text.split()))
    for level in levels_with([*line.texts, *shortened], LEVELS_TRIED):
        meanings = look_up(line.texts, "", level.roster).meanings
        keys = list({ids: text for text, ids in meanings.items() if ids}.values())
        telling = sum(not DIRECTION.fullmatch(fold(it)) for it in keys)
        explained, covered = len(keys) / len(line.texts), len(keys) / len(level.names)
        if telling >= FEWEST and explained > 0.5 and (covered > 0.5 or telling >= 2 * FEWEST):
            return level, keys
    return None


def _without_a_word(words: list[str]) -> list[list[str]]:
    return [words[1:], words[:-1]] if 1 < len(words) < 6 else []


def _is_built_in(level: Level) -> bool:
    maps = (it for it in builtin_maps().values() if it.country == level.country and not it.divides)
    rosters = (builtin_roster(it.name) for it in maps)
    return any(
        2 * sum(bool(it.matches(code)) for code in level.names)
        > min(len(level.names), len(it.drawn))
        for it in rosters
    )


def _by_country(
    source: Source, columns: Sequence[_Line], named: Sequence[tuple[_Line, Level, list[str]]]
) -> Wanted | None:
    """From the country, and a column whose heading says that it has places within it."""
    known = max((level for _, level, _ in named), key=lambda it: len(it.names), default=None)
    country = known.country if known else _country_of(source, columns)
    places = [it for it in columns if it.is_headed(ADMIN_LEVEL) or it.is_headed(SMALLER_PLACE)]
    line = max(places, key=lambda it: len(it.texts), default=None)
    if not country or not line or len(line.texts) <= FEWEST:
        return None
    if any(it.is_headed(CONSTITUENCY) for it in columns):
        return None
    listed = levels().get(country, [])
    stated = [int(it) for text in line.headings for it in ADMIN_LEVEL.findall(text)]
    large = [it.number for it in listed if len(line.texts) < ALIKE * len(it.names) + 2]
    number = min(stated or large or [len(listed) + 1])
    download = of_country(country, number)
    if not download or (known and number <= known.number):
        return None
    if download.listed_level and _is_built_in(download.listed_level):
        return None
    return Wanted(download, line.texts[1:], is_sure=False)


def _country_of(source: Source, columns: Sequence[_Line]) -> str | None:
    """The only one that fills a column, or is named in the title or the file's name."""
    constant = [it.texts[-1] for it in columns if len(it.texts) == 2 < len(it.cells)]
    titles = [text_of(row[0]) for row in source.glance.rows[:TOP_ROWS] if len(row) == 1]
    words = [re.findall(r"[^\W\d_]+", it[:300]) for it in (source.path.stem, *titles)]
    phrases = [" ".join(it[k : k + n]) for it in words for k in range(len(it)) for n in (1, 2, 3)]
    for texts in (constant, phrases):
        # Short words are some country's code as often as not.
        found = {it.short for text in texts if len(text) > 3 and (it := country_called(text))}
        if len(found) == 1:
            return found.pop()
    return None


def a_level_up(edition: Edition, keys: Sequence[str]) -> Wanted | None:
    download = download_if_named(edition.name)
    if download and download.service != "congress" and download.number > bool(download.country):
        return Wanted(replace(download, number=download.number - 1), keys)
    return None


def at_another_level(wanted: Wanted, regions: int) -> Wanted | None:
    """For when the map of that name turns out to have far more or fewer regions than the table."""
    download, ratio = wanted.download, len(wanted.keys) / regions
    number = download.number + (1 if ratio > 1 else -1)
    if not download.country or 1 / ALIKE < ratio < ALIKE or not 1 <= number <= DEEPEST_LEVEL:
        return None
    return replace(wanted, download=replace(download, number=number), is_sure=False)
