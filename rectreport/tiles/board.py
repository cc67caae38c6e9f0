"""A grid whose cells change hands one at a time, and what each change costs."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial

from rectreport.common.grids import SQUARES, Cell
from rectreport.tiles.costs import (
    AT_A_CORNER,
    AT_AN_EDGE,
    EDGE_MEETING,
    NECK,
    SEA,
    SPUR,
    Memo,
    Ring,
    TilePlan,
)

MARGIN = 6
SMALLEST_WITHOUT_SPURS = 4
ALL_SIDES = 0b1111


class Board:
    """A cell is known by one number, which counts along the rows. Dicts serve as ordered sets."""

    grid = SQUARES
    """The costs know a ring of eight cells, whose edges and corners take turns."""

    def __init__(self, plan: TilePlan, owners: Mapping[Cell, int]) -> None:
        self.plan, self.counts, self._standings = plan, plan.counts, plan.relations.standings
        columns, rows = zip(*owners, *plan.corners, strict=True)
        self._left, self._top = min(columns) - MARGIN, min(rows) - MARGIN
        self.width = width = max(columns) + MARGIN + 1 - self._left
        self.height = max(rows) + MARGIN + 1 - self._top
        self.steps = tuple(x + y * width for x, y in self.grid.around((0, 0)))
        """To each cell of a ring."""
        self.sides = self.steps[::2]
        self.owner = [SEA] * (width * self.height)
        self.sizes = [0] * (len(self.counts) + 1)
        self.rims: list[dict[int, None]] = [{} for _ in self.sizes]
        """Each region's cells that have an edge on its outline. The sea's, the last, is empty."""
        self.cost = 0
        self._joins = [0] * len(self.owner)
        """For each cell, a bit for each side on which it meets its own region."""
        self._weights = plan.relations.weights
        self._meetings = [0] * len(self._weights)
        self._is_stout = [count >= SMALLEST_WITHOUT_SPURS for count in (*self.counts, 0)]
        thin = {0b0001: SPUR, 0b0010: SPUR, 0b0100: SPUR, 0b1000: SPUR, 0b0101: NECK, 0b1010: NECK}
        self._thinness = [thin.get(joins, 0) for joins in range(ALL_SIDES + 1)]
        self._joined = [
            [(step, 1 << (side ^ 2)) for side, step in enumerate(self.sides) if joins >> side & 1]
            for joins in range(ALL_SIDES + 1)
        ]
        """The step to each cell that is joined, and that cell's bit for the join."""
        self.places = [Memo(partial(self._place, it)) for it in (*range(len(self.counts)), SEA)]
        """By region and then by cell, what it costs to lie there."""
        for cell, region in owners.items():
            self.give(self.number(cell), region)

    def number(self, cell: Cell) -> int:
        return (cell[1] - self._top) * self.width + cell[0] - self._left

    def cell(self, number: int) -> Cell:
        row, column = divmod(number, self.width)
        return column + self._left, row + self._top

    def owners(self) -> dict[Cell, int]:
        return {self.cell(at): region for at, region in enumerate(self.owner) if region != SEA}

    def is_inside(self, at: int) -> bool:
        """Land keeps two cells from the board's edge, so that every ring near it exists."""
        row, column = divmod(at, self.width)
        return 1 < row < self.height - 2 and 1 < column < self.width - 2

    def ring(self, at: int) -> Ring:
        owner, below, above = self.owner, at + self.width, at - self.width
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
                if joins[near] == ALL_SIDES:
                    del rim[near]
                else:
                    rim[near] = None
            self.sizes[region] += sign
        self.rims[giver].pop(at, None)
        self.owner[at], joins[at] = taker, sides
        if taker != SEA and sides != ALL_SIDES:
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
            if len(found) >= self.plan.smallest_lake or not self.is_inside(cell):
                return []
            for step in self.sides:
                if self.owner[near := cell + step] == SEA and near not in seen:
                    seen.add(near)
                    found.append(near)
        return found

    def shore(self, regions: Iterable[int] | None = None) -> Iterator[int]:
        """The sea's cells beside these regions or all, some more than once."""
        for region in range(len(self.counts)) if regions is None else regions:
            yield from (at for at in self.beyond(region) if self.owner[at] == SEA)

    def flaws(self, regions: Collection[int]) -> list[int]:
        """The cells where a region is thin, or where the coast has a point or a notch."""
        owner, found = self.owner, []
        for region in regions:
            for at in self.rims[region]:
                is_thin = self._is_stout[region] and self._thinness[self._joins[at]]
                if is_thin or sum(owner[at + step] == SEA for step in self.sides) == 3:
                    found.append(at)
        bays = dict.fromkeys(self.shore(regions))
        return found + [at for at in bays if self.ring(at)[::2].count(SEA) == 1]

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


def _worth(meetings: int) -> int:
    return AT_AN_EDGE if meetings >= EDGE_MEETING else AT_A_CORNER if meetings else 0
