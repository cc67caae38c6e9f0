"""Each region as the union of its rectangles in a one-sided layout.

No numbers can change such a layout's contacts, so each outline is a fixed ring of walls.
templates/script/notched/ does the same in the browser.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product
from typing import Any, ClassVar, Self

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import areas_of, centres_of, gaps_between, label_worths
from rectreport.common.paths import decimals_for
from rectreport.core.layout import Layout
from rectreport.model.project import Panel
from rectreport.model.shapes import Boxes, Shapes
from rectreport.shapes.rectangles import Rectangles

MOST_FORMS = 4
MOST_JOINED = 12
"""A label's room lies between the walls of so many of its region's pieces."""
Corner = tuple[int, int]
"""An upright wall and a level one."""


@dataclass(frozen=True, eq=False)
class Notched(Rectangles):
    kind = "notched"
    script = "script/notched/start.js"
    tag = "path"
    phrases: ClassVar[Mapping[str, str]] = {
        "how_area": "how_notched",
        "how_same": "how_notched_same",
        "how_parts": "how_notched_parts",
        "size_error": "notched_size_error",
    }

    pieces: Sequence[int] = ()
    """The owner of each rectangle that follows the regions' own, up to the fillers."""
    corners: Sequence[Sequence[Ints]] = ()
    """Of each region's outline, and then of its holes."""
    room_walls: Ints = field(default_factory=lambda: np.zeros((0, 4), dtype=int))

    @classmethod
    def of_panels(cls, panels: Sequence[Rectangles], pieces: Sequence[int]) -> tuple[Self, ...]:
        """A label keeps to the same walls in all of them, so that it does not jump about."""
        first = panels[0]
        owners = np.append(np.arange(first.count), pieces).astype(int)
        corners, is_before = _corners(first.layout, owners), _order_of_walls(first.layout)
        walls = first.layout.numbering.coordinates(np.array([it.boxes for it in panels]))
        sides = first.layout.numbering.sides[: len(owners)]
        rooms = np.array(
            [_room(sides[owners == k], rings, walls, is_before) for k, rings in enumerate(corners)]
        )
        return tuple(
            cls(
                it.layout,
                it.boxes,
                it.count,
                it.size,
                pieces=pieces,
                corners=corners,
                room_walls=rooms,
            )
            for it in panels
        )

    @cached_property
    def owners(self) -> Ints:
        return np.append(np.arange(self.count), self.pieces).astype(int)

    @cached_property
    def _at(self) -> Floats:
        return self.layout.numbering.coordinates(self.boxes)

    def rings(self, region: int) -> list[Floats]:
        return [self._at[ring] for ring in self.corners[region]]

    def cover(self, regions: Sequence[int]) -> Boxes:
        return self.land[np.isin(self.owners, regions)]

    @property
    def rooms(self) -> Boxes:
        return self._at[self.room_walls]

    @property
    def areas(self) -> Floats:
        return np.bincount(self.owners, areas_of(self.land)).astype(float)

    @property
    def centres(self) -> Floats:
        moments = (centres_of(self.land) * areas_of(self.land)[:, None]).T
        return np.transpose([np.bincount(self.owners, it) / self.areas for it in moments])

    @property
    def bounds(self) -> Boxes:
        bounds = self.boxes[: self.count].copy()
        np.minimum.at(bounds[:, :2], self.owners, self.land[:, :2])
        np.maximum.at(bounds[:, 2:], self.owners, self.land[:, 2:])
        return bounds

    @classmethod
    def forms(cls, panels: Sequence[Self]) -> list[list[Floats]]:
        chosen = np.unique(np.linspace(0, len(panels) - 1, MOST_FORMS).round().astype(int))
        return [[panels[k].rings(region)[0] for k in chosen] for region in range(panels[0].count)]

    def outlines(self, regions: Sequence[int], zoom: float, decimals: int) -> list[str]:
        return Shapes.outlines(self, regions, zoom, decimals)

    def elements(self, zoom: float, decimals: int) -> list[dict[str, str]]:
        """With the decimals that the thinnest piece needs, since areas must be exact."""
        thinnest = (self.land[:, 2:] - self.land[:, :2]).min() * zoom
        return Shapes.elements(self, zoom, decimals_for(thinnest))

    def _cuts(self, shares: Floats, axes: Ints, zoom: float) -> Floats:
        cuts, land = super()._cuts(shares, axes, zoom), self.land * zoom
        for region in sorted(set(self.pieces)):
            boxes, axis = land[self.owners == region], axes[region]
            low, high, marks = boxes[:, axis], boxes[:, axis + 2], np.unique(boxes[:, axis::2])
            behind = (marks[:, None].clip(low, high) - low) @ (areas_of(boxes) / (high - low))
            cuts[..., region] = np.interp(shares[..., region] * behind[-1], behind, marks)
        return cuts

    @classmethod
    def tracks(cls, frames: Sequence[Self], zoom: float) -> list[list[str]]:
        first, walls = frames[0], cls._wall_tracks(frames, zoom)

        def track(ring: Ints) -> Iterator[str]:
            corners = ring.tolist()
            steps = [
                ("V", y) if x == before else ("H", x) for (before, _), (x, y) in pairwise(corners)
            ]
            for k in range(len(frames)):
                start = "M{} {}".format(*(walls[wall][k] for wall in corners[0]))
                yield start + "".join(way + walls[wall][k] for way, wall in steps) + "Z"

        return [list(map("".join, zip(*map(track, its), strict=True))) for its in first.corners]

    def layout_entry(self, region: int, panel: Panel) -> dict[str, Any]:
        return {"rings": [ring.tolist() for ring in self.rings(region)]}

    def shared_data(self) -> dict[str, Any]:
        return super().shared_data() | {
            "owners": self.owners.tolist(),
            "rings": [[ring.ravel().tolist() for ring in rings] for rings in self.corners],
            "rooms": self.room_walls.tolist(),
        }

    def resizing_data(self) -> dict[str, Any]:
        splits = areas_of(self.land) / self.areas[self.owners]
        return super().resizing_data() | {"splits": splits.tolist()}


