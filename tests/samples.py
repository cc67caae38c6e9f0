"""Small projects on disk."""

import json

import yaml

# Four columns and three rows of unit squares, each row shifted like a course of bricks.
BRICKS = {f"{'abc'[row]}{k}": (k + 0.5 * (row % 2), -row) for row in range(3) for k in range(4)}


def feature_collection(squares):
    features = [
        {
            "type": "Feature",
            "id": region,
            "properties": {},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]],
            },
        }
        for region, (x, y) in squares.items()
    ]
    return {"type": "FeatureCollection", "features": features}


def write_bricks(folder, *, squares=BRICKS, datasets=None, name="project", **layout):
    (folder / "bricks.geojson").write_text(json.dumps(feature_collection(squares)))
    datasets = datasets or {
        "before": {region: 3 + k % 4 for k, region in enumerate(squares)},
        "after": {region: 2 + 3 * k % 5 for k, region in enumerate(squares)},
    }
    project = {
        "title": "Bricks",
        "map": {"file": "bricks.geojson"},
        "datasets": [{"id": key, "values": values} for key, values in datasets.items()],
        "layout": {"effort": "quick", **layout},
    }
    path = folder / f"{name}.yaml"
    path.write_text(yaml.safe_dump(project))
    return path


def contents(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
