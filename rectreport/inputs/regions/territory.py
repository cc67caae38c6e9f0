"""The regions that a map, graph or tree offers, before the data decides which are drawn."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import KnownRegion, Roster, fold
from rectreport.inputs.settings.keys import Labels
from rectreport.inputs.tables.grid import text_of
from rectreport.model.geography import Geography, Pair


@dataclass(frozen=True)
class Territory:
    roster: Roster
    geography: Callable[[Sequence[KnownRegion]], Geography]
    """Measures the regions that are kept."""
    follows_data: bool = False
    """Whether regions with no data at all are left out unless the project says otherwise."""
    optional: Collection[str] = ()
    """Regions that are left out in that way even if the others are not, such as overseas ones."""


def property_names(records: Sequence[Any]) -> list[str]:
    return list(dict.fromkeys(str(name) for record in records for name in record.properties))


def find_property(wanted: str, names: Sequence[str], place: Place) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if fold(name) == fold(wanted):
            return name
    raise InputError(f"{place}: there is no property {quoted(wanted)}. {suggestion(wanted, names)}")


def labelled(roster: Roster, keys: Labels, place: Place, reading: Reading) -> Roster:
    """The regions with the names and short labels that the project gives them."""
    entries = dict(roster.drawn)
    for key in ("name", "short"):
        for id, text in _labels(getattr(keys, key), roster, place / key, reading).items():
            entry = entries[id]
            if text and key == "short":
                entries[id] = replace(entry, short=text)
            elif text:
                entries[id] = replace(entry, name=text, aliases=(*entry.aliases, entry.name))
    return Roster(list(entries.values()), roster.others)


def _labels(
    given: str | Mapping[str, str] | None, roster: Roster, place: Place, reading: Reading
) -> dict[str, str]:
    entries = list(roster.drawn.values())
    if given == "id" and "id" not in property_names(entries):
        return {entry.id: entry.id for entry in entries}
    if isinstance(given, str):
        name = find_property(given, property_names(entries), place)
        return {entry.id: text_of(entry.properties.get(name)) for entry in entries}
    labels = {}
    for key, text in (given or {}).items():
        with reading.collecting():
            if not set(roster.matches(key)) or set(roster.matches(key)) & set(roster.drawn):
                labels[roster.resolve(key, place / key)] = text
    return labels


def resolved(keys: Sequence[str], roster: Roster, place: Place, reading: Reading) -> list[str]:
    ids = []
    for k, key in enumerate(keys):
        with reading.collecting():
            ids.append(roster.resolve(key, place / k))
    return ids


def resolved_pairs(
    pairs: Sequence[Pair], roster: Roster, place: Place, reading: Reading
) -> list[Pair]:
    found = []
    for k, pair in enumerate(pairs):
        ids = resolved(pair, roster, place / k, reading)
        if len(set(ids)) == 2:
            found.append((ids[0], ids[1]))
        elif len(ids) == 2:
            reading.errors.append(f"{place / k}: {quoted(pair[0])} cannot border itself.")
    return found
