"""What a repair is asked to do, and from that, what may change and what must stay."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.project import BEARINGS, Project
from rectreport.objective.guide import centres_of
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.search.repair import anchors
from rectreport.search.repair.before import Before
from rectreport.search.repair.rules import Rule, broken_rules, gaps_between

REACH = 0.25
"""Regions are near a change within this share of its own size and of a mean region's."""
LANDMARKS = 4
AGROUND = 0.1
"""A region is dropped on land if this share of it lies over others."""
INSISTENCE = (6.0, 15.0)
"""For a long drag and for a short one."""
FIRMNESS = (0.7, 2.0, 8.0)
"""How many times harder than by a guide a region is held: if unsettled, near, and further off."""
FIRMNESS_BY_HAND = (0.4, 0.9, 5.0)
"""Whoever drags a region wants the rest to make room, and to close up behind it."""


@dataclass(frozen=True)
class Request:
    """Regions that have come or gone, and rules that fail, need no mention."""

    unsettled: frozenset[str] = frozenset()
    """Regions round which the layout may change."""
    released: frozenset[str] = frozenset()
    """Regions that are to go back to where the map has them."""
    new_rules: frozenset[Rule] = frozenset()
    sent: Mapping[str, Floats] = field(default_factory=dict)
    """Regions with the centre that each is to have in every panel."""


@dataclass(frozen=True)
class Plan:
    anchors: Floats
    """Each region's box in each panel."""
    movers: Mapping[int, list[int]]
    """Regions that must change place, each with those that it should come to touch."""
    aimed: Bools
    """Regions that are held at their anchors at almost any price."""
    bearings: tuple[Rule, ...]
    """The rules of direction that this repair is about."""
    unsettled: Bools
    """Regions that owe their present neighbours nothing."""
    near: Bools
    masses: Ints
    """The pieces of land that must not be torn."""
    dragged: Bools
    insistence: Floats
    """How many times harder than usual a region is held, if it is aimed."""
    frames: Floats
    """In each panel. They have grown if a region was dragged outside."""
    restless: bool = False
    """Whether the unsettled regions would rather have other neighbours."""

    @property
    def firmness(self) -> Floats:
        *near, far = FIRMNESS_BY_HAND if self.dragged.any() else FIRMNESS
        return np.select([self.unsettled, self.near], near, far)


def make_plan(
    project: Project,
    terrain: Terrain,
    before: Before,
    request: Request,
    rules: tuple[Rule, ...],
    urgency: float,
) -> Plan:
    index, boxes = project.geography.index, before.regions.copy()
    homing = before.is_new | anchors.marked(request.released, index)
    movers = {k: _neighbours(terrain, k) for k in np.flatnonzero(homing).tolist()}
    for region, neighbours in movers.items():
        boxes[:, region] = _home(terrain, before, region, neighbours, homing)
    for id, centres in request.sent.items():
        wanted = anchors.moved_to(_squarer(boxes[:, index[id]]), centres)
        boxes[:, index[id]] = (
            wanted if project.layout.sea else anchors.inside(wanted, before.frames)
        )
        movers[index[id]] = []
    dragged = anchors.marked(request.sent, index)
    frames = anchors.frames_of(np.hstack([boxes[:, dragged], before.frames[:, None]]))
    sent = dragged.copy()
    failing = broken_rules(rules, index, boxes, anchors.CLEARANCE / 4)
    failing = [r for r in failing if _is_at_stake(r, request, before, index, homing | sent)]
    failing += [r for r in request.new_rules if r.kind == "at"]
    # Moving a region for one rule must not break another.
    involved = {id for rule in failing for id in rule.regions}
    linked = [r for r in rules if r.kind in BEARINGS and involved & set(r.regions)]
    held_fast = boxes[:, sent]
    boxes = anchors.steered(boxes, frames, sorted({*failing, *linked}), index, urgency)
    boxes[:, sent] = held_fast
    for rule in sorted(failing):
        regions = sorted(map(index.__getitem__, rule.regions), key=lambda k: before.areas[0, k])
        if rule.kind != "apart":
            movers.setdefault(regions[0], regions[1:])
        sent[regions[0]] |= rule.kind == "at"
    pinned = (rule.regions[0] for rule in rules if rule.kind == "at")
    aimed = sent | anchors.marked([*pinned, *before.edits.put], index)
    unsettled = homing | sent | anchors.marked([*request.unsettled, *involved], index)
    spots = np.vstack([boxes[0, unsettled], before.regions[0, unsettled & ~before.is_new]])
    for region in np.flatnonzero(dragged).tolist():
        unsettled |= _give_way(before, boxes, region, aimed)
    near = unsettled | _near(boxes[0], np.vstack([spots, before.vacated]), urgency)
    insistence = np.where(dragged, _insistence(before, boxes), 1.0)
    masses = _moored(_masses(terrain, before, homing, sent), boxes[0], dragged)
    return Plan(
        boxes, movers, aimed, tuple(linked), unsettled, near, masses, dragged, insistence, frames
    )


