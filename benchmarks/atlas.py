"""Builds built-in maps with made-up values, counts their tears, and draws contact sheets.

usage: python -m benchmarks.atlas FOLDER [MAP ...]

Each map's layout.json and true borders are kept in FOLDER. It exits 1 if any map is torn.
"""

import argparse
import colorsys
import json
import logging
import random
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
from PIL import Image, ImageDraw

import rectreport
from benchmarks.measuring import heading, row
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.render.exports.datafiles import layout_json

ACROSS, DOWN, CELL = 4, 6, 240
CLOSE_UP = 480


def project_of(name):
    """Values that lean towards the regions' areas, as people and money do, in two panels."""
    ids = dict.fromkeys(builtin_roster(name).drawn, 1)
    regions = rectreport.make_project(name, {"v": ids}).geography.regions
    chance = random.Random(name)
    first = {it.id: it.footprint.area**0.3 * chance.lognormvariate(0, 0.7) for it in regions}
    second = {id: value * chance.lognormvariate(0, 0.3) for id, value in first.items()}
    return rectreport.make_project(name, {"first": first, "second": second})


def tears_of(report):
    """The pieces of land beyond the true land masses."""
    geography, fidelity = report.project.geography, report.fidelity
    true = nx.Graph((border.first, border.second) for border in geography.borders)
    mass = {id: k for k, ids in enumerate(nx.connected_components(true)) for id in ids}
    boxes = report.realisations[0].boxes
    drawn, ids = nx.create_empty_copy(true), list(geography.index)
    for i, j, _ in report.arrangement.layout.contacts(boxes).tolist():
        if max(i, j) < len(ids) and mass.get(ids[i], -1) == mass.get(ids[j]):
            drawn.add_edge(ids[i], ids[j])
    tears = nx.number_connected_components(drawn) - nx.number_connected_components(true)
    return tears, len(fidelity.guaranteed) + len(fidelity.holding)


def picture(report, caption, size):
    """The true map beside the first panel. A region's colour says where it truly lies."""
    regions = report.project.geography.regions
    places = np.array([region.position for region in regions])
    ranks = places.argsort(axis=0).argsort(axis=0) / len(regions)
    hues = np.arctan2(*(ranks - 0.5).T) / (2 * np.pi) % 1
    colours = [
        tuple(round(255 * it) for it in colorsys.hls_to_rgb(hue, 0.55 + 0.07 * (k % 4), 0.6))
        for k, hue in enumerate(hues)
    ]
    boxes = np.array(list(report.boxes("first").values()))
    rectangles = [[box[[0, 1, 2, 1, 2, 3, 0, 3]].reshape(4, 2)] for box in boxes]
    image = Image.new("RGB", (2 * size, size + 16), "white")
    pen = ImageDraw.Draw(image)
    for side, shapes in enumerate(([region.outline for region in regions], rectangles)):
        points = np.vstack([ring for rings in shapes for ring in rings])
        low, scale = points.min(axis=0), (size - 12) / np.ptp(points, axis=0).max()
        # Largest first, so that an enclave is drawn over the region round it.
        for k in sorted(range(len(regions)), key=lambda k: -regions[k].footprint.area):
            for ring in shapes[k]:
                at = (ring - low) * scale + (side * size + 6, 18)
                pen.polygon(at.ravel().tolist(), colours[k], "black")
            if size > CELL and len(regions) < 120:
                middle = (shapes[k][0].min(axis=0) + shapes[k][0].max(axis=0)) / 2
                at = (middle - low) * scale + (side * size + 6, 18)
                pen.text(at.tolist(), regions[k].name[:4], "black", anchor="mm")
    pen.text((6, 2), caption, "black")
    return image


def write_sheets(pictures, stem, across, down):
    width, height = pictures[0].size
    for start in range(0, len(pictures), across * down):
        sheet = Image.new("RGB", (across * width, down * height), "white")
        for k, image in enumerate(pictures[start : start + across * down]):
            sheet.paste(image, (k % across * width, k // across * height))
        sheet.save(f"{stem}-{start // (across * down) + 1}.png")


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("maps", nargs="*", default=list(builtin_maps()))
    parser.add_argument("--effort", default="quick")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    options.folder.mkdir(parents=True, exist_ok=True)
    small, torn = [], []
    heading("Map", "Regions", "Borders kept", "Tears", "CPU seconds")
    for name in options.maps:
        project, start = project_of(name), time.process_time()
        report = rectreport.realise(project, rectreport.find_layout(project, effort=options.effort))
        seconds, (tears, kept) = time.process_time() - start, tears_of(report)
        borders = [[border.first, border.second] for border in project.geography.borders]
        (options.folder / f"{name}.layout.json").write_bytes(layout_json(report))
        (options.folder / f"{name}.borders.json").write_text(json.dumps(borders))
        count = len(project.geography.regions)
        row([name, count, f"{kept} of {len(borders)}", tears, f"{seconds:.1f}"])
        caption = f"{name}: {kept} of {len(borders)} borders, {tears} tears"
        small.append(picture(report, caption, CELL))
        picture(report, caption, CLOSE_UP).save(options.folder / f"{name}.png")
        torn += [name] * bool(tears)
    write_sheets(small, options.folder / "sheet", ACROSS, DOWN)
    sys.exit(f"Torn: {', '.join(torn)}" if torn else 0)


if __name__ == "__main__":
    main()
