"""Reading, mixing and comparing colours, and the greyscale theme's greys. All are `#rrggbb`."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from rectreport.errors import SettingError
from rectreport.model.project import Project

WHITE, BLACK, DARK_INK = "#ffffff", "#000000", "#16191d"
TEXT_CONTRAST = 4.5
"""What WCAG 2.1 AA asks of small text."""
HEX = re.compile(r"#?([0-9a-f]{6})|#([0-9a-f]{3})")
RGB = re.compile(r"rgb\(\s*(\d{1,3})[\s,]+(\d{1,3})[\s,]+(\d{1,3})\s*\)")
NO_COLOUR = "#c3c5c8"
LIGHTEST, DARKEST, WIDEST_STEP, BLANK = 82, 26, 42, 95
"""In CIE lightness, from 0 to 100."""
PLAIN_GREYS = 4
"""A reader can match so many with a legend."""
TURNS = (None, -45, 90)
"""Of the stripes, in degrees from upright. Those that mean a change slant the other way."""


def parse_colour(text: str) -> str:
    given = text.strip().lower()
    if match := HEX.fullmatch(given):
        return "#" + (match[1] or "".join(2 * digit for digit in match[2]))
    if (match := RGB.fullmatch(given)) and max(map(int, match.groups())) < 256:
        return "#" + bytes(map(int, match.groups())).hex()
    names: dict[str, str] = json.loads(Path(__file__).with_name("colour-names.json").read_bytes())
    if given in names:
        return names[given]
    raise SettingError(
        f"{text!r} is not a colour. Write '#4477aa' (in quotes, since # starts a comment), "
        "'rgb(68, 119, 170)' or a CSS name such as steelblue."
    )


def mix(first: str, second: str, share: float) -> str:
    """`share` of the way from the first colour to the second."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def ramp(stops: Sequence[str], count: int) -> list[str]:
    """`count` colours spread evenly along the stops."""
    last = len(stops) - 1
    places = [last * step / (count - 1) for step in range(count)] if count > 1 else [last / 2]
    return [shade_at(stops, place) for place in places]


def along(stops: Sequence[str], share: float) -> str:
    return shade_at(stops, share * (len(stops) - 1))


def shade_at(stops: Sequence[str], place: float) -> str:
    """`place` counts the stops from 0, and may lie between two."""
    return mix(stops[int(place)], stops[min(int(place) + 1, len(stops) - 1)], place % 1)


@cache
def luminance(colour: str) -> float:
    red, green, blue = (
        level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4
        for level in (byte / 255 for byte in bytes.fromhex(colour[1:]))
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(first: str, second: str) -> float:
    low, high = sorted((luminance(first), luminance(second)))
    return (high + 0.05) / (low + 0.05)


@cache
def ink_on(fill: str) -> str:
    """A colour for text. On any fill at all, white or black has enough contrast."""
    return next(ink for ink in (WHITE, DARK_INK, BLACK) if contrast(ink, fill) >= TEXT_CONTRAST)


def readable(colour: str, ground: str) -> str:
    """The colour, moved towards black or white until text in it can be read on the ground."""
    ink = ink_on(ground)
    steps = (mix(colour, ink, step / 20) for step in range(21))
    return next(step for step in steps if contrast(step, ground) >= TEXT_CONTRAST)


def is_grey(project: Project) -> bool:
    return project.presentation.theme.mode in ("greyscale", "grayscale")


def blank_fill(project: Project) -> str:
    """For what has no category, which must not look like one."""
    return grey(BLANK) if is_grey(project) else NO_COLOUR


def grey_steps(count: int) -> list[str]:
    """From light to dark."""
    step = min((LIGHTEST - DARKEST) / max(count - 1, 1), WIDEST_STEP)
    return [grey(LIGHTEST - step * place) for place in range(count)]


def in_greys(colours: Mapping[str, str]) -> dict[str, str]:
    """What was lighter stays lighter, and what had one colour has one grey."""
    distinct = sorted(dict.fromkeys(colours.values()), key=luminance, reverse=True)
    if len(distinct) > PLAIN_GREYS * len(TURNS):
        raise SettingError(
            f"greys and stripes can tell {PLAIN_GREYS * len(TURNS)} categories apart, and there "
            f"are {len(distinct)}. Merge some, or print in colour."
        )
    greys = dict(zip(distinct, grey_steps(len(distinct)), strict=True))
    return {name: greys[colour] for name, colour in colours.items()}


def textures(greys: Iterable[str]) -> dict[str, float]:
    """The turn of the stripes on each grey that needs them, to differ from the nearest greys."""
    distinct = sorted(set(greys), reverse=True)
    kinds = -(-len(distinct) // PLAIN_GREYS)
    turns = {fill: TURNS[place % kinds] for place, fill in enumerate(distinct)}
    return {fill: turn for fill, turn in turns.items() if turn is not None}


def grey(lightness: float) -> str:
    return _of_luminance(((lightness + 16) / 116) ** 3)


def as_grey(colour: str) -> str:
    return _of_luminance(luminance(colour))


def _of_luminance(level: float) -> str:
    share = 12.92 * level if level <= 0.0031308 else 1.055 * level ** (1 / 2.4) - 0.055
    return "#" + f"{round(255 * share):02x}" * 3
