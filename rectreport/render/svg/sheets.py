"""Whole SVG files: one panel, or all of them on a grid."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.datafiles import file_stems
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.sizes import Canvas, Paper
from rectreport.render.svg import print_fitting as printed
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.fitting import COLUMN_GAP, ROW_GAP, fit_canvas
from rectreport.render.svg.marks import slug
from rectreport.render.svg.surround import Stage, Surround, shifted, surround

SINGLE_WIDTH, TALLEST = 904, 860
CELL_WIDTHS = {1: SINGLE_WIDTH, 2: 572, 3: 420, 4: 380}
CROWDED = 120
"""With more regions than this, a panel needs more of the page."""


def columns_for(scene: Scene) -> int:
    """As many as leave each panel readable and the last row full, or nearly."""
    count = len(scene.views)
    columns = {1: 1, 2: 2, 4: 2}.get(count, 3 if count <= 15 else 4)
    if len(scene.names) > CROWDED or scene.height < CANVAS_WIDTH / 2.2:
        columns = 1 if count <= 3 else 2 if count <= 15 else 3
    return columns


def one_at_a_time(
    scene: Scene, views: Sequence[View], remark: str, canvas: Canvas | Paper | None
) -> tuple[Surround, Stage]:
    """One sheet that has room for any of these panels."""
    if canvas:
        return _fit(scene, views, 1, remark, canvas)[:2]
    stage = Stage(_single_pen(scene), views)
    return surround(stage.pen, views, stage.pen.width, stage.height, remark), stage


def panel_svgs(scene: Scene, canvas: Canvas | Paper | None = None) -> Iterator[tuple[View, str]]:
    """The files of a series are all one size, with the map in one place."""
    for _, members in groupby(scene.views, lambda view: view.panel.dataset):
        sheet, stage = one_at_a_time(scene, series := list(members), "", canvas)
        for view in series:
            yield (
                view,
                sheet.document(stage.panel(view, _name(0, view)), view.alt_in_file, still=True),
            )


def panel_svg(scene: Scene, view: View, canvas: Canvas | Paper | None) -> str:
    sheet, stage = one_at_a_time(scene, [view], "", canvas)
    return sheet.document(stage.panel(view, _name(0, view)), still=True)


def multiples_files(scene: Scene, kind: str = "svg") -> list[str]:
    """The name of the sheet in each of the project's colours."""
    ids = [it.project.presentation.colour.id for it in scene.others]
    return [f"multiples.{kind}", *(f"multiples-{stem}.{kind}" for stem in file_stems(ids))]


def other_sheets(scene: Scene, kind: str, canvas: Canvas | Paper | None) -> dict[str, str]:
    pairs = zip(multiples_files(scene, kind)[1:], scene.others, strict=True)
    return {name: multiples_svg(other, canvas) for name, other in pairs}


def multiples_svg(scene: Scene, canvas: Canvas | Paper | None = None) -> str:
    views, sheet, is_printed = scene.views, None, isinstance(canvas, Paper)
    across, down = (printed.COLUMN_GAP, printed.ROW_GAP) if is_printed else (COLUMN_GAP, ROW_GAP)
    if canvas:
        sheet, stage, columns = _fit(scene, views, len(views), scene.scale_note, canvas)
        pen = stage.pen
    else:
        columns = columns_for(scene)
        width = CELL_WIDTHS[columns] * (1.3 if len(scene.names) > CROWDED else 1)
        width = _single_pen(scene).width if columns == 1 else round(width)
        pen = Pen(scene, width, together=len(views) > 1)
    cells, y = [], 0.0
    for start in range(0, len(views), columns):
        row = views[start : start + columns]
        if not isinstance(canvas, Canvas):
            stage = Stage(pen, row, stage.width if canvas else 0)
        for column, view in enumerate(row):
            name = _name(start + column, view)
            place = columns - 1 - column if scene.style.language.right_to_left else column
            cells.append(shifted(stage.panel(view, name), place * (stage.width + across), y, name))
        y += stage.height + down
    width = columns * (pen.width + COLUMN_GAP) - COLUMN_GAP
    sheet = sheet or surround(pen, views, width, y - ROW_GAP, scene.scale_note)
    return sheet.document(cells, still=True)


def _fit(
    scene: Scene, views: Sequence[View], cells: int, remark: str, size: Canvas | Paper
) -> tuple[Surround, Stage, int]:
    if isinstance(size, Paper):
        return printed.fit_paper(scene, views, cells, remark, size)
    return fit_canvas(scene, views, cells, remark, size)


def _single_pen(scene: Scene) -> Pen:
    width = SINGLE_WIDTH * (1.4 if len(scene.names) > CROWDED else 1)
    return Pen(scene, round(max(min(width, TALLEST * CANVAS_WIDTH / scene.height), 420)))


def _name(place: int, view: View) -> str:
    return f"panel-{place + 1}-{slug(view.stem)}"
