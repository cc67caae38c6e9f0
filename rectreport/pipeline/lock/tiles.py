"""The tiles in a lock. A panel's are rows of them by region, or the id of a panel just like it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.feedback import Feedback
from rectreport.common.grids import SQUARES, Cell, Grid, runs
from rectreport.errors import InputError
from rectreport.inputs.limits import FURTHEST_TILE, TILES
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Panel, Project
from rectreport.model.rules import Edits
from rectreport.model.tiles import MOST_CHANGE, Tiling, grid_of, is_laid_directly, tile_counts
from rectreport.pipeline.lock.format import Lock, damaged
from rectreport.realising.fillers import values_digest
from rectreport.tiles import tilings_of


def tile_entries(
    cartogram: Cartogram, stored: Mapping[str, Tiling], edits: Edits
) -> dict[str, Any]:
    """For a new lock: the drawn tiles, and those `stored` that may be wanted again.

    These are the cell of a single tile that is blank for now, and panels that someone has arranged.
    """
    project, tilings = cartogram.project, _by_panel(cartogram)
    if is_laid_directly(project):
        regions = len(project.geography.regions)
        for panel in tilings.keys() & stored.keys():
            drawn, old = tilings[panel], stored[panel]
            counts, ones = drawn.counts(regions), old.counts(regions) == 1
            blank = {cell: it for cell, it in old.owner_at.items() if ones[it] and not counts[it]}
            tilings[panel] = Tiling.of_owners(blank | drawn.owner_at, old.grid)
    if tilings and edits.tiled:
        tilings |= {panel: it for panel, it in stored.items() if panel not in tilings}
    return _entries(project, tilings)


def _by_panel(cartogram: Cartogram) -> dict[str, Tiling]:
    return dict(
        zip((it.id for it in cartogram.project.panels), tilings_of(cartogram), strict=False)
    )


def _entries(project: Project, tilings: Mapping[str, Tiling]) -> dict[str, Any]:
    """Each run of a region's tiles along a row is its first column, the row and its length."""
    ids, entries = list(project.geography.index), dict[str, Any]()
    first: dict[tuple[bytes, bytes], str] = {}
    for panel, tiling in tilings.items():
        same = first.setdefault((tiling.cells.tobytes(), tiling.owners.tobytes()), panel)
        rows = ([n for run in runs(tiling.of(region)) for n in run] for region in range(len(ids)))
        entries[panel] = same if same != panel else dict(zip(ids, rows, strict=True))
    return entries


def tile_source(project: Project) -> tuple[str, str]:
    """Its grid's name, and the digest of any file's cells. A lock's tiles serve only for those."""
    file = project.tiles and project.tiles.file
    return grid_of(project).name, file.digest if file else ""


def with_locked_method(project: Project, lock: Lock) -> Project:
    """Only squares had an earlier one."""
    if not project.tiles:
        return project
    method = lock.tile_method if project.tiles.grid == SQUARES else project.tiles.method
    return replace(project, tiles=replace(project.tiles, method=method, is_sketched=lock.sketch))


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
    """Whether the panels that the lock knows, or else any at all, can start from its tiles."""
    if not (stored and project.panels[0].tile):
        return False
    distance = Tiling.lack if is_laid_directly(project) else Tiling.change

    def is_suited(panel: Panel) -> bool:
        counts = tile_counts(panel)
        return any(distance(it, counts) <= MOST_CHANGE for it in stored.values())

    known = [panel for panel in project.panels if panel.id in stored]
    return all(map(is_suited, known)) if known else any(map(is_suited, project.panels))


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
    drawn, is_direct = _by_panel(cartogram), is_laid_directly(project)
    is_outgrown = cartogram.arrangement.is_sketch and not is_direct
    # Neither someone's work nor the cell of a region that is blank for now may be written over.
    if stored and (edits.tiled or is_outgrown or (is_direct and suit(stored, project))):
        new = {panel: it for panel, it in drawn.items() if panel not in stored}
        return _entries(project, new) if new and suit(stored, project) else {}, True
    panels = [panel for panel in project.panels if panel.tile]
    # One panel's passing numbers can change the worth of a tile in the others.
    is_passing = project.presentation.live is not None and any(
        values_digest(project, panel) != locked_values.get(panel.id) for panel in panels
    )
    has_all = drawn.keys() <= stored.keys() and (
        is_passing or all(stored[it.id].is_close(tile_counts(it)) for it in panels)
    )
    return {} if has_all else _entries(project, drawn), False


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
    if (
        not (lock.edits.tiled and lock.tiles)
        or suit(stored, project)
        or not (project.tiles or is_rewritten)
    ):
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
