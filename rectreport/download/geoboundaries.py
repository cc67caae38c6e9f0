"""A country's divisions from geoBoundaries: https://www.geoboundaries.org/api.html"""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import listing, quoted
from rectreport.download.boundaries import Area, Boundaries, features_in, json_in, repeated
from rectreport.download.fetching import Fetcher, NotThereError
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.atlas.divisions import Level
from rectreport.inputs.atlas.downloads import Download
from rectreport.inputs.cells import text_of
from rectreport.inputs.maps.features import Feature
from rectreport.inputs.maps.polygons import mend
from rectreport.inputs.region_names import fold

ADDRESS = "https://www.geoboundaries.org/api/current/gbOpen/{country}/ADM{level}/"
LARGEST_RECORD = 2 * limits.MEGABYTE
LONGEST_FACT = 200
SAME_LEVEL = 0.6
"""A list of ISO's is of the same regions if it and the map share this much."""
MOSTLY_RIGHT = 0.9
SHORTEST_WITH_SLIP = 8
"""In a shorter name, one other letter too often makes another place's."""

Record = Mapping[str, str]


def divisions(download: Download, fetcher: Fetcher, feedback: Feedback) -> Boundaries:
    record, features = _level(download, fetcher, "the map")
    areas = [Area("", _fact(it, "shapeName"), it.polygons) for it in features]
    level, codes = _iso_codes(features, download.listed_levels)
    slips = _with_slips([it.name for it in areas], level, codes) if level else {}
    for area, parent in zip(areas, _parents(download, areas, fetcher, feedback), strict=True):
        area.properties |= {"parent": parent} if parent else {}
    if level:
        _give_iso_names(areas, codes | slips, slips, download.listed_levels[0], level)
    if slips:
        said = (f"{quoted(areas[k].aliases[-1])} is {areas[k].name}" for k in slips)
        feedback.note(f"Going by ISO 3166-2, {listing(said)}.")
    if not level and (listed := download.listed_level):
        feedback.warn(
            f"These {len(areas):,} regions do not seem to be the {len(listed.names):,} "
            f"{listed.kind} that ISO 3166-2 lists. They may be older, or of another level."
        )
    _tell_apart(areas)
    _add_own_codes(areas, features, level)
    year, licence = record.get("boundaryYearRepresented", ""), record.get("boundaryLicense", "")
    source = ", from ".join(filter(None, ("geoBoundaries", record.get("boundarySource"))))
    short = re.search(r"\((CC.+)\)", licence)
    return Boundaries(
        areas,
        source,
        year,
        licence,
        credit=", ".join(filter(None, (source, year, short[1] if short else licence))),
        terms="geoBoundaries (geoboundaries.org) asks to be credited, under CC BY 4.0. The "
        f"licence of these boundaries is: {licence or 'not stated, so check before you publish'}.",
        words=level.words if level else (),
    )


def _level(download: Download, fetcher: Fetcher, what: str) -> tuple[Record, list[Feature]]:
    """The catalogue's record, and the regions in the file that it points to."""
    assert download.country
    address = ADDRESS.format(country=download.country.id, level=download.number)
    reply = None
    with suppress(NotThereError):
        reply = json_in(fetcher.get(address, "the catalogue", LARGEST_RECORD), fetcher)
    if not reply:
        higher = replace(download, number=download.number - 1)
        raise InputError(
            f"{fetcher.last}: geoBoundaries has no level {download.number} of "
            f"{download.country.name}. "
            + (f"Try {higher.name}, or " if higher.number else "Look for ")
            + "a boundary file from the country's statistics office."
        )
    reply = reply[0] if isinstance(reply, list) else reply
    given = reply.items() if isinstance(reply, dict) else ()
    record = {key: text for key, it in given if (text := " ".join(text_of(it).split())) != "nan"}
    if not (url := record.get("simplifiedGeometryGeoJSON") or record.get("gjDownloadURL")):
        raise InputError(f"{fetcher.last}: the catalogue's reply names no file. Try again later.")
    try:
        features = features_in(fetcher.get(url, what), fetcher, "shapeName")
    except NotThereError as error:
        raise InputError(f"{error} The catalogue lists that file, so try again later.") from None
    count = record.get("admUnitCount", "")
    if count.isdecimal() and int(count[:18]) != len(features):
        raise InputError(
            f"{fetcher.last}: has {len(features):,} regions, but the catalogue says "
            f"{int(count[:18]):,}. One of them is wrong, so try again later, or save that file "
            "from a browser, check it, and use it as your own map."
        )
    return {key: text[:LONGEST_FACT] for key, text in record.items()}, features


def _fact(feature: Feature, name: str) -> str:
    text = " ".join(text_of(feature.properties.get(name)).split())
    with suppress(UnicodeError):  # some of its files were encoded twice
        text = text.encode("latin-1").decode("utf-8")
    return "" if text in ("None", "nan") else text


