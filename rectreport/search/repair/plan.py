"""What a repair is asked to do, and from that, what may change and what must stay."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of, frames_of, gaps_between, moved_to
from rectreport.model.project import BEARINGS
from rectreport.model.rules import Rule
from rectreport.objective.anchors import CLEARANCE, anchored
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.realising.judging import broken_rules
from rectreport.search.repair.job import Job
from rectreport.search.repair.steering import inside, steered

REACH = 0.25
"""Regions are near a change within this share of its own size and of a mean region's."""
LANDMARKS = 4
AGROUND = 0.1
"""A region is dropped on land if this share of it lies over others."""
INSISTENCE = (6.0, 15.0)
"""For a long drag and for a short one."""
FIRMNESS = (0.7, 2.0, 8.0)
"""How many times harder than by a guide a region is held: if unsettled, near, and further off."""
FIRMNESS_BY_HAND = (0.25, 0.6, 4.0)
"""Whoever drags a region wants the rest to make room, and to close up behind it."""
RIGIDITY_BY_HAND = 5.0
"""But does not expect others to change shape, so that counts this many times more."""


@dataclass(frozen=True)
class Drag:
    regions: tuple[str, ...]
    panel: int
    by: Floats
    """In that panel, in units of the square root of the land's area."""


@dataclass(frozen=True)
class Wish:
    """What a repair is to do, besides following regions that came or went and rules that fail."""

    unsettled: frozenset[str] = frozenset()
    """Regions round which the layout may change."""
    released: frozenset[str] = frozenset()
    """Regions that are to go back to where the map has them."""
    new_rules: frozenset[Rule] = frozenset()
    drag: Drag | None = None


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
    urgency: float
    """From 1 at the first try. The higher it is, the more may change."""
    restless: bool = False
    """Whether the unsettled regions would rather have other neighbours."""

    def held(self, job: Job, anchors: Floats, aimed: Bools) -> Terrain:
        """A terrain that holds regions at these anchors, and hardest far from the change."""
        *near, far = FIRMNESS_BY_HAND if self.dragged.any() else FIRMNESS
        firmness, aim = np.select([self.unsettled, self.near], near, far), aimed * self.insistence
        held = anchored(job.terrain, job.areas, anchors, firmness=firmness, aimed=aim)
        is_bystander = self.dragged.any() & ~self.unsettled & ~aimed
        return replace(held, rigidity=np.where(is_bystander, RIGIDITY_BY_HAND, 1.0))


def make_plan(job: Job, wish: Wish, urgency: float) -> Plan:
    """Sends regions home, to where they were dragged, or along their rules, and marks the spot."""
    geography, boxes = job.project.geography, job.regions.copy()
    index, marked = geography.index, geography.marked
    homing = job.is_new | marked(wish.released)
    movers = {k: _neighbours(job.terrain, k) for k in np.flatnonzero(homing).tolist()}
    for region, neighbours in movers.items():
        boxes[:, region] = _home(job, region, neighbours, homing)
    dragged = marked(wish.drag.regions if wish.drag else ())
    for region, box in _dropped(job, wish.drag) if wish.drag else ():
        boxes[:, region], movers[region] = box, []
    frames = frames_of(np.hstack([boxes[:, dragged], job.frames[:, None]]))
    failing = broken_rules(job.rules, index, boxes, CLEARANCE / 4)
    failing = [rule for rule in failing if _is_at_stake(job, wish, rule, homing | dragged)]
    failing += [rule for rule in wish.new_rules if rule.kind == "at"]
    # Moving a region for one rule must not break another.
    involved = {id for rule in failing for id in rule.regions}
    linked = [r for r in job.rules if r.kind in BEARINGS and involved & set(r.regions)]
    ruled = steered(boxes, frames, sorted({*failing, *linked}), index, urgency)
    boxes[:, ~dragged] = ruled[:, ~dragged]
    for rule in sorted(failing):
        regions = sorted(map(index.__getitem__, rule.regions), key=lambda k: job.areas[0, k])
        if rule.kind != "apart":
            movers.setdefault(regions[0], regions[1:])
    aimed = dragged | pinned(job, job.rules) | marked(job.edits.put)
    sent = dragged | pinned(job, failing)
    unsettled = homing | sent | marked([*wish.unsettled, *involved])
    spots = np.vstack([boxes[0, unsettled], job.regions[0, unsettled & ~job.is_new]])
    for region in np.flatnonzero(dragged).tolist():
        unsettled |= _give_way(job, boxes, region, aimed)
    return Plan(
        anchors=boxes,
        movers=movers,
        aimed=aimed,
        bearings=tuple(linked),
        unsettled=unsettled,
        near=unsettled | _near(boxes[0], np.vstack([spots, job.vacated]), urgency),
        masses=_moored(_masses(job, homing, sent), boxes[0], dragged),
        dragged=dragged,
        insistence=np.where(dragged, _insistence(job, boxes), 1.0),
        frames=frames,
        urgency=urgency,
    )


def restless(job: Job, plan: Plan) -> Plan:
    """The same, with the unsettled regions looking for other neighbours, and drawn to the guide."""
    areas, boxes, free = job.areas, plan.anchors.copy(), plan.unsettled & ~plan.aimed
    guide = job.terrain.guide.boxes(areas[0])
    offsets = centres_of(guide) - centres_of(boxes[0])
    offsets -= np.average(offsets[plan.near], axis=0, weights=areas[0, plan.near])
    halves = (guide[:, 2:] - guide[:, :2]) / 2 * np.sqrt(areas / areas[0])[..., None]
    centres = centres_of(boxes) + offsets
    boxes[:, free] = np.concatenate([centres - halves, centres + halves], axis=2)[:, free]
    return replace(plan, anchors=boxes, restless=True)


