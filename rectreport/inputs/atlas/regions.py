"""The regions of a map that comes with rectreport, and their names in other languages."""

import csv
import json
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from rectreport.inputs.atlas.catalogue import FOLDER, BuiltinMap, builtin_maps
from rectreport.inputs.region_names import KnownRegion, Roster

PRIVATE = ("maps", "words", "aliases", "former_ids", "schemes")
"""The columns of a map's table that are not properties of its regions."""

SAME_LANGUAGE = {"nb": "no", "nn": "no"}


@cache
def builtin_entries(name: str) -> tuple[KnownRegion, ...]:
    """Every region that the map's table knows, whether or not the map has its shape."""
    about = builtin_maps()[name]
    with about.table_path.open(encoding="utf-8", newline="") as file:
        entries = tuple(_entry(row, about) for row in csv.DictReader(file))
    return tuple(_with_state(it, about.divides) for it in entries) if about.divides else entries


def _entry(row: dict[str, str], about: BuiltinMap) -> KnownRegion:
    def listed(column: str) -> tuple[str, ...]:
        return tuple(text.split("|")) if (text := row.get(column)) else ()

    return KnownRegion(
        row["id"],
        row["name"],
        row["short"] or None,
        tuple(filter(None, (row["short"], *row["aliases"].split("|")))),
        row,
        words=listed("words"),
        is_id_exact="-" in row["id"] and row["id"][-1].isdigit(),
        atlas=about.name,
        is_country=about.is_of_countries,
        former_ids=listed("former_ids"),
        schemes=tuple(it.partition("=")[::2] for it in listed("schemes")),
    )


def _with_state(county: KnownRegion, states: str) -> KnownRegion:
    """Counties share names, so tables add the state."""
    state = builtin_roster(states).entries[county.id[:2]]
    bare = county.name.removesuffix(" City") if county.words == ("city",) else county.name
    names = [county.name, *(f"{bare} {word}" for word in county.words)]
    aliases = [f"{name}, {it}" for name in dict.fromkeys(names) for it in (state.name, state.short)]
    aliases += [f"0500000US{county.id}", f"05000US{county.id}"]
    return replace(county, aliases=(*county.aliases, *aliases))


def distinctly_named(name: str, roster: Roster) -> Roster:
    """On a map of several states' counties, each name says its state."""
    divided = builtin_maps()[name].divides
    if not divided or len({id[:2] for id in roster.drawn}) == 1:
        return roster
    states = builtin_roster(divided).entries
    drawn = [
        replace(it, name=f"{it.name}, {states[it.id[:2]].short}", aliases=(*it.aliases, it.name))
        for it in roster.drawn.values()
    ]
    return Roster(drawn, roster.others)


def usual_ids(name: str) -> set[str]:
    """The regions that are drawn when the project does not list them."""
    return {
        e.id for e in builtin_entries(name) if name in e.properties.get("maps", name).split("|")
    }


@cache
def builtin_roster(name: str) -> Roster:
    entries, usual = builtin_entries(name), usual_ids(name)
    return Roster([entry for entry in entries if entry.id in usual], entries)


def country_called(word: str) -> KnownRegion | None:
    """By any of its names, or a code that is not a number."""
    roster = builtin_roster("world")
    found = () if word.strip().isdigit() else roster.matches(word)
    return roster.entries[found[0]] if len(found) == 1 else None


def public_entries(name: str) -> Sequence[KnownRegion]:
    """The entries with only the properties that a project may refer to."""
    return [
        replace(entry, properties={k: v for k, v in entry.properties.items() if k not in PRIVATE})
        for entry in builtin_entries(name)
    ]


@cache
def _names_in(locale: str) -> dict[str, str]:
    files = {path.stem.lower(): path for path in (FOLDER / "names").iterdir()}
    language, *rest = locale.lower().replace("-", "_").split("_")
    for name in ("_".join([language, *rest[:1]]), SAME_LANGUAGE.get(language, language)):
        if name in files:
            return dict(json.loads(files[name].read_bytes()))
    return {}


def translated(entries: Sequence[KnownRegion], about: BuiltinMap, locale: str) -> list[KnownRegion]:
    """The entries and their groups renamed, where CLDR has a name."""
    if not (names := _names_in(locale.strip())):
        return list(entries)
    roster = builtin_roster(about.name)

    def name_of(id: str) -> str | None:
        return names.get(id if "-" in id else f"{about.country}-{id}")

    # A group that is itself a subdivision lists its id first.
    groups = {
        (property, group): name_of(spellings.split("|")[0])
        for property, its in about.groups.items()
        for group, spellings in its.items()
    }
    renamed = []
    for entry in entries:
        name = name_of(entry.id) or entry.name
        # Some languages call the District of Columbia Washington, which is another's name here.
        if entry.id not in (roster.matches(name) or [entry.id]):
            name = entry.name
        properties = {key: groups.get((key, it)) or it for key, it in entry.properties.items()}
        renamed.append(
            replace(
                entry,
                name=name,
                aliases=(*entry.aliases, entry.name),
                properties=properties | {"name": name},
            )
        )
    return renamed


def country_of(roster: Roster) -> str | None:
    """That of a built-in map, or the one whose codes the regions have: ISO's, or US states'."""
    about = builtin_maps().get(next(iter(roster.entries.values())).atlas)
    if about and about.country:
        return about.country
    if roster.matches("Texas") == ("48",):
        return "US"
    starts = {id[:3] for id in roster.drawn}
    found = re.fullmatch("([A-Z]{2})-", starts.pop()) if len(starts) == 1 else None
    return found[1] if found else None
