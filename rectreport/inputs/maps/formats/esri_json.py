"""Esri JSON, which an ArcGIS server sends for `f=json`."""

from collections.abc import Mapping
from typing import Any

from rectreport.common.arrays import Floats
from rectreport.errors import InputError
from rectreport.inputs.maps.features import Feature, Layer, PointBudget, as_points, each_feature
from rectreport.inputs.maps.formats.shapefiles import by_winding


def read_esri_json(document: Mapping[str, Any], source: object) -> Layer:
    budget, transform = PointBudget(source), document.get("transform")

    def ring(points: Any) -> Floats:
        budget.spend(len(points))
        if not transform:
            return as_points(points)
        scale, shift = as_points([transform["scale"], transform["translate"]])
        if transform.get("originPosition", "upperLeft") == "upperLeft":
            scale[1] *= -1
        return as_points(as_points(points).cumsum(axis=0) * scale + shift)

    def feature(item: Any) -> Feature:
        geometry = item.get("geometry") or {}
        if "curveRings" in geometry:
            raise InputError(f"{source}: its Esri JSON has curves. Download it as GeoJSON.")
        polygons = by_winding([ring(points) for points in geometry.get("rings", ()) if points])
        is_other = bool(geometry) and "rings" not in geometry
        return Feature(None, dict(item["attributes"] or {}), polygons, is_other)

    features = each_feature(document["features"], feature, source)
    reference = document.get("spatialReference")
    reference = reference if isinstance(reference, Mapping) else {}
    code = reference.get("latestWkid") or reference.get("wkid")
    system = str(reference.get("wkt") or (f"EPSG:{code}" if code else ""))
    return Layer(features, "projected" if "PROJC" in system.upper() else None, system)
