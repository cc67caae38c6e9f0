"""Turning maps whose axes point south or west, as in South Africa, Czechia and Greenland."""

import re
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.inputs.maps.features import Layer
from rectreport.inputs.reading import Reading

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
