"""How all the rings of one region move between the true map and its shape in a panel.

templates/script/truemap/rings.js does the same in the browser.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from rectreport.common.arrays import Floats, Ints
from rectreport.render.truemap.lands import SQUARE, Land
from rectreport.render.truemap.pairing import paired, points_at, square_places

FADE = 0.04
"""The cartogram's own marks fade in over this last share of the way."""
INSET = 0.2
"""An island lands this share of the way from the edge of its region's box to the middle."""


class Flow(NamedTuple):
    """One ring on the true map, and the same points in the panel."""

    start: Floats
    end: Floats

    def at(self, truth: float) -> Floats:
        return self.end + (self.start - self.end) * truth


class Flows(NamedTuple):
    """Those of one region."""

    main: list[Flow]
    """With its holes."""
    islands: list[Flow]


class Scrap(NamedTuple):
    """An island or a hole, which shrinks to nothing on its way into the region."""

    ring: Floats
    landing: Floats
    """Across and down the region's box, from 0 to 1."""

    def flow(self, box: Floats) -> Flow:
        point = box[:2] + self.landing * (box[2:] - box[:2])
        return Flow(self.ring, np.broadcast_to(point, self.ring.shape))


def scraps_of(land: Land, rings: Sequence[Floats]) -> list[Scrap]:
    """Each goes where the nearest of the main land's coast goes."""
    if not rings:
        return []
    start, places = square_places(land.main)
    coast, goals = np.roll(land.main, -start, axis=0), points_at(SQUARE, places)
    scraps = []
    for ring in rings:
        weights = 1 / (((coast - ring.mean(axis=0)) ** 2).sum(axis=1) + 1e-9)
        goal = weights @ goals / weights.sum()
        scraps.append(Scrap(ring, (goal + (0.5 - goal) * INSET).round(2)))
    return scraps


def main_flows(land: Land, places: Ints, target: Floats, box: Floats) -> list[Flow]:
    """With no pairing, the land shrinks as an island does, while any target grows out of it."""
    if len(places):
        return [Flow(*paired(land.main, places, target))]
    shrinking = Scrap(land.main, np.array([0.5, 0.5])).flow(box)
    seed = np.broadcast_to((land.room[:2] + land.room[2:]) / 2, target.shape)
    return [shrinking, *[Flow(seed, target)] * bool(len(target))]


def stays_inside(hole: Flow, main: Flow) -> bool:
    return all(
        shapely.Polygon(main.at(truth)).contains(shapely.Polygon(hole.at(truth)))
        for truth in np.linspace(0.05, 0.95, 19)
    )
