"""Short labels for regions that have none: an abbreviation in real use, or nothing."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rectreport.inputs.maps.builtin import builtin_entries
from rectreport.inputs.regions.names import KnownRegion, Roster

LETTER_CODE = re.compile(r"(?:[A-Z]{2}[-.])?([A-Z]{1,3})")
ABBREVIATION_PROPERTY = re.compile(
    r"(.*[_ ])?(abbr\w*|abrev\w*|postal|stusps|short)", re.IGNORECASE
)
LONGEST_ABBREVIATION = 8
PLAINLY = 0.8
"""The share of the regions that a source must cover for its codes to be used."""


def with_shorts(entries: Sequence[KnownRegion]) -> list[KnownRegion]:
    lacking = [entry for entry in entries if not entry.short]
    if not lacking:
        return list(entries)
    codes = _known_codes(lacking) or _from_properties(lacking) or _from_ids(lacking)
    taken = {entry.short for entry in entries}
    codes = {id: code for id, code in codes.items() if code not in taken}
    return [replace(entry, short=entry.short or codes.get(entry.id)) for entry in entries]


def _known_codes(entries: Sequence[KnownRegion]) -> dict[str, str]:
    named = [entry for entry in entries if len(entry.name) > 3 and not entry.name.isdigit()]
    for builtin in ("us-states", "world") if 0 < len(named) < 400 else ():
        roster = Roster(builtin_entries(builtin))
        codes = {
            entry.id: str(roster.entries[id].short)
            for entry in named
            for id in roster.matches(entry.name)
        }
        if _will_do(codes, named):
            return codes
    return {}


def _from_properties(entries: Sequence[KnownRegion]) -> dict[str, str]:
    """A property that is named as an abbreviation, such as `postal` or `state_abbr`."""
    for name in filter(ABBREVIATION_PROPERTY.fullmatch, map(str, entries[0].properties)):
        texts = {entry.id: str(entry.properties.get(name) or "").strip() for entry in entries}
        codes = {
            id: text
            for id, text in texts.items()
            if 0 < len(text) <= LONGEST_ABBREVIATION and not any(map(str.isdigit, text))
        }
        if _will_do(codes, entries):
            return codes
    return {}


def _from_ids(entries: Sequence[KnownRegion]) -> dict[str, str]:
    """Ids such as BY or DE-BY, which readers know."""
    codes = {e.id: found[1] for e in entries if (found := LETTER_CODE.fullmatch(e.id))}
    return codes if _will_do(codes, entries) else {}


def _will_do(codes: dict[str, str], entries: Sequence[KnownRegion]) -> bool:
    return len(set(codes.values())) == len(codes) >= PLAINLY * len(entries)
