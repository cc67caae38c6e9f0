"""Short labels for regions that have none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from rectreport.inputs.maps.builtin import builtin_entries
from rectreport.inputs.regions.names import Entry, Roster

LONGEST = 4
LINKING_WORD = re.compile(r"[a-z]{1,4}")
SUBDIVISION_CODE = re.compile(r"(?:[A-Z]{2}-)?([A-Z]{2,3})")
PLAINLY = 0.8
"""The share of names that must be a built-in map's for its codes to be borrowed."""


def with_shorts(entries: Sequence[Entry]) -> list[Entry]:
    shorts = {entry.id: entry.short for entry in entries if entry.short}
    taken = set(shorts.values())
    lacking = [entry for entry in entries if not entry.short]
    codes = _known_codes(lacking) or _own_codes(lacking)
    serial = count(2)
    for entry in sorted(lacking, key=lambda e: (e.id not in codes, len(e.name), e.name, e.id)):
        choices = [codes[entry.id]] if entry.id in codes else []
        choices.extend(_abbreviations(entry))
        short = next((choice for choice in choices if choice not in taken), None)
        while short is None or short in taken:
            short = f"{entry.name[:2]}{next(serial)}"
        shorts[entry.id] = short
        taken.add(short)
    return [replace(entry, short=shorts[entry.id]) for entry in entries]


def _known_codes(entries: Sequence[Entry]) -> dict[str, str]:
    named = [entry for entry in entries if len(entry.name) > 3 and not entry.name.isdigit()]
    for builtin in ("us-states", "world") if 0 < len(named) < 400 else ():
        roster = Roster(builtin_entries(builtin))
        codes = {
            entry.id: str(roster.entries[id].short)
            for entry in named
            for id in roster.matches(entry.name)
        }
        if len(codes) >= PLAINLY * len(named):
            return codes
    return {}


def _own_codes(entries: Sequence[Entry]) -> dict[str, str]:
    """Ids such as BY or DE-BY, which readers know."""
    codes = {e.id: found[1] for e in entries if (found := SUBDIVISION_CODE.fullmatch(e.id))}
    return codes if len(codes) == len(entries) else {}


def _abbreviations(entry: Entry) -> Iterator[str]:
    name = entry.name
    if len(name) <= LONGEST or (name == entry.id and re.search(r"\d", name)):
        yield name
    words = re.findall(r"[^\s\-_/,.()'’&]+", name) or [name]
    words = [word for word in words if not LINKING_WORD.fullmatch(word)] or words
    if len(words) > 1:
        initials = "".join(word[0] for word in words[:LONGEST]).upper()
        yield initials
        yield from (initials + letter for letter in words[-1][1:])
    yield words[0][:3]
    yield from (words[0][:3] + letter for letter in words[0][3:])
    if len(entry.id) <= LONGEST + 1:
        yield entry.id
