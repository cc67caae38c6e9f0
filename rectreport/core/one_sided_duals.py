"""Finding a one-sided dual of a proper graph, or where the lack of one lies."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from itertools import combinations, permutations, product
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.core.areas import Weights, realise, weight_array
from rectreport.core.budget import Budget
from rectreport.core.discs import Discs, find_discs
from rectreport.core.errors import BudgetError, PrecisionError, shrink
from rectreport.core.integer_program import FlatsProgram
from rectreport.core.labeling import Labeling
from rectreport.core.lattice import STILL, Counts, Flippables
from rectreport.core.layout import Layout
from rectreport.core.proper_graphs import Corners, ExtendedGraph, every_extension
from rectreport.core.separation import Separation

Method = Literal["milp", "extreme-sets", "stretched-pairs"]
Search = Callable[[Flippables, Budget], Counts | None]
Positions = Mapping[Any, ArrayLike]

Stretch = tuple[int, int, int]
"""Two items, and the first one's greatest lead over the second."""

VERTICES_TRIED = 1500
"""Summed over the candidates, so a small graph gets many and a large one none."""
MOST_CANDIDATES = 16
DIRECTION_WEIGHT = 3.0
SIZE_PULL = 0.05
QUARTER_TURN = np.pi / 2
MOST_TURNS = 3


def find_one_sided_dual(
    graph: nx.Graph,
    *,
    corners: Corners | None = None,
    method: Method = "milp",
    positions: Positions | None = None,
    weights: Weights | None = None,
    aspect: float = 1.0,
    budget: int = 50_000,
    time_limit: float = 60.0,
) -> Layout | None:
    """An area-universal layout whose contacts are exactly the graph's edges.

    In the paper: section 6. `extreme-sets` is Theorem 5 and `stretched-pairs` is Theorem 6.

    Args:
        graph: A proper graph.
        corners: The top-left, top-right, bottom-right and bottom-left vertices. By default any.
        method: `milp`, an integer program, or the paper's `extreme-sets` or `stretched-pairs`.
        positions: An x and a y (downwards) by vertex. Among the solutions, prefer one that
            keeps these directions.
        weights: Areas, as for `realise`. Among the solutions, prefer one with squarish shapes.
        aspect: The frame's width over its height, for judging those shapes.
        budget: How many candidates the paper's two methods may try.
        time_limit: How many seconds any method may take.

    Returns:
        The layout, or None if it is proved that there is none.

    Raises:
        NotProperError: The graph has no rectangular dual at all.
        BudgetError: The budget or the time ran out, so the question stays open.

    Examples:
        >>> layout = core.find_one_sided_dual(nx.wheel_graph(5))
        >>> layout.is_one_sided, layout.dual_graph().degree[0]
        (True, 4)
    """
    searches = {"extreme-sets": _search_extreme_sets, "stretched-pairs": _search_stretched_pairs}
    if method != "milp" and method not in searches:
        raise ValueError(f"method is {method!r}; it must be milp, {' or '.join(searches)}.")
    allowance = Budget(budget, time_limit)
    discs = find_discs(graph)
    places = None if positions is None else position_array(discs, positions)
    areas = None if weights is None else np.atleast_2d(weight_array(discs.names, weights))
    if method == "milp":
        extended = likeliest_extension(discs, corners, places)
        found = FlatsProgram(extended, corners_free=corners is None).labeling(allowance)
    else:
        found = _by_components(discs, corners, searches[method], allowance)
    if found is None or (places is None and areas is None):
        return found.layout() if found else None
    return Preference(places, areas, aspect).best(found, allowance, corners_free=corners is None)


def find_obstruction(
    graph: nx.Graph, *, corners: Corners | None = None, time_limit: float = 60.0
) -> list[Hashable] | None:
    """Where to look when a proper graph has no one-sided dual.

    In the paper: section 6 decides whether there is one, and gives no such witness.

    Args:
        graph: A proper graph.
        corners: The top-left, top-right, bottom-right and bottom-left vertices. By default any.
        time_limit: How many seconds to take.

    Returns:
        Vertices whose surroundings alone rule out a one-sided dual, or None if there is one.
            None of them can be spared, unless time ran out while the set was being cut down.

    Examples:
        >>> sun = nx.Graph(["ab", "bc", "ca", "ad", "bd", "be", "ce", "cf", "af"])
        >>> core.find_obstruction(sun)
        ['a', 'b', 'c']
    """
    budget, discs = Budget(0, time_limit), find_discs(graph)
    extended = likeliest_extension(discs, corners, None)
    smallest: list[int] = []

    def obstruct(vertices: list[int]) -> bool:
        program = FlatsProgram(extended, corners_free=corners is None, within=vertices)
        if program.solve(budget) is not None:
            return False
        smallest[:] = vertices
        return True

    if not obstruct(list(nx.dfs_preorder_nodes(discs.graph))):
        return None
    with suppress(BudgetError):
        shrink(smallest, obstruct)
    return [discs.names[vertex] for vertex in sorted(smallest)]


