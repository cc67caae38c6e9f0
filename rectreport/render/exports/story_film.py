"""A story as plain pictures with its text under them, for GIF and MP4."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from rectreport.colour.colours import mix
from rectreport.errors import SettingError
from rectreport.model.presentation import Step
from rectreport.render.animation.moves import FLOW, Pace, solve_moves
from rectreport.render.exports import film
from rectreport.render.exports.film import Shot
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import HOLLOW, View
from rectreport.render.sizes import Canvas
from rectreport.render.story import Slide, StepPen, story_slides
from rectreport.render.svg.elements import Element
from rectreport.render.svg.sheets import one_at_a_time
from rectreport.render.svg.surround import shifted
from rectreport.render.text.escaping import markdown_text

PACE = Pace(rest=2.5, move=1.2)
"""The rest is the shortest that a step gets unless it says otherwise."""
LOOKING, LETTERS_A_SECOND = 1.5, 15
"""Seconds to take in the picture, and then the speed of subtitles."""
MOST_MINUTES = 60
WIDE_LETTER = 3
"""A character of Chinese, Japanese or Korean takes as long to read as this many letters."""


def story_shots(scene: Scene, canvas: Canvas | None) -> list[Shot]:
    """It ends by moving back to its first step, so that it can loop."""
    slides = story_slides(scene)
    projector = Projector(scene, slides, canvas)
    shots = []
    for place, slide in enumerate(slides):
        frames = max(round(stay_of(slide.step) * film.RATE), 1)
        shots.append(Shot(partial(projector.at_rest, place), frames))
        following = slides[(place + 1) % len(slides)]
        if not _same_picture(slide, following):
            pace = PACE if slide.view.truth == following.view.truth else FLOW
            count = round(pace.move * film.RATE)
            shares = (PACE.share_at(frame / count) for frame in range(1, count))
            shots += [Shot(partial(projector.leaving, place, share)) for share in shares]
    return shots


def check_length(steps: Sequence[Step]) -> None:
    if (minutes := sum(stay_of(step) + PACE.move for step in steps) / 60) > MOST_MINUTES:
        raise SettingError(
            f"the story would last {math.ceil(minutes):,} minutes, and the limit is "
            f"{MOST_MINUTES}. Give it fewer steps, or fewer `seconds`."
        )


def stay_of(step: Step) -> float:
    """In seconds."""
    if step.seconds is not None:
        return step.seconds
    text = markdown_text(step.text) + "".join(note.text for note in step.annotations)
    letters = sum(WIDE_LETTER if unicodedata.east_asian_width(it) == "W" else 1 for it in text)
    return max(LOOKING + letters / LETTERS_A_SECOND, PACE.rest)


def _same_picture(first: Slide, second: Slide) -> bool:
    one, other = (
        (it.step.panel, it.step.true_map, it.step.colour, it.camera, it.chosen)
        for it in (first, second)
    )
    return one == other


class Projector:
    """Draws any moment of a story, on one sheet that has room for every step."""

    def __init__(self, scene: Scene, slides: Sequence[Slide], canvas: Canvas | None) -> None:
        paper = scene.style.look.scheme.paper
        self._views = [
            replace(slide.faded(paper), narration=slide.text.striptags()) for slide in slides
        ]
        # The steps' text takes the place of the description.
        self._scene = replace(scene, description="")
        self._cameras = [slide.camera for slide in slides]
        self._top = min(view.land_rows[0] for view in self._views)
        panels = [view.flow.target if view.flow else view for view in self._views]
        self._moves = solve_moves(panels)
        # The key is true only of a whole cartogram.
        self._keyless = {
            view: replace(view, key_side=0, key_text="")
            for view in self._views
            if any(slide.camera.scale > 1 or slide.view.flow for slide in slides)
        }
        views = [*self._views, *self._keyless.values()]
        self._sheet, self._stage = one_at_a_time(self._scene, views, "", canvas)

    def at_rest(self, place: int) -> str:
        view, camera = self._views[place], self._cameras[place]
        pen = StepPen(self._scene, self._stage.pen.width, view, camera)
        return self._document(view, pen, pen.panel(view, "frame"))

    def leaving(self, place: int, share: float) -> str:
        """This share of the way from a step to the next."""
        after = (place + 1) % len(self._views)
        start, end, move = self._views[place], self._views[after], self._moves[place]
        nearer = start if share < 0.5 else end
        view = nearer
        if start.truth != end.truth:
            truth = start.truth + (end.truth - start.truth) * share
            cartogram = replace(end if start.flow else start, kinds=nearer.kinds)
            view = self._scene.flowing(cartogram, truth)
            nearer = self._keyless[nearer]
        view = _coloured(view, start, end, share)
        camera = self._cameras[place].towards(self._cameras[after], share)
        pen = StepPen(self._scene, self._stage.pen.width, view, camera)
        marks = pen.panel(view, "frame", move.frame(share))
        return self._document(nearer, pen, marks)

    def _document(self, view: View, pen: StepPen, marks: list[Element]) -> str:
        stage = self._stage
        if pen.is_close:
            view, (left, top, right, bottom) = self._keyless.get(view, view), pen.window
            window = {"x": left, "y": top, "width": right - left, "height": bottom - top}
            seen = [
                Element("clipPath", [Element("rect", (), "", **window)], id="window"),
                Element("g", marks, clip_path="url(#window)"),
                Element("rect", (), "", fill="none", stroke=pen.scheme.rule, **window),
            ]
            marks = [shifted(seen, -left, self._top * stage.pen.zoom - top, "close-up")]
        return self._sheet.document([*stage.words(view, "frame"), stage.picture(marks, "map")])


def _coloured(view: View, start: View, end: View, share: float) -> View:
    """In colours that lie this share of the way between those of two others."""

    def blend(before: Sequence[str], after: Sequence[str]) -> list[str]:
        return [
            pair[share >= 0.5] if HOLLOW in pair else mix(*pair, share)
            for pair in zip(before, after, strict=True)
        ]

    shares = view.shares
    if len(start.shares) == len(end.shares):
        pairs = zip(shares, start.shares, end.shares, strict=True)
        shares = [replace(part, fills=blend(a.fills, b.fills)) for part, a, b in pairs]
    colours, fills = blend(start.colours, end.colours), blend(start.fills, end.fills)
    return replace(view, colours=colours, fills=fills, shares=shares)
