"""A project made from Python objects, with no project file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.graphs.source import graph_territory
from rectreport.inputs.maps.features import read_geojson
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.project import assemble
from rectreport.inputs.reading import Place, Reading, Steps
from rectreport.inputs.settings.rules import checked_keys
from rectreport.inputs.tables.grid import Grid, grid_of, text_of
from rectreport.inputs.tables.records import object_grid
from rectreport.model.project import Project

GRAPH_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".graphml", ".gal")


def make_project(
    geography: Any, datasets: Mapping[str, Any] | Sequence[Mapping[str, Any]], **settings: Any
) -> Project:
    """A project from Python objects, with no project file.

    Args:
        geography: A built-in map's name, a path, a NetworkX graph, GeoJSON or anything with
            `__geo_interface__`. None if `map=`, `graph=` or `tree=` says it all.
        datasets: Each id with its values: a dict or Series by region, or a data frame. Or a list
            of datasets as in a project file, where `data` may hold a frame or records.
        **settings: A project file's other keys. `map=` or `graph=` gives `geography` its options.

    Raises:
        InputError: The objects or settings cannot be used.

    Examples:
        >>> seats = {"seats": {"CA": 52, "TX": 38}}
        >>> rectreport.make_project("us-states", seats, missing="drop").panels[0].values
        (52.0, 38.0)
    """
    root, reading = Place("make_project"), Reading(Path())
    given, tables = _datasets(datasets)
    if geography is not None:
        key, named = _named(geography)
        options = settings.get(key) or {}
        if not isinstance(options, Mapping):
            raise InputError(f"{root / key}: expected a dict of options for the geography.")
        settings[key] = {**options, **named}
    keys: Any = checked_keys({**settings, "datasets": given}, root, reading.errors)
    territory = None
    if _is_graph(geography):
        territory = graph_territory(keys.graph, root / "graph", reading, _network(geography))
    elif geography is not None and not isinstance(geography, str | os.PathLike):
        layer = read_geojson(getattr(geography, "__geo_interface__", geography), "the geography")
        territory = map_territory(keys.map, root / "map", reading, layer)
    return assemble(keys, root, reading, territory, tables)


def _is_graph(geography: Any) -> bool:
    return hasattr(geography, "nodes") and hasattr(geography, "edges")


def _named(geography: Any) -> tuple[str, dict[str, Any]]:
    """The geography as a project file would name it."""
    if not isinstance(geography, str | os.PathLike):
        return "graph" if _is_graph(geography) else "map", {"file": "the geography"}
    suffix = Path(geography).suffix.lower()
    return "graph" if suffix in GRAPH_SUFFIXES else "map", {
        "file" if suffix else "builtin": geography
    }


def _network(graph: Any) -> Network:
    nodes = {text_of(node): dict(attributes) for node, attributes in graph.nodes(data=True)}
    if len(nodes) < len(graph.nodes) or "" in nodes:
        raise InputError("the geography: its nodes must be distinct, and not blank, as text.")
    return Network("the geography", nodes, [(text_of(a), text_of(b)) for a, b in graph.edges()])


def _datasets(datasets: Any) -> tuple[list[Any], dict[Steps, Grid]]:
    if isinstance(datasets, Mapping):
        datasets = [{"id": id, "data": data} for id, data in datasets.items()]
    if not isinstance(datasets, list | tuple):
        raise InputError('make_project: datasets: expected a dict such as {"people": values}.')
    given, tables = [], dict[Steps, Grid]()
    for k, keys in enumerate(datasets):
        if isinstance(keys, Mapping) and ("data" in keys or "values" in keys):
            keys = dict(keys)
            data = keys.pop("data" if "data" in keys else "values")
            if isinstance(data, str | os.PathLike):
                keys["file"] = data
            else:
                tables["datasets", k] = _grid(data, f"dataset {keys.get('id')}")
                if hasattr(data, "items") and tables["datasets", k].rows[0] == ["key", "value"]:
                    keys = {"key": "key", "value": "value", **keys}
        given.append(keys)
    return given, tables


def _grid(data: Any, source: str) -> Grid:
    if hasattr(data, "columns"):
        columns = [(name, list(data[name])) for name in data.columns]
        index: Any = getattr(data, "index", None)
        if hasattr(index, "names") and type(index).__name__ != "RangeIndex":
            for k, name in enumerate(index.names):
                levels = list(index.get_level_values(k))
                if name or not all(isinstance(level, int) for level in levels):
                    columns.insert(k, (name or "index", levels))
        rows = zip(*([name, *cells] for name, cells in columns), strict=True)
        return grid_of(source, enumerate(rows))
    return object_grid(dict(data.items()) if hasattr(data, "items") else data, source)
