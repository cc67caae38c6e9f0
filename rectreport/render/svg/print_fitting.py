"""Sheets of a printed width, whose words and labels are set at the size that they will have."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.sizes import Paper
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.fitting import CROWDED_PANEL
from rectreport.render.svg.surround import Stage, Surround, Texts
from rectreport.render.text.labels import SHORT, is_square

SMALLEST_TYPE, POINTS_PER_UNIT = 6.01, 0.55
"""In points. At 0.55 to the unit, the words round the picture are from 6 to 11 points."""
MAGNIFICATION = SMALLEST_TYPE / SHORT.size / POINTS_PER_UNIT
"""Of the picture, which brings its smallest labels up to the smallest type."""
LARGEST_LABEL = 13
"""No larger than a panel's heading."""
FOREMOST = 0.5
"""Of the largest region's area."""
POSTER = 800
"""In points. A wider sheet is read from further away, so its type grows with it."""
COLUMN_GAP, ROW_GAP = 22, 18
BARE_MARGIN, TINTED_MARGIN = 4, 16
PAGE_DEPTH, PAGE_SHAPE = 650, 1.3
"""The depth to keep within: a journal's page in points, or this many widths if that is more."""
USUAL_PANEL, NARROWEST_PANEL = (150, 520), 110


def fit_paper(
    scene: Scene, views: Sequence[View], cells: int, remark: str, paper: Paper
) -> tuple[Surround, Stage, int]:
    """As `fit_canvas`, for a sheet that is as deep as it needs to be, as is each row of it."""
    areas = np.max([view.shapes.areas for view in views], axis=0)
    labellers = [
        replace(it, largest=LARGEST_LABEL, upright=is_square(it.wrappings[0]), is_foremost=is_large)
        for it, is_large in zip(
            scene.labellers, (areas >= FOREMOST * areas.max()).tolist(), strict=True
        )
    ]
    scene = replace(scene, labellers=labellers)
    across = math.floor(min(paper.points, POSTER) / POINTS_PER_UNIT)
    margin = BARE_MARGIN if scene.style.look.scheme.paper == "#ffffff" else TINTED_MARGIN
    width = across - 2 * margin
    deepest = max(PAGE_DEPTH / POINTS_PER_UNIT, PAGE_SHAPE * across) - 2 * margin

    def staged(columns: int, bare: bool, less: float = 0) -> tuple[Stage, Texts, float]:
        cell = (width + COLUMN_GAP) / columns - COLUMN_GAP
        drawn = max(cell - less, min(cell, NARROWEST_PANEL), cell / 2) / MAGNIFICATION
        pen = Pen(scene, drawn, together=cells > 1, magnification=MAGNIFICATION)
        stage, texts = Stage(pen, views, cell, bare=bare), Texts(pen, views, width, remark)
        starts = range(0, len(views), columns) if cells > 1 else ()
        own = [Stage(pen, views[k : k + columns], cell, bare=bare) for k in starts] or [stage]
        rows = sum(row.height + ROW_GAP for row in own) - ROW_GAP
        return stage, texts, texts.above + rows + texts.below

    choices = _column_counts(scene, cells, width)
    columns = next((it for it in choices if staged(it, True)[2] <= deepest), choices[-1])
    stage, texts, depth = staged(columns, False)
    if depth > deepest and cells == columns:  # a tall map
        stage, texts, depth = staged(
            columns, False, (depth - deepest) * CANVAS_WIDTH / scene.height
        )
    placed = texts.placed(margin, margin + 4, margin + depth)
    size = across, math.ceil(depth + 2 * margin + 4)
    corner = margin, margin + 4 + texts.above
    return Surround(stage.pen, views, placed, corner, size, paper=paper), stage, columns


def _column_counts(scene: Scene, cells: int, width: float) -> list[int]:
    """From the most that leave a panel its usual width to the most that leave it readable."""
    usual = min(max(CROWDED_PANEL * math.sqrt(len(scene.names)), USUAL_PANEL[0]), USUAL_PANEL[1])
    fewest, most = (
        min(max(int((width + COLUMN_GAP) / (panel + COLUMN_GAP)), 1), cells)
        for panel in (usual, NARROWEST_PANEL)
    )
    # No more columns than the rows need: four panels go two by two.
    evened = (math.ceil(cells / math.ceil(cells / it)) for it in range(fewest, most + 1))
    return list(dict.fromkeys(evened))
