"""The panels: which regions are drawn when some lack data, and what one tile is worth."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

import numpy as np

from rectreport.common.grids import HEXAGONS
from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.context import Reading
from rectreport.inputs.datasets import Dataset
from rectreport.inputs.region_names import KnownRegion
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import Missing
from rectreport.inputs.tables.series import LATEST
from rectreport.inputs.tables.times import in_order
from rectreport.inputs.territory import Territory
from rectreport.model.project import Panel, Part, Project, TileOptions
from rectreport.model.sizes import scale_groups
from rectreport.model.tiles import has_one_each, in_tiles, is_one_or_none

BEFORE_RESULTS = " To publish before the first result, size by seats or voters."

LAID_FOR_YOU = {"each": "auto", "grid": "hexagons"}

COUNTABLE, FOR_EACH_REGION = 1000, 20
"""`auto` gives at most so many tiles, or so many for each region, up to half the limit."""
WHILE_COUNTING = 1.5
"""While figures are awaited, it gives up to so many times the lock's, to keep their worth."""


def kept_regions(
    territory: Territory, datasets: Sequence[Dataset], missing: Missing | None, reading: Reading
) -> list[KnownRegion]:
    entries = list(territory.roster.drawn.values())
    panels = [values for dataset in datasets for values in dataset.steps.values()]
    where, fix = datasets[-1].place, "Draw fewer panels."
    limits.enforce(len(panels), limits.PANELS, "panels", where, fix)
    limits.enforce(len(panels) * len(entries), limits.PANEL_VALUES, "values in all", where, fix)
    if (territory.follows_data or territory.optional) and missing != "placeholder":
        known = {id for values in panels for id, value in values.items() if value is not None}
        if reading.is_live:
            known.update(*panels)
        # With `equal` and no table at all, nothing says which regions of a large map are meant.
        if not (territory.follows_data and any(panels)):
            known |= territory.roster.drawn.keys() - territory.optional
        if reading.is_live and not known.issuperset(territory.roster.drawn):
            known.update(reading.remembered().regions)
        if absent := [_local(entry, reading).name for entry in entries if entry.id not in known]:
            reading.notes.append(
                f"Left off the map for having no data: {listing(absent)}. "
                + advice("{missing:placeholder} keeps them.")
            )
        entries = [entry for entry in entries if entry.id in known]
    datasets = [dataset for dataset in datasets if not dataset.keys.equal]
    for dataset in datasets:
        if (dataset.keys.missing or missing) == "drop" and (gaps := _gaps(dataset, entries)):
            said = listing(_local(entry, reading).label for entry in gaps)
            reading.notes.append(f"{dataset.source}: dropped for lack of a value: {said}.")
            dropped = {entry.id for entry in gaps}
            entries = [entry for entry in entries if entry.id not in dropped]
    for dataset in datasets:
        _report_gaps(dataset, entries, dataset.keys.missing or missing, reading)
    return entries


def expected_regions(territory: Territory, datasets: Sequence[Dataset]) -> set[str]:
    """Those that a total should have, even if they are left off the map for lack of a value."""
    ids = set() if territory.follows_data else territory.roster.drawn.keys() - territory.optional
    for dataset in datasets:
        ids.update(dataset.misspelt, *dataset.steps.values())
    return ids


def _local(entry: KnownRegion, reading: Reading) -> KnownRegion:
    return replace(entry, name=reading.local_names.get(entry.id, entry.name))


def _gaps(dataset: Dataset, entries: Sequence[KnownRegion]) -> list[KnownRegion]:
    return [e for e in entries if any(it.get(e.id) is None for it in dataset.steps.values())]


def _report_gaps(
    dataset: Dataset, entries: Sequence[KnownRegion], missing: Missing | None, reading: Reading
) -> None:
    gaps = [_local(entry, reading) for entry in _gaps(dataset, entries)]
    with_rows = {id for values in dataset.steps.values() for id in values}
    if gaps and missing == "error":
        reading.errors.append(
            f"{dataset.source}: no value of {quoted(dataset.keys.id)} for "
            f"{listing(entry.label for entry in gaps)}, and `missing` is `error`."
        )
    if reading.is_live:
        return
    if rowless := [entry.label for entry in gaps if entry.id not in with_rows]:
        said = f"no row for {listing(rowless)}. Each is drawn as a small placeholder"
        told = reading.notes if missing else reading.warnings
        told.append(guessed(f"{dataset.source}: {said}", "missing"))
    # A formula says why it has no value.
    if blank := [entry.label for entry in gaps if entry.id in with_rows and not dataset.formula]:
        said = f"{quoted(dataset.keys.id)} has missing values for {listing(blank)}"
        reading.notes.append(f"{dataset.source}: {said}.")


