"""The regions that a map, graph or tree offers, and looking up those that a project's keys name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.region_names import KnownRegion, Roster, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import Labels
from rectreport.model.geography import Geography, Pair
from rectreport.model.project import BEARINGS, HexFile, LayoutOptions, Placing


@dataclass(frozen=True)
class Territory:
    roster: Roster
    geography: Callable[[Sequence[KnownRegion]], Geography]
    """Measures the regions that are kept."""
    follows_data: bool = False
    """Whether regions with no data at all are left out unless the project says otherwise."""
    optional: Collection[str] = ()
    """Regions that are left out in that way even if the others are not, such as overseas ones."""
    hexes: HexFile | None = None
    """If that is what the map was read from."""
    level_property: Callable[[], str | None] = lambda: None
    """Finds the property that tells the levels apart, if some regions lie within others."""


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


def resolved_layout(
    given: LayoutOptions, place: Place, roster: Roster, geography: Geography, reading: Reading
) -> LayoutOptions:
    """`roster` may have regions that were left out for lack of data. Rules about those wait."""
    present = geography.index.keys()
    borders = {frozenset((border.first, border.second)) for border in geography.borders}
    keep = resolved_pairs(given.keep, roster, place / "keep", reading)
    for k, pair in enumerate(keep):
        if frozenset(pair) not in borders and present >= set(pair):
            first, second = (roster.entries[id].label for id in pair)
            fix = advice("the map's {borders}.", borders={"add": ...}).within("map", ["borders"])
            reading.errors.append(
                f"{place / 'keep' / k}: {first} and {second} share no border. Add it to "
                + (fix if geography.kind == "map" else "the edges.")
            )
    apart = resolved_pairs(given.apart, roster, place / "apart", reading)
    placings, insets = [], {}
    for k, placing in enumerate(given.place):
        with reading.collecting():
            placings += _one_by_one(placing, place / "place" / k, roster)
    for key, corner in given.insets.items():
        with reading.collecting():
            insets[roster.resolve(key, place / "insets" / key)] = corner
    options = replace(
        given, keep=tuple(keep), apart=tuple(apart), place=tuple(placings), insets=insets
    )
    return _among(options, present)


def _one_by_one(placing: Placing, place: Place, roster: Roster) -> list[Placing]:
    region = roster.resolve(placing.region, place / "region")
    if not placing.bearings and placing.at is None:
        raise InputError(f"{place}: say where it goes, with one of {listing([*BEARINGS, 'at'])}.")
    if placing.at and not 0 <= min(placing.at) <= max(placing.at) <= 1:
        raise InputError(
            f"{place / 'at'}: expected shares of the frame from its top left, each from 0 to 1, "
            f"but found {list(placing.at)}."
        )
    single = [Placing(region, at=placing.at)] if placing.at else []
    for bearing, key in placing.bearings.items():
        other = roster.resolve(key, place / bearing)
        if other == region:
            raise InputError(f"{place / bearing}: name a region other than {placing.region}.")
        single.append(Placing(region, **{bearing: other}))  # type: ignore[arg-type]
    return single


def _among(options: LayoutOptions, ids: Collection[str]) -> LayoutOptions:
    present = set(ids)
    return replace(
        options,
        keep=tuple(filter(present.issuperset, options.keep)),
        apart=tuple(filter(present.issuperset, options.apart)),
        place=tuple(it for it in options.place if present.issuperset(it.regions)),
        insets={id: corner for id, corner in options.insets.items() if id in present},
    )
