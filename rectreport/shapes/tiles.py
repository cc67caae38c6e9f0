"""Each region as tiles that readers can count. Only a project that has them imports this.

templates/script/tiles/ does the same in the browser.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import areas_of, centres_of, label_worths
from rectreport.common.grids import SQUARES, Cell, Grid, Point, runs
from rectreport.common.paths import decimals_for, number, rings_path
from rectreport.common.phrases import listing
from rectreport.model.project import Panel, Project
from rectreport.model.shapes import (
    CANVAS_WIDTH,
    KEY_SIDE,
    Boxes,
    Fills,
    Groups,
    Key,
    PlacedPanels,
    Shapes,
    Way,
)
from rectreport.model.tiles import NO_PART, Tiling, is_rounded

GUTTER, LONE_GUTTER, DIVIDED_GUTTER = 0.17, 0.09, 0.26
"""Between regions, as a share of a tile: usually, where each has one, and where they have parts."""
THINNEST_GUTTER, WIDEST_GUTTER = 1.4, 6.0
SEAM = 0.05
"""Between the tiles of one region."""
HEADROOM = 0.1
"""Of a tile. A line of text is taller than its letters, so it may overhang by this much."""
IN_A_FLAT_HEXAGON = (0.42, 0.24)
"""Half the width and height of a room."""
SPOT = 0.01
"""The side of the room of a region that has no tile."""
MOST_DECIMALS = 2
NOBODY = -1


class Loose(NamedTuple):
    """The tiles, and the rooms for labels, that are on their way between two panels."""

    polygons: Floats
    owners: Ints
    parts: Ints
    rooms: Boxes


@dataclass(frozen=True, eq=False)
class Tiles(Shapes):
    kind = "tiles"
    script = "script/tiles/start.js"
    is_layout = False
    remedy = "Try Mend in `rectreport edit`, another seed or a smaller `tiles`."
    phrases: ClassVar[Mapping[str, str]] = {
        "undrawn": "no_tile",
        "how_area": "how_tiles",
        "how_parts": "how_tile_parts",
        "fidelity_map": "fidelity_tiles",
        "fidelity_graph": "fidelity_tiles",
        **dict.fromkeys(("how_same", "how_gaps", "how_blank"), ""),
    }

    tiling: Tiling
    grid_rooms: Boxes
    """In the grid's own units, as are the loose tiles."""
    size: Floats
    origin: Floats
    """Where the grid's 0, 0 lies."""
    side: float = 1
    """The length of its unit."""
    groups: Groups = ()
    loose: Loose | None = None

    @classmethod
    def of(cls, tilings: Sequence[Tiling], rectangles: Sequence[Shapes]) -> tuple[Self, ...]:
        """Every panel lies on the same grid, so that a tile that stays does not stir."""
        cells = np.unique(np.vstack([it.cells for it in tilings]), axis=0)
        corners = tilings[0].grid.polygons(cells).reshape(-1, 2)
        return tuple(
            cls(tiling, _rooms(tiling, its), np.ptp(corners, axis=0), -corners.min(axis=0))
            for tiling, its in zip(tilings, rectangles, strict=True)
        )

    def _at(self, points: Floats | Sequence[Point]) -> Floats:
        """Corners or boxes, from the grid's units."""
        found = np.asarray(points)
        return np.asarray(found * self.side + np.tile(self.origin, found.shape[-1] // 2))

    def rings(self, region: int) -> list[Floats]:
        return [self._at(ring) for ring in self.tiling.grid.rings(self.tiling.of(region))]

    def cover(self, regions: Sequence[int]) -> Boxes:
        found = self._boxes[np.isin(self.tiling.owners, regions)]
        return found if len(found) else self.rooms[regions]

    @cached_property
    def _boxes(self) -> Boxes:
        """Of each tile."""
        polygons = self.tiling.grid.polygons(self.tiling.cells)
        return self._at(np.hstack([polygons.min(axis=1), polygons.max(axis=1)]))

    @cached_property
    def rooms(self) -> Boxes:
        return self._at(self.loose.rooms if self.loose else self.grid_rooms)

    @property
    def counts(self) -> Ints:
        return self.tiling.counts(len(self.grid_rooms))

    @property
    def areas(self) -> Floats:
        return np.asarray(self.counts * (self.tiling.grid.area * self.side**2))

    @cached_property
    def centres(self) -> Floats:
        sums, counts = np.zeros((len(self.rooms), 2)), self.counts[:, None]
        np.add.at(sums, self.tiling.owners, centres_of(self._boxes))
        return np.where(counts, sums / counts.clip(min=1), centres_of(self.rooms))

    @cached_property
    def contacts(self) -> Ints:
        grid, owner_at = self.tiling.grid, self.tiling.owner_at
        outwards = [(end[1] - start[1], start[0] - end[0]) for start, end, _ in grid.edges((0, 0))]
        axes = ((side, int(abs(it[1]) > abs(it[0]))) for side, it in enumerate(outwards))
        onward = [(side, axis) for side, axis in axes if outwards[side][axis] > 0]
        rows = {
            (own, other, axis)
            for own, beyond in zip(owner_at.values(), map(grid.neighbours, owner_at), strict=True)
            for side, axis in onward
            if (other := owner_at.get(beyond[side], own)) != own
        }
        return np.array(sorted(rows), dtype=np.int64).reshape(-1, 3)

    @cached_property
    def meetings(self) -> set[tuple[int, int]]:
        """A corner will do, though it makes no false contact."""
        return self.tiling.meetings()

    @classmethod
    def placed(
        cls, panels: Sequence[Self], project: Project, groups: Groups, *, shared_fills: bool
    ) -> PlacedPanels:
        side = CANVAS_WIDTH / float(panels[0].size[0])
        placed = [
            replace(it, size=it.size * side, origin=it.origin * side, side=side, groups=groups)
            for it in panels
        ]
        is_divided = project.presentation.divides and any(it.parts for it in project.panels)
        share = DIVIDED_GUTTER if is_divided else GUTTER
        share = LONE_GUTTER if all(it.counts.max() == 1 for it in panels) else share
        gutter = min(max(share * side, THINNEST_GUTTER), WIDEST_GUTTER, side / 3)
        scales = {(panel.tile, panel.unit) for panel in project.panels}
        return PlacedPanels(placed, float(placed[0].size[1]), len(scales), gutter)

    @classmethod
    def ways(cls, panels: Sequence[Self]) -> list["Flight"]:
        return list(map(Flight, panels, [*panels[1:], panels[0]]))

    @classmethod
    def remark(cls, panels: Sequence[Self], project: Project) -> str:
        totals = sorted(len(it.tiling.cells) for it in panels)
        many = " to ".join(f"{total:,}" for total in dict.fromkeys((totals[0], totals[-1])))
        regions = project.geography.regions
        lost = dict.fromkeys(
            region.name
            for panel, tiles in zip(project.panels, panels, strict=True)
            for region, value, count in zip(regions, panel.values, tiles.counts, strict=True)
            if value and not count
        )
        hint = f" Too small for a tile: {listing(lost)}. A smaller `tiles` would show more."
        corner = " or a corner" * (panels[0].tiling.grid == SQUARES)
        said = f"As tiles ({many} in a panel), a border is kept at an edge{corner}."
        return said + hint * bool(lost)

    def key(self, panel: Panel) -> Key:
        grid = self.tiling.grid
        span = float(np.ptp(grid.corners, axis=0).max())
        corners = (np.subtract(grid.corners, grid.centre((0, 0))) / span + 0.5).round(3).tolist()
        side = min(self.side * span, KEY_SIDE)
        return Key(panel.tile or 1, side, is_rounded(panel), () if grid == SQUARES else corners)

    def outlines(self, regions: Sequence[int], zoom: float, decimals: int) -> list[str]:
        """A region with no tile is still somewhere, for the keyboard and the tooltip."""
        paths = super().outlines(regions, zoom, decimals := min(decimals, MOST_DECIMALS))
        spots = self._at(self.grid_rooms[regions, :2]) * zoom
        return [
            path or f"M{number(x, decimals)} {number(y, decimals)}h0"
            for path, (x, y) in zip(paths, spots.tolist(), strict=True)
        ]

    def part_paths(
        self, fills: Fills, fractions: Floats, hidden: Bools, zoom: float, decimals: int
    ) -> Iterator[tuple[int, str, str]]:
        tiling, cells = self.tiling, defaultdict(list)
        for part, region, x, y in sorted(np.c_[tiling.parts, tiling.owners, tiling.cells].tolist()):
            if part != NO_PART:
                cells[part, fills[part][region]].append((x, y))
        for (part, fill), its in cells.items():
            polygons = self._at(np.array(tiling.grid.cover(its))) * zoom
            yield part, fill, rings_path(polygons, min(decimals, MOST_DECIMALS))

    def group_path(self, hidden: Bools, zoom: float, decimals: int) -> str:
        group_of = {region: k for k, regions in enumerate(self.groups) for region in regions}
        owners = self.tiling.owner_at.items()
        groups = {cell: group_of[owner] for cell, owner in owners if owner in group_of}
        return self._lines(groups, zoom, decimals, inside=False)

    @property
    def seam_width(self) -> float:
        return SEAM * self.side

    def seam_path(self, zoom: float, decimals: int) -> str:
        return self._lines(self.tiling.owner_at, zoom, decimals, inside=True)

    def _lines(self, kinds: Mapping[Cell, int], zoom: float, decimals: int, *, inside: bool) -> str:
        """The edges between cells of one kind, or else those where a kind ends."""
        edges = (
            (start, end)
            for cell, kind in kinds.items()
            for start, end, beyond in self.tiling.grid.edges(cell)
            if (kinds.get(beyond) == kind) == inside
        )
        (left, top), side = (self.origin * zoom).tolist(), self.side * zoom

        def written(*lengths: float) -> str:
            return " ".join(number(length, min(decimals, MOST_DECIMALS)) for length in lengths)

        return "".join(
            f"M{written(left + x * side, top + y * side)}"
            + ("l" if across and down else "h" if across else "v")
            + written(*(length * side for length in (across, down) if length))
            for x, y, across, down in _joined(edges)
        )

    def loose_paths(self, fill_of: Callable[[int, int], str], zoom: float) -> dict[str, str]:
        polygons, form = defaultdict(list), self.tiling.grid.polygon((0, 0))
        if loose := self.loose:
            placed = self._at(loose.polygons) * zoom
            for polygon, region, part in zip(placed, loose.owners, loose.parts, strict=True):
                polygons[fill_of(region, part)].append(polygon)
        return {fill: rings_path(its, 1, form) for fill, its in polygons.items()}

    def layout_keys(self) -> dict[str, Any]:
        grid = self.tiling.grid
        turn = {"turn": grid.turn} if grid.turn else {}
        return {} if grid == SQUARES else {"grid": grid.name, **turn}

    def layout_entry(self, region: int, panel: Panel) -> dict[str, Any]:
        """A tile of the remainder has no part."""
        names = {place: [part.column] for place, part in enumerate(panel.parts)}
        parts = self.tiling.parts[self.tiling.rows_of(region)].tolist()
        pairs = zip(self.tiling.of(region), parts, strict=True)
        return {"tiles": [[*cell, *names.get(part, ())] for cell, part in pairs]}

    def tooltip_counts(self, panel: Panel) -> dict[str, list[int]]:
        return {} if panel.tile == 1 and not is_rounded(panel) else {"tiles": self.counts.tolist()}

    def page_data(self) -> dict[str, Any]:
        """As `PackedTiles` in templates/script/tiles/types.d.ts."""
        tiling, blocks = self.tiling, defaultdict(list)
        for region, part, x, y in np.c_[tiling.owners, tiling.parts, tiling.cells].tolist():
            blocks[region, part].append((x, y))
        regions: list[list[int]] = [[] for _ in self.rooms]
        for (region, part), cells in blocks.items():
            regions[region] += [it for run in runs(cells) for it in (*run, part)]
        return {
            "place": [round(float(length), 4) for length in (*self.origin, self.side)],
            "runs": regions,
            "rooms": [
                float(edge.round(decimals_for(length)))
                for room in self.rooms
                for edge, length in zip(room, np.tile(room[2:] - room[:2], 2), strict=True)
            ],
        }

    def shared_data(self) -> dict[str, Any]:
        return {"headroom": HEADROOM, "groups": self.groups, "grid": self.tiling.grid.page_data()}


class Flight(Way):
    """A tile slides within its region if it can.

    If the total is unchanged, the rest fly from the regions that lose them to those that gain.
    Otherwise they shrink away, or grow, where they are.
    """

    def __init__(self, start: Tiles, end: Tiles) -> None:
        self.keyframes, self._ends = {0.0: start, 1.0: end}, (start, end)
        before, after = start.tiling, end.tiling
        leaving, coming = _unlike(before, after), _unlike(after, before)
        self._staying = [
            tiling.without([row for rows in moving.values() for row in rows])
            for tiling, moving in ((before, leaving), (after, coming))
        ]
        pairs, lost, gained = list[tuple[int, int]](), list[int](), list[int]()
        for region in sorted({*leaving, *coming}):
            old, new = leaving[region], coming[region]
            pairs += zip(old, new, strict=False)
            lost += old[len(new) :]
            gained += new[len(old) :]
        if len(lost) == len(gained):
            pairs += zip(lost, gained, strict=True)
        else:
            pairs += [(row, NOBODY) for row in lost] + [(NOBODY, row) for row in gained]
        self._rows = old_rows, new_rows = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        first = np.where(
            (old_rows == NOBODY)[:, None], after.cells[new_rows], before.cells[old_rows]
        )
        last = np.where((new_rows == NOBODY)[:, None], first, after.cells[new_rows])
        self._polygons = before.grid.polygons(first), before.grid.polygons(last)

    def at(self, share: float, *, late: bool) -> Tiles:
        (old, new), (start, end) = self._rows, self._ends
        before, after = (it.mean(axis=1, keepdims=True) for it in self._polygons)
        scales = np.sqrt((1 - share) * (old != NOBODY) + share * (new != NOBODY))[:, None, None]
        polygons = before + (after - before) * share + (self._polygons[0] - before) * scales
        shown, rows = (end.tiling, new) if late else (start.tiling, old)
        other, others = (start.tiling, old) if late else (end.tiling, new)
        owners = np.where(rows == NOBODY, other.owners[others], shown.owners[rows])
        parts = np.where(rows == NOBODY, other.parts[others], shown.parts[rows])
        rooms = (1 - share) * start.grid_rooms + share * end.grid_rooms
        loose = Loose(polygons, owners, parts, rooms)
        return replace(self._ends[late], tiling=self._staying[late], loose=loose)


def _unlike(tiling: Tiling, other: Tiling) -> defaultdict[int, list[int]]:
    """By region, the rows of the tiles that it does not have in the other."""
    rows = defaultdict(list)
    for row, (cell, owner) in enumerate(tiling.owner_at.items()):
        if other.owner_at.get(cell) != owner:
            rows[owner].append(row)
    return rows


def _joined(edges: Iterable[tuple[Point, Point]]) -> Iterator[tuple[float, float, float, float]]:
    """The start of each straight line that these make, and how far it goes across and down."""
    starts = defaultdict(set)
    for (x, y), (end_x, end_y) in map(sorted, edges):
        starts[end_x - x, end_y - y].add((x, y))
    for (across, down), its in sorted(starts.items(), reverse=True):
        for x, y in sorted(its, key=lambda at: at if down else at[::-1]):
            if (x - across, y - down) not in its:
                steps = 1
                while (x + steps * across, y + steps * down) in its:
                    steps += 1
                yield x, y, steps * across, steps * down


def _rooms(tiling: Tiling, rectangles: Shapes) -> Boxes:
    """A region with no tile has a spot, which lies as its rectangle does from the nearest's."""
    centres = rectangles.centres
    boxes, has_tiles = np.zeros((len(centres), 4)), tiling.counts(len(centres)) > 0
    # Above and below a row of hexagons are the notches between their points.
    headroom = HEADROOM if tiling.grid == SQUARES else HEADROOM / 2
    for region in np.flatnonzero(has_tiles).tolist():
        boxes[region] = np.add(
            _roomiest(tiling.grid, tiling.of(region)), (0, -headroom, 0, headroom)
        )
    if has_tiles.all():
        return boxes
    middles = tiling.grid.centres(tiling.cells)
    scale = np.sqrt(len(middles) * tiling.grid.area / rectangles.areas.sum())
    for region in np.flatnonzero(~has_tiles).tolist():
        ways = centres[region] - centres
        nearest = int(np.where(has_tiles, np.hypot(*ways.T), np.inf).argmin())
        spot = middles[tiling.rows_of(nearest)].mean(axis=0) + ways[nearest] * scale
        spot = spot.clip(middles.min(axis=0) - 0.5, middles.max(axis=0) + 0.5 - SPOT)
        boxes[region] = (*spot, *spot + SPOT)
    return boxes


def _roomiest(grid: Grid, cells: list[Cell]) -> Sequence[float]:
    """The rectangle in these cells that best suits a label, and of equals the most central."""
    if grid.turn:  # only lone tiles lie on such a grid
        (x, y), (across, down) = grid.centre(cells[0]), IN_A_FLAT_HEXAGON
        return x - across, y - down, x + across, y + down
    rows: dict[int, list[tuple[float, float]]] = {}
    for x, y, length in runs(cells):
        left = grid.origin((x, y))[0]
        rows.setdefault(y, []).append((left, left + length))
    found = []
    for top, spans in rows.items():
        bottom = top + 1
        while spans:
            found += [(left, top, right, bottom) for left, right in spans]
            shared = ((max(a, c), min(b, d)) for a, b in spans for c, d in rows.get(bottom, ()))
            spans, bottom = [(left, right) for left, right in shared if left < right], bottom + 1
    # The points of the top row's hexagons are no room.
    height, shoulder = grid.down[1], grid.corners[1][1]
    boxes = np.array(found) * (1, height, 1, height) + (0, shoulder, 0, 0)
    middle = 2 * np.sum([grid.centre(it) for it in cells], axis=0) / len(cells)
    off_centre = np.abs(boxes[:, :2] + boxes[:, 2:] - middle).sum(axis=1).round(9)
    return boxes[np.lexsort((off_centre, -areas_of(boxes), -label_worths(boxes)))[0]].tolist()
