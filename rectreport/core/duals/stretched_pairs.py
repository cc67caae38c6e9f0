"""The paper's second algorithm: choosing stretched pairs, which is fixed-parameter tractable.

A pair (v, w) is stretched when v is as many flips ahead of w as it can ever be. That fixes each
edge on a shortest chain of constraints from v to w, and a labeling is one-sided just when its
stretched pairs fix every flippable edge.
"""

from itertools import permutations

from rectreport.core.duals.budget import Budget
from rectreport.core.labelings.flippables import STILL, Counts, Flippables

Stretch = tuple[int, int, int]
"""Two items, and the first one's greatest lead over the second."""


def search_stretched_pairs(flippables: Flippables, budget: Budget) -> Counts | None:
    """A one-sided labeling of a minimal separation component, if it has one.

    Rather than try every set of pairs, it grows sets by the pairs that fix some unfixed edge.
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
