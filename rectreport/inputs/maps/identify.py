"""Which features make which region, what each is called, and what its coordinates are."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.maps.features import Feature, Layer, Rings
from rectreport.inputs.maps.namesakes import report_shared_ids
from rectreport.inputs.maps.naming import Naming, name_features
from rectreport.inputs.maps.orientation import upright
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import KnownRegion, Roster
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.tables.grid import text_of


def identify(
    layer: Layer, keys: MapKeys, source: str, place: Place, reading: Reading
) -> tuple[list[KnownRegion], dict[str, list[Rings]]]:
    """The regions, and the polygons of those that have any, with north up."""
    if keys.coordinates in (None, "projected"):
        layer = upright(layer, source, reading)
    features = [feature for feature in layer.features if feature.polygons]
    if not features:
        raise InputError(f"{source}: holds no polygons. A map needs areas, not points or lines.")
    naming = name_features(features, keys, source, place, reading)
    ids, names, columns = naming.ids, naming.names, naming.columns
    aliases = [column for column in columns.values() if _identifies(column, ids)]
    members: dict[str, list[int]] = {}
    for k in range(len(features)):
        members.setdefault(ids[k] or names[k] or f"feature-{k + 1}", []).append(k)
    limits.enforce(len(members), limits.REGIONS, "regions", source, "Use larger regions.")
    entries = {
        id: KnownRegion(
            id,
            names[first] or id,
            aliases=tuple(column[first] for column in aliases),
            properties=features[first].properties,
            more_properties=tuple(features[k].properties for k in rest),
            codes={name: columns[name][first] for name in naming.codes},
        )
        for id, (first, *rest) in members.items()
    }
    if nameless := [name or f"feature-{k + 1}" for k, name in enumerate(names) if not ids[k]]:
        reading.guesses.append(f"{source}: known by name for want of an id: {listing(nameless)}.")
    report_shared_ids(members, features, naming, source, reading)
    _add_shapeless(entries, layer, naming, keys, source, reading)
    polygons = {id: [it for k in its for it in features[k].polygons] for id, its in members.items()}
    return list(entries.values()), polygons


def _add_shapeless(
    entries: dict[str, KnownRegion],
    layer: Layer,
    naming: Naming,
    keys: MapKeys,
    source: str,
    reading: Reading,
) -> None:
    """Regions with no geometry are known but not drawn, so that `exclude` can name them."""
    drawn, marks, lost = Roster(list(entries.values())), [], []
    for number, feature in enumerate(layer.features, 1):
        if feature.polygons:
            continue
        id, name = naming.of(feature)
        label = name or id or f"feature {number}"
        if feature.is_point_or_line:
            marks.append(label)
        elif id in drawn.drawn:
            more = (*entries[id].more_properties, feature.properties)
            entries[id] = replace(entries[id], more_properties=more)
        elif _is_blank(feature):
            marks.append(label)
        else:
            lost.append(KnownRegion(id or label, label, properties=feature.properties))
    entries |= {entry.id: entry for entry in lost if not drawn.matches(entry.id)}
    everything = Roster(list(entries.values()))
    excluded = {id for key in keys.exclude for id in everything.matches(key)}
    if (missed := [it.label for it in lost if it.id not in excluded]) and keys.include is None:
        reading.warnings.append(
            f"{source}: no geometry for {listing(missed)}, which cannot be drawn. Simplifying a "
            "map can erase small regions: " + advice("use a finer one, or list these in {exclude}.")
        )
    if marks:
        reading.notes.append(f"{source}: features with no polygon are left out: {listing(marks)}.")


def _is_blank(feature: Feature) -> bool:
    return not any(map(text_of, feature.properties.values())) and feature.id is None


def _identifies(column: Sequence[str], ids: Sequence[str]) -> bool:
    """Whether a property is another name or code. Plain numbers may be data, so they are not."""
    texts = {text for text in column if re.search(r"[^\d.eE+-]|^0\d", text)}
    return len(texts) >= 0.9 * len(set(ids))


def coordinates_of(layer: Layer, source: str, reading: Reading) -> str:
    shells = [rings[0] for feature in layer.features for rings in feature.polygons]
    fits = bool((np.abs(np.concatenate(shells)).max(axis=0) <= (361, 90.5)).all())
    found = layer.coordinates or "degrees"
    if found == "degrees" and not fits:
        found = "projected"
    reading.guesses.append(guessed(f"{source}: coordinates are read as {found}", "coordinates"))
    return found
