"""Perimeter cartograms, by linear programming (section 5 of the paper)."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_matrix, diags, hstack, identity, vstack
from scipy.sparse.linalg import lsmr

from rectreport.common.arrays import Floats, Ints
from rectreport.common.phrases import listing
from rectreport.core.areas import Weights, weight_array
from rectreport.core.errors import ImpossibleError, PrecisionError, shrink
from rectreport.core.layout import Layout

LEAST_ROOM = 1e-7
"""An extent under this share of its rectangle's perimeter counts as none."""
ROUNDING = 1e-12
WIDEST_SPREAD = 1e6
"""Between perimeters further apart than this, a thin side cannot be told from none."""
INFEASIBLE = 2
UNDECIDED = "A drawing may or may not exist."
ROOM_KEPT = 0.5
FRAME_WEIGHT = 2.0
FREE_SIZE = 0.2
"""The typical perimeter's share that stands in for one that is not given."""
TOLERANCE = 1e-7


def realise_perimeters(
    layout: Layout,
    perimeters: Weights,
    *,
    frame: tuple[float, float] | None = None,
    aspect: float = 1.0,
    equivalent: bool = True,
) -> Floats:
    """Move a layout's walls until its rectangles have the given perimeters.

    In the paper: section 5 and Theorem 4. By Theorem 2, a given frame allows only one drawing.

    Args:
        layout: Any layout.
        perimeters: Positive numbers, by name or in the layout's order. A rectangle with NaN, or
            left out of a mapping, is free.
        frame: A width and a height. Without it, the rectangles are kept near to square.
        aspect: The width over height to keep the frame near to, if `frame` is not given.
        equivalent: With False, contacts may change.

    Returns:
        Left, top, right and bottom of each rectangle.

    Raises:
        ImpossibleError: There is no such drawing.

    Examples:
        >>> pair = core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)])
        >>> core.realise_perimeters(pair, [4, 8], frame=(4, 1)).round(9).tolist()
        [[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 4.0, 1.0]]
    """
    wanted = weight_array(layout.names, perimeters, blanks=True)
    if wanted.ndim != 1 or np.isnan(wanted).all():
        raise ValueError("Give one panel, with at least one perimeter.")
    if frame is not None and not (len(frame) == 2 and all(0 < side < np.inf for side in frame)):
        raise ValueError(f"frame is {frame}; it must be a positive width and height.")
    problem = _Problem(layout, wanted, frame, equivalent, aspect)
    known = np.flatnonzero(~np.isnan(wanted)).tolist()
    room = problem.most_room(known)
    if room < LEAST_ROOM:
        conflict = shrink(known, problem.has_no_drawing)
        names = [layout.names[rect] for rect in conflict]
        in_frame = "" if frame is None else " in this frame"
        raise ImpossibleError(
            f"No drawing of this layout{in_frame} gives {listing(names)} their perimeters at once.",
            names,
        )
    boxes = problem.squarest(known, ROOM_KEPT * room)
    error = float(np.nanmax(np.abs(2 * (boxes[:, 2:] - boxes[:, :2]).sum(axis=1) / wanted - 1)))
    if not error <= TOLERANCE:
        raise PrecisionError(f"Floating point holds these perimeters only to {error:.1e}.", error)
    return boxes


def can_have_perimeters(layout: Layout, perimeters: Floats) -> bool:
    """Raises PrecisionError if the solver cannot tell."""
    known = np.flatnonzero(~np.isnan(perimeters)).tolist()
    return _Problem(layout, perimeters, None, True).most_room(known) >= LEAST_ROOM


