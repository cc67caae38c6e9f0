"""Font files that travel with a report: measuring in them, and cutting them down to size."""

import io
from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from rectreport.model.presentation import Font
from rectreport.model.project import Project
from rectreport.render.text.escaping import markdown_text
from rectreport.render.text.language import Language
from rectreport.render.text.metrics import Ruler
from rectreport.render.text.words import Words

REGULAR, BOLD = 400, 700
COMMON = (*range(0x20, 0x100), *range(0x2000, 0x2070), 0x20AC, 0x2212, 0xFFFD)
"""Latin-1, spaces and punctuation, which numbers and the search box may need."""
LATIN_LETTER = frozenset([ord("a")])
FILES_REMEMBERED = 1024
"""A Chinese or Japanese web font comes in about 120 files for each weight."""
FAMILY_NAMES = (1, 16)
"""The records of a font's `name` table that hold its family."""


class Stack:
    """The carried files that a font-family list comes to, in the order that a browser tries them.

    A family may be split over several files, each for some of the characters.
    """

    def __init__(self, families: str | None, fonts: Sequence[Font]) -> None:
        names = [name.strip("' ") for name in (families or "").split(",")]
        self._files = {
            weight: [pair for name in names for pair in _named_files(fonts, name, weight)]
            for weight in (REGULAR, BOLD)
        }
        self.main = next(iter(_main_first(_nearest(fonts, names[0], REGULAR))), None)
        """The first family's file for plain Latin letters, if that family is carried."""

    def width(self, char: str, bold: bool) -> float | None:
        found = self._find(char, bold)
        return found and found[1].glyphs[found[1].characters[ord(char)]].width / found[1].em

    def name_for(self, char: str, bold: bool) -> str | None:
        """The name that `plain_files` gives to the file that draws a character."""
        found = self._find(char, bold)
        return found and found[0]

    def _find(self, char: str, bold: bool) -> "tuple[str, _Metrics] | None":
        weight = BOLD if bold else REGULAR
        measured = ((name, _metrics(face, weight)) for name, face in self._files[weight])
        return next((pair for pair in measured if ord(char) in pair[1].characters), None)


def ruler_for(families: str | None, fonts: Sequence[Font]) -> Ruler:
    """Exact if the first of the families is carried, and wide enough for any font if not."""
    stack = Stack(families, fonts)
    if stack.main is None:
        return Ruler(families)
    return Ruler(families, cache(stack.width), _metrics(stack.main, REGULAR).height)


def characters_of(project: Project, words: Words, language: Language) -> frozenset[int]:
    """All that a report of this project could show."""
    presentation, locale = project.presentation, language.locale
    prose = (presentation.description, presentation.notes, presentation.source, presentation.byline)
    panels = (*project.panels, *project.undrawn)
    texts = [
        astuple(replace(presentation, fonts=(), other_names=())),
        list(map(markdown_text, prose)),
        [(region.id, region.name, region.short) for region in project.geography.regions],
        [(p.id, p.title, p.step, p.unit, p.singular, p.format) for p in panels],
        [part.label for panel in panels for part in panel.parts],
        "≤≥…–"
        * bool(presentation.tooltip or any(it.scale != "steps" for it in presentation.colourings)),
        project.lacking_names,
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
    """CSS that holds the fonts itself. A file for characters that are never shown is left out."""
    return "".join(_rule(font, characters) for font in fonts if _covered(font, characters))


def _rule(font: Font, characters: frozenset[int]) -> str:
    ranges = ",".join(f"U+{first:X}-{last:X}" for first, last in font.ranges)
    ranges = ranges and f"unicode-range:{ranges};"
    return (
        f"@font-face{{font-family:'{font.family}';font-weight:{font.weights[0]} {font.weights[1]};"
        f"font-style:{'italic' if font.italic else 'normal'};{ranges}"
        f"src:url(data:font/woff2;base64,{b64encode(_packed(font, characters)).decode()})}}"
    )


def plain_files(fonts: Sequence[Font], characters: frozenset[int]) -> Iterator[bytes]:
    """Each family's regular and bold as resvg needs them: unpacked, fixed and rightly named."""
    for family in dict.fromkeys(font.family for font in fonts):
        for weight in (REGULAR, BOLD):
            for name, face in _named_files(fonts, family, weight):
                if _covered(face, characters):
                    yield _plain_file(_open(_packed(face, characters)), name, weight)


def _plain_file(font: Any, family: str, weight: int) -> bytes:
    from fontTools.varLib.instancer import instantiateVariableFont

    if "fvar" in font:
        location = {axis.axisTag: None for axis in font["fvar"].axes}
        font = instantiateVariableFont(font, location | _location(font, weight))
    for number in FAMILY_NAMES:
        font["name"].removeNames(nameID=number)
    font["name"].setName(family, FAMILY_NAMES[0], 3, 1, 0x409)
    if "OS/2" in font:
        font["OS/2"].usWeightClass = weight
    return _saved(font, None)


def _named_files(fonts: Sequence[Font], family: str, weight: int) -> list[tuple[str, Font]]:
    """resvg takes one file for a family and weight, so each of the others gets its own name."""
    faces = _nearest(fonts, family, weight)
    ranked = _main_first(faces)
    return [
        (face.family if face is ranked[0] else f"{face.family} part {number}", face)
        for number, face in enumerate(faces)
    ]


def _main_first(faces: list[Font]) -> list[Font]:
    if len(faces) < 2:
        return faces
    return sorted(faces, key=lambda face: not _covered(face, LATIN_LETTER))


def _nearest(fonts: Sequence[Font], family: str, weight: int) -> list[Font]:
    """The family's files for a weight. As in CSS, the last that was declared comes first."""

    def distance(font: Font) -> tuple[bool, int, int]:
        low, high = font.weights
        # Between two as near, browsers take the bolder for bold and the lighter for regular.
        return font.italic, max(low - weight, weight - high, 0), -high if weight == BOLD else low

    theirs = [font for font in reversed(fonts) if font.family.casefold() == family.casefold()]
    least = min(map(distance, theirs), default=None)
    return [font for font in theirs if distance(font) == least]


def _covered(face: Font, characters: frozenset[int]) -> set[int]:
    return _metrics(face, REGULAR).characters.keys() & characters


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


class _Metrics(NamedTuple):
    characters: dict[int, str]
    """The glyph for each code that the file has, and is to be used for."""
    glyphs: Any
    em: int
    height: float


@lru_cache(maxsize=FILES_REMEMBERED)
def _metrics(face: Font, weight: int) -> _Metrics:
    font = _open(face.content)
    characters = font.getBestCmap()
    if face.ranges:
        characters = {
            code: glyph
            for code, glyph in characters.items()
            if any(first <= code <= last for first, last in face.ranges)
        }
    glyphs, em = font.getGlyphSet(location=_location(font, weight) or None), font["head"].unitsPerEm
    return _Metrics(characters, glyphs, em, (font["hhea"].ascent - font["hhea"].descent) / em)


@lru_cache(maxsize=FILES_REMEMBERED)
def _packed(face: Font, characters: frozenset[int]) -> bytes:
    from fontTools import subset

    # The name table is kept whole, since it holds the font's copyright and licence.
    options = subset.Options(name_IDs=["*"], notdef_outline=True)
    options.layout_features += ["tnum"]
    font, subsetter = _open(face.content), subset.Subsetter(options)
    subsetter.populate(unicodes=_covered(face, characters))
    subsetter.subset(font)
    return _saved(font, "woff2")
