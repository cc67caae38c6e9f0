"""Everything that any picture or page shows, worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from rectreport.colour.categories import are_parties
from rectreport.colour.colours import NO_COLOUR, blank_fill
from rectreport.common.phrases import suggestion
from rectreport.errors import InputError
from rectreport.model.cartogram import Cartogram
from rectreport.model.figures import adds_up
from rectreport.model.project import Project, in_colour
from rectreport.render.scene.legend import Legend, Shading, Swatch
from rectreport.render.scene.measures import LACKS
from rectreport.render.scene.parts import TIE
from rectreport.render.scene.quoting import name_of
from rectreport.render.scene.style import Style, resolve_style
from rectreport.render.scene.totals import Tally, Totals, are_seats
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
    """Even a picture that shows none needs one, for its tab and for screen readers."""
    description: str
    """As plain text."""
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
    labelling: str
    """The kind of labels."""
    others: Sequence["Scene"] = ()
    """The same in the rest of the project's list of colours."""

    @property
    def variants(self) -> list["Scene"]:
        return [self, *self.others]

    def in_colour(self, id: str | None) -> "Scene":
        known = {it.project.presentation.colour.id: it for it in self.variants}
        if id is not None and id not in known:
            raise InputError(f"There is no colour {id!r}. {suggestion(id, known)}")
        return self if id is None else known[id]

    @property
    def headline(self) -> str:
        """The title, if it is shown."""
        look = self.project.presentation
        return "" if look.is_untitled or not (look.heading or look.title) else self.title

    def headings(self, view: View, among: int = 1) -> tuple[str, str]:
        """Over a panel. Even bare ones keep the times that tell them apart."""
        if not self.project.presentation.heading:
            return one_line(view.panel.step or "") * (len(self.views) > 1), ""
        is_said = among == 1 and view.title == self.headline
        return ("", "") if is_said else (view.heading, view.subheading)

    def total_of(self, view: View) -> str:
        if not (view.total and self.project.presentation.heading):
            return ""
        return self.style.words(view.total_word, value=view.total)

    def quoted(self, text: str) -> str:
        """Markdown as plain text, with the opening panel's figures."""
        return self.style.quoter.html(text, self.project.presentation.open).striptags()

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
            annotations=[it for it in view.annotations if not it.is_written],
            labelled="",
            alt=words("true_picture", title=view.title),
        )

    @property
    def coloured_by_group(self) -> bool:
        """Then the outlines of groups can be quiet."""
        divided = any(view.shares for view in self.views)
        return self.project.presentation.colour.by == "group" and not divided

    def legend(self, views: Sequence[View]) -> Legend:
        """What these panels use, less the colours that their own tallies explain."""
        shading, words = self.style.shading, self.style.words
        if any(view.legend for view in views):
            return Legend()
        whole = [view for view in views if not (view.shares or view.panel.signed)]
        legend = self._titled(shading, whole) if shading else Legend()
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

    def _places(self, views: Sequence[View]) -> list[int]:
        ids = {view.panel.id for view in views}
        return [k for k, panel in enumerate(self.project.panels) if panel.id in ids]

    def _titled(self, shading: Shading, views: Sequence[View]) -> Legend:
        """With what holds for just these panels: their time, their winners and their whole."""
        legend, places = shading.legend, self._places(views)
        if shading.titles and len(titles := {shading.titles[k] for k in places} - {""}) == 1:
            legend = replace(legend, title=titles.pop())
        used = {fill for view in views for fill in view.colours}
        ramps = tuple(it for it in legend.ramps if not used.isdisjoint(it[1]))
        legend = (
            replace(legend, ramps=ramps)
            if ramps or not legend.ramps
            else Legend(swatches=legend.swatches)
        )
        return replace(legend, note=self.overall(views))

    def overall(self, views: Sequence[View]) -> str:
        """The whole map's figure for a colour by a rate, if these panels have the same one."""
        look, shading = self.project.presentation, self.style.shading
        measure = shading.measure if shading else None
        if measure is None or measure.name in ("", look.label_value) or not look.heading:
            return ""
        wholes = {measure.overall(k) * (not adds_up(measure.bound(k))) for k in self._places(views)}
        return (
            self.style.words("overall", value=wholes.pop())
            if len(wholes) == 1 and all(wholes)
            else ""
        )

    def footnotes(self, views: Sequence[View], *, switches: bool = False) -> str:
        """What the totals lack or include, and whose the colours are."""
        look, words = self.project.presentation, self.style.words
        scenes = self.variants if switches or any(it.legend for it in views) else [self]
        totals = [tally.text for view in views for tally in (*view.explained, *view.groups)]
        totals += [view.labelled for view in views] + [it.overall(views) for it in scenes]
        beyond = (view.panel.elsewhere.values if view.panel.elsewhere else () for view in views)
        is_counted = any(map(any, beyond)) or any(
            it.bar and any(it.bar.beyond.values()) for it in views
        )
        also = ", ".join(map(one_line, look.tally.also if look.tally and is_counted else ()))
        by_author: dict[str, dict[str, None]] = {}
        for scene in scenes * (not self.style.is_grey):
            name, _, author = scene.project.presentation.colour.palette_credit.partition(", ")
            by_author.setdefault(author, {})[name] = None
        credit = "; ".join(", ".join([*names, by]) for by, names in by_author.items() if by)
        boundaries = self.project.geography.credit
        said = (
            words("lacking") * any(text.endswith(LACKS) for text in totals),
            also and words("also", names=also),
            credit and words("palette", credit=credit),
            boundaries and words("boundaries", credit=boundaries),
        )
        return " ".join(filter(None, said))


