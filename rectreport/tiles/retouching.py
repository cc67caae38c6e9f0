"""Changing a few regions' tiles while all the others stay where they are."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise, product

import numpy as np

from rectreport.common.grids import SQUARES, Cell
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, has_one_each
from rectreport.tiles import one_each, sliding
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import TilePlan, method_for, relations_of
from rectreport.tiles.polishing import TOLERANCE, polish

OUTLINE, CORNER = 350, 200
"""What each tile's length of outline costs the region that is tidied, and each corner."""
NUDGES, ASPECTS = (-0.6, 0, 0.6), (0.75, 1, 1.35)
POLISHED = 5
"""Of the ways to put a region down afresh, so many of the best are polished."""
LARGEST, MOST_REGIONS = 150, 3
"""The most tiles of such a region, and the most such regions, since someone is waiting."""
NEATNESS = 2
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
        owners = _neatest(project, tiling, regions, free, edits)
    return tiling if owners == tiling.owner_at else Tiling.of_owners(owners, tiling.grid)


def _neatest(
    project: Project, tiling: Tiling, regions: Collection[int], free: list[int], edits: Edits
) -> dict[Cell, int]:
    """Trades alone seldom straighten a region, so it is also put down afresh, compact."""
    plan, grid = (
        _plan(project, tiling, tiling, free, edits, tiling.gaps, is_tidying=True),
        tiling.grid,
    )

    def cost(owners: dict[Cell, int]) -> int:
        now = Tiling.of_owners(owners, grid)
        rings = [ring for region in regions for ring in grid.rings(now.of(region))]
        length = sum(math.dist(*it) for ring in rings for it in pairwise([*ring, ring[0]]))
        return (
            Board(plan, owners, NEATNESS).cost
            + round(OUTLINE * length)
            + CORNER * sum(map(len, rings))
        )

    def polished(owners: dict[Cell, int], plan: TilePlan) -> dict[Cell, int]:
        for neatness in (1, NEATNESS):  # dear spurs block trades, so they come second
            polish(board := Board(plan, owners, neatness), free, TOLERANCE)
            owners = board.owners()
        return owners

    best = min(tiling.owner_at, polished(tiling.owner_at, plan), key=cost)
    chosen = [it for it in regions if 1 < plan.counts[it] <= LARGEST]
    for region in chosen if len(chosen) <= MOST_REGIONS else ():
        now, tries = Tiling.of_owners(best, grid), []
        for start in _made_compact(now, region, free):
            held = _plan(
                project, start, tiling, set(free) - {region}, edits, tiling.gaps, is_tidying=True
            )
            tries.append((balanced(held, start.owner_at).owners(), held))
        tries = sorted(tries, key=lambda it: cost(it[0]))[:POLISHED]
        best = min([best, *(polished(*it) for it in tries)], key=cost)
    return best


def _made_compact(tiling: Tiling, region: int, free: Collection[int]) -> Iterator[Tiling]:
    """With a region compact, in several ways, on the sea or on cells of the `free` regions."""
    grid, own, seen = tiling.grid, tiling.of(region), set()
    reach = math.isqrt(len(own)) + 1
    middle, (x, y) = grid.centres(np.array(own)).mean(axis=0), np.mean(own, axis=0, dtype=int)
    near = product(range(x - reach, x + reach + 1), range(y - reach, y + reach + 1))
    cells = [it for it in near if tiling.owner_at.get(it, region) in free]
    spots = grid.centres(np.array(cells))
    for across, down, aspect in product(NUDGES, NUDGES, ASPECTS):
        ways = np.abs(spots - middle - (across, down)) * (1 / aspect, aspect)
        # Squares are neat as an oblong, and hexagons as a disc.
        lengths = ways.max(axis=1) if grid == SQUARES else np.hypot(*ways.T)
        chosen = frozenset(cells[it] for it in np.lexsort((ways.sum(axis=1), lengths))[: len(own)])
        if chosen not in seen and len(grid.pieces(chosen)) == 1:
            seen.add(chosen)
            others = {cell: it for cell, it in tiling.owner_at.items() if it != region}
            yield Tiling.of_owners(others | dict.fromkeys(chosen, region), grid).in_one_piece()


def closed_up(project: Project, tiling: Tiling, vacated: Collection[Cell], edits: Edits) -> Tiling:
    """With no hole where regions have left the map."""
    if has_one_each(project):
        return sliding.closed_up(project, tiling, vacated)
    if tiling.gaps.isdisjoint(vacated):
        return tiling
    gaps = [
        cell
        for hole in tiling.grid.pieces(tiling.gaps)
        if set(hole).isdisjoint(vacated)
        for cell in hole
    ]
    plan = _plan(project, tiling, tiling, set(tiling.owners.tolist()), edits, gaps)
    return Tiling.of_owners(balanced(plan, tiling.owner_at).owners(), tiling.grid)


def carried_over(
    project: Project,
    before: Tiling,
    after: Tiling,
    other: Tiling,
    edits: Edits,
    *,
    is_tidying: bool = False,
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
    start = Tiling.of_owners(staying | moved, grid).in_one_piece()
    if not len(start.cells):
        return other
    if (start.counts(count) != other.counts(count)).any() or start.gaps - after.gaps - other.gaps:
        plan = _plan(project, start, other, changed, edits, after.gaps | other.gaps)
        start = Tiling.of_owners(balanced(plan, start.owner_at).owners(), grid)
    if is_tidying and start.owner_at != moved | staying:  # what the counts needed may be untidy
        plan = _plan(project, start, other, changed, edits, start.gaps, is_tidying=True)
        polish(
            board := Board(plan, start.owner_at, NEATNESS),
            [it for it in changed if plan.counts[it]],
            TOLERANCE,
        )
        start = Tiling.of_owners(board.owners(), grid)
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
    gaps: Collection[Cell],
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
    return TilePlan(boxes, counts.tolist(), relations, before, held, gaps)
