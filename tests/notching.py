"""Random maps for notched layouts, and judging those with Shapely alone."""

import json
from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
import yaml

from tests import oracle

COUNT = 16


@cache
def random_map(seed, count=COUNT):
    """Voronoi cells, with no edge so short that it is a point. The largest has a `city` in it."""
    random, frame = np.random.default_rng(seed), shapely.box(0, 0, 1500, 1000)
    rows, shortest = np.array([divmod(k, round(count**0.5)) for k in range(count)]), 0
    while shortest < 8:
        points = (rows + random.random(rows.shape)) / (rows.max(axis=0) + 1) * (1500, 1000)
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points)))
        cells = sorted(shapely.intersection(cells, frame), key=lambda cell: -cell.area)
        edges = np.vstack([np.diff(cell.exterior.coords, axis=0) for cell in cells])
        shortest = np.hypot(*edges.T).min()
    city = cells[0].centroid.buffer(cells[0].area ** 0.5 / 6, quad_segs=2)
    return {"ring": cells[0] - city, "city": city} | {f"r{k}": it for k, it in enumerate(cells[1:])}


def write_map(folder, shapes, datasets, **keys):
    features = [
        {"type": "Feature", "id": id, "properties": {}, "geometry": shape.__geo_interface__}
        for id, shape in shapes.items()
    ]
    document = {"type": "FeatureCollection", "features": features}
    (folder / "map.geojson").write_text(json.dumps(document))
    project = {
        "map": {"file": "map.geojson"},
        "datasets": [{"id": id, "values": values} for id, values in datasets.items()],
        **keys,
        "layout": {"shapes": "notched", "effort": "quick"} | keys.get("layout", {}),
    }
    (folder / "project.yaml").write_text(yaml.safe_dump(project))
    return folder / "project.yaml"


def mild(shapes, seed=0):
    factors = np.random.default_rng(seed).lognormal(0, 0.4, len(shapes))
    return dict(zip(shapes, (1000 * factors).round().tolist(), strict=True))


def wild(shapes, seed=0):
    """From one to a million, and two zeros."""
    values = [0, 0, *np.geomspace(1, 1e6, len(shapes) - 2).round()]
    return dict(zip(shapes, np.random.default_rng(seed).permutation(values).tolist(), strict=True))


def neighbours(shapes):
    return {
        frozenset((a, b))
        for a, b in combinations(shapes, 2)
        if shapes[a].intersection(shapes[b]).length > 0
    }


def unions(panel):
    boxes = {}
    for rect in panel["rects"]:
        if rect["kind"] != "filler":
            boxes.setdefault(rect.get("region", rect["id"]), []).append(shapely.box(*rect["box"]))
    return {id: shapely.union_all(its) for id, its in boxes.items()}


def assert_keeps(layout, borders):
    """In every panel: a one-sided tiling, exact areas, true rings, and just these borders."""
    first = oracle.contacts(oracle.boxes_of(layout["panels"][0]))
    for panel in layout["panels"]:
        boxes, shapes = oracle.boxes_of(panel), unions(panel)
        oracle.assert_tiles(boxes)
        assert oracle.is_one_sided(boxes) and oracle.contacts(boxes) == first
        assert neighbours(shapes) == borders
        regions = [rect for rect in panel["rects"] if rect["kind"] == "region"]
        scales = [shapes[it["id"]].area / it["value"] for it in regions if it.get("value")]
        assert max(scales) == pytest.approx(min(scales), rel=1e-7)
        for it in regions:
            assert shapely.Polygon(it["rings"][0], it["rings"][1:]).equals(shapes[it["id"]])
