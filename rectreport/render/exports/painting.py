"""From SVG to pixels with resvg, in the project's fonts or the nearest that this machine has."""

import io
import math
import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Self
from xml.etree.ElementTree import fromstring

from rectreport.errors import SettingError
from rectreport.model.project import Project
from rectreport.render.exports.glyphs import Face, with_stand_ins
from rectreport.render.exports.paint_process import paint
from rectreport.render.exports.workers import Workers
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.style import DEFAULT_FONT, resolve_look
from rectreport.render.sizes import LONGEST_SIDE, POINTS, Paper
from rectreport.render.svg.drawing import HATCHING
from rectreport.render.svg.elements import Element, document
from rectreport.render.text.fonts import Stack, characters_of, plain_files
from rectreport.render.text.metrics import Ruler

INSTALLED_FONTS = (
    DEFAULT_FONT, "Arimo", "Nimbus Sans", "Noto Sans", "DejaVu Sans", "FreeSans", "Segoe UI",
)  # fmt: skip
SIDE = re.compile(r'(?<= )(width|height)="([\d.]+)[a-z]*"')
"""The first two are those of the whole picture."""
HATCH_PATTERN = re.compile(f'<pattern [^>]*id="{HATCHING}".*?</pattern>')
SOFT_EDGE = 0.1
LARGEST_PNG_SIDE, PRINT_DENSITY = 16000, 300
WIDEST_PNG_MM = 1000


def missing_extra() -> SettingError:
    return SettingError(
        "this needs the export extra. Install it with: pip install resvg-py pillow typst"
    )


def check_painting(project: Project) -> None:
    if not (find_spec("resvg_py") and find_spec("PIL")):
        raise missing_extra()
    if not (resolve_look(project).ruler.carried or any(map(_draws_text, INSTALLED_FONTS))):
        raise SettingError(
            "no font for the labels is installed. Install Arial or Liberation Sans "
            "(the package fonts-liberation on Debian and Ubuntu), or name a font file in `theme`."
        )


class Painter:
    last_resorts: Sequence[str] = INSTALLED_FONTS
    shifts_figures = True
    """Whether a raised or lowered figure that the font lacks is made from its plain one."""

    def __init__(self, scene: Scene) -> None:
        self.scene = replace(self._with_installed_fonts(scene), font_rules="")
        """What to draw from: it is measured in the fonts that will be used."""
        asked, used = scene.style.look, self.scene.style.look
        fonts = scene.project.presentation.fonts
        self._body = Face(used.ruler, Stack(asked.font, fonts), self.shifts_figures)
        self._heading = Face(
            used.heading_ruler, Stack(asked.heading_font, fonts), self.shifts_figures
        )
        self._folder = tempfile.TemporaryDirectory()
        self._fonts = []
        if fonts:
            characters = characters_of(scene.project, scene.style.words, scene.style.language)
            for number, content in enumerate(plain_files(fonts, characters)):
                path = Path(self._folder.name, f"{number}.ttf")
                path.write_bytes(content)
                self._fonts.append(str(path))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()

    def workers(self, pixels: float) -> Workers:
        return Workers(self._fonts, pixels)

    def is_installed(self, font: str) -> bool:
        return _draws_text(font)

    def _with_installed_fonts(self, scene: Scene) -> Scene:
        """A font that is neither carried nor installed gives way to one that this machine has."""
        look = scene.style.look
        installed = next(filter(self.is_installed, self.last_resorts), look.font)
        ruler = Ruler(None if installed == DEFAULT_FONT else installed)
        if not (look.ruler.carried or self.is_installed(look.font)):
            look = replace(look, font=installed, ruler=ruler)
        if not (look.heading_ruler.carried or self.is_installed(look.heading_font)):
            look = replace(look, heading_font=installed, heading_ruler=ruler)
        labellers = [replace(labeller, ruler=look.ruler) for labeller in scene.labellers]
        return replace(scene, style=replace(scene.style, look=look), labellers=labellers)

    def with_fonts(self, svg: str) -> str:
        font, language = self.scene.style.look.font, self.scene.style.language.locale.language
        return with_stand_ins(svg, self._body, self._heading, font, language)

    def prepared(self, svg: str, zoom: float = 1) -> str:
        """For the workers."""
        # Older versions of resvg-py take only a whole number for their own `zoom`.
        return with_sides(self.with_fonts(svg), zoom)

    def png(self, svg: str, zoom: float = 1) -> bytes:
        return paint(self.prepared(svg, zoom), self._fonts)

    def pngs(self, pictures: Sequence[tuple[str, float]]) -> Iterator[bytes]:
        """From each SVG and its zoom, on every core."""
        largest = max((math.prod(size_of(*picture)) for picture in pictures), default=0)
        with self.workers(largest) as workers:
            yield from workers.map(workers.png, (self.prepared(*picture) for picture in pictures))


