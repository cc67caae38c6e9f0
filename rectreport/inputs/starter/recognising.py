"""Which map a table is of, and which of its columns names the regions."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.atlas.catalogue import BuiltinMap, builtin_maps
from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.atlas.regions import builtin_roster, usual_ids
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.region_names import Roster
from rectreport.inputs.remedies import advice, as_lines
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.starter.key_match import (
    MOSTLY,
    NEARLY_ALL,
    KeyMatch,
    by_state_and_county,
    with_territories,
)
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.starter.sheets import INIT, Source, shortlist
from rectreport.inputs.tables.combined_columns import pair_that_fits
from rectreport.inputs.tables.join import CODE_HEADING, best_key
from rectreport.inputs.tables.key_lookup import look_up
from rectreport.inputs.tables.numbers import is_numeric
from rectreport.inputs.tables.table import DataTable

KEYS_TRIED = 4000
GLANCE = 60
"""A column is passed over if none of so many keys, evenly spread, names a region."""
FEW_KEYS = 600
"""So few are all looked at, as the regions may be thinly spread among smaller places."""
CLEAR_LEAD = 0.04


@dataclass(frozen=True)
class Choice:
    map: dict[str, Any]
    """The project's `map` key."""
    roster: Roster
    source: Source
    table: DataTable
    key: str | list[str]
    reason: str
    about: BuiltinMap | None = None
    aliases: dict[str, str] = field(default_factory=dict)
    remarks: Sequence[str] = ()


Trial = Callable[[Choice, bool], str]
"""Says what stands in the way of a choice, with its rows added up or not."""


def recognise(sheets: Iterable[Source], obstacle_to: Trial) -> Choice:
    """From the first sheet that is surely of some map. A map is offered only if it would work."""
    doubts: list[tuple[Source, KeyMatch]] = []
    for source in sheets:
        matches: list[KeyMatch] = []
        for about in _likely_maps(shortlist(source.glance), matches):
            with suppress(InputError):  # the table need not make sense with every map's regions
                matches += _matches(source, about)
        sure = sorted((match for match in matches if match.is_sure), key=_merit, reverse=True)
        # A table of counties names their states too.
        rivals = [
            match
            for match in sure
            if match.about.family != sure[0].about.family and 2 * len(match.ids) > len(sure[0].ids)
        ]
        if sure and not (rivals and rivals[0].score > sure[0].score - CLEAR_LEAD):
            return _choice(source, _on_smallest_map(sure[0]))
        doubts += [(source, it) for it in matches]
    raise InputError(_doubt(source.path, doubts, obstacle_to))


def _likely_maps(names: Sequence[str], matches: Sequence[KeyMatch]) -> Iterator[BuiltinMap]:
    """The shortlist, and then its maps' other editions, unless `matches` by then explains all."""
    yield from map(builtin_maps().__getitem__, names)
    for about in builtin_maps().values():
        if about.edition_of and {about.edition_of, about.divides}.intersection(names):
            sure = [it for it in matches if it.is_sure]
            own = [it for it in sure if it.about.family == about.family]
            if not sure or (own and all(len(it.matched) < len(it.meanings) for it in own)):
                yield about


def on_given_map(sheets: Iterable[Source], word: str, folder: Path) -> Choice:
    """From the first sheet whose rows are the map's regions, or else the one that names most."""
    if "." in word or os.path.lexists(word):
        return _on_own_map(sheets, _own_maps(Path(word), folder))
    about, found = map_named(word, "--map"), list[tuple[Source, KeyMatch]]()
    for source in sheets:
        found += [(source, it) for it in _matches(source, about) if _could_be_key(it)]
        if any(it.is_evidence and it.covered > MOSTLY and it.has_own_rows for _, it in found):
            break
    if not found:
        raise InputError(_no_key(source.path, word, builtin_roster(about.name)))

    def merit(match: KeyMatch) -> tuple[bool, bool, float]:
        is_level = match.covered > MOSTLY and not match.within and match.has_own_rows
        return match.is_evidence, is_level, match.explained * len(match.ids)

    return _choice(*max(found, key=lambda it: merit(it[1])))


