"""The `graph:` and `tree:` keys, and their files: edge tables, GAL, GraphML and node-link JSON."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.cells import SAMPLE_ROWS, CellGrid, text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.files import locate
from rectreport.inputs.region_names import KnownRegion, Roster, fold
from rectreport.inputs.settings.keys import GraphKeys, TableKeys
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.numbers import read_amounts
from rectreport.inputs.territory import Territory, labelled, resolved
from rectreport.model.geography import Border, Geography, Point, Region

AXES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"))

HEADINGS = (("child", "parent"), ("id", "parent"), ("name", "parent"), ("id", "parentid"))

EDGE_HEADINGS = (("source", "target"), ("from", "to"), ("focal", "neighbor"))


@dataclass
class Network:
    source: str
    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Each node's attributes."""
    edges: list[tuple[str, str]] = field(default_factory=list)

    def link(self, first: str, second: str) -> None:
        """Add an edge. With one end blank, add the other as a node."""
        for id in filter(None, (first, second)):
            self.nodes.setdefault(id, {})
        if first and second:
            self.edges.append((first, second))

    def declare(self, id: str, attributes: dict[str, Any], reading: Reading) -> None:
        if self.nodes.get(id, attributes) != attributes:
            reading.warnings.append(
                f"{self.source}: two different nodes are {quoted(id)}, and only the last is read. "
                "Give each its own id."
            )
        self.nodes[id] = attributes


def graph_territory(
    keys: GraphKeys, place: Place, reading: Reading, network: Network | None = None
) -> Territory:
    """`network`, if given, stands for the file's contents."""
    network = network or _network(keys, place, reading)
    for id in keys.nodes:
        network.link(id, "")
    roster = labelled(_roster_of(network), keys, place, reading)
    if loops := [first for first, second in network.edges if first == second]:
        reading.notes.append(f"{network.source}: ignoring edges to itself at {listing(loops)}.")
    edges = {frozenset(edge): edge for edge in network.edges if edge[0] != edge[1]}
    positions = _positions(keys.positions, network, roster, place / "positions", reading)

    def geography(kept: Sequence[KnownRegion]) -> Geography:
        ids = {entry.id for entry in kept}
        regions = tuple(Region(e.id, e.name, e.short or e.name, positions.get(e.id)) for e in kept)
        borders = tuple(Border(*edge) for edge in edges.values() if ids.issuperset(edge))
        corners: Any = tuple(resolved(keys.corners or (), Roster(kept), place / "corners", reading))
        return Geography("graph", regions, borders, corners=corners or None)

    return Territory(roster, geography)


def _roster_of(network: Network) -> Roster:
    if not network.nodes:
        raise InputError(f"{network.source}: there are no regions. Add some.")
    limits.enforce(len(network.nodes), limits.REGIONS, "regions", network.source, "Use fewer.")
    limits.enforce(len(network.edges), limits.BORDERS, "edges", network.source, "Use fewer.")
    entries = []
    for id, its in network.nodes.items():
        name = text_of(its.get("name")) or text_of(its.get("label")) or id
        entries.append(KnownRegion(id, name, text_of(its.get("short")) or None, properties=its))
    return Roster(entries)


def _network(keys: GraphKeys, place: Place, reading: Reading) -> Network:
    if keys.file in reading.tables:
        return _edge_network(reading.tables[str(keys.file)], reading)
    if keys.file is not None:
        return _read_network(locate(keys.file, place / "file", reading), reading)
    network = Network(str(place))
    for first, second in keys.edges or ():
        network.link(first, second)
    return network


