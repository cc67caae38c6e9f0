"""What the browser needs to redraw one panel with a reader's numbers.

templates/script/what-if/types.d.ts describes the model.
"""

import json
import math
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from rectreport.colour.colours import blank_fill
from rectreport.colour.neighbours import neighbour_fills
from rectreport.colour.values import category_rows, colour_rows
from rectreport.model.project import Project
from rectreport.model.shapes import KEY_SIDE, LARGEST_KEY_SIDE
from rectreport.model.sizes import PLACEHOLDER_OF_MEDIAN, PLACEHOLDERS_AT_MOST
from rectreport.render.html.bundler import bundle
from rectreport.render.html.table import Fact
from rectreport.render.html.what_if_figures import derived_figures
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.tally import standing
from rectreport.render.scene.views import BLANK_FILLS, View

SCRIPT, FIGURES = "script/what-if/start.js", "script/what-if/figures.js"
WORDS = (
    "yours", "total", "without", "and_more", "area_key", "picture", "zero", "missing",
    "not_to_scale", "size_limit", "unknown_names", "bad_numbers", "repeated", "too_long", "broken",
    "png_blocked", "maybe_blocked",
)  # fmt: skip
WIDEST_RATIO = 1e7
"""Of the largest size to the smallest. Much beyond it, doubles cannot place a thin rectangle."""
SIZES = (1e-9, 1e18)
MOST_CHARACTERS = 500_000
EXAMPLE = 1234.5
COUNTING = {"before": "", "after": "", "factor": 1, "decimals": 0, "compactFrom": None}


def what_if_context(scene: Scene, view: View, facts: Sequence[Fact]) -> dict[str, Any]:
    """For templates/what_if.html. `facts` are the panel's."""
    model = _sizes(scene, view) | _colours(scene, view) | _contest(scene, view)
    language, words = scene.style.language, scene.style.words
    model |= {
        "marks": {
            "point": language.point,
            "group": language.group,
            "percent": language.percent("0"),
        },
        "words": {word: words.table[word] for word in WORDS},
    }
    model["words"]["total"] *= scene.project.presentation.heading
    derived = derived_figures(scene, view, facts)
    model |= {"derived": derived} if derived else {}
    return {
        "model": json.dumps(model, separators=(",", ":"), ensure_ascii=False, allow_nan=False),
        "contested": model["contested"],
        "resizable": model["resizable"],
        "hint": words("paste_hint", example=language.digits(EXAMPLE, 1, 1)),
        "script": Markup().join(map(bundle, [FIGURES] * bool(derived) + [SCRIPT])),
    }


def remarks_on(project: Project) -> list[str]:
    presentation = project.presentation
    panel = project.panels[presentation.open]
    has_sides = presentation.colour.by == "category" or (panel.parts and presentation.tally)
    is_resizable = panel.measure == "area" and panel.tile is None and not panel.signed
    remark = (
        f"what_if: readers have nothing to change in the panel {panel.id}. They can resize "
        "rectangles whose values are areas, and choose winners if `colour` is a category."
    )
    return [] if has_sides or is_resizable else [remark]


def _sizes(scene: Scene, view: View) -> dict[str, Any]:
    panel, index = view.panel, scene.project.geography.index
    known = [size for size in panel.sizes if size]
    borders, resizing = [], {} if panel.signed else view.shapes.resizing_data()
    if resizing:
        found = scene.cartogram.fidelity
        pairs = (sorted((index[a], index[b])) for a, b in (*found.holding, *found.lost))
        borders = sorted(set(map(tuple, pairs)) & view.shapes.meetings)
    return {
        "values": panel.values,
        "sizes": panel.sizes,
        **resizing,
        "resizable": bool(resizing),
        "limits": {
            "ratio": max(WIDEST_RATIO, 10.0 ** math.ceil(math.log10(max(known) / min(known)))),
            "least": min(SIZES[0], min(known) / WIDEST_RATIO),
            "most": max(SIZES[1], max(known) * WIDEST_RATIO),
            "characters": MOST_CHARACTERS,
        },
        "placeholder": {"ofMedian": PLACEHOLDER_OF_MEDIAN, "atMost": PLACEHOLDERS_AT_MOST},
        "key": {"side": KEY_SIDE, "largest": LARGEST_KEY_SIDE},
        "borders": borders,
        "style": scene.style.numerals[panel.dataset].outline(),
    }


def _colours(scene: Scene, view: View) -> dict[str, Any]:
    project, shading = scene.project, scene.style.shading
    panel = view.panel
    plain = shading.fills[scene.views.index(view)] if shading else neighbour_fills(scene.cartogram)
    return {
        "fills": [
            own if value else blank_fill(project) if view.shares else other
            for own, other, value in zip(view.colours, plain, panel.values, strict=True)
        ],
        "blankFills": BLANK_FILLS | {"unknown": blank_fill(project)},
        "explained": bool(shading and colour_rows(project) and not project.presentation.tooltip),
    }


def _contest(scene: Scene, view: View) -> dict[str, Any]:
    """The sides that the caption totals: the bar's, or else the categories or the parts."""
    project, style, panel, bar = scene.project, scene.style, view.panel, view.bar
    colouring = project.presentation.colour
    by_category = colouring.by == "category" or (
        colouring.by == "group" and (colouring.totals or bar)
    )
    by_category = by_category and not panel.signed
    are_totalled = view.shares or (view.parts and colouring.leads)
    of_parts = (
        bar.of_parts if bar else bool(are_totalled) and not (by_category and colouring.totals)
    )
    sides: list[tuple[str, str]] = []
    rows: list[list[float]] = []
    if of_parts:
        shares = view.parts[: len(panel.parts)] if bar and panel.is_rest_blank else view.parts
        sides, rows = [(it.label, it.fill) for it in shares], [it.fractions for it in shares]
    elif by_category:
        names = category_rows(project)[scene.views.index(view)]
        for name, label, fill in standing(project, style):
            sides.append((label, fill))
            rows.append([int(its == name) for its in names])
    undecided = [float(f"{max(1 - math.fsum(its), 0):.9f}") for its in zip(*rows, strict=True)]
    counted = panel if of_parts else scene.totals.counted(panel) or panel
    by_number = colouring.totals == "regions" and not of_parts
    weights = [1] * len(scene.names) if by_number else None if counted is panel else counted.values
    numerals = style.numerals[counted.dataset].outline()
    last = {"name": "", "label": style.words("undecided"), "fill": blank_fill(project)}
    more: dict[str, Any] = {}
    if bar and any(bar.beyond.values()):
        more["beyond"] = [bar.beyond.get(it, 0) for it in (*(name for name, _ in sides), "")]
    if of_parts and colouring.leads and panel.dataset not in scene.totals.counted_parts:
        more["swaps"] = len(panel.parts)
    if project.presentation.live:
        more["isLive"] = True
    if panel.elsewhere:
        more["elsewhere"] = math.fsum(filter(None, panel.elsewhere.values))
    if bar and bar.shares:
        more["barStyle"] = bar.shares.outline()
    return more | {
        "sides": [{"name": it, "label": it, "fill": fill} for it, fill in sides]
        + [last] * bool(sides),
        "contested": bool(sides) and (colouring.by == "category" or bool(of_parts and bar)),
        "holdings": list(zip(*rows, undecided, strict=True)),
        "weights": weights,
        "asShares": of_parts and not bar and panel.dataset not in scene.totals.counted_parts,
        "weightStyle": numerals | (COUNTING if by_number else {}),
    }
