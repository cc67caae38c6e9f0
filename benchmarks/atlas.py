"""What a first build gives on each built-in map: how often it is ready, how good, and a picture.

usage: python -m benchmarks.atlas FOLDER [MAP ...] [--guarantee fitted] [--size PIXELS]

FOLDER gets contact sheets of each true map beside its ready layouts. A region has one colour in
all of them, and a red line joins neighbours that lie on the wrong side.
"""

import argparse
import colorsys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import rectreport
from benchmarks.measuring import heading, row
from benchmarks.quality import quality
from rectreport.common.boxes import centres_of
from rectreport.common.feedback import Feedback
from rectreport.objective.terrain import survey
from rectreport.search.ready import FOLDER, ready_arrangement
from scripts.ready.measures import shapes_of, sizes_of

DRAWN = ("people", "land", "equal")
SHEET, MARGIN, LABELLED_FROM = (2000, 1500), 14, 300


def tables_of(name):
    """Only people, land and equal sizes are numbers that the layouts were made with."""
    shapes, random = shapes_of(name), np.random.default_rng(1)
    ids, sizes = list(shapes.geography.index), {it: sizes_of(shapes, it) for it in DRAWN}
    sizes["money"] = sizes_of(shapes, "money") * random.lognormal(0, 0.3, len(ids))
    sizes["at random"] = random.lognormal(0, 0.8, len(ids))
    for kind, values in sizes.items():
        yield kind, dict(zip(ids, values.tolist(), strict=True))
    people = dict(zip(ids, sizes["people"].tolist(), strict=True))
    del people[ids[random.integers(len(ids))]]
    yield "people, less one region", people


def first_builds(name, guarantee, size):
    """The figures of each kind of table that has a ready layout, and a row of pictures."""
    figures, pictures = {}, [true_map(shapes_of(name).geography, size)]
    for kind, values in tables_of(name):
        settings = {"layout": {"guarantee": guarantee}, "missing": "drop"}
        project = rectreport.make_project(name, {"v": values}, **settings)
        layout = ready_arrangement(project, survey(project), Feedback())
        report = layout and rectreport.realise(project, layout)
        figures[kind] = report and quality(report) | {"of": len(project.geography.borders)}
        pictures += [cartogram(report, size)] * (kind in DRAWN)
    return figures, pictures


def colour(region):
    return tuple(round(255 * it) for it in colorsys.hls_to_rgb(region * 0.618 % 1, 0.78, 0.55))


def fitted(points, among, size):
    return (points - among.min(axis=0)) * (size - 2 * MARGIN) / np.ptp(among, axis=0).max() + MARGIN


def true_map(geography, size):
    pen = ImageDraw.Draw(image := Image.new("RGB", (size, size), "white"))
    rings = [(k, ring) for k, it in enumerate(geography.regions) for ring in it.outline]
    points = np.vstack([ring for _, ring in rings])
    # Largest first, so that an enclave is drawn over the region round it.
    for k, ring in sorted(rings, key=lambda it: -np.ptp(it[1], axis=0).prod()):
        pen.polygon(fitted(ring, points, size).ravel().tolist(), colour(k), "white")
    for region in geography.regions if size >= LABELLED_FROM else ():
        middle = fitted(max(region.outline, key=len), points, size).mean(axis=0)
        pen.text(middle.tolist(), region.short[:4], "black", anchor="mm")
    pen.text((2, 0), geography.builtin, "black")
    return image


def cartogram(report, size):
    pen = ImageDraw.Draw(image := Image.new("RGB", (size, size), "white"))
    if not report:
        pen.text((size / 2, size / 2), "searches", "red", anchor="mm")
        return image
    geography = report.project.geography
    corners = report.realisations[0].boxes[: len(geography.regions)].reshape(-1, 2)
    boxes = fitted(corners, corners, size).reshape(-1, 4)
    for k, (region, box) in enumerate(zip(geography.regions, boxes, strict=True)):
        pen.rectangle(box.tolist(), colour(k), "white")
        if size >= LABELLED_FROM and min(box[2:] - box[:2]) > 10:
            pen.text(centres_of(box).tolist(), region.short[:4], "black", anchor="mm")
    for pair in report.fidelity.wrong_sides:
        pen.line(centres_of(boxes[[geography.index[id] for id in pair]]).ravel().tolist(), "red", 2)
    return image


def write_sheets(pictures, folder, size):
    each = 1 + len(DRAWN)
    across, down = each * max(SHEET[0] // (each * size), 1), max(SHEET[1] // size, 1)
    for number, start in enumerate(range(0, len(pictures), across * down), 1):
        sheet = Image.new("RGB", (across * size, down * size), "white")
        for k, image in enumerate(pictures[start : start + across * down]):
            sheet.paste(image, (k % across * size, k // across * size))
        sheet.save(folder / f"sheet-{number}.png")


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("maps", nargs="*", default=sorted(it.stem for it in FOLDER.glob("*.json")))
    parser.add_argument("--guarantee", default="universal")
    parser.add_argument("--size", type=int, default=125)
    options = parser.parse_args()
    work = partial(first_builds, guarantee=options.guarantee, size=options.size)
    with ProcessPoolExecutor() as pool:
        figures, pictures = zip(*pool.map(work, options.maps), strict=True)
    options.folder.mkdir(parents=True, exist_ok=True)
    write_sheets([it for its in pictures for it in its], options.folder, options.size)
    heading("Sizes", "Ready", "Tears", "Wrong sides", "Strips", "Likeness", "Borders kept")
    for kind in figures[0]:
        ready = [it[kind] for it in figures if it[kind]]
        sums = {key: sum(it[key] for it in ready) for key in ready[0]}
        row(
            [
                kind,
                f"{len(ready)} of {len(figures)}",
                sums["tears"],
                f"{sums['wrong sides'] / sums['of']:.1%}",
                *(f"{sums[key] / len(ready):.2f}" for key in ("strips", "likeness")),
                f"{sums['borders'] / sums['of']:.0%}",
            ]
        )
    for name, its in zip(options.maps, figures, strict=True):
        if searched := [kind for kind, it in its.items() if not it]:
            print(f"{name} needs a search for: {'; '.join(searched)}")


if __name__ == "__main__":
    main()
