"""Which cells each value came from, and how it was converted, as `check --region` shows."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import Place
from rectreport.inputs.region_names import Roster
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.sums import NOISE, plain
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.scales import Scale
from rectreport.inputs.tables.account.totals import Cut
from rectreport.model.figures import figures_of, panels_in, totals_in
from rectreport.model.project import Panel, Project

CELLS_SHOWN = 20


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


def _said(value: float | None) -> str:
    return "missing" if value is None else plain(value)


def _in_words(origin: SourceCell) -> str:
    said = f"{origin.place}: {quoted(origin.column)} for {quoted(origin.key)}"
    said += f" and {quoted(origin.part)}" if origin.part else ""
    return ", ".join([f"{said} is {quoted(origin.text)}", *origin.conversions])


@dataclass(frozen=True)
class Traced:
    """A value in a panel, or a colour or a group."""

    heading: str
    panel: str | None
    value: float | None
    origins: Sequence[SourceCell]
    conversions: Sequence[str] = ()
    """What was done with the cells together."""


@dataclass(frozen=True)
class Trace:
    id: str
    name: str
    is_drawn: bool
    values: Sequence[Traced]

    def __str__(self) -> str:
        lines = [self.name if self.name == self.id else f"{self.name} ({self.id})"]
        lines[0] += "" if self.is_drawn else ", which is left off the map for lack of data"
        for it in self.values:
            value = _said(it.value)
            lines.append(f"  {it.heading}: {value}" if it.panel else f"  {it.heading}")
            lines += [f"    {_in_words(origin)}" for origin in it.origins[:CELLS_SHOWN]]
            if (more := len(it.origins) - CELLS_SHOWN) > 0:
                lines.append(f"    and {more:,} more cells, which --json lists")
            lines += [f"    {said}" for said in it.conversions]
        return "\n".join(lines)


def trace(project: Project, roster: Roster, ledger: Sequence[TableUse], name: str) -> Trace:
    regions = project.geography.regions
    shown = [region.id for region in regions if region.name == name]
    id = shown[0] if len(shown) == 1 else roster.resolve(name, Place("--region"))
    place = project.geography.index.get(id)
    panels = (*project.panels, *project.undrawn)
    read = {it.id: _in_panel(it, place, id, ledger) for it in panels if it.formula is None}
    values = [read.get(it.id) or _derived(project, it, place, read) for it in panels]
    for entry in ledger:
        if not isinstance(entry.joined.keys, DatasetKeys):
            origins = [origin for step in entry.cuts for origin in entry.origins(step, id)]
            values += [Traced(entry.owner, None, None, origins)] * bool(origins)
    name = roster.entries[id].name if place is None else regions[place].name
    return Trace(id, name, place is not None, values)


def _in_panel(panel: Panel, place: int | None, id: str, ledger: Sequence[TableUse]) -> Traced:
    value = None if place is None else panel.figures[place]
    entries = [
        entry
        for entry in ledger
        if isinstance(entry.joined.keys, DatasetKeys) and entry.owner == panel.dataset
    ]
    if panel.is_equal:
        said = "every region counts 1, as `equal` says"
        return Traced(f"panel {panel.id}", panel.id, value, [], [said])
    origins = [origin for entry in entries for origin in entry.origins(panel.step, id)]
    conversions = list(_conversions(panel, id, entries, origins))
    if place is not None and entries[0].joined.by is not None:
        conversions += _parts(panel, place)
    return Traced(f"panel {panel.id}", panel.id, value, origins, conversions)


def _derived(
    project: Project, panel: Panel, place: int | None, read: Mapping[str, Traced]
) -> Traced:
    """With the cells of all the datasets that it comes from, however many formulas lie between."""
    assert panel.formula is not None
    figures, said = figures_of(project), [f"worked out as {' '.join(panel.formula.text.split())}"]
    bound, origins = figures.of_panel(panel), list[SourceCell]()
    for id, operand in {it.id: it for it in panels_in(bound) if it}.items():
        value = None if place is None else operand.figures[place]
        said.append(f"{id} is {_said(value)}")
        whole = read.get(id) or read[max((it for it in read if id.startswith(f"{it}.")), key=len)]
        part = id.removeprefix(f"{whole.panel}.")
        own = [it for it in whole.origins if part in (it.part, it.column)]
        origins += [it for it in own or whole.origins if it not in origins]
    for total in totals_in(bound):
        names = listing(dict.fromkeys(it.id for it in panels_in(total) if it))
        said.append(f"a total over all regions, of {names}, is {_said(figures.whole(total).value)}")
    value = None if place is None else panel.figures[place]
    return Traced(f"panel {panel.id}", panel.id, value, origins, said)


def _parts(panel: Panel, place: int) -> Iterator[str]:
    found = [(quoted(part.label), value) for part in panel.parts if (value := part.values[place])]
    rest = (panel.values[place] or 0) - math.fsum(value for _, value in found)
    if rest > NOISE * (panel.values[place] or 0):
        found.append(("the remainder", rest))
    return (f"{name} has {plain(value)}" for name, value in found)


def _conversions(
    panel: Panel, id: str, entries: Sequence[TableUse], origins: Sequence[SourceCell]
) -> Iterator[str]:
    joined = entries[0].joined
    keys = joined.keys
    assert isinstance(keys, DatasetKeys)
    if not origins:
        yield f"no row in {joined.table.source}"
        return
    if keys.aggregate == "count" or (keys.aggregate and len(origins) > len(entries)):
        yield f"rows combined by `aggregate: {keys.aggregate}`"
    cut = entries[0].cuts.get(panel.step)
    members = joined.roster.entries[id].members
    if members and cut and (id in members or id not in cut.rows):
        yield "the merged regions are added up"
    if keys.parts_by:
        yield f"the rows are divided into parts by {quoted(keys.parts_by)}"
    elif panel.parts and len(entries) == len(panel.parts):
        yield "the parts are added up"
    elif panel.parts:
        yield f"{quoted(origins[0].column)} is the whole, and the other columns are its parts"
    if keys.multiplier not in (None, 1):
        yield f"multiplied by {plain(keys.multiplier or 1)}, as `multiplier` says"
