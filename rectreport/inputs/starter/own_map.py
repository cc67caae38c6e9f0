"""A boundary file that `init` is given: which of its layers and levels the table is of."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from rectreport.common.phrases import counted
from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.hints import AGGREGATE, EXTRA_REGIO
from rectreport.inputs.maps.features import SeveralLayersError
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.region_names import Edition, KnownRegion, Roster, fold
from rectreport.inputs.remedies import advice, as_lines
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.elections import MOST_COLOURS
from rectreport.inputs.starter.key_match import MOSTLY, NEARLY_ALL
from rectreport.inputs.starter.sheets import Source
from rectreport.inputs.tables.combined_columns import pair_that_fits
from rectreport.inputs.tables.join import best_key
from rectreport.inputs.tables.key_lookup import look_up
from rectreport.inputs.territory import Territory

GROUPS = ("parent", "country")
"""The properties by which a downloaded map groups its regions, from the smallest groups up."""
NO_REGION = re.compile(rf"{AGGREGATE.pattern}|^{EXTRA_REGIO.pattern}$", re.IGNORECASE)


@dataclass(frozen=True)
class OwnMap:
    keys: dict[str, Any]
    roster: Roster
    level: str = ""
    """As `within` names it, if it is one of several levels in one layer."""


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
    if not own.level:
        return choice
    others = [(its, it) for its, it, made in tried if made.source is choice.source and it.level]
    return _as_level(choice, own, score, others)


def _as_level(
    choice: Choice, own: OwnMap, score: float, levels: Sequence[tuple[float, OwnMap]]
) -> Choice:
    is_whole = len(choice.regions) >= NEARLY_ALL * len(choice.roster.drawn)
    rivals = [it for its, it in levels if its >= NEARLY_ALL * score > 0]
    if len(rivals) > 1 and not is_whole:
        lines = [
            advice("  {within}", within=it.level) + f": {len(it.roster.drawn):,} regions"
            for it in rivals
        ]
        said = f"{choice.source.path}: its rows fit several levels of {choice.map['file']}."
        raise InputError(as_lines([f"{said} Say which:", *lines]))
    remark: str = f"The map has several levels, and {own.level} fits best."
    if others := [it.level for its, it in levels if its and it is not own]:
        remark += advice(" The table also has rows for {within}.", within=others[-1])
    # Such a file often has overseas regions, and more countries than the table.
    keys = choice.map | {"move_distant": "true"}
    choice = replace(choice, map=keys, remarks=[remark] * (len(levels) > 1))
    return choice if is_whole else _without_the_rowless(choice)


def _without_the_rowless(choice: Choice) -> Choice:
    """By whichever list is shorter. Not while some keys are unknown, as they may be for those."""
    ids, meanings = choice.regions, choice.meanings
    if not ids or any(not its and not NO_REGION.search(key) for key, its in meanings.items()):
        return choice
    rowless, entries = choice.roster.drawn.keys() - ids, list(choice.roster.entries.values())
    keys = choice.map | {"exclude": sorted(rowless)}
    if len(ids) < len(rowless) or "include" in choice.map:
        keys = _including_only(choice.map, ids)
    roster = Roster([entry for entry in entries if entry.id in ids], entries)
    remark = f"Left off the map for having no row: {counted(len(rowless), 'region')}."
    return replace(choice, map=keys, roster=roster, remarks=[*choice.remarks, remark])


def _including_only(keys: dict[str, Any], ids: Iterable[str]) -> dict[str, Any]:
    """A map would draw what it is `within` as well."""
    return {key: it for key, it in keys.items() if key != "within"} | {"include": sorted(ids)}


def narrowed(choice: Choice, edition: Edition) -> Choice:
    """A table may be of one state's districts, of one country's NUTS regions, or of one city."""
    ids, drawn = choice.regions, choice.roster.drawn
    if len(ids) <= MOSTLY * len(choice.meanings):
        return choice
    for name in GROUPS:
        groups = {id: text_of(entry.properties.get(name)) for id, entry in drawn.items()}
        if len(found := {groups[id] for id in ids}) == 1 and (group := found.pop()):
            inside = [drawn[id] for id, it in groups.items() if it == group]
            if MOSTLY * len(inside) <= len(ids) and len(inside) < len(drawn):
                return replace(
                    choice,
                    map=choice.map | {"within": f"{name}={group}"},
                    roster=Roster(inside, list(drawn.values())),
                    remarks=[f"The table's regions all lie in {group}, so only that is drawn."],
                )
    # A map of NUTS leaves them off by itself.
    is_small_part = 2 * len(ids) < len(drawn) and not edition.is_nuts
    return _without_the_rowless(choice) if is_small_part else choice


def is_of_parents(choice: Choice) -> bool:
    """Whether the rows are for the level above, whose regions are often named after these."""
    entries, keys = choice.roster.entries, choice.meanings
    parents = Counter(fold(text_of(it.properties.get("parent"))) for it in entries.values())
    del parents[""]
    sizes = []
    for key in (it for it in keys if not NO_REGION.search(it)):
        names = (text for id in keys[key] for text in (entries[id].name, *entries[id].aliases))
        is_code = key in entries and key != entries[key].name
        sizes.append(0 if is_code else max(parents[fold(it)] for it in (key, *names)))
    # Berlin is the same place at both levels.
    larger = sum(it > 1 for it in sizes)
    return larger > 1 and sum(map(bool, sizes)) >= MOSTLY * len(sizes)


def usual_groups(entries: Sequence[KnownRegion]) -> dict[str, Any]:
    """The keys that show the largest groups of a downloaded map."""
    for name in reversed(GROUPS):
        groups = {text_of(it.properties.get(name)) for it in entries}
        if len(groups) > 1 and all(groups):
            # Dhaka Division's figure, written over Dhaka District, would pass for the district's.
            if name != "parent" or groups.isdisjoint(it.name for it in entries):
                return {"groups": name}
            if len(groups) <= MOST_COLOURS:
                return {"colour": {"column": name, "title": "Region"}}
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


def _levels(path: Path, keys: dict[str, Any]) -> list[OwnMap]:
    def read(*within: str) -> Territory:
        given = MapKeys(file=str(path), object=keys.get("object"), within=within)
        return map_territory(given, Place("--map"), Reading(Path()))

    whole, within = read(), keys.get("within")
    part = read(within).roster if within else whole.roster
    if not (name := whole.level_property()):
        return [OwnMap(keys, part)]
    levels = {id: text_of(it.properties.get(name)) for id, it in part.drawn.items()}
    found, entries = [], list(whole.roster.entries.values())
    for value in sorted(set(levels.values()) - {""}):
        roster = Roster([it for it in entries if levels.get(it.id) == value], entries)
        own = keys | {"within": (level := f"{name}={value}")}
        if within and within != level:  # a map can be within only one of them
            own = _including_only(keys, roster.drawn)
        found.append(OwnMap(own, roster, level))
    return found or [OwnMap(keys, part)]


def _objects(path: Path) -> list[str | None]:
    """Those of a TopoJSON file, where the reader would choose one for itself."""
    with suppress(InputError, ValueError, LookupError, TypeError, RecursionError):
        content = files.read_bytes(path)
        if b'"Topology"' in content and len(objects := json.loads(content)["objects"]) > 1:
            return list(objects)
    return []
