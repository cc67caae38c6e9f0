"""One panel with its colours and its words."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rectreport.colour.colours import NO_COLOUR, blank_fill, grey, mix
from rectreport.colour.neighbours import neighbour_fills
from rectreport.colour.values import changed_regions
from rectreport.common.arrays import Bools, Floats
from rectreport.model.cartogram import Cartogram
from rectreport.model.figures import adds_up, figures_of
from rectreport.model.presentation import Annotation
from rectreport.model.project import Panel, Project
from rectreport.model.shapes import Boxes, Shapes
from rectreport.render.datafiles import file_stems
from rectreport.render.scene.legend import Legend
from rectreport.render.scene.measures import Measure
from rectreport.render.scene.parts import (
    MIXED,
    TIE,
    Share,
    ground_of,
    largest_fill,
    shares_of,
)
from rectreport.render.scene.quoting import name_of
from rectreport.render.scene.style import Style
from rectreport.render.scene.tally import Bar, bar_of
from rectreport.render.scene.totals import Tally, Totals
from rectreport.render.text.escaping import one_line

FAINT = 0.28
"""How much of its colour and hatching a story's highlight leaves to each other region."""
HOLLOW, MISSING_FILL, MUTED_FILL = "none", "#92969b", "#dfe1e4"
BLANK_FILLS = {"zero": HOLLOW, "missing": MISSING_FILL}
MOST_NAMED = 5
SMALLEST_SEEN = 4.0
"""In pixels, the side of the smallest island that is drawn."""

SIGN_FILLS = {"gains": "#33699f", "losses": "#b5561f"}
SIGN_GREYS = [grey(30), grey(62)]
"""Both are darker than the key's square."""
SPOTS = {
    "top-left": (0.0, 0.0), "top": (0.5, 0.0), "top-right": (1.0, 0.0),
    "left": (0.0, 0.5), "right": (1.0, 0.5),
    "bottom-left": (0.0, 1.0), "bottom": (0.5, 1.0), "bottom-right": (1.0, 1.0),
}  # fmt: skip


class Note(NamedTuple):
    """An annotation, with its figures filled in."""

    region: int | None
    """Where its marker or its leader goes. A group's is its largest."""
    heading: str
    text: str
    at: tuple[float, float] | None = None
    """As shares of the picture."""
    is_written: bool = False
    """Whether it is on the picture."""
    group: str = ""

    def __str__(self) -> str:
        return f"{self.heading}: {self.text}" if self.heading else self.text


class Flowing(NamedTuple):
    """A view's place between a panel and the true map."""

    truth: float
    """1 on the true map, and less on the way to the panel."""
    target: "View"
    rows: tuple[float, float]
    """The top and bottom of the true map."""
    rooms: Boxes
    """For the labels, inside the outlines."""


class Frame(NamedTuple):
    """A picture at one moment: a panel, or something between two."""

    shapes: Shapes
    fractions: Floats
    """For each part, its share of each region."""


