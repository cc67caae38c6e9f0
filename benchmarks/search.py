"""Quality, time and memory of whole builds that search, as the median and range over seeds.

usage: python -m benchmarks.search [PROJECT ...] [--seeds N] [--effort quick] [--guarantee fitted]
                                   [--beside CHECKOUT]

Without projects it runs those in `cases/`. `--beside` also builds each with another checkout, such
as an earlier release, turn and turn about. Quality is measured from the coordinates in layout.json.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np

import rectreport
from benchmarks.measuring import CASES, CHECKOUT, heading, row, run_rectreport
from benchmarks.quality import quality_of

FIRST_SEED = 1000
"""The weights were chosen on lower ones."""
STYLES = {
    "likeness": ".2f",
    "tears": ".0f",
    "wrong sides": ".0f",
    "strips": ".2f",
    "cracks": ".2f",
    "borders": ".0f",
    "isthmuses lost": ".0f",
    "false contacts": ".0f",
    "worst aspect": ".0f",
    "seconds": ".1f",
    "megabytes": ".0f",
}


def measured(checkout: Path, project: rectreport.Project, *flags: object) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report")
        run = run_rectreport(checkout, "build", project.path, "-qo", report, "--no-lock", *flags)
        panels = json.loads((report / "layout.json").read_bytes())["panels"]
    boxes = [{rect["id"]: rect["box"] for rect in panel["rects"]} for panel in panels]
    drawings = [np.array([its[region] for region in project.geography.index]) for its in boxes]
    return quality_of(project, drawings) | {"seconds": run.seconds, "megabytes": run.megabytes}


def spread(values: list[float], style: str) -> str:
    low, median, high = (format(value, style) for value in np.quantile(values, [0, 0.5, 1]))
    return median if low == high else f"{median} ({low}–{high})"


def compare(path: Path, checkouts: list[Path], seeds: int, flags: list[str]) -> None:
    project = rectreport.load(path)
    runs = [
        [measured(checkout, project, "--seed", seed, *flags) for checkout in checkouts]
        for seed in range(FIRST_SEED, FIRST_SEED + seeds)
    ]
    for checkout, results in zip(checkouts, zip(*runs, strict=True), strict=True):
        name = path.stem if checkout == CHECKOUT else f"{path.stem}, by {checkout.name}"
        figures = (spread([it[key] for it in results], style) for key, style in STYLES.items())
        row([name, f"{len(project.geography.borders):,}", *figures])


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--effort")
    parser.add_argument("--guarantee", default="universal")
    parser.add_argument("--beside", type=Path)
    options = parser.parse_args()
    checkouts = [CHECKOUT, *filter(None, [options.beside])]
    flags = ["--guarantee", options.guarantee]
    flags += ["--effort", options.effort] if options.effort else []
    for checkout in checkouts:  # so that compiling is not timed
        measured(checkout, rectreport.load(CASES / "us.yaml"), "--effort=quick")
    heading("Case", "True borders", *map(str.capitalize, STYLES))
    for path in options.projects or sorted(CASES.glob("*.yaml")):
        compare(path, checkouts, options.seeds, flags)


if __name__ == "__main__":
    main()
