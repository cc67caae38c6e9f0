"""Remake the character widths and colour names in rectreport/render/.

usage: python scripts/make_render_tables.py FOLDER_WITH_LIBERATION_SANS
"""

import json
import sys
from pathlib import Path

from fontTools.ttLib import TTFont
from PIL import ImageColor

TARGET = Path(__file__).resolve().parents[1] / "rectreport" / "render"


def characters_by_width(path: Path) -> dict[int, str]:
    """Advance widths in thousandths of an em."""
    font = TTFont(path)
    groups: dict[int, str] = {}
    for code, glyph in sorted(font.getBestCmap().items()):
        if chr(code).isprintable() or code in (0xA0, 0x202F):
            width = round(1000 * font["hmtx"][glyph][0] / font["head"].unitsPerEm)
            groups[width] = groups.get(width, "") + chr(code)
    return dict(sorted(groups.items()))


def main(folder: Path) -> None:
    widths = {
        "source": "Advance widths of Liberation Sans (SIL Open Font License 1.1)",
        "regular": characters_by_width(folder / "LiberationSans-Regular.ttf"),
        "bold": characters_by_width(folder / "LiberationSans-Bold.ttf"),
    }
    names = {
        name: "#" + bytes(ImageColor.getrgb(name)).hex() for name in sorted(ImageColor.colormap)
    }
    for name, table in (("text/widths.json", widths), ("colour/colour-names.json", names)):
        (TARGET / name).write_text(json.dumps(table, indent=0, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
