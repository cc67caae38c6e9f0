"""What small multiples of one measure have in common, so that it is said once or drawn alike."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from rectreport.model.sizes import scale_groups
from rectreport.render.scene.legend import Swatch
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.totals import Tally
from rectreport.render.scene.views import View
from rectreport.render.svg import marks
from rectreport.render.text.labels import Label, Role

OUTGROWN = 8
"""A region that is too small for a label in some panel gets one where it is this much larger."""


class Series:
    """For a sheet that has all of a scene's panels, at `zoom` pixels to the unit."""

    def __init__(self, scene: Scene, zoom: float) -> None:
        self._scene, self._zoom = scene, zoom
        groups = [[scene.views[place] for place in group] for group in scale_groups(scene.project)]
        self._peers = {view: tuple(group) for group in groups for view in group}
        self._shared = cache(self._shared_labels)

    @cached_property
    def key(self) -> View | None:
        """A panel whose key holds for the whole sheet."""
        first, *others = views = self._scene.views
        is_one = len(self._peers[first]) == len(views)
        return first if others and is_one and _agree(views, "key_text") else None

    @property
    def measure(self) -> str:
        is_shared = self._scene.project.presentation.heading and _agree(
            self._scene.views, "subheading"
        )
        return self.key.subheading if self.key and is_shared else ""

    @property
    def swatches(self) -> list[Swatch]:
        """The names that the captions leave out."""
        views = self._scene.views if self.key else ()
        listed: list[Tally] = [it for view in views if view.bar for it in view.bar.listed]
        listed += [it for view in views for it in view.tallies]
        return list(dict.fromkeys(Swatch(it.fill, it.label, it.kind) for it in listed))

    def captioned(self, view: View) -> View:
        """The view without what is said for it elsewhere."""
        peers = self._peers[view]
        if self.key is None:
            is_said = view is not peers[0] and _agree(peers, "key_text")
            return replace(view, key_text="") if is_said else view
        bar = view.bar and replace(
            view.bar, segments=[replace(it, label="") for it in view.bar.segments]
        )
        return replace(
            view,
            subheading="" if self.measure else view.subheading,
            key_text="",
            tallies=[replace(it, label="") for it in view.tallies if it.text],
            bar=bar,
        )

    def labels(self, view: View) -> tuple[list[Role], dict[int, Label | None]] | None:
        """Each region's role, and the label of those that have the same one in every panel."""
        if len(peers := self._peers.get(view, ())) < 2:
            return None
        roles, labels, least = self._shared(peers)
        areas = (view.rooms[:, 2:] - view.rooms[:, :2]).prod(axis=1) * self._zoom**2
        return roles, {
            place: label and _with_value(label, longest, view.briefs[place])
            for place, (label, longest) in enumerate(labels)
            if view.panel.values[place] and (label or areas[place] < OUTGROWN * least[place])
        }

    def _shared_labels(
        self, peers: tuple[View, ...]
    ) -> tuple[list[Role], list[tuple[Label | None, str]], list[float]]:
        """Fitted to each region's least width and height, and to its longest value."""
        scene, lands = self._scene, np.array([view.rooms for view in peers]) * self._zoom
        blank = np.array([[not value for value in view.panel.values] for view in peers])
        blank &= ~blank.all(axis=0)
        sides = np.where(blank[..., None], np.inf, lands[..., 2:] - lands[..., :2])
        least = sides.min(axis=0)
        longest = [
            max(
                (view.briefs[k] for view, skip in zip(peers, skips, strict=True) if not skip),
                key=scene.style.look.ruler.width,
            )
            for k, skips in enumerate(blank.T)
        ]
        roles = marks.label_roles(scene, np.hstack([0 * least, least]), longest)
        fitted = zip(scene.labellers, roles, longest, least.tolist(), strict=True)
        labels = [(labeller.fit(role, value, *box), value) for labeller, role, value, box in fitted]
        return roles, labels, sides.prod(axis=2).min(axis=0).tolist()


def _agree(views: Sequence[View], name: str) -> bool:
    return len({getattr(view, name) for view in views}) == 1


def _with_value(label: Label, longest: str, value: str) -> Label:
    form = label.form
    if form.lines == (longest,):
        return label._replace(form=form._replace(lines=(value,)))
    return label._replace(form=form._replace(value=form.value and value))
