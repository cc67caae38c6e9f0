"""What each step of a story shows: a panel's view, with its own highlights, notes and camera."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rectreport.model.presentation import Step
from rectreport.render.colour.colours import mix
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import HOLLOW, Note, View
from rectreport.render.story.camera import Camera, camera_on, whole
from rectreport.render.text.escaping import one_line

FADE = 0.72
"""How far towards the paper's colour a highlight takes the other regions."""
MOST_SPOKEN = 8


@dataclass(frozen=True, eq=False)
class Slide:
    step: Step
    view: View
    """In full colour, since only a page knows the paper that it is read on."""
    camera: Camera
    chosen: list[int]
    """The regions that the step highlights."""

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
        return replace(view, colours=fade(view.colours), fills=fade(view.fills), shares=shares)


def story_slides(scene: Scene) -> list[Slide]:
    steps, views = scene.project.presentation.story, {view.panel.id: view for view in scene.views}
    shown = [views[str(step.panel)] for step in steps]
    rows = np.array([view.land_rows for view in shown])
    everything = whole(float(rows.min()), float(rows.max()))
    return [_slide(scene, *pair, everything) for pair in zip(steps, shown, strict=True)]


def _slide(scene: Scene, step: Step, view: View, everything: Camera) -> Slide:
    index = scene.project.geography.index
    chosen = [index[region] for region in dict.fromkeys(step.highlight)]
    near = [index[region] for region in dict.fromkeys(step.zoom)]
    own = [(index[note.region], one_line(note.text), note.leader) for note in step.annotations]
    noted = [region for region, _, _ in own]
    notes: list[Note] = [*view.notes, *((at, text) for at, text, leader in own if not leader)]
    callouts: list[Note] = [*view.callouts, *((at, text) for at, text, leader in own if leader)]
    camera = camera_on(view.land[near + noted], everything) if near else everything
    if camera.scale > 1:
        # A close-up has no margin to write in.
        notes = [note for note in notes + callouts if camera.holds(view.land[note[0]])]
        callouts = []
    islands = view.islands.copy()
    islands[chosen + near + noted] = np.inf
    kinds = list(view.kinds)
    if chosen:
        kinds = [kind * (kind != "highlight") for kind in kinds]
        for region in chosen:
            kinds[region] = kinds[region] or "highlight"
    said = [
        view.alt,
        *_spoken(scene, view, "close_up", near),
        *_spoken(scene, view, "picked", chosen),
    ]
    view = replace(
        view, kinds=kinds, islands=islands, notes=notes, callouts=callouts, alt=" ".join(said)
    )
    return Slide(step, view, camera, chosen)


def _spoken(scene: Scene, view: View, phrase: str, regions: list[int]) -> list[str]:
    """For a reader who cannot see the picture."""
    style = scene.style
    names = "; ".join(f"{scene.names[at]}, {view.briefs[at]}" for at in regions[:MOST_SPOKEN])
    if more := len(regions[MOST_SPOKEN:]):
        names = style.words("and_more", names=names, count=style.language.digits(more))
    return [style.words(phrase, names=names)] if regions else []
