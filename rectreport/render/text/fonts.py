"""Font files that travel with a report: measuring in them, and cutting them down to size."""

import io
from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from functools import cache, lru_cache
from typing import Any

from rectreport.model.presentation import Font
from rectreport.model.project import Project
from rectreport.render.text.escaping import markdown_text
from rectreport.render.text.language import Language
from rectreport.render.text.metrics import Ruler
from rectreport.render.text.words import Words

REGULAR, BOLD = 400, 700
COMMON = (*range(0x20, 0x100), *range(0x2000, 0x2070), 0x20AC, 0x2212, 0xFFFD)
"""Latin-1, spaces and punctuation, which numbers and the search box may need."""
FAMILY_NAMES = (1, 16)
"""The records of a font's `name` table that hold its family."""


def ruler_for(families: str | None, fonts: Sequence[Font]) -> Ruler:
    """Exact if the first of the families is carried, and wide enough for any font if not."""
    first = (families or "").split(",")[0].strip("' ")
    faces = [_nearest(fonts, first, weight) for weight in (REGULAR, BOLD)]

    @cache
    def width(char: str, bold: bool) -> float | None:
        face = faces[bold]
        assert face is not None
        characters, glyphs, em = _metrics(face, BOLD if bold else REGULAR)
        return glyphs[characters[ord(char)]].width / em if ord(char) in characters else None

    return Ruler(families, width if faces[0] else None)


def characters_of(project: Project, words: Words, language: Language) -> frozenset[int]:
    """All that a report of this project could show."""
    presentation, locale = project.presentation, language.locale
    prose = (presentation.description, presentation.notes, presentation.source, presentation.byline)
    panels = (*project.panels, *project.undrawn)
    texts = [
        astuple(replace(presentation, fonts=(), other_names=())),
        list(map(markdown_text, prose)),
        [(region.id, region.name, region.short) for region in project.geography.regions],
        [(p.id, p.title, p.step, p.unit, p.format, [e.label for e in p.parts]) for p in panels],
        words.table,
        dict(locale.number_symbols["latn"]),
        [
            pattern.pattern
            for length in locale.compact_decimal_formats.values()
            for form in length.values()
            for pattern in form.values()
        ],
    ]
    return frozenset(map(ord, repr(texts))).union(COMMON)


def font_rules(fonts: Sequence[Font], characters: frozenset[int]) -> str:
    """CSS that holds the fonts itself."""
    return "".join(
        f"@font-face{{font-family:'{font.family}';font-weight:{font.weights[0]} {font.weights[1]};"
        f"font-style:{'italic' if font.italic else 'normal'};"
        f"src:url(data:font/woff2;base64,{b64encode(_packed(font, characters)).decode()})}}"
        for font in fonts
    )


def plain_files(fonts: Sequence[Font], characters: frozenset[int]) -> Iterator[bytes]:
    """Each family's regular and bold as resvg needs them: unpacked, fixed and rightly named."""
    from fontTools.varLib.instancer import instantiateVariableFont

    for family in dict.fromkeys(font.family for font in fonts):
        for weight in (REGULAR, BOLD):
            face = _nearest(fonts, family, weight)
            assert face is not None
            font = _open(_packed(face, characters))
            if "fvar" in font:
                location = {axis.axisTag: None for axis in font["fvar"].axes}
                font = instantiateVariableFont(font, location | _location(font, weight))
            for number in FAMILY_NAMES:
                font["name"].removeNames(nameID=number)
            font["name"].setName(family, FAMILY_NAMES[0], 3, 1, 0x409)
            if "OS/2" in font:
                font["OS/2"].usWeightClass = weight
            yield _saved(font, None)


def _nearest(fonts: Sequence[Font], family: str, weight: int) -> Font | None:
    def distance(font: Font) -> tuple[bool, int, int]:
        low, high = font.weights
        # Between two as near, browsers take the bolder for bold and the lighter for regular.
        return font.italic, max(low - weight, weight - high, 0), -high if weight == BOLD else low

    theirs = (font for font in fonts if font.family.casefold() == family.casefold())
    return min(theirs, key=distance, default=None)


def _open(content: bytes) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(io.BytesIO(content), recalcTimestamp=False)


def _saved(font: Any, flavour: str | None) -> bytes:
    buffer = io.BytesIO()
    font.flavor = flavour
    font.save(buffer)
    return buffer.getvalue()


def _location(font: Any, weight: int) -> dict[str, Any]:
    axes = {axis.axisTag: axis for axis in (font["fvar"].axes if "fvar" in font else ())}
    axis = axes.get("wght")
    return {"wght": min(max(weight, axis.minValue), axis.maxValue)} if axis else {}


@lru_cache(maxsize=16)
def _metrics(face: Font, weight: int) -> tuple[dict[int, str], Any, int]:
    font = _open(face.content)
    glyphs = font.getGlyphSet(location=_location(font, weight) or None)
    return font.getBestCmap(), glyphs, font["head"].unitsPerEm


@lru_cache(maxsize=16)
def _packed(face: Font, characters: frozenset[int]) -> bytes:
    from fontTools import subset

    # The name table is kept whole, since it holds the font's copyright and licence.
    options = subset.Options(name_IDs=["*"], notdef_outline=True)
    options.layout_features += ["tnum"]
    font, subsetter = _open(face.content), subset.Subsetter(options)
    subsetter.populate(unicodes=characters)
    subsetter.subset(font)
    return _saved(font, "woff2")
