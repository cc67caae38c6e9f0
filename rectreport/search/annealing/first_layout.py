"""A first layout: the guide's regions and its open sea, halved again and again as in a k-d tree."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Bools, Floats
from rectreport.common.boxes import centres_of
from rectreport.core.layout import Layout
from rectreport.errors import NoLayoutError
from rectreport.search.annealing.kernel.records import FLANK_CAPACITY

SEA_CELL = 1.5
"""The area of the cells in which sea is looked for, over that of a mean region."""
LOPSIDED = 6
"""Each side of a cut gets at least one place in this many."""
CUTS_TRIED = 9
OPEN_SEA = 0.1
"""A cell is sea if the guide covers less of it than this."""


@dataclass(frozen=True)
class Sketch:
    layout: Layout
    """The regions, then the fillers."""
    boxes: Floats
    """A rough drawing of it for each lane."""


def first_sketch(
    guides: Floats, areas: Floats, aspects: tuple[float, float], *, sea: bool, one_sided: bool
) -> Sketch:
    """`guides` and `areas` have a row for each lane.

    Cuts follow the map unless that would crowd a segment, and else take turns.
    """
    regions, guide = areas.shape[1], guides.mean(axis=0)
    cells, cell_area = _open_sea(guide) if sea else (np.zeros((0, 2)), 0.0)
    boxes = np.vstack([guide, np.tile(cells, 2)])
    areas = np.hstack([areas, np.full((len(areas), len(cells)), cell_area)])
    is_sea, aspect = np.arange(len(boxes)) >= regions, float(np.sqrt(np.prod(aspects)))
    for in_turns in (False, True):
        sketch = _split(boxes, areas, is_sea, aspect, one_sided, in_turns)
        flanks = 4 * sketch.layout.numbering.sides + np.arange(4)
        if np.bincount(flanks.ravel()).max() < FLANK_CAPACITY // 2:
            return sketch
    raise NoLayoutError(f"{regions:,} regions are too many for this search. Merge some of them.")


def _open_sea(guide: Floats) -> tuple[Floats, float]:
    """The centres of the cells that the guide leaves empty, and the area of one."""
    low, high = guide[:, :2].min(axis=0), guide[:, 2:].max(axis=0)
    counts = np.ceil((high - low) * np.sqrt(max(len(guide), 40) / SEA_CELL)).astype(int)
    walls = [np.linspace(low[axis], high[axis], counts[axis] + 1) for axis in (0, 1)]
    across, down = (
        np.diff(np.clip(walls[axis], guide[:, [axis]], guide[:, [axis + 2]])) for axis in (0, 1)
    )
    size = (high - low) / counts
    empty = np.argwhere(across.T @ down < OPEN_SEA * size.prod())
    return low + (empty + 0.5) * size, float(size.prod())


def _best_cut(boxes: Floats) -> tuple[int, int]:
    """The axis, and how many go before it, that leaves the least land on the wrong side."""
    count, sizes, choices = len(boxes), boxes[:, 2:] - boxes[:, :2], []
    least = max(1, count // LOPSIDED)
    counts = np.unique(np.linspace(least, count - least, CUTS_TRIED).round().astype(int))
    for axis in (0, 1):
        order = np.argsort(centres_of(boxes)[:, axis], kind="stable")
        low, high, across = boxes[order, axis], boxes[order, axis + 2], sizes[order, 1 - axis]
        spread = np.ptp(centres_of(boxes)[:, axis]) + 1e-9
        for before in counts.tolist():
            # The best line has as much of the first part beyond it as of the second short of it.
            ends = np.append(high[:before], low[before:])
            rank = np.argsort(ends, kind="stable")
            line = ends[rank[np.searchsorted(across[rank].cumsum(), 0.999 * across[:before].sum())]]
            wrong = np.maximum(np.append(ends[:before] - line, line - ends[before:]), 0) @ across
            evenness = np.sqrt(before * (count - before)) * spread**0.5
            choices.append(((wrong + 1e-6) / evenness, axis, before))
    return min(choices)[1:]


def _split(
    boxes: Floats, areas: Floats, is_sea: Bools, aspect: float, one_sided: bool, in_turns: bool
) -> Sketch:
    """Cut the boxes apart until each is alone or among sea only, with true areas in every lane.

    With `one_sided`, the middle region of each split is a strip between the two halves.
    """
    width = np.sqrt(aspect * areas.sum(axis=1))
    at = [np.zeros_like(width), np.zeros_like(width), width, width / aspect]
    leaves, places = {}, centres_of(boxes)
    pending = [(np.arange(len(places)), [0, 1, 2, 3], 0)]
    while pending:
        group, walls, turn = pending.pop()
        if len(group) == 1 or is_sea[group].all():
            leaves[group[0]] = walls
            continue
        is_even = in_turns or one_sided
        axis, middle = (turn, len(group) // 2) if is_even else _best_cut(boxes[group])
        group = group[np.argsort(places[group, axis], kind="stable")]
        cuts = [middle, middle + 1] if one_sided and len(group) > 2 else [middle]
        low, high = walls[axis], walls[axis + 2]
        bounds = [low, *range(len(at), len(at) + len(cuts)), high]
        for cut in cuts:
            share = areas[:, group[:cut]].sum(axis=1) / areas[:, group].sum(axis=1)
            at.append(at[low] + share * (at[high] - at[low]))
        for k, part in enumerate(np.split(group, cuts)):
            inner = list(walls)
            inner[axis], inner[axis + 2] = bounds[k], bounds[k + 1]
            pending.append((part, inner, 1 - axis))
    sides = np.array([leaves[place] for place in sorted(leaves)])
    return Sketch(Layout.from_sides(sides), np.array(at)[sides].transpose(2, 0, 1))
