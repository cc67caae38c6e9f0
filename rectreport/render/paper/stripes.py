"""Stripes cut to a shape, as plain outlines. Some programs paint a `<pattern>` solid black."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.svg.elements import number

STEP = re.compile(r"([MLHVmlhv])([^A-Za-z]*)")
NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)")


def stripes_path(shape: Mapping[str, Any], degrees: float, period: float, width: float) -> str:
    """`shape` has the attributes of a rectangle, or of a path of straight lines.

    The stripes are upright before they are turned clockwise, and line up from shape to shape.
    """
    import shapely

    angle = math.radians(degrees)
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    pieces = shapely.make_valid([shapely.Polygon(ring @ turn) for ring in _rings(shape)] or None)
    if pieces is None:
        return ""
    # A ring inside another is a hole.
    area = shapely.Polygon()
    for piece in sorted(pieces, key=lambda piece: -piece.area):
        is_hole = area.contains(piece.representative_point())
        area = area.difference(piece) if is_hole else area.union(piece.buffer(0))
    if area.is_empty:
        return ""
    left, top, right, bottom = area.bounds
    starts = np.arange(math.floor(left / period), right / period) * period
    cut = shapely.get_parts(area.intersection(shapely.box(starts, top, starts + width, bottom)))
    rings = shapely.get_rings(cut[shapely.area(cut) > 0])
    return "".join(
        "M" + " ".join(map(number, (shapely.get_coordinates(ring)[:-1] @ turn.T).ravel())) + "Z"
        for ring in rings
    )


def _rings(shape: Mapping[str, Any]) -> Iterator[Floats]:
    if "d" not in shape:
        x, y, width, height = (float(shape.get(key, 0)) for key in ("x", "y", "width", "height"))
        yield np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        return
    rings: list[list[tuple[float, float]]] = []
    x = y = 0.0
    for letter, text in STEP.findall(shape["d"]):
        numbers, kind = list(map(float, NUMBER.findall(text))), letter.upper()
        if kind == "M":
            x, y = rings[-1][0] if rings else (x, y)
            rings.append([])
        for k in range(0, len(numbers), 2 if kind in "ML" else 1):
            if kind != "V":
                x = numbers[k] + x * letter.islower()
            if kind != "H":
                y = numbers[k + (kind != "V")] + y * letter.islower()
            rings[-1].append((x, y))
    yield from (np.array(ring) for ring in rings if len(ring) > 2)
