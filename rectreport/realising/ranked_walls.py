"""Layouts drawn on a grid, where each segment has a whole number of its own.

Such a drawing says both which rectangles share a segment and the order of junctions along it, so
it is all that a lock needs to store.
"""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.layout import Layout


def on_grid(layout: Layout, boxes: Floats) -> Layout:
    """The layout as `boxes` draws it, with each coordinate replaced by its segment's rank."""
    numbering = layout.numbering
    by_axis = np.split(numbering.coordinates(boxes), [numbering.vertical])
    ranks = np.concatenate([at.argsort(kind="stable").argsort() for at in by_axis])
    return Layout.from_rectangles(ranks[numbering.sides])


def with_strips(layout: Layout) -> Layout:
    """Make a layout on the grid one-sided, with a filler along each two-sided segment."""
    boxes = 2 * layout.boxes
    for axis in (0, 1):
        for at in np.unique(boxes[:, axis]):
            after = boxes[:, axis] == at
            if after.sum() > 1 and (boxes[:, axis + 2] == at).sum() > 1:
                strip = np.concatenate([boxes[after, :2].min(axis=0), boxes[after, 2:].max(axis=0)])
                strip[axis + 2] = boxes[after, axis] = at + 1
                boxes = np.vstack([boxes, strip])
    return on_grid(Layout.from_rectangles(boxes), boxes)
