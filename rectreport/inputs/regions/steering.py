"""The regions that `layout` names, as ids."""

from collections.abc import Collection
from dataclasses import replace

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.regions.territory import resolved_pairs
from rectreport.inputs.remedies import advice
from rectreport.model.geography import Geography
from rectreport.model.project import BEARINGS, LayoutOptions, Placing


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
