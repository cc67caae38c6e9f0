"""Every key of a project file. The checks and the JSON Schema are both made from these classes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rectreport.common.grids import GridName
from rectreport.model.presentation import Annotation, BreakMethod, Step, TallyOptions, Theme
from rectreport.model.project import LayoutOptions

Missing = Literal["placeholder", "drop", "error"]
ColourBy = Literal[
    "neighbours", "neighbors", "category", "group", "column", "ratio", "change", "dataset", "winner"
]
LabelKind = Literal["auto", "numbers", "name", "short", "none"]
Pairs = tuple[tuple[str, str], ...]

SPELLINGS = {"color": "colour", "colors": "colours"}
"""Other spellings of keys."""
ANY_TIME = "{time}"


@dataclass(frozen=True)
class BorderEdits:
    add: Pairs = ()
    """Pairs of regions to treat as neighbours, as across a river."""
    remove: Pairs = ()
    """Pairs of regions not to treat as neighbours."""


@dataclass(frozen=True)
class Labels:
    name: str | Mapping[str, str] | None = None
    """The property that holds each region's name, or names by region."""
    short: str | Mapping[str, str] | None = None
    """The property that holds each region's short label, or short labels by region."""


@dataclass(frozen=True)
class MapKeys(Labels):
    builtin: str | None = None
    """A map that comes with rectreport. `rectreport maps` lists them."""
    file: str | None = None
    """GeoJSON, TopoJSON, Esri JSON, HexJSON, a shapefile (zipped or not) or a GeoPackage."""
    object: str | None = None
    """The TopoJSON object, GeoPackage layer, or shapefile within a zip."""
    id: str | None = None
    """The property that identifies a region. By default, the feature's own id."""
    within: tuple[str, ...] = ()
    """Draw only the regions of these groups, such as a state, a continent or the EU."""
    include: tuple[str, ...] | None = None
    """Draw only these regions."""
    exclude: tuple[str, ...] = ()
    """Leave these regions out."""
    merge: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """New regions, each with the regions that it replaces. Their values are added up."""
    borders: BorderEdits = BorderEdits()
    """Corrections to the borders that were found."""
    coordinates: Literal["degrees", "projected", "screen"] | None = None
    """Longitude and latitude, a plane with y upwards, or a plane with y downwards."""
    tolerance: float = 0.01
    """The widest gap that is still a border, as a share of the smaller region's width."""
    encoding: str | None = None
    """The encoding of the file's text."""
    move_distant: bool | None = None
    """Whether distant regions become insets. By default, only those of a downloaded map do."""


@dataclass(frozen=True)
class GraphKeys(Labels):
    edges: Pairs | None = None
    """Pairs of regions that are neighbours."""
    file: str | None = None
    """A source,target table, GraphML, node-link JSON or GAL."""
    nodes: tuple[str, ...] = ()
    """Regions to add, such as those with no neighbour."""
    positions: str | Mapping[str, tuple[float, float]] | None = None
    """[x, y] for every region with y upwards, or an id,x,y table."""
    corners: tuple[str, str, str, str] | None = None
    """The top-left, top-right, bottom-right and bottom-left regions."""


@dataclass(frozen=True)
class TableKeys:
    file: str | None = None
    """A CSV, TSV, xlsx, xls, ods or JSON table. By default, the map's properties are read."""
    values: Mapping[str, str | None] | None = None
    """Values by region, in place of a file."""
    key: str | tuple[str, ...] | None = None
    """The column that names the regions, or several that do together. By default, the best."""
    codes: Literal["iso", "national", "former", "ioc", "fifa", "fips"] | None = None
    """Which list the key's codes are from, where a built-in map knows several."""
    across: bool | None = None
    """Whether the regions run across the top. By default, if no column names them."""
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Keep only the rows with this value, or one of these values, in each column."""
    where_not: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Leave out the rows with this value, or one of these values, in any of these columns."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Keys in the table, each with the region that it means."""
    ignore: tuple[str, ...] = ()
    """Keys whose rows, and periods whose panels, are left out without remark."""
    hidden: Literal["read", "skip"] | None = None
    """What to do with a workbook's hidden rows and columns. By default, read them and warn."""
    sheet: str | None = None
    """The sheet of a workbook."""
    header: tuple[int, ...] | None = None
    """The row or rows that hold the column names, counted from 1. 0 if there is none."""
    encoding: str | None = None
    """The encoding of the file's text, such as cp1252."""
    separator: str | None = None
    """The character between cells, or `tab`."""
    decimal: Literal[".", ",", "point", "comma"] | None = None
    """The decimal mark."""
    missing_marks: tuple[str, ...] = ()
    """Further cell values that mean missing, such as -999."""

    @property
    def key_columns(self) -> tuple[str, ...]:
        return (self.key,) if isinstance(self.key, str) else self.key or ()

    @property
    def named_columns(self) -> tuple[str, ...]:
        """Every column that the table is expected to have."""
        single = (getattr(self, key, None) for key in ("value", "column", "time", "parts_by"))
        several = getattr(self, "columns", None) or ()
        return (*self.key_columns, *self.where, *self.where_not, *filter(None, single), *several)


