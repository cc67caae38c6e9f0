"""The keys of a project that change how it looks and never where a rectangle lies."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

PartyList = Literal["national", "general"]
"""Where parties' usual colours come from. Only a lock from before the first has the second."""
BreakMethod = Literal["natural", "quantile", "equal"]
Spot = Literal[
    "top-left", "top", "top-right", "left", "right", "bottom-left", "bottom", "bottom-right"
]


@dataclass(frozen=True)
class Theme:
    """The `theme:` mapping, key for key."""

    font: str | None = None
    """Font families or font files, separated by commas, for all text."""
    heading_font: str | None = None
    """The same for titles."""
    palette: tuple[str, ...] = ()
    """Fill colours for regions."""
    background: str | None = None
    """The page's colour."""
    text: str | None = None
    """The colour of text."""
    accent: str | None = None
    """The colour of links and controls."""
    mode: Literal["auto", "light", "dark", "greyscale", "grayscale"] = "auto"
    """Whether the page follows the reader's light or dark setting. `greyscale` is for print."""


@dataclass(frozen=True)
class Colouring:
    """The `colour:` mapping, with any column already read and joined."""

    by: Literal["neighbours", "category", "group", "column", "ratio", "change", "dataset"] = (
        "neighbours"
    )
    categories: tuple[str | None, ...] = ()
    """One for each region, when `by` is `category`."""
    numbers: tuple[float | None, ...] = ()
    """One for each region, when `by` is `column`. They may be negative."""
    category_rows: tuple[tuple[str | None, ...], ...] = ()
    """In place of `categories`, a row of them for each panel."""
    number_rows: tuple[tuple[float | None, ...], ...] = ()
    of: str | None = None
    """A dataset's or a panel's id: the one that is shown, or a ratio's numerator."""
    to: str | None = None
    """The denominator's dataset or panel id."""
    name: str = ""
    """Of the column, for the table's heading if there is no `title`."""
    title: str | None = None
    unit: str = ""
    format: str | None = None
    palette: tuple[str, ...] = ()
    category_colours: Mapping[str, str] = field(default_factory=dict)
    order: tuple[str, ...] = ()
    breaks: tuple[float, ...] | BreakMethod = ()
    totals: str | None = None
    """What is added up for each category: `values`, `regions`, or a dataset or panel by id."""
    mark_changes: bool = False
    country: str | None = None
    """The two-letter code of the country whose parties the categories would be, if it is known."""
    party_list: PartyList = "national"
    id: str = ""
    """Its name among several."""
    classes: int | None = None
    scale: Literal["steps", "continuous"] = "steps"
    ends: tuple[str, str] | None = None
    palette_credit: str = ""
    is_one_way: bool = False
    """Whether its palette is a named one that has no middle."""
    leads: tuple[tuple[float | None, ...], ...] = ()
    """If the categories are winners by their parts: for each panel, their leads as shares."""
    shade: Literal["lead"] | None = None
    elsewhere: tuple[tuple[str | None, ...], ...] = ()
    """For each panel, the categories of the rows of `tally.also`."""


@dataclass(frozen=True)
class Grouping:
    names: tuple[str | None, ...]
    """The group of each region."""
    title: str | None = None


@dataclass(frozen=True)
class Font:
    """A file that travels with the report."""

    family: str
    content: bytes = field(repr=False)
    weights: tuple[int, int] = (400, 400)
    """The lightest and the boldest, which differ in a variable font."""
    italic: bool = False
    ranges: tuple[tuple[int, int], ...] = ()
    """The first and last codes of the characters that it is for. With none, it is for all."""


@dataclass(frozen=True)
class Annotation:
    region: str | None = None
    """The region that gets a numbered marker."""
    text: str = ""
    """Shown under the picture. A dataset's id in braces gives its figure."""
    panel: str | None = None
    """A panel or dataset id; every panel if not given."""
    leader: bool = False
    """Write the text on the picture, with a line to its region, in place of the marker."""
    group: str | None = None
    """The group that it is about, in place of a region."""
    at: Spot | tuple[float, float] | None = None
    """Write it on the picture near here: a corner, a side, or shares from the left and the top."""
    heading: bool = True
    """With `false`, it does not begin with the name of its region or group."""


