"""The names of the maps that `rectreport download` can get. Nothing here uses the network."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from rectreport.common.phrases import closest, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.divisions import CONGRESSES, Level, levels, nuts_codes
from rectreport.inputs.atlas.regions import builtin_roster, country_called
from rectreport.inputs.region_names import KnownRegion, fold, has_word

NUTS_LEVELS = ("countries", "major regions", "regions", "small regions, such as districts")
DEEPEST_LEVEL = 5
LIST = "`rectreport download --list` lists the names."


@dataclass(frozen=True)
class Download:
    service: Literal["geoboundaries", "nuts", "congress"]
    number: int
    """The level, or which Congress."""
    year: int | None = None
    """Of NUTS."""
    country: KnownRegion | None = None
    """Of geoBoundaries."""

    @property
    def name(self) -> str:
        if self.country:
            words = re.split(r"[\s-]+", self.country.name)
            return "-".join([*filter(str.isalnum, map(fold, words)), str(self.number)])
        if self.service == "congress":
            return f"us-congress-{self.number}"
        return f"nuts-{self.number}" + f"-{self.year}" * (self.year != max(nuts_codes()))

    @property
    def file(self) -> str:
        """Where it is written unless the user says otherwise."""
        return f"{self.name}.geojson"

    @property
    def command(self) -> str:
        return f"rectreport download {self.name}"

    @property
    def listed_levels(self) -> list[Level]:
        """The levels of its country that ISO 3166-2 has."""
        return levels().get(str(self.country.short), []) if self.country else []

    @property
    def listed_level(self) -> Level | None:
        """That of its own number."""
        return next((it for it in self.listed_levels if it.number == self.number), None)

    @property
    def regions(self) -> str:
        """What they are, as in a sentence."""
        if self.service == "nuts":
            return f"the NUTS {self.number} regions of {self.year}"
        if not self.country:
            return f"the districts of the {ordinal(self.number)} US Congress"
        kind = self.listed_level.kind if self.listed_level else f"level {self.number} divisions"
        return f"the {kind} of {self.country.name}"


def ordinal(number: int) -> str:
    ending = "th" if number % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def congress_of(year: str) -> int:
    """That which was elected in a year, or which sat in it if there was no election."""
    return (int(year) - 1786) // 2


def of_country(code: str, level: int) -> Download | None:
    """By its two-letter code."""
    country = country_called(code)
    return Download("geoboundaries", level, country=country) if country else None


def download_named(name: str) -> Download:
    text = name.strip().lower().removesuffix(".geojson")
    if found := re.fullmatch(r"nuts[-_ ]?([0-9])(?:-([0-9]{4}))?", text):
        level, year = int(found[1]), int(found[2] or max(nuts_codes()))
        if level >= len(NUTS_LEVELS):
            raise InputError(f"{quoted(name)}: the levels of NUTS are 0 to {len(NUTS_LEVELS) - 1}.")
        # A later edition than we know of may be out.
        if year not in nuts_codes() and year < max(nuts_codes()):
            raise InputError(f"{quoted(name)}: the years of NUTS are {listing(nuts_codes())}.")
        return Download("nuts", level, year)
    if found := re.fullmatch(r"us-congress-([0-9]{1,3})", text):
        if int(found[1]) < CONGRESSES.start:
            raise InputError(f"{quoted(name)}: the earliest is us-congress-{CONGRESSES.start}.")
        return Download("congress", int(found[1]))
    found = re.fullmatch(r"(.+?)[-_ ]?(?:adm)?([0-9]{1,3})", text)
    if not found or not (country := country_called(found[1])):
        raise InputError(f"There is no map {quoted(name)} to download. {_hint(text)}")
    if not 1 <= int(found[2]) <= DEEPEST_LEVEL:
        raise InputError(f"{quoted(name)}: a country's levels are 1 to {DEEPEST_LEVEL}.")
    return Download("geoboundaries", int(found[2]), country=country)


def download_if_named(name: str) -> Download | None:
    with suppress(InputError):
        return download_named(name)
    return None


def _hint(text: str) -> str:
    if text in builtin_maps():
        return f"A map of that name is built in, so it needs no download. {LIST}"
    if found := re.fullmatch(r"us-congress-(20[1-9][0-9])", text):
        return f"For that year's election or Congress, ask for us-congress-{congress_of(found[1])}."
    if country := country_called(text) or country_called(re.sub(r"[- ]\w+$", "", text)):
        first = Download("geoboundaries", 1, country=country)
        return f"Add a level, as in {first.name}, which is {first.regions}."
    close = closest(text, (it.name for it, _ in _offers()), 0.75)
    return f"Did you mean {quoted(close)}? {LIST}" if close else LIST


def _offers() -> Iterator[tuple[Download, str]]:
    """Each map that is known to be there or likely to be, and what it has."""
    for year in reversed(nuts_codes()):
        for level, kind in enumerate(NUTS_LEVELS):
            count = sum(len(code) == level + 2 for code in nuts_codes()[year])
            said = f"Europe, NUTS {level} of {year}: about {count:,} {kind} (Eurostat's GISCO)"
            yield Download("nuts", level, year), said
    for number in reversed(CONGRESSES):
        first = 1787 + 2 * number
        said = f"United States: congressional districts of {first} to {first + 2} (Census Bureau)"
        yield Download("congress", number), said
    for country in sorted(builtin_roster("world").drawn.values(), key=lambda it: fold(it.name)):
        listed = levels().get(str(country.short), [])
        for number in range(1, len(listed) + 2):
            download = Download("geoboundaries", number, country=country)
            if known := download.listed_level:
                kind = f"about {len(known.names):,} {known.kind}"
            else:
                kind = "smaller divisions" if listed else "divisions, if it has any"
            yield download, f"{country.name}: {kind} (geoBoundaries)"


def downloads_text(word: str) -> str:
    """All the names, or those that a word finds."""
    country = country_called(word) if word else None
    found = [
        (it, said)
        for it, said in _offers()
        if not word or _is_of(it, country) or any(has_word(text, word) for text in _words(it, said))
    ]
    if not found:
        raise InputError(f"No map to download has {quoted(word)}. {_hint(word.lower())}")
    width = max(len(it.name) for it, _ in found)
    lines = [f"{it.name:{width}}  {said}" for it, said in found]
    if any(it.country for it, _ in found):
        lines.append(
            f"A country may have further levels, up to {DEEPEST_LEVEL}. The counts are ISO "
            "3166-2's, and geoBoundaries may have them at another level or of another year."
        )
    return "\n".join(lines)


def _words(download: Download, said: str) -> list[str]:
    """Ivory Coast is only another name of Côte d'Ivoire."""
    others = download.country.aliases if download.country else ()
    return [download.name, said, *(it for it in others if " " in it)]


def _is_of(download: Download, country: KnownRegion | None) -> bool:
    if country is None or download.country:
        return bool(country) and download.country == country
    if download.service == "congress":
        return country.short == "US"
    code = {"GR": "EL", "GB": "UK"}.get(str(country.short), country.short)
    years = [year for year, codes in nuts_codes().items() if code in codes]
    return download.number > 0 and download.year in years[-1:]
