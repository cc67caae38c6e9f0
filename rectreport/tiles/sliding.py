"""Regions of one tile each that come or go: a line of tiles slides to or from the sea."""

from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

import numpy as np

from rectreport.common.grids import Cell
from rectreport.model.project import Project
from rectreport.model.tiles import Tiling
from rectreport.tiles.one_each import pieces_of_groups

LINES_TRIED = 40
OFFSHORE = 2
"""A new island starts so many tiles from the region that is nearest to it."""


def one_each_for(project: Project, tiling: Tiling, wanted: Iterable[int]) -> Tiling:
    """With a tile for each of these that has none, among its neighbours, and never two."""
    extra = (np.flatnonzero(np.diff(tiling.owners) == 0) + 1).tolist()
    vacated = [(x, y) for x, y in tiling.cells[extra].tolist()]
    tiling = closed_up(project, tiling.without(extra), vacated)
    for region in sorted(set(wanted) - set(tiling.owners.tolist())):
        start, choices = _place_for(project, tiling, region), []
        for line in _lines(tiling, start):
            pushed = [region, *(tiling.owner_at[cell] for cell in line[:-1])]
            choices.append(tiling.owner_at | dict(zip(line, pushed, strict=True)))
        tiling = _soundest(project, tiling, choices)
    return tiling


def closed_up(project: Project, tiling: Tiling, vacated: Collection[Cell]) -> Tiling:
    """With no hole where regions have left."""
    for start in sorted(vacated):
        if start in tiling.gaps:
            choices = []
            for line in _lines(tiling, start, through_gaps=True):
                land = [cell for cell in line if cell in tiling.owner_at]
                pulled = zip([start, *land], map(tiling.owner_at.__getitem__, land), strict=False)
                owners = tiling.owner_at | dict(pulled)
                choices.append({cell: it for cell, it in owners.items() if cell != land[-1]})
            tiling = _soundest(project, tiling, choices)
    return tiling


def _place_for(project: Project, tiling: Tiling, region: int) -> Cell:
    if project.tiles and (cell := project.tiles.cells.get(project.geography.regions[region].id)):
        return cell
    spots = dict(zip(tiling.owners.tolist(), tiling.grid.centres(tiling.cells), strict=True))
    others = (sum(it) - region for it in project.geography.border_indices if region in it)
    if around := [spots[it] for it in others if it in spots]:
        return tiling.grid.cell_at(np.mean(around, axis=0))
    places = np.array([it.position or (0, 0) for it in project.geography.regions])
    nearest = min(spots, key=lambda it: np.hypot(*(places[region] - places[it])))
    way = places[region] - places[nearest]
    return tiling.grid.cell_at(spots[nearest] + OFFSHORE * way / (np.hypot(*way) or 1))


def _lines(tiling: Tiling, start: Cell, *, through_gaps: bool = False) -> Iterator[list[Cell]]:
    """The shortest ways from a cell to the nearest empty ones."""

    def found() -> Iterator[list[Cell]]:
        waiting, seen = deque([[start]]), {start}
        while waiting:
            line = waiting.popleft()
            if line[-1] in tiling.owner_at or (through_gaps and line[-1] in tiling.gaps):
                onward = [it for it in tiling.grid.neighbours(line[-1]) if it not in seen]
                waiting.extend([*line, cell] for cell in onward)
                seen.update(onward)
            else:
                yield line

    return islice(found(), LINES_TRIED)


def _soundest(project: Project, before: Tiling, choices: list[dict[Cell, int]]) -> Tiling:
    """The first that breaks no group and makes no hole, or else the one that does least harm."""

    def faults(tiling: Tiling) -> int:
        return len(pieces_of_groups(project, tiling)) + len(tiling.gaps - before.gaps)

    tried, usual = [], faults(before)
    for owners in choices:
        tiling = Tiling.of_owners(owners, before.grid)
        tried.append((faults(tiling), tiling))
        if tried[-1][0] <= usual:
            break
    return min(tried, key=lambda it: it[0])[1]
