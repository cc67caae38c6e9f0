"""Any figure of a project, read or derived: for each region, or for several together.

templates/script/what-if/figures.js does the same in the browser.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from rectreport.common.arrays import Bools, Floats
from rectreport.common.phrases import closest, listing, quoted, suggestion
from rectreport.model.formula import FormulaError, Tree
from rectreport.model.project import Panel, Project

Numbers = Sequence[float | None]
Bound = tuple[Any, ...]
"""A tree for one time. In place of an id it has `values` and a panel, or None if there is none."""

NOISE = 1e-13
"""A difference that is this much smaller than its operands is only their rounding."""
OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": lambda first, second: _difference(first, -second),
    "-": lambda first, second: _difference(first, second),
    "*": np.multiply,
    "/": np.divide,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "min": lambda *operands: reduce(np.minimum, operands),
    "max": lambda *operands: reduce(np.maximum, operands),
}


class Whole(NamedTuple):
    """The figure for several regions together."""

    value: float | None
    lacking: list[int]
    """Those that were left out, for lack of something that it needs."""


class Figures:
    def __init__(self, panels: Sequence[Panel], regions: int) -> None:
        self._series: dict[str, list[Panel]] = {}
        self._regions, self._arrays = regions, dict[int, tuple[Panel, Floats]]()
        self._rows = regions + len(
            panels[0].elsewhere.values if panels and panels[0].elsewhere else ()
        )
        """After the regions come any rows that only count in the whole."""
        self.add(panels)

    def add(self, panels: Iterable[Panel]) -> None:
        """A dataset's id names all its panels, and `dataset.part` one of their parts."""
        listed = list(panels)
        for panel in listed:
            self._series.setdefault(panel.dataset, []).append(panel)
        others: dict[str, list[Panel]] = {}
        for panel in listed:
            # Named on its own, a panel stands for any time.
            alone = panel.formula and replace(panel.formula, is_dated=False)
            others.setdefault(panel.id, [replace(panel, formula=alone) if alone else panel])
            for place, part in enumerate(panel.parts):
                own = _part_of(panel, place)
                for name in {part.column, part.label}:
                    others.setdefault(f"{panel.dataset}.{name}", []).append(own)
        self._series = others | self._series

    def __contains__(self, name: object) -> bool:
        return name in self._series

    def __iter__(self) -> Iterator[str]:
        return iter(self._series)

    def series(self, name: str, others: Iterable[str] = ()) -> list[Panel]:
        if name not in self._series:
            known = [*self._series, *others]
            hint = suggestion(name, known)
            if (close := closest(name, known)) and not re.fullmatch(r"[\w.-]+", close):
                hint = f"Did you mean `{close}`? It needs its backticks."
            raise FormulaError(f"there is no dataset {quoted(name)}. {hint}")
        return self._series[name]

    def times(self, tree: Tree) -> list[str | None]:
        """The times that its series have in common. None at all if it has no series."""
        if tree[0] in ("number", "id"):
            series = self.series(tree[1]) if tree[0] == "id" else []
            return [panel.step for panel in series] if _is_series(series) else []
        several = [times for operand in tree[1:] if (times := self.times(operand))]
        if tree[0] in ("previous", "first") and not several:
            raise FormulaError(
                f"{tree[0]} needs a dataset with several times, by `time` or `columns`."
            )
        common = [it for it in (several or [[]])[0] if all(it in times for times in several)]
        if several and not common:
            first, *_, last = (listing(times, 3) for times in several)
            raise FormulaError(
                f"its datasets have no time in common ({first}, against {last}). Name single "
                "panels, or give the datasets the same times."
            )
        return [] if tree[0] == "first" else common

    def period(self, panel: Panel) -> str:
        """Such as 2010–2020, for a panel that compares two times. Otherwise empty."""
        if not (span := span_of(self.of_panel(panel))):
            return ""
        order = [it.step for it in self._series[span[0].dataset]]
        first, last = sorted((str(it.step) for it in span), key=order.index)
        return f"{first}–{last}" if first.isdigit() else f"{first} – {last}"

    def bound(self, tree: Tree, step: str | None, given: Panel | None = None) -> Bound:
        """The values of a `given` panel are taken as they are, even if it has a formula."""
        kind = tree[0]
        if kind == "number":
            return tree
        if kind == "id":
            return self.of_panel(same_step(self.series(tree[1]), step), given)
        if kind not in ("previous", "first"):
            return (kind, *(self.bound(operand, step, given) for operand in tree[1:]))
        times = self.times(tree[1])
        now = len(times) - 1 if step is None else times.index(step) if step in times else 0
        if kind == "previous" and not now:
            return ("values", None)
        return self.bound(tree[1], times[now - 1 if kind == "previous" else 0], given)

    def of_panel(self, panel: Panel | None, given: Panel | None = None) -> Bound:
        if panel is None or panel.formula is None or (given and panel.id == given.id):
            return ("values", panel)
        bound = self.bound(panel.formula.tree, panel.step, given)
        return ("sum", bound) if panel.formula.is_summed else bound

    def row(self, bound: Bound) -> Numbers:
        """For each region. A blank or a division by zero gives None."""
        with np.errstate(all="ignore"):
            row = np.broadcast_to(self._worked(bound, None), self._rows)[: self._regions]
        return [None if math.isnan(it) else it for it in (row + 0.0).tolist()]

    def whole(self, bound: Bound, members: Sequence[int] | None = None) -> Whole:
        """The formula applied to their totals. A region counts only if it has all the operands."""
        asked = np.zeros(self._rows, dtype=bool)
        asked[slice(None) if members is None else list(members)] = True
        with np.errstate(all="ignore"):
            counted = asked & self._complete(bound)
            value = float(self._worked(bound, counted)) if counted.any() else math.nan
        lacking = np.flatnonzero((asked & ~counted)[: self._regions]).tolist()
        return Whole(None if math.isnan(value) else value + 0.0, lacking)

    def _worked(self, bound: Bound, counted: Bools | None) -> Any:
        """For each region, or for those that are `counted` together. NaN is no value."""
        kind, *operands = bound
        if kind == "number":
            return np.float64(operands[0])
        if kind == "total":
            return np.float64(math.nan if (it := self.whole(operands[0]).value) is None else it)
        if kind in ("values", "sum"):
            is_read = kind == "values"
            row = self._array(operands[0]) if is_read else self._worked(operands[0], None)
            if counted is None:
                return row
            values = np.broadcast_to(row, self._rows)[counted]
            is_rate = is_read and operands[0] and not operands[0].adds_up
            return np.float64(math.nan if is_rate and len(values) > 1 else math.fsum(values))
        result = OPERATIONS[kind](*(self._worked(operand, counted) for operand in operands))
        return np.where(np.isfinite(result), result, np.nan)

    def _complete(self, bound: Bound) -> Bools:
        kind, *operands = bound
        if kind in ("values", "sum"):
            return np.asarray(~np.isnan(self._worked(bound, None)))
        found = [] if kind in ("number", "total") else map(self._complete, operands)
        return reduce(np.logical_and, found, np.ones(self._rows, dtype=bool))

    def _array(self, panel: Panel | None) -> Floats:
        if panel is None:
            return np.full(self._rows, np.nan)
        if self._arrays.get(id(panel), (None,))[0] is not panel:
            rest = self._rows - self._regions
            others = panel.elsewhere.figures if panel.elsewhere else [None] * rest
            self._arrays[id(panel)] = panel, np.array((*panel.figures, *others), dtype=float)
        return self._arrays[id(panel)][1]


