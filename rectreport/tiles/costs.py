"""What a tiling costs. All costs are whole numbers, so that every machine chooses alike."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

from rectreport.common.arrays import Floats
from rectreport.common.grids import SQUARES, Cell, Grid
from rectreport.model.project import TILE_METHOD, Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import grid_of, method_of
from rectreport.objective.places import land_masses

Key = TypeVar("Key")
Value = TypeVar("Value")
Link = tuple[int, int]
Ring = tuple[int, ...]
"""The owners of the cells round one, clockwise. Among squares, edges and corners take turns."""

SEA = -1
NEIGHBOURS, COAST, STRANGERS, ACROSS_WATER, FORBIDDEN = 45, 60, 55, 200, 1500
"""Of an edge between two tiles. At a corner, only the last two cost anything."""
AT_AN_EDGE, AT_A_CORNER, DEMANDED = 300, 260, 10
"""What keeping a border earns, and how many times more if a rule demands it."""
EDGE_MEETING = 1 << 20
"""An edge counts this much, and a corner 1, so that one sum says how two regions meet."""
STRAYING, OFFSHORE, MOVING = 35, 60, 90
"""Of a tile one step from its rectangle, where the layout has sea, and new since the last panel."""
HELD = 10**6
"""Of any change to a region that is to stay as it is."""
CORNERS_GAINED = ((1, 1), (-1, 1), (-1, -1))
"""At one corner of a new tile, by how many of the tiles beside it and across it are the same."""
MOST_REMEMBERED = 100_000
FINE = 16
"""The rectangles are rounded to this fraction of a tile, which hides a machine's last digits."""
SMALLEST_LAKE, TILES_FOR_A_LAKE = 4, 100
"""Enclosed sea is a stray hole unless it has so many cells, and one for every so many tiles."""


class Method(NamedTuple):
    """A grid, and what is thought ugly on it."""

    grid: Grid
    spur: int
    """The cost of a tile that hangs on by one edge."""
    neck: int
    """Of one that alone joins two parts of its region, and is not in a bend."""
    corner: int = 0
    """Of each corner of an outline, so that regions of squares are blocks and not staircases."""
    edges: int = 100
    """The percentage of an edge's price that is paid. Hexagons have more edges, and shorter."""
    likeness: int = 1
    """How many times more than usual it matters where a tile lies."""
    across_water: int = ACROSS_WATER
    effort: int = 1
    """How many times the usual number of trades are tried on a panel that is laid afresh."""
    neatness: int = 0
    """A second polish minds spurs and necks so many times more, which at first blocks trades."""
    has_lakes: bool = True
    keeps_gaps: bool = True
    """Whether a hole that tiles already have, perhaps by hand, outlasts a change of counts."""


FIRST_METHOD = Method(SQUARES, spur=110, neck=70, corner=10, keeps_gaps=False)


def method_for(grid: Grid, number: int = TILE_METHOD) -> Method:
    if grid != SQUARES:
        return Method(grid, spur=150, neck=110, edges=60, effort=2, has_lakes=False)
    return (
        FIRST_METHOD
        if number == 1
        else Method(grid, spur=100, neck=130, corner=12, effort=2, neatness=2)
    )


class Memo(dict[Key, Value]):
    """Works out what it lacks. In the inner loop, a look-up costs less than a cached call."""

    def __init__(self, make: Callable[[Key], Value]) -> None:
        self._make = make

    def __missing__(self, key: Key) -> Value:
        if len(self) > MOST_REMEMBERED:
            self.clear()
        value = self[key] = self._make(key)
        return value


class Standing(NamedTuple):
    """What it means for a region to have a cell with some ring round it."""

    cost: int
    meetings: dict[int, int]
    """Each true border that the cell keeps, and how much it counts towards that."""
    joins: int
    """A bit for each side on which the cell shares an edge with the region."""
    is_loose: bool
    """Whether the region is sure to stay in one piece without it."""


class Relations:
    """Which regions should meet, which may, and which should not."""

    def __init__(
        self,
        method: Method,
        borders: Iterable[Link],
        contacts: Iterable[Link],
        islands: list[int],
        keep: Collection[Link] = (),
        apart: Collection[Link] = (),
        owners: Sequence[int] = (),
    ) -> None:
        """`contacts` touch in the layout, and `islands` numbers each region's piece of land.

        `owners` has the region of each rectangle, if some have several.
        """
        self.method, self.islands, self.owners = method, islands, owners or range(len(islands))
        self.stride = 2 if method.grid == SQUARES else 1
        """The places in a ring from one edge to the next."""
        self.prices: dict[int, dict[int, int]] = defaultdict(dict)
        self._borders: dict[int, dict[int, int]] = defaultdict(dict)
        demanded, parted = set(map(frozenset, keep)), set(map(frozenset, apart))
        wanted = {frozenset(pair): pair for pair in (*borders, *keep)}
        links = [pair for key, pair in wanted.items() if key not in parted]
        self.weights = [DEMANDED if frozenset(pair) in demanded else 1 for pair in links]
        for number, (first, second) in enumerate(links):
            self._borders[first][second] = self._borders[second][first] = number
        for pairs, price in ((contacts, STRANGERS), (links, NEIGHBOURS), (apart, FORBIDDEN)):
            for first, second in pairs:
                self.prices[first][second] = self.prices[second][first] = price
        self.standings = Memo[Ring, Memo[int, Standing]](
            lambda ring: Memo(partial(self._standing, ring))
        )
        """By ring, and then by region."""

    def wishes(self, region: int) -> list[tuple[int, int]]:
        """The regions that it should meet, each with a weight, which is below 0 if it must not."""
        met = [(other, self.weights[border]) for other, border in self._borders[region].items()]
        return met + [
            (it, -DEMANDED) for it, cost in self.prices[region].items() if cost == FORBIDDEN
        ]

    def _standing(self, ring: Ring, region: int) -> Standing:
        prices, borders = self.prices[region], self._borders[region]
        cost, arcs, joins, meetings = 0, 0, 0, dict[int, int]()
        stride = self.stride
        for place, other in enumerate(ring):
            is_corner = place % stride
            if other == region:
                if not is_corner:
                    joins |= 1 << place // stride
                    arcs += not (ring[place - 1] == region == ring[place - stride])
                continue
            if region == SEA or other == SEA:
                price = COAST
            elif other in prices:
                price = prices[other]
                if (border := borders.get(other)) is not None:
                    meetings[border] = meetings.get(border, 0) + (is_corner or EDGE_MEETING)
            else:
                is_overseas = self.islands[region] != self.islands[other]
                price = self.method.across_water if is_overseas else STRANGERS
            cost += price * (not is_corner or price >= ACROSS_WATER)
        cost = cost * self.method.edges // 100
        for place in (0, 2, 4, 6) if self.method.corner else ():
            before, between, after = (ring[place - k] == region for k in (2, 1, 0))
            cost += self.method.corner * CORNERS_GAINED[before + after][between]
        if region == SEA:
            return Standing(cost, {}, 0, True)
        return Standing(cost, meetings, joins, arcs == 1 or not joins)


