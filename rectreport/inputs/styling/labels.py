"""What regions are called on the picture: names in the report's language, and short labels."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.atlas.regions import builtin_entries, translated
from rectreport.inputs.region_names import KnownRegion, Roster, fold
from rectreport.inputs.settings.keys import MapKeys, ProjectKeys

EVERYDAY = {
    "ar": {"HK": "هونغ كونغ", "MO": "ماكاو"},
    "de": {"HK": "Hongkong", "MO": "Macau", "PS": "Palästina"},
    "es": {"HK": "Hong Kong", "MO": "Macao", "PS": "Palestina"},
    "fr": {"HK": "Hong Kong", "MO": "Macao", "PS": "Palestine"},
    "it": {"HK": "Hong Kong", "MO": "Macao", "PS": "Palestina"},
    "ja": {"HK": "香港", "MO": "マカオ", "PS": "パレスチナ", "US": "アメリカ"},
    "nl": {"HK": "Hongkong", "MO": "Macau", "PS": "Palestina"},
    "pl": {"HK": "Hongkong", "MO": "Makau", "PS": "Palestyna"},
    "pt": {"HK": "Hong Kong", "MO": "Macau", "PS": "Palestina"},
    "zh": {"HK": "香港", "PS": "巴勒斯坦"},
}
"""In place of official names that no label has room for. Babel lacks the CLDR's short forms."""

LETTER_CODE = re.compile(r"(?:[A-Z]{2}[-.])?([A-Z]{1,3})")
ABBREVIATION_PROPERTY = re.compile(
    r"(.*[_ ])?(abbr\w*|abrev\w*|postal|stusps|short)", re.IGNORECASE
)
LONGEST_ABBREVIATION = 8
PLAINLY = 0.8
"""The share of the regions that a source must cover for its codes to be used."""


def with_local_names(
    entries: Sequence[KnownRegion], keys: ProjectKeys, roster: Roster
) -> list[KnownRegion]:
    """A built-in map's regions are renamed, unless the project names them itself."""
    options = keys.map if isinstance(keys.map, MapKeys) else MapKeys()
    if options.file or isinstance(options.name, str) or not is_builtin(keys):
        return list(entries)
    named = {id for key in options.name or () for id in roster.matches(key)}
    about = map_named(options.builtin or str(keys.map), "map")
    if not about.is_of_countries:
        pairs = zip(entries, translated(entries, about, keys.locale), strict=True)
        return [replace(new, name=old.name) if old.id in named else new for old, new in pairs]
    names = _territories(keys.locale)

    def local(entry: KnownRegion) -> KnownRegion:
        name = names.get(entry.properties.get("short", ""))
        if not name or entry.id in named or "continent" not in entry.properties:
            return entry
        return replace(entry, name=name, aliases=(entry.name, *entry.aliases))

    return list(map(local, entries))


def is_builtin(keys: ProjectKeys) -> bool:
    if isinstance(keys.map, MapKeys):
        return keys.map.builtin is not None
    return keys.map is not None and "." not in keys.map


def local_categories(keys: ProjectKeys, renamed: Roster, original: Roster) -> dict[str, str]:
    """The translations of a built-in map's groups, by their names in its properties."""
    if not is_builtin(keys):
        return {}
    return _areas(keys.locale) | {
        before: text
        for id, entry in renamed.drawn.items()
        for key, text in entry.properties.items()
        if key != "name" and (before := original.entries[id].properties[key]) != text
    }


def _areas(locale: str) -> dict[str, str]:
    """Continents and the United Nations' regions, by their English names."""
    names = _territories(locale)
    if not names:
        return {}
    from babel import Locale

    english = Locale("en").territories
    return {english[code]: name for code, name in names.items() if code.isdigit()}


def other_names(entry: KnownRegion) -> tuple[str, ...]:
    """What else a reader might type to find a region. Nobody types a statistical code."""
    seen = {fold(text): "" for text in (entry.name, entry.id, entry.short or "")}
    for alias in entry.aliases:
        if not any(map(str.isdigit, alias)):
            seen.setdefault(fold(alias), alias)
    return tuple(filter(None, seen.values()))


@cache
def _territories(locale: str) -> Mapping[str, str]:
    """Nothing for English, or for a locale that drawing will refuse."""
    if locale.strip().replace("_", "-").split("-")[0].lower() == "en":
        return {}
    from babel import Locale, UnknownLocaleError

    try:
        found = Locale.parse(locale.strip().replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        return {}
    return dict(found.territories) | EVERYDAY.get(found.language, {})


def with_shorts(entries: Sequence[KnownRegion]) -> list[KnownRegion]:
    lacking = [entry for entry in entries if not entry.short]
    if not lacking:
        return list(entries)
    codes = _known_codes(lacking) or _from_properties(lacking) or _from_ids(lacking)
    taken = {entry.short for entry in entries}
    codes = {id: code for id, code in codes.items() if code not in taken}
    return [replace(entry, short=entry.short or codes.get(entry.id)) for entry in entries]


def _known_codes(entries: Sequence[KnownRegion]) -> dict[str, str]:
    named = [entry for entry in entries if len(entry.name) > 3 and not entry.name.isdigit()]
    for builtin in ("us-states", "world") if 0 < len(named) < 400 else ():
        roster = Roster(builtin_entries(builtin))
        codes = {
            entry.id: str(roster.entries[id].short)
            for entry in named
            for id in roster.matches(entry.name)
        }
        if _will_do(codes, named):
            return codes
    return {}


def _from_properties(entries: Sequence[KnownRegion]) -> dict[str, str]:
    """A property that is named as an abbreviation, such as `postal` or `state_abbr`."""
    for name in filter(ABBREVIATION_PROPERTY.fullmatch, map(str, entries[0].properties)):
        texts = {entry.id: str(entry.properties.get(name) or "").strip() for entry in entries}
        codes = {
            id: text
            for id, text in texts.items()
            if 0 < len(text) <= LONGEST_ABBREVIATION and not any(map(str.isdigit, text))
        }
        if _will_do(codes, entries):
            return codes
    return {}


def _from_ids(entries: Sequence[KnownRegion]) -> dict[str, str]:
    """Ids such as BY or DE-BY, which readers know."""
    codes = {e.id: found[1] for e in entries if (found := LETTER_CODE.fullmatch(e.id))}
    return codes if _will_do(codes, entries) else {}


def _will_do(codes: dict[str, str], entries: Sequence[KnownRegion]) -> bool:
    return len(set(codes.values())) == len(codes) >= PLAINLY * len(entries)
