"""What is drawn for one panel. Everything that draws, exports or judges a picture asks this.

Each kind is a module in `rectreport.shapes`. templates/script/types.d.ts has the same for a page.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.paths import rings_path
from rectreport.model.project import Panel, Project

CANVAS_WIDTH = 1000.0
KEY_SIDE, LARGEST_KEY_SIDE = 36.0, 130.0

Boxes = Floats
Groups = Sequence[Sequence[int]]
"""The regions of each group."""
Fills = Sequence[Sequence[str]]
"""For each part, its colour in each region."""


class Key(NamedTuple):
    """The square that shows a picture's scale. Its side is 0 if none will do."""

    value: float
    side: float
    is_rounded: bool = False
    corners: Sequence[Sequence[float]] = ()
    """Of what is drawn in the square, as shares of its side, if that is not all of it."""


class PlacedPanels(NamedTuple):
    """A project's panels on the canvas that all of them share."""

    shapes: Sequence["Shapes"]
    height: float
    scales: int
    """How many different scales they are drawn to."""
    gutter: float
    """The stroke between two regions."""


class Way(ABC):
    """The frames between one panel and another."""

    keyframes: Mapping[float, "Shapes"]
    """By the share of the way. They include 0 and 1."""

    @abstractmethod
    def at(self, share: float, *, late: bool) -> "Shapes":
        """What cannot blend is the end's if it is `late`, and until then the start's."""


class Shapes(ABC):
    """A panel's regions, or a frame between two panels. A region is known by its place.

    A cartogram has them in their own units, with y downwards. Only those that `placed` has put on
    the canvas can be drawn, at `zoom` pixels to its unit and with so many `decimals`.
    """

    kind: ClassVar[str]
    """Its name in messages, and in a page's data."""
    script: ClassVar[str] = ""
    """The module that draws it in a page, unless the page's main script can."""
    tag: ClassVar[str] = "path"
    """Of a region's element."""
    is_layout: ClassVar[bool] = True
    """Whether these are the layout's own walls, with its exact areas and its guarantee."""
    remedy: ClassVar[str] = ""
    """If they are not, what to try when they break a rule that the layout follows."""
    phrases: ClassVar[Mapping[str, str]] = {}
    """The keys of a page's phrases, and of those that it has in their place, if any.

    A kind that may leave a region out needs one for `undrawn`.
    """

    size: Floats
    """The width and height of what all the project's panels lie on, from 0, 0."""

    # Where the regions lie

    @abstractmethod
    def rings(self, region: int) -> list[Floats]:
        """The corners of its outline, clockwise, and then of any holes. None if it is not drawn."""

    @abstractmethod
    def cover(self, regions: Sequence[int]) -> Boxes:
        """Boxes that together cover these regions. There is at least one."""

    @property
    @abstractmethod
    def rooms(self) -> Boxes:
        """A box in each region for its label. One that is not drawn has a spot."""

    @property
    @abstractmethod
    def areas(self) -> Floats:
        """0 for a region that is not drawn."""

    @property
    @abstractmethod
    def centres(self) -> Floats: ...

    @property
    def rows(self) -> tuple[float, float]:
        """The top and bottom of the land."""
        boxes = self.cover(range(len(self.rooms)))
        return float(boxes[:, 1].min()), float(boxes[:, 3].max())

    # Which of them touch

    @property
    @abstractmethod
    def contacts(self) -> Ints:
        """Rows of two regions that share an edge, and 0 or 1 if the second is right or below.

        A ragged border has a row for each way that it faces.
        """

    @property
    def meetings(self) -> set[tuple[int, int]]:
        """The pairs that a reader sees as neighbours, each with its lower place first."""
        return pairs_of(self.contacts)

    @property
    def guaranteed(self) -> set[tuple[int, int]]:
        """Those of them that any other numbers would keep."""
        return set()

    # All of a project's panels together

    @classmethod
    @abstractmethod
    def placed(
        cls, panels: Sequence[Self], project: Project, groups: Groups, *, shared_fills: bool
    ) -> PlacedPanels:
        """With `shared_fills`, neighbours may have one colour."""

    @classmethod
    @abstractmethod
    def ways(cls, panels: Sequence[Self]) -> Sequence[Way]:
        """From each to the next, and from the last back to the first."""

    @classmethod
    def forms(cls, panels: Sequence[Self]) -> list[list[Floats]] | None:
        """If each region's outline only stretches, rings that span all that it looks like."""
        return None

    @classmethod
    def remark(cls, panels: Sequence[Self], project: Project) -> str:
        """What a build should say of them, after its summary."""
        return ""

    # Drawing

    @abstractmethod
    def key(self, panel: Panel) -> Key: ...

    @property
    def island_sizes(self) -> Floats:
        """How large each region's piece of land looks. It is endless if it must always be drawn."""
        return np.full(len(self.rooms), np.inf)

    def outlines(self, regions: Sequence[int], zoom: float, decimals: int) -> list[str]:
        return [rings_path((it * zoom for it in self.rings(k)), decimals) for k in regions]

    def elements(self, zoom: float, decimals: int) -> list[dict[str, str]]:
        """The attributes that give each region's element its shape."""
        return [{"d": path} for path in self.outlines(range(len(self.rooms)), zoom, decimals)]

    @abstractmethod
    def part_paths(
        self, fills: Fills, fractions: Floats, hidden: Bools, zoom: float, decimals: int
    ) -> Iterator[tuple[int, str, str]]:
        """A part, a fill and a path for each colour of each part. `fractions` has a row a part."""

    @abstractmethod
    def group_path(self, hidden: Bools, zoom: float, decimals: int) -> str:
        """The lines round the groups."""

    @property
    def seam_width(self) -> float:
        """Of the lines inside a region, if it has any."""
        return 0

    def seam_path(self, zoom: float, decimals: int) -> str:
        return ""

    def loose_paths(self, fill_of: Callable[[int, int], str], zoom: float) -> dict[str, str]:
        """The pieces that have left their regions on the way, by the fill of region and part."""
        return {}

    # For other programs

    def layout_keys(self) -> dict[str, Any]:
        """What `layout.json` says of all the panels."""
        return {}

    def layout_entry(self, region: int, panel: Panel) -> dict[str, Any]:
        """What `layout.json` says of a region beside its box."""
        return {}

    def tooltip_counts(self, panel: Panel) -> dict[str, list[int]]:
        """A number for each region that its value does not tell, by the key of its phrase."""
        return {}

    @abstractmethod
    def page_data(self) -> Any:
        """A panel's `shape`, for a page's script."""

    @abstractmethod
    def shared_data(self) -> dict[str, Any]:
        """What the script needs that is the same for every panel."""

    def resizing_data(self) -> dict[str, Any]:
        """What it needs to draw this panel again with a reader's numbers, if it can."""
        return {}


class Stretching(Shapes):
    """Shapes that keep their corners in every frame, so that one path can turn into the next."""

    @classmethod
    @abstractmethod
    def tracks(cls, frames: Sequence[Self], zoom: float) -> list[list[str]]:
        """Each region's outline in each frame."""

    @classmethod
    @abstractmethod
    def part_tracks(
        cls, frames: Sequence[Self], fractions: Floats, zoom: float
    ) -> dict[tuple[int, int], list[str]]:
        """The same by part and region, for those that are ever there. Each frame has fractions."""

    @abstractmethod
    def group_track(self, hidden: Bools, zoom: float) -> str:
        """As `group_path`, with the lines that have no length in this frame too."""


def pairs_of(contacts: Ints) -> set[tuple[int, int]]:
    return {(low, high) for low, high in np.sort(contacts[:, :2]).tolist()}
