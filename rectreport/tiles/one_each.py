"""One tile for each region, laid from the guide with no search for rectangles.

Regions that belong together make a block: a piece of land, or a piece of one of the project's
groups. The blocks are laid as any regions of many tiles are, which gives a whole coast and whole
groups. Each region then gets a cell of its block, and swaps improve on that.
"""

from collections.abc import Collection, Sequence

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.grids import Cell
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, grid_of, tile_counts
from rectreport.objective.places import land_masses
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import Relations, TilePlan, method_for, relations_of
from rectreport.tiles.goals import assigned, borders_on_land, goals_of, land_with_a_coast
from rectreport.tiles.islands import moored
from rectreport.tiles.polishing import TOLERANCE, polish
from rectreport.tiles.swapping import Swapper

SWAPS, SWAPS_IF_FEW = 2000, 10_000
"""For each region."""
FEW, MOST_SWAPS = 50, 2_000_000
EFFORTS = {"quick": 0.25, "normal": 1, "thorough": 5}
REACH = 0.9
"""At first, a cell is land if it is this near to where a region belongs."""
LIKENESS = 6
"""How many times more firmly the blocks follow a coast that was drawn for them."""
ACROSS_WATER = 1200
"""An island of one tile that touches other land is no island."""


def from_guide(project: Project, edits: Edits) -> Tiling:
    """A tile for each region that has one in any panel."""
    grid, options = grid_of(project), project.layout
    counts = np.max([tile_counts(panel) for panel in project.panels], axis=0)
    blocks, goals = _blocks_of(project, counts > 0, goals_of(project, counts > 0))
    board = _blocks_laid(project, blocks, goals)
    cells: dict[int, Cell] = {}
    for block, its in enumerate(Tiling.of_owners(board.owners(), grid).by_region()):
        regions = np.flatnonzero(blocks == block).tolist()
        cells |= zip(
            regions, map(tuple, assigned(grid, goals[regions], np.array(its)).tolist()), strict=True
        )
    swaps = max(SWAPS * len(cells), SWAPS_IF_FEW * min(len(cells), FEW))
    swaps = round(EFFORTS[options.effort] * min(swaps, MOST_SWAPS))
    swapper = Swapper(project, relations_of(project, edits, ()), board, cells, goals)
    placed = (*options.insets, *(id for it in options.place for id in it.regions))
    fixed = np.flatnonzero(project.geography.marked(placed)).tolist()
    return moored(swapper.annealed(list(cells), swaps, options.seed), fixed)


def tidied(project: Project, tiling: Tiling, free: Sequence[int], edits: Edits) -> Tiling:
    """The `free` regions change places among their own cells, if that is better."""
    counts = tiling.counts(len(project.geography.regions))
    cells = {region: cell for cell, region in tiling.owner_at.items()}
    # A designer may have moved them far, so the guide says only how they lie to each other.
    goals, spots = (
        goals_of(project, counts > 0),
        tiling.grid.centres(np.array([cells[it] for it in free])),
    )
    goals += spots.mean(axis=0) - goals[free].mean(axis=0)
    blocks = np.full(len(counts), -1)
    for number, piece in enumerate(pieces_of_groups(project, tiling)):
        blocks[[tiling.owner_at[cell] for cell in piece]] = number
    plan = _plan(project, blocks, goals, gaps=tiling.gaps)
    board = Board(plan, {cell: int(blocks[region]) for region, cell in cells.items()})
    swapper = Swapper(project, relations_of(project, edits, ()), board, cells, goals)
    return swapper.annealed(free, SWAPS * len(free), 0, keeps_coast=True)


def pieces_of_groups(project: Project, tiling: Tiling) -> list[list[Cell]]:
    names, cells = _group_names(project), dict[str | None, list[Cell]]()
    for cell, region in tiling.owner_at.items():
        cells.setdefault(names[region], []).append(cell)
    return [piece for its in cells.values() for piece in tiling.grid.pieces(its)]


