"""The tally: a bar of the categories' or the parts' totals, with the majority marked.

templates/script/tally/bar.js redraws it in the browser from new totals.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from rectreport.colour.colours import blank_fill
from rectreport.colour.values import category_rows
from rectreport.model.project import Panel, Project
from rectreport.render.scene.parts import Share
from rectreport.render.scene.style import Style
from rectreport.render.scene.totals import Tally, Totals
from rectreport.render.text.escaping import one_line
from rectreport.render.text.numerals import Numerals

MOST_LISTED, SMALLEST_LISTED = 10, 0.005
"""A bar of more shares than that names only those that can be seen in it."""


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
    beyond: Mapping[str, float]
    """By label, what the rows that are not on the map add. The undecided have an empty label."""
    shares: Numerals | None
    """For its figures, if they are shares."""

    @property
    def length(self) -> float:
        return max(math.fsum(segment.total for segment in self.segments), self.majority)

    @property
    def listed(self) -> list[BarSection]:
        return [segment for segment in self.segments if self.is_listed(segment)]

    @property
    def summary(self) -> str:
        totals = ", ".join(f"{segment.label} {segment.text}" for segment in self.listed)
        return f"{totals}." + f" {self.majority_text}." * bool(self.majority_text)

    def is_listed(self, segment: BarSection) -> bool:
        is_side = self.is_duel and segment in (self.segments[0], self.segments[-1])
        is_crowded = self.shares is not None and len(self.segments) > MOST_LISTED
        return is_side or segment.total > SMALLEST_LISTED * self.length * is_crowded


def bar_of(
    project: Project, style: Style, totals: Totals, place: int, shares: Sequence[Share]
) -> Bar | None:
    """Parts come before categories, unless the project says what the categories add up."""
    options, panel = project.presentation.tally, project.panels[place]
    if options is None or options.of not in (None, panel.id, panel.dataset) or panel.signed:
        return None
    what = project.presentation.colour.totals
    of_parts = bool(shares) and not what
    counted = totals.counted(panel) if what else panel
    if counted is None or not (of_parts or category_rows(project)):
        return None
    weights = [1.0 if what == "regions" else value or 0 for value in counted.values]
    extra = counted.elsewhere or replace(counted, values=(), parts=())
    extras = [1.0 if what == "regions" else value or 0 for value in extra.values]
    whole = max(math.fsum((*weights, *extras)), options.total or 0)
    are_votes = of_parts and panel.dataset not in totals.counted_parts
    in_shares, write = _wording(project, style, counted, whole, are_votes)
    beyond = defaultdict[str, float](float)
    if of_parts:
        rows = [*(part.values for part in extra.parts), extra.remainders]
        added = (math.fsum(filter(None, row)) for row in rows if extras)
        beyond.update({it.label: total for it, total in zip(shares, added, strict=False)})
        sums = [
            (s.label, s.fill, math.fsum(filter(None, s.values)) + beyond[s.label], "")
            for s in shares
        ]
        rest = [] if panel.is_rest_blank else sums[len(panel.parts) :]
        sides = sums[: len(panel.parts)]
    else:
        row, sides, rest = category_rows(project)[place], [], []
        theirs = (project.presentation.colour.elsewhere or [()] * (place + 1))[place]
        for name, label, fill in standing(project, style):
            members = [region for region, its in enumerate(row) if its == name]
            mark = "" if what == "regions" else totals.in_full(counted, name, members)[1]
            beyond[label] = math.fsum(
                n for n, its in zip(extras, theirs, strict=False) if its == name
            )
            sides.append(
                (label, fill, math.fsum(weights[k] for k in members) + beyond[label], mark)
            )
    beyond[""] = math.fsum(extras) - math.fsum(beyond[it[0]] for it in (*sides, *rest))
    named, others = (
        [
            BarSection(label, write(total) + mark, fill, total=total)
            for label, fill, total, mark in its
        ]
        for its in (sides, rest)
    )
    left = float(f"{whole - math.fsum(it.total for it in (*named, *others)):.12g}")
    left = left if left > whole * 1e-9 else 0
    others.append(
        BarSection(style.words("undecided"), write(left), blank_fill(project), "", left, True)
    )
    is_duel = len(named) == 2
    if options.majority is not None:
        majority, count = options.majority, write(options.majority)
    elif in_shares:
        majority, count = whole / 2, in_shares.round(0.5)
    elif all(float(weight).is_integer() for weight in (whole, *weights)):
        majority, count = whole // 2 + 1, write(whole // 2 + 1)
    else:
        majority, count = whole / 2, f"> {write(whole / 2)}"
    segments = [named[0], *others, named[1]] if is_duel else [*named, *others]
    said = style.words("majority" if whole or options.majority else "missing", count=count)
    if in_shares and options.majority is None:
        # Half of the votes decides nothing, unless there are only two sides to take them.
        said = count * is_duel
    return Bar(segments, majority, said, is_duel, weights, of_parts, beyond, in_shares)


def _wording(
    project: Project, style: Style, counted: Panel, whole: float, are_votes: bool
) -> tuple[Numerals | None, Callable[[float], str]]:
    """The numerals of its shares if it is in shares, and what writes a total."""
    look, language = project.presentation, style.language
    assert look.tally is not None
    pattern, is_shares = look.tally.format, look.tally.shares
    if is_shares is None:
        is_shares = "%" in pattern if pattern else are_votes and look.has_leads_or_figures
    if is_shares:
        shares = Numerals(language, (), "", pattern or ".1%")
        return shares, lambda total: shares.full(total / (whole or 1))
    if pattern:
        return None, Numerals(language, counted.values, counted.unit, pattern).total
    is_count = look.colour.totals == "regions"
    return None, language.digits if is_count else style.numerals[counted.dataset].total


def standing(project: Project, style: Style) -> list[tuple[str, str, str]]:
    """Each one's name, label and fill. One that `colours` names may have won nothing yet."""
    presentation = project.presentation
    present = style.shading.categories if style.shading else {}
    elsewhere = {name for row in presentation.colour.elsewhere for name in row}
    of_parts = {it for p in project.panels for part in p.parts for it in (part.label, part.column)}
    awaited = presentation.colour.category_colours.keys() - of_parts
    awaited -= {swatch.label for swatch in present.values()}
    return [
        (name, one_line(presentation.category_names.get(name, name)), fill)
        for name, fill in style.colours.items()
        if name in present or name in awaited or name in elsewhere
    ]
