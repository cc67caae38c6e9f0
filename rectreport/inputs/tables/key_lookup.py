"""The regions that a column of keys means. A column is read one way from top to bottom."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import closest, listing, quoted
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.remedies import advice

CODE = r"(?P<code>[A-Z0-9][A-Z0-9_.-]{0,11})"
COMPOUNDS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<code>[^\s:]{1,20}) ?(?P<colon>:) ?(?P<label>.*[^\W\d].*)",
        rf"[\[(]{CODE}[\])] ?(?P<label>.+)",
        rf"{CODE}(?: ?[-–|] ?| )(?P<label>[^\W\d].+)",
        rf"(?P<label>.+?) ?[\[(]{CODE}[\])]",
        rf"(?P<label>.+?) [-–|] {CODE}",
        r"(?P<label>.*[^\W\dA-Z_].*[^\W\d]|[^\W\d]{4,})-\d{1,3}(?P<code>)",  # a mere number
    )
]
INVERTED = re.compile(r"([^,(]+?)(?:, | \()([^,()]+)\)?")
NUTS = re.compile(r"(?!EU|EA)[A-Z]{2}[A-Z]?\d[\dA-Z]{0,2}")
ROW_NUMBER_HEADING = re.compile(r"id|fid|objectid|index|row|regionsid")
LONGEST_KEY = 200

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

FEWEST_STRAYS = 5


@dataclass(frozen=True)
class Doubt:
    keys: Collection[str]
    """It is settled if `aliases` lists them all."""
    message: str


@dataclass(frozen=True)
class Lookup:
    meanings: Meanings
    conflicts: tuple[str, ...] = ()
    """Keys whose code and label name different regions."""
    code: str | None = None
    """The map's property that the keys were matched with, in place of its ids."""
    rival: str | None = None
    """A property that would fit as well as the ids, and put values elsewhere."""
    scheme: str | None = None
    """The list that the codes were read by, if it is not ISO's."""
    doubts: Sequence[Doubt] = ()


def names_region(text: str, roster: Roster) -> bool:
    """Whether a cell could be a key, however its column turns out to be read."""
    is_code = text.isdigit() and any(fold(text) in it for it in roster.by_code.values())
    if is_code or _whole(text, roster):
        return True
    if text.isupper() and any(fold(text) in it for it in roster.by_scheme.values()):
        return True
    parts = _parts(text)
    if parts is None:
        return False
    code, label, has_colon = parts
    return bool(_whole(label, roster) or (has_colon and roster.matches(code)))


def look_up(texts: Collection[str], heading: str, roster: Roster) -> Lookup:
    """`heading` is the column's, or what stands for it, such as `codes: iso`."""
    meanings = {text: _whole(text, roster) for text in texts}
    numbers = [text for text in meanings if fold(text).isdigit()] if roster.by_code else []
    if 2 * len(numbers) > len(meanings):
        return _by_number(meanings, numbers, heading, roster)
    unknown = [text for text, found in meanings.items() if text and not found]
    compound = {text: parts for text in unknown if (parts := _parts(text))}
    # Beside a row for Texas, Texas-1 is one of its districts.
    compound = {text: it for text, it in compound.items() if it[0] or it[1] not in meanings}
    if 2 * len(compound) > len(meanings) - ("" in meanings):
        return _by_parts(meanings, compound, roster)
    meanings, doubts = _with_cities(_without_nuts(meanings, roster), roster)
    if not roster.by_scheme:
        return Lookup(meanings, doubts=doubts)
    meanings, scheme, more = _by_scheme(meanings, heading, roster)
    return Lookup(meanings, scheme=scheme, doubts=[*doubts, *more])


def _whole(text: str, roster: Roster) -> tuple[str, ...]:
    """Also tries `Congo, Republic of the` the other way round, and two names of one region."""
    found = roster.matches(text)
    if not found and len(text) < LONGEST_KEY and (inverted := INVERTED.fullmatch(text)):
        name, other = inverted.groups()
        initials = "".join(word[0] for word in name.split() if word[0].isupper())
        is_short = other.isupper() and len(other) > 2 and closest(other, [initials], 0.8)
        is_same = is_short or roster.matches(name) == roster.matches(other)
        return roster.matches(f"{other} {name}") or (roster.matches(name) if is_same else ())
    return found


def _without_nuts(meanings: Meanings, roster: Roster) -> Meanings:
    """Beside FR1, FRA is a NUTS region of France, unless most codes are countries' of its kind."""
    divided = [it[:2] for it in meanings if roster.is_of_countries and NUTS.fullmatch(it)]
    alike = [it for it, ids in meanings.items() if ids and len(it) == 3 and it.isupper()]
    is_nuts = len(alike) < len(divided)
    return meanings | {it: () for it in alike if is_nuts and it[:2] in divided}


