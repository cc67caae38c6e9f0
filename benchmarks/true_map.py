"""How smoothly the true map flows in Chromium, and what it adds to a report.

usage: python -m benchmarks.true_map [--against CHECKOUT] PROJECT.yaml [PROJECT.yaml ...]

Each project is drawn from its lock, with the true map and without. The player then jumps between
the true map and the last panel, in the window that benchmarks.morph uses. With --against, the
page without the true map is compared with the one that another checkout builds.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Browser

import rectreport
from benchmarks.measuring import heading, row, run_rectreport
from benchmarks.morph import chromium, name_of, smoothness


def measure(browser: Browser, project: Path, folder: Path, against: Path | None) -> list[str]:
    report, seconds = rectreport.build(project, folder / "own", lock="require"), []
    for name, wanted in (("without", False), ("with", True)):
        presentation = replace(report.project.presentation, true_map=wanted)
        start = time.process_time()
        replace(report, project=replace(report.project, presentation=presentation)).write(
            folder / name
        )
        seconds.append(time.process_time() - start)
    if against:
        run_rectreport(against, "build", project, "--locked", "-q", "-o", folder / "other")

    def growth(before: str, after: str) -> str:
        sizes = [(folder / name / "index.html").stat().st_size for name in (before, after)]
        return f"{(sizes[1] - sizes[0]) / 1000:,.1f} kB"

    last = len(report.panels) - 1
    return [
        name_of(project),
        f"{len(report.project.geography.regions):,}",
        *smoothness(browser, folder / "with" / "index.html", report.panels[last], (last, -1)),
        growth("without", "with"),
        f"{seconds[1] - seconds[0]:.1f} s",
        growth("other", "without") if against else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--against", type=Path)
    parser.add_argument("projects", type=Path, nargs="+")
    options = parser.parse_args()
    heading(
        "Project", "Regions", "Frames a second", "Late frames", "Main thread's CPU a frame",
        "Adds to `index.html`", "Adds to the build's CPU", "Growth without it",
    )  # fmt: skip
    with chromium() as browser:
        for project in options.projects:
            with tempfile.TemporaryDirectory() as folder:
                row(measure(browser, project.resolve(), Path(folder), options.against))


if __name__ == "__main__":
    main()
