"""The rows of `tally.also`, such as voters abroad, which are read as regions but not drawn."""

from collections.abc import Sequence
from dataclasses import replace

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.context import Place
from rectreport.inputs.datasets import Dataset
from rectreport.inputs.region_names import KnownRegion, Roster
from rectreport.inputs.tables.library import Library
from rectreport.model.project import Panel


def entries_for(names: Sequence[str], roster: Roster, place: Place) -> list[KnownRegion]:
    """A region that the map knows but leaves out keeps its other names."""
    found: dict[str, KnownRegion] = {}
    for k, name in enumerate(names):
        ids = roster.matches(name)
        if not roster.wanted.isdisjoint(ids):
            raise InputError(
                f"{place / k}: {quoted(name)} is on the map, and so counts already. Remove it "
                "here, or `exclude` it from the map."
            )
        entry = replace(roster.entries[ids[0]], name=name) if ids else KnownRegion(name, name)
        found[entry.id] = entry
    return list(found.values())


def roster_with(roster: Roster, extras: Sequence[KnownRegion]) -> Roster:
    if not extras:
        return roster
    ids = {entry.id for entry in extras}
    others = [entry for entry in roster.others if entry.id not in ids]
    return Roster([*roster.drawn.values(), *extras], others)


def check_found(
    extras: Sequence[KnownRegion], datasets: Sequence[Dataset], library: Library, place: Place
) -> None:
    if not extras:
        return
    with_rows = {id for it in datasets for values in it.steps.values() for id in values}
    joins = [use.joined for use in library.ledger]
    with_rows.update(id for it in joins for id in it.join.regions.values())
    for k, entry in enumerate(extras):
        if entry.id not in with_rows:
            strays = [it.key_of(row) for it in joins for row in it.join.strays]
            library.reading.errors.append(
                f"{place / k}: no table has a row whose key is {quoted(entry.name)}. "
                + suggestion(entry.name, filter(None, strays))
            )


def without_seats(panels: Sequence[Panel], tally: object) -> list[Panel]:
    """In a dataset where each region counts 1, so does such a row, but only if that is tallied."""
    of = getattr(tally, "of", None)
    is_of_parts = of is None and any(panel.parts for panel in panels)

    def mended(panel: Panel) -> Panel:
        is_tallied = of in (None, panel.id, panel.dataset) and not is_of_parts
        if is_tallied or not (panel.is_equal and panel.elsewhere):
            return panel
        blank = replace(panel.elsewhere, values=(None,) * len(panel.elsewhere.values))
        return replace(panel, elsewhere=blank)

    return list(map(mended, panels))
