"""What a tiling costs. All costs are whole numbers, so that every machine chooses alike."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

Link = tuple[int, int]
Ring = tuple[int, ...]
"""The owners of the eight cells round one, clockwise from the right."""

SEA = -1
# Of two tiles that meet at a corner. An edge costs EDGE times as much.
NEIGHBOURS, COAST, STRANGERS, ACROSS_WATER, FORBIDDEN = 10, 9, 13, 40, 300
EDGE = 3
SPUR = 40
"""Of a tile that hangs on by one edge."""
AT_AN_EDGE, AT_A_CORNER, DEMANDED = 110, 90, 10
"""What keeping a border earns, and how many times more if a rule demands it."""
EDGE_MEETING = 1 << 20
"""An edge counts this much, and a corner 1, so that one sum says how two regions meet."""
STRAYING, OFFSHORE, MOVING = 20, 25, 45
"""Of a tile one step from its rectangle, where the layout has sea, and new since the last panel."""
MOST_REMEMBERED = 200_000


class Standing(NamedTuple):
    """What it means for a region to have a cell with some ring round it."""

    cost: int
    meetings: tuple[tuple[int, int], ...]
    """Each true border that the cell keeps, and how much it counts towards that."""
    sides: tuple[int, ...]
    """The places in the ring where the cell shares an edge with the region."""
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
    ) -> None:
        """`contacts` touch in the layout, and `islands` numbers each region's piece of land."""
        self.islands = islands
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
        self._known: dict[tuple[Ring, int], Standing] = {}

    def standing(self, ring: Ring, region: int) -> Standing:
        if (found := self._known.get((ring, region))) is None:
            if len(self._known) > MOST_REMEMBERED:
                self._known.clear()
            found = self._known[ring, region] = self._standing(ring, region)
        return found

    def _standing(self, ring: Ring, region: int) -> Standing:
        prices, borders = self.prices[region], self._borders[region]
        cost, arcs, sides, meetings = 0, 0, [], dict[int, int]()
        for place, other in enumerate(ring):
            is_corner = place & 1
            if other == region:
                if not is_corner:
                    sides.append(place)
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
            cost += price if is_corner else EDGE * price
        if region == SEA:
            return Standing(cost, (), (), True)
        return Standing(cost, tuple(meetings.items()), tuple(sides), arcs == 1 or not sides)
