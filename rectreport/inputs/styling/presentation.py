"""The keys that set how a project looks, with their regions, columns and files looked up."""

import math
import re
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.adding.votes import votes_by_winner
from rectreport.inputs.atlas.regions import country_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import SPELLINGS, ColourKeys, GroupKeys, LabelKeys, ProjectKeys
from rectreport.inputs.styling.annotations import check_slots, read_annotation
from rectreport.inputs.styling.colouring import check_panel, read_colourings, shared_fields
from rectreport.inputs.styling.columns import Columns
from rectreport.inputs.styling.fonts import Typography
from rectreport.inputs.styling.labels import local_categories, other_names
from rectreport.inputs.sums import NOISE, plain
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.times import in_order
from rectreport.inputs.territory import resolved
from rectreport.model.figures import Figures
from rectreport.model.formula import FormulaError
from rectreport.model.presentation import (
    Annotation,
    Colouring,
    Grouping,
    Live,
    Presentation,
    Step,
    TallyOptions,
)
from rectreport.model.project import Panel

WEB_ADDRESS = re.compile(r"https?://[^\s/?#]+[^\s?#]*", re.IGNORECASE)

SMALLEST_SHARE = 0.1
"""A mark nearer than this to the bar's start was meant for another dataset."""

SHORTEST_STAY, LONGEST_STAY = 0.1, 600


