"""The paper's first algorithm: searching for extreme sets (its Theorem 5)."""

from itertools import combinations, product

from rectreport.core.duals.budget import Budget
from rectreport.core.labelings.flippables import Counts, Flippables


def search_extreme_sets(flippables: Flippables, budget: Budget) -> Counts | None:
    """A one-sided labeling of a minimal separation component, if it has one.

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
