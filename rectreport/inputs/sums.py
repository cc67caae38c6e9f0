"""The one judge of whether some figures are the sum of others, be they rows or columns."""

import math
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import Generic, TypeVar

from rectreport.common.phrases import listing, quoted

Name = TypeVar("Name", bound=Hashable)
Case = Mapping[Name, Sequence[float]]
"""One region's figures by their rows' labels, or one row's by their columns."""

NOISE = 1e-9
USUALLY = 0.85
NEAR = 0.005
DIGITS, DIGITS_IF_HINTED = 9, 3
"""Three parties may well win 3, 2 and 1 seats in a few regions. Proof takes so many digits."""
FOR_A_RUN, FOR_ANY_SET = 2, 6
"""And so many more, as more sets of parts were there to choose from."""
WIDEST_STRIDE = 6
"""Parts may alternate with other columns, as each party's votes do with those of last time."""
SEARCHED_FULLY, STEPS = 60, 100_000
"""Among more names than this, parts are looked for only right beside their whole."""


@dataclass(frozen=True)
class Sum(Generic[Name]):
    """A verdict, with its evidence."""

    whole: Name
    parts: tuple[Name, ...]
    agreeing: int
    tried: int

    def __str__(self) -> str:
        return (
            f"{quoted(self.whole)} is the sum of {listing(map(quoted, self.parts), 4)} in "
            f"{self.agreeing} of {self.tried} cases tried"
        )


def judge(
    cases: Sequence[Case[Name]],
    whole: Name,
    parts: Collection[Name] | None = None,
    is_hinted: bool = False,
    more_digits: int = 0,
) -> Sum[Name] | None:
    """By default the parts are all the others. Where a word hints, less proof will do."""
    tried, agreeing, totals, used, are_finer = 0, 0, set[float](), set[Name](), False
    for case in cases:
        own = [name for name in parts or case if name != whole and any(case.get(name, ()))]
        figures = [it for name in own for it in case[name] if it]
        if figures and (total := math.fsum(stated := case.get(whole, ()))):
            tried += 1
            if is_sum(figures, total, 10 * NEAR if is_hinted else NEAR):
                agreeing, totals, used = agreeing + 1, totals | {total}, used.union(own)
                are_finer = are_finer or len(figures) > sum(map(bool, stated))
            elif tried - agreeing > len(cases) * (0.5 if is_hinted else 1 - USUALLY):
                return None
    # Of two names that are merely equal, neither is the whole.
    is_divided = len(used) > 1 or are_finer
    if not (is_divided and is_proof(agreeing, tried, totals, is_hinted, more_digits)):
        return None
    names = parts or dict.fromkeys(name for case in cases for name in case if name != whole)
    return Sum(whole, tuple(names), agreeing, tried)


def is_proof(
    agreeing: int, tried: int, figures: Collection[float], is_hinted: bool = False, more: int = 0
) -> bool:
    """Whether something holds too often, and in too many digits, to be chance."""
    digits = sum(len(f"{it:.6g}") for it in figures) - more
    if is_hinted:
        return 2 * agreeing > tried and digits >= DIGITS_IF_HINTED
    return agreeing >= USUALLY * tried and digits >= DIGITS and len(figures) > 2


def total_among(cases: Sequence[Case[Name]], hinted: Collection[Name] = ()) -> Sum[Name] | None:
    """The name that stands for all the others."""
    largest = dict.fromkeys(max(it, key=lambda name: sum(it[name])) for it in cases[:5] if it)
    return next(filter(None, (judge(cases, it, None, it in hinted) for it in largest)), None)


