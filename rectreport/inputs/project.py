"""From a project file to a Project."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from rectreport.common.grids import GRIDS
from rectreport.errors import InputError
from rectreport.inputs import files, limits, off_the_map
from rectreport.inputs.context import Place, Reading, Remembered
from rectreport.inputs.datasets import Dataset
from rectreport.inputs.measures import read_measure
from rectreport.inputs.panels import (
    awaits_figures,
    expected_regions,
    kept_regions,
    make_panels,
    with_elsewhere,
    with_tile_values,
)
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.remedies import as_lines
from rectreport.inputs.settings.checks import checked_keys
from rectreport.inputs.settings.keys import MapKeys, ProjectKeys, TileKeys
from rectreport.inputs.settings.yamlfile import parse_yaml
from rectreport.inputs.styling.labels import is_builtin, with_local_names, with_shorts
from rectreport.inputs.styling.presentation import presentation_of
from rectreport.inputs.tables.account.columns import account_for_columns
from rectreport.inputs.tables.account.tracing import TableUse, Trace, categories_of, trace
from rectreport.inputs.tables.library import Library
from rectreport.inputs.territory import Territory, resolved_layout
from rectreport.model.geography import Geography
from rectreport.model.project import Absentee, Panel, Project, TileOptions


def load_project(
    path: str | os.PathLike[str], remembered: Callable[[], Remembered] = Remembered
) -> Project:
    """Read a project file and all that it names. An InputError lists the problems found."""
    keys, root, reading = _read_keys(Path(path))
    reading.remembered = remembered
    return replace(assemble(keys, root, reading), path=Path(path))


def trace_region(path: Path, name: str) -> Trace:
    """Read a project for the cells behind one region's values."""
    keys, root, reading = _read_keys(path)
    territory, ledger = territory_of(keys, root, reading), list[TableUse]()
    project = assemble(keys, root, reading, territory, ledger=ledger)
    return trace(project, territory.roster, ledger, name)


def load_geography(path: Path, ids: Sequence[str]) -> Geography | None:
    """Just these regions of a project's map, with or without data. None if it lacks any."""
    return geography_among(territory_of(*_read_keys(path)), ids)


def geography_among(territory: Territory, ids: Sequence[str]) -> Geography | None:
    try:
        return territory.geography([territory.roster.entries[id] for id in ids])
    except (KeyError, InputError):
        return None


def _read_keys(path: Path) -> tuple[ProjectKeys, Place, Reading]:
    reading = Reading(path.parent, files=[path])
    text = files.decode(files.read_bytes(path, limits.PROJECT_BYTES), path, reading)
    given, root = parse_yaml(text, str(path), reading.errors)
    if not isinstance(given, dict):
        raise InputError(
            f"{path}: expected a project file, with keys such as `map:` and `datasets:`. "
            "`rectreport init` writes one."
        )
    return checked_keys(given, root, reading.errors), root, reading


