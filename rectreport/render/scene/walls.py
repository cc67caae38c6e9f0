"""Frames as one coordinate for each maximal segment, which the rectangles on it share."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Ints
from rectreport.render.scene.placing import Boxes, decimals_for


@dataclass(frozen=True, eq=False)
class Walls:
    sides: Ints
    """Each rectangle's left, top, right and bottom wall, numbered as solver.js describes."""
    upright: int

    def rounded(self, frames: Boxes) -> list[list[float]]:
        """Each wall's place in every frame, with only the decimals that its rectangles need."""
        places = np.zeros((self.sides.max() + 1, len(frames)))
        places[self.sides] = frames.transpose(1, 2, 0)
        thinnest = np.full(len(places), np.inf)
        lengths = (frames[..., 2:] - frames[..., :2]).min(axis=0)
        np.minimum.at(thinnest, self.sides, np.tile(lengths, 2))
        pairs = zip(places, thinnest.tolist(), strict=True)
        return [track.round(decimals_for(length)).tolist() for track, length in pairs]


def number_walls(sides: Ints, boxes: Boxes) -> Walls:
    numbered = np.empty_like(sides)
    counts = [0]
    for axis in (0, 1):
        _, first, places = np.unique(sides[:, axis::2], return_index=True, return_inverse=True)
        order = boxes[:, axis::2].ravel()[first].argsort(kind="stable")
        outer_first = np.concatenate([order[[0, -1]], order[1:-1]])
        numbered[:, axis::2] = outer_first.argsort()[places].reshape(-1, 2) + counts[-1]
        counts.append(len(order))
    return Walls(numbered, counts[1])
