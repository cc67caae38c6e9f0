"""Annotations, and the figures that any of a project's texts ask for."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from rectreport.common.phrases import closest, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.settings.keys import ProjectKeys
from rectreport.model.figures import Figures
from rectreport.model.formula import (
    OF_A_REGION,
    OF_THE_MAP,
    FormulaError,
    ids_in,
    parse_formula,
    slot_tree,
    slots_in,
)
from rectreport.model.presentation import Annotation
from rectreport.model.project import Panel


def read_annotation(
    given: Annotation, place: Place, roster: Roster, groups: Mapping[str, str]
) -> Annotation:
    """`groups` gives each group's name in the data, by any name that it has."""
    if not given.text and place.lines and (*place.steps, "text") not in place.lines:
        raise InputError(f"{place}: `text` is missing. Add it.")
    if isinstance(given.at, tuple) and not 0 <= min(given.at) <= max(given.at) <= 1:
        raise InputError(
            f"{place / 'at'}: expected shares of the picture from its top left, each from 0 to 1, "
            f"but found {list(given.at)}."
        )
    if given.region is not None and given.group is not None:
        raise InputError(f"{place / 'group'}: cannot be used with `region`. Remove one.")
    if given.region is not None:
        return replace(given, region=roster.resolve(given.region, place / "region"))
    if given.group is None:
        if given.leader:
            raise InputError(f"{place / 'leader'}: needs a `region` or a `group`. Or use `at`.")
        return given
    for name, own in sorted(groups.items(), key=lambda it: it[0] != given.group):
        if fold(name) == fold(given.group):
            return replace(given, group=own)
    hint = suggestion(given.group, groups) if groups else "Add `groups` to the project."
    raise InputError(f"{place / 'group'}: there is no group {quoted(given.group)}. {hint}")


def check_slots(
    keys: ProjectKeys, root: Place, panels: Sequence[Panel], reading: Reading, *, is_whole: bool
) -> None:
    """Braces that name no figure stay as they are, except in a tooltip, which is only figures.

    `is_whole` says that no region has been left off the map.
    """
    texts = [(getattr(keys, it), root / it, OF_THE_MAP) for it in ("title", "description", "notes")]
    owners = [(keys.annotations, root)]
    for k, step in enumerate(keys.story):
        texts.append((step.text, root / "story" / k / "text", OF_THE_MAP))
        owners.append((step.annotations, root / "story" / k))
    texts += [(keys.source, root / "source", OF_THE_MAP)]
    notes = [(it, at / "annotations" / k) for its, at in owners for k, it in enumerate(its)]
    every: list[tuple[str | None, Place, Collection[str]]] = [
        *texts,
        *((it.text, at / "text", _words_for(it)) for it, at in notes),
        (keys.tooltip, root / "tooltip", OF_A_REGION),
    ]
    slots = [(it, at, words) for text, at, words in every for it in slots_in(text or "")]
    figures = Figures(panels if slots else (), len(panels[0].values))
    for slot, place, words in slots:
        name, said = slot[1].strip(), f"{place}: {quoted(slot[0])} "
        if name == "time" and not any(panel.step for panel in panels):
            reading.warnings.append(f"{said}is shown as it is, since no dataset has `time`.")
        if name in words:
            continue
        try:
            tree = slot_tree(name, figures) or parse_formula(name, figures)
            used = [figures.series(it, words)[-1] for it in ids_in(tree)]
            figures.times(tree)
        except FormulaError as error:
            if place.steps == ("tooltip",) or slot_tree(name, figures):
                reading.errors.append(f"{said}cannot be filled in, as {error}")
            else:
                is_slip = any(closest(it, figures, 0.8) for it in re.findall(r"\w[\w.-]*", name))
                told = reading.warnings if is_slip else reading.notes
                told.append(f"{said}is shown as it is, since {error}")
            continue
        if used and words is not OF_A_REGION and not reading.is_live:
            lacking = len(figures.whole(figures.bound(tree, None)).lacking)
            if lacking or not is_whole:
                blank = f", less {lacking:,} with no figure" * bool(lacking)
                reading.notes.append(f"{said}counts only the regions on the map{blank}.")


def _words_for(note: Annotation) -> Collection[str]:
    return OF_A_REGION if note.region else (*OF_THE_MAP, *["name"] * bool(note.group))
