"""`morph.svg`, which plays by itself with SMIL. A program without SMIL shows how it begins."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from rectreport.common.arrays import Bools
from rectreport.common.paths import number
from rectreport.model.shapes import Boxes, Stretching
from rectreport.render.animation.moves import FLOW, LAST_LOOK, Move
from rectreport.render.animation.timeline import Span, Timeline
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import Frame, View
from rectreport.render.svg import marks
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element
from rectreport.render.svg.marks import label_paint, label_text
from rectreport.render.svg.sheets import one_at_a_time
from rectreport.render.svg.surround import Stage
from rectreport.render.svg.true_map import flows_path, outline_labels, outline_layers
from rectreport.render.text.labels import Box, Label, clear_of
from rectreport.render.truemap.flows import FADE, Flow

MOST_MOVING_EDGES = 40_000
"""Over all the keyframes. With more, groups are outlined only at rest, to keep the file small."""
EASED, EVEN = ".364 0 .636 1", "0 0 1 1"
"""As Bézier curves: half a cosine, and a straight line."""
LABELS_GONE = 0.1
"""The true map's labels stay where they are, so they have faded by this share of the way."""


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


def moving_labels(pen: Pen, timeline: Timeline) -> Iterator[Element]:
    """For each region, a group that follows its centre and holds each label that it ever shows."""
    obstacles = {view: pen.obstacles(view) for view in pen.scene.views}
    rooms = np.array([frame.rooms for frame in timeline.frames]) * pen.zoom
    for place in pen.scene.order:
        track = rooms[:, place]
        uses: dict[tuple[Label, float, float, str, bool], list[Span]] = defaultdict(list)
        for span, label, x, y in _choices(pen, timeline, place, track, obstacles):
            uses[label, x, y, span.view.grounds[place], span.view.is_seamed(place)].append(span)
        texts = [
            timeline.shown(label_text(label, 1, x, y, **paint), spans)
            for (label, x, y, ground, ringed), spans in uses.items()
            for paint in [label_paint(ground, pen.scheme.ink, ringed)]
        ]
        if texts:
            middles = ((track[:, :2] + track[:, 2:]) / 2).tolist()
            centres = [f"{number(x, 1)} {number(y, 1)}" for x, y in middles]
            follow = timeline.tween("animateTransform", "transform", centres, type="translate")
            yield Element("g", [follow, *texts], transform=f"translate({centres[0]})")


def _choices(
    pen: Pen, timeline: Timeline, place: int, track: Boxes, obstacles: Mapping[View, Sequence[Box]]
) -> Iterator[tuple[Span, Label, float, float]]:
    """A label that fits through each span, and its offset from the centre."""
    sides = (track[:, 2:] - track[:, :2]).tolist()
    labeller, at_rest = pen.scene.labellers[place], dict[View, Label | None]()
    for span in sorted(timeline.spans, key=lambda span: not span.resting):
        view, x, y = span.view, 0.0, 0.0
        width, height = map(min, zip(*sides[span.first : span.last + 1], strict=True))
        if span.resting and obstacles[view]:
            whole = track[span.first]
            part = np.array(clear_of(whole.tolist(), obstacles[view]))
            (width, height), shift = part[2:] - part[:2], part - whole
            x, y = (shift[:2] + shift[2:]) / 2
        label = at_rest.get(view)
        if label is None or not label.fits(width, height):
            label = labeller.fit(pen.roles(view)[place], view.briefs[place], width, height)
        if span.resting:
            at_rest[view] = label
        if label:
            yield span, label, x, y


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
