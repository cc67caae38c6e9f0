"""What a good notched layout is, for one panel. Its search and its tuner both minimise this.

Lengths are in units of the square root of the land's area.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Project
from rectreport.objective.flow import Rings
from rectreport.objective.insets import Insets
from rectreport.objective.sides import is_wrong
from rectreport.objective.terrain import Terrain

CELLS = 16
"""Across each region's own picture of its guide."""
SMALLEST = 0.03
"""A region that is smaller than this share of the mean is laid out as if it were that large."""
LEAST_HEFT = 0.45
STOUT, WIDEST_STOUT = 0.55, 1.6
"""An arm is thin below this share of its region's side, or of so many times the usual side."""
OPEN_WATER = 0.22
"""Sea is a slit below this share of the usual side."""
LEAST_COAST = 0.06
"""The share of a region's outline that must be coast facing some way, for that to count."""
SEEN = 0.25
"""A border or a coast is hard to see below this share of the smaller region's side."""


@dataclass(frozen=True)
class Prices:
    """In the unit of the search's temperature."""

    guide: float = 21.0
    """For a region of the usual size that lies wholly off its guide."""
    distance: float = 50.0
    """And for each usual side by which it does."""
    outline: float = 4.0
    """For a length of a region's outline that is as long as its side."""
    thin: float = 20.0
    """For such a length along an arm or a slit, times the square of the width that it lacks."""
    hair: float = 25.0
    """And times the tenth power, so that an arm which must be thin can still be seen."""
    corner: float = 1.5
    """And more for a large region, whose notches are the ones that readers see."""
    piece: float = 0.1
    wrong_side: float = 20.0
    """For neighbours that touch on no side where the map has them."""
    false_coast: float = 16.0
    """For a side's length of coast that faces where the region has next to none. Without it, sea
    could run in between two neighbours for nothing."""
    short_border: float = 15.0
    """For a border or a coast that has shrunk to nothing."""
    fault: float = 200.0
    """For a lost border, a false contact or a crack. A search may mend one, but adds none."""


@dataclass(frozen=True, eq=False)
class Aims:
    """Arrays by owner end with the sea."""

    areas: Floats
    boxes: Floats
    """Of each region's guide."""
    outlines: Rings
    frames: Floats
    """The box round each region's guide, which `covered` divides into cells."""
    covered: Floats
    """For each region, how much of its guide lies above and to the left of each cell's corner."""
    trust: bool
    """Whether there is a guide to follow. A graph has none."""
    links: Ints
    """The pairs that may touch, with the lower place first."""
    is_border: Bools
    """For each, whether it must. A coast, or a touch at a point, need not."""
    seen: Floats
    """The length that each should have."""
    is_right: Bools
    """Whether its second may lie to the left of its first, above it, to its right and below it."""
    insets: Insets
    parted: tuple[tuple[int, int], ...] = ()
    """Pairs whose guides meet, but which must have water between them."""
    apart: frozenset[tuple[int, int]] = frozenset()
    """Pairs that the project forbids to touch."""
    prices: Prices = Prices()

    def allowing(self, pairs: Collection[tuple[int, int]]) -> "Aims":
        """With these pairs free to touch."""
        more = (0, len(pairs))
        return replace(
            self,
            links=np.vstack([self.links, *sorted(pairs)]),
            is_border=np.pad(self.is_border, more),
            seen=np.pad(self.seen, more),
            is_right=np.pad(self.is_right, (more, (0, 0))),
        )

    @property
    def sides(self) -> Floats:
        return np.sqrt(np.append(self.areas, 1 / len(self.areas)))

    @property
    def hefts(self) -> Floats:
        """Readers notice large regions more."""
        return np.maximum(self.sides / self.sides[-1], LEAST_HEFT)

    @property
    def stout(self) -> Floats:
        sides = self.sides
        return np.append(
            STOUT * sides[:-1].clip(max=WIDEST_STOUT * sides[-1]), OPEN_WATER * sides[-1]
        )


