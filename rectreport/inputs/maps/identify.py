"""Which features make which region, what each is called, and what its coordinates are."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.maps.features import Feature, Layer, Rings
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Entry
from rectreport.inputs.regions.territory import find_property, property_names
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.tables.grid import text_of

ID_LIKE = (r"id", r"geoid\d*|fips|code|iso.*", r".*(code|cd|_id)")
NAME_LIKE = (r"name|nom|nombre|nome|naam", r".*(name|naam|nm).*|na|gen|label|admin")


def identify(
    layer: Layer, keys: MapKeys, source: str, place: Place, reading: Reading
) -> tuple[list[Entry], dict[str, list[Rings]]]:
    features = [feature for feature in layer.features if feature.polygons]
    if not features:
        raise InputError(f"{source}: holds no polygons. A map needs areas, not points or lines.")
    if skipped := len(layer.features) - len(features):
        reading.notes.append(f"{source}: features with no polygon are left out: {skipped:,}.")
    columns = {
        name: [text_of(feature.properties.get(name)) for feature in features]
        for name in property_names(features)[:500]
    }
    names = _names(columns, keys, source, place, reading) or [""] * len(features)
    ids = _ids(features, columns, names, keys, source, place, reading)
    codes = [column for column in columns.values() if _identifies(column, ids)]
    entries: dict[str, Entry] = {}
    polygons: dict[str, list[Rings]] = {}
    for k, feature in enumerate(features):
        id = ids[k] or names[k] or f"feature-{k + 1}"
        aliases = tuple(column[k] for column in codes)
        entries.setdefault(id, Entry(id, names[k] or id, None, aliases, feature.properties))
        polygons.setdefault(id, []).extend(feature.polygons)
    limits.enforce(len(entries), limits.REGIONS, "regions", source, "Use larger regions.")
    if nameless := [name or f"feature-{k + 1}" for k, name in enumerate(names) if not ids[k]]:
        reading.guesses.append(f"{source}: known by name for want of an id: {listing(nameless)}.")
    if shared := [id for id, times in Counter(ids).items() if id and times > 1]:
        reading.guesses.append(
            f"{source}: features that share an id are one region: {listing(shared)} (set `id`)."
        )
    return list(entries.values()), polygons


def _identifies(column: Sequence[str], ids: Sequence[str]) -> bool:
    """Whether a property is another name or code. Plain numbers may be data, so they are not."""
    texts = {text for text in column if re.search(r"[^\d.eE+-]|^0\d", text)}
    return len(texts) >= 0.9 * len(set(ids))


def _likeliest(columns: dict[str, list[str]], patterns: Sequence[str], least: float) -> str | None:
    for pattern in patterns:
        distinct = {
            name: len(set(column) - {""}) / len(column)
            for name, column in columns.items()
            if re.fullmatch(pattern, name, re.IGNORECASE)
        }
        if distinct and max(distinct.values()) >= least:
            return max(distinct, key=distinct.__getitem__)
    return None


def _names(
    columns: dict[str, list[str]], keys: MapKeys, source: str, place: Place, reading: Reading
) -> list[str] | None:
    if isinstance(keys.name, str) and keys.name != "id":
        return columns.get(find_property(keys.name, list(columns), place / "name"))
    if name := _likeliest(columns, NAME_LIKE, 0.3):
        reading.guesses.append(f"{source}: names are the property {name!r} (set `name`).")
    return columns[name] if name else None


def _ids(
    features: Sequence[Feature],
    columns: dict[str, list[str]],
    names: list[str],
    keys: MapKeys,
    source: str,
    place: Place,
    reading: Reading,
) -> list[str]:
    own = [text_of(feature.id) for feature in features]
    if keys.id is not None and (keys.id != "id" or "id" in columns or not any(own)):
        ids = columns[find_property(keys.id, list(columns), place / "id")]
    elif any(own):
        ids = own
    elif name := _likeliest(columns, ID_LIKE, 0.6) or _likeliest(columns, (*NAME_LIKE, ".*"), 0.6):
        reading.guesses.append(f"{source}: ids are the property {name!r} (set `id`).")
        ids = columns[name]
    elif any(names):
        ids = names
    else:
        raise InputError(
            f"{source}: its features have no ids. Set `id` to a property that tells them apart; "
            f"it has {listing(columns) or 'none'}."
        )
    # Natural Earth writes -99 for a country with no code, which must not merge them all.
    return ["" if id == "-99" else id for id in ids]


def coordinates_of(layer: Layer, source: str, reading: Reading) -> str:
    shells = [rings[0] for feature in layer.features for rings in feature.polygons]
    fits = bool((np.abs(np.concatenate(shells)).max(axis=0) <= (361, 90.5)).all())
    found = layer.coordinates or "degrees"
    if found == "degrees" and not fits:
        found = "projected"
    reading.guesses.append(f"{source}: coordinates are read as {found} (set `coordinates`).")
    return found
