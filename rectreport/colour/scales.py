"""From numbers to colours: where the classes break, and which shade each number gets.

templates/script/what-if/figures.js looks a reader's numbers up in the same scale.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rectreport.colour.colours import along, grey_steps, is_grey, parse_colour, ramp, shade_at
from rectreport.common.rounding import significant
from rectreport.errors import SettingError, setting
from rectreport.model.presentation import BreakMethod
from rectreport.model.project import Project

SEQUENTIAL = ("#f1eecb", "#b5d9bf", "#72b7bd", "#3879a5", "#2a4380")
RISING = ("#d5e5f0", "#86b3d6", "#33699f")
FALLING = ("#f7dfc4", "#e6a168", "#ad5126")
NEUTRAL = "#ecebe6"
CLASSES, CLASSES_A_SIDE = 5, 3
SAME = 1e-11
"""Numbers that differ by less than this share of themselves differ only by rounding."""
SHADES = 6
"""Of a continuous scale, from one tick to the next. Others are mixed from these."""
MOST_GROUPED = 400
"""Natural groups are found among so many numbers, spread evenly through the rest."""


@dataclass(frozen=True)
class Scale:
    breaks: Sequence[float]
    """Between the classes. Those of a continuous scale are its ticks, which include its ends."""
    fills: Sequence[str]
    is_continuous: bool = False
    zero: str | None = None
    """The colour of 0, if that lies on a break and so belongs to neither side."""
    outer: Sequence[float] = ()
    """The negative breaks that belong to the class below, as their opposites do to that above."""

    def fill(self, number: float) -> str:
        if self.is_continuous:
            return shade_at(self.fills, _index_of(number, self.breaks) * SHADES)
        if self.zero and number == 0:
            return self.zero
        return self.fills[
            (bisect_left if number in self.outer else bisect_right)(self.breaks, number)
        ]


def scale_for(project: Project, numbers: list[float]) -> Scale:
    colouring, low, high = project.presentation.colour, min(numbers), max(numbers)
    if high - low < SAME * abs(high):
        numbers, high = [low] * len(numbers), low
    is_change, is_new = colouring.by == "change", colouring.by == "dataset"
    diverging = (is_change or (low < 0 and (high > 0 or is_new))) and not colouring.is_one_way
    given = () if isinstance(colouring.breaks, str) else colouring.breaks
    method = colouring.breaks if isinstance(colouring.breaks, str) else None
    with setting(project, "colour.breaks"):
        if not all(map(math.isfinite, given)) or any(a >= b for a, b in pairwise(given)):
            raise SettingError("each break must be a number larger than the one before.")
        if len(given) == 1 and colouring.scale == "continuous":
            raise SettingError(
                "a continuous scale runs from its first break to its last. Give two."
            )
    with setting(project, "colour.palette"):
        palette = [parse_colour(it) for it in colouring.palette]
        if len(palette) == 1:
            raise SettingError("a scale needs two colours or more, from the lowest to the highest.")
    if colouring.scale == "continuous" and (low < high or given):
        inner = class_breaks(numbers, method, diverging, colouring.classes) if method else None
        ticks = list(given) or _ticks(low, max(high, 0) if diverging else high, inner)
        palette = grey_steps(3) if is_grey(project) else palette
        is_centred = (diverging or ticks[0] < 0 < ticks[-1]) and not colouring.is_one_way
        return Scale(ticks, _shades(ticks, palette, is_centred and not is_grey(project)), True)
    zero_apart = 0 in numbers and (is_change or (diverging and (is_new or not given)))
    spread = [number for number in numbers if number or not zero_apart] or numbers
    method = method or ("natural" if is_new else "quantile")
    breaks = list(given) or class_breaks(spread, method, diverging, colouring.classes)
    if is_grey(project) or colouring.is_one_way:
        steps = grey_steps(len(breaks) + 1) if is_grey(project) else ramp(palette, len(breaks) + 1)
    else:
        steps = class_colours(breaks, palette, diverging)
    zero = NEUTRAL if zero_apart and 0 in breaks and not is_grey(project) else None
    outer = [it for it in breaks if it < 0 and (-it in breaks if given else diverging)]
    return Scale(breaks, steps, zero=zero, outer=outer)


def class_breaks(
    numbers: list[float], method: BreakMethod, diverging: bool, classes: int | None = None
) -> list[float]:
    """Round limits, mirrored about zero if diverging."""
    low, high = min(numbers), max(numbers)
    find = {"quantile": _quantiles, "natural": _natural, "equal": _equal}[method]
    if not diverging:
        return [limit for limit in find(numbers, classes or CLASSES) if low < limit <= high]
    sizes = [abs(number) for number in numbers] + [0.0] * (method == "equal")
    found = find(sizes, math.ceil(classes / 2) if classes else CLASSES_A_SIDE)
    limits = {sign * size for size in found if size for sign in (-1, 1)}
    return sorted(
        {0.0} | {it for it in limits if (low <= it if it < 0 else low < it) and it <= high}
    )


def _quantiles(numbers: list[float], classes: int) -> list[float]:
    """Every class is used."""
    exact = np.quantile(numbers, np.arange(1, classes) / classes).tolist()
    gaps = [gap for gap in np.diff([min(numbers), *exact, max(numbers)]).tolist() if gap > 0]
    limits = set()
    for quantile in exact if gaps else ():
        others = [abs(quantile - other) for other in exact if other != quantile]
        limits.add(_roundest(quantile, 0.35 * min(others or gaps)))
    return sorted(limits)


def _natural(numbers: list[float], classes: int) -> list[float]:
    """Fisher's exact method: the classes within which the numbers vary least."""
    values = np.sort(numbers)
    values = values[
        np.linspace(0, len(values) - 1, min(len(values), MOST_GROUPED)).round().astype(int)
    ]
    classes = min(classes, len(set(values.tolist())))
    scaled = (values - values[0]) / (np.ptp(values) or 1)
    sums, squares = (np.r_[0, np.cumsum(it)] for it in (scaled, scaled**2))
    counts = np.arange(len(sums)) - np.arange(len(sums))[:, None]
    spread = squares - squares[:, None] - (sums - sums[:, None]) ** 2 / counts.clip(min=1)
    # Equal numbers cannot be parted.
    spread[(counts < 1) | np.r_[False, np.diff(values) == 0, False]] = np.inf
    least, starts = spread[0], []
    for _ in range(classes - 1):
        totals = least[:, None] + spread
        least = totals.min(axis=0)
        starts.append(totals.argmin(axis=0))
    cuts = [len(values)]
    for start in reversed(starts):
        cuts.append(int(start[cuts[-1]]))
    gaps = [values[cut - 1 : cut + 1].tolist() for cut in cuts[:0:-1]]
    edges = [values[0], *((a + b) / 2 for a, b in gaps), values[-1]]
    limits = set()
    for (a, b), before, middle, after in zip(gaps, edges, edges[1:], edges[2:], strict=False):
        nearest = min(middle - before, after - middle)
        limits.add(_roundest(middle, max(0.499 * (b - a), 0.12 * nearest)))
    return sorted(limits)


