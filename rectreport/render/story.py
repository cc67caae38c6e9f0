"""What each step of a story shows: a panel's view, with its own highlights, notes and camera."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from markupsafe import Markup

from rectreport.colour.colours import mix
from rectreport.common.arrays import Floats
from rectreport.model.presentation import Step
from rectreport.model.shapes import CANVAS_WIDTH, Boxes
from rectreport.render.annotations.overlay import Overlay
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import FAINT, HOLLOW, Note, View, note_for
from rectreport.render.svg.drawing import Pen

SURROUNDINGS = 1.7
"""A close-up is this many times as large as its subject, so that the neighbours show."""
LEAST_SURROUNDINGS = 1.1
CLOSEST = 24.0
WORTH_MOVING = 1.1
FADE = 1 - FAINT
"""How far towards the paper's colour a highlight takes the other regions."""
MOST_SPOKEN = 8


@dataclass(frozen=True)
class Camera:
    left: float
    top: float
    right: float
    bottom: float

    @property
    def window(self) -> Floats:
        return np.array([self.left, self.top, self.right, self.bottom])

    @property
    def scale(self) -> float:
        return CANVAS_WIDTH / (self.right - self.left)

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, box: Floats) -> bool:
        return bool((np.r_[box[:2] - self.window[:2], self.window[2:] - box[2:]] > -1e-6).all())

    def towards(self, other: "Camera", share: float) -> "Camera":
        return Camera(*(self.window + (other.window - self.window) * share).tolist())


def whole(top: float, bottom: float) -> Camera:
    return Camera(0, top, CANVAS_WIDTH, bottom)


def camera_on(boxes: Boxes, everything: Camera) -> Camera:
    """A window of the same shape as `everything`, and inside it, round these boxes."""
    low, high = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    start, end = everything.window.reshape(2, 2)
    tightest = 1 / max(float(((high - low) / (end - start)).max()), 1e-9)
    # A large subject gives up its surroundings before it gives up the zoom.
    scale = max(tightest / SURROUNDINGS, min(tightest / LEAST_SURROUNDINGS, SURROUNDINGS))
    if scale < WORTH_MOVING:
        return everything
    reach = (end - start) / min(scale, CLOSEST) / 2
    middle = ((low + high) / 2).clip(start + reach, end - reach)
    return Camera(*np.r_[middle - reach, middle + reach].tolist())


class StepPen(Pen):
    """Draws the whole map so large that the camera's window is `width` wide."""

    def __init__(self, scene: Scene, width: float, view: View, camera: Camera) -> None:
        # Outlined regions come last, so that no neighbour paints over them.
        order = sorted(scene.order, key=lambda region: bool(view.kinds[region]))
        gutter = scene.gutter / camera.scale**0.7
        super().__init__(replace(scene, order=order, gutter=gutter), width * camera.scale)
        self.is_close, self.window = camera.scale > 1, (camera.window * self.zoom).tolist()
        (left, top, right, bottom), far = self.window, np.inf
        if self.is_close:
            self.outside = [
                (-far, -far, left, far),
                (-far, -far, far, top),
                (right, -far, far, far),
                (-far, bottom, far, far),
            ]

    def overlay(self, view: View) -> Overlay:
        return Overlay([], *self.window[1::2]) if self.is_close else super().overlay(view)


@dataclass(frozen=True, eq=False)
class Slide:
    step: Step
    view: View
    """In full colour, since only a page knows the paper that it is read on."""
    camera: Camera
    chosen: list[int]
    """The regions that the step highlights."""
    text: Markup

    def faded(self, paper: str) -> View:
        view, chosen = self.view, set(self.chosen)
        if not chosen:
            return view

        def fade(fills: Sequence[str]) -> list[str]:
            return [
                fill if region in chosen or fill == HOLLOW else mix(fill, paper, FADE)
                for region, fill in enumerate(fills)
            ]

        shares = [replace(share, fills=fade(share.fills)) for share in view.shares]
        return replace(
            view,
            colours=fade(view.colours),
            fills=fade(view.fills),
            shares=shares,
            changed=[region for region in view.changed if region in chosen],
            faint=[region for region in view.changed if region not in chosen],
        )


def story_slides(scene: Scene) -> list[Slide]:
    steps = scene.project.presentation.story
    places = {view.panel.id: place for place, view in enumerate(scene.views)}
    scenes = [scene.in_colour(step.colour) for step in steps]
    shown = [it.views[places[str(step.panel)]] for it, step in zip(scenes, steps, strict=True)]
    if any(it is not scene for it in scenes):
        pairs = zip(scenes, shown, strict=True)
        shown = [replace(view, legend=it.legend([view])) for it, view in pairs]
    ends = (scene.flowing(it, bool(step.true_map)) for step, it in zip(steps, shown, strict=True))
    rows = np.array([view.land_rows for view in ends])
    everything = whole(float(rows.min()), float(rows.max()))
    slides = zip(scenes, steps, shown, strict=True)
    return [_slide(*it, places[it[2].panel.id], everything) for it in slides]


def _slide(scene: Scene, step: Step, panel: View, place: int, everything: Camera) -> Slide:
    index, view = scene.project.geography.index, scene.flowing(panel, bool(step.true_map))
    own = [note_for(scene.project, scene.style, scene.totals, it, place) for it in step.annotations]
    chosen = [index[region] for region in dict.fromkeys(step.highlight)]
    near = [index[region] for region in dict.fromkeys(step.zoom)]
    noted = [note.region for note in own if note.region is not None]
    extents = scene.true_map.bounds[near + noted] if view.flow else view.shapes.cover(near + noted)
    camera = camera_on(extents, everything) if near else everything
    islands = view.islands.copy()
    islands[chosen + near + noted] = np.inf
    said = [_spoken(scene, view, "close_up", near), _spoken(scene, view, "picked", chosen)]
    view = replace(
        view,
        kinds=_kinds(view, chosen),
        islands=islands,
        annotations=_annotations([*panel.annotations, *own], view, camera),
        alt=" ".join(filter(None, (view.alt, *said))),
    )
    return Slide(step, view, camera, chosen, scene.style.quoter.html(step.text, place))


def _kinds(view: View, chosen: list[int]) -> list[str]:
    """A step's highlights replace the project's. A placeholder keeps its own outline."""
    kinds = ["" if chosen and kind == "highlight" else kind for kind in view.kinds]
    for region in chosen:
        kinds[region] = kinds[region] or "highlight"
    return kinds


def _annotations(notes: list[Note], view: View, camera: Camera) -> list[Note]:
    if camera.scale == 1 and not view.flow:
        return notes
    # Callouts are placed among rectangles, and need the margin that a close-up lacks.
    return [
        note._replace(is_written=False)
        for note in sorted(notes, key=lambda it: it.is_written)
        if note.region is None or camera.holds(view.rooms[note.region])
    ]


def _spoken(scene: Scene, view: View, phrase: str, regions: list[int]) -> str:
    """For a reader who cannot see the picture."""
    style = scene.style
    names = "; ".join(
        ", ".join(filter(None, (scene.names[at], view.briefs[at]))) for at in regions[:MOST_SPOKEN]
    )
    if more := len(regions[MOST_SPOKEN:]):
        names = style.words("and_more", names=names, count=style.language.digits(more))
    return style.words(phrase, names=names) if regions else ""
