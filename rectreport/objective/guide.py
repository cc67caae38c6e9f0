"""The guide: a box for each region that says where it belongs in a panel, and in what shape.

On a map it comes from the contiguous cartogram of that panel. All lengths are in units of the
square root of the land's area.
"""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of
from rectreport.model.project import Corner, Project
from rectreport.objective.flow import Rings, flowed
from rectreport.objective.insets import set_clear
from rectreport.objective.places import land_masses

WIDEST_STRAIT = 0.3
"""A wider band of sea right across the map is narrowed to this, which brings far islands in."""
UNSEEN = 1e-4
"""An island with less than this share of the land is too small to deserve a wider frame."""
INSET_GAP = 0.06
MOST_ELONGATION = 8.0
PAGE_ASPECTS = (0.5, 2.1)
ASPECT_FREEDOM = 1.15


class Guide:
    def __init__(self, project: Project, places: Floats) -> None:
        regions, index = project.geography.regions, project.geography.index
        self._options = project.layout
        self._corners = {index[region]: corner for region, corner in project.layout.insets.items()}
        if len(self._corners) == len(regions):
            self._corners = {}
        self._rest = np.delete(np.arange(len(regions)), list(self._corners))
        self._places = places[self._rest]
        outlines = [f.rings for k in self._rest if (f := regions[k].footprint) and f.rings]
        is_map = len(outlines) == len(self._rest)
        self._rings = _with_narrow_straits(Rings.of(outlines)) if is_map else None
        moved = project.geography.insets if project.clears_insets else {}
        ids = (regions[k].id for k in self._rest)
        self._moved = {k: moved[id] for k, id in enumerate(ids) if id in moved}
        """The map's own insets and their corners, by place among the rest."""
        self._masses = land_masses(len(regions), project.geography.border_indices)[self._rest]
        self._known: dict[bytes, Floats] = {}
        self._outlines: dict[bytes, Rings] = {}

    @property
    def is_true(self) -> bool:
        """False if it gives only the order of the regions, as for a graph."""
        return self._rings is not None and self._options.sea

    def boxes(self, areas: Floats) -> Floats:
        """Left, top, right and bottom, for regions with these areas, which sum to 1."""
        key = areas.tobytes()
        if key not in self._known:
            self._known[key] = self._find(areas)[0]
        return self._known[key]

    def outlines(self, areas: Floats) -> Rings:
        """The bent outlines themselves, each where its box is. An inset, or a node, is its box."""
        if (key := areas.tobytes()) not in self._outlines:
            self._known[key], bent = boxes, _ = self._find(areas)
            rings = [[box[[[0, 1], [2, 1], [2, 3], [0, 3], [0, 1]]]] for box in boxes]
            if bent and self.is_true:
                shifts = centres_of(boxes[self._rest]) - bent.moments()[0]
                for region, own, shift in zip(self._rest, bent.by_region(), shifts, strict=True):
                    parts = np.split(own.points.T + shift, np.flatnonzero(np.diff(own.ring)) + 1)
                    rings[region] = [np.vstack([part, part[:1]]) for part in parts]
            self._outlines[key] = Rings.of(rings)
        return self._outlines[key]

    def _find(self, areas: Floats) -> tuple[Floats, Rings | None]:
        """The boxes, and at their scale the bent outlines of all but the insets."""
        share = areas[self._rest].sum()
        rest = areas[self._rest] / share
        centres, aspects, bent = self._places, np.ones(len(rest)), None
        if self._rings is not None:
            bent = flowed(self._rings, rest)
            centres, spreads = bent.moments()
            aspects = np.clip(spreads[:, 0] / spreads[:, 1], 1 / MOST_ELONGATION, MOST_ELONGATION)
        if not self.is_true:
            centres = _spread_evenly(centres, rest)
        boxes = np.zeros((len(areas), 4))
        land = _with_specks_near(_boxes_at(centres, rest, aspects), rest)
        if self._rings is not None and self.is_true and 0 < len(self._moved) < len(rest):
            places = self._places / np.sqrt(np.abs(self._rings.areas).sum())
            set_clear(land, places, self._masses, self._moved)
        boxes[self._rest] = land * share**0.5
        stretch = (
            (self._options.aspect / aspect_of(boxes[self._rest])) if self._options.aspect else 1
        )
        boxes *= stretch ** (np.array([1, -1, 1, -1]) / 2)
        bent = bent and bent.moved_to(
            bent.points * share**0.5 * stretch ** np.array([[0.5], [-0.5]])
        )
        _place_insets(boxes, areas, self._corners)
        return np.asarray(boxes - np.tile(areas @ centres_of(boxes), 2)), bent


