"""A table whose header is known, and finding its columns by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.cells import Cell, CellGrid, text_of
from rectreport.inputs.context import Place
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.times import same_time


@dataclass(frozen=True)
class DataTable:
    body: CellGrid
    names: list[str]
    other_names: list[set[str]]
    """What else each column answers to: the cells above its name, alone and joined to it."""
    header_cells: int = 0
    """How many cells the header has in a delimited file, blank ones included."""
    id_column: int | None = None
    """A column that was not read but made, and holds the regions' own ids."""
    key_parts: tuple[int, ...] = ()
    """The columns that it was made from."""
    titles: tuple[str, ...] = ()
    """The words above the header."""
    in_file: Callable[[int, int], tuple[int, int]] | None = None
    """If it was rearranged: for a row and column, the file's row number and its column from 0."""
    _texts: dict[int, list[str]] = field(default_factory=dict, init=False)

    @property
    def source(self) -> str:
        return self.body.source

    def at(self, row: int) -> str:
        return f"{self.source}, {self.body.unit} {self.body.numbers[row]}"

    def cell_name(self, row: int, column: int) -> tuple[str, str | None]:
        """Such as `line 7` and `B7`. Records and values in the project have no such cells."""
        body = self.body
        number, place = self.in_file(row, column) if self.in_file else (body.numbers[row], column)
        letters = ""
        while place >= 0:
            place, letters = place // 26 - 1, chr(ord("A") + place % 26) + letters
        if body.is_records:
            return f"{body.unit} {body.numbers[row]}", None
        return f"{'row' if body.unit == 'row' else 'line'} {number}", f"{letters}{number}"

    def is_hidden_row(self, row: int) -> bool:
        body = self.body
        if body.unit == "column":
            return body.numbers[row] - 1 in body.hidden_columns
        return body.numbers[row] in body.hidden_rows

    def is_hidden_column(self, column: int) -> bool:
        if self.body.unit == "column" and self.in_file:
            return self.in_file(0, column)[0] in self.body.hidden_rows
        return not self.in_file and column in self.body.hidden_columns

    def cells(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self.body.rows]

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            cells = self.cells(column)
            self._texts[column] = [c if isinstance(c, str) else text_of(c) for c in cells]
        return self._texts[column]

    def with_column(self, name: str, cells: Sequence[Cell]) -> "DataTable":
        """With one more column. Overlong lines are cut, so their widths must have been checked."""
        width = len(self.names)
        rows = [
            [*row[:width], *[""] * (width - len(row)), cell]
            for row, cell in zip(self.body.rows, cells, strict=True)
        ]
        body = replace(self.body, rows=rows, separator=None)
        others = [*self.other_names, set()]
        return replace(self, body=body, names=[*self.names, name], other_names=others)

    def column(self, wanted: str, place: Place) -> int:
        folded = fold(wanted)
        found = (
            [k for k, name in enumerate(self.names) if name == wanted]
            or [k for k, name in enumerate(self.names) if fold(name) == folded]
            or [k for k, names in enumerate(self.other_names) if folded in map(fold, names)]
            or [k for k, name in enumerate(self.names) if same_time(name, wanted)]
        )
        if len(found) > 1:
            raise InputError(
                f"{place}: {self.source} has several columns {quoted(wanted)}: "
                f"{listing(f'{self.names[k]!r} (column {k + 1})' for k in found)}. "
                "Give one's full name, or its place as in `column 3`."
            )
        found = found or [k for k in range(len(self.names)) if folded == f"column{k + 1}"]
        if not found:
            hint = suggestion(wanted, self.names)
            if not self.body.is_records:
                hint += advice(" If the header was misread, set {header}.")
            raise InputError(f"{place}: {self.source} has no column {quoted(wanted)}. " + hint)
        return found[0]