def _dropped(job: Job, drag: Drag) -> Iterator[tuple[int, Floats]]:
    """Each dragged region with its new boxes: in every panel, at the same spot of one rectangle."""
    rows, boxes, panel = (
        [*map(job.project.geography.index.__getitem__, drag.regions)],
        job.draft.boxes,
        drag.panel,
    )
    starts = np.average(centres_of(job.regions[:, rows]), 1, job.areas[panel, rows])
    end = starts[panel] + drag.by
    host = boxes[:, gaps_between(boxes[panel], np.tile(end, 2)).max(axis=1).argmin()]
    extents = host[:, 2:] - host[:, :2]
    spots = host[:, :2] + np.clip((end - host[panel, :2]) / extents[panel], 0, 1) * extents
    shifts = spots + end - spots[panel] - starts
    for row in rows:
        box = moved_to(_squarer(job.regions[:, row]), centres_of(job.regions[:, row]) + shifts)
        yield row, box if job.project.layout.sea else inside(box, job.frames)


def pinned(job: Job, rules: Iterable[Rule]) -> Bools:
    """The regions that these rules place at a spot."""
    return job.project.geography.marked(rule.regions[0] for rule in rules if rule.kind == "at")


def _is_at_stake(job: Job, wish: Wish, rule: Rule, moving: Bools) -> bool:
    """False for an old rule that holds, however narrowly, among regions that stay."""
    index = job.project.geography.index
    is_old = rule not in wish.new_rules and not any(moving[index[id]] for id in rule.regions)
    return not is_old or bool(broken_rules([rule], index, job.regions))


def _neighbours(terrain: Terrain, region: int) -> list[int]:
    pairs = ((link.first, link.second) for link in terrain.links if link.worth > 0)
    return [sum(pair) - region for pair in pairs if region in pair]


def _home(job: Job, region: int, neighbours: list[int], homing: Bools) -> Floats:
    """A square that lies to the regions round it as it does in the guide."""
    guide = job.terrain.guide.boxes(job.areas[0])
    distances = np.maximum(gaps_between(guide, guide[region]), 0.0).sum(axis=1)
    distances += 0.2 * np.hypot(*(centres_of(guide) - centres_of(guide[region])).T) + 1e-9
    landmarks = [k for k in neighbours if not homing[k]]
    landmarks = landmarks or np.argsort(distances + 1e9 * homing)[:LANDMARKS].tolist()
    offsets = centres_of(job.regions[:, landmarks]) - centres_of(guide[landmarks])
    centres = centres_of(guide[region]) + np.average(offsets, 1, 1 / distances[landmarks])
    halves = np.sqrt(job.areas[:, [region]]) / 2
    return np.hstack([centres - halves, centres + halves])


def _give_way(job: Job, boxes: Floats, region: int, aimed: Bools) -> Bools:
    """What a dragged region lands on. With a neighbour of like size, it is to change places."""
    moves = centres_of(boxes[:, region] - job.regions[:, region])
    under = gaps_between(boxes[0], np.tile(centres_of(boxes[0, region]), 2)).max(axis=1) < 0
    beside = gaps_between(job.regions[0], job.regions[0, region]).max(axis=1) <= 0
    for other in np.flatnonzero(under & beside & ~aimed).tolist():
        sizes = job.areas[:, [region, other]]
        boxes[:, other] -= np.tile(moves * (sizes.min(axis=1) / sizes.max(axis=1))[:, None], 2)
    return np.asarray(under)


def _insistence(job: Job, boxes: Floats) -> Floats:
    """A pull is weak near its goal, yet a short drag is meant as much as a long one."""
    distances = np.hypot(*centres_of(boxes[0] - job.regions[0]).T)
    sizes = np.sqrt(job.areas[0]) + 0.5 * len(distances) ** -0.5
    return np.asarray(np.clip(sizes / (distances + 1e-12), *INSISTENCE))


def _squarer(boxes: Floats) -> Floats:
    """Halfway to squares, since a region's shape owed something to the place that it leaves."""
    extents = boxes[:, 2:] - boxes[:, :2]
    halves = np.sqrt(extents * np.sqrt(extents.prod(axis=1, keepdims=True))) / 2
    return np.hstack([-halves, halves])


def _near(boxes: Floats, spots: Floats, urgency: float) -> Bools:
    """The regions within reach of any of the spots."""
    sizes = np.sqrt((spots[:, 2:] - spots[:, :2]).prod(axis=1)) + len(boxes) ** -0.5
    near = np.zeros(len(boxes), dtype=bool)
    for spot, size in zip(spots, sizes, strict=True):
        gaps = gaps_between(boxes, spot).max(axis=1)
        near |= gaps <= max(REACH * urgency * size, gaps.min())  # a far island has a nearest too
    return near


def _masses(job: Job, homing: Bools, sent: Bools) -> Ints:
    """Land that is joined in the picture, and on the map without the regions that are sent off.

    A repair so mends the tears that it makes, and leaves alone those that were there.
    """
    terrain = job.terrain
    borders = np.array([(it.first, it.second) for it in terrain.links if it.worth > 0], dtype=int)
    borders = borders.reshape(-1, 2)
    on_the_map = land_masses(len(terrain), borders[~sent[borders].any(axis=1)])
    pairs = np.vstack([job.contacts[:, :2], borders[homing[borders].any(axis=1)]])
    in_the_picture = land_masses(len(terrain), np.vstack([pairs, job.bridged]))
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
