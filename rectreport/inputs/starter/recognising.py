"""Which map a table is of, and which of its columns names the regions."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, tee
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import BuiltinMap, builtin_maps
from rectreport.inputs.atlas.finding import map_named
from rectreport.inputs.atlas.regions import builtin_roster, usual_ids
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.region_names import Roster
from rectreport.inputs.remedies import Message, advice, as_lines, message_of
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.key_match import (
    KEYS_TRIED,
    MOSTLY,
    NEARLY_ALL,
    KeyMatch,
    by_state_and_county,
    with_territories,
)
from rectreport.inputs.starter.own_map import is_of_parents, narrowed, on_own_map
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.starter.sheets import INIT, Source, shortlist
from rectreport.inputs.tables.join import CODE_HEADING
from rectreport.inputs.tables.key_lookup import look_up
from rectreport.inputs.tables.numbers import is_numeric

if TYPE_CHECKING:
    from rectreport.inputs.starter.missing_map import Wanted

GLANCE = 60
"""A column is passed over if none of so many keys, evenly spread, names a region."""
FEW_KEYS = 600
"""So few are all looked at, as the regions may be thinly spread among smaller places."""
CLEAR_LEAD = 0.04
FEW_REGIONS = 6


Trial = Callable[[Choice, bool], str]
"""Says what stands in the way of a choice, with its rows added up or not."""


def recognise(sheets: Iterable[Source], obstacle_to: Trial, again: str = "") -> Choice:
    """From the first sheet that is surely of some map. A map is offered only if it would work.

    `again` is the command that draws this table, if there is one, short of its map.
    """
    doubts: list[tuple[Source, KeyMatch]] = []
    tried = []
    for source in sheets:
        tried.append(source)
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
            return _unless_outnumbered(source, _on_smallest_map(sure[0]), again)
        doubts += [(source, it) for it in matches]
    wanted = next(filter(None, map(_wanted_by, tried)), None)
    raise InputError(_doubt(source.path, doubts, obstacle_to, wanted, again))


def _wanted_by(source: Source) -> "Wanted | None":
    from rectreport.inputs.starter.missing_map import wanted_by

    return wanted_by(source)


def _unless_outnumbered(source: Source, match: KeyMatch, again: str) -> Choice:
    """A few rows may be a built-in map's by chance, or be the totals of a finer map's."""
    choice = _choice(source, match)
    is_thin = match.explained < MOSTLY or len(match.ids) <= FEW_REGIONS
    wanted = _wanted_by(source) if is_thin else None
    if not (wanted and wanted.is_sure and len(wanted.keys) > 2 * len(match.ids)):
        return choice
    if not match.is_one_level:
        raise InputError(_missing(source.path, wanted, again))
    said = f"To draw {wanted.download.regions} instead, run `{wanted.download.command}`, and use "
    remark = said + advice("{map}.", map=wanted.download.file)
    return replace(choice, remarks=[*choice.remarks, remark])


def _missing(
    path: Path, wanted: "Wanted", again: str, lack: str = "no built-in map has them"
) -> Message:
    download = wanted.download
    use = advice("{map}", map=download.file)
    lines = [
        f"{path}: {wanted}, and {lack}. Download the map, and then draw the table on it:",
        f"  {download.command}",
        f"  {again} " + use if again else "  Give " + use + ".",
    ]
    if Path(download.file).is_file():
        lines[:2] = [f"{path}: {wanted}, and {lack}. That map is here already, so draw on it:"]
    if not wanted.is_sure:
        lines.append("If that turns out to have other regions, try the next level up or down.")
    if download.service == "congress":
        lines.append("If the table is of another Congress, put its number in both.")
    return as_lines([*lines, advice("If you have boundaries of your own, use {map:FILE} instead.")])


def _likely_maps(names: Sequence[str], matches: Sequence[KeyMatch]) -> Iterator[BuiltinMap]:
    """The shortlist, and then its maps' other editions, unless `matches` by then explains all."""
    yield from map(builtin_maps().__getitem__, names)
    for about in builtin_maps().values():
        if about.edition_of and {about.edition_of, about.divides}.intersection(names):
            sure = [it for it in matches if it.is_sure]
            own = [it for it in sure if it.about.family == about.family]
            if not sure or (own and all(len(it.matched) < len(it.meanings) for it in own)):
                yield about


def on_given_map(
    sheets: Iterable[Source], word: str, folder: Path, within: str | None, again: str
) -> Choice:
    if "." in word or os.path.lexists(word):
        choice = on_own_map(sheets, Path(word), folder, within)
    else:
        sheets, first = tee(sheets)
        source = next(first)
        try:
            choice = _on_builtin_map(sheets, word)
        except InputError as error:
            if wanted := _wanted_by(source):
                missing = _missing(source.path, wanted, again)
                raise InputError(as_lines([message_of(error), missing])) from None
            raise
    _refuse_wrong_map(choice, word, again, bool(within))
    edition = choice.roster.edition
    return narrowed(choice, edition) if edition and not within else choice