def _group_names(project: Project) -> Sequence[str | None]:
    groups = project.presentation.groups
    return groups.names if groups else [None] * len(project.geography.regions)


def _blocks_of(project: Project, has_tile: Bools, goals: Floats) -> tuple[Ints, Floats]:
    """Each region's block, counted from 0, or -1 if it has no tile, and where it now belongs.

    An island joins the nearest land of its group, unless it is an inset. A group that
    other groups cut in two on the map stays so.
    """
    geography, names = project.geography, np.array(_group_names(project), dtype=object)
    borders = [(a, b) for a, b in borders_on_land(project) if has_tile[a] and has_tile[b]]
    masses = land_masses(len(names), borders)
    blocks = land_masses(len(names), [(a, b) for a, b in borders if names[a] == names[b]])
    may_join = has_tile & ~geography.marked([*geography.insets, *project.layout.insets])
    is_adrift, goals = np.bincount(blocks)[blocks] == np.bincount(masses)[masses], goals.copy()
    for name in dict.fromkeys(filter(None, names[may_join])):
        own = may_join & (names == name)
        while len(set(blocks[own])) > 1 and (own & is_adrift).any():
            adrift = blocks[own & is_adrift]
            here = blocks == adrift[np.bincount(blocks)[adrift].argmin()]
            others = np.flatnonzero(own & ~here)
            ways = goals[others, None] - goals[here]
            gaps = np.linalg.norm(ways, axis=2)
            nearest = np.unravel_index(gaps.argmin(), gaps.shape)
            goals[here] += ways[nearest] * (1 - 1 / max(gaps[nearest], 1))
            blocks[here], is_adrift[here] = (
                blocks[others[nearest[0]]],
                is_adrift[others[nearest[0]]],
            )
    blocks[has_tile] = np.unique(blocks[has_tile], return_inverse=True)[1]
    return np.where(has_tile, blocks, -1), goals


def _plan(project: Project, blocks: Ints, goals: Floats, gaps: Collection[Cell] = ()) -> TilePlan:
    grid, members = grid_of(project), np.flatnonzero(blocks >= 0)
    _, firsts, sizes = np.unique(blocks[members], return_index=True, return_counts=True)
    # A plan takes one box of each block first.
    members = np.append(members[firsts], np.delete(members, firsts))
    pairs = {(blocks[a], blocks[b]) for a, b in borders_on_land(project)}
    links = sorted((int(a), int(b)) for a, b in pairs if a != b and min(a, b) >= 0)
    likeness = LIKENESS if land_with_a_coast(project, blocks >= 0).any() else 1
    method = method_for(grid)._replace(
        has_lakes=False, likeness=likeness, across_water=ACROSS_WATER
    )
    islands = land_masses(len(sizes), links).tolist()
    relations = Relations(method, links, links, islands, owners=blocks[members].tolist())
    middles = grid.in_columns_and_rows(goals[members])
    return TilePlan(np.hstack([middles - 0.5, middles + 0.5]), sizes.tolist(), relations, gaps=gaps)


def _blocks_laid(project: Project, blocks: Ints, goals: Floats) -> Board:
    grid, claims = grid_of(project), list[tuple[float, Cell, int]]()
    for region in np.flatnonzero(blocks >= 0).tolist():
        own = grid.cell_at(goals[region])
        for cell in (own, *grid.around(own)):
            if (way := float(np.hypot(*(goals[region] - grid.centre(cell))))) < REACH:
                claims.append((-way, cell, int(blocks[region])))
    nearest = {cell: (-way, block) for way, cell, block in sorted(claims)}
    # As many of the nearest cells as there are tiles, so that few must come or go.
    land = sorted(nearest, key=nearest.__getitem__)[: int((blocks >= 0).sum())]
    claimed = Tiling.of_owners({cell: nearest[cell][1] for cell in land}, grid)
    board = balanced(_plan(project, blocks, goals), claimed.in_one_piece().owner_at)
    polish(board, range(len(board.counts)), TOLERANCE, project.layout.seed)
    return board
