"""Where each region is held: where a picture has it, moved as far as the rules need."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Bools, Floats
from rectreport.model.project import BEARINGS, Project
from rectreport.objective.guide import Guide, centres_of
from rectreport.objective.springs import springs_for
from rectreport.objective.terrain import KEPT_BORDER_WORTH, Link, Terrain, survey
from rectreport.objective.weights import Weights
from rectreport.search.repair.rules import Rule, gaps_between

LEAD = 0.2
"""A bearing is aimed at with this share of the two regions' extents to spare."""
CLEARANCE = 0.004
"""Sea narrower than this does not look as if it parted two regions."""
ROUNDS = 12
MOST_DEFERENCE = 6.0
AIMED_PULL = 9.0
"""On a region that was sent somewhere. It outweighs all that region's borders."""


class Picture(Guide):
    """A guide that is a given drawing of each panel."""

    def __init__(self, areas: Floats, boxes: Floats) -> None:
        self._known = {its.tobytes(): drawn for its, drawn in zip(areas, boxes, strict=True)}


def ruled_terrain(project: Project, weights: Weights, rules: Iterable[Rule]) -> Terrain:
    """The terrain without the borders that must part, and with all pairs that must touch."""
    geography, index = project.geography, project.geography.index
    parted = {frozenset(rule.regions) for rule in rules if rule.kind == "apart"}
    borders = tuple(b for b in geography.borders if frozenset((b.first, b.second)) not in parted)
    touches = tuple(pair for pair in geography.touches if frozenset(pair) not in parted)
    geography = replace(geography, borders=borders, touches=touches)
    terrain = survey(replace(project, geography=geography), weights)
    links = {frozenset((link.first, link.second)): link for link in terrain.links}
    for first, second in (map(index.__getitem__, r.regions) for r in rules if r.kind == "keep"):
        link = links.get(frozenset((first, second)), Link(first, second, 0.0, np.zeros(4)))
        costs = link.costs + link.worth - KEPT_BORDER_WORTH
        links[frozenset((first, second))] = replace(link, worth=KEPT_BORDER_WORTH, costs=costs)
    return replace(terrain, links=tuple(links.values()))


def anchored(
    terrain: Terrain,
    weights: Weights,
    areas: Floats,
    anchors: Floats,
    firmness: Floats,
    aimed: Bools | Floats,
) -> Terrain:
    """A terrain that holds the regions at `anchors`, which like `areas` has a row per panel.

    `aimed` says how many times AIMED_PULL each region is held by at least.
    """
    plain = replace(terrain, guide=Picture(areas, anchors), trust=np.ones(len(terrain)))
    least = aimed * AIMED_PULL / springs_for(plain, areas[0], weights).pull
    return replace(plain, trust=np.maximum(least, firmness))


def moved_to(boxes: Floats, centres: Floats) -> Floats:
    return boxes + np.tile(centres - centres_of(boxes), 2)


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


def frames_of(boxes: Floats) -> Floats:
    """The box round all the rectangles of each panel."""
    return np.hstack([boxes[..., :2].min(axis=1), boxes[..., 2:].max(axis=1)])


def marked(ids: Iterable[str], index: Mapping[str, int]) -> Bools:
    chosen = np.zeros(len(index), dtype=bool)
    chosen[[index[id] for id in ids if id in index]] = True
    return chosen
