"""Steering rules, one relation each, and judging a drawing by them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.errors import NoLayoutError
from rectreport.model.project import BEARINGS, LayoutOptions, Project
from rectreport.objective.guide import centres_of

ROUNDING = 1e-13


@dataclass(frozen=True, order=True)
class Rule:
    kind: str
    """`keep`, `apart`, `at` or one of the bearings."""
    regions: tuple[str, ...]
    at: tuple[float, ...] = ()

    @classmethod
    def between(cls, kind: str, pair: Iterable[str]) -> "Rule":
        return cls(kind, tuple(sorted(pair)))

    @property
    def order(self) -> tuple[int, str, str]:
        """For a bearing: the axis, and the two regions from low to high along it."""
        side = BEARINGS.index(self.kind)
        low, high = self.regions if side < 2 else self.regions[::-1]
        return side & 1, low, high

    def worded(self, names: Mapping[str, str]) -> str:
        first, *others = (names.get(id, id) for id in self.regions)
        if self.kind == "at":
            return f"place {first} at [{self.at[0]:g}, {self.at[1]:g}]"
        if self.kind in BEARINGS:
            return f"place {first} {self.kind} {others[0]}"
        return f"{self.kind} {first}–{others[0]}"


def rules_of(options: LayoutOptions) -> tuple[Rule, ...]:
    rules = [Rule.between("keep", pair) for pair in options.keep]
    rules += [Rule.between("apart", pair) for pair in options.apart]
    for placing in options.place:
        rules += [Rule(kind, (placing.region, other)) for kind, other in placing.bearings.items()]
        if placing.at:
            rules.append(Rule("at", (placing.region,), placing.at))
    return tuple(sorted(set(rules)))


def gaps_between(first: Floats, second: Floats) -> Floats:
    """How far boxes are apart in x and in y, or how far they overlap, negated."""
    return np.maximum(first[..., :2] - second[..., 2:], second[..., :2] - first[..., 2:])


def broken_rules(
    rules: Iterable[Rule], index: Mapping[str, int], boxes: Floats, clearance: float = 0.0
) -> list[Rule]:
    """Those that fail in any panel. With a `clearance`, so do those that hold by less than it.

    `at` asks only for the nearest place, so it never fails.
    """
    rounding = ROUNDING * np.abs(boxes).max()

    def holds(rule: Rule) -> bool:
        if rule.kind in BEARINGS:
            axis, low, high = rule.order
            lead = centres_of(boxes[:, index[high]]) - centres_of(boxes[:, index[low]])
            return bool((lead[:, axis] > max(clearance, rounding)).all())
        gaps = gaps_between(*(boxes[:, index[id]] for id in rule.regions))
        are_facing, gap = gaps.min(axis=1) < -rounding, gaps.max(axis=1)
        if rule.kind == "keep":
            return bool((are_facing & (gap <= rounding)).all())
        return not (are_facing & (gap <= max(clearance, rounding))).any()

    return [rule for rule in rules if rule.kind != "at" and not holds(rule)]


def worded(project: Project, rules: Iterable[Rule]) -> str:
    names = {region.id: region.name for region in project.geography.regions}
    return listing([f"`{rule.worded(names)}`" for rule in rules], most=12)


def refuse_contradictions(project: Project) -> None:
    """Raise NoLayoutError for rules that no drawing at all could follow."""
    for conflict in _contradictions(rules_of(project.layout)):
        raise NoLayoutError(
            f"{project.path or 'the project'}: no layout exists, since these rules contradict "
            f"each other: {worded(project, conflict)}. Remove one."
        )


def _contradictions(rules: Sequence[Rule]) -> Iterator[Sequence[Rule]]:
    for first, second in combinations((rule for rule in rules if rule.kind not in BEARINGS), 2):
        if first.regions == second.regions:
            yield first, second
    for axis in (0, 1):
        along = {r.order[1:]: r for r in rules if r.kind in BEARINGS and r.order[0] == axis}
        sorter = TopologicalSorter[str]()
        for low, high in along:
            sorter.add(high, low)
        try:
            sorter.prepare()
        except CycleError as error:
            yield [along[step] for step in pairwise(error.args[1])]
