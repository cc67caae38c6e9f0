"""Judging the tiles of a layout.json from their cells alone, with SciPy's image tools."""

import json
import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from rectreport.common.grids import SQUARES
from rectreport.model.project import TileOptions
from rectreport.render.datafiles import layout_json
from rectreport.tiles import tiled

JOINS = {False: None, True: [[0, 1, 1], [1, 1, 1], [1, 1, 0]]}


def with_tiles(made, worth=1, edits=None, grid=SQUARES):
    panels = tuple(replace(panel, tile=worth) for panel in made.project.panels)
    drawn = tuple(replace(it, panel=p) for it, p in zip(made.realisations, panels, strict=True))
    project = replace(made.project, panels=panels, tiles=TileOptions(worth, "tiles", grid))
    return tiled(replace(made, project=project, realisations=drawn), edits=edits)


def panels_of(made):
    return json.loads(layout_json(made))["panels"]


def regions_of(panel):
    return [rect for rect in panel["rects"] if rect["kind"] == "region"]


def owners_of(panel):
    return {tuple(tile[:2]): rect["id"] for rect in regions_of(panel) for tile in rect["tiles"]}


def image(cells, is_hexagon=False):
    """Rows of hexagons are sheared, so that each has six of the eight pixels round it."""
    cells = np.array([(x - is_hexagon * (y // 2), y) for x, y, *_ in cells])
    found = np.zeros(np.ptp(cells, axis=0) + 3, dtype=bool)
    found[tuple((cells - cells.min(axis=0) + 1).T)] = True
    return found


def piece_count(cells, is_hexagon=False):
    return ndimage.label(image(cells, is_hexagon), JOINS[is_hexagon])[1] if cells else 0


def hole_sizes(cells, is_hexagon=False):
    return np.bincount(ndimage.label(~image(cells, is_hexagon), JOINS[is_hexagon])[0].ravel())[
        2:
    ].tolist()


def meetings(panel, steps=((1, 0), (0, 1), (1, 1), (1, -1)), is_hexagon=False):
    owners = {(x - is_hexagon * (y // 2), y): id for (x, y), id in owners_of(panel).items()}
    steps = ((1, 0), (0, 1), (1, -1)) if is_hexagon else steps
    pairs = (
        frozenset((id, owners.get((x + across, y + down), id)))
        for (x, y), id in owners.items()
        for across, down in steps
    )
    return {pair for pair in pairs if len(pair) == 2}


def moved(before, after):
    old = owners_of(before)
    return sum(old.get(cell) != id for cell, id in owners_of(after).items())


def assert_sound(panel, worth=1, is_hexagon=False):
    regions = regions_of(panel)
    total = math.fsum(rect["value"] or 0 for rect in regions) / worth
    assert len(owners_of(panel)) == sum(len(rect["tiles"]) for rect in regions)
    assert abs(len(owners_of(panel)) - total) <= 0.5 + 1e-6
    for rect in regions:
        assert abs(len(rect["tiles"]) - (rect["value"] or 0) / worth) < 1
        assert piece_count(rect["tiles"], is_hexagon) <= 1
        assert all(type(number) is int for tile in rect["tiles"] for number in tile[:2])
