"""Every small layout, and random larger ones, made without the code under test."""

import heapq
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

from tests import oracle

PINWHEEL = {
    "a": (0, 0, 2, 1),
    "b": (2, 0, 3, 2),
    "c": (1, 2, 3, 3),
    "d": (0, 1, 1, 3),
    "e": (1, 1, 2, 2),
}
BRICKS = {"a": (0, 0, 2, 1), "b": (2, 0, 3, 1), "c": (0, 1, 1, 2), "d": (1, 1, 3, 2)}


@cache
def drawings(count):
    """A drawing of each order-equivalence class, made by pushing a rectangle in at the top left."""
    if count == 1:
        return [np.array([[0.0, 0.0, 1.0, 1.0]])]
    found = []
    for boxes in drawings(count - 1):
        for axis in (0, 1):
            for stop in boxes[boxes[:, axis] == 0, 3 - axis]:
                grown = np.vstack([boxes, np.zeros(4)])
                wall = boxes[:, axis + 2].min() / 2
                grown[(grown[:, axis] == 0) & (grown[:, 3 - axis] <= stop), axis] = wall
                grown[-1, [axis, axis + 2, 3 - axis]] = 0, wall, stop
                found.append(grown)
    return found


def shape(boxes):
    """The same for equivalent layouts, however their rectangles are numbered."""
    named = dict(enumerate(map(tuple, boxes)))
    contacts = oracle.contacts(named)
    order = [min(named, key=lambda k: named[k][:2])]
    for rect in order:
        for axis in (0, 1):
            later = (j for i, j, its in contacts if (i, its) == (rect, axis) and j not in order)
            order += sorted(later, key=lambda k, axis=axis: named[k][1 - axis])
    return frozenset((order.index(i), order.index(j), axis) for i, j, axis in contacts)


def order_shape(boxes):
    """The same for order-equivalent layouts: how each rectangle in turn leaves by the top left."""
    boxes, history = np.array(boxes), []
    while len(boxes) > 1:
        corner = boxes[(boxes[:, :2] == 0).all(axis=1)][0]
        boxes = boxes[(boxes[:, :2] != 0).any(axis=1)]
        for axis in (0, 1):
            followers = (boxes[:, axis] == corner[axis + 2]) & (
                boxes[:, 1 - axis] < corner[3 - axis]
            )
            if followers.any() and boxes[followers, 3 - axis].max() == corner[3 - axis]:
                boxes[followers, axis] = 0
                history.append((axis, followers.sum()))
                break
    return tuple(history)


def connected_graphs(count):
    return [graph for graph in nx.graph_atlas_g() if len(graph) == count and nx.is_connected(graph)]


def random_boxes(count, seed):
    """Cuts and pinwheels, each made in the largest rectangle so far."""
    random = np.random.default_rng(seed)
    heap = [(-1.0, (0.0, 0.0, 1.0, 1.0))]
    while len(heap) < count:
        left, top, right, bottom = heapq.heappop(heap)[1]
        x, xx = left + np.sort(random.uniform(0.2, 0.8, 2)) * (right - left)
        y, yy = top + np.sort(random.uniform(0.2, 0.8, 2)) * (bottom - top)
        choices = [
            [(left, top, x, bottom), (x, top, right, bottom)],
            [(left, top, right, y), (left, y, right, bottom)],
            [
                (left, top, xx, y),
                (xx, top, right, yy),
                (x, yy, right, bottom),
                (left, y, x, bottom),
                (x, y, xx, yy),
            ],
        ]
        for box in choices[random.integers(3 if len(heap) + 5 <= count else 2)]:
            heapq.heappush(heap, ((box[0] - box[2]) * (box[3] - box[1]), box))
    return np.array([box for _, box in heap])


def one_sided_boxes(count, seed):
    """Pushes rectangles in at the top left, wherever that leaves every segment one-sided."""
    random = np.random.default_rng(seed)
    boxes = np.array([[0.0, 0.0, 1.0, 1.0]])
    while len(boxes) < count:
        axis = int(random.integers(2))
        stops = np.sort(boxes[boxes[:, axis] == 0, 3 - axis])
        stop = stops[min(random.geometric(0.6), len(stops)) - 1]
        ending = (boxes[:, axis] == 0) & (boxes[:, 3 - axis] == stop)
        if ending.any() and (boxes[:, 1 - axis] == stop).sum() > 1:
            continue
        boxes[:, axis::2] += 1
        boxes[(boxes[:, axis] == 1) & (boxes[:, 3 - axis] > stop), axis] = 0
        box = np.zeros(4)
        box[[axis + 2, 3 - axis]] = 1, stop
        boxes = np.vstack([boxes, box])
        boxes = boxes[:, [1, 2, 3, 0]] * (1, -1, 1, -1)  # a quarter turn, to grow at every corner
        boxes -= np.tile(boxes[:, :2].min(axis=0), 2)
    return boxes


def edges_of(boxes, names):
    return oracle.touching(dict(zip(names, map(tuple, boxes), strict=True)))


def pairs(graph):
    return set(map(frozenset, graph.edges))


def is_clique(graph, vertices):
    return all(graph.has_edge(u, v) for u, v in combinations(vertices, 2))
