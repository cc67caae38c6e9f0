"""Where the words round a file's panels lie: captions, notes, the title, legend and source."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rectreport.common.paths import number
from rectreport.render.scene.views import View
from rectreport.render.sizes import Paper
from rectreport.render.svg import marks, typeset
from rectreport.render.svg.drawing import HATCH_PERIOD, HATCHING, Pen
from rectreport.render.svg.elements import Element, document
from rectreport.render.svg.printing import portable

CAPTION_GAP = 12
MARGIN, HEADER_GAP, LEGEND_GAP, FOOTER_GAP = 28, 12, 20, 18


class Stage:
    def __init__(
        self, pen: Pen, views: Sequence[View], width: float = 0, *, bare: bool = False
    ) -> None:
        """The map is centred in any greater `width`.

        `bare` gives an estimate, without the words on the picture, which take long to place.
        """
        self.pen, self.views, self.width = pen, views, width or pen.width
        said = {view: pen.series.captioned(view) if pen.series else view for view in views}
        self._captions = {view: typeset.caption(pen, said[view], self.width) for view in views}
        self._notes = {view: typeset.notes(pen, view, self.width) for view in views}
        self._said = {view: typeset.narration(pen, view, self.width) for view in views}
        if bare:
            rows = [[edge * pen.zoom for edge in view.land_rows] for view in views]
        else:
            rows = [[pen.overlay(view).top, pen.overlay(view).bottom] for view in views]
        rows = [[edge * pen.magnification for edge in row] for row in rows]
        above = max(caption.height for caption in self._captions.values()) + CAPTION_GAP
        self._shift = above - min(top for top, _ in rows)
        self._foot = self._shift + max(bottom for _, bottom in rows)
        self._end = self._foot + max(notes.height for notes in self._notes.values())
        self.height = self._end + max(said.height for said in self._said.values())

    def words(self, view: View, name: str) -> list[Element]:
        below = [self._notes[view].at(0, self._foot, f"{name}-notes")] * bool(
            view.notes or view.remarks
        )
        below += [self._said[view].at(0, self._end, f"{name}-text")] * bool(view.narration)
        return [self._captions[view].at(0, 0, f"{name}-caption"), *below]

    def picture(self, elements: Sequence[Element], name: str) -> Element:
        scale = self.pen.magnification
        if scale != 1:
            elements = [Element("g", elements, transform=f"scale({number(scale, 5)})")]
        return shifted(elements, (self.width - self.pen.width * scale) / 2, self._shift, name)

    def level(self, y: float) -> float:
        """How far down the stage this height of the canvas lies."""
        return self._shift + y * self.pen.zoom * self.pen.magnification

    def panel(self, view: View, name: str) -> list[Element]:
        return [*self.words(view, name), self.picture(self.pen.panel(view, name), f"{name}-map")]


def shifted(elements: Sequence[Element], x: float, y: float, name: str) -> Element:
    return Element("g", elements, id=name, transform=f"translate({number(x)} {number(y)})")


class Texts:
    """The header, legend and footer for some panels, in a column of one width."""

    def __init__(self, pen: Pen, views: Sequence[View], width: float, remark: str) -> None:
        scene = pen.scene
        hidden = any(pen.specks(view).any() for view in views)
        remarks = (remark, scene.style.words("specks") * hidden, scene.footnotes(views))
        self._header = typeset.header(pen, width)
        self._legend = typeset.sheet_legend(pen, scene.legend(views), width)
        self._footer = typeset.footer(scene, width, remarks)
        self._legend_top = self._header.height + HEADER_GAP * bool(self._header.elements)
        self.above = self._legend_top + (self._legend.height + LEGEND_GAP) * bool(
            self._legend.elements
        )
        self.below = (self._footer.height + FOOTER_GAP) * bool(self._footer.elements)

    def placed(self, x: float, top: float, bottom: float) -> list[Element]:
        parts = (
            self._header.at(x, top - 4, "title"),
            self._legend.at(x, top + self._legend_top, "legend"),
            self._footer.at(x, bottom - self._footer.height + 4, "source"),
        )
        return [part for part in parts if part.elements]


@dataclass(frozen=True)
class Surround:
    pen: Pen
    views: Sequence[View]
    texts: list[Element]
    corner: tuple[float, float]
    """Of the panels."""
    size: tuple[int, int]
    zoom: float = 1
    paper: Paper | None = None

    def document(self, panels: list[Element], alt: str = "", *, still: bool = False) -> str:
        """A `still` one is a file to keep, which any program should be able to open."""
        scene, (width, height) = self.pen.scene, self.size
        parts = [*self.texts, shifted(panels, *self.corner, "panels")]
        if self.zoom != 1:
            parts = [Element("g", parts, transform=f"scale({number(self.zoom, 5)})")]
        parts = portable(parts, scene.style) if still else parts
        is_hatched = not still and any(view.changed or view.faint for view in self.views)
        front = [
            Element("title", text=scene.title),
            Element("desc", text=alt or " ".join(view.alt_in_file for view in self.views[:12])),
            *[Element("style", text=scene.font_rules)] * bool(scene.font_rules),
            *[marks.hatching(HATCHING, HATCH_PERIOD)] * is_hatched,
            Element(
                "rect", id="background", width=width, height=height, fill=self.pen.scheme.paper
            ),
        ]
        return document(
            width,
            height,
            front + parts,
            printed=self.paper,
            role="img",
            lang=scene.style.language.tag,
            font_family=scene.style.look.font,
            text_rendering="geometricPrecision",
        )


def surround(pen: Pen, views: Sequence[View], width: float, height: float, remark: str) -> Surround:
    """Just large enough for panels of this size, with the title above and the source below."""
    texts = Texts(pen, views, width, remark)
    bottom = MARGIN + texts.above + height + texts.below
    # Video wants even sizes, at one and a half times these.
    across, down = (4 * math.ceil(end / 4) for end in (width + 2 * MARGIN, bottom + MARGIN))
    placed = texts.placed(MARGIN, MARGIN, bottom)
    return Surround(pen, views, placed, (MARGIN, MARGIN + texts.above), (across, down))
