"""The morph as plain pictures, for GIF and MP4."""

from functools import partial

from rectreport.render.animation.keyframes import Move, legs_of
from rectreport.render.animation.prologue import true_views
from rectreport.render.animation.timing import FLOW, LAST_LOOK, pace_for
from rectreport.render.exports import film
from rectreport.render.exports.canvas import Canvas
from rectreport.render.exports.film import Shot
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.sheets import one_at_a_time


def morph_shots(scene: Scene, moves: list[Move], canvas: Canvas | None = None) -> list[Shot]:
    true = true_views(scene)
    sheet, stage = one_at_a_time(scene, [*scene.views, *true], scene.scale_note, canvas)

    def draw(move: Move, share: float, resting: bool) -> str:
        view = move.nearest(share)
        moving = None if resting else move.frame(share)
        picture = stage.picture(stage.pen.panel(view, "frame", moving), "map")
        return sheet.document([*stage.words(view, "frame"), picture])

    def draw_true(end: int, truth: float) -> str:
        view = scene.true_map.view(scene.views[-end], truth)
        picture = stage.picture(stage.pen.panel(view, "frame"), "map")
        return sheet.document([*stage.words(true[2 * end + (truth < 0.5)], "frame"), picture])

    pace, shots = pace_for(len(scene.views)), []
    for move, rest, seconds in legs_of(scene, moves):
        count = 1 if move.start is move.end else _frames(seconds)
        for frame in range(count):
            resting = bool(rest) and not frame
            picture = partial(draw, move, pace.share_at(frame / count), resting)
            shots.append(Shot(picture, _frames(rest) if resting else 1))
    if not true:
        return shots
    count = _frames(FLOW.move)
    truths = [FLOW.share_at(frame / count) for frame in range(1, count)]
    return [
        Shot(partial(draw_true, 0, 1), _frames(FLOW.rest)),
        *(Shot(partial(draw_true, 0, truth)) for truth in reversed(truths)),
        *shots,
        *(Shot(partial(draw_true, 1, truth)) for truth in truths),
        Shot(partial(draw_true, 1, 1), _frames(LAST_LOOK)),
    ]


def _frames(seconds: float) -> int:
    return max(round(seconds * film.RATE), 1)
