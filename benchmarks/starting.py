"""From a bare table to a report: the time that `init` and the first `build` take.

usage: python -m benchmarks.starting [--common [TABLE ...]]

With `--common` it times tables that cover only part of a map, and any that are named.
"""

import argparse
import csv
import os
import random
import re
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
G20 = "ARG AUS BRA CAN CHN DEU FRA GBR IDN IND ITA JPN KOR MEX RUS SAU TUR USA ZAF"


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


def common_tables():
    tutorial = (CHECKOUT / "site_src" / "tutorial.md").read_text("utf-8")
    yield "The tutorial's", re.search(r'title="seats.csv"\n(.*?)```', tutorial, re.S)[1].encode()
    for title, name, measure, is_chosen in (
        ("The 12 most populous US states", "us-states", "people", lambda id, rank: rank < 12),
        ("The G20's countries", "world", "money", lambda id, rank: id in G20.split()),
        ("The 25 most populous countries", "world", "people", lambda id, rank: rank < 25),
    ):
        shapes = shapes_of(name)
        sizes, regions = sizes_of(shapes, measure), shapes.geography.regions
        rows = (k for rank, k in enumerate(np.argsort(-sizes)) if is_chosen(regions[k].id, rank))
        lines = [f"name,{measure}", *(f'"{regions[k].name}",{sizes[k]:.0f}' for k in rows)]
        yield title, "\n".join(lines).encode()


def processor_seconds_for(table, suffix):
    """A first build from the bare table with nothing compiled, and the next build."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        (path := Path(f"data{suffix}")).write_bytes(table)
        used = [sum(os.times()[2:4])]
        for given in (path, "project.yaml"):
            run_rectreport(CHECKOUT, "build", given, "--quiet", NUMBA_CACHE_DIR=f"{scratch}/numba")
            used.append(sum(os.times()[2:4]))
        return np.diff(used)


def time_common_tables(paths):
    tables = [(*it, ".csv") for it in common_tables()]
    tables += [(f"`{path.name}`", path.read_bytes(), path.suffix) for path in paths]
    heading("Table", "First `build`", "Next `build`", "First ÷ next")
    for title, *table in tables:
        first, following = np.median([processor_seconds_for(*table) for _ in range(REPEATS)], 0)
        row([title, f"{first:.1f} s", f"{following:.1f} s", f"{first / following:.1f}"])


def time_maps():
    heading("Map", "Regions", "`init`", "First `build`", "Next `build`", "First ÷ next")
    for name in (*SMALL, *LARGE):
        times = np.median([seconds_for(name) for _ in range(REPEATS)], axis=0)
        ratio = f"{times[1] / times[2]:.1f}" if name in SMALL else ""
        cells = [f"{it:.1f} s" if it else "" for it in times]
        row([f"`{name}`", f"{builtin_maps()[name].count:,}", *cells, ratio])


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--common", nargs="*", type=Path)
    if (paths := parser.parse_args().common) is None:
        time_maps()
    else:
        time_common_tables(paths)


if __name__ == "__main__":
    main()