def aspect_of(boxes: Floats) -> float:
    """The width over the height of the box round them all."""
    width, height = np.ptp(boxes.reshape(-1, 2), axis=0)
    return float(width / height)


def frame_aspects(guides: Floats, given: float | None) -> tuple[float, float]:
    """The narrowest and widest that the frame may become: near the guides', and fit for a page."""
    if given:
        return given, given
    typical = np.exp(np.mean([np.log(aspect_of(boxes)) for boxes in guides]))
    low, high = np.clip(typical * ASPECT_FREEDOM ** np.array([-1, 1]), *PAGE_ASPECTS)
    return float(low), float(high)


def _boxes_at(centres: Floats, areas: Floats, aspects: Floats) -> Floats:
    halves = np.sqrt(areas[:, None] * aspects[:, None] ** np.array([1, -1])) / 2
    return np.hstack([centres - halves, centres + halves])


def _with_specks_near(boxes: Floats, areas: Floats) -> Floats:
    """Specks beyond all other land are drawn in to its edge, in the same order."""
    seen, centres = boxes[areas >= min(UNSEEN, areas.mean() / 2)], centres_of(boxes)
    beyond = centres - np.clip(centres, seen[:, :2].min(axis=0), seen[:, 2:].max(axis=0))
    return np.asarray(boxes + np.tile(INSET_GAP * np.tanh(beyond / INSET_GAP) - beyond, 2))


def _with_narrow_straits(rings: Rings) -> Rings:
    widest = WIDEST_STRAIT * np.sqrt(np.abs(rings.areas).sum())
    firsts = np.flatnonzero(np.diff(rings.region, prepend=-1))
    points = rings.points.copy()
    for row in points:
        lows, highs = np.minimum.reduceat(row, firsts), np.maximum.reduceat(row, firsts)
        order = np.argsort(lows, kind="stable")
        gaps = lows[order[1:]] - np.maximum.accumulate(highs[order])[:-1]
        shifts = np.zeros(len(order))
        shifts[order[1:]] = np.maximum(gaps - widest, 0.0).cumsum()
        row -= shifts[rings.region]
    return rings.moved_to(points)


def _spread_evenly(places: Floats, areas: Floats) -> Floats:
    """Places in the same order from the west and from the north, filling a frame of area 1."""
    width, height = np.ptp(places, axis=0) + 1e-150
    aspect = np.clip(width / height, *PAGE_ASPECTS)
    spread = np.empty_like(places)
    for axis, length in enumerate((aspect**0.5, aspect**-0.5)):
        level = np.unique(places[:, axis], return_inverse=True)[1]
        totals = np.bincount(level, areas)
        spread[:, axis] = length * (totals.cumsum() - totals / 2)[level]
    return spread


def _place_insets(boxes: Floats, areas: Floats, corners: dict[int, Corner]) -> None:
    """Each goes along the top or bottom from its corner, as far in as the land lets it."""
    rest = np.delete(boxes, list(corners), axis=0)
    for corner in dict.fromkeys(corners.values()):
        # Mirrored, so that every corner is the top left one.
        inward = np.array([-1 if "right" in corner else 1, -1 if "bottom" in corner else 1])
        lows, highs = np.sort(rest.reshape(-1, 2, 2) * inward, axis=1).transpose(1, 0, 2)
        x, top = lows.min(axis=0)
        for region in (region for region, its in corners.items() if its == corner):
            side = np.sqrt(areas[region])
            under = (lows[:, 0] < x + side + INSET_GAP) & (highs[:, 0] > x - INSET_GAP)
            y = min(top, lows[under, 1].min(initial=np.inf) - INSET_GAP - side)
            boxes[region] = np.sort(np.array([[x, y], [x + side, y + side]]) * inward, 0).ravel()
            x += side + INSET_GAP
