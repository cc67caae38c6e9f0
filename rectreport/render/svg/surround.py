"""What a file has round its panels: the title, legend and source, and where each lies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rectreport.common.paths import number
from rectreport.render.exports.canvas import Paper
from rectreport.render.paper.portable import portable
from rectreport.render.scene.views import View
from rectreport.render.svg import marks, typeset
from rectreport.render.svg.drawing import HATCH_PERIOD, HATCHING, Pen
from rectreport.render.svg.elements import Element, document
from rectreport.render.svg.stage import shifted

MARGIN, HEADER_GAP, LEGEND_GAP, FOOTER_GAP = 28, 12, 20, 18


class Texts:
    """The header, legend and footer for some panels, in a column of one width."""

    def __init__(self, pen: Pen, views: Sequence[View], width: float, remark: str) -> None:
        scene = pen.scene
        hidden = any(pen.specks(view).any() for view in views)
        remarks = (remark, scene.style.words("specks") * hidden, scene.lacking_note(views))
        self._header = typeset.header(pen, width)
        self._legend = typeset.sheet_legend(pen, scene.legend(views), width)
        self._footer = typeset.footer(scene, width, remarks)
        self._legend_top = self._header.height + HEADER_GAP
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
