"""Colours that carry data, their classes and their legend. None of this needs a layout."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from rectreport.colour.categories import too_many_groups
from rectreport.colour.colours import blank_fill, grey_steps, is_grey, parse_colour, ramp
from rectreport.colour.values import Numbers, category_rows, number_rows, ratio_titles
from rectreport.errors import SettingError, setting
from rectreport.model.project import Project
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals, significant
from rectreport.render.text.words import Words

SEQUENTIAL = ("#f1eecb", "#b5d9bf", "#72b7bd", "#3879a5", "#2a4380")
RISING = ("#d5e5f0", "#86b3d6", "#33699f")
FALLING = ("#f7dfc4", "#e6a168", "#ad5126")
NEUTRAL = "#ecebe6"
CLASSES, CLASSES_A_SIDE = 5, 3


@dataclass(frozen=True)
class Swatch:
    fill: str
    label: str
    kind: str = ""
    """`zero` or `missing`, for their outlines, or `changed`, for its hatching."""


@dataclass(frozen=True)
class Legend:
    title: str = ""
    steps: tuple[str, ...] = ()
    ticks: tuple[str, ...] = ()
    """The numbers between the steps."""
    swatches: tuple[Swatch, ...] = ()


@dataclass(frozen=True)
class Shading:
    fills: tuple[Sequence[str], ...]
    """For each panel, one for each region."""
    readings: tuple[Sequence[str], ...]
    """What each of those colours stands for."""
    legend: Legend
    categories: Mapping[str, Swatch] = field(default_factory=dict)
    """By their names in the data, in the legend's order."""


def data_shading(
    project: Project, colours: Mapping[str, str], language: Language, words: Words
) -> Shading | None:
    """`colours` are the categories'. None when colours only tell neighbours apart."""
    by = project.presentation.colour.by
    if by == "neighbours" or too_many_groups(project):
        return None
    if by in ("category", "group"):
        return _by_category(project, colours, words)
    rows, title = number_rows(project), words("change") if by == "change" else ""
    if by == "ratio":
        title = words("ratio", **ratio_titles(project))
    return _by_number(project, rows, title, language, words)


def _by_category(project: Project, colours: Mapping[str, str], words: Words) -> Shading:
    presentation, rows = project.presentation, category_rows(project)
    present = {name for row in rows for name in row}
    swatches = {
        name: Swatch(fill, one_line(presentation.category_names.get(name, name)))
        for name, fill in colours.items()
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


def class_breaks(numbers: list[float], given: Sequence[float], diverging: bool) -> list[float]:
    """Limits near the quantiles, so that every class is used; mirrored about zero if diverging."""
    if given:
        if not all(map(math.isfinite, given)) or any(a >= b for a, b in pairwise(given)):
            raise SettingError("each break must be a number larger than the one before.")
        return list(given)
    low, high = min(numbers), max(numbers)
    if not diverging:
        return [limit for limit in _round_quantiles(numbers, CLASSES) if low < limit <= high]
    sizes = _round_quantiles([abs(number) for number in numbers], CLASSES_A_SIDE)
    limits = {sign * size for size in sizes if size for sign in (-1, 1)}
    return sorted({0.0} | {limit for limit in limits if low < limit <= high})


def _round_quantiles(numbers: list[float], classes: int) -> list[float]:
    """With the fewest figures that leave each limit near its quantile."""
    exact = np.quantile(numbers, np.arange(1, classes) / classes).tolist()
    gaps = [gap for gap in np.diff([min(numbers), *exact, max(numbers)]).tolist() if gap > 0]
    if not gaps:
        return []
    limits = set()
    for quantile in exact:
        others = [abs(quantile - other) for other in exact if other != quantile]
        leeway = 0.35 * min(others or gaps)
        options = (_rounded(quantile, halves) for halves in range(2, 32))
        limits.add(next((o for o in options if abs(o - quantile) <= leeway), quantile))
    return sorted(limits)


def _rounded(number: float, halves: int) -> float:
    """To `halves` / 2 significant figures, where half a figure is a last digit of 0 or 5."""
    if halves % 2 == 0 or not number:
        return significant(number, halves // 2)
    step = 5 * 10.0 ** (math.floor(math.log10(abs(number))) - halves // 2)
    return significant(round(number / step) * step, 15)


def class_colours(breaks: list[float], palette: Sequence[str], diverging: bool) -> list[str]:
    if len(palette) == 1:
        raise SettingError("a scale needs two colours or more, from the lowest to the highest.")
    count = len(breaks) + 1
    if len(palette) == count or not (diverging or (breaks and breaks[0] < 0 < breaks[-1])):
        return ramp(palette or SEQUENTIAL, count)
    below = sum(limit <= 0 for limit in breaks)
    above = sum(limit >= 0 for limit in breaks)
    side, middle = max(below, above, 2), count - below - above
    if palette:
        whole = ramp(palette, 2 * side + middle)
    else:
        whole = [*ramp(FALLING, side)[::-1], *[NEUTRAL] * middle, *ramp(RISING, side)]
    return whole[side - below : side + middle + above]