def _equal(numbers: list[float], classes: int) -> list[float]:
    low, exact = min(numbers), (max(numbers) - min(numbers)) / classes
    if not exact:
        return []
    step = _roundest(exact, 0.3 * exact / classes)
    start = round(low / step) * step
    start = start if abs(start - low) <= 0.25 * step else _roundest(low, 0.25 * step)
    return [significant(start + k * step, 14) for k in range(1, classes)]


def _roundest(number: float, leeway: float) -> float:
    """With the fewest figures that leave it this near."""
    options = (_rounded(number, halves) for halves in range(2, 32))
    return next((it for it in options if abs(it - number) <= leeway), number)


def _rounded(number: float, halves: int) -> float:
    """To `halves` / 2 significant figures, where half a figure is a last digit of 0 or 5."""
    if halves % 2 == 0 or not number:
        return significant(number, halves // 2)
    step = 5 * 10.0 ** (math.floor(math.log10(abs(number))) - halves // 2)
    return significant(round(number / step) * step, 15)


def class_colours(breaks: list[float], palette: Sequence[str], diverging: bool) -> list[str]:
    count = len(breaks) + 1
    if len(palette) == count or not (diverging or (breaks and breaks[0] < 0 < breaks[-1])):
        return ramp(palette or SEQUENTIAL, count)
    below = sum(limit <= 0 for limit in breaks)
    above = sum(limit >= 0 for limit in breaks)
    side, middle = max(below, above, 2), count - below - above
    if palette:
        whole = ramp(palette, 2 * side + middle)
    else:
        whole = [*ramp(FALLING, side)[::-1], *[NEUTRAL] * middle, *ramp(RISING, side)]
    return whole[side - below : side + middle + above]


def _ticks(low: float, high: float, inner: Sequence[float] | None) -> list[float]:
    """Round numbers that span these, in equal steps unless the `inner` ones are given."""
    span = (high - low) / (CLASSES if inner is None else 4 * CLASSES)
    power = math.floor(math.log10(span))
    step = next(it for lead in (1, 2, 2.5, 5, 10) if (it := lead * 10.0**power) >= span)
    places = range(math.floor(round(low / step, 9)), math.ceil(round(high / step, 9)) + 1)
    ticks = [significant(place * step, 15) for place in places]
    return ticks if inner is None else sorted({ticks[0], *inner, ticks[-1]})


def _shades(ticks: Sequence[float], palette: Sequence[str], is_centred: bool) -> list[str]:
    """About a centre, the two sides darken at the same pace."""
    steps = (len(ticks) - 1) * SHADES
    if not is_centred:
        return ramp(palette or SEQUENTIAL, steps + 1)
    zero = _index_of(0, ticks) * SHADES
    stops, side = palette or (*FALLING[:0:-1], NEUTRAL, *RISING[1:]), max(zero, steps - zero)
    return [along(stops, 0.5 + (step - zero) / side / 2) for step in range(steps + 1)]


def _index_of(number: float, ticks: Sequence[float]) -> float:
    """How many ticks along it lies, within their range."""
    after = min(max(bisect_right(ticks, number), 1), len(ticks) - 1)
    share = (number - ticks[after - 1]) / (ticks[after] - ticks[after - 1])
    return after - 1 + min(max(share, 0), 1)
