"""The true map of a scene, with a way into each of its panels."""

from collections.abc import Mapping, Sequence

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.model.geography import Region
from rectreport.model.shapes import Shapes
from rectreport.render.truemap.flows import Flow, Flows, Scrap, main_flows, scraps_of, stays_inside
from rectreport.render.truemap.lands import area_of, lands_of
from rectreport.render.truemap.pairing import UNPAIRED, pairing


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