def relations_of(
    project: Project,
    edits: Edits,
    contacts: Collection[Link],
    owners: Sequence[int] = (),
    method: Method | None = None,
    ties: Sequence[Link] = (),
) -> Relations:
    """`ties` count as borders."""
    geography, options, index = project.geography, project.layout, project.geography.index
    keep, apart = (
        [(index[a], index[b]) for a, b in pairs if a in index and b in index]
        for pairs in ((*options.keep, *edits.keep), (*options.apart, *edits.apart))
    )
    method = method or method_for(grid_of(project), method_of(project))
    islands = land_masses(len(index), [*contacts, *keep]).tolist()
    return Relations(
        method, [*geography.border_indices, *ties], contacts, islands, keep, apart, owners
    )


class TilePlan:
    def __init__(
        self,
        boxes: Floats,
        counts: Sequence[int],
        relations: Relations,
        before: Mapping[Cell, int] | None = None,
        held: Mapping[Cell, int] | None = None,
        gaps: Collection[Cell] = (),
    ) -> None:
        """`boxes` are in columns and rows.

        `before` has the tiles that had better stay as they are, and `held` has those of the
        regions that must. `gaps` are cells that may be holes.
        """
        self.counts, self.relations, self.before, self.gaps = counts, relations, before, gaps
        self._held, self._are_held = held or {}, set((held or {}).values())
        self._stagger = round(relations.method.grid.stagger * FINE / 2)
        self.boxes: list[list[int]] = (boxes * FINE).round().astype(int).tolist()
        lefts, tops, rights, bottoms = zip(*self.boxes, strict=True)
        self.corners = [
            (min(lefts) // FINE, min(tops) // FINE),
            (max(rights) // FINE, max(bottoms) // FINE),
        ]
        lake = max(SMALLEST_LAKE, sum(counts) // TILES_FOR_A_LAKE)
        self.smallest_lake = lake if relations.method.has_lakes else math.inf
        self._own: list[list[list[int]]] = [[] for _ in counts]
        for region, box in zip(relations.owners, self.boxes, strict=False):
            self._own[region].append(box)
        self._land = Counter[Cell]()
        for left, top, right, bottom in self.boxes:
            for (x, wide), (y, high) in product(_overlaps(left, right), _overlaps(top, bottom)):
                self._land[x, y] = min(self._land[x, y] + wide * high, FINE**2)

    def cost(self, cell: Cell, region: int) -> int:
        moving = MOVING * (self.before is not None and self.before.get(cell, SEA) != region)
        if (cell in self._held or region in self._are_held) and self._held.get(cell) != region:
            moving += HELD
        if region == SEA:
            return moving
        x, y = cell[0] * FINE + FINE // 2, cell[1] * FINE + FINE // 2
        x += self._stagger if cell[1] & 1 else -self._stagger
        away = min(
            max(left - x, x - right, 0) ** 2 + max(top - y, y - bottom, 0) ** 2
            for left, top, right, bottom in self._own[region]
        )
        astray = (STRAYING * away - OFFSHORE * self._land[cell]) // FINE**2
        return moving + self.relations.method.likeness * astray

    def middle(self, region: int) -> Cell:
        left, top, right, bottom = self.boxes[region]
        return (left + right) // (2 * FINE), (top + bottom) // (2 * FINE)

    def rounded(self) -> dict[Cell, int]:
        """Each rectangle with its sides on the nearest lines of the grid. Some have no cell."""
        owners: dict[Cell, int] = {}
        for region, boxes in enumerate(self._own):
            edges = ([(edge + FINE // 2) // FINE for edge in box] for box in boxes)
            cells = [it for x0, y0, x1, y1 in edges for it in product(range(x0, x1), range(y0, y1))]
            if len(boxes) > 1:  # an arm may have been rounded away
                cells = max(SQUARES.pieces(cells), key=len, default=[])
            owners |= dict.fromkeys(cells, region)
        return owners


def _overlaps(low: int, high: int) -> Iterator[tuple[int, int]]:
    for line in range(low // FINE, high // FINE + 1):
        yield line, min(high, (line + 1) * FINE) - max(low, line * FINE)