def _positions(
    given: str | Mapping[str, Point] | None,
    network: Network,
    roster: Roster,
    place: Place,
    reading: Reading,
) -> dict[str, Point]:
    if isinstance(given, str):
        found = _positions_in_table(given, roster, place, reading)
    elif given is not None:
        found = {roster.resolve(key, place / key): point for key, point in given.items()}
    else:
        found = {id: point for id, its in network.nodes.items() if (point := _own_position(its))}
    lacking = [id for id in roster.drawn if id not in found]
    if lacking and given is not None:
        raise InputError(f"{place}: give every region a position. None for {listing(lacking)}.")
    if lacking and found:
        reading.warnings.append(
            f"{network.source}: positions are ignored, as there is none for {listing(lacking)}."
        )
    return {} if lacking else {id: (x, 0.0 - y) for id, (x, y) in found.items()}


def _own_position(attributes: Mapping[str, Any]) -> Point | None:
    pairs = [(attributes.get(x), attributes.get(y)) for x, y in AXES]
    for pair in (attributes.get("pos"), *pairs):
        try:
            x, y = map(float, pair.split(",") if isinstance(pair, str) else pair)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            continue
        if math.isfinite(x + y):
            return x, y
    return None


def _positions_in_table(
    name: str, roster: Roster, place: Place, reading: Reading
) -> dict[str, Point]:
    keys = TableKeys(file=name)
    table = Library(roster, reading).open(keys, place)
    names = set(map(fold, table.names))
    axes = next(filter(names.issuperset, AXES), AXES[0])
    columns = [table.column(axis, place) for axis in axes]
    rows = join_rows(table, roster, keys, columns, place, reading).regions
    xs, ys = (read_amounts(table, k, rows, keys, reading, signed=True) for k in columns)
    points = ((id, xs[row], ys[row]) for row, id in rows.items())
    return {id: (x, y) for id, x, y in points if x is not None and y is not None}


def tree_territory(given: Mapping[str, Any], place: Place, reading: Reading) -> Territory:
    if list(given) == ["file"] and isinstance(given["file"], str):
        network = _from_table(given["file"], place, reading)
    else:
        network = Network(str(place))
        _add_nested(given, "", place, network)
    roster = _roster_of(network)
    _check_one_tree(network)

    def geography(kept: Sequence[KnownRegion]) -> Geography:
        ids = {entry.id for entry in kept}
        borders = tuple(Border(*edge) for edge in network.edges if ids.issuperset(edge))
        if len(borders) != len(kept) - 1:
            raise InputError(f"{place}: `missing: drop` would cut the tree apart. Use placeholder.")
        return Geography(
            "tree", tuple(Region(e.id, e.name, e.short or e.id) for e in kept), borders
        )

    return Territory(roster, geography)


def _add_nested(children: Any, parent: str, place: Place, network: Network) -> None:
    fix = "Give the tree as a child,parent table."
    limits.enforce(len(place.steps), limits.YAML_DEPTH, "levels of nesting", network.source, fix)
    if isinstance(children, list | tuple):
        for k, child in enumerate(children):
            _add_nested(child, parent, place / k, network)
    elif isinstance(children, Mapping):
        for key, grandchildren in children.items():
            id = str(key)
            if id in network.nodes or not id:
                raise InputError(
                    f"{place / id}: {quoted(id)} is blank or in the tree twice. Give each node "
                    "its own name, and put values under `datasets`."
                )
            network.link(parent, id)
            _add_nested(grandchildren, id, place / id, network)
    elif children is not None:
        _add_nested({children: None}, parent, place, network)


def _from_table(name: str, place: Place, reading: Reading) -> Network:
    grid = reading.tables.get(name)
    grid = grid or read_grid(locate(name, place / "file", reading), TableKeys(), reading)
    network = Network(grid.source)
    parents: dict[str, str] = {}
    for line, child, parent in _read_pairs(grid, HEADINGS, reading):
        if not child or child in parents:
            fault = f"{quoted(child)} has a row already" if child else "the child is blank"
            raise InputError(f"{grid.source}, line {line}: {fault}. Give each child one row.")
        parents[child] = parent
        network.link("" if parent == child else parent, child)
    return network


