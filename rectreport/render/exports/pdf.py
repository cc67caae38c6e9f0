"""From SVG to PDF with Typst, which keeps the text as text and embeds its fonts."""

import html
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property
from importlib.util import find_spec
from typing import Any, cast

from rectreport.common.phrases import listing
from rectreport.errors import SettingError
from rectreport.render.exports.glyphs import TEXT
from rectreport.render.exports.painting import INSTALLED_FONTS, Painter, missing_extra
from rectreport.render.scene.scene import Scene
from rectreport.render.sizes import Paper

PAGE = b"""
#set document(title: sys.inputs.title, date: none)
#set text(lang: sys.inputs.language)
#set page(width: float(sys.inputs.width) * 1pt, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: 100%)
"""
"""Users' text reaches it only as inputs, which are never read as code."""
OWN_FONT = "Libertinus Serif"
"""It comes with Typst."""
GENERIC = {
    "serif": f"'Times New Roman', 'Liberation Serif', '{OWN_FONT}'",
    "monospace": "'Courier New', 'Liberation Mono', 'DejaVu Sans Mono'",
}


def check_pdf() -> None:
    if not find_spec("typst"):
        raise missing_extra()


class Press(Painter):
    """As a Painter, with the fonts that Typst finds."""

    last_resorts = (*INSTALLED_FONTS, f"'{OWN_FONT}'")
    shifts_figures = False

    def __init__(self, scene: Scene) -> None:
        look = scene.style.look
        look = replace(look, font=_named(look.font), heading_font=_named(look.heading_font))
        super().__init__(replace(scene, style=replace(scene.style, look=look)))

    def is_installed(self, font: str) -> bool:
        names = {name.strip("' ").casefold() for name in font.split(",")}
        return not names.isdisjoint(map(str.casefold, _system_fonts().families()))

    @cached_property
    def _book(self) -> Any:
        import typst

        return typst.Fonts(font_paths=[self._folder.name]) if self._fonts else _system_fonts()

    def pdf(self, svg: str, paper: Paper) -> bytes:
        import typst

        self._check_characters(svg)
        language = self.scene.style.language.locale.language
        inputs = {
            "svg": self.with_fonts(svg),
            "width": repr(paper.points),
            "title": self.scene.title.encode(errors="replace").decode(),
            "language": language if len(language) <= 3 else "en",
        }
        try:
            compiler = typst.Compiler(PAGE, font_paths=self._book, sys_inputs=inputs)
            # With tags, poppler complains of a syntax error.
            return cast(bytes, compiler.compile(pdf_tags=False))
        except RuntimeError as error:
            raise SettingError(f"Typst could not write it: {error}. Try another font.") from None

    def _check_characters(self, svg: str) -> None:
        """Typst prints a box for a character that no font has, and says nothing."""
        text = html.unescape(re.sub(r"<[^>]*>", "", "".join(TEXT.findall(svg))))
        wanted = {c for c in text if c > "\xff" and unicodedata.category(c) not in ("Cf", "Zs")}
        wanted -= {c for c in wanted if unicodedata.name(c, "").startswith("VARIATION SELECTOR")}
        files = dict.fromkeys(font.path for font in self._book.fonts() if font.path)
        if lacking := _not_in(wanted, files) - _in_own_font(wanted):
            raise SettingError(
                f"no installed font has {listing(sorted(lacking))}. Install one that does (such "
                "as fonts-noto-cjk or fonts-noto-core on Debian and Ubuntu), or name a font file "
                "in `theme`."
            )


def _named(font: str) -> str:
    """Typst does not know the generic families."""
    generic = font.rpartition(",")[2].strip().removeprefix("ui-")
    return f"{font}, {GENERIC[generic]}" if generic in GENERIC else font


def _not_in(characters: set[str], files: Iterable[str]) -> set[str]:
    left = set(characters)
    for file in files:
        if not left:
            break
        left -= {char for char in left if ord(char) in _codes(file)}
    return left


def _in_own_font(characters: set[str]) -> set[str]:
    """Latin, Greek and Cyrillic letters, punctuation, and raised and lowered figures."""
    return {c for c in characters if c < "\u0500" or "\u2010" <= c <= "\u208e" or c in "€−"}


@cache
def _codes(file: str) -> frozenset[int]:
    from fontTools.ttLib import TTFont, TTLibError

    try:
        with TTFont(file, fontNumber=0, lazy=True) as font:
            # Naming every glyph of a large font takes far longer than reading its characters.
            font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))
            return frozenset(font.getBestCmap() or ())
    except (TTLibError, OSError, KeyError):
        return frozenset()


@cache
def _system_fonts() -> Any:
    import typst

    return typst.Fonts()
