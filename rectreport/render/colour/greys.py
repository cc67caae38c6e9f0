"""The greyscale theme: greys in even steps of lightness, and stripes where steps run out."""

from collections.abc import Iterable, Mapping

from rectreport.model.project import Project
from rectreport.render.colour.colours import luminance
from rectreport.render.colour.legend import NO_COLOUR
from rectreport.render.problems import SettingError

LIGHTEST, DARKEST, WIDEST_STEP, BLANK = 82, 26, 42, 95
"""In CIE lightness, from 0 to 100."""
PLAIN_GREYS = 4
"""A reader can match so many with a legend."""
TURNS = (None, -45, 90)
"""Of the stripes, in degrees from upright. Those that mean a change slant the other way."""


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
