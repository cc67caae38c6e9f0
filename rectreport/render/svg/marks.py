"""The marks that pages and files share: parts, seams, hatching, labels, badges and notes."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any

from rectreport.colour.colours import BLACK, DARK_INK, WHITE, ink_on
from rectreport.common.arrays import Bools
from rectreport.common.paths import number
from rectreport.model.shapes import Boxes, Shapes
from rectreport.render.annotations.free_space import LEADING
from rectreport.render.annotations.overlay import PADDING, Overlay
from rectreport.render.scene.parts import MIXED
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import HOLLOW, Frame, View
from rectreport.render.svg.elements import Element
from rectreport.render.text.labels import (
    BASELINE,
    INLINE_GAP,
    LINE_HEIGHT,
    MARKER_RADIUS,
    Box,
    Label,
    Role,
    clear_of,
    roles,
)

HALO = 3.5
"""The stroke behind a label that lies across parts, in pixels."""
HATCH_SHARE, HATCH_OPACITY = 0.36, 0.3
SEAM_OPACITY = 0.6
DOT = 2.2
"""The radius of the end of a leader."""


def part_paths(
    view: View, frame: Frame, hidden: Bools, zoom: float, decimals: int
) -> Iterator[tuple[int, str, str]]:
    fills = [share.fills for share in view.shares]
    return frame.shapes.part_paths(fills, frame.fractions, hidden, zoom, decimals)


def hatched_path(
    regions: Sequence[int], shapes: Shapes, hidden: Bools, zoom: float, decimals: int
) -> str:
    return "".join(shapes.outlines([it for it in regions if not hidden[it]], zoom, decimals))


def loose_paths(view: View, shapes: Shapes, zoom: float) -> dict[str, str]:
    def fill_of(region: int, part: int) -> str:
        # A piece that only the other panel has may be of a part that this one lacks.
        return (view.shares[part].fills if 0 <= part < len(view.shares) else view.colours)[region]

    return shapes.loose_paths(fill_of, zoom)


def seams(scene: Scene, shapes: Shapes, zoom: float, decimals: int) -> dict[str, Any]:
    """The attributes of the lines inside the regions."""
    return {
        "d": shapes.seam_path(zoom, decimals),
        "fill": "none",
        "stroke_width": min(shapes.seam_width, scene.gutter / 3) * zoom,
        "stroke_opacity": SEAM_OPACITY,
    }


def hatching(name: str, period: float) -> Element:
    """Dark, since that spoils neither a white label nor much of a black one's contrast."""
    stripe = Element(
        "rect", width=period * HATCH_SHARE, height=period, fill=BLACK, opacity=HATCH_OPACITY
    )
    tile = {"width": period, "height": period, "patternUnits": "userSpaceOnUse"}
    pattern = Element("pattern", [stripe], "", id=name, patternTransform="rotate(45)", **tile)
    return Element("defs", [pattern])


def label_roles(scene: Scene, rooms: Boxes, values: Sequence[str]) -> list[Role]:
    sides = (rooms[:, 2:] - rooms[:, :2]).tolist()
    return roles(scene.labellers, scene.labelling, sides, values)


def label_texts(
    scene: Scene,
    view: View,
    rooms: Boxes,
    given: Sequence[Role],
    obstacles: Sequence[Box],
    pixel: float,
    on_paper: str,
    agreed: Mapping[int, Label | None] | None = None,
    striped: Container[str] = (),
) -> list[Element]:
    """`rooms` are in pixels, each of which is `pixel` of the picture's own units.

    A region has its `agreed` label wherever that fits. On a `striped` fill, a label has a halo.
    """
    texts, agreed = [], agreed or {}
    for place, box in enumerate(rooms.tolist()):
        left, top, right, bottom = clear_of(box, obstacles)
        label, sides = agreed.get(place), (right - left, bottom - top)
        if place not in agreed or (label and not label.fits(sides[0] + 1e-6, sides[1] + 1e-6)):
            label = scene.labellers[place].fit(given[place], view.briefs[place], *sides)
        if label:
            ground = view.grounds[place]
            paint = label_paint(ground, on_paper, ground in striped or view.is_seamed(place))
            texts.append(label_text(label, pixel, (left + right) / 2, (top + bottom) / 2, **paint))
    return texts


