"""Quality, time and memory of whole builds, and a comparison with the `cartogram` package.

usage: python -m benchmarks.search [PROJECT ...] [--seeds N] [--effort quick] [--guarantee fitted]

Without projects it runs those in `cases/`, and then the timings that need no search. Quality is
measured from the coordinates in layout.json. Shapes, order and sea are the worst panel's.
"""

import argparse
import json
import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import rectreport
from benchmarks.measuring import heading, median_seconds, row, run_python

CASES = Path(__file__).parent / "cases"
NAMES = ("us", "us-raisz", "us-votes", "europe", "world", "counties")
COLUMNS = {
    "Borders kept": ".0f",
    "False contacts": ".0f",
    "Order kept": ".3f",
    "Median aspect": ".2f",
    "Worst aspect": ".1f",
    "Sea": ".0%",
}


def touching(boxes: np.ndarray) -> set[frozenset[int]]:
    pairs = set()
    for k, box in enumerate(boxes):
        overlap = np.minimum(box[2:], boxes[:, 2:]) - np.maximum(box[:2], boxes[:, :2])
        is_beside = (overlap.min(axis=1) == 0) & (overlap.max(axis=1) > 0)
        pairs |= {frozenset((k, other)) for other in np.flatnonzero(is_beside).tolist()}
    return pairs


def quality(project: rectreport.Project, folder: Path) -> list[float]:
    geography, index = project.geography, project.geography.index
    places = np.array([region.position for region in geography.regions])
    first, second = np.triu_indices(len(places), 1)
    drawn, figures = [], []
    for panel in json.loads((folder / "layout.json").read_bytes())["panels"]:
        by_id = {rect["id"]: rect["box"] for rect in panel["rects"]}
        boxes = np.array([by_id[region] for region in index])
        sizes, centres = boxes[:, 2:] - boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
        aspects = sizes.max(axis=1) / sizes.min(axis=1)
        swapped = (centres[first] - centres[second]) * (places[first] - places[second]) <= 0
        sea = 1 - sizes.prod(axis=1).sum() / np.max(list(by_id.values()), axis=0)[2:].prod()
        drawn.append(touching(boxes))
        figures.append([swapped.mean(), np.median(aspects), aspects.max(), sea])
    borders = set(map(frozenset, geography.border_indices))
    allowed = borders | {frozenset((index[a], index[b])) for a, b in geography.touches}
    disorder, *shapes = np.max(figures, axis=0)
    return [
        len(borders.intersection(*drawn)),
        len(set.union(*drawn) - allowed),
        1 - disorder,
        *shapes,
    ]


def spread(values: np.ndarray, style: str) -> str:
    """The first seed's figure, then the range over all of them."""
    first, low, high = (format(value, style) for value in (values[0], values.min(), values.max()))
    return first if low == high else f"{first} ({low}–{high})"


def searching(
    paths: list[Path], guarantee: str, options: argparse.Namespace, scratch: Path
) -> None:
    heading(guarantee.capitalize(), "Borders", *COLUMNS, "Seconds", "MB")
    flags = ["--guarantee", guarantee, *(["--effort", options.effort] if options.effort else [])]
    for path in paths:
        project, results, runs = rectreport.load(path), [], []
        for seed in range(options.seeds if len(project.geography.regions) < 1000 else 1):
            build = ("build", path, "-qo", scratch, "--no-lock", "--seed", seed, *flags)
            runs.append(run_python("-m", "rectreport", *build))
            results.append(quality(project, scratch))
        figures = map(spread, np.array(results).T, COLUMNS.values())
        costs = f"{runs[0].seconds:.1f}", f"{runs[0].megabytes:.0f}"
        row([path.stem, len(project.geography.borders), *figures, *costs])


def without_search(scratch: Path) -> None:
    shutil.copytree(CASES, scratch / "benchmarks/cases")
    shutil.copytree(CASES.parents[1] / "site_src/examples", scratch / "site_src/examples")
    path = scratch / "benchmarks/cases/us.yaml"
    build = ("-m", "rectreport", "build", path, "-q")
    cold, warm = (
        run_python(
            *build, "--no-lock", "--effort=quick", NUMBA_CACHE_DIR=str(scratch / "cache")
        ).seconds
        for _ in range(2)
    )
    layout, project = rectreport.build(path).arrangement, rectreport.load(path)
    panels = len(project.panels)
    whole = median_seconds(lambda: run_python(*build, "--locked"), 5)
    ours = median_seconds(lambda: rectreport.realise(project, layout)) / panels
    untuned = replace(layout, tunings=tuple(replace(t, digest="") for t in layout.tunings))
    retuned = median_seconds(lambda: rectreport.realise(project, untuned)) / panels
    theirs, error = contiguous_cartograms(project)
    heading("US states, four datasets", "Time")
    row(["Compiling the search, once", f"{cold - warm:.0f} s"])
    row(["A whole build from the lock", f"{whole:.2f} s"])
    row([f"One dataset by `cartogram` (mean area error {error:.0%})", f"{theirs:.1f} s"])
    for what, seconds in (
        ("from the lock", ours),
        ("of new numbers from the lock", retuned),
        ("as a share of the whole build", whole / panels),
    ):
        row(
            [
                f"One dataset {what}",
                f"{1000 * seconds:.1f} ms, {theirs / seconds:,.0f} times faster",
            ]
        )


def contiguous_cartograms(project: rectreport.Project) -> tuple[float, float]:
    """Seconds a dataset, and the mean relative area error, with that package's defaults."""
    import geopandas
    from cartogram import Cartogram

    states = geopandas.read_file(CASES / "states-10m.json", layer="states").set_crs(4326)
    states = states.set_index("id").loc[list(project.geography.index)].to_crs(5070).reset_index()
    states["geometry"] = states.buffer(0)
    errors, start = [], time.perf_counter()
    for panel in project.panels:
        values = np.array(panel.values)
        areas = Cartogram(states.assign(value=values), "value").area.to_numpy()
        errors.append(np.abs(areas / areas.sum() / (values / values.sum()) - 1).mean())
    return (time.perf_counter() - start) / len(errors), float(np.mean(errors))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--effort")
    parser.add_argument("--guarantee")
    options = parser.parse_args()
    paths = options.projects or [CASES / f"{name}.yaml" for name in NAMES]
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report")
        run_python(
            "-m",
            "rectreport",
            "build",
            CASES / "us.yaml",
            "-qo",
            report,
            "--no-lock",
            "--effort=quick",
        )
        for guarantee in [options.guarantee] if options.guarantee else ["universal", "fitted"]:
            if options.seeds:
                searching(paths, guarantee, options, report)
        if not options.projects:
            without_search(Path(scratch))


if __name__ == "__main__":
    main()
