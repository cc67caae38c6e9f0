"""A panel as identical tiles: how many each region has, and where they lie."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.grids import SQUARES, Cell, Grid
from rectreport.model.project import TILE_METHOD, Panel, Project

NO_PART = -1
MOST_CHANGE = 0.25
"""If more than this share of the tiles come or go, a panel is laid afresh."""
DECIMALS = 9
"""Of a tile. Any further ones are the error of a division, and must not break a tie."""


@dataclass(frozen=True, eq=False)
class Tiling:
    """A row for each tile, by region, and within a region in reading order."""

    cells: Ints
    """The column and the row, which counts downwards. All of a project's panels have one grid."""
    owners: Ints
    """The region's place."""
    parts: Ints
    """The part's place among the panel's, with the remainder after them, or else `NO_PART`."""
    grid: Grid = SQUARES

    @classmethod
    def of_regions(cls, regions: Sequence[Sequence[Cell]], grid: Grid = SQUARES) -> "Tiling":
        return cls.of_owners({it: k for k, cells in enumerate(regions) for it in cells}, grid)

    @classmethod
    def of_owners(cls, owners: Mapping[Cell, int], grid: Grid) -> "Tiling":
        rows = sorted((region, y, x) for (x, y), region in owners.items())
        table = np.array(rows, dtype=np.int64).reshape(-1, 3)
        return cls(table[:, :0:-1], table[:, 0], np.full(len(table), NO_PART), grid)

    def rows_of(self, region: int) -> slice:
        return slice(*np.searchsorted(self.owners, [region, region + 1]).tolist())

    def of(self, region: int) -> list[tuple[int, int]]:
        return [(x, y) for x, y in self.cells[self.rows_of(region)].tolist()]

    def by_region(self) -> list[list[Cell]]:
        """Up to the last region that has a tile."""
        return [self.of(region) for region in range(self.owners.max(initial=-1) + 1)]

    def counts(self, regions: int) -> Ints:
        return np.bincount(self.owners, minlength=regions)

    def bounds(self, regions: int) -> Floats:
        """The box round each region, in columns and rows. One with no tile has a point."""
        boxes = np.tile(self.cells[0], (regions, 2)).astype(float)
        present, firsts = np.unique(self.owners, return_index=True)
        boxes[present, :2] = np.minimum.reduceat(self.cells, firsts)
        boxes[present, 2:] = np.maximum.reduceat(self.cells, firsts) + 1
        return boxes

    def change(self, counts: Ints) -> float:
        """The tiles that regions must gain or lose to have these counts, as a share of all."""
        return float(np.abs(self.counts(len(counts)) - counts).sum() / counts.sum())

    def lack(self, counts: Ints) -> float:
        """As `change`, for regions of one tile, which may keep a cell that they do not need now."""
        own = self.counts(len(counts))
        return float(((counts > own).sum() + (own - 1).clip(min=0).sum()) / counts.sum())

    def is_close(self, counts: Ints) -> bool:
        return self.change(counts) <= MOST_CHANGE

    @cached_property
    def owner_at(self) -> dict[tuple[int, int], int]:
        pairs = zip(self.cells.tolist(), self.owners.tolist(), strict=True)
        return {(x, y): owner for (x, y), owner in pairs}

    @cached_property
    def gaps(self) -> set[Cell]:
        """The empty cells that tiles enclose."""
        return {cell for hole in self.grid.holes(self.owner_at) for cell in hole}

    def in_one_piece(self) -> "Tiling":
        """With only the largest piece of each region."""
        pieces = (self.grid.pieces(cells) for cells in self.by_region())
        return self.of_regions([max(its, key=len, default=[]) for its in pieces], self.grid)

    def without(self, rows: Sequence[int]) -> "Tiling":
        cells, owners, parts = (
            np.delete(it, rows, 0) for it in (self.cells, self.owners, self.parts)
        )
        return replace(self, cells=cells, owners=owners, parts=parts)

    def meetings(self) -> set[tuple[int, int]]:
        """The regions that meet at an edge or a corner, with the lower place first."""
        return {
            (own, other)
            for cell, own in self.owner_at.items()
            for near in self.grid.around(cell)
            if (other := self.owner_at.get(near, own)) > own
        }


def in_tiles(values: Sequence[float | None], worth: float) -> Floats:
    return (np.array([value or 0.0 for value in values]) / worth).round(DECIMALS)


def apportioned(quotas: Floats, total: int) -> Ints:
    """Whole numbers with this sum, by the largest remainders. A tie goes to the larger quota."""
    counts = np.floor(quotas).astype(np.int64)
    order = np.lexsort((-quotas, (counts - quotas).round(DECIMALS)))
    counts[order[: total - counts.sum()]] += 1
    return counts


def tile_counts(panel: Panel) -> Ints:
    """Each is less than a tile from its value, and their sum is the nearest to the total."""
    quotas = in_tiles(panel.sizes, panel.tile or 1)
    return apportioned(quotas, int(round(quotas.sum(), DECIMALS - 3) + 0.5))


def is_one_or_none(tiles: Floats) -> Bools:
    return np.isin(tiles, (0, 1))


def has_one_each(project: Project) -> bool:
    """Whether every region is one tile in every panel, unless it has no value there."""
    return all(
        panel.tile and is_one_or_none(in_tiles(panel.sizes, panel.tile)).all()
        for panel in project.panels
    )


def is_laid_directly(project: Project) -> bool:
    """Whether its tiles come from a file or from the guide, and owe nothing to rectangles."""
    if not (project.tiles and has_one_each(project)):
        return False
    has_guide = project.geography.kind == "map" and not project.layout.exact
    # Early in a count, regions that will have many tiles have one or none.
    if project.presentation.live and not all(all(panel.sizes) for panel in project.panels):
        has_guide &= project.tiles.is_sketched
    return bool(project.tiles.cells) or (has_guide and project.tiles.method > 1)


def grid_of(project: Project) -> Grid:
    return project.tiles.grid if project.tiles else SQUARES


def method_of(project: Project) -> int:
    """The later ones give up a border for a neater shape, which an `exact` layout must not."""
    if project.layout.exact:
        return 1
    return project.tiles.method if project.tiles else TILE_METHOD


def is_rounded(panel: Panel) -> bool:
    """Whether any value or part is not a whole number of tiles."""
    rows = (panel.values, *(part.values for part in panel.parts))
    return any((in_tiles(row, panel.tile or 1) % 1).any() for row in rows)
