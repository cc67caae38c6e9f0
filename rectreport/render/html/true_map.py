"""The true map for a page's script, as `TrueMap` in templates/script/types.d.ts describes it."""

from typing import Any

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.render.animation.moves import FLOW
from rectreport.render.scene.scene import Scene
from rectreport.render.text.escaping import legal
from rectreport.render.truemap.flows import FADE, Scrap
from rectreport.render.truemap.outlines import GRID
from rectreport.render.truemap.pairing import STEPS


def true_map_data(scene: Scene) -> dict[str, Any]:
    true_map, words = scene.true_map, scene.style.words
    lands = []
    for land, islands, holes in zip(true_map.lands, true_map.islands, true_map.holes, strict=True):
        scraps = [list(map(_scrap, each)) for each in (islands, holes)]
        rest = scraps if holes else scraps[: bool(islands)]
        lands.append([_points(land.main), _points(land.room.reshape(2, 2)), *rest])
    # Panels share many pairings, or all of them.
    by_panel, pairings = true_map.pairings, dict[str, int]()
    first = by_panel[scene.opening.panel.id]
    own = {
        legal(panel): [pairings.setdefault(packed(places), len(pairings)) for places in its]
        for panel, its in by_panel.items()
        if any(other is not first for other in by_panel.values())
    }
    return {
        "name": words("true_map"),
        "alt": words.table["true_picture"],
        "remark": words("how_true_map"),
        "grid": GRID,
        "steps": STEPS,
        "fade": FADE,
        "pace": vars(FLOW),
        "rows": true_map.rows,
        "order": true_map.order,
        "lands": lands,
        "pairings": list(pairings or map(packed, first)),
        "byPanel": own,
    }


def packed(rows: Ints) -> str:
    """The steps from each row to the next, in Google's encoding of polylines."""
    steps = np.diff(rows, axis=0, prepend=0).ravel()
    letters = []
    for bits in np.where(steps < 0, ~(steps << 1), steps << 1).tolist():
        while bits >= 32:
            letters.append(63 + 32 + bits % 32)
            bits //= 32
        letters.append(63 + bits)
    return bytes(letters).decode()


def _points(ring: Floats) -> str:
    return packed(np.rint(ring / GRID).astype(int))


def _scrap(scrap: Scrap) -> list[Any]:
    return [_points(scrap.ring), *scrap.landing.tolist()]