def size_of(svg: str, zoom: float = 1) -> tuple[int, int]:
    sides = {side[1]: round(float(side[2]) * zoom) for side in islice(SIDE.finditer(svg), 2)}
    return sides["width"], sides["height"]


def with_sides(svg: str, zoom: float) -> str:
    """In pixels, each `zoom` times what it says."""
    return SIDE.sub(lambda side: f'{side[1]}="{round(float(side[2]) * zoom)}"', svg, count=2)


def zoom_for(svg: str, paper: Paper | None) -> float:
    """For a PNG that is sharp in print, or on a fine screen."""
    wanted = PRINT_DENSITY * POINTS[paper.unit] / POINTS["in"] if paper else 2
    width, height = size_of(svg)
    by_area = LONGEST_SIDE / math.sqrt(width * height)
    return min(wanted, by_area, LARGEST_PNG_SIDE / (max(width, height) if paper else height))


def check_printed_png(paper: Paper | None) -> None:
    if paper and round(paper.points / POINTS["mm"], 6) > WIDEST_PNG_MM:
        raise SettingError(
            f"a PNG can be printed at most {WIDEST_PNG_MM}mm wide. Export a PDF, which is sharp "
            "at any size."
        )


def with_density(png: bytes, paper: Paper | None) -> bytes:
    """So that it is placed at its printed width."""
    from PIL import Image

    if paper is None:
        return png
    image, buffer = Image.open(io.BytesIO(png)), io.BytesIO()
    image.save(buffer, "PNG", dpi=(image.width * POINTS["in"] / paper.points,) * 2)
    return buffer.getvalue()


def with_quick_hatching(svg: str) -> str:
    """The same stripes as a gradient, since a pattern takes a third of a frame's time to paint."""

    def gradient(found: re.Match[str]) -> str:
        pattern = fromstring(found[0])
        period, stripe = float(pattern.attrib["width"]), pattern[0].attrib
        end, opacity = float(stripe["width"]) / period, float(stripe["opacity"])
        steps = ((0, 0), (SOFT_EDGE, opacity), (end, opacity), (end + SOFT_EDGE, 0))
        stops = [
            Element("stop", offset=at, stop_color=stripe["fill"], stop_opacity=level)
            for at, level in steps
        ]
        stripes = Element(
            "linearGradient",
            stops,
            id=HATCHING,
            x2=period,
            gradientUnits="userSpaceOnUse",
            gradientTransform=pattern.attrib["patternTransform"],
            spreadMethod="repeat",
        )
        return str(stripes.tostring())

    return HATCH_PATTERN.sub(gradient, svg, count=1)


@cache
def _draws_text(font: str) -> bool:
    """resvg leaves text out without a word when it finds none of its fonts."""
    import resvg_py
    from PIL import Image

    sample = Element("text", text="H", y=16, font_size=16, font_family=font)
    png = bytes(resvg_py.svg_to_bytes(svg_string=document(20, 20, [sample])))
    return Image.open(io.BytesIO(png)).getbbox() is not None
