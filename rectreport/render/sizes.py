"""The size that `--size` asks for: in pixels, or a printed width."""

import re
from typing import NamedTuple

from rectreport.common.phrases import quoted
from rectreport.errors import SettingError

SHORTEST_SIDE, LONGEST_SIDE = 100, 8192
POINTS = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pt": 1}
NARROWEST_MM, WIDEST_MM = 40, 3000
PRINTED = re.compile(rf"\s*(\d{{1,6}}(?:\.\d{{1,6}})?)\s*({'|'.join(POINTS)})\s*", re.IGNORECASE)

Size = str | tuple[int, int] | None


class Canvas(NamedTuple):
    width: int
    height: int


class Paper(NamedTuple):
    """A printed width."""

    length: float
    unit: str

    @property
    def points(self) -> float:
        return self.length * POINTS[self.unit]


PDF_PAPER = Paper(180, "mm")
"""Two columns of a journal."""
PREVIEW, PREVIEW_FILE = Canvas(1200, 630), "preview.png"
"""The picture that social media show with a link."""


def parse_paper(size: object) -> Paper | None:
    """None unless it is a printed width."""
    if not (found := PRINTED.fullmatch(str(size))):
        return None
    paper = Paper(float(found[1]), found[2].lower())
    if not NARROWEST_MM <= round(paper.points / POINTS["mm"], 6) <= WIDEST_MM:
        raise SettingError(f"a printed width must be from {NARROWEST_MM}mm to {WIDEST_MM}mm.")
    return paper


def parse_width(width: object) -> Paper | int | None:
    """A printed width, or one in pixels."""
    if width is None or (paper := parse_paper(width)):
        return None if width is None else paper
    found = re.fullmatch(r"\s*(\d{1,9})\s*(px)?\s*", str(width))
    if not (found and SHORTEST_SIDE <= int(found[1]) <= LONGEST_SIDE):
        raise SettingError(
            f"{quoted(width)} is not a width. Write it like '85mm', '18cm', '3.5in' or '240pt', "
            f"or give from {SHORTEST_SIDE} to {LONGEST_SIDE} pixels."
        )
    return int(found[1])


def parse_size(size: Size) -> Canvas | None:
    """None unless it is in pixels."""
    if size is None or parse_paper(size):
        return None
    text = "x".join(map(str, size)) if isinstance(size, tuple | list) else str(size)
    found = re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", text)
    if not found:
        raise SettingError(
            f"{quoted(text)} is not a width and a height. Write it like 1080x1080, or like 85mm "
            "for print."
        )
    canvas = Canvas(int(found[1]), int(found[2]))
    if min(canvas) < SHORTEST_SIDE or max(canvas) > LONGEST_SIDE:
        raise SettingError(f"each side must be from {SHORTEST_SIDE} to {LONGEST_SIDE} pixels.")
    return canvas
