"""Colours that carry data, and their legend. None of this needs a layout."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from rectreport.common.phrases import closest, suggestion
from rectreport.model.project import Project
from rectreport.render.colour.classes import class_breaks, class_colours
from rectreport.render.colour.colours import BLACK, WHITE, mix, parse_colour
from rectreport.render.colour.derived import Numbers, changes, ratios
from rectreport.render.problems import SettingError, setting
from rectreport.render.text.escaping import one_line
from rectreport.render.text.numerals import Language, Numerals
from rectreport.render.text.words import Words

CATEGORY_PALETTE = (
    "#74a3d4", "#ecb55b", "#93d2c4", "#b5533c", "#dcd0ee",
    "#347266", "#d6aa9a", "#54508f", "#a39a48", "#712547",
)  # fmt: skip
NO_COLOUR = "#c3c5c8"


@dataclass(frozen=True)
class Swatch:
    fill: str
    label: str
    kind: str = ""
    """`zero` or `missing`, for their outlines."""


@dataclass(frozen=True)
class Legend:
    title: str = ""
    steps: tuple[str, ...] = ()
    ticks: tuple[str, ...] = ()
    """The numbers between the steps."""
    swatches: tuple[Swatch, ...] = ()


@dataclass(frozen=True)
class Shading:
    fills: tuple[Sequence[str], ...]
    """For each panel, one for each region."""
    readings: tuple[Sequence[str], ...]
    """What each of those colours stands for."""
    legend: Legend


def given_palette(project: Project) -> tuple[str, ...]:
    """The colouring's own palette, else the theme's."""
    presentation = project.presentation
    with setting(project, "theme.palette"):
        themed = tuple(map(parse_colour, presentation.theme.palette))
    with setting(project, "colour.palette"):
        return tuple(map(parse_colour, presentation.colour.palette)) or themed


def data_shading(project: Project, language: Language, words: Words) -> Shading | None:
    """None when colours only tell neighbours apart."""
    colouring = project.presentation.colour
    if colouring.by in ("neighbours", "group"):
        return None
    if colouring.by == "category":
        return _by_category(project, words)
    if colouring.by == "column":
        return _by_number(
            project, [colouring.numbers[0]] * len(project.panels), "", language, words
        )
    if colouring.by == "ratio":
        rows, of, to = ratios(project)
        return _by_number(project, rows, words("ratio", of=of, to=to), language, words)
    return _by_number(project, changes(project), words("change"), language, words)


def _by_category(project: Project, words: Words) -> Shading:
    colouring = project.presentation.colour
    colours = _category_colours(project)
    swatches = [Swatch(fill, one_line(name)) for name, fill in colours.items()]
    if None in colouring.categories[0]:
        swatches.append(Swatch(NO_COLOUR, words("no_colour")))
    fills = [NO_COLOUR if name is None else colours[name] for name in colouring.categories[0]]
    readings = [one_line(name or "") for name in colouring.categories[0]]
    count = len(project.panels)
    legend = Legend(one_line(colouring.title or ""), swatches=tuple(swatches))
    return Shading((fills,) * count, (readings,) * count, legend)


def _category_colours(project: Project) -> dict[str, str]:
    """Named categories first, in the order given, then the rest from the commonest."""
    colouring = project.presentation.colour
    counts = Counter(name for name in colouring.categories[0] if name is not None)
    unnamed = sorted(counts.keys() - colouring.category_colours.keys())
    colours = {}
    for name, colour in colouring.category_colours.items():
        with setting(project, f"colour.colours.{name}"):
            colours[name] = parse_colour(colour)
            # A category may be empty in this year's data, but a near miss is a slip.
            if name not in counts and closest(name, unnamed, 0.8):
                raise SettingError(f"no region is in that category. {suggestion(name, unnamed)}")
    rest = sorted(unnamed, key=lambda name: -counts[name])
    palette = given_palette(project) or CATEGORY_PALETTE
    shades = [*palette, *(mix(fill, end, 0.45) for end in (WHITE, BLACK) for fill in palette)]
    spare = [fill for fill in dict.fromkeys(shades) if fill not in colours.values()]
    if len(rest) > len(spare):
        with setting(project, "colour"):
            raise SettingError(
                f"{len(counts)} categories are more than {len(palette)} colours and their shades "
                "can tell apart. Merge some categories or give a longer palette."
            )
    return colours | dict(zip(rest, spare, strict=False))


def _by_number(
    project: Project, rows: Sequence[Numbers], title: str, language: Language, words: Words
) -> Shading:
    colouring = project.presentation.colour
    change = colouring.by == "change"
    known = [number for row in rows for number in row if number is not None]
    with setting(project, "colour"):
        if not known:
            raise SettingError("no region has a number to colour by. Check the column or datasets.")
    with setting(project, "colour.format"):
        pattern = colouring.format or ("+.1%" if change else None)
        numerals = Numerals(language, known, colouring.unit, pattern)
    diverging = change or min(known) < 0 < max(known)
    with setting(project, "colour.breaks"):
        breaks = class_breaks(known, colouring.breaks, diverging)
    with setting(project, "colour.palette"):
        steps = class_colours(breaks, [parse_colour(c) for c in colouring.palette], diverging)
    gaps = any(None in row for row in rows)
    legend = Legend(
        title=_titled(one_line(colouring.title or title), numerals),
        steps=tuple(steps),
        ticks=tuple(map(numerals.round, breaks)),
        swatches=(Swatch(NO_COLOUR, words("no_previous" if change else "no_colour")),) * gaps,
    )
    fills = ([NO_COLOUR if n is None else steps[bisect_right(breaks, n)] for n in r] for r in rows)
    readings = (["" if n is None else numerals.full(n) for n in row] for row in rows)
    return Shading(tuple(fills), tuple(readings), legend)


def _titled(title: str, numerals: Numerals) -> str:
    unit = "" if numerals.symbolic else numerals.unit
    return f"{title} ({unit})" if title and unit else title or unit
