"""What is drawn besides the rectangles, as geometry: parts, outlines of groups, and specks.

templates/script/picture/shapes.js does the same in the browser, for every frame of a morph.
"""

from collections.abc import Sequence

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.render.scene.placing import Boxes

SMALLEST_SEEN = 4.0
"""In pixels, the side of the smallest island that is drawn."""
SLIVER = 4
"""An island this many times thinner than that is not drawn either, however long."""
UPRIGHT = 2.0
"""A region this many times taller than wide has its parts one above another."""


def stacked_regions(frames: Boxes) -> list[int]:
    """Those whose parts run downwards. A region keeps one direction through all the panels."""
    sides = frames[..., 2:] - frames[..., :2]
    tallness = np.log(sides[..., 1] / sides[..., 0]).mean(axis=0)
    return [int(place) for place in np.flatnonzero(tallness > np.log(UPRIGHT))]


def part_boxes(land: Boxes, fractions: Floats, stacked: Sequence[int]) -> Boxes:
    """A box for each part and region, from a row of fractions for each part."""
    ends = fractions.cumsum(axis=0).clip(max=1)
    boxes = np.repeat(land[None], len(fractions), axis=0)
    regions, axes = np.arange(len(land)), np.zeros(len(land), dtype=int)
    axes[list(stacked)] = 1
    start, length = land[regions, axes], land[regions, axes + 2] - land[regions, axes]
    boxes[:, regions, axes] = start + (ends - fractions) * length
    boxes[:, regions, axes + 2] = start + ends * length
    return boxes


def group_edges(layout: Layout, frames: Sequence[Boxes], groups: Sequence[Sequence[int]]) -> Ints:
    """Rows of a grouped region, what lies beyond it outside its group, and which side that is.

    On the frame, what lies beyond is the region itself.
    """
    walls = layout.numbering
    group = np.full(len(walls.sides), -1)
    for number, members in enumerate(groups):
        group[list(members)] = number
    on_frame = (walls.sides == walls.frame) & (group >= 0)[:, None]
    edges = {(place, place, side) for place, side in np.argwhere(on_frame).tolist()}
    for boxes in frames[: 1 if layout.is_one_sided else None] if groups else ():
        for first, second, _ in layout.contacts(boxes).tolist():
            if group[first] != group[second]:
                inside, beyond = sorted((first, second), key=lambda place: -group[place])
                shared = walls.sides[inside] == np.roll(walls.sides[beyond], 2)
                edges.add((inside, beyond, int(shared.argmax())))
    return np.array(sorted(edges), dtype=int).reshape(-1, 3)


def edge_lines(edges: Ints, boxes: Boxes) -> Floats:
    """Each edge's x and y, and its length along its wall, which is 0 where the two have parted."""
    inside, beyond, side = boxes[edges[:, 0]], boxes[edges[:, 1]], edges[:, 2]
    rows, along = np.arange(len(edges)), 1 - side % 2
    start = np.maximum(inside[rows, along], beyond[rows, along])
    end = np.minimum(inside[rows, along + 2], beyond[rows, along + 2])
    at = inside[rows, side]
    corners = np.where(along[:, None], np.c_[at, start], np.c_[start, at])
    return np.c_[corners, (end - start).clip(min=0)]


def seen_sizes(lands: Boxes, blank: Bools) -> Floats:
    """For each panel and region, how large it looks.

    A placeholder counts as no larger than its region is in any panel that has a figure for it.
    """
    sides = lands[..., 2:] - lands[..., :2]
    sizes = np.minimum(np.sqrt(sides.prod(axis=2)), SLIVER * sides.min(axis=2))
    largest = np.where(blank.all(axis=0), np.inf, (sizes * ~blank).max(axis=0))
    return np.asarray(np.minimum(sizes, largest))


def island_sizes(layout: Layout, boxes: Boxes, own: Floats) -> Floats:
    """For each region, the largest of the `own` sizes in its piece of land."""
    sizes, contacts = own.copy(), layout.contacts(boxes)[:, :2]
    first, second = contacts[contacts.max(axis=1) < len(sizes)].T
    while (sizes[first] != sizes[second]).any():
        larger = np.maximum(sizes[first], sizes[second])
        np.maximum.at(sizes, first, larger)
        np.maximum.at(sizes, second, larger)
    return sizes
