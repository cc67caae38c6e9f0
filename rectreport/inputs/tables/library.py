"""The tables of one project, each read once."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from rectreport.errors import InputError
from rectreport.inputs.cells import CellGrid, IsRegion, grid_of, records_grid
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.files import locate
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.account.tracing import TableUse
from rectreport.inputs.tables.across import row_of_regions, turned
from rectreport.inputs.tables.combined_columns import with_combined_key, with_combined_time
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.header import table_of, with_header
from rectreport.inputs.tables.join import PROPERTIES
from rectreport.inputs.tables.key_lookup import names_region
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.widths import check_widths, with_row_names

REGION_COLUMN = "region's id"


@dataclass
class Library:
    roster: Roster
    reading: Reading
    ledger: list[TableUse] = field(default_factory=list)
    """What has been taken from the tables so far."""
    read: Callable[[Path, TableKeys, Reading, Collection[str], IsRegion], CellGrid] = read_grid
    """Stands for `read_grid`, for a caller that has the cells already."""
    _grids: dict[object, CellGrid] = field(default_factory=dict)
    _tables: dict[object, DataTable] = field(default_factory=dict)

    def open(self, keys: TableKeys, place: Place) -> DataTable:
        table = self._as_written(keys, place)
        time, rows = getattr(keys, "time", None), range(len(table.body.rows))
        if len(keys.key_columns) > 1:
            columns = [table.column(name, place / "key") for name in keys.key_columns]
            check_widths(table, rows, columns, self.reading)
            table = with_combined_key(table, columns, self.roster)
        dated = with_combined_time(table, time, place / "time")
        if dated is not table:
            check_widths(table, rows, (), self.reading)
        return dated

    def _as_written(self, keys: TableKeys, place: Place) -> DataTable:
        is_region = partial(self._is_region, aliases=set(map(fold, keys.aliases)))
        given = self.reading.tables.get(keys.file or "")
        if given is not None:
            grid = given
        elif keys.values is not None:
            return _inline(keys.values, place / "values")
        elif keys.file is None:
            return self._properties(place)
        else:
            grid = self._grid(keys, place, is_region)
        if (top := row_of_regions(grid, keys, is_region)) is not None:
            return turned(grid, top, keys, is_region, self.reading)
        if given is not None:
            return with_header(grid, [0], 1)
        how = (id(grid), keys.header)
        if how not in self._tables:
            self._tables[how] = table_of(grid, keys.header, is_region, self.reading)
        return with_row_names(self._tables[how], keys, self.reading)

    def _grid(self, keys: TableKeys, place: Place, is_region: IsRegion) -> CellGrid:
        path = locate(str(keys.file), place / "file", self.reading)
        how = (path, keys.sheet, keys.encoding, keys.separator, *keys.aliases)
        asked = (*how, keys.named_columns)  # which can decide the sheet
        if how in self._grids or asked in self._grids:
            return self._grids.get(how) or self._grids[asked]
        drawn = self.roster.drawn.values()
        names = [entry.name for entry in drawn]
        names += [alias for entry in drawn for alias in entry.aliases if not alias.isascii()]
        grid = self.read(path, keys, self.reading, [*names, *keys.aliases], is_region)
        self._grids[how if grid.source == str(path) or keys.sheet else asked] = grid
        return grid

    def _is_region(self, text: str, aliases: set[str]) -> bool:
        return names_region(text, self.roster) or (bool(aliases) and fold(text) in aliases)

    def _properties(self, place: Place) -> DataTable:
        """A row for each feature, so a region that is made of several has several."""
        records = [
            {REGION_COLUMN: entry.id, **properties}
            for entry in self.roster.entries.values()
            if entry.id in self.roster.wanted and entry.properties
            for properties in (entry.properties, *entry.more_properties)
        ]
        if not records:
            raise InputError(f"{place}: expected a `file` or `values`.")
        return replace(with_header(records_grid(PROPERTIES, records), [0], 1), id_column=0)


def _inline(values: Mapping[str, str | None], place: Place) -> DataTable:
    if not values:
        raise InputError(f"{place}: is empty. Give a value for each region.")
    for before, key in zip(values, list(values)[1:], strict=False):
        is_split = values[key] is None and key[:1].isdigit() and (values[before] or "").isdigit()
        if is_split and (place / key).line == (place / before).line is not None:
            raise InputError(
                f"{place / before}: a comma ends a value here, so {values[before]},{key} is "
                "two entries. Write the number without commas, or NA for a missing value."
            )
    rows = [((place / key).line or k, (key, it)) for k, (key, it) in enumerate(values.items(), 1)]
    unit = "line" if place.lines else "entry"
    grid = grid_of(place.source, [(0, ("region", "value")), *rows], unit=unit)
    return with_header(replace(grid, is_records=True), [0], 1)