def _corners(layout: Layout, land: Ints) -> list[list[Ints]]:
    """`land` has the owner of each rectangle that is not sea."""
    numbering = layout.numbering
    owners = np.append(land, [-1] * (len(layout) - len(land))).astype(int)
    sides, extents = numbering.sides.tolist(), layout.boxes[:, 2:] - layout.boxes[:, :2]
    # Each edge is a rectangle's side, as far as a whole side of the same or another one goes.
    edges = [
        (rect, side, rect)
        for rect, side in np.argwhere(numbering.sides == numbering.frame).tolist()
    ]
    for before, after, axis in layout.contacts().tolist():
        if owners[before] != owners[after]:
            shorter = min(before, after, key=lambda rect: extents[rect, 1 - axis])
            edges += [(before, axis + 2, shorter), (after, axis, shorter)]
    onward: dict[int, dict[Corner, Corner]] = defaultdict(dict)
    for rect, side, span in edges:
        wall, ends = sides[rect][side], sides[span][1 - side % 2 :: 2]
        start, end = (
            (it, wall) if side % 2 else (wall, it) for it in ends[:: 1 if side in (1, 2) else -1]
        )
        onward[owners[rect]][start] = end
    at, found = numbering.coordinates(layout.boxes), []
    for region in range(land.max() + 1):
        left, rings = onward[region], []
        while left:  # the leftmost corner is on the outline, which so comes first
            ring = [min(left, key=lambda corner: (at[corner[0]], at[corner[1]]))]
            while (corner := left.pop(ring[-1])) != ring[0]:
                ring.append(corner)
            points = np.array(ring)
            rings.append(
                points[(np.roll(points, 1, axis=0) != np.roll(points, -1, axis=0)).all(axis=1)]
            )
        found.append(rings)
    return found


def _order_of_walls(layout: Layout) -> Bools:
    """For each two walls, whether the first is at or before the second for any numbers."""
    sides, at = layout.numbering.sides, layout.numbering.coordinates(layout.boxes)
    spans, is_before = np.vstack([sides[:, ::2], sides[:, 1::2]]), np.eye(len(at), dtype=bool)
    for low, high in spans[np.argsort(-at[spans[:, 0]])].tolist():
        is_before[low] |= is_before[high]
    return is_before


def _room(pieces: Ints, rings: Sequence[Ints], walls: Floats, is_before: Bools) -> Ints:
    """The walls of the best box for a label, of those that lie inside a region for any numbers.

    `walls` says where each is in each panel.
    """

    def best_first(boxes: Ints) -> Ints:
        worths = np.log(label_worths(walls[:, boxes])).mean(axis=0)
        return boxes[np.argsort(-worths.round(6), kind="stable")]

    if len(pieces) == 1:
        return np.asarray(pieces[0])
    large, spans = best_first(pieces)[:MOST_JOINED], []
    for axis in range(2):
        ends = np.array(list(product(np.unique(large[:, axis]), np.unique(large[:, axis + 2]))))
        spans.append(ends[is_before[*ends.T] & (ends[:, 0] != ends[:, 1])])
    boxes = np.array([(x0, y0, x1, y1) for (x0, x1), (y0, y1) in product(*spans)])[:, None]
    starts, stops = np.vstack(rings), np.vstack([np.roll(it, -1, axis=0) for it in rings])
    lows = np.where(is_before[starts, stops], starts, stops)
    # No edge of the outline can enter it, and it overlaps a piece, so it is not on the outside.
    is_clear = is_before[starts + stops - lows, boxes[..., :2]] | is_before[boxes[..., 2:], lows]
    overlaps = gaps_between(walls[0, boxes], walls[0, large]).max(axis=2) < 0
    is_inside = is_clear.any(axis=2).all(axis=1) & overlaps.any(axis=1)
    return np.asarray(best_first(np.vstack([large, boxes[is_inside, 0]]))[0])
