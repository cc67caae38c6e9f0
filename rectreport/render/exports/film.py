"""GIF and MP4 from one sequence of pictures, each of which is painted once."""

import io
import math
import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from rectreport.common.arrays import Ints
from rectreport.common.feedback import Feedback
from rectreport.errors import SettingError, setting
from rectreport.render.exports.painting import Painter, size_of, with_quick_hatching
from rectreport.render.sizes import Canvas

RATE = 25
"""Frames a second. A GIF counts in hundredths, so it can keep to this too."""
VIDEO_ZOOM = 1.5
REMEMBERED = 64
"""So many pictures are kept, for a move that goes back the way it came."""
MOST_COLOURS, LONGEST_STAY = 255, 0xFFFF
CLOSE_ENOUGH, FEW_PIXELS = 10, 400
"""A colour on few pixels, as at a smoothed edge, may be replaced by one that is this near."""
KEEP_PIXELS = 1
FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
ENCODER = "libx264"
COLOURS = (
    "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
    "-color_range", "tv", "-chroma_sample_location", "center",
)  # fmt: skip
"""Left unsaid, players guess the standard, and colours shift."""
LUMA = np.array([0.2126, 0.7152, 0.0722])
TO_BT709 = (
    *(LUMA * 219 / 255), 16,
    *(((0, 0, 1) - LUMA) / (1 - LUMA[2]) * 112 / 255), 128,
    *(((1, 0, 0) - LUMA) / (1 - LUMA[0]) * 112 / 255), 128,
)  # fmt: skip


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


class Gif:
    """Pillow's own writer would hold every frame in memory until the last."""

    def __init__(self, rate: int) -> None:
        self._rate, self._frames = rate, 0
        self._chunks: list[bytes] = []
        self._before: Any = None

    def add(self, image: Any, frames: int) -> None:
        """`image` is in RGB, and stays for so many frames."""
        from PIL import GifImagePlugin, Image

        pixels = np.frombuffer(image.tobytes("raw", "RGBX"), "<u4").reshape(image.height, -1)
        if self._before is None:
            self._chunks += [b"GIF89a", struct.pack("<HHBBB", *image.size, 0x70, 0, 0), FOR_EVER]
            changed = np.ones(pixels.shape, dtype=bool)
        else:
            changed = pixels != self._before
            changed[0, 0] |= not changed.any()
        self._before = pixels
        rows, columns = (np.flatnonzero(changed.any(axis=axis)) for axis in (1, 0))
        window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        palette, places = _palette(pixels[changed])
        indices = np.full(changed[window].shape, len(palette), dtype=np.uint8)
        indices[changed[window]] = places
        patch = Image.fromarray(indices)
        patch.putpalette([*palette.ravel().tolist(), 0, 0, 0])
        start, self._frames = self._frames, self._frames + frames
        hundredths = round(100 * self._frames / self._rate) - round(100 * start / self._rate)
        self._chunks += GifImagePlugin.getdata(
            patch,
            (int(columns[0]), int(rows[0])),
            duration=10 * min(hundredths, LONGEST_STAY),
            transparency=len(palette),
            disposal=KEEP_PIXELS,
            include_color_table=True,
        )

    def finish(self) -> bytes:
        return b"".join([*self._chunks, b";"])


def _palette(pixels: Any) -> tuple[Ints, Ints]:
    """Colours for these pixels, and each one's place among them.

    The colour that is missed most is added next. So fills are exact, and leave no trail where
    they meet the same fill from an earlier frame.
    """
    packed, places, counts = np.unique(pixels, return_inverse=True, return_counts=True)
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int32)
    allowed = np.where(counts > FEW_PIXELS, 0, CLOSE_ENOUGH**2)
    errors, nearest = np.full(len(packed), 3 * 256**2), np.zeros(len(packed), dtype=int)
    red, green, blue = colours.T.copy()
    chosen: list[int] = []
    while len(chosen) < MOST_COLOURS and (missed := counts * errors * (errors > allowed)).any():
        k = int(missed.argmax())
        distances = (red - red[k]) ** 2 + (green - green[k]) ** 2 + (blue - blue[k]) ** 2
        nearest[distances < errors] = len(chosen)
        errors = np.minimum(errors, distances)
        chosen.append(k)
    return colours[chosen].astype(int), nearest[places]


def check_video() -> None:
    if not shutil.which("ffmpeg"):
        raise SettingError("ffmpeg is not on PATH. Install it, or export a gif instead.")
    command = ["ffmpeg", "-nostdin", "-hide_banner", "-encoders"]
    try:
        listed = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise SettingError(f"ffmpeg cannot be run: {error.strerror}. Install it again.") from None
    if listed.returncode:
        raise SettingError(f"ffmpeg cannot be run: {listed.stderr.strip()[-300:]}")
    if not re.search(rf"^\s*V\S*\s+{ENCODER}\s", listed.stdout, re.MULTILINE):
        raise SettingError(
            f"{shutil.which('ffmpeg')} lacks the H.264 encoder {ENCODER}. Install an ffmpeg that "
            "has it (`ffmpeg -encoders` lists them), or export a gif instead."
        )


def is_even(size: tuple[int, ...]) -> bool:
    """Video usually shares one colour among each two by two pixels."""
    return not any(side % 2 for side in size)


def planes(image: Any) -> bytes:
    """An RGB image as the encoder takes it. A frame that stays is then converted only once."""
    luma, *chroma = image.convert("RGB", TO_BT709).split()
    shared = [plane.reduce(2) for plane in chroma] if is_even(image.size) else chroma
    return b"".join(plane.tobytes() for plane in (luma, *shared))


class Video:
    def __init__(self, size: tuple[int, int], rate: int) -> None:
        self._folder = tempfile.TemporaryDirectory()
        self._file, self._log = (Path(self._folder.name, name) for name in ("film.mp4", "log"))
        command = ["ffmpeg", "-nostdin", "-v", "error", "-f", "rawvideo", "-framerate", str(rate)]
        command += ["-pixel_format", "yuv420p" if is_even(size) else "yuv444p"]
        # From version 7.1, ffmpeg takes the tags from its input. Earlier ones need them after it.
        command += ["-video_size", f"{size[0]}x{size[1]}", *COLOURS]
        command += ["-i", "pipe:0", "-c:v", ENCODER, *COLOURS]
        command += ["-preset", "veryfast", "-crf", "18", "-movflags", "+faststart"]
        command += ["-fflags", "+bitexact", str(self._file)]
        with self._log.open("wb") as log:
            self._ffmpeg = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._folder, suppress(OSError), self._ffmpeg:
            self._ffmpeg.kill()

    def add(self, picture: bytes, frames: int) -> None:
        """`picture` is from `planes`, and stays for so many frames."""
        assert self._ffmpeg.stdin
        try:
            for _ in range(frames):
                self._ffmpeg.stdin.write(picture)
        except OSError:
            raise self._failure() from None

    def finish(self) -> bytes:
        self._ffmpeg.communicate()
        if self._ffmpeg.returncode:
            raise self._failure()
        return self._file.read_bytes()

    def _failure(self) -> SettingError:
        status = self._ffmpeg.wait()
        said = self._log.read_text(errors="replace").strip()[-300:]
        return SettingError(f"ffmpeg failed: {said or f'it ended with status {status}.'}")
