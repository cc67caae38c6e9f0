"""A session as the JSON that the page draws. `templates/editor/script/types.d.ts` has its form."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.editor.decisions import decisions_of
from rectreport.editor.session import Session
from rectreport.editor.steps import Step
from rectreport.model.cartogram import Cartogram
from rectreport.model.geography import Region
from rectreport.render.colour.colours import ink_on
from rectreport.render.colour.neighbours import neighbour_fills
from rectreport.render.scene.scene import build_scene
from rectreport.render.scene.views import BLANK_FILLS, HOLLOW
from rectreport.render.text.escaping import one_line
from rectreport.search.repair.rules import rules_of

Json = dict[str, Any]

MAP_SIZE = 2000


class Showing:
    """Good for one edition of a session, since it keeps what no edit changes."""

    def __init__(self, session: Session) -> None:
        self._session, self.edition = session, session.edition
        self._scene = build_scene(session.now.settled.cartogram)
        self._index = session.project.geography.index
        self._names = {region.id: region.name for region in session.project.geography.regions}

    def project(self) -> Json:
        project = self._session.project
        return {
            "edition": self.edition,
            "title": self._scene.title,
            "lock": self._session.lock.name,
            "guarantee": project.layout.guarantee,
            "regions": [
                {"name": one_line(region.name) or region.id, "short": one_line(region.short)}
                for region in project.geography.regions
            ],
            "borders": project.geography.border_indices,
            "panels": [
                {"heading": view.heading, "subheading": view.subheading, "values": view.briefs}
                for view in self._scene.views
            ],
            "rules": [rule.worded(self._names) for rule in rules_of(project.layout)],
            "outlines": _outlines(project.geography.regions),
        }

    def state(self) -> Json:
        session, history, now = self._session, self._session.history, self._session.now
        return {
            "edition": self.edition,
            "revision": session.revision,
            "picture": self._picture(now),
            "offers": [self._picture(offer) for offer in session.offers],
            "decisions": [
                {"text": decision.text, "regions": self._places(decision.regions)}
                for decision in decisions_of(session.project, now.settled.memory.edits)
            ],
            "failing": [rule.worded(self._names) for rule in now.failing],
            "trouble": session.trouble,
            "undo": now.deed if len(history.past) > 1 else "",
            "redo": history.future[-1].deed if history.future else "",
            "saved": session.is_saved,
        }

    def _picture(self, step: Step) -> Json:
        drawn = step.settled.cartogram
        fills = self._fills(drawn)
        return {
            "boxes": step.boxes.round(7).tolist(),
            "fills": fills,
            "inks": {fill: ink_on(fill) for fill in set().union(*fills) - {HOLLOW}},
            "borders": len(drawn.project.geography.borders),
            "lost": list(map(self._places, drawn.fidelity.lost)),
            "false": list(map(self._places, drawn.fidelity.false_contacts)),
        }

    def _fills(self, drawn: Cartogram) -> list[list[str]]:
        """Only colours that tell neighbours apart depend on the layout."""
        views = self._scene.views
        if self._scene.style.shading:
            return [view.colours for view in views]
        plain = neighbour_fills(drawn)
        return [
            view.colours if view.shares else list(map(BLANK_FILLS.get, view.kinds, plain))
            for view in views
        ]

    def _places(self, ids: Iterable[str]) -> list[int]:
        return [self._index[id] for id in ids]


def _outlines(regions: tuple[Region, ...]) -> list[list[list[int]]]:
    """Each region's rings as x, y, x, y and so on. A graph has a point for each, or nothing."""
    shapes: list[list[Floats]] = [
        [ring for ring in region.outline if len(ring)] for region in regions
    ]
    if not any(shapes):
        shapes = [[np.array([it.position])] if it.position else [] for it in regions]
    if not any(shapes):
        return []
    points = np.concatenate([ring for rings in shapes for ring in rings])
    corner, zoom = points.min(axis=0), MAP_SIZE / (np.ptp(points, axis=0).max() or 1)
    return [
        [((ring - corner) * zoom).round().astype(int).ravel().tolist() for ring in rings]
        for rings in shapes
    ]