def build_scene(cartogram: Cartogram) -> Scene:
    project = cartogram.project
    style = resolve_style(project, cartogram.colours)
    regions, ruler, fonts = project.geography.regions, style.look.ruler, project.presentation.fonts
    names = list(map(name_of, regions))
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

    look, quoter = project.presentation, style.quoter
    scene = Scene(
        cartogram=cartogram,
        style=style,
        title=one_line(quoter.plain(look.title, look.open)) or _stand_in_title(project, style),
        description=quoter.html(look.description, look.open).striptags(),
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
        labelling=_labelling(project, style),
    )
    return replace(scene, others=[_recoloured(scene, k + 1) for k in range(len(style.others))])


def _recoloured(scene: Scene, place: int) -> Scene:
    cartogram = replace(scene.cartogram, project=in_colour(scene.project, place))
    viewer = Viewer(cartogram, style := scene.style.others[place - 1], scene.names)
    views = [viewer.view(k, first.shapes, first) for k, first in enumerate(scene.views)]
    return replace(scene, cartogram=cartogram, style=style, views=views, totals=viewer.totals)


def _labelling(project: Project, style: Style) -> str:
    """On a map of seats, readers want the numbers before the names."""
    look, panels = project.presentation, project.panels
    if look.labels == "auto" and style.quoter.labelled:
        # A figure that was asked for is worth a code in place of a name, but not no name at all.
        coded = [bool(it.short) and it.short != it.name for it in project.geography.regions]
        return "numbers" if all(coded) else "auto"
    if look.labels != "auto" or look.label_value or all(panel.is_equal for panel in panels):
        return look.labels
    if look.has_leads_or_figures:
        return "numbers" if look.tally and all(map(are_seats, panels)) else "auto"
    has_sides = look.colour.by == "category" or any(panel.parts for panel in panels)
    is_election = look.tally or (
        has_sides
        and (
            look.colour.totals or are_parties(project, style.colours) or all(map(are_seats, panels))
        )
    )
    return "numbers" if is_election else "auto"


def _stand_in_title(project: Project, style: Style) -> str:
    titles = dict.fromkeys(one_line(panel.title) for panel in project.panels)
    return (", ".join(filter(None, titles)) if len(titles) <= 4 else "") or style.words("untitled")


def _scale_note(style: Style, scales: int, panels: int) -> str:
    if panels == 1:
        return ""
    key = "shared_scale" if scales == 1 else "free_scale" if scales == panels else "series_scale"
    return style.words(key)
