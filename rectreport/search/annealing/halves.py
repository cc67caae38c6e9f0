"""Two chains working on one layout at once, each on the segments in its own half of the map.

Steps that edit no segment in common can be made in either order, so the halves always fit
together again, and the result does not depend on the threads' timing.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Bools, Floats
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.kernel.records import NONE, UNUSED


@contextmanager
def shared_out(first: Chain, second: Chain, angle: float) -> Iterator[None]:
    """Cut the first chain's layout in two across `angle`. Afterwards it has both halves' steps."""
    second.become(first)
    before = first.rects[["kind", "side"]].copy()
    along = _levels(first, angle)
    cut = np.median(along[: first.regions])
    is_used, is_spare = first.rects["kind"][:-1] != UNUSED, first.segments["count"].sum(axis=1) == 0
    sides = first.rects["side"][:-1][is_used].ravel()
    # A segment lies where the rectangles on it do.
    seconds = np.bincount(sides, np.repeat(along[is_used] - cut, 4), len(is_spare)) > 0
    spare_rects, spare_segments = np.flatnonzero(~is_used), np.flatnonzero(is_spare)
    seconds[spare_segments[1::2]] = True
    for half, chain in enumerate((first, second)):
        chain.segments["is_foreign"] = seconds != half
        _set_spares(chain, spare_rects[half::2], spare_segments[half::2])
    sites = first.tables["sites"]["region"]
    is_second = along[sites] > cut
    with first.working_near(sites[~is_second]), second.working_near(sites[is_second]):
        yield
    _merge(first, second, seconds, before)
    first.rects["rest_area"][sites[is_second]] = second.rects["rest_area"][sites[is_second]]


def _levels(chain: Chain, angle: float) -> Floats:
    """How far each rectangle lies in the direction of `angle`."""
    boxes = chain.segments["at"][chain.rects["side"][:-1], 0, 0]
    return np.asarray((boxes[:, :2] + boxes[:, 2:]) @ np.array([np.cos(angle), np.sin(angle)]))


def _set_spares(chain: Chain, rects: NDArray[np.intp], segments: NDArray[np.intp]) -> None:
    for table, rows, head in ((chain.rects, rects, "rect"), (chain.segments, segments, "segment")):
        linked = np.append(rows, NONE)
        table["next_unused"][rows] = linked[1:]
        chain.set(**{f"unused_{head}": linked[0]})


def _merge(first: Chain, second: Chain, seconds: Bools, before: NDArray[np.void]) -> None:
    mine, theirs = (c.segments.view(np.uint8).reshape(len(seconds), -1) for c in (first, second))
    mine[seconds] = theirs[seconds]
    for name in ("kind", "side"):
        np.copyto(first.rects[name], second.rects[name], where=second.rects[name] != before[name])
    # These count steps and searches, and must stay ahead of every stamp that they have left.
    first.set(**{n: max(first.record[n][0], second.record[n][0]) for n in ("step", "mark")})
    first.segments["is_foreign"] = second.segments["is_foreign"] = False
    spare_segments = np.flatnonzero(first.segments["count"].sum(axis=1) == 0)
    _set_spares(first, np.flatnonzero(first.rects["kind"] == UNUSED), spare_segments)
