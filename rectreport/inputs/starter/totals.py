"""Which columns are the sums of others."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from rectreport.inputs.tables.account.sums import adds_up

Figures = Mapping[int, Sequence[float]]
"""By each column's place, its numbers in the same few rows."""

NEAR = 0.005
WIDEST_STRIDE = 6
"""Parts may alternate with other columns, as each party's votes do with those of last time."""
SEARCHED_FULLY = 60
"""Among more columns than this, parts are looked for only right beside their total."""


def parts_of_totals(figures: Figures, rates: Sequence[int]) -> dict[int, list[list[int]]]:
    """For each total, every set of columns that adds up to it. `rates` may lie among them."""
    sums = {k: sum(its) for k, its in figures.items()}
    counts = {k: it for k, it in sums.items() if k not in rates}
    found: dict[int, list[list[int]]] = {}
    for total in filter(counts.get, counts):
        tried = dict.fromkeys(it for among in (counts, sums) for it in _candidates(total, among))
        if sets := [list(it) for it in tried if _add_up(figures, it, total)]:
            found[total] = sets
    return found


def _candidates(total: int, sums: Mapping[int, float]) -> Iterator[tuple[int, ...]]:
    """The runs and pairs of columns whose sums come near the total's."""
    wanted, is_small = sums[total], len(sums) <= SEARCHED_FULLY
    smaller = {k: it for k, it in sums.items() if 0 < it < wanted}
    for stride in range(1, WIDEST_STRIDE + 1):
        runs = [range(total - stride, -1, -stride), range(total + stride, max(sums) + 1, stride)]
        runs += [range(k, max(sums) + 1, stride) for k in smaller if is_small]
        for run in runs:
            parts, reached = [], 0.0
            for k in filter(sums.get, run):
                parts.append(k)
                if (reached := reached + sums[k]) > wanted * (1 + NEAR) or k == total:
                    break
                if len(parts) > 1 and reached >= wanted * (1 - NEAR):
                    yield tuple(sorted(parts))
    for pair in combinations(smaller, 2) if is_small else ():
        if abs(sums[pair[0]] + sums[pair[1]] - wanted) <= wanted * NEAR:
            yield pair


def _add_up(figures: Figures, parts: Sequence[int], total: int) -> bool:
    rows = [row for row, figure in enumerate(figures[total]) if figure]
    right = sum(adds_up([figures[k][row] for k in parts], figures[total][row]) for row in rows)
    return right >= max(2, 0.9 * len(rows))
