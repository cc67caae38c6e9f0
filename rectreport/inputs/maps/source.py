"""The `map:` key: which file, of what format, which regions of it, and the user's corrections."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mode
from typing import Any

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.atlas.regions import distinctly_named, public_entries, usual_ids
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.downloaded import Downloaded
from rectreport.inputs.maps.features import Layer, Rings, read_geojson, read_topojson
from rectreport.inputs.maps.geography import measure_map, nests_among
from rectreport.inputs.maps.identify import coordinates_of, identify
from rectreport.inputs.region_names import KnownRegion, Roster, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.territory import (
    Territory,
    labelled,
    property_names,
    resolved,
    resolved_pairs,
)
from rectreport.model.geography import Border, Geography, Pair

Groups = Mapping[str, Mapping[str, str]]
"""For each property that groups regions, its values' other spellings, joined by |."""

MOST_LEVELS = 6
SHAPEFILE_SIGNATURE = b"\x00\x00\x27\x0a"
SQLITE_SIGNATURE = b"SQLite format 3"


def map_territory(
    keys: str | MapKeys, place: Place, reading: Reading, layer: Layer | None = None
) -> Territory:
    """`layer`, if given, stands for the file's contents."""
    if isinstance(keys, str):
        keys = MapKeys(file=keys) if "." in keys else MapKeys(builtin=keys)
    about = None if keys.builtin is None else map_named(keys.builtin, place)
    downloaded = None
    if about:
        entries, polygons = public_entries(about.name), builtin_polygons(about.name)
        coordinates, usual = about.coordinates, usual_ids(about.name)
    else:
        source = str(keys.file)
        with reading.section("map", MapKeys):
            if layer is None:
                path = files.locate(source, place / "file", reading)
                source, layer = str(path), _read_layer(path, keys, reading)
            entries, polygons = identify(layer, keys, source, place, reading)
            if layer.hexes and keys.coordinates:
                raise InputError(f"{place / 'coordinates'}: HexJSON has none. Remove it.")
            coordinates = "screen" if layer.hexes else keys.coordinates or ""
            coordinates = coordinates or coordinates_of(layer, source, reading)
        usual = set(polygons)
        if downloaded := Downloaded.of(layer.members):
            entries = downloaded.known(entries)
    within = set[str]()
    if keys.within:
        within = _ids_within(
            keys.within, entries, about.groups if about else None, place / "within"
        )
    roster = _chosen(entries, polygons, usual, within, keys, place, reading)
    if about:
        roster = distinctly_named(about.name, roster)
    roster = labelled(_merged(roster, keys, place, reading), keys, place, reading)
    added = resolved_pairs(keys.borders.add, roster, place / "borders" / "add", reading)
    removed = resolved_pairs(keys.borders.remove, roster, place / "borders" / "remove", reading)

    def geography(kept: Sequence[KnownRegion]) -> Geography:
        warn = None if about else partial(_report_nesting, kept, str(keys.file), reading)
        moves = bool(downloaded) if keys.move_distant is None else keys.move_distant
        found = measure_map(kept, polygons, coordinates, keys.tolerance, warn, moves)
        found = replace(found, credit=downloaded.credit if downloaded else "")
        if about:
            insets = {id: about.insets[id] for id in found.index if id in about.insets}
            insets = insets if len(insets) < len(kept) else {}
            merged = {id: it.id for it in kept for id in it.members if id != it.id}
            found = replace(found, builtin=about.name, insets=insets, merged=merged)
        return _edited(found, added, removed, place / "borders", reading)

    def level_property() -> str | None:
        drawn = list(roster.drawn.values())
        if not _few_valued(drawn):
            return None
        return _level_property(
            drawn, nests_among([polygons[it.id] for it in drawn], coordinates == "degrees")
        )

    if downloaded and keys.include is None:
        optional = {entry.id for entry in entries if entry.properties.get("optional")}
        # Few tables have all the countries that NUTS has.
        return Territory(roster, geography, downloaded.edition.is_nuts and not within, optional)
    if about is None or keys.include is not None:
        hexes = layer.hexes if layer else None
        return Territory(roster, geography, hexes=hexes, level_property=level_property)
    return Territory(roster, geography, about.is_of_countries, set(about.optional))


