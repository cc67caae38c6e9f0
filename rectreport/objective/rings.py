"""All the regions' outlines as one array of points, which a flow can move at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rectreport.common.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Rings:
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


def _runs(lengths: Ints) -> tuple[Ints, Ints]:
    """For runs of these lengths laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (lengths.cumsum() - lengths)[run]
