"""Which features make which region, what each is called, and what its coordinates are."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.features import Feature, Layer, Rings
from rectreport.inputs.maps.polygons import FAR_OFF
from rectreport.inputs.maps.projection import upright
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.territory import find_property, property_names

Columns = Mapping[str, list[str]]

ID_LIKE = (r"id", r"geoid\d*|fips|code|iso.*", r".*(code|cd|_id)")
NAME_LIKE = (r"name|nom|nombre|nome|naam", r".*(name|naam|nm).*|na|gen|label|admin")
CODE_LIKE = re.compile(
    r".*(id|cd|cod\w*|fips\w*|fp|key|nr|no|num(ber)?|insee\w*|kod\w*|_n3)[\d_]*|(id|cd|cve|nr)_.*"
    r"|ags|ars|rs|bfs.*|istat|teryt|state|county",
    re.IGNORECASE,
)
MEASUREMENT = re.compile(
    r".*(area|leng|perim|sqmi|sq_?km|km2|hectare|acres).*|[ax]?(land|water)\d*|shape_.*"
    r"|.*(lat|lon|lng)(itude|g)?\d*|[xy]",
    re.IGNORECASE,
)
ROW_NUMBER = re.compile(r"(ogc_|cartodb_)?[fgo]?id|object_?id.*|index|cat", re.IGNORECASE)
PLACEHOLDER = re.compile(
    r"-0*(1|9+)|0+|9{2,}|[-.?_]+|x{2,}|z{2,}|#?n/?a|n\.a\.|nan|<?null>?|none|unknown|tbd",
    re.IGNORECASE,
)

COMPARABLE = 0.3
"""A part under this share of the widest part's width is an outlier, not a rival."""


@dataclass(frozen=True)
class Naming:
    columns: Columns
    ids: list[str]
    """Blank for a feature that has none."""
    names: list[str]
    id_property: str | None
    """None for the features' own ids."""
    name_property: str | None
    is_guessed: bool
    codes: list[str]
    """Properties with whole numbers that a table may use in place of a guessed id."""

    def of(self, feature: Feature) -> tuple[str, str]:
        """The id and name of a feature that was not among those that were named."""
        id = feature.properties.get(self.id_property) if self.id_property else feature.id
        name = text_of(feature.properties.get(self.name_property or ""))
        return "" if text_of(id) == "-99" else text_of(id), name


def identify(
    layer: Layer, keys: MapKeys, source: str, place: Place, reading: Reading
) -> tuple[list[KnownRegion], dict[str, list[Rings]]]:
    """The regions, and the polygons of those that have any, with north up."""
    if keys.coordinates in (None, "projected"):
        layer = upright(layer, source, reading)
    features = [feature for feature in layer.features if feature.polygons]
    if not features:
        raise InputError(f"{source}: holds no polygons. A map needs areas, not points or lines.")
    naming = _name_features(features, layer.naming, keys, source, place, reading)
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
            cells=tuple(cell for k in (first, *rest) if (cell := features[k].cell)),
        )
        for id, (first, *rest) in members.items()
    }
    if nameless := [name or f"feature-{k + 1}" for k, name in enumerate(names) if not ids[k]]:
        reading.guesses.append(f"{source}: known by name for want of an id: {listing(nameless)}.")
    _report_shared_ids(members, features, naming, source, reading)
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
    reading.guess(f"{source}: coordinates are read as {found}", "coordinates")
    return found


def _name_features(
    features: Sequence[Feature],
    name_property: str | None,
    keys: MapKeys,
    source: str,
    place: Place,
    reading: Reading,
) -> Naming:
    columns = {
        name: [text_of(feature.properties.get(name)) for feature in features]
        for name in property_names(features)[:500]
    }
    if isinstance(keys.name, str) and keys.name != "id":
        name_property = find_property(keys.name, list(columns), place / "name")
    elif name_property := (
        name_property if name_property in columns else _likeliest(columns, NAME_LIKE, 0.3)
    ):
        reading.guess(f"{source}: names are the property {name_property!r}", "name")
    names = columns[name_property] if name_property else [""] * len(features)
    own, id_property = [text_of(feature.id) for feature in features], None
    if keys.id is not None and (keys.id != "id" or "id" in columns or not any(own)):
        id_property = find_property(keys.id, list(columns), place / "id")
    elif not any(own):
        id_property = _guessed_id(columns) or name_property
        if id_property is None:
            raise InputError(
                f"{source}: its features have no ids. "
                + advice("Set {id} to a property that tells them apart; it has ")
                + f"{listing(columns) or 'none'}."
            )
        reading.guess(f"{source}: ids are the property {id_property!r}", "id")
    ids = _without_placeholders(columns[id_property] if id_property else own, names)
    codes = [] if keys.id else [name for name, it in columns.items() if _is_code(name, it, ids)]
    return Naming(columns, ids, names, id_property, name_property, keys.id is None, codes)


