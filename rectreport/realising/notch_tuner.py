"""Choosing, for one panel of a notched layout, its fillers' areas and its pieces' shares.

It lowers the cost that the search did, by Newton's method on the walls. It uses NumPy alone, so
that a build from a lock or a ready layout compiles nothing.
"""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import areas_of, centres_of
from rectreport.core.areas import realise
from rectreport.model.cartogram import Arrangement, all_areas, tuning_of
from rectreport.model.sizes import ROUGHLY
from rectreport.objective.energy import ACROSS, Terms, inset_springs
from rectreport.objective.notches import CELLS, Aims
from rectreport.realising.tuner import newton_step

ITERATIONS = 30
AREA_STIFFNESS, AREA_LEARNING = 1500.0, 0.7
FRAME_STIFFNESS, MARGIN = 1e5, 0.15
ROOMINESS = 0.25
"""Every rectangle pushes its walls apart by this much for the logarithm of their distance."""
MOST_SHRINKAGE = 0.4
JOG, JOG_PRICE = 0.2, 6.0
"""A step in an outline looks like a slip below this share of the smaller region's side."""
LABEL_SIDE = 3.5
"""Thinness is so much dearer below an enclave, so that the ring round it has room for a label."""
NUDGE = 0.04
"""Of a region's side. The guide's slope is taken over this distance, which smooths it."""


