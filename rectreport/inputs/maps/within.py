"""The `within` key: cutting a map down to the regions of some groups."""

from collections.abc import Mapping, Sequence

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.reading import Place
from rectreport.inputs.regions.names import KnownRegion, fold
from rectreport.inputs.regions.territory import property_names
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.grid import text_of

Groups = Mapping[str, Mapping[str, str]]
"""For each property that groups regions, its values' other spellings, joined by |."""


def ids_within(
    wanted: Sequence[str], entries: Sequence[KnownRegion], groups: Groups | None, place: Place
) -> set[str]:
    """With no `groups`, as for a user's file, any property's value is a group."""
    properties = property_names(entries) if groups is None else list(groups)
    members: dict[tuple[str, str], set[str]] = {}
    for entry in entries:
        for property in properties:
            if value := text_of(entry.properties.get(property)):
                members.setdefault((property, value), set()).add(entry.id)
    if not members:
        raise InputError(
            f"{place}: this map has no groups. " + advice("List its regions in {include}.")
        )
    return {id for word in wanted for id in _group(word, members, groups or {}, place)}


def _group(
    word: str, members: Mapping[tuple[str, str], set[str]], groups: Groups, place: Place
) -> set[str]:
    found: dict[str, set[str]] = {}
    for (property, value), ids in members.items():
        others = groups.get(property, {}).get(value, "")
        if fold(word) in map(fold, filter(None, (value, *others.split("|")))):
            found.setdefault(property, set()).update(ids)
    if not found:
        shared = [value for (_, value), ids in members.items() if groups or len(ids) > 1]
        hint = suggestion(word, dict.fromkeys(shared)) if shared else "No regions share a value."
        raise InputError(f"{place}: the map has no group {quoted(word)}. {hint}")
    # A county of Ohio may be called Ohio too: the group is the one that holds several regions.
    several = [ids for ids in found.values() if len(ids) > 1] or list(found.values())
    if len(set(map(frozenset, several))) > 1:
        raise InputError(
            f"{place}: {quoted(word)} is a value of {listing(found)}, for different regions. "
            + advice("List the regions in {include} instead.")
        )
    return several[0]
