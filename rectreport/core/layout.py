"""A rectangular layout: its rectangles, maximal segments and contacts."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.phrases import listing
from rectreport.core.errors import LayoutError

if TYPE_CHECKING:
    import networkx as nx


ROUNDING = 1e-12
"""The share of the frame by which coordinates may differ and yet be meant as one."""
_CORNERS = np.array([[0, 1], [2, 3], [2, 1], [0, 3]])
_CORNER_SIGNS = np.array([1, 1, -1, -1])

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


class Numbering:
    """The segments of both axes in one run: the vertical ones, then the horizontal ones."""

    def __init__(self, by_axis: Ints) -> None:
        self.vertical = int(by_axis[:, ::2].max()) + 1
        """How many are vertical. On each axis, the first two are the frame."""
        self.sides: Ints = by_axis + self.vertical * np.array([0, 1, 0, 1])
        self.frame: Ints = np.array([0, self.vertical, 1, self.vertical + 1])
        self.count = int(self.sides.max()) + 1

    def coordinates(self, boxes: Floats) -> Floats:
        """Where each segment lies, in one realisation or in each of several."""
        at = np.zeros((*boxes.shape[:-2], self.count))
        at[..., self.sides] = boxes
        return at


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
        boxes = _as_boxes(rectangles)
        labels = tuple(range(len(boxes)) if names is None else names)
        if not len(set(labels)) == len(labels) == len(boxes):
            raise LayoutError(f"{len(boxes)} rectangles need {len(boxes)} different names.")
        boxes = _checked(boxes, labels)
        sides = _segment_ids(boxes)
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
        return cls.from_rectangles(grid_boxes(_as_boxes(sides).astype(np.int64)), names)

    @cached_property
    def numbering(self) -> Numbering:
        """One number for each maximal segment, the frame's four included.

        The vertical segments come first. `numbering.sides` has each rectangle's four numbers, and
        `numbering.frame` the frame's. A realisation is one coordinate for each (section 2 of the
        paper).

        Examples:
            >>> core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)]).numbering.sides.tolist()
            [[0, 3, 2, 4], [2, 3, 1, 4]]
        """
        return Numbering(self.sides)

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


@dataclass(frozen=True)
class Counterexample:
    """Areas that break one of a layout's contacts. `counterexample` returns one.

    In the paper: the proof of Theorem 3.

    Attributes:
        segment: A maximal segment that is the side of no rectangle.
        contact: Two rectangles that touch across it.
        weights: Areas under which they do not.

    Examples:
        >>> bricks = core.Layout.from_rectangles(
        ...     {"a": (0, 0, 2, 1), "b": (2, 0, 3, 1), "c": (0, 1, 1, 2), "d": (1, 1, 3, 2)}
        ... )
        >>> evidence = core.counterexample(bricks)
        >>> lost, _ = bricks.changed_contacts(core.realise(bricks, evidence.weights))
        >>> evidence.contact, lost
        (('a', 'd'), [('a', 'd')])
    """

    segment: Segment
    contact: tuple[Hashable, Hashable]
    weights: dict[Hashable, float]


def counterexample(layout: Layout) -> Counterexample | None:
    """Evidence that a layout is not area-universal, or None if it is.

    In the paper: Theorem 3, by which there is evidence just when the layout is not one-sided.

    Args:
        layout: Any layout.

    Examples:
        >>> core.counterexample(core.tree_layout(nx.star_graph(3))) is None
        True
    """
    guaranteed = set(map(tuple, layout.guaranteed_contacts().tolist()))
    fragile = (row for row in map(tuple, layout.contacts().tolist()) if row not in guaranteed)
    if (found := next(fragile, None)) is None:
        return None
    before, after, axis = found
    low, high = 1 - axis, 3 - axis
    pair = layout.names[before], layout.names[after]
    segment = next(s for s in layout.segments() if pair[0] in s.before and pair[1] in s.after)
    # Walls that meet a segment from opposite sides can always be slid past each other.
    can_lead = pair[0] != segment.before[-1] and pair[1] != segment.after[0]
    leader, follower = (before, after) if can_lead else (after, before)
    slide = np.array([[layout.sides[leader, high], layout.sides[follower, low]]])
    boxes = grid_boxes(layout.sides, (slide[:0], slide) if axis == 0 else (slide, slide[:0]))
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1).astype(float)
    return Counterexample(segment, pair, dict(zip(layout.names, areas.tolist(), strict=True)))


def _as_boxes(rectangles: ArrayLike) -> Floats:
    try:
        boxes = np.array(rectangles, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise LayoutError(f"The rectangles are not rows of numbers: {error}") from error
    if boxes.ndim != 2 or boxes.shape[1] != 4 or not len(boxes):
        raise LayoutError("Give one or more rectangles, each as left, top, right and bottom.")
    return boxes


def _checked(boxes: Floats, names: Sequence[Hashable]) -> Floats:
    """The boxes, with rounding errors closed up if that is all that keeps them from tiling."""
    _check_extents(boxes, names)
    if _fault(boxes) is not None:
        boxes = _snapped(boxes)
        _check_extents(boxes, names)
    if fault := _fault(boxes):
        (x, y), trouble = fault
        there = (boxes[:, :2] <= (x, y)).all(axis=1) & (boxes[:, 2:] >= (x, y)).all(axis=1)
        near = listing(names[k] for k in np.flatnonzero(there).tolist())
        raise LayoutError(f"{trouble} at ({x:g}, {y:g}){f', by {near}' if near else ''}.")
    return boxes


def _check_extents(boxes: Floats, names: Sequence[Hashable]) -> None:
    sound = np.isfinite(boxes).all(axis=1) & (boxes[:, 2:] > boxes[:, :2]).all(axis=1)
    if not sound.all():
        raise LayoutError(
            f"Rectangle {names[int(sound.argmin())]} is {boxes[sound.argmin()].tolist()}; it needs "
            "finite numbers with left < right and top < bottom."
        )


def _fault(boxes: Floats) -> tuple[tuple[float, float], str] | None:
    """Signed corners are the mixed derivative of the cover, so they cancel just for a tiling."""
    frame = np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])
    corners = np.vstack([boxes, frame])[:, _CORNERS].reshape(-1, 2)
    signs = np.concatenate([np.tile(_CORNER_SIGNS, len(boxes)), -_CORNER_SIGNS])
    order = np.lexsort(corners.T)
    corners = corners[order]
    firsts = np.flatnonzero(np.r_[True, (corners[1:] != corners[:-1]).any(axis=1)])
    excess = np.add.reduceat(signs[order], firsts)
    if excess.any():
        first = np.flatnonzero(excess)[0]
        trouble = "Rectangles overlap" if excess[first] > 0 else "The rectangles leave a gap"
        return tuple(corners[firsts[first]]), trouble
    crossings = firsts[np.diff(firsts, append=len(corners)) > 2]
    if len(crossings):
        return tuple(corners[crossings[0]]), "Four rectangles meet, where a layout allows three,"
    return None


def _snapped(boxes: Floats) -> Floats:
    snapped = boxes.copy()
    for axis in (0, 1):
        values, where = np.unique(boxes[:, axis::2], return_inverse=True)
        is_new = np.diff(values, prepend=-np.inf) > ROUNDING * np.abs(values).max()
        snapped[:, axis::2] = values[is_new][is_new.cumsum() - 1][where.reshape(-1, 2)]
    return snapped


def _segment_ids(boxes: Floats) -> Ints:
    """The maximal segment of each side. On each axis, 0 and 1 are the frame's low and high side."""
    sides = np.empty(boxes.shape, dtype=np.int64)
    for side in range(4):
        start, stop = boxes[:, 1 - side % 2], boxes[:, 3 - side % 2]
        order = np.lexsort((start, boxes[:, side]))
        continues = (np.diff(boxes[order, side]) == 0) & (start[order[1:]] == stop[order[:-1]])
        run = np.r_[0, (~continues).cumsum()]
        # Low sides begin with the frame and high sides end with it; the other runs pair off.
        ids = np.where(run > 0, run + 1, 0) if side < 2 else np.where(run < run[-1], run + 2, 1)
        sides[order, side] = ids
    return sides