class _Problem:
    """The unknowns are the segments' coordinates, in units of the typical perimeter."""

    def __init__(
        self,
        layout: Layout,
        wanted: Floats,
        frame: tuple[float, float] | None,
        equivalent: bool,
        aspect: float = 1.0,
    ) -> None:
        self._unit = float(np.nanmedian(wanted))
        self._sizes = sizes = np.nan_to_num(wanted / self._unit, nan=FREE_SIZE)
        self._is_free = np.isnan(wanted)
        self._sides = sides = layout.numbering.sides
        self._count = layout.numbering.count
        origins, ends = layout.numbering.frame.reshape(2, 2)
        self._widths = self._spans(sides[:, 0], sides[:, 2], sizes)
        self._heights = self._spans(sides[:, 1], sides[:, 3], sizes)
        # The frame counts too, or like panels could come out one wide and one tall.
        frame_lean = np.zeros(self._count)
        frame_lean[ends] = 1, -aspect
        self._frame_lean = csr_matrix(frame_lean * FRAME_WEIGHT * np.sqrt(len(sizes)))
        lengths = [self._widths, self._heights]
        if equivalent:
            before, after, axis = layout.contacts().T
            for u, v in ((before, after), (after, before)):
                lengths.append(
                    self._spans(
                        sides[u, 1 - axis], sides[v, 3 - axis], np.minimum(sizes[u], sizes[v])
                    )
                )
        self._lengths = vstack(lengths)
        self._bounds: list[tuple[float | None, float | None]] = [(None, None)] * self._count
        for axis, origin in enumerate(origins):
            self._bounds[origin] = (0, 0)
            if frame is not None:
                self._bounds[ends[axis]] = (frame[axis] / self._unit,) * 2

    def _spans(self, low: Ints, high: Ints, sizes: Floats) -> csr_matrix:
        rows = np.tile(np.arange(len(low)), 2)
        entries = np.r_[-1 / sizes, 1 / sizes], (rows, np.r_[low, high])
        return csr_matrix(entries, shape=(len(low), self._count))

    def most_room(self, known: list[int]) -> float:
        """How long the shortest side or contact can be, as a share of its perimeter.

        A result under LEAST_ROOM proves that there is no drawing. Doubt is a PrecisionError.
        """
        halves = (self._widths + self._heights)[known]
        result = linprog(
            np.r_[np.zeros(self._count), -1.0],
            A_ub=hstack([-self._lengths, np.ones((self._lengths.shape[0], 1))]),
            b_ub=np.zeros(self._lengths.shape[0]),
            A_eq=hstack([halves, np.zeros((len(known), 1))]),
            b_eq=np.full(len(known), 0.5),
            bounds=[*self._bounds, (None, 0.25)],
        )
        is_spread = self._sizes[known].max(initial=0) > WIDEST_SPREAD * self._sizes.min()
        # SciPy gives a model that HiGHS rejects the same status as an infeasible one.
        if result.status == INFEASIBLE and "model error" not in result.message.lower():
            room = 0.0
        elif result.success:
            room = float(result.x[-1])
        else:
            raise PrecisionError(f"The solver failed on these perimeters. {UNDECIDED}")
        if (-LEAST_ROOM if is_spread else ROUNDING) < room < LEAST_ROOM:
            raise PrecisionError(f"These perimeters need sides too thin to compute. {UNDECIDED}")
        return room

    def has_no_drawing(self, known: list[int]) -> bool:
        try:
            return self.most_room(known) < LEAST_ROOM
        except PrecisionError:
            return False

    def squarest(self, known: list[int], room: float) -> Floats:
        count, lengths = len(self._sizes) + 1, self._lengths
        halves, lean = self._widths + self._heights, self._widths - self._heights
        lean = vstack([diags((~self._is_free).astype(float)) @ lean, self._frame_lean])
        bulk = 0.1 * FREE_SIZE * (self._is_free @ halves)
        result = linprog(
            np.r_[bulk, np.ones(count)],
            A_ub=vstack(
                [
                    hstack([-lengths, csr_matrix((lengths.shape[0], count))]),
                    hstack([vstack([lean, -lean]), -vstack([identity(count)] * 2)]),
                ]
            ),
            b_ub=np.r_[np.full(lengths.shape[0], -room), np.zeros(2 * count)],
            A_eq=hstack([halves[known], csr_matrix((len(known), count))]),
            b_eq=np.full(len(known), 0.5),
            bounds=[*self._bounds, *[(0, None)] * count],
        )
        if not result.success:
            raise PrecisionError("Floating point cannot hold a drawing with these perimeters.")
        at = result.x[: self._count]
        # HiGHS allows an error of 1e-7, so finish with least squares.
        loose = [segment for segment, (low, _) in enumerate(self._bounds) if low is None]
        if loose:
            errors = 0.5 - halves[known] @ at
            at[loose] += lsmr(halves[known][:, loose], errors, atol=1e-12, btol=1e-12)[0]
        return np.asarray(at[self._sides] * self._unit + 0.0)
