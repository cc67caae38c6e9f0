"""Moving the regions' boxes as far as the rules need, to give a repair places to aim at."""

from collections.abc import Iterable, Mapping

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of, gaps_between, moved_to
from rectreport.model.project import BEARINGS
from rectreport.model.rules import Rule
from rectreport.objective.anchors import CLEARANCE

LEAD = 0.2
"""A bearing is aimed at with this share of the two regions' extents to spare."""
ROUNDS = 12
MOST_DEFERENCE = 6.0


def inside(boxes: Floats, frames: Floats) -> Floats:
    """One box for each panel, moved as little as it takes to lie in that panel's frame."""
    halves = (boxes[:, 2:] - boxes[:, :2]) / 2
    return moved_to(
        boxes, np.clip(centres_of(boxes), frames[:, :2] + halves, frames[:, 2:] - halves)
    )


def steered(
    boxes: Floats,
    frames: Floats,
    rules: Iterable[Rule],
    index: Mapping[str, int],
    urgency: float = 1.0,
) -> Floats:
    """The regions' boxes in each panel, moved until they follow the rules. They may overlap."""
    boxes = boxes.copy()
    for rule in rules:
        if rule.kind == "at":
            k = index[rule.regions[0]]
            spot = frames[:, :2] + np.array(rule.at) * (frames[:, 2:] - frames[:, :2])
            boxes[:, k] = inside(moved_to(boxes[:, k], spot), frames)
    for rule in [rule for rule in rules if rule.kind != "at"] * ROUNDS:
        ids = rule.order[1:] if rule.kind in BEARINGS else rule.regions
        first, second = (boxes[:, index[id]] for id in ids)
        shift = np.tile(_shift(rule, first, second, urgency), 2)
        # The smaller region does most of the moving.
        one, other = ((it[:, 2:] - it[:, :2]).prod(axis=1).mean() ** 2 for it in (first, second))
        one = np.clip(one, other / MOST_DEFERENCE, other * MOST_DEFERENCE)
        first -= shift * other / (one + other)
        second += shift * one / (one + other)
        first[:], second[:] = inside(first, frames), inside(second, frames)
    return boxes


def _shift(rule: Rule, first: Floats, second: Floats, urgency: float) -> Floats:
    """How far `second` must move against `first`, in each panel."""
    offsets, gaps = centres_of(second) - centres_of(first), gaps_between(first, second)
    if rule.kind == "keep":
        return np.asarray(-np.sign(offsets) * np.maximum(gaps, 0.0))
    if rule.kind == "apart":
        axis = int(gaps.mean(axis=0).argmax())
        lack = np.sign(offsets) * np.maximum(3 * urgency * CLEARANCE - gaps, 0.0)
    else:
        axis, extents = rule.order[0], (first + second)[:, 2:] - (first + second)[:, :2]
        lack = np.maximum(urgency * (LEAD * extents + CLEARANCE) - offsets, 0.0)
    return np.asarray(lack * (np.arange(2) == axis))
