"""The steps of a story, with their panels and regions looked up."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.regions.territory import resolved
from rectreport.model.presentation import Annotation, Step

SHORTEST_STAY, LONGEST_STAY = 0.1, 600


def read_story(
    given: Sequence[Step],
    place: Place,
    roster: Roster,
    reading: Reading,
    panel_for: Callable[[str | None, Place], str],
    *,
    has_outlines: bool,
) -> tuple[Step, ...]:
    """Every step gets a panel's id. `panel_for` gives the id that a name, or None, stands for.

    A step that names no picture keeps the one before it. The first steps take the panel that the
    story is about to show.
    """
    named: dict[int, str] = {}
    for k, step in enumerate(given):
        with reading.collecting():
            if step.panel is not None:
                named[k] = panel_for(step.panel, place / k / "panel")
    panel, true_map, steps = next(iter(named.values()), None), False, []
    for k, step in enumerate(given):
        with reading.collecting():
            _check(step, place / k, has_outlines)
        with reading.collecting():
            panel = named.get(k) or panel or panel_for(None, place)
        if step.true_map is not None or step.panel is not None:
            true_map = bool(step.true_map)
        step = _with_regions(step, place / k, roster, reading)
        steps.append(replace(step, panel=panel, true_map=true_map))
    return tuple(steps)


def _check(step: Step, place: Place, has_outlines: bool) -> None:
    if step.true_map and not has_outlines:
        raise InputError(
            f"{place / 'true_map'}: a graph or a tree has no true map. Give the step a `panel`."
        )
    if step.seconds is not None and not SHORTEST_STAY <= step.seconds <= LONGEST_STAY:
        raise InputError(
            f"{place / 'seconds'}: expected a number from {SHORTEST_STAY} to {LONGEST_STAY}, "
            f"but found {step.seconds:g}."
        )


def _with_regions(step: Step, place: Place, roster: Roster, reading: Reading) -> Step:
    annotations: list[Annotation] = []
    for k, note in enumerate(step.annotations):
        here = place / "annotations" / k
        with reading.collecting():
            if note.panel is not None:
                raise InputError(
                    f"{here / 'panel'}: a step's annotation is on the step's own panel. Remove it."
                )
            annotations.append(replace(note, region=roster.resolve(note.region, here / "region")))
    return replace(
        step,
        highlight=tuple(resolved(step.highlight, roster, place / "highlight", reading)),
        zoom=tuple(resolved(step.zoom, roster, place / "zoom", reading)),
        annotations=tuple(annotations),
    )
