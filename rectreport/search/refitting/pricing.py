"""Roughly what many one-sided layouts cost, all at once, since NumPy is slow to start on each.

`sides` has, for each layout, the lists of `Walls.sides`, filled up with NONE. `measures` has the
widths, the heights and the centres' x and y. Each of those has a row for each layout, with a column
for each rectangle and a last one for the frame.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.objective.energy import Springs, shape_cost, springs_for
from rectreport.objective.guide import frame_aspects
from rectreport.objective.terrain import PRICE_UNIT, Terrain, contact_prices
from rectreport.objective.weights import FAR_OFF
from rectreport.realising.tuner import FRAME_SHAPE
from rectreport.search.refitting.walls import FRAME_SIDES, NONE

STIFFNESS = 1500.0
"""Of a region's area, and of a filler that would be thinner than THINNEST."""
THINNEST = 0.015
LOOSE, EASY_WIDTH = 0.2, 0.1
"""The spring of any other filler, which gives a place to walls with sea on both sides."""
MOST_TURN = 1.0
"""How far the logarithm of a region's aspect ratio may change in a step."""
SMALLEST_FRAME = 0.2
MISFIT, CRUSHING = 10.0, 3.0
"""The prices of a wrong area and of too thin a filler, where the walls have not yet settled."""
LIKELY_SIDE = 2.0
"""A neighbour that is still to come may take any side that costs this little more than its best."""
CONTACT_TROUBLE, PRESSURE_TROUBLE, LEAST_TROUBLE = 0.3, 0.1, 0.2

_FROM_SIDES = np.array([[-1, 0, 1, 0], [0, -1, 0, 1], [0.5, 0, 0.5, 0], [0, 0.5, 0, 0.5]])
_MIXED = np.outer(*_FROM_SIDES[:2])
_CURVATURES = np.reshape([*(np.outer(it, it) for it in _FROM_SIDES), _MIXED + _MIXED.T], (5, 16))


