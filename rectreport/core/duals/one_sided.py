"""Finding a one-sided dual of a proper graph, or where the lack of one lies."""

from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from typing import Any, Literal

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.core.duals.budget import Budget
from rectreport.core.duals.extreme_sets import search_extreme_sets
from rectreport.core.duals.integer_program import FlatsProgram
from rectreport.core.duals.preference import Preference
from rectreport.core.duals.stretched_pairs import search_stretched_pairs
from rectreport.core.errors import BudgetError
from rectreport.core.graphs.corners import Corners, every_extension
from rectreport.core.graphs.discs import Discs, find_discs
from rectreport.core.graphs.extended import ExtendedGraph
from rectreport.core.labelings.flippables import Counts, Flippables
from rectreport.core.labelings.labeling import Labeling
from rectreport.core.labelings.separation import Separation
from rectreport.core.layouts.layout import Layout
from rectreport.core.minimal_witness import shrink
from rectreport.core.sizes.weights import Weights, weight_array

Method = Literal["milp", "extreme-sets", "stretched-pairs"]
Search = Callable[[Flippables, Budget], Counts | None]
Positions = Mapping[Any, ArrayLike]

_SEARCHES: dict[str, Search] = {
    "extreme-sets": search_extreme_sets,
    "stretched-pairs": search_stretched_pairs,
}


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
    if method != "milp" and method not in _SEARCHES:
        raise ValueError(f"method is {method!r}; it must be milp, {' or '.join(_SEARCHES)}.")
    allowance = Budget(budget, time_limit)
    discs = find_discs(graph)
    places = None if positions is None else position_array(discs, positions)
    areas = None if weights is None else np.atleast_2d(weight_array(discs.names, weights))
    if method == "milp":
        extended = likeliest_extension(discs, corners, places)
        found = FlatsProgram(extended, corners_free=corners is None).labeling(allowance)
    else:
        found = _by_components(discs, corners, _SEARCHES[method], allowance)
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