def _check_one_tree(network: Network) -> None:
    children: dict[str, list[str]] = {id: [] for id in network.nodes}
    for parent, child in network.edges:
        children[parent].append(child)
    with_parent = {child for _, child in network.edges}
    reached = [id for id in network.nodes if id not in with_parent]
    if len(reached) > 1:
        raise InputError(
            f"{network.source}: has several roots: {listing(reached)}. Put them under one."
        )
    for id in reached:
        reached.extend(children[id])
    if cycle := sorted(set(network.nodes) - set(reached)):
        raise InputError(f"{network.source}: parents go round in a circle among {listing(cycle)}.")


def _read_network(path: Path, reading: Reading) -> Network:
    suffix = path.suffix.lower()
    if suffix in (".graphml", ".xml"):
        return _read_graphml(files.read_bytes(path), str(path), reading)
    if suffix in (".gal", ".json"):
        text = files.decode(files.read_bytes(path), path, reading)
        if suffix == ".gal":
            return _gal(text, str(path))
        if isinstance(document := files.parse_json(text, path), dict) and "nodes" in document:
            return _read_node_link(document, str(path), reading)
    return _edge_network(read_grid(path, TableKeys(), reading), reading)


def _edge_network(grid: CellGrid, reading: Reading) -> Network:
    network = Network(grid.source)
    for _, first, second in _read_pairs(grid, EDGE_HEADINGS, reading):
        network.link(first, second)
    return network


def _read_pairs(
    grid: CellGrid, headings: tuple[tuple[str, str], ...], reading: Reading
) -> list[tuple[int, str, str]]:
    """The line and two cells of each row, from the columns with one of these pairs of names."""
    rows = [list(map(text_of, row)) for row in grid.rows]
    start, columns = _pair_columns(rows, headings)
    if columns is None:
        if max(map(len, rows)) < 2:
            raise InputError(f"{grid.source}: expected two columns, {' and '.join(headings[0])}.")
        uses = Counter(cell for row in rows for cell in row[:2])
        start, columns = int(all(uses[cell] == 1 for cell in rows[0][:2])), (0, 1)
        reading.notes.append(
            f"{grid.source}: no {','.join(headings[0])} header, so the first two columns are "
            f"read from {grid.unit} {grid.numbers[min(start, len(rows) - 1)]} on."
        )
    pairs = []
    for number, row in zip(grid.numbers[start:], rows[start:], strict=True):
        first, second = (row[k] if k < len(row) else "" for k in columns)
        pairs.append((number, first, second))
    return pairs


def _pair_columns(
    rows: list[list[str]], headings: tuple[tuple[str, str], ...]
) -> tuple[int, tuple[int, int] | None]:
    for k, row in enumerate(rows[:SAMPLE_ROWS]):
        names = list(map(fold, row))
        for first, second in headings:
            if first in names and second in names:
                return k + 1, (names.index(first), names.index(second))
    return 0, None


def _gal(text: str, source: str) -> Network:
    """GeoDa's format: a header, then `ID COUNT` and a line of neighbours for each region."""
    lines = ((k, line.split()) for k, line in enumerate(text.splitlines(), 1) if line.strip())
    network = Network(source)
    next(lines, None)
    for number, words in lines:
        if len(words) != 2 or not re.fullmatch(r"[0-9]{1,9}", words[1]):
            raise InputError(f"{source}, line {number}: expected an id and a count of neighbours.")
        network.link(words[0], "")
        number, neighbours = next(lines, (number, [])) if int(words[1]) else (number, [])
        if len(neighbours) != int(words[1]):
            raise InputError(f"{source}, line {number}: expected {words[1]} neighbours.")
        network.edges.extend((words[0], neighbour) for neighbour in neighbours)
    for _, neighbour in network.edges:
        network.link(neighbour, "")
    return network


