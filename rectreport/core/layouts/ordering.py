"""Whole-number coordinates for segments, from which must come before which."""

import numpy as np

from rectreport.common.arrays import Ints
from rectreport.core.errors import LayoutError


def ranks(count: int, arcs: Ints) -> Ints:
    """A different rank for each of `count` segments, rising along every (earlier, later) arc."""
    by_earlier = arcs[np.argsort(arcs[:, 0], kind="stable")]
    later = by_earlier[:, 1].tolist()
    starts = np.searchsorted(by_earlier[:, 0], np.arange(count + 1)).tolist()
    waiting = np.bincount(arcs[:, 1], minlength=count).tolist()
    order = [segment for segment in range(count) if not waiting[segment]]
    for segment in order:
        for following in later[starts[segment] : starts[segment + 1]]:
            waiting[following] -= 1
            if not waiting[following]:
                order.append(following)
    if len(order) < count:
        raise LayoutError("The sides go round in a circle: a segment would lie before itself.")
    return np.argsort(order)


def grid_boxes(sides: Ints, orders: tuple[Ints, Ints] | None = None) -> Ints:
    """Draw rectangles on their segments, keeping also the arcs in `orders` for x and for y."""
    boxes = np.empty_like(sides)
    for axis in (0, 1):
        ends = sides[:, axis::2]
        arcs = ends if orders is None else np.vstack([ends, orders[axis]])
        labels, arcs = np.unique(arcs, return_inverse=True)
        arcs = arcs.reshape(-1, 2)
        boxes[:, axis::2] = ranks(len(labels), arcs)[arcs[: len(ends)]]
    return boxes
