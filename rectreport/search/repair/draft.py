"""A layout under surgery: rough changes by hand, which annealing then smooths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import centres_of, gaps_between
from rectreport.core.layout import Layout
from rectreport.search.annealing.first_layout import Sketch

FILLER = -1
SHARES_OF_A_HOST = (0.04, 0.7)
NARROWEST_MARGIN = 0.02

HOSTS = 3


@dataclass(frozen=True)
class Draft:
    owners: Ints
    """Each rectangle's region, or FILLER. A region may have no rectangle yet."""
    sides: Ints
    at: Floats
    """Each segment's coordinate, in each panel."""

    @classmethod
    def of(cls, layout: Layout, owners: Ints, boxes: Floats) -> "Draft":
        return cls(owners, layout.numbering.sides, layout.numbering.coordinates(boxes))

    @property
    def boxes(self) -> Floats:
        return self.at[:, self.sides]

    def rect_of(self, region: int) -> int | None:
        return next(iter(np.flatnonzero(self.owners == region).tolist()), None)

    def sketch(self, panels: list[int]) -> Sketch:
        """For a chain to start from: the regions in their order, then the fillers."""
        order = np.lexsort((self.owners, self.owners == FILLER))
        return Sketch(Layout.from_sides(self.sides[order]), self.at[panels][:, self.sides[order]])

    def given_to(self, rect: int, owner: int) -> "Draft":
        owners = self.owners.copy()
        owners[rect] = owner
        return replace(self, owners=owners)

    def swapped(self, first: int, second: int) -> "Draft":
        return self.given_to(first, self.owners[second]).given_to(second, self.owners[first])

    def split(self, host: int, side: int, owner: int, areas: Floats) -> "Draft":
        """With a new rectangle, of about these areas, cut from one side of `host`."""
        boxes = self.at[:, self.sides[host]]
        room = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
        share = np.clip(areas / (areas + room), *SHARES_OF_A_HOST)
        wall = boxes[:, side] + share * (boxes[:, side ^ 2] - boxes[:, side])
        sides = np.vstack([self.sides, self.sides[host]])
        sides[host, side] = sides[-1, side ^ 2] = self.at.shape[1]
        return Draft(np.append(self.owners, owner), sides, np.column_stack([self.at, wall]))

    def widened(self, frames: Floats) -> "Draft":
        """With a strip of filler outside each side that these frames, one a panel, lie beyond."""
        draft = self
        for side, outward in enumerate((-1, -1, 1, 1)):
            sides, at = draft.sides, draft.at
            frame = sides[(draft.boxes[0] * (-1, -1, 1, 1)).argmax(axis=0), range(4)]
            beyond = (frames[:, side] - at[:, frame[side]]) * outward
            if beyond.max() > NARROWEST_MARGIN:
                wall = at[:, frame[side]] + outward * np.maximum(beyond, NARROWEST_MARGIN)
                frame[side ^ 2], frame[side] = frame[side], at.shape[1]
                owners = np.append(draft.owners, FILLER)
                draft = Draft(owners, np.vstack([sides, frame]), np.column_stack([at, wall]))
        return draft

    def closed(self, rect: int) -> "Draft":
        """Without a rectangle, its neighbours spreading over it.

        The hub of a pinwheel has no side to spread from, so the nearest that has one moves in.
        """
        centres = centres_of(self.boxes[0])
        for other in np.argsort(np.hypot(*(centres - centres[rect]).T), kind="stable").tolist():
            if walls := self._own_walls(other):
                box = self.boxes[0, other]
                side = min(walls, key=lambda side: abs(box[side] - box[side ^ 2]))
                wall, far = self.sides[other, [side, side ^ 2]]
                sides = np.delete(np.where(self.sides == wall, far, self.sides), other, axis=0)
                return Draft(np.delete(self.swapped(rect, other).owners, other), sides, self.at)
        raise ValueError("A layout cannot lose its only rectangle.")

    def _own_walls(self, rect: int) -> list[int]:
        """The sides of a rectangle that are a whole inner segment."""
        walls = self.sides[rect]
        is_alone = (self.sides == walls).sum(axis=0) == 1
        is_inner = (self.sides[:, [2, 3, 0, 1]] == walls).any(axis=0)
        return [side for side in range(4) if is_alone[side] and is_inner[side]]


def rough_start(
    draft: Draft,
    movers: Mapping[int, Sequence[int]],
    anchors: Floats,
    variant: int,
    *,
    sea: bool,
) -> Draft:
    """A layout to anneal from, with the regions that must move put in the `variant`'s way.

    `movers` gives each region that must move the regions that it should come to touch.
    Variant 0 leaves in place those that have one. In variant 1 they change places with another.
    """
    for region, partners in movers.items():
        rect = draft.rect_of(region)
        if rect is not None and (variant == 0 or len(draft.owners) == 1):
            continue
        turn = variant if rect is None else max(variant - 2, 0)
        host, side = _spot(draft, region, partners, anchors[:, region], turn)
        if rect is not None and variant == 1:
            draft = draft.swapped(rect, host)
            continue
        areas = (anchors[:, region, 2:] - anchors[:, region, :2]).prod(axis=1)
        draft = draft.split(host, side, region, areas)
        if rect is not None:
            draft = draft.given_to(rect, FILLER)
            if not sea or variant % 3 == 0:
                draft = draft.closed(rect)
    return draft


def _spot(
    draft: Draft, region: int, partners: Sequence[int], wanted: Floats, turn: int
) -> tuple[int, int]:
    """A rectangle near the wanted box and a side of it. Each turn gives the next best."""
    boxes, point = draft.boxes[0], centres_of(wanted[0])
    distances = gaps_between(boxes, np.tile(point, 2)).max(axis=1)
    nearest = [k for k in np.argsort(distances, kind="stable") if draft.owners[k] != region]
    beside = [k for k in nearest if draft.owners[k] in partners]
    hosts = list(dict.fromkeys([*beside[:1], nearest[0], *beside, *nearest]))[:HOSTS]
    host = int(hosts[turn // 2 % len(hosts)])
    x, y = (point - centres_of(boxes[host])) / (boxes[host, 2:] - boxes[host, :2])
    return host, int(np.argsort([x, y, -x, -y], kind="stable")[turn % 2])