def assemble(
    keys: ProjectKeys,
    root: Place,
    reading: Reading,
    territory: Territory | None = None,
    ledger: list[TableUse] | None = None,
) -> Project:
    """`territory` stands for a file, when the map came as a Python object."""
    with reading.collecting():
        territory = territory or territory_of(keys, root, reading)
    if territory is None:
        raise InputError(as_lines(reading.errors))
    also, names = root / "tally" / "also", getattr(keys.tally, "also", ())
    extras = off_the_map.entries_for(names, territory.roster, also)
    counted = off_the_map.roster_with(territory.roster, extras)
    library = Library(counted, reading, [] if ledger is None else ledger)
    local = with_local_names(list(territory.roster.drawn.values()), keys, territory.roster)
    reading.local_names = {entry.id: entry.name for entry in local}
    reading.has_tally = keys.tally is not False
    reading.is_live = keys.live is not None
    reading.keeps_blanks = keys.missing not in ("drop", "error")
    datasets = _read_datasets(keys, root / "datasets", library)
    if any(it.formula is not None and it.draw for it in keys.datasets):
        # For now only to learn which regions have values, since `total` depends on those.
        everywhere = list(counted.drawn.values())
        datasets = _with_formulas(keys, datasets, everywhere, root, Reading(reading.folder))
    drawn = [dataset for dataset in datasets if dataset.keys.draw]
    steps = (its for dataset in drawn for its in dataset.steps.values())
    reading.filled = {id for its in steps for id, value in its.items() if value is not None}
    kept = kept_regions(territory, drawn, keys.missing, reading)
    datasets = _with_formulas(keys, datasets, [*kept, *extras], root, reading)
    made = [with_elsewhere(it, len(kept)) for it in make_panels(datasets, kept + extras, reading)]
    made = off_the_map.without_seats(made, keys.tally)
    shown = {dataset.keys.id for dataset in drawn}
    panels = tuple(panel for panel in made if panel.dataset in shown)
    undrawn = tuple(panel for panel in made if panel.dataset not in shown)
    if not kept:
        reading.stop_if_failed()
    kept = with_local_names(kept if is_builtin(keys) else with_shorts(kept), keys, territory.roster)
    geography = territory.geography(kept)
    roster = Roster(kept, list(territory.roster.entries.values()))
    absent = [entry for id, entry in territory.roster.drawn.items() if id not in roster.drawn]
    steerable = Roster([*kept, *absent], roster.others) if absent else roster
    layout = resolved_layout(keys.layout, root / "layout", steerable, geography, reading)
    presentation = presentation_of(keys, root, roster, panels, undrawn, library, extras)
    off_the_map.check_found(extras, datasets, library, also)
    with reading.collecting():
        tiles = _tile_options(keys, root / "tiles", territory, counted, kept, panels, reading)
    reading.stop_if_failed()
    account_for_columns(library.ledger)
    if reading.is_live:
        from rectreport.inputs.slips import look_for_slips

        look_for_slips(presentation, made, [it.keys for it in datasets], kept, library)
    # What is a note about a table's colours may be a warning about its numbers.
    notes = (it for it in reading.notes if not any(w.startswith(it) for w in reading.warnings))
    expected = expected_regions(territory, drawn)
    project = Project(
        geography,
        panels,
        layout,
        presentation,
        files=tuple(dict.fromkeys(reading.files)),
        guesses=reading.worded(reading.guesses),
        notes=reading.worded(notes),
        warnings=reading.worded(reading.warnings),
        undrawn=undrawn,
        absent=tuple(entry.id for entry in absent),
        absentees={
            it.id: Absentee(reading.local_names[it.id], categories_of(it.id, library.ledger))
            for it in absent
        },
        lacking=tuple(entry.id for entry in absent if entry.id in expected),
        tiles=tiles,
        slips=reading.slips if reading.is_live else {},
    )
    project = project if awaits_figures(project) else with_tile_values(project, {})
    if not (project.tiles and project.tiles.cells):
        return project
    from rectreport.inputs.tile_files import on_its_cells

    return on_its_cells(project, project.tiles, territory)


def _tile_options(
    keys: ProjectKeys,
    place: Place,
    territory: Territory,
    known: Roster,
    kept: Sequence[KnownRegion],
    panels: Sequence[Panel],
    reading: Reading,
) -> TileOptions | None:
    given = keys.tiles if isinstance(keys.tiles, TileKeys | None) else TileKeys(keys.tiles)
    options = TileOptions(given.each, str(place), GRIDS[given.grid or "squares"]) if given else None
    if keys.tile_file is None and territory.hexes is None:
        return options
    from rectreport.inputs.tile_files import tiles_from_file, tiles_from_map

    if given and given.file is not None:
        return tiles_from_file(given, place, territory, known, kept, reading)
    return tiles_from_map(options, place, territory, kept, panels, reading)


def _read_datasets(keys: ProjectKeys, place: Place, library: Library) -> list[Dataset]:
    """Those that have no formula."""
    wanted = {k: it for k, it in enumerate(keys.datasets) if it.formula is None}
    coloured = [name for it in keys.colourings if not isinstance(it, str) for name in it.colours]
    datasets = []
    for k, dataset in wanted.items():
        with library.reading.collecting():
            datasets.append(read_measure(dataset, place / k, library, coloured))
    if len(datasets) < len(wanted):
        library.reading.stop_if_failed()
    return datasets


def _with_formulas(
    keys: ProjectKeys,
    datasets: list[Dataset],
    entries: Sequence[KnownRegion],
    root: Place,
    reading: Reading,
) -> list[Dataset]:
    if all(it.formula is None for it in keys.datasets):
        return datasets
    from rectreport.inputs.formulas import with_derived

    return with_derived(keys.datasets, datasets, entries, root / "datasets", reading)


def territory_of(keys: ProjectKeys, root: Place, reading: Reading) -> Territory:
    if keys.map is not None:
        from rectreport.inputs.maps.source import map_territory

        key = "tiles" if keys.map == MapKeys(file=keys.tile_file) else "map"
        return map_territory(keys.map, root / key, reading)
    from rectreport.inputs.graphs import graph_territory, tree_territory

    if keys.graph is not None:
        return graph_territory(keys.graph, root / "graph", reading)
    return tree_territory(keys.tree or {}, root / "tree", reading)
