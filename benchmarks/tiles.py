"""How long tiles take from a layout, and how good they are.

usage: python -m benchmarks.tiles [--counties] [PROJECT_WITH_TILES ...]
"""

import argparse
import json
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import numpy as np

import rectreport
from benchmarks.measuring import CASES, CHECKOUT, heading, row, run_rectreport
from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, tile_counts
from rectreport.pipeline.lock.storing import lock_path
from rectreport.tiles import tilings_of
from rectreport.tiles.laying import Tiler

DATA = CHECKOUT / "site_src/examples/data"
VOTES = {"file": DATA / "us-states-electoral-votes-1976-2020.csv", "time": "year"}
WORLD = {"file": DATA / "world-population-1950-2020-wide.csv", "value": "2020"}
WORKERS = {"file": CASES / "us-counties-labor-2009.csv", "key": "fips", "value": "labor_force"}
COUNTIES = {"file": CASES / "counties-10m.json", "object": "counties", "name": "name"}
CASES_AND_TILES = {
    "Electoral votes since 1976": ("us-states", VOTES | {"value": "electoral_votes"}, 538),
    "The same, in hexagons": ("us-states", VOTES | {"value": "electoral_votes"}, 538, "hexagons"),
    "The states' votes in 2020": (
        "us-states",
        {"file": DATA / "us-states-presidential-votes-1976-2020.csv", "value": "total_votes"}
        | {"where": {"year": "2020"}},
        10_000,
    ),
    "The world's people": ("world", WORLD, 10_000),
    "The same, at the limit": ("world", WORLD, 20_000),
}


def written(
    folder: Path, geography: object, dataset: dict[str, object], tiles: int, grid: str = "squares"
) -> Path:
    """A project with a lock that has its layout, but no tiles yet."""
    folder.mkdir()
    project = {"map": geography, "missing": "drop", "datasets": [{"id": "v"} | dataset]}
    if geography is COUNTIES:
        project["layout"] = {"effort": "quick"}
    (path := folder / "project.yaml").write_text(json.dumps(project, default=str))
    total = sum(filter(None, rectreport.build(path).project.panels[-1].values))
    path.write_text(
        json.dumps(project | {"tiles": {"each": total / tiles, "grid": grid}}, default=str)
    )
    return path


def spurs(tiling: Tiling) -> int:
    """Tiles that hang on by one edge, in regions large enough to do without."""
    owners, counts = tiling.owner_at, np.bincount(tiling.owners)
    return sum(
        sum(owners.get(near) == owner for near in tiling.grid.neighbours(cell)) == 1
        for cell, owner in owners.items()
        if counts[owner] > 5
    )


def slowest_panel(made: Cartogram) -> float:
    """Each distinct panel is laid from the one after it, and the last afresh."""
    tiler, before, seconds = Tiler(made, Edits()), None, []
    for realisation in reversed(made.realisations):
        counts = tile_counts(realisation.panel)
        if before is None or before.change(counts):
            start = time.process_time()
            before = tiler.tiles(realisation.boxes, counts, before)
            seconds.append(time.process_time() - start)
    return max(seconds)


def measure(name: str, path: Path, folder: Path) -> None:
    build = run_rectreport(CHECKOUT, "build", path, "-q", "--locked", "-o", folder)
    made = rectreport.realise(rectreport.load(path), lock_path(path))
    borders = {(min(pair), max(pair)) for pair in made.project.geography.border_indices}
    kept = min(len(borders & tiling.meetings()) for tiling in tilings_of(made))
    moves = (b.owner_at.items() - a.owner_at.items() for a, b in pairwise(tilings_of(made)))
    row(
        [
            name,
            f"{len(tilings_of(made)[-1].cells):,}",
            f"{kept:,} of {len(borders):,} ({kept / max(len(borders), 1):.0%})",
            max(map(spurs, tilings_of(made))),
            max(map(len, moves), default=""),
            f"{slowest_panel(made):.2f}",
            f"{build.seconds:.1f}",
            f"{build.megabytes:.0f}",
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--counties", action="store_true", help="needs a search of some minutes")
    arguments, cases = parser.parse_args(), dict(CASES_AND_TILES)
    if arguments.counties:
        cases["The counties' workers"] = (COUNTIES, WORKERS, 10_000)
    heading("Case", "Tiles", "Borders kept", "Spurs", "Moved", "A panel, s", "A build, s", "MB")
    with tempfile.TemporaryDirectory() as scratch:
        for k, (name, case) in enumerate(cases.items()):
            measure(name, written(Path(scratch, str(k)), *case), Path(scratch, f"report-{k}"))
        for k, path in enumerate(arguments.projects):
            measure(path.parent.name, path, Path(scratch, f"own-{k}"))


if __name__ == "__main__":
    main()
