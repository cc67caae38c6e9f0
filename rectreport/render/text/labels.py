"""Labels that fit, look like one system and keep clear of markers. All lengths are pixels.

templates/script/picture/labels.js does the same in the browser, at the size that a reader has.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

from rectreport.render.text.metrics import Ruler

Role = Literal[
    "name", "level name", "short", "short and value", "name or nothing", "none",
    "counted name", "counted level name", "counted short",
]  # fmt: skip
"""The fullest label that a region may have in one picture. A counted one keeps its value first."""

COUNTED = "counted "

LINE_HEIGHT = 1.16
BASELINE = 0.35
"""From the middle of a line down to its baseline, in ems."""
USUAL, LARGEST = 11, 16
SIDE_PER_SIZE = 7.5
TALL = 1.4
INLINE_GAP = "\u00a0\u00a0"
TURNING_COST = 2
"""How much land with level names it takes to make up for some whose name is turned."""
LARGE = 0.01
"""No region with this share of the land has a code while a smaller one has a name."""
SQUARE = re.compile("[\u3041-\u3096\u30a1-\u30fa\u3400-\u9fff\uac00-\ud7a3々]+")
Box = Sequence[float]
MARKER_RADIUS = 8.0


class Rung(NamedTuple):
    """The least that one kind of label needs. A fuller one needs more air, or it looks crowded."""

    size: int
    along: float
    across: float


VALUED, NAMED, SHORT = Rung(10, 8, 4), Rung(9, 3.5, 1), Rung(9, 2.5, 1)


class Form(NamedTuple):
    """One way to set a label."""

    lines: tuple[str, ...]
    value: str
    inline: bool
    """Whether the value follows the name on its line."""
    length: float
    """In ems, as is the depth."""
    depth: float
    rung: Rung

    def largest_size(self, turned: bool, width: float, height: float) -> float:
        along, across = (height, width) if turned else (width, height)
        return min(
            (along - self.rung.along) / self.length, (across - self.rung.across) / self.depth
        )


class Label(NamedTuple):
    form: Form
    turned: bool
    size: int
    upright: bool = False

    def fits(self, width: float, height: float) -> bool:
        return self.size <= self.form.largest_size(self.turned, width, height)


@dataclass(frozen=True)
class Labeller:
    """Labels for one region."""

    wrappings: list[tuple[str, ...]]
    short: str
    """Empty if it has no abbreviation."""
    ruler: Ruler
    largest: int = LARGEST
    upright: bool = False
    """Whether its turned name is written downwards, as in Japanese. No value goes with that."""
    is_foremost: bool = False
    """In print, where no tooltip can help, the largest regions give up air to keep their values."""

    def fit(self, role: Role, value: str, width: float, height: float) -> Label | None:
        if role == "none" or min(width, height) < SHORT.size * self._line_box:
            return None
        wanted = min(max(math.sqrt(width * height) / SIDE_PER_SIZE, USUAL), self.largest)
        ladder = self._counted_ladder if value and role.startswith(COUNTED) else self._ladder
        for turned, forms in ladder(role.removeprefix(COUNTED), value, height > TALL * width):
            best = None
            for form in forms:
                if turned and self.upright and form.value:
                    continue
                size = int(min(wanted, form.largest_size(turned, width, height)))
                # Another line must earn its place.
                gain = size - best.size if best else math.inf
                if size >= form.rung.size and gain > (0 if self.is_foremost else 1):
                    best = Label(
                        form, turned, size, turned and self.upright and is_square(form.lines)
                    )
            if best:
                return best
        return None

    @property
    def _line_box(self) -> float:
        """Lines are LINE_HEIGHT apart in any font, but a tall one reaches beyond the outer ones."""
        return max(self.ruler.height, LINE_HEIGHT)

    @property
    def _unqualified(self) -> list[tuple[str, ...]]:
        """Los Angeles, CA is known without its state."""
        return self.ruler.wrappings(re.sub(r", [A-Z]{2,3}$", "", self.wrappings[0][0]))

    def _ladder(self, role: str, value: str, tall: bool) -> Iterator[tuple[bool, list[Form]]]:
        turns = (False, True) if tall else (False,)
        name_turns = {"level name": (False,), "short": (), "short and value": ()}.get(role, turns)
        for turned in name_turns if self.short else turns:
            if value and self.is_foremost:
                yield turned, self._valued(self.wrappings, value, NAMED)
                yield turned, self._valued(self._unqualified, value, SHORT)
            elif value:
                yield turned, self._valued(self.wrappings, value)
            yield turned, [self._form(lines, "", NAMED) for lines in self.wrappings]
        if self.short and role != "name or nothing":
            if value and role == "short and value":
                yield False, self._valued([(self.short,)], value)
            for turned in turns:
                yield turned, [self._form((self.short,), "", SHORT)]

    def _counted_ladder(
        self, role: str, value: str, tall: bool
    ) -> Iterator[tuple[bool, list[Form]]]:
        """The name gives way to the code, or to nothing, before the value goes."""
        turns = (False, True) if tall else (False,)
        name_turns = {"level name": (False,), "short": ()}.get(role, turns)
        for turned in name_turns if self.short else turns:
            yield turned, self._valued(self.wrappings, value)
        for turned in turns:
            yield (
                turned,
                self._valued([(self.short,)] if self.short else self.wrappings, value, SHORT),
            )
        for turned in turns:
            yield turned, [self._form((self.short or value,), "", SHORT)]

    def _valued(
        self, wrappings: list[tuple[str, ...]], value: str, rung: Rung = VALUED
    ) -> list[Form]:
        stacked = [self._form(lines, value, rung) for lines in wrappings]
        return [*stacked, self._form(wrappings[0], value, rung, inline=True)]

    def _form(self, lines: tuple[str, ...], value: str, rung: Rung, inline: bool = False) -> Form:
        width = self.ruler.width
        name = max(width(line, bool(value)) for line in lines)
        length = name + width(INLINE_GAP + value) if inline else max(name, width(value), 0.01)
        rows = len(lines) + bool(value and not inline)
        return Form(lines, value, inline, length, self._line_box + LINE_HEIGHT * (rows - 1), rung)


def is_square(lines: Sequence[str]) -> bool:
    """Whether it has only characters that are the same in a column as in a row."""
    return bool(SQUARE.fullmatch("".join(lines)))


def roles(
    labellers: Sequence[Labeller],
    kind: str,
    sides: Sequence[Sequence[float]],
    values: Sequence[str] = (),
) -> list[Role]:
    """For regions of these widths and heights, given the kind of `labels`."""
    fixed: dict[str, Role] = {"name": "name or nothing", "short": "short and value", "none": "none"}
    if kind in fixed:
        return [fixed[kind]] * len(labellers)
    areas = [width * height for width, height in sides]
    large = LARGE * sum(areas)
    values = values if kind == "numbers" else ()
    least = _least_named_area(labellers, sides, large, values)
    small, prefix = "short" if least else "level name", COUNTED * bool(values)
    return [cast(Role, prefix + ("name" if area >= (least or large) else small)) for area in areas]


def _least_named_area(
    labellers: Sequence[Labeller],
    sides: Sequence[Sequence[float]],
    large: float,
    values: Sequence[str],
) -> float:
    """Names go to the largest regions, down to where one would not fit or too many would turn.

    It is 0 if all the large regions have theirs. With `values`, a name must leave room for one.
    """
    least, score, best = math.inf, 0.0, 0.0
    for place in sorted(range(len(sides)), key=lambda place: -math.prod(sides[place])):
        labeller, area = labellers[place], math.prod(sides[place])
        if area < large:
            break
        if code := labeller.short and labeller.fit("short", "", *sides[place]):
            value = values[place] if values else ""
            name = labeller.fit(
                "counted name" if value else "name or nothing", value, *sides[place]
            )
            if name is None or name.form.lines == (labeller.short,):
                return least
            score += area * (-TURNING_COST if name.turned and not code.turned else 1)
            if score > best:
                least, best = area, score
    return least if score < 0 else 0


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
