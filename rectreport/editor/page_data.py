"""A session as the JSON that the page draws. `templates/editor/script/types.d.ts` has its form."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from rectreport.colour.colours import ink_on
from rectreport.colour.neighbours import neighbour_fills
from rectreport.common.arrays import Floats
from rectreport.editor.changes import decisions_of
from rectreport.editor.history import EditStep, TileStep
from rectreport.editor.session import Session
from rectreport.model.cartogram import Cartogram
from rectreport.model.geography import Region
from rectreport.model.rules import Rule, rules_of
from rectreport.model.tiles import Tiling
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import BLANK_FILLS, HOLLOW
from rectreport.render.text.escaping import one_line

Json = dict[str, Any]

MAP_SIZE = 2000


def project_json(session: Session) -> Json:
    """What no edit changes."""
    project = session.project
    return {
        "edition": session.edition,
        "title": session.scene.title,
        "lock": session.lock.name,
        "guarantee": "notched" if project.layout.shapes == "notched" else project.layout.guarantee,
        "regions": [
            {"name": one_line(region.name) or region.id, "short": one_line(region.short)}
            for region in project.geography.regions
        ],
        "borders": project.geography.border_indices,
        "panels": [
            {"heading": view.heading, "subheading": view.subheading, "values": view.briefs}
            for view in session.scene.views
        ],
        "rules": _worded(session, rules_of(project.layout)),
        "outlines": _outlines(project.geography.regions),
        **(_tiles_project(session.now, session.scene) if isinstance(session.now, TileStep) else {}),
    }


def _tiles_project(step: TileStep, scene: Scene) -> Json:
    return {
        "grid": step.tilings[0].grid.page_data(),
        "guarantee": step.tilings[0].grid.name,
        "groups": list(scene.totals.groups.values()),
        "parts": [[share.fills for share in view.shares] for view in scene.views],
    }


def state_json(session: Session) -> Json:
    history, now, index = session.history, session.now, session.project.geography.index
    return {
        "edition": session.edition,
        "revision": session.revision,
        "picture": picture_json(now, session.scene),
        "offers": [picture_json(offer, session.scene) for offer in session.offers],
        "decisions": [
            {"text": decision.text, "regions": [index[id] for id in decision.regions]}
            for decision in decisions_of(session.project, now.edits)
        ],
        "failing": _worded(session, now.failing),
        "trouble": session.trouble,
        "undo": now.deed if len(history.past) > 1 else "",
        "redo": history.future[-1].deed if history.future else "",
        "saved": session.is_saved,
        "message": session.message,
        "refused": False,
    }


def picture_json(step: EditStep, scene: Scene) -> Json:
    drawn, index = step.drawn, step.project.geography.index
    fills = _fills(drawn, scene)
    found = drawn.fidelity
    faults = {"lost": found.lost, "false": found.false_contacts, "wrong": found.wrong_sides}
    return {
        **_shapes(step),
        "fills": fills,
        "inks": {fill: ink_on(fill) for fill in set().union(*fills) - {HOLLOW}},
        "borders": len(drawn.project.geography.borders),
        **{kind: [(index[a], index[b]) for a, b in pairs] for kind, pairs in faults.items()},
    }


def _shapes(step: EditStep) -> Json:
    if isinstance(step, TileStep):
        places: dict[Tiling, int] = {}
        panels = [places.setdefault(it, len(places)) for it in step.tilings]
        tables = [np.c_[it.cells, it.owners, it.parts].tolist() for it in places]
        return {"tiles": {"tables": tables, "panels": panels}}
    rings = {} if step.drawn.arrangement.pieces is None else {"rings": _rings(step)}
    return {"boxes": step.boxes.round(7).tolist(), **rings}


def _rings(step: EditStep) -> list[list[list[list[list[float]]]]]:
    """By panel and region, moved and scaled as the step's boxes are."""
    found = []
    for shapes, boxes in zip(step.settled.cartogram.shapes, step.boxes, strict=True):
        room, box = shapes.rooms[0], boxes[0]
        scale = (box[2] - box[0]) / (room[2] - room[0])
        drawn = [
            [(ring - room[:2]) * scale + box[:2] for ring in shapes.rings(region)]
            for region in range(len(shapes.rooms))
        ]
        waiting = [[it[[[0, 1], [2, 1], [2, 3], [0, 3]]]] for it in boxes[len(drawn) :]]
        found.append([[ring.round(6).tolist() for ring in rings] for rings in drawn + waiting])
    return found


def _fills(drawn: Cartogram, scene: Scene) -> list[list[str]]:
    """Only colours that tell neighbours apart depend on the layout."""
    if scene.style.shading:
        return [view.colours for view in scene.views]
    plain = neighbour_fills(drawn)
    return [
        view.colours
        if view.shares or view.panel.signed
        else list(map(BLANK_FILLS.get, view.kinds, plain))
        for view in scene.views
    ]


def _worded(session: Session, rules: Iterable[Rule]) -> list[str]:
    names = {region.id: region.name for region in session.project.geography.regions}
    return [rule.worded(names) for rule in rules]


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
