"""Where each value came from, and how it was converted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from rectreport.common.phrases import quoted
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.scales import Scale
from rectreport.inputs.tables.account.sums import plain
from rectreport.inputs.tables.account.totals import Cut
from rectreport.inputs.tables.grid import text_of


@dataclass(frozen=True)
class SourceCell:
    """One cell that went into a value."""

    file: str
    sheet: str | None
    cell: str | None
    """Such as `B7`, as a spreadsheet would show the file."""
    place: str
    """All of that in words."""
    key: str
    column: str
    text: str
    conversions: Sequence[str]
    part: str | None = None
    """What the row has in the `parts_by` column."""


@dataclass(frozen=True)
class TableUse:
    """What one dataset, or the colours or groups, took from a table."""

    owner: str
    joined: Joined
    cuts: Mapping[str | None, Cut]
    """By step."""
    amounts: Mapping[int, Mapping[int, float | None]] = field(default_factory=dict)
    """By column and row, before any scale. Empty for categories."""
    scales: Mapping[int, Mapping[int, Scale]] = field(default_factory=dict)

    def origins(self, step: str | None, region: str) -> Iterator[SourceCell]:
        """A merged region has its own row, or else its members' rows."""
        joined, table, cut = self.joined, self.joined.table, self.cuts.get(step)
        if cut is None:
            return
        members = joined.roster.entries[region].members
        ids = [region] if region in cut.rows and region not in members else members
        for row in (row for id in ids for row in cut.rows.get(id, ())):
            number, cell = table.cell_name(row, cut.column)
            file = table.source.removesuffix(f", sheet {table.body.sheet}")
            within = f"sheet {table.body.sheet}" if table.body.sheet else number
            yield SourceCell(
                file,
                table.body.sheet,
                cell,
                f"{file}, {within}" + f", cell {cell}" * bool(cell),
                joined.key_of(row),
                table.names[cut.column],
                text_of(joined.cell(row, cut.column)),
                list(self._conversions(row, cut.column)),
                None if joined.by is None else text_of(joined.cell(row, joined.by)),
            )

    def _conversions(self, row: int, column: int) -> Iterator[str]:
        if column not in self.amounts or column == self.joined.join.key:  # it is only counted
            return
        amount = self.amounts[column][row]
        if amount is None:
            yield "read as missing"
        elif text_of(self.joined.cell(row, column)) != text_of(amount):
            yield f"read as {text_of(amount)}"
        if amount is not None and (scale := self.scales.get(column, {}).get(row)):
            yield f"multiplied by {plain(10**scale.power)}, as {scale.because}"


def categories_of(region: str, ledger: Sequence[TableUse]) -> frozenset[str]:
    return frozenset(
        text_of(entry.joined.cell(row, cut.column))
        for entry in ledger
        if not entry.amounts
        for cut in entry.cuts.values()
        for row in cut.rows.get(region, ())
    )


def in_words(origin: SourceCell) -> str:
    said = f"{origin.place}: {quoted(origin.column)} for {quoted(origin.key)}"
    said += f" and {quoted(origin.part)}" if origin.part else ""
    return ", ".join([f"{said} is {quoted(origin.text)}", *origin.conversions])
