"""What a build costs once it has a lock, beside the `cartogram` package.

usage: python -m benchmarks.locked [--beside CHECKOUT]
"""

import argparse
import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import rectreport
from benchmarks.measuring import CASES, CHECKOUT, heading, median_seconds, row, run_rectreport


def copy_of_the_us(scratch: Path) -> Path:
    for folder in (CASES, CHECKOUT / "site_src/examples/data"):
        shutil.copytree(folder, scratch / folder.relative_to(CHECKOUT))
    return scratch / CASES.relative_to(CHECKOUT) / "us.yaml"


def seconds_from_a_lock(projects: dict[Path, Path]) -> list[float]:
    """For each checkout's project. They take turns, since a machine's speed drifts."""
    for checkout, path in projects.items():
        run_rectreport(checkout, "build", path, "-q")
    turns = [
        [run_rectreport(it, "build", projects[it], "-q", "--locked").seconds for it in projects]
        for _ in range(9)
    ]
    return np.median(turns, axis=0).tolist()


def seconds_compiling(path: Path, cache: Path) -> float:
    build = ("build", path, "-q", "--no-lock", "--effort=quick")
    cold, warm = (run_rectreport(CHECKOUT, *build, NUMBA_CACHE_DIR=str(cache)) for _ in range(2))
    return cold.seconds - warm.seconds


def seconds_a_panel(path: Path) -> tuple[float, float]:
    """With the lock's own numbers, and with new ones, whose guide and tuning must be found."""
    layout, project = rectreport.build(path).arrangement, rectreport.load(path)
    tunings = tuple(replace(it, digest="") for it in layout.tunings)
    untuned = replace(layout, tunings=tunings)
    same = median_seconds(lambda: rectreport.realise(project, layout))
    new = median_seconds(lambda: rectreport.realise(project, untuned))
    return same / len(project.panels), new / len(project.panels)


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
    parser.add_argument("--beside", type=Path)
    beside = parser.parse_args().beside
    heading("US states, four datasets", "Time")
    with tempfile.TemporaryDirectory() as scratch:
        path = copy_of_the_us(Path(scratch, "this"))
        compiling = seconds_compiling(path, Path(scratch, "cache"))
        row(["Compiling the search, once", f"{compiling:.0f} s"])
        other = {beside: copy_of_the_us(Path(scratch, "other"))} if beside else {}
        names = "A whole build from the lock", "The same by the other checkout"
        for name, seconds in zip(
            names, seconds_from_a_lock({CHECKOUT: path} | other), strict=False
        ):
            row([name, f"{seconds:.2f} s"])
        same, new = seconds_a_panel(path)
        row(["One dataset from the lock", f"{1000 * same:.1f} ms"])
        row(["One dataset of new numbers", f"{1000 * new:.0f} ms"])
        theirs, error = contiguous_cartograms(rectreport.load(path))
        row([f"One dataset by `cartogram` (mean area error {error:.0%})", f"{theirs:.1f} s"])


if __name__ == "__main__":
    main()
