"""The report's page, the embed pages and inline fragments: all from one template."""

import re
from functools import cache, cached_property
from itertools import zip_longest
from typing import Any

from markupsafe import Markup, escape

from rectreport.common.phrases import suggestion
from rectreport.errors import InputError
from rectreport.render.html import assets, explanations
from rectreport.render.html.links import Links, panel_path
from rectreport.render.html.page_data import Readings
from rectreport.render.html.sources import bundle
from rectreport.render.html.templating import render_page
from rectreport.render.scene.placing import CANVAS_WIDTH
from rectreport.render.scene.scene import Scene, View, legend_for
from rectreport.render.svg.drawing import page_picture
from rectreport.render.svg.locator import locator_svg
from rectreport.render.svg.sheets import multiples_svg
from rectreport.render.text.escaping import markdown_html, markdown_text

WHOLE_VIEWS = ("report", "multiples", "morph")
MOST_TABS, MOST_TAB_CHARACTERS, MOST_CARD_ROWS = 16, 160, 8


class Pages:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._readings = Readings(scene)
        self.multiples = cache(lambda: multiples_svg(scene))
        self._links = Links(scene, self.multiples)
        self._panel = cache(self._describe)

    def files(self) -> dict[str, str]:
        pages = {"index.html": self._page("report", "")}
        pages["embed/multiples.html"] = self._page("multiples", "..")
        if len(self._scene.views) > 1:
            pages["embed/morph.html"] = self._page("morph", "..")
        for view in self._scene.views:
            pages["embed/" + panel_path(view, "html")] = self._page(view, "../..")
        return pages

    def fragment(self, name: str, prefix: str, downloads: str | None) -> str:
        views = {view.panel.id: view for view in self._scene.views}
        if name not in WHOLE_VIEWS and name not in views:
            hint = suggestion(name, [*WHOLE_VIEWS, *views])
            raise InputError(f"There is no view {name!r}. {hint}")
        prefix = (
            re.sub(r"^[^A-Za-z]|[^\w-]", lambda m: f"x{ord(m[0]):x}", prefix, flags=re.A) or "rr"
        )
        frame = {"standalone": False, "prefix": prefix, "level": 2}
        frame["css"] = assets.inline_css(self._scene, prefix)
        view = name if name in WHOLE_VIEWS else views[name]
        return self._render(view, downloads, f"{prefix}.", frame)

    def _page(self, view: str | View, folder: str) -> str:
        css = assets.page_css(self._scene, embedded=view != "report")
        frame = {"standalone": True, "prefix": "rectreport", "level": 1, "css": css}
        return self._render(view, folder, "", frame)

    def _render(self, view: str | View, folder: str | None, key: str, frame: dict[str, Any]) -> str:
        views = [view] if isinstance(view, View) else self._scene.views
        panels = [self._panel(each) for each in views]
        tab_characters = sum(len(panel["tab"]) for panel in panels)
        context = self._common | frame
        context |= {
            "view": "panel" if isinstance(view, View) else view,
            "panels": panels,
            "tabbed": len(panels) <= MOST_TABS and tab_characters <= MOST_TAB_CHARACTERS,
            "annotated": any(each.notes for each in views),
            "legend": self._legend(views),
            "data": self._readings.attribute(views, key),
        }
        if view == "report":
            context |= self._report_only(folder)
        else:
            whole = f"{view}.svg" if len(views) > 1 else panel_path(views[0], "svg")
            context["downloads"] = self._links.for_figure(folder, whole)
        return render_page(self._scene.project, context) + "\n"

    @cached_property
    def _common(self) -> dict[str, Any]:
        scene = self._scene
        presentation, language = scene.project.presentation, scene.style.language
        return {
            "title": scene.title,
            "description": markdown_html(presentation.description),
            "summary": markdown_text(presentation.description),
            "byline": self._credit("byline", presentation.byline),
            "source": self._credit("source", presentation.source),
            "notes": markdown_html(presentation.notes),
            "lang": language.tag,
            "direction": "rtl" if language.right_to_left else "ltr",
            "words": dict(scene.style.words.table),
            "scale_note": scene.scale_note,
            "script": bundle(assets.PLAYER),
        }

    def _credit(self, word: str, text: str) -> Markup:
        phrase = escape(self._scene.style.words.table[word])
        filled = phrase.replace(f"{{{word}}}", markdown_html(text, inline=True))
        return filled if text.strip() else Markup()

    def _report_only(self, folder: str | None) -> dict[str, Any]:
        scene = self._scene
        columns = [self._readings.panels[view]["values"] for view in scene.views]
        ranks = self._readings.panels[scene.views[0]]["ranks"]
        order = sorted(range(len(ranks)), key=lambda region: ranks[region] or len(ranks))
        missing, last = scene.style.words("missing"), len(columns) - 1
        samples = min(last, MOST_CARD_ROWS - 1)
        return {
            "extras": bundle(assets.EXTRAS),
            "locator": Markup(locator_svg(scene)),
            "card": [round(last * step / max(samples, 1)) for step in range(samples + 1)],
            "rows": [(r, scene.names[r], [c[r] or missing for c in columns]) for r in order],
            "table_characters": 12 + sum(max(map(len, column)) * 2 // 3 + 1 for column in columns),
            "table_hint": scene.style.words(
                "table_hint", count=scene.style.language.digits(len(order))
            ),
            "guide": explanations.reading_guide(scene),
            "fidelity": explanations.fidelity(scene),
            "downloads": self._links.for_report(folder),
            "panel_files": self._links.panel_files(folder),
            "embeds": self._links.embeds(folder),
        }

    def _describe(self, view: View) -> dict[str, Any]:
        scene, readings = self._scene, self._readings.panels[view]
        return {key: readings[key] for key in ("id", "title", "tab", "perimeter")} | {
            "heading": view.heading,
            "subheading": view.subheading,
            "unit": readings["unit"].strip(),
            "total": scene.style.words("total", value=view.total),
            "sum": view.total.removesuffix(readings["unit"]),
            "key": view.key_text,
            "key_width": round(100 * view.key_side / CANVAS_WIDTH, 3),
            "notes": [(scene.names[region], text) for region, text in view.notes],
            "picture": Markup(page_picture(scene, view)),
        }

    def _legend(self, views: list[View]) -> dict[str, Any]:
        legend = legend_for(self._scene.style, views)
        widest = max(map(self._scene.style.look.ruler.width, legend.ticks), default=0)
        return {
            "title": legend.title,
            "steps": list(zip_longest(legend.steps, legend.ticks, fillvalue="")),
            "step_width": round(max(widest + 0.8, 3.7), 1),
            "swatches": [(each.fill, each.label, each.kind) for each in legend.swatches],
        }
