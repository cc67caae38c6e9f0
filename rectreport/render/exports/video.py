"""An MP4 in H.264, which ffmpeg encodes while the frames are still being painted."""

import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np

from rectreport.render.problems import SettingError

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
        command += ["-video_size", f"{size[0]}x{size[1]}", "-color_range", "tv"]
        command += ["-colorspace", "bt709", "-i", "pipe:0", "-c:v", ENCODER, *COLOURS]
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
