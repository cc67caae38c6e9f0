"""Colours that carry data, and their legend. None of this needs a layout."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

from rectreport.colour.categories import too_many_groups
from rectreport.colour.colours import WHITE, blank_fill, is_grey, mix
from rectreport.colour.scales import Scale, scale_for
from rectreport.colour.values import category_rows, colour_bounds, compared, panels_named
from rectreport.errors import SettingError, setting
from rectreport.model.figures import figures_of
from rectreport.model.presentation import Colouring
from rectreport.model.project import Project
from rectreport.render.scene.measures import Measure
from rectreport.render.scene.parts import TIE
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals
from rectreport.render.text.words import Words

LEADS = (5.0, 15.0, 30.0)
"""In percentage points."""
PALEST = 0.72
"""How far towards white the narrowest lead takes its party's colour."""
TIMES_NAMED = 5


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
    is_continuous: bool = False
    """Then the steps are shades of one band, and the first and last ticks are at its ends."""
    ends: tuple[str, ...] = ()
    """Words for the two ends of the steps."""
    ramps: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """In place of the steps, each winner's name and steps."""
    note: str = ""


@dataclass(frozen=True)
class Shading:
    fills: tuple[Sequence[str], ...]
    """For each panel, one for each region."""
    readings: tuple[Sequence[str], ...]
    """What each of those colours stands for."""
    legend: Legend
    categories: Mapping[str, Swatch] = field(default_factory=dict)
    """By their names in the data, in the legend's order."""
    measure: Measure | None = None
    """The figure behind the colours: a number, or a winner's lead."""
    scale: Scale | None = None
    titles: Sequence[str] = ()
    """For each panel, if they differ. One that has no figures has none."""

    def remark(self, colouring: Colouring) -> str:
        """On breaks that are probably in the wrong unit."""
        if not (self.measure and self.scale and isinstance(colouring.breaks, tuple)):
            return ""
        rows = map(self.measure.row, range(len(self.fills))) if colouring.breaks else ()
        known = {number for row in rows for number in row if number is not None}
        if len(known) < 2 or len(set(map(self.scale.fill, known))) > 1:
            return ""
        return (
            f"colour.breaks: every region has one colour, as the numbers run from {min(known):.3g} "
            f"to {max(known):.3g}. Write 5% as 0.05."
        )

    def title(self, place: int) -> str:
        return (self.titles[place] if self.titles else "") or self.legend.title


def data_shading(
    project: Project,
    colours: Mapping[str, str],
    numerals: Mapping[str, Numerals],
    language: Language,
    words: Words,
) -> Shading | None:
    """`colours` are the categories'. None when colours only tell neighbours apart."""
    colouring = project.presentation.colour
    if colouring.by == "neighbours" or too_many_groups(project):
        return None
    if colouring.by not in ("category", "group"):
        return _by_number(project, numerals, language, words)
    shading = _by_category(project, colours, words)
    return _with_leads(project, shading, language, words) if colouring.leads else shading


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


def _with_leads(project: Project, plain: Shading, language: Language, words: Words) -> Shading:
    colouring, bounds = project.presentation.colour, partial(colour_bounds, project)
    with setting(project, "colour.format"):
        points = Numerals(language, (), "", colouring.format or ".1f")
        signed = Numerals(language, (), "", colouring.format or "+.1f")
    measure = Measure(words("lead"), signed, figures_of(project), bounds)
    breaks = LEADS if isinstance(colouring.breaks, str) else colouring.breaks or LEADS
    with setting(project, "colour.breaks"):
        if any(a >= b for a, b in pairwise((0, *breaks, 100))):
            raise SettingError("give rising leads in percentage points, such as [5, 15, 30].")
    # Paler greys would pass for other parties.
    count = len(breaks) if colouring.shade and not is_grey(project) else 0
    ramps = {
        name: tuple(mix(it.fill, WHITE, PALEST * k / (count or 1)) for k in range(count, -1, -1))
        for name, it in plain.categories.items()
    }
    fills, readings = [list(it) for it in plain.fills], [list(it) for it in plain.readings]
    for place, names in enumerate(category_rows(project)):
        for region, (name, lead) in enumerate(zip(names, measure.row(place), strict=True)):
            if name and lead:
                fills[place][region] = ramps[name][bisect_right(breaks[:count], round(lead, 9))]
                said = words("won_by", name=readings[place][region], lead=points.full(lead))
                readings[place][region] = said
            elif lead == 0:
                fills[place][region], readings[place][region] = TIE, words("tie")
    others = Swatch(TIE, words("tie")), Swatch(blank_fill(project), words("no_colour"))
    legend = replace(plain.legend, swatches=(*plain.categories.values(), *others))
    if count:
        named = tuple((it.label, ramps[name]) for name, it in plain.categories.items())
        ticks = tuple(map(points.round, breaks))
        legend = Legend(legend.title or words("lead"), ticks=ticks, swatches=others, ramps=named)
    return Shading(tuple(fills), tuple(readings), legend, plain.categories, measure)