class NotchTuner:
    def __init__(self, arrangement: Arrangement, aims: Aims) -> None:
        layout, sea = arrangement.layout, len(aims.areas)
        self._arrangement, self._aims, self._sides = arrangement, aims, layout.numbering.sides
        self._owners = owners = arrangement.owners
        self._land = owners[owners < sea]
        before, after, self._axes = layout.contacts().T
        lengths = (layout.boxes[:, 2:] - layout.boxes[:, :2]).T[1 - self._axes]
        rows = np.arange(len(before))
        self._ends = np.array([before, after])
        self._spans = np.where(lengths[rows, before] < lengths[rows, after], before, after)
        """A contact is a whole side of this rectangle."""
        link_of = {pair: k for k, pair in enumerate(map(tuple, aims.links.tolist()))}
        pairs = np.sort(owners[self._ends], axis=0).T.tolist()
        self._links = np.array([link_of.get((a, b), -1) for a, b in pairs], dtype=int)
        sides = self._axes + 2 * (owners[before] < owners[after])
        self._is_right = np.vstack([aims.is_right, [False] * 4])[self._links, sides]
        walls = self._sides[after, self._axes]
        self._stretches = np.unique(np.c_[pairs, walls], axis=0, return_inverse=True)[1].ravel()
        """Contacts that are drawn as one straight line between two owners share a number."""
        is_enclave = np.append(np.bincount(aims.links.ravel(), minlength=sea)[:sea] == 1, False)
        is_below = is_enclave[owners[before]] & (owners[before] != owners[after]) & (self._axes > 0)
        is_label_side = np.isin(self._ends, after[is_below]) & (owners[self._ends] < sea)
        self._dearness = np.where(is_label_side & (self._axes > 0), LABEL_SIDE, 1)
        ranks = np.empty(len(self._land), dtype=int)
        order = np.argsort(self._land, kind="stable")
        ranks[order] = np.arange(len(order)) - np.searchsorted(self._land[order], self._land[order])
        self._own = np.full((sea, ranks.max() + 1), -1)
        self._own[self._land, ranks] = np.arange(len(ranks))

    def tune(self, start: Floats, iterations: int = ITERATIONS) -> tuple[Floats, float]:
        """A tuning's numbers, improved, and their cost."""
        aims, arrangement, sides = self._aims, self._arrangement, self._sides
        numbering, areas = arrangement.layout.numbering, all_areas(arrangement, aims.areas, start)
        boxes = realise(arrangement.layout, areas, aspect=arrangement.aspect, tolerance=ROUGHLY)
        land = slice(len(self._land))
        if aims.trust:
            shift = aims.areas @ centres_of(aims.boxes) - areas[land] @ centres_of(boxes[land])
            boxes = boxes + np.tile(shift, 2)
        at, rest = numbering.coordinates(boxes), aims.areas.copy()
        frame = self._frame(at[numbering.frame])
        for iteration in range(iterations):
            terms = [self._by_extents(at), self._by_guide(at), self._by_area(at, rest)]
            terms += inset_springs(aims.insets, at, sides[land], self._land)
            miss = at[numbering.frame] - frame
            stiffness = np.full(4, FRAME_STIFFNESS)
            terms.append(
                Terms(miss, numbering.frame[:, None], np.ones((4, 1)), stiffness * miss, stiffness)
            )
            step = newton_step(terms, len(at))
            shrinkage = (-_extents(step[sides]) / _extents(at[sides])).max()
            patience = 1.0 if 3 * iteration < 2 * iterations else 0.5
            at += step * patience * MOST_SHRINKAGE / max(shrinkage, MOST_SHRINKAGE)
            drawn = areas_of(at[sides])
            rest *= (aims.areas / np.bincount(self._land, drawn[land])) ** (
                AREA_LEARNING * patience
            )
        cost = sum(float(it.energy.sum()) for it in (self._by_extents(at), self._by_guide(at)))
        return tuning_of(arrangement, drawn), cost

    def _frame(self, present: Floats) -> Floats:
        """With room for the guide. Any more would only be sea that is never drawn."""
        if not self._aims.trust or len(self._land) == len(self._owners):
            return present
        low, high = self._aims.frames[:, :2].min(axis=0), self._aims.frames[:, 2:].max(axis=0)
        shape = np.array([self._arrangement.aspect, 1])
        reach = shape * ((high - low + 2 * MARGIN) / shape).max() / 2
        return np.concatenate([(low + high) / 2 - reach, (low + high) / 2 + reach])

    def _by_extents(self, at: Floats) -> Terms:
        """Outlines, arms, slits and borders, which all depend on widths and heights alone."""
        aims, prices, owners = self._aims, self._aims.prices, self._owners[self._ends]
        extents, sea = _extents(at[self._sides]).ravel(), len(aims.areas)
        along, across = 2 * self._spans + 1 - self._axes, 2 * self._ends + self._axes
        lengths, is_edge = extents[along], owners[0] != owners[1]
        stout, per_side = aims.stout[owners], is_edge / aims.sides[owners]
        lack, weight = (1 - extents[across] / stout).clip(min=0), aims.hefts[owners] * per_side
        thin, hair = prices.thin * self._dearness * (lack > 0), prices.hair * lack**8
        per_length = prices.outline * (owners < sea) * per_side + weight * (thin + hair) * lack**2
        is_false_coast = (owners[::-1] == sea) & (self._links >= 0) & ~self._is_right
        per_length += prices.false_coast * weight * is_false_coast
        energy = lengths * per_length.sum(axis=0)
        slopes = [
            (along, per_length.sum(axis=0)),
            (across, -weight * lengths * (2 * thin + 10 * hair) * lack / stout),
        ]
        curvatures = [(across, weight * lengths * (2 * thin + 90 * hair) / stout**2)]
        # Necks, then jogs, then borders, then borders on their right sides.
        every, is_neck = np.arange(len(lengths)), ~is_edge & (owners[0] < sea)
        seen, hefts = np.append(aims.seen, 0)[self._links], np.sqrt(aims.hefts[owners].min(axis=0))
        is_border = np.append(aims.is_border, False)[self._links]
        for groups, counts, least, price in (
            (every, is_neck, stout[0], 0.5 * prices.thin),
            (self._stretches, is_edge, JOG * aims.sides[owners].min(axis=0), JOG_PRICE),
            (self._links + 1, seen > 0, seen, prices.short_border),
            (self._links + 1, is_border & self._is_right, seen, 0.5 * prices.wrong_side * hefts),
        ):
            per_least = counts / np.where(counts, least, 1)
            short = counts * (1 - np.bincount(groups, lengths * counts)[groups] * per_least).clip(
                min=0
            )
            energy += price * short**2 / np.bincount(groups, counts)[groups].clip(min=1)
            slopes.append((along, -2 * price * short * per_least))
            curvatures.append((along, 2 * price * (short > 0) * per_least**2))
        slope, curvature = (
            np.sum(
                [np.bincount(rows.ravel(), it.ravel(), len(extents)) for rows, it in each],
                axis=0,
                dtype=float,
            )
            for each in (slopes, curvatures)
        )
        walls = self._sides[:, [0, 2, 1, 3]].reshape(-1, 2)
        # What pulls a rectangle shut must not do so in one step.
        curvature = curvature + ROOMINESS / extents**2 + 0.5 * np.abs(slope) / extents
        return Terms(
            energy, walls, ACROSS.repeat(len(walls), axis=0), slope - ROOMINESS / extents, curvature
        )

    def _by_guide(self, at: Floats) -> Terms:
        aims, land = self._aims, self._land
        walls = self._sides[: len(land)]
        boxes, nudges = at[walls], NUDGE * aims.sides[land, None] * np.eye(4)[:, None]
        slopes = (self._astray(boxes + nudges) - self._astray(boxes - nudges)).T
        slopes /= 2 * NUDGE * aims.sides[land, None]
        pull = aims.trust * (aims.hefts[:-1] / aims.areas)[land, None]
        lengths = np.tile(_extents(boxes)[:, ::-1], 2)
        curvatures = lengths * (
            2 * aims.prices.guide / aims.sides[land, None] + aims.prices.distance / aims.sides[-1]
        )
        return Terms(
            pull[:, 0] * self._astray(boxes),
            walls.reshape(-1, 1),
            np.ones((walls.size, 1)),
            (pull * slopes).ravel(),
            (pull * curvatures).ravel(),
        )

    def _astray(self, boxes: Floats) -> Floats:
        """The price of each piece's area that is off its guide, and of how far off."""
        aims, land = self._aims, self._land
        low, high = aims.frames[land, :2], aims.frames[land, 2:]
        cells = ((boxes - np.tile(low, 2)) / np.tile(high - low, 2) * CELLS).clip(0, CELLS - 1e-6)
        whole, part = cells.astype(int), cells % 1
        home = sum(
            (-1) ** ((x + y - 1) // 2)
            * np.abs(1 - i - part[..., x])
            * np.abs(1 - j - part[..., y])
            * aims.covered[land, whole[..., x] + i, whole[..., y] + j]
            for x, y, i, j in np.array(np.meshgrid((0, 2), (1, 3), (0, 1), (0, 1)))
            .reshape(4, -1)
            .T.tolist()
        )
        guides = aims.boxes[land]
        before = (np.tile(guides[:, :2], 2) - boxes).clip(min=0) ** 2
        after = (boxes - np.tile(guides[:, 2:], 2)).clip(min=0) ** 2
        away = (_extents(after - before) / 2 * _extents(boxes)[..., ::-1]).sum(axis=-1)
        return np.asarray(
            aims.prices.guide * (areas_of(boxes) - home)
            + aims.prices.distance * away / aims.sides[-1]
        )

    def _by_area(self, at: Floats, rest: Floats) -> Terms:
        is_there, walls = self._own >= 0, self._sides[self._own]
        extents = _extents(at[walls]) * is_there[..., None]
        areas = extents.prod(axis=2).sum(axis=1)
        rates = (
            np.concatenate([-extents[..., ::-1], extents[..., ::-1]], axis=2) / areas[:, None, None]
        )
        miss, stiffness = np.log(areas / rest), 2 * AREA_STIFFNESS * self._aims.hefts[:-1]
        count = len(areas)
        return Terms(
            miss, walls.reshape(count, -1), rates.reshape(count, -1), stiffness * miss, stiffness
        )


def _extents(boxes: Floats) -> Floats:
    return boxes[..., 2:] - boxes[..., :2]
