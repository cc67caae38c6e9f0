"""The tiles in a lock. A panel's are rows of them by region, or the id of a panel just like it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.arrays import Ints
from rectreport.common.feedback import Feedback
from rectreport.common.grids import SQUARES, Cell, Grid, runs
from rectreport.errors import InputError
from rectreport.inputs.limits import FURTHEST_TILE, TILES
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import MOST_CHANGE, Tiling, grid_of, is_laid_directly, tile_counts
from rectreport.pipeline.lock.format import Lock, damaged
from rectreport.realising.fillers import values_digest
from rectreport.tiles import tilings_of


def tile_entries(cartogram: Cartogram, known: Collection[str] = ()) -> dict[str, Any]:
    """Each run of a region's tiles along a row is its first column, the row and its length.

    The `known` panels are left out.
    """
    ids, entries = list(cartogram.project.geography.index), dict[str, Any]()
    first: dict[tuple[bytes, bytes], str] = {}
    for panel, tiling in zip(cartogram.project.panels, tilings_of(cartogram), strict=False):
        if panel.id in known:
            continue
        same = first.setdefault((tiling.cells.tobytes(), tiling.owners.tobytes()), panel.id)
        rows = ([n for run in runs(tiling.of(region)) for n in run] for region in range(len(ids)))
        entries[panel.id] = same if same != panel.id else dict(zip(ids, rows, strict=True))
    return entries


def tile_source(project: Project) -> tuple[str, str]:
    """Its grid's name, and the digest of any file's cells. A lock's tiles serve only for those."""
    file = project.tiles and project.tiles.file
    return grid_of(project).name, file.digest if file else ""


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


def suit(stored: Mapping[str, Tiling], project: Project) -> bool:
    """Whether the panels that have stored tiles can start from them. A new one may use any."""
    if not (stored and project.panels[0].tile):
        return False
    is_direct = is_laid_directly(project)

    def suits(tiling: Tiling, counts: Ints) -> bool:
        return tiling.lack(counts) <= MOST_CHANGE if is_direct else tiling.is_close(counts)

    if own := [(stored[it.id], tile_counts(it)) for it in project.panels if it.id in stored]:
        return all(suits(*it) for it in own)
    return any(suits(it, tile_counts(panel)) for it in stored.values() for panel in project.panels)


def tiles_to_store(
    stored: Mapping[str, Tiling],
    cartogram: Cartogram,
    locked_values: Mapping[str, str],
    edits: Edits,
) -> tuple[dict[str, Any], bool]:
    """The entries that a lock lacks, if any, and whether they go beside those that it has.

    It lacks them if a panel is new, or its counts are too unlike the lock's to start from its
    tiles. A live report's numbers are passing, so only another worth for the lock's own counts.
    """
    project = cartogram.project
    panels, is_suited = [panel for panel in project.panels if panel.tile], suit(stored, project)
    # Neither someone's work nor the cell of a region that is blank for now may be written over.
    if stored and (edits.tiled or (is_suited and is_laid_directly(project))):
        return tile_entries(cartogram, stored), True
    # One panel's passing numbers can change the worth of a tile in the others.
    is_passing = project.presentation.live is not None and any(
        values_digest(project, panel) != locked_values.get(panel.id) for panel in panels
    )
    lacks = any(panel.id not in stored for panel in panels) or not (is_passing or is_suited)
    return tile_entries(cartogram) if lacks else {}, False


def guard_edits(
    lock: Lock,
    path: Path,
    project: Project,
    stored: Mapping[str, Tiling],
    feedback: Feedback,
    *,
    is_rewritten: bool,
) -> None:
    """Stops a build that would take tiles that were arranged by hand out of the lock."""
    if not lock.edits.tiled or suit(stored, project) or not (project.tiles or is_rewritten):
        return
    grid, digest = tile_source(project)
    if not project.tiles:
        cause = "the project now has no `tiles`"
    elif grid != lock.grid:
        cause = f"they are {lock.grid}, and the project now asks for {grid}"
    elif digest != lock.tile_file:
        cause = "the HexJSON file is not the one that they started from"
    else:
        cause = "the regions now need very different numbers of tiles"
    if is_rewritten or not stored:
        raise InputError(
            f"{path}: this would discard the tiles that were arranged in the editor, since "
            f"{cause}. Undo that change, or build with --relayout to start again."
        )
    if not project.presentation.live:
        feedback.warn(
            f"{path}: the tiles that were arranged in the editor are not all drawn, since {cause}. "
            "The lock keeps them. Check the numbers, or build with --relayout to start again."
        )


def closed_up(
    lock: Lock, path: Path, project: Project, stored: Mapping[str, Tiling]
) -> dict[str, Tiling]:
    """With no hole where the lock has a region that has left the map. A file's holes stay."""
    from rectreport.tiles import retouching

    gone, mended = (
        lock.regions.keys() - {*project.geography.index, *project.absent},
        dict[Tiling, Tiling](),
    )
    for panel, tiling in stored.items():
        if tiling not in mended:
            cells = _cells(lock.tiles_of(panel), tiling.grid, path, f"tiles.{panel}")
            vacated = [cell for id in gone for cell in cells.get(id, ()) if not lock.tile_file]
            mended[tiling] = retouching.closed_up(project, tiling, vacated, lock.edits)
    return {panel: mended[tiling] for panel, tiling in stored.items()}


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
