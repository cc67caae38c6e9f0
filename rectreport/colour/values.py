"""The values behind the colours, in a row for each panel: categories, or any figure."""

from collections.abc import Sequence

from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.figures import Bound, Numbers, figures_of
from rectreport.model.project import Panel, Project

Categories = Sequence[str | None]

ONE = ("number", 1.0)


def colour_rows(project: Project) -> Sequence[Numbers | Categories]:
    """There are none if colours only tell neighbours apart, or repeat the groups or a dataset."""
    by = project.presentation.colour.by
    if by in ("neighbours", "group", "dataset"):
        return []
    return (
        category_rows(project)
        if by == "category"
        else list(map(figures_of(project).row, colour_bounds(project)))
    )


def category_rows(project: Project) -> list[Categories]:
    colouring, groups = project.presentation.colour, project.presentation.groups
    if colouring.by not in ("category", "group"):
        return []
    row = groups.names if groups and colouring.by == "group" else colouring.categories
    return list(colouring.category_rows or [row] * len(project.panels))


def colour_bounds(project: Project, given: Panel | None = None) -> list[Bound]:
    """For each panel, the figure that its colours show. `given` is as for `Figures.bound`."""
    colouring, figures, panels = project.presentation.colour, figures_of(project), project.panels
    if colouring.by == "column":
        return as_rates(colouring.number_rows or [colouring.numbers] * len(panels))
    if colouring.by == "category":
        return as_rates([[it and 100 * it for it in row] for row in colouring.leads])
    if colouring.by == "change":
        pairs = ([figures.of_panel(it, given) for it in pair] for pair in compared(project))
        return [
            # A loss that deepens is a fall.
            ("/", ("-", now, before), ("abs", before))
            if it.signed
            else ("-", ("/", now, before), ONE)
            for it, (now, before) in zip(panels, pairs, strict=True)
        ]
    keys = ("of", "to") if colouring.by == "ratio" else ("of",)
    ids = [("id", panels_named(project, key) and getattr(colouring, key)) for key in keys]
    return [figures.bound(("/", *ids) if ids[1:] else ids[0], it.step, given) for it in panels]


def as_rates(rows: Sequence[Numbers]) -> list[Bound]:
    """Nothing is known of how such numbers add up."""
    return [("values", Panel("", tuple(row), "", "", adds_up=False)) for row in rows]


def compared(project: Project) -> list[tuple[Panel, Panel | None]]:
    """Each panel, and the one that its change is measured from."""
    pairs = [(it, _previous(project.panels, place)) for place, it in enumerate(project.panels)]
    if not any(before for _, before in pairs):
        with setting(project, "colour"):
            raise SettingError(
                "colouring by change needs a panel that follows another of the same measure. "
                "Give a dataset `columns` or `time`, or list two datasets with the same unit."
            )
    return pairs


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


def _previous(panels: Sequence[Panel], place: int) -> Panel | None:
    if place == 0:
        return None
    before, panel = panels[place - 1], panels[place]
    alike = (before.unit, before.measure) == (panel.unit, panel.measure)
    alone = before.step is None and panel.step is None
    return before if before.dataset == panel.dataset or (alike and alone) else None
