"""From a map's coordinates to a plane with x to the east and y to the south."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from rectreport.common.arrays import Floats, weighted_quantile
from rectreport.inputs.context import Reading
from rectreport.inputs.maps.features import Layer
from rectreport.inputs.maps.polygons import Landmass, shifted

REGIONAL_DEGREES = 50
"""A map is regional if nine regions in ten lie this close to its centre."""
FURTHEST_DEGREES = 130
OUTLYING = 1.5
LONGEST_STEP_DEGREES = 1

Axes = tuple[str, str]

USUAL = ("east", "north")
STEPS = {"east": (1, 0), "west": (-1, 0), "north": (0, 1), "south": (0, -1)}
KROVAK_CODES = (2065, 5224, 5513, 5515, 8352)
CODES: dict[Axes, tuple[int, ...]] = {
    ("west", "south"): (*range(2046, 2056), *range(22275, 22294, 2), *range(29371, 29386, 2)),
    ("south", "west"): (2963, 5017, 8044, 8045),
    ("north", "west"): (2218, 2221, *range(2296, 2308), 3144, 3145, 3173),
    ("west", "north"): (3052, 3053),
}
"""Every such system in the EPSG dataset, besides Křovák's."""
NAMES: dict[Axes, str] = {
    ("south", "west"): r"bonne\W*_?\W?south|gusterberg|st\W?_?stephen",
    ("west", "south"): r'south.orientated|"scale_factor", *-1',
    ("west", "north"): r"^\W*projc\w+\W+(reykjavik|hjorsey).*west.orientated",
    ("north", "west"): r"west.orientated",
}
"""A shapefile's `.prj` gives no axes, only names."""
AXIS = re.compile(r'AXIS\s*[\[(]\s*"[^"]*"\s*,\s*(east|west|north|south)\b', re.IGNORECASE)
OWN_CODE = re.compile(r"""EPSG["':,/ ]+(?:[\d.]+[:/])?(\d{4,5})\W*$""", re.IGNORECASE)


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
    return replace(land, parts=np.array(parts, dtype=object)).transformed(flip), _equal_earth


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


def _equal_earth(points: Floats) -> Floats:
    """The Equal Earth projection (Šavrič, Patterson and Jenny, 2018)."""
    longitude, latitude = np.radians(points).T
    angle = np.arcsin(np.sqrt(3) / 2 * np.sin(latitude))
    height = np.poly1d([0.003796, 0, 0.000893, 0, 0, 0, -0.081106, 0, 1.340264, 0])
    x = 2 / np.sqrt(3) * longitude * np.cos(angle) / height.deriv()(angle)
    return np.column_stack([x, height(angle)])


def upright(layer: Layer, source: str, reading: Reading) -> Layer:
    """The layer with x to the east and y to the north."""
    axes = _axes(layer)
    if axes == USUAL:
        return layer
    reading.guesses.append(
        f"{source}: its x points {axes[0]} and its y {axes[1]}, so it is turned to have north up."
    )
    turn = np.array([STEPS[axis] for axis in axes], dtype=np.float64)

    def turned(polygons: list[list[Floats]]) -> list[list[Floats]]:
        return [[ring @ turn for ring in rings] for rings in polygons]

    features = [replace(it, polygons=turned(it.polygons)) for it in layer.features]
    return replace(layer, features=features, coordinates="projected")


def _axes(layer: Layer) -> Axes:
    system = layer.system
    found = OWN_CODE.search(re.sub(r",\s*'type': 'name'", "", system))
    code = int(found[1]) if found else 0
    points = np.array([it.polygons[0][0][0] for it in layer.features if it.polygons])
    if not len(points) or (np.abs(points) <= (361, 90.5)).all():
        return USUAL  # in degrees, whatever it declares
    if code in KROVAK_CODES or "krovak" in system.lower():
        # Programs label its variants carelessly, but all of Czechia and Slovakia lies further
        # south of the origin than west of it.
        x, y = np.median(points, axis=0)
        across, down = ("west", "south") if x > 0 else USUAL
        return (down, across) if abs(x) > abs(y) else (across, down)
    declared = [axis.lower() for axis in AXIS.findall(system)[-2:]]
    # Polar systems have two like axes, and files put an easting first even if the system does not.
    are_square = len(declared) == 2 and not np.dot(STEPS[declared[0]], STEPS[declared[1]])
    if are_square and set(declared) != set(USUAL):
        return declared[0], declared[1]
    by_code = (axes for axes, codes in CODES.items() if code in codes)
    by_name = (axes for axes, name in NAMES.items() if re.search(name, system, re.I | re.S))
    return next(by_code, None) or next(by_name, USUAL)
