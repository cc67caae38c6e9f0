"""Everything that any picture or page shows, worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np

from rectreport.colour.categories import are_parties
from rectreport.colour.colours import NO_COLOUR, blank_fill
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.render.scene.legend import Legend, Swatch
from rectreport.render.scene.parts import TIE
from rectreport.render.scene.style import Style, resolve_style
from rectreport.render.scene.totals import LACKS, Tally, Totals, are_seats
from rectreport.render.scene.views import BLANK_FILLS, Flowing, View, Viewer
from rectreport.render.text.escaping import one_line
from rectreport.render.text.fonts import characters_of, font_rules
from rectreport.render.text.labels import Labeller

if TYPE_CHECKING:
    from rectreport.render.truemap.flows import TrueMap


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
    views: list[View]
    totals: Totals
    scale_note: str
    font_rules: str
    """The CSS that carries the project's font files, if it has any."""
    make_true_map: Callable[[], "TrueMap"]
    """Does so once, when it is first wanted, for this scene and all copies of it."""

    @property
    def project(self) -> Project:
        return self.cartogram.project

    @property
    def opening(self) -> View:
        return self.views[self.project.presentation.open]

    @property
    def plays(self) -> bool:
        """Whether there is anything to animate."""
        return len(self.views) > 1 or self.project.presentation.true_map

    @property
    def true_map(self) -> "TrueMap":
        return self.make_true_map()

    def flowing(self, view: View, truth: float = 1) -> View:
        """The true map in a view's colours, or a share of the way to it. It shows no sizes."""
        if not truth:
            return view
        is_nearer, true_map, words = truth >= 0.5, self.true_map, self.style.words
        rooms = view.rooms + (true_map.rooms - view.rooms) * truth
        # A region has one colour here, so that of a divided one needs explaining.
        about = " · ".join(filter(None, (view.title, view.colour_note * bool(view.shares))))
        return replace(
            view,
            flow=Flowing(truth, view, true_map.rows, rooms),
            heading=words("true_map") if is_nearer else view.heading,
            subheading=about if is_nearer else view.subheading,
            tallies=view.tallies + [Tally(words("tie"), "", TIE)] * view.has_ties,
            briefs=[""] * len(view.briefs),
            islands=np.full(len(view.islands), np.inf),
            key_side=0,
            key_text="",
            groups=[],
            callouts=[],
            alt=words("true_picture", title=view.title),
        )

    @cached_property
    def labelling(self) -> str:
        """The kind of labels. On an election map, readers want the numbers before the names."""
        project = self.project
        presentation, panels = project.presentation, project.panels
        if presentation.labels != "auto" or all(panel.is_equal for panel in panels):
            return presentation.labels
        has_sides = presentation.colour.by == "category" or any(panel.parts for panel in panels)
        is_election = presentation.tally or (
            has_sides
            and (
                presentation.colour.totals
                or are_parties(project, self.style.colours)
                or all(map(are_seats, panels))
            )
        )
        return "numbers" if is_election else "auto"

    @property
    def coloured_by_group(self) -> bool:
        """Then the outlines of groups can be quiet."""
        divided = any(view.shares for view in self.views)
        return self.project.presentation.colour.by == "group" and not divided

    def legend(self, views: Sequence[View]) -> Legend:
        """What these panels use, less the colours that their own tallies explain."""
        shading, words = self.style.shading, self.style.words
        legend = shading.legend if shading else Legend()
        whole = [view for view in views if not view.shares]
        used = {
            fill for view in whole for fill in set(view.fills) - {t.fill for t in view.explained}
        }
        swatches = [swatch for swatch in legend.swatches if swatch.fill in used]
        for share in (share for view in views for share in view.shares):
            if not any(tally.label == share.label for view in views for tally in view.explained):
                swatches.append(Swatch(share.fill, share.label))
        if any(view.panel.awaited and not view.bar for view in views):
            swatches.append(Swatch(blank_fill(self.project), words("no_colour")))
        if any(view.changed and not view.explained for view in views):
            swatches.append(Swatch(NO_COLOUR, words("changed"), "changed"))
        swatches += [
            Swatch(fill, words("not_to_scale", label=words(kind)), kind)
            for kind, fill in BLANK_FILLS.items()
            if any(kind in view.kinds for view in views)
        ]
        return replace(legend if whole else Legend(), swatches=tuple(dict.fromkeys(swatches)))

    def lacking_note(self, views: Sequence[View]) -> str:
        """Explains the mark on a total, if any of these panels has one."""
        totals = (tally.text for view in views for tally in (*view.explained, *view.groups))
        return self.style.words("lacking") if any(t.endswith(LACKS) for t in totals) else ""


def build_scene(cartogram: Cartogram) -> Scene:
    project = cartogram.project
    style = resolve_style(project, cartogram.colours)
    regions, ruler, fonts = project.geography.regions, style.look.ruler, project.presentation.fonts
    names = [one_line(region.name) or one_line(region.id) for region in regions]
    shorts = [one_line(region.short) * (region.short != region.name) for region in regions]
    viewer = Viewer(cartogram, style, names)
    groups, has_data = list(viewer.totals.groups.values()), style.shading is not None
    placed = cartogram.shapes[0].placed(cartogram.shapes, project, groups, shared_fills=has_data)
    views = [viewer.view(place, shapes) for place, shapes in enumerate(placed.shapes)]
    outlined = [any(kinds) for kinds in zip(*(view.kinds for view in views), strict=True)]
    characters = characters_of(project, style.words, style.language) if fonts else frozenset()

    def true_map() -> "TrueMap":
        from rectreport.render.truemap.flows import TrueMap

        return TrueMap(regions, {view.panel.id: view.shapes for view in views}, placed.height)

    return Scene(
        cartogram=cartogram,
        style=style,
        title=one_line(project.presentation.title) or _stand_in_title(project, style),
        names=names,
        labellers=[
            Labeller(ruler.wrappings(name), short, ruler)
            for name, short in zip(names, shorts, strict=True)
        ],
        order=sorted(range(len(regions)), key=outlined.__getitem__),
        height=placed.height,
        gutter=placed.gutter,
        views=views,
        totals=viewer.totals,
        scale_note=_scale_note(style, placed.scales, len(views)),
        font_rules=font_rules(fonts, characters),
        make_true_map=cache(true_map),
    )


def _stand_in_title(project: Project, style: Style) -> str:
    titles = dict.fromkeys(one_line(panel.title) for panel in project.panels)
    return (", ".join(filter(None, titles)) if len(titles) <= 4 else "") or style.words("untitled")


def _scale_note(style: Style, scales: int, panels: int) -> str:
    if panels == 1:
        return ""
    key = "shared_scale" if scales == 1 else "free_scale" if scales == panels else "series_scale"
    return style.words(key)
