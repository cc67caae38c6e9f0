"""Each panel's tiles: a lock's, or afresh from its rectangles, or by a few changes to another's."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of, centres_of
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import MOST_CHANGE, Tiling, grid_of, is_laid_directly, tile_counts
from rectreport.realising.judging import fidelity_of
from rectreport.shapes.tiles import Tiles
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import Relations, TilePlan, relations_of
from rectreport.tiles.islands import drawn_in
from rectreport.tiles.parts import with_parts
from rectreport.tiles.polishing import FEW_TRADES, TOLERANCE, polish, shuffle

OFFSETS = ((0.0, 0.0), (0.5, 0.5), (0.0, 0.5), (0.5, 0.0))
"""Of the rectangles against the grid. The one that suits them best is polished."""
OUTLINE_TRIED = 1500
"""The most tiles on outlines, over all the offsets that are tried."""
SWAP_TOLERANCE = 2
"""How many times more than the first trade the first swap may cost."""


def with_tiles(cartogram: Cartogram, stored: Mapping[str, Tiling], edits: Edits) -> Cartogram:
    project = cartogram.project
    if is_laid_directly(project):
        tilings = _directly(project, stored, edits)
    else:
        tilings = _from_rectangles(cartogram, stored, edits)
    if project.presentation.divides:
        tilings = list(map(with_parts, tilings, project.panels))
    shapes = Tiles.of(tilings, cartogram.shapes)
    return replace(cartogram, shapes=shapes, fidelity=fidelity_of(project, shapes))


def _directly(project: Project, stored: Mapping[str, Tiling], edits: Edits) -> list[Tiling]:
    """One tile for each region. In a panel where a region has none, its cell stays empty."""
    known, made = list(stored.values()), []
    # A file has a cell for every region, unless the editor has moved others there.
    most = 0 if project.tiles and project.tiles.cells and not edits.tiled else MOST_CHANGE
    for panel in project.panels:
        counts, own = tile_counts(panel), [stored[panel.id]] if panel.id in stored else []
        nearest = min((*own, *known), key=lambda it: it.lack(counts), default=None)
        if nearest is None or nearest.lack(counts) > most:
            known.append(nearest := _new(project, edits))
        elif nearest.lack(counts):
            from rectreport.tiles.sliding import one_each_for

            known.append(nearest := one_each_for(project, nearest, np.flatnonzero(counts).tolist()))
        spare = np.flatnonzero(counts[nearest.owners] == 0).tolist()
        made.append(nearest.without(spare) if spare else nearest)
    return made


def _new(project: Project, edits: Edits) -> Tiling:
    if project.tiles and (cells := project.tiles.cells):
        owners = {
            cells[id]: region for id, region in project.geography.index.items() if id in cells
        }
        return Tiling.of_owners(owners, project.tiles.grid)
    from rectreport.tiles.one_each import from_guide

    return from_guide(project, edits)


def _from_rectangles(
    cartogram: Cartogram, stored: Mapping[str, Tiling], edits: Edits
) -> list[Tiling]:
    """A series is laid from its end, which most readers see, back to its start."""
    tiler, made = Tiler(cartogram, edits), list[Tiling]()
    dataset = None
    for realisation in reversed(cartogram.realisations):
        panel = realisation.panel
        counts, own = tile_counts(panel), stored.get(panel.id)
        known = [*([own] if own else []), *stored.values(), *reversed(made)]
        nearest = min(known, key=lambda it: it.change(counts), default=None)
        if nearest and not nearest.change(counts):
            made.append(nearest)
        elif own and own.is_close(counts):
            made.append(tiler.revised(realisation.boxes, counts, own))
        else:
            before = made[-1] if panel.dataset == dataset else nearest
            made.append(tiler.tiles(realisation.boxes, counts, before))
        dataset = panel.dataset
    return made[::-1]


class Tiler:
    """Lays the tiles of a cartogram's panels."""

    def __init__(self, cartogram: Cartogram, edits: Edits) -> None:
        project, options = cartogram.project, cartogram.project.layout
        index, self._layout = project.geography.index, cartogram.arrangement.layout
        self._regions, self._borders = len(index), project.geography.border_indices
        self._owners = np.array([*index.values(), *(cartogram.arrangement.pieces or ())])
        """Of each rectangle of the land."""
        self._relations = partial(relations_of, project, edits, owners=self._owners.tolist())
        self._stretch = np.tile(grid_of(project).area ** np.array([0.5, -0.5]), 2)
        """From lengths in which a tile has area 1, to columns and rows."""
        placed = (*options.insets, *edits.put, *(it.region for it in options.place))
        self._fixed = [index[id] for id in placed if id in index]

    def tiles(self, boxes: Floats, counts: Ints, before: Tiling | None) -> Tiling:
        """`boxes` has the fillers too. `before` is the panel to stay close to, if there is one."""
        contacts, owners = self._layout.contacts(boxes)[:, :2], self._owners
        contacts = owners[contacts[contacts.max(axis=1) < len(owners)]]
        relations = self._relations(contacts[contacts[:, 0] != contacts[:, 1]].tolist())
        islands, land = np.array(relations.islands)[owners], boxes[: len(owners)]
        land = land * np.sqrt(counts.sum() / areas_of(land).sum()) * self._stretch
        land = drawn_in(
            land, islands, np.append(counts, counts[owners[len(counts) :]] > 0), self._fixed
        )
        if before is None:
            return _afresh(land, counts, relations)
        if before.is_close(counts):
            return _following(_laid_over(land, islands, before), counts, relations, before)
        middle = np.average(centres_of(land[: len(counts)]), axis=0, weights=counts)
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
        links = [*stored.meetings()]
        land = np.tile(middles.round(), 2)
        land[had] = stored.bounds(self._regions)[had]
        around = defaultdict(list)
        for first, second in self._borders:
            if had[first] != had[second]:
                around[second if had[first] else first].append(first if had[first] else second)
                links.append((first, second))
        for region, neighbours in around.items():
            land[region] = np.tile(centres_of(land[neighbours]).mean(axis=0), 2)
        return _following(land, counts, self._relations(links), stored)


