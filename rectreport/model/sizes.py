"""From a panel's values to the sizes that are drawn."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.project import Panel, Project

PLACEHOLDER_OF_MEDIAN = 0.1
PLACEHOLDERS_AT_MOST = 0.05
SMALLEST_AREA = 1e-8
"""While a layout is being chosen, smaller shares of the land count as this."""
ROUGHLY = 1e-2
"""The relative error of a drawing that is only judged, and never shown."""
UNRELATED_TOTALS = 25
"""Named columns whose totals differ this many times over are different measures."""


def panel_areas(panel: Panel) -> Floats:
    """Each region's share of the land, with a small placeholder for zero and missing values."""
    values = np.array([value or 0.0 for value in panel.sizes], dtype=np.float64)
    values /= values.max()
    blank = values <= 0
    if blank.any():
        values[blank] = placeholder(values, int(blank.sum()))
    if panel.measure == "perimeter":
        values **= 2
    return values / values.sum()


def placeholder(values: Floats, blanks: int) -> float:
    """The size of each of so many regions that have none, beside those of these that have one."""
    typical = PLACEHOLDER_OF_MEDIAN * np.median(values[values > 0])
    return float(min(typical, PLACEHOLDERS_AT_MOST * values.sum() / blanks))


def unlikeness(panels: Floats, areas: Floats) -> Floats:
    """How far each of several panels' areas are from these."""
    return np.asarray((np.log(panels / areas) ** 2).mean(axis=1))


def most_unlike(areas: Floats, count: int) -> list[int]:
    """`count` panels that span the rest, with repeats if there are too few."""
    chosen = [int(unlikeness(areas, np.exp(np.log(areas).mean(axis=0))).argmax())]
    distance = unlikeness(areas, areas[chosen[0]])
    while len(chosen) < count and distance.max() > 0:
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, unlikeness(areas, areas[chosen[-1]]))
    return (chosen * count)[:count]


def scale_groups(project: Project) -> tuple[tuple[int, ...], ...]:
    scale = project.presentation.scale
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for place, panel in enumerate(project.panels):
        shared = (panel.measure, panel.unit)
        groups[{"auto": panel.dataset, "shared": shared, "free": place}[scale]].append(place)
    found: list[tuple[int, ...]] = []
    for group in groups.values():
        apart = scale == "auto" and _unrelated([project.panels[place] for place in group])
        found += [(place,) for place in group] if apart else [tuple(group)]
    return tuple(found)


def _unrelated(series: Sequence[Panel]) -> bool:
    steps = {re.sub(r"\d+", "", panel.step or "") for panel in series}
    totals = [sum(filter(None, panel.sizes)) for panel in series]
    return len(steps) == len(series) and max(totals) > UNRELATED_TOTALS * min(totals)