def _parts(text: str) -> tuple[str, str, bool] | None:
    """The code and label of a key such as `DE:Germany`, and whether a colon parts them."""
    for pattern in COMPOUNDS if len(text) < LONGEST_KEY else ():
        if found := pattern.fullmatch(text):
            return found["code"], found["label"], "colon" in found.groupdict()
    return None


def _by_parts(
    meanings: Meanings, parts: dict[str, tuple[str, str, bool]], roster: Roster
) -> Lookup:
    """One half decides for all keys, so `LU00:Luxembourg` is no second row for `LU:Luxembourg`."""
    codes = look_up({code for code, _, _ in parts.values()}, "", roster).meanings
    by_code = {text: codes[code] for text, (code, _, _) in parts.items()}
    by_label = {text: _whole(label, roster) for text, (_, label, _) in parts.items()}
    both = [text for text in parts if by_code[text] and by_label[text]]
    conflicts = tuple(text for text in both if not set(by_code[text]) & set(by_label[text]))
    # Without the labels' support, the code in `Springfield (IL)` may be that of a larger region.
    is_confirmed = len(both) > 0 and 2 * len(conflicts) <= len(both)
    is_bare = not any(by_label.values()) and all(colon for _, _, colon in parts.values())
    return Lookup(meanings | (by_code if is_confirmed or is_bare else by_label), conflicts)


def _by_number(meanings: Meanings, numbers: list[str], heading: str, roster: Roster) -> Lookup:
    """Numbers may be the map's ids, or one of its codes. Its ids are often mere row numbers."""

    def fit(index: dict[str, tuple[str, str]]) -> tuple[int, int]:
        found = [(text, index[fold(text)]) for text in numbers if fold(text) in index]
        return len(found), sum(text == spelling for text, (spelling, _) in found)

    def reading_by(name: str) -> Meanings:
        index = roster.by_code[name]
        found = {text: (index[fold(text)][1],) if fold(text) in index else () for text in numbers}
        return meanings | found

    by_id = fit({fold(id): (id, id) for id in roster.entries})
    fits = {name: fit(index) for name, index in roster.by_code.items()}
    for name in fits:
        if fold(name) == fold(heading) and 2 * fits[name][0] > by_id[0]:
            return Lookup(reading_by(name), code=name)
    real = [name for name in fits if not ROW_NUMBER_HEADING.fullmatch(fold(name))]
    best = max(real, key=fits.__getitem__, default=None)
    known = sum(bool(meanings[text]) for text in numbers)
    if best is None or fits[best] < by_id or (by_id[0] == 0 and known >= fits[best][0]):
        return Lookup(meanings)
    by_best = reading_by(best)
    if fits[best] > by_id:
        return Lookup(by_best, code=best)
    if by_best == meanings or ROW_NUMBER_HEADING.fullmatch(fold(heading)):
        return Lookup(meanings)
    counts = [str(k) for k in range(len(roster.entries) + 1)]
    if list(roster.entries) in (counts[1:], counts[:-1]):
        return Lookup(by_best, code=best)
    return Lookup(meanings, rival=best)


def _code_shape(text: str) -> str | None:
    """What all the codes of one list have in common, or None for a name."""
    if len(text) > 12:
        return None
    if fold(text).isdigit():
        return "number"
    if re.fullmatch(r"[A-Za-z]{2}-\d+", text):
        return "prefixed"
    return f"{len(text)} letters" if re.fullmatch("[A-Z]{2,3}|[a-z]{2,3}", text) else None


def _by_scheme(
    meanings: Meanings, heading: str, roster: Roster
) -> tuple[Meanings, str | None, list[Doubt]]:
    """The keys read by the list that the heading names, or else the one that knows most of them.

    `meanings` is their reading by ISO. Also returns the list's name, unless it is ISO's.
    """
    words = re.sub(r"[\W_]+|(?<=[a-zA-Z])(?=Code)", " ", heading).lower().strip()
    named = [name for name, it in HEADINGS.items() if re.search(rf"\b({it})\b", words)]
    shapes = {text: shape for text in meanings if (shape := _code_shape(text))}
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
    own_shapes = {_code_shape(code) for code, _ in index.values()}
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


def _with_cities(meanings: Meanings, roster: Roster) -> tuple[Meanings, list[Doubt]]:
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
    shapes = {text: _code_shape(text) for text in meanings}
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