def _on_own_map(sheets: Iterable[Source], maps: Sequence[tuple[dict[str, Any], Roster]]) -> Choice:
    scored = []
    for source in sheets:
        for own in maps:
            choice = _on_file(source, *own)
            scored.append((best_key(choice.table, choice.roster)[1], choice))
        if any(2 * score > len(it.roster.drawn) for score, it in scored):
            break
    return max(scored, key=lambda it: it[0])[1]


def _could_be_key(match: KeyMatch) -> bool:
    """Small amounts are also some regions' numbers."""
    if match.is_evidence or not is_numeric(match.table, match.column):
        return True
    is_placed = match.column == 0 or bool(CODE_HEADING.search(match.table.names[match.column]))
    return is_placed and match.explained >= MOSTLY


def _merit(match: KeyMatch) -> tuple[int, bool, float]:
    return len(match.ids), not is_numeric(match.table, match.column), match.score


def _matches(source: Source, about: BuiltinMap) -> list[KeyMatch]:
    roster = builtin_roster(about.name)
    table = source.open(roster)
    matches = []
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        texts = list(islice(filter(None, dict.fromkeys(table.texts(k))), KEYS_TRIED))
        glance = texts if len(texts) < FEW_KEYS else texts[:: len(texts) // GLANCE + 1]
        if any(look_up(glance, name, roster).meanings.values()):
            matches.append(KeyMatch(about, table, k, look_up(texts, name, roster).meanings))
    if about.is_of_countries:
        matches = [with_territories(source, it) if it.explained >= MOSTLY else it for it in matches]
    if about.divides and not any(match.is_sure and match.is_unambiguous for match in matches):
        matches += by_state_and_county(source, about, table)
    return [match for match in matches if any(match.meanings.values())]


def _on_smallest_map(match: KeyMatch) -> KeyMatch:
    """A European table often ends with a few rows to compare with, such as Japan's."""
    for part in builtin_maps().values():
        if part.part_of == match.about.name:
            inside = len(match.ids & usual_ids(part.name))
            if inside == len(match.ids) or inside >= max(NEARLY_ALL * len(match.ids), 20):
                return replace(match, about=part)
    return match


def _choice(source: Source, match: KeyMatch) -> Choice:
    about, table, known = match.about, match.table, builtin_roster(match.about.name)
    options: dict[str, Any] = {"builtin": about.name}
    drawn = list(known.drawn.values())
    if match.within:
        options["within"] = list(match.within) if len(match.within) > 1 else match.within[0]
        drawn = [it for it in drawn if any(it.properties[k] in match.within for k in about.groups)]
    elif not about.is_of_countries and match.covered < 0.5 and not match.whole_groups:
        drawn = [it for it in known.entries.values() if it.id in match.ids]
        options["include"] = [it.id if about.divides else it.name for it in drawn]
    key = [table.names[k] for k in table.key_parts[:-1]] or table.names[match.column]
    roster = Roster(drawn, list(known.entries.values()))
    aliases = dict(match.settled_namesakes())
    remarks = [
        f"{quoted(text)} is taken for {known.entries[id].name}: its namesake has another row."
        for text, id in aliases.items()
    ]
    for texts, id in _parts_of_regions(match):
        aliases |= dict.fromkeys(texts, id)
        remarks.append(f"{listing(map(quoted, texts))} make up {known.entries[id].name}.")
    if wholes := match.whole_groups:
        options["merge"] = _merges(match)
        merge = {text: tuple(ids) for text, ids in wholes.items()}
        keys = MapKeys(builtin=about.name, merge=merge)
        roster = map_territory(keys, INIT, Reading(Path())).roster
        remarks.append(f"Drawn whole, as their regions have no rows: {listing(wholes)}.")
    if match.explained < MOSTLY and match.is_one_level:
        remarks.append("The other rows are smaller places or totals, and are left out.")
    reason = f"the map {about.name}: {match}"
    return Choice(options, roster, source, table, key, reason, about, aliases, remarks)


def _merges(match: KeyMatch) -> dict[str, list[str]]:
    entries = builtin_roster(match.about.name).entries
    return {group: [entries[id].name for id in ids] for group, ids in match.whole_groups.items()}


def _parts_of_regions(match: KeyMatch) -> Iterator[tuple[list[str], str]]:
    """Each region that has no row, where all of its divisions on a finer map have."""
    strays = [text for text in match.meanings if text not in match.matched]
    rowless = builtin_roster(match.about.name).drawn.keys() - match.ids
    for finer in builtin_maps().values() if strays and rowless else ():
        for property, groups in finer.groups.items():
            for group, spellings in groups.items():
                if (id := spellings.partition("|")[0]) in rowless:
                    roster = builtin_roster(finer.name)
                    parts = {it.id for it in roster.others if it.properties[property] == group}
                    found = {it: ids for it in strays if (ids := parts & {*roster.matches(it)})}
                    if len(found) == len(parts) and set().union(*found.values()) == parts:
                        yield list(found), id


def _on_file(source: Source, options: dict[str, Any], roster: Roster) -> Choice:
    table = source.open(roster)
    column, score = best_key(table, roster)
    key: str | list[str] = table.names[column]
    if 2 * score < min(len(roster.drawn), len(table.body.rows)) and (
        pair := pair_that_fits(table, roster, ())
    ):
        key, table = pair, source.open(roster, pair)
    reason = f"the map {options['file']}, of {len(roster.drawn):,} regions, by {key!r}"
    return Choice(options, roster, source, table, key, reason)


def _no_key(path: Path, word: str, roster: Roster) -> str:
    examples = listing((entry.label for entry in roster.drawn.values()), 3)
    return f"{path}: none of its columns names the regions of {word}, such as {examples}."


def _doubt(path: Path, matches: list[tuple[Source, KeyMatch]], obstacle_to: Trial) -> str:
    best: dict[str, tuple[Source, KeyMatch]] = {}
    for source, match in sorted(matches, key=lambda it: (not it[1].is_evidence, -it[1].score)):
        is_likely = min(match.explained, match.covered) > 0.5
        is_likely = (is_likely or bool(match.whole_groups)) and (
            match.is_evidence or not any(it.is_evidence for _, it in best.values())
        )
        if is_likely or (match.is_evidence and match.explained > 0.25 and not match.finer):
            best.setdefault(match.about.name, (source, match))
    lines = [f"{path}: cannot tell for sure which map this table is of."]
    for name, (source, match) in islice(best.items(), 4):
        if match.whole_groups:
            wholes = listing(map(quoted, match.whole_groups))
            fix = advice("  {map}", map={"builtin": name, "merge": _merges(match)})
            lines.append(fix + f": {match}. It would draw {wholes} whole, as a group.")
        elif obstacle := obstacle_to(_choice(source, match), bool(match.finer)):
            rows = f"the rows are of {match.finer!r} and cannot be added up: " * bool(match.finer)
            lines.append(f"  On {name}, {match}, but {rows}{obstacle}.")
        elif match.finer:
            fix = advice("  {map,aggregate}", map=name, aggregate="sum")
            caveat = f"but the rows are of {match.finer!r}, and would be added up"
            lines.append(fix + f": {match}, {caveat}")
        else:
            lines.append(advice("  {map}", map=name) + f": {match}")
    if not best:
        lines.append(
            "  No column names each row's region on a built-in map. Numbers alone prove nothing."
        )
    ending = advice(
        "Say which with {map:NAME} (`rectreport maps` lists them), or give your own boundary file "
        "with {map:FILE}. The manual's page on maps says where to get one."
    )
    return as_lines([*lines, ending])


def _own_maps(path: Path, folder: Path) -> list[tuple[dict[str, Any], Roster]]:
    """The project's `map` key and the regions: for TopoJSON, those of each object with areas."""
    found, errors = [], []
    for layer in _objects(path) or [None]:
        try:
            keys = MapKeys(file=str(path), object=layer)
            roster = map_territory(keys, Place("--map"), Reading(Path())).roster
            options = {"file": files.relative(path, folder)} | ({"object": layer} if layer else {})
            found.append((options, roster))
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _objects(path: Path) -> list[str | None]:
    with suppress(InputError, ValueError, LookupError, TypeError, RecursionError):
        content = files.read_bytes(path)
        if b'"Topology"' in content and len(objects := json.loads(content)["objects"]) > 1:
            return list(objects)
    return []