def _few_valued(entries: Sequence[KnownRegion]) -> dict[str, list[str]]:
    columns = {
        name: [text_of(it.properties.get(name)) for it in entries]
        for name in property_names(entries)
    }
    return {name: its for name, its in columns.items() if 1 < len(set(its)) <= MOST_LEVELS}


def _level_property(entries: Sequence[KnownRegion], nests: Mapping[int, list[int]]) -> str | None:
    """One in which each region differs from all those that lie in it."""
    pairs = [(whole, part) for whole, parts in nests.items() for part in parts]
    columns = _few_valued(entries) if pairs else {}
    return next(
        (name for name, it in columns.items() if all(it[a] != it[b] for a, b in pairs)), None
    )


def _report_nesting(
    kept: Sequence[KnownRegion], source: str, reading: Reading, nests: Mapping[int, list[int]]
) -> None:
    """A file of several levels has each place, and its people, more than once."""
    fix = advice("Leave out the larger with {exclude}.", exclude=[kept[k].id for k in nests][:20])
    if name := _level_property(kept, nests):
        used = [entry for entry in kept if entry.id in reading.filled] or kept
        level = mode(text_of(entry.properties.get(name)) for entry in used)
        fix = advice("Draw one level, as with {within}.", within=f"{name}={level}")
    whole, parts = next(iter(nests.items()))
    reading.warnings.append(
        f"{source}: its regions overlap, so their values count twice: {kept[whole].label} covers "
        f"{listing((kept[k].label for k in parts), 4)}"
        + f", and {len(nests) - 1:,} more cover others" * (len(nests) > 1)
        + ". "
        + fix.within("map", ["exclude", "within"])
    )


def builtin_polygons(name: str) -> dict[str, list[Rings]]:
    topology = json.loads(builtin_maps()[name].shapes_path.read_bytes())
    features = read_topojson(topology, None, name).features
    return {feature.id: feature.polygons for feature in features}


def _chosen(
    entries: Sequence[KnownRegion],
    polygons: Mapping[str, Sequence[Rings]],
    usual: Collection[str],
    within: Collection[str],
    keys: MapKeys,
    place: Place,
    reading: Reading,
) -> Roster:
    everything = Roster([entry for entry in entries if entry.id in within or not within], entries)
    chosen = {id for id in usual if id in within or not within}
    if keys.include is not None:
        shaped = Roster([entry for entry in entries if entry.id in polygons], entries)
        included = set(resolved(keys.include, shaped, place / "include", reading))
        chosen = chosen | included if within else included
    chosen -= set(resolved(keys.exclude, everything, place / "exclude", reading))
    if not chosen:
        raise InputError(f"{place}: `within`, `include` and `exclude` leave no region to draw.")
    drawn = [entry for entry in entries if entry.id in chosen]
    return Roster(drawn, [entry for entry in entries if entry.id not in chosen])


def _merged(roster: Roster, keys: MapKeys, place: Place, reading: Reading) -> Roster:
    drawn, others = dict(roster.drawn), list(roster.others)
    for name, listed in keys.merge.items():
        here = place / "merge" / name
        members = tuple(dict.fromkeys(resolved(listed, roster, here, reading)))
        same = [id for id in roster.matches(name) if id in roster.drawn]
        if not members or any(id not in drawn or drawn[id].members for id in members):
            raise InputError(f"{here}: list the regions to merge, each in one merge only.")
        if same and same[0] not in members:
            raise InputError(f"{here}: another region has this name. List it too, or rename this.")
        whole = drawn[same[0]] if same else KnownRegion(name, name)
        others.extend(drawn.pop(id) for id in members)
        drawn[whole.id] = replace(whole, members=members)
    return Roster(list(drawn.values()), others)


