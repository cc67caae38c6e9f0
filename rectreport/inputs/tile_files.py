"""Each region's cell, from the HexJSON file that `tiles` names or that is the map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from rectreport.common.grids import Cell
from rectreport.common.hexjson import LAYOUTS
from rectreport.common.phrases import listing
from rectreport.inputs import files
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.features import Feature
from rectreport.inputs.maps.hexjson import label_of, name_of, read_hexjson
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import TileKeys
from rectreport.inputs.tables.key_lookup import Meanings, look_up
from rectreport.inputs.territory import Territory
from rectreport.model.project import HexFile, Panel, Project, TileOptions


def tiles_from_file(
    keys: TileKeys,
    place: Place,
    territory: Territory,
    known: Roster,
    kept: Sequence[KnownRegion],
    reading: Reading,
) -> TileOptions:
    """`known` has all that a hex may name without remark, and `kept` the regions that need one."""
    path = files.locate(str(keys.file), place / "file", reading)
    if territory.hexes and territory.hexes.path == path:
        file, cells = territory.hexes, _own_cells(territory.roster)
        if several := [it.label for it in kept if it.id not in cells]:
            reading.errors.append(
                f"{place / 'file'}: a region has one tile, but {listing(several)} would have "
                f"several hexes of {path}. Remove the map's `merge` or `id`, or this `file`."
            )
    else:
        text = files.decode(files.read_bytes(path), path, reading)
        layer = read_hexjson(files.parse_json(text, path), path)
        assert layer.hexes
        file, cells = layer.hexes, _joined(layer.features, known, kept, str(path), reading)
    return replace(_options(keys.each, place, file, cells, kept), needs_cells=True)


def tiles_from_map(
    given: TileOptions | None,
    place: Place,
    territory: Territory,
    kept: Sequence[KnownRegion],
    panels: Sequence[Panel],
    reading: Reading,
) -> TileOptions | None:
    """On a HexJSON map, its own cells, unless the project asks for what they cannot show."""
    assert territory.hexes
    file, cells = territory.hexes, _own_cells(territory.roster)
    are_ones = all(it.measure == "area" and set(it.values) <= {None, 0, 1} for it in panels)
    if given is None and not are_ones:
        return None
    if given and given.grid.name == "squares":
        if are_ones and given.each in (1, "auto"):
            reading.notes.append(
                f"{place}: these are squares. For the hexagons of {file.path}, "
                + advice("write {tiles}.", tiles={"each": 1, "grid": "hexagons"})
            )
        return given
    if several := [it.label for it in kept if it.id not in cells]:
        if are_ones:
            said = f"its hexes are not drawn as they lie, since {listing(several)} would have"
            reading.notes.append(f"{file.path}: {said} several.")
        return given
    return _options(given.each if given else 1, place, file, cells, kept)


def on_its_cells(project: Project, tiles: TileOptions, territory: Territory) -> Project:
    """Without what means nothing once a file places the tiles."""
    if project.layout.insets or project.layout.place:
        said = f"{tiles.place}: the file places the tiles, so `insets` and `place` move none."
        project = replace(project, warnings=(*project.warnings, said + " Remove those."))
    if territory.hexes != tiles.file:
        return project
    # Hexagons that are their own map have no true one to be compared with.
    is_told = any(step.true_map for step in project.presentation.story)
    look = replace(project.presentation, true_map=False, hides_outlines=not is_told)
    return replace(project, presentation=look, tiles=replace(tiles, is_the_map=True))


def _options(
    each: float | Literal["auto"],
    place: Place,
    file: HexFile,
    cells: Mapping[str, Cell],
    kept: Sequence[KnownRegion],
) -> TileOptions:
    drawn = {it.id: cells[it.id] for it in kept if it.id in cells}
    return TileOptions(each, str(place), LAYOUTS[file.layout], drawn, file=file)


def _own_cells(roster: Roster) -> dict[str, Cell]:
    """Of the regions that are one hex each."""
    single = (it for it in roster.drawn.values() if len(it.cells) == 1 and not it.members)
    return {it.id: it.cells[0] for it in single}


def _joined(
    hexes: Sequence[Feature],
    roster: Roster,
    kept: Sequence[KnownRegion],
    source: str,
    reading: Reading,
) -> dict[str, Cell]:
    meanings, own = _meanings(hexes, roster, source, reading), dict[str, list[Feature]]()
    for it in hexes:
        if len(ids := meanings[it.id]) == 1 and ids[0] in roster.drawn:
            own.setdefault(ids[0], []).append(it)
    if crowded := [id for id, its in own.items() if len(its) > 1]:
        its, others = own[crowded[0]], [roster.entries[id].label for id in crowded[1:]]
        reading.errors.append(
            f"{source}: {roster.entries[crowded[0]].label} has {len(its):,} hexes: "
            f"{_labels(its, 4)}. A file gives a region one tile, so keep one."
            + f" The same goes for {listing(others)}."
            * bool(others)
        )
    if strays := [it for it in hexes if not meanings[it.id]]:
        reading.warnings.append(
            f"{source}: {len(strays):,} of its {len(hexes):,} hexes match no region, and are left "
            f"out: {_labels(strays)}. Correct their keys, or remove them. If they only count in "
            "the tally, list them in its `also`."
        )
    for it in hexes:
        if len(ids := meanings[it.id]) > 1 and not roster.drawn.keys().isdisjoint(ids):
            reading.errors.append(
                f"{source}: hex {_labels([it])} could be {listing(ids)}. Make its key the id."
            )
    if lacking := [it.label for it in kept if it.id not in own]:
        reading.errors.append(
            f"{source}: no hex for {listing(lacking)}. Give each a hex whose key is its id or name"
            + advice(", or {exclude} it from the map.").within("map", ["exclude"])
            + f" These hexes match no region: {_labels(strays)}." * bool(strays)
        )
    return {id: its[0].cell for id, its in own.items() if its[0].cell}


def _meanings(hexes: Sequence[Feature], roster: Roster, source: str, reading: Reading) -> Meanings:
    """By key, the regions that each hex could be. Its name speaks where its key does not."""
    lookup = look_up([it.id for it in hexes], "", roster)
    names = look_up({name_of(it.properties) for it in hexes} - {""}, "", roster).meanings
    by_key = lookup.meanings
    by_name = {it.id: names.get(name_of(it.properties), ()) for it in hexes}
    both = [it for it in hexes if by_key[it.id] and by_name[it.id]]
    clashes = [it for it in both if set(by_key[it.id]).isdisjoint(by_name[it.id])]
    # Keys that only count the hexes match some regions' codes by chance.
    if 2 * len(clashes) > len(both):
        reading.guesses.append(f"{source}: hexes are matched by name, as their keys disagree.")
        return by_name
    if clashes:
        reading.warnings.append(
            f"{source}: the key and the name are of different regions in {_labels(clashes)}. "
            "The key is followed. Correct the one that is wrong."
        )
    doubted = by_key.keys() if lookup.rival else {key for it in lookup.doubts for key in it.keys}
    if unsure := [it for it in hexes if it.id in doubted and not by_name[it.id]]:
        reading.warnings.append(
            f"{source}: the keys {_labels(unsure)} could each be read as more than one region. "
            "Give each hex its region's name, as `n`."
        )
    # A hex from beyond the map may share its name with a region that has a hex of its own.
    taken = {ids[0] for ids in by_key.values() if len(ids) == 1}
    found = {
        key: tuple(id for id in by_name[key] if id in ids or not (ids or id in taken)) or ids
        for key, ids in by_key.items()
    }
    if named := [it for it in hexes if found[it.id] and not by_key[it.id]]:
        told = reading.notes if taken else reading.guesses
        told.append(f"{source}: matched by name, as their keys are unknown: {_labels(named, 4)}.")
    return found


def _labels(hexes: Sequence[Feature], most: int = 8) -> str:
    return listing((label_of(it.id, it.properties) for it in hexes), most)
