"""One cartogram for a page, whose style sheet colours the gutters and outlines."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from rectreport.common.paths import number
from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.scene.views import View
from rectreport.render.svg import marks
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element
from rectreport.render.svg.true_map import page_outlines

NARROW_SCREEN = 343
"""The width of a picture on a phone, for which a page's labels are fitted until its script runs."""
INK, PAPER = "var(--rr-ink)", "var(--rr-paper)"
SHARED = ("fill", "stroke", "font-size", "font-weight")


def page_picture(pen: Pen, view: View, across: tuple[float, float] = (0, CANVAS_WIDTH)) -> str:
    """In the canvas's units, with its text sized for the pen's width. It shows what is `across`."""
    scene, shapes, pixel, hidden = pen.scene, view.shapes, 1 / pen.zoom, view.specks(pen.zoom)
    elements = shapes.elements(1, 1)
    regions = [
        Element(
            shapes.tag,
            (),
            "",
            fill=view.fills[place],
            class_="rr-speck" if hidden[place] else view.kinds[place] and f"rr-{view.kinds[place]}",
            **elements[place],
        )
        for place in scene.order
    ]
    paths = marks.part_paths(view, view.frame, hidden, 1, 1)
    parts = [Element("path", fill=fill, d=path) for _, fill, path in paths]
    roles, obstacles, overlay = pen.roles(view), pen.obstacles(view), pen.overlay(view)
    labels = marks.label_texts(
        scene, view, view.rooms / pixel, roles, obstacles, pixel, "currentColor"
    )
    badges = [marks.badge(k + 1, *at, pixel, None, None) for k, at in enumerate(pen.markers(view))]
    written = marks.overlay_elements(scene, overlay, INK, PAPER)
    halo = marks.halo_style(pixel) if view.haloed else {}
    layers = [
        Element("g", parts, class_="rr-parts"),
        Element("g", regions, class_="rr-regions"),
        *([_seams(marks.seams(scene, shapes, 1, 1), scene.gutter)] if shapes.seam_width else ()),
        Element(
            "path", class_="rr-hatched", d=marks.hatched_path(view.changed, shapes, hidden, 1, 1)
        ),
        *pen.faint_hatching(view, shapes, 1, class_="rr-hatched"),
        Element(
            "path",
            class_="rr-edges" + " rr-strong" * (not scene.coloured_by_group),
            d=shapes.group_path(hidden, 1, 1),
        ),
        Element("g", _gathered(labels, pixel), "", class_="rr-labels", aria_hidden="true", **halo),
        Element(
            "g", written, class_="rr-written", aria_hidden="true", transform=f"scale({pixel:.4f})"
        ),
        Element("g", badges, class_="rr-markers", aria_hidden="true"),
    ]
    if view.flow:
        # The script needs the cartogram's layers to be there, under the text.
        for layer in layers[:-3]:
            layer["style"] = f"opacity:0;{layer.attribs.get('style', '')}"
        layers.insert(0, page_outlines(pen, view))
    left, right = across
    box = (left, overlay.top * pixel, right - left, (overlay.bottom - overlay.top) * pixel)
    picture = Element(
        "svg",
        layers,
        class_="rr-map",
        viewBox=" ".join(map(number, box)),
        style=f"--rr-gutter:{number(scene.gutter)}px;--rr-pixel:{number(pixel)}px",
        role="img",
        aria_label=view.alt,
    )
    # A ">" in a text or an attribute is escaped, so this is always the end of a tag.
    return str(picture.tostring()).replace(" />", "/>")


def _gathered(labels: list[Element], pixel: float) -> list[Element]:
    """In few bytes, since the script sets them again. Labels that look alike share a group."""
    decimals = max(math.ceil(-math.log10(pixel / 2)), 0)
    groups = defaultdict(list)
    for label in labels:
        for element in (label, *label.elements):
            for axis in {"x", "y"} & element.attribs.keys():
                element[axis] = round(element[axis], decimals)
        if label.elements:
            _take_first_line(label)
        groups[tuple(label.attribs.pop(name, None) for name in SHARED)].append(label)
    return [
        Element("g", texts, "", **dict(zip(SHARED, look, strict=True)))
        for look, texts in groups.items()
    ]


def _take_first_line(label: Element) -> None:
    """It needs no span of its own. The others then inherit its weight."""
    first = label.elements.pop(0)
    label.text, weight = first.text, first.attribs.get("font-weight")
    label.attribs |= first.attribs
    for span in label.elements:
        if span.attribs.pop("font-weight", None) != weight:
            span["font-weight"] = "400"


def _seams(seams: Mapping[str, Any], gutter: float) -> Element:
    """They stay thinner than the gutters, however far a reader zooms in."""
    width = f"calc({number(seams['stroke_width'] / gutter)}*var(--rr-gutter))"
    style = f"stroke:{PAPER};stroke-width:{width};pointer-events:none"
    return Element("path", class_="rr-seams", style=style, **seams)
