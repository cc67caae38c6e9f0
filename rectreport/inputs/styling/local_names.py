"""The names of regions and continents in the report's language, from the CLDR."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.atlas.translations import translated
from rectreport.inputs.regions.names import KnownRegion, Roster, fold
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
