"""Cutting a range of numbers into a few classes with round limits, and colouring them."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from rectreport.render.colour.colours import ramp
from rectreport.render.problems import SettingError
from rectreport.render.text.numerals import significant

SEQUENTIAL = ("#f1eecb", "#b5d9bf", "#72b7bd", "#3879a5", "#2a4380")
RISING = ("#d5e5f0", "#86b3d6", "#33699f")
FALLING = ("#f7dfc4", "#e6a168", "#ad5126")
NEUTRAL = "#ecebe6"
CLASSES, CLASSES_A_SIDE = 5, 3


def class_breaks(numbers: list[float], given: Sequence[float], diverging: bool) -> list[float]:
    """Limits near the quantiles, so that every class is used; mirrored about zero if diverging."""
    if given:
        if not all(map(math.isfinite, given)) or any(a >= b for a, b in pairwise(given)):
            raise SettingError("each break must be a number larger than the one before.")
        return list(given)
    low, high = min(numbers), max(numbers)
    if not diverging:
        return [limit for limit in _round_quantiles(numbers, CLASSES) if low < limit <= high]
    sizes = _round_quantiles([abs(number) for number in numbers], CLASSES_A_SIDE)
    limits = {sign * size for size in sizes if size for sign in (-1, 1)}
    return sorted({0.0} | {limit for limit in limits if low < limit <= high})


def _round_quantiles(numbers: list[float], classes: int) -> list[float]:
    """With the fewest figures that leave each limit near its quantile."""
    exact = np.quantile(numbers, np.arange(1, classes) / classes).tolist()
    gaps = [gap for gap in np.diff([min(numbers), *exact, max(numbers)]).tolist() if gap > 0]
    if not gaps:
        return []
    limits = set()
    for quantile in exact:
        others = [abs(quantile - other) for other in exact if other != quantile]
        leeway = 0.35 * min(others or gaps)
        options = (_rounded(quantile, halves) for halves in range(2, 32))
        limits.add(next((o for o in options if abs(o - quantile) <= leeway), quantile))
    return sorted(limits)


def _rounded(number: float, halves: int) -> float:
    """To `halves` / 2 significant figures, where half a figure is a last digit of 0 or 5."""
    if halves % 2 == 0 or not number:
        return significant(number, halves // 2)
    step = 5 * 10.0 ** (math.floor(math.log10(abs(number))) - halves // 2)
    return significant(round(number / step) * step, 15)


def class_colours(breaks: list[float], palette: Sequence[str], diverging: bool) -> list[str]:
    if len(palette) == 1:
        raise SettingError("a scale needs two colours or more, from the lowest to the highest.")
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
