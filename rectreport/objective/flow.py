"""A contiguous cartogram by the flow method of Gastner, Seguy and More (2018), in NumPy alone.

Density is painted on a grid and evened out along a gradient flow, which carries the outlines with
it. Each round is less blurred than the last, and mends what that one left.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats, Ints, weighted_quantile

SINGLE: Any = np.float32
"""Precise enough for a velocity, and twice as fast."""
ROOM = 1.7
"""The grid's side, over the map's longer one."""
CELLS = (128, 256)
CELLS_ACROSS_A_LARGE_MAP = 14
"""Times the root of the number of regions: the most cells, where that is more."""
CELLS_ACROSS_A_CITY = 2.5
CITY_SHARE = 0.06
"""The grid is fine enough for all but the smallest regions that together hold this share."""
ROUNDS = 8
FIRST_STEP = 0.25
SHORTEST_STEP = 0.01
STEP_ERROR = 0.4
"""In cells: how far the midpoint method may differ from Euler's in one step."""
FIRST_BLUR = 0.012
"""A share of the grid's side."""
SHARPENING = 1.6
BLURS = (0.5, 3.0)
"""In cells."""
SEA_DENSITY = 0.5
MOST_SEA = 2.4
"""The sea shrinks further while the map's box holds more than this much of it for its land."""
DENSITIES = (0.05, 20.0)
LEAST_DENSITY = 0.02
VISIBLE_CELLS = 2.0
LONGEST_EDGE = 1.5


