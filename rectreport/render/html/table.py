"""The table of numbers, and the facts about a region that a tooltip adds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from rectreport.colour.values import colour_rows
from rectreport.model.figures import Numbers, figures_of, has_whole, same_step
from rectreport.model.project import Panel
from rectreport.render.scene.measures import Measure, ranks_of
from rectreport.render.scene.parts import Share, shares_of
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


class Fact(NamedTuple):
    """A line of each region's tooltip."""

    title: str
    texts: Sequence[str]
    measure: Measure | None = None
    is_ranked: bool = False
    is_part: bool = False


def tab_of(scene: Scene, view: View) -> str:
    """A panel's shortest title that tells it from the others."""
    return view.heading if len({each.subheading for each in scene.views}) == 1 else view.title


class NumberTable:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._words = scene, scene.style.words
        project = scene.project
        self._colours = [(it, rows) for it in scene.variants if (rows := colour_rows(it.project))]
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
        self._texts = cache(self._written)

    def columns(self) -> Iterator[Column]:
        """The rows are in the order of the figure that the opening panel's labels give."""
        scene, project = self._scene, self._scene.project
        steady = [all(row == rows[0] for row in rows) for _, rows in self._colours]
        labelled, leading = scene.style.quoter.labelled, scene.opening.panel
        if labelled and labelled.name:
            leading = same_step(figures_of(project).series(labelled.name), leading.step) or leading
        leading = (
            leading
            if any(leading is it for it in (*project.panels, *project.undrawn))
            else scene.opening.panel
        )
        # So that column must not lie out of sight.
        latest_first = scene.opening is scene.views[-1] and len(scene.views) > 2
        undrawn = sorted(project.undrawn, key=lambda panel: panel is not leading)
        if undrawn and undrawn[0] is leading:
            yield from self._of_undrawn(undrawn.pop(0), opening=True)
        for place, view in list(enumerate(scene.views))[:: -1 if latest_first else 1]:
            panel, tab = view.panel, tab_of(scene, view)
            note = self._unit(panel) or view.subheading * (tab != view.title)
            cells, sums = self._cells(panel, panel.figures), self._sums(panel)
            yield Column(tab, note, cells, ranks_of(panel.figures), sums, opening=panel is leading)
            for share in view.parts:
                yield Column(
                    tab, share.label, self._cells(panel, share.values), ranks_of(share.values)
                )
            for (variant, rows), is_steady in zip(self._colours, steady, strict=True):
                if not is_steady and any(value is not None for value in rows[place]):
                    yield self._colour_column(variant, rows, place, tab)
        for (variant, rows), is_steady in zip(self._colours, steady, strict=True):
            if is_steady:
                yield self._colour_column(variant, rows, 0, "")
        for panel in undrawn:
            yield from self._of_undrawn(panel)
        if scene.totals.groups:
            yield Column(self.group_title, "", self._groups, ranks_of(self._groups), words=True)

    def _of_undrawn(self, panel: Panel, *, opening: bool = False) -> Iterator[Column]:
        look, cells = self._scene.project.presentation, self._cells(panel, panel.values)
        shown = {look.label_value, *(it.of for it in look.colourings if it.by == "dataset")}
        sums = self._sums(panel) if panel.formula or {panel.id, panel.dataset} & shown else ()
        title, ranks = _title(self._scene, panel), ranks_of(panel.values)
        yield Column(title, self._unit(panel), cells, ranks, sums, opening=opening)
        for part in panel.parts:
            cells = self._cells(panel, part.values)
            yield Column(title, one_line(part.label), cells, ranks_of(part.values))

    def facts(self, place: int) -> Iterator[Fact]:
        """What its colours and its label stand for, and then all else that is known of it."""
        scene, view = self._scene, self._scene.views[place]
        quoter, said = scene.style.quoter, {view.panel.id, view.panel.dataset}
        follows = scene.project.presentation.label_value == "colour"
        for variant in scene.variants:
            colouring, shading = variant.project.presentation.colour, variant.style.shading
            if shading is None or colouring.by == "group":
                continue
            if colouring.by == "category":
                yield Fact("" if colouring.leads else shading.title(place), shading.readings[place])
            elif (measure := shading.measure) and measure.name not in said:
                is_ranked = follows or measure.name == scene.project.presentation.label_value
                title = measure.title if measure.name else shading.title(place)
                title = title or one_line(colouring.name) * bool(scene.others)
                yield self._fact(title, measure, place, shading.readings[place], is_ranked)
                said.add(measure.name or view.panel.id)
        for share in view.parts if not view.shares else ():
            yield Fact(share.label, part_texts(scene, view.panel, share), is_part=True)
        if (measure := quoter.labelled) and not follows and measure.name not in said:
            yield self._fact(measure.title, measure, place, measure.texts(place), True)
            said.add(measure.name)
        for id, series in self._undrawn.items():
            if (other := same_step(series, view.panel.step)) and (measure := quoter.measure(id)):
                if id not in said:
                    yield self._fact(
                        _title(scene, other), measure, place, self._texts(id, other.id)
                    )
                for share in shares_of(other, defaultdict(str), None, None):
                    yield Fact(share.label, part_texts(scene, other, share))
        if scene.totals.groups:
            yield Fact(self.group_title * (self.group_title != self._words("group")), self._groups)

    def _fact(
        self,
        title: str,
        measure: Measure,
        place: int,
        texts: Sequence[str],
        is_ranked: bool = False,
    ) -> Fact:
        if measure.name and measure.numerals.unit_after(""):
            texts = [text and measure.numerals.with_unit(text) for text in texts]
        if is_ranked:
            ranks, digits = ranks_of(measure.row(place)), self._scene.style.language.digits
            count = digits(len(ranks) - ranks.count(0))
            texts = [
                text and f"{text} ({self._words('rank', rank=digits(rank), count=count)})"
                for text, rank in zip(texts, ranks, strict=True)
            ]
        return Fact(title, texts, measure, is_ranked)

    def _written(self, dataset: str, id: str) -> list[str]:
        """Once for both the table and the tooltips."""
        values = next(it.values for it in self._undrawn[dataset] if it.id == id)
        full = self._scene.style.numerals[dataset].full
        return ["" if value is None else full(value) for value in values]

    def _colour_column(self, scene: Scene, rows: Sequence[Any], place: int, tab: str) -> Column:
        shading, colouring = scene.style.shading, scene.project.presentation.colour
        assert shading is not None
        title = shading.title(place) or one_line(colouring.name) or self._words("colour")
        title = self._words("winner") if colouring.leads else title
        cells, words = shading.readings[place], colouring.by == "category" and not colouring.leads
        ranked = cells if words else rows[place]
        if colouring.leads:  # from one party's widest lead to the next party's
            order = ranks_of(ranked)
            pairs = zip(order, colouring.leads[place], strict=True)
            ranked = [lead and lead - 2 * party for party, lead in pairs]
        return Column(
            tab or title,
            title * bool(tab),
            cells,
            ranks_of(ranked),
            words=words or bool(colouring.leads),
        )

    def _unit(self, panel: Panel) -> str:
        """The table keeps a dataset's own figures, and says what they count in."""
        numerals = self._scene.style.numerals[panel.dataset]
        if _keeps_multiple(panel):
            return f"× {numerals.for_key(panel.multiplier)}"
        return numerals.unit_after("").strip()

    def _cells(self, panel: Panel, values: Numbers) -> list[str]:
        style, scale = self._scene.style, panel.multiplier if _keeps_multiple(panel) else 1
        if scale == 1 and panel.dataset in self._undrawn and values is panel.values:
            missing = self._words("missing")
            return [text or missing for text in self._texts(panel.dataset, panel.id)]
        if scale > 1 and panel.dataset not in self._numerals:
            own = (v and v / scale for v in panel.values)
            self._numerals[panel.dataset] = Numerals(style.language, own, "", None)
        full = self._numerals.get(panel.dataset, style.numerals[panel.dataset]).full
        return [self._words("missing") if v is None else full(v / scale) for v in values]

    def _sums(self, panel: Panel) -> list[str]:
        if not has_whole(figures_of(self._scene.project).of_panel(panel)):
            return []
        totals = self._scene.totals
        sums = [totals.in_full(panel, *group) for group in totals.groups.items()]
        cells = self._cells(panel, [total for total, _ in sums])
        return [cell + mark for cell, (_, mark) in zip(cells, sums, strict=True)]


def part_texts(scene: Scene, panel: Panel, share: Share) -> list[str]:
    """For tooltips, which leave out a part that a region lacks."""
    is_counted, numerals = (
        panel.dataset in scene.totals.counted_parts,
        scene.style.numerals[panel.dataset],
    )

    def text(value: float, fraction: float) -> str:
        amount, percent = (
            numerals.with_unit(numerals.full(value)),
            scene.style.language.share(fraction),
        )
        first, second = (amount, percent) if is_counted else (percent, amount)
        return f"{first} ({second})" if panel.parts_as == "auto" else first

    pairs = zip(share.values, share.fractions, strict=True)
    return [text(value, fraction) if value and fraction else "" for value, fraction in pairs]


def _keeps_multiple(panel: Panel) -> bool:
    return panel.multiplier > 1 and not panel.format


def _title(scene: Scene, panel: Panel) -> str:
    step = (panel.formula and figures_of(scene.project).period(panel)) or panel.step
    return one_line(", ".join(filter(None, (panel.title, step))))