@dataclass(frozen=True)
class Step:
    """Of a story. Once the project is read, `panel` is a panel's id and `true_map` is set."""

    text: str
    """What the step says, in Markdown."""
    panel: str | None = None
    """The panel to show, or a dataset for its latest. By default, that of the step before."""
    true_map: bool | None = None
    """Show the regions' real outlines, in the panel's colours."""
    highlight: tuple[str, ...] = ()
    """Regions to pick out. The others fade."""
    zoom: tuple[str, ...] = ()
    """Regions to move in on."""
    annotations: tuple[Annotation, ...] = ()
    """Remarks on regions, for this step alone."""
    seconds: float | None = None
    """How long a video rests on the step. By default, long enough to read it."""
    colour: str | None = None
    """Which of the project's list of colours to show. By default, that of the step before."""


@dataclass(frozen=True)
class Live:
    seconds: float | None
    """How often an open page asks for new figures. None once they are final."""
    updated: int
    """When these figures were first published, in milliseconds since 1970."""


@dataclass(frozen=True)
class TallyOptions:
    """The `tally:` mapping, key for key."""

    majority: float | None = None
    """The number that wins. By default, more than half of the whole."""
    total: float | None = None
    """The number of all seats, if the table has only those that are decided."""
    of: str | None = None
    """The dataset or panel that gets the bar. By default, all that can have one."""
    also: tuple[str, ...] = ()
    """Rows that count but have no place on the map, such as voters abroad."""
    shares: bool | None = None
    """Give percentages. By default it does so for votes, if the colour is by `winner`."""
    format: str | None = None
    """How its figures are written, such as .2%."""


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
    other_colours: tuple[Colouring, ...] = ()
    """Those that a reader can switch to."""
    tally: TallyOptions | None = None
    groups: Grouping | None = None
    category_names: Mapping[str, str] = field(default_factory=dict)
    """Translations of built-in categories, such as the continents."""
    other_names: tuple[tuple[str, ...], ...] = ()
    """What else each region answers to in the page's search."""
    labels: Literal["auto", "numbers", "name", "short", "none"] = "auto"
    label_value: str | None = None
    """A dataset's id, `colour` or `none`, if labels do not give the size."""
    tooltip: str = ""
    heading: bool = True
    is_untitled: bool = False
    """Whether the project asks for no title, not even a stand-in."""
    hides_outlines: bool = False
    open: int = 0
    """The place of the panel that is shown first."""
    true_map: bool = False
    fonts: tuple[Font, ...] = ()
    url: str = ""
    preview: bool = False
    live: Live | None = None
    what_if: bool = False
    highlight: tuple[str, ...] = ()
    """Region ids."""
    annotations: tuple[Annotation, ...] = ()
    story: tuple[Step, ...] = ()
    words: Mapping[str, str] = field(default_factory=dict)
    css: str = ""
    """The text of the file that `css:` names."""
    css_head: str = ""
    """Its rules that fetch fonts and other sheets, which work only at the top of a page's CSS."""
    template: str = ""
    """The text of the Jinja2 file that `template:` names."""

    @property
    def colourings(self) -> tuple[Colouring, ...]:
        return self.colour, *self.other_colours

    @property
    def has_categories(self) -> bool:
        return any(it.by == "category" for it in self.colourings)

    @property
    def has_leads_or_figures(self) -> bool:
        """Whether a colour is by winner or by dataset. Some defaults depend on that."""
        return any(it.leads or it.by == "dataset" for it in self.colourings)

    @property
    def divides(self) -> bool:
        """Whether a region that has parts is drawn in them, and not in one colour."""
        return not (self.other_colours or self.colour.leads or self.colour.by == "dataset")
