"""From SVG to pixels with resvg, in the project's fonts or the nearest that this machine has."""

import io
import re
import tempfile
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from rectreport.model.project import Project
from rectreport.render.exports.glyphs import Face, with_stand_ins
from rectreport.render.problems import SettingError
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.theme import DEFAULT_FONT, resolve_look
from rectreport.render.svg.elements import Element, document
from rectreport.render.text.fonts import Stack, characters_of, plain_files
from rectreport.render.text.metrics import Ruler

INSTALLED_FONTS = (
    DEFAULT_FONT, "Arimo", "Nimbus Sans", "Noto Sans", "DejaVu Sans", "FreeSans", "Segoe UI",
)  # fmt: skip
SIDE = re.compile(r'(?<= )(width|height)="([\d.]+)"')
"""The first two are those of the whole picture."""


def check_painting(project: Project) -> None:
    if not (find_spec("resvg_py") and find_spec("PIL")):
        raise SettingError(
            "this needs the export extra. Install it with: pip install resvg-py pillow"
        )
    if not (resolve_look(project).ruler.carried or any(map(_draws_text, INSTALLED_FONTS))):
        raise SettingError(
            "no font for the labels is installed. Install Arial or Liberation Sans "
            "(the package fonts-liberation on Debian and Ubuntu), or name a font file in `theme`."
        )


class Painter:
    def __init__(self, scene: Scene) -> None:
        self.scene = replace(_with_installed_fonts(scene), font_rules="")
        """What to draw from: it is measured in the fonts that will be used."""
        asked, used = scene.style.look, self.scene.style.look
        fonts = scene.project.presentation.fonts
        self._body = Face(used.ruler, Stack(asked.font, fonts))
        self._heading = Face(used.heading_ruler, Stack(asked.heading_font, fonts))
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

    def png(self, svg: str, zoom: float = 1) -> bytes:
        import resvg_py

        font, language = self.scene.style.look.font, self.scene.style.language.locale.language
        svg = with_stand_ins(svg, self._body, self._heading, font, language)
        # Older versions of resvg-py take only a whole number for their own `zoom`.
        svg = SIDE.sub(lambda side: f'{side[1]}="{round(float(side[2]) * zoom)}"', svg, count=2)
        return bytes(resvg_py.svg_to_bytes(svg_string=svg, font_files=self._fonts))


@cache
def _draws_text(font: str) -> bool:
    """resvg leaves text out without a word when it finds none of its fonts."""
    import resvg_py
    from PIL import Image

    sample = Element("text", text="H", y=16, font_size=16, font_family=font)
    png = bytes(resvg_py.svg_to_bytes(svg_string=document(20, 20, [sample])))
    return Image.open(io.BytesIO(png)).getbbox() is not None


def _with_installed_fonts(scene: Scene) -> Scene:
    """A font that is neither carried nor installed gives way to one that this machine has."""
    look = scene.style.look
    installed = next(filter(_draws_text, INSTALLED_FONTS), look.font)
    if not (look.ruler.carried or _draws_text(look.font)):
        look = replace(look, font=installed, ruler=Ruler(installed))
    if not (look.heading_ruler.carried or _draws_text(look.heading_font)):
        look = replace(look, heading_font=installed, heading_ruler=Ruler(installed))
    labellers = [replace(labeller, ruler=look.ruler) for labeller in scene.labellers]
    return replace(scene, style=replace(scene.style, look=look), labellers=labellers)
