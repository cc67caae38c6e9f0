"""A panel's tiles on the canvas, and the box in each region that its label may use."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of, centres_of
from rectreport.common.cells import Cell, rings, runs
from rectreport.model.cartogram import Cartogram
from rectreport.model.tiles import Tiling
from rectreport.render.scene.placing import CANVAS_WIDTH, Boxes, Placing

GUTTER, LONE_GUTTER, DIVIDED_GUTTER = 0.17, 0.09, 0.26
"""Between regions, as a share of a tile: usually, where each has one, and where they have parts."""
THINNEST_GUTTER, WIDEST_GUTTER = 1.4, 6.0
SEAM, SEAM_OPACITY = 0.05, 0.6
"""Between the tiles of one region."""
HEADROOM = 0.1
"""Of a tile. A line of text is taller than its letters, so it may overhang by this much."""
SPOT = 0.01
"""The side of the box of a region that has no tile."""
LONGEST_LABEL, TALLEST_LABEL = 3, 1.5
"""A label has no use for more width than this times its height, or more height than width."""


@dataclass(frozen=True, eq=False)
class Loose:
    """Tiles that are on their way between two panels."""

    boxes: Boxes = field(default_factory=lambda: np.zeros((0, 4)))
    """In columns and rows."""
    owners: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    parts: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))


@dataclass(frozen=True, eq=False)
class TileMark:
    tiling: Tiling
    origin: Floats
    """Where column 0 and row 0 begin."""
    side: float
    loose: Loose = field(default_factory=Loose)

    def placed(self, points: Floats | Ints | list[Cell]) -> Floats:
        """Corners or boxes, from the grid onto the canvas."""
        found = np.asarray(points)
        return np.asarray(found * self.side + np.tile(self.origin, found.shape[-1] // 2))

    def rings(self, region: int) -> list[Floats]:
        """The corners of its outline, clockwise, and then of any holes. None without a tile."""
        return [self.placed(ring) for ring in rings(self.tiling.of(region))]

    def of_regions(self, regions: list[int]) -> Boxes:
        return self.boxes[np.isin(self.tiling.owners, regions)]

    @cached_property
    def boxes(self) -> Boxes:
        """Of each tile."""
        return self.placed(np.hstack([self.tiling.cells, self.tiling.cells + 1]))


def place_tiles(cartogram: Cartogram) -> Placing:
    """Every panel has the same grid, so that a tile that stays does not stir."""
    cells = np.vstack([tiling.cells for tiling in cartogram.tilings])
    width, height = (np.ptp(cells, axis=0) + 1).tolist()
    side, count = CANVAS_WIDTH / width, len(cartogram.project.geography.regions)
    marks = tuple(TileMark(it, -side * cells.min(axis=0), side) for it in cartogram.tilings)
    boxes = tuple(
        mark.placed(_label_boxes(mark.tiling, realisation.boxes[:count]))
        for mark, realisation in zip(marks, cartogram.realisations, strict=True)
    )
    groups: dict[tuple[float | None, str], list[int]] = {}
    for place, panel in enumerate(cartogram.project.panels):
        groups.setdefault((panel.tile, panel.unit), []).append(place)
    scales = tuple(map(tuple, groups.values()))
    return Placing(side * height, boxes, scales, _gutter(cartogram, side), marks)


def _gutter(cartogram: Cartogram, side: float) -> float:
    share = DIVIDED_GUTTER if any(panel.parts for panel in cartogram.project.panels) else GUTTER
    if all(len(set(it.owners.tolist())) == len(it.owners) for it in cartogram.tilings):
        share = LONE_GUTTER
    return min(max(share * side, THINNEST_GUTTER), WIDEST_GUTTER, side / 3)


def _label_boxes(tiling: Tiling, rectangles: Boxes) -> Boxes:
    """A region with no tile has a spot, which lies as its rectangle does from the nearest's."""
    count, centres = len(rectangles), centres_of(rectangles)
    boxes, has_tiles = np.zeros((count, 4)), tiling.counts(count) > 0
    for region in np.flatnonzero(has_tiles).tolist():
        boxes[region] = np.add(_roomiest(tiling.of(region)), (0, -HEADROOM, 0, HEADROOM))
    scale = np.sqrt(len(tiling.cells) / areas_of(rectangles).sum())
    for region in np.flatnonzero(~has_tiles).tolist():
        ways = centres[region] - centres
        nearest = int(np.where(has_tiles, np.hypot(*ways.T), np.inf).argmin())
        spot = tiling.cells[tiling.rows_of(nearest)].mean(axis=0) + 0.5 + ways[nearest] * scale
        spot = spot.clip(tiling.cells.min(axis=0), tiling.cells.max(axis=0) + 1 - SPOT)
        boxes[region] = (*spot, *spot + SPOT)
    return boxes


def _roomiest(cells: list[Cell]) -> tuple[int, int, int, int]:
    """The rectangle of these cells that best suits a label, and of equals the most central."""
    rows: dict[int, list[tuple[int, int]]] = {}
    for x, y, length in runs(cells):
        rows.setdefault(y, []).append((x, x + length))
    found = []
    for top, spans in rows.items():
        bottom = top + 1
        while spans:
            found += [(left, top, right, bottom) for left, right in spans]
            shared = ((max(a, c), min(b, d)) for a, b in spans for c, d in rows.get(bottom, ()))
            spans, bottom = [(left, right) for left, right in shared if left < right], bottom + 1
    across, down = (2 * sum(along) / len(cells) + 1 for along in zip(*cells, strict=True))

    def worth(box: tuple[int, int, int, int]) -> tuple[float, int, float]:
        left, top, right, bottom = box
        width, height = right - left, bottom - top
        useful = min(width, LONGEST_LABEL * height) * min(height, TALLEST_LABEL * width)
        return useful, width * height, -abs(left + right - across) - abs(top + bottom - down)

    return max(found, key=worth)
