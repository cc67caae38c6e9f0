"""A project's keys, with Python objects set aside under the names that the keys use for them."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs.cells import CellGrid, text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.frames.columns import (
    as_mapping,
    columns_of,
    grid_from,
    is_frame,
    is_series,
    table_grid,
)
from rectreport.inputs.graphs import Network, graph_territory
from rectreport.inputs.maps.features import read_geojson
from rectreport.inputs.maps.source import map_territory
from rectreport.inputs.project import assemble, geography_among, territory_of
from rectreport.inputs.remedies import Message
from rectreport.inputs.settings.checks import checked_keys
from rectreport.inputs.settings.keys import SPELLINGS, ProjectKeys
from rectreport.inputs.territory import Territory
from rectreport.model.geography import Geography
from rectreport.model.project import Project

GEOGRAPHY = "the geography"
TABLE_KEYS = ("data", "values", "file")
MAPPINGS = ("name", "short", "aliases", "colours", "colors", "positions", "insets", "words")
PAIRS = ("keep", "apart", "add", "remove")


@dataclass
class Objects:
    """What stands for files. Each method gives back plain keys, as a project file would have."""

    tables: dict[str, CellGrid] = field(default_factory=dict)
    shapes: Any = None
    """GeoJSON."""
    network: Network | None = None

    def set_aside(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        plain = {}
        for typed, value in settings.items():
            key = SPELLINGS.get(typed, typed)
            if key == "datasets" and isinstance(value, list | tuple):
                value = list(map(self._dataset, value))
            elif key == "colour" and isinstance(value, list | tuple):
                value = [self._column(it, "the table for `colour`") for it in value]
            elif key in ("colour", "groups"):
                value = self._column(value, f"the table for `{key}`")
            elif key in ("map", "graph", "tree"):
                value = self.geography(key, value)
            plain[typed] = _without_frames(value, typed)
        return plain

    def geography(self, kind: str, given: Any) -> Any:
        if _is_shapes(given) or _is_graph(given) or is_frame(given):
            given = {"file": given}
        if not isinstance(given, Mapping):
            return given
        keys = dict(given)
        if is_frame(keys.get("edges")):
            keys["file"] = keys.pop("edges")
        if is_frame(keys.get("positions")):
            keys["positions"] = self._named(table_grid(keys["positions"], "the positions"))
        file = keys.get("file")
        if kind == "graph" and _is_graph(file):
            self.network, keys["file"] = _network(file), GEOGRAPHY
        elif kind == "map" and not (file is None or isinstance(file, str | os.PathLike)):
            self.shapes, keys["file"] = getattr(file, "__geo_interface__", file), GEOGRAPHY
        elif is_frame(file):
            keys["file"] = self._named(table_grid(file, f"the {kind}"))
        return keys

    def _dataset(self, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        keys = dict(given)
        if (name := next((it for it in TABLE_KEYS if keys.get(it) is not None), None)) is None:
            return keys
        data, source = keys.pop(name), f"dataset {keys.get('id')}"
        if "file" in keys:
            raise InputError(f"{source}: `{name}` cannot be used with `file`. Remove one.")
        if isinstance(data, str | os.PathLike):
            return keys | {"file": data}
        if is_series(data) and data.index.nlevels == 1:
            grid = grid_from([("key", list(data.index)), ("value", data.tolist())], source)
        else:
            grid = table_grid(data, source)
        if hasattr(data, "items") and grid.rows[0] == ["key", "value"]:
            keys = {"key": "key", "value": "value", **keys}
        return keys | {"file": self._named(grid)}

    def _column(self, given: Any, source: str) -> Any:
        """A table of one column besides the regions' needs no `column`."""
        keys = {"data": given} if is_frame(given) or is_series(given) else given
        if not isinstance(keys, Mapping):
            return keys
        name = next((it for it in TABLE_KEYS if _is_table(keys.get(it), it)), None)
        if name is None:
            return keys
        grid = table_grid(data := keys[name], source)
        keys = {key: value for key, value in keys.items() if key != name}
        headings = list(map(text_of, grid.rows[0]))
        if "columns" not in keys and (is_series(data) or len(headings) == 2):
            keys.setdefault("column", headings[0 if keys.get("key") == headings[-1] else -1])
        return keys | {"file": self._named(grid)}

    def _named(self, grid: CellGrid) -> str:
        """Equal tables are one, so that a fault in it is told once."""
        for name, other in self.tables.items():
            if other.rows == grid.rows:
                return name
        name = grid.source + "′" * (grid.source in self.tables) * len(self.tables)
        self.tables[name] = replace(grid, source=name, is_records=True)
        return name


