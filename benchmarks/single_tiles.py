"""The first build of a project with one tile for each region, with nothing compiled.

usage: python -m benchmarks.single_tiles [--against CHECKOUT] [PROJECT ...]
"""

import argparse
import tempfile
from pathlib import Path

import rectreport
from benchmarks.measuring import CHECKOUT, Run, heading, row, run_rectreport

CASES = {
    "The US states": "us-states",
    "France's departments": "france",
    "US counties": "us-counties",
}
PROJECT = "{map: %s, tiles: {each: 1, grid: hexagons}, datasets: [{id: one, equal: true}]}"


def first_build(checkout: Path, path: Path, scratch: Path) -> Run:
    options = "-q", "--no-lock", "-o", scratch / "report"
    return run_rectreport(checkout, "build", path, *options, NUMBA_CACHE_DIR=str(scratch / "numba"))


def measure(name: str, path: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        build = first_build(CHECKOUT, path, Path(scratch))
    report = rectreport.realise(rectreport.load(path))
    tiling, kept = report.tilings[-1], len(report.fidelity.holding)
    borders = len(report.project.geography.borders)
    figures = (
        f"{kept:,} of {borders:,} ({kept / borders:.0%})",
        len(tiling.grid.holes(tiling.owner_at)),
    )
    row(
        [name, f"{len(tiling.cells):,}", *figures, f"{build.seconds:.1f}", f"{build.megabytes:.0f}"]
    )


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--against", type=Path, help="also time another checkout, once compiled")
    options = parser.parse_args()
    heading("Case", "Tiles", "Borders kept", "Holes", "First build, s", "MB")
    with tempfile.TemporaryDirectory() as scratch:
        for name, builtin in () if options.against else CASES.items():
            (path := Path(scratch, "project.yaml")).write_text(PROJECT % builtin)
            measure(name, path)
        for path in options.projects:
            measure(path.stem, path)
            if options.against:
                _, run = (first_build(options.against, path, Path(scratch)) for _ in range(2))
                row(
                    [options.against.name, "", "", "", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]
                )


if __name__ == "__main__":
    main()
