"""Which map a table is of, and which of its columns names the regions."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import BuiltinMap, builtin_maps
from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.maps.builtin import builtin_roster, usual_ids
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.counties import by_state_and_county
from rectreport.inputs.starter.key_match import MOSTLY, NEARLY_ALL, KeyMatch
from rectreport.inputs.starter.own_map import own_maps
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.starter.shortlist import shortlist
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.join import best_key
from rectreport.inputs.tables.keys.combined import pair_that_fits
from rectreport.inputs.tables.keys.cross_check import CODE_HEADING
from rectreport.inputs.tables.keys.lookup import look_up
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.table import Table

INIT = Place("init")
KEYS_TRIED = 4000
GLANCE = 60
"""A column is passed over if none of so many keys, evenly spread, names a region."""
CLEAR_LEAD = 0.04


@dataclass(frozen=True)
class Choice:
    map: dict[str, Any]
    """The project's `map` key."""
    roster: Roster
    table: Table
    key: str | list[str]
    reason: str
    about: BuiltinMap | None = None
    aliases: dict[str, str] = field(default_factory=dict)


def recognise(path: Path) -> Choice:
    matches: list[KeyMatch] = []
    for name in shortlist(path):
        with suppress(InputError):  # the table need not make sense with every map's regions
            matches += _matches(path, builtin_maps()[name])
    sure = sorted((match for match in matches if match.is_sure), key=_merit, reverse=True)
    # A table of counties names their states too.
    rivals = [
        match
        for match in sure
        if match.about.family != sure[0].about.family and 2 * len(match.ids) > len(sure[0].ids)
    ]
    if not sure or (rivals and rivals[0].score > sure[0].score - CLEAR_LEAD):
        raise InputError(_doubt(path, matches))
    return _choice(_on_smallest_map(sure[0]))


def on_given_map(path: Path, word: str, folder: Path) -> Choice:
    if "." in word or os.path.lexists(word):
        choices = [_on_file(path, *own) for own in own_maps(Path(word), folder)]
        return max(choices, key=lambda it: best_key(it.table, it.roster)[1])
    about = map_named(word, "--map")
    if matches := [match for match in _matches(path, about) if _could_be_key(match)]:
        return _choice(
            max(matches, key=lambda match: (match.is_evidence, match.explained * len(match.ids)))
        )
    raise InputError(_no_key(path, word, builtin_roster(about.name)))


def _could_be_key(match: KeyMatch) -> bool:
    """Small amounts are also some regions' numbers."""
    if match.is_evidence or not is_numeric(match.table, match.column):
        return True
    is_placed = match.column == 0 or bool(CODE_HEADING.search(match.table.names[match.column]))
    return is_placed and match.explained >= MOSTLY


def _merit(match: KeyMatch) -> tuple[int, bool, float]:
    return len(match.ids), not is_numeric(match.table, match.column), match.score


def _open(path: Path, roster: Roster) -> tuple[Library, Table]:
    library = Library(roster, Reading(Path()))
    table = library.open(TableKeys(file=str(path)), INIT)
    uses = Counter(table.names)
    names = [it if uses[it] == 1 else f"column {k + 1}" for k, it in enumerate(table.names)]
    return library, replace(table, names=names)


def _matches(path: Path, about: BuiltinMap) -> list[KeyMatch]:
    roster = builtin_roster(about.name)
    library, table = _open(path, roster)
    matches = []
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        texts = list(islice(filter(None, dict.fromkeys(table.texts(k))), KEYS_TRIED))
        glance = texts[:: len(texts) // GLANCE + 1]
        if any(look_up(glance, name, roster).meanings.values()):
            matches.append(KeyMatch(about, table, k, look_up(texts, name, roster).meanings))
    if about.divides and not any(match.is_sure and match.is_unambiguous for match in matches):
        matches += by_state_and_county(path, about, library, table)
    return [match for match in matches if any(match.meanings.values())]


def _on_smallest_map(match: KeyMatch) -> KeyMatch:
    """A European table often ends with a few rows to compare with, such as Japan's."""
    for part in builtin_maps().values():
        if part.part_of == match.about.name:
            inside = len(match.ids & usual_ids(part.name))
            if inside == len(match.ids) or inside >= max(NEARLY_ALL * len(match.ids), 20):
                return replace(match, about=part)
    return match


def _choice(match: KeyMatch) -> Choice:
    about, table, known = match.about, match.table, builtin_roster(match.about.name)
    options: dict[str, Any] = {"builtin": about.name}
    drawn = list(known.drawn.values())
    if match.within:
        options["within"] = list(match.within) if len(match.within) > 1 else match.within[0]
        drawn = [it for it in drawn if any(it.properties[k] in match.within for k in about.groups)]
    elif not about.is_of_countries and match.covered < 0.5:
        drawn = [it for it in known.entries.values() if it.id in match.ids]
        options["include"] = [it.id if about.divides else it.name for it in drawn]
    key = [table.names[k] for k in table.key_parts[:-1]] or table.names[match.column]
    roster = Roster(drawn, list(known.entries.values()))
    reason = f"the map {about.name}: {match}"
    return Choice(options, roster, table, key, reason, about, dict(match.settled_namesakes()))


def _on_file(path: Path, options: dict[str, Any], roster: Roster) -> Choice:
    library, table = _open(path, roster)
    column, score = best_key(table, roster)
    key: str | list[str] = table.names[column]
    if 2 * score < min(len(roster.drawn), len(table.body.rows)) and (
        pair := pair_that_fits(table, roster, ())
    ):
        key, table = pair, library.open(TableKeys(file=str(path), key=tuple(pair)), INIT)
    reason = f"the map {options['file']}, of {len(roster.drawn):,} regions, by {key!r}"
    return Choice(options, roster, table, key, reason)


def _no_key(path: Path, word: str, roster: Roster) -> str:
    examples = listing((entry.label for entry in roster.drawn.values()), 3)
    return f"{path}: none of its columns names the regions of {word}, such as {examples}."


def _doubt(path: Path, matches: list[KeyMatch]) -> str:
    best: dict[str, KeyMatch] = {}
    for match in sorted(matches, key=lambda it: (not it.is_evidence, -it.score)):
        is_likely = min(match.explained, match.covered) > 0.5
        if is_likely or (match.is_evidence and match.explained > 0.25 and not match.finer):
            best.setdefault(match.about.name, match)
    lines = [f"{path}: cannot tell for sure which map this table is of."]
    for name, match in islice(best.items(), 4):
        caveat = f", but the rows are of {match.finer!r}" if match.finer else ""
        lines.append(f"  --map {name}: {match}{caveat}")
    if not best:
        lines.append(
            "  No column names each row's region on a built-in map. Numbers alone prove nothing."
        )
    lines.append(
        "Say which with --map NAME (`rectreport maps` lists them), or give your own boundary file "
        "with --map FILE. The manual's page on maps says where to get one."
    )
    return "\n".join(lines)