def presentation_of(
    keys: ProjectKeys,
    root: Place,
    roster: Roster,
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    library: Library,
    extras: Sequence[KnownRegion],
) -> Presentation:
    """`extras` are the rows that count but are not drawn."""
    reading = library.reading
    found: dict[str, Any] = shared_fields(keys, Presentation)
    found["highlight"] = tuple(resolved(keys.highlight, roster, root / "highlight", reading))
    found["other_names"] = tuple(map(other_names, roster.drawn.values()))
    found["category_names"] = local_categories(keys, roster, library.roster)
    seconds = None if keys.live == "final" else keys.live
    found["live"] = Live(seconds, time.time_ns() // 10**6) if keys.live else None
    found |= {"open": 0, "title": keys.title or "", "is_untitled": keys.title == ""}
    found |= {"true_map": keys.true_map is True, "hides_outlines": keys.true_map == "never"}
    is_whole = len(roster.drawn) + len(extras) == len(library.roster.drawn)
    check_slots(keys, root, [*panels, *undrawn], reading, is_whole=is_whole)
    if isinstance(keys.labels, LabelKeys):
        with reading.collecting():
            value = _label_value(keys.labels.value, root / "labels" / "value", [*panels, *undrawn])
            found |= {"labels": keys.labels.show, "label_value": value}
    with reading.collecting():
        found["template"] = _text_file(keys.template, root / "template", reading)[0]
    with reading.collecting():
        found |= _typography(keys, root, reading)
    with reading.collecting(), reading.section("groups", GroupKeys):
        found["groups"] = _read_groups(keys.groups, root / "groups", roster, library)
    names = filter(None, found["groups"].names if isinstance(found["groups"], Grouping) else ())
    groups = {it: name for name in names for it in (name, found["category_names"].get(name, name))}

    def annotations(given: Sequence[Annotation], owner: Place) -> tuple[Annotation, ...]:
        read = []
        for k, note in enumerate(given):
            with reading.collecting():
                check_panel(note.panel, (place := owner / "annotations" / k) / "panel", panels)
                read.append(read_annotation(note, place, roster, groups))
        return tuple(read)

    found["annotations"] = annotations(keys.annotations, root)
    with reading.collecting():
        place = root / ("color" if ("color",) in root.lines else "colour")
        ids, grouped = [*roster.drawn, *(it.id for it in extras)], keys.groups is not None
        with reading.section("colour", ColourKeys):
            read = read_colourings(keys.colourings, place, ids, panels, undrawn, grouped, library)
        colour, *others = (replace(it, country=country_of(library.roster)) for it in read)
        found |= {"colour": colour, "other_colours": tuple(others)}
        _check_story_colours(keys.story, root / "story", [it.id for it in read])
        if all(it.signed for it in panels) and colour.by not in ("neighbours", "group"):
            reading.warnings.append(
                f"{place}: it is not shown, since `signed` colours each region by its sign. "
                "Remove it, or draw another dataset too."
            )
        found["tally"] = _read_tally(keys.tally, root / "tally", colour, panels, undrawn, reading)
        if colour.totals or found["tally"]:
            _judge_totals(colour, found["tally"], place, panels, undrawn, library)
        found["open"] = _opening(keys.open, root / "open", panels, colour.by == "change")

    def panel_for(name: str | None, place: Place) -> str:
        return panels[_opening(name, place, panels, False) if name else found["open"]].id

    limits.enforce(len(keys.story), limits.STEPS, "steps", root / "story", "Tell it in fewer.")
    found["story"] = _read_story(keys, root / "story", roster, reading, panel_for, annotations)
    if keys.true_map is True and keys.map is None:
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


def _label_value(given: str | None, place: Place, panels: Sequence[Panel]) -> str | None:
    if given is None:
        return None
    if (word := SPELLINGS.get(given.lower(), given.lower())) in ("none", "colour"):
        return word
    try:
        Figures(panels, len(panels[0].values)).series(given, ("none", "colour"))
    except FormulaError as error:
        raise InputError(f"{place}: {error}") from None
    return given


def _check_story_colours(steps: Sequence[Step], place: Place, ids: Sequence[str]) -> None:
    for k, step in enumerate(steps):
        if step.colour is not None and step.colour not in ids:
            raise InputError(
                f"{place / k / 'colour'}: the project's `colour` has no {quoted(step.colour)}. "
                + suggestion(step.colour, ids)
            )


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


def _read_groups(
    keys: str | GroupKeys | None, place: Place, roster: Roster, library: Library
) -> Grouping | None:
    if keys is None:
        return None
    at = place if isinstance(keys, str) else place / "column"
    keys = GroupKeys(column=keys) if isinstance(keys, str) else keys
    if keys.column is None and keys.values is None:
        raise InputError(f"{place}: expected a `column` or `values` to group by.")
    merged = {id: entry.members for id, entry in roster.drawn.items()}
    ids = [*merged, *(member for members in merged.values() for member in members)]
    found = Columns(keys, [(keys.column if keys.values is None else None, at)], ids, place, library)
    found.refuse_changes(
        found.columns[0],
        lambda name: (
            "A region has one group: " + advice("choose a time with {where}.", where={name: ...})
        ),
    )
    names = dict(zip(ids, found.categories(found.columns[0]), strict=True))
    for id, members in merged.items():
        if names[id] is None and len(theirs := {names[member] for member in members}) == 1:
            names[id] = theirs.pop()
    if not any(names[id] for id in merged):
        raise InputError(f"{at}: it is blank for every region. Choose another column.")
    return Grouping(tuple(names[id] for id in merged), keys.title)


def _read_tally(
    given: bool | TallyOptions,
    place: Place,
    colouring: Colouring,
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    reading: Reading,
) -> TallyOptions | None:
    if given is False:
        return None
    options = TallyOptions() if given is True else given
    for key in ("majority", "total"):
        if (number := getattr(options, key)) is not None and not number > 0:
            raise InputError(
                f"{place / key}: expected a number above 0, but found {plain(number)}."
            )
    check_panel(options.of, place / "of", panels)
    has_categories = colouring.by in ("category", "group")
    barred = [
        panel
        for panel in panels
        if options.of in (None, panel.id, panel.dataset) and (panel.parts or has_categories)
        if not panel.signed
    ]
    if not barred:
        raise InputError(
            f"{place}: there is nothing to add up. Give a dataset `parts` or `parts_by`, or "
            "`colour` a `column` of winners."
        )
    named = [it for it in (*panels, *undrawn) if colouring.totals in (it.id, it.dataset)]
    for panel in named or barred:
        by_region = colouring.totals == "regions"
        values = (*panel.values, *(panel.elsewhere.values if panel.elsewhere else ()))
        whole = len(values) if by_region else math.fsum(filter(None, values))
        if doubt := _tally_doubt(options, whole):
            reading.warnings.append(f"{place}: {panel.id} adds up to {plain(whole)}, " + doubt)
            break
    return options


def _judge_totals(
    colouring: Colouring,
    tally: TallyOptions | None,
    place: Place,
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    library: Library,
) -> None:
    """What the categories add up must be amounts, and their own."""
    named = colouring.totals if colouring.totals not in (None, "values") else tally and tally.of
    every = (*panels, *undrawn)
    counted = [it for it in every if named in (it.id, it.dataset)] if named else panels
    uses = {it.owner: it.joined for it in library.ledger}
    winners, are_seats = uses.get(str(place.steps[0])), tally and tally.majority
    for panel in counted:
        reason, own = "" if panel.adds_up else f"{panel.dataset} is a rate", uses.get(panel.dataset)
        if winners and own and not (panel.parts or panel.is_equal or own.adds_up or are_seats):
            reason = reason or votes_by_winner(own, max(own.columns), winners, max(winners.columns))
        if reason:
            # A warning that new figures bring about would hold back a live page.
            reading = library.reading
            (reading.notes if reading.is_live else reading.warnings).append(
                f"{place}: {reason}, so its totals by colour would mislead. "
                + advice("Give the dataset {parts}, or count regions with {totals:regions}.")
            )


def _tally_doubt(options: TallyOptions, whole: float) -> str:
    other = advice("Correct that, or name the dataset that has the seats, as in {of:seats}.")
    other = other.within("tally", ["of"])
    if options.total is not None and whole > options.total * (1 + NOISE):
        return f"which is more than the `total` of {plain(options.total)}. " + other
    if options.majority is None:
        return ""
    if options.majority > max(whole, options.total or 0):
        return (
            f"which is less than the `majority` of {plain(options.majority)}. If the table lacks "
            "the undecided seats, give the number of all seats as `total`."
        )
    if options.majority < SMALLEST_SHARE * whole:
        return f"so {plain(options.majority)} is far from a majority. " + other
    return ""


def _read_story(
    keys: ProjectKeys,
    place: Place,
    roster: Roster,
    reading: Reading,
    panel_for: Callable[[str | None, Place], str],
    annotations: Callable[[Sequence[Annotation], Place], tuple[Annotation, ...]],
) -> tuple[Step, ...]:
    """Every step gets a panel's id. `panel_for` gives the id that a name, or None, stands for.

    A step that names no picture keeps the one before it. The first steps take the panel that the
    story is about to show.
    """
    given, named, colour = keys.story, dict[int, str](), None
    for k, step in enumerate(given):
        with reading.collecting():
            if step.panel is not None:
                named[k] = panel_for(step.panel, place / k / "panel")
    panel, true_map, steps = next(iter(named.values()), None), False, []
    for k, step in enumerate(given):
        with reading.collecting():
            _check_step(step, place / k, keys)
        with reading.collecting():
            panel = named.get(k) or panel or panel_for(None, place)
        if step.true_map is not None or step.panel is not None:
            true_map = bool(step.true_map)
        here, colour = place / k, step.colour or colour
        step = replace(
            step,
            highlight=tuple(resolved(step.highlight, roster, here / "highlight", reading)),
            zoom=tuple(resolved(step.zoom, roster, here / "zoom", reading)),
            annotations=annotations(step.annotations, here),
        )
        steps.append(replace(step, panel=panel, true_map=true_map, colour=colour))
    return tuple(steps)


def _check_step(step: Step, place: Place, keys: ProjectKeys) -> None:
    for k in (k for k, note in enumerate(step.annotations) if note.panel is not None):
        raise InputError(
            f"{place / 'annotations' / k / 'panel'}: a step's annotation is on the step's own "
            "panel. Remove it."
        )
    if step.true_map and keys.true_map == "never":
        raise InputError(f"{place / 'true_map'}: the project has `true_map: never`. Remove one.")
    if step.true_map and keys.map is None:
        raise InputError(
            f"{place / 'true_map'}: a graph or a tree has no true map. Give the step a `panel`."
        )
    if step.seconds is not None and not SHORTEST_STAY <= step.seconds <= LONGEST_STAY:
        raise InputError(
            f"{place / 'seconds'}: expected a number from {SHORTEST_STAY} to {LONGEST_STAY}, "
            f"but found {step.seconds:g}."
        )
