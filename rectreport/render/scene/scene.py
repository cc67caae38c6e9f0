"""Everything that any picture or page shows, worked out once."""

import math
from dataclasses import dataclass, replace

from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Panel, Project
from rectreport.render.colour.colours import mix
from rectreport.render.colour.neighbours import neighbour_fills
from rectreport.render.colour.shading import Legend, Swatch
from rectreport.render.exports.datafiles import file_stems
from rectreport.render.scene.placing import Boxes, gutter_for, key_square, place_panels
from rectreport.render.scene.style import Style, resolve_style
from rectreport.render.scene.walls import Walls, number_walls
from rectreport.render.text.escaping import one_line
from rectreport.render.text.labels import Labeller

HOLLOW, MISSING_FILL, MUTED_FILL = "none", "#92969b", "#dfe1e4"
BLANK_FILLS = {"zero": HOLLOW, "missing": MISSING_FILL}


@dataclass(frozen=True, eq=False)
class View:
    """One panel."""

    panel: Panel
    stem: str
    """Its name in file names."""
    heading: str
    subheading: str
    boxes: Boxes
    fills: list[str]
    kinds: list[str]
    """For each region: `zero`, `missing`, `highlight` or nothing."""
    briefs: list[str]
    """The values as labels give them."""
    total: str
    key_side: float
    key_text: str
    notes: list[tuple[int, str]]
    """The region and the text of each annotation."""
    alt: str

    @property
    def land_rows(self) -> tuple[float, float]:
        """The top of the land and its height: all of the canvas that a still picture needs."""
        land = self.boxes[: len(self.fills)]
        return float(land[:, 1].min()), float(land[:, 3].max() - land[:, 1].min())

    @property
    def title(self) -> str:
        return f"{self.subheading}, {self.heading}" if self.subheading else self.heading


@dataclass(frozen=True, eq=False)
class Scene:
    cartogram: Cartogram
    style: Style
    title: str
    names: list[str]
    labellers: list[Labeller]
    order: list[int]
    """Regions that ever have an outline come last, so that no neighbour paints over it."""
    height: float
    gutter: float
    walls: Walls
    views: list[View]
    legend: Legend
    scale_note: str

    @property
    def project(self) -> Project:
        return self.cartogram.project


def build_scene(cartogram: Cartogram) -> Scene:
    project = cartogram.project
    style = resolve_style(project)
    placing = place_panels(cartogram)
    regions = project.geography.regions
    names = [one_line(region.name) or one_line(region.id) for region in regions]
    stems = file_stems(panel.id for panel in project.panels)
    parts = zip(project.panels, stems, placing.boxes, _fills(cartogram, style), strict=True)
    views = [_view(project, style, names, *each) for each in parts]
    outlined = [any(kinds) for kinds in zip(*(view.kinds for view in views), strict=True)]
    return Scene(
        cartogram=cartogram,
        style=style,
        title=one_line(project.presentation.title) or _stand_in_title(project, style),
        names=names,
        labellers=[
            Labeller(style.look.ruler.wrappings(name), one_line(region.short), style.look.ruler)
            for name, region in zip(names, regions, strict=True)
        ],
        order=sorted(range(len(regions)), key=outlined.__getitem__),
        height=placing.height,
        gutter=gutter_for(placing.boxes[0][: len(regions)]),
        walls=number_walls(cartogram.arrangement.layout.sides, placing.boxes[0]),
        views=views,
        legend=legend_for(style, views),
        scale_note=_scale_note(style, len(placing.groups), len(views)),
    )


def legend_for(style: Style, views: list[View]) -> Legend:
    legend = style.shading.legend if style.shading else Legend()
    blanks = tuple(
        Swatch(fill, style.words("not_to_scale", label=style.words(kind)), kind)
        for kind, fill in BLANK_FILLS.items()
        if any(kind in view.kinds for view in views)
    )
    swatches = (each for each in legend.swatches if any(each.fill in v.fills for v in views))
    return replace(legend, swatches=(*swatches, *blanks))


def _fills(cartogram: Cartogram, style: Style) -> list[list[str]]:
    if style.shading:
        return [list(fills) for fills in style.shading.fills]
    project = cartogram.project
    fills = neighbour_fills(cartogram, style.palette)
    if chosen := set(project.presentation.highlight):
        fills = [
            fill if region.id in chosen else mix(fill, MUTED_FILL, 0.75)
            for fill, region in zip(fills, project.geography.regions, strict=True)
        ]
    return [fills] * len(project.panels)


def _view(
    project: Project,
    style: Style,
    names: list[str],
    panel: Panel,
    stem: str,
    boxes: Boxes,
    fills: list[str],
) -> View:
    numerals, words = style.numerals[panel.dataset], style.words
    chosen = set(project.presentation.highlight)
    kinds = [
        "missing" if value is None else "zero" if not value else "highlight" * (region.id in chosen)
        for value, region in zip(panel.values, project.geography.regions, strict=True)
    ]
    title, step = one_line(panel.title) or one_line(panel.id), one_line(panel.step or "")
    key_value, key_side = key_square(panel, boxes)
    largest = max(range(len(names)), key=lambda place: panel.values[place] or 0)
    return View(
        panel=panel,
        stem=stem,
        heading=step or title,
        subheading=title if step and step != title else "",
        boxes=boxes,
        fills=[BLANK_FILLS.get(kind, fill) for kind, fill in zip(kinds, fills, strict=True)],
        kinds=kinds,
        briefs=[words("missing") if v is None else numerals.brief(v) for v in panel.values],
        total=numerals.with_unit(numerals.full(math.fsum(filter(None, panel.values)))),
        key_side=key_side,
        key_text=words(f"{panel.measure}_key", value=numerals.for_key(key_value)),
        notes=[
            (project.geography.index[note.region], one_line(note.text))
            for note in project.presentation.annotations
            if note.panel in (None, panel.id, panel.dataset)
        ],
        alt=words(
            "picture",
            title=f"{title}, {step}" if step else title,
            name=names[largest],
            value=numerals.with_unit(numerals.full(panel.values[largest] or 0)),
        ),
    )


def _stand_in_title(project: Project, style: Style) -> str:
    titles = dict.fromkeys(one_line(panel.title) for panel in project.panels)
    return (", ".join(filter(None, titles)) if len(titles) <= 4 else "") or style.words("untitled")


def _scale_note(style: Style, scales: int, panels: int) -> str:
    if panels == 1:
        return ""
    key = "shared_scale" if scales == 1 else "free_scale" if scales == panels else "series_scale"
    return style.words(key)