@dataclass(frozen=True)
class ObjectProject:
    keys: ProjectKeys
    objects: Objects
    root: Place
    folder: Path = field(default_factory=Path.cwd)
    """What its paths were relative to."""

    @classmethod
    def of(cls, settings: Mapping[str, Any], objects: Objects, root: Place) -> "ObjectProject":
        return cls(checked_keys(objects.set_aside(settings), root, []), objects, root)

    def project(self, word: Callable[[Message], str] = str) -> Project:
        reading = replace(self.reading(), word=word)
        territory = self.territory(reading) if self._has_own_geography else None
        return replace(assemble(self.keys, self.root, reading, territory), origin=self)

    def geography(self, ids: Sequence[str]) -> Geography | None:
        return geography_among(self.territory(self.reading()), ids)

    def reading(self) -> Reading:
        folder = Path() if self.folder == Path.cwd() else self.folder
        return Reading(folder, tables=self.objects.tables)

    def territory(self, reading: Reading) -> Territory:
        keys, objects = self.keys, self.objects
        if keys.graph is not None and objects.network is not None:
            return graph_territory(keys.graph, self.root / "graph", reading, objects.network)
        if keys.map is not None and objects.shapes is not None:
            layer = read_geojson(objects.shapes, GEOGRAPHY)
            return map_territory(keys.map, self.root / "map", reading, layer)
        return territory_of(keys, self.root, reading)

    @property
    def _has_own_geography(self) -> bool:
        return self.objects.shapes is not None or self.objects.network is not None


def kind_of(geography: Any) -> str:
    """The project's key for it. A frame without shapes can only be a table of edges."""
    is_edges = is_frame(geography) and not _is_shapes(geography)
    return "graph" if is_edges or _is_graph(geography) else "map"


def _is_graph(given: Any) -> bool:
    return hasattr(given, "nodes") and hasattr(given, "edges") and not is_frame(given)


def _is_shapes(given: Any) -> bool:
    is_geojson = isinstance(given, Mapping) and "type" in given and "features" in given
    return is_geojson or hasattr(given, "__geo_interface__")


def _is_table(given: Any, key: str) -> bool:
    return is_frame(given) or is_series(given) or (key == "data" and given is not None)


def _network(graph: Any) -> Network:
    nodes = {text_of(node): dict(attributes) for node, attributes in graph.nodes(data=True)}
    if len(nodes) < len(graph.nodes) or "" in nodes:
        raise InputError(f"{GEOGRAPHY}: its nodes must be distinct, and not blank, as text.")
    return Network(GEOGRAPHY, nodes, [(text_of(a), text_of(b)) for a, b in graph.edges()])


def _without_frames(value: Any, key: object) -> Any:
    """A series or frame where a project file has a mapping, or a list of pairs or of records."""
    if key in MAPPINGS and (is_series(value) or is_frame(value)):
        return as_mapping(value, f"`{key}`")
    if is_frame(value):
        names, cells = zip(*columns_of(value), strict=True)
        rows = [[text_of(cell) or None for cell in row] for row in zip(*cells, strict=True)]
        return rows if key in PAIRS else [dict(zip(names, row, strict=True)) for row in rows]
    if isinstance(value, Mapping) and key != "tree":
        return {name: _without_frames(item, name) for name, item in value.items()}
    if key == "datasets" and isinstance(value, list):
        return [_without_frames(item, None) for item in value]
    return value
