"""The small true map."""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import HOLLOW
from rectreport.render.svg.elements import Element

SIZE = 600
"""Coordinates are whole numbers up to this, about two to a pixel."""


def locator_svg(scene: Scene) -> str:
    """A path for each region in order, in the opening colours, if there are outlines."""
    regions = scene.project.geography.regions
    rings = [ring for region in regions for ring in region.outline if len(ring)]
    if not rings:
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
