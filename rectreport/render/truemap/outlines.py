"""Each region's true outline on the canvas, as rings that are simple and quick to draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Floats, Ints
from rectreport.model.geography import Region
from rectreport.model.shapes import CANVAS_WIDTH

GRID = 0.25
"""Every point lies on a grid this fine, in units of the canvas."""
FINEST, POINTS, POINTS_A_REGION = 0.4, 6000, 8
"""The least bend that is kept. It grows until a map has about so many points."""
SMALLEST_ISLAND = 2.0
SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])
LABEL_ASPECTS = np.array([0.6, 1.2, 2.0, 3.2])
LABEL_SPOTS = np.stack(np.meshgrid(*[np.linspace(0.1, 0.9, 9)] * 2), axis=-1).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class TrueOutline:
    """Rings are not closed. Those of land run clockwise on the screen, and holes the other way."""

    main: Floats
    islands: list[Floats]
    holes: list[Floats]
    """In the main land, and with no region in them. An enclave is drawn on top instead."""
    room: Floats
    """A box inside the main land, for its label."""

    @property
    def bounds(self) -> Floats:
        return np.concatenate([self.main.min(axis=0), self.main.max(axis=0)])


def lands_of(regions: Sequence[Region], height: float) -> tuple[list[TrueOutline], Ints]:
    """As large as fits the canvas. Also pairs of an enclave and the region round it."""
    owners = np.repeat(np.arange(len(regions)), [len(region.land) for region in regions])
    parts = _fitted(np.array([part for region in regions for part in region.land]), height)
    is_main = np.diff(owners, prepend=-1) > 0
    shown = is_main | (shapely.area(parts) > SMALLEST_ISLAND**2)
    parts, owners, is_main = parts[shown], owners[shown], is_main[shown]
    spots = shapely.point_on_surface(parts)
    shells = shapely.polygons(shapely.get_exterior_ring(parts))
    outer, inner = shapely.STRtree(spots).query(shells, "contains")
    enclosed = (owners[outer] != owners[inner]) & (
        shapely.area(shells[inner]) < shapely.area(shells[outer])
    )
    enclosed &= shapely.get_num_interior_rings(parts[outer]) > 0
    enclosed &= is_main[inner]
    enclaves = np.c_[owners[inner], owners[outer]][enclosed]
    others = shapely.multipoints(spots[inner[enclosed]])
    detail = _detail(shells, POINTS + POINTS_A_REGION * len(regions))
    rings: list[list[Floats]] = [[] for _ in regions]
    for owner, spot, ring in zip(owners, spots, _rings(shells, detail), strict=True):
        if len(ring) or not rings[owner]:
            rings[owner].append(ring if len(ring) else _speck(spot))
    lands = [
        TrueOutline(own[0], own[1:], _holes(part, own[0], others, detail), _room(own[0], part))
        for part, own in zip(parts[is_main], rings, strict=True)
    ]
    return lands, enclaves


def area_of(ring: Floats) -> float:
    """Negative for a ring that runs against the clock."""
    (x, y), (next_x, next_y) = ring.T, np.concatenate([ring[1:], ring[:1]]).T
    return float(x @ next_y - y @ next_x) / 2


def _fitted(parts: Any, height: float) -> Any:
    low, high = np.split(shapely.total_bounds(parts), 2)
    canvas = np.array([CANVAS_WIDTH, height])
    zoom = (canvas / (high - low)).min()
    return shapely.transform(parts, lambda points: (points - (low + high) / 2) * zoom + canvas / 2)


def _detail(shells: Any, most: int) -> float:
    """A small region keeps its own share of the points, so the search for fewer has an end."""
    for detail in FINEST * 1.25 ** np.arange(8):
        rough = shapely.simplify(shells, detail, preserve_topology=False)
        if shapely.get_num_coordinates(rough).sum() <= most:
            break
    return float(detail)


def _rings(shells: Any, detail: float) -> list[Floats]:
    """Clockwise, on the grid. The grid may cut off a corner, or leave nothing of a speck."""
    simple = shapely.simplify(shells, np.minimum(detail, np.sqrt(shapely.area(shells)) / 8))
    rings = []
    for shape in shapely.set_precision(shapely.make_valid(simple), GRID):
        pieces = [shape] if shape.geom_type == "Polygon" else shapely.get_parts(shape.buffer(0))
        largest = max(pieces, key=shapely.area, default=shapely.Polygon())
        ring = shapely.get_coordinates(largest.exterior)[:-1]
        rings.append(ring if area_of(ring) > 0 else ring[::-1])
    return rings


def _speck(spot: Any) -> Floats:
    return np.asarray((np.rint(shapely.get_coordinates(spot) / GRID) + SQUARE) * GRID)


def _holes(part: Any, main: Floats, enclaves: Any, detail: float) -> list[Floats]:
    if not shapely.get_num_interior_rings(part):
        return []
    holes = shapely.polygons(shapely.get_rings(part)[1:])
    holes = holes[(shapely.area(holes) > SMALLEST_ISLAND**2) & ~shapely.intersects(holes, enclaves)]
    shell = shapely.Polygon(main)
    rings = (ring[::-1] for ring in _rings(holes, detail) if len(ring))
    return [ring for ring in rings if shell.contains_properly(shapely.Polygon(ring))]


def _room(ring: Floats, part: Any) -> Floats:
    """The best of some boxes that are grown until they touch an edge. Wide ones suit names."""
    low, extent = ring.min(axis=0), np.ptp(ring, axis=0)
    spots = low + LABEL_SPOTS * extent
    spots = spots[shapely.contains_xy(part, *spots.T)]
    spots = np.concatenate([spots, shapely.get_coordinates(part.point_on_surface())])
    gap = extent.max() / 40
    edge = shapely.get_coordinates(shapely.segmentize(part.boundary, gap))
    across, down = (abs(edge[:, axis] - spots[:, axis, None]) for axis in (0, 1))
    halves = np.array([np.maximum(across / aspect, down).min(axis=1) for aspect in LABEL_ASPECTS])
    aspect, spot = np.unravel_index((halves * LABEL_ASPECTS[:, None] ** 0.6).argmax(), halves.shape)
    half = np.maximum(halves[aspect, spot] * np.array([LABEL_ASPECTS[aspect], 1]) - gap / 2, GRID)
    return np.asarray(
        np.rint(np.concatenate([spots[spot] - half, spots[spot] + half]) / GRID) * GRID
    )
