"""Each region as its rectangle in the layout.

templates/script/picture/rectangles.js does the same in the browser, for every frame of a morph.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import areas_of, centres_of
from rectreport.common.paths import boxes_path, decimals_for, number
from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.model.project import Panel, Project
from rectreport.model.shapes import (
    CANVAS_WIDTH,
    KEY_SIDE,
    LARGEST_KEY_SIDE,
    Boxes,
    Fills,
    Groups,
    Key,
    PlacedPanels,
    Stretching,
    Way,
    pairs_of,
)
from rectreport.model.sizes import scale_groups

CORNERS = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])
"""Of a box, clockwise."""
ATTRIBUTES = ("x", "y", "width", "height")
SLIVER = 4
"""An island looks no larger than this many times its short side, however long it is."""
UPRIGHT = 2.0
"""A region this many times taller than wide has its parts one above another."""
ASPECT_STEP = 1.3
"""Between one of a region's forms and the next."""
BLEND_ERROR = 0.0075
"""Between keyframes. With rounding, this keeps every area within 1%."""
MOST_PIECES, MOST_ROUNDS = 6, 24


@dataclass(frozen=True, eq=False)
class Rectangles(Stretching):
    kind = "rectangles"
    tag = "rect"

    layout: Layout
    boxes: Boxes
    """The land's, then the fillers'. On the canvas, the sea may lie beyond its edges."""
    count: int
    """Of the regions."""
    size: Floats
    is_perimeter: bool = False
    edges: Ints = field(default_factory=lambda: np.zeros((0, 3), dtype=int))
    """Round the groups: a grouped region, what lies beyond it, and which side that is."""
    stacked: Sequence[int] = ()
    """The regions whose parts run downwards."""
    seen: Floats | None = None
    """How large each region looks, if not as large as it is."""

    @classmethod
    def of(cls, layout: Layout, panel: Panel, boxes: Boxes, count: int) -> Self:
        size = boxes[:, 2:].max(axis=0)
        return cls(layout, boxes, count, size, panel.measure == "perimeter")

    @cached_property
    def owners(self) -> Ints:
        """Of each rectangle of the land."""
        return np.arange(self.count)

    @property
    def land(self) -> Boxes:
        return self.boxes[: len(self.owners)]

    @property
    def bounds(self) -> Boxes:
        """Of each region."""
        return self.land

    def rings(self, region: int) -> list[Floats]:
        return [self.boxes[region][CORNERS]]

    def cover(self, regions: Sequence[int]) -> Boxes:
        return self.boxes[regions]

    @property
    def rooms(self) -> Boxes:
        return self.land

    @property
    def areas(self) -> Floats:
        return areas_of(self.rooms)

    @property
    def centres(self) -> Floats:
        return centres_of(self.rooms)

    @cached_property
    def contacts(self) -> Ints:
        return self._on_land(self.layout.contacts(None if self.layout.is_one_sided else self.boxes))

    @property
    def guaranteed(self) -> set[tuple[int, int]]:
        return pairs_of(self._on_land(self.layout.guaranteed_contacts()))

    def _on_land(self, contacts: Ints) -> Ints:
        contacts = contacts[contacts[:, :2].max(axis=1) < len(self.owners)]
        contacts = np.c_[self.owners[contacts[:, :2]], contacts[:, 2]]
        return np.asarray(contacts[contacts[:, 0] != contacts[:, 1]])

    @classmethod
    def placed(
        cls, panels: Sequence[Self], project: Project, groups: Groups, *, shared_fills: bool
    ) -> PlacedPanels:
        """Each is centred, and as large as the panels that share its scale allow."""
        scales, pairs = scale_groups(project), list(zip(panels, project.panels, strict=True))
        extents = np.array([np.ptp(it.land.reshape(-1, 2), axis=0) for it in panels])
        units = ((it._size_of_one(panel), it.is_perimeter) for it, panel in pairs)
        zooms = np.array([1 / (one if is_length else math.sqrt(one)) for one, is_length in units])
        aspect = math.exp(np.log(extents[:, 0] / extents[:, 1]).mean())
        for scale in map(list, scales):
            zooms[scale] /= (extents[scale] * zooms[scale, None] / (aspect, 1)).max()
        width, height = (extents * zooms[:, None]).max(axis=0)
        zooms *= CANVAS_WIDTH / width
        size = np.array([CANVAS_WIDTH, height * (CANVAS_WIDTH / width)])
        placed = [
            replace(it, size=size)._centred(it.boxes * zoom)
            for it, zoom in zip(panels, zooms, strict=True)
        ]
        lands = np.array([it.bounds for it in placed])
        edges = _group_edges(placed, groups)
        stacked = _stacked(lands[[bool(panel.parts) for panel in project.panels]])
        placed = [
            replace(it, edges=edges, stacked=stacked, seen=seen)
            for it, seen in zip(placed, _seen_sizes(lands, project.panels), strict=True)
        ]
        # It is thinner where they are many and small, and wider if nothing else parts them.
        gutter = float(np.median(_sides(lands[0]).min(axis=1))) / (7 if shared_fills else 14)
        return PlacedPanels(placed, float(size[1]), len(scales), min(max(gutter, 0.3), 2.2))

    def _centred(self, boxes: Boxes) -> Self:
        """With these boxes, moved so that the land lies in the middle."""
        land = boxes[: len(self.owners)]
        middle = (land[:, :2].min(axis=0) + land[:, 2:].max(axis=0)) / 2
        return replace(self, boxes=boxes + np.tile(self.size / 2 - middle, 2))

    def _size_of_one(self, panel: Panel) -> float:
        """The area, or the perimeter, that a value of one is drawn with."""
        values = np.array([value or 0.0 for value in panel.sizes])
        sizes = 2 * _sides(self.land).sum(axis=1) if self.is_perimeter else self.areas
        return float(sizes[values.argmax()] / values.max())

    @classmethod
    def ways(cls, panels: Sequence[Self]) -> list["Stretch"]:
        ways = [Stretch(start, end) for start, end in pairwise([*panels, panels[0]])]
        is_mirrored = len(ways) == 2
        pending = ways[:1] if is_mirrored else ways
        for _ in range(MOST_ROUNDS):
            if not (wanted := [(way, share) for way in pending for share in way.missing_shares()]):
                if is_mirrored:
                    ways[1].keyframes |= {1 - at: it for at, it in ways[0].keyframes.items()}
                return ways
            _solve_keyframes(wanted)
            pending = list(dict.fromkeys(way for way, _ in wanted))
        raise ArithmeticError("the morph's keyframes did not converge")

    @classmethod
    def forms(cls, panels: Sequence[Self]) -> list[list[Floats]]:
        sides = _sides(np.array([it.rooms for it in panels]))
        aspects = np.log(sides[..., 0] / sides[..., 1])
        lows, highs = aspects.min(axis=0), aspects.max(axis=0)
        counts = np.ceil((highs - lows) / np.log(ASPECT_STEP)).astype(int) + 1
        return [
            [np.array([0, 0, np.exp(aspect), 1])[CORNERS] for aspect in np.linspace(*span)]
            for span in zip(lows, highs, counts, strict=True)
        ]

    def key(self, panel: Panel) -> Key:
        """For a round value. There is none if even 1 of a count would be too large for a key."""
        one = self._size_of_one(panel)

        def side(value: float) -> float:
            return value * one / 4 if self.is_perimeter else math.sqrt(value * one)

        most = (4 * KEY_SIDE if self.is_perimeter else KEY_SIDE**2) / one
        power = math.floor(math.log10(most))
        value = max(v for lead in (0.5, 1, 2, 5) if (v := float(f"{lead}e{power}")) <= most)
        if value < 1 and all(float(each or 0).is_integer() for each in panel.values):
            return Key(1.0, side(1) if side(1) <= LARGEST_KEY_SIDE else 0)
        return Key(value, side(value))

    @property
    def island_sizes(self) -> Floats:
        """That of the largest region in it."""
        sizes = np.sqrt(self.areas) if self.seen is None else self.seen.copy()
        first, second = self.contacts[:, :2].T
        while (sizes[first] != sizes[second]).any():
            larger = np.maximum(sizes[first], sizes[second])
            np.maximum.at(sizes, first, larger)
            np.maximum.at(sizes, second, larger)
        return sizes

    def outlines(self, regions: Sequence[int], zoom: float, decimals: int) -> list[str]:
        return [boxes_path(self.boxes[[region]] * zoom, decimals) for region in regions]

    def elements(self, zoom: float, decimals: int) -> list[dict[str, str]]:
        """With the decimals that the thinnest needs, since its area must be exact.

        Edges are rounded before they are subtracted, so that neighbours still meet exactly.
        """
        land = self.rooms * zoom
        land = land.round(decimals := decimals_for(_sides(land).min()))
        return [
            {name: number(it, decimals) for name, it in zip(ATTRIBUTES, row, strict=True)}
            for row in np.hstack([land[:, :2], _sides(land)]).tolist()
        ]

    def part_paths(
        self, fills: Fills, fractions: Floats, hidden: Bools, zoom: float, decimals: int
    ) -> Iterator[tuple[int, str, str]]:
        for part, boxes in enumerate(self._part_boxes(fractions, zoom) if fills else ()):
            rects = defaultdict(list)
            is_shown = ((fractions[part] > 0) & ~hidden)[self.owners] & (areas_of(boxes) > 0)
            for rect in np.flatnonzero(is_shown).tolist():
                rects[fills[part][self.owners[rect]]].append(rect)
            for fill, its in rects.items():
                yield part, fill, boxes_path(boxes[its], decimals)

    def _part_boxes(self, fractions: Floats, zoom: float) -> Boxes:
        """By part and rectangle."""
        ends, axes = fractions.cumsum(axis=0).clip(max=1), np.zeros(self.count, dtype=int)
        axes[list(self.stacked)] = 1
        cuts = self._cuts(np.array([ends - fractions, ends]), axes, zoom)[..., self.owners]
        land, rects, axes = self.land * zoom, np.arange(len(self.owners)), axes[self.owners]
        boxes = np.repeat(land[None], len(fractions), axis=0)
        boxes[:, rects, axes], boxes[:, rects, axes + 2] = cuts.clip(
            land[rects, axes], land[rects, axes + 2]
        )
        return boxes

    def _cuts(self, shares: Floats, axes: Ints, zoom: float) -> Floats:
        """Where along its axis each region has these shares of its area behind it."""
        bounds, regions = self.bounds * zoom, np.arange(self.count)
        return np.asarray(bounds[regions, axes] + shares * _sides(bounds)[regions, axes])

    def group_path(self, hidden: Bools, zoom: float, decimals: int) -> str:
        return "".join(line for line, length in self._group_lines(hidden, zoom) if length)

    def group_track(self, hidden: Bools, zoom: float) -> str:
        return "".join(line for line, _ in self._group_lines(hidden, zoom))

    def _group_lines(self, hidden: Bools, zoom: float) -> Iterator[tuple[str, float]]:
        """Each has no length where its two rectangles have parted."""
        regions, others, sides = self.edges.T
        inside, beyond = self.boxes[regions] * zoom, self.boxes[others] * zoom
        rows, along = np.arange(len(sides)), 1 - sides % 2
        start = np.maximum(inside[rows, along], beyond[rows, along])
        end = np.minimum(inside[rows, along + 2], beyond[rows, along + 2])
        at, lengths = inside[rows, sides], (end - start).clip(min=0) * ~hidden[self.owners[regions]]
        corners = np.where(along[:, None], np.c_[at, start], np.c_[start, at])
        for x, y, length, way in np.c_[corners, lengths, along].tolist():
            yield f"M{number(x, 1)} {number(y, 1)}{'hv'[int(way)]}{number(length, 1)}", length

    @classmethod
    def tracks(cls, frames: Sequence[Self], zoom: float) -> list[list[str]]:
        """Paths, since one animation of a path is half the size of a rectangle's four."""
        first, walls = frames[0], cls._wall_tracks(frames, zoom)
        return [
            [
                f"M{left} {top}H{right}V{bottom}H{left}Z"
                for left, top, right, bottom in zip(*(walls[it] for it in sides), strict=True)
            ]
            for sides in first.layout.numbering.sides[: first.count].tolist()
        ]

    @classmethod
    def part_tracks(
        cls, frames: Sequence[Self], fractions: Floats, zoom: float
    ) -> dict[tuple[int, int], list[str]]:
        pairs = zip(frames, fractions, strict=True)
        boxes = np.array([frame._part_boxes(its, zoom) for frame, its in pairs])
        return {
            (part, region): [boxes_path(it) for it in boxes[:, part, frames[0].owners == region]]
            for part, region in np.argwhere(fractions.any(axis=0)).tolist()
        }

    @classmethod
    def _wall_tracks(cls, frames: Sequence[Self], zoom: float) -> list[list[str]]:
        walls = frames[0]._walls(np.array([it.boxes for it in frames]) * zoom)
        return [[repr(at).removesuffix(".0") for at in track] for track in walls]

    def _walls(self, frames: Boxes) -> list[list[float]]:
        """Each wall's place in every frame, with only the decimals that its rectangles need."""
        walls = self.layout.numbering
        thinnest = np.full(walls.count, np.inf)
        np.minimum.at(thinnest, walls.sides, np.tile(_sides(frames).min(axis=0), 2))
        pairs = zip(walls.coordinates(frames).T, thinnest.tolist(), strict=True)
        return [track.round(decimals_for(length)).tolist() for track, length in pairs]

    def page_data(self) -> list[float]:
        return [at for (at,) in self._walls(self.boxes[None])]

    def shared_data(self) -> dict[str, Any]:
        walls = self.layout.numbering
        return {
            "sides": walls.sides.ravel().tolist(),
            "upright": walls.vertical,
            "edges": self.edges.tolist(),
            "stacked": self.stacked,
        }

    def resizing_data(self) -> dict[str, Any]:
        sea = areas_of(self.boxes[len(self.owners) :]) / self.areas.sum()
        return {} if self.is_perimeter else {"fillers": sea.tolist()}