@dataclass(frozen=True, kw_only=True)
class DatasetKeys(TableKeys):
    id: str
    """Names its panels and their files: letters, digits, `-`, `_` and `.`."""
    title: str | None = None
    """Shown above its panels."""
    unit: str = ""
    """Shown with its values."""
    singular: str = ""
    """The unit as it is written after 1, such as Sitz for Sitze. English needs none."""
    format: str | None = None
    """How its numbers are written."""
    multiplier: float | None = None
    """What the table's numbers count in, such as 1e6 for millions. By default, what it says."""
    draw: bool = True
    """With `false` it makes no panel, and serves formulas, colours, labels and the table."""
    formula: str | None = None
    """Works its values out from other datasets, as in 1000 * moves / people."""
    signed: bool = False
    """Draw gains and losses: the area is the amount, and the colour is the sign."""
    parts: tuple[str, ...] | Mapping[str, str] | None = None
    """Columns that divide each rectangle into shares, or such columns with their labels.
    With `parts_by`, the names in that column to draw, in order."""
    parts_by: str | None = None
    """In a long table, the column that says which part a row is for, such as its party."""
    parts_as: Literal["auto", "counts", "shares"] = "auto"
    """How the parts' figures are given. By default, seats are counted and votes are shares."""
    equal: bool = False
    """Every region counts 1, as a seat does. It needs no table."""
    measure: Literal["area", "perimeter"] = "area"
    """What a value sets in its rectangle."""
    value: str | None = None
    """The column of numbers."""
    columns: tuple[str, ...] | Mapping[str, str] | None = None
    """Columns of numbers, for a panel each, or such columns with their panels' labels.
    One heading with {time} in it stands for every column that has a time there."""
    time: str | None = None
    """The column whose values each make a panel, or two as in `year + quarter`."""
    times: tuple[str, ...] | None = None
    """Draw only these times. `latest` is the newest, and `recent` adds some earlier ones."""
    dates: Literal["day-first", "month-first"] | None = None
    """How to read a date such as 01/02/2024."""
    aggregate: Literal["sum", "mean", "median", "min", "max", "first", "last", "count"] | None = (
        None
    )
    """How to combine several rows for one region. `count` needs no column of numbers."""
    adds_up: bool | None = None
    """`false` for a rate, which gets no totals. `true` adds the figures whatever they look like."""
    missing: Missing | None = None
    """What to do with a region that has no value in this dataset."""

    @property
    def column_pattern(self) -> str | None:
        """The one heading in `columns`, if it stands for a series of them."""
        only = self.columns[0] if isinstance(self.columns, tuple) and len(self.columns) == 1 else ""
        return only if ANY_TIME in only else None


@dataclass(frozen=True)
class ColourKeys(TableKeys):
    by: ColourBy | None = None
    """What a region's colour shows."""
    column: str | None = None
    """The column or map property to colour by."""
    columns: tuple[str, ...] | None = None
    """A column to colour by for each panel, in order."""
    time: str | None = None
    """The column that says which panel's time a row is for."""
    totals: str | None = None
    """What the legend adds up for each category: `values`, `regions` or a dataset."""
    mark_changes: bool = False
    """Hatch the regions whose category differs from the panel before."""
    of: str | None = None
    """The dataset or panel to colour by, or whose parts give the winner. Or a ratio's numerator."""
    to: str | None = None
    """The denominator's dataset or panel, for a ratio."""
    title: str | None = None
    """The legend's title."""
    unit: str = ""
    """Shown with the legend's numbers."""
    format: str | None = None
    """How the legend's numbers are written."""
    palette: tuple[str, ...] = ()
    """The colours to use, in order, or the name of a palette, such as viridis or RdBu."""
    colours: Mapping[str, str] = field(default_factory=dict)
    """A colour for each category."""
    order: tuple[str, ...] = ()
    """Categories in the order that the legend should have. By default, the commonest come first."""
    breaks: tuple[float, ...] | BreakMethod = ()
    """The numbers at which the colour changes, or how to find them."""
    classes: int | None = None
    """How many colours to divide the numbers among."""
    scale: Literal["steps", "continuous"] = "steps"
    """Whether numbers fall into classes, or each has its own shade."""
    ends: tuple[str, str] | None = None
    """Words for the low and the high end of the legend."""
    shade: Literal["lead"] | None = None
    """Make a winner's colour paler where the lead is narrow."""
    id: str = ""
    """Its name in a list of colours, for addresses and stories. By default, its dataset's."""


