"""Keeping labels clear of the markers, lines and words on a picture. Lengths are pixels."""

import math
from collections.abc import Sequence

Box = Sequence[float]

MARKER_RADIUS = 8.0


def marker_centres(boxes: Sequence[Box], width: float, height: float) -> list[tuple[float, float]]:
    """Where the numbers of notes go: in each box's top-left corner, clear of each other."""
    centres: list[tuple[float, float]] = []
    reach = MARKER_RADIUS + 1
    for left, top, right, bottom in boxes:
        x = min(max(min(left + reach + 1, (left + right) / 2), reach), width - reach)
        y = min(max(min(top + reach + 1, (top + bottom) / 2), reach), height - reach)
        step = 2 * reach if x < width / 2 else -2 * reach
        while any(math.dist((x, y), centre) < 2 * MARKER_RADIUS for centre in centres):
            x += step
        centres.append((x, y))
    return centres


def marker_box(x: float, y: float) -> Box:
    return x - MARKER_RADIUS, y - MARKER_RADIUS, x + MARKER_RADIUS, y + MARKER_RADIUS


def clear_of(box: Box, obstacles: Sequence[Box]) -> Box:
    """The largest part of the box that one cut for each obstacle leaves."""
    for west, north, east, south in obstacles:
        left, top, right, bottom = box
        if left < east and west < right and top < south and north < bottom:
            parts = (
                (min(east, right), top, right, bottom),
                (left, min(south, bottom), right, bottom),
                (left, top, max(west, left), bottom),
                (left, top, right, max(north, top)),
            )
            box = max(parts, key=lambda part: (part[2] - part[0]) * (part[3] - part[1]))
    return box
