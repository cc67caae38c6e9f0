"""Writing a built-in map's shapes."""

import json

import numpy as np
import shapely


def write_topology(path, shapes, detail, step):
    """Simplify all regions together, so that neighbours still share their edges."""
    wholes = []
    for parts in shapes.values():
        least = min(max(part.area for part in parts), 4 * detail**2)
        wholes.append(shapely.multipolygons([part for part in parts if part.area >= least]))
    wholes = shapely.transform(wholes, lambda points: np.round(points / step))
    is_small = shapely.area(wholes) < (5 * detail / step) ** 2
    simple = np.where(is_small, wholes, shapely.coverage_simplify(wholes, detail / step))
    arcs, geometries = [], []
    for id, whole in sorted(zip(shapes, simple, strict=True)):
        polygons = []
        for part in shapely.get_parts(whole):
            polygons.append([])
            for ring in shapely.get_rings(part):
                polygons[-1].append([len(arcs)])
                points = shapely.get_coordinates(ring).astype(int)
                arcs.append(np.diff(points, axis=0, prepend=0).tolist())
        geometries.append({"type": "MultiPolygon", "id": id, "arcs": polygons})
    name = path.name.removesuffix(".topo.json")
    topology = {
        "type": "Topology",
        "transform": {"scale": [step, step], "translate": [0, 0]},
        "objects": {name: {"type": "GeometryCollection", "geometries": geometries}},
        "arcs": arcs,
    }
    path.write_text(json.dumps(topology, separators=(",", ":")) + "\n")
