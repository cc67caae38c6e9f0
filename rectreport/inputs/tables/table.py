"""A table whose header is known, and finding its columns by name."""

from dataclasses import dataclass, field

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.reading import Place
from rectreport.inputs.regions.names import fold
from rectreport.inputs.tables.grid import Cell, Grid, text_of
from rectreport.inputs.tables.times import same_time


@dataclass(frozen=True)
class Table:
    body: Grid
    names: list[str]
    other_names: list[set[str]]
    """What else each column answers to: the cells above its name, alone and joined to it."""
    header_cells: int = 0
    """How many cells the header has in a delimited file, blank ones included."""
    id_column: int | None = None
    """A column that was not read but made, and holds the regions' own ids."""
    key_parts: tuple[int, ...] = ()
    """The columns that it was made from."""
    _texts: dict[int, list[str]] = field(default_factory=dict, init=False)

    @property
    def source(self) -> str:
        return self.body.source

    def at(self, row: int) -> str:
        return f"{self.source}, {self.body.unit} {self.body.numbers[row]}"

    def cells(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self.body.rows]

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            cells = self.cells(column)
            self._texts[column] = [c if isinstance(c, str) else text_of(c) for c in cells]
        return self._texts[column]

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
            raise InputError(
                f"{place}: {self.source} has no column {quoted(wanted)}. "
                f"{suggestion(wanted, self.names)} If the header was misread, set `header`."
            )
        return found[0]
