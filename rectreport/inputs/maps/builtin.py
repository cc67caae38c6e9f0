"""The maps that come with rectreport."""

import csv
import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from rectreport.inputs.maps.features import Rings, read_topojson
from rectreport.inputs.regions.names import Entry

DATA = Path(__file__).parents[2] / "data"
TABLES = {"us-states": "us-states.csv", "europe": "countries.csv", "world": "countries.csv"}
COORDINATES = {"us-states": "screen", "europe": "degrees", "world": "degrees"}
INSETS = {"us-states": {"02": "bottom-left", "15": "bottom-left", "72": "bottom-right"}}

PRIVATE = ("maps", "unions", "aliases")


@cache
def builtin_entries(name: str) -> tuple[Entry, ...]:
    """Every region that the map's table knows, whether or not the map has its shape."""
    with (DATA / TABLES[name]).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return tuple(
        Entry(row["id"], row["name"], row["short"], (row["short"], *row["aliases"].split("|")), row)
        for row in rows
    )


def usual_ids(name: str) -> set[str]:
    """The regions that are drawn when the project does not list them."""
    return {e.id for e in builtin_entries(name) if name in e.properties["maps"].split("|")}


def builtin_polygons(name: str) -> dict[str, list[Rings]]:
    topology = json.loads((DATA / f"{name}.topo.json").read_bytes())
    features = read_topojson(topology, None, name).features
    return {feature.id: feature.polygons for feature in features}


def public_entries(name: str) -> Sequence[Entry]:
    """The entries with only the properties that a project may refer to."""
    return [
        replace(entry, properties={k: v for k, v in entry.properties.items() if k not in PRIVATE})
        for entry in builtin_entries(name)
    ]
