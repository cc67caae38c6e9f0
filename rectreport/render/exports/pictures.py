"""PNG, GIF and MP4, drawn from the same SVG by resvg."""

import io
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import fromstring

from rectreport.common.phrases import suggestion
from rectreport.model.project import Project
from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.morph import still_frames
from rectreport.render.exports.canvas import PREVIEW, PREVIEW_FILE, Canvas, Size, parse_size
from rectreport.render.exports.painting import Painter, check_painting
from rectreport.render.html.links import panel_path
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.scene import Scene
from rectreport.render.svg.sheets import multiples_svg, panel_svg, panel_svgs

KINDS = ("png", "gif", "mp4")
GIF_RATE, VIDEO_RATE, VIDEO_ZOOM = 20, 25, 1.5
LARGEST_PNG_SIDE = 16000
VIDEO_COLOURS = (
    "-vf", "scale=out_color_matrix=bt709:flags=accurate_rnd+bicubic", "-colorspace", "bt709",
    "-color_primaries", "bt709", "-color_trc", "iec61966-2-1", "-color_range", "tv",
)  # fmt: skip
"""Left unsaid, ffmpeg encodes by one standard and players decode by another, and colours shift."""


def check_exports(project: Project, kinds: Sequence[str], size: Size = None) -> list[str]:
    """Returns remarks on the exports, if they can be made."""
    with setting(project, "--size"):
        canvas = parse_size(size)
        if canvas and not kinds:
            raise SettingError("it applies to exported pictures. Add --export png, gif or mp4.")
    for kind in kinds:
        with setting(project, f"--export {kind}"):
            if kind not in KINDS:
                raise SettingError(f"there is no such format. {suggestion(kind, KINDS)}")
            if kind != "png" and len(project.panels) < 2:
                raise SettingError("an animation needs two panels or more. Add one, or use png.")
            if kind == "mp4" and not shutil.which("ffmpeg"):
                raise SettingError("ffmpeg is not on PATH. Install it, or export a gif instead.")
            check_painting(project)
    if project.presentation.preview:
        with setting(project, "preview"):
            check_painting(project)
    if "mp4" in kinds and not _is_even(canvas):
        return ["--size: some phones cannot play a video whose width or height is odd."]
    return []


def export_files(
    scene: Scene, moves: list[Move], kinds: Sequence[str], size: Size = None
) -> dict[str, bytes]:
    files, canvas = {}, parse_size(size)
    with Painter(scene) as painter:
        scene = painter.scene

        def still(svg: str) -> bytes:
            height = float(fromstring(svg).attrib["height"])
            return painter.png(svg, 1 if canvas else min(2, LARGEST_PNG_SIDE / height))

        if scene.project.presentation.preview:
            files[PREVIEW_FILE] = painter.png(panel_svg(scene, scene.opening, PREVIEW))
        if "png" in kinds:
            files["multiples.png"] = still(multiples_svg(scene, canvas))
            files |= {panel_path(v, "png"): still(svg) for v, svg in panel_svgs(scene, canvas)}
        if "gif" in kinds:
            frames = still_frames(scene, moves, GIF_RATE, canvas)
            files["morph.gif"] = _gif((painter.png(svg), stay) for svg, stay in frames)
        if "mp4" in kinds:
            frames, zoom = (
                still_frames(scene, moves, VIDEO_RATE, canvas),
                1 if canvas else VIDEO_ZOOM,
            )
            with setting(scene.project, "--export mp4"):
                pictures = ((painter.png(svg, zoom), stay) for svg, stay in frames)
                files["morph.mp4"] = _mp4(pictures, "yuv420p" if _is_even(canvas) else "yuv444p")
    return files


def _is_even(canvas: Canvas | None) -> bool:
    """Video usually shares one colour among each two by two pixels."""
    return not any(side % 2 for side in canvas or ())


def _gif(frames: Iterable[tuple[bytes, int]]) -> bytes:
    from PIL import Image

    def images() -> Iterator[Any]:
        for png, stay in frames:
            image = (
                Image.open(io.BytesIO(png)).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE)
            )
            image.info["duration"] = stay * 1000 // GIF_RATE
            yield image

    buffer, pictures = io.BytesIO(), images()
    next(pictures).save(buffer, "GIF", save_all=True, append_images=pictures, loop=0)
    return buffer.getvalue()


def _mp4(frames: Iterable[tuple[bytes, int]], pixels: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        pictures, video = Path(folder, "frames"), Path(folder, "morph.mp4")
        with pictures.open("wb") as stream:
            for png, stay in frames:
                stream.write(png * stay)
        command = ["ffmpeg", "-nostdin", "-v", "error", "-f", "image2pipe", "-c:v", "png"]
        command += ["-framerate", str(VIDEO_RATE), "-i", str(pictures), "-pix_fmt", pixels]
        command += [*VIDEO_COLOURS, "-preset", "veryfast", "-crf", "18", "-movflags", "+faststart"]
        command += ["-fflags", "+bitexact", str(video)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise SettingError(
                f"ffmpeg failed: {done.stderr.strip()[-300:]}\nInstall one that has libx264."
            )
        return video.read_bytes()
