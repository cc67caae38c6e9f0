"""Choosing the fullest label that fits a rectangle. All lengths are pixels.

templates/script/labels.js does the same in the browser, at the size that a reader really has.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rectreport.render.text.metrics import Ruler

Box = Sequence[float]

LINE_HEIGHT = 1.16
BASELINE = 0.35
"""From the middle of a line down to its baseline, in ems."""
VALUE_PADDING, NAME_PADDING, SHORT_PADDING = (8.0, 4.0), (5.0, 1.5), (2.5, 1.0)
"""Along the text and across it. A fuller label must have more air, or a panel looks crowded."""
SMALLEST_NAME, SMALLEST_SHORT, USUAL, LARGEST = 10, 9, 11, 16
SIDE_PER_SIZE = 7.5
TALL = 1.4
MARKER_RADIUS = 8.0
INLINE_GAP = "\u00a0\u00a0"


class Form(NamedTuple):
    """One way to set a label."""

    lines: tuple[str, ...]
    value: str
    inline: bool
    """Whether the value follows the name on its line."""
    length: float
    """In ems, as is the depth."""
    depth: float
    padding: tuple[float, float]

    def largest_size(self, turned: bool, width: float, height: float) -> float:
        along, across = (height, width) if turned else (width, height)
        return min((along - self.padding[0]) / self.length, (across - self.padding[1]) / self.depth)


class Label(NamedTuple):
    form: Form
    turned: bool
    size: int

    def fits(self, width: float, height: float) -> bool:
        return self.size <= self.form.largest_size(self.turned, width, height)


@dataclass(frozen=True)
class Labeller:
    """Labels for one region."""

    wrappings: list[tuple[str, ...]]
    short: str
    ruler: Ruler

    def fit(self, value: str, width: float, height: float) -> Label | None:
        if min(width, height) < SMALLEST_SHORT * LINE_HEIGHT:
            return None
        wanted = min(max(math.sqrt(width * height) / SIDE_PER_SIZE, USUAL), LARGEST)
        for turned, smallest, forms in self._ladder(value, height > TALL * width):
            best = None
            for form in forms:
                size = int(min(wanted, form.largest_size(turned, width, height)))
                if size >= smallest and (best is None or size > best.size + 1):
                    best = Label(form, turned, size)
            if best:
                return best
        return None

    def _ladder(self, value: str, tall: bool) -> Iterator[tuple[bool, int, list[Form]]]:
        valued = [self._form(lines, value, VALUE_PADDING) for lines in self.wrappings]
        valued.append(self._form(self.wrappings[0], value, VALUE_PADDING, inline=True))
        turns = (False, True) if tall else (False,)
        for turned in turns:
            yield turned, SMALLEST_NAME, valued
            yield turned, SMALLEST_NAME, [self._form(w, "", NAME_PADDING) for w in self.wrappings]
        for turned in turns if self.short else ():
            yield turned, SMALLEST_SHORT, [self._form((self.short,), "", SHORT_PADDING)]

    def _form(
        self, lines: tuple[str, ...], value: str, padding: tuple[float, float], inline: bool = False
    ) -> Form:
        width = self.ruler.width
        name = max(width(line, bool(value)) for line in lines)
        length = name + width(INLINE_GAP + value) if inline else max(name, width(value), 0.01)
        rows = len(lines) + bool(value and not inline)
        return Form(lines, value, inline, length, LINE_HEIGHT * rows, padding)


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


def clear_of(box: Box, markers: Sequence[tuple[float, float]]) -> Box:
    """The largest part of the box that one cut for each marker leaves."""
    reach = MARKER_RADIUS
    for x, y in markers:
        left, top, right, bottom = box
        if left < x + reach and x - reach < right and top < y + reach and y - reach < bottom:
            parts = (
                (x + reach, top, right, bottom),
                (left, y + reach, right, bottom),
                (left, top, x - reach, bottom),
                (left, top, right, y - reach),
            )
            box = max(parts, key=lambda part: (part[2] - part[0]) * (part[3] - part[1]))
    return box
