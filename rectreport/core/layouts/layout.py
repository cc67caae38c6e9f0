"""A rectangular layout: its rectangles, maximal segments and contacts."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.core.errors import LayoutError
from rectreport.core.layouts import tiling
from rectreport.core.layouts.ordering import grid_boxes

if TYPE_CHECKING:
    import networkx as nx

Pair = tuple[Hashable, Hashable]

LEFT, TOP, RIGHT, BOTTOM = range(4)
POINT_CONTACT = 1e-13
"""A contact that data could break is only a point if shorter than this share of the frame."""


@dataclass(frozen=True)
class Segment:
    """An inner maximal segment: a straight wall, taken as far as it goes in both directions.

    Get them from `Layout.segments`. In the paper: sections 1 and 2.

    Attributes:
        axis: 0 for a vertical segment, at x = `at`; 1 for a horizontal one, at y = `at`.
        at: Where it lies on that axis.
        start: Where it begins on the other axis.
        stop: Where it ends.
        before: The rectangles to its left or above it, in order along it.
        after: Those to its right or below it.

    Examples:
        >>> core.Layout.from_rectangles({"a": (0, 0, 1, 1), "b": (1, 0, 3, 1)}).segments()
        [Segment(axis=0, at=1.0, start=0.0, stop=1.0, before=('a',), after=('b',))]
    """

    axis: int
    at: float
    start: float
    stop: float
    before: tuple[Hashable, ...]
    after: tuple[Hashable, ...]

    @property
    def is_one_sided(self) -> bool:
        """Whether it is a whole side of some rectangle."""
        return len(self.before) == 1 or len(self.after) == 1


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """A partition of a rectangle into rectangles, no four of which meet.

    Make one with `from_rectangles` or `from_sides`. In the paper: section 2.

    Attributes:
        boxes: Left, top, right and bottom of each rectangle, with y downwards.
        sides: The number of the maximal segment at each of those. Each axis has its own numbers,
            of which 0 and 1 are the frame.
        names: The rectangles' names, in the same order.

    Examples:
        Two rows of bricks, `a a b` above `c d d`:

        >>> bricks = core.Layout.from_rectangles(
        ...     {"a": (0, 0, 2, 1), "b": (2, 0, 3, 1), "c": (0, 1, 1, 2), "d": (1, 1, 3, 2)}
        ... )
        >>> len(bricks), bricks.is_one_sided
        (4, False)
    """

    boxes: Floats
    sides: Ints
    names: tuple[Hashable, ...]

    @classmethod
    def from_rectangles(
        cls,
        rectangles: ArrayLike | Mapping[Any, ArrayLike],
        names: Iterable[Hashable] | None = None,
    ) -> "Layout":
        """The layout that these rectangles form.

        Args:
            rectangles: Left, top, right and bottom of each, as rows or by name.
            names: Names for the rows. By default 0, 1, 2 and so on.

        Raises:
            LayoutError: They leave a gap, overlap, or meet four at a point.

        Examples:
            >>> core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)], "ab")
            <Layout of 2 rectangles, one-sided>
        """
        if isinstance(rectangles, Mapping):
            return cls.from_rectangles(list(rectangles.values()), rectangles)  # type: ignore[arg-type]
        boxes = tiling.as_boxes(rectangles)
        labels = tuple(range(len(boxes)) if names is None else names)
        if not len(set(labels)) == len(labels) == len(boxes):
            raise LayoutError(f"{len(boxes)} rectangles need {len(boxes)} different names.")
        boxes = tiling.checked(boxes, labels)
        sides = tiling.segment_ids(boxes)
        boxes.flags.writeable = sides.flags.writeable = False
        return cls(boxes, sides, labels)

    @classmethod
    def from_sides(cls, sides: ArrayLike, names: Iterable[Hashable] | None = None) -> "Layout":
        """Draw a layout on a grid, given which walls its rectangles share.

        This fixes it up to order-equivalence (section 2).

        Args:
            sides: For each rectangle, a number for the segment at its left, top, right and bottom.
            names: As for `from_rectangles`.

        Examples:
            >>> core.Layout.from_sides(bricks.sides, bricks.names).is_order_equivalent(bricks)
            True
        """
        return cls.from_rectangles(grid_boxes(tiling.as_boxes(sides).astype(np.int64)), names)

    @cached_property
    def numbering(self) -> tiling.Numbering:
        """One number for each maximal segment, the frame's four included.

        The vertical segments come first. `numbering.sides` has each rectangle's four numbers, and
        `numbering.frame` the frame's. A realisation is one coordinate for each (section 2 of the
        paper).

        Examples:
            >>> core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)]).numbering.sides.tolist()
            [[0, 3, 2, 4], [2, 3, 1, 4]]
        """
        return tiling.Numbering(self.sides)

    def __len__(self) -> int:
        return len(self.boxes)

    def __repr__(self) -> str:
        return f"<Layout of {len(self)} rectangles, {'one' if self.is_one_sided else 'two'}-sided>"

    def rectangles(self) -> dict[Hashable, tuple[float, ...]]:
        """Left, top, right and bottom, by name.

        Examples:
            >>> bricks.rectangles()["b"]
            (2.0, 0.0, 3.0, 1.0)
        """
        return dict(zip(self.names, map(tuple, self.boxes.tolist()), strict=True))

    def segments(self) -> list[Segment]:
        """The inner maximal segments, of which n rectangles have n - 1 (section 2).

        Examples:
            >>> [(s.before, s.after) for s in bricks.segments() if not s.is_one_sided]
            [(('a', 'b'), ('c', 'd'))]
        """
        flanks: dict[tuple[int, int], tuple[list[int], list[int]]] = {}
        for side in range(4):
            for rect in np.argsort(self.boxes[:, 1 - side % 2]).tolist():
                if (segment := int(self.sides[rect, side])) > 1:
                    flanks.setdefault((side % 2, segment), ([], []))[side < 2].append(rect)
        return [
            Segment(
                axis,
                at=float(self.boxes[after[0], axis]),
                start=float(self.boxes[after[0], 1 - axis]),
                stop=float(self.boxes[after[-1], 3 - axis]),
                before=tuple(self.names[rect] for rect in before),
                after=tuple(self.names[rect] for rect in after),
            )
            for (axis, _), (before, after) in sorted(flanks.items())
        ]

    @cached_property
    def is_one_sided(self) -> bool:
        """Whether each segment is a whole side of a rectangle: area-universal, by Theorem 3."""
        return len(self.guaranteed_contacts()) == len(self.contacts())

    def contacts(self, boxes: ArrayLike | None = None) -> Ints:
        """Rows (i, j, axis), with rectangle j just right of (0) or just below (1) rectangle i.

        Args:
            boxes: A realisation of this layout, to give its contacts instead.

        Examples:
            >>> sorted(bricks.contacts().tolist())
            [[0, 1, 0], [0, 2, 1], [0, 3, 1], [1, 3, 1], [2, 3, 0]]
        """
        drawn = self.boxes if boxes is None else np.asarray(boxes, dtype=np.float64)
        if drawn.shape != self.boxes.shape:
            raise ValueError(f"Give one realisation: {len(self)} rows of four numbers.")
        contacts = np.vstack([self._contacts_across(drawn, axis) for axis in (0, 1)])
        if boxes is None:
            return contacts
        first, second, axis = contacts.T
        length = np.minimum(drawn[first, 3 - axis], drawn[second, 3 - axis])
        length -= np.maximum(drawn[first, 1 - axis], drawn[second, 1 - axis])
        is_real = length > POINT_CONTACT * np.abs(drawn).max()
        return contacts[is_real | self._are_guaranteed(contacts)]

    def guaranteed_contacts(self) -> Ints:
        """The rows of `contacts` that hold for all areas.

        Examples:
            >>> sorted(bricks.guaranteed_contacts().tolist())
            [[0, 1, 0], [0, 2, 1], [1, 3, 1], [2, 3, 0]]
        """
        contacts = self.contacts()
        return contacts[self._are_guaranteed(contacts)]

    def changed_contacts(self, boxes: ArrayLike) -> tuple[list[Pair], list[Pair]]:
        """The pairs that a realisation has lost, and those that it has gained.

        Args:
            boxes: A realisation of this layout.

        Examples:
            >>> bricks.changed_contacts(core.realise(bricks, {"a": 1, "b": 2, "c": 2, "d": 1}))
            ([('a', 'd')], [('b', 'c')])
        """
        here, there = ({*map(tuple, self.contacts(b)[:, :2].tolist())} for b in (None, boxes))
        return self._named(here - there), self._named(there - here)

    def dual_graph(self) -> "nx.Graph":
        """A vertex for each rectangle, and an edge for each contact (section 2).

        Examples:
            >>> sorted(bricks.dual_graph()["a"])
            ['b', 'c', 'd']
        """
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from(self._named(self.contacts()[:, :2].tolist()))
        return graph

    def is_equivalent(self, other: "Layout") -> bool:
        """Whether rectangles of the same name have the same contacts on the same sides (section 2).

        Args:
            other: The layout to compare with.

        Examples:
            >>> moved = core.Layout.from_rectangles(core.realise(bricks, [1, 2, 2, 1]), "abcd")
            >>> bricks.is_equivalent(moved)
            False
        """
        return set(self.names) == set(other.names) and self._labels() == other._labels()

    def is_order_equivalent(self, other: "Layout") -> bool:
        """Whether rectangles of the same name lie on the same segments (section 2).

        Walls that meet a segment from opposite sides may have slid past each other.

        Args:
            other: The layout to compare with.

        Examples:
            >>> moved = core.Layout.from_rectangles(core.realise(bricks, [1, 2, 2, 1]), "abcd")
            >>> bricks.is_order_equivalent(moved)
            True
        """
        return set(self.names) == set(other.names) and self._flanks() == other._flanks()

    def _labels(self) -> set[tuple[Hashable, Hashable, int]]:
        return {(self.names[i], self.names[j], axis) for i, j, axis in self.contacts().tolist()}

    def _flanks(self) -> set[tuple[object, ...]]:
        return {(segment.axis, segment.before, segment.after) for segment in self.segments()}

    def _named(self, pairs: Iterable[Any]) -> list[Pair]:
        return [(self.names[i], self.names[j]) for i, j in sorted(pairs)]

    def _contacts_across(self, boxes: Floats, axis: int) -> Ints:
        """Walking along a segment, each rectangle that starts meets the latest one opposite."""
        count = len(self)
        segment = np.concatenate([self.sides[:, axis + 2], self.sides[:, axis]])
        start = np.tile(boxes[:, 1 - axis], 2)
        order = np.lexsort((start, segment))
        order = order[segment[order] > 1]
        steps = np.arange(len(order))
        before = order[np.maximum.accumulate(np.where(order < count, steps, 0))]
        after = order[np.maximum.accumulate(np.where(order >= count, steps, 0))] - count
        is_last_here = np.ones(len(order), dtype=bool)
        is_last_here[:-1] = (np.diff(segment[order]) != 0) | (np.diff(start[order]) != 0)
        return np.column_stack([before, after, np.full(len(order), axis)])[is_last_here]

    def _are_guaranteed(self, contacts: Ints) -> Bools:
        """Those on a one-sided segment, and the first and last on any."""
        first, second, axis = contacts.T
        starts, stops = self.boxes[:, 1::-1], self.boxes[:, :1:-1]
        sure = starts[first, axis] == starts[second, axis]
        sure |= stops[first, axis] == stops[second, axis]
        for rect, side in ((first, axis + 2), (second, axis)):
            flanks = 4 * self.sides + np.arange(4)
            sure |= np.bincount(flanks.ravel())[flanks[rect, side]] == 1
        return np.asarray(sure)