def _read_graphml(data: bytes, source: str, reading: Reading) -> Network:
    if b"<!ENTITY" in data.replace(b"\0", b""):
        raise InputError(f"{source}: XML entities are not read. Remove the DOCTYPE.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{source}: not valid GraphML: {error}.") from None
    # Gephi gives a key for edges the same id as one for nodes.
    keys = sorted(root.iterfind("{*}key"), key=lambda key: key.get("for", "all") in ("node", "all"))
    by_id = {key.get("id"): key for key in keys}
    defaults = {
        _key_name(key): _typed_value(default.text, key)
        for key in keys
        if key.get("for", "all") in ("node", "all")
        if (default := key.find("{*}default")) is not None and (default.text or "").strip()
    }
    network = Network(source)
    for node in root.iterfind(".//{*}node[@id]"):
        attributes = dict(defaults)
        for datum in node.iterfind("{*}data"):
            key = by_id.get(datum.get("key"), datum)
            if label := _drawn_label(datum):
                attributes["label"] = attributes.get("label") or label
            elif not len(datum):
                attributes[_key_name(key)] = _typed_value(datum.text, key)
        network.declare(node.attrib["id"], attributes, reading)
    edges = [(it.get("source", ""), it.get("target", "")) for it in root.iterfind(".//{*}edge")]
    undeclared = dict.fromkeys(end for edge in edges for end in edge if end not in network.nodes)
    if undeclared and network.nodes:
        reading.warnings.append(
            f"{source}: edges lead to {listing(map(quoted, undeclared))}, but no node has that id. "
            "Each is drawn as a region. Add the node, or remove its edges."
        )
    for edge in edges:
        network.link(*edge)
    return network


def _key_name(key: ElementTree.Element) -> str:
    return key.get("attr.name") or key.get("id") or key.get("key") or ""


def _typed_value(text: str | None, key: ElementTree.Element) -> Any:
    if key.get("attr.type") in ("float", "double"):
        with suppress(ValueError):
            return float(text or "")
    return text


def _drawn_label(datum: ElementTree.Element) -> str:
    """yEd keeps a node's label among its graphics."""
    labels = (*datum.iterfind(".//{*}NodeLabel"), *datum.iterfind(".//{*}Label.Text"))
    texts = (*(it.text for it in labels), *(it.get("Text") for it in datum.iterfind(".//{*}Label")))
    return next((" ".join(text.split()) for text in texts if text and text.strip()), "")


def _read_node_link(document: dict[str, Any], source: str, reading: Reading) -> Network:
    network, ids = Network(source), []
    try:
        for k, node in enumerate(document["nodes"]):
            attributes = node if isinstance(node, dict) else {"id": node}
            ids.append(text_of(attributes.get("id", attributes.get("name", k))))
            network.declare(ids[-1], attributes, reading)
        links = document["links"] if "links" in document else document["edges"]
        ends = [(_link_end(link["source"]), _link_end(link["target"])) for link in links]
    except (KeyError, TypeError):
        raise InputError(
            f"{source}: expected `nodes` with ids, and `links` or `edges` whose `source` and "
            "`target` are among those ids."
        ) from None
    used = {text_of(end): end for pair in ends for end in pair}
    unknown = [text for text in used if text not in network.nodes]
    # Older D3 files refer to nodes by their place in the list. Then few ends are ids, if any.
    are_places = all(type(end) is int for end in used.values()) and 2 * len(unknown) > len(used)
    if are_places:
        unknown = [text for text, end in used.items() if not 0 <= end < len(ids)]
    if unknown:
        number = next(k for k, pair in enumerate(ends, 1) if unknown[0] in map(text_of, pair))
        raise InputError(
            f"{source}, link {number}: there is no node {listing(map(quoted, unknown))}. "
            "Add the node, or remove its links."
        )
    if are_places:
        reading.guesses.append(f"{source}: links refer to nodes by their place in the list.")
    for pair in ends:
        network.link(*(ids[end] if are_places else text_of(end) for end in pair))
    return network


def _link_end(given: Any) -> Any:
    """A D3 simulation replaces each end by its whole node."""
    if isinstance(given, dict):
        return given.get("id", given.get("name", given.get("index")))
    return given
