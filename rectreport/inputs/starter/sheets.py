"""The table that `init` is given, and the order in which to try a workbook's sheets."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.shortlist import is_any_region
from rectreport.inputs.tables.account.sums import is_total
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.grid import CellGrid, IsRegion
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import moment, split_at_time

INIT = Place("init")
SHEETS_TRIED = 8


@dataclass(frozen=True)
class Source:
    """A file, or one sheet of it. A workbook is slow to read, so every map shares its cells."""

    path: Path
    keys: TableKeys
    glance: CellGrid = field(repr=False)
    """Its cells as read for no map in particular, which may get an old encoding wrong."""

    @property
    def sheet(self) -> str | None:
        """Its name, if the workbook has others."""
        return self.glance.sheet if len(self.glance.sheets) > 1 else None

    def grid(self, roster: Roster) -> CellGrid:
        if self.glance.sheet is not None:
            return self.glance
        names = [text for entry in roster.drawn.values() for text in (entry.name, *entry.aliases)]
        return read_grid(
            self.path, self.keys, _unheard(), names, lambda it: bool(roster.matches(it))
        )

    def open(self, roster: Roster, key: Collection[str] = ()) -> DataTable:
        """Columns that share a name are called by their places."""
        table = self.library(roster).open(replace(self.keys, key=tuple(key) or None), INIT)
        uses = Counter(table.names)
        names = [it if uses[it] == 1 else f"column {k + 1}" for k, it in enumerate(table.names)]
        return replace(table, names=names)

    def library(self, roster: Roster) -> Library:
        return Library(roster, _unheard(), read=self._read)

    def _read(
        self, path: Path, keys: TableKeys, reading: Reading, names: Collection[str], test: IsRegion
    ) -> CellGrid:
        is_workbook = self.glance.sheet is not None
        return self.glance if is_workbook else read_grid(path, keys, reading, names, test)


def _unheard() -> Reading:
    return Reading(Path())


def sources(path: Path, options: InitOptions) -> Iterator[Source]:
    """The likeliest sheet, or the latest or the total of its kind, and then the others."""

    def source(sheet: str | None) -> Source:
        keys = TableKeys(file=str(path), sheet=sheet, where=options.where)
        return Source(path, keys, read_grid(path, keys, _unheard(), is_region=is_any_region))

    first = source(options.sheet)
    if options.sheet is not None or first.sheet is None:
        yield first
        return
    titles = [*_better_than(first.sheet, first.glance.sheets), first.sheet, *first.glance.sheets]
    for title in list(dict.fromkeys(titles))[:SHEETS_TRIED]:
        yield first if title == first.sheet else source(title)


def _better_than(title: str, titles: Collection[str]) -> list[str]:
    if own := split_at_time(title):
        alike = {
            other: moment(its[1]) or ()
            for other in titles
            if (its := split_at_time(other)) and fold(its[0] + its[2]) == fold(own[0] + own[2])
        }
        return sorted(alike, key=alike.__getitem__)[-1:]
    return [it for it in titles if is_total(it) or re.fullmatch("(?i)persons", it)][:1]
