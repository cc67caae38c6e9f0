"""The values behind the colours, in a row for each panel: given ones, ratios and changes."""

import math
from collections.abc import Sequence

from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.project import Panel, Project

Numbers = Sequence[float | None]
Categories = Sequence[str | None]

ROUNDING = 1e-12


def colour_rows(project: Project) -> Sequence[Numbers | Categories]:
    """There are none if colours only tell neighbours apart, or repeat the groups."""
    by = project.presentation.colour.by
    if by in ("neighbours", "group"):
        return []
    return category_rows(project) if by == "category" else number_rows(project)


def category_rows(project: Project) -> list[Categories]:
    colouring, groups = project.presentation.colour, project.presentation.groups
    if colouring.by not in ("category", "group"):
        return []
    row = groups.names if groups and colouring.by == "group" else colouring.categories
    return list(colouring.category_rows or [row] * len(project.panels))


def number_rows(project: Project) -> list[Numbers]:
    colouring = project.presentation.colour
    if colouring.by == "column":
        return list(colouring.number_rows or [colouring.numbers] * len(project.panels))
    if colouring.by == "change":
        return _changes(project)
    tops, bottoms = (panels_named(project, key) for key in ("of", "to"))
    return [
        _divide(same_step(tops, panel), same_step(bottoms, panel), len(panel.values))
        for panel in project.panels
    ]


def ratio_titles(project: Project) -> dict[str, str]:
    return {key: panels_named(project, key)[0].title for key in ("of", "to")}


def changed_regions(project: Project) -> list[list[int]]:
    """For each panel, those whose category is not the one they had in the panel before."""
    found: list[list[int]] = [[] for _ in project.panels]
    rows = category_rows(project) if project.presentation.colour.mark_changes else []
    for place in range(1, len(rows)):
        before, panel = project.panels[place - 1 : place + 1]
        if before.dataset == panel.dataset or before.step is panel.step is None:
            pairs = enumerate(zip(rows[place - 1], rows[place], strict=True))
            found[place] = [k for k, (a, b) in pairs if a and b and a != b and panel.values[k]]
    return found


def panels_named(project: Project, key: str) -> list[Panel]:
    """The dataset or panel that a key of `colour` names, drawn or not."""
    name, panels = getattr(project.presentation.colour, key), (*project.panels, *project.undrawn)
    found = [panel for panel in panels if name in (panel.id, panel.dataset)]
    if not found:
        known = dict.fromkeys(n for panel in panels for n in (panel.dataset, panel.id))
        with setting(project, f"colour.{key}"):
            raise SettingError(f"{name!r} is no dataset or panel. {suggestion(name or '', known)}")
    return found


def same_step(series: Sequence[Panel], panel: Panel) -> Panel | None:
    """A series' panel for the same time; its last one for a panel that has no time."""
    if len(series) == 1 or panel.step is None:
        return series[-1]
    return next((other for other in series if other.step == panel.step), None)


def _changes(project: Project) -> list[Numbers]:
    earlier = [_previous(project.panels, place) for place in range(len(project.panels))]
    if not any(earlier):
        with setting(project, "colour"):
            raise SettingError(
                "colouring by change needs a panel that follows another of the same measure. "
                "Give a dataset `columns` or `time`, or list two datasets with the same unit."
            )
    return [
        [
            None if n is None else 0.0 if abs(n - 1) < ROUNDING else n - 1
            for n in _divide(panel, before, len(panel.values))
        ]
        for panel, before in zip(project.panels, earlier, strict=True)
    ]


def _previous(panels: Sequence[Panel], place: int) -> Panel | None:
    if place == 0:
        return None
    before, panel = panels[place - 1], panels[place]
    alike = (before.unit, before.measure) == (panel.unit, panel.measure)
    alone = before.step is None and panel.step is None
    return before if before.dataset == panel.dataset or (alike and alone) else None


def _divide(top: Panel | None, bottom: Panel | None, count: int) -> Numbers:
    if top is None or bottom is None:
        return [None] * count
    pairs = zip(top.values, bottom.values, strict=True)
    return [a / b if a is not None and b and math.isfinite(a / b) else None for a, b in pairs]
