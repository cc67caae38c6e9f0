"""Colours that carry data, and their legend. None of this needs a layout."""

from bisect import bisect_right
from collections.abc import Sequence

from rectreport.model.project import Project
from rectreport.render.colour.categories import category_colours, too_many_groups
from rectreport.render.colour.classes import NEUTRAL, class_breaks, class_colours
from rectreport.render.colour.colours import parse_colour
from rectreport.render.colour.derived import Numbers, category_rows, number_rows, ratio_titles
from rectreport.render.colour.greys import blank_fill, grey_steps, is_grey
from rectreport.render.colour.legend import Legend, Shading, Swatch
from rectreport.render.problems import SettingError, setting
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals
from rectreport.render.text.words import Words


def data_shading(project: Project, language: Language, words: Words) -> Shading | None:
    """None when colours only tell neighbours apart."""
    by = project.presentation.colour.by
    if by == "neighbours" or too_many_groups(project):
        return None
    if by in ("category", "group"):
        return _by_category(project, words)
    rows, title = number_rows(project), words("change") if by == "change" else ""
    if by == "ratio":
        title = words("ratio", **ratio_titles(project))
    return _by_number(project, rows, title, language, words)


def _by_category(project: Project, words: Words) -> Shading:
    presentation, rows = project.presentation, category_rows(project)
    present = {name for row in rows for name in row}
    swatches = {
        name: Swatch(fill, one_line(presentation.category_names.get(name, name)))
        for name, fill in category_colours(project).items()
        if name in present
    }
    blank = Swatch(blank_fill(project), words("no_colour"))
    fills = ([blank.fill if name is None else swatches[name].fill for name in row] for row in rows)
    readings = (["" if name is None else swatches[name].label for name in row] for row in rows)
    listed = (*swatches.values(), *[blank] * (None in present))
    legend = Legend(one_line(presentation.colour.title or ""), swatches=listed)
    return Shading(tuple(fills), tuple(readings), legend, swatches)


def _by_number(
    project: Project, rows: Sequence[Numbers], title: str, language: Language, words: Words
) -> Shading:
    colouring = project.presentation.colour
    change = colouring.by == "change"
    known = [number for row in rows for number in row if number is not None]
    if not known and project.presentation.live:  # before the first result
        grey = Swatch(blank_fill(project), words("no_colour"))
        fills, texts = (tuple([it] * len(row) for row in rows) for it in (grey.fill, ""))
        return Shading(fills, texts, Legend(swatches=(grey,)))
    with setting(project, "colour"):
        if not known:
            raise SettingError("no region has a number to colour by. Check the column or datasets.")
    with setting(project, "colour.format"):
        pattern = colouring.format or ("+.1%" if change else None)
        numerals = Numerals(language, known, colouring.unit, pattern)
    diverging = change or min(known) < 0 < max(known)
    # Zero lies on a break, and would take the colour of the first step above it.
    zero_apart = 0 in known and (change or (diverging and not colouring.breaks))
    with setting(project, "colour.breaks"):
        spread = [number for number in known if number or not zero_apart] or known
        breaks = class_breaks(spread, colouring.breaks, diverging)
    with setting(project, "colour.palette"):
        steps = class_colours(breaks, [parse_colour(c) for c in colouring.palette], diverging)
    if is_grey(project):
        steps = grey_steps(len(steps))
    zero_apart, blank = zero_apart and 0 in breaks and not is_grey(project), blank_fill(project)
    swatches = [Swatch(NEUTRAL, words("no_change") if change else numerals.round(0))] * zero_apart
    if any(None in row for row in rows):
        swatches.append(Swatch(blank, words("no_previous" if change else "no_colour")))
    legend = Legend(
        title=_titled(one_line(colouring.title or title), numerals),
        steps=tuple(steps),
        ticks=tuple(map(numerals.round, breaks)),
        swatches=tuple(swatches),
    )

    def fill(number: float | None) -> str:
        if number is None:
            return blank
        return NEUTRAL if zero_apart and number == 0 else steps[bisect_right(breaks, number)]

    readings = (["" if n is None else numerals.full(n) for n in row] for row in rows)
    return Shading(tuple(list(map(fill, row)) for row in rows), tuple(readings), legend)


def _titled(title: str, numerals: Numerals) -> str:
    unit = "" if numerals.symbolic else numerals.unit
    return f"{title} ({unit})" if title and unit else title or unit
