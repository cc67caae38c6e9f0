"""A project after reading and joining: nothing in it refers to a file's layout any more."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, Protocol

from rectreport.common.grids import SQUARES, Cell, Grid
from rectreport.model.formula import Formula
from rectreport.model.geography import Geography, Pair
from rectreport.model.presentation import Presentation

Guarantee = Literal["universal", "fitted"]
ShapeKind = Literal["rectangles", "notched"]
Effort = Literal["quick", "normal", "thorough"]
Corner = Literal["top-left", "top-right", "bottom-left", "bottom-right"]
BEARINGS = ("west_of", "north_of", "east_of", "south_of")
"""In the order of a rectangle's sides."""
ROUNDING = 1e-9
TILE_METHOD = 2


@dataclass(frozen=True)
class Placing:
    """A rule of `layout.place`."""

    region: str
    """The region to place."""
    north_of: str | None = None
    """Its centre is above this region's, in every panel."""
    south_of: str | None = None
    east_of: str | None = None
    west_of: str | None = None
    at: tuple[float, float] | None = None
    """It is as near as it can be to these shares of the frame, from the left and from the top."""

    @property
    def bearings(self) -> dict[str, str]:
        return {key: other for key in BEARINGS if (other := getattr(self, key)) is not None}

    @property
    def regions(self) -> tuple[str, ...]:
        return self.region, *self.bearings.values()


@dataclass(frozen=True)
class LayoutOptions:
    """The `layout:` mapping, key for key, with regions given by id."""

    guarantee: Guarantee = "universal"
    """`universal` keeps every contact for any data; `fitted` keeps more borders for this data."""
    exact: bool = False
    """Draw exactly the graph's edges with no fillers, or fail."""
    effort: Effort = "normal"
    """How many steps the search takes."""
    seed: int = 0
    """Another seed gives another layout."""
    keep: tuple[Pair, ...] = ()
    """Borders that must be kept."""
    balance: float = 0.5
    """From 0 (shapes matter most) to 1 (borders matter most)."""
    aspect: float | None = None
    """The frame's width over its height; the search chooses if not given."""
    sea: bool = True
    """With `false` the regions fill the whole frame."""
    insets: Mapping[str, Corner] = field(default_factory=dict)
    """Regions to draw apart from the rest, each in a corner of the frame."""
    apart: tuple[Pair, ...] = ()
    """Pairs of regions that must not touch."""
    place: tuple[Placing, ...] = ()
    """Where regions must lie."""
    shapes: ShapeKind = "rectangles"
    """With `notched`, a region may have more corners, and every border is kept for any data."""


@dataclass(frozen=True)
class Part:
    """One share of every rectangle in a panel."""

    column: str
    label: str
    values: tuple[float | None, ...]


@dataclass(frozen=True)
class Panel:
    id: str
    values: tuple[float | None, ...]
    """One for each region, in the regions' order. None is missing. Some `sizes` are positive."""
    dataset: str
    """The id of its dataset. Panels that share one are a series, in order."""
    title: str
    """The dataset's title."""
    step: str | None = None
    """The time or column that tells it from the rest of its series, as shown to readers."""
    unit: str = ""
    format: str | None = None
    measure: Literal["area", "perimeter"] = "area"
    multiplier: float = 1
    """What the table counted in. The values are already multiplied by it."""
    parts: tuple[Part, ...] = ()
    """They add up to each value, or to less, allowing for rounding."""
    singular: str = ""
    """What one of the unit is called, if the project says."""
    accepts_gaps: bool = False
    """Whether its dataset says that values may go missing."""
    tile: float | None = None
    """What one tile is worth, if it is drawn as tiles. Then all the project's panels are."""
    is_equal: bool = False
    """Whether every region counts 1, so that a value says nothing."""
    parts_as: Literal["auto", "counts", "shares"] = "auto"
    is_rest_blank: bool = False
    """Whether what its parts leave over is only what the table gives to no part."""
    adds_up: bool = True
    """A rate does not, and so it has no totals."""
    awaited: tuple[tuple[int, float], ...] = ()
    """In a live report, regions that have no value yet, and the size that each keeps."""
    signed: tuple[float | None, ...] = ()
    """In a panel of gains and losses, the values with their signs."""
    formula: Formula | None = None
    is_newest: bool = True
    """Whether no panel of its dataset is for a later time."""
    elsewhere: "Panel | None" = None
    """The same for the rows of `tally.also`, which count in totals but are not on the map."""

    @property
    def figures(self) -> tuple[float | None, ...]:
        """What is said of each region."""
        return self.signed or self.values

    @property
    def sizes(self) -> tuple[float | None, ...]:
        """What is drawn: the values, and the sizes of the regions that await theirs."""
        if not (kept := dict(self.awaited)):
            return self.values
        return tuple(kept.get(region, value) for region, value in enumerate(self.values))

    @property
    def remainders(self) -> list[float | None]:
        """What each region's parts leave of its value."""
        rests: list[float | None] = []
        for whole, *parts in zip(self.values, *(part.values for part in self.parts), strict=True):
            rest = (whole or 0) - math.fsum(filter(None, parts))
            rests.append(whole and (float(f"{rest:.12g}") if rest > ROUNDING * whole else 0.0))
        return rests


