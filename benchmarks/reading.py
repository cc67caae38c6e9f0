"""CPU time to load made-up maps and tables, at a real size and at ten times that."""

import json
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from rectreport.inputs import load_project
from tests.inputs.tables.workbooks import Styled, ods, xls, xlsx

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
    dataset = "{id: v, file: table.csv, time: year, value: v, aggregate: sum}"
    return f"{path_of(100)}\ndatasets: [{dataset}]"


def path_of(regions):
    return "graph: " + json.dumps({"edges": [[f"r{k}", f"r{k + 1}"] for k in range(regions - 1)]})


def workbook(folder, rows, write):
    """Keys merged over ten rows, and percentages."""
    cells = [
        [None if k % 10 else Styled(f"r{k // 10 % 100}", rows=10), Styled(k / rows, "0%")]
        for k in range(rows)
    ]
    (folder / "book").write_bytes(write(Data=[["id", "v"], *cells]))
    return f"{path_of(100)}\ndatasets: [{{id: v, file: book, value: v, aggregate: sum}}]"


def regions_across(folder, regions):
    lines = [["year", *(f"r{k}:Region {k}" for k in range(regions))]]
    lines += [[str(year), *map(str, range(1, regions + 1))] for year in range(2000, 2020)]
    (folder / "across.csv").write_text("\n".join(map(",".join, lines)))
    return f"{path_of(regions)}\ndatasets: [{{id: v, file: across.csv}}]"


def coded_map(folder, regions, key):
    """Row numbers as ids, and a table with each region's code, whole and in parts, and name."""
    grid_map(folder, regions, 0)
    document = json.loads((folder / "map.json").read_text())
    lines = ["code,state,county,name,v"]
    for k, feature in enumerate(document["features"]):
        state, county = f"{1 + k // 500:02}", f"{k % 500:03}"
        feature["properties"] = {"GEOID": state + county, "name": f"County {k}"}
        lines.append(f"{state}{county},{state},{county},County {k},{k + 1}")
    (folder / "map.json").write_text(json.dumps(document))
    (folder / "coded.csv").write_text("\n".join(lines))
    return f"map: map.json\ndatasets: [{{id: v, file: coded.csv, key: {key}, value: v}}]"


def with_totals(folder, rows):
    """Each region has a total above its parts, and each year a total and a row of no region."""
    lines, years = ["id,year,kind,a,b,Total"], max(1, rows // 1002)
    for year in range(1900, 1900 + years):
        for k in range(100):
            lines.append(f"r{k},{year},Total,{9 * k + 9},63,{9 * k + 72}")
            lines += [f"r{k},{year},kind {j},{k + 1},7,{k + 8}" for j in range(9)]
        lines += [f"Abroad,{year},Total,1,1,2", f"Total,{year},Total,45451,6301,51752"]
    (folder / "totals.csv").write_text("\n".join(lines))
    dataset = "{id: v, file: totals.csv, key: id, time: year, value: a, aggregate: sum}"
    return f"{path_of(100)}\ndatasets: [{dataset}]"


def with_strays(folder, regions):
    """As many rows of no region as regions: half are subtotals, and half unexplained."""
    lines = ["id,v"]
    for k in range(0, regions, 2):
        lines += [f"r{k},{k + 1}", f"r{k + 1},7", f"Pair {k},{k + 8}", f"Odd {k},3"]
    (folder / "strays.csv").write_text("\n".join(lines))
    return f"{path_of(regions)}\ndatasets: [{{id: v, file: strays.csv}}]"


CASES = {
    "Regions, clean map": (3_200, lambda folder, size: grid_map(folder, size, 0)),
    "Regions, map with slivers": (3_200, lambda folder, size: grid_map(folder, size, 0.01)),
    "Rows of a CSV table": (100_000, long_table),
    "Rows of a CSV table, with totals to reconcile": (20_000, with_totals),
    "Regions, with as many stray rows": (3_200, with_strays),
    "Rows of an xlsx workbook": (5_000, partial(workbook, write=xlsx)),
    "Rows of an xls workbook": (5_000, partial(workbook, write=xls)),
    "Rows of an ods workbook": (5_000, partial(workbook, write=ods)),
    "Regions across the top, 20 years": (3_200, regions_across),
    "Regions, joined by code and checked by name": (3_200, partial(coded_map, key="code")),
    "Regions, joined by two columns": (3_200, partial(coded_map, key="[state, county]")),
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
