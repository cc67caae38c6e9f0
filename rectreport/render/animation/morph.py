"""`morph.svg`, which plays by itself with SMIL. A program that knows no SMIL shows panel one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.timeline import Span, Timeline
from rectreport.render.animation.timing import pace_for, rests_and_moves
from rectreport.render.scene.placing import Boxes
from rectreport.render.scene.scene import Scene, View
from rectreport.render.svg import typeset
from rectreport.render.svg.drawing import Pen, label_ink, label_text, slug
from rectreport.render.svg.elements import Element, number
from rectreport.render.svg.sheets import CAPTION_GAP, sheet, shifted, single_pen
from rectreport.render.text.labels import Label, clear_of


@dataclass(frozen=True)
class Stage:
    """The room that every frame of a morph is given, and the words around it."""

    pen: Pen
    captions: list[typeset.Block]
    notes: list[typeset.Block]

    @property
    def top(self) -> float:
        return max(caption.height for caption in self.captions) + CAPTION_GAP

    def words(self, place: int) -> list[Element]:
        name = f"panel-{place + 1}"
        below = self.notes[place].at(0, self.top + self.pen.height, f"{name}-notes")
        return [self.captions[place].at(0, 0, f"{name}-caption"), below][: 1 + bool(below.elements)]

    def document(self, words: list[Element], picture: list[Element]) -> str:
        pen, scene = self.pen, self.pen.scene
        height = self.top + pen.height + max(note.height for note in self.notes)
        body = [*words, shifted(picture, 0, self.top, "map")]
        return sheet(pen, scene.views, body, (pen.width, height), scene.scale_note)


def stage_for(scene: Scene) -> Stage:
    pen = single_pen(scene)
    captions = [typeset.caption(pen, view) for view in scene.views]
    return Stage(pen, captions, [typeset.notes(pen, view) for view in scene.views])


def morph_svg(scene: Scene, moves: list[Move]) -> str:
    stage = stage_for(scene)
    pen, timeline = stage.pen, Timeline(moves)
    land = timeline.frames[:, : len(scene.names)] * pen.zoom
    words = [
        timeline.shown(Element("g", stage.words(place), id=f"panel-{place + 1}"), spans)
        for place, spans in enumerate(timeline.spans_by_view(scene.views))
    ]
    tracks = scene.walls.rounded(timeline.frames * pen.zoom)
    walls = [[repr(at).removesuffix(".0") for at in track] for track in tracks]
    shapes = [_shape(pen, timeline, place, walls) for place in scene.order]
    markers = {view: pen.markers(view, view.boxes * pen.zoom) for view in scene.views}
    labels = filter(None, (_labels(pen, timeline, place, land, markers) for place in scene.order))
    badges = [
        timeline.shown(Element("g", pen.badges(markers[span.view])), [span])
        for span in timeline.spans
        if span.resting and span.view.notes
    ]
    picture = [
        Element("g", shapes, id="regions", **pen.gutters()),
        Element("g", labels, id="labels", text_anchor="middle"),
        Element("g", badges, id="markers"),
    ]
    return stage.document(words, picture)


def _shape(pen: Pen, timeline: Timeline, place: int, walls: list[list[str]]) -> Element:
    """A path, since one animation of it is half the size of a rectangle's four."""
    edges = zip(*(walls[wall] for wall in pen.scene.walls.sides[place]), strict=True)
    outlines = [f"M{left} {top}H{right}V{bottom}H{left}Z" for left, top, right, bottom in edges]
    views = pen.scene.views
    shape = Element(
        "path",
        [timeline.tween("animate", "d", outlines)],
        id=f"region-{place + 1}-{slug(pen.scene.names[place])}",
        d=outlines[0],
    )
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
    return shape


def _labels(
    pen: Pen,
    timeline: Timeline,
    place: int,
    land: Boxes,
    markers: dict[View, list[tuple[float, float]]],
) -> Element | None:
    """A group that follows the region's centre, holding each label that it ever shows."""
    track = land[:, place]
    sides = (track[:, 2:] - track[:, :2]).tolist()
    labeller = pen.scene.labellers[place]
    uses: dict[tuple[Label, str, float, float], list[Span]] = defaultdict(list)
    at_rest: dict[View, Label | None] = {}
    for span in sorted(timeline.spans, key=lambda span: not span.resting):
        view, x, y = span.view, 0.0, 0.0
        width, height = map(min, zip(*sides[span.first : span.last + 1], strict=True))
        if span.resting and markers[view]:
            whole = track[span.first]
            part = np.array(clear_of(whole.tolist(), markers[view]))
            (width, height), shift = part[2:] - part[:2], part - whole
            x, y = (shift[:2] + shift[2:]) / 2
        label = at_rest.get(view)
        if label is None or not label.fits(width, height):
            label = labeller.fit(view.briefs[place], width, height)
        if span.resting:
            at_rest[view] = label
        if label:
            uses[label, label_ink(view.fills[place], pen.scheme.ink), x, y].append(span)
    if not uses:
        return None
    texts = [
        timeline.shown(label_text(label, 1, x, y, fill=ink), spans)
        for (label, ink, x, y), spans in uses.items()
    ]
    middles = ((track[:, :2] + track[:, 2:]) / 2).tolist()
    centres = [f"{number(x, 1)} {number(y, 1)}" for x, y in middles]
    follow = timeline.tween("animateTransform", "transform", centres, type="translate")
    return Element("g", [follow, *texts], transform=f"translate({centres[0]})")


def still_frames(scene: Scene, moves: list[Move], rate: int) -> Iterator[tuple[str, int]]:
    """The morph as plain pictures, each with the number of frames that it stays for."""
    stage, pace = stage_for(scene), pace_for(len(moves))
    steps = rests_and_moves(len(moves))
    for place, (move, (rest, seconds)) in enumerate(zip(moves, steps, strict=True)):
        count = max(round(seconds * rate), 1)
        for frame in range(count):
            share = pace.share_at(frame / count)
            nearest = place if share < 0.5 else (place + 1) % len(moves)
            picture = stage.pen.panel(scene.views[nearest], "frame", move.at(share))
            stay = 1 if frame else max(round(rest * rate), 1)
            yield stage.document(stage.words(nearest), picture), stay