class Stretch(Way):
    """Its keyframes are solved, and so close that straight blends of them are true cartograms."""

    def __init__(self, start: Rectangles, end: Rectangles) -> None:
        self.start, self.end = start, end
        self.keyframes: dict[float, Rectangles] = {0.0: start, 1.0: end}

    def at(self, share: float, *, late: bool) -> Rectangles:
        shares = sorted(self.keyframes)
        place = min(int(np.searchsorted(shares, share, side="right")), len(shares) - 1)
        low, high = shares[place - 1], shares[place]
        part = (share - low) / (high - low)
        boxes = (1 - part) * self.keyframes[low].boxes + part * self.keyframes[high].boxes
        return replace(self.start, boxes=boxes)

    def missing_shares(self) -> list[float]:
        """Where more keyframes are needed.

        Blending a w × h rectangle's sides misses the blend of its areas a and b by at most
        |Δw Δh| / (√a + √b)² of that blend, so the error is known without solving anything.
        Perimeters are linear in the coordinates, so a blend has them exactly.
        """
        if self.start.is_perimeter and self.end.is_perimeter:
            return []
        shares = sorted(self.keyframes)
        sides = _sides(np.array([self.keyframes[share].land for share in shares]))
        roots = np.sqrt(sides.prod(axis=2))
        errors = np.abs(np.diff(sides, axis=0).prod(axis=2)) / (roots[1:] + roots[:-1]) ** 2
        pieces = np.minimum(np.ceil(np.sqrt(errors.max(axis=1) / BLEND_ERROR)), MOST_PIECES)
        return [
            float(share)
            for low, high, count in zip(shares, shares[1:], pieces.astype(int), strict=False)
            for share in np.linspace(low, high, count + 1)[1:-1]
        ]

    def blend(self, share: float) -> tuple[Floats, float]:
        """The areas, and the frame's aspect."""
        ends, weights = np.array([self.start.boxes, self.end.boxes]), np.array([1 - share, share])
        frames = ends[:, :, 2:].max(axis=1) - ends[:, :, :2].min(axis=1)
        aspect = np.exp(weights @ np.log(frames[:, 0] / frames[:, 1]))
        return weights @ areas_of(ends), float(aspect)


