"""`morph.svg`, which plays by itself with SMIL. A program without SMIL shows how it begins."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from rectreport.common.arrays import Bools
from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.moving_labels import moving_labels
from rectreport.render.animation.prologue import true_views, with_true_map
from rectreport.render.animation.timeline import Timeline
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.shapes import part_boxes
from rectreport.render.scene.walls import wall_tracks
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
    layers = [
        *(_tiles if scene.cartogram.tilings else _rectangles)(pen, timeline),
        Element("g", moving_labels(pen, timeline), id="labels", **pen.lettering(haloed)),
        Element("g", notes, id="markers"),
    ]
    layers = [layer for layer in layers if layer.elements]
    if true:
        words, layers = with_true_map(stage, timeline, true, words, layers)
    return sheet.document([*words, stage.picture(layers, "map")])


def _rectangles(pen: Pen, timeline: Timeline) -> list[Element]:
    scene = pen.scene
    tracks = wall_tracks(scene.walls, timeline.frames * pen.zoom)
    walls = [[repr(at).removesuffix(".0") for at in track] for track in tracks]
    outlines = [_outlines(walls, sides) for sides in scene.walls.sides[: len(scene.names)].tolist()]
    hidden = np.array([span.view.specks(pen.zoom) for span in timeline.spans])
    shapes = [_shape(pen, timeline, k, outlines[k], hidden[:, k].tolist()) for k in scene.order]
    return [
        Element("g", _parts(pen, timeline, hidden), id="parts"),
        Element("g", shapes, id="regions", **pen.gutters()),
        Element("g", _hatches(timeline, outlines, hidden), id="changed", **pen.hatched()),
        Element("g", _edges(pen, timeline), id="groups", **pen.edging()),
    ]


def _tiles(pen: Pen, timeline: Timeline) -> list[Element]:
    from rectreport.render.tiles.playing import playing_tiles

    return [Element("g", playing_tiles(pen, timeline), id="tiles")]


def _outlines(walls: list[list[str]], sides: list[int]) -> list[str]:
    """Paths, since one animation of a path is half the size of a rectangle's four."""
    edges = zip(*(walls[wall] for wall in sides), strict=True)
    return [f"M{left} {top}H{right}V{bottom}H{left}Z" for left, top, right, bottom in edges]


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


def _parts(pen: Pen, timeline: Timeline, hidden: Bools) -> Iterator[Element]:
    scene = pen.scene
    fractions = np.zeros(
        (len(timeline.frames), max(len(v.shares) for v in scene.views), len(scene.names))
    )
    if not fractions.size:
        return
    for row, (move, share) in zip(fractions, timeline.moments, strict=True):
        if len(found := move.fractions_at(share)):
            row[: len(found)] = found
    land = timeline.frames[:, : len(scene.names)] * pen.zoom
    boxes = np.array(
        [part_boxes(*each, scene.stacked) for each in zip(land, fractions, strict=True)]
    )
    for part, place in np.argwhere(fractions.any(axis=0)).tolist():
        fills = [
            shares[part].fills[place] if part < len(shares) and not unseen else "none"
            for shares, unseen in zip(
                (s.view.shares for s in timeline.spans), hidden[:, place], strict=True
            )
        ]
        paths = [marks.boxes_path(box[None]) for box in boxes[:, part, place]]
        yield timeline.switch(_path(timeline, paths), "fill", fills)


def _hatches(timeline: Timeline, outlines: list[list[str]], hidden: Bools) -> Iterator[Element]:
    spans = defaultdict(list)
    for span, unseen in zip(timeline.spans, hidden, strict=True):
        for place in (place for place in span.view.changed if not unseen[place]):
            spans[place].append(span)
    return (timeline.shown(_path(timeline, outlines[place]), spans[place]) for place in spans)


def _edges(pen: Pen, timeline: Timeline) -> list[Element]:
    edges = pen.scene.edges
    if not len(edges):
        return []
    if len(edges) * len(timeline.frames) > MOST_MOVING_EDGES:
        return [
            timeline.shown(Element("path", d=path), [span])
            for span in timeline.spans
            if span.resting
            for path in [
                marks.edges_path(edges, span.view.boxes * pen.zoom, span.view.specks(pen.zoom))
            ]
        ]
    paths = [
        marks.edges_path(
            pen.scene.edges, boxes * pen.zoom, move.nearest(share).specks(pen.zoom), steady=True
        )
        for boxes, (move, share) in zip(timeline.frames, timeline.moments, strict=True)
    ]
    return [_path(timeline, paths)]
