"""PNG, GIF and MP4, drawn from the same SVG by resvg."""

import io
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from rectreport.common.phrases import suggestion
from rectreport.model.project import Project
from rectreport.render.animation.keyframes import Move
from rectreport.render.animation.morph import still_frames
from rectreport.render.html.links import panel_path
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.theme import DEFAULT_FONT
from rectreport.render.svg.elements import Element, document
from rectreport.render.svg.sheets import multiples_svg, panel_svg
from rectreport.render.text.metrics import Ruler

KINDS = ("png", "gif", "mp4")
STAND_IN_FONTS = ("Arimo", "Nimbus Sans", "Noto Sans", "DejaVu Sans", "FreeSans", "Segoe UI")
GIF_RATE, VIDEO_RATE, VIDEO_ZOOM = 20, 25, 1.5
LARGEST_PNG_SIDE = 16000


def check_exports(project: Project, kinds: Sequence[str]) -> None:
    for kind in kinds:
        with setting(project, f"--export {kind}"):
            if kind not in KINDS:
                raise SettingError(f"there is no such format. {suggestion(kind, KINDS)}")
            if kind != "png" and len(project.panels) < 2:
                raise SettingError("an animation needs two panels or more. Add one, or use png.")
            if not (find_spec("resvg_py") and find_spec("PIL")):
                raise SettingError(
                    "this needs the export extra. Install it with: pip install resvg-py pillow"
                )
            if kind == "mp4" and not shutil.which("ffmpeg"):
                raise SettingError("ffmpeg is not on PATH. Install it, or export a gif instead.")
            if not any(map(_draws_text, (DEFAULT_FONT, *STAND_IN_FONTS))):
                raise SettingError(
                    "no font for the labels is installed. Install Arial or Liberation Sans "
                    "(the package fonts-liberation on Debian and Ubuntu)."
                )


def export_files(scene: Scene, moves: list[Move], kinds: Sequence[str]) -> dict[str, bytes]:
    scene = _with_installed_font(scene)
    files = {}
    if "png" in kinds:
        files["multiples.png"] = _sharp_png(multiples_svg(scene))
        for view in scene.views:
            files[panel_path(view, "png")] = _sharp_png(panel_svg(scene, view))
    if "gif" in kinds:
        files["morph.gif"] = _gif(still_frames(scene, moves, GIF_RATE))
    if "mp4" in kinds:
        with setting(scene.project, "--export mp4"):
            files["morph.mp4"] = _mp4(still_frames(scene, moves, VIDEO_RATE))
    return files


def _png(svg: str, zoom: float = 1) -> bytes:
    import resvg_py

    return bytes(resvg_py.svg_to_bytes(svg_string=svg, zoom=zoom))


def _sharp_png(svg: str) -> bytes:
    from xml.etree.ElementTree import fromstring

    height = float(fromstring(svg).attrib["height"])
    return _png(svg, min(2, LARGEST_PNG_SIDE / height))


def _image(svg: str) -> Any:
    from PIL import Image

    return Image.open(io.BytesIO(_png(svg)))


@cache
def _draws_text(font: str) -> bool:
    """resvg leaves text out without a word when it finds none of its fonts."""
    sample = Element("text", text="H", y=16, font_size=16, font_family=font)
    return _image(document(20, 20, [sample])).getbbox() is not None


def _with_installed_font(scene: Scene) -> Scene:
    """Follow the theme's fonts with one that this machine has, and measure for it."""
    look = scene.style.look
    installed = next(filter(_draws_text, (DEFAULT_FONT, *STAND_IN_FONTS)))
    if not _draws_text(look.font):
        look = replace(look, font=installed, ruler=Ruler(installed))
    if not _draws_text(look.heading_font):
        look = replace(look, heading_font=installed, heading_ruler=Ruler(installed))
    labellers = [replace(labeller, ruler=look.ruler) for labeller in scene.labellers]
    return replace(scene, style=replace(scene.style, look=look), labellers=labellers)


def _gif(frames: Iterable[tuple[str, int]]) -> bytes:
    from PIL import Image

    def images() -> Iterator[Any]:
        for svg, stay in frames:
            image = _image(svg).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE)
            image.info["duration"] = stay * 1000 // GIF_RATE
            yield image

    buffer, pictures = io.BytesIO(), images()
    next(pictures).save(buffer, "GIF", save_all=True, append_images=pictures, loop=0)
    return buffer.getvalue()


def _mp4(frames: Iterable[tuple[str, int]]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        pictures, video = Path(folder, "frames"), Path(folder, "morph.mp4")
        with pictures.open("wb") as stream:
            for svg, stay in frames:
                stream.write(_png(svg, VIDEO_ZOOM) * stay)
        command = ["ffmpeg", "-nostdin", "-v", "error", "-f", "image2pipe", "-c:v", "png"]
        command += ["-framerate", str(VIDEO_RATE), "-i", str(pictures), "-pix_fmt", "yuv420p"]
        command += ["-preset", "veryfast", "-crf", "18", "-movflags", "+faststart"]
        command += ["-fflags", "+bitexact", str(video)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise SettingError(
                f"ffmpeg failed: {done.stderr.strip()[-300:]}\nInstall one that has libx264."
            )
        return video.read_bytes()
