"""Whether steering rules hold in a drawing, and whether they could in any."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of, gaps_between
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import BEARINGS, Project
from rectreport.model.rules import Rule, rules_of, worded

ROUNDING = 1e-13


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


def failing_rules(cartogram: Cartogram, rules: Sequence[Rule]) -> list[Rule]:
    if not rules:
        return []
    boxes = np.array([realisation.boxes for realisation in cartogram.realisations])
    return broken_rules(rules, cartogram.project.geography.index, boxes)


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
