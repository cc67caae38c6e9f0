"""What a repair starts from and is asked to do, and so what may change and what must stay."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of, frames_of, gaps_between, moved_to
from rectreport.model.project import BEARINGS, Project
from rectreport.model.rules import Edits, Rule, rules_of
from rectreport.model.sizes import SMALLEST_AREA, panel_areas
from rectreport.objective.anchors import CLEARANCE, anchored, ruled_terrain
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import weights_for
from rectreport.realising.judging import broken_rules
from rectreport.realising.memory import Memory
from rectreport.realising.new_numbers import followed
from rectreport.search.repair.draft import FILLER, Draft

VISIBLE_MOVE = 0.03
"""In units of the square root of the land's area."""
MOST_FOR_SIZE = 15.0
"""The limit on a large border's extra worth, so that a rule outbids any border."""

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

LEAD = 0.2
"""A bearing is aimed at with this share of the two regions' extents to spare."""
STEERING_ROUNDS = 12
MOST_DEFERENCE = 6.0


@dataclass(frozen=True)
class Job:
    """The rules, and the old picture with the project's present regions."""

    project: Project
    terrain: Terrain
    rules: tuple[Rule, ...]
    """The project's and the editor's."""
    draft: Draft
    """Regions that are gone have become fillers, or been closed over if there is no sea."""
    aspect: float
    edits: Edits
    areas: Floats
    """Each region's share of the land, in each panel."""
    regions: Floats
    """Each region's box in each panel, which means nothing for a new region."""
    frames: Floats
    is_new: Bools
    vacated: Floats
    """The boxes of the regions that are gone, in the first panel."""
    contacts: Ints
    """Between regions, as `Layout.contacts` gives them."""
    shores: Ints
    """The same between a region and any of the layout's own fillers, which is FILLER."""
    bridged: Ints
    """Pairs that one of the regions that are gone used to join."""

    def changed(self, contacts: Ints, boxes: Floats) -> Bools:
        """The regions that have other neighbours in a drawing of the first panel, or have moved."""
        count, old = len(self.is_new), ~self.is_new
        shifts = centres_of(boxes[:count]) - centres_of(self.regions[0])
        changed = np.hypot(*(shifts - np.median(shifts[old], axis=0)).T) > VISIBLE_MOVE
        then, now = ({*map(frozenset, it[:, :2].tolist())} for it in (self.contacts, contacts))
        for pair in map(list, then ^ now):
            if max(pair) < count and old[pair].all():
                changed[pair] = True
        return np.asarray(changed & old)


def job_for(project: Project, memory: Memory) -> Job:
    """Draws the remembered layout with the project's numbers, as far as its regions allow."""
    ids = list(project.geography.index)
    areas = np.maximum([panel_areas(panel) for panel in project.panels], SMALLEST_AREA)
    if set(ids) == set(memory.arrangement.regions):
        memory = Memory.of(project, followed(project, memory), memory.edits)
    layout, old_ids = memory.arrangement.layout, memory.arrangement.regions
    rows, sizes = memory.rows_of(ids), memory.areas_for(project)
    is_new = rows < 0
    # The regions that stay are scaled to the shares that they now have.
    scales = areas[:, ~is_new].sum(axis=1) / sizes[:, rows[~is_new]].sum(axis=1)
    boxes = memory.drawn(sizes) * np.sqrt(scales)[:, None, None]
    owners = np.full(len(layout), FILLER)
    owners[rows[~is_new]] = np.flatnonzero(~is_new)
    gone = np.flatnonzero(owners[: len(old_ids)] == FILLER).tolist()
    contacts = layout.contacts(boxes[0])
    rims = (owners[contacts[(contacts[:, :2] == rect).any(axis=1), :2]] for rect in gone)
    bridged = [pair for rim in rims for pair in pairwise(rim[rim != FILLER].tolist())]
    is_wet = contacts[:, :2].max(axis=1) >= len(old_ids)
    contacts[:, :2] = owners[contacts[:, :2]]
    draft = Draft.of(layout, owners, boxes)
    while not project.layout.sea and (rect := draft.rect_of(FILLER)) is not None:
        draft = draft.closed(rect)
    edits = memory.edits.without([old_ids[rect] for rect in gone])
    rules = (*rules_of(project.layout), *edits.rules)
    weights = replace(weights_for(project), most_for_size=MOST_FOR_SIZE)
    return Job(
        project=project,
        terrain=ruled_terrain(project, rules, weights),
        rules=rules,
        draft=draft,
        aspect=memory.arrangement.aspect,
        edits=edits,
        areas=areas,
        regions=boxes[:, rows],
        frames=frames_of(boxes),
        is_new=is_new,
        vacated=boxes[0, gone],
        contacts=contacts[contacts[:, :2].min(axis=1) != FILLER],
        shores=contacts[is_wet & (contacts[:, :2].max(axis=1) != FILLER)],
        bridged=np.array(bridged, dtype=int).reshape(-1, 2),
    )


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
class RepairPlan:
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


def make_plan(job: Job, wish: Wish, urgency: float) -> RepairPlan:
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
    return RepairPlan(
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


def restless(job: Job, plan: RepairPlan) -> RepairPlan:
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
        yield row, box if job.project.layout.sea else _inside(box, job.frames)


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


def _inside(boxes: Floats, frames: Floats) -> Floats:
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
            boxes[:, k] = _inside(moved_to(boxes[:, k], spot), frames)
    for rule in [rule for rule in rules if rule.kind != "at"] * STEERING_ROUNDS:
        ids = rule.order[1:] if rule.kind in BEARINGS else rule.regions
        first, second = (boxes[:, index[id]] for id in ids)
        shift = np.tile(_shift(rule, first, second, urgency), 2)
        # The smaller region does most of the moving.
        one, other = ((it[:, 2:] - it[:, :2]).prod(axis=1).mean() ** 2 for it in (first, second))
        one = np.clip(one, other / MOST_DEFERENCE, other * MOST_DEFERENCE)
        first -= shift * other / (one + other)
        second += shift * one / (one + other)
        first[:], second[:] = _inside(first, frames), _inside(second, frames)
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
