"""What a tiling costs. All costs are whole numbers, so that every machine chooses alike."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

from rectreport.common.arrays import Floats
from rectreport.common.grids import SQUARES, Cell

Key = TypeVar("Key")
Value = TypeVar("Value")
Link = tuple[int, int]
Ring = tuple[int, ...]
"""The owners of the eight cells round one, clockwise from the right."""

SEA = -1
NEIGHBOURS, COAST, STRANGERS, ACROSS_WATER, FORBIDDEN = 45, 60, 55, 200, 1500
"""Of an edge between two tiles. At a corner, only the last two cost anything."""
CORNER = 10
"""Of each corner of an outline, so that regions are blocks and not staircases."""
SPUR, NECK = 110, 70
"""Of a tile that hangs on by one edge, and of one that is joined only at two opposite edges."""
AT_AN_EDGE, AT_A_CORNER, DEMANDED = 300, 260, 10
"""What keeping a border earns, and how many times more if a rule demands it."""
EDGE_MEETING = 1 << 20
"""An edge counts this much, and a corner 1, so that one sum says how two regions meet."""
STRAYING, OFFSHORE, MOVING = 35, 60, 90
"""Of a tile one step from its rectangle, where the layout has sea, and new since the last panel."""
CORNERS_GAINED = ((1, 1), (-1, 1), (-1, -1))
"""At one corner of a new tile, by how many of the tiles beside it and across it are the same."""
MOST_REMEMBERED = 100_000
FINE = 16
"""The rectangles are rounded to this fraction of a tile, which hides a machine's last digits."""
SMALLEST_LAKE, TILES_FOR_A_LAKE = 4, 100
"""Enclosed sea is a stray hole unless it has so many cells, and one for every so many tiles."""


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
        self.islands, self.owners = islands, owners or range(len(islands))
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
        for place, other in enumerate(ring):
            is_corner = place & 1
            if other == region:
                if not is_corner:
                    joins |= 1 << place // 2
                    arcs += not (ring[place - 1] == region == ring[place - 2])
                continue
            if region == SEA or other == SEA:
                price = COAST
            elif other in prices:
                price = prices[other]
                if (border := borders.get(other)) is not None:
                    meetings[border] = meetings.get(border, 0) + (is_corner or EDGE_MEETING)
            else:
                price = STRANGERS if self.islands[region] == self.islands[other] else ACROSS_WATER
            cost += price * (not is_corner or price >= ACROSS_WATER)
        for place in (0, 2, 4, 6):
            before, between, after = (ring[place - k] == region for k in (2, 1, 0))
            cost += CORNER * CORNERS_GAINED[before + after][between]
        if region == SEA:
            return Standing(cost, {}, 0, True)
        return Standing(cost, meetings, joins, arcs == 1 or not joins)


class TilePlan:
    def __init__(
        self,
        boxes: Floats,
        counts: Sequence[int],
        relations: Relations,
        before: Mapping[Cell, int] | None = None,
    ) -> None:
        """`boxes` are in tiles, and `before` has the tiles that had better stay as they are."""
        self.counts, self.relations, self.before = counts, relations, before
        self.boxes: list[list[int]] = (boxes * FINE).round().astype(int).tolist()
        lefts, tops, rights, bottoms = zip(*self.boxes, strict=True)
        self.corners = [
            (min(lefts) // FINE, min(tops) // FINE),
            (max(rights) // FINE, max(bottoms) // FINE),
        ]
        self.smallest_lake = max(SMALLEST_LAKE, sum(counts) // TILES_FOR_A_LAKE)
        self._own: list[list[list[int]]] = [[] for _ in counts]
        for region, box in zip(relations.owners, self.boxes, strict=False):
            self._own[region].append(box)
        self._land = Counter[Cell]()
        for left, top, right, bottom in self.boxes:
            for (x, wide), (y, high) in product(_overlaps(left, right), _overlaps(top, bottom)):
                self._land[x, y] = min(self._land[x, y] + wide * high, FINE**2)

    def cost(self, cell: Cell, region: int) -> int:
        moving = MOVING * (self.before is not None and self.before.get(cell, SEA) != region)
        if region == SEA:
            return moving
        x, y = cell[0] * FINE + FINE // 2, cell[1] * FINE + FINE // 2
        away = min(
            max(left - x, x - right, 0) ** 2 + max(top - y, y - bottom, 0) ** 2
            for left, top, right, bottom in self._own[region]
        )
        return moving + (STRAYING * away - OFFSHORE * self._land[cell]) // FINE**2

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
