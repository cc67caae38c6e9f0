"""The `tree:` key."""

from collections.abc import Mapping, Sequence
from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.files import locate
from rectreport.inputs.graphs.formats import read_pairs
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.graphs.source import roster_of
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import KnownRegion
from rectreport.inputs.regions.territory import Territory
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.formats import read_grid
from rectreport.model.geography import Border, Geography, Region

HEADINGS = (("child", "parent"), ("id", "parent"), ("name", "parent"), ("id", "parentid"))


def tree_territory(given: Mapping[str, Any], place: Place, reading: Reading) -> Territory:
    if list(given) == ["file"] and isinstance(given["file"], str):
        network = _from_table(given["file"], place, reading)
    else:
        network = Network(str(place))
        _add_nested(given, "", place, network)
    roster = roster_of(network)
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
    for line, child, parent in read_pairs(grid, HEADINGS, reading):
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
