"""Which borders and steering rules hold in a drawing, and whether the rules could in any."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of, gaps_between
from rectreport.errors import InputError, NoLayoutError
from rectreport.model.cartogram import Cartogram, Fidelity
from rectreport.model.project import BEARINGS, LayoutOptions, Project
from rectreport.model.rules import Rule, rules_of, worded
from rectreport.model.shapes import Shapes, pairs_of
from rectreport.objective.sides import wrong_sides

ROUNDING = 1e-13
MOST_NOTCHED = 1000


def fidelity_of(project: Project, panels: Sequence[Shapes]) -> Fidelity:
    geography = project.geography
    ids, index = list(geography.index), geography.index
    contacts = list({it.contacts.tobytes(): it.contacts for it in panels}.values())
    turned = {pair for its in contacts for pair in wrong_sides(project, its)}
    certain = panels[0].guaranteed
    always = certain | set.intersection(*(it.meetings for it in panels))
    borders = {
        _pair(index, (it.first, it.second)): (it.first, it.second) for it in geography.borders
    }
    true = borders.keys() | {_pair(index, it) for it in geography.touches}
    false = pairs_of(np.vstack(contacts)) - true
    return Fidelity(
        guaranteed=tuple(it for pair, it in borders.items() if pair in certain),
        holding=tuple(it for pair, it in borders.items() if pair in always and pair not in certain),
        lost=tuple(it for pair, it in borders.items() if pair not in always),
        false_contacts=tuple(sorted((min(ids[a], ids[b]), max(ids[a], ids[b])) for a, b in false)),
        wrong_sides=tuple(it for it in borders.values() if it in turned),
    )


def failing_rules(cartogram: Cartogram, rules: Sequence[Rule]) -> list[Rule]:
    """Those that the picture breaks in any panel. `at` asks only for the nearest place."""
    index, failing = cartogram.project.geography.index, set[Rule]()
    for panel, shapes in (
        zip(cartogram.project.panels, cartogram.shapes, strict=True) if rules else ()
    ):
        meetings, centres, areas = shapes.meetings, shapes.centres, shapes.areas
        for rule in rules:
            # No rule can bind a region that is rightly not drawn.
            if not all(areas[index[id]] or panel.sizes[index[id]] for id in rule.regions):
                continue
            if not all(areas[index[id]] for id in rule.regions):
                holds = rule.kind == "apart"
            elif rule.kind in BEARINGS:
                axis, low, high = rule.order
                lead = centres[index[high], axis] - centres[index[low], axis]
                holds = lead > ROUNDING * shapes.size.max()
            else:
                holds = rule.kind == "at" or (_pair(index, rule.regions) in meetings) == (
                    rule.kind == "keep"
                )
            if not holds:
                failing.add(rule)
    return [rule for rule in rules if rule in failing]


def _pair(index: Mapping[str, int], ids: Sequence[str]) -> tuple[int, int]:
    first, second = sorted(index[id] for id in ids)
    return first, second


def broken_rules(
    rules: Iterable[Rule], index: Mapping[str, int], boxes: Floats, clearance: float = 0.0
) -> list[Rule]:
    """For the search: those that these rectangles break, or hold by less than a `clearance`."""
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


def refuse_contradictions(project: Project) -> None:
    """Raise NoLayoutError for rules that no drawing at all could follow."""
    if project.layout.shapes == "notched" and (cause := against_notches(project)):
        where = project.path or "the project"
        raise InputError(f"{where}: a notched layout {cause}, or use `shapes: rectangles`.")
    for conflict in _contradictions(rules_of(project.layout)):
        raise NoLayoutError(
            f"{project.path or 'the project'}: no layout exists, since these rules contradict "
            f"each other: {worded(project, conflict)}. Remove one."
        )


def against_notches(project: Project) -> str:
    """Why the project could not have them, if it could not."""
    options, geography = project.layout, project.geography
    borders = {frozenset((it.first, it.second)) for it in geography.borders}
    parted = [Rule.between("apart", pair) for pair in options.apart if frozenset(pair) in borders]
    placed = [rule for rule in rules_of(options) if rule.kind not in ("keep", "apart")]
    for is_wrong, cause in (
        (
            len(geography.regions) > MOST_NOTCHED,
            f"takes at most {MOST_NOTCHED:,} regions, not {len(geography.regions):,}. "
            "Use `merge` or `include` to draw fewer",
        ),
        (options.guarantee == "fitted", "is always universal. Remove `guarantee: fitted`"),
        (not options.sea, "needs sea to keep strangers apart. Remove `sea: false`"),
        (options.balance != LayoutOptions().balance, "trades no border away. Remove `balance`"),
        (parted, f"keeps every border, so it cannot follow {worded(project, parted)}. Remove that"),
        (
            placed,
            f"puts each region among its true neighbours, so it cannot follow "
            f"{worded(project, placed)}. Remove that (`insets` can move an island)",
        ),
        (
            any(panel.measure == "perimeter" for panel in project.panels),
            "shows areas, not perimeters. Remove `measure: perimeter`",
        ),
    ):
        if is_wrong:
            return cause
    return ""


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
