"""A first project file, guessed from a table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from babel import Locale, UnknownLocaleError

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import DATA
from rectreport.inputs.context import Reading
from rectreport.inputs.files import relative
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.project import assemble
from rectreport.inputs.region_names import KnownRegion
from rectreport.inputs.remedies import advice, errors_worded
from rectreport.inputs.settings.checks import checked_keys
from rectreport.inputs.settings.yamlfile import parse_yaml
from rectreport.inputs.starter import wording
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.datasets import DraftDatasets, obstacle_to
from rectreport.inputs.starter.options import InitOptions, for_command
from rectreport.inputs.starter.own_map import usual_groups
from rectreport.inputs.starter.recognising import in_group, on_given_map, recognise
from rectreport.inputs.starter.sheets import sources
from rectreport.inputs.tables.join import Join
from rectreport.inputs.yaml_writer import yaml_lines, yaml_value
from rectreport.model.geography import Geography, Region
from rectreport.model.project import Project

SAMPLE = DATA / "sample.csv"
MOST_SUBJECTS = 3
TEMPLATE = """\
# Build this with: rectreport build {name}
title: {title}
# description: Markdown shown under the title.
# source: Who published the numbers

# `rectreport maps` lists the built-in maps. One of your own: {{file: regions.geojson, id: CODE}}
{settings}# The player and the animations begin with the true map. `false` leaves it out.
true_map: true

