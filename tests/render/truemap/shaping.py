"""Awkward outlines, and a small map that has an enclave, a lake and islands."""

from dataclasses import replace

import numpy as np
import shapely

from tests.render.making import cartogram, series

HOLLOW_COAST = [(90, 20), (140, 20), (140, 50), (90, 50), (90, 44), (132, 44), (132, 26), (90, 26)]
LANDS = [
    [shapely.Polygon([(0, 8), (28, 0), (60, 6), (54, 30), (30, 24), (4, 30)])],
    [shapely.Polygon([(60, 6), (88, 2), (80, 30), (88, 60), (58, 56), (54, 30)])],
    [shapely.box(32, 62, 88, 90).difference(shapely.Point(60, 76).buffer(6))],
    [shapely.box(0, 32, 30, 90).difference(shapely.box(10, 50, 18, 60))],
    [shapely.box(10, 50, 18, 60)],
    [shapely.Polygon(HOLLOW_COAST)],
    [
        shapely.Point(110, 70).buffer(12),
        shapely.box(130, 60, 138, 66),
        shapely.box(128, 80, 134, 88),
    ],
]
LAKE_LAND, ROUND_ENCLAVE, ENCLAVE, ARCHIPELAGO = 2, 3, 4, 6


def mapped(panels=None, lands=LANDS, **presentation):
    """The seven shires, with real outlines."""
    made = cartogram(panels or series(), **{"true_map": True} | presentation)
    geography = made.project.geography
    regions = tuple(
        replace(region, land=tuple(land))
        for region, land in zip(geography.regions, lands, strict=True)
    )
    project = replace(made.project, geography=replace(geography, regions=regions))
    return replace(made, project=project)


def rambling(seed):
    """A clockwise ring round a random walk, full of bays and overhangs."""
    random = np.random.default_rng(seed)
    walk = random.normal(size=(random.integers(3, 30), 2)).cumsum(axis=0)
    return clockwise(shapely.LineString(walk).buffer(random.uniform(0.15, 0.7), 2))


def spiral():
    """Two arms that wind round each other, which no straight paths can undo."""
    angles = np.linspace(0.3, 5 * np.pi, 60)
    arm = np.c_[angles * np.cos(angles), angles * np.sin(angles)]
    return clockwise(shapely.LineString([*arm[::-1], *-arm]).buffer(0.8, 1))


def staircase(seed):
    """The outline of some squares, as tiles have."""
    random = np.random.default_rng(seed)
    columns = [
        (-random.integers(1, 4), random.integers(1, 4)) for _ in range(random.integers(1, 7))
    ]
    bars = [shapely.box(x, top, x + 1, bottom) for x, (top, bottom) in enumerate(columns)]
    return clockwise(shapely.union_all(bars).simplify(0))


def clockwise(polygon):
    """On a screen, where y runs downwards."""
    ring = polygon.exterior
    return np.array(ring.coords if ring.is_ccw else ring.coords[::-1])[:-1]


def assert_untwisted(start, end, name=""):
    for share in np.linspace(0, 0.98, 50):
        ring = shapely.LinearRing(start + (end - start) * share)
        assert ring.is_simple and ring.is_ccw, (name, share)
