"""The catalogue as `rectreport maps` prints it."""

from itertools import islice

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import BuiltinMap, builtin_maps, left_out
from rectreport.inputs.atlas.finding import OWN_FILE, country_code, has_word, search
from rectreport.inputs.maps.builtin import builtin_roster

DETAILED = 4
"""So few maps are described in full."""


def maps_text(word: str) -> str:
    """All the built-in maps, or those that a word finds."""
    found = list(search(word)) if word else [(about, "") for about in builtin_maps().values()]
    width = max((len(about.name) for about, _ in found), default=0)
    lines = []
    for about, has in found:
        lines.append(f"{about.name:{width}}  {_summary(about)}" + (f"; has {has}" if has else ""))
        if len(found) <= DETAILED or word == about.name:
            lines += [f"{'':{width}}    {detail}" for detail in _details(about)]
    for code, (place, why) in left_out().items() if word else ():
        if has_word(place, word) or code == country_code(word):
            lines.append(f"Left out: {place}. {why} {OWN_FILE}")
    if not lines:
        raise InputError(f"No built-in map has {quoted(word)}. {OWN_FILE}")
    return "\n".join(lines)


def _summary(about: BuiltinMap) -> str:
    groups = f", grouped by {', '.join(about.groups)}" if about.groups else ""
    return f"{about.place}: {about.count:,} {about.kind}{groups}"


def _details(about: BuiltinMap) -> list[str]:
    examples = ", ".join(
        entry.label for entry in islice(builtin_roster(about.name).drawn.values(), 3)
    )
    source = f"Source: {about.source}. Divisions as of {about.vintage}."
    return [f"For example {examples}.", source, *filter(None, [about.note])]
