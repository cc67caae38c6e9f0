"""The tiles in a lock. A panel's are rows of them by region, or the id of a panel just like it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.grids import SQUARES, Cell, Grid, runs
from rectreport.inputs.limits import FURTHEST_TILE, TILES
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.model.tiles import Tiling, grid_of, tile_counts
from rectreport.pipeline.lock.format import Lock, damaged
from rectreport.realising.fillers import values_digest
from rectreport.tiles import tilings_of


def tile_entries(cartogram: Cartogram) -> dict[str, Any]:
    """Each run of a region's tiles along a row is its first column, the row and its length."""
    ids, entries = list(cartogram.project.geography.index), dict[str, Any]()
    first: dict[tuple[bytes, bytes], str] = {}
    for panel, tiling in zip(cartogram.project.panels, tilings_of(cartogram), strict=False):
        same = first.setdefault((tiling.cells.tobytes(), tiling.owners.tobytes()), panel.id)
        rows = ([n for run in runs(tiling.of(region)) for n in run] for region in range(len(ids)))
        entries[panel.id] = same if same != panel.id else dict(zip(ids, rows, strict=True))
    return entries


def tile_source(project: Project) -> tuple[str, str]:
    """Its grid's name, and the digest of any file's cells. A lock's tiles serve only for those."""
    grid, cells = grid_of(project), project.tiles.cells if project.tiles else {}
    text = json.dumps([grid.turn, sorted(cells.items())])
    return grid.name, hashlib.sha256(text.encode()).hexdigest()[:16] if cells else ""


def with_locked_method(project: Project, lock: Lock) -> Project:
    """Only squares had an earlier one."""
    if not project.tiles or project.tiles.grid != SQUARES:
        return project
    return replace(project, tiles=replace(project.tiles, method=lock.tile_method))


def stored_tiles(lock: Lock, path: Path, project: Project) -> dict[str, Tiling]:
    """With the project's regions, in its order. Raises InputError if they are not sound."""
    if (lock.grid, lock.tile_file) != tile_source(project):
        return {}
    grid = grid_of(project)
    own = {
        panel: _cells(entry, grid, path, f"tiles.{panel}")
        for panel, entry in lock.tiles.items()
        if not isinstance(entry, str)
    }
    tilings = {
        panel: Tiling.of_regions([cells.get(id, []) for id in project.geography.index], grid)
        for panel, cells in own.items()
    }
    for panel, entry in lock.tiles.items():
        if isinstance(entry, str):
            if entry not in own:
                raise damaged(path, f"tiles.{panel} names a panel that has no tiles of its own")
            tilings[panel] = tilings[entry]
    return {panel: tiling for panel, tiling in tilings.items() if len(tiling.cells)}


def lacks_tiles(
    stored: Mapping[str, Tiling], cartogram: Cartogram, locked_values: Mapping[str, str]
) -> bool:
    """Whether a panel is new, or its counts are too unlike the lock's to start from its tiles.

    A live report's numbers are passing, so only another worth for the lock's own numbers counts.
    """
    project = cartogram.project
    panels = [panel for panel in project.panels if panel.tile]
    if any(panel.id not in stored for panel in panels):
        return True
    # One panel's passing numbers can change the worth of a tile in the others.
    is_passing = project.presentation.live is not None and any(
        values_digest(project, panel) != locked_values.get(panel.id) for panel in panels
    )
    return not (is_passing or all(stored[it.id].is_close(tile_counts(it)) for it in panels))


def _cells(
    entry: Mapping[str, tuple[int, ...]], grid: Grid, path: Path, key: str
) -> dict[str, list[Cell]]:
    if any(len(row) % 3 or max(map(abs, row), default=0) > FURTHEST_TILE for row in entry.values()):
        raise damaged(path, f"{key}: expected numbers in threes, of at most {FURTHEST_TILE}")
    lengths = [length for row in entry.values() for length in row[2::3]]
    if min(lengths, default=0) < 1 or sum(lengths) > TILES:
        raise damaged(path, f"{key}: expected from 1 to {TILES:,} tiles")
    cells = {
        id: [
            (x + step, y)
            for x, y, length in zip(row[::3], row[1::3], row[2::3], strict=True)
            for step in range(length)
        ]
        for id, row in entry.items()
    }
    if len(set().union(*cells.values())) < sum(lengths):
        raise damaged(path, f"{key}: two tiles are in one place")
    if broken := next((id for id, its in cells.items() if len(grid.pieces(its)) > 1), None):
        raise damaged(path, f"{key}: {broken} is in pieces")
    return cells