def _solve_keyframes(wanted: list[tuple[Stretch, float]]) -> None:
    """All at once, which is far quicker than one by one."""
    areas, aspects = zip(*(way.blend(share) for way, share in wanted), strict=True)
    solved = realise(wanted[0][0].start.layout, np.array(areas), aspect=1.0, tolerance=1e-4)
    for (way, share), boxes, its, aspect in zip(wanted, solved, areas, aspects, strict=True):
        size = np.sqrt(its.sum() * np.array([aspect, 1 / aspect]))
        stretched = boxes * np.tile(size / boxes[:, 2:].max(axis=0), 2)
        way.keyframes[share] = way.start._centred(stretched)


def _sides(boxes: Boxes) -> Floats:
    return boxes[..., 2:] - boxes[..., :2]


def _stacked(lands: Boxes) -> list[int]:
    """A region keeps one direction through all these panels."""
    if not len(lands):
        return []
    tallness = np.log(_sides(lands)[..., 1] / _sides(lands)[..., 0]).mean(axis=0)
    return [int(place) for place in np.flatnonzero(tallness > np.log(UPRIGHT))]


def _seen_sizes(lands: Boxes, panels: Sequence[Panel]) -> Floats:
    """A placeholder counts as no larger than its region is in any panel with a figure for it."""
    blank = np.array([[not value for value in panel.values] for panel in panels])
    sizes = np.minimum(np.sqrt(areas_of(lands)), SLIVER * _sides(lands).min(axis=2))
    largest = np.where(blank.all(axis=0), np.inf, (sizes * ~blank).max(axis=0))
    return np.asarray(np.minimum(sizes, largest))


def _group_edges(frames: Sequence[Rectangles], groups: Groups) -> Ints:
    """On the frame, what lies beyond a region is the region itself."""
    layout, owners = frames[0].layout, frames[0].owners
    walls = layout.numbering
    group = np.full(len(walls.sides), -1)
    for place, members in enumerate(groups):
        group[np.flatnonzero(np.isin(owners, members))] = place
    on_frame = (walls.sides == walls.frame) & (group >= 0)[:, None]
    edges = {(place, place, side) for place, side in np.argwhere(on_frame).tolist()}
    for frame in frames[: 1 if layout.is_one_sided else None] if groups else ():
        for first, second, _ in layout.contacts(frame.boxes).tolist():
            if group[first] != group[second]:
                inside, beyond = sorted((first, second), key=lambda place: -group[place])
                shared = walls.sides[inside] == np.roll(walls.sides[beyond], 2)
                edges.add((inside, beyond, int(shared.argmax())))
    return np.array(sorted(edges), dtype=int).reshape(-1, 3)
