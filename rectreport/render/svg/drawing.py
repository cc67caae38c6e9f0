"""One cartogram as SVG: rectangles, labels and the numbers of notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rectreport.render.colour.colours import ink_on
from rectreport.render.scene.placing import CANVAS_WIDTH, Boxes, decimals_for
from rectreport.render.scene.scene import HOLLOW, Scene, View
from rectreport.render.scene.theme import Scheme
from rectreport.render.svg.elements import Element, number
from rectreport.render.text.labels import (
    BASELINE,
    INLINE_GAP,
    LINE_HEIGHT,
    MARKER_RADIUS,
    Label,
    clear_of,
    marker_centres,
)

NARROW_SCREEN = 343
"""The width of a picture on a phone, for which a page's labels are fitted until its script runs."""


@dataclass(frozen=True)
class Pen:
    """Draws a scene's panels at one width, for a file of its own."""

    scene: Scene
    width: float

    @property
    def zoom(self) -> float:
        return self.width / CANVAS_WIDTH

    @property
    def height(self) -> float:
        return self.scene.height * self.zoom

    @property
    def scheme(self) -> Scheme:
        return self.scene.style.look.scheme

    def panel(self, view: View, name: str, boxes: Boxes | None = None) -> list[Element]:
        """`name` starts each group's id. `boxes` stand in for the view's own."""
        land = (view.boxes if boxes is None else boxes)[: len(view.fills)] * self.zoom
        rects = [
            Element(
                "rect",
                id=f"{name}-{place + 1}-{slug(self.scene.names[place])}",
                fill=view.fills[place],
                **shape,
                **self.outline(view.kinds[place]),
            )
            for place, shape in _shapes(self.scene, land)
        ]
        markers = self.markers(view, land)
        labels = _labels(self.scene, view, land, markers, 1, self.scheme.ink)
        groups = [
            Element("g", rects, id=f"{name}-regions", **self.gutters()),
            Element("g", labels, id=f"{name}-labels", text_anchor="middle"),
        ]
        if markers:
            groups.append(Element("g", self.badges(markers), id=f"{name}-markers"))
        return groups

    def markers(self, view: View, land: Boxes) -> list[tuple[float, float]]:
        boxes = [land[region].tolist() for region, _ in view.notes]
        return marker_centres(boxes, self.width, self.height)

    def badges(self, centres: Sequence[tuple[float, float]]) -> list[Element]:
        return [self.badge(place + 1, x, y) for place, (x, y) in enumerate(centres)]

    def badge(self, count: int, x: float, y: float) -> Element:
        return _badge(count, x, y, 1, self.scheme.ink, self.scheme.paper)

    def gutters(self) -> dict[str, Any]:
        return {"stroke": self.scheme.paper, "stroke_width": self.scene.gutter * self.zoom}

    def outline(self, kind: str) -> dict[str, Any]:
        if not kind:
            return {}
        if kind == "highlight":
            return {"stroke": self.scheme.ink, "stroke_width": 1.75}
        dashes = "2 2" if kind == "missing" else None
        return {"stroke": self.scheme.muted, "stroke_width": 0.75, "stroke_dasharray": dashes}


def page_picture(scene: Scene, view: View) -> str:
    """For a page, whose style sheet colours the gutters and outlines."""
    land = view.boxes[: len(view.fills)]
    rects = [
        Element(
            "rect",
            fill=view.fills[place],
            class_=view.kinds[place] and f"rr-{view.kinds[place]}",
            **shape,
        )
        for place, shape in _shapes(scene, land)
    ]
    pixel = CANVAS_WIDTH / NARROW_SCREEN
    noted = [(land[region] / pixel).tolist() for region, _ in view.notes]
    markers = marker_centres(noted, NARROW_SCREEN, scene.height / pixel)
    labels = _labels(scene, view, land / pixel, markers, pixel, "currentColor")
    badges = [_badge(n + 1, x, y, pixel, None, None) for n, (x, y) in enumerate(markers)]
    groups = [
        Element("g", rects, class_="rr-regions", stroke_width=scene.gutter),
        Element("g", labels, class_="rr-labels", aria_hidden="true"),
        Element("g", badges, class_="rr-markers", aria_hidden="true"),
    ]
    box = "0 {1} {0} {2}".format(*map(number, (CANVAS_WIDTH, *view.land_rows)))
    picture = Element("svg", groups, class_="rr-map", viewBox=box, role="img", aria_label=view.alt)
    return str(picture.tostring())


def label_text(label: Label, pixel: float = 1, x: float = 0, y: float = 0, **more: Any) -> Element:
    """A label centred on a point. Its name is bold if a value follows."""
    form, size = label.form, label.size * pixel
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


def label_ink(fill: str, on_paper: str) -> str:
    return on_paper if fill == HOLLOW else ink_on(fill)


def slug(text: str) -> str:
    """Part of an id, which an editor shows as the name of a layer."""
    return re.sub(r"[\W_]+", "-", text)[:40].strip("-")


def _shapes(scene: Scene, land: Boxes) -> list[tuple[int, dict[str, Any]]]:
    """Edges are rounded before they are subtracted, so that neighbours still meet exactly."""
    decimals = decimals_for((land[:, 2:] - land[:, :2]).min())
    edges = land.round(decimals)
    rows = np.hstack([edges[:, :2], edges[:, 2:] - edges[:, :2]]).tolist()
    names = ("x", "y", "width", "height")
    return [
        (place, {key: number(size, decimals) for key, size in zip(names, rows[place], strict=True)})
        for place in scene.order
    ]


def _labels(
    scene: Scene,
    view: View,
    land: Boxes,
    markers: Sequence[tuple[float, float]],
    pixel: float,
    on_paper: str,
) -> list[Element]:
    texts = []
    for place, box in enumerate(land.tolist()):
        left, top, right, bottom = clear_of(box, markers)
        label = scene.labellers[place].fit(view.briefs[place], right - left, bottom - top)
        if label:
            ink = label_ink(view.fills[place], on_paper)
            texts.append(label_text(label, pixel, (left + right) / 2, (top + bottom) / 2, fill=ink))
    return texts


def _badge(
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