@dataclass(frozen=True, eq=False)
class Rings:
    """All the regions' outlines as one array of points, which a flow can move at once."""

    points: Floats
    """One row for x and one for y. A ring does not repeat its first point."""
    ring: Ints
    """Which ring each point is on, in rising order."""
    owners: Ints
    """Which region each ring bounds."""

    @classmethod
    def of(cls, outlines: Sequence[Sequence[Floats]]) -> "Rings":
        rings = [ring[:-1] for outline in outlines for ring in outline]
        return cls(
            np.ascontiguousarray(np.concatenate(rings).T),
            np.repeat(np.arange(len(rings)), [len(ring) for ring in rings]),
            np.repeat(np.arange(len(outlines)), [len(outline) for outline in outlines]),
        )

    @cached_property
    def region(self) -> Ints:
        """Which region each point is on."""
        return self.owners[self.ring]

    @cached_property
    def following(self) -> Floats:
        """The next point round the ring, for each point."""
        firsts = np.flatnonzero(np.diff(self.ring, prepend=-1))
        order = np.arange(1, len(self.ring) + 1)
        order[np.append(firsts[1:], len(order)) - 1] = firsts
        return np.asarray(self.points.take(order, axis=1))

    @cached_property
    def areas(self) -> Floats:
        """Each region's."""
        (x, y), (next_x, next_y) = self.points, self.following
        return np.bincount(self.region, 0.5 * (x + next_x) * (next_y - y)).astype(float)

    @property
    def extent(self) -> Floats:
        return np.asarray(np.ptp(self.points, axis=1))

    def moved_to(self, points: Floats) -> "Rings":
        return replace(self, points=points)

    def by_region(self) -> list["Rings"]:
        """Each as the only region."""
        cuts = np.flatnonzero(np.diff(self.region)) + 1
        return [
            Rings(points, ring - ring[0], np.zeros(ring[-1] - ring[0] + 1, dtype=np.int64))
            for points, ring in zip(
                np.hsplit(self.points, cuts), np.split(self.ring, cuts), strict=True
            )
        ]

    def subdivided(self, longest: float) -> "Rings":
        steps = self.following - self.points
        pieces = 1 + (np.hypot(*steps) / longest).astype(np.int64)
        edge, k = _runs(pieces)
        points = self.points.take(edge, axis=1) + steps.take(edge, axis=1) * (k / pieces[edge])
        return Rings(points, self.ring[edge], self.owners)

    def moments(self) -> tuple[Floats, Floats]:
        """Each region's centre and its standard deviation in x and y. Lesser parts count less."""
        # About a point of the region's own, or rounding would swamp a speck far from the origin.
        origins = self.points[:, np.flatnonzero(np.diff(self.region, prepend=-1))]
        here, there = (p - origins[:, self.region] for p in (self.points, self.following))
        cross = here[0] * there[1] - there[0] * here[1]
        sizes = np.abs(np.bincount(self.ring, cross))
        cross = cross * sizes[self.ring]
        total = np.bincount(self.region, cross)
        total[total == 0] = 1.0

        def mean(values: Floats) -> Floats:
            return np.array([np.bincount(self.region, cross * row) / total for row in values])

        centres = mean((here + there) / 3)
        # A ring that the flow has twisted can give any moments at all.
        reach = np.zeros(len(total))
        np.maximum.at(reach, self.region, np.abs(here).max(axis=0))
        centres = np.clip(centres, -reach, reach)
        variances = mean((here**2 + here * there + there**2) / 6) - centres**2
        spreads = np.clip(np.sqrt(np.abs(variances)), 1e-3 * reach + 1e-100, reach + 1e-100)
        return (origins + centres).T, spreads.T

    def painted(self, values: Floats, cells: int, lines: int = 2) -> Floats:
        """A grid [x, y] of unit cells that holds each region's value, by scanning `lines` a row."""
        (x, y), (next_x, next_y) = self.points, self.following
        first, last = (np.ceil(v * lines - 0.5).astype(np.int64) for v in (y, next_y))
        edge, k = _runs(np.abs(last - first))
        line = np.minimum(first, last)[edge] + k
        along = ((line + 0.5) / lines - y[edge]) / (next_y - y)[edge]
        at = np.clip(x[edge] + along * (next_x - x)[edge], 0, cells - 1)
        jump = (np.sign(first - last) * values[self.region])[edge] / lines
        column = at.astype(np.int64)
        cell = column * cells + np.clip(line // lines, 0, cells - 1)
        size = (cells + 1) * cells
        jumps = np.bincount(cell, jump * (1 - (at - column)), size)
        jumps += np.bincount(cell + cells, jump * (at - column), size)
        return np.asarray(jumps.reshape(-1, cells)[:cells].cumsum(axis=0), dtype=np.float64)


def flowed(rings: Rings, shares: Floats) -> Rings:
    """The outlines bent until their areas are about these shares of 1."""
    cells = _cells_for(rings, shares)
    middle = rings.points.min(axis=1) + rings.extent / 2
    scale = cells / (ROOM * rings.extent.max())
    rings = rings.moved_to((rings.points - middle[:, None]) * scale + cells / 2)
    rings = _with_cities_visible(rings, shares)
    first_blur = min(FIRST_BLUR * cells, BLURS[1])
    for turn in range(ROUNDS):
        rings = rings.subdivided(LONGEST_EDGE)
        areas = np.maximum(rings.areas, 1e-100)
        land = areas.sum()
        sea = SEA_DENSITY if turn == 0 else 1.0
        if 0 < turn < ROUNDS / 2:
            sea = float(np.clip((1 + MOST_SEA) * land / rings.extent.prod(), SEA_DENSITY, 1.0))
        wanted = np.where(rings.areas > 0, np.clip(shares * land / areas, *DENSITIES), 1.0)
        density = sea + rings.painted(wanted - sea, cells)
        blur = max(first_blur / SHARPENING**turn, BLURS[0])
        field = _field(np.maximum(density, LEAST_DENSITY), blur)
        rings = rings.moved_to(_carried(rings.points, field))
    return rings.moved_to((rings.points - cells / 2) / np.sqrt(np.abs(rings.areas).sum()))


def _cells_for(rings: Rings, shares: Floats) -> int:
    city = weighted_quantile(rings.areas, shares, CITY_SHARE)
    cells = CELLS_ACROSS_A_CITY * ROOM * rings.extent.max() / np.sqrt(max(city, 1e-100))
    most = max(CELLS[1], CELLS_ACROSS_A_LARGE_MAP * np.sqrt(len(shares)))
    return 32 * round(np.clip(cells, CELLS[0], most) / 32)


def _with_cities_visible(rings: Rings, shares: Floats) -> Rings:
    """Enlarge each region that must grow large but is too small for the grid to see."""
    areas = np.maximum(rings.areas, 1e-100)
    wanted = np.minimum(shares * areas.sum() / DENSITIES[1], VISIBLE_CELLS)
    growth = np.sqrt(np.maximum(wanted / areas, 1.0))[rings.region]
    centres = rings.moments()[0].T[:, rings.region]
    return rings.moved_to(centres + growth * (rings.points - centres))


@cache
def _waves(cells: int) -> tuple[Floats, ...]:
    """Wave numbers, orthonormal cosines and their sines: a product beats importing SciPy."""
    numbers = np.pi * np.arange(cells) / cells
    phases = np.outer(np.arange(cells) + 0.5, numbers)
    norms = np.sqrt(np.where(numbers > 0, 2.0, 1.0) / cells)
    waves = numbers, np.cos(phases) * norms, np.sin(phases) * norms
    return tuple(wave.astype(SINGLE) for wave in waves)


def _field(density: Floats, blur: float) -> Floats:
    """The flux in x and in y, and the blurred density, over the mean density."""
    numbers, cosines, sines = _waves(len(density))
    squares = numbers[:, None] ** 2 + numbers**2
    fading = np.exp(np.maximum(-0.5 * squares * float(blur) ** 2, -30))  # subnormals are slow
    spectrum = cosines.T @ (density / density.mean()).astype(SINGLE) @ cosines * fading
    potential = spectrum / np.where(squares > 0, squares, np.inf)
    return np.array(
        [
            sines @ (potential * numbers[:, None]) @ cosines.T,
            cosines @ (potential * numbers) @ sines.T,
            cosines @ spectrum @ cosines.T,
        ]
    )


def _carried(points: Floats, field: Floats) -> Floats:
    cells = field.shape[1]
    table = field.reshape(3, -1)

    def velocity(at: Floats, time: float) -> Floats:
        at = np.clip(at - 0.5, 0.0, cells - 1.000001)
        corner = at.astype(np.int64)
        (across, down), cell = (at - corner).astype(SINGLE), corner[0] * cells + corner[1]
        near, below = table.take(cell, axis=1), table.take(cell + 1, axis=1)
        far, far_below = table.take(cell + cells, axis=1), table.take(cell + cells + 1, axis=1)
        near += down * (below - near)
        near += across * (far + down * (far_below - far) - near)
        return np.asarray(near[:2] / np.maximum((1 - time) * near[2] + time, LEAST_DENSITY))

    time, span = 0.0, FIRST_STEP
    while time < 1:
        start = velocity(points, time)
        while True:
            span = min(span, 1 - time)
            middle = velocity(points + 0.5 * span * start, time + 0.5 * span)
            error = span * np.abs(middle - start).max() / STEP_ERROR
            if error < 2 or span <= SHORTEST_STEP:
                break
            span = max(span / np.sqrt(error), SHORTEST_STEP)
        points, time = np.clip(points + span * middle, 0, cells), time + span
        span = max(span / np.sqrt(max(error, 0.1)), SHORTEST_STEP)
    return points


def _runs(lengths: Ints) -> tuple[Ints, Ints]:
    """For runs of these lengths laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (lengths.cumsum() - lengths)[run]
