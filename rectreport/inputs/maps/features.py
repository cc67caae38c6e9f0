"""Features as any map format gives them, and reading them from GeoJSON and TopoJSON."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.grids import Cell
from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.remedies import advice
from rectreport.model.project import HexFile

Rings = list[Floats]
"""One polygon: its outer ring, then its holes."""

AREAL = ("Polygon", "MultiPolygon", "GeometryCollection")
LARGEST_COORDINATE = 1e15
LARGEST_PICTURE = 2000
MALFORMED = (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError)


@dataclass(frozen=True)
class Feature:
    id: Any
    properties: Mapping[str, Any]
    polygons: list[Rings]
    is_point_or_line: bool = False
    """If not, and it has no polygons, it is a region whose shape was lost."""
    cell: Cell | None = None
    """If it is a hex of a HexJSON file."""


@dataclass(frozen=True)
class Layer:
    features: list[Feature]
    coordinates: str | None = None
    """The value of the `coordinates` key, if the file declares or implies it."""
    system: str = ""
    """Its coordinate system, as well-known text or as a name such as EPSG:2053."""
    hexes: HexFile | None = None
    naming: str | None = None
    """The property that holds the names, if its format says."""
    members: Mapping[str, Any] = field(default_factory=dict)
    """What a GeoJSON file has beside its features."""


class SeveralLayersError(InputError):
    names: list[str]


class PointBudget:
    """Counts a map's points as they are unpacked, since arcs can be used many times."""

    def __init__(self, source: object) -> None:
        self._source = source
        self._spent = 0

    def spend(self, points: int) -> None:
        self._spent += points
        limits.enforce(self._spent, limits.MAP_POINTS, "points", self._source, "Simplify the map.")


def choose_layer(names: Collection[str], wanted: str | None, source: object) -> str:
    if not names:
        raise InputError(f"{source}: holds no polygons. A map needs areas, not points or lines.")
    if wanted is None and len(names) > 1:
        error = SeveralLayersError(
            f"{source}: holds several layers: {listing(names)}. " + advice("Set {object} to one.")
        )
        error.names = list(names)
        raise error
    for name in sorted(names, key=lambda name: name != wanted):
        if wanted is None or name.casefold() == wanted.casefold():
            return name
    raise InputError(
        f"{source}: has no polygon `object` {quoted(wanted)}. {suggestion(str(wanted), names)}"
    )


def read_geojson(document: Any, source: object) -> Layer:
    if isinstance(document, Mapping) and document.get("type") == "Feature":
        document = {"features": [document]}
    items = document.get("features") if isinstance(document, Mapping) else document
    if not isinstance(items, list | tuple):
        raise InputError(f"{source}: expected a GeoJSON FeatureCollection or a TopoJSON Topology.")
    budget = PointBudget(source)

    def ring(points: Any) -> Floats:
        budget.spend(len(points))
        return as_points(points)

    def feature(item: Any) -> Feature:
        return _feature(item, item["geometry"], "coordinates", ring)

    given = document.items() if isinstance(document, Mapping) else ()
    members = {key: value for key, value in given if key != "features"}
    system = str(members.get("crs") or "")
    return Layer(each_feature(items, feature, source), system=system, members=members)


def read_topojson(document: Any, wanted: str | None, source: object) -> Layer:
    try:
        layers = {name: it.get("geometries", [it]) for name, it in document["objects"].items()}
        areal = [name for name, items in layers.items() if any(i["type"] in AREAL for i in items)]
        arcs = _arcs(document)
    except MALFORMED:
        raise InputError(f"{source}: its TopoJSON `objects` or `arcs` are malformed.") from None
    if wanted is None and len(divided := [n for n in areal if len(layers[n]) > 1]) == 1:
        areal = divided
    budget = PointBudget(source)

    def ring(indices: Any) -> Floats:
        pieces = [arcs[k] if k >= 0 else arcs[~k][::-1] for k in indices]
        budget.spend(sum(map(len, pieces)) - len(pieces))
        return np.concatenate([pieces[0][:1], *(piece[1:] for piece in pieces)])

    def feature(item: Any) -> Feature:
        return _feature(item, item, "arcs", ring)

    features = each_feature(layers[choose_layer(areal, wanted, source)], feature, source)
    return Layer(features, "screen" if _is_picture(arcs) else None)


def as_points(points: Any) -> Floats:
    try:
        array = np.asarray(points, dtype=np.float64)[:, :2]
    except ValueError:  # only some points have a height
        array = np.array([point[:2] for point in points], dtype=np.float64)
    if array.shape[1:] != (2,) or not (np.abs(array) < LARGEST_COORDINATE).all():
        raise ValueError("not a list of points")
    return array


def _arcs(topology: Any) -> list[Floats]:
    arcs = [as_points(arc) for arc in topology["arcs"]]
    if transform := topology.get("transform"):
        scale, shift = as_points([transform["scale"], transform["translate"]])
        return [arc.cumsum(axis=0) * scale + shift for arc in arcs]
    return arcs


def _is_picture(arcs: list[Floats]) -> bool:
    """TopoJSON made for D3 is often projected to pixels already, with y downwards."""
    points = np.concatenate([np.zeros((1, 2)), *arcs])
    return bool(points[:, 1].max() > 100 and np.abs(points).max() < LARGEST_PICTURE)


def _feature(item: Any, geometry: Any, key: str, ring: Callable[[Any], Floats]) -> Feature:
    polygons = list(_polygons(geometry, key, ring))
    is_other = bool(geometry) and str(geometry["type"]).endswith(("Point", "LineString"))
    return Feature(item.get("id"), dict(item.get("properties") or {}), polygons, is_other)


def _polygons(geometry: Any, key: str, ring: Callable[[Any], Floats]) -> Iterator[Rings]:
    kind = geometry["type"] if geometry else None
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _polygons(member, key, ring)
    elif kind in AREAL:
        for polygon in [geometry[key]] if kind == "Polygon" else geometry[key]:
            if rings := [ring(points) for points in polygon if len(points)]:
                yield rings


def each_feature(items: Any, read: Callable[[Any], Feature], source: object) -> list[Feature]:
    features = []
    for number, item in enumerate(items, 1):
        try:
            features.append(read(item))
        except MALFORMED:
            raise InputError(
                f"{source}, feature {number}: its geometry or properties are malformed. "
                "Export the map again."
            ) from None
    return features
