"""Lengths and outlines as SVG writes them."""

import math
from collections.abc import Iterable, Sequence

from rectreport.common.arrays import Floats

Corners = Sequence[Sequence[float]]


def number(value: float, decimals: int = 2) -> str:
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be drawn")
    text = f"{value:.{decimals}f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def decimals_for(thinnest: float) -> int:
    """Enough that rounding both its ends changes this length by 0.1% at most."""
    return min(max(math.ceil(math.log10(1000 / max(thinnest, 1e-12))), 1), 12)


def boxes_path(boxes: Floats, decimals: int = 2) -> str:
    rows = ([number(edge, decimals) for edge in box] for box in boxes.tolist())
    return "".join(f"M{left} {top}H{right}V{bottom}H{left}Z" for left, top, right, bottom in rows)


def rings_path(rings: Iterable[Floats], decimals: int, form: Corners = ()) -> str:
    """Rings of one `form` get the same commands, even those that have shrunk to a point."""
    path = []
    for corners in (ring.tolist() for ring in rings):
        written, like = [[number(at, decimals) for at in it] for it in corners], form or corners
        path.append("M{} {}".format(*written[0]))
        for (x, y), start, end in zip(written[1:], like, like[1:], strict=False):
            is_upright, is_level = start[0] == end[0], start[1] == end[1]
            path.append(f"V{y}" if is_upright else f"H{x}" if is_level else f"L{x} {y}")
        path.append("Z")
    return "".join(path)
