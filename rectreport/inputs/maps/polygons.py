"""Valid polygons from whatever rings a file holds, whole across the antimeridian."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.inputs.maps.features import Rings

Shapes = NDArray[Any]

SEAM_JUMP = 270
"""A step of more degrees than this goes the short way, over the antimeridian."""
FAR_OFF = 0.75
"""A part further from the main land than this many times its width is far off."""


@dataclass(frozen=True)
class Landmass:
    """Every region's polygons, in the regions' order and each region's largest first."""

    parts: Shapes
    owners: Ints

    @cached_property
    def first_parts(self) -> Ints:
        return np.flatnonzero(np.diff(self.owners, prepend=-1))

    @property
    def mains(self) -> Shapes:
        return self.parts[self.first_parts]

    @cached_property
    def widths(self) -> Floats:
        """The side of a square as large as each region's main land."""
        return np.sqrt(shapely.area(self.mains))

    @cached_property
    def centres(self) -> Floats:
        return shapely.get_coordinates(shapely.centroid(self.mains))

    @cached_property
    def is_near(self) -> Bools:
        """Whether each part lies with its region's main land."""
        mains = self.mains
        shapely.prepare(mains)
        return shapely.dwithin(mains[self.owners], self.parts, FAR_OFF * self.widths[self.owners])

    def transformed(self, move: Any) -> "Landmass":
        return replace(self, parts=shapely.transform(self.parts, move))


def gather(regions: Sequence[Sequence[Any]]) -> Landmass:
    owners = np.repeat(np.arange(len(regions)), [len(parts) for parts in regions])
    return Landmass(np.array([part for parts in regions for part in parts], dtype=object), owners)


def shifted(shape: Any, east: float) -> Any:
    return shapely.transform(shape, lambda points: points + np.array([east, 0])) if east else shape


def mend(polygons: Sequence[Rings], in_degrees: bool) -> list[Any]:
    """One region's polygons, valid, joined where they meet, largest first."""
    parts = [part for rings in polygons for part in _valid_parts(rings, in_degrees)]
    if len(parts) > 1:
        if in_degrees:
            longitudes = shapely.bounds(parts)[:, ::2].mean(axis=1)
            turns = np.round((longitudes[shapely.area(parts).argmax()] - longitudes) / 360)
            parts = [shifted(part, 360 * turn) for part, turn in zip(parts, turns, strict=True)]
        if not shapely.is_valid(shapely.multipolygons(parts)):
            parts = _areal(shapely.union_all(parts))
    return sorted(parts, key=lambda part: -part.area) or _speck(polygons)


def _speck(polygons: Sequence[Rings]) -> list[Any]:
    """A stand-in for a region that simplification has left with no area."""
    x, y = polygons[0][0][0]
    half = 1e-6 * max(abs(x), abs(y), 1)
    return [shapely.box(x - half, y - half, x + half, y + half)]


def _valid_parts(rings: Rings, in_degrees: bool) -> list[Any]:
    if in_degrees and np.ptp(rings[0][:, 0]) > SEAM_JUMP:
        rings = _unwrapped_polygon(rings)
    if len(rings[0]) < 3:
        return []
    shell, *holes = (shapely.linearrings(ring) for ring in rings if len(ring) >= 3)
    polygon = shapely.polygons(shell, holes or None)
    if polygon.is_valid:
        return [polygon] if polygon.area > 0 else []
    return _areal(shapely.make_valid(polygon))


def _areal(shape: Any) -> list[Any]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 0]


def _unwrapped_polygon(rings: Rings) -> Rings:
    shell, *holes = map(_unwrapped, rings)
    if np.ptp(shell[:, 0]) == 0:  # a band round the whole world
        return rings
    middle = (shell[:, 0].min() + shell[:, 0].max()) / 2
    return [
        shell,
        *(hole + np.array([360 * round((middle - hole[0, 0]) / 360), 0]) for hole in holes),
    ]


def _unwrapped(ring: Floats) -> Floats:
    longitudes = np.unwrap(ring[:, 0], discont=SEAM_JUMP, period=360)
    points = np.column_stack([longitudes, ring[:, 1]])
    if abs(longitudes[-1] - longitudes[0]) < SEAM_JUMP:
        return points
    pole = np.copysign(90, ring[:, 1].mean())
    return np.vstack([points, [longitudes[-1], pole], [longitudes[0], pole]])
