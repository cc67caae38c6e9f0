"""A grid whose cells change hands one at a time, and what each change costs."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import product

from rectreport.common.grids import Cell
from rectreport.tiles.costs import (
    AT_A_CORNER,
    AT_AN_EDGE,
    EDGE_MEETING,
    SEA,
    Memo,
    Method,
    Ring,
    TilePlan,
)

MARGIN = 6
SMALLEST_WITHOUT_SPURS = 4


class Board:
    """A cell is known by one number, which counts along the rows. Dicts serve as ordered sets.

    Rows of hexagons are numbered from a slanting edge, so that every cell has the same steps.
    """

    def __init__(self, plan: TilePlan, owners: Mapping[Cell, int], neatness: int = 1) -> None:
        """Spurs and necks cost `neatness` times more than usual."""
        self.plan, self.counts, self._standings = plan, plan.counts, plan.relations.standings
        method, self.stride = plan.relations.method, plan.relations.stride
        self.grid, self._slant = method.grid, int(method.grid.stagger > 0)
        (left, top), (right, bottom) = plan.corners
        cells = (*owners, *product((left, right), (top, bottom)))
        columns, rows = zip(*((x - self._slant * (y >> 1), y) for x, y in cells), strict=True)
        self._left, self._top = min(columns) - MARGIN, min(rows) - MARGIN
        self.width = width = max(columns) + MARGIN + 1 - self._left
        self.height = max(rows) + MARGIN + 1 - self._top
        self.steps = tuple(self.number(it) - self.number((0, 0)) for it in self.grid.around((0, 0)))
        """To each cell of a ring."""
        self.sides = self.steps[:: self.stride]
        sides = len(self.sides)
        self._all_sides = (1 << sides) - 1
        self.owner = [SEA] * (width * self.height)
        self.sizes = [0] * (len(self.counts) + 1)
        self.rims: list[dict[int, None]] = [{} for _ in self.sizes]
        """Each region's cells that have an edge on its outline. The sea's, the last, is empty."""
        self.cost = 0
        self._gaps = set(map(self.number, plan.gaps))
        self._joins = [0] * len(self.owner)
        """For each cell, a bit for each side on which it meets its own region."""
        self._weights = plan.relations.weights
        self._meetings = [0] * len(self._weights)
        self._is_stout = [count >= SMALLEST_WITHOUT_SPURS for count in (*self.counts, 0)]
        self._thinness = [neatness * _thinness(joins, sides, method) for joins in range(1 << sides)]
        backs = [(step, 1 << self.sides.index(-step)) for step in self.sides]
        self._joined = [
            [back for side, back in enumerate(backs) if joins >> side & 1]
            for joins in range(1 << sides)
        ]
        """The step to each cell that is joined, and that cell's bit for the join."""
        self.places = [Memo(partial(self._place, it)) for it in (*range(len(self.counts)), SEA)]
        """By region and then by cell, what it costs to lie there."""
        for cell, region in owners.items():
            self.give(self.number(cell), region)

    def number(self, cell: Cell) -> int:
        x, y = cell
        return (y - self._top) * self.width + x - self._slant * (y >> 1) - self._left

    def cell(self, number: int) -> Cell:
        row, column = divmod(number, self.width)
        return column + self._left + self._slant * (row + self._top >> 1), row + self._top

    def owners(self) -> dict[Cell, int]:
        return {self.cell(at): region for at, region in enumerate(self.owner) if region != SEA}

    def is_inside(self, at: int) -> bool:
        """Land keeps two cells from the board's edge, so that every ring near it exists."""
        row, column = divmod(at, self.width)
        return 1 < row < self.height - 2 and 1 < column < self.width - 2

    def is_single(self, region: int) -> bool:
        """Whether it is to have just one tile."""
        return region != SEA and self.counts[region] == 1

    def ring(self, at: int) -> Ring:
        owner, below, above = self.owner, at + self.width, at - self.width
        if self._slant:
            return (
                owner[above + 1], owner[at + 1], owner[below],
                owner[below - 1], owner[at - 1], owner[above],
            )  # fmt: skip
        return (
            owner[at + 1], owner[below + 1], owner[below], owner[below - 1],
            owner[at - 1], owner[above - 1], owner[above], owner[above + 1],
        )  # fmt: skip

    def price(self, at: int, taker: int, *, forced: bool = False) -> int | None:
        """What it would cost to give a cell away, or None if that might split its region."""
        giver, standings = self.owner[at], self._standings[self.ring(at)]
        cost, lost, parted, is_loose = standings[giver]
        if not (is_loose or forced) or (giver == SEA and not self.is_inside(at)):
            return None
        new_cost, won, joined, _ = standings[taker]
        change = new_cost - cost + self.places[taker][at] - self.places[giver][at]
        joins, thinness = self._joins, self._thinness
        if self._is_stout[giver]:
            change -= thinness[parted]
            for step, bit in self._joined[parted]:
                change += thinness[joins[at + step] ^ bit] - thinness[joins[at + step]]
        if self._is_stout[taker]:
            change += thinness[joined]
            for step, bit in self._joined[joined]:
                change += thinness[joins[at + step] ^ bit] - thinness[joins[at + step]]
        return change - self._earned(lost, won) if lost or won else change

    def give(self, at: int, taker: int, price: int | None = None) -> None:
        """`price` saves working it out again."""
        self.cost += self.price(at, taker, forced=True) or 0 if price is None else price
        giver, standings, joins = self.owner[at], self._standings[self.ring(at)], self._joins
        for region, sign in ((giver, -1), (taker, 1)):
            _, meetings, sides, _ = standings[region]
            for border, amount in meetings.items():
                self._meetings[border] += sign * amount
            rim = self.rims[region]
            for step, bit in self._joined[sides]:
                joins[near := at + step] ^= bit
                if joins[near] == self._all_sides:
                    del rim[near]
                else:
                    rim[near] = None
            self.sizes[region] += sign
        self.rims[giver].pop(at, None)
        self.owner[at], joins[at] = taker, sides
        if taker != SEA and sides != self._all_sides:
            rim[at] = None

    def beyond(self, region: int) -> dict[int, None]:
        """The cells that share an edge with a region."""
        owner = self.owner
        return {
            near: None
            for at in self.rims[region]
            for step in self.sides
            if owner[near := at + step] != region
        }

    def pond(self, at: int) -> list[int]:
        """The sea round a cell, if land encloses it and it is too small to pass for a lake."""
        found, seen = [at], {at}
        for cell in found:
            if len(found) >= self.plan.smallest_lake or self._is_open(cell):
                return []
            for step in self.sides:
                if self.owner[near := cell + step] == SEA and near not in seen:
                    seen.add(near)
                    found.append(near)
        return found

    def _is_open(self, at: int) -> bool:
        """Whether a cell may be a hole, or is plainly none, having sea all along its row."""
        if not self.is_inside(at) or at in self._gaps:
            return True
        start = at - at % self.width
        return SEA in (max(self.owner[start:at]), max(self.owner[at : start + self.width]))

    def shore(self, regions: Iterable[int] | None = None) -> Iterator[int]:
        """The sea's cells beside these regions or all, some more than once."""
        for region in range(len(self.counts)) if regions is None else regions:
            yield from (at for at in self.beyond(region) if self.owner[at] == SEA)

    def flaws(self, regions: Collection[int]) -> list[int]:
        """The cells where a region is thin, or where the coast has a point or a notch."""
        owner, found, point = self.owner, [], len(self.sides) - 1
        for region in regions:
            for at in self.rims[region]:
                is_thin = self._is_stout[region] and self._thinness[self._joins[at]]
                if is_thin or sum(owner[at + step] == SEA for step in self.sides) == point:
                    found.append(at)
        bays = dict.fromkeys(self.shore(regions))
        return found + [at for at in bays if self.ring(at)[:: self.stride].count(SEA) == 1]

    def _place(self, region: int, at: int) -> int:
        return self.plan.cost(self.cell(at), region)

    def _earned(self, lost: dict[int, int], won: dict[int, int]) -> int:
        """The border between the giver and the taker may be in both."""
        meetings, earned = self._meetings, 0
        for border in lost:
            after = meetings[border] - lost[border] + won.get(border, 0)
            if after < EDGE_MEETING or meetings[border] < EDGE_MEETING:
                earned += self._weights[border] * (_worth(after) - _worth(meetings[border]))
        for border in won:
            if (before := meetings[border]) < EDGE_MEETING and border not in lost:
                earned += self._weights[border] * (_worth(before + won[border]) - _worth(before))
        return earned


def _thinness(joins: int, sides: int, method: Method) -> int:
    """What a tile costs for being joined to its region on just these sides."""
    before = joins << 1 | joins >> sides - 1
    arcs = (joins & ~before).bit_count()
    return method.spur if joins.bit_count() == 1 else method.neck * (arcs > 1)


def _worth(meetings: int) -> int:
    return AT_AN_EDGE if meetings >= EDGE_MEETING else AT_A_CORNER if meetings else 0
