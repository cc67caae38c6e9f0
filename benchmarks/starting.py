"""From a bare table to a report: the time that `init` and the first `build` take."""

import csv
import os
import random
import tempfile
from contextlib import chdir
from pathlib import Path

from benchmarks.measuring import CHECKOUT, heading, row, run_rectreport
from rectreport.inputs.maps.builtin import builtin_roster

SMALL = ("austria", "germany", "brazil", "japan")
LARGE = ("france", "world", "us-counties")
"""Only `init` is timed on these."""
YEARS = range(2000, 2025, 6)


def write_table(name):
    chance = random.Random(0)
    entries = builtin_roster(name).drawn.values()
    with Path("data.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["code", "name", *YEARS])
        for entry in entries:
            size = chance.lognormvariate(13, 0.8)
            sizes = [round(size * chance.uniform(0.9, 1.1)) for _ in YEARS]
            writer.writerow([entry.id, entry.name, *sizes])
    return len(entries)


def timed(*arguments):
    before = os.times()
    run = run_rectreport(CHECKOUT, *arguments)
    after = os.times()
    return f"{run.seconds:.1f} s ({sum(after[2:4]) - sum(before[2:4]):.1f} s)"


def main():
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        write_table(SMALL[0])
        timed("build", "data.csv", "--quiet")  # compiles the search
    heading("Map", "Regions", "`init`, wall (CPU)", "First `build`, wall (CPU)")
    for name in (*SMALL, *LARGE):
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            count, init = write_table(name), timed("init", "data.csv")
            build = timed("build", "project.yaml", "--quiet") if name in SMALL else ""
            row([f"`{name}`", f"{count:,}", init, build])


if __name__ == "__main__":
    main()
