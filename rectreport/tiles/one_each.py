"""One tile for each region, laid from the guide with no search for rectangles.

Regions that belong together make a block: a piece of land, or a piece of one of the project's
groups. The blocks are laid as any regions of many tiles are, which gives a whole coast and whole
groups. Each region then gets a cell of its block, and swaps improve on that.
"""

from collections import Counter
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
from rectreport.tiles.costs import Link, Relations, TilePlan, method_for, relations_of
from rectreport.tiles.goals import assigned, borders_on_land, goals_of, land_with_a_coast
from rectreport.tiles.islands import moored
from rectreport.tiles.polishing import TOLERANCE, polish
from rectreport.tiles.swapping import Swapper

SWAPS, SWAPS_IF_FEW = 1200, 10_000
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
    blocks, ties = _blocks_of(project, counts > 0)
    goals = _tied(project, goals_of(project, counts > 0), ties)
    board = _blocks_laid(project, blocks, goals)
    cells: dict[int, Cell] = {}
    for block, its in enumerate(Tiling.of_owners(board.owners(), grid).by_region()):
        regions = np.flatnonzero(blocks == block).tolist()
        cells |= zip(
            regions, map(tuple, assigned(grid, goals[regions], np.array(its)).tolist()), strict=True
        )
    swaps = max(SWAPS * len(cells), SWAPS_IF_FEW * min(len(cells), FEW))
    swaps = round(EFFORTS[options.effort] * min(swaps, MOST_SWAPS))
    swapper = Swapper(project, relations_of(project, edits, (), ties=ties), board, cells, goals)
    placed = (*options.insets, *(id for it in options.place for id in it.regions))
    fixed = np.flatnonzero(project.geography.marked(placed)).tolist()
    return moored(swapper.annealed(list(cells), swaps, options.seed), fixed)


def tidied(project: Project, tiling: Tiling, free: Sequence[int], edits: Edits) -> Tiling:
    """The `free` regions change places among their own cells, if that is better."""
    counts = tiling.counts(len(project.geography.regions))
    cells = {region: cell for cell, region in tiling.owner_at.items()}
    goals = np.zeros((len(counts), 2))
    goals[tiling.owners] = tiling.grid.centres(tiling.cells)
    if project.geography.kind == "map":
        # A designer may have moved them far, so the guide says only how they lie to each other.
        guide = goals_of(project, counts > 0)[free]
        goals[free] = guide - guide.mean(axis=0) + goals[free].mean(axis=0)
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


def piece_counts(project: Project, tiling: Tiling) -> Counter[str | None]:
    """By the name of each group."""
    names = _group_names(project)
    return Counter(names[tiling.owner_at[its[0]]] for its in pieces_of_groups(project, tiling))


def _group_names(project: Project) -> Sequence[str | None]:
    groups = project.presentation.groups
    return groups.names if groups else [None] * len(project.geography.regions)


def _blocks_of(project: Project, has_tile: Bools) -> tuple[Ints, list[Link]]:
    """Each region's block, counted from 0, or -1 if it has no tile, and what islands are tied to.

    An island joins the nearest land of its group, unless it is an inset and the rest is not. A
    group that other groups cut in two on the map stays so.
    """
    geography, names = project.geography, np.array(_group_names(project), dtype=object)
    places = np.array([it.position or (0, 0) for it in geography.regions])
    borders = [(a, b) for a, b in borders_on_land(project) if has_tile[a] and has_tile[b]]
    masses = land_masses(len(names), borders)
    blocks = land_masses(len(names), [(a, b) for a, b in borders if names[a] == names[b]])
    may_join = has_tile & ~geography.marked(project.insets)
    is_adrift, ties = np.bincount(blocks)[blocks] == np.bincount(masses)[masses], []
    for name in dict.fromkeys(filter(None, names[has_tile])):
        own = has_tile & (names == name)
        own &= may_join if (own & may_join).any() else True
        while len(set(blocks[own])) > 1 and (own & is_adrift).any():
            adrift = blocks[own & is_adrift]
            here = blocks == adrift[np.bincount(blocks)[adrift].argmin()]
            ends = np.flatnonzero(here), np.flatnonzero(own & ~here)
            gaps = np.linalg.norm(places[ends[0], None] - places[ends[1]], axis=2)
            nearest = np.unravel_index(gaps.argmin(), gaps.shape)
            ties.append((int(ends[0][nearest[0]]), land := int(ends[1][nearest[1]])))
            blocks[here], is_adrift[here] = blocks[land], is_adrift[land]
    blocks[has_tile] = np.unique(blocks[has_tile], return_inverse=True)[1]
    return np.where(has_tile, blocks, -1), ties


def _tied(project: Project, goals: Floats, ties: Sequence[Link]) -> Floats:
    """With each island next to what it is tied to."""
    goals, masses = goals.copy(), land_masses(len(goals), borders_on_land(project))
    for island, land in ties:
        way, here = goals[land] - goals[island], masses == masses[island]
        if not here[land]:
            goals[here] += way * (1 - 1 / max(np.hypot(*way), 1))
            masses[here] = masses[land]
    return goals


def broken_groups(project: Project, tiling: Tiling) -> list[str]:
    """Those that are in more pieces than they would be if the tiles were laid now."""
    names = _group_names(project)
    blocks = _blocks_of(project, tiling.counts(len(names)) > 0)[0]
    wanted = Counter(name for name, _ in {*zip(names, blocks.tolist(), strict=True)})
    return [name for name in piece_counts(project, tiling) - wanted if name]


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