def owners_now(old: Arrangement, places: Sequence[int], aims: Aims) -> Ints:
    """Each rectangle's owner, from the place that each of its regions now has, or the sea's.

    An inland region that has gone joins its largest neighbour that may touch all the others.
    """
    sea, allowed = len(aims.areas), set(map(frozenset, aims.links.tolist()))
    before, pairs = old.owners, old.layout.contacts()[:, :2]
    owners = np.append(places, sea)[before]
    for gone in np.flatnonzero(np.equal(places, sea)):
        is_its = before == gone
        around = set(owners[pairs[is_its[pairs[:, ::-1]] & ~is_its[pairs]]].tolist())
        heirs = [it for it in around if all({it, other} in allowed for other in around - {it})]
        if heirs and sea not in around:
            owners[is_its] = max(heirs, key=aims.areas.__getitem__)
    return np.asarray(owners)


def milder(areas: Floats) -> Floats:
    """A speck could not be seen to have any shape, and its guide would be lost in rounding."""
    areas = np.hypot(areas, SMALLEST / len(areas))
    return np.asarray(areas / areas.sum())


def aims_for(project: Project, terrain: Terrain, areas: Floats) -> Aims:
    guide, places, areas = terrain.guide, terrain.places, milder(areas)
    geography, index = project.geography, project.geography.index
    sea, insets = len(areas), {index[id] for id in project.layout.insets}
    links: dict[tuple[int, int], tuple[bool, Bools]] = {}
    named = ((index[a], index[b]) for a, b in project.layout.apart if {a, b} <= index.keys())
    apart = frozenset((min(pair), max(pair)) for pair in named)
    anywhere = np.ones(4, dtype=bool)
    for first, second in ((index[a], index[b]) for a, b in geography.touches):
        if (min(first, second), max(first, second)) not in apart:
            links[min(first, second), max(first, second)] = False, anywhere
    ends = np.array(geography.border_indices, dtype=np.int64).reshape(-1, 2)
    wrong = is_wrong(places[ends[:, 1]] - places[ends[:, 0]], geography.borders)
    coastal = set(insets)
    for (first, second), its in zip(ends.tolist(), wrong & guide.is_true, strict=True):
        if insets.isdisjoint((first, second)):
            links[min(first, second), max(first, second)] = (
                True,
                np.roll(~its, 2 * (first > second)),
            )
        else:
            coastal |= {first, second}
    parted = tuple((index[a], index[b]) for a, b in geography.parted if {a, b} <= index.keys())
    for pair in parted:  # the water between them also reaches the regions at its ends
        around = [{other for link in links if it in link for other in link} for it in pair]
        coastal |= {*pair, *around[0] & around[1]}
    shores = {
        k: np.greater_equal(it.footprint.coast, min(LEAST_COAST, max(it.footprint.coast)))
        for k, it in enumerate(geography.regions)
        if it.footprint and any(it.footprint.coast)
    }
    if geography.kind != "map" or project.layout.exact:
        coastal = set(range(sea))
    coasts = shores | dict.fromkeys(coastal, anywhere)
    links |= {(region, sea): (False, coasts[region]) for region in sorted(coasts)}
    pairs = np.array(list(links), dtype=np.int64).reshape(-1, 2)
    is_border = np.array([it for it, _ in links.values()], dtype=bool)
    is_shown = is_border | (np.isin(pairs[:, 0], list(shores)) & (pairs[:, 1] == sea))
    sides = np.sqrt(np.append(areas, np.inf))
    frames, covered = _pictures(outlines := guide.outlines(areas))
    return Aims(
        areas=areas,
        boxes=guide.boxes(areas),
        outlines=outlines,
        frames=frames,
        covered=covered,
        trust=guide.is_true and not project.layout.exact,
        links=pairs,
        is_border=is_border,
        seen=SEEN * sides[pairs].min(axis=1).clip(max=WIDEST_STOUT / np.sqrt(sea)) * is_shown,
        is_right=np.array([it for _, it in links.values()], dtype=bool).reshape(-1, 4),
        insets=terrain.insets,
        parted=parted,
        apart=apart,
    )


def _pictures(outlines: Rings) -> tuple[Floats, Floats]:
    frames, covered = [], []
    for rings in outlines.by_region():
        low, size = rings.points.min(axis=1), np.maximum(rings.extent, 1e-9)
        cells = rings.moved_to((rings.points - low[:, None]) * (CELLS / size[:, None]))
        painted = cells.painted(np.ones(1), CELLS).clip(0, 1) * size.prod() / CELLS**2
        frames.append((*low, *low + size))
        covered.append(np.pad(painted.cumsum(axis=0).cumsum(axis=1), (1, 0)))
    return np.array(frames), np.array(covered)
