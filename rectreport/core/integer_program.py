"""One-sided labelings as an integer program.

There is a variable for each corner of each triangle: whether that rectangle is flat there. An
outer vertex need only leave room for the corners that the frame gives it, which covers every
corner assignment at once.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix

from rectreport.common.arrays import Floats
from rectreport.core.budget import Budget
from rectreport.core.labeling import Labeling
from rectreport.core.proper_graphs import ExtendedGraph

INFEASIBLE = 2
NODES_FOR_A_PREFERENCE = 50
"""With costs, HiGHS keeps the best that it has by then, which does not depend on the clock."""


class Program:
    """A mixed-integer program, built a row at a time."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self._kinds: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[Mapping[int, float], float, float]] = []

    def variable(
        self, low: float = 0, high: float = 1, *, whole: bool = True, cost: float = 0
    ) -> int:
        self.costs.append(cost)
        self._kinds.append((low, high, whole))
        return len(self.costs) - 1

    def require(self, terms: Mapping[int, float], low: float, high: float) -> None:
        self._rows.append((terms, low, high))

    def solve(self, budget: Budget) -> Floats | None:
        """None if it is proven infeasible. Raises BudgetError if that stays open."""
        if not self.costs:
            return np.zeros(0) if all(low <= 0 <= high for _, low, high in self._rows) else None
        terms, lows, highs = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, terms)])
        columns = [column for row in terms for column in row]
        values = [value for row in terms for value in row.values()]
        matrix = csr_matrix((values, columns, starts), (len(terms), len(self.costs)), dtype=float)
        low, high, whole = np.array(self._kinds).T
        budget.require(0)
        options = {"time_limit": budget.seconds_left, "mip_rel_gap": 0.01}
        if any(self.costs):
            options["node_limit"] = NODES_FOR_A_PREFERENCE
        result = milp(
            self.costs,
            constraints=LinearConstraint(matrix, lows, highs),
            integrality=whole,
            bounds=Bounds(low, high),
            options=options,
        )
        if result.x is None and result.status != INFEASIBLE:
            raise budget.out_of_time()
        return None if result.x is None else np.asarray(result.x)


class FlatsProgram(Program):
    def __init__(
        self,
        extended: ExtendedGraph,
        *,
        corners_free: bool,
        within: Collection[int] | None = None,
        kink_cost: float | None = None,
    ) -> None:
        """`within` keeps only the rules of some vertices. With `kink_cost`, two-sided walls are
        allowed at that price."""
        super().__init__()
        self._extended, self._corners_free = extended, corners_free
        ruled = set(range(len(extended.names)) if within is None else within)
        self.flat: dict[tuple[int, int], int] = {}
        """The variable for each vertex, by the edge that leaves it clockwise in the triangle."""
        ending, at_vertex = {}, defaultdict(list)
        for a, b, c in extended.triangles:
            if not ruled.isdisjoint((a, b, c)):
                for vertex, first, second in ((a, b, c), (b, c, a), (c, a, b)):
                    self.flat[vertex, first] = ending[vertex, second] = self.variable()
                    at_vertex[vertex].append(self.flat[vertex, first])
                self.require(
                    dict.fromkeys((self.flat[a, b], self.flat[b, c], self.flat[c, a]), 1), 1, 1
                )
        corners = Counter(side[-1] for side in extended._sides)
        visits = Counter(dart[0] for dart, _ in extended.rim())
        for vertex, needed in enumerate(extended.flats_needed()):
            if vertex in ruled:
                spare = (corners[vertex], 2 - corners[vertex])
                fewer, more = spare if corners_free and visits[vertex] == 1 else (0, 0)
                self.require(dict.fromkeys(at_vertex[vertex], 1), needed - fewer, needed + more)
        for ends in (self.flat, ending):
            for (u, v), variable in ends.items():
                if u < v and (v, u) in ends and u in ruled and v in ruled:
                    excuse = (
                        {}
                        if kink_cost is None
                        else {self.variable(whole=False, cost=kink_cost): -1}
                    )
                    self.require({variable: 1, ends[v, u]: 1} | excuse, 0, 1)

    def labeling(self, budget: Budget) -> Labeling | None:
        solution = self.solve(budget)
        return None if solution is None else self.read(solution)

    def read(self, solution: Floats) -> Labeling:
        flats = tuple(
            a if solution[self.flat[a, b]] > 0.5 else b if solution[self.flat[b, c]] > 0.5 else c
            for a, b, c in self._extended.triangles
        )
        if not self._corners_free or not flats:
            return Labeling(self._extended, flats)
        return _with_its_own_corners(self._extended, flats)


def _with_its_own_corners(extended: ExtendedGraph, flats: Sequence[int]) -> Labeling:
    """An outer vertex takes a corner of the frame for each flat side that it has to spare."""
    corners = Counter(flats)
    corners.update(side[-1] for side in extended._sides)
    corners.subtract(dict(enumerate(extended.flats_needed())))
    walk = [dart[0] for dart, _ in extended.rim()]
    places = [place for place, vertex in enumerate(walk) for _ in range(corners[vertex])]
    sides = [
        (walk * 2)[start : stop + 1] for start, stop in pairwise([*places, places[0] + len(walk)])
    ]
    moved = ExtendedGraph.from_indices(extended.names, extended._edges, sides)
    flat_of = dict(zip(map(frozenset, extended.triangles), flats, strict=True))
    return Labeling(moved, tuple(flat_of[frozenset(triangle)] for triangle in moved.triangles))
