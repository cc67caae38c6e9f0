"""A boundary file that `init` is given: which of its layers and levels the table is of."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.features import SeveralLayersError
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.remedies import advice, as_lines
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.key_match import MOSTLY, NEARLY_ALL
from rectreport.inputs.starter.sheets import Source
from rectreport.inputs.tables.combined_columns import pair_that_fits
from rectreport.inputs.tables.join import best_key
from rectreport.inputs.tables.key_lookup import look_up

GROUPS = ("parent", "country")
"""The properties by which a downloaded map groups its regions, from the smallest groups up."""


@dataclass(frozen=True)
class OwnMap:
    keys: dict[str, Any]
    roster: Roster
    is_level: bool = False
    """Whether it is one of several levels in one layer."""


def on_own_map(sheets: Iterable[Source], path: Path, folder: Path, within: str | None) -> Choice:
    """The level that has most of the table's regions, and fewest others."""
    maps, tried = _maps_in(path, folder, within), list[tuple[float, OwnMap, Choice]]()
    for source in sheets:
        for own in maps:
            choice = _on_file(source, own)
            tried.append((best_key(choice.table, choice.roster)[1], own, choice))
        if any(2 * score > len(own.roster.drawn) for score, own, _ in tried):
            break
    score, own, choice = max(tried, key=lambda it: (it[0], -len(it[1].roster.drawn)))
    if own.is_level:
        return _as_level(choice, score, [it for it in tried if it[2].source is choice.source])
    return _in_its_group(choice) if choice.roster.edition and not within else choice


def _as_level(
    choice: Choice, score: float, tried: Sequence[tuple[float, OwnMap, Choice]]
) -> Choice:
    ids, size = choice.regions(), len(choice.roster.drawn)
    rivals = [own for its, own, _ in tried if its >= NEARLY_ALL * score > 0]
    if len(rivals) > 1 and len(ids) < NEARLY_ALL * size:
        lines = [
            advice("  {within}", within=it.keys["within"]) + f": {len(it.roster.drawn):,} regions"
            for it in rivals
        ]
        said = f"{choice.source.path}: its rows fit several levels of {choice.map['file']}."
        raise InputError(as_lines([f"{said} Say which:", *lines]))
    remarks: list[str] = [f"The map has several levels, and {choice.map['within']} fits best."]
    if others := [own.keys["within"] for its, own, it in tried if its and it is not choice]:
        remarks[0] += advice(" The table also has rows for {within}.", within=others[-1])
    choice = replace(choice, remarks=remarks)
    # Such a file often has more countries than the table.
    return _without_the_rowless(choice, ids) if 0 < len(ids) < NEARLY_ALL * size else choice


def _without_the_rowless(choice: Choice, ids: set[str]) -> Choice:
    """By whichever list is shorter."""
    rowless, entries = choice.roster.drawn.keys() - ids, list(choice.roster.entries.values())
    keys = choice.map | {"exclude": sorted(rowless)}
    if len(ids) < len(rowless):
        keys = {key: it for key, it in choice.map.items() if key != "within"}
        keys["include"] = sorted(ids)
    roster = Roster([entry for entry in entries if entry.id in ids], entries)
    remark = f"The {len(rowless):,} regions that have no row are left off the map."
    return replace(choice, map=keys, roster=roster, remarks=[*choice.remarks, remark])


def _in_its_group(choice: Choice) -> Choice:
    """A table may be of one state's districts, of one country's NUTS regions, or of one city."""
    ids, drawn = choice.regions(), choice.roster.drawn
    for name in GROUPS:
        groups = {id: text_of(entry.properties.get(name)) for id, entry in drawn.items()}
        if len(found := {groups[id] for id in ids}) == 1 and (group := found.pop()):
            inside = [drawn[id] for id, it in groups.items() if it == group]
            if MOSTLY * len(inside) <= len(ids) and len(inside) < len(drawn):
                return replace(
                    choice,
                    map=choice.map | {"within": f"{name}={group}"},
                    roster=Roster(inside, list(drawn.values())),
                    remarks=[f"All the rows are of {group}, so only that is drawn."],
                )
    is_small_part = 0 < 2 * len(ids) < len(drawn) and MOSTLY * len(choice.meanings()) < len(ids)
    return _without_the_rowless(choice, ids) if is_small_part else choice


def usual_groups(entries: Sequence[KnownRegion]) -> dict[str, Any]:
    """The keys that show the largest groups of a downloaded map."""
    for name in reversed(GROUPS):
        groups = {text_of(it.properties.get(name)) for it in entries}
        if len(groups) > 1 and all(groups):
            # Dhaka Division's figure, written over Dhaka District, would pass for the district's.
            is_clear = name != "parent" or groups.isdisjoint(it.name for it in entries)
            return {"groups": name} if is_clear else {"colour": {"column": name, "title": "Region"}}
    return {}


def _on_file(source: Source, own: OwnMap) -> Choice:
    roster, table = own.roster, source.open(own.roster)
    column, score = best_key(table, roster)
    key: str | list[str] = table.names[column]
    meanings = look_up(set(table.texts(column)), table.names[column], roster).meanings
    has_namesakes = any(len(roster.wanted.intersection(it)) > 1 for it in meanings.values())
    is_weak = 2 * score < min(len(roster.drawn), len(table.body.rows))
    if (is_weak or has_namesakes) and (pair := pair_that_fits(table, roster, ())):
        joined = source.open(roster, pair)
        if is_weak or best_key(joined, roster)[1] > score:
            key, table = pair, joined
    part = "".join(f" ({own.keys[it]})" for it in ("object", "within") if it in own.keys)
    reason = f"the map {own.keys['file']}{part}, of {len(roster.drawn):,} regions, by {key!r}"
    return Choice(own.keys, roster, source, table, key, reason)


def _maps_in(path: Path, folder: Path, within: str | None) -> list[OwnMap]:
    found, errors, layers = list[OwnMap](), [], _objects(path) or [None]
    for layer in layers:
        keys = {"file": files.relative(path, folder), "object": layer, "within": within}
        try:
            found += _levels(path, {key: it for key, it in keys.items() if it})
        except SeveralLayersError as error:
            layers += error.names
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _levels(path: Path, keys: dict[str, Any]) -> Iterator[OwnMap]:
    within = (keys["within"],) if "within" in keys else ()
    given = MapKeys(file=str(path), object=keys.get("object"), within=within)
    territory = map_territory(given, Place("--map"), Reading(Path()))
    if within or not (name := territory.level_property()):
        yield OwnMap(keys, territory.roster)
        return
    entries = list(territory.roster.entries.values())
    levels = {id: text_of(it.properties.get(name)) for id, it in territory.roster.drawn.items()}
    for level in sorted(set(levels.values()) - {""}):
        roster = Roster([it for it in entries if levels.get(it.id) == level], entries)
        yield OwnMap(keys | {"within": f"{name}={level}"}, roster, is_level=True)


def _objects(path: Path) -> list[str | None]:
    """Those of a TopoJSON file, where the reader would choose one for itself."""
    with suppress(InputError, ValueError, LookupError, TypeError, RecursionError):
        content = files.read_bytes(path)
        if b'"Topology"' in content and len(objects := json.loads(content)["objects"]) > 1:
            return list(objects)
    return []