def figures_of(project: Project) -> Figures:
    """Kept with the project, since a report asks many times."""
    known: dict[str, Figures] = vars(project)
    if "_figures" not in known:
        known["_figures"] = Figures(
            (*project.panels, *project.undrawn), len(project.geography.regions)
        )
    return known["_figures"]


def same_step(series: Sequence[Panel], step: str | None) -> Panel | None:
    """A series' panel for this time, or its last for no time. A lone panel serves for any."""
    if step is None or not _is_series(series):
        return series[-1]
    return next((panel for panel in series if panel.step == step), None)


def _part_of(panel: Panel, place: int) -> Panel:
    part, others = panel.parts[place], panel.elsewhere and _part_of(panel.elsewhere, place)
    id = f"{panel.id}.{part.column}"
    return replace(panel, id=id, title=part.label, values=part.values, parts=(), elsewhere=others)


def panels_in(bound: Bound) -> Iterator[Panel | None]:
    """Those that were read. None stands for a time that a dataset does not have."""
    if bound[0] == "values":
        yield bound[1]
    elif bound[0] != "number":
        for operand in bound[1:]:
            yield from panels_in(operand)


def totals_in(bound: Bound) -> Iterator[Bound]:
    if bound[0] == "total":
        yield bound[1]
    elif bound[0] not in ("number", "values"):
        for operand in bound[1:]:
            yield from totals_in(operand)


def size_of(bound: Bound) -> int:
    return 1 if bound[0] in ("number", "values") else 1 + sum(map(size_of, bound[1:]))


def has_whole(bound: Bound) -> bool:
    """A rate that was read has no total, and nor has anything that is made from it."""
    kind, *operands = bound
    if kind == "values":
        return operands[0] is None or operands[0].adds_up
    return kind in ("number", "sum") or all(map(has_whole, operands))


def adds_up(bound: Bound) -> bool:
    """Whether its figure for several regions is the sum of theirs."""
    kind, *operands = bound
    if kind in ("values", "sum"):
        return has_whole(bound)
    if kind in ("+", "-"):
        return all(map(adds_up, operands))
    if kind not in ("*", "/"):
        return False
    first, second = operands
    return (adds_up(first) and _is_constant(second)) or (
        kind == "*" and _is_constant(first) and adds_up(second)
    )


def is_amount(bound: Bound) -> bool:
    """Whether it is in the unit of its operands, as the size of a lead is, and so no rate."""
    kind, *operands = bound
    if kind in ("abs", "min", "max", "+", "-"):
        return all(is_amount(it) or it == ("number", 0) for it in operands)
    if kind in ("*", "/") and _is_constant(operands[1]):
        return is_amount(operands[0])
    return is_amount(operands[1]) if kind == "*" and _is_constant(operands[0]) else adds_up(bound)


def span_of(bound: Bound) -> tuple[Panel, Panel] | None:
    """The two panels of one dataset that a change lies between."""
    series: dict[str, dict[str | None, Panel]] = {}
    for panel in filter(None, panels_in(bound)):
        series.setdefault(panel.dataset, {}).setdefault(panel.step, panel)
    pairs = [tuple(its.values()) for its in series.values() if len(its) > 1]
    is_one = len({frozenset(it.step for it in its) for its in pairs}) == 1 and len(pairs[0]) == 2
    return (pairs[0][0], pairs[0][1]) if is_one else None


def _is_constant(bound: Bound) -> bool:
    kind, *operands = bound
    if kind in ("values", "sum"):
        return False
    return kind in ("number", "total") or all(map(_is_constant, operands))


def _is_series(series: Sequence[Panel]) -> bool:
    return len(series) > 1 or any(it.formula and it.formula.is_dated for it in series)


def _difference(first: Any, second: Any) -> Any:
    difference = first - second
    return np.where(np.abs(difference) < NOISE * np.abs(first), 0.0, difference)
