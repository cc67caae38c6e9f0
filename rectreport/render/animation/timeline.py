"""The clock of an animated SVG, and the SMIL elements that keep to it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rectreport.common.paths import decimals_for, number
from rectreport.render.animation.moves import FLOW, LAST_LOOK, Move, legs_of, pace_for, still
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.svg.elements import Element


class Span(NamedTuple):
    """A stretch of time that belongs to one panel: its rest, or the nearer half of a move."""

    view: View
    resting: bool
    start: float
    first: int
    """The frames that it lies between."""
    last: int


class Timeline:
    def __init__(self, scene: Scene, moves: list[Move]) -> None:
        pace, legs = pace_for(len(scene.views)), legs_of(scene, moves)
        if scene.project.presentation.true_map:
            # The cartogram waits, unseen, while the true map is shown.
            legs.insert(0, (still(scene.views[0]), 0, FLOW.rest + FLOW.move))
            legs[-1] = (*legs[-1][:2], FLOW.move + LAST_LOOK)
        times, spans = [0.0], []
        self.moments = [(legs[0][0], 0.0)]
        """For each frame, its move and how far along that it is."""
        for move, rest, seconds in legs:
            start, shares = times[-1], move.shares
            if rest:
                spans.append(Span(move.start, True, start, len(times) - 1, len(times)))
                times.append(start + rest)
                self.moments.append((move, 0.0))
            first = len(times) - 1
            times += [start + rest + seconds * pace.time_for(share) for share in shares[1:]]
            self.moments += [(move, share) for share in shares[1:]]
            before = first + sum(share <= 0.5 for share in shares) - 1
            after = first + sum(share < 0.5 for share in shares)
            spans.append(Span(move.start, False, start + rest, first, after))
            spans.append(Span(move.end, False, start + rest + seconds / 2, before, len(times) - 1))
        self.frames = [move.way.keyframes[share] for move, share in self.moments]
        self.spans, self.seconds = spans, times[-1]
        decimals = max(decimals_for(np.diff(times).min() / times[-1]) - 2, 4)
        self._key_times = ";".join(number(time / times[-1], decimals) for time in times)
        self._starts = {span: number(span.start / times[-1], 5) for span in spans}

    def spans_of(self, view: View) -> list[Span]:
        return [span for span in self.spans if span.view is view]

    def tween(self, tag: str, attribute: str, values: Sequence[str], **more: str) -> Element:
        """Moves smoothly through one value for each frame."""
        return self._animation(tag, attribute, values, self._key_times, **more)

    def across(self, span: Span, attribute: str, first: str, last: str) -> Element:
        """Moves from one value to another during one span."""
        later = [*self._starts.values(), "1"][self.spans.index(span) + 1]
        times = f"0;{self._starts[span]};{later};1"
        return self._animation("animate", attribute, [first, first, last, last], times)

    def switch(self, element: Element, attribute: str, values: Sequence[str | float]) -> Element:
        """Gives the element one value for each span, animated only if they differ."""
        changes = [
            (self._starts[span], value if isinstance(value, str) else number(value))
            for place, (span, value) in enumerate(zip(self.spans, values, strict=True))
            if place == 0 or value != values[place - 1]
        ]
        times, steps = zip(*changes, strict=True)
        element[attribute] = steps[0]
        if len(steps) > 1:
            moments = ";".join(times)
            element.add(self._animation("animate", attribute, steps, moments, calcMode="discrete"))
        return element

    def shown(self, element: Element, spans: Sequence[Span]) -> Element:
        """Hides the element outside these spans."""
        chosen = set(spans)
        values = ["inline" if span in chosen else "none" for span in self.spans]
        return self.switch(element, "display", values)

    def shown_between(self, element: Element, start: float, end: float) -> Element:
        """Hides the element outside these seconds."""
        steps = {0: "none", start: "inline"} | ({end: "none"} if end < self.seconds else {})
        element["display"] = steps[0]
        element.add(self.at_times("display", [*steps.values()], [*steps], calcMode="discrete"))
        return element

    def at_times(
        self, attribute: str, values: Sequence[str], seconds: Sequence[float], **more: str
    ) -> Element:
        times = ";".join(number(time / self.seconds, 5) for time in seconds)
        return self._animation("animate", attribute, values, times, **more)

    def _animation(
        self, tag: str, attribute: str, values: Sequence[str], times: str, **more: str
    ) -> Element:
        return Element(
            tag,
            (),
            "",
            attributeName=attribute,
            values=";".join(values),
            keyTimes=times,
            dur=f"{number(self.seconds)}s",
            repeatCount="indefinite",
            **more,
        )
