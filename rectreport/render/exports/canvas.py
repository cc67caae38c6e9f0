"""The size in pixels that `--size` asks for."""

import re
from typing import NamedTuple

from rectreport.common.phrases import quoted
from rectreport.render.problems import SettingError

SHORTEST_SIDE, LONGEST_SIDE = 100, 8192

Size = str | tuple[int, int] | None


class Canvas(NamedTuple):
    width: int
    height: int


PREVIEW, PREVIEW_FILE = Canvas(1200, 630), "preview.png"
"""The picture that social media show with a link."""


def parse_size(size: Size) -> Canvas | None:
    if size is None:
        return None
    text = "x".join(map(str, size)) if isinstance(size, tuple | list) else str(size)
    found = re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", text)
    if not found:
        raise SettingError(f"{quoted(text)} is not a width and a height. Write it like 1080x1080.")
    canvas = Canvas(int(found[1]), int(found[2]))
    if min(canvas) < SHORTEST_SIDE or max(canvas) > LONGEST_SIDE:
        raise SettingError(f"each side must be from {SHORTEST_SIDE} to {LONGEST_SIDE} pixels.")
    return canvas