def find_sums(
    cases: Sequence[Case[Name]], wholes: Iterable[Name] | None = None, hinted: Collection[Name] = ()
) -> Iterator[Sum[Name]]:
    """Each set of names that makes up one of the `wholes`. Neighbours in a case are tried first."""
    names = list(dict.fromkeys(name for case in cases for name in case))
    sizes = [[math.fsum(case.get(name, ())) for name in names] for case in cases]
    for whole in names if wholes is None else filter(names.__contains__, wholes):
        place, seen = names.index(whole), set[tuple[int, ...]]()
        if len(own := [it for it in sizes if it[place] > 0]) < 2:
            continue
        others = tuple(k for k in range(len(names)) if k != place)
        # One wrong figure spoils the sums over all cases, so single cases lead the search too.
        overall = [math.fsum(its) for its in zip(*own, strict=True)]
        for lead in (overall, *own[: 3 if whole in hinted else 1]):
            for places, digits in chain([(others, 0)], _runs(place, lead), _sets(place, lead)):
                if places not in seen:
                    seen.add(places)
                    parts = [names[k] for k in places]
                    yield from filter(None, [judge(cases, whole, parts, whole in hinted, digits)])


def _runs(whole: int, sizes: Sequence[float]) -> Iterator[tuple[tuple[int, ...], int]]:
    wanted, end = sizes[whole], len(sizes)
    starts = [k for k in range(end) if 0 < sizes[k] < wanted and end <= SEARCHED_FULLY]
    for stride in range(1, WIDEST_STRIDE + 1):
        beside = [range(whole - stride, -1, -stride), range(whole + stride, end, stride)]
        for number, run in enumerate([*beside, *(range(k, end, stride) for k in starts)]):
            reached = 0.0
            for count, k in enumerate(run, 1):
                if (reached := reached + sizes[k]) > wanted * (1 + NEAR) or k == whole:
                    break
                if reached >= wanted * (1 - NEAR):
                    is_plain = stride == 1 and number < len(beside)
                    yield tuple(sorted(run[:count])), FOR_A_RUN if is_plain else FOR_ANY_SET


def _sets(whole: int, sizes: Sequence[float]) -> Iterator[tuple[tuple[int, ...], int]]:
    """The nearest few. If there are too many to try, those with the fewest parts are tried."""
    wanted, slack = sizes[whole], NEAR * sizes[whole]
    free = [k for k, size in enumerate(sizes) if 0 < size <= wanted + slack and k != whole]
    left, reached = sum(sizes[k] for k in free), [((), 0.0)] * (len(sizes) <= SEARCHED_FULLY)
    found: list[tuple[tuple[int, ...], float]] = list(reached)
    for k in sorted(free, key=sizes.__getitem__, reverse=True):
        left -= sizes[k]
        found += [((*its, k), size + sizes[k]) for its, size in found]
        found = [it for it in found if wanted - slack - left <= it[1] <= wanted + slack]
        found = sorted(found, key=lambda it: len(it[0]))[: STEPS // len(sizes) ** 2]
    for its, _ in sorted(found, key=lambda it: abs(it[1] - wanted))[:5]:
        yield from [(tuple(sorted(its)), FOR_ANY_SET)] * bool(its)


def is_sum(parts: Sequence[float], total: float, near: float = NEAR) -> bool:
    """Among small figures, a sum that rounding could explain is as likely chance."""
    return abs(math.fsum(parts) - total) <= near * abs(total) and adds_up(parts, total)


def adds_up(parts: Sequence[float], total: float) -> bool:
    gap = abs(math.fsum(parts) - total)
    return gap <= NOISE * abs(total) or gap <= rounding([*parts, total])


def rounding(figures: Iterable[float]) -> float:
    """The most by which rounding each of these figures can have changed their sum."""
    sizes = [abs(figure) for figure in figures]
    steps = {size: _step(size) for size in set(sizes) if size}
    if not steps:
        return 0.0
    # Some figures end in zeros by chance, but each keeps a few digits that mean something.
    shared = min(*steps.values(), max(1.0, max(sizes) / 10))
    if shared == 1 and max(sizes) > 50 and not any(size % 5 for size in sizes):
        shared = 5
    own = (max(shared, min(steps.get(size, 0), size / 100)) for size in sizes)
    return math.fsum(own) / 2 + NOISE * max(sizes)


def _step(size: float) -> float:
    """What its last digit other than 0 counts."""
    return 10.0 ** int(Decimal(f"{size:.15g}").normalize().as_tuple().exponent)


def plain(number: float) -> str:
    return f"{number:,.15g}"
