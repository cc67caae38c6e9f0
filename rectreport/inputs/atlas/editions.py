"""Telling that a table is of another year than its map, and which map it needs."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.atlas.divisions import (
    CONGRESSES,
    Seat,
    as_nuts,
    as_seat,
    congresses_with,
    nuts_codes,
    nuts_year,
)
from rectreport.inputs.atlas.downloads import Download, congress_of, download_if_named, ordinal
from rectreport.inputs.atlas.regions import country_called
from rectreport.inputs.hints import AGGREGATE
from rectreport.inputs.region_names import Edition, Roster

CONGRESS = re.compile(
    r"(?:cd|congress)[-_ ]?1(\d\d)(?!\d)|(?<!\d)1(\d\d)th|^500(\d\d)00US", re.IGNORECASE
)
"""Its number, less the hundred."""


def congress_for(seats: Mapping[str, Seat], table: str) -> Download | None:
    """The latest that had these seats, unless their keys or the table's name say which."""
    possible = congresses_with(set(seats.values()))
    named = [it for it in _congresses_named(seats, table) if it in possible]
    return Download("congress", max(named or possible)) if possible else None


def _congresses_named(keys: Iterable[str], table: str) -> list[int]:
    name = re.split(r"[/\\]", table)[-1]
    found = CONGRESS.findall(next(iter(keys), "")) or CONGRESS.findall(name)
    years = re.findall(r"(?<!\d)20\d\d(?!\d)", name)
    return [100 + int("".join(it)) for it in found] or list(map(congress_of, years))


def other_edition(keys: Mapping[str, tuple[str, ...]], roster: Roster, table: str) -> str:
    """What to say if the table is of another year. `keys` has the ids that each could mean."""
    edition = roster.edition
    strays = [key for key, ids in keys.items() if key and not ids]
    download = download_if_named(edition.name) if edition else None
    if edition and not download:  # from a later release, or edited
        return ""
    if download and download.service == "congress":
        return _other_congress(keys, strays, download, table)
    if download and edition and download.service == "geoboundaries":
        rowless = roster.wanted.difference(*keys.values())
        return _other_divisions(strays, bool(rowless), download, edition)
    return _other_nuts(keys, strays, roster, download) if strays else ""


def _other_congress(
    keys: Collection[str], strays: Collection[str], download: Download, table: str
) -> str:
    seats = {key: seat for key in keys if (seat := as_seat(key))}
    lacking = [key for key in strays if as_seat(key)]
    possible, wanted = congresses_with(set(seats.values())), congress_for(seats, table)
    # No later Congress can have other seats before the next census.
    fits = min(download.number, CONGRESSES[-1]) in possible
    named = [it for it in _congresses_named(seats, table) if it in possible]
    if not seats or (fits and (not named or download.number in named)):
        return ""
    if lacking:
        sign = f"the map has no {listing(lacking, 3)}"
    else:
        sign = "going by its name or its keys" if fits else "going by each state's number of seats"
    return (
        f"its districts seem to be of another year than the map's, which are the "
        f"{ordinal(download.number)} Congress's: {sign}. Districts are redrawn, so the same number "
        "may be another place. " + (_instead(wanted) if wanted else "No map to download fits.")
    )


def _other_nuts(
    keys: Collection[str], strays: Collection[str], roster: Roster, download: Download | None
) -> str:
    """Eurostat's own files are known by their codes too."""
    drawn = Counter(len(id) for id in roster.drawn if len(id) > 2 and as_nuts(id) == id)
    if 2 * drawn.total() < len(roster.drawn):
        return ""
    codes = {key: code for key in keys if (code := as_nuts(key)) and len(code) in drawn}
    lacking = [codes[key] for key in strays if key in codes]
    ours, theirs = nuts_year(list(roster.entries)), nuts_year(set(codes.values()))
    level = max(map(len, lacking), default=2) - 2
    wanted = Download("nuts", level, theirs)
    if (
        not lacking
        or ours == theirs
        or not nuts_codes()[theirs] & set(lacking) - nuts_codes()[ours]
    ):
        return ""
    return (
        f"its regions are of another year than the map's. Its codes are those of NUTS {theirs}, "
        f"and the map, of NUTS {ours}, has no {listing(lacking, 3)}. "
        + _instead(wanted)
        * (wanted != download)
    ).strip()


def _other_divisions(
    strays: Collection[str], has_gaps: bool, download: Download, edition: Edition
) -> str:
    level = download.listed_level
    newer = [key for key in strays if level and level.roster.matches(key)]
    unknown = [key for key in strays if not AGGREGATE.search(key) and not country_called(key)]
    year = f"the boundaries of {edition.year}" if edition.year else "boundaries of no stated year"
    if newer:
        return (
            f"its regions may be of another year than the map's. The map has {year}, without "
            f"{listing(map(quoted, newer), 3)}. So the report and its totals lack those rows. If "
            "a region was cut from another since, add it to that one: in each dataset, set "
            f"`aliases: {{{newer[0]}: THE OTHER}}` and `aggregate: sum`."
        )
    return (
        f"the map has no {listing(map(quoted, unknown), 3)}. If that is not a matter of spelling, "
        f"the table is of another year than the map, which has {year}."
    ) * bool(unknown and has_gaps)


def _instead(download: Download) -> str:
    return f"Run `{download.command}`, and use {download.file} as the map."
