"""Frames as one coordinate for each maximal segment, which the rectangles on it share."""

import numpy as np

from rectreport.core.layouts.tiling import Numbering
from rectreport.render.scene.placing import Boxes, decimals_for


def wall_tracks(walls: Numbering, frames: Boxes) -> list[list[float]]:
    """Each wall's place in every frame, with only the decimals that its rectangles need."""
    thinnest = np.full(walls.count, np.inf)
    lengths = (frames[..., 2:] - frames[..., :2]).min(axis=0)
    np.minimum.at(thinnest, walls.sides, np.tile(lengths, 2))
    pairs = zip(walls.coordinates(frames).T, thinnest.tolist(), strict=True)
    return [track.round(decimals_for(length)).tolist() for track, length in pairs]