def position_array(discs: Discs, positions: Positions) -> Floats:
    if absent := [name for name in discs.names if name not in positions]:
        raise ValueError(f"There is no position for {listing(absent)}.")
    places = np.array([positions[name] for name in discs.names], dtype=np.float64)
    if places.shape[1:] != (2,) or not np.isfinite(places).all():
        raise ValueError("Each position must be two finite numbers.")
    return places


def likeliest_extension(
    discs: Discs, corners: Corners | None, places: Floats | None
) -> ExtendedGraph:
    """Mirroring a block changes no answer, so each is taken the way that it lies in `places`."""
    return next(
        every_extension(
            discs if places is None else discs.clockwise(places), corners, up_to_symmetry=True
        )
    )


def _by_components(
    discs: Discs, corners: Corners | None, search: Search, budget: Budget
) -> Labeling | None:
    for extended in every_extension(discs, corners, up_to_symmetry=True):
        budget.spend(len(discs.names))
        separation = Separation(extended)
        labelings = {}
        # Small components first: one that has no answer settles the matter cheaply.
        for component in sorted(separation.components, key=lambda part: len(part.names)):
            flippables = Flippables(component)
            if (counts := search(flippables, budget)) is None:
                break
            labelings[component] = flippables.labeling(counts)
        else:
            return separation.glue([labelings[component] for component in separation.components])
    return None


