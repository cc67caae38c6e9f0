"""Polygons from well-known binary, including the curved kinds that Shapely does not read."""

import struct

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.inputs.maps.features import PointBudget, Rings, as_points

POINT, LINE, POLYGON, ARCS, COMPOUND_CURVE, CURVE_POLYGON, TRIANGLE = 1, 2, 3, 8, 9, 10, 17
COLLECTIONS = (4, 5, 6, 7, 11, 12, 15, 16)
DEEPEST = 10
ARC_STEP = np.radians(4)


class WkbReader:
    """Raises ValueError or struct.error if the bytes are malformed."""

    def __init__(self, data: bytes, budget: PointBudget) -> None:
        self._data, self._at, self._budget = data, 0, budget
        self.polygons: list[Rings] = []
        self.has_points_or_lines = bool(self._geometry(0))

    def _geometry(self, depth: int) -> list[Floats]:
        """Keep its polygons, and return its points and lines."""
        if depth > DEEPEST:
            raise ValueError("a shape is nested too deeply")
        order = "<" if self._take("B") else ">"
        code = self._take(order + "I")
        extra, kind = divmod(code & 0xFFFF, 1000)
        size = 2 + (extra + 1) // 2 + (code >> 30).bit_count()  # Z and M, marked in either way
        if kind == POINT:
            self._at += 8 * size
            return [np.zeros((0, 2))]
        if kind in (LINE, ARCS):
            points = self._points(order, size)
            return [points if kind == LINE else self._along_arcs(points)]
        count = range(self._take(order + "I"))
        if kind in (POLYGON, TRIANGLE):
            lines = [self._points(order, size) for _ in count]
        elif kind in (COMPOUND_CURVE, CURVE_POLYGON, *COLLECTIONS):
            lines = [line for _ in count for line in self._geometry(depth + 1)]
        else:
            raise ValueError(f"a shape has the unknown type {kind}")
        if kind in COLLECTIONS:
            return lines
        if kind == COMPOUND_CURVE:
            return (
                [np.concatenate([*(line[:-1] for line in lines), lines[-1][-1:]])] if lines else []
            )
        if rings := [line for line in lines if len(line)]:
            self.polygons.append(rings)
        return []

    def _take(self, form: str) -> int:
        [number] = struct.unpack_from(form, self._data, self._at)
        self._at += struct.calcsize(form)
        return int(number)

    def _points(self, order: str, size: int) -> Floats:
        count = self._take(order + "I")
        numbers = np.frombuffer(self._data, order + "f8", count * size, self._at)
        self._at += numbers.nbytes
        self._budget.spend(count)
        return as_points(numbers.reshape(count, size))

    def _along_arcs(self, points: Floats) -> Floats:
        at = points[:, 0] + 1j * points[:, 1]
        pieces = []
        for k in range(0, len(at) - 2, 2):
            pieces.append(_arc(*at[k : k + 3]))
            self._budget.spend(len(pieces[-1]))
        line = np.concatenate([*pieces, at[-1:]])
        return as_points(np.column_stack([line.real, line.imag]))


def _arc(start: complex, middle: complex, end: complex) -> Floats:
    """Points on the circle through three, from the first up to but without the last."""
    u, v = middle - start, end - start
    cross = (u.conjugate() * v).imag
    if start == end:
        centre, sweep = start + u / 2, 2 * np.pi
    elif abs(cross) <= 1e-9 * abs(u) * abs(v):
        return np.array([start, middle])
    else:
        centre = start + 1j * (abs(v) ** 2 * u - abs(u) ** 2 * v) / (2 * cross)
        sweep = float(np.angle((end - centre) / (start - centre)) % np.copysign(2 * np.pi, cross))
    angles = np.linspace(0, sweep, 1 + int(abs(sweep) / ARC_STEP), endpoint=False)
    return np.array([start, *(centre + (start - centre) * np.exp(1j * angles[1:]))])
