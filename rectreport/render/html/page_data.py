"""The data that a page's script needs, as templates/script/types.d.ts describes it."""

import json
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import count, takewhile
from typing import Any

import numpy as np
from markupsafe import Markup

from rectreport.model.shapes import CANVAS_WIDTH
from rectreport.render.animation.moves import pace_for
from rectreport.render.annotations.overlay import plan_overlay
from rectreport.render.html.table import Fact, NumberTable, part_texts, tab_of
from rectreport.render.html.true_map import true_map_data
from rectreport.render.scene.measures import ranks_of
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import SMALLEST_SEEN, View
from rectreport.render.svg.elements import Element
from rectreport.render.svg.marks import HALO, overlay_elements
from rectreport.render.svg.page_picture import INK, NARROW_SCREEN, PAPER
from rectreport.render.text import labels
from rectreport.render.text.escaping import legal
from rectreport.render.text.labels import MARKER_RADIUS

SCRIPT_WORDS = (
    "missing", "share", "rank", "play", "pause", "between", "copied", "not_found",
    "everything", "keys", "zoom_in", "zoom_out", "zoom_reset", "zoomed",
)  # fmt: skip
TYPE = {
    "line": labels.LINE_HEIGHT,
    "baseline": labels.BASELINE,
    "valued": labels.VALUED,
    "named": labels.NAMED,
    "short": labels.SHORT,
    "usual": labels.USUAL,
    "largest": labels.LARGEST,
    "sidePerSize": labels.SIDE_PER_SIZE,
    "tall": labels.TALL,
    "turningCost": labels.TURNING_COST,
    "large": labels.LARGE,
    "gap": labels.INLINE_GAP,
    "marker": MARKER_RADIUS,
    "halo": HALO,
    "smallestSeen": SMALLEST_SEEN,
}
OVERLAY_WIDTHS = (280, NARROW_SCREEN, 420, 520, 660, 840, 1060)
"""The words on a picture are placed for each of these, and the script scales the nearest."""
LONG_SERIES = 20
"""With more panels, only every second width is used, which halves the time and the bytes."""
IN_ATTRIBUTE = {ord(char): f"\\u{ord(char):04x}" for char in "<>&'"}


