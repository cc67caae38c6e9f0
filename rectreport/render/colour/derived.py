"""Numbers to colour by that come from the panels themselves: ratios and changes."""

import math
from collections.abc import Sequence

from rectreport.common.phrases import suggestion
from rectreport.model.project import Panel, Project
from rectreport.render.problems import SettingError, setting

Numbers = Sequence[float | None]


def ratios(project: Project) -> tuple[list[Numbers], str, str]:
    """A row for each panel, and the titles of the numerator and the denominator."""
    colouring = project.presentation.colour
    with setting(project, "colour.of"):
        tops = _named(project, colouring.of)
    with setting(project, "colour.to"):
        bottoms = _named(project, colouring.to)
    rows = []
    for panel in project.panels:
        top, bottom = _same_step(tops, panel), _same_step(bottoms, panel)
        rows.append(_divide(top, bottom, len(panel.values)))
    return rows, tops[0].title, bottoms[0].title


def changes(project: Project) -> list[Numbers]:
    """Relative change, in a row for each panel."""
    earlier = [_previous(project.panels, place) for place in range(len(project.panels))]
    if not any(earlier):
        with setting(project, "colour"):
            raise SettingError(
                "colouring by change needs a panel that follows another of the same measure. "
                "Give a dataset `columns` or `time`, or list two datasets with the same unit."
            )
    return [
        [None if n is None else n - 1 for n in _divide(panel, before, len(panel.values))]
        for panel, before in zip(project.panels, earlier, strict=True)
    ]


def _named(project: Project, name: str | None) -> list[Panel]:
    found = [panel for panel in project.panels if name in (panel.id, panel.dataset)]
    if not found:
        known = dict.fromkeys(n for panel in project.panels for n in (panel.dataset, panel.id))
        raise SettingError(f"{name!r} is no dataset or panel. {suggestion(name or '', known)}")
    return found


def _same_step(series: list[Panel], panel: Panel) -> Panel | None:
    """A series' panel for the same time; its last one for a panel that has no time."""
    if len(series) == 1 or panel.step is None:
        return series[-1]
    return next((other for other in series if other.step == panel.step), None)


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
