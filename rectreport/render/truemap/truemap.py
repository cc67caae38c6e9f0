"""The true map of a scene, with a way into each of its panels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of
from rectreport.model.geography import Region
from rectreport.render.colour.parts import TIE
from rectreport.render.scene.totals import Tally
from rectreport.render.scene.views import Flowing, View
from rectreport.render.text.words import Words
from rectreport.render.truemap.flows import Flows, Scrap, main_flows, scraps_of, stays_inside
from rectreport.render.truemap.lands import SQUARE, area_of, lands_of
from rectreport.render.truemap.pairing import UNPAIRED, pairing

ASPECT_STEP = 1.3
"""A pairing is checked against rectangles whose shapes differ by this much."""


class TrueMap:
    def __init__(
        self, regions: Sequence[Region], views: Sequence[View], height: float, words: Words
    ) -> None:
        self._words = words
        self.lands, enclaves = lands_of(regions, height)
        self.bounds = np.array([land.bounds for land in self.lands])
        """Of each region's main land."""
        self.rooms = np.array([land.room for land in self.lands])
        self.pairings = (self._onto_tiles if views[0].tiles else self._onto_rectangles)(views)
        """By panel id, then for each region."""
        self.islands = [scraps_of(land, land.islands) for land in self.lands]
        self.holes = [self._holes(place, views) for place in range(len(regions))]
        heights = np.concatenate([r[:, 1] for it in self.lands for r in (it.main, *it.islands)])
        self.rows = float(heights.min()), float(heights.max())
        self._flows: tuple[Floats | None, list[Flows]] = None, []
        self.order = self._order(views, enclaves)
        """Regions overlap on the way, so the small ones are drawn last."""

    def view(self, view: View, truth: float = 1) -> View:
        """The true map in a view's colours, or a share of the way to it. It shows no sizes."""
        if not truth:
            return view
        is_nearer, boxes = truth >= 0.5, view.boxes.copy()
        boxes[: len(self.rooms)] += (self.rooms - view.land) * truth
        return replace(
            view,
            flow=Flowing(truth, view, self.rows),
            boxes=boxes,
            heading=self._words("true_map") if is_nearer else view.heading,
            subheading=self._subheading(view) if is_nearer else view.subheading,
            tallies=view.tallies + [Tally(self._words("tie"), "", TIE)] * view.has_ties,
            briefs=[""] * len(view.briefs),
            islands=np.full(len(view.islands), np.inf),
            key_side=0,
            key_text="",
            groups=[],
            callouts=[],
            alt=self._words("true_picture", title=view.title),
        )

    def _subheading(self, view: View) -> str:
        """A region has one colour here, so that of a divided one needs explaining."""
        return " · ".join(filter(None, (view.title, view.colour_note * bool(view.shares))))

    def flows(self, view: View) -> list[Flows]:
        """Each region's rings, into a panel's own view. Frame after frame asks for the same."""
        if self._flows[0] is not view.boxes:
            self._flows = view.boxes, [self._flows_of(k, view) for k in range(len(self.lands))]
        return self._flows[1]

    def _flows_of(self, place: int, view: View) -> Flows:
        box, places = view.land[place], self.pairings[view.panel.id][place]
        main = main_flows(self.lands[place], places, _target(view, place), box)
        holes, islands = (
            [it.flow(box) for it in each[place]] for each in (self.holes, self.islands)
        )
        return Flows(main + holes, islands)

    def _onto_rectangles(self, views: Sequence[View]) -> dict[str, list[Ints]]:
        sides = np.array([view.land[:, 2:] - view.land[:, :2] for view in views])
        aspects = np.log(sides[..., 0] / sides[..., 1])
        found = []
        for land, low, high in zip(self.lands, aspects.min(0), aspects.max(0), strict=True):
            tried = np.linspace(low, high, int(np.ceil((high - low) / np.log(ASPECT_STEP))) + 1)
            found.append(pairing(land.main, [SQUARE * (np.exp(each), 1) for each in tried]))
        return {view.panel.id: found for view in views}

    def _onto_tiles(self, views: Sequence[View]) -> dict[str, list[Ints]]:
        """A region's tiles often keep their shape from one panel to the next."""
        known: dict[tuple[int, bytes], Ints] = {}

        def onto(place: int, target: Floats) -> Ints:
            key = place, (target - target[:1]).round(6).tobytes()
            if key not in known:
                known[key] = pairing(self.lands[place].main, [target]) if len(target) else UNPAIRED
            return known[key]

        places = range(len(self.lands))
        return {view.panel.id: [onto(k, _target(view, k)) for k in places] for view in views}

    def _holes(self, place: int, views: Sequence[View]) -> list[Scrap]:
        """A hole that would break out of its region on the way is left out."""
        land = self.lands[place]
        holes = scraps_of(land, land.holes)
        for view in views if holes else ():
            box, places = view.land[place], self.pairings[view.panel.id][place]
            main = main_flows(land, places, _target(view, place), box)[0]
            holes = [hole for hole in holes if stays_inside(hole.flow(box), main)]
        return holes

    def _order(self, views: Sequence[View], enclaves: Ints) -> list[int]:
        drawn = np.mean([_areas(view) for view in views], axis=0)
        true = np.array([area_of(land.main) for land in self.lands])
        sizes = np.sqrt(true) + np.sqrt(drawn)
        for inner, outer in sorted(enclaves.tolist(), key=lambda pair: -true[pair[1]]):
            sizes[inner] = min(sizes[inner], sizes[outer] * 0.99)
        return [int(place) for place in np.argsort(-sizes, kind="stable")]


def _areas(view: View) -> Floats:
    if view.tiles:
        return np.asarray(view.tiles.tiling.counts(len(view.land)) * view.tiles.side**2)
    return areas_of(view.land)


def _target(view: View, place: int) -> Floats:
    """The ring round a region in a panel. It has no points if the region has no tile."""
    if view.tiles:
        return next(iter(view.tiles.rings(place)), np.zeros((0, 2)))
    return np.asarray(view.land[place][[0, 1, 2, 1, 2, 3, 0, 3]].reshape(4, 2))
