"""The report's page, the embed pages and inline fragments: all from one template."""

import json
import re
from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import zip_longest
from typing import Any

from markupsafe import Markup, escape

from rectreport.common.phrases import suggestion
from rectreport.errors import InputError
from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.datafiles import LIVE_FILE
from rectreport.render.html import explanations, live, styles
from rectreport.render.html.bundler import bundle
from rectreport.render.html.downloads import Links
from rectreport.render.html.page_data import PageData
from rectreport.render.html.story import story_context
from rectreport.render.html.table import tab_of
from rectreport.render.html.templating import render_page
from rectreport.render.html.what_if import what_if_context
from rectreport.render.scene.legend import Legend
from rectreport.render.scene.parts import TIE
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.sizes import PREVIEW, PREVIEW_FILE
from rectreport.render.story import Slide, story_slides
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.marks import hatching
from rectreport.render.svg.page_picture import NARROW_SCREEN, page_picture
from rectreport.render.svg.sheets import multiples_files, multiples_svg
from rectreport.render.svg.true_map import locator_svg
from rectreport.render.text.escaping import legal, markdown_html, one_line

PLAYER, EXTRAS = "script/start.js", "script/extras/start.js"
TALLY, TRUE_MAP = "script/tally/start.js", "script/truemap/start.js"
GESTURES, SEARCH = "script/gestures.js", "script/search/start.js"
FITTING, SWITCH, TOOLTIP = "script/fitting.js", "script/switch.js", "script/tooltip.js"
SEARCHED_FROM = 10
"""With fewer regions, a figure inside another page does without a search box."""
WHOLE_VIEWS = ("report", "multiples", "morph")
KEYS_OF_VIEWS = {"story": "story:", "what-if": "what_if: true"}
MOST_TABS, TAB_PADDING = 16, 1.8
WIDE_TABS, NARROW_TABS = 110, 24.5
"""In ems: two rows of a wide page, and one row of a phone. More makes a menu of them."""
HATCH_PERIOD = 14


