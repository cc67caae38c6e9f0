"""GIF and MP4 from one sequence of pictures, each of which is painted once."""

import io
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

        def develop(job: tuple[str, int, int]) -> tuple[Any, bytes, int, int]:
            svg, frames, done = job
            image = Image.open(io.BytesIO(png(svg))).convert("RGB")
            for_gif = image.resize(small, Image.Resampling.HAMMING) if gif else None
            return for_gif, planes(image) if video else b"", frames, done

        jobs = (
            (with_quick_hatching(painter.prepared(svg, zoom)), frames, done)
            for svg, frames, done in _distinct(shots)
        )
        with feedback.task(f"Drawing {' and '.join(names.values())}") as progress:
            for image, picture, frames, done in workers.map(develop, jobs):
                if gif:
                    gif.add(image, frames)
                if video:
                    video.add(picture, frames)
                progress(done / len(shots))
        films = {"gif": gif, "mp4": video}
        return {names[kind]: film.finish() for kind, film in films.items() if film}


def _distinct(shots: Sequence[Shot]) -> Iterator[tuple[str, int, int]]:
    """Each run of equal pictures, its frames, and how many shots are done with it."""
    svg, frames = shots[0].draw(), shots[0].frames
    for done, shot in enumerate(shots[1:], 1):
        if (following := shot.draw()) != svg:
            yield svg, frames, done
            svg, frames = following, 0
        frames += shot.frames
    yield svg, frames, len(shots)
