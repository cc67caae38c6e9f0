"""The table of numbers, and the facts about a region that a tooltip adds."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rectreport.colour.values import Categories, Numbers, colour_rows, same_step
from rectreport.model.project import Panel
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.text.escaping import one_line
from rectreport.render.text.numerals import Numerals


@dataclass(frozen=True)
class Column:
    title: str
    note: str
    cells: Sequence[str]
    ranks: Sequence[int]
    """From 1, for the largest or the first in the alphabet. A blank has 0."""
    sums: Sequence[str] = ()
    """For each group, if the column can be added up."""
    words: bool = False
    """Whether it holds text, which sorts from A."""
    opening: bool = False

    @property
    def characters(self) -> int:
        """About how wide it is."""
        return max(map(len, self.cells)) * 2 // 3 + 1


def ranks_of(values: Numbers | Categories) -> list[int]:
    if any(isinstance(value, str) for value in values):
        names = sorted({str(value) for value in values if value}, key=str.casefold)
        places = {name: place for place, name in enumerate(names, 1)}
        return [places[str(value)] if value else 0 for value in values]
    numbers = [None if value is None else float(value) for value in values]
    known = sorted(number for number in numbers if number is not None)
    return [0 if n is None else len(known) - bisect_right(known, n) + 1 for n in numbers]


def tab_of(scene: Scene, view: View) -> str:
    """A panel's shortest title that tells it from the others."""
    return view.heading if len({each.subheading for each in scene.views}) == 1 else view.title


class NumberTable:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._words = scene, scene.style.words
        project, shading = scene.project, scene.style.shading
        self._colours = colour_rows(project)
        self._colour_title = (
            (shading and shading.legend.title)
            or one_line(project.presentation.colour.name)
            or self._words("colour")
        )
        self._undrawn: dict[str, list[Panel]] = {}
        for panel in project.undrawn:
            self._undrawn.setdefault(panel.dataset, []).append(panel)
        groups = project.presentation.groups
        self.group_title = one_line((groups and groups.title) or "") or self._words("group")
        self._groups = [""] * len(scene.names)
        for name, members in scene.totals.groups.items():
            for place in members:
                self._groups[place] = name
        self._numerals: dict[str, Numerals] = {}

    def columns(self) -> Iterator[Column]:
        scene, rows = self._scene, self._colours
        steady = all(row == rows[0] for row in rows)
        # The rows are in the opening panel's order, so its column must not lie out of sight.
        latest_first = scene.opening is scene.views[-1] and len(scene.views) > 2
        for place, view in list(enumerate(scene.views))[:: -1 if latest_first else 1]:
            panel, tab = view.panel, tab_of(scene, view)
            note = self._unit(panel) or view.subheading * (tab != view.title)
            cells, sums = self._cells(panel, panel.values), self._sums(panel)
            yield Column(
                tab, note, cells, ranks_of(panel.values), sums, opening=view is scene.opening
            )
            for share in view.shares:
                yield Column(
                    tab, share.label, self._cells(panel, share.values), ranks_of(share.values)
                )
            if not steady and any(value is not None for value in rows[place]):
                yield self._colour_column(place, tab, self._colour_title)
        if rows and steady:
            yield self._colour_column(0, self._colour_title, "")
        for panel in scene.project.undrawn:
            cells = self._cells(panel, panel.values)
            yield Column(_title(panel), self._unit(panel), cells, ranks_of(panel.values))
        if scene.totals.groups:
            yield Column(self.group_title, "", self._groups, ranks_of(self._groups), words=True)

    def facts(self, place: int) -> Iterator[tuple[str, Sequence[str]]]:
        """A title, and a text for each region."""
        style, panel = self._scene.style, self._scene.views[place].panel
        if self._colours and style.shading:
            yield style.shading.legend.title, style.shading.readings[place]
        for other in filter(None, (same_step(series, panel) for series in self._undrawn.values())):
            numerals = style.numerals[other.dataset]
            texts = [
                "" if v is None else numerals.with_unit(numerals.full(v)) for v in other.values
            ]
            yield _title(other), texts
        if self._scene.totals.groups:
            yield self.group_title * (self.group_title != self._words("group")), self._groups

    def _colour_column(self, place: int, title: str, note: str) -> Column:
        shading, words = (
            self._scene.style.shading,
            self._scene.project.presentation.colour.by == "category",
        )
        assert shading is not None
        cells = shading.readings[place]
        return Column(
            title, note, cells, ranks_of(cells if words else self._colours[place]), words=words
        )

    def _unit(self, panel: Panel) -> str:
        """The table keeps a dataset's own figures, and says what they count in."""
        numerals = self._scene.style.numerals[panel.dataset]
        if _keeps_multiple(panel):
            return f"× {numerals.for_key(panel.multiplier)}"
        return numerals.unit_after("").strip()

    def _cells(self, panel: Panel, values: Numbers) -> list[str]:
        style, scale = self._scene.style, panel.multiplier if _keeps_multiple(panel) else 1
        if panel.dataset not in self._numerals:
            own = Numerals(style.language, (v and v / scale for v in panel.values), "", None)
            self._numerals[panel.dataset] = own if scale > 1 else style.numerals[panel.dataset]
        full = self._numerals[panel.dataset].full
        return [self._words("missing") if v is None else full(v / scale) for v in values]

    def _sums(self, panel: Panel) -> list[str]:
        if not panel.adds_up:
            return []
        totals = self._scene.totals
        sums = [totals.in_full(panel, *group) for group in totals.groups.items()]
        cells = self._cells(panel, [total for total, _ in sums])
        return [cell + mark for cell, (_, mark) in zip(cells, sums, strict=True)]


def _keeps_multiple(panel: Panel) -> bool:
    return panel.multiplier > 1 and not panel.format


def _title(panel: Panel) -> str:
    return one_line(", ".join(filter(None, (panel.title, panel.step))))
