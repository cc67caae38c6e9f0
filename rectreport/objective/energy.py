"""The part of the cost that depends on the drawing, for one panel, with NumPy alone.

It is the energy of the kernel's `energy.py`, over the whole drawing at once. Both use the springs
and the lifelines that are made here.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of
from rectreport.core.layout import Layout, Numbering
from rectreport.objective.insets import Insets
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import (
    CLEAR_CHANNEL,
    FALSE_CONTACT_GRIP,
    FAR_OFF,
    LAST_MARGIN,
    LIFELINE_GRIP,
    SEA_GRIP,
    Weights,
)

ACROSS = np.array([[-1.0, 1.0]])
MIDWAY = np.array([[0.5, 0.5]])
CLOSED_CHANNEL = 150.0
"""The cost of an inset that has no water at all on one side."""


@dataclass(frozen=True)
class Springs:
    """One row for each region, in one panel. The last three have a column for x and one for y."""

    area: Floats
    area_weight: Floats
    shape_weight: Floats
    strip_weight: Floats
    pull: Floats
    guide_shape: Floats
    anchor: Floats
    guide_extent: Floats
    per_slack: Floats
    """One over the distance from the anchor at which the pull stops growing."""


def springs_for(terrain: Terrain, areas: Floats) -> Springs:
    """Readers notice large regions more, so those are held harder."""
    boxes, count, weights = terrain.guide.boxes(areas), len(areas), terrain.weights
    extents, relative = boxes[:, 2:] - boxes[:, :2], areas * count
    prominence = relative**weights.pull_by_size + weights.least_pull
    conspicuousness = relative**weights.shape_by_size + weights.giant_shape * relative * areas
    return Springs(
        area=areas,
        area_weight=np.maximum(relative, 1.0) ** weights.area_by_size,
        shape_weight=weights.shape * conspicuousness,
        strip_weight=weights.strip * relative,
        pull=weights.pull * prominence * terrain.trust,
        guide_shape=np.full(count, weights.guide_shape) * terrain.rigidity,
        anchor=centres_of(boxes),
        guide_extent=extents,
        per_slack=1 / (weights.slack * (extents + weights.common_slack / np.sqrt(count))),
    )


@dataclass(frozen=True)
class Kinks:
    """The contacts of a fitted layout that data could break, as lengths to be kept positive.

    Each runs along `axis` from the low side of `starter` to the high side of `ender`.
    """

    starter: Ints
    ender: Ints
    axis: Ints
    grip: Floats
    is_lifeline: Bools


def find_kinks(layout: Layout, terrain: Terrain) -> Kinks:
    worth = {frozenset((link.first, link.second)): link.worth for link in terrain.links}
    before, after, axis = layout.contacts().T
    start = np.maximum(layout.boxes[before, 1 - axis], layout.boxes[after, 1 - axis])
    segment = layout.numbering.sides[after, axis]
    along = np.lexsort((start, segment))
    walk = np.column_stack([segment, before, after, 1 - axis])[along].tolist()
    rows, grips = [], []
    for last, this, following in zip(walk, walk[1:], walk[2:], strict=False):
        if last[0] != following[0] or last[1] == following[1] or last[2] == following[2]:
            continue
        began = 1 if last[1] != this[1] else 2
        rows.append((this[began], this[3 - began], this[3]))
        rival = frozenset((last[began], following[3 - began]))
        is_false = max(rival) < len(terrain) and rival not in worth
        grips.append(
            SEA_GRIP + worth.get(frozenset(this[1:3]), 0.0) + FALSE_CONTACT_GRIP * is_false
        )
    starter, ender, run = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    ends, contacts = np.column_stack([starter, ender]), np.column_stack([before, after])
    return Kinks(starter, ender, run, *lifelines(ends, np.array(grips), contacts, terrain.masses))


def lifelines(kinks: Ints, grips: Floats, contacts: Ints, masses: Ints) -> tuple[Floats, Bools]:
    """The grips with those of the lifelines made firmer, and which kinks those are.

    They are the fewest that keep the land whole if all the others slide apart, firmest first.
    Both `kinks` and `contacts` are pairs of rectangles. Those beyond `masses` are fillers.
    """
    count = max(contacts.max(initial=0) + 1, len(masses))
    masses = np.append(masses, -1 - np.arange(count - len(masses)))
    is_kink = np.isin(np.sort(contacts) @ (count, 1), np.sort(kinks) @ (count, 1))
    pieces = land_masses(count, contacts[np.equal(*masses[contacts].T) & ~is_kink])
    joining = np.flatnonzero(np.equal(*masses[kinks].T) & np.not_equal(*pieces[kinks].T))
    held = np.zeros(len(kinks), bool)
    for kink in joining[np.argsort(-grips[joining], kind="stable")]:
        first, second = pieces[kinks[kink]]
        held[kink] = first != second
        pieces[pieces == second] = first
    return grips + LIFELINE_GRIP * held, held


class Terms(NamedTuple):
    """Energies that each depend, to first order, on one weighted sum of coordinates."""

    energy: Floats
    segments: Ints
    coefficients: Floats
    slope: Floats
    curvature: Floats


@dataclass(frozen=True)
class Energy:
    numbering: Numbering
    springs: Springs
    kinks: Kinks
    weights: Weights
    aspect: float
    area_stiffness: float
    kink_stiffness: float

    def terms(self, at: Floats, rest_areas: Floats) -> list[Terms]:
        """With each segment at its coordinate in `at`."""
        land, sea = np.split(self.numbering.sides, [len(rest_areas)])
        stiffness = self.area_stiffness * self.springs.area_weight
        frame, frame_weight = self.numbering.frame[None], self.weights.frame_shape * len(land)
        return [
            ratio_spring(at, land, 1.0, rest_areas, stiffness),
            self._shapes(at, land, 1.0, self.springs.shape_weight, self.springs.strip_weight),
            self._shapes(at, frame, self.aspect, frame_weight, 0.0),
            *self._guide(at, land),
            *self._sea(at, sea),
            *self._kinks(at),
        ]

    def off_centre(self, at: Floats) -> Floats:
        """The tilt that would bring the centre of mass to the guide's, against the pulls alone."""
        springs = self.springs
        offsets = centres_of(at[self.numbering.sides[: len(springs.area)]]) - springs.anchor
        give = (springs.area**2 / springs.pull) @ springs.per_slack**-2
        return np.asarray(springs.area @ offsets / give)

    def tilted(self, at: Floats, tilt: Floats) -> list[Terms]:
        """A force on each region in proportion to its area."""
        area = self.springs.area
        ends = [self.numbering.sides[: len(area), axis::2] for axis in (0, 1)]
        return [
            Terms(force * area * at[its].mean(axis=1), its, MIDWAY, force * area, 0 * area)
            for force, its in zip(tilt, ends, strict=True)
        ]

    def _shapes(
        self,
        at: Floats,
        sides: Ints,
        natural: float,
        weight: Floats | float,
        strip_weight: Floats | float,
    ) -> Terms:
        spring = ratio_spring(at, sides, -1.0, natural, 1.0)
        energy, steepness, onset = shape_cost(spring.energy, weight, strip_weight, self.weights)
        return spring._replace(
            energy=energy,
            slope=steepness * spring.slope,
            curvature=steepness * spring.curvature + onset * spring.slope**2,
        )

    def _guide(self, at: Floats, sides: Ints) -> list[Terms]:
        springs, stray = self.springs, self.weights.stray / FAR_OFF**4
        offsets = 0.5 * (at[sides[:, :2]] + at[sides[:, 2:]]) - springs.anchor
        errors = np.hstack([offsets, extents(at, sides) - springs.guide_extent])
        scales = (
            np.hstack([springs.per_slack, springs.guide_shape[:, None] * springs.per_slack]) ** 2
        )
        distance = np.sqrt(1 + (scales * errors**2).sum(axis=1))
        far = (offsets**2).sum(axis=1)
        tether = np.outer(4 * stray * far, [1, 1, 0, 0])
        stiffness = (springs.pull / distance)[:, None] * scales + tether
        energy = springs.pull * (distance - 1) + stray * far**2
        slopes, curvatures = (stiffness * errors).T, (stiffness + tether).T
        return [
            Terms(energy / 4, sides[:, k % 2 :: 2], along, slopes[k], curvatures[k])
            for k, along in enumerate((MIDWAY, MIDWAY, ACROSS, ACROSS))
        ]

    def _sea(self, at: Floats, sides: Ints) -> list[Terms]:
        regions, lengths = len(self.springs.area), extents(at, sides)
        bulk = self.weights.sea_pressure * regions * lengths.prod(axis=1)
        terms = [Terms(bulk, sides, _log_gradient(lengths, 1.0), bulk, bulk)]
        for axis, length in enumerate(lengths.T):
            narrow = self.weights.sea_width / np.sqrt(regions) / length
            ends = sides[:, axis::2]
            terms.append(Terms(narrow, ends, ACROSS, -narrow / length, 2 * narrow / length**2))
            stiffness = self._is_channel[axis] * self.weights.hairline / CLEAR_CHANNEL**2
            terms.append(_at_least(length, CLEAR_CHANNEL, stiffness, ends, ACROSS))
        return terms

    @cached_property
    def _is_channel(self) -> list[Bools]:
        """For each axis, whether each filler has a shore at both ends."""
        land, sea = np.split(self.numbering.sides.T, [len(self.springs.area)], axis=1)
        return [np.isin(sea[k], land[k + 2]) & np.isin(sea[k + 2], land[k]) for k in (0, 1)]

    def _kinks(self, at: Floats) -> list[Terms]:
        kinks, sides, areas = self.kinks, self.numbering.sides, self.springs.area
        sizes = np.sqrt(np.append(areas, np.full(len(sides) - len(areas), np.median(areas))))
        ends = np.column_stack(
            [sides[kinks.starter, kinks.axis], sides[kinks.ender, kinks.axis + 2]]
        )
        per_size = ACROSS / np.minimum(sizes[kinks.starter], sizes[kinks.ender])[:, None]
        length = (at[ends] * per_size).sum(axis=1)
        stiffness = self.kink_stiffness * kinks.grip
        return [
            _at_least(length, self.weights.kink_margin, stiffness, ends, per_size),
            _at_least(length, LAST_MARGIN, self.weights.kink_guard * stiffness, ends, per_size),
        ]


