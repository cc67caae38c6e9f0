"""The key `tiles`: what one tile is worth in each panel."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Literal

import numpy as np

from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.reading import Place
from rectreport.inputs.remedies import advice
from rectreport.model.project import Panel, Project
from rectreport.model.sizes import scale_groups

COUNTABLE, FOR_EACH_REGION = 1000, 20
"""`auto` gives at most so many tiles, or so many for each region, up to half the limit."""


def with_tile_values(project: Project, given: float | Literal["auto"], place: Place) -> Project:
    """Raises InputError, with a value that would do, if there would be no tile or too many."""
    panels = project.panels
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
        worth = _round_worth(its, countable) if isinstance(given, str) else given
        _check(its, worth, most, countable, place)
        worths |= dict.fromkeys(group, worth)
    tiled = tuple(replace(panel, tile=worths[k]) for k, panel in enumerate(panels))
    return replace(project, panels=tiled)


def _check(panels: Sequence[Panel], worth: float, most: int, countable: int, place: Place) -> None:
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


def _round_worth(panels: Sequence[Panel], most: int) -> float:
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
