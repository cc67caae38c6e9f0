"""Stripes cut to a shape, as plain outlines. Some programs paint a `<pattern>` solid black."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.paths import number

STEP = re.compile(r"([MLHVmlhv])([^A-Za-z]*)")
NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)")
ROUNDING = 0.05
"""Of a stripe's width: corners are rounded no more coarsely than this."""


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
    rings: list[Floats] = []
    # Piece by piece and in order, so that each stripe is written much as the last one was.
    for piece in shapely.get_parts(area):
        left, top, right, bottom = piece.bounds
        starts = np.arange(math.floor(left / period), right / period) * period
        bands = shapely.box(starts, top, starts + width, bottom)
        cut = shapely.get_parts(piece.intersection(bands))
        for ring in shapely.get_rings(shapely.normalize(cut[shapely.area(cut) > 0])):
            rings.append(shapely.get_coordinates(ring)[:-1] @ turn.T)
    return _by_steps(rings, max(math.ceil(-math.log10(width * ROUNDING)), 1))


def _by_steps(rings: list[Floats], decimals: int) -> str:
    """Steps repeat where places do not, which suits a page that carries the file compressed."""
    words, start = list[str](), np.zeros(2)
    for ring in rings:
        corners = ring.round(decimals)
        steps = np.diff(corners, axis=0, prepend=[start]).tolist()
        (x, y), *sides = ([number(by, decimals) for by in step] for step in steps)
        words.append(f"m{x} {y}" if words else f"M{x} {y}")
        words += [f"v{y}" if x == "0" else f"h{x}" if y == "0" else f"l{x} {y}" for x, y in sides]
        words.append("z")
        start = corners[0]
    return "".join(words).replace(" -", "-")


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
