"""The labels of `morph.svg`, which follow their regions and change with the panels."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rectreport.common.paths import number
from rectreport.model.shapes import Boxes
from rectreport.render.animation.timeline import Span, Timeline
from rectreport.render.scene.views import View
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element
from rectreport.render.svg.marks import label_paint, label_text
from rectreport.render.text.clearing import Box, clear_of
from rectreport.render.text.labels import Label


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
