"""The tables of one project, each read once."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from rectreport.errors import InputError
from rectreport.inputs.files import locate
from rectreport.inputs.reading import Place, Reading, Steps
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.grid import Grid, grid_of, records_grid
from rectreport.inputs.tables.header import table_of, with_header
from rectreport.inputs.tables.table import Table

REGION_COLUMN = "region's id"


@dataclass
class Library:
    roster: Roster
    reading: Reading
    given: Mapping[Steps, Grid] = field(default_factory=dict)
    """Tables that came as Python objects, by the place of their dataset."""
    _read: dict[object, Table] = field(default_factory=dict)

    def open(self, keys: TableKeys, place: Place) -> Table:
        if place.steps in self.given:
            return with_header(self.given[place.steps], [0], 1)
        if keys.values is not None:
            return _inline(keys.values, place / "values")
        if keys.file is None:
            return self._properties(place)
        path = locate(keys.file, place / "file", self.reading)
        how = (path, keys.sheet, keys.header, keys.encoding, keys.separator, *keys.aliases)
        if how not in self._read:
            names = [entry.name for entry in self.roster.drawn.values()]
            grid = read_grid(path, keys, self.reading, [*names, *keys.aliases])
            is_region = partial(self._is_region, aliases=set(map(fold, keys.aliases)))
            self._read[how] = table_of(grid, keys.header, is_region, self.reading)
        return self._read[how]

    def _is_region(self, text: str, aliases: set[str]) -> bool:
        return bool(self.roster.matches(text)) or fold(text) in aliases

    def _properties(self, place: Place) -> Table:
        entries = [
            entry for entry in self.roster.entries.values() if entry.id in self.roster.wanted
        ]
        if not any(entry.properties for entry in entries):
            raise InputError(f"{place}: expected a `file` or `values`.")
        records = [{REGION_COLUMN: e.id, **e.properties} for e in entries if e.properties]
        return with_header(records_grid("the map's properties", records), [0], 1)


def _inline(values: Mapping[str, str | None], place: Place) -> Table:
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
