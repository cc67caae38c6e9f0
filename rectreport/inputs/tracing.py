"""One region's value in each panel, with the cells that it came from."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import quoted
from rectreport.inputs.reading import Place
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.ledger import SourceCell, TableUse, in_words
from rectreport.inputs.tables.account.sums import NOISE, plain
from rectreport.model.project import Panel, Project

CELLS_SHOWN = 20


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
            value = "missing" if it.value is None else plain(it.value)
            lines.append(f"  {it.heading}: {value}" if it.panel else f"  {it.heading}")
            lines += [f"    {in_words(origin)}" for origin in it.origins[:CELLS_SHOWN]]
            if (more := len(it.origins) - CELLS_SHOWN) > 0:
                lines.append(f"    and {more:,} more cells, which --json lists")
            lines += [f"    {said}" for said in it.conversions]
        return "\n".join(lines)


def trace(project: Project, roster: Roster, ledger: Sequence[TableUse], name: str) -> Trace:
    regions = project.geography.regions
    shown = [region.id for region in regions if region.name == name]
    id = shown[0] if len(shown) == 1 else roster.resolve(name, Place("--region"))
    place = project.geography.index.get(id)
    values = [_in_panel(panel, place, id, ledger) for panel in (*project.panels, *project.undrawn)]
    for entry in ledger:
        if not isinstance(entry.joined.keys, DatasetKeys):
            origins = [origin for step in entry.cuts for origin in entry.origins(step, id)]
            values += [Traced(entry.owner, None, None, origins)] * bool(origins)
    name = roster.entries[id].name if place is None else regions[place].name
    return Trace(id, name, place is not None, values)


def _in_panel(panel: Panel, place: int | None, id: str, ledger: Sequence[TableUse]) -> Traced:
    value = None if place is None else panel.values[place]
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
