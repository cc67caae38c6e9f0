"""Lists of codes that look like ISO's and are not, such as the IOC's or a statistics office's."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.remedies import advice

Meanings = dict[str, tuple[str, ...]]

HEADINGS = {
    "iso": r"iso\d?|m49",
    "ioc": r"ioc|noc|cio|olympic",
    "fifa": r"fifa|uefa",
    "fips": r"fips|gec",
    "national": r"codes national",
    "former": r"codes former",
}
"""The words by which a heading, or the `codes` key, names each list."""
UNKNOWN_LIST = re.compile(r"\b(fao|imf|ifs|cow|ccode|gwn?o?|gaul|itu|dac|dial\w*|calling|phone)\b")
"""Other bodies' codes for countries."""
NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Doubt:
    keys: Collection[str]
    """It is settled if `aliases` lists them all."""
    message: str


def code_shape(text: str) -> str | None:
    """What all the codes of one list have in common, or None for a name."""
    if len(text) > 12:
        return None
    if fold(text).isdigit():
        return "number"
    if re.fullmatch(r"[A-Za-z]{2}-\d+", text):
        return "prefixed"
    return f"{len(text)} letters" if re.fullmatch("[A-Z]{2,3}|[a-z]{2,3}", text) else None


def by_scheme(
    meanings: Meanings, heading: str, roster: Roster
) -> tuple[Meanings, str | None, list[Doubt]]:
    """The keys read by the list that the heading names, or else the one that knows most of them.

    `meanings` is their reading by ISO. Also returns the list's name, unless it is ISO's.
    """
    words = re.sub(r"[\W_]+|(?<=[a-zA-Z])(?=Code)", " ", heading).lower().strip()
    named = [name for name, it in HEADINGS.items() if re.search(rf"\b({it})\b", words)]
    shapes = {text: shape for text in meanings if (shape := code_shape(text))}
    if not shapes:
        return meanings, None, []
    readings = {
        name: read for name in roster.by_scheme if (read := _read(name, shapes, meanings, roster))
    }
    if chosen := [name for name in readings if _family(name) in named]:
        best = max(chosen, key=lambda name: _known(readings[name]))
        return meanings | readings[best], _family(best), []
    if roster.is_of_countries and "iso" not in named and UNKNOWN_LIST.search(words):
        said = (
            f"{quoted(heading)} is read as ISO codes, but its heading names another list, whose "
            "codes mean other countries. "
            + advice("Set {key} to a column of names, or {codes:iso}.")
        )
        return meanings, None, [Doubt(list(shapes), said)]

    def lead(name: str) -> int:
        return sum(bool(ids) - bool(meanings[text]) for text, ids in readings[name].items())

    # Tables headed ISO keep former ISO codes for years.
    rivals = [name for name in readings if "iso" not in named or name == "former"]
    rivals = [it for it in rivals if _known(readings[it]) >= NEARLY_ALL * len(readings[it])]
    if not rivals or heading == "codes: iso" or lead(best := max(rivals, key=lead)) < 0:
        return meanings, None, []
    read, family = readings[best], _family(best)
    moved = [text for text, ids in read.items() if meanings[text] not in (ids, ())]
    if lead(best) == 0:
        is_open = bool(moved) and family == "national"
        return meanings, None, [_doubt(moved, meanings, read, "iso", family, roster)] * is_open
    is_whole = roster.drawn.keys() <= {id for ids in read.values() for id in ids}
    if lead(best) > 1 or is_whole or not moved:
        return meanings | read, family, []
    return meanings | read, family, [_doubt(moved, read, meanings, family, "iso", roster)]


def _family(name: str) -> str:
    """A country may have two lists of its own."""
    return name.partition("-")[0]


def _known(meanings: Meanings) -> int:
    return sum(map(bool, meanings.values()))


def _read(name: str, shapes: Mapping[str, str], by_iso: Meanings, roster: Roster) -> Meanings:
    """The keys that are shaped like the list's codes. A region that it lacks keeps its ISO code."""
    index = roster.by_scheme[name]
    own_shapes = {code_shape(code) for code, _ in index.values()}
    recoded = {id for _, id in index.values()}
    return {
        text: (index[fold(text)][1],)
        if fold(text) in index
        else tuple(id for id in by_iso[text] if id not in recoded)
        for text, shape in shapes.items()
        if shape in own_shapes
    }


def _doubt(
    moved: list[str], taken: Meanings, other: Meanings, used: str, rival: str, roster: Roster
) -> Doubt:
    def called(ids: tuple[str, ...]) -> str:
        return roster.entries[ids[0]].name if ids else "nothing"

    cases = (f"{quoted(it)} is {called(taken[it])}, not {called(other[it])}" for it in moved)
    return Doubt(
        moved,
        f"the codes could be from two lists. They are read as {list_name(used)} codes and not as "
        f"{list_name(rival)} codes, so {listing(cases, 2)}. "
        + advice("Set {codes} or ", codes=used)
        + advice("{codes}.", codes=rival),
    )


def list_name(scheme: str) -> str:
    return {"national": "national", "former": "former ISO"}.get(scheme, scheme.upper())
