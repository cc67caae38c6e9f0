"""Terrains for a layout that exists already: bent to its rules, and held to its picture."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Bools, Floats
from rectreport.model.project import Project
from rectreport.model.rules import Rule
from rectreport.objective.guide import Guide
from rectreport.objective.springs import springs_for
from rectreport.objective.terrain import KEPT_BORDER_WORTH, Link, Terrain, survey
from rectreport.objective.weights import Weights

CLEARANCE = 0.004
"""Sea narrower than this does not look as if it parted two regions."""
AIMED_PULL = 12.0
"""On a region that was sent somewhere. It outweighs all that region's borders."""


class Picture(Guide):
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
    plain = replace(terrain, guide=Picture(areas, anchors), trust=np.ones(len(terrain)))
    least = aimed * AIMED_PULL / springs_for(plain, areas[0]).pull
    return replace(plain, trust=np.maximum(least, firmness))