def _parents(
    download: Download, areas: Sequence[Area], fetcher: Fetcher, feedback: Feedback
) -> list[str]:
    """Its files do not say, so each is the region of the level above that holds most of it."""
    if download.number == 1:
        return [""] * len(areas)
    try:
        above = _level(replace(download, number=download.number - 1), fetcher, "the level above")[1]
    except InputError as error:
        cause = str(error).partition(". ")[0]
        feedback.warn(f"{cause}. Without that level, regions may have no `parent`.")
        return [""] * len(areas)
    wholes = np.array([shapely.multipolygons(mend(it.polygons, True)) for it in above])
    mains = np.array([mend(it.polygons, True)[0] for it in areas])
    part, whole = shapely.STRtree(wholes).query(mains, "intersects")
    shares = shapely.area(shapely.intersection(mains[part], wholes[whole]))
    shares /= shapely.area(mains[part])
    most = {k: it for k, it, share in zip(part, whole, shares, strict=True) if share > 0.5}
    return [_fact(above[most[k]], "shapeName") if k in most else "" for k in range(len(areas))]


def _give_iso_names(
    areas: Sequence[Area],
    codes: Mapping[int, str],
    misspelt: Collection[int],
    top: Level,
    level: Level,
) -> None:
    has_parents = any(it.properties for it in areas)
    for k, code in codes.items():
        area, names = areas[k], level.names[code].split("|")
        area.id, area.aliases = code, [*names, area.name]
        if k in misspelt or not area.name:
            area.name = names[0]
        if level.parents and not has_parents:
            area.properties["parent"] = top.roster.entries[level.parents[code]].name


def _iso_codes(
    features: Sequence[Feature], levels: Sequence[Level]
) -> tuple[Level | None, dict[int, str]]:
    """The list that has these regions, and the code in it of each that is surely there."""
    names = [_fact(it, "shapeName") for it in features]
    for level in reversed(levels):
        found = {
            k: ids[0] for k, it in enumerate(names) if len(ids := level.roster.matches(it)) == 1
        }
        found = _one_each(found)
        found |= _by_own_code(features, level, found)
        if len(found) >= SAME_LEVEL * max(len(names), len(level.names)):
            return level, found
    return None, {}


def _one_each(codes: Mapping[int, str]) -> dict[int, str]:
    shared = repeated(list(codes.values()))
    return {k: code for k, code in codes.items() if code not in shared}


def _by_own_code(
    features: Sequence[Feature], level: Level, by_name: Mapping[int, str]
) -> dict[int, str]:
    """A file's codes may be former or wrong ones, so they count only if its names bear them out."""
    own = _one_each({k: _fact(it, "shapeISO") for k, it in enumerate(features)})
    own = {k: code for k, code in own.items() if code in level.names}
    agree = [own[k] == by_name[k] for k in own.keys() & by_name.keys()]
    if not agree or sum(agree) < MOSTLY_RIGHT * len(agree):
        return {}
    return {k: it for k, it in own.items() if k not in by_name and it not in by_name.values()}


def _with_slips(names: Sequence[str], level: Level, found: Mapping[int, str]) -> dict[int, str]:
    """Among the regions left over on both sides, those whose names differ by one letter."""
    free = level.names.keys() - set(found.values())
    slips = {}
    for k in set(range(len(names))) - found.keys():
        near = [
            code
            for code in free
            if any(_is_slip(fold(names[k]), fold(it)) for it in level.names[code].split("|"))
        ]
        if len(near) == 1:
            slips[k] = near[0]
    return _one_each(dict(sorted(slips.items())))


def _is_slip(first: str, second: str) -> bool:
    """Not at either end, where a numeral or a letter often tells two regions apart."""
    shorter, longer = sorted((first, second), key=len)
    if len(shorter) < SHORTEST_WITH_SLIP or first == second or not (first + second).isalpha():
        return False
    return any(
        longer[:k] + longer[k + 1 :] in (shorter, shorter[:k] + shorter[k + 1 :])
        for k in range(1, len(longer) - 2)
    )


def _tell_apart(areas: Sequence[Area]) -> None:
    """Namesakes get their parents' names, or else numbers. A name is the id if there is no code."""
    shared = repeated([fold(it.name) for it in areas])
    for area in areas:
        if area.name and fold(area.name) in shared:
            area.aliases.append(area.name)
            area.name = ", ".join(filter(None, (area.name, area.properties.get("parent"))))
    shared, seen = repeated([fold(it.name) for it in areas]), Counter[str]()
    # From north to south, since a file's order may change from one release to the next.
    for area in sorted(areas, key=lambda it: -max(rings[0][:, 1].max() for rings in it.polygons)):
        if not area.name or fold(area.name) in shared:
            seen[fold(area.name)] += 1
            area.aliases.append(area.name)
            area.name = f"{area.name or 'Unnamed'} #{seen[fold(area.name)]}"
        area.id = area.id or area.name


def _add_own_codes(areas: Sequence[Area], features: Sequence[Feature], level: Level | None) -> None:
    """Its ISO codes only if ISO's list has not already said which is whose."""
    for name in ("shapeID", "shapeISO")[: 1 if level else 2]:
        for k, code in _one_each(dict(enumerate(_fact(it, name) for it in features))).items():
            areas[k].aliases += [] if code.isdecimal() else [code]