def make_panels(
    datasets: Sequence[Dataset], entries: Sequence[KnownRegion], reading: Reading
) -> tuple[Panel, ...]:
    panels: list[Panel] = []
    taken = {dataset.keys.id.casefold() for dataset in datasets}
    for dataset in datasets:
        keys = dataset.keys
        if dataset.rate and keys.draw and keys.adds_up is dataset.formula is None:
            said = f"{dataset.source}: {dataset.rate}, so no total of it is shown"
            reading.notes.append(guessed(said, "adds_up"))
        newest = _newest(list(dataset.steps))
        for step, by_id in dataset.steps.items():
            # The latest time keeps its id, and so its address, when a newer one comes.
            is_only = step is None or (keys.times == (LATEST,) and step != LATEST)
            id = keys.id if is_only else _free_id(keys.id, str(step), taken)
            values = tuple(1.0 if keys.equal else by_id.get(entry.id) for entry in entries)
            follows = any(it.dataset == keys.id and any(it.values) for it in panels)
            is_awaited = reading.is_live and follows and keys.measure == "area" and None in values
            if keys.draw and not (any(values) or is_awaited):
                reading.errors.append(
                    f"{dataset.source}: every row's value for the panel {quoted(id)} is zero or "
                    f"missing, so there is nothing to draw. Check {dataset.place}."
                    + BEFORE_RESULTS
                    * reading.is_live
                )
            parts = tuple(
                Part(*names, tuple(steps.get(step, {}).get(entry.id) for entry in entries))
                for names, steps in (dataset.parts or {}).items()
            )
            look = (keys.unit, keys.format, keys.measure, dataset.multiplier, parts, keys.singular)
            accepts_gaps = keys.missing == "placeholder" or reading.is_live
            panel = Panel(id, values, keys.id, dataset.title, step, *look, accepts_gaps)
            panel = replace(panel, parts_as=keys.parts_as, is_rest_blank=dataset.is_rest_blank)
            if keys.signed and keys.draw:
                panel = replace(panel, values=tuple(it and abs(it) for it in values), signed=values)
            panel = replace(panel, formula=dataset.formula, is_newest=step == newest)
            panels.append(replace(panel, is_equal=keys.equal, adds_up=not dataset.rate))
    return tuple(panels)


def _newest(steps: Sequence[str | None]) -> str | None:
    """Columns may be listed in any order. Dates that could be read two ways are in order."""
    with suppress(InputError):
        if len(steps) > 1 and (times := in_order(list(map(str, steps)), None, "")):
            return times[-1]
    return steps[-1] if steps else None


def with_elsewhere(panel: Panel, regions: int) -> Panel:
    """The rows that follow the regions are set apart."""

    def among(rows: slice) -> Panel:
        parts = tuple(replace(part, values=part.values[rows]) for part in panel.parts)
        return replace(panel, values=panel.values[rows], signed=panel.signed[rows], parts=parts)

    if len(panel.values) == regions:
        return panel
    return replace(among(slice(regions)), elsewhere=among(slice(regions, None)))


def _free_id(dataset: str, step: str, taken: set[str]) -> str:
    """An id that is safe as a file name, and distinct even where case is ignored."""
    safe = re.sub(r"[^\w.-]+", "-", step)[:60].strip(".-") or "step"
    id, copy = f"{dataset}-{safe}", 1
    while id.casefold() in taken:
        copy += 1
        id = f"{dataset}-{safe}-{copy}"
    taken.add(id.casefold())
    return id


def awaits_figures(project: Project) -> bool:
    """Then its totals are not known until a lock has said how large the blank regions are."""
    return bool(project.presentation.live) and any(None in it.values for it in project.panels)


