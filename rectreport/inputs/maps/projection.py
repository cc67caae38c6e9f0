"""From longitude and latitude to a plane with y to the south."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from rectreport.common.arrays import Floats, weighted_quantile
from rectreport.inputs.maps.land import Landmass, shifted

REGIONAL_DEGREES = 50
"""A map is regional if nine regions in ten lie this close to its centre."""
FURTHEST_DEGREES = 130
OUTLYING = 1.5
LONGEST_STEP_DEGREES = 1


def flip(points: Floats) -> Floats:
    return points * (1, -1)


def project(land: Landmass) -> tuple[Landmass, Callable[[Floats], Floats] | None]:
    """The land on a plane and, if that plane does not suit drawing, a way to one that does."""
    directions = unit_vectors(land.centres)
    centre = directions.mean(axis=0)
    centre /= np.linalg.norm(centre) or 1
    away = np.degrees(np.arccos(np.clip(directions @ centre, -1, 1)))
    spread = np.quantile(away, 0.9)
    if spread <= REGIONAL_DEGREES and away.max() <= FURTHEST_DEGREES:
        centre = _middle(directions, land.widths)
        # Long edges follow parallels, which the projection bends.
        fine = replace(land, parts=shapely.segmentize(land.parts, LONGEST_STEP_DEGREES))
        return fine.transformed(azimuthal(centre)), None
    turns = -np.round(land.centres[:, 0] / 360)[land.owners]
    parts = [shifted(part, 360 * turn) for part, turn in zip(land.parts, turns, strict=True)]
    return replace(land, parts=np.array(parts, dtype=object)).transformed(flip), equal_earth


def _middle(directions: Floats, widths: Floats) -> Floats:
    """The centre of the least circle round all but the outlying regions.

    A mean leans towards where regions are small, so states and counties would tilt differently.
    """
    centre = widths @ directions
    centre /= np.linalg.norm(centre)
    for _ in range(3):  # seen from the mean, the far side can pass for outlying
        away = np.arccos(np.clip(directions @ centre, -1, 1))
        spread = weighted_quantile(away, widths, 0.9)
        axes = _east_and_south(centre)
        near = shapely.multipoints(directions[away <= OUTLYING * spread] @ axes.T)
        offset = shapely.get_coordinates(shapely.centroid(shapely.minimum_bounding_circle(near)))[0]
        centre = offset @ axes + np.sqrt(1 - offset @ offset) * centre
    return np.asarray(centre)


def _east_and_south(centre: Floats) -> Floats:
    longitude = np.arctan2(centre[1], centre[0])
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    return np.array([east, np.cross(east, centre)])


def unit_vectors(points: Floats) -> Floats:
    longitude, latitude = np.radians(points).T
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )


def azimuthal(centre: Floats) -> Callable[[Floats], Floats]:
    """Lambert's azimuthal equal-area projection of the unit sphere, about a unit vector."""
    east, south = _east_and_south(centre)

    def move(points: Floats) -> Floats:
        directions = unit_vectors(points)
        # Not a matrix product, whose rounding may differ between two copies of one point.
        x, y, depth = ((directions * axis).sum(axis=1) for axis in (east, south, centre))
        return np.column_stack([x, y]) * np.sqrt(2 / np.maximum(1 + depth, 1e-9))[:, None]

    return move


def equal_earth(points: Floats) -> Floats:
    """The Equal Earth projection (Šavrič, Patterson and Jenny, 2018)."""
    longitude, latitude = np.radians(points).T
    angle = np.arcsin(np.sqrt(3) / 2 * np.sin(latitude))
    height = np.poly1d([0.003796, 0, 0.000893, 0, 0, 0, -0.081106, 0, 1.340264, 0])
    x = 2 / np.sqrt(3) * longitude * np.cos(angle) / height.deriv()(angle)
    return np.column_stack([x, height(angle)])
