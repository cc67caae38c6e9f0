"""The true map in `morph.svg`: it flows into the first panel, and the last flows back."""

from collections.abc import Sequence
from typing import Any

from rectreport.render.animation.timeline import Timeline
from rectreport.render.animation.timing import FLOW, LAST_LOOK
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.svg.elements import Element
from rectreport.render.svg.outlines import flows_path, outline_labels, outline_layers
from rectreport.render.svg.stage import Stage
from rectreport.render.truemap.flows import FADE, Flow

EASED, EVEN = ".364 0 .636 1", "0 0 1 1"
"""As Bézier curves: half a cosine, and a straight line."""
LABELS_GONE = 0.1
"""The true map's labels stay where they are, so they have faded by this share of the way."""


def true_views(scene: Scene) -> list[View]:
    """The first panel's true map and its frames near the panel, and then the same for the last."""
    ends = scene.views[0], scene.views[-1]
    wanted = ends if scene.project.presentation.true_map else ()
    return [scene.flowing(view, truth) for view in wanted for truth in (1, FADE)]


def with_true_map(
    stage: Stage,
    timeline: Timeline,
    views: Sequence[View],
    words: list[Element],
    layers: list[Element],
) -> tuple[list[Element], list[Element]]:
    """The panels' words and layers, with those of `true_views` before and after them."""
    end = timeline.seconds
    leaving = end - LAST_LOOK - FLOW.move
    arrived, fading = FLOW.rest + FLOW.move, FLOW.move * FLOW.time_for(FADE)
    cuts = [0, arrived - FLOW.move / 2, arrived, leaving, leaving + FLOW.move / 2, end]
    first, near_first, last, near_last = (
        stage.words(view, f"true-map-{place + 1}") for place, view in enumerate(views)
    )
    captions = [
        timeline.shown_between(Element("g", each), start, stop)
        for each, start, stop in zip(
            (first, near_first, words, near_last, last), cuts, cuts[1:], strict=False
        )
    ]
    times = [0, arrived - fading, arrived, leaving, leaving + fading, end]
    fade = timeline.at_times("opacity", list("001100"), times)
    into = _flowing(stage, timeline, views[0], "true-map", FLOW.rest, inwards=True)
    out = _flowing(stage, timeline, views[2], "true-map-again", leaving, inwards=False)
    return captions, [
        timeline.shown_between(into, 0, arrived),
        timeline.shown_between(out, leaving, end),
        Element("g", [fade, *layers], id="cartogram", opacity=0),
    ]


def _flowing(
    stage: Stage, timeline: Timeline, view: View, name: str, start: float, *, inwards: bool
) -> Element:
    pen, order = stage.pen, 1 if inwards else -1
    times = [0, start, start + FLOW.move, timeline.seconds]

    def trace(flows: Sequence[Flow], **paint: Any) -> Element:
        before, after = (flows_path(flows, truth, pen.zoom, 1) for truth in (1, 0)[::order])
        splines = {"calcMode": "spline", "keySplines": f"{EVEN};{EASED};{EVEN}"}
        moves = timeline.at_times("d", [before, before, after, after], times, **splines)
        return Element("path", [moves], "", d=before if inwards else None, **paint)

    brief = FLOW.move * FLOW.time_for(LABELS_GONE)
    fading = (start, start + brief) if inwards else (times[2] - brief, times[2])
    fade = timeline.at_times("opacity", list("1100"[::order]), [0, *fading, timeline.seconds])
    words = Element("g", [fade, outline_labels(pen, view, f"{name}-labels"), *pen.notes(view)])
    return Element("g", [*outline_layers(pen, view, name, trace), words], id=name)
