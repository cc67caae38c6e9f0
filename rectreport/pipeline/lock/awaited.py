"""Sizes for the regions of a live report that have no result yet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rectreport.model.project import Panel, Project
from rectreport.pipeline.lock.format import Lock

Sizes = Sequence[float | None]


def with_awaited(project: Project, lock: Lock | None) -> Project:
    """Each such region keeps the share of the land that it was last known to have."""
    if not project.presentation.live:
        return project
    panels = (
        replace(panel, awaited=_stand_ins(panel, _precedents(project, panel, lock)))
        if None in panel.values and panel.measure == "area"
        else panel
        for panel in project.panels
    )
    return replace(project, panels=tuple(panels))


def _stand_ins(panel: Panel, precedents: Iterator[Sizes]) -> tuple[tuple[int, float], ...]:
    found: dict[int, float] = {}
    for sizes in precedents:
        pairs = list(zip(panel.values, sizes, strict=True))
        if both := [(value, size) for value, size in pairs if value and size]:
            now, then = map(math.fsum, zip(*both, strict=True))
            for region, (value, size) in enumerate(pairs):
                if value is None and size:
                    found.setdefault(region, size * now / then)
    return tuple(sorted(found.items()))


def _precedents(project: Project, panel: Panel, lock: Lock | None) -> Iterator[Sizes]:
    """The best first: the same panel in the lock, then the series from its end backwards."""
    locked = lock.panels.get(panel.id) if lock else None
    shares = dict(zip(lock.regions, locked.shares, strict=False)) if lock and locked else {}
    blank = set(locked.missing or ()) if locked else set()
    yield [None if id in blank else shares.get(id) for id in project.geography.index]
    series = [other for other in project.panels if other.dataset == panel.dataset]
    yield from (other.values for other in reversed(series))
    yield [shares.get(id) for id in project.geography.index]
