"""Subdivisions' names in the project's language, from Unicode CLDR."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from rectreport.inputs.atlas.catalogue import FOLDER, BuiltinMap
from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.inputs.regions.names import KnownRegion

SAME_LANGUAGE = {"nb": "no", "nn": "no"}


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