def _refuse_wrong_map(choice: Choice, word: str, again: str, is_part: bool) -> None:
    """Dhaka is a district and a division, so some rows would fit the wrong level too."""
    meanings, edition, path = choice.meanings, choice.roster.edition, choice.source.path
    matched, size = [key for key, ids in meanings.items() if ids], len(choice.roster.drawn)
    is_thin, is_poor = 4 * len(matched) < size, 2 * len(matched) <= len(meanings)
    if not (edition or (is_thin and is_poor)):
        return
    from rectreport.inputs.starter.missing_map import a_level_up, at_another_level, wanted_by

    if edition and is_of_parents(choice) and (above := a_level_up(edition, list(meanings))):
        doubt = "If the rows are for its regions of those names after all, key them by id."
        raise InputError(
            as_lines([_missing(path, above, again, f"{word} has smaller ones"), doubt])
        )
    if is_part or not is_poor:
        return
    lack = f"the {size:,} regions of {word} fit {len(matched):,} of its {len(meanings):,} keys"
    if wanted := wanted_by(choice.source):
        if edition and edition.name == wanted.download.name:
            wanted = at_another_level(wanted, size)
        elif not set(matched) <= set(wanted.keys):
            return  # it has rows of its own for this level
        if wanted and len(wanted.keys) > 2 * len(matched):
            raise InputError(_missing(path, wanted, again, lack))
    elif edition and is_thin and 0 < len(matched) <= FEW_REGIONS:
        fix = advice("Leave out {map} to have a map looked for, or give another.")
        raise InputError(f"{path}: {lack} ({listing(matched)}), which may be chance. " + fix)


def in_group(choice: Choice, within: str) -> Choice:
    """On only part of its built-in map."""
    assert choice.about
    keys = MapKeys(builtin=choice.about.name, within=(within,))
    roster = map_territory(keys, Place("--map"), Reading(Path())).roster
    return replace(choice, map={"builtin": keys.builtin, "within": within}, roster=roster)


def _on_builtin_map(sheets: Iterable[Source], word: str) -> Choice:
    """From the first sheet whose rows are the map's regions, or else the one that names most."""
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


def _no_key(path: Path, word: str, roster: Roster) -> str:
    examples = listing((entry.label for entry in roster.drawn.values()), 3)
    return f"{path}: none of its columns names the regions of {word}, such as {examples}."


def _doubt(
    path: Path,
    matches: list[tuple[Source, KeyMatch]],
    obstacle_to: Trial,
    wanted: "Wanted | None",
    again: str,
) -> str:
    best: dict[str, tuple[Source, KeyMatch]] = {}
    for source, match in sorted(matches, key=lambda it: (not it[1].is_evidence, -it[1].score)):
        is_likely = min(match.explained, match.covered) > 0.5
        is_likely = (is_likely or bool(match.whole_groups)) and (
            match.is_evidence or not any(it.is_evidence for _, it in best.values())
        )
        if is_likely or (match.is_evidence and match.explained > 0.25 and not match.finer):
            best.setdefault(match.about.name, (source, match))
    if wanted and wanted.is_sure:  # so other maps are of use only for its totals
        best = {name: it for name, it in best.items() if it[1].covered > MOSTLY}
    lines: list[str] = []
    for name, (source, match) in islice(best.items(), 4):
        if match.whole_groups:
            wholes = listing(map(quoted, match.whole_groups))
            fix = advice("  {map}", map={"builtin": name, "merge": _merges(match)})
            lines.append(fix + f": {match}. It would draw {wholes} whole, as a group.")
        elif obstacle := obstacle_to(_choice(source, match), bool(match.finer)):
            rows = f"the rows are of {match.finer!r} and cannot be added up: " * bool(match.finer)
            lines += [f"  On {name}, {match}, but {rows}{obstacle}."] * (not wanted)
        elif match.finer:
            fix = advice("  {map,aggregate}", map=name, aggregate="sum")
            caveat = f"but the rows are of {match.finer!r}, and would be added up"
            lines.append(fix + f": {match}, {caveat}")
        else:
            lines.append(advice("  {map}", map=name) + f": {match}")
    if wanted:
        missing = _missing(path, wanted, again)
        return as_lines(
            [missing, *["Or draw larger regions, on a built-in map:"][: len(lines)], *lines]
        )
    if not best:
        lines.append(
            "  No column names each row's region on a built-in map, so the map may be what is "
            "missing. Numbers alone prove nothing."
        )
    ending = advice(
        "Say which with {map:NAME} (`rectreport maps` lists them), or give a boundary file with "
        "{map:FILE}. `rectreport download --list` shows those that can be fetched, and the "
        "manual's page on maps says where to get others, such as constituencies."
    )
    return as_lines([f"{path}: cannot tell for sure which map this table is of.", *lines, ending])
