"""The keys of a project that change how it looks and never where a rectangle lies."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Theme:
    """The `theme:` mapping, key for key."""

    font: str | None = None
    """A CSS font-family list for all text."""
    heading_font: str | None = None
    """A CSS font-family list for titles."""
    palette: tuple[str, ...] = ()
    """Fill colours for regions."""
    background: str | None = None
    """The page's colour."""
    text: str | None = None
    """The colour of text."""
    accent: str | None = None
    """The colour of links and controls."""
    mode: Literal["auto", "light", "dark"] = "auto"
    """Whether the page follows the reader's light or dark setting."""


@dataclass(frozen=True)
class Colouring:
    """The `colour:` mapping, with any column already read and joined."""

    by: Literal["neighbours", "category", "column", "ratio", "change"] = "neighbours"
    categories: tuple[str | None, ...] = ()
    """One for each region, when `by` is `category`."""
    numbers: tuple[float | None, ...] = ()
    """One for each region, when `by` is `column`. They may be negative."""
    of: str | None = None
    """The numerator's dataset or panel id, when `by` is `ratio`."""
    to: str | None = None
    """The denominator's dataset or panel id."""
    title: str | None = None
    unit: str = ""
    format: str | None = None
    palette: tuple[str, ...] = ()
    category_colours: Mapping[str, str] = field(default_factory=dict)
    breaks: tuple[float, ...] = ()


@dataclass(frozen=True)
class Annotation:
    region: str
    """The region that gets a numbered marker."""
    text: str
    """Shown under the picture."""
    panel: str | None = None
    """A panel or dataset id; every panel if not given."""


@dataclass(frozen=True)
class Presentation:
    title: str = ""
    description: str = ""
    byline: str = ""
    source: str = ""
    notes: str = ""
    locale: str = "en"
    scale: Literal["auto", "shared", "free"] = "auto"
    theme: Theme = Theme()
    colour: Colouring = Colouring()
    highlight: tuple[str, ...] = ()
    """Region ids."""
    annotations: tuple[Annotation, ...] = ()
    words: Mapping[str, str] = field(default_factory=dict)
    css: str = ""
    """The text of the file that `css:` names."""
    template: str = ""
    """The text of the Jinja2 file that `template:` names."""
