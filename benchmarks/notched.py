"""Notched layouts beside universal rectangles: their quality, and what they cost.

usage: python -m benchmarks.notched [PROJECT ...] [--seeds N]

Quality is measured from the coordinates in layout.json, and is that of the worst panel.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
import shapely

import rectreport
from benchmarks.locked import copy_of_the_us, seconds_compiling, seconds_from_a_lock
from benchmarks.measuring import CASES, CHECKOUT, heading, row, run_rectreport
from benchmarks.quality import guide_shapes
from benchmarks.search import FIRST_SEED, spread
from rectreport.model.sizes import panel_areas

KINDS = ("rectangles", "notched")
ARM = 1 / 3
"""An arm is narrower than this share of the root of its region's area."""
STYLES = {
    "borders kept": ".0f",
    "false contacts": ".0f",
    "likeness": ".2f",
    "corners": ".1f",
    "arms": ".2f",
    "seconds": ".1f",
    "megabytes": ".0f",
}


def regions_of(panel: dict, ids: list[str]) -> np.ndarray:
    rects = {rect["id"]: rect for rect in panel["rects"]}
    rings = [rects[id].get("rings") or [shapely.box(*rects[id]["box"]).exterior] for id in ids]
    return np.array([shapely.Polygon(outline, holes) for outline, *holes in rings])


def panel_quality(project: rectreport.Project, drawn: np.ndarray, guide: np.ndarray) -> list[float]:
    geography, index, areas = project.geography, project.geography.index, shapely.area(drawn)
    pairs = shapely.STRtree(drawn).query(drawn, "touches")
    pairs = pairs[:, shapely.length(shapely.intersection(*drawn[pairs])) > 0]
    contacts, borders = (set(map(frozenset, it)) for it in (pairs.T, geography.border_indices))
    touches = {frozenset((index[a], index[b])) for a, b in geography.touches}
    here, there = (shapely.geometrycollections(it).centroid.coords[0] for it in (drawn, guide))
    laid = shapely.transform(drawn, lambda points: (points - here) / np.sqrt(areas.sum()) + there)
    reach, square = ARM * np.sqrt(areas) / 2, {"join_style": "mitre"}
    stout = shapely.buffer(shapely.buffer(drawn, -reach, **square), reach, **square)
    holes = shapely.get_num_interior_rings(drawn)
    return [
        len(contacts & borders),
        len(contacts - borders - touches),
        shapely.area(shapely.intersection(laid, guide)).sum(),
        (shapely.get_num_coordinates(drawn) - 1 - holes).mean(),
        (areas - shapely.area(stout)) @ (holes == 0) / areas.sum(),
    ]


def measured(project: rectreport.Project, guides: list, *flags: object) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report")
        run = run_rectreport(CHECKOUT, "build", project.path, "-qo", report, "--no-lock", *flags)
        panels = json.loads((report / "layout.json").read_bytes())["panels"]
    drawings = [regions_of(panel, list(project.geography.index)) for panel in panels]
    figures = [panel_quality(project, *it) for it in zip(drawings, guides, strict=True)]
    worst = np.where([True, False, True, False, False], np.min(figures, 0), np.max(figures, 0))
    return [*worst, run.seconds, run.megabytes]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    usual = [CASES / f"{name}.yaml" for name in ("us", "europe", "world")]
    parser.add_argument("projects", nargs="*", type=Path, default=usual)
    parser.add_argument("--seeds", type=int, default=1)
    options = parser.parse_args()
    heading("Shapes", "Compiling, s", "The US from a lock, s")
    for kind in KINDS:
        with tempfile.TemporaryDirectory() as scratch:
            us = copy_of_the_us(Path(scratch))
            us.write_text(f"{us.read_text()}layout: {{shapes: {kind}}}\n")
            compiling = seconds_compiling(us, Path(scratch, "cache"))
            row([kind, f"{compiling:.0f}", f"{seconds_from_a_lock({CHECKOUT: us})[0]:.1f}"])
    heading("Case", "Shapes", "Borders", *map(str.capitalize, STYLES))
    for path in options.projects:
        project = rectreport.load(path)
        guides = [guide_shapes(project, panel_areas(panel)) for panel in project.panels]
        for kind in KINDS:
            seeds = range(FIRST_SEED, FIRST_SEED + options.seeds)
            runs = [measured(project, guides, "--shapes", kind, "--seed", seed) for seed in seeds]
            figures = map(spread, np.transpose(runs), STYLES.values())
            row([path.stem, kind, len(project.geography.borders), *figures])


if __name__ == "__main__":
    main()
