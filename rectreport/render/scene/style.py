"""A project's presentation and theme, checked and ready to draw with."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from rectreport.colour.categories import all_category_slots, category_colours
from rectreport.colour.colours import WHITE, ink_on, is_grey, mix, parse_colour, readable, textures
from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.cartogram import ColourSlots
from rectreport.model.presentation import Annotation
from rectreport.model.project import Project, in_colour
from rectreport.render.scene.legend import Shading, data_shading
from rectreport.render.scene.quoting import Quoter
from rectreport.render.text.fonts import ruler_for
from rectreport.render.text.language import Language, parse_format
from rectreport.render.text.metrics import Ruler
from rectreport.render.text.numerals import Numerals
from rectreport.render.text.words import Words

DEFAULT_FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
GENERIC_FAMILY = re.compile(r"(ui-)?(serif|sans-serif|monospace|rounded)|system-ui|cursive|fantasy")
LIGHT_PAPER, LIGHT_INK, LIGHT_ACCENT = WHITE, "#1b1f24", "#1d5d96"
DARK_PAPER, DARK_INK, DARK_ACCENT = "#15181c", "#e9ecef", "#8cbdea"


@dataclass(frozen=True)
class Scheme:
    paper: str
    ink: str
    muted: str
    rule: str
    wash: str
    accent: str
    edge: str
    """Of controls."""
    key: str
    dark: bool


@dataclass(frozen=True)
class Look:
    font: str
    heading_font: str
    ruler: Ruler
    heading_ruler: Ruler
    scheme: Scheme
    """For pictures, and for pages unless the reader prefers a dark one."""
    night: Scheme | None
    """None if the theme fixes the colours."""
    paper_scheme: Scheme
    """For print."""


def resolve_look(project: Project) -> Look:
    theme, fonts = project.presentation.theme, project.presentation.fonts
    with setting(project, "theme.font"):
        font = _families(theme.font)
    with setting(project, "theme.heading_font"):
        heading = _families(theme.heading_font) or font
    paper, ink, accent = (_colour(project, key) for key in ("background", "text", "accent"))
    fixed = bool(paper or ink) or theme.mode != "auto"
    dark = theme.mode == "dark" or (theme.mode == "auto" and bool(ink and not _is_dark(ink)))
    return Look(
        font=font or DEFAULT_FONT,
        heading_font=heading or DEFAULT_FONT,
        ruler=ruler_for(font, fonts),
        heading_ruler=ruler_for(heading, fonts),
        scheme=_scheme(paper or (DARK_PAPER if dark else LIGHT_PAPER), ink, accent),
        night=None if fixed else _scheme(DARK_PAPER, None, accent),
        paper_scheme=_scheme(LIGHT_PAPER, None, accent),
    )


def _colour(project: Project, key: str) -> str | None:
    given = getattr(project.presentation.theme, key)
    with setting(project, f"theme.{key}"):
        return None if given is None else parse_colour(given)


def _is_dark(colour: str) -> bool:
    return ink_on(colour) == WHITE


def _scheme(paper: str, ink: str | None, accent: str | None) -> Scheme:
    dark = _is_dark(paper)
    wash = mix(paper, ink_on(paper), 0.05)

    def legible(colour: str) -> str:
        return readable(readable(colour, wash), paper)

    ink = legible(ink or (DARK_INK if dark else LIGHT_INK))
    return Scheme(
        paper=paper,
        ink=ink,
        muted=legible(mix(ink, paper, 0.3)),
        rule=mix(paper, ink, 0.17),
        wash=wash,
        edge=mix(paper, ink, 0.48),
        key=mix(paper, ink, 0.26),
        accent=legible(accent or (DARK_ACCENT if dark else LIGHT_ACCENT)),
        dark=dark,
    )


def _families(given: str | None) -> str | None:
    """A font-family list that is safe in CSS and in an attribute, ending in a generic family."""
    if not given:
        return None
    names = [name.strip().strip("'\"") for name in given.split(",") if name.strip()]
    if not names or not all(re.fullmatch(r"[\w .+\-]+", name) for name in names):
        raise SettingError(f"{given!r} is not a list of fonts. Write it like: Georgia, serif")
    if not GENERIC_FAMILY.fullmatch(names[-1]):
        names.append("sans-serif")
    return ", ".join(name if re.fullmatch(r"[A-Za-z\-]+", name) else f"'{name}'" for name in names)


@dataclass(frozen=True)
class Style:
    look: Look
    words: Words
    language: Language
    numerals: dict[str, Numerals]
    """By dataset id."""
    colours: dict[str, str]
    """Of each category and each part."""
    shading: Shading | None
    quoter: Quoter
    is_grey: bool = False
    textures: Mapping[str, float] = field(default_factory=dict)
    """The fills that have stripes in a still picture, and how far those are turned."""
    others: Sequence["Style"] = ()
    """For the rest of the project's list of colours."""


def resolve_style(project: Project, earlier: ColourSlots) -> Style:
    """Raises InputError for the first setting that cannot be used."""
    presentation = project.presentation
    with setting(project, "locale"):
        language = Language(presentation.locale)
    with setting(project, "highlight"):
        for region in presentation.highlight:
            _check_region(project, region)
    with setting(project, "annotations"):
        for annotation in presentation.annotations:
            _check_annotation(project, annotation)
    with setting(project, "tally.format"):
        if presentation.tally and presentation.tally.format:
            is_percent = parse_format(presentation.tally.format).percent
            if presentation.tally.shares not in (None, is_percent):
                raise SettingError(
                    "shares need a format with %, such as .2%, and counts one without."
                )
    words = Words(project, language)
    datasets = dict.fromkeys(panel.dataset for panel in (*project.panels, *project.undrawn))
    numerals = {name: _numerals(project, name, language) for name in datasets}
    look = resolve_look(project)

    def styled(project: Project, slots: Mapping[str, int]) -> Style:
        colours = category_colours(project, slots)
        shading = data_shading(project, colours, numerals, language, words)
        quoter = Quoter(project, numerals, language, words, shading)
        stripes = textures(colours.values()) if is_grey(project) else {}
        return Style(
            look, words, language, numerals, colours, shading, quoter, is_grey(project), stripes
        )

    style = styled(project, earlier.categories)
    style.quoter.check()
    slots = all_category_slots(project, earlier.categories) if presentation.other_colours else {}
    others = range(1, len(presentation.colourings))
    return replace(style, others=[styled(in_colour(project, place), slots) for place in others])


def _numerals(project: Project, dataset: str, language: Language) -> Numerals:
    panels = [panel for panel in (*project.panels, *project.undrawn) if panel.dataset == dataset]
    values = (value for panel in panels for value in panel.values)
    first = panels[0]
    with setting(project, f"dataset {dataset!r}, format"):
        parse_format(first.format or "compact")
    with setting(project, f"dataset {dataset!r}"):
        look = first.unit, first.format, first.multiplier, first.singular
        return Numerals(
            language, values, *look, signed=bool(first.signed), is_derived=bool(first.formula)
        )


def _check_region(project: Project, region: str) -> None:
    known = project.geography.index
    if region not in known:
        raise SettingError(f"{region!r} is no region's id. {suggestion(region, known)}")


def _check_annotation(project: Project, annotation: Annotation) -> None:
    if annotation.region is not None:
        _check_region(project, annotation.region)
    known = dict.fromkeys(name for panel in project.panels for name in (panel.dataset, panel.id))
    if annotation.panel is not None and annotation.panel not in known:
        hint = suggestion(annotation.panel, known)
        raise SettingError(f"{annotation.panel!r} is no dataset or panel. {hint}")
