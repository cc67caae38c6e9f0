"""How all the rings of one region move between the true map and its shape in a panel.

templates/script/truemap/rings.js does the same in the browser.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from rectreport.common.arrays import Floats, Ints
from rectreport.model.geography import Region
from rectreport.model.shapes import Shapes
from rectreport.render.truemap.outlines import SQUARE, TrueOutline, area_of, lands_of
from rectreport.render.truemap.pairing import UNPAIRED, paired, pairing, points_at, square_places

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


def scraps_of(land: TrueOutline, rings: Sequence[Floats]) -> list[Scrap]:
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


def main_flows(land: TrueOutline, places: Ints, target: Floats, box: Floats) -> list[Flow]:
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


class TrueMap:
    def __init__(
        self, regions: Sequence[Region], panels: Mapping[str, Shapes], height: float
    ) -> None:
        """`panels` has the shapes of each by its id."""
        self._panels = panels
        self.lands, enclaves = lands_of(regions, height)
        self.bounds = np.array([land.bounds for land in self.lands])
        """Of each region's main land."""
        self.rooms = np.array([land.room for land in self.lands])
        self.pairings = self._pairings()
        """By panel id, then for each region."""
        self.islands = [scraps_of(land, land.islands) for land in self.lands]
        self.holes = [self._holes(place) for place in range(len(regions))]
        heights = np.concatenate([r[:, 1] for it in self.lands for r in (it.main, *it.islands)])
        self.rows = float(heights.min()), float(heights.max())
        self._flows: tuple[str | None, list[Flows]] = None, []
        self.order = self._order(enclaves)
        """Regions overlap on the way, so the small ones are drawn last."""

    def flows(self, panel: str) -> list[Flows]:
        """Each region's rings, into a panel. Frame after frame asks for the same."""
        if self._flows[0] != panel:
            self._flows = panel, [self._flows_of(k, panel) for k in range(len(self.lands))]
        return self._flows[1]

    def _flows_of(self, place: int, panel: str) -> Flows:
        room = self._panels[panel].rooms[place]
        holes, islands = (
            [it.flow(room) for it in each[place]] for each in (self.holes, self.islands)
        )
        return Flows(self._main_flows(place, panel) + holes, islands)

    def _main_flows(self, place: int, panel: str) -> list[Flow]:
        shapes, places = self._panels[panel], self.pairings[panel][place]
        return main_flows(self.lands[place], places, _target(shapes, place), shapes.rooms[place])

    def _pairings(self) -> dict[str, list[Ints]]:
        panels = list(self._panels.values())
        if forms := panels[0].forms(panels):
            found = [pairing(land.main, its) for land, its in zip(self.lands, forms, strict=True)]
            return dict.fromkeys(self._panels, found)
        # Even so, a region often keeps its outline from one panel to the next.
        known: dict[tuple[int, bytes], Ints] = {}

        def onto(place: int, target: Floats) -> Ints:
            key = place, (target - target[:1]).round(6).tobytes()
            if key not in known:
                known[key] = pairing(self.lands[place].main, [target]) if len(target) else UNPAIRED
            return known[key]

        places = range(len(self.lands))
        return {id: [onto(k, _target(it, k)) for k in places] for id, it in self._panels.items()}

    def _holes(self, place: int) -> list[Scrap]:
        """A hole that would break out of its region on the way is left out."""
        land = self.lands[place]
        holes = scraps_of(land, land.holes)
        for panel, shapes in self._panels.items() if holes else ():
            main = self._main_flows(place, panel)[0]
            holes = [hole for hole in holes if stays_inside(hole.flow(shapes.rooms[place]), main)]
        return holes

    def _order(self, enclaves: Ints) -> list[int]:
        drawn = np.mean([shapes.areas for shapes in self._panels.values()], axis=0)
        true = np.array([area_of(land.main) for land in self.lands])
        sizes = np.sqrt(true) + np.sqrt(drawn)
        for inner, outer in sorted(enclaves.tolist(), key=lambda pair: -true[pair[1]]):
            sizes[inner] = min(sizes[inner], sizes[outer] * 0.99)
        return [int(place) for place in np.argsort(-sizes, kind="stable")]


def _target(shapes: Shapes, place: int) -> Floats:
    """The ring round a region. It has no points if the region is not drawn."""
    return next(iter(shapes.rings(place)), np.zeros((0, 2)))
