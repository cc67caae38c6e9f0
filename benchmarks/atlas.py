"""What a first build gives on each built-in map: how often it is ready, how good, and a picture.

usage: python -m benchmarks.atlas FOLDER [MAP ...] [--kind fitted|notched] [--size PIXELS]

FOLDER gets contact sheets of each true map beside its ready layouts. A region has one colour in
all of them, and a red line joins neighbours that lie on the wrong side. Notched layouts are shown
after the universal rectangles for people.
"""

import argparse
import colorsys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from PIL import Image, ImageDraw

import rectreport
from benchmarks.measuring import heading, row
from benchmarks.notched import panel_quality
from benchmarks.quality import guide_shapes, quality
from rectreport.common.boxes import centres_of
from rectreport.common.feedback import Feedback
from rectreport.model.sizes import panel_areas
from rectreport.objective.terrain import survey
from rectreport.search.ready import FOLDER, ready_arrangement
from scripts.make_ready_layouts import KINDS, options_for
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


def first_build(name, kind, values):
    """None if it needs a search."""
    project = rectreport.make_project(name, {"v": values}, layout=options_for(kind), missing="drop")
    layout = ready_arrangement(project, survey(project), Feedback())
    return layout and rectreport.realise(project, layout)


def outlines_of(report):
    rings = map(report.shapes[0].rings, range(len(report.project.geography.regions)))
    return np.array([shapely.Polygon(outline, holes) for outline, *holes in rings])


def figures_of(report):
    project = report.project
    if report.arrangement.pieces is None:
        return quality(report) | {"of": len(project.geography.borders)}
    guide = guide_shapes(project, panel_areas(project.panels[0]))
    found = panel_quality(project, outlines_of(report), guide)
    figures = dict(zip(("borders", "false", "likeness", "corners", "arms"), found, strict=True))
    wrong = len(report.fidelity.wrong_sides)
    return figures | {"wrong sides": wrong, "of": len(project.geography.borders)}


def first_builds(name, kind, size):
    """The figures of each table that has a ready layout, and a row of pictures."""
    figures, pictures = {}, [true_map(shapes_of(name).geography, size)]
    for table, values in tables_of(name):
        if kind == "notched" and table == DRAWN[0]:
            pictures.append(cartogram(first_build(name, "universal", values), size))
        report = first_build(name, kind, values)
        figures[table] = report and figures_of(report)
        pictures += [cartogram(report, size)] * (table in DRAWN)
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
    outlines = [shapely.get_coordinates(it.exterior) for it in outlines_of(report)]
    corners = np.vstack(outlines)
    boxes = fitted(report.shapes[0].rooms.reshape(-1, 2), corners, size).reshape(-1, 4)
    for k in np.argsort([-np.ptp(it, axis=0).prod() for it in outlines]):
        pen.polygon(fitted(outlines[k], corners, size).ravel().tolist(), colour(k), "white")
    for region, box in zip(geography.regions, boxes, strict=True):
        if size >= LABELLED_FROM and min(box[2:] - box[:2]) > 10:
            pen.text(centres_of(box).tolist(), region.short[:4], "black", anchor="mm")
    for pair in report.fidelity.wrong_sides:
        pen.line(centres_of(boxes[[geography.index[id] for id in pair]]).ravel().tolist(), "red", 2)
    return image


def write_sheets(rows, folder, size):
    each, pictures = len(rows[0]), [it for its in rows for it in its]
    across, down = each * max(SHEET[0] // (each * size), 1), max(SHEET[1] // size, 1)
    for number, start in enumerate(range(0, len(pictures), across * down), 1):
        sheet = Image.new("RGB", (across * size, down * size), "white")
        for k, image in enumerate(pictures[start : start + across * down]):
            sheet.paste(image, (k % across * size, k // across * size))
        sheet.save(folder / f"sheet-{number}.png")


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("maps", nargs="*", default=[])
    parser.add_argument("--kind", choices=KINDS, default="universal")
    parser.add_argument("--size", type=int, default=125)
    options = parser.parse_args()
    is_notched = options.kind == "notched"
    stems = (it.name.partition(".") for it in sorted(FOLDER.glob("*.json")))
    options.maps = options.maps or [it for it, _, end in stems if ("notched" in end) == is_notched]
    work = partial(first_builds, kind=options.kind, size=options.size)
    with ProcessPoolExecutor() as pool:
        figures, pictures = zip(*pool.map(work, options.maps), strict=True)
    options.folder.mkdir(parents=True, exist_ok=True)
    write_sheets(pictures, options.folder, options.size)
    count, means = ("false", ("arms", "corners")) if is_notched else ("tears", ("strips",))
    means = (*means, "likeness")
    heading(*map(str.capitalize, ("sizes", "ready", count, "wrong sides", *means, "borders kept")))
    for table in figures[0]:
        ready = [it[table] for it in figures if it[table]]
        sums = {key: sum(it[key] for it in ready) for key in ready[0]}
        row(
            [
                table,
                f"{len(ready)} of {len(figures)}",
                sums[count],
                f"{sums['wrong sides'] / sums['of']:.1%}",
                *(f"{sums[key] / len(ready):.2f}" for key in means),
                f"{sums['borders'] / sums['of']:.1%}",
            ]
        )
    for name, its in zip(options.maps, figures, strict=True):
        if searched := [table for table, it in its.items() if not it]:
            print(f"{name} needs a search for: {'; '.join(searched)}")


if __name__ == "__main__":
    main()