# A dataset makes one panel, or one for each time. New times in the table are drawn too.
{datasets}
{layout}"""
LAYOUT_HINTS = {
    "shapes": "notched     # keeps every border, with regions shaped like an L or a T",
    "guarantee": "fitted   # or: keeps more borders with rectangles, but only for these numbers",
    "effort": "thorough    # quick, normal or thorough",
}


@errors_worded(for_command)
def starter_project(
    data: Path | None,
    folder: Path,
    options: InitOptions | None = None,
    say: Callable[[str], None] = lambda _: None,
    name: str = "project.yaml",
    with_warnings: bool = True,
    layout: dict[str, str] | None = None,
) -> dict[str, str]:
    """The text of each file of a working project that is to be written in `folder`."""
    path, options = data or SAMPLE, options or InitOptions()
    _check_locale(options.locale)
    sheets = sources(path, options)
    again = options.command_for(path)
    if options.map:
        choice = on_given_map(sheets, options.map, folder, options.within, again)
    else:
        choice = recognise(sheets, obstacle_to, again)
    if options.within and choice.about:
        choice = in_group(choice, options.within)
    draft = DraftDatasets(choice, options)
    settings = _settings(draft)
    title = _title(draft, path, settings.get("locale"))

    for keys in draft.datasets:
        own, date = keys["title"] or title, draft.dates.get(keys["id"])
        keys["title"] = f"{own}, {date}" if date and not re.search(r"\d{4}", own) else own

    def text_for(file: str) -> str:
        datasets = [
            {"id": keys["id"], "title": keys["title"], "file": file}
            | {key: value for key, value in keys.items() if key != "title"}
            for keys in draft.datasets
        ]
        table = {"file": file} if {"column", "columns"} & draft.colour.keys() else {}
        colour = {"colour": table | draft.colour} if draft.colour else {}
        return TEMPLATE.format(
            name=" ".join(name.split()),
            title=yaml_value(title),
            settings=yaml_lines(settings | draft.settings | colour),
            datasets=yaml_lines({"datasets": datasets}),
            layout=_layout_lines(layout or {}),
        )

    project = _checked(text_for(relative(path, folder)), name, folder)
    if (sheet := choice.source.sheet) and not options.sheet:
        others = [it for it in choice.source.glance.sheets if it != sheet]
        say(f"Chose the sheet {sheet!r}. --sheet picks another: {listing(others, 5)}.")
    say(f"Chose {choice.reason}.")
    for keys in draft.datasets:
        steps = [it.step for it in project.panels if it.dataset == keys["id"] and it.step]
        say(f"Drawing {keys['title']}{' for ' * bool(steps)}{listing(steps, 12)}.")
    for remark in dict.fromkeys([*draft.remarks, *(project.warnings if with_warnings else ())]):
        say(str(remark))  # the project will be there by then, so its keys are the remedy
    if data:
        return {name: text_for(relative(data, folder))}
    return {name: text_for("data.csv"), "data.csv": path.read_text("utf-8")}


def _layout_lines(given: dict[str, str]) -> str:
    lines = ["layout:" if given else "# layout:", *(f"  {key}: {it}" for key, it in given.items())]
    lines += [f"#   {key}: {hint}" for key, hint in LAYOUT_HINTS.items() if key not in given]
    return "\n".join([*lines, ""])


def _check_locale(locale: str | None) -> None:
    try:
        Locale.parse("en" if locale is None else locale.replace("-", "_"))
    except (UnknownLocaleError, ValueError, TypeError):
        raise InputError(
            f"--locale: there is no locale {quoted(locale)}. Give a code such as de or pt-BR."
        ) from None


def _title(draft: DraftDatasets, path: Path, language: str | None) -> str:
    choice, titles = draft.choice, [keys["title"] for keys in draft.datasets]
    if found := wording.printed_title(choice.source.grid(choice.roster), choice.table):
        return found
    found = None if draft.subject or path == SAMPLE else wording.file_title(path)
    if found and (" " in found or not any(titles)):
        return found
    within = choice.map.get("within", [])
    place = within if isinstance(within, str) else listing(within, 3)
    place = place or (wording.place_name(choice.about, language) if choice.about else "")
    place = place.rpartition("=")[2] if choice.roster.edition or "=" not in place else ""
    place = place or wording.file_title(Path(choice.map["file"].split(".zip")[0])) or ""
    subjects = list(dict.fromkeys(title.partition(": ")[0] for title in titles if title))
    if not subjects:
        fix = advice("set each {title}.")
        draft.remarks.append("The table does not say what its numbers are: " + fix)
    subject = ", ".join(subjects[:MOST_SUBJECTS])
    if len(subject) > wording.LONGEST_TITLE and place:
        draft.remarks.append("The table has no title of its own: " + advice("set {title}."))
        return str(place)
    return ": ".join(filter(None, (place, subject))) or path.stem


def _settings(draft: DraftDatasets) -> dict[str, Any]:
    settings = usual_settings(draft.choice, draft.join)
    if draft.colour or draft.settings:  # outlines of groups would only clutter an election
        settings.pop("colour", None)
        if not (draft.choice.roster.edition and "tiles" in draft.settings):
            settings.pop("groups", None)  # but among hexagons, readers look for their state
    if draft.options.locale:
        settings["locale"] = draft.options.locale
    elif language := settings.get("locale"):
        draft.remarks.append(
            advice("The report is in the language of the names: {locale}.", locale=language)
        )
    return settings


def usual_settings(choice: Choice, join: Join) -> dict[str, Any]:
    """The `map`, and the `groups` and `locale` that go with it."""
    about = choice.about
    is_plain = len(choice.map) == 1 and "." in choice.map.get("file", ".")
    settings = {"map": next(iter(choice.map.values())) if is_plain else choice.map}
    entries = [choice.roster.entries[id] for id in set(join.regions.values())]
    entries = [entry for entry in entries if entry.properties]  # not the merged ones
    groups = about and about.usual_groups
    if groups and len({it.properties[groups] for it in entries}) > 1:
        settings["groups"] = groups
    if choice.roster.edition:
        settings |= usual_groups(entries)
    keys = set(choice.table.texts(join.key))
    if about and (language := wording.language_of(choice.table, keys, entries, about)):
        settings["locale"] = language
    return settings


def _checked(text: str, name: str, folder: Path) -> Project:
    """Read the project as `check` will, short of measuring the map."""
    reading = Reading(folder)
    given, root = parse_yaml(text, f"The {name} that init drafted", reading.errors)
    keys: Any = checked_keys(given, root, reading.errors)
    territory = map_territory(keys.map, root / "map", reading)
    return assemble(keys, root, reading, replace(territory, geography=_unmeasured))


def _unmeasured(entries: Sequence[KnownRegion]) -> Geography:
    return Geography("map", tuple(Region(it.id, it.name, it.name) for it in entries), ())
