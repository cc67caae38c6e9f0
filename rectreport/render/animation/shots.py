"""The morph as plain pictures, for GIF and MP4."""

from functools import partial

from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.timing import loop, pace_for
from rectreport.render.exports import film
from rectreport.render.exports.canvas import Canvas
from rectreport.render.exports.film import Shot
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.sheets import one_at_a_time


def morph_shots(scene: Scene, moves: list[Move], canvas: Canvas | None = None) -> list[Shot]:
    sheet, stage = one_at_a_time(scene, scene.views, scene.scale_note, canvas)

    def draw(move: Move, share: float, resting: bool) -> str:
        view = move.nearest(share)
        moving = None if resting else (move.at(share), move.fractions_at(share))
        picture = stage.picture(stage.pen.panel(view, "frame", moving), "map")
        return sheet.document([*stage.words(view, "frame"), picture])

    pace, shots = pace_for(len(moves)), []
    for place, rest, seconds in loop(len(moves), scene.project.presentation.open):
        count = _frames(seconds)
        for frame in range(count):
            resting = bool(rest) and not frame
            picture = partial(draw, moves[place], pace.share_at(frame / count), resting)
            shots.append(Shot(picture, _frames(rest) if resting else 1))
    return shots


def _frames(seconds: float) -> int:
    return max(round(seconds * film.RATE), 1)
