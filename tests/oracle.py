"""Judging a layout.json from its coordinates alone, by brute force."""

import json
from itertools import combinations, permutations

import pytest


def read_layout(folder):
    return json.loads((folder / "layout.json").read_text("utf-8"))


def boxes_of(panel, kind=None):
    return {rect["id"]: rect["box"] for rect in panel["rects"] if kind in (None, rect["kind"])}


def area(box):
    return (box[2] - box[0]) * (box[3] - box[1])


def overlap(a, b, axis):
    return min(a[axis + 2], b[axis + 2]) - max(a[axis], b[axis])


def contacts(boxes):
    return {
        (i, j, axis)
        for (i, a), (j, b) in permutations(boxes.items(), 2)
        for axis in (0, 1)
        if a[axis + 2] == b[axis] and overlap(a, b, 1 - axis) > 0
    }


def touching(boxes):
    return {frozenset((i, j)) for i, j, _ in contacts(boxes)}


def is_one_sided(boxes):
    return all(
        overlap(boxes[i], boxes[j], 1 - axis)
        == min(box[3 - axis] - box[1 - axis] for box in (boxes[i], boxes[j]))
        for i, j, axis in contacts(boxes)
    )


def assert_tiles(boxes):
    corners = list(zip(*boxes.values(), strict=True))
    frame = [*map(min, corners[:2]), *map(max, corners[2:])]
    assert all(box[2] > box[0] and box[3] > box[1] for box in boxes.values())
    assert sum(map(area, boxes.values())) == pytest.approx(area(frame), rel=1e-9)
    for a, b in combinations(boxes.values(), 2):
        assert overlap(a, b, 0) <= 0 or overlap(a, b, 1) <= 0


def assert_sound(layout):
    """The promises that every build makes."""
    for panel in layout["panels"]:
        boxes = boxes_of(panel)
        assert_tiles(boxes)
        scales = [area(r["box"]) / r["value"] for r in panel["rects"] if r.get("value")]
        assert max(scales) / min(scales) - 1 < 1e-7
        if layout["guarantee"] == "universal":
            assert is_one_sided(boxes)
            assert contacts(boxes) == contacts(boxes_of(layout["panels"][0]))


def centres(boxes):
    """Measured from the centre of mass, in units of the square root of the whole area."""
    total = sum(map(area, boxes.values()))
    middles = {id: complex(b[0] + b[2], b[1] + b[3]) / 2 for id, b in boxes.items()}
    origin = sum(middles[id] * area(box) for id, box in boxes.items()) / total
    return {id: (middle - origin) / total**0.5 for id, middle in middles.items()}


def drift(before, after):
    """Over the regions that two pictures share: the contacts kept, and each move, least first."""
    old, new = ({id: boxes[id] for id in before.keys() & after.keys()} for boxes in (before, after))
    then, now = centres(old), centres(new)
    kept = len(contacts(old) & contacts(new)) / max(len(contacts(old)), 1)
    return kept, sorted(abs(then[id] - now[id]) for id in old)


def assert_stayed_put(before, after):
    kept, moves = drift(before, after)
    assert kept >= 0.9
    assert moves[len(moves) // 2] <= 0.02
    assert moves[int(0.95 * (len(moves) - 1))] <= 0.06
