"""How soon the editor answers, and how little a repair moves: `python -m benchmarks.editing`.

`--tiles` adds projects of your own to the electoral college, such as one of Great Britain's seats.
"""

import argparse
import gc
import json
import os
import tempfile
import time
from functools import partial
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np
import yaml

import rectreport
from benchmarks.measuring import CASES, CHECKOUT, heading, row
from rectreport.common.feedback import Feedback
from rectreport.editor.history import TileStep
from rectreport.editor.server import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening
from tests import oracle

GUARANTEES = ("universal", "fitted")
COLLEGE = CHECKOUT / "site_src/examples/electoral-college/project.yaml"


def written(case: str, folder: Path, guarantee: str, without: str = "", **rules: object) -> Path:
    settings = yaml.load((CASES / f"{case}.yaml").read_text("utf-8"), yaml.BaseLoader)
    for part in (settings["map"], *settings["datasets"]):
        part["file"] = str((CASES / part["file"]).resolve())
    if without:
        settings["map"]["exclude"] = [*settings["map"].get("exclude", []), without]
    settings["layout"] = {"guarantee": guarantee, "effort": "quick", **rules}
    path = folder / f"{case}-{guarantee}.yaml"
    path.write_text(yaml.safe_dump(settings))
    return path


def post(address: str, order: dict) -> dict:
    headers = {"Content-Type": "application/json", "Origin": address.rstrip("/")}
    request = Request(f"{address}order", json.dumps(order).encode(), headers)
    with build_opener(ProxyHandler({})).open(request) as response:
        return json.load(response)


def timed(address: str, order: dict) -> tuple[dict, float, float]:
    """The answer, and its seconds by the clock and of CPU."""
    wall, cpu = time.perf_counter(), time.process_time()
    state = post(address, order)
    return state, time.perf_counter() - wall, time.process_time() - cpu


def drags(project: Path, count: int) -> list[str]:
    """Each takes a random region up to one and a half times its own and a mean region's size."""
    session, random, figures = Session(project, Feedback()), np.random.default_rng(0), []
    session.warm_up()
    boxes = session.now.boxes[0]
    with listening(0, partial(Handler, session)) as address:
        for region in random.integers(len(boxes), size=count).tolist():
            size = oracle.area(boxes[region]) ** 0.5
            way = np.exp(2j * np.pi * random.random()) * random.uniform(0.4, 1.5)
            by = np.array([way.real, way.imag]) * (size + len(boxes) ** -0.5)
            order = {"action": "move", "regions": [region], "by": by.tolist()}
            state, wall, cpu = timed(address, order | {"revision": session.revision})
            assert not state["refused"], state["message"]
            shift = (state["picture"]["boxes"][0][region] - boxes[region]).reshape(2, 2).mean(0)
            figures.append((wall, cpu, np.hypot(*(shift - by)) / size))
            post(address, {"action": "undo", "revision": session.revision})
    middle, worst = np.median(figures, axis=0), np.max(figures, axis=0)
    return [f"{middle[0]:.2f}", f"{worst[0]:.2f}", f"{middle[1]:.2f}", f"{middle[2]:.2f}"]


def tile_order(kind: str, now: TileStep, random: np.random.Generator) -> dict:
    """For a random tile in a random panel. Many are refused."""
    panel = int(random.integers(len(now.tilings)))
    tiling = now.tilings[panel]
    cells, grid = list(tiling.owner_at), tiling.grid
    if kind == "Move an island":
        cells = min(grid.pieces(cells), key=len)
    start = end = cells[random.integers(len(cells))]
    for _ in range(random.integers(1, 4)):
        end = tuple(random.choice(grid.neighbours(end)).tolist())
    held = cells if kind == "Move an island" else [start]
    order = {"panel": panel, "regions": sorted({tiling.owner_at[it] for it in held})}
    if kind == "Tidy":
        return order | {"action": "tidy"}
    return order | {"action": "move", "start": start, "end": end, "whole": held is cells}