@dataclass(frozen=True, eq=False)
class View:
    panel: Panel
    stem: str
    """Its name in file names."""
    heading: str
    subheading: str
    shapes: Shapes
    colours: list[str]
    """Each region's one colour, as on the true map."""
    fills: list[str]
    """The same, except that a divided region is hollow, and lets its parts show through."""
    kinds: list[str]
    """For each region: `zero`, `missing`, `highlight` or nothing."""
    shares: list[Share]
    """The parts that are drawn."""
    parts: list[Share]
    """The same, even where each region has one colour."""
    changed: list[int]
    islands: Floats
    """The size of each region's piece of land; endless for a region that must always be drawn."""
    briefs: list[str]
    """The values as labels give them."""
    total: str
    """The figure for the whole map. Empty for a rate that was read."""
    total_word: str
    """The key of the phrase that gives it."""
    without: str
    """Which regions the total lacks, if any."""
    tallies: list[Tally]
    """Where there is a bar, only the marks that it does not explain."""
    bar: Bar | None
    colour_note: str
    """What `colours` stand for, for a true map to say."""
    groups: list[Tally]
    key_side: float
    key_corners: Sequence[Sequence[float]]
    key_text: str
    annotations: list[Note]
    alt: str
    faint: Sequence[int] = ()
    """In a story, the changed regions that a highlight has faded. `changed` has the others."""
    narration: str = ""
    """In a story's video, what the step says."""
    undrawn: str = ""
    """Says which regions have a value and are too small to draw, if any are."""
    flow: Flowing | None = None
    """With one, regions are drawn as outlines on their way to the `shapes`."""
    labelled: str = ""
    """Says which figure the labels give, if that is not the size."""
    legend: Legend | None = None
    """In a story that changes its colours, each step has its own."""

    @property
    def notes(self) -> list[Note]:
        """Numbered, with their text under the picture."""
        return [it for it in self.annotations if it.region is not None and not it.is_written]

    @property
    def marked(self) -> list[int]:
        """The regions of those."""
        return [it.region for it in self.notes if it.region is not None]

    @property
    def callouts(self) -> list[Note]:
        return [it for it in self.annotations if it.is_written]

    @property
    def remarks(self) -> list[Note]:
        """Under the picture, with no number."""
        return [it for it in self.annotations if it.region is None and not it.is_written]

    @property
    def frame(self) -> Frame:
        return Frame(self.shapes, self.fractions)

    @property
    def truth(self) -> float:
        return self.flow.truth if self.flow else 0

    @property
    def rooms(self) -> Boxes:
        """A box in each region for its label."""
        return (self.flow or self.shapes).rooms

    @property
    def land_rows(self) -> tuple[float, float]:
        """The top and bottom of the land: all of the canvas that a still picture needs."""
        return (self.flow or self.shapes).rows

    @property
    def title(self) -> str:
        return f"{self.subheading}, {self.heading}" if self.subheading else self.heading

    @property
    def alt_in_file(self) -> str:
        """A file is heard as one image, so its description must hold the tally."""
        return f"{self.alt} {self.bar.summary}" if self.bar else self.alt

    @property
    def explained(self) -> list[Tally]:
        """All that its caption gives a colour or a mark for."""
        return [*(self.bar.listed if self.bar else ()), *self.tallies]

    @property
    def has_ties(self) -> bool:
        return bool(self.shares) and TIE in self.colours

    @property
    def fractions(self) -> Floats:
        return np.array([share.fractions for share in self.shares])

    @cached_property
    def grounds(self) -> list[str]:
        """For each label, a colour that its ink must be read on, or MIXED."""
        shares = () if self.flow else self.shares
        return [ground_of(shares, region) or its for region, its in enumerate(self.colours)]

    @property
    def haloed(self) -> bool:
        return MIXED in self.grounds or self.shapes.seam_width > 0

    def path(self, extension: str) -> str:
        """Of its own file, in a report's folder."""
        return f"panels/{self.stem}.{extension}"

    def is_seamed(self, region: int) -> bool:
        """Whether its label lies on one colour with seams, which a halo of that colour hides."""
        parts = sum(share.fractions[region] > 0 for share in self.shares)
        return self.shapes.seam_width > 0 and not self.flow and parts <= 1

    def specks(self, zoom: float) -> Bools:
        """For each region, whether it is too small to see at this many pixels to the unit."""
        return self.islands * zoom < SMALLEST_SEEN


