"""Panels as GeoJSON, in the picture's own units or in degrees."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from rectreport import render
from rectreport.common.cells import rings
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
    """Rings run anticlockwise, with y upwards, as RFC 7946 asks. Tiles give their outlines."""
    regions, values = cartogram.project.geography.regions, realisation.panel.values
    if cartogram.tilings:
        tiling = cartogram.tilings[cartogram.realisations.index(realisation)]
        cells = np.vstack([it.cells for it in cartogram.tilings])
        size = np.ptp(cells, axis=0) + 1
        shapes = [
            [np.array(ring[:1] + ring[:0:-1]) - cells.min(axis=0) for ring in rings(tiling.of(k))]
            for k in range(len(regions))
        ]
    else:
        size = realisation.boxes[:, 2:].max(axis=0)
        shapes = [[box[[[0, 3], [2, 3], [2, 1], [0, 1]]]] for box in realisation.boxes]
    scale, features = SPAN_DEGREES / size.max() if degrees else 1, []
    for region, value, shape in zip(regions, values, shapes, strict=False):
        closed = (np.vstack([ring, ring[:1]]) * scale for ring in shape)
        polygon = [[[x, float(size[1] * scale) - y] for x, y in it.tolist()] for it in closed]
        features.append(
            {
                "type": "Feature",
                "id": region.id,
                "properties": {"id": region.id, "name": region.name, "value": value},
                "geometry": {"type": "Polygon", "coordinates": polygon} if polygon else None,
            }
        )
    return {"type": "FeatureCollection", "features": features}