def tile_edits(name: str, project: Path, count: int) -> None:
    """Only moves that change the picture are timed, since a refusal is far quicker."""
    session, random = Session(project, Feedback()), np.random.default_rng(0)
    first = session.now
    gc.freeze()  # as `rectreport edit` does
    with listening(0, partial(Handler, session)) as address:
        for kind in ("Move or swap a tile", "Move an island", "Tidy"):
            figures = []
            while len(figures) < count:
                order = tile_order(kind, first, random) | {"revision": session.revision}
                _, *seconds = timed(address, order)
                if session.now is not first or kind == "Tidy":
                    figures.append(seconds)
                    post(address, {"action": "undo", "revision": session.revision})
            (wall, cpu), (slowest, most) = np.median(figures, axis=0), np.max(figures, axis=0)
            row([name, kind, *(f"{it:.3f}" for it in (wall, slowest, cpu, most))])


def picture(project: Path) -> dict:
    report = rectreport.build(project)
    return report.boxes(report.panels[0])


def repairs(case: str, folder: Path, guarantee: str, count: int) -> dict[str, list[tuple]]:
    """Among the smallest third of regions: contacts kept, and the median and a far move."""
    write = partial(written, case, folder, guarantee)
    first, lock = picture(write()), write().with_suffix(".lock.json")
    locked, random = lock.read_bytes(), np.random.default_rng(0)
    small = sorted(first, key=lambda id: oracle.area(first[id]))[: len(first) // 3]
    pairs = sorted(it for it in oracle.contacts(first) if {*it[:2]} <= set(small))
    pictures = {"Removed": [], "Added again": [], "Made to change sides": []}
    for region, k in zip(
        random.choice(small, count), random.choice(len(pairs), count), strict=True
    ):
        without = picture(write(str(region)))
        pictures["Removed"].append((first, without))
        pictures["Added again"].append((without, picture(write())))
        lock.write_bytes(locked)
        low, high, axis = pairs[k]
        rule = {"region": high, ("west_of", "north_of")[axis]: low}
        pictures["Made to change sides"].append((first, picture(write(place=[rule]))))
        lock.write_bytes(locked)
    drifts = {change: [oracle.drift(*it) for it in its] for change, its in pictures.items()}
    return {
        change: [(kept, *np.quantile(moves, [0.5, 0.95])) for kept, moves in its]
        for change, its in drifts.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["us", "world"])
    parser.add_argument("--drags", type=int, default=20)
    parser.add_argument("--repairs", type=int, default=3)
    parser.add_argument("--tiles", nargs="*", type=Path, default=[], metavar="PROJECT")
    parser.add_argument("--only-tiles", action="store_true")
    options = parser.parse_args()
    heading("Tiles", "Edit", "Median seconds", "Slowest", "Median CPU", "Most CPU")
    for project in (COLLEGE, *options.tiles):
        tile_edits(f"{project.parent.name}/{project.name}", project, options.drags)
    if options.only_tiles:
        print(f"\nLoad average: {os.getloadavg()[0]:.1f}")
        return
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), [(c, g) for c in options.cases for g in GUARANTEES]
        heading("Case", "Guarantee", "Median seconds", "Slowest", "Median CPU", "Median miss")
        for case, guarantee in runs:
            rectreport.build(project := written(case, folder, guarantee))
            row([case, guarantee, *drags(project, options.drags)])
        print(f"\nLoad average: {os.getloadavg()[0]:.1f}")
        if not options.repairs:
            return
        worst: dict[str, list[tuple]] = {}
        for case, guarantee in runs:
            for change, its in repairs(case, folder, guarantee, options.repairs).items():
                worst.setdefault(change, []).extend(its)
        heading("A small region", "Tries", "Contacts kept", "Median move", "95th percentile")
        for change, its in worst.items():
            kept, median, far = np.transpose(its)
            row([change, len(its), f"{kept.min():.0%}", f"{median.max():.3f}", f"{far.max():.3f}"])


if __name__ == "__main__":
    main()
