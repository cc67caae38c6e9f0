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
from rectreport.inputs.maps.builtin import COUNTIES, builtin_roster, usual_ids
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.counties import by_state_and_county
from rectreport.inputs.starter.fit import MOSTLY, NEARLY_ALL, Fit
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
    fits: list[Fit] = []
    for name in shortlist(path):
        with suppress(InputError):  # the table need not make sense with every map's regions
            fits += _fits(path, builtin_maps()[name])
    sure = sorted((fit for fit in fits if fit.is_sure), key=_merit, reverse=True)
    # A table of counties names their states too.
    rivals = [
        fit
        for fit in sure
        if fit.about is not sure[0].about and 2 * len(fit.ids) > len(sure[0].ids)
    ]
    if not sure or (rivals and rivals[0].score > sure[0].score - CLEAR_LEAD):
        raise InputError(_doubt(path, fits))
    return _choice(_in_europe(sure[0]))


def on_given_map(path: Path, word: str, folder: Path) -> Choice:
    if "." in word or os.path.lexists(word):
        choices = [_on_file(path, *own) for own in own_maps(Path(word), folder)]
        return max(choices, key=lambda it: best_key(it.table, it.roster)[1])
    about = map_named(word, "--map")
    if fits := [fit for fit in _fits(path, about) if _could_be_key(fit)]:
        return _choice(max(fits, key=lambda fit: (fit.is_evidence, fit.explained * len(fit.ids))))
    raise InputError(_no_key(path, word, builtin_roster(about.name)))


def _could_be_key(fit: Fit) -> bool:
    """Small amounts are also some regions' numbers."""
    if fit.is_evidence or not is_numeric(fit.table, fit.column):
        return True
    is_placed = fit.column == 0 or bool(CODE_HEADING.search(fit.table.names[fit.column]))
    return is_placed and fit.explained >= MOSTLY


def _merit(fit: Fit) -> tuple[int, bool, float]:
    return len(fit.ids), not is_numeric(fit.table, fit.column), fit.score


def _open(path: Path, roster: Roster) -> tuple[Library, Table]:
    library = Library(roster, Reading(Path()))
    table = library.open(TableKeys(file=str(path)), INIT)
    uses = Counter(table.names)
    names = [it if uses[it] == 1 else f"column {k + 1}" for k, it in enumerate(table.names)]
    return library, replace(table, names=names)


def _fits(path: Path, about: BuiltinMap) -> list[Fit]:
    roster = builtin_roster(about.name)
    library, table = _open(path, roster)
    fits = []
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        texts = list(islice(filter(None, dict.fromkeys(table.texts(k))), KEYS_TRIED))
        glance = texts[:: len(texts) // GLANCE + 1]
        if any(look_up(glance, name, roster).meanings.values()):
            fits.append(Fit(about, table, k, look_up(texts, name, roster).meanings))
    if about.name == COUNTIES and not any(fit.is_sure and fit.is_unambiguous for fit in fits):
        fits += by_state_and_county(path, about, library, table)
    return [fit for fit in fits if any(fit.meanings.values())]


def _in_europe(fit: Fit) -> Fit:
    """A European table often ends with a few rows to compare with, such as Japan's."""
    europe = usual_ids("europe")
    inside = len(fit.ids & europe)
    is_european = inside == len(fit.ids) or inside >= max(NEARLY_ALL * len(fit.ids), 20)
    is_european &= fit.about.name == "world"
    return replace(fit, about=builtin_maps()["europe"]) if is_european else fit


def _choice(fit: Fit) -> Choice:
    about, table, known = fit.about, fit.table, builtin_roster(fit.about.name)
    options: dict[str, Any] = {"builtin": about.name}
    drawn = list(known.drawn.values())
    if fit.within:
        options["within"] = list(fit.within) if len(fit.within) > 1 else fit.within[0]
        drawn = [it for it in drawn if any(it.properties[k] in fit.within for k in about.groups)]
    elif not about.is_of_countries and fit.covered < 0.5:
        drawn = [it for it in known.entries.values() if it.id in fit.ids]
        options["include"] = [it.id if about.name == COUNTIES else it.name for it in drawn]
    key = [table.names[k] for k in table.key_parts[:-1]] or table.names[fit.column]
    roster = Roster(drawn, list(known.entries.values()))
    reason = f"the map {about.name}: {fit}"
    return Choice(options, roster, table, key, reason, about, dict(fit.settled_namesakes()))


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


def _doubt(path: Path, fits: list[Fit]) -> str:
    best: dict[str, Fit] = {}
    for fit in sorted(fits, key=lambda it: (not it.is_evidence, -it.score)):
        is_likely = min(fit.explained, fit.covered) > 0.5
        if is_likely or (fit.is_evidence and fit.explained > 0.25 and not fit.finer):
            best.setdefault(fit.about.name, fit)
    lines = [f"{path}: cannot tell for sure which map this table is of."]
    for name, fit in islice(best.items(), 4):
        caveat = f", but the rows are of {fit.finer!r}" if fit.finer else ""
        lines.append(f"  --map {name}: {fit}{caveat}")
    if not best:
        lines.append(
            "  No column names each row's region on a built-in map. Numbers alone prove nothing."
        )
    lines.append(
        "Say which with --map NAME (`rectreport maps` lists them), or give your own boundary file "
        "with --map FILE. The manual's page on maps says where to get one."
    )
    return "\n".join(lines)
