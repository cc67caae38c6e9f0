"""A column that says something of each region without sizing it: a category or a number."""

from collections.abc import Callable, Iterable, Sequence
from unicodedata import normalize

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.context import Place
from rectreport.inputs.datasets import rows_by_region
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.rows import account_for_rows
from rectreport.inputs.tables.account.totals import Cut
from rectreport.inputs.tables.account.tracing import TableUse
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.numbers import is_numeric, read_amounts
from rectreport.inputs.tables.times import is_time


class Columns:
    """Some columns of one table, joined to the regions `ids`. `values` stands for one column."""

    def __init__(
        self,
        keys: TableKeys,
        named: Sequence[tuple[str | None, Place]],
        ids: Iterable[str],
        place: Place,
        library: Library,
        time: str | None = None,
    ) -> None:
        self._keys, self._ids, self._reading = keys, list(ids), library.reading
        self._spellings: dict[str, str] = {}
        self.table = table = library.open(keys, place)
        self.columns = [1 if name is None else table.column(name, at) for name, at in named]
        self._time = None if time is None else table.column(time, place / "time")
        self._taken = {*self.columns, *([] if self._time is None else [self._time])}
        self._join = join_rows(table, library.roster, keys, self._taken, place, self._reading)
        self._joined = Joined(
            table, self._join, keys, library.roster, self._reading, self.columns, self._time
        )
        account_for_rows(self._joined)
        self._cuts: dict[str | None, Cut] = {}
        self._amounts: dict[int, dict[int, float | None]] = {}
        owner = str(place.steps[0]) if place.steps else "colour"
        library.ledger.append(TableUse(owner, self._joined, self._cuts, self._amounts))

    @property
    def numeric(self) -> bool:
        return all(is_numeric(self.table, column) for column in self.columns)

    def rows_by_time(self) -> dict[str, list[int]]:
        assert self._time is not None
        times = self.table.texts(self._time)
        rows: dict[str, list[int]] = {}
        for row in self._join.regions:
            rows.setdefault(times[row], []).append(row)
        return rows

    def categories(self, column: int, rows: Iterable[int] | None = None) -> tuple[str | None, ...]:
        texts, blank = self.table.texts(column), ("", *self._keys.missing_marks)
        found = self._one_row_each(column, rows)
        names = (texts[found[id]] if id in found else "" for id in self._ids)
        categories = tuple(None if name in blank else name for name in names)
        self._check_spellings(column, filter(None, categories))
        return categories

    def numbers(self, column: int, rows: Iterable[int] | None = None) -> tuple[float | None, ...]:
        found = self._one_row_each(column, rows)
        labels = {row: id for id, row in found.items()}
        amounts = read_amounts(self.table, column, labels, self._keys, self._reading, signed=True)
        self._amounts.setdefault(column, {}).update(amounts)
        return tuple(amounts[found[id]] if id in found else None for id in self._ids)

    def unstated(self) -> list[set[str]]:
        """For each reading of categories so far, the regions with no row or a blank cell."""
        found = []
        for cut in self._cuts.values():
            texts, marks = self.table.texts(cut.column), self._keys.missing_marks
            stated = {id for id, (row, *_) in cut.rows.items() if texts[row] or "" in marks}
            unlisted = () if self._keys.values is not None else self._ids
            found.append({*cut.rows, *unlisted} - stated)
        return found

    def place_of(self, category: str) -> str:
        cells = ((row, k) for k in self.columns for row in self._join.regions)
        return self.table.at(next(row for row, k in cells if self.table.texts(k)[row] == category))

    def refuse_changes(self, column: int, fix: Callable[[str], str]) -> None:
        """Stop if the column changes with a column of times. `fix` is given that one's name."""
        table, regions = self.table, self._join.regions
        texts, first = table.texts(column), dict[str, int]()
        for row, id in regions.items():
            other = first.setdefault(id, row)
            if texts[row] == texts[other]:
                continue
            for k in sorted(set(range(len(table.names))) - self._taken - {self._join.key}):
                times = [table.texts(k)[each] for each in (other, row)]
                if times[0] != times[1] and all(map(is_time, times)):
                    raise InputError(
                        f"{table.at(row)}: {quoted(table.names[column])} for "
                        f"{table.texts(self._join.key)[row]} changes with {quoted(table.names[k])} "
                        f"({listing(times)}). " + fix(table.names[k])
                    )
            return

    def _check_spellings(self, column: int, names: Iterable[str]) -> None:
        """Two spellings of one category would split its colour and its total."""
        for name in dict.fromkeys(names):
            first = self._spellings.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)
            if first != name:
                self._reading.warnings.append(
                    f"{self.table.source}: {quoted(self.table.names[column])} has both "
                    f"{quoted(first)} and {quoted(name)}, which count as two categories. "
                    "Spell them alike if they are one."
                )

    def _one_row_each(self, column: int, rows: Iterable[int] | None) -> dict[str, int]:
        # A long table repeats a region's category on every row, which is no conflict.
        texts, regions = self.table.texts(column), self._join.regions
        distinct = {(regions[row], texts[row]): row for row in (regions if rows is None else rows)}
        grouped = rows_by_region(self._joined, distinct.values())
        self._cuts[str(len(self._cuts))] = Cut(column, grouped)
        return {id: its[0] for id, its in grouped.items()}
