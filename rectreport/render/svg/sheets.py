"""Whole SVG files: one panel, or all of them on a grid."""

import math
from collections.abc import Sequence

from rectreport.render.scene.placing import CANVAS_WIDTH
from rectreport.render.scene.scene import Scene, View, legend_for
from rectreport.render.svg import typeset
from rectreport.render.svg.drawing import Pen, slug
from rectreport.render.svg.elements import Element, document, number

MARGIN, COLUMN_GAP, ROW_GAP, CAPTION_GAP = 28, 40, 32, 12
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


def single_pen(scene: Scene) -> Pen:
    width = SINGLE_WIDTH * (1.4 if len(scene.names) > CROWDED else 1)
    return Pen(scene, round(max(min(width, TALLEST * CANVAS_WIDTH / scene.height), 420)))


def panel_svg(scene: Scene, view: View) -> str:
    return _grid(single_pen(scene), [view], 1, "")


def multiples_svg(scene: Scene) -> str:
    columns = columns_for(scene)
    width = CELL_WIDTHS[columns] * (1.3 if len(scene.names) > CROWDED else 1)
    pen = single_pen(scene) if columns == 1 else Pen(scene, round(width))
    return _grid(pen, scene.views, columns, scene.scale_note)


def _grid(pen: Pen, views: list[View], columns: int, remark: str) -> str:
    cells, y = [], 0.0
    for start in range(0, len(views), columns):
        row = views[start : start + columns]
        captions = [typeset.caption(pen, view) for view in row]
        notes = [typeset.notes(pen, view) for view in row]
        top = max(caption.height for caption in captions) + CAPTION_GAP
        depth = max(view.land_rows[1] for view in row) * pen.zoom
        for column, view in enumerate(row):
            name = f"panel-{start + column + 1}-{slug(view.stem)}"
            parts = [
                captions[column].at(0, 0, f"{name}-caption"),
                shifted(
                    pen.panel(view, name), 0, top - view.land_rows[0] * pen.zoom, f"{name}-map"
                ),
            ]
            if view.notes:
                parts.append(notes[column].at(0, top + depth, f"{name}-notes"))
            place = columns - 1 - column if pen.scene.style.language.right_to_left else column
            cells.append(shifted(parts, place * (pen.width + COLUMN_GAP), y, name))
        y += top + depth + max(note.height for note in notes) + ROW_GAP
    width = columns * (pen.width + COLUMN_GAP) - COLUMN_GAP
    return sheet(pen, views, cells, (width, y - ROW_GAP), remark)


def shifted(elements: Sequence[Element], x: float, y: float, name: str) -> Element:
    return Element("g", elements, id=name, transform=f"translate({number(x)} {number(y)})")


def sheet(
    pen: Pen, views: list[View], body: list[Element], size: tuple[float, float], remark: str
) -> str:
    """A file with the title and legend above the body, and the notes and source below."""
    scene, (width, height) = pen.scene, size
    header = typeset.header(scene, width)
    legend = typeset.legend_block(pen, legend_for(scene.style, views), width)
    footer = typeset.footer(scene, width, remark)
    parts, y = [header.at(MARGIN, MARGIN - 4, "title")], MARGIN + header.height + 12
    if legend.elements:
        parts.append(legend.at(MARGIN, y, "legend"))
        y += legend.height + 20
    parts.append(shifted(body, MARGIN, y, "panels"))
    y += height
    if footer.elements:
        parts.append(footer.at(MARGIN, y + 22, "source"))
        y += footer.height + 16
    # Video wants even sizes, at one and a half times these.
    width, height = (4 * math.ceil(length / 4) for length in (width + 2 * MARGIN, y + MARGIN))
    front = [
        Element("title", text=scene.title),
        Element("desc", text=" ".join(view.alt for view in views[:12])),
        Element("rect", id="background", width=width, height=height, fill=pen.scheme.paper),
    ]
    return document(
        width,
        height,
        front + parts,
        role="img",
        lang=scene.style.language.tag,
        font_family=scene.style.look.font,
        text_rendering="geometricPrecision",
    )