class PageData:
    def __init__(self, scene: Scene) -> None:
        self._scene, self.table = scene, NumberTable(scene)
        self._colours: dict[str, int] = {}
        self._panel, self._variant = cache(self._describe), cache(self._describe_variant)
        self.facts = cache(lambda place: list(self.table.facts(place)))

    def attribute(
        self,
        views: list[View],
        key: str,
        *,
        searched: bool = False,
        zooms: bool = False,
        true_map: bool = False,
        switches: bool = False,
    ) -> Markup:
        """JSON for an attribute in single quotes. `key` starts the figure's names in a link."""
        scene, presentation = self._scene, self._scene.project.presentation
        facts: dict[tuple[str, tuple[str, ...]], int] = {}
        panels, places_of = [], {view.panel.id: k for k, view in enumerate(scene.views)}
        for view in views:
            place = places_of[view.panel.id]
            own = [*self.facts(place), *self._counts(view)]
            if presentation.tooltip:
                own = [Fact("", scene.style.quoter.of_regions(presentation.tooltip, place))]
            places = [facts.setdefault((it.title, tuple(it.texts)), len(facts)) for it in own]
            panels.append(self._panel(view) | {"facts": places})
            if switches:
                panels[-1]["variants"] = [self._variant(it, place) for it in scene.others]
        data = {
            "key": key,
            "height": scene.height,
            "gutter": round(scene.gutter, 2),
            "ids": [legal(region.id) for region in scene.project.geography.regions],
            "names": scene.names,
            "shorts": [labeller.short for labeller in scene.labellers],
            "otherNames": [
                list(map(legal, names)) for names in presentation.other_names if searched
            ],
            "wrappings": {
                place: labeller.wrappings
                for place, labeller in enumerate(scene.labellers)
                if len(labeller.wrappings) > 1
            },
            "labels": scene.labelling,
            "order": scene.order,
            "shapes": scene.opening.shapes.kind,
            **scene.opening.shapes.shared_data(),
            "zooms": zooms,
            "colours": list(self._colours),
            "facts": [(title, _joined(texts)) for title, texts in facts],
            "panels": panels,
            "open": views.index(scene.opening) if scene.opening in views else 0,
            "pace": vars(pace_for(len(views))),
            "type": TYPE,
            "words": {word: scene.style.words.table[word] for word in SCRIPT_WORDS},
        }
        if true_map:
            data["trueMap"] = self._true_map
        text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
        return Markup(text.translate(IN_ATTRIBUTE))

    @cached_property
    def _true_map(self) -> dict[str, Any]:
        return true_map_data(self._scene)

    def _describe(self, view: View) -> dict[str, Any]:
        scene, panel, values = self._scene, view.panel, view.panel.figures
        numerals, language = scene.style.numerals[panel.dataset], scene.style.language
        total, has_shares = scene.totals.whole(panel) or 1, panel.adds_up and not panel.signed
        # One rank is enough, and that is of the figure on the label.
        is_ranked = not (panel.is_equal or any(it.is_ranked for it in self._facts_of(view)))
        specks = np.flatnonzero(view.specks(OVERLAY_WIDTHS[0] / CANVAS_WIDTH)).tolist()
        return {
            **({"truth": view.truth} if view.flow else {}),
            "id": legal(view.panel.id),
            "title": view.title,
            "tab": tab_of(scene, view),
            "alt": view.alt,
            "unit": numerals.unit_after(""),
            "one": numerals.unit_after("1"),
            "perimeter": view.panel.measure == "perimeter",
            "shape": view.shapes.page_data(),
            "rows": [round(edge, 2) for edge in view.land_rows],
            "colours": self._numbered(view.colours),
            "kinds": {region: kind for region, kind in enumerate(view.kinds) if kind},
            "specks": {region: float(f"{view.islands[region]:.3g}") for region in specks},
            "changed": view.changed,
            "parts": [
                {
                    "label": share.label,
                    "fill": share.fill,
                    "fills": self._numbered(share.fills),
                    "texts": _joined(part_texts(scene, panel, share)),
                }
                for share in view.shares
            ],
            "fractions": view.fractions.round(4).tolist(),
            "notes": view.marked,
            "overlays": self._overlays(scene, view),
            "briefs": _joined(view.briefs),
            "values": _joined(["" if it is None else numerals.full(it) for it in values]),
            "shares": _joined(
                [language.share((it or 0) / total) if has_shares else "" for it in values]
            ),
            "ranks": ranks_of(values),
            "ranked": sum(value is not None for value in values) * is_ranked,
            **({"colourNote": view.colour_note, "tied": view.has_ties} if view.colour_note else {}),
        }

    def _facts_of(self, view: View) -> list[Fact]:
        return self.facts([it.id for it in self._scene.project.panels].index(view.panel.id))

    def _describe_variant(self, scene: Scene, place: int) -> dict[str, Any]:
        """What differs in another of the project's colours."""
        view, first = scene.views[place], self._scene.views[place]
        found: dict[str, Any] = {
            "colours": self._numbered(view.colours),
            "colourNote": view.colour_note,
        }
        found |= {"briefs": _joined(view.briefs)} if view.briefs != first.briefs else {}
        is_reworded = (view.groups, view.callouts) != (first.groups, first.callouts)
        return found | ({"overlays": self._overlays(scene, view)} if is_reworded else {})

    def _counts(self, view: View) -> list[Fact]:
        style, found = self._scene.style, view.shapes.tooltip_counts(view.panel).items()
        awaited, digits = dict(view.panel.awaited), style.language.digits
        # The tiles of a region that awaits its number only keep its place.
        return [
            Fact(
                style.words(key),
                ["" if k in awaited else digits(it) for k, it in enumerate(counts)],
            )
            for key, counts in found
        ]

    def _numbered(self, fills: Sequence[str]) -> list[int]:
        return [self._colours.setdefault(fill, len(self._colours)) for fill in fills]

    def _overlays(self, scene: Scene, view: View) -> list[dict[str, Any]]:
        widths = OVERLAY_WIDTHS[1::2] if len(scene.views) > LONG_SERIES else OVERLAY_WIDTHS
        worded = [k for k, it in enumerate(widths) if plan_overlay(scene, view, it).writings]
        # One without words serves for every wider picture.
        return [self._overlay(scene, view, it) for it in widths[: max(worded, default=-2) + 2]]

    def _overlay(self, scene: Scene, view: View, width: int) -> dict[str, Any]:
        overlay = plan_overlay(scene, view, width)
        return {
            "width": width,
            "rows": [round(overlay.top, 1), round(overlay.bottom, 1)],
            "obstacles": np.round(overlay.obstacles, 1).tolist(),
            "marks": list(map(_mark, overlay_elements(self._scene, overlay, INK, PAPER))),
        }


def _joined(texts: Sequence[str]) -> list[str]:
    """In one string, with the ending that they share, such as a unit, said once."""
    columns = zip(*(reversed(text) for text in texts if text), strict=False)
    ending = "".join(it[0] for it in takewhile(lambda it: len(set(it)) == 1, columns))[::-1]
    # Each keeps a character, so that it can be told from one that is empty.
    ending = ending[1:] if ending in texts else ending
    used = set("".join(texts))
    mark = next(char for char in map(chr, count(ord("|"))) if char not in used)
    return [mark.join(text.removesuffix(ending) for text in texts), mark, ending]


def _mark(element: Element) -> list[Any]:
    attributes = {name: element.value_to_string(value) for name, value in element.attribs.items()}
    return [element.elementname, attributes, legal(element.text)]
