"""Panels as GeoJSON, in the picture's own units or in degrees."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from rectreport import render
from rectreport.model.cartogram import Cartogram
from rectreport.model.figures import figures_of, same_step

FOLDERS = {"geojson": "panels", "geojson-degrees": "panels/degrees"}
"""Where each kind of export goes."""
SPAN_DEGREES = 1.0
"""So near the equator, a chart tool's Mercator projection changes areas by under 0.02%."""


def geojson_files(cartogram: Cartogram, exports: Sequence[str]) -> dict[str, bytes]:
    stems = render.file_stems([each.panel.id for each in cartogram.realisations])
    files = {}
    for kind in filter(FOLDERS.__contains__, exports):
        for place, stem in enumerate(stems):
            collection = feature_collection(cartogram, place, degrees=kind != "geojson")
            files[f"{FOLDERS[kind]}/{stem}.geojson"] = json.dumps(collection).encode() + b"\n"
    return files


def feature_collection(cartogram: Cartogram, place: int, degrees: bool) -> dict[str, Any]:
    """Rings run anticlockwise, with y upwards, as RFC 7946 asks."""
    regions, values = cartogram.project.geography.regions, cartogram.project.panels[place].figures
    shapes, size = cartogram.shapes[place], cartogram.shapes[place].size
    scale, features = SPAN_DEGREES / size.max() if degrees else 1, []
    for k, (region, value) in enumerate(zip(regions, values, strict=True)):
        closed = (np.vstack([ring[::-1], ring[-1:]]) * scale for ring in shapes.rings(k))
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


def with_all_figures(cartogram: Cartogram) -> dict[str, Any]:
    """The opening panel, with each region's colour and every dataset's figure for that time."""
    project = cartogram.project
    place, every = project.presentation.open, (*project.panels, *project.undrawn)
    series = {it.dataset: figures_of(project).series(it.dataset) for it in every}
    found = {id: same_step(its, project.panels[place].step) for id, its in series.items()}
    columns: dict[str, Sequence[Any]] = {id: it.figures for id, it in found.items() if it}
    columns["fill"] = render.opening_fills(cartogram)
    collection = feature_collection(cartogram, place, degrees=False)
    for region, feature in enumerate(collection["features"]):
        for name, values in columns.items():
            feature["properties"].setdefault(name, values[region])
    return collection
