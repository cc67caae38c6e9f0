"""Panels as GeoJSON, in the picture's own units or in degrees."""

import json
from collections.abc import Sequence
from typing import Any

from rectreport import render
from rectreport.model.cartogram import Cartogram, Realisation

FOLDERS = {"geojson": "panels", "geojson-degrees": "panels/degrees"}
"""Where each kind of export goes."""
SPAN_DEGREES = 1.0
"""So near the equator, a chart tool's Mercator projection changes areas by under 0.02%."""


def geojson_files(cartogram: Cartogram, exports: Sequence[str]) -> dict[str, bytes]:
    stems = render.file_stems([each.panel.id for each in cartogram.realisations])
    files = {}
    for kind in filter(FOLDERS.__contains__, exports):
        for each, stem in zip(cartogram.realisations, stems, strict=True):
            collection = feature_collection(cartogram, each, degrees=kind != "geojson")
            files[f"{FOLDERS[kind]}/{stem}.geojson"] = json.dumps(collection).encode() + b"\n"
    return files


def feature_collection(
    cartogram: Cartogram, realisation: Realisation, degrees: bool
) -> dict[str, Any]:
    """Rings run anticlockwise, with y upwards, as RFC 7946 asks."""
    boxes, regions = realisation.boxes, cartogram.project.geography.regions
    if degrees:
        boxes = boxes * (SPAN_DEGREES / boxes.max())
    height = float(boxes[:, 3].max())
    features = []
    for region, value, box in zip(regions, realisation.panel.values, boxes.tolist(), strict=False):
        west, north, east, south = box[0], height - box[1], box[2], height - box[3]
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        features.append(
            {
                "type": "Feature",
                "id": region.id,
                "properties": {"id": region.id, "name": region.name, "value": value},
                "geometry": {"type": "Polygon", "coordinates": [ring]},
            }
        )
    return {"type": "FeatureCollection", "features": features}
