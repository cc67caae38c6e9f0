"""The true map as a mark: at rest, on its way to a panel, or small beside the search box."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import FAINT, HOLLOW, View
from rectreport.render.svg import marks
from rectreport.render.svg.elements import Element
from rectreport.render.truemap.flows import FADE, Flow

if TYPE_CHECKING:
    from rectreport.render.svg.drawing import Pen


GUTTER, WIDEST_GUTTER = 0.6, 1.0
"""As a share of a cartogram's, and in pixels, since a coast has far more detail to lose."""
PAGE_FINENESS = 16
"""As in templates/style/truemap.css."""
KINDS = ("zero", "missing", "highlight")

Tracer = Callable[..., Element]
"""Makes a path with some attributes from some flows."""
SIZE = 600
"""Coordinates are whole numbers up to this, about two to a pixel."""


def flowing_layers(pen: "Pen", view: View, name: str) -> list[Element]:
    """What `Pen.panel` gives for a view that has a `flow`."""
    assert view.flow
    truth, target = view.flow.truth, view.flow.target

    def trace(flows: Sequence[Flow], **paint: Any) -> Element:
        return Element("path", (), "", d=flows_path(flows, truth, pen.zoom, 2), **paint)

    layers = outline_layers(pen, view, name, trace)
    if truth < FADE:
        # Parts, seams and groups have no place on the true map, and fade in at the very end.
        shapes = pen.land(replace(view, flow=None, islands=target.islands), name, target.frame)
        layers.append(Element("g", shapes, opacity=1 - truth / FADE))
    layers.append(outline_labels(pen, view, f"{name}-labels"))
    if truth == 1 and (notes := pen.notes(view)):
        layers.append(Element("g", notes, id=f"{name}-markers"))
    return layers


def outline_layers(pen: "Pen", view: View, name: str, trace: Tracer) -> list[Element]:
    scene, paper = pen.scene, pen.scheme.paper
    lands, strokes = _shapes(pen, view, trace, paper, pen.hatched()["fill"])
    for place, land in zip(scene.true_map.order, lands, strict=True):
        land["id"] = f"{name}-land-{place + 1}-{marks.slug(scene.names[place])}"
    gutter = {"stroke": paper, "stroke_width": min(GUTTER * scene.gutter * pen.zoom, WIDEST_GUTTER)}
    lined = [trace(flows, fill="none", **pen.outline(kind)) for kind, flows in strokes.items()]
    return [
        Element("g", [*lands, *lined], "", id=f"{name}-lands", stroke_linejoin="round", **gutter)
    ]


def outline_labels(pen: "Pen", view: View, name: str) -> Element:
    """A label keeps one role through each half of the way, so that it flickers less."""
    assert view.flow
    scene, truth, target = pen.scene, view.flow.truth, view.flow.target
    nearer, briefs = (
        (scene.true_map.rooms, view.briefs) if truth >= 0.5 else (target.rooms, target.briefs)
    )
    roles = marks.label_roles(scene, nearer * pen.zoom, briefs)
    obstacles = pen.obstacles(view) if truth == 1 else pen.outside
    texts = marks.label_texts(
        scene, view, view.rooms * pen.zoom, roles, obstacles, 1, pen.scheme.ink
    )
    return Element("g", texts, "", id=name, **pen.lettering(False))


def page_outlines(pen: "Pen", view: View) -> Element:
    """For a page, whose style sheet colours the gutters and outlines. Hatching needs its script."""

    def trace(flows: Sequence[Flow], **paint: Any) -> Element:
        return Element("path", (), "", d=flows_path(flows, view.truth, PAGE_FINENESS, 0), **paint)

    lands, strokes = _shapes(pen, view, trace, "inherit", "")
    lined = [trace(flows, class_=f"rr-{kind}") for kind, flows in strokes.items()]
    layers = [*lands, Element("g", lined, class_="rr-strokes")]
    return Element("g", layers, class_="rr-outlines", transform=f"scale({1 / PAGE_FINENESS})")


def flows_path(flows: Sequence[Flow], truth: float, zoom: float, decimals: int) -> str:
    """In steps from point to point, which are short to write."""
    parts = []
    for flow in flows:
        points = np.rint(flow.at(truth) * zoom * 10**decimals).astype(int)
        steps = np.diff(points, axis=0, prepend=0).ravel() / 10**decimals
        x, y, *rest = (f"{step:g}" for step in steps.tolist())
        parts.append(f"M{x} {y}l{' '.join(rest)}z")
    return "".join(parts).replace(" -", "-")


def _shapes(
    pen: "Pen", view: View, trace: Tracer, hollow: str, hatched: str
) -> tuple[list[Element], dict[str, list[Flow]]]:
    """A group for each region in the order of drawing, and the rings of each kind of outline."""
    assert view.flow
    true_map, changed = pen.scene.true_map, set(view.changed if hatched else ())
    flows, lands = true_map.flows(view.panel.id), []
    for place in true_map.order:
        # An island slides under its main land, and a hollow region hides what it lies on.
        fill = hollow if view.colours[place] == HOLLOW else view.colours[place]
        paints: list[dict[str, Any]] = [{"fill": fill}, *[{"fill": hatched}] * (place in changed)]
        if hatched and place in view.faint:
            paints.append({"fill": hatched, "fill_opacity": FAINT})
        pieces = filter(None, (flows[place].islands, flows[place].main))
        lands.append(Element("g", [trace(piece, **each) for piece in pieces for each in paints]))
    strokes = {
        kind: [flow for k, its in enumerate(view.kinds) if its == kind for flow in flows[k].main]
        for kind in KINDS
        if kind in view.kinds
    }
    return lands, strokes


def locator_svg(scene: Scene) -> str:
    """A path for each region in order, in the opening colours, if there are outlines."""
    regions = scene.project.geography.regions
    rings = [ring for region in regions for ring in region.outline if len(ring)]
    if not rings or scene.project.presentation.hides_outlines:
        return ""
    points = np.concatenate(rings)
    corner, extent = points.min(axis=0), np.ptp(points, axis=0)
    zoom = SIZE / (extent.max() or 1)
    fills = [None if fill == HOLLOW else fill for fill in scene.opening.colours]
    paths = [
        Element("path", d=_outline([(ring - corner) * zoom for ring in region.outline]), fill=fill)
        for region, fill in zip(regions, fills, strict=True)
    ]
    width, height = np.maximum(np.ceil(extent * zoom), 1).astype(int)
    picture = Element(
        "svg",
        paths,
        class_="rr-locator",
        viewBox=f"0 0 {width} {height}",
        style=f"stroke-width:{min(max(10 / len(regions) ** 0.5, 0.2), 1.5):.1f}",
        role="img",
        aria_label=scene.style.words("true_map"),
    )
    return str(picture.tostring())


def _outline(rings: list[Floats]) -> str:
    parts = []
    for ring in filter(len, rings):
        points = ring.round().astype(int)
        steps = np.diff(points, axis=0)
        steps = steps[steps.any(axis=1)]
        if len(steps) >= 3:
            moves = " ".join(map(str, steps.ravel().tolist())).replace(" -", "-")
            parts.append(f"M{points[0, 0]} {points[0, 1]}l{moves}z")
    if not parts and any(map(len, rings)):
        x, y = max(rings, key=len)[0].round().astype(int)
        return f"M{x - 1} {y - 1}h3v3h-3z"
    return "".join(parts)