def grid_boxes(sides: Ints, orders: tuple[Ints, Ints] | None = None) -> Ints:
    """Draw rectangles on their segments, keeping also the arcs in `orders` for x and for y."""
    boxes = np.empty_like(sides)
    for axis in (0, 1):
        ends = sides[:, axis::2]
        arcs = ends if orders is None else np.vstack([ends, orders[axis]])
        labels, arcs = np.unique(arcs, return_inverse=True)
        arcs = arcs.reshape(-1, 2)
        boxes[:, axis::2] = _ranks(len(labels), arcs)[arcs[: len(ends)]]
    return boxes


def _ranks(count: int, arcs: Ints) -> Ints:
    """A different rank for each of `count` segments, rising along every (earlier, later) arc."""
    by_earlier = arcs[np.argsort(arcs[:, 0], kind="stable")]
    later = by_earlier[:, 1].tolist()
    starts = np.searchsorted(by_earlier[:, 0], np.arange(count + 1)).tolist()
    waiting = np.bincount(arcs[:, 1], minlength=count).tolist()
    order = [segment for segment in range(count) if not waiting[segment]]
    for segment in order:
        for following in later[starts[segment] : starts[segment + 1]]:
            waiting[following] -= 1
            if not waiting[following]:
                order.append(following)
    if len(order) < count:
        raise LayoutError("The sides go round in a circle: a segment would lie before itself.")
    return np.argsort(order)
