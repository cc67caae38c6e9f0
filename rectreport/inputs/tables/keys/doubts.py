"""Joins that go through, and may yet put numbers on the wrong regions."""

from collections import Counter
from collections.abc import Collection

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.keys.schemes import Doubt, Meanings, code_shape

FEWEST_STRAYS = 5


def with_cities(meanings: Meanings, roster: Roster) -> tuple[Meanings, list[Doubt]]:
    """Richmond is a county and a city. The other keys often show which one a table means."""
    twins = {
        text: twin[0]
        for text, found in (meanings.items() if roster.bare_city_names else ())
        if len(found) == 1 and fold((parts := text.partition(","))[0]) in roster.bare_city_names
        if len(twin := roster.matches(f"{parts[0]} City{parts[1]}{parts[2]}")) == 1
        if twin != found and twin[0] in roster.wanted
    }
    taken = {id for text, ids in meanings.items() if twins and text not in twins for id in ids}
    settled, doubts = {}, []
    for text, id in twins.items():
        county, city = roster.entries[meanings[text][0]], roster.entries[id]
        if id in taken:
            continue
        if county.id in taken or _has_words(meanings, twins, county.words, roster):
            settled[text] = (id,)
        else:
            said = (
                f"{quoted(text)} is read as {county.label}, but {city.label} has no row, and may "
                "be meant. " + advice("Say which, as in {aliases}.", aliases={text: city.id})
            )
            doubts.append(Doubt([text], said))
    return meanings | settled, doubts


def _has_words(
    meanings: Meanings, apart: Collection[str], words: tuple[str, ...], roster: Roster
) -> bool:
    """Whether all the other regions of a kind are written with a word such as County."""
    alike = [
        fold(text)
        for text, ids in meanings.items()
        if text not in apart and len(ids) == 1 and roster.entries[ids[0]].words == words
    ]
    return len(alike) > 1 and all(any(fold(word) in key for word in words) for key in alike)


def weak_join(meanings: Meanings, roster: Roster) -> str | None:
    """Codes of another list match a few regions by chance. What to say, if these may be such."""
    shapes = {text: code_shape(text) for text in meanings}
    usual = Counter(shapes[text] for text, ids in meanings.items() if ids).most_common(1)
    if not usual or usual[0][0] is None:
        return None
    ((shape, matched),) = usual
    strays = [text for text, ids in meanings.items() if not ids and shapes[text] == shape]
    found = roster.wanted & {id for ids in meanings.values() for id in ids}
    if len(strays) < max(matched, FEWEST_STRAYS) or 2 * len(found) > len(roster.wanted):
        return None
    return (
        f"only {matched:,} of its {matched + len(strays):,} codes are the map's, and "
        f"{listing(map(quoted, strays), 3)} are not. If they are from another list, those that "
        "match do so by chance."
    )


def other_map(strays: Collection[str], roster: Roster, editions_only: bool) -> str:
    """A sentence on the built-in map of the same country that has most of these keys, if any."""
    maps = builtin_maps()
    about = maps.get(next(iter(roster.entries.values())).atlas) if strays else None
    if about is None or about.is_of_countries:
        return ""
    known = {
        other.name: [text for text in strays if builtin_roster(other.name).matches(text)]
        for other in maps.values()
        if other is not about and other.country == about.country
        if other.family == about.family or not editions_only
    }
    best = max(known, key=lambda name: len(known[name]), default=None)
    if best is None or not known[best]:
        return ""
    return f" The map `{best}` has {listing(map(quoted, known[best]), 3)}."