def _is_measurement(name: str, column: Sequence[str]) -> bool:
    if not all(re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) for text in column if text):
        return False
    has_fractions = any(re.fullmatch(r"-?\d+\.\d+(e.*)?", text) for text in column)
    return not CODE_LIKE.fullmatch(name) and (has_fractions or bool(MEASUREMENT.fullmatch(name)))


def _guessed_id(columns: Columns) -> str | None:
    if name := _likeliest(columns, (*ID_LIKE, *NAME_LIKE), 0.6):
        return name
    anything = _likeliest(columns, [".*"], 0.6)
    if anything is None or not _is_quantity(anything, columns[anything]):
        return anything
    others = {name: it for name, it in columns.items() if not _is_quantity(name, it)}
    real = {name: it for name, it in others.items() if not ROW_NUMBER.fullmatch(name)}
    is_distinct = len(set(columns[anything])) == len(columns[anything])
    found = _likeliest(real, [".*"], 0.9) or _likeliest(others, [".*"], 0.9)
    return found or (anything if is_distinct else None)


def _is_quantity(name: str, column: Sequence[str]) -> bool:
    """A measurement, or by its name a count."""
    is_count = re.search(r"pop|total|count$|value|votes", name, re.IGNORECASE)
    return _is_measurement(name, column) or bool(is_count and "".join(column).isdigit())


def _likeliest(columns: Columns, patterns: Sequence[str], least: float) -> str | None:
    for pattern in patterns:
        distinct = {
            name: len(set(column) - {""}) / len(column)
            for name, column in columns.items()
            if re.fullmatch(pattern, name, re.IGNORECASE)
        }
        if distinct and max(distinct.values()) >= least:
            return max(distinct, key=distinct.__getitem__)
    return None


def _without_placeholders(ids: list[str], names: list[str]) -> list[str]:
    """Natural Earth writes -99 for a country with no code, which must not merge them all.

    Other such marks can be real codes, so they count only where several names have one.
    """
    holders: dict[str, set[str]] = {}
    for k, (id, name) in enumerate(zip(ids, names, strict=True)):
        if PLACEHOLDER.fullmatch(id):
            holders.setdefault(id, set()).add(name or (str(k) if id[0] == "-" else ""))
    marks = {"-99", *(id for id, its in holders.items() if len(its) > 1)}
    return ["" if id in marks else id for id in ids]


def _is_code(name: str, column: list[str], ids: list[str]) -> bool:
    numbers = {text for text in column if text.isascii() and text.isdigit()}
    if column == ids or len(numbers) < 0.9 * len(set(ids)):
        return False
    return bool(CODE_LIKE.fullmatch(name)) or any(text[0] == "0" != text for text in numbers)


def _report_shared_ids(
    members: Mapping[str, list[int]],
    features: Sequence[Feature],
    naming: Naming,
    source: str,
    reading: Reading,
) -> None:
    shared = {id: its for id, its in members.items() if len(its) > 1}
    if not shared:
        return
    reading.guess(f"{source}: features that share an id are one region: {listing(shared)}", "id")
    telling = {
        name: column
        for name, column in naming.columns.items()
        if not ROW_NUMBER.fullmatch(name) and not _is_measurement(name, column)
    }
    doubtful = {}
    for id, its in shared.items():
        differing = [name for name, it in telling.items() if len({it[k] for k in its} - {""}) > 1]
        is_name = id == naming.names[its[0]]
        if naming.is_guessed:
            is_contradicted = bool(differing) and (naming.id_property is not None or is_name)
            is_doubtful = is_contradicted or (is_name and _lie_apart([features[k] for k in its]))
        else:
            is_doubtful = is_name and bool(differing) and _lie_apart([features[k] for k in its])
        if is_doubtful:
            reason = (
                f"they differ in {listing(differing, 3)}" if differing else "they lie far apart"
            )
            doubtful[id] = f"{quoted(id)} ({len(its)} features; {reason})"
    if doubtful:
        unique = [name for name, it in telling.items() if len(set(it)) == len(it)]
        reading.warnings.append(
            f"{source}: what may be different regions are drawn as one, as they share an id: "
            f"{listing(doubtful.values(), 4)}. "
            + advice("Set {id} to a property that is the same only within a region")
            + f"{f', such as {listing(unique, 3)}' if unique else ''}."
        )


def _lie_apart(features: Sequence[Feature]) -> bool:
    """Whether a sizeable one is far from all the other sizeable ones, going by their bounds."""
    shells = [np.concatenate([rings[0] for rings in it.polygons]) for it in features]
    lows, highs = (np.array([end(it, axis=0) for it in shells]) for end in (np.min, np.max))
    widths = np.sqrt((highs - lows).prod(axis=1))
    largest = np.argsort(-widths)[:50]
    largest = largest[widths[largest] >= COMPARABLE * widths.max()]
    lows, highs = lows[largest], highs[largest]
    gaps = np.maximum(lows[:, None] - highs, lows - highs[:, None]).max(axis=2)
    np.fill_diagonal(gaps, np.inf)
    return len(largest) > 1 and bool(gaps.min(axis=1).max() > FAR_OFF * widths.max())