class Viewer:
    """Makes the view of each panel."""

    def __init__(self, cartogram: Cartogram, style: Style, names: list[str]) -> None:
        project = cartogram.project
        self._cartogram, self._project, self._style, self._names = cartogram, project, style, names
        self._index = project.geography.index
        self._stems = file_stems(panel.id for panel in project.panels)
        self._chosen = {self._index[region] for region in project.presentation.highlight}
        self._changed = changed_regions(project)
        self._fills = style.shading.fills if style.shading else [self._plain()] * len(self._stems)
        self._with_remainders = {p.dataset for p in project.panels if p.parts and any(p.remainders)}
        self.totals = Totals(project, style, names)
        self._divides = project.presentation.divides
        named = SIGN_FILLS | {name.lower(): fill for name, fill in style.colours.items()}
        self._signs = SIGN_GREYS if style.is_grey else [named[word] for word in SIGN_FILLS]

    def view(self, place: int, shapes: Shapes, first: View | None = None) -> View:
        """`first` is the same panel in the first of a list of colours, whose tally it keeps."""
        panel, style, totals = self._project.panels[place], self._style, self.totals
        numerals, words = style.numerals[panel.dataset], style.words
        kinds = [
            "missing"
            if value is None
            else "zero"
            if not value
            else "highlight" * (k in self._chosen)
            for k, value in enumerate(panel.sizes)
        ]
        parts, colours, colour_note = self._colours(place)
        shares = parts if self._divides else []
        whole, measure = totals.whole(panel), style.quoter.labelled
        whole = (whole or 0.0) if panel.adds_up else whole
        bar = first.bar if first else bar_of(self._project, style, totals, place, parts)
        colours = [BLANK_FILLS.get(kind, fill) for kind, fill in zip(kinds, colours, strict=True)]
        title, step = one_line(panel.title) or one_line(panel.id), one_line(panel.step or "")
        step = one_line(figures_of(self._project).period(panel)) or step if panel.formula else step
        key = shapes.key(panel)
        phrase = "rounded_key" if key.is_rounded else f"{panel.measure}_key"
        notes = [
            note_for(self._project, style, totals, it, place)
            for it in self._project.presentation.annotations
            if it.panel in (None, panel.id, panel.dataset)
        ]
        islands, areas = shapes.island_sizes, shapes.areas
        islands[[*self._chosen, *(it.region for it in notes if it.region is not None)]] = np.inf
        islands[self._project.geography.marked(self._project.insets) & (areas > 0)] = np.inf
        briefs = self._briefs(place, measure)
        for region, _ in panel.awaited:
            colours[region], briefs[region] = blank_fill(self._project), ""
        return View(
            panel=panel,
            stem=self._stems[place],
            heading=step or title,
            subheading=title if step and step != title else "",
            shapes=shapes,
            colours=colours,
            fills=[
                HOLLOW if shares and value else colour
                for colour, value in zip(colours, panel.values, strict=True)
            ],
            kinds=[kind if area else "" for kind, area in zip(kinds, areas, strict=True)],
            shares=shares,
            parts=first.parts if first else parts,
            changed=self._changed[place],
            islands=islands,
            briefs=list(map(style.language.directed, briefs)),
            total="" if whole is None else numerals.with_unit(numerals.total(whole)),
            total_word="overall" if not panel.adds_up else "net" if panel.signed else "total",
            without=totals.without(panel),
            tallies=self._tallies(place, parts, bar, is_first=first is None),
            bar=bar,
            colour_note=colour_note,
            groups=totals.of_groups(place, measure),
            key_side=key.side,
            key_corners=key.corners,
            key_text=words(phrase, value=numerals.for_key(key.value)) if key.side else "",
            annotations=notes,
            alt=self._alt(panel, f"{title}, {step}" if step else title),
            undrawn=self._undrawn(panel, shapes),
            labelled=self._labelled(place, measure),
        )

    def _briefs(self, place: int, measure: Measure | None) -> list[str]:
        panel, style = self._project.panels[place], self._style
        if measure:
            return ["" if it is None else measure.numerals.brief(it) for it in measure.row(place)]
        if panel.is_equal or self._project.presentation.label_value is not None:
            return [""] * len(panel.values)
        brief, missing = style.numerals[panel.dataset].brief, style.words("missing")
        return [missing if it is None else brief(it) for it in panel.figures]

    def _labelled(self, place: int, measure: Measure | None) -> str:
        """Where labels follow the colours, a legend of numbers says what they are."""
        look, panel = self._project.presentation, self._project.panels[place]
        has_legend = not (panel.signed or look.colour.leads or (self._divides and panel.parts))
        is_explained = look.label_value == "colour" and (has_legend or look.other_colours)
        is_own = look.label_value in (panel.id, panel.dataset)
        if measure is None or is_own or is_explained or look.labels == "none":
            return ""
        words, overall = self._style.words, measure.overall(place) * look.heading
        word = "total" if adds_up(measure.bound(place)) else "overall"
        said = words("labelled", what=measure.title), overall and words(word, value=overall)
        return " · ".join(filter(None, said))

    def _alt(self, panel: Panel, title: str) -> str:
        style, numerals = self._style, self._style.numerals[panel.dataset]
        if not any(panel.values):
            return f"{title}. {style.words('missing')}."
        largest = max(range(len(panel.values)), key=lambda region: panel.values[region] or 0)
        return style.words(
            "picture_equal" if panel.is_equal else "picture",
            count=style.language.digits(len(panel.values)),
            title=title,
            name=self._names[largest],
            value=numerals.with_unit(numerals.full(panel.figures[largest] or 0)),
        )

    def _undrawn(self, panel: Panel, shapes: Shapes) -> str:
        values, areas, style = panel.values, shapes.areas, self._style
        lost = [k for k, value in enumerate(values) if value is not None and not areas[k]]
        lost.sort(key=lambda region: -(values[region] or 0))
        names = ", ".join(self._names[region] for region in lost[:MOST_NAMED])
        if more := len(lost[MOST_NAMED:]):
            names = style.words("and_more", names=names, count=style.language.digits(more))
        return style.words(shapes.phrases["undrawn"], names=names) if lost else ""

    def _plain(self) -> list[str]:
        return [
            mix(fill, MUTED_FILL, 0.75) if self._chosen and region not in self._chosen else fill
            for region, fill in enumerate(neighbour_fills(self._cartogram))
        ]

    def _colours(self, place: int) -> tuple[list[Share], list[str], str]:
        """A divided region's colour is its category's part, or else its largest."""
        panel, style, fills = self._project.panels[place], self._style, list(self._fills[place])
        if panel.signed:
            return [], [self._signs[(it or 0) < 0] for it in panel.signed], ""
        own = {style.colours[part.label] for part in panel.parts}
        leading = fills if style.shading and self._divides and not own.isdisjoint(fills) else None
        rest = panel.dataset in self._with_remainders
        is_undecided = panel.is_rest_blank and self._project.presentation.tally is not None
        other = style.words("undecided" if is_undecided else "remainder") if rest else None
        # A paler grey would pass for another part.
        fixed = blank_fill(self._project) if is_undecided or style.is_grey else None
        shares = shares_of(panel, style.colours, None if style.is_grey else leading, other, fixed)
        is_divided = bool(shares) and self._divides
        for region in range(len(fills)) if is_divided else ():
            if not (leading and fills[region] in own):
                fills[region] = largest_fill(shares, region, len(panel.parts))
        colouring = self._project.presentation.colour
        what = (style.shading.title(place) or one_line(colouring.name)) if style.shading else ""
        what = style.words("winner") if colouring.leads else what
        what = style.words("largest_part") if is_divided and not leading else what
        return shares, fills, what and style.words("coloured_by", what=what)

    def _tallies(
        self, place: int, shares: list[Share], bar: Bar | None, *, is_first: bool
    ) -> list[Tally]:
        """They are the panel's own legend, so they explain its marks too."""
        style, changed = self._style, self._changed[place]
        panel = self._project.panels[place]
        if panel.signed:
            return self.totals.of_signs(panel, self._signs)
        if not is_first:
            return []
        shares = shares if self._divides or self._project.presentation.colour.leads else []
        tallies = self.totals.of_categories(place) or self.totals.of_parts(panel, shares)
        if bar:
            tallies = (
                [] if bar.of_parts or not self._divides else self._unbarred(panel, shares, bar)
            )
        if (tallies or bar) and changed:
            count = style.language.digits(len(changed))
            count *= self._project.presentation.colour.totals == "regions"
            tallies.append(Tally(style.words("changed"), count, NO_COLOUR, "changed"))
        if pale := next((fill for s in shares for fill in s.fills if fill != s.fill), None):
            tallies.append(Tally(style.words("paler"), "", pale))
        return tallies

    def _unbarred(self, panel: Panel, shares: list[Share], bar: Bar) -> list[Tally]:
        """Beside a bar of categories, the parts whose colours it does not explain."""
        fills = {segment.fill for segment in bar.listed}
        return [it for it in self.totals.of_parts(panel, shares) if it.fill not in fills]


def note_for(project: Project, style: Style, totals: Totals, given: Annotation, place: int) -> Note:
    look, sizes = project.presentation, project.panels[place].sizes
    name, members = "", []
    if given.region is not None:
        members = [project.geography.index[given.region]]
        name = name_of(project.geography.regions[members[0]])
    elif given.group is not None:
        name = one_line(look.category_names.get(given.group, given.group))
        members = totals.groups[name]
    at = SPOTS[given.at] if isinstance(given.at, str) else given.at
    region = max(members, key=lambda it: sizes[it] or 0, default=None)
    text = style.quoter.of_note(given, place, name, members)
    return Note(
        region,
        name * given.heading,
        text,
        at,
        given.leader or at is not None,
        name * (given.group is not None),
    )
