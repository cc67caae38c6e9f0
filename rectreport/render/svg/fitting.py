"""Setting panels and their words on a canvas of a given size, with the map as large as can be."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.sizes import Canvas
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.surround import MARGIN, Stage, Surround, Texts

COLUMN_GAP, ROW_GAP = 40, 32
READING_SIDE, READING_WIDTH = 720, 600
"""Text is sized as if the canvas were about this large, since it will be seen on a phone."""
SMALLER = 0.9
NARROWEST_PANEL, CROWDED_PANEL = 240, 44
"""In pixels of text: for any map, and for the square root of each region."""
FAIR_SHARE = 0.58
"""Of the width that a panel would have with no words at all. Below it, the words shrink."""
SIDEBAR, WIDE = 0.29, 1.3


@dataclass(frozen=True)
class PanelGrid:
    """`cells` panels in columns, on a page whose units are each `zoom` pixels."""

    scene: Scene
    views: Sequence[View]
    cells: int
    remark: str
    canvas: Canvas
    zoom: float
    columns: int
    beside: bool
    """Whether the words have a column of their own."""

    @property
    def page(self) -> tuple[float, float]:
        return (
            self.canvas.width / self.zoom - 2 * MARGIN,
            self.canvas.height / self.zoom - 2 * MARGIN,
        )

    @property
    def text_width(self) -> float:
        return self.page[0] * (SIDEBAR if self.beside else 1)

    @property
    def room(self) -> float:
        return self.page[0] - (self.text_width + COLUMN_GAP) * self.beside

    @property
    def cell(self) -> float:
        return (self.room + COLUMN_GAP) / self.columns - COLUMN_GAP

    def grid_height(self, stage: Stage) -> float:
        return math.ceil(self.cells / self.columns) * (stage.height + ROW_GAP) - ROW_GAP

    def stage(self, *, bare: bool) -> Stage | None:
        """With the widest panels that leave room for the words."""
        width = self.cell
        growth = math.ceil(self.cells / self.columns) * self.scene.height / CANVAS_WIDTH
        while width >= NARROWEST_PANEL / 2:
            pen = Pen(self.scene, math.floor(width), together=self.cells > 1)
            stage = Stage(pen, self.views, self.cell, bare=bare)
            texts = Texts(stage.pen, self.views, self.text_width, self.remark)
            words = texts.above + texts.below
            if words > self.page[1]:
                return None
            excess = self.grid_height(stage) + words * (not self.beside) - self.page[1]
            if excess <= 0:
                return stage
            width -= max(excess / growth, 2)
        return None

    def surround(self, stage: Stage) -> Surround:
        texts, tall = (
            Texts(stage.pen, self.views, self.text_width, self.remark),
            self.grid_height(stage),
        )
        left = x = float(MARGIN)
        if self.beside:
            span = max(tall, texts.above + texts.below)
            y = top = MARGIN + (self.page[1] - span) / 2
            bottom = top + span
            if self.scene.style.language.right_to_left:
                left += self.room + COLUMN_GAP
            else:
                x += self.text_width + COLUMN_GAP
        else:
            top = MARGIN + (self.page[1] - texts.above - tall - texts.below) / 2
            y, bottom = top + texts.above, top + texts.above + tall + texts.below
        placed = texts.placed(left, top, bottom)
        return Surround(stage.pen, self.views, placed, (x, y), self.canvas, self.zoom)


def fit_canvas(
    scene: Scene, views: Sequence[View], cells: int, remark: str, canvas: Canvas
) -> tuple[Surround, Stage, int]:
    """Room for `cells` of these views at once, and how many columns they have."""
    ideals = {
        columns: _ideal_width(scene, cells, columns, canvas) for columns in range(1, cells + 1)
    }
    choices = sorted(ideals, key=lambda columns: -ideals[columns])[:3]
    wanted = min(CROWDED_PANEL * math.sqrt(len(scene.names)), READING_WIDTH) if cells == 1 else 0
    for zoom in _zooms(canvas):
        fits = [
            PanelGrid(scene, views, cells, remark, canvas, zoom, columns, beside)
            for columns in choices
            for beside in (False, True)[: 1 + (canvas.width > WIDE * canvas.height)]
        ]
        widths = [stage.pen.width if (stage := fit.stage(bare=True)) else 0 for fit in fits]
        least = max(NARROWEST_PANEL, wanted, FAIR_SHARE * ideals[choices[0]] / zoom)
        fit = fits[widths.index(max(widths))]
        if max(widths) >= least and (stage := fit.stage(bare=False)):
            return fit.surround(stage), stage, fit.columns
    raise AssertionError("small enough words always fit")


def _zooms(canvas: Canvas) -> Iterator[float]:
    first = min(
        math.sqrt(canvas.width * canvas.height) / READING_SIDE, canvas.width / READING_WIDTH
    )
    return (first * SMALLER**step for step in count())


def _ideal_width(scene: Scene, cells: int, columns: int, canvas: Canvas) -> float:
    depth = canvas.height / math.ceil(cells / columns)
    return min(canvas.width / columns, depth * CANVAS_WIDTH / scene.height)
