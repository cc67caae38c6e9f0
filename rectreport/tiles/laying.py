"""Each panel's tiles: a lock's, or afresh from its rectangles, or by a few changes to another's."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of, centres_of
from rectreport.common.grids import Cell
from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, tile_counts
from rectreport.realising.judging import fidelity_of
from rectreport.shapes.tiles import Tiles
from rectreport.tiles.balancing import balanced
from rectreport.tiles.board import Board
from rectreport.tiles.costs import Link, Relations, TilePlan
from rectreport.tiles.parts import with_parts
from rectreport.tiles.polishing import polish, shuffle

OFFSETS = ((0.0, 0.0), (0.5, 0.5), (0.0, 0.5), (0.5, 0.0))
"""Of the rectangles against the grid. The one that suits them best is polished."""
OUTLINE_TRIED = 1500
"""The most tiles on outlines, over all the offsets that are tried."""
TOLERANCE, SWAP_TOLERANCE = 180, 2
"""The most that the first trade may cost, and how many times that the first swap may."""
NARROWEST_STRAIT, STRAIT = 1.5, 0.05
"""The water left before an island: in tiles, and as a share of the side of all the land."""
TRIES = 8


def with_tiles(cartogram: Cartogram, stored: Mapping[str, Tiling], edits: Edits) -> Cartogram:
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
    tilings = made[::-1]
    if cartogram.project.presentation.divides:
        tilings = list(map(with_parts, tilings, cartogram.project.panels))
    shapes = Tiles.of(tilings, cartogram.shapes)
    return replace(cartogram, shapes=shapes, fidelity=fidelity_of(cartogram.project, shapes))


class Tiler:
    """Lays the tiles of a cartogram's panels."""

    def __init__(self, cartogram: Cartogram, edits: Edits) -> None:
        project, options = cartogram.project, cartogram.project.layout
        index, self._layout = project.geography.index, cartogram.arrangement.layout
        self._regions, self._borders = len(index), project.geography.border_indices
        self._owners = np.array([*index.values(), *(cartogram.arrangement.pieces or ())])
        """Of each rectangle of the land."""
        self._keep, self._apart = (
            [(index[a], index[b]) for a, b in pairs if a in index and b in index]
            for pairs in ((*options.keep, *edits.keep), (*options.apart, *edits.apart))
        )
        placed = (*options.insets, *edits.put, *(it.region for it in options.place))
        self._fixed = [index[id] for id in placed if id in index]

    def tiles(self, boxes: Floats, counts: Ints, before: Tiling | None) -> Tiling:
        """`boxes` has the fillers too. `before` is the panel to stay close to, if there is one."""
        contacts, owners = self._layout.contacts(boxes)[:, :2], self._owners
        contacts = owners[contacts[contacts.max(axis=1) < len(owners)]]
        relations = self._relations(contacts[contacts[:, 0] != contacts[:, 1]].tolist())
        islands, land = np.array(relations.islands)[owners], boxes[: len(owners)]
        land = land * np.sqrt(counts.sum() / areas_of(land).sum())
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
        return Relations(
            self._borders, contacts, islands, self._keep, self._apart, self._owners.tolist()
        )


def _following(land: Floats, counts: Ints, relations: Relations, before: Tiling) -> Tiling:
    board = balanced(TilePlan(land, counts.tolist(), relations, before.owner_at), before.owner_at)
    changes = before.owner_at.items() ^ board.owners().items()
    return _improved(board, sorted({region for _, region in changes}), TOLERANCE // 2)


def _afresh(land: Floats, counts: Ints, relations: Relations) -> Tiling:
    boards: list[Board] = []
    for offset in OFFSETS:
        plan = TilePlan(land + np.tile(offset, 2), counts.tolist(), relations)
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


def island_numbers(regions: int, links: Iterable[Link]) -> list[int]:
    """For each region, the first of those that it is linked to, however indirectly."""
    parents = list(range(regions))

    def root(region: int) -> int:
        while parents[region] != region:
            parents[region] = parents[parents[region]]
            region = parents[region]
        return region

    for link in links:
        low, high = sorted(map(root, link))
        parents[high] = low
    return [root(region) for region in range(regions)]


def drawn_in(boxes: Floats, islands: Ints, counts: Ints, fixed: Collection[int]) -> Floats:
    """The nearest first, each island goes straight towards the land that is already in place.

    `boxes` are in tiles. An island stays put if it has a `fixed` region, or no tile.
    """
    boxes, sizes = boxes.copy(), np.bincount(islands, counts)
    strait = max(NARROWEST_STRAIT, STRAIT * np.sqrt(areas_of(boxes).sum()))
    waiting, seen = counts > 0, counts > 0
    ways = np.full((len(boxes), 2), np.inf)
    """From each region that is waiting to the nearest land in place."""
    island, staying = int(sizes.argmax()), set(islands[list(fixed)].tolist())
    while True:
        waiting &= islands != island
        if not waiting.any():
            return boxes
        for box in boxes[(islands == island) & seen]:
            found = _ways(boxes, box)
            nearer = _lengths(found) < _lengths(ways)
            ways[nearer] = found[nearer]
        nearest = int(np.where(waiting, _lengths(ways), np.inf).argmin())
        island, length = int(islands[nearest]), _lengths(ways[nearest])
        if length <= strait or island in staying:
            continue
        own = islands == island
        others = boxes[seen & ~own]
        for share in np.linspace(1, 0, TRIES, endpoint=False):
            moved = boxes[own] + np.tile(ways[nearest] * share * (1 - strait / length), 2)
            if min(_lengths(_ways(others, box)).min() for box in moved) > 0.9 * NARROWEST_STRAIT:
                boxes[own] = moved
                break


def _ways(boxes: Floats, goal: Floats) -> Floats:
    """The shortest step that brings each box to the goal."""
    return (goal[:2] - boxes[:, 2:]).clip(min=0) - (boxes[:, :2] - goal[2:]).clip(min=0)


def _lengths(ways: Floats) -> Floats:
    return np.asarray(np.hypot(ways[..., 0], ways[..., 1]).round(6))
