"""One panel with its colours and its words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rectreport.colour.colours import NO_COLOUR, blank_fill, mix
from rectreport.colour.neighbours import neighbour_fills
from rectreport.colour.values import changed_regions
from rectreport.common.arrays import Bools, Floats
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Panel
from rectreport.model.shapes import Boxes, Shapes
from rectreport.render.datafiles import file_stems
from rectreport.render.scene.parts import (
    MIXED,
    TIE,
    Share,
    ground_of,
    largest_fill,
    shares_of,
)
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

Note = tuple[int, str]
"""An annotation's region and text."""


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
    changed: list[int]
    islands: Floats
    """The size of each region's piece of land; endless for a region that must always be drawn."""
    briefs: list[str]
    """The values as labels give them."""
    total: str
    """Empty for a rate."""
    without: str
    """Which regions the total lacks, if any."""
    tallies: list[Tally]
    """Where there is a bar, only the marks that it does not explain."""
    bar: Bar | None
    colour_note: str
    """What `colours` stand for, for a true map to say."""
    groups: list[Tally]
    key_side: float
    key_text: str
    notes: list[Note]
    """Numbered, with their text under the picture."""
    callouts: list[Note]
    """Written on the picture."""
    alt: str
    faint: Sequence[int] = ()
    """In a story, the changed regions that a highlight has faded. `changed` has the others."""
    narration: str = ""
    """In a story's video, what the step says."""
    undrawn: str = ""
    """Says which regions have a value and are too small to draw, if any are."""
    flow: Flowing | None = None
    """With one, regions are drawn as outlines on their way to the `shapes`."""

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

    def view(self, place: int, shapes: Shapes) -> View:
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
        shares, colours, colour_note = self._colours(place)
        whole = math.fsum(filter(None, panel.values))
        bar = bar_of(self._project, style, totals, place, shares)
        colours = [BLANK_FILLS.get(kind, fill) for kind, fill in zip(kinds, colours, strict=True)]
        title, step = one_line(panel.title) or one_line(panel.id), one_line(panel.step or "")
        key = shapes.key(panel)
        phrase = "rounded_key" if key.is_rounded else f"{panel.measure}_key"
        notes, callouts = self._notes(panel, leader=False), self._notes(panel, leader=True)
        islands, areas = shapes.island_sizes, shapes.areas
        islands[[*self._chosen, *(region for region, _ in (*notes, *callouts))]] = np.inf
        briefs = [words("missing") if v is None else numerals.brief(v) for v in panel.values]
        briefs = [""] * len(briefs) if panel.is_equal else briefs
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
            changed=self._changed[place],
            islands=islands,
            briefs=list(map(style.language.directed, briefs)),
            total=numerals.with_unit(numerals.total(whole)) * panel.adds_up,
            without=totals.without(panel),
            tallies=self._tallies(place, shares, bar),
            bar=bar,
            colour_note=colour_note,
            groups=totals.of_groups(panel),
            key_side=key.side,
            key_text=words(phrase, value=numerals.for_key(key.value)) if key.side else "",
            notes=notes,
            callouts=callouts,
            alt=self._alt(panel, f"{title}, {step}" if step else title),
            undrawn=self._undrawn(panel, shapes),
        )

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
            value=numerals.with_unit(numerals.full(panel.values[largest] or 0)),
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
        own = {style.colours[part.label] for part in panel.parts}
        leading = fills if style.shading and not own.isdisjoint(fills) else None
        rest = panel.dataset in self._with_remainders
        is_undecided = panel.is_rest_blank and self._project.presentation.tally is not None
        other = style.words("undecided" if is_undecided else "remainder") if rest else None
        # A paler grey would pass for another part.
        fixed = blank_fill(self._project) if is_undecided or style.is_grey else None
        shares = shares_of(panel, style.colours, None if style.is_grey else leading, other, fixed)
        for region in range(len(fills)) if shares else ():
            if not (leading and fills[region] in own):
                fills[region] = largest_fill(shares, region, len(panel.parts))
        colouring = self._project.presentation.colour
        what = (style.shading.legend.title or one_line(colouring.name)) if style.shading else ""
        what = style.words("largest_part") if shares and not leading else what
        return shares, fills, what and style.words("coloured_by", what=what)

    def _tallies(self, place: int, shares: list[Share], bar: Bar | None) -> list[Tally]:
        """They are the panel's own legend, so they explain its marks too."""
        style, changed = self._style, self._changed[place]
        panel = self._project.panels[place]
        tallies = self.totals.of_categories(place) or self.totals.of_parts(panel, shares)
        if bar:
            tallies = [] if bar.of_parts else self._unbarred(panel, shares, bar)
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

    def _notes(self, panel: Panel, *, leader: bool) -> list[Note]:
        return [
            (self._index[note.region], one_line(note.text))
            for note in self._project.presentation.annotations
            if note.panel in (None, panel.id, panel.dataset) and note.leader == leader
        ]