def _search_extreme_sets(flippables: Flippables, budget: Budget) -> Counts | None:
    """A one-sided labeling of a minimal separation component, if it has one (Theorem 5).

    In such a labeling only degree-four vertices are free, and at most half of them in one of the
    two directions. Those few determine it.
    """
    vertices, edges = flippables.of_kind("vertex"), flippables.of_kind("edge")
    top = flippables.top
    sets_of_size = _count_sets([top[vertex] for vertex in vertices], len(vertices) // 2)
    for size, sets in enumerate(sets_of_size):
        budget.require(sets)
        for chosen in combinations(vertices, size):
            for heights in product(*(range(top[vertex]) for vertex in chosen)):
                budget.spend()
                lower, upper = [0] * len(top), list(top)
                for vertex, height in zip(chosen, heights, strict=True):
                    flippables.raise_to(lower, vertex, height + 1)
                    flippables.lower_to(upper, vertex, height)
                if not any(flippables.can_rise(lower, edge) for edge in edges):
                    return lower
                if not any(flippables.can_fall(upper, edge) for edge in edges):
                    return upper
    return None


def _count_sets(choices: list[int], largest: int) -> list[int]:
    counts = [1] + [0] * largest
    for ways in choices:
        counts = [1] + [counts[size + 1] + ways * counts[size] for size in range(largest)]
    return counts


def _search_stretched_pairs(flippables: Flippables, budget: Budget) -> Counts | None:
    """A one-sided labeling of a minimal separation component, if it has one (Theorem 6).

    A pair (v, w) is stretched when v is as many flips ahead of w as it can ever be. That fixes each
    edge on a shortest chain of constraints from v to w, and a labeling is one-sided just when its
    stretched pairs fix every flippable edge. Choosing them is fixed-parameter tractable. Rather
    than try every set of pairs, it grows sets by the pairs that fix some unfixed edge.
    """
    fixers = _fixers(flippables, budget)
    pending: list[tuple[frozenset[Stretch], Counts]] = [(frozenset(), [0] * len(flippables.top))]
    tried = set()
    while pending:
        pairs, counts = pending.pop()
        budget.spend()
        if not _stretch_all(flippables, pairs, counts):
            continue
        choices = next((its for its in fixers if pairs.isdisjoint(its)), None)
        if choices is None:
            return counts
        for pair in choices:
            if (larger := pairs | {pair}) not in tried:
                tried.add(larger)
                pending.append((larger, list(counts)))
    return None


def _fixers(flippables: Flippables, budget: Budget) -> list[list[Stretch]]:
    """For each flippable edge the pairs that fix it, the most constrained edge first."""
    ends = [STILL, *flippables.of_kind("vertex")]
    budget.spend(len(ends) ** 2)
    lead_of = {end: flippables.distances(end, flippables.ahead) for end in ends}
    lead_over = {end: flippables.distances(end, flippables.behind) for end in ends}
    pairs = [(v, w, lead_of[v][w]) for v, w in permutations(ends, 2)]
    fixers = []
    for edge in flippables.of_kind("edge"):
        budget.require(0)
        fixers.append([p for p in pairs if lead_of[p[0]][edge] + lead_over[p[1]][edge] == p[2]])
    return sorted(fixers, key=len)


def _stretch_all(flippables: Flippables, pairs: frozenset[Stretch], counts: Counts) -> bool:
    """Flip upwards until every pair is stretched. False if that cannot be done."""
    while slack := next(
        ((v, w, lead) for v, w, lead in pairs if counts[v] < counts[w] + lead), None
    ):
        leader, trailer, lead = slack
        if counts[trailer] + lead > flippables.top[leader]:
            return False
        flippables.raise_to(counts, leader, counts[trailer] + lead)
    return True


class Preference:
    """Chooses among one-sided duals: true directions first, then good shapes."""

    def __init__(self, positions: Floats | None, weights: Floats | None, aspect: float) -> None:
        self._positions, self._weights, self._aspect = positions, weights, aspect

    def best(self, first: Labeling, budget: Budget, *, corners_free: bool) -> Layout:
        """The best of `first` and some other one-sided labelings, each in its best orientation."""
        best = self.oriented(first.layout(), corners_free)
        seen = set()
        with suppress(BudgetError):  # a solution is in hand, so running out only ends the choice
            for labeling in self._others(Labeling.of(best[1]), budget, corners_free):
                if labeling not in seen:
                    seen.add(labeling)
                    best = min(
                        best, self.oriented(labeling.layout(), corners_free), key=lambda b: b[0]
                    )
        return best[1]

    def _others(self, first: Labeling, budget: Budget, corners_free: bool) -> Iterator[Labeling]:
        random = np.random.default_rng(0)
        count = len(first.extended.names)
        sizes = np.zeros(count) if self._weights is None else np.log(self._weights).mean(axis=0)
        wanted = 1 if self._weights is None else MOST_CANDIDATES
        for trial in range(min(wanted, VERTICES_TRIED // count)):
            program = FlatsProgram(first.extended, corners_free=corners_free)
            # A large rectangle has room for more neighbours along its sides.
            for (vertex, _), variable in program.flat.items():
                program.costs[variable] = SIZE_PULL * (trial * random.normal() / 2 - sizes[vertex])
            if self._positions is not None:
                _price_directions(program, first, self._positions)
            if labeling := program.labeling(budget):
                yield labeling

    def oriented(self, layout: Layout, may_turn: bool) -> tuple[float, Layout]:
        boxes = [layout.boxes]
        if may_turn:
            boxes.append(layout.boxes[:, [1, 0, 3, 2]])
        choices = []
        for drawing in boxes:
            turned = Layout.from_rectangles(drawing, layout.names)
            if may_turn and self._positions is not None:
                turned = _mirrored_to_fit(turned, self._positions)
            choices.append((self._cost(turned), turned))
        return min(choices, key=lambda choice: choice[0])

    def _cost(self, layout: Layout) -> float:
        cost = 0.0
        if self._positions is not None and len(layout) > 1:
            cost += DIRECTION_WEIGHT * float(
                ((1 - _agreement(layout, self._positions)) ** 2).mean()
            )
        if self._weights is not None:
            try:
                boxes = realise(layout, self._weights, aspect=self._aspect)
            except PrecisionError:
                return np.inf
            extents = boxes[..., 2:] - boxes[..., :2]
            cost += float(np.sqrt((np.log(extents[..., 0] / extents[..., 1]) ** 2).mean()))
        return cost


def _agreement(layout: Layout, positions: Floats) -> Floats:
    """For each contact, the cosine between its direction and the true one."""
    before, after, axis = layout.contacts().T
    offsets = positions[after] - positions[before]
    return np.asarray(offsets[np.arange(len(axis)), axis] / (np.hypot(*offsets.T) + 1e-300))


def _mirrored_to_fit(layout: Layout, positions: Floats) -> Layout:
    boxes, axes = layout.boxes.copy(), layout.contacts()[:, 2]
    agreement = _agreement(layout, positions)
    for axis in (0, 1):
        if agreement[axes == axis].sum() < 0:
            boxes[:, axis::2] = boxes[:, axis::2].max() - boxes[:, axis::2][:, ::-1]
    return Layout.from_rectangles(boxes, layout.names)


def _price_directions(program: FlatsProgram, start: Labeling, positions: Floats) -> None:
    """Each edge turns by whole quarters from its direction in `start`, which is linear in flats."""
    turns = {}
    for u, v in start.extended._edges:
        x, y = positions[v] - positions[u]
        # Side 2 is the direction of angle 0, so this lies between -2 and 2 quarter turns.
        off = (start._facing[u, v] - np.arctan2(y, x) / QUARTER_TURN) % 4 - 2
        turn = turns[u, v] = turns[v, u] = program.variable(-MOST_TURNS, MOST_TURNS)
        price = program.variable(0, np.inf, whole=False, cost=1.0)
        for step in range(-MOST_TURNS, MOST_TURNS):  # the chords of (off + turn)²
            slope = 2 * (off + step) + 1
            program.require({price: 1, turn: -slope}, (off + step) ** 2 - slope * step, np.inf)
    for (a, b, c), flat in zip(start.extended.triangles, start._flats, strict=True):
        for vertex, first, second in ((a, b, c), (b, c, a)):
            terms = {
                program.flat[vertex, first]: 1,
                turns[vertex, first]: -1,
                turns[vertex, second]: 1,
            }
            program.require(terms, flat == vertex, flat == vertex)
    walk = [dart for dart, _ in start.extended.rim()]
    visits = Counter(dart[0] for dart in walk)
    for arriving, leaving in zip(walk, walk[1:] + walk[:1], strict=True):
        if visits[leaving[0]] > 1:
            program.require({turns[arriving]: 1, turns[leaving]: -1}, 0, 0)
