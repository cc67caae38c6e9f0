"""Looking through the lattices of a proper graph for a dual that suits given data."""

import heapq
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, count

import networkx as nx
import numpy as np

from rectreport.core.areas import Weights, realise, weight_array
from rectreport.core.budget import Budget
from rectreport.core.discs import find_discs
from rectreport.core.errors import BudgetError
from rectreport.core.integer_program import FlatsProgram
from rectreport.core.labeling import Labeling, some_labeling
from rectreport.core.lattice import STILL, Counts, Flippables
from rectreport.core.layout import Layout
from rectreport.core.one_sided_duals import (
    Positions,
    Preference,
    likeliest_extension,
    position_array,
)
from rectreport.core.proper_graphs import Corners, every_extension

Misfit = Callable[[Layout], float]
"""Zero for a layout that will do, and otherwise how far off it is."""

VISITS_PER_NEW_LATTICE = 10


def find_fitted_dual(
    graph: nx.Graph,
    weights: Weights,
    *,
    corners: Corners | None = None,
    positions: Positions | None = None,
    budget: int = 5_000,
    time_limit: float = 60.0,
) -> Layout | None:
    """A rectangular dual, one-sided or not, that keeps every edge for the given areas.

    It walks the lattices of section 6.2 in the paper, trying the duals that break the fewest
    contacts first. The paper gives no method for this.

    Args:
        graph: A proper graph.
        weights: Areas by vertex or in the graph's order, or a list of either for several panels.
        corners: The top-left, top-right, bottom-right and bottom-left vertices. By default any.
        positions: An x and a y (downwards) by vertex, to turn the result the right way up.
        budget: How many duals to try.
        time_limit: How many seconds to try for.

    Returns:
        The layout, or None if every dual was tried and none fits.

    Raises:
        NotProperError: The graph has no rectangular dual at all.
        BudgetError: The budget or the time ran out.

    Examples:
        >>> sun = nx.Graph(["ab", "bc", "ca", "ad", "bd", "be", "ce", "cf", "af"])
        >>> core.find_fitted_dual(sun, [1, 2, 3, 4, 5, 6])
        <Layout of 6 rectangles, two-sided>
    """
    areas = np.atleast_2d(weight_array(list(graph), weights))
    return search_duals(
        graph,
        lambda layout: broken_contacts(layout, areas),
        corners,
        positions,
        Budget(budget, time_limit),
    )


def broken_contacts(layout: Layout, areas: np.ndarray) -> int:
    if layout.is_one_sided or not len(areas):
        return 0
    return sum(len(layout.changed_contacts(boxes)[0]) for boxes in realise(layout, areas))


def search_duals(
    graph: nx.Graph,
    misfit: Misfit,
    corners: Corners | None,
    positions: Positions | None,
    budget: Budget,
) -> Layout | None:
    """Best first over flips. Flips connect each lattice, so an empty queue is a proof."""
    discs = find_discs(graph)
    places = None if positions is None else position_array(discs, positions)
    extended = likeliest_extension(discs, corners, places)
    hunches = []
    with suppress(BudgetError):
        fewest_kinks = FlatsProgram(extended, corners_free=corners is None, kink_cost=1.0)
        hunches.append(fewest_kinks.labeling(Budget(0, budget.seconds_left / 2)))
    others = map(some_labeling, every_extension(discs, corners, up_to_symmetry=True))
    found = _first_to_fit(chain(filter(None, hunches), others), misfit, budget)
    if found is None or places is None:
        return found
    return Preference(places, None, 1.0).oriented(found, corners is None)[1]


def _first_to_fit(starts: Iterator[Labeling], misfit: Misfit, budget: Budget) -> Layout | None:
    queue: list[tuple[float, int, Flippables, Counts, tuple[int, int]]] = []
    seen: set[tuple[Flippables, tuple[int, ...]]] = set()
    arrivals = count()
    while True:
        is_due = not queue or len(seen) % VISITS_PER_NEW_LATTICE == 0
        if is_due and (start := next(starts, None)):
            flippables = Flippables(start.extended)
            heapq.heappush(
                queue, (0.0, next(arrivals), flippables, flippables.counts(start), (STILL, 0))
            )
        if not queue:
            return None
        _, _, flippables, counts, (item, step) = heapq.heappop(queue)
        counts = [*counts[:item], counts[item] + step, *counts[item + 1 :]]
        if (flippables, tuple(counts)) in seen:
            continue
        seen.add((flippables, tuple(counts)))
        budget.spend()
        layout = flippables.labeling(counts).layout()
        if (off := misfit(layout)) == 0:
            return layout
        for move in flippables.moves(counts):
            heapq.heappush(queue, (off, next(arrivals), flippables, counts, move))