def restless(plan: Plan, terrain: Terrain, before: Before) -> Plan:
    """The same, with the unsettled regions looking for other neighbours, and drawn to the guide."""
    areas, boxes, free = before.areas, plan.anchors.copy(), plan.unsettled & ~plan.aimed
    guide = terrain.guide.boxes(areas[0])
    offsets = centres_of(guide) - centres_of(boxes[0])
    offsets -= np.average(offsets[plan.near], axis=0, weights=areas[0, plan.near])
    halves = (guide[:, 2:] - guide[:, :2]) / 2 * np.sqrt(areas / areas[0])[..., None]
    centres = centres_of(boxes) + offsets
    boxes[:, free] = np.concatenate([centres - halves, centres + halves], axis=2)[:, free]
    return replace(plan, anchors=boxes, restless=True)


def _is_at_stake(
    rule: Rule, request: Request, before: Before, index: Mapping[str, int], moving: Bools
) -> bool:
    """False for an old rule that holds, however narrowly, among regions that stay."""
    is_old = rule not in request.new_rules and not any(moving[index[id]] for id in rule.regions)
    return not is_old or bool(broken_rules([rule], index, before.regions))


def _neighbours(terrain: Terrain, region: int) -> list[int]:
    pairs = ((link.first, link.second) for link in terrain.links if link.worth > 0)
    return [sum(pair) - region for pair in pairs if region in pair]


def _home(
    terrain: Terrain, before: Before, region: int, neighbours: list[int], homing: Bools
) -> Floats:
    """A square that lies to the regions round it as it does in the guide."""
    guide = terrain.guide.boxes(before.areas[0])
    distances = np.maximum(gaps_between(guide, guide[region]), 0.0).sum(axis=1)
    distances += 0.2 * np.hypot(*(centres_of(guide) - centres_of(guide[region])).T) + 1e-9
    landmarks = [k for k in neighbours if not homing[k]]
    landmarks = landmarks or np.argsort(distances + 1e9 * homing)[:LANDMARKS].tolist()
    offsets = centres_of(before.regions[:, landmarks]) - centres_of(guide[landmarks])
    centres = centres_of(guide[region]) + np.average(offsets, 1, 1 / distances[landmarks])
    halves = np.sqrt(before.areas[:, [region]]) / 2
    return np.hstack([centres - halves, centres + halves])


def _give_way(before: Before, boxes: Floats, region: int, aimed: Bools) -> Bools:
    """What a dragged region lands on. With a neighbour of like size, it is to change places."""
    moves = centres_of(boxes[:, region] - before.regions[:, region])
    under = gaps_between(boxes[0], np.tile(centres_of(boxes[0, region]), 2)).max(axis=1) < 0
    beside = gaps_between(before.regions[0], before.regions[0, region]).max(axis=1) <= 0
    for other in np.flatnonzero(under & beside & ~aimed).tolist():
        sizes = before.areas[:, [region, other]]
        boxes[:, other] -= np.tile(moves * (sizes.min(axis=1) / sizes.max(axis=1))[:, None], 2)
    return np.asarray(under)


def _insistence(before: Before, boxes: Floats) -> Floats:
    """A pull is weak near its goal, yet a short drag is meant as much as a long one."""
    distances = np.hypot(*centres_of(boxes[0] - before.regions[0]).T)
    sizes = np.sqrt(before.areas[0]) + 0.5 * len(distances) ** -0.5
    return np.asarray(np.clip(sizes / (distances + 1e-12), *INSISTENCE))


def _squarer(boxes: Floats) -> Floats:
    """Halfway to squares, since a region's shape owed something to the place that it leaves."""
    extents = boxes[:, 2:] - boxes[:, :2]
    halves = np.sqrt(extents * np.sqrt(extents.prod(axis=1, keepdims=True))) / 2
    return np.hstack([-halves, halves])


def _near(boxes: Floats, spots: Floats, urgency: float) -> Bools:
    sizes = np.sqrt((spots[:, 2:] - spots[:, :2]).prod(axis=1)) + len(boxes) ** -0.5
    near = np.zeros(len(boxes), dtype=bool)
    for spot, size in zip(spots, sizes, strict=True):
        gaps = gaps_between(boxes, spot).max(axis=1)
        near |= gaps <= max(REACH * urgency * size, gaps.min())  # a far island has a nearest too
    return near


def _masses(terrain: Terrain, before: Before, homing: Bools, sent: Bools) -> Ints:
    """Land that is joined in the picture, and on the map without the regions that are sent off.

    A repair so mends the tears that it makes, and leaves alone those that were there.
    """
    borders = np.array([(it.first, it.second) for it in terrain.links if it.worth > 0], dtype=int)
    borders = borders.reshape(-1, 2)
    on_the_map = land_masses(len(terrain), borders[~sent[borders].any(axis=1)])
    pairs = np.vstack([before.contacts[:, :2], borders[homing[borders].any(axis=1)]])
    in_the_picture = land_masses(len(terrain), np.vstack([pairs, before.bridged]))
    labels = in_the_picture * len(terrain) + on_the_map
    return np.asarray(np.unique(labels, return_inverse=True)[1])


def _moored(masses: Ints, boxes: Floats, dragged: Bools) -> Ints:
    """A region that is dropped on land joins it, so that no moat can form round it."""
    masses = masses.copy()
    for region in np.flatnonzero(dragged).tolist():
        box = boxes[region]
        extents = np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])
        overlaps = np.maximum(extents, 0.0).prod(axis=1)
        if (on_land := overlaps * ~dragged).sum() > AGROUND * overlaps[region]:
            masses[region] = masses[on_land.argmax()]
    return np.asarray(np.unique(masses, return_inverse=True)[1])
