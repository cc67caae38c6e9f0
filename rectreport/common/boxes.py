"""Arrays of boxes, whose last axis is left, top, right and bottom."""

import numpy as np

from rectreport.common.arrays import Floats

LONGEST_LABEL, TALLEST_LABEL = 3, 1.5
"""A label has no use for more width than this times its height, or more height than width."""


def centres_of(boxes: Floats) -> Floats:
    return (boxes[..., :2] + boxes[..., 2:]) / 2


def areas_of(boxes: Floats) -> Floats:
    return np.asarray((boxes[..., 2:] - boxes[..., :2]).prod(axis=-1))


def aspects_of(boxes: Floats) -> Floats:
    """The long side over the short one."""
    extents = boxes[..., 2:] - boxes[..., :2]
    return np.asarray(extents.max(axis=-1) / extents.min(axis=-1))


def label_worths(boxes: Floats) -> Floats:
    """How much of each a label could use."""
    width, height = np.moveaxis(boxes[..., 2:] - boxes[..., :2], -1, 0)
    return np.asarray(
        np.minimum(width, LONGEST_LABEL * height) * np.minimum(height, TALLEST_LABEL * width)
    )


def gaps_between(first: Floats, second: Floats) -> Floats:
    """How far boxes are apart in x and in y, or how far they overlap, negated."""
    return np.maximum(first[..., :2] - second[..., 2:], second[..., :2] - first[..., 2:])


def frames_of(boxes: Floats) -> Floats:
    """The box round all the rectangles of each panel."""
    return np.hstack([boxes[..., :2].min(axis=1), boxes[..., 2:].max(axis=1)])


def moved_to(boxes: Floats, centres: Floats) -> Floats:
    return boxes + np.tile(centres - centres_of(boxes), 2)
