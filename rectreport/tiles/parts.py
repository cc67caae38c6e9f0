"""Which of a region's tiles each of its parts has."""

from dataclasses import replace
from itertools import product

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.grids import Cell, Grid
from rectreport.model.project import Panel
from rectreport.model.tiles import DECIMALS, Tiling, apportioned, in_tiles

UPRIGHT = 1.5
"""A region this many times taller than wide has its parts one above another, if they fit so."""


def with_parts(tiling: Tiling, panel: Panel) -> Tiling:
    if not panel.parts:
        return tiling
    counts, parts = _part_counts(panel, tiling.counts(len(panel.values))), tiling.parts.copy()
    for region in np.flatnonzero(counts.any(axis=1)).tolist():
        parts[tiling.rows_of(region)] = _in_blocks(tiling.grid, tiling.of(region), counts[region])
    return replace(tiling, parts=parts)


def _part_counts(panel: Panel, tiles: Ints) -> Ints:
    """For each region, a count for each part and then for the remainder.

    A party that just misses a tile in many regions gets some of them, so that its total is right.
    """
    quotas = _quotas(panel, tiles)
    counts = np.floor(quotas).astype(np.int64)
    spare = quotas.sum(axis=1).round().astype(np.int64) - counts.sum(axis=1)
    owed = apportioned(quotas.sum(axis=0), int(counts.sum() + spare.sum())) - counts.sum(axis=0)
    remainders = quotas - counts
    claims = sorted(np.argwhere(remainders > 0).tolist(), key=lambda at: -remainders[tuple(at)])
    for only_if_owed in (True, False):
        for region, part in claims:
            is_open = spare[region] > 0 and counts[region, part] < quotas[region, part]
            if is_open and (owed[part] > 0 or not only_if_owed):
                counts[region, part] += 1
                spare[region] -= 1
                owed[part] -= 1
    return counts


def _quotas(panel: Panel, tiles: Ints) -> Floats:
    """Each row adds up to its region's tiles, or to nothing if the region has no value."""
    wholes = in_tiles(panel.values, panel.tile or 1)
    named = np.array([in_tiles(part.values, panel.tile or 1) for part in panel.parts]).T
    sizes = np.c_[named, (wholes - named.sum(axis=1)).round(DECIMALS - 3).clip(min=0)]
    scales = np.divide(tiles, sizes.sum(axis=1), out=np.zeros(len(tiles)), where=wholes > 0)
    return np.asarray((sizes * scales[:, None]).round(DECIMALS))


def _in_blocks(grid: Grid, cells: list[Cell], counts: Ints) -> list[int]:
    """The parts in order along a path that winds to and fro: the one that breaks them least."""
    order = np.repeat(np.arange(len(counts)), counts).tolist()
    if order[0] == order[-1]:
        return order
    width, height = np.ptp(cells, axis=0) + 1
    axes = (1, 0) if height > UPRIGHT * width else (0, 1)

    def wound(axis: int, first: int) -> dict[Cell, int]:
        path = sorted(
            cells, key=lambda at: (at[axis], at[1 - axis] * first * (-1) ** (at[axis] & 1))
        )
        return dict(zip(path, order, strict=True))

    def blocks(parts: dict[Cell, int]) -> int:
        return sum(len(grid.pieces(at for at in cells if parts[at] == it)) for it in set(order))

    best = min((wound(*way) for way in product(axes, (1, -1))), key=blocks)
    return [best[cell] for cell in cells]
