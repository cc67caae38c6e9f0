"""Finding built-in maps by a word, and listing them as `rectreport maps` does."""

from collections.abc import Iterator
from itertools import islice

from rectreport.common.phrases import closest, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import BuiltinMap, builtin_maps, left_out
from rectreport.inputs.atlas.regions import builtin_roster, country_called
from rectreport.inputs.context import Place
from rectreport.inputs.region_names import fold, has_word

OTHER_MAPS = "`rectreport download --list` lists more maps, or you can use your own boundary file."

DETAILED = 4
"""So few maps are described in full."""


def _country_code(word: str) -> str | None:
    """The ISO alpha-2 code of the country that a word names."""
    country = country_called(word)
    return country.short if country else None


def map_named(word: str, place: Place | str) -> BuiltinMap:
    """The map of this name, or else the first map of the country of this name."""
    maps = builtin_maps()
    by_name = {fold(name): about for name, about in maps.items()}
    if found := by_name.get(fold(word)):
        return found
    code = _country_code(word)
    if found := next((about for about in maps.values() if about.country == code), None):
        return found
    from rectreport.inputs.atlas.downloads import download_if_named

    if code in left_out():
        hint = f"{left_out()[code][0]} is left out. {left_out()[code][1]} {_instead(code)}"
    elif download := download_if_named(word):
        hint = f"Run `{download.command}`, and give the file that it writes, {download.file}."
    elif close := closest(word, maps):
        hint = f"Did you mean {quoted(close)}?"
    else:
        hint = "`rectreport maps` lists them."
    raise InputError(f"{place}: there is no built-in map {quoted(word)}. {hint}")


def _instead(code: str) -> str:
    from rectreport.inputs.atlas.downloads import of_country

    first = of_country(code, 1)
    return f"Try `{first.command}`, or your own boundary file." if first else OTHER_MAPS


def _search(word: str) -> Iterator[tuple[BuiltinMap, str]]:
    """The maps that a word finds, each with what it has of that name, if not its own name."""
    wanted, code = fold(word), _country_code(word)
    others = []
    for about in builtin_maps().values():
        texts = (about.name, about.place, about.kind)
        if about.country == code or any(has_word(text, word) for text in texts):
            yield about, ""
        else:
            others.append(about)
    for about in others:
        if has := _groups_called(wanted, about) or _regions_called(word, about):
            yield about, has


def _groups_called(wanted: str, about: BuiltinMap) -> str:
    for groups in about.groups.values():
        for group, spellings in groups.items():
            if wanted in map(fold, (group, *spellings.split("|"))):
                return f"`within: {group}`"
    return ""


def _regions_called(word: str, about: BuiltinMap) -> str:
    roster = builtin_roster(about.name)
    labels = [roster.drawn[id].label for id in roster.matches(word) if id in roster.drawn]
    return listing(labels, 3) if labels else ""


def maps_text(word: str) -> str:
    """All the built-in maps, or those that a word finds."""
    found = list(_search(word)) if word else [(about, "") for about in builtin_maps().values()]
    width = max((len(about.name) for about, _ in found), default=0)
    lines = []
    for about, has in found:
        lines.append(f"{about.name:{width}}  {_summary(about)}" + (f"; has {has}" if has else ""))
        if len(found) <= DETAILED or word == about.name:
            lines += [f"{'':{width}}    {detail}" for detail in _details(about)]
    for code, (place, why) in left_out().items() if word else ():
        if has_word(place, word) or code == _country_code(word):
            lines.append(f"Left out: {place}. {why} {_instead(code)}")
    if not lines:
        raise InputError(f"No built-in map has {quoted(word)}. {OTHER_MAPS}")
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
