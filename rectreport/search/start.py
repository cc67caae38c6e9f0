"""A first layout: the places split again and again, as in a k-d tree."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Sketch:
    """A layout in the kernel's numbering, where segments 0 to 3 are the frame."""

    sides: Ints
    at: Floats
    """Each segment's coordinate: one row a segment, one column a panel."""

    @property
    def boxes(self) -> Floats:
        return self.at[self.sides].transpose(2, 0, 1)


def split_places(places: Floats, areas: Floats, aspect: float, *, one_sided: bool) -> Sketch:
    """Halve the regions until each is alone, with true areas in every panel.

    With `one_sided`, the middle region of each split is a strip between the two halves.
    """
    width = np.sqrt(aspect * areas.sum(axis=1))
    at = [np.zeros_like(width), np.zeros_like(width), width, width / aspect]
    sides = np.zeros((len(places), 4), dtype=np.int64)
    pending = [(np.arange(len(places)), [0, 1, 2, 3])]
    while pending:
        group, walls = pending.pop()
        if len(group) == 1:
            sides[group[0]] = walls
            continue
        drawn = np.array([(at[walls[k + 2]] - at[walls[k]]).mean() for k in (0, 1)])
        spread = places[group].std(axis=0)
        axis = int(np.argmax(drawn * (spread + 0.25 * spread.max() + 1e-300)))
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
            pending.append((part, inner))
    return Sketch(sides, np.array(at))
