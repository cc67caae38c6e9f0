"""An annotation in the sea or the margin, at the end of a straight line from any region."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.shapes import Boxes
from rectreport.render.annotations.free_space import (
    Cover,
    FreeSpace,
    Line,
    Writing,
    extent,
    grown,
    line_box,
)
from rectreport.render.scene.style import Style
from rectreport.render.text.metrics import Ruler

LINE_LENGTHS = (8, 12, 18, 26)
"""In ems. A narrow block fits a bay, and a wide one the margin."""
INSET, GAP, AIR = 5.0, 4.0, 5.0
SHORTEST, STEP = 14.0, 5.0
ALONG_A_SIDE = (0.5, 0.25, 0.75, 0.08, 0.92)
ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}
# Costs, in pixels of a leader over the sea.
CROSSING_LAND, CROSSING_A_LABEL, OVERHANG, A_LINE = 1.5, 6.0, 1.5, 9.0
ASTRAY = 8.0
"""For each pixel from where it was asked to be."""
ON_LAND, CROSSING_WORDS, ON_WORDS = 1e5, 1e4, 1e6


def wrapped(name: str, text: str, size: float, width: float, ruler: Ruler) -> list[list[Line]]:
    """The ways to set an annotation in a picture this wide, the deepest first."""
    ways = []
    for room in dict.fromkeys(min(length, width / size) for length in LINE_LENGTHS):
        lines = [
            Line(line, True)
            for line in ruler.wrap(name, max(room, min(12, width / size)), True, is_name=True)
        ]
        lines += map(Line, ruler.wrap(text, room))
        ways += [lines] * (lines not in ways)
    return [lines or [Line("")] for lines in ways]


def place_callout(
    space: FreeSpace,
    labels: Cover,
    region: Floats,
    ways: list[list[Line]],
    size: float,
    style: Style,
    at: tuple[float, float] | None = None,
) -> Writing:
    """`labels` covers the middles of the rectangles, which a leader had better miss."""
    found, ruler = [], style.look.ruler
    anchors = list(ANCHORS)[:: -1 if style.language.right_to_left else 1]
    for axis, leaders in _leaders(space, region):
        thin, length = grown(line_box(leaders), 1), np.ptp(leaders[:, axis::2], axis=1)
        crossing = CROSSING_LAND * space.land.share_of(thin)
        crossing += CROSSING_A_LABEL * labels.share_of(thin)
        costs = length * (1 + crossing) + CROSSING_WORDS * space.clashes(thin)
        for lines, anchor in product(ways, anchors):
            boxes = _blocks(leaders, axis, ANCHORS[anchor], extent(lines, size, ruler), space.width)
            airy = grown(boxes, AIR)
            total = costs + A_LINE * len(lines) + OVERHANG * space.overhang(boxes)
            total += ON_LAND * (space.land.share_of(airy) > 0) + ON_WORDS * space.clashes(airy)
            total += 0 if at is None else ASTRAY * _distances(space, boxes, at)
            total[(boxes[:, 0] < -1e-6) | (boxes[:, 2] > space.width + 1e-6)] = np.inf
            best = int(total.round(3).argmin())
            box, leader = boxes[best], leaders[best]
            writing = Writing(lines, size, box, _anchor_at(leader[2], box), leader)
            found.append((round(total[best], 3), writing))
    return min(found, key=lambda each: each[0])[1]


def place_remark(
    space: FreeSpace, at: tuple[float, float], ways: list[list[Line]], size: float, ruler: Ruler
) -> Writing:
    """With no leader, as near as it can be to these shares of the picture."""
    found, anchor = [], min(ANCHORS, key=lambda it: abs(ANCHORS[it] - at[0]))
    for lines in ways:
        sides = extent(lines, size, ruler)
        across = np.linspace(0, max(space.width - sides[0], 0), int(space.width / STEP / 2) | 1)
        down = np.arange(space.bounds[1], space.bounds[3] - sides[1], STEP)
        corners = np.stack(np.meshgrid(across, down), axis=-1).reshape(-1, 2)
        airy = grown(boxes := np.hstack([corners, corners + sides]), AIR)
        total = _distances(space, boxes, at) + A_LINE / 3 * len(lines) + space.overhang(boxes)
        total += ON_LAND * (space.land.share_of(airy) > 0) + ON_WORDS * space.clashes(airy)
        best = int(total.round(3).argmin())
        found.append((round(total[best], 3), Writing(lines, size, boxes[best], anchor)))
    return min(found, key=lambda each: each[0])[1]


def _distances(space: FreeSpace, boxes: Boxes, at: tuple[float, float]) -> Floats:
    """From a spot on the picture to the same spot on each box, so a corner suits a corner."""
    spot = np.array([space.width * at[0], space.top + (space.bottom - space.top) * at[1]])
    return np.asarray(np.hypot(*(boxes[:, :2] + (boxes[:, 2:] - boxes[:, :2]) * at - spot).T))


def _anchor_at(x: float, box: Floats) -> str:
    """The lines align where the leader meets them, even if the picture's edge has moved them."""
    share = (x - box[0]) / (box[2] - box[0])
    return min(ANCHORS, key=lambda anchor: abs(ANCHORS[anchor] - share))


def _leaders(space: FreeSpace, region: Floats) -> Iterator[tuple[int, Boxes]]:
    """For each axis, lines of every length from just inside the region's sides."""
    sides = region[2:] - region[:2]
    for axis in (0, 1):
        lines = []
        for sign, share in product((1, -1), ALONG_A_SIDE):
            edge, limit = (box[axis + 1 + sign] for box in (region, space.bounds))
            lengths = np.arange(SHORTEST, max(abs(limit - edge), SHORTEST + 1), STEP)
            ends = np.empty((len(lengths), 4))
            ends[:, 1 - axis :: 2] = region[1 - axis] + share * sides[1 - axis]
            ends[:, axis] = edge - sign * min(INSET, sides[axis] / 2)
            ends[:, axis + 2] = edge + sign * lengths
            lines.append(ends)
        yield axis, np.vstack(lines)


def _blocks(leaders: Boxes, axis: int, share: float, sides: Floats, width: float) -> Boxes:
    """A block of text beyond the end of each leader, which meets it at this share of its side."""
    corners = leaders[:, 2:].copy()
    onwards = leaders[:, axis + 2] > leaders[:, axis]
    corners[:, axis] += np.where(onwards, GAP, -GAP - sides[axis])
    reach = min(GAP if axis else 2 * GAP, sides[1 - axis] / 2)
    corners[:, 1 - axis] -= reach + share * (sides[1 - axis] - 2 * reach)
    if axis == 1:
        corners[:, 0] = corners[:, 0].clip(0, max(width - sides[0], 0))
    return np.hstack([corners, corners + sides])
