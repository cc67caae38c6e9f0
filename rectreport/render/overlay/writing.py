"""A few lines of text and their place on the picture. All lengths are pixels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.render.text.metrics import Ruler

LEADING = 1.25


class Line(NamedTuple):
    text: str
    bold: bool = False


@dataclass(frozen=True, eq=False)
class Writing:
    lines: Sequence[Line]
    size: float
    box: Floats
    anchor: str = "middle"
    leader: Floats | None = None
    """The x and y of its end in the region, then of its end at the words."""
    on_land: bool = False


def extent(lines: Sequence[Line], size: float, ruler: Ruler) -> Floats:
    return size * np.array([max(ruler.width(*line) for line in lines), LEADING * len(lines)])


def line_box(ends: Floats) -> Floats:
    """The box of a level or upright line, or of each of several."""
    return np.concatenate(
        [np.minimum(ends[..., :2], ends[..., 2:]), np.maximum(ends[..., :2], ends[..., 2:])], -1
    )