def _following(land: Floats, counts: Ints, relations: Relations, before: Tiling) -> Tiling:
    gaps = before.gaps if relations.method.keeps_gaps else ()
    plan = TilePlan(land, counts.tolist(), relations, before.owner_at, gaps=gaps)
    board = balanced(plan, before.owner_at)
    changes = before.owner_at.items() ^ board.owners().items()
    return _improved(board, sorted({region for _, region in changes}), TOLERANCE // 2)


def _afresh(land: Floats, counts: Ints, relations: Relations) -> Tiling:
    boards: list[Board] = []
    for offset in OFFSETS:
        plan = TilePlan(land + np.tile(offset, 2), counts.tolist(), relations)
        boards.append(balanced(plan, plan.rounded()))
        if (len(boards) + 1) * sum(map(len, boards[0].rims)) > OUTLINE_TRIED:
            break
    best = min(boards, key=lambda it: it.cost)
    return _improved(best, range(len(counts)), TOLERANCE, relations.method.effort)


def _improved(board: Board, free: Sequence[int], tolerance: int, effort: int = 1) -> Tiling:
    shuffle(board, free, SWAP_TOLERANCE * tolerance)
    polish(board, free, tolerance, effort=effort)
    if neatness := board.plan.relations.method.neatness:
        board = Board(board.plan, board.owners(), neatness)
        polish(board, free, tolerance, seed=1, effort=effort, most=FEW_TRADES)
    return Tiling.of_owners(board.owners(), board.grid)


def _laid_over(land: Floats, islands: Ints, before: Tiling) -> Floats:
    """Each island's rectangles, moved onto its tiles. One that has none goes with all the rest."""
    misses = before.cells + 0.5 - centres_of(land)[before.owners]
    shifts = np.tile(misses.mean(axis=0), (len(land), 1))
    for island in np.unique(islands[before.owners]):
        shifts[islands == island] = misses[islands[before.owners] == island].mean(axis=0)
    return land + np.tile(shifts, 2)
