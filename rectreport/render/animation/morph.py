"""`morph.svg`, which plays by itself with SMIL. A program without SMIL shows how it begins."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from rectreport.common.arrays import Bools
from rectreport.model.shapes import Stretching
from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.moving_labels import moving_labels
from rectreport.render.animation.prologue import true_views, with_true_map
from rectreport.render.animation.timeline import Span, Timeline
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import Frame, View
from rectreport.render.svg import marks
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element
from rectreport.render.svg.sheets import one_at_a_time

MOST_MOVING_EDGES = 40_000
"""Over all the keyframes. With more, groups are outlined only at rest, to keep the file small."""


def morph_svg(scene: Scene, moves: list[Move]) -> str:
    true = true_views(scene)
    sheet, stage = one_at_a_time(scene, [*scene.views, *true], scene.scale_note, None)
    pen, timeline = stage.pen, Timeline(scene, moves)
    words = [
        timeline.shown(Element("g", stage.words(view, name), id=name), timeline.spans_of(view))
        for place, view in enumerate(scene.views)
        for name in [f"panel-{place + 1}"]
    ]
    notes = [
        timeline.shown(Element("g", elements), [span])
        for span in timeline.spans
        if span.resting and (elements := pen.notes(span.view))
    ]
    haloed = any(view.haloed for view in scene.views)
    frames = [frame for frame in timeline.frames if isinstance(frame, Stretching)]
    layers = [
        *(_stretching(pen, timeline, frames) if frames else [_in_pieces(pen, timeline)]),
        Element("g", moving_labels(pen, timeline), id="labels", **pen.lettering(haloed)),
        Element("g", notes, id="markers"),
    ]
    layers = [layer for layer in layers if layer.elements]
    if true:
        words, layers = with_true_map(stage, timeline, true, words, layers)
    return sheet.document([*words, stage.picture(layers, "map")])


def _stretching(pen: Pen, timeline: Timeline, frames: Sequence[Stretching]) -> list[Element]:
    """Each path turns into the next."""
    scene, outlines = pen.scene, frames[0].tracks(frames, pen.zoom)
    hidden = np.array([span.view.specks(pen.zoom) for span in timeline.spans])
    shapes = [_shape(pen, timeline, k, outlines[k], hidden[:, k].tolist()) for k in scene.order]
    return [
        Element("g", _parts(pen, timeline, frames, hidden), id="parts"),
        Element("g", shapes, id="regions", **pen.gutters()),
        Element("g", _hatches(timeline, outlines, hidden), id="changed", **pen.hatched()),
        Element("g", _edges(pen, timeline, frames), id="groups", **pen.edging()),
    ]


def _in_pieces(pen: Pen, timeline: Timeline) -> Element:
    """A still picture for each span, and over it the pieces that move."""
    resting: dict[View, list[Span]] = {view: [] for view in pen.scene.views}
    pictures = []
    for count, span in enumerate(timeline.spans, 1):
        view, move = span.view, timeline.moments[span.last][0]
        late = view is move.end
        first, last = (move.way.at((late + half) / 2, late=late) for half in (0, 1))
        if span.resting or not (starts := marks.loose_paths(view, first, pen.zoom)):
            resting[view].append(span)
            continue
        ends = marks.loose_paths(view, last, pen.zoom)
        paths = [
            Element("path", [timeline.across(span, "d", path, ends[fill])], fill=fill, d=path)
            for fill, path in starts.items()
        ]
        layers = pen.land(view, f"move-{count}", Frame(first, view.fractions), with_loose=False)
        layers.append(Element("g", paths, "", **pen.gutters()))
        pictures.append(timeline.shown(Element("g", layers), [span]))
    pictures += [
        timeline.shown(Element("g", pen.land(view, f"panel-{count}", view.frame)), spans)
        for count, (view, spans) in enumerate(resting.items(), 1)
        if spans
    ]
    return Element("g", pictures, id=timeline.frames[0].kind)


def _path(timeline: Timeline, paths: list[str], **attributes: str) -> Element:
    return Element("path", [timeline.tween("animate", "d", paths)], "", d=paths[0], **attributes)


def _shape(
    pen: Pen, timeline: Timeline, place: int, paths: list[str], hidden: list[bool]
) -> Element:
    shape = _path(timeline, paths, id=f"region-{place + 1}-{marks.slug(pen.scene.names[place])}")
    views = pen.scene.views
    paints = {
        view: {"fill": view.fills[place], "stroke_dasharray": None}
        | pen.gutters()
        | pen.outline(view.kinds[place])
        for view in views
    }
    outlined = any(view.kinds[place] for view in views)
    for name in paints[views[0]] if outlined else ["fill"]:
        values = [paints[span.view][name] or "none" for span in timeline.spans]
        timeline.switch(shape, name.replace("_", "-"), values)
    if any(hidden):
        timeline.switch(shape, "visibility", ["hidden" if each else "visible" for each in hidden])
    return shape


def _parts(
    pen: Pen, timeline: Timeline, frames: Sequence[Stretching], hidden: Bools
) -> Iterator[Element]:
    scene = pen.scene
    fractions = np.zeros((len(frames), max(len(v.shares) for v in scene.views), len(scene.names)))
    if not fractions.size:
        return
    for row, (move, share) in zip(fractions, timeline.moments, strict=True):
        if len(found := move.fractions_at(share)):
            row[: len(found)] = found
    for (part, place), paths in frames[0].part_tracks(frames, fractions, pen.zoom).items():
        fills = [
            shares[part].fills[place] if part < len(shares) and not unseen else "none"
            for shares, unseen in zip(
                (s.view.shares for s in timeline.spans), hidden[:, place], strict=True
            )
        ]
        yield timeline.switch(_path(timeline, paths), "fill", fills)


def _hatches(timeline: Timeline, outlines: list[list[str]], hidden: Bools) -> Iterator[Element]:
    spans = defaultdict(list)
    for span, unseen in zip(timeline.spans, hidden, strict=True):
        for place in (place for place in span.view.changed if not unseen[place]):
            spans[place].append(span)
    return (timeline.shown(_path(timeline, outlines[place]), spans[place]) for place in spans)


def _edges(pen: Pen, timeline: Timeline, frames: Sequence[Stretching]) -> list[Element]:
    zoom = pen.zoom
    if not (count := frames[0].group_track(pen.scene.views[0].specks(zoom), zoom).count("M")):
        return []
    if count * len(frames) > MOST_MOVING_EDGES:
        return [
            timeline.shown(Element("path", d=path), [span])
            for span in timeline.spans
            if span.resting
            for path in [span.view.shapes.group_path(span.view.specks(zoom), zoom, 1)]
        ]
    paths = [
        frame.group_track(move.nearest(share).specks(zoom), zoom)
        for frame, (move, share) in zip(frames, timeline.moments, strict=True)
    ]
    return [_path(timeline, paths)]
