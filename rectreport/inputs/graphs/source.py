"""The `graph:` key."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.files import locate
from rectreport.inputs.graphs.formats import edge_network, read_network
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import KnownRegion, Roster, fold
from rectreport.inputs.regions.territory import Territory, labelled, resolved
from rectreport.inputs.settings.keys import GraphKeys, TableKeys
from rectreport.inputs.tables.amounts import read_amounts
from rectreport.inputs.tables.grid import text_of
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.library import Library
from rectreport.model.geography import Border, Geography, Point, Region

AXES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"))


def graph_territory(
    keys: GraphKeys, place: Place, reading: Reading, network: Network | None = None
) -> Territory:
    """`network`, if given, stands for the file's contents."""
    network = network or _network(keys, place, reading)
    for id in keys.nodes:
        network.link(id, "")
    roster = labelled(roster_of(network), keys, place, reading)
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


def roster_of(network: Network) -> Roster:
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
        return edge_network(reading.tables[str(keys.file)], reading)
    if keys.file is not None:
        return read_network(locate(keys.file, place / "file", reading), reading)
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
