"""The only fonts that the tests' browser and exports see, whatever the machine has installed.

Liberation Sans is the real thing. The others draw every character as a block, with the dimensions
of the kinds of font that are hardest to fit.
"""

from pathlib import Path
from xml.sax.saxutils import escape

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

HERE = Path(__file__).parent
EM = 1000
TALL = (1069, 293)
"""The ascent and descent of Noto Sans and Noto Sans Mono."""
WIDER = 1.18
SQUARE_SCRIPTS = ((0x2605, 0x2606), (0x3000, 0x3100), (0x4E00, 0xA000), (0xAC00, 0xD7A4))
GENERIC = {"sans-serif": "Liberation Sans", "serif": "Wide Sans", "monospace": "Tall Mono"}


def block_font(path, family, widths, heights=TALL):
    """`widths` has each character's code, and its width in thousandths of an em."""
    glyphs = {".notdef": EM // 2} | {f"w{width}": width for width in sorted(set(widths.values()))}
    builder = FontBuilder(EM)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({code: f"w{width}" for code, width in widths.items()})
    builder.setupGlyf({name: _block(width) for name, width in glyphs.items()})
    builder.setupHorizontalMetrics({name: (width, 0) for name, width in glyphs.items()})
    builder.setupHorizontalHeader(ascent=heights[0], descent=-heights[1])
    builder.setupNameTable(
        {"familyName": family, "styleName": "Regular", "psName": family.replace(" ", "")}
    )
    builder.setupOS2(usWinAscent=heights[0], usWinDescent=heights[1])
    builder.setupPost()
    builder.save(path)
    return path


def _block(width):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in ((0, 700), (width * 4 // 5, 700), (width * 4 // 5, 0)):
        pen.lineTo(point)
    pen.closePath()
    return pen.glyph()


def write_configuration(folder):
    """Returns a file for FONTCONFIG_FILE, which Chromium and resvg both read on Linux."""
    with TTFont(HERE / "LiberationSans-Regular.ttf") as real:
        scale = WIDER * EM / real["head"].unitsPerEm
        usual = {code: real["hmtx"][name][0] for code, name in real.getBestCmap().items()}
    wide = {code: round(scale * width) for code, width in usual.items()}
    square = {code: EM for span in SQUARE_SCRIPTS for code in range(*span)}
    block_font(folder / "wide.ttf", "Wide Sans", wide)
    block_font(folder / "mono.ttf", "Tall Mono", dict.fromkeys(usual, 600))
    block_font(folder / "square.ttf", "Square", square)
    aliases = "".join(
        f"<alias><family>{name}</family><prefer><family>{font}</family></prefer></alias>"
        for name, font in GENERIC.items()
    )
    folders = "".join(f"<dir>{escape(str(each))}</dir>" for each in (HERE, folder))
    cache = f"<cachedir>{escape(str(folder / 'cache'))}</cachedir>"
    (folder / "fonts.conf").write_text(f"<fontconfig>{folders}{cache}{aliases}</fontconfig>")
    return folder / "fonts.conf"