def inset_springs(insets: Insets, at: Floats, sides: Ints, owners: Ints) -> list[Terms]:
    """They hold each inset clear of other land, once the layout is fixed."""
    if not insets.is_inset.any():
        return []
    walls, widths = insets.channels(at, sides, owners)
    per_width = ACROSS / widths[:, None]
    stiffness = np.full(len(walls), CLOSED_CHANNEL)
    return [_at_least((at[walls] * per_width).sum(axis=1), 1.0, stiffness, walls, per_width)]


def shape_cost(
    excess: Floats, weight: Floats | float, strip_weight: Floats | float, weights: Weights
) -> tuple[Floats, Floats, Floats]:
    """With its slope by the excess, r + 1/r - 2, and the part of its curvature that is positive."""
    softening = np.sqrt(1 + weights.shape_softening * excess)
    beyond = np.maximum(excess - weights.sliver_from, 0.0)
    overlong = np.maximum(excess - weights.strip_from, 0.0)
    strip = np.hypot(1, overlong)
    return (
        2 * weight * (softening - 1) / weights.shape_softening
        + weights.sliver * beyond**2
        + strip_weight * (strip - 1),
        weight / softening + 2 * weights.sliver * beyond + strip_weight * overlong / strip,
        2 * weights.sliver * (beyond > 0) + strip_weight / strip * (overlong > 0),
    )