@dataclass(frozen=True)
class LabelKeys:
    show: LabelKind = "auto"
    """Which kind of label the regions get."""
    value: str | None = None
    """The dataset whose figure a label gives, or `colour` or `none`. By default, the size."""


@dataclass(frozen=True)
class GroupKeys(TableKeys):
    column: str | None = None
    """The column or map property that names each region's group."""
    title: str | None = None
    """What a group is, such as Continent, for the table and tooltips."""


@dataclass(frozen=True)
class TileKeys:
    each: float | Literal["auto"] = 1
    """What a tile is worth. `auto` picks a round number."""
    grid: GridName | None = None
    """The tiles' shape. By default, squares, or hexagons with a `file`."""
    file: str | None = None
    """A HexJSON file that says where each region's one hexagon goes. It can be the map too."""


@dataclass(frozen=True, kw_only=True)
class ProjectKeys:
    title: str | None = None
    """The report's heading. By default, its datasets' titles. Empty for none."""
    description: str = ""
    """Markdown shown under the title."""
    byline: str = ""
    """Who made the report."""
    source: str = ""
    """Where the data came from."""
    notes: str = ""
    """Markdown shown under the pictures."""
    map: str | MapKeys | None = None
    """A built-in map's name, a map file, or a map with options."""
    graph: GraphKeys | None = None
    """Regions and their neighbours, in place of a map."""
    tree: Mapping[str, Any] | None = None
    """Nested mappings, or a child,parent table as `file`, in place of a map."""
    datasets: tuple[DatasetKeys, ...]
    """The numbers to draw."""
    missing: Missing | None = None
    """What to do with a region that has no value."""
    layout: LayoutOptions = field(default_factory=LayoutOptions)
    """How the rectangles are arranged."""
    tiles: float | Literal["auto"] | TileKeys | None = None
    """Draw identical squares or hexagons. A number alone, or `auto`, stands for `each`."""
    locale: str = "en"
    """The language and number style of the report."""
    scale: Literal["auto", "shared", "free"] = "auto"
    """Whether panels share one scale of area."""
    theme: Theme = field(default_factory=Theme)
    """Fonts and colours."""
    colour: str | ColourKeys | tuple[str | ColourKeys, ...] = ColourKeys()
    """What the regions' colours show. Text alone stands for `by`. From a list, readers choose."""
    tally: bool | TallyOptions = False
    """A bar of the categories' or the parts' totals, with the majority marked."""
    groups: str | GroupKeys | None = None
    """What gathers regions into groups: a map property such as `continent`, or a column."""
    labels: LabelKind | LabelKeys = "auto"
    """Which kind of label the regions get, and which figure."""
    tooltip: str = ""
    """What a region's tooltip says, with {name} and datasets' ids in braces."""
    heading: bool = True
    """With `false`, a panel has no title or total over it."""
    open: str | None = None
    """The panel shown first: `first`, `last` or an id. By default, a series' latest."""
    true_map: bool | Literal["never"] = False
    """Begin the player and the animations with the true map. `never` keeps it out of the report."""
    highlight: tuple[str, ...] = ()
    """Regions to pick out."""
    annotations: tuple[Annotation, ...] = ()
    """Remarks on regions, on groups or on the whole."""
    story: tuple[Step, ...] = ()
    """Steps of text, each with a picture, for story.html and captioned videos."""
    words: Mapping[str, str] = field(default_factory=dict)
    """Replacements for the report's own wording."""
    url: str = ""
    """The address at which the report will be published."""
    preview: bool = False
    """Write preview.png, which social media show with a link to the page."""
    live: float | Literal["final"] | None = None
    """An open page asks for new figures this often, in seconds. `final` tells it to stop."""
    what_if: bool = False
    """Write embed/what-if.html, where readers try their own numbers."""
    css: str | None = None
    """A style sheet to add to the page."""
    template: str | None = None
    """A Jinja2 template for the page."""

    @property
    def tile_file(self) -> str | None:
        return self.tiles.file if isinstance(self.tiles, TileKeys) else None

    @property
    def colourings(self) -> tuple[str | ColourKeys, ...]:
        return self.colour if isinstance(self.colour, tuple) else (self.colour,)