class Pricing:
    """For one panel, and for the `placed` regions in that order. The others are sea for now."""

    def __init__(self, terrain: Terrain, areas: Floats, placed: Sequence[int]) -> None:
        place, rows = {region: k for k, region in enumerate(placed)}, list(placed)
        self._weights, self.regions = terrain.weights, len(rows)
        self.prices: Floats = PRICE_UNIT * contact_prices(terrain)[np.ix_(rows, rows)].astype(float)
        self.links, sea_costs = [], terrain.sea_costs.copy()
        for link in terrain.links:
            is_likely = link.costs < link.costs.min() + LIKELY_SIDE
            if link.second not in place:
                sea_costs[link.first, is_likely] = 0
            elif link.first not in place:
                sea_costs[link.second, np.roll(is_likely, 2)] = 0
            else:
                self.links.append(replace(link, first=place[link.first], second=place[link.second]))
        self._sea_costs, masses = sea_costs[rows].T, terrain.masses[rows]
        self._is_one_mass, self._masses = masses[:, None] == masses, len(set(masses.tolist()))
        springs = Springs(*(it[rows] for it in vars(springs_for(terrain, areas)).values()))
        self._springs, self._shares = springs, springs.area / springs.area.sum()
        self.guide = np.hstack([springs.guide_extent, springs.anchor]).T[:, None]
        per_slack = springs.per_slack.T
        self._scales = np.vstack([springs.guide_shape * per_slack, per_slack])[:, None] ** 2
        self._sea_width = self._weights.sea_width / np.sqrt(len(areas))
        self._aspects = (0.0, np.inf)
        if len(rows) == len(areas):
            self._aspects = frame_aspects(terrain.guide.boxes(areas)[None], None)

    def contacts(self, sides: Ints) -> Floats:
        """Their price, with that of tears. Each rectangle touches all those across its segments."""
        count, weights = self.regions, self._weights
        costs, joins = np.zeros(len(sides)), np.eye(count, dtype=bool)
        short = sides.astype(np.int16)  # quicker to compare
        for side in range(4):
            touching = short[:, side, :count, None] == short[:, side ^ 2, None]
            on_land = touching[..., :count]
            every, dry = touching.sum(axis=2), on_land.sum(axis=2)
            each = 1 - weights.crack_by_length * (1 - 1 / np.maximum(every, 1))
            costs += ((every - dry) * each + (every == 0)) @ self._sea_costs[side]
            joins = joins | on_land
            if side >= 2:
                costs += on_land.reshape(len(sides), -1) @ self.prices[..., side - 2].ravel()
        reach = (joins & self._is_one_mass).astype(np.float32)
        for _ in range(count.bit_length()):
            reach = np.minimum(reach @ reach, 1)
        pieces = np.rint((1 / reach.sum(axis=2)).sum(axis=1))
        return np.asarray(costs + weights.tear * (pieces - self._masses))

    def drawn(self, sides: Ints, start: Floats, steps: int) -> tuple[Floats, Floats]:
        """Each layout's energy once its walls have moved towards their rest, and its measures.

        The measures in `start` need not fit together, but the regions' must have the right areas.
        Each of Newton's steps puts springs on every rectangle's own, and solves for the walls.
        """
        layouts, _, most = sides.shape
        size, count, measures = most + FRAME_SIDES, self.regions, start
        frame = np.broadcast_to(np.arange(FRAME_SIDES), (layouts, 1, 4))
        # The last segment is spare, and takes the rectangles that a layout does not have.
        ends = np.concatenate([sides.transpose(0, 2, 1) % size, frame], axis=1)
        rows = ends + size * np.arange(layouts)[:, None, None]
        cells = (rows[..., None] * size + ends[:, :, None]).ravel()
        for _ in range(steps):
            stiffness, force = self._springs_at(measures)
            curvatures, forces = stiffness.reshape(5, -1).T, force.reshape(4, -1).T
            sums = np.bincount(cells, (curvatures @ _CURVATURES).ravel(), layouts * size**2)
            hessians: Floats = sums.reshape(-1, size, size).astype(float, copy=False)
            hessians.reshape(layouts, -1)[:, :: size + 1] += 1e-6  # for unused segments
            pushes = np.bincount(rows.ravel(), (forces @ _FROM_SIDES).ravel(), layouts * size)
            at = np.linalg.solve(hessians, pushes.reshape(-1, size, 1))
            before = measures[:2, :, :count]
            measures = (_FROM_SIDES @ at.ravel()[rows].reshape(-1, 4).T).reshape(4, layouts, -1)
            growth = measures[:2, :, :count] / before
            turn = np.exp(np.clip(growth[0] - growth[1], -MOST_TURN, MOST_TURN) / 2)
            measures[:2, :, :count] = before[0] * turn, before[1] / turn
            measures[2:] -= ((measures[2:, :, :count] - self.guide[2:]) @ self._shares)[..., None]
        regions = self._of_regions(measures) + MISFIT * (growth[0] * growth[1] - 1) ** 2
        return regions.sum(axis=1) + self._of_the_sea(
            measures, sides[:, 0, count:] != NONE
        ), measures

    def troubles(self, sides: Ints, measures: Floats) -> Floats:
        """About how much there is to gain at each rectangle."""
        land, least = sides[..., : self.regions], self.prices.min(axis=2)
        least = np.minimum(least, least.T)
        touching = (land[..., None] == np.roll(land, 2, axis=1)[:, :, None]).any(axis=1)
        faults = np.maximum(np.where(touching, least, -least), 0).sum(axis=2)
        crushed = np.maximum(1 - measures[:2, :, self.regions : sides.shape[2]] / THINNEST, 0)
        regions = self._of_regions(measures) + CONTACT_TROUBLE * faults
        troubles = np.hstack([regions, PRESSURE_TROUBLE * STIFFNESS * crushed.sum(axis=0)])
        return np.asarray((troubles + LEAST_TROUBLE) * (sides[:, 0] != NONE))

    def _of_regions(self, measures: Floats) -> Floats:
        land = measures[..., : self.regions]
        distance, far = self._off_the_guide(land)
        guide = self._springs.pull * (distance - 1) + self._weights.stray / FAR_OFF**4 * far**2
        return np.asarray(guide + self._shapes(land[0] / land[1])[0])

    def _of_the_sea(self, measures: Floats, is_filler: Bools) -> Floats:
        sea, weights = measures[:2, :, self.regions : -1], self._weights
        narrow = self._sea_width / np.maximum(sea, THINNEST)
        crushed = CRUSHING * np.maximum(1 - sea / THINNEST, 0) ** 2
        frame, bend = self._frame(measures)
        whole = FRAME_SHAPE * bend**2 + weights.sea_pressure * frame.prod(axis=0)
        fillers = ((narrow + crushed).sum(axis=0) * is_filler).sum(axis=1)
        return np.asarray(fillers + self.regions * whole)

    def _springs_at(self, measures: Floats) -> tuple[Floats, Floats]:
        """The stiffness of each measure and of width by height, and the force on each at zero."""
        count, weights = self.regions, self._weights
        stiffness, force = np.zeros((5, *measures.shape[1:])), np.zeros(measures.shape)
        land = measures[..., :count]
        distance, far = self._off_the_guide(land)
        pull = self._springs.pull / distance * self._scales
        tether = 4 * weights.stray / FAR_OFF**4 * far
        stiffness[:4, :, :count], force[..., :count] = pull, pull * self.guide
        stiffness[2:4, :, :count] += 2 * tether
        force[2:, :, :count] += tether * (land[2:] + self.guide[2:])

        ratio, inverse = land[0] / land[1], 1 / land[:2]
        steepness = self._shapes(ratio)[1]
        slope, curvature = steepness * (ratio - 1 / ratio), steepness * (ratio + 1 / ratio)
        stiffness[:2, :, :count] += (STIFFNESS + curvature) * inverse**2
        stiffness[4, :, :count] = (STIFFNESS - curvature) * inverse[0] * inverse[1]
        force[0, :, :count] += (2 * STIFFNESS - slope) * inverse[0]
        force[1, :, :count] += (2 * STIFFNESS + slope) * inverse[1]

        is_thin = measures[:2, :, count:-1] < THINNEST
        stiffness[:2, :, count:-1] = np.where(is_thin, STIFFNESS / THINNEST, LOOSE)
        force[:2, :, count:-1] = np.where(is_thin, STIFFNESS, LOOSE * EASY_WIDTH)

        frame, bend = self._frame(measures)
        firm = 2 * FRAME_SHAPE * count * (bend != 0)
        stiffness[:2, :, -1], stiffness[4, :, -1] = firm / frame**2, -firm / frame.prod(axis=0)
        force[:2, :, -1] = firm * bend / frame * [[-1], [1]]
        force[:2, :, -1] -= weights.sea_pressure * count * frame[::-1]
        return stiffness, force

    def _shapes(self, ratio: Floats) -> tuple[Floats, Floats, Floats]:
        springs, excess = self._springs, ratio + 1 / ratio - 2
        return shape_cost(excess, springs.shape_weight, springs.strip_weight, self._weights)

    def _off_the_guide(self, land: Floats) -> tuple[Floats, Floats]:
        """In the region's own slack, and the square of how far its centre is off."""
        squares = (land - self.guide) ** 2
        return np.sqrt(1 + (squares * self._scales).sum(axis=0)), squares[2] + squares[3]

    def _frame(self, measures: Floats) -> tuple[Floats, Floats]:
        """Its width and height, and the logarithm of how far it is from a shape that will do."""
        frame = np.maximum(measures[:2, :, -1], SMALLEST_FRAME)
        return frame, np.log(frame[0] / frame[1] / np.clip(frame[0] / frame[1], *self._aspects))