def _edited(
    found: Geography, added: list[Pair], removed: list[Pair], place: Place, reading: Reading
) -> Geography:
    ids = set(found.index)
    borders = {frozenset((border.first, border.second)): border for border in found.borders}
    for pair in filter(ids.issuperset, removed):
        if not borders.pop(frozenset(pair), None):
            reading.notes.append(f"{place / 'remove'}: {' and '.join(pair)} share no border.")
    for pair in filter(ids.issuperset, added):
        borders.setdefault(frozenset(pair), Border(*pair))
    touches = tuple(pair for pair in found.touches if frozenset(pair) not in borders)
    parted = tuple(
        (it.first, it.second)
        for it in found.borders
        if frozenset((it.first, it.second)) not in borders
    )
    return replace(found, borders=tuple(borders.values()), touches=touches, parted=parted)


def _ids_within(
    wanted: Sequence[str], entries: Sequence[KnownRegion], groups: Groups | None, place: Place
) -> set[str]:
    """With no `groups`, as for a user's file, any property's value is a group."""
    properties = property_names(entries) if groups is None else list(groups)
    members: dict[tuple[str, str], set[str]] = {}
    for entry in entries:
        for property in properties:
            if value := text_of(entry.properties.get(property)):
                members.setdefault((property, value), set()).add(entry.id)
    if not members:
        raise InputError(
            f"{place}: this map has no groups. " + advice("List its regions in {include}.")
        )
    return {id for word in wanted for id in _group(word, members, groups or {}, place)}


def _group(
    word: str, members: Mapping[tuple[str, str], set[str]], groups: Groups, place: Place
) -> set[str]:
    found: dict[str, set[str]] = {}
    for (property, value), ids in members.items():
        others = groups.get(property, {}).get(value, "")
        is_spelt_out = word == f"{property}={value}"
        if is_spelt_out or fold(word) in map(fold, filter(None, (value, *others.split("|")))):
            found.setdefault(property, set()).update(ids)
    if not found:
        shared = [value for (_, value), ids in members.items() if groups or len(ids) > 1]
        hint = suggestion(word, dict.fromkeys(shared)) if shared else "No regions share a value."
        raise InputError(f"{place}: the map has no group {quoted(word)}. {hint}")
    # A county of Ohio may be called Ohio too: the group is the one that holds several regions.
    several = [ids for ids in found.values() if len(ids) > 1] or list(found.values())
    if len(set(map(frozenset, several))) > 1:
        raise InputError(
            f"{place}: {quoted(word)} is a value of {listing(found)}, for different regions. "
            + advice("Say which, as in {within}, ", within=f"{next(iter(found))}={word}")
            + advice("or list the regions in {include}.")
        )
    return several[0]


def _read_layer(path: Path, keys: MapKeys, reading: Reading) -> Layer:
    data = files.read_bytes(path)
    if data.startswith((files.ZIP_SIGNATURE, SHAPEFILE_SIGNATURE)):
        from rectreport.inputs.maps.shapefiles import read_shapefile

        return read_shapefile(data, path, keys, reading)
    if data.startswith(SQLITE_SIGNATURE):
        from rectreport.inputs.maps.geopackage import read_geopackage

        return read_geopackage(data, keys.object, path, reading)
    text = files.decode(data, path, reading, keys.encoding)
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(
            f"{path}: not GeoJSON, TopoJSON, Esri JSON, HexJSON, a shapefile's .shp or .zip, or "
            "a GeoPackage. Convert it to one of those."
        )
    document = files.parse_json(text, path)
    files.warn_if_cut_short(document, path, reading)
    if isinstance(document, dict) and document.get("type") == "Topology":
        return read_topojson(document, keys.object, path)
    if path.suffix.lower() == ".hexjson" or (isinstance(document, dict) and "hexes" in document):
        from rectreport.inputs.maps.hexjson import read_hexjson

        return read_hexjson(document, path)
    if isinstance(document, dict) and _is_esri(document):
        from rectreport.inputs.maps.shapefiles import read_esri_json

        return read_esri_json(document, path)
    return read_geojson(document, path)


def _is_esri(document: dict[str, Any]) -> bool:
    items = document.get("features")
    first = items[0] if isinstance(items, list) and items else None
    return isinstance(first, dict) and "attributes" in first and "type" not in first
