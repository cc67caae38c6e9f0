"""Changing a few regions' tiles while all the others stay where they are."""

from collections.abc import Collection, Mapping

import numpy as np

from rectreport.common.grids import Cell
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, has_one_each
from rectreport.tiles import one_each
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import TilePlan, method_for, relations_of
from rectreport.tiles.polishing import TOLERANCE, polish

TIDYINGS = 4
"""Each goes on from the best so far."""
NEATNESS = 3
"""Tidying minds spurs and necks so many times more than usual."""
LEAST_SHARED = 0.4
"""A change is not carried to a panel where its regions have less of the same cells."""


def tidied(project: Project, tiling: Tiling, regions: Collection[int], edits: Edits) -> Tiling:
    """With these regions and those that they meet laid again. It is `tiling` if none is better."""
    met = (pair for pair in tiling.meetings() if not set(pair).isdisjoint(regions))
    free = sorted(set(regions).union(*met) & set(tiling.owners.tolist()))
    if not free:
        return tiling
    if has_one_each(project):
        owners = one_each.tidied(project, tiling, free, edits).owner_at
    else:
        plan = _plan(project, tiling, tiling, free, edits, is_tidying=True)
        best = Board(plan, tiling.owner_at, NEATNESS)
        for seed in range(TIDYINGS):
            # Dear spurs block trades, so each try loosens the tiles first.
            polish(board := Board(plan, best.owners()), free, TOLERANCE, seed)
            polish(board := Board(plan, board.owners(), NEATNESS), free, TOLERANCE, seed)
            best = min(best, board, key=lambda it: it.cost)
        owners = best.owners()
    return tiling if owners == tiling.owner_at else Tiling.of_owners(owners, tiling.grid)


def carried_over(
    project: Project, before: Tiling, after: Tiling, other: Tiling, edits: Edits
) -> Tiling:
    """Another panel's tiles, with the same change as far as its own counts allow."""
    grid, count = other.grid, len(project.geography.regions)
    changed = sorted({region for _, region in before.owner_at.items() ^ after.owner_at.items()})
    staying = {cell: it for cell, it in other.owner_at.items() if it not in changed}
    own = {cell: it for cell, it in other.owner_at.items() if it in changed}
    if not own:
        return other
    moved = _shifted_alike(before, after, changed, own)
    if moved is None or not staying.keys().isdisjoint(moved):
        if len(own.items() & before.owner_at.items()) < LEAST_SHARED * len(own):
            return other
        left = before.owner_at.keys() - after.owner_at.keys()
        moved = {cell: it for cell, it in own.items() if cell not in left}
        taken = after.owner_at.items() - before.owner_at.items()
        moved |= {cell: it for cell, it in taken if cell not in staying and it in own.values()}
    largest = {
        cell: region
        for region, cells in enumerate(Tiling.of_owners(moved, grid).by_region())
        for cell in max(grid.pieces(cells), key=len, default=[])
    }
    start = Tiling.of_owners(staying | largest, grid)
    if not len(start.cells):
        return other
    if (start.counts(count) != other.counts(count)).any() or start.gaps - after.gaps - other.gaps:
        plan = _plan(project, start, other, changed, edits, gaps=after.gaps)
        start = Tiling.of_owners(balanced(plan, start.owner_at).owners(), grid)
    # Where it cannot be done without disturbing the rest, this panel is better left alone.
    return start if staying.items() <= start.owner_at.items() else other


def _shifted_alike(
    before: Tiling, after: Tiling, regions: list[int], cells: Mapping[Cell, int]
) -> dict[Cell, int] | None:
    """If each of the regions was only carried somewhere, these cells of theirs carried as far."""
    grid, ways = before.grid, {}
    for region in regions:
        old, new = before.of(region), after.of(region)
        if not (old and new) or [grid.shifted(it, old[0], new[0]) for it in old] != new:
            return None
        ways[region] = old[0], new[0]
    moved = {grid.shifted(cell, *ways[region]): region for cell, region in cells.items()}
    return moved if len(moved) == len(cells) else None


def _plan(
    project: Project,
    start: Tiling,
    counted: Tiling,
    free: Collection[int],
    edits: Edits,
    gaps: Collection[Cell] = (),
    *,
    is_tidying: bool = False,
) -> TilePlan:
    """For the counts of `counted`, with each region belonging about where `start` has it."""
    count = len(project.geography.regions)
    counts, has_tiles = counted.counts(count), start.counts(count) > 0
    boxes = np.where(has_tiles[:, None], start.bounds(count), counted.bounds(count))
    # Hands lay by the newest method, whatever the lock's is.
    method = method_for(start.grid)._replace(has_lakes=False)
    relations = relations_of(project, edits, counted.meetings(), method=method)
    held = {cell: it for cell, it in start.owner_at.items() if it not in free}
    before = None if is_tidying else start.owner_at
    return TilePlan(boxes, counts.tolist(), relations, before, held, {*gaps, *counted.gaps})
