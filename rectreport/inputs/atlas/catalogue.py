"""Which maps are built in, and what is known of each without reading its regions."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

DATA = Path(__file__).parents[2] / "data"
FOLDER = DATA / "atlas"


@dataclass(frozen=True)
class BuiltinMap:
    name: str
    place: str
    kind: str
    """What its regions are called, in the plural."""
    count: int
    source: str
    vintage: str
    """The year in which its divisions were current."""
    country: str = ""
    languages: Sequence[str] = ()
    """The country's languages, the most spoken first."""
    note: str = ""
    coordinates: str = "degrees"
    table: str = ""
    """Its table of regions in the data folder. Only the maps outside the atlas's folder give it."""
    groups: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each property that groups the regions, its values' other spellings, joined by |."""
    insets: Mapping[str, str] = field(default_factory=dict)
    optional: Sequence[str] = ()
    """Regions that are drawn only if they have data."""
    divides: str = ""
    """The map whose regions it divides. Its ids begin with theirs, and its names repeat."""
    part_of: str = ""
    """The larger map that has all its regions."""
    edition_of: str = ""
    """The map that shows the same divisions in another year."""
    usual_groups: str = ""
    """The property by which a first project groups its regions."""
    is_familiar: bool = False
    """Whether a few of its regions are enough to tell it. A few provinces may as well be cities."""
    heading: str = ""
    """A pattern for the headings of a column of its regions, if they are not called by `kind`."""
    numbered_under: str = ""
    """A pattern for the headings under which its regions may be plain numbers."""
    long_numbers: str = ""
    """A pattern for its regions' numbers, if they are too long to match by chance."""

    @property
    def is_of_countries(self) -> bool:
        return not self.country

    @property
    def family(self) -> str:
        """What all editions of one map have in common."""
        return self.edition_of or self.name

    @property
    def table_path(self) -> Path:
        return DATA / self.table if self.table else FOLDER / f"{self.name}.csv"

    @property
    def shapes_path(self) -> Path:
        return self.table_path.with_name(f"{self.name}.topo.json")


def _index() -> dict[str, Any]:
    return dict(json.loads((FOLDER / "index.json").read_bytes()))


@cache
def builtin_maps() -> dict[str, BuiltinMap]:
    """Every built-in map by its name, the maps of countries and of US states first."""
    described = json.loads((DATA / "maps.json").read_bytes()) | _index()["maps"]
    return {name: BuiltinMap(name, **keys) for name, keys in described.items()}


@cache
def left_out() -> dict[str, Sequence[str]]:
    """The name of each country whose divisions are not built in, and the reason, by its code."""
    return dict(_index()["left_out"])