def _by_number(
    project: Project, of_datasets: Mapping[str, Numerals], language: Language, words: Words
) -> Shading:
    colouring, bounds = project.presentation.colour, partial(colour_bounds, project)
    change, blank = colouring.by == "change", blank_fill(project)
    rows = list(map(figures_of(project).row, bounds(None)))
    known = [number for row in rows for number in row if number is not None]
    own = panels_named(project, "of")[0] if colouring.by == "dataset" else None
    with setting(project, "colour.format"):
        pattern = colouring.format or ("+.1%" if change else own.format if own else None)
        numerals = Numerals(
            language,
            known,
            colouring.unit or (own.unit if own else ""),
            pattern,
            is_derived=bool(own),
        )
    if own and not (colouring.format or colouring.unit):
        numerals = of_datasets[own.dataset]
    title, *titles = _titles(project, words)
    name = str(colouring.of) if own else ""
    measure = Measure(
        title or one_line(colouring.name), numerals, figures_of(project), bounds, name
    )
    if not known and project.presentation.live:  # before the first result
        fills, texts = (tuple([it] * len(row) for row in rows) for it in (blank, ""))
        legend = Legend(swatches=(Swatch(blank, words("no_colour")),))
        return Shading(fills, texts, legend, measure=measure)
    with setting(project, "colour"):
        if not known:
            raise SettingError("no region has a number to colour by. Check the column or datasets.")
    scale, zero = scale_for(project, known), words("no_change") if change else numerals.round(0)
    swatches = [Swatch(scale.zero, zero)] if scale.zero else []
    if any(None in row for row in rows):
        swatches.append(Swatch(blank, words("no_previous" if change else "no_colour")))
    ticks = list(map(numerals.round, scale.breaks))
    if scale.is_continuous:
        ticks[0] = "≤" * (min(known) < scale.breaks[0] - abs(scale.breaks[0]) * 1e-9) + ticks[0]
        ticks[-1] = "≥" * (max(known) > scale.breaks[-1] + abs(scale.breaks[-1]) * 1e-9) + ticks[-1]
    legend = Legend(
        title=_titled(title, numerals),
        steps=tuple(scale.fills),
        ticks=tuple(ticks),
        swatches=tuple(swatches),
        is_continuous=scale.is_continuous,
        ends=tuple(map(one_line, colouring.ends or ())),
    )
    return Shading(
        tuple([blank if it is None else scale.fill(it) for it in row] for row in rows),
        tuple(map(measure.texts, range(len(rows)))),
        legend,
        measure=measure,
        scale=scale,
        titles=[it and _titled(it, numerals) for it in titles],
    )


def _titles(project: Project, words: Words) -> list[str]:
    """The legend's, and then each panel's if they have their own."""
    colouring = project.presentation.colour
    if colouring.title or colouring.by == "column":
        return [one_line(colouring.title or "")]
    if colouring.by == "dataset":
        return [one_line(panels_named(project, "of")[0].title)]
    if colouring.by == "ratio":
        named = {key: panels_named(project, key)[0].title for key in ("of", "to")}
        return [one_line(words("ratio", **named))]
    pairs = [[it and one_line(it.step or it.title) for it in pair] for pair in compared(project)]
    titles = [words("change", time=before) if before else "" for _, before in pairs]
    if len(distinct := set(filter(None, titles))) == 1:
        return [distinct.pop()]
    times = list(dict.fromkeys(it for now, before in pairs if before for it in (before, now)))
    times = times if len(times) <= TIMES_NAMED else [*times[:2], "…", times[-1]]
    return [words("change_each", times=", ".join(map(str, times))), *titles]


def _titled(title: str, numerals: Numerals) -> str:
    unit = "" if numerals.symbolic else numerals.unit
    return f"{title} ({unit})" if title and unit else title or unit