class Pages:
    def __init__(self, scene: Scene, colour: str | None = None) -> None:
        """With one of the project's list of colours, readers get that and no choice."""
        self._scene, self._chosen, self._may_choose = scene, scene.in_colour(colour), not colour
        self._data, self._pen = PageData(scene), Pen(scene, NARROW_SCREEN)
        self.multiples = cache(lambda: multiples_svg(scene))
        self._links = Links(scene, self.multiples)
        self._panel = cache(self._describe)

    def files(self) -> dict[str, str]:
        pages = {"index.html": self._page("report", "")}
        pages["embed/multiples.html"] = self._page("multiples", "..")
        if self._scene.plays:
            pages["embed/morph.html"] = self._page("morph", "..")
        if self._scene.project.presentation.story:
            pages["story.html"] = self._page("story", "")
            pages["embed/story.html"] = self._page("story", "..")
        if self._scene.project.presentation.what_if:
            pages["embed/what-if.html"] = self._page("what-if", "..")
        for view in self._scene.views:
            pages["embed/" + view.path("html")] = self._page(view, "../..")
        if settings := self._scene.project.presentation.live:
            true_map = self._scene.project.presentation.true_map
            views, switches = self._scene.views, bool(self._scene.others)
            data = json.loads(self._data.attribute(views, "", true_map=true_map, switches=switches))
            pages[LIVE_FILE] = live.live_json(self._scene, settings, data, pages)
        return pages

    def alone(self, panel: str | None) -> str:
        """A page that links to no other file."""
        views = (view for view in self._scene.views if view.panel.id == panel)
        return self._page(next(views, "report"), None)

    def fragment(self, name: str, prefix: str, downloads: str | None) -> str:
        views = _latest(self._scene.views) | {view.panel.id: view for view in self._scene.views}
        presentation = self._scene.project.presentation
        wholes = WHOLE_VIEWS + ("story",) * bool(presentation.story)
        wholes += ("what-if",) * presentation.what_if
        if name not in wholes and name not in views:
            key = KEYS_OF_VIEWS.get(name)
            hint = f"Add `{key}` to the project." if key else suggestion(name, [*wholes, *views])
            raise InputError(f"There is no view {name!r}. {hint}")
        prefix = (
            re.sub(r"^[^A-Za-z]|[^\w-]", lambda m: f"x{ord(m[0]):x}", prefix, flags=re.A) or "rr"
        )
        frame = {"standalone": False, "prefix": prefix, "level": 2, "scrolls": False}
        view = name if name in wholes else views[name]
        frame["css"] = styles.inline_css(self._scene, prefix, view=_kind(view))
        return self._render(view, downloads, f"{prefix}.", frame)

    def _page(self, view: str | View, folder: str | None) -> str:
        embedded = bool(folder) or isinstance(view, View)
        css = styles.page_css(self._scene, embedded=embedded, view=_kind(view))
        frame = {"standalone": True, "prefix": styles.PAGE_ID, "level": 1, "css": css}
        url = legal(self._scene.project.presentation.url) * (view == "report")
        frame["scrolls"] = not embedded
        return self._render(
            view, folder, "", frame | {"url": url, "preview": self._preview(folder)}
        )

    def _render(self, view: str | View, folder: str | None, key: str, frame: dict[str, Any]) -> str:
        views = [view] if isinstance(view, View) else self._scene.views
        if view == "story":
            views = [slide.view for slide in self._slides]
        elif view == "what-if":
            views = [self._scene.opening]
        panels = [self._panel(each, len(views) > 1) for each in views]
        scene, ruler = self._scene, self._scene.style.look.ruler
        tabs = sum(ruler.width(panel["tab"]) + TAB_PADDING for panel in panels)
        presentation = scene.project.presentation
        zooms = styles.zooms(scene, _kind(view))
        true_map = styles.shows_true_map(scene, _kind(view))
        if stop := true_map and view != "story":
            tabs += ruler.width(scene.style.words("true_map")) + TAB_PADDING
        has_room = view == "report" or frame["standalone"] or len(scene.names) >= SEARCHED_FROM
        searched = has_room and view not in ("story", "what-if")
        hatched = any(each.changed for each in views)
        hatched |= bool(presentation.live and presentation.colour.mark_changes)
        # A story's words were written for the figures that it was built with.
        status = live.status(scene, folder, self._file_like(view)) if view != "story" else None
        context = self._common | frame | {"live": status, "renewed": live.MARK * bool(status)}
        switches = bool(scene.others) and view not in ("story", "what-if")
        context |= self._texts(live.MARK if status else "" if view == "what-if" else None)
        context |= {
            "colourings": self._colourings(views, folder) if switches else [],
            "may_choose": self._may_choose,
            "switch_script": switches and bundle(SWITCH),
            "tooltip_script": presentation.tooltip and bundle(TOOLTIP),
            "view": _kind(view),
            "panels": panels,
            "gestures_script": zooms and bundle(GESTURES),
            "search_script": searched and bundle(SEARCH),
            "fitting_script": view in ("report", "morph") and scene.plays and bundle(FITTING),
            "true_map_script": stop and bundle(TRUE_MAP),
            "opening": views.index(scene.opening) if scene.opening in views else 0,
            "tabbed": len(panels) <= MOST_TABS and tabs <= WIDE_TABS,
            "few_tabs": tabs <= NARROW_TABS,
            "hatching": hatched
            and Markup(hatching(f"{frame['prefix']}-hatching", HATCH_PERIOD).tostring()),
            "lacking": scene.footnotes(views, switches=switches),
            "annotated": any(each.annotations for each in views),
            "legend": self._legend(scene.legend(views)),
            "data": self._data.attribute(
                views,
                key,
                searched=searched or view == "what-if",
                zooms=zooms,
                true_map=true_map,
                switches=switches,
            ),
        }
        if view == "report":
            context |= self._report_only(folder)
        elif view == "story":
            context |= story_context(scene, self._slides, key)
            context["downloads"] = self._links.for_figure(folder, "multiples.svg")
        elif view == "what-if":
            facts = self._data.facts(presentation.open)
            # The report's own files have the published figures, whatever the picture shows.
            context |= {"what_if": what_if_context(scene, views[0], facts), "downloads": []}
        else:
            whole = f"{view}.svg" if len(views) > 1 or stop else views[0].path("svg")
            context["downloads"] = self._links.for_figure(folder, whole)
        return render_page(self._scene.project, context) + "\n"

    def _file_like(self, view: str | View) -> str:
        if isinstance(view, View):
            return "embed/" + view.path("html")
        still = view == "morph" and not self._scene.plays
        return "index.html" if view == "report" else f"embed/{'multiples' if still else view}.html"

    @cached_property
    def _slides(self) -> list[Slide]:
        return story_slides(self._scene)

    @cached_property
    def _common(self) -> dict[str, Any]:
        scene = self._scene
        presentation, language = scene.project.presentation, scene.style.language
        scripts = filter(None, (scene.opening.shapes.script, PLAYER))
        return {
            "title": scene.title,
            "summary": scene.description,
            "byline": self._credit("byline", markdown_html(presentation.byline, inline=True)),
            "lang": language.tag,
            "direction": "rtl" if language.right_to_left else "ltr",
            "words": dict(scene.style.words.table),
            "scale_note": scene.scale_note,
            "script": Markup().join(map(bundle, scripts)),
            "tie_fill": TIE,
            "is_alone": len(scene.views) == 1,
            "tooltip_classes": " rr-own-tips" * bool(presentation.tooltip)
            + " rr-named-tips" * ("{name}" in presentation.tooltip),
            "tally": presentation.tally,
            "tally_script": presentation.tally and bundle(TALLY),
        }

    def _texts(self, mark: str | None) -> dict[str, Markup]:
        """With a `mark`, a script can change the figures in them."""
        scene, look = self._scene, self._scene.project.presentation
        quoted = partial(scene.style.quoter.html, place=look.open, mark=mark)
        title = quoted(one_line(look.title), convert=escape) or escape(scene.headline)
        source = quoted(look.source, convert=partial(markdown_html, inline=True))
        return {
            "headline": title,
            "description": quoted(look.description),
            "source": self._credit("source", source),
            "notes": quoted(look.notes),
        }

    def _credit(self, word: str, text: Markup) -> Markup:
        phrase = escape(self._scene.style.words.table[word])
        return phrase.replace(f"{{{word}}}", text) if text.strip() else Markup()

    def _colourings(self, views: list[View], folder: str | None) -> list[dict[str, Any]]:
        places, found = [self._scene.views.index(view) for view in views], []
        for scene, file in zip(self._scene.variants, multiples_files(self._scene), strict=True):
            colouring, shading, words = (
                scene.project.presentation.colour,
                scene.style.shading,
                scene.style.words,
            )
            kind = words(
                "winner" if colouring.leads else "group" if colouring.by == "group" else "colour"
            )
            measured = (
                shading.measure.title if shading and shading.measure and not colouring.leads else ""
            )
            label = one_line(colouring.title or "") or measured or one_line(colouring.name) or kind
            legend = self._legend(scene.legend([scene.views[place] for place in places]))
            own = {"id": legal(colouring.id), "label": label, "legend": legend}
            found.append(
                own | {"file": self._links.url(folder, file), "chosen": scene is self._chosen}
            )
        return found

    def _report_only(self, folder: str | None) -> dict[str, Any]:
        scene, columns = self._scene, list(self._data.table.columns())
        ranks = next(column.ranks for column in columns if column.opening)
        order = sorted(range(len(ranks)), key=lambda region: ranks[region] or len(ranks))
        summed = [column for column in columns if column.sums]
        return {
            "extras": bundle(EXTRAS),
            "overview": styles.print_columns(scene) > 1,
            "locator": Markup(locator_svg(scene)),
            "columns": columns,
            "rows": [(r, scene.names[r], [column.cells[r] for column in columns]) for r in order],
            "group_title": self._data.table.group_title,
            "group_columns": summed,
            "group_rows": sorted(
                (name, [column.sums[k] for column in summed])
                for k, name in enumerate(scene.totals.groups)
            ),
            "table_hint": scene.style.words(
                "table_hint", count=scene.style.language.digits(len(order))
            ),
            "guide": explanations.reading_guide(scene),
            "fidelity": explanations.fidelity(scene),
            "downloads": self._links.for_report(folder),
            "panel_files": self._links.panel_files(folder),
            "story_url": self._links.story(folder),
            "what_if_url": self._links.what_if(folder),
            "embeds": self._links.embeds(folder),
        }

    def _preview(self, folder: str | None) -> dict[str, Any] | None:
        presentation = self._scene.project.presentation
        if not presentation.preview or folder is None:
            return None
        base = re.sub(r"/[^/]*\.html?$|/$", "", legal(presentation.url)) or folder or "."
        return {"url": f"{base}/{PREVIEW_FILE}", "alt": self._scene.opening.alt} | PREVIEW._asdict()

    def _describe(self, view: View, is_among_others: bool) -> dict[str, Any]:
        scene = self._scene
        heading, subheading = scene.headings(view, 1 + is_among_others)
        drawn = self._chosen.views[scene.views.index(view)] if view in scene.views else view
        numerals = scene.style.numerals[view.panel.dataset]
        total = "1" if view.total == numerals.with_unit("1") else view.total
        unit = numerals.unit_after(total)
        return {
            "id": legal(view.panel.id),
            "title": view.title,
            "tab": tab_of(scene, view),
            "perimeter": view.panel.measure == "perimeter",
            "heading": view.heading,
            "subheading": view.subheading,
            "headings": heading and (heading, subheading),
            "unit": unit.strip(),
            "total": scene.total_of(view),
            "sum": total.removesuffix(unit) or "–",
            "without": view.without,
            # Projects' own templates may use this name.
            "untiled": view.undrawn,
            "labelled": view.labelled,
            "signed": bool(view.panel.signed),
            "legend": view.legend and self._legend(view.legend),
            "tallies": view.tallies,
            "bar": view.bar,
            "colour_note": view.colour_note,
            "has_ties": view.has_ties,
            "key": view.key_text,
            "key_width": round(100 * view.key_side / CANVAS_WIDTH, 3),
            "key_corners": ",".join(f"{x:.1%} {y:.1%}" for x, y in view.key_corners),
            "notes": [(it.heading, it.text) for it in view.notes],
            "remarks": [(it.heading, it.text) for it in view.remarks],
            "callouts": [(it.heading, it.text) for it in view.callouts],
            "picture": Markup(page_picture(self._pen, drawn)),
        }

    def _legend(self, legend: Legend) -> dict[str, Any]:
        widest = max(map(self._scene.style.look.ruler.width, legend.ticks), default=0)
        return {
            "title": legend.title,
            "note": legend.note,
            "steps": [] if legend.is_continuous else _stepped(legend.steps, legend),
            "band": legend.is_continuous and {"fills": legend.steps, "ticks": legend.ticks},
            "ends": legend.ends,
            "ramps": [(name, _stepped(fills, legend)) for name, fills in legend.ramps],
            "step_width": round(max(widest + 0.8, 2.3 if legend.ramps else 3.7), 1),
            "swatches": [(each.fill, each.label, each.kind) for each in legend.swatches],
        }


def _stepped(fills: Sequence[str], legend: Legend) -> list[tuple[str, str]]:
    return list(zip_longest(fills, legend.ticks if fills else (), fillvalue=""))


def _latest(views: Sequence[View]) -> dict[str, View]:
    """By each dataset's id."""
    return {view.panel.dataset: view for view in views if view.panel.is_newest}


def _kind(view: str | View) -> str:
    return "panel" if isinstance(view, View) else view