def _at_least(length: Floats, margin: float, stiffness: Floats, ends: Ints, along: Floats) -> Terms:
    """A spring that pushes only on a length below its margin."""
    lack = np.maximum(margin - length, 0.0)
    # Some curvature before it binds keeps Newton from stepping far through it.
    curvature = 2 * stiffness * np.exp(2 * np.minimum(1 - length / margin, 0.0))
    return Terms(stiffness * lack**2, ends, along, -2 * stiffness * lack, curvature)


def extents(at: Floats, sides: Ints) -> Floats:
    return np.asarray(at[sides[:, 2:]] - at[sides[:, :2]])


def _log_gradient(lengths: Floats, height_power: float) -> Floats:
    """The gradient of log(width * height**power) along a rectangle's four sides."""
    inverse = np.array([1.0, height_power]) / lengths
    return np.hstack([-inverse, inverse])


def ratio_spring(
    at: Floats, sides: Ints, power: float, rest: Floats | float, weight: Floats | float
) -> Terms:
    """r + 1/r - 2, where r is width * height**power over its value at rest."""
    lengths = extents(at, sides)
    ratio = lengths[:, 0] * lengths[:, 1] ** power / rest
    even, odd = ratio + 1 / ratio, ratio - 1 / ratio
    gradient = _log_gradient(lengths, power)
    return Terms(weight * (even - 2), sides, gradient, weight * odd, weight * even)


def gradient_of(terms: list[Terms], size: int) -> Floats:
    gradient = np.zeros(size)
    for _, segments, coefficients, slope, _ in terms:
        gradient += np.bincount(segments.ravel(), (slope[:, None] * coefficients).ravel(), size)
    return gradient
