"""Where each panel lies on the canvas that all of them share, and at what scale."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.cartogram import Cartogram, Realisation
from rectreport.model.project import Panel
from rectreport.model.sizes import scale_groups

if TYPE_CHECKING:
    from rectreport.render.tiles.mark import TileMark

Boxes = Floats

CANVAS_WIDTH = 1000.0
KEY_SIDE, LARGEST_KEY_SIDE = 36.0, 130.0


@dataclass(frozen=True, eq=False)
class Placing:
    height: float
    boxes: tuple[Boxes, ...]
    """Regions, then fillers. The land is centred, and the sea may lie beyond the canvas."""
    groups: tuple[tuple[int, ...], ...]
    """The panels that share each scale."""
    gutter: float | None = None
    """If it is not for `gutter_for` to choose."""
    tiles: tuple["TileMark", ...] = ()
    """With tiles, `boxes` has only the room for each region's label."""


def place_panels(cartogram: Cartogram) -> Placing:
    count = len(cartogram.project.geography.regions)
    realisations = cartogram.realisations
    groups = scale_groups(cartogram.project)
    extents = np.array([_extent(each.boxes[:count]) for each in realisations])
    zooms = np.array([1 / _length_of_unit(each) for each in realisations])
    aspect = math.exp(np.log(extents[:, 0] / extents[:, 1]).mean())
    for group in map(list, groups):
        zooms[group] /= (extents[group] * zooms[group, None] / (aspect, 1)).max()
    width, height = (extents * zooms[:, None]).max(axis=0)
    zooms *= CANVAS_WIDTH / width
    height *= CANVAS_WIDTH / width
    pairs = zip(realisations, zooms, strict=True)
    boxes = tuple(centred(each.boxes * zoom, count, height) for each, zoom in pairs)
    return Placing(float(height), boxes, groups)


def centred(boxes: Boxes, count: int, height: float) -> Boxes:
    """Moved so that the first `count` boxes lie in the middle of the canvas."""
    middle = (boxes[:count, :2].min(axis=0) + boxes[:count, 2:].max(axis=0)) / 2
    return boxes + np.tile((CANVAS_WIDTH / 2, height / 2) - middle, 2)


def key_square(panel: Panel, boxes: Boxes) -> tuple[float, float]:
    """A round value, and the side of the square that stands for it.

    Where even 1 of a count would be too large for a key, the side is 0.
    """
    per_unit = _size_of_unit(panel, boxes)

    def side(value: float) -> float:
        return value * per_unit / 4 if panel.measure == "perimeter" else math.sqrt(value * per_unit)

    most = (4 * KEY_SIDE if panel.measure == "perimeter" else KEY_SIDE**2) / per_unit
    power = math.floor(math.log10(most))
    value = max(v for lead in (0.5, 1, 2, 5) if (v := float(f"{lead}e{power}")) <= most)
    counts = all(float(each or 0).is_integer() for each in panel.values)
    if counts and value < 1:
        return 1.0, side(1) if side(1) <= LARGEST_KEY_SIDE else 0
    return value, side(value)


def gutter_for(land: Boxes, *, shared_fills: bool) -> float:
    """The stroke between rectangles: thinner where they are many and small.

    It is wider if neighbours may have one colour, since nothing else then parts them.
    """
    typical = float(np.median((land[:, 2:] - land[:, :2]).min(axis=1)))
    return min(max(typical / (7 if shared_fills else 14), 0.3), 2.2)


def decimals_for(thinnest: float) -> int:
    """Enough that rounding both its ends changes this length by 0.1% at most."""
    return min(max(math.ceil(math.log10(1000 / max(thinnest, 1e-12))), 1), 12)


def _extent(boxes: Boxes) -> Boxes:
    return boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)


def _size_of_unit(panel: Panel, boxes: Boxes) -> float:
    """The area, or the perimeter, that a value of one is drawn with."""
    values = np.array([value or 0.0 for value in panel.values])
    largest = int(values.argmax())
    sides = boxes[largest, 2:] - boxes[largest, :2]
    size = 2 * sides.sum() if panel.measure == "perimeter" else sides.prod()
    return float(size / values[largest])


def _length_of_unit(realisation: Realisation) -> float:
    size = _size_of_unit(realisation.panel, realisation.boxes)
    return size if realisation.panel.measure == "perimeter" else math.sqrt(size)
