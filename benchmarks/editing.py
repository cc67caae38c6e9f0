"""How soon the editor answers, and how little a repair moves: `python -m benchmarks.editing`."""

import argparse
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
from benchmarks.measuring import CASES, heading, row
from rectreport.common.feedback import Feedback
from rectreport.editor.server import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening
from tests import oracle

GUARANTEES = ("universal", "fitted")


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
            wall, cpu = time.perf_counter(), time.process_time()
            state = post(address, order | {"revision": session.revision})
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            assert not state["refused"], state["message"]
            shift = (state["picture"]["boxes"][0][region] - boxes[region]).reshape(2, 2).mean(0)
            figures.append((wall, cpu, np.hypot(*(shift - by)) / size))
            post(address, {"action": "undo", "revision": session.revision})
    middle, worst = np.median(figures, axis=0), np.max(figures, axis=0)
    return [f"{middle[0]:.2f}", f"{worst[0]:.2f}", f"{middle[1]:.2f}", f"{middle[2]:.2f}"]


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
    options = parser.parse_args()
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
