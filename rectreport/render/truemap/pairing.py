"""Which point of a target ring each point of an outline goes to, so that it never crosses itself.

Every point moves in a straight line. Rings are not closed, and run clockwise on the screen. A
pairing gives each point of the outline a place on the target, counted in `STEPS` to each of the
target's edges from its first corner. Places never decrease, and span at most one round.

templates/script/truemap/rings.js has `paired` too.
"""

from collections.abc import Sequence

import numpy as np

from rectreport.common.arrays import Floats, Ints

STEPS = 256
UNPAIRED = np.zeros(0, dtype=int)
DIAGONALS = np.pi * np.array([-0.75, -0.25, 0.25, 0.75])
TURNS = (0, 0.3, -0.3, 0.6, -0.6)
"""In radians. If the outline's most diagonal points will not do as corners, others are tried."""
ALONG = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
MOST_MENDS, WIDEST_PINCH = 12, 0.25
"""No more than this share of the way round a target is given up to one mend."""
ARRIVED = 1e4
"""With this many parts of the target to one of the outline, the two cannot be told apart."""


def pairing(outline: Floats, targets: Sequence[Floats]) -> Ints:
    """One that suits all these targets, which differ only by stretching. Empty if none is found.

    Where the outline would cross itself, the stretch between the two points is sent to one place.
    It then only shrinks, and keeps its shape.
    """
    count = len(targets[0])
    first, marks = square_places(targets[0], evenness=0.2)
    source, ends = _normalised(outline), [_normalised(target) for target in targets]
    for turn in TURNS:
        start, places = square_places(outline, turn)
        places = first + np.interp(places, np.append(marks, 4), np.arange(count + 1))
        found = _mended(np.roll(source, -start, axis=0), np.rint(places * STEPS), ends)
        if found is not None:
            found = np.concatenate([found[len(found) - start :], found[: len(found) - start]])
            found[start:] += count * STEPS * bool(start)
            return np.asarray(found - found[0] // (count * STEPS) * count * STEPS, dtype=int)
    return UNPAIRED


def paired(outline: Floats, places: Ints, target: Floats) -> tuple[Floats, Floats]:
    """Two rings with as many points as each other, which have the corners of both."""
    return _paired(outline, places, target)[:2]


def square_places(ring: Floats, turn: float = 0, evenness: float = 0.001) -> tuple[int, Floats]:
    """The top-left point, and from it on, each point's place from 0 to 4 round a square.

    A side is shared out by headway along it. `evenness` gives some to plain length too.
    """
    unit = (ring - ring.min(axis=0)) / np.ptp(ring, axis=0)
    corners = (unit @ np.array([np.cos(DIAGONALS + turn), np.sin(DIAGONALS + turn)])).argmax(axis=0)
    start, count = int(corners[0]), len(ring)
    corners = (corners - start) % count
    corners = np.where((corners == 0) & (np.maximum.accumulate(corners) > 0), count, corners)
    steps = np.diff(unit[(start + np.arange(count + 1)) % count], axis=0)
    sides = np.searchsorted(np.maximum.accumulate(corners), np.arange(count), side="right") - 1
    headway = (steps * ALONG[sides]).sum(axis=1).clip(min=0) + evenness * np.hypot(*steps.T)
    totals = np.bincount(sides, headway, 4)
    before = headway.cumsum() - headway - (totals.cumsum() - totals)[sides]
    return start, np.maximum.accumulate(sides + before / totals[sides])


def crossings(start: Floats, end: Floats) -> tuple[Ints, Ints]:
    """Each point that passes through an edge as one ring moves to the other, and that edge.

    The ring is always similar to start + t × end for some t > 0, so a point is in line with an
    edge at the roots of a quadratic in t.
    """
    following = np.roll(np.arange(len(start)), -1)
    low, high = np.minimum(start, end), np.maximum(start, end)
    lowest, highest = np.minimum(low, low[following]), np.maximum(high, high[following])
    near = np.ones((len(start),) * 2, dtype=bool)
    for axis in (0, 1):
        near &= (low[:, axis, None] <= highest[:, axis]) & (high[:, axis, None] >= lowest[:, axis])
    points, edges = np.nonzero(near)
    apart = (points != edges) & (points != following[edges])
    points, edges = points[apart], edges[apart]
    ends = (ring[:, 0] + 1j * ring[:, 1] for ring in (start, end))
    (e, p), (f, q) = ((z[following[edges]] - z[edges], z[points] - z[edges]) for z in ends)
    a, b, c = (f.conj() * q).imag, (e.conj() * q + f.conj() * p).imag, (e.conj() * p).imag
    with np.errstate(all="ignore"):
        half = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        times = np.array([half / a, c / half])
        along = ((p + times * q) / (e + times * f)).real
        met = ((times > 0) & (times < ARRIVED) & (along >= 0) & (along <= 1)).any(axis=0)
    return points[met], edges[met]


def _normalised(ring: Floats) -> Floats:
    low, high = ring.min(axis=0), ring.max(axis=0)
    return np.asarray((ring - (low + high) / 2) / (high - low).max())


def _paired(
    outline: Floats, places: Floats | Ints, target: Floats
) -> tuple[Floats, Floats, Floats]:
    """Also where each point lies on the outline, counted in its edges."""
    count = len(outline)
    marks: Floats = np.append(places, places[0] + len(target) * STEPS).astype(float) / STEPS
    corners = np.arange(np.floor(marks[0]) + 1, marks[-1], dtype=float)
    edges = np.searchsorted(marks, corners, side="right") - 1
    corners, edges = corners[marks[edges] < corners], edges[marks[edges] < corners]
    between = np.asarray(edges + (corners - marks[edges]) / np.diff(marks)[edges], dtype=float)
    own = np.concatenate([np.arange(count), between])
    order = own.argsort(kind="stable")
    own, theirs = own[order], np.concatenate([marks[:-1], corners])[order]
    return points_at(outline, own), points_at(target, theirs), own


def points_at(ring: Floats, places: Floats) -> Floats:
    """`places` are counted in edges, and may go round again."""
    edges = np.floor(places).astype(int)
    here, there = ring[edges % len(ring)], ring[(edges + 1) % len(ring)]
    return np.asarray(here + (there - here) * (places - edges)[:, None])


def _mended(outline: Floats, places: Floats, targets: Sequence[Floats]) -> Floats | None:
    count, lap = len(outline), len(targets[0]) * STEPS
    pinched = np.zeros(count, dtype=bool)
    for _ in range(MOST_MENDS):
        arcs = np.concatenate([_tangles(outline, places, target) for target in targets])
        if not len(arcs):
            return places
        laps = np.concatenate([places, places + lap, places + 2 * lap])
        spans = laps[arcs[:, 1]] - laps[arcs[:, 0]]
        # Mending the tightest tangles often undoes the wider ones round them.
        for first, last in arcs[spans <= max(np.median(spans), lap / 50)].tolist():
            pinched[np.arange(first, last) % count] = True
        if pinched.all():
            return None
        start = int(pinched.argmin()) + 1
        rolled = laps[start : start + count]
        for run in np.split(rolled, np.flatnonzero(~np.roll(pinched, -start))[:-1] + 1):
            if run[-1] > run[0]:
                if run[-1] - run[0] > WIDEST_PINCH * lap:
                    return None
                middle = (run[0] + run[-1]) // 2
                corner = round(middle / STEPS) * STEPS
                run[:] = corner if run[0] <= corner <= run[-1] else middle
        places = np.concatenate([rolled[count - start :] - lap, rolled[: count - start]])
    return None


def _tangles(outline: Floats, places: Floats, target: Floats) -> Ints:
    """The first and last point of each stretch of the outline whose ends would cross."""
    start, end, own = _paired(outline, places, target)
    points, edges = crossings(start, end)
    count, lap = len(outline), len(target) * STEPS
    own = np.concatenate([own, own + count, [own[0] + 2 * count]])
    onwards = np.c_[own[points], own[edges + 1 + len(start) * (edges < points)]]
    backwards = np.c_[own[edges], own[points + len(start) * (points < edges)]]
    ways = np.array([onwards, backwards])
    ways = np.stack([np.floor(ways[..., 0]), np.ceil(ways[..., 1])], axis=-1).astype(int)
    laps = np.concatenate([places, places + lap, places + 2 * lap])
    shorter = (laps[ways[..., 1]] - laps[ways[..., 0]]).argmin(axis=0)
    return np.asarray(ways[shorter, np.arange(len(points))])
