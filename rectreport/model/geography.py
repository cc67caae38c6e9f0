"""Regions and borders, whether they came from a map, a graph or a tree.

Coordinates are planar, in any one unit, with x to the east and y to the south as on a screen.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from rectreport.common.arrays import Bools, Floats

Point = tuple[float, float]
Pair = tuple[str, str]
Sides = tuple[float, float, float, float]
"""One number each for left, top, right and bottom."""


@dataclass(frozen=True)
class Footprint:
    """How a region's main land lies on the true map. Far-off parts do not count."""

    bounds: Sides
    area: float
    coast: Sides
    """The share of the outline that meets no other region, by the way it faces.

    The four sum to 0 for a landlocked region and to 1 for an island.
    """
    rings: tuple[Floats, ...] = field(default=(), compare=False, repr=False)
    """Closed, simplified rings (k × 2) with a positive signed area, or a negative one for holes."""


@dataclass(frozen=True)
class Region:
    id: str
    name: str
    short: str
    """The label for a rectangle too small for the name."""
    position: Point | None = None
    """Set for every region or for none. On a map, the centroid of the main land."""
    footprint: Footprint | None = None
    outline: tuple[Floats, ...] = field(default=(), compare=False, repr=False)
    """Simplified rings (k × 2, filled even-odd) for drawing, in a projection of their own."""
    land: tuple[Any, ...] = field(default=(), compare=False, repr=False)
    """Shapely's polygons in that projection, in full detail, with the largest first."""


@dataclass(frozen=True)
class Border:
    first: str
    second: str
    extent: Sides | None = None
    """How much of the border lies on each side of `first`, in map units. Maps only."""


@dataclass(frozen=True)
class Geography:
    kind: Literal["map", "graph", "tree"]
    regions: tuple[Region, ...]
    borders: tuple[Border, ...]
    """Each pair once. In a tree, `first` is the parent and children keep their order."""
    touches: tuple[Pair, ...] = ()
    """Pairs that meet only at a point or through a far-off part: no border, yet no false one."""
    corners: tuple[str, str, str, str] | None = None
    """A graph's top-left, top-right, bottom-right and bottom-left regions, if given."""
    builtin: str | None = None
    insets: Mapping[str, str] = field(default_factory=dict)
    """Regions that a built-in or downloaded map has moved from their place, and to which corner."""
    merged: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The region into which the project has merged each of a built-in map's."""
    credit: str = ""
    """Whose boundaries they are, if a report must say so."""
    parted: tuple[Pair, ...] = field(default=(), compare=False)
    """Pairs that meet on the true map, but whose border the project has removed."""

    @property
    def index(self) -> dict[str, int]:
        """Each id's place in `regions`."""
        return {region.id: place for place, region in enumerate(self.regions)}

    def marked(self, ids: Iterable[str]) -> Bools:
        """Whether each region is one of these."""
        chosen = set(ids)
        return np.array([region.id in chosen for region in self.regions])

    @property
    def border_indices(self) -> list[tuple[int, int]]:
        index = self.index
        return [(index[border.first], index[border.second]) for border in self.borders]
