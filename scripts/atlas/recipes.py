"""Reading recipes.yaml, whose heading explains each field."""

import csv
import io
import json
from dataclasses import dataclass, field
from pathlib import Path
from zipfile import ZipFile

import pycountry
import yaml

HERE = Path(__file__).parent
OWN_FILES = {"india": "IN"}
"""The sources that come straight from Natural Earth, and their countries."""


@dataclass(frozen=True)
class Recipe:
    name: str
    source: str
    country: str
    prefix: str
    kind: str = ""
    note: str = ""
    vintage: str = ""
    edition_of: str = ""
    by_name: str = ""
    former: str = ""
    parents: str = ""
    optional: str = ""
    unlisted: str = ""
    short: str = ""
    numbers: str = ""
    nuts: str = ""
    forms: tuple = ("{}",)
    words: tuple = ()
    recode: dict = field(default_factory=dict)
    join: dict = field(default_factory=dict)
    cut: dict = field(default_factory=dict)
    territories: dict = field(default_factory=dict)
    specks: dict = field(default_factory=dict)
    insets: dict = field(default_factory=dict)
    names: dict = field(default_factory=dict)
    translated: dict = field(default_factory=dict)
    cldr: dict = field(default_factory=dict)
    aliases: dict = field(default_factory=dict)
    groups: dict = field(default_factory=dict)
    former_ids: str = ""
    schemes: dict = field(default_factory=dict)
    parent_of: dict = field(default_factory=dict)

    def iso(self, code):
        return pycountry.subdivisions.get(code=f"{self.country}-{code}")

    def parent(self, code):
        """The code of the largest division that holds this one, or None if it is the largest."""
        listed = self.iso(code)
        above = self.parent_of.get(code) or (listed and (listed.parent_code or "")[3:])
        return (self.parent(above) or above) if above else None

    def former_ids_of(self, code):
        """Its codes in CLDR and in `former_ids`, unless ISO has since given them to another."""
        if "former" in self.schemes:  # then a table's codes are either all old or all new
            return []
        listed = (item.split("=") for item in self.former_ids.split())
        former = [*(old for old, new in listed if new == code), self.cldr.get(code)]
        return [f"{self.country}-{old}" for old in former if old and not self.iso(old)]

    def scheme_codes(self, code):
        for scheme, listed in self.schemes.items():
            for number in (number for its, number in numbered(listed) if its == code):
                yield f"{scheme}={number}"
                if scheme == "former":
                    yield f"{scheme}={self.prefix}{number:02}"


def numbered(listed):
    """Each code with its number, which is the next one if none is given."""
    number = 0
    for item in listed.split():
        code, _, given = item.partition("=")
        yield code, (number := int(given or number + 1))


def read_yaml(name):
    """Every value as text, so that NO is not false and 01 is not 1."""
    return yaml.load((HERE / name).read_text("utf-8"), yaml.BaseLoader)


def source_map(source):
    """A source's GeoJSON: a file of its own, or else one in the archive."""
    if source in OWN_FILES:
        return json.loads((HERE / f"{source}.geojson").read_bytes())
    with ZipFile(HERE / "subdivisions.zip") as archive:
        return json.loads(archive.read(f"{source}.geojson"))


def source_countries():
    with ZipFile(HERE / "subdivisions.zip") as archive:
        rows = csv.DictReader(io.StringIO(archive.read("index.csv").decode()))
        return {row["map"]: row["country"] for row in rows} | OWN_FILES


def all_recipes():
    given, countries = read_yaml("recipes.yaml"), source_countries()
    taken = {*read_yaml("left_out.yaml"), *(it.get("source") for it in given.values())}
    names = {*given, *(source.replace("_", "-") for source in countries if source not in taken)}
    for name in sorted(names):
        keys = {"source": name.replace("-", "_"), **given.get(name, {})}
        country = countries[keys["source"]]
        yield Recipe(name=name, country=country, **{"prefix": f"{country}-", **keys})
