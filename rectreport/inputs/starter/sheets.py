"""The table that `init` is given: which of its sheets, and which maps, are worth trying."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice, zip_longest
from pathlib import Path
from string import ascii_lowercase

from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_entries
from rectreport.inputs.cells import CellGrid, IsRegion, text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.hints import is_total
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.tables.across import ROWS_TRIED, parts_of_heading
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import moment, split_at_time

INIT = Place("init")
SHEETS_TRIED = 8

MOST_MAPS = 6
FEWEST_NAMED = 5
FEWEST_HEADINGS = 20
"""If no map knows so many cells, regions are looked for inside the headings too."""
TEXTS_PER_COLUMN = 400
LETTER = re.compile(r"[^\W\d_]")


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
        return Source(path, keys, read_grid(path, keys, _unheard(), is_region=_is_any_region))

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


@cache
def _maps_by_word() -> dict[str, list[str]]:
    maps: dict[str, list[str]] = {}
    for name, about in builtin_maps().items():
        if about.part_of or about.edition_of:
            continue
        entries = builtin_entries(name)
        texts = {text for entry in entries for text in (entry.id, entry.name, *entry.former_ids)}
        if not about.divides:  # whose many aliases all begin with the name
            texts.update(alias for entry in entries for alias in entry.aliases)
        for word in set(map(fold, filter(LETTER.search, texts))) - set(ascii_lowercase):
            maps.setdefault(word, []).append(name)
    return maps


def _maps_with(text: str) -> set[str]:
    return {name for part in _parts(text) for name in _maps_by_word().get(fold(part), ())}


def _parts(text: str) -> Iterator[str]:
    """The text, and what may be left of it without a code, a state or a word such as County."""
    yield text
    yield text.rpartition(",")[2]  # as Eurostat packs its keys
    head, *rest = re.split(r"[,:(\[]", text[:100])
    words = head.split()
    for part in (
        head,
        head.rstrip("-0123456789"),
        *rest[:1],
        *(" ".join(it) for it in (words[1:], words[2:], words[:-1], words[:-2])),
    ):
        if len(part.strip()) > 2:
            yield part


def _is_any_region(text: str) -> bool:
    return fold(text) in _maps_by_word()


def shortlist(grid: CellGrid) -> list[str]:
    """The maps that know most cells of one column or row, and those whose codes may be numbers."""
    columns = islice(zip_longest(*grid.rows, fillvalue=""), COLUMNS_TRIED)
    most: Counter[str] = Counter()
    for cells in (*columns, *grid.rows[:ROWS_TRIED]):
        texts = islice(filter(LETTER.search, map(text_of, dict.fromkeys(cells))), TEXTS_PER_COLUMN)
        most |= Counter(name for text in texts for name in _maps_with(text))
    for row in grid.rows[:8] if max(most.values(), default=0) < FEWEST_HEADINGS else ():
        parts = {it for cell in row[:TEXTS_PER_COLUMN] for it in parts_of_heading(text_of(cell))}
        most |= Counter(name for part in parts for name in _maps_by_word().get(fold(part), ()))
    ranked = sorted(most, key=lambda name: (-most[name], name))
    names = [name for name in ranked[:MOST_MAPS] if 8 * most[name] > most[ranked[0]]]
    # A column of people's names matches more counties than a small map has regions.
    names += [
        it for it in ranked[len(names) :] if most[it] >= builtin_maps()[it].count > FEWEST_NAMED
    ][:2]
    top = " ".join(text_of(cell) for row in grid.rows[:8] for cell in row[:COLUMNS_TRIED])
    maps = [it for it in builtin_maps().values() if not it.edition_of]
    names += [
        it.name for it in maps if it.numbered_under and re.search(f"(?i){it.numbered_under}", top)
    ]
    names = names or [
        it.name for it in maps if it.long_numbers and re.search(rf"\b({it.long_numbers})\b", top)
    ]
    return list(dict.fromkeys(names))
