"""CPU time to load made-up maps and tables, at a real size and at ten times that."""

import json
import tempfile
import time
from pathlib import Path

import numpy as np

from rectreport.inputs import load_project

POINTS_PER_SIDE = 5


def grid_map(folder, regions, noise):
    """Squares with wavy sides. With noise, no two share a point."""
    random = np.random.default_rng(0)
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * POINTS_PER_SIDE
    steps = np.repeat(np.diff(corners, axis=0) // POINTS_PER_SIDE, POINTS_PER_SIDE, axis=0)
    features = []
    for k in range(regions):
        ring = steps.cumsum(axis=0) + np.array(divmod(k, int(regions**0.5))) * POINTS_PER_SIDE
        ring = (ring + 0.2 * np.sin(ring[:, ::-1]) + random.normal(0, noise, ring.shape)) * 1000
        geometry = {"type": "Polygon", "coordinates": [[*ring.tolist(), ring[0].tolist()]]}
        features.append({"id": k, "properties": {"v": k + 1}, "geometry": geometry})
    (folder / "map.json").write_text(json.dumps({"features": features}))
    return "map: map.json\ndatasets: [{id: v, value: v}]"


def long_table(folder, rows):
    lines = (f'r{k % 100},{2000 + k // 100 % 20},"{k * 37:,}"\n' for k in range(rows))
    (folder / "table.csv").write_text("id,year,v\n" + "".join(lines))
    graph = json.dumps({"edges": [[f"r{k}", f"r{k + 1}"] for k in range(99)]})
    dataset = "{id: v, file: table.csv, time: year, value: v, aggregate: sum}"
    return f"graph: {graph}\ndatasets: [{dataset}]"


CASES = {
    "Regions, clean map": (3_200, lambda folder, size: grid_map(folder, size, 0)),
    "Regions, map with slivers": (3_200, lambda folder, size: grid_map(folder, size, 0.01)),
    "Rows of a CSV table": (100_000, long_table),
}

if __name__ == "__main__":
    print("| Input | Size | CPU seconds |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "project.yaml"
        for name, (usual, write) in CASES.items():
            for size in (usual, 10 * usual):
                path.write_text(write(path.parent, size))
                start = time.process_time()
                load_project(path)
                print(f"| {name} | {size:,} | {time.process_time() - start:.1f} |", flush=True)
