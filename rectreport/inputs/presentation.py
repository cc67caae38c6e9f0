"""The keys that set how a project looks, with their regions, columns and files looked up."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.regions.territory import resolved
from rectreport.inputs.settings.keys import ColourKeys, GroupKeys, ProjectKeys
from rectreport.inputs.styling.colouring import check_panel, read_colouring, shared_fields
from rectreport.inputs.styling.fonts import Typography
from rectreport.inputs.styling.groups import read_groups
from rectreport.inputs.styling.local_names import local_categories, other_names
from rectreport.inputs.styling.story import read_story
from rectreport.inputs.styling.tally import read_tally
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.times import in_order
from rectreport.model.presentation import Annotation, Live, Presentation
from rectreport.model.project import Panel

WEB_ADDRESS = re.compile(r"https?://[^\s/?#]+[^\s?#]*", re.IGNORECASE)


def presentation_of(
    keys: ProjectKeys,
    root: Place,
    roster: Roster,
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    library: Library,
) -> Presentation:
    reading = library.reading
    found: dict[str, Any] = shared_fields(keys, Presentation)
    found["highlight"] = tuple(resolved(keys.highlight, roster, root / "highlight", reading))
    found["other_names"] = tuple(map(other_names, roster.drawn.values()))
    found["category_names"] = local_categories(keys, roster, library.roster)
    found["live"] = Live(keys.live, time.time_ns() // 10**6) if keys.live else None
    found["annotations"] = ()
    for k, annotation in enumerate(keys.annotations):
        with reading.collecting():
            place = root / "annotations" / k
            found["annotations"] += (_annotation(annotation, place, roster, panels),)
    with reading.collecting():
        found["template"] = _text_file(keys.template, root / "template", reading)[0]
    with reading.collecting():
        found |= _typography(keys, root, reading)
    with reading.collecting(), reading.section("groups", GroupKeys):
        found["groups"] = read_groups(keys.groups, root / "groups", roster, library)
    with reading.collecting():
        place = root / ("color" if ("color",) in root.lines else "colour")
        ids, grouped = list(roster.drawn), keys.groups is not None
        with reading.section("colour", ColourKeys):
            colour = read_colouring(keys.colour, place, ids, panels, undrawn, grouped, library)
        found["colour"] = colour
        found["tally"] = read_tally(keys.tally, root / "tally", colour, panels, undrawn, reading)
        found["open"] = _opening(keys.open, root / "open", panels, colour.by == "change")

    def panel_for(name: str | None, place: Place) -> str:
        return panels[_opening(name, place, panels, False) if name else found.get("open", 0)].id

    found["story"] = read_story(
        keys.story, root / "story", roster, reading, panel_for, has_outlines=keys.map is not None
    )
    if keys.true_map and keys.map is None:
        reading.errors.append(
            f"{root / 'true_map'}: a graph or a tree has no true map. Remove this line."
        )
    if keys.url and not WEB_ADDRESS.fullmatch(keys.url):
        reading.errors.append(
            f"{root / 'url'}: {quoted(keys.url)} is not the address of a page or a folder. "
            "Write it like https://example.org/maps/votes/"
        )
    return Presentation(**found)


def _text_file(name: str | None, place: Place, reading: Reading) -> tuple[str, Path]:
    if name is None:
        return "", reading.folder
    path = files.locate(name, place, reading)
    return files.decode(files.read_bytes(path, limits.PROJECT_BYTES), path, reading), path


def _typography(keys: ProjectKeys, root: Place, reading: Reading) -> dict[str, Any]:
    css, path = _text_file(keys.css, root / "css", reading)
    found = Typography(keys.theme, css, reading)
    found.gather_from_theme(root / "theme")
    found.gather_from_css(path)
    fonts = tuple(found.fonts)
    return {"theme": found.theme, "css": found.css, "css_head": found.css_head, "fonts": fonts}


def _annotation(
    given: Annotation, place: Place, roster: Roster, panels: Sequence[Panel]
) -> Annotation:
    check_panel(given.panel, place / "panel", panels)
    return replace(given, region=roster.resolve(given.region, place / "region"))


def _opening(given: str | None, place: Place, panels: Sequence[Panel], by_change: bool) -> int:
    """A dataset opens on its latest time, and colours by change on a panel that has some."""
    check_panel(given, place, panels, "first", "last")
    ids = [panel.id for panel in panels]
    if given in ids:
        return ids.index(str(given))
    dataset = given or panels[0].dataset
    steps = {panel.step or "": k for k, panel in enumerate(panels) if panel.dataset == dataset}
    if not steps:
        return 0 if given == "first" else len(panels) - 1
    latest = min(steps.values())
    # Dates that could be read two ways are in the order that the project gave.
    with suppress(InputError):
        latest, first = max(steps.values()), latest
        times = in_order(list(steps), None, "")
        latest = steps[times[-1]] if times else first
    return len(panels) - 1 if by_change and not given and latest == 0 else latest
