"""A layout with no drawing, in plain lists, and the local changes that turn it into another."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from rectreport.core.layout import Layout

FRAME_SIDES = 4
NONE = -1


@dataclass(slots=True)
class Walls:
    """Which segments each rectangle lies between. The regions come first, then the fillers."""

    sides: list[list[int]]
    """For left, top, right and bottom, each rectangle's segment. The frame's are 0 to 3."""
    origins: list[int]
    """Each rectangle's place in what this was copied from, or NONE."""
    edited: list[tuple[int, int]] = field(default_factory=list)
    """Segments whose flanks have changed, each with its axis."""

    @classmethod
    def of(cls, layout: Layout) -> "Walls":
        numbering = layout.numbering
        order = np.append(numbering.frame, np.delete(np.arange(numbering.count), numbering.frame))
        return cls(order.argsort()[numbering.sides].T.tolist(), list(range(len(layout))))

    def __len__(self) -> int:
        return len(self.origins)

    def copy(self) -> "Walls":
        return Walls([it[:] for it in self.sides], list(range(len(self.origins))))

    def having(self, segment: int, side: int) -> list[int]:
        """The rectangles that have the segment at this side."""
        column = self.sides[side]
        if (count := column.count(segment)) == 1:
            return [column.index(segment)]
        found, rect = [], -1
        for _ in range(count):
            found.append(rect := column.index(segment, rect + 1))
        return found

    def facing(self, rect: int, side: int) -> list[int]:
        return self.having(self.sides[side][rect], side ^ 2)

    def flank(self, segment: int, side: int) -> list[int]:
        """The same as `having`, in order along the segment."""
        if len(found := self.having(segment, side)) < 2:
            return found
        lows, highs = self.sides[~side & 1], self.sides[~side & 1 | 2]
        if len(found) == 2:
            return found if highs[found[0]] == lows[found[1]] else found[::-1]
        starting = {lows[it]: it for it in found}
        (wall,) = starting.keys() - [highs[it] for it in found]
        for k in range(len(found)):
            found[k] = rect = starting[wall]
            wall = highs[rect]
        return found

    def two_sided(self) -> tuple[int, int] | None:
        """An edited segment that is no rectangle's whole side, with its axis."""
        sides = self.sides
        for segment, axis in reversed(self.edited):
            if sides[axis].count(segment) > 1 and sides[axis + 2].count(segment) > 1:
                return segment, axis
        return None

    def stretch(self, own: list[int], facing: list[int], side: int, end: int) -> None:
        """At the first (0) or last (1) end of two flanks, `own` grows over the one at its `side`.

        If it is alone on its flank, the other grows. If both are, the wall between them turns.
        """
        sides, outer = self.sides, (~side & 1) + 2 * end
        grower, yielder = own[-end], facing[-end]
        if len(own) == 1 < len(facing):
            grower, yielder, side = yielder, grower, side ^ 2
        elif len(own) == 1:
            sides[side ^ 2][yielder] = sides[side ^ 2][grower]
            sides[outer ^ 2][grower] = sides[side][grower]
            self.edited.append((sides[side ^ 2][grower], side & 1))
        sides[side][grower] = sides[side][yielder]
        sides[outer][yielder] = sides[outer ^ 2][grower]
        self.edited += (sides[side][grower], side & 1), (sides[outer][yielder], outer & 1)

    def cross(self, before: list[int], after: list[int], axis: int) -> None:
        """Cut a segment short of these last rectangles of its flanks, by joining two walls."""
        sides, across = self.sides, 1 - axis
        kept, spare = sides[across][before[0]], sides[across][after[0]]
        self._rename(spare, kept, (across, across + 2))
        for side, rects in ((axis + 2, before), (axis, after)):
            for rect in rects:
                sides[side][rect] = spare
        self.edited += (kept, across), (spare, axis)

    def insert(self, rect: int) -> None:
        """Add a rectangle that lies nowhere until it is wedged in."""
        for column in (*self.sides, self.origins):
            column.insert(rect, NONE)

    def wedge(self, rect: int, run: list[int], side: int) -> None:
        """Put the one rectangle that lies nowhere along this side of a run of others."""
        sides, low, wall = self.sides, ~side & 1, self._last_segment()
        sides[side][rect], sides[side ^ 2][rect] = sides[side][run[0]], wall
        sides[low][rect], sides[low + 2][rect] = sides[low][run[0]], sides[low + 2][run[-1]]
        for other in run:
            sides[side][other] = wall
        self.edited += [(column[rect], k & 1) for k, column in enumerate(sides)]

    def flood(self, run: list[int], side: int) -> None:
        self.insert(filler := len(self.origins))
        self.wedge(filler, run, side)

    def can_drain(self, filler: int, side: int) -> bool:
        wall = self.sides[side][filler]
        return wall >= FRAME_SIDES and self.sides[side].count(wall) == 1

    def drain(self, filler: int, side: int) -> None:
        """Take a filler out, letting the rectangles at its `side` spread over it."""
        wall, far, last = (
            self.sides[side][filler],
            self.sides[side ^ 2][filler],
            self._last_segment(),
        )
        for column in (*self.sides, self.origins):
            del column[filler]
        self._rename(wall, far, (side ^ 2,))
        self._rename(last, wall, (0, 1, 2, 3))
        self.edited.append((far, side & 1))
        self.edited = [(wall if it == last else it, axis) for it, axis in self.edited if it != wall]

    def join_fillers(self, regions: int) -> None:
        """Make one of any two that form a rectangle, along the edited segments."""
        sides = self.sides
        while self.edited:
            segment, axis = self.edited.pop()
            if sides[axis].count(segment) == 1 == sides[axis + 2].count(segment):
                after, before = sides[axis].index(segment), sides[axis + 2].index(segment)
                if min(before, after) >= regions:
                    self.edited += [(sides[it][after], 1 - axis) for it in (1 - axis, 3 - axis)]
                    self.drain(max(before, after), axis + 2 * (before > after))

    def swap(self, first: int, second: int) -> None:
        for column in self.sides:
            column[first], column[second] = column[second], column[first]

    def _last_segment(self) -> int:
        """A layout has one inner segment fewer than it has rectangles."""
        return FRAME_SIDES + len(self.origins) - 2

    def _rename(self, old: int, new: int, sides: Sequence[int]) -> None:
        for side in sides:
            column = self.sides[side]
            for _ in range(column.count(old)):
                column[column.index(old)] = new
