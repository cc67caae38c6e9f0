"""The numbers that a page gives for each region, and the data that its script needs."""

import json
import math
from bisect import bisect_right
from typing import Any

from markupsafe import Markup

from rectreport.render.animation.timing import pace_for
from rectreport.render.scene.scene import Scene, View
from rectreport.render.text import labels
from rectreport.render.text.escaping import legal

SCRIPT_WORDS = (
    "missing", "share", "rank", "play", "pause", "between", "copied", "not_found",
    "everything", "keys",
)  # fmt: skip
TYPE = {
    "line": labels.LINE_HEIGHT,
    "baseline": labels.BASELINE,
    "valued": (labels.SMALLEST_NAME, *labels.VALUE_PADDING),
    "named": (labels.SMALLEST_NAME, *labels.NAME_PADDING),
    "short": (labels.SMALLEST_SHORT, *labels.SHORT_PADDING),
    "usual": labels.USUAL,
    "largest": labels.LARGEST,
    "sidePerSize": labels.SIDE_PER_SIZE,
    "tall": labels.TALL,
    "marker": labels.MARKER_RADIUS,
    "gap": labels.INLINE_GAP,
}
IN_ATTRIBUTE = {ord(char): f"\\u{ord(char):04x}" for char in "<>&'"}


class Readings:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._colours = sorted({fill for view in scene.views for fill in view.fills})
        self.panels = {view: self._panel(place, view) for place, view in enumerate(scene.views)}

    def attribute(self, views: list[View], key: str) -> Markup:
        """JSON for an attribute in single quotes. `key` starts the figure's names in a link."""
        scene = self._scene
        regions = scene.project.geography.regions
        data = {
            "key": key,
            "height": scene.height,
            "ids": [legal(region.id) for region in regions],
            "names": scene.names,
            "shorts": [labeller.short for labeller in scene.labellers],
            "wrappings": {
                place: labeller.wrappings
                for place, labeller in enumerate(scene.labellers)
                if len(labeller.wrappings) > 1
            },
            "order": scene.order,
            "sides": scene.walls.sides.ravel().tolist(),
            "upright": scene.walls.upright,
            "colours": self._colours,
            "legend": scene.legend.title,
            "panels": [self.panels[view] for view in views],
            "pace": vars(pace_for(len(views))),
            "type": TYPE,
            "words": {word: scene.style.words.table[word] for word in SCRIPT_WORDS},
        }
        text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
        return Markup(text.translate(IN_ATTRIBUTE))

    def _panel(self, place: int, view: View) -> dict[str, Any]:
        style, values = self._scene.style, view.panel.values
        numerals = style.numerals[view.panel.dataset]
        known = sorted(value for value in values if value is not None)
        total = math.fsum(known)
        colours = {fill: number for number, fill in enumerate(self._colours)}
        one_series = len({each.subheading for each in self._scene.views}) == 1
        return {
            "id": legal(view.panel.id),
            "title": view.title,
            "tab": view.heading if one_series else view.title,
            "alt": view.alt,
            "unit": numerals.with_unit(""),
            "perimeter": view.panel.measure == "perimeter",
            "walls": [at for (at,) in self._scene.walls.rounded(view.boxes[None])],
            "fills": [colours[fill] for fill in view.fills],
            "kinds": {region: kind for region, kind in enumerate(view.kinds) if kind},
            "notes": [region for region, _ in view.notes],
            "briefs": view.briefs,
            "values": ["" if value is None else numerals.full(value) for value in values],
            "shares": [style.language.share((value or 0) / total) for value in values],
            "ranks": [0 if v is None else len(known) - bisect_right(known, v) + 1 for v in values],
            "ranked": len(known),
            "readings": style.shading.readings[place] if style.shading else None,
        }
