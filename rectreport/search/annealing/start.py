"""A first layout: the places split again and again, as in a k-d tree."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.errors import NoLayoutError
from rectreport.search.annealing.kernel.records import FLANK_CAPACITY

ASPECTS = (0.6, 2.1)
ASPECT_FREEDOM = 1.3


@dataclass(frozen=True)
class Sketch:
    """A layout in the kernel's numbering, where segments 0 to 3 are the frame."""

    sides: Ints
    at: Floats
    """Each segment's coordinate: one row a segment, one column a panel."""

    @property
    def boxes(self) -> Floats:
        return self.at[self.sides].transpose(2, 0, 1)


def sketch_of(layout: Layout, boxes: Floats) -> Sketch:
    """`boxes` has a realisation for each lane."""
    labels = 2 * layout.sides + np.array([0, 1, 0, 1])
    sides = np.unique(labels, return_inverse=True)[1].reshape(-1, 4)
    at = np.zeros((sides.max() + 1, len(boxes)))
    at[sides] = boxes.transpose(1, 2, 0)
    return Sketch(sides, at)


def frame_aspects(places: Floats, given: float | None) -> tuple[float, float]:
    """The narrowest and widest that the frame may become: near the map's, and fit for a page."""
    if given:
        return given, given
    width, height = np.ptp(places, axis=0) + 1e-150
    low, high = np.clip(width / height * ASPECT_FREEDOM ** np.array([-1, 1]), *ASPECTS)
    return float(low), float(high)


def first_sketch(
    places: Floats, areas: Floats, aspects: tuple[float, float], *, one_sided: bool
) -> Sketch:
    """Cuts follow the map unless that would crowd a segment, and else take turns."""
    for in_turns in (False, True):
        sketch = _split(places, areas, float(np.sqrt(np.prod(aspects))), one_sided, in_turns)
        if np.bincount((4 * sketch.sides + np.arange(4)).ravel()).max() <= FLANK_CAPACITY // 2:
            return sketch
    raise NoLayoutError(
        f"{len(places):,} regions are too many for this search. Merge some of them."
    )


def _split(places: Floats, areas: Floats, aspect: float, one_sided: bool, in_turns: bool) -> Sketch:
    """Halve the regions until each is alone, with true areas in every panel.

    With `one_sided`, the middle region of each split is a strip between the two halves.
    """
    width = np.sqrt(aspect * areas.sum(axis=1))
    at = [np.zeros_like(width), np.zeros_like(width), width, width / aspect]
    sides = np.zeros((len(places), 4), dtype=np.int64)
    pending = [(np.arange(len(places)), [0, 1, 2, 3], 0)]
    while pending:
        group, walls, turn = pending.pop()
        if len(group) == 1:
            sides[group[0]] = walls
            continue
        drawn = np.array([(at[walls[k + 2]] - at[walls[k]]).mean() for k in (0, 1)])
        spread = places[group].std(axis=0)
        axis = turn if in_turns else int(np.argmax(drawn * (spread + 0.25 * spread.max() + 1e-300)))
        group = group[np.argsort(places[group, axis], kind="stable")]
        middle = len(group) // 2
        cuts = [middle, middle + 1] if one_sided and len(group) > 2 else [middle]
        low, high = walls[axis], walls[axis + 2]
        bounds = [low, *range(len(at), len(at) + len(cuts)), high]
        for cut in cuts:
            share = areas[:, group[:cut]].sum(axis=1) / areas[:, group].sum(axis=1)
            at.append(at[low] + share * (at[high] - at[low]))
        for k, part in enumerate(np.split(group, cuts)):
            inner = list(walls)
            inner[axis], inner[axis + 2] = bounds[k], bounds[k + 1]
            pending.append((part, inner, 1 - axis))
    return Sketch(sides, np.array(at))
