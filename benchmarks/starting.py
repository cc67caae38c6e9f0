"""From a bare table to a report: the time that `init` and the first `build` take."""

import csv
import random
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import CHECKOUT, heading, row, run_rectreport
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_roster
from scripts.ready.measures import shapes_of, sizes_of

SMALL = ("germany", "india", "japan", "france", "world")
LARGE = ("us-counties",)
"""Only `init` is timed on these."""
REPEATS = 3
YEARS = range(2000, 2025, 6)


def write_table(name):
    chance, entries = random.Random(0), builtin_roster(name).drawn
    people = dict.fromkeys(entries, 1e6)
    if name in SMALL:
        shapes = shapes_of(name)
        people = dict(zip(shapes.geography.index, sizes_of(shapes, "people"), strict=True))
    with Path("data.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["code", "name", *YEARS])
        for id, entry in entries.items():
            size = people[id] * chance.lognormvariate(0, 0.3)
            sizes = [round(size * chance.uniform(0.9, 1.1)) for _ in YEARS]
            writer.writerow([id, entry.name, *sizes])


def seconds_for(name):
    """`init` alone, a first build from the bare table with nothing compiled, and the next build."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        write_table(name)
        run = partial(run_rectreport, CHECKOUT, NUMBA_CACHE_DIR=str(Path(scratch, "numba")))
        init = run("init", "data.csv").seconds
        if name not in SMALL:
            return init, 0, 0
        Path("project.yaml").unlink()
        return init, *(run("build", it, "--quiet").seconds for it in ("data.csv", "project.yaml"))


def main():
    heading("Map", "Regions", "`init`", "First `build`", "Next `build`", "First ÷ next")
    for name in (*SMALL, *LARGE):
        times = np.median([seconds_for(name) for _ in range(REPEATS)], axis=0)
        ratio = f"{times[1] / times[2]:.1f}" if name in SMALL else ""
        cells = [f"{it:.1f} s" if it else "" for it in times]
        row([f"`{name}`", f"{builtin_maps()[name].count:,}", *cells, ratio])


if __name__ == "__main__":
    main()
