"""GIF and MP4 from one sequence of pictures, each of which is painted once."""

import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import lru_cache
from typing import Any, NamedTuple

from rectreport.common.feedback import Feedback
from rectreport.render.exports.canvas import Canvas
from rectreport.render.exports.gif import Gif
from rectreport.render.exports.painting import Painter, size_of, with_quick_hatching
from rectreport.render.exports.video import Video, planes
from rectreport.render.problems import setting

RATE = 25
"""Frames a second. A GIF counts in hundredths, so it can keep to this too."""
VIDEO_ZOOM = 1.5
REMEMBERED = 64
"""So many pictures are kept, for a move that goes back the way it came."""


class Shot(NamedTuple):
    draw: Callable[[], str]
    """Gives a whole SVG document, of the same size for every shot."""
    frames: int = 1
    rows: tuple[float, float] | None = None
    """If it is like the shot before outside this top and bottom, only the rest is painted."""


def film_files(
    painter: Painter,
    shots: Sequence[Shot],
    kinds: Sequence[str],
    name: str,
    canvas: Canvas | None,
    feedback: Feedback,
) -> dict[str, bytes]:
    """`name.gif` and `name.mp4`, or whichever of them is among the `kinds`."""
    from PIL import Image

    names = {kind: f"{name}.{kind}" for kind in ("gif", "mp4") if kind in kinds}
    if not names:
        return {}
    zoom = VIDEO_ZOOM if "mp4" in names and not canvas else 1
    first = shots[0].draw()
    small, large = size_of(first), size_of(first, zoom)
    with setting(painter.scene.project, f"--export {','.join(names)}"), ExitStack() as stack:
        workers = stack.enter_context(painter.workers(large[0] * large[1]))
        gif = Gif(RATE) if "gif" in names else None
        video = stack.enter_context(Video(large, RATE)) if "mp4" in names else None
        png = lru_cache(REMEMBERED)(workers.png)

        def develop(job: tuple[str, int, int, int]) -> tuple[Any, int, int, int]:
            return Image.open(io.BytesIO(png(job[0]))).convert("RGB"), *job[1:]

        def jobs() -> Iterator[tuple[str, int, int, int]]:
            for svg, shot, done in _distinct(shots):
                strip, top = _strip(svg, shot.rows) if shot.rows else (svg, 0)
                prepared = with_quick_hatching(painter.prepared(strip, zoom))
                yield prepared, round(top * zoom), shot.frames, done

        image = Image.new("RGB", large)
        with feedback.task(f"Drawing {' and '.join(names.values())}") as progress:
            for strip, top, frames, done in workers.map(develop, jobs()):
                image.paste(strip, (0, top))
                if gif:
                    gif.add(image.resize(small, Image.Resampling.HAMMING), frames)
                if video:
                    video.add(planes(image), frames)
                progress(done / len(shots))
        films = {"gif": gif, "mp4": video}
        return {names[kind]: film.finish() for kind, film in films.items() if film}


def _distinct(shots: Sequence[Shot]) -> Iterator[tuple[str, Shot, int]]:
    """Each run of equal pictures as one shot, and how many shots are done with it."""
    svg, run = shots[0].draw(), shots[0]
    for done, shot in enumerate(shots[1:], 1):
        if (following := shot.draw()) == svg:
            run = run._replace(frames=run.frames + shot.frames)
        else:
            yield svg, run, done
            svg, run = following, shot
    yield svg, run, len(shots)


def _strip(svg: str, rows: tuple[float, float]) -> tuple[str, int]:
    """Those rows of a document, and their top. Even numbers stay whole at the video's zoom."""
    width, height = size_of(svg)
    top, bottom = max(2 * math.floor(rows[0] / 2), 0), min(2 * math.ceil(rows[1] / 2), height)
    svg = re.sub(r' height="[\d.]+"', f' height="{bottom - top}"', svg, count=1)
    box = f'viewBox="0 {top} {width} {bottom - top}"'
    return re.sub(r'viewBox="[^"]*"', box, svg, count=1), top
