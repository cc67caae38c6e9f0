"""A grid whose cells change hands one at a time, and what each change costs."""

from collections.abc import Iterator, Mapping
from functools import partial

from rectreport.common.cells import Cell
from rectreport.tiles.costs import AT_A_CORNER, AT_AN_EDGE, EDGE_MEETING, SEA, SPUR, Memo, Ring
from rectreport.tiles.plan import Plan

MARGIN = 6
SMALLEST_WITHOUT_SPURS = 4


class Board:
    """A cell is known by one number, which counts along the rows. Dicts serve as ordered sets."""

    def __init__(self, plan: Plan, owners: Mapping[Cell, int]) -> None:
        self.plan, self.counts, self._standings = plan, plan.counts, plan.relations.standings
        columns, rows = zip(*owners, *plan.corners, strict=True)
        self._left, self._top = min(columns) - MARGIN, min(rows) - MARGIN
        self.width = width = max(columns) + MARGIN + 1 - self._left
        self.height = max(rows) + MARGIN + 1 - self._top
        self.steps = (1, width + 1, width, width - 1, -1, -width - 1, -width, 1 - width)
        """To each cell of a ring."""
        self.sides = self.steps[::2]
        self.owner = [SEA] * (width * self.height)
        self.sizes = [0] * (len(self.counts) + 1)
        self.rims: list[dict[int, None]] = [{} for _ in self.sizes]
        """Each region's cells that have an edge on its outline. The sea's, the last, is empty."""
        self.cost = 0
        self._joins = [0] * len(self.owner)
        """How many edges each cell shares with its own region."""
        self._weights = plan.relations.weights
        self._meetings = [0] * len(self._weights)
        self._spurs = [SPUR * (count >= SMALLEST_WITHOUT_SPURS) for count in (*self.counts, 0)]
        self._places = [Memo(partial(self._place, it)) for it in (*range(len(self.counts)), SEA)]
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
        change = new_cost - cost + self._places[taker][at] - self._places[giver][at]
        joins, steps = self._joins, self.steps
        if spur := self._spurs[giver]:
            change -= spur * (len(parted) == 1)
            for side in parted:
                change += spur * (0, -1, 1, 0, 0)[joins[at + steps[side]]]
        if spur := self._spurs[taker]:
            change += spur * (len(joined) == 1)
            for side in joined:
                change += spur * (1, -1, 0, 0)[joins[at + steps[side]]]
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
            for side in sides:
                near = at + self.steps[side]
                joins[near] += sign
                if joins[near] == 4:
                    del rim[near]
                else:
                    rim[near] = None
            self.sizes[region] += sign
        self.rims[giver].pop(at, None)
        self.owner[at], joins[at] = taker, len(sides)
        if taker != SEA and len(sides) < 4:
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

    def shore(self) -> Iterator[int]:
        """The sea's cells beside the land, some more than once."""
        for region in range(len(self.counts)):
            yield from (at for at in self.beyond(region) if self.owner[at] == SEA)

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
