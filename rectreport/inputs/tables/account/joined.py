"""A table with its rows matched to regions, which is what every check of it starts from."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rectreport.errors import InputError
from rectreport.inputs.atlas.regions import country_of
from rectreport.inputs.cells import Cell, text_of
from rectreport.inputs.context import Reading
from rectreport.inputs.region_names import Roster
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.header import KEY_COLUMNS_TRIED
from rectreport.inputs.tables.join import Join
from rectreport.inputs.tables.numbers import MARKS, decimal_mark, figure_of, is_missing, is_number
from rectreport.inputs.tables.table import DataTable

ROWS_SAMPLED = 20


@dataclass(frozen=True)
class Joined:
    table: DataTable
    join: Join
    keys: TableKeys
    roster: Roster
    reading: Reading
    columns: Collection[int]
    """Those whose cells are drawn."""
    time: int | None = None
    by: int | None = None
    """The column that says which part a row is for."""
    _decimals: dict[int, str] = field(default_factory=dict)

    @cached_property
    def country(self) -> str | None:
        return country_of(self.roster)

    @property
    def adds_up(self) -> bool | None:
        """If the project says."""
        return getattr(self.keys, "adds_up", None)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.table.body.rows[row]
        return cells[column] if column < len(cells) else ""

    def key_of(self, row: int) -> str:
        return self.table.texts(self.join.key)[row]

    def time_of(self, row: int) -> str:
        return "" if self.time is None else self.table.texts(self.time)[row]

    def part_of(self, row: int) -> str:
        return "" if self.by is None else self.table.texts(self.by)[row]

    def figure(self, row: int, column: int) -> float | None:
        """A cell's number, if it has one. Only the cells that are drawn can stop a build."""
        if column not in self._decimals:
            self._decimals[column] = self._decimal(column)
        return figure_of(self.cell(row, column), self._decimals[column], self.keys)

    def figures(self, rows: Iterable[int], column: int) -> list[float]:
        return [it for row in rows if (it := self.figure(row, column)) is not None]

    def slots(self, rows: Iterable[int]) -> list[list[int]]:
        """The rows of each region and time."""
        found: dict[tuple[str, str], list[int]] = {}
        for row in rows:
            found.setdefault((self.join.regions[row], self.time_of(row)), []).append(row)
        return list(found.values())

    def sample(self, about: int = ROWS_SAMPLED) -> list[int]:
        """Some of the regions' rows, from top to bottom."""
        rows = list(self.join.regions)
        return rows[:: max(1, len(rows) // about)]

    @cached_property
    def facets(self) -> list[int]:
        """The columns that may tell one region's rows apart."""
        taken = {self.join.key, self.time, self.by, *self.columns, *self.table.key_parts}
        return [k for k in range(len(self.table.names))[:KEY_COLUMNS_TRIED] if k not in taken]

    @cached_property
    def numeric_columns(self) -> list[int]:
        rows, found = self.sample(), []
        for k in range(len(self.table.names)):
            texts = [it for row in rows if not is_missing(it := text_of(self.cell(row, k)))]
            if 2 * sum(map(is_number, texts)) > len(texts):
                found.append(k)
        naming = (self.join.key, self.time, self.by, *self.table.key_parts)
        return [k for k in found if k not in naming]

    def across(self, rows: Iterable[int], columns: Sequence[int]) -> list[dict[int, list[float]]]:
        """Each row's figures by column, as the judge of sums takes them."""
        return [{k: self.figures([row], k) for k in columns} for row in rows]

    def _decimal(self, column: int) -> str:
        if self.keys.decimal:
            return MARKS[self.keys.decimal]
        try:
            return decimal_mark(self.table, column, Reading(self.reading.folder))
        except InputError:
            return "."
