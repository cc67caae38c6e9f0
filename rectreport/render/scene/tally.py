"""The tally: a bar of the categories' or the parts' totals, with the majority marked.

templates/script/tally/bar.js redraws it in the browser from new totals.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rectreport.colour.colours import blank_fill
from rectreport.colour.values import category_rows
from rectreport.model.project import Project
from rectreport.render.scene.parts import Share
from rectreport.render.scene.style import Style
from rectreport.render.scene.totals import Tally, Totals
from rectreport.render.text.escaping import one_line


@dataclass(frozen=True)
class BarSection(Tally):
    total: float = 0
    is_undecided: bool = False


@dataclass(frozen=True)
class Bar:
    segments: list[BarSection]
    """In the order of drawing, and the same in each panel of a dataset, even if they are 0."""
    majority: float
    majority_text: str
    is_duel: bool
    """Two sides grow from the two ends, with whatever is neither's between them."""
    weights: Sequence[float]
    """What each region adds to it."""
    of_parts: bool

    @property
    def length(self) -> float:
        return max(math.fsum(segment.total for segment in self.segments), self.majority)

    @property
    def listed(self) -> list[BarSection]:
        return [segment for segment in self.segments if self.is_listed(segment)]

    @property
    def summary(self) -> str:
        totals = ", ".join(f"{segment.label} {segment.text}" for segment in self.listed)
        return f"{totals}. {self.majority_text}."

    def is_listed(self, segment: BarSection) -> bool:
        is_side = self.is_duel and segment in (self.segments[0], self.segments[-1])
        return is_side or segment.total > 0


def bar_of(
    project: Project, style: Style, totals: Totals, place: int, shares: Sequence[Share]
) -> Bar | None:
    """Parts come before categories, unless the project says what the categories add up."""
    options, panel = project.presentation.tally, project.panels[place]
    if options is None or options.of not in (None, panel.id, panel.dataset):
        return None
    what = project.presentation.colour.totals
    of_parts = bool(shares) and not what
    counted = totals.counted(panel) if what else panel
    if counted is None or not (of_parts or category_rows(project)):
        return None
    weights = [1.0 if what == "regions" else value or 0 for value in counted.values]
    write: Callable[[float], str] = style.numerals[counted.dataset].total
    write = style.language.digits if what == "regions" else write
    if of_parts:
        sums = [(s.label, s.fill, math.fsum(filter(None, s.values)), "") for s in shares]
        rest = [] if panel.is_rest_blank else sums[len(panel.parts) :]
        sides = sums[: len(panel.parts)]
    else:
        row, sides, rest = category_rows(project)[place], [], []
        for name, label, fill in standing(project, style):
            members = [region for region, its in enumerate(row) if its == name]
            mark = "" if what == "regions" else totals.in_full(counted, name, members)[1]
            sides.append((label, fill, math.fsum(weights[k] for k in members), mark))
    named, others = (
        [
            BarSection(label, write(total) + mark, fill, total=total)
            for label, fill, total, mark in its
        ]
        for its in (sides, rest)
    )
    whole = max(math.fsum(weights), options.total or 0)
    left = float(f"{whole - math.fsum(it.total for it in (*named, *others)):.12g}")
    left = left if left > whole * 1e-9 else 0
    others.append(
        BarSection(style.words("undecided"), write(left), blank_fill(project), "", left, True)
    )
    is_duel = len(named) == 2
    if options.majority is not None:
        majority, count = options.majority, write(options.majority)
    elif all(float(weight).is_integer() for weight in (whole, *weights)):
        majority, count = whole // 2 + 1, write(whole // 2 + 1)
    else:
        majority, count = whole / 2, f"> {write(whole / 2)}"
    segments = [named[0], *others, named[1]] if is_duel else [*named, *others]
    said = style.words("majority" if whole or options.majority else "missing", count=count)
    return Bar(segments, majority, said, is_duel, weights, of_parts)


def standing(project: Project, style: Style) -> list[tuple[str, str, str]]:
    """Each one's name, label and fill. One that `colours` names may have won nothing yet."""
    presentation = project.presentation
    present = style.shading.categories if style.shading else {}
    of_parts = {it for p in project.panels for part in p.parts for it in (part.label, part.column)}
    awaited = presentation.colour.category_colours.keys() - of_parts
    awaited -= {swatch.label for swatch in present.values()}
    return [
        (name, one_line(presentation.category_names.get(name, name)), fill)
        for name, fill in style.colours.items()
        if name in present or name in awaited
    ]
