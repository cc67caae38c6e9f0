"""What `plot` was not told, found as `init` finds it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.settings.keys import DatasetKeys, TableKeys
from rectreport.inputs.starter.datasets import DraftDatasets
from rectreport.inputs.starter.guess import usual_settings
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.recognising import Choice, recognise
from rectreport.inputs.starter.rows import slice_rows
from rectreport.inputs.starter.sheets import INIT, Source
from rectreport.inputs.tables.grid import Cell, CellGrid, text_of
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.library import Library


@dataclass(frozen=True)
class FrameSource(Source):
    @classmethod
    def of(cls, grid: CellGrid) -> "FrameSource":
        return cls(Path(grid.source), TableKeys(file=grid.source), grid)

    def grid(self, roster: Roster) -> CellGrid:
        return self.glance

    def library(self, roster: Roster) -> Library:
        return Library(roster, Reading(Path(), tables={self.glance.source: self.glance}))


def recognised(grid: CellGrid, keys: DatasetKeys, root: Place) -> tuple[dict[str, Any], Choice]:
    """The project's `map`, and the `groups` and `locale` that go with it."""
    choice = _choice(
        grid.source, tuple(map(tuple, grid.rows)), tuple(grid.numbers), keys.key_columns
    )
    key = choice.key if isinstance(choice.key, str) else tuple(choice.key)
    aliases = {**choice.aliases, **keys.aliases}
    keys = replace(keys, key=key, where={}, aliases=aliases, aggregate="sum")
    join = join_rows(choice.table, choice.roster, keys, (), root, Reading(Path()))
    return usual_settings(choice, join), choice


@lru_cache(maxsize=1)
def _choice(
    source: str, rows: tuple[tuple[Cell, ...], ...], numbers: tuple[int, ...], key: tuple[str, ...]
) -> Choice:
    """Remembered, since a notebook draws one frame over and over."""
    grid = CellGrid(source, list(map(list, rows)), list(numbers), is_records=True)
    if key:  # as a table of counties may be drawn by state
        with suppress(InputError):
            return recognise([FrameSource.of(_only(grid, key))])
    return recognise([FrameSource.of(grid)])


def drafted(
    grid: CellGrid, roster: Roster, keys: DatasetKeys, key: str | list[str], root: Place
) -> DraftDatasets:
    """The datasets that `init` would write."""
    source = FrameSource.of(grid)
    table = source.open(roster, key if isinstance(key, list) else ())
    choice = Choice({}, roster, source, table, key, "", aliases=dict(keys.aliases))
    options = InitOptions(where=keys.where, sum=keys.aggregate == "sum")
    return DraftDatasets(choice, options, keys, root)


def key_and_time(grid: CellGrid, roster: Roster, keys: DatasetKeys) -> Mapping[str, str]:
    """The column of regions and, in a long table, that of times. Faults are left for later."""
    found = {}
    with suppress(InputError):
        library = FrameSource.of(grid).library(roster)
        table = library.open(replace(keys, file=grid.source), INIT)
        named = set(map(fold, keys.named_columns))
        taken = [k for k, name in enumerate(table.names) if fold(name) in named]
        join = join_rows(table, roster, keys, taken, INIT, library.reading)
        found["key"] = table.names[join.key]
        time = slice_rows(table, join.regions, join.key, adding=True).time
        if time is not None and time not in taken:
            found["time"] = table.names[time]
    return found


def _only(grid: CellGrid, names: tuple[str, ...]) -> CellGrid:
    wanted = set(map(fold, names))
    kept = [k for k, name in enumerate(grid.rows[0]) if fold(text_of(name)) in wanted]
    if not kept:
        return grid
    return replace(grid, rows=[[row[k] if k < len(row) else "" for k in kept] for row in grid.rows])
