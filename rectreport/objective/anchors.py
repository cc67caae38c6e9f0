"""Holding a layout that exists already to its picture and to its rules."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import gaps_between
from rectreport.core.layout import Layout
from rectreport.model.project import BEARINGS, Project
from rectreport.model.rules import Rule
from rectreport.objective.energy import Terms, springs_for
from rectreport.objective.guide import Guide
from rectreport.objective.terrain import KEPT_BORDER_WORTH, Link, Terrain, survey
from rectreport.objective.weights import Weights

CLEARANCE = 0.004
"""Sea narrower than this does not look as if it parted two regions."""
AIMED_PULL = 12.0
"""On a region that was sent somewhere. It outweighs all that region's borders."""

STIFFNESS = 1500.0
MARGIN = 0.12
"""The share of the smaller region's size by which a rule should hold."""
SLACK = 0.02
"""How far a region is from its `at` when the pull stops growing."""


class _DrawnGuide(Guide):
    """A guide that is a given drawing of each panel."""

    def __init__(self, areas: Floats, boxes: Floats) -> None:
        self._known = {its.tobytes(): drawn for its, drawn in zip(areas, boxes, strict=True)}


def ruled_terrain(
    project: Project, rules: Iterable[Rule], weights: Weights | None = None
) -> Terrain:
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
    areas: Floats,
    anchors: Floats,
    *,
    firmness: Floats,
    aimed: Bools | Floats,
) -> Terrain:
    """A terrain that holds the regions at `anchors`, which like `areas` has a row per panel.

    `aimed` says how many times AIMED_PULL each region is held by at least.
    """
    plain = replace(terrain, guide=_DrawnGuide(areas, anchors), trust=np.ones(len(terrain)))
    least = aimed * AIMED_PULL / springs_for(plain, areas[0]).pull
    return replace(plain, trust=np.maximum(least, firmness))


@dataclass(frozen=True)
class RuleSprings:
    """Springs that hold the rules while the fillers of one panel are tuned.

    `keep` has none, since the tuner itself holds on to a contact that is worth much.
    """

    layout: Layout
    rules: Iterable[Rule]
    index: Mapping[str, int]

    def __call__(self, at: Floats) -> list[Terms]:
        terms = []
        for rule in self.rules:
            if rule.kind == "at":
                terms += [self._spot(at, rule, axis) for axis in (0, 1)]
            elif rule.kind in BEARINGS:
                axis, *pair = rule.order
                sides = self._sides(map(str, pair))
                along = sides[:, axis::2].ravel()
                terms.append(_over_the_margin(at, sides, along, np.array([-0.5, -0.5, 0.5, 0.5])))
            elif rule.kind == "apart":
                terms += self._parting(at, self._sides(rule.regions))
        return terms

    def _sides(self, ids: Iterable[str]) -> Ints:
        return self.layout.numbering.sides[[self.index[id] for id in ids]]

    def _spot(self, at: Floats, rule: Rule, axis: int) -> Terms:
        sides, frame = self._sides(rule.regions)[0], self.layout.numbering.frame[axis::2]
        edge = min(_size(at[sides]) / 2 / np.ptp(at[frame]), 0.5)
        share = np.clip(rule.at[axis], edge, 1 - edge)
        segments, weights = (
            np.append(sides[axis::2], frame),
            np.array([0.5, 0.5, share - 1, -share]),
        )
        error = np.array([at[segments] @ weights])
        distance = np.hypot(1, error / SLACK)
        stiffness = AIMED_PULL / SLACK**2 / distance
        energy = AIMED_PULL * (distance - 1)
        return Terms(energy, segments[None], weights[None], stiffness * error, stiffness)

    def _parting(self, at: Floats, sides: Ints) -> list[Terms]:
        """Keeps open the wider of the gaps that walls can move to change."""
        for axis in np.argsort(-gaps_between(*at[sides])).tolist():
            low, high = sides[np.argsort(at[sides[:, axis]] + at[sides[:, axis + 2]])]
            if low[axis + 2] != high[axis]:
                ends = np.array([low[axis + 2], high[axis]])
                return [_over_the_margin(at, sides, ends, np.array([-1.0, 1.0]))]
        return []


def _size(boxes: Floats) -> float:
    return float(np.sqrt((boxes[..., 2:] - boxes[..., :2]).prod(axis=-1).min()))


def _over_the_margin(at: Floats, sides: Ints, segments: Ints, weights: Floats) -> Terms:
    """A spring that keeps a weighted sum of coordinates over the margin for two regions."""
    size = _size(at[sides]) + CLEARANCE
    margin, stiffness = MARGIN * size + 1.5 * CLEARANCE, STIFFNESS / size**2
    length = np.array([at[segments] @ weights])
    lack = np.maximum(margin - length, 0.0)
    # Some curvature before the spring binds keeps Newton from stepping far through it.
    curvature = 2 * stiffness * np.exp(4 * np.minimum(1 - length / margin, 0.0))
    return Terms(
        stiffness * lack**2, segments[None], weights[None], -2 * stiffness * lack, curvature
    )
