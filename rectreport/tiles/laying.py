"""One panel's tiles, afresh from its rectangles or by a few changes to another panel's."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of, centres_of
from rectreport.common.cells import Cell
from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import Link, Relations
from rectreport.tiles.islands import drawn_in, island_numbers
from rectreport.tiles.plan import Plan
from rectreport.tiles.polishing import polish
from rectreport.tiles.shuffling import shuffle

OFFSETS = ((0.0, 0.0), (0.5, 0.5), (0.0, 0.5), (0.5, 0.0))
"""Of the rectangles against the grid. The one that suits them best is polished."""
OUTLINE_TRIED = 1500
"""The most tiles on outlines, over all the offsets that are tried."""
TOLERANCE, SWAP_TOLERANCE = 180, 2
"""The most that the first trade may cost, and how many times that the first swap may."""


class Tiler:
    """Lays the tiles of a cartogram's panels."""

    def __init__(self, cartogram: Cartogram, edits: Edits) -> None:
        project, options = cartogram.project, cartogram.project.layout
        index, self._layout = project.geography.index, cartogram.arrangement.layout
        self._regions, self._borders = len(index), project.geography.border_indices
        self._keep, self._apart = (
            [(index[a], index[b]) for a, b in pairs if a in index and b in index]
            for pairs in ((*options.keep, *edits.keep), (*options.apart, *edits.apart))
        )
        placed = (*options.insets, *edits.put, *(it.region for it in options.place))
        self._fixed = [index[id] for id in placed if id in index]

    def tiles(self, boxes: Floats, counts: Ints, before: Tiling | None) -> Tiling:
        """`boxes` has the fillers too. `before` is the panel to stay close to, if there is one."""
        contacts = self._layout.contacts(boxes)[:, :2]
        relations = self._relations(contacts[contacts.max(axis=1) < self._regions].tolist())
        islands, land = np.array(relations.islands), boxes[: self._regions]
        land = land * np.sqrt(counts.sum() / areas_of(land).sum())
        land = drawn_in(land, islands, counts, self._fixed)
        if before is None:
            return _afresh(land, counts, relations)
        if before.is_close(counts):
            return _following(_laid_over(land, islands, before), counts, relations, before)
        middle = np.average(centres_of(land), axis=0, weights=counts)
        shift = (before.cells.mean(axis=0) + 0.5 - middle).round()
        return _afresh(land + np.tile(shift, 2), counts, relations)

    def revised(self, boxes: Floats, counts: Ints, stored: Tiling) -> Tiling:
        """A lock's tiles with new counts.

        They stand in for the rectangles, which a later release may tune otherwise for new numbers.
        `boxes` only places a region that had no tile and has no neighbour with one.
        """
        had = stored.counts(self._regions) > 0
        land = boxes[: self._regions] * np.sqrt(
            counts.sum() / areas_of(boxes[: self._regions]).sum()
        )
        middles = centres_of(_laid_over(land, np.zeros(self._regions, dtype=int), stored))
        links = [*stored.contacts(corners=True)]
        land = np.tile(middles.round(), 2)
        for region in np.flatnonzero(had).tolist():
            cells = stored.cells[stored.rows_of(region)]
            land[region] = (*cells.min(axis=0), *cells.max(axis=0) + 1)
        around = defaultdict(list)
        for first, second in self._borders:
            if had[first] != had[second]:
                around[second if had[first] else first].append(first if had[first] else second)
                links.append((first, second))
        for region, neighbours in around.items():
            land[region] = np.tile(centres_of(land[neighbours]).mean(axis=0), 2)
        return _following(land, counts, self._relations(links), stored)

    def _relations(self, contacts: list[Link]) -> Relations:
        islands = island_numbers(self._regions, [*contacts, *self._keep])
        return Relations(self._borders, contacts, islands, self._keep, self._apart)


def _following(land: Floats, counts: Ints, relations: Relations, before: Tiling) -> Tiling:
    board = balanced(Plan(land, counts.tolist(), relations, before.owner_at), before.owner_at)
    changes = before.owner_at.items() ^ board.owners().items()
    return _improved(board, sorted({region for _, region in changes}), TOLERANCE // 2)


def _afresh(land: Floats, counts: Ints, relations: Relations) -> Tiling:
    boards: list[Board] = []
    for offset in OFFSETS:
        plan = Plan(land + np.tile(offset, 2), counts.tolist(), relations)
        boards.append(balanced(plan, plan.rounded()))
        if (len(boards) + 1) * sum(map(len, boards[0].rims)) > OUTLINE_TRIED:
            break
    return _improved(min(boards, key=lambda it: it.cost), range(len(counts)), TOLERANCE)


def _improved(board: Board, free: Sequence[int], tolerance: int) -> Tiling:
    shuffle(board, free, SWAP_TOLERANCE * tolerance)
    polish(board, free, tolerance)
    cells: list[list[Cell]] = [[] for _ in board.counts]
    for cell, region in board.owners().items():
        cells[region].append(cell)
    return Tiling.of_regions(cells)


def _laid_over(land: Floats, islands: Ints, before: Tiling) -> Floats:
    """Each island's rectangles, moved onto its tiles. One that has none goes with all the rest."""
    misses = before.cells + 0.5 - centres_of(land)[before.owners]
    shifts = np.tile(misses.mean(axis=0), (len(land), 1))
    for island in np.unique(islands[before.owners]):
        shifts[islands == island] = misses[islands[before.owners] == island].mean(axis=0)
    return land + np.tile(shifts, 2)