@dataclass(frozen=True)
class Absentee:
    """A region that is left off the map for lack of data."""

    name: str
    categories: frozenset[str] = frozenset()
    """The categories and groups whose totals it would have been in."""


@dataclass(frozen=True)
class HexFile:
    """A HexJSON file that cells came from."""

    path: Path
    layout: str
    start: tuple[int, int]
    """Its `q` and `r` for the cell 0, 0. Both are even."""
    digest: str
    """Of where all its hexes lie, drawn or not."""


@dataclass(frozen=True)
class TileOptions:
    each: float | Literal["auto"]
    """What a tile is to be worth."""
    place: str
    """Where the project says so."""
    grid: Grid = SQUARES
    cells: Mapping[str, Cell] = field(default_factory=dict)
    """By id, each region's one tile, if a file says where they go."""
    method: int = TILE_METHOD
    """How tiles are laid. A lock that was made with an earlier method holds its project to it."""
    file: HexFile | None = None
    """Where `cells` came from."""
    needs_cells: bool = False
    """Whether the project names that file for its tiles. A map's cells serve only if they fit."""
    is_sketched: bool = False
    """Whether its lock was made for one tile a region."""
    is_the_map: bool = False
    """Whether the cells are all the map that there is, so that they keep borders by definition."""


class Origin(Protocol):
    """The Python objects that a project was made from, which can be read again as files can."""

    def geography(self, ids: Sequence[str]) -> Geography | None: ...


@dataclass(frozen=True)
class Project:
    """Regions, their values and the settings, after all files are read and joined.

    Get one from `load` or `make_project`, and pass it to `find_layout` or `realise`. Its fields
    may change between releases.

    Examples:
        >>> project = rectreport.make_project("world", {"people": {"Peru": 34, "Chile": 20}})
        >>> isinstance(project, rectreport.Project)
        True
    """

    geography: Geography
    panels: tuple[Panel, ...]
    layout: LayoutOptions = LayoutOptions()
    presentation: Presentation = field(default_factory=Presentation)
    path: Path | None = None
    """The project file, if it came from one."""
    origin: Origin | None = field(default=None, compare=False, repr=False)
    files: tuple[Path, ...] = ()
    """Every file of the user's that was read."""
    guesses: tuple[str, ...] = ()
    """What the readers decided by themselves, each with the key that overrides it."""
    notes: tuple[str, ...] = ()
    """What every build mentions though nothing is wrong."""
    warnings: tuple[str, ...] = ()
    undrawn: tuple[Panel, ...] = ()
    """Of datasets with `draw: false`. Their values may be negative, or all missing."""
    absent: tuple[str, ...] = ()
    """The ids of the regions that were left out only for lack of data."""
    absentees: Mapping[str, Absentee] = field(default_factory=dict)
    """The same regions, by id."""
    lacking: tuple[str, ...] = ()
    """The ids of those among them that every total should have had."""
    overridden: Mapping[str, Any] = field(default_factory=dict)
    """The `layout` options that a flag or an argument replaced, each as the project had it."""
    tiles: TileOptions | None = None
    slips: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """In a live project, the warnings that point to a slip of the keyboard, by kind and subject."""

    @property
    def insets(self) -> list[str]:
        """The regions that the map or the layout has moved from their true place."""
        return list(dict.fromkeys([*self.geography.insets, *self.layout.insets]))

    @property
    def clears_insets(self) -> bool:
        """Whether water is kept round them. The first method's tiles must stay as they were."""
        return not (self.tiles and self.tiles.method == 1)

    @property
    def lacking_names(self) -> list[str]:
        """What readers call the regions in `lacking`."""
        return [self.absentees[id].name for id in self.lacking]


def in_colour(project: Project, place: int) -> Project:
    """With another of its list of colours first."""
    others = list(project.presentation.colourings)
    look = replace(project.presentation, colour=others.pop(place), other_colours=tuple(others))
    return replace(project, presentation=look) if place else project
