"""The regions that a column of keys means. A column is read one way from top to bottom."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.tables.keys.doubts import with_cities
from rectreport.inputs.tables.keys.schemes import Doubt, Meanings, by_scheme

CODE = r"(?P<code>[A-Z0-9][A-Z0-9_.-]{0,11})"
COMPOUNDS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<code>[^\s:]{1,20}) ?(?P<colon>:) ?(?P<label>.*[^\W\d].*)",
        rf"[\[(]{CODE}[\])] ?(?P<label>.+)",
        rf"{CODE}(?: ?[-–|] ?| )(?P<label>[^\W\d].+)",
        rf"(?P<label>.+?) ?[\[(]{CODE}[\])]",
        rf"(?P<label>.+?) [-–|] {CODE}",
    )
]
INVERTED = re.compile(r"([^,(]+?)(?:, | \()([^,()]+)\)?")
ROW_NUMBER_HEADING = re.compile(r"id|fid|objectid|index|row|regionsid")
LONGEST_KEY = 200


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
    if 2 * len(compound) > len(meanings) - ("" in meanings):
        return _by_parts(meanings, compound, roster)
    meanings, doubts = with_cities(meanings, roster)
    if not roster.by_scheme:
        return Lookup(meanings, doubts=doubts)
    meanings, scheme, more = by_scheme(meanings, heading, roster)
    return Lookup(meanings, scheme=scheme, doubts=[*doubts, *more])


def _whole(text: str, roster: Roster) -> tuple[str, ...]:
    """Also tries `Congo, Republic of the` the other way round."""
    found = roster.matches(text)
    if not found and len(text) < LONGEST_KEY and (inverted := INVERTED.fullmatch(text)):
        return roster.matches(f"{inverted[2]} {inverted[1]}")
    return found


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
    is_settled = by_best == meanings or ROW_NUMBER_HEADING.fullmatch(fold(heading))
    return Lookup(meanings, rival=None if is_settled else best)
