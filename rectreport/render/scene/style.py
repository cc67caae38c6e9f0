"""A project's presentation, checked and ready to draw with."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rectreport.common.phrases import suggestion
from rectreport.model.presentation import Annotation
from rectreport.model.project import Project
from rectreport.render.colour.categories import category_colours
from rectreport.render.colour.greys import is_grey, textures
from rectreport.render.colour.legend import Shading
from rectreport.render.colour.shading import data_shading
from rectreport.render.problems import SettingError, setting
from rectreport.render.scene.theme import Look, resolve_look
from rectreport.render.text.formats import parse_format
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals
from rectreport.render.text.words import Words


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
    is_grey: bool = False
    textures: Mapping[str, float] = field(default_factory=dict)
    """The fills that have stripes in a still picture, and how far those are turned."""


def resolve_style(project: Project) -> Style:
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
    words = Words(project, language)
    datasets = dict.fromkeys(panel.dataset for panel in (*project.panels, *project.undrawn))
    look, colours = resolve_look(project), category_colours(project)
    return Style(
        look=look,
        words=words,
        language=language,
        numerals={name: _numerals(project, name, language) for name in datasets},
        colours=colours,
        shading=data_shading(project, language, words),
        is_grey=is_grey(project),
        textures=textures(colours.values()) if is_grey(project) else {},
    )


def _numerals(project: Project, dataset: str, language: Language) -> Numerals:
    panels = [panel for panel in (*project.panels, *project.undrawn) if panel.dataset == dataset]
    values = (value for panel in panels for value in panel.values)
    first = panels[0]
    with setting(project, f"dataset {dataset!r}, format"):
        parse_format(first.format or "compact")
    with setting(project, f"dataset {dataset!r}"):
        return Numerals(
            language, values, first.unit, first.format, first.multiplier, first.singular
        )


def _check_region(project: Project, region: str) -> None:
    known = project.geography.index
    if region not in known:
        raise SettingError(f"{region!r} is no region's id. {suggestion(region, known)}")


def _check_annotation(project: Project, annotation: Annotation) -> None:
    _check_region(project, annotation.region)
    known = dict.fromkeys(name for panel in project.panels for name in (panel.dataset, panel.id))
    if annotation.panel is not None and annotation.panel not in known:
        hint = suggestion(annotation.panel, known)
        raise SettingError(f"{annotation.panel!r} is no dataset or panel. {hint}")
