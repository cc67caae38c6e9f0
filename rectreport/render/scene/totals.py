"""Sums over a panel's regions, each honest about the figures that it lacks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rectreport.colour.values import category_rows, panels_named
from rectreport.model.figures import Bound, Whole, figures_of, has_whole, same_step
from rectreport.model.project import Panel, Project
from rectreport.render.scene.measures import LACKS, Measure
from rectreport.render.scene.parts import Share
from rectreport.render.scene.style import Style
from rectreport.render.text.escaping import one_line
from rectreport.render.text.numerals import Numerals

NAMES_LISTED = 2
MOST_SEATS = 10_000


@dataclass(frozen=True)
class Tally:
    """The total of one category, part or group."""

    label: str
    text: str
    fill: str = ""
    kind: str = ""
    """As a swatch's."""


def are_seats(panel: Panel) -> bool:
    """Whether its values are whole and few enough for readers to count."""
    columns = (panel.values, *(part.values for part in panel.parts))
    are_whole = all(float(value).is_integer() for its in columns for value in its if value)
    are_percentages = set(filter(None, panel.values)) == {100}
    return are_whole and not are_percentages and sum(filter(None, panel.values)) <= MOST_SEATS


class Totals:
    def __init__(self, project: Project, style: Style, names: Sequence[str]) -> None:
        self._project, self._style, self._names = project, style, names
        self._weights = [0.0] * len(names)
        """Each region's largest share of any panel, which is 0 only if it never has a figure."""
        for panel in project.panels:
            largest = max(filter(None, panel.sizes))
            for place, value in enumerate(panel.values):
                if value is not None:
                    self._weights[place] = max(self._weights[place], value / largest, 1e-300)
        every = (*project.panels, *project.undrawn)
        divided = [panel for panel in every if panel.parts and panel.parts_as != "shares"]
        too_fine = {it.dataset for it in divided if it.parts_as == "auto" and not are_seats(it)}
        self.counted_parts = {panel.dataset for panel in divided} - too_fine
        """The datasets whose parts are given as counts, and not as shares."""
        self.groups: dict[str, list[int]] = {}
        """The regions of each group, by the name that readers see."""
        presentation = project.presentation
        short = {name for id in project.lacking for name in project.absentees[id].categories}
        self._short = short | {one_line(presentation.category_names.get(it, it)) for it in short}
        """The categories and groups that lack a region which is not on the map."""
        for place, name in enumerate(presentation.groups.names if presentation.groups else ()):
            if name is not None:
                shown = one_line(presentation.category_names.get(name, name))
                self.groups.setdefault(shown, []).append(place)

    def without(self, panel: Panel) -> str:
        """Names the regions that have no figure, first those that are large in other panels."""
        if self.whole(panel) is None and not panel.adds_up:
            return ""
        lacking = sorted(self._whole(panel, None).lacking, key=self._by_weight)
        names = [self._names[place] for place in lacking]
        known = sum(self._weights[place] > 0 for place in lacking)
        names[known:known] = map(one_line, self._project.lacking_names)
        if not names:
            return ""
        words = self._style.words
        if len(names) <= NAMES_LISTED:
            return words("without", names=", ".join(names))
        count = self._style.language.digits(len(names) - 1)
        return words("without", names=words("and_more", names=names[0], count=count))

    def whole(self, panel: Panel) -> float | None:
        """Of the whole map, with any rows that are not on it. A rate that was read has none."""
        return self._whole(panel, None).value

    def of_groups(self, place: int, measure: Measure | None) -> list[Tally]:
        """They give the `measure` that labels have, or else the size."""
        look, panel = self._project.presentation, self._project.panels[place]
        if measure is None and look.label_value is not None:
            return [Tally(name, "") for name in self.groups]
        subject = measure.bound(place) if measure else figures_of(self._project).of_panel(panel)
        numerals = measure.numerals if measure else self._style.numerals[panel.dataset]
        pairs = self.groups.items()
        return [Tally(name, self._brief(subject, numerals, name, its)) for name, its in pairs]

    def in_full(
        self, subject: Panel | Bound, name: str, members: Sequence[int]
    ) -> tuple[float | None, str]:
        """Their figure together, if any member has one, and its mark if some have none."""
        value, lacking = self._whole(subject, members)
        return value, LACKS if value is not None and (name in self._short or lacking) else ""

    def of_signs(self, panel: Panel, fills: Sequence[str]) -> list[Tally]:
        """The gains and the losses, in these two colours."""
        numerals, others = self._style.numerals[panel.dataset], panel.elsewhere
        figures = [it for it in (*panel.figures, *(others.figures if others else ())) if it]
        sums = [math.fsum(it for it in figures if it * sign > 0) for sign in (1, -1)]
        return [
            Tally(self._style.words(word), numerals.total(total) * panel.adds_up, fill)
            for word, total, fill in zip(("gains", "losses"), sums, fills, strict=True)
        ]

    def counted(self, panel: Panel) -> Panel | None:
        """The panel whose values the categories add up, beside this one."""
        if self._project.presentation.colour.totals in (None, "values", "regions"):
            return panel
        return same_step(panels_named(self._project, "totals"), panel.step)

    def of_categories(self, place: int) -> list[Tally]:
        project, shading = self._project, self._style.shading
        what, panel = project.presentation.colour.totals, project.panels[place]
        if not (what and shading):
            return []
        counted = self.counted(panel)
        row, tallies = category_rows(project)[place], []
        for name, swatch in shading.categories.items():
            members = [region for region, its in enumerate(row) if its == name]
            if what == "regions":
                text = self._style.language.digits(len(members))
            else:
                text = self._style.words("missing")
                if counted:
                    bound = figures_of(project).of_panel(counted)
                    text = self._brief(bound, self._style.numerals[counted.dataset], name, members)
            if members:
                tallies.append(Tally(swatch.label, text, swatch.fill))
        return tallies

    def of_parts(self, panel: Panel, shares: Sequence[Share]) -> list[Tally]:
        whole = math.fsum(filter(None, panel.values)) or 1
        tallies: list[Tally] = []
        numerals = self._style.numerals[panel.dataset]
        are_counts = panel.dataset in self.counted_parts
        for share in shares:
            pairs = zip(share.values, panel.values, strict=True)
            total = math.fsum(value for value, of in pairs if value and of)
            text = (
                numerals.total(total) if are_counts else self._style.language.share(total / whole)
            )
            text = numerals.with_unit(text) if are_counts and not tallies else text
            if total or not are_counts:
                tallies.append(Tally(share.label, text * panel.adds_up, share.fill))
        return tallies

    def _brief(self, bound: Bound, numerals: Numerals, name: str, members: Sequence[int]) -> str:
        if not has_whole(bound):
            return ""
        total, mark = self.in_full(bound, name, members)
        return self._style.words("missing") if total is None else numerals.brief(total) + mark

    def _whole(self, subject: Panel | Bound, members: Sequence[int] | None) -> Whole:
        figures = figures_of(self._project)
        bound = figures.of_panel(subject) if isinstance(subject, Panel) else subject
        whole = figures.whole(bound, members)
        return whole if has_whole(bound) else whole._replace(value=None)

    def _by_weight(self, place: int) -> float:
        return -self._weights[place]