def with_tile_values(project: Project, locked: Mapping[str, int]) -> Project:
    """Raises InputError, with a value that would do, if there would be no tile or too many.

    `locked` has the number of tiles that a lock gives each panel.
    """
    if project.tiles is None:
        return project
    panels, given, place = project.panels, project.tiles.each, project.tiles.place
    if outlined := next((panel for panel in panels if panel.measure == "perimeter"), None):
        raise InputError(
            f"{place}: tiles show areas, and {outlined.dataset} has `measure: perimeter`. "
            "Remove one."
        )
    most = min(limits.TILES, limits.ALL_TILES // len(panels))
    wanted = max(COUNTABLE, FOR_EACH_REGION * len(project.geography.regions))
    countable = min(wanted, limits.TILES // 2, most)
    worths: dict[int, float] = {}
    for group in scale_groups(project) if given == "auto" else [range(len(panels))]:
        its = [panels[k] for k in group]
        usual = WHILE_COUNTING * max(locked.get(panel.id, 0) for panel in its)
        worth = _round_worth(its, min(usual, most) or countable) if given == "auto" else given
        if project.tiles.needs_cells and worth > 0:
            _check_one_each(project, its, worth, place)
        _check_worth(its, worth, most, countable, place)
        worths |= dict.fromkeys(group, worth)
    tiled = tuple(replace(panel, tile=worths[k]) for k, panel in enumerate(panels))
    options, project = project.tiles, replace(project, panels=tiled)
    if options.cells and not has_one_each(project):  # then a HexJSON map is only a map
        return replace(project, tiles=TileOptions(options.each, place, HEXAGONS))
    return project


def _check_one_each(project: Project, panels: Sequence[Panel], worth: float, place: str) -> None:
    for panel in panels:
        tiles = in_tiles(panel.sizes, worth)
        rows = zip(project.geography.regions, tiles, is_one_or_none(tiles), strict=True)
        if others := [
            f"{region.name} would have {it:,.6g}" for region, it, fits in rows if not fits
        ]:
            raise InputError(
                f"{place}: a `file` gives each region one tile, but in panel {panel.id} "
                f"{listing(others, 3)}. "
                + advice(
                    "Draw a dataset with {equal:true}, and keep these figures with {draw:false}. "
                )
                + advice("Or have the tiles laid for you, with {tiles}.", tiles=LAID_FOR_YOU)
            )


def _check_worth(
    panels: Sequence[Panel], worth: float, most: int, countable: int, place: str
) -> None:
    least, largest = min(panels, key=_total), max(panels, key=_total)
    if worth <= 0:
        fault = f"expected a number above 0, but found {_typed(worth)}."
    elif (tiles := _total(largest) / worth) >= most + 0.5:
        limit = f"{limits.TILES:,} in a panel"
        if most < limits.TILES:
            limit = f"{limits.ALL_TILES:,} in a project, or {most:,} in each of these panels"
        fault = f"panel {largest.id} would have {tiles:,.0f} tiles, and the limit is {limit}."
    elif _total(least) / worth < 0.5:
        fault = f"panel {least.id} would have no tile, as its total is {_total(least):g}."
    else:
        return
    usable = [
        it
        for it in dict.fromkeys(_round_worth(panels, size) for size in (countable, most))
        if _total(least) / it >= 0.5
    ]
    fix = advice("{tiles:auto} with {scale:free}, as no one value suits all the panels")
    if usable:
        sizes = (int(it) if 1 <= it < 1e15 else it for it in usable)
        first, *others = (advice("{tiles}", tiles=size) for size in sizes)
        fix = first + " or " + others[0] if others else first
    raise InputError(f"{place}: {fault} Write " + fix + ".")


def _round_worth(panels: Sequence[Panel], most: float) -> float:
    """The least of 1, 2, 5, 10 and so on that gives few enough tiles. A count is never split."""
    total = max(map(_total, panels))
    ladder = (
        float(f"{lead}e{power}")
        for power in count(math.floor(math.log10(total) - math.log10(most)))
        for lead in (1, 2, 5)
    )
    worth = next(it for it in ladder if it and total / it <= most)
    are_counts = all(float(value or 0).is_integer() for it in panels for value in it.values)
    return max(worth, 1.0) if are_counts else worth


def _total(panel: Panel) -> float:
    return math.fsum(filter(None, panel.sizes))


def _typed(worth: float) -> str:
    return np.format_float_positional(worth, trim="-") if 1e-9 < abs(worth) < 1e15 else f"{worth:g}"
