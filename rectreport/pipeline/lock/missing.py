"""Regions that lack data: their places in a locked layout, and their sizes in a live report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from rectreport.colour.neighbours import colour_slots
from rectreport.core.layout import Layout
from rectreport.inputs.panels import with_tile_values
from rectreport.inputs.project import load_geography
from rectreport.model.cartogram import (
    Arrangement,
    ColourSlots,
    Realisation,
    Tuning,
    all_areas,
    tuning_of,
)
from rectreport.model.geography import Border, Geography, Region
from rectreport.model.project import LayoutOptions, Panel, Project
from rectreport.model.sizes import panel_areas
from rectreport.pipeline.lock.changes import placeholders
from rectreport.pipeline.lock.format import Lock
from rectreport.realising.fillers import values_digest
from rectreport.realising.memory import Memory
from rectreport.realising.panels import as_rectangles

Sizes = Sequence[float | None]

PARTLY_COUNTED = 0.6
"""Regions that have less than this of their usual figures say nothing of how large the rest are."""


def with_the_absent(project: Project, lock: Lock, memory: Memory) -> Project:
    """The project, and after its regions those of the lock that lack data, as large as they were.

    This is what gets laid out. `as_sea` takes them out again for drawing.
    """
    absent = [id for id in lock.regions if id in project.absent]
    if not absent or not (geography := _geography_of(project, [*project.geography.index, *absent])):
        return project
    rows, absent_rows = memory.rows_of(list(project.geography.index)), memory.rows_of(absent)
    panels = []
    for panel, areas in zip(project.panels, memory.areas_for(project), strict=True):
        shares = panel_areas(panel)
        value_of_all = max(value or 0.0 for value in panel.sizes) / shares.max()
        sizes = areas[absent_rows] * shares[rows >= 0].sum() / areas[rows[rows >= 0]].sum()
        panels.append(_with_values(panel, (sizes * value_of_all).tolist()))
    options = _with_waiting_rules(project.layout, lock, set(absent), set(geography.index))
    return replace(project, geography=geography, panels=tuple(panels), layout=options)


def as_sea(project: Project, whole: Project, arrangement: Arrangement) -> Arrangement:
    """An arrangement of `whole` as one of `project`: the regions between them become fillers."""
    count = len(project.geography.regions)
    if count == len(whole.geography.regions):
        return arrangement
    order = np.argsort(arrangement.owners >= count, kind="stable")
    drawn = replace(
        arrangement,
        layout=Layout.from_rectangles(arrangement.layout.boxes[order]),
        regions=arrangement.regions[:count],
        pieces=arrangement.pieces and tuple(it for it in arrangement.pieces if it < count),
    )
    fillers, tunings = {it.panel: it.fillers for it in arrangement.tunings}, []
    for panel, filled in zip(project.panels, whole.panels, strict=True):
        areas = all_areas(arrangement, panel_areas(filled), np.array(fillers.get(panel.id, ())))
        tuning = tuning_of(drawn, areas[order])
        tunings.append(Tuning(panel.id, values_digest(project, panel), tuple(tuning.tolist())))
    return replace(drawn, tunings=tuple(tunings))


def colours_drawn(project: Project, memory: Memory) -> ColourSlots:
    """The colours that a lock of format 1, which stores none, has been giving its regions."""
    arrangement, ids = memory.arrangement, memory.arrangement.regions
    present = project.geography
    geography = present if present.index.keys() == set(ids) else _geography_of(project, ids)
    if geography is None:  # the map has lost a region, whose contacts must do for its borders
        contacts = arrangement.layout.contacts()[:, :2]
        pairs = [(ids[i], ids[j]) for i, j in contacts.tolist() if max(i, j) < len(ids)]
        borders = [Border(*pair) for pair in pairs if not present.index.keys() >= set(pair)]
        borders += [it for it in present.borders if {it.first, it.second} <= set(ids)]
        geography = Geography(present.kind, tuple(Region(id, id, id) for id in ids), tuple(borders))
    memory = memory.in_order(list(geography.index))
    drawings = zip(project.panels, memory.drawn(memory.areas_for(project)), strict=True)
    realisations = tuple(Realisation(panel, boxes, 0.0) for panel, boxes in drawings)
    then = replace(project, geography=geography)
    return colour_slots(as_rectangles(then, memory.arrangement, realisations))


def _geography_of(project: Project, ids: Sequence[str]) -> Geography | None:
    if project.origin:
        return project.origin.geography(ids)
    return load_geography(project.path, ids) if project.path else None


def _with_values(panel: Panel, more: list[float]) -> Panel:
    known = more if panel.measure == "area" else [None] * len(more)
    return replace(panel, values=(*panel.values, *known), parts=())


def _with_waiting_rules(
    options: LayoutOptions, lock: Lock, absent: set[str], ids: set[str]
) -> LayoutOptions:
    def is_waiting(regions: Sequence[str]) -> bool:
        return ids.issuperset(regions) and not absent.isdisjoint(regions)

    locked = lock.fingerprint.layout
    return replace(
        options,
        keep=(*options.keep, *filter(is_waiting, locked.keep)),
        apart=(*options.apart, *filter(is_waiting, locked.apart)),
        place=(*options.place, *(it for it in locked.place if is_waiting(it.regions))),
        insets={**options.insets, **{id: it for id, it in locked.insets.items() if id in absent}},
    )


def with_awaited(project: Project, lock: Lock | None) -> Project:
    """Each such region keeps the share of the land that it was last known to have."""
    if not project.presentation.live:
        return project

    def filled(panel: Panel) -> Panel:
        if None not in panel.values or panel.measure != "area":
            return panel
        precedents, usual = _precedents(project, panel, lock), _usual_total(project, panel, lock)
        return replace(panel, awaited=_stand_ins(panel, precedents, usual))

    project = replace(project, panels=tuple(map(filled, project.panels)))
    return with_tile_values(project, _tile_totals(lock))


def _usual_total(project: Project, panel: Panel, lock: Lock | None) -> float:
    """What a panel is likely to come to, if its size beside another or in tiles depends on that."""
    scale, others = project.presentation.scale, project.panels[::-1]
    if not any(panel.values):
        alike = [it for it in others if it.dataset == panel.dataset and any(it.values)]
    elif lock and not lock.has_totals:
        return 0
    elif project.tiles and project.tiles.each != "auto" and lock and panel.id in lock.panels:
        return lock.panels[panel.id].total or 0
    else:
        kind = attrgetter("unit", "measure") if scale == "shared" else attrgetter("dataset")
        alike = [it for it in others if kind(it) == kind(panel) and None not in it.values]
        alike *= scale != "free"
    return math.fsum(filter(None, alike[0].values)) if alike else 0


def _tile_totals(lock: Lock | None) -> dict[str, int]:
    own = {id: lock.tiles_of(id) for id in lock.tiles} if lock else {}
    return {id: sum(sum(runs[2::3]) for runs in its.values()) for id, its in own.items()}


def _stand_ins(
    panel: Panel, precedents: Iterator[Sizes], usual_total: float
) -> tuple[tuple[int, float], ...]:
    found: dict[int, float] = {}
    for sizes in filter(any, precedents):
        pairs = list(zip(panel.values, sizes, strict=True))
        both = [(value, size) for value, size in pairs if value and size]
        now, then = map(math.fsum, zip(*both, strict=True)) if both else (0, 1)
        if now / then < PARTLY_COUNTED * usual_total / (whole := math.fsum(filter(None, sizes))):
            now, then = usual_total, whole
        for region, (value, size) in enumerate(pairs):
            if value is None and size and now:
                found.setdefault(region, size * now / then)
    return tuple(sorted(found.items()))


def _precedents(project: Project, panel: Panel, lock: Lock | None) -> Iterator[Sizes]:
    """The best first: the same panel in the lock, then the series from its end backwards."""
    locked = lock.panels.get(panel.id) if lock else None
    shares = dict(zip(lock.regions, locked.shares, strict=False)) if lock and locked else {}
    blank = set(locked.missing or ()) if locked else set()
    if lock and locked:
        # A placeholder is no size. A region that is that small by chance had a value, and tiles.
        tiles = lock.tiles_of(panel.id)
        for id in placeholders(lock, locked):
            if id in blank or (tiles and not tiles.get(id)):
                del shares[id]
    yield [None if id in blank else shares.get(id) for id in project.geography.index]
    series = [other for other in project.panels if other.dataset == panel.dataset]
    yield from (other.values for other in reversed(series))
    yield [shares.get(id) for id in project.geography.index]
