"""The tiles of `morph.svg`: a still picture for each span, and over it those that move."""

from collections.abc import Iterator
from dataclasses import replace

from rectreport.render.animation.timeline import Span, Timeline
from rectreport.render.scene.views import View
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element
from rectreport.render.tiles.mark import Loose
from rectreport.render.tiles.paths import loose_paths


def playing_tiles(pen: Pen, timeline: Timeline) -> Iterator[Element]:
    resting: dict[View, list[Span]] = {view: [] for view in pen.scene.views}
    for count, span in enumerate(timeline.spans, 1):
        view, move = span.view, timeline.moments[span.last][0]
        if span.resting or move.tiles is None or move.tiles.is_still:
            resting[view].append(span)
            continue
        late = view is move.end
        first, last = (move.tiles.at((late + half) / 2, late=late) for half in (0, 1))
        still = view.frame._replace(tiles=replace(first, loose=Loose()))
        starts, ends = (loose_paths(view, mark, pen.zoom) for mark in (first, last))
        paths = [
            Element("path", [timeline.across(span, "d", path, ends[fill])], fill=fill, d=path)
            for fill, path in starts.items()
        ]
        layers = [*pen.land(view, f"move-{count}", still), Element("g", paths, "", **pen.gutters())]
        yield timeline.shown(Element("g", layers), [span])
    for count, (view, spans) in enumerate(resting.items(), 1):
        if spans:
            yield timeline.shown(Element("g", pen.land(view, f"panel-{count}", view.frame)), spans)