def label_paint(ground: str, on_paper: str, ringed: bool = False) -> dict[str, str]:
    """A `ringed` label has a halo of the ground's own colour."""
    if ground == HOLLOW:
        return {"fill": on_paper}
    if ground == MIXED:
        return {"fill": DARK_INK, "stroke": WHITE}
    return {"fill": ink_on(ground)} | ({"stroke": ground} if ringed else {})


def halo_style(pixel: float = 1) -> dict[str, Any]:
    return {"stroke_width": HALO * pixel, "stroke_linejoin": "round", "paint_order": "stroke"}


def label_text(label: Label, pixel: float = 1, x: float = 0, y: float = 0, **more: Any) -> Element:
    """A label centred on a point. Its name is bold if a value follows."""
    form, size = label.form, label.size * pixel
    if label.upright:
        return Element(
            "text", _columns(form.lines, size, x * pixel, y * pixel), font_size=size, **more
        )
    rows = [(line, "bold" if form.value else None) for line in form.lines]
    if form.value and not form.inline:
        rows.append((form.value, None))
    first = size * (BASELINE - LINE_HEIGHT * (len(rows) - 1) / 2)
    turn = f"rotate(-90 {number(x * pixel)} {number(y * pixel)})" if label.turned else None
    x, y = x * pixel, y * pixel + first
    if not form.value and len(rows) == 1:
        return Element("text", text=rows[0][0], x=x, y=y, font_size=size, transform=turn, **more)
    spans = [
        Element("tspan", text=text, x=x, y=y + row * size * LINE_HEIGHT, font_weight=weight)
        for row, (text, weight) in enumerate(rows)
    ]
    if form.inline:
        spans.append(Element("tspan", text=INLINE_GAP + form.value))
    return Element("text", spans, font_size=size, transform=turn, **more)


def _columns(lines: Sequence[str], size: float, x: float, y: float) -> list[Element]:
    """From the top downwards, and from right to left."""
    top = y + size * (BASELINE - (max(map(len, lines)) - 1) / 2)
    right = x + size * LINE_HEIGHT * (len(lines) - 1) / 2
    return [
        Element("tspan", text=char, x=right - size * LINE_HEIGHT * column, y=top + size * row)
        for column, line in enumerate(lines)
        for row, char in enumerate(line)
    ]


def badge(
    count: int, x: float, y: float, pixel: float, ink: str | None, paper: str | None
) -> Element:
    disc = Element("circle", cx=x * pixel, cy=y * pixel, r=MARKER_RADIUS * pixel, fill=ink)
    digits = Element(
        "text",
        text=str(count),
        x=x * pixel,
        y=(y + 10 * BASELINE) * pixel,
        fill=paper,
        font_size=10 * pixel,
        font_weight="bold",
        text_anchor="middle",
    )
    return Element("g", [disc, digits])


def overlay_elements(scene: Scene, overlay: Overlay, ink: str, paper: str) -> list[Element]:
    elements = []
    for writing in overlay.writings:
        left, top, right, bottom = writing.box.tolist()
        if writing.leader is not None:
            x, y = writing.leader[:2].tolist()
            path = "M{} {}L{} {}".format(*map(number, writing.leader.tolist()))
            elements += [
                # A solid halo would look like a border across the land.
                Element("path", d=path, stroke=paper, stroke_width=2.6, stroke_opacity=0.35),
                Element("circle", cx=x, cy=y, r=DOT + 0.5, fill=ink, stroke=paper),
                Element("path", d=path, stroke=ink),
            ]
        if writing.on_land:
            sides = {"width": right - left + 2 * PADDING, "height": bottom - top + PADDING}
            corner = {"x": left - PADDING, "y": top - PADDING / 2}
            plate = {
                "rx": 3,
                "fill": paper,
                "fill_opacity": 0.88,
                "stroke": ink,
                "stroke_width": 0.5,
            }
            elements.append(Element("rect", (), "", **corner, **sides, **plate))
        x = {"start": left, "middle": (left + right) / 2, "end": right}[writing.anchor]
        elements += [
            Element(
                "text",
                text=scene.style.language.directed(line.text),
                x=x,
                y=top + writing.size * (LEADING * (row + 0.5) + BASELINE),
                fill=ink,
                font_size=writing.size,
                font_weight="bold" if line.bold else None,
                text_anchor=writing.anchor,
            )
            for row, line in enumerate(writing.lines)
            if line.text
        ]
    return elements


def slug(text: str) -> str:
    """Part of an id, which an editor shows as the name of a layer."""
    return re.sub(r"[\W_]+", "-", text)[:40].strip("-")
