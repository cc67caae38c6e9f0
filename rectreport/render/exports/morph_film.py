"""The morph as plain pictures, for GIF and MP4."""

from functools import partial

import numpy as np

from rectreport.render.animation.morph import true_views
from rectreport.render.animation.moves import FLOW, LAST_LOOK, Move, legs_of, pace_for
from rectreport.render.exports import film
from rectreport.render.exports.film import Shot
from rectreport.render.scene.scene import Scene
from rectreport.render.sizes import Canvas
from rectreport.render.svg.sheets import one_at_a_time

STROKES = 8
"""How far outlines and labels may reach beyond the land."""


def morph_shots(scene: Scene, moves: list[Move], canvas: Canvas | None = None) -> list[Shot]:
    true = true_views(scene)
    sheet, stage = one_at_a_time(scene, [*scene.views, *true], scene.scale_note, canvas)

    def draw(move: Move, share: float, resting: bool) -> str:
        view = move.nearest(share)
        moving = None if resting else move.frame(share)
        picture = stage.picture(stage.pen.panel(view, "frame", moving), "map")
        return sheet.document([*stage.words(view, "frame"), picture])

    def draw_true(end: int, truth: float) -> str:
        view = scene.flowing(scene.views[-end], truth)
        picture = stage.picture(stage.pen.panel(view, "frame"), "map")
        return sheet.document([*stage.words(true[2 * end + (truth < 0.5)], "frame"), picture])

    def rows(*edges: float) -> tuple[float, float]:
        top, bottom = (sheet.corner[1] + stage.level(y) for y in (min(edges), max(edges)))
        return (top - STROKES) * sheet.zoom, (bottom + STROKES) * sheet.zoom

    def flow(end: int) -> list[Shot]:
        """Into the first panel, or out of the last."""
        count = _frames(FLOW.move)
        truths = [FLOW.share_at(frame / count) for frame in range(1, count)][:: 1 if end else -1]
        moved = rows(*scene.true_map.rows, *scene.views[-end].land_rows)
        return [
            Shot(partial(draw_true, end, truth), 1, moved if same else None)
            for truth, same in zip(truths, _same_words(truths), strict=True)
        ]

    pace, shots = pace_for(len(scene.views)), []
    for move, rest, seconds in legs_of(scene, moves):
        count = 1 if move.start is move.end else _frames(seconds)
        shares = [pace.share_at(frame / count) for frame in range(bool(rest), count)]
        frames = move.way.keyframes.values()
        reach = np.concatenate(
            [(*it.rows, it.rooms[:, 1].min(), it.rooms[:, 3].max()) for it in frames]
        )
        moved = rows(*reach)
        shots += [Shot(partial(draw, move, 0, True), _frames(rest))] * bool(rest)
        shots += [
            Shot(partial(draw, move, share, False), 1, moved if same else None)
            for share, same in zip(shares, _same_words(shares), strict=True)
        ]
    if not true:
        return shots
    first, last = (partial(draw_true, end, 1) for end in (0, 1))
    return [
        Shot(first, _frames(FLOW.rest)),
        *flow(0),
        *shots,
        *flow(1),
        Shot(last, _frames(LAST_LOOK)),
    ]


def _same_words(shares: list[float]) -> list[bool]:
    """For each frame of a move, whether the one before had its caption. That changes half way."""
    return [k > 0 and (shares[k - 1] < 0.5) == (share < 0.5) for k, share in enumerate(shares)]


def _frames(seconds: float) -> int:
    return max(round(seconds * film.RATE), 1)
