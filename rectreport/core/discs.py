"""A graph whose inner faces are triangles, seen as discs joined at cut vertices.

In a proper graph every 3-cycle is a face, so the faces can be listed without a planarity test.
Any other graph is refused with a witness that can be checked.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import networkx as nx
import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.core.errors import NotProperError, shrink

Names = Sequence[Hashable]
HOLES_COMPARED = 50


@dataclass(frozen=True)
class Discs:
    names: tuple[Hashable, ...]
    graph: nx.Graph
    """On the vertices 0 to n - 1."""
    rims: tuple[tuple[int, ...], ...]
    """The outer cycle of each block, in order along the chain. A bridge is a cycle of two."""
    joints: tuple[int, ...]
    """The cut vertex between each block and the next."""

    def clockwise(self, places: Floats) -> "Discs":
        """With each rim running clockwise in a drawing that has y downwards."""

        def turned(rim: tuple[int, ...]) -> tuple[int, ...]:
            x, y = places[list(rim)].T
            return rim if x @ np.roll(y, -1) >= y @ np.roll(x, -1) else rim[::-1]

        return replace(self, rims=tuple(map(turned, self.rims)))

    def walk(self, mirrored: Sequence[bool]) -> list[int]:
        """Once round the outside, with each block turned over or not."""
        rims = [rim[::-1] if flip else rim for rim, flip in zip(self.rims, mirrored, strict=True)]
        if not self.joints:
            return list(rims[0])
        outward, homeward = list(_from(rims[0], self.joints[0])), []
        for rim, entry, onward in zip(rims[1:], self.joints, self.joints[1:], strict=False):
            turned = _from(rim, entry)
            outward += turned[: turned.index(onward)]
            homeward.append(turned[turned.index(onward) :])
        outward += _from(rims[-1], self.joints[-1])
        # The first block was listed from its joint, which closes the walk.
        return outward + [vertex for part in reversed(homeward) for vertex in part]


def _from(rim: Sequence[int], first: int) -> list[int]:
    return [*rim[rim.index(first) :], *rim[: rim.index(first)]]


def find_discs(given: nx.Graph) -> Discs:
    """Raises NotProperError unless the graph is a chain of triangulated discs and bridges."""
    names = tuple(given)
    if not names:
        raise ValueError("The graph has no vertices.")
    index = {name: k for k, name in enumerate(names)}
    graph = nx.empty_graph(len(names))
    graph.add_edges_from((index[u], index[v]) for u, v in given.edges())
    if loops := [names[v] for v in nx.nodes_with_selfloops(graph)]:
        raise ValueError(f"A rectangle cannot touch itself, as {listing(loops)} would.")
    if not nx.is_connected(graph):
        parts: list[set[int]] = list(nx.connected_components(graph))
        smallest = min(parts, key=len)
        apart = [names[vertex] for vertex in sorted(smallest)]
        raise NotProperError(f"Nothing joins {listing(apart)} to the rest.", "disconnected", apart)
    rim_graph = _check_surface(graph, names)
    return Discs(names, graph, *_chain(graph, rim_graph, names))


def _check_surface(graph: nx.Graph, names: Names) -> nx.Graph:
    """Triangles that form a surface with a rim, and of Euler characteristic 1, form discs."""
    around = {vertex: set(graph[vertex]) for vertex in graph}
    rim_graph, incidences = nx.Graph(), 0
    for u, v in graph.edges:
        tips = around[u] & around[v]
        if len(tips) > 2:
            raise _crowded_edge_fault(graph, names, (u, v), sorted(tips)[:3])
        if len(tips) < 2:
            rim_graph.add_edge(u, v)
        incidences += len(tips)
    for vertex, neighbours in around.items():
        for fan in _fans(neighbours, around):
            is_wheel = all(len(around[spoke] & neighbours) == 2 for spoke in fan)
            if is_wheel and (len(fan) < len(neighbours) or len(fan) == 3 or not rim_graph):
                raise _overfull_wheel_fault(graph, names, vertex, fan)
    if len(graph) - graph.number_of_edges() + incidences // 3 != 1:
        raise _hole_fault(graph, names)
    return rim_graph


def _fans(neighbours: set[int], around: dict[int, set[int]]) -> Iterator[list[int]]:
    unseen = set(neighbours)
    while unseen:
        fan = [unseen.pop()]
        for spoke in fan:
            fan += (beside := around[spoke] & unseen)
            unseen -= beside
        yield fan


def _chain(
    graph: nx.Graph, rim_graph: nx.Graph, names: Names
) -> tuple[tuple[tuple[int, ...], ...], tuple[int, ...]]:
    if len(graph) == 1:
        return ((0,),), ()
    rims = [_cycle(edges) for edges in nx.biconnected_component_edges(rim_graph)]
    joints = set(nx.articulation_points(rim_graph))
    ends = [rim for rim in rims if len(joints.intersection(rim)) <= 1]
    if len(ends) > 2:
        tips = [names[min(set(rim) - joints)] for rim in ends[:3]]
        raise NotProperError(
            f"The parts that hold {listing(tips)} each hang by one vertex and so need two corners "
            "of the frame, which has only four.",
            "corners",
            tips,
        )
    holders: dict[int, list[tuple[int, ...]]] = {joint: [] for joint in joints}
    for rim in rims:
        for joint in joints.intersection(rim):
            holders[joint].append(rim)
    chain, passed = [ends[0]], []
    while onward := joints.intersection(chain[-1]):
        passed.append(onward.pop())
        joints.remove(passed[-1])
        chain.append(next(rim for rim in holders[passed[-1]] if rim is not chain[-1]))
    return tuple(chain), tuple(passed)


def _cycle(edges: list[tuple[int, int]]) -> tuple[int, ...]:
    return tuple(nx.dfs_preorder_nodes(nx.Graph(edges)))


def _crowded_edge_fault(
    graph: nx.Graph, names: Names, edge: tuple[int, int], tips: list[int]
) -> NotProperError:
    """Of three triangles on one edge, the middle one separates the other two."""
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return _kuratowski(graph, names)
    order = list(embedding.neighbors_cw_order(edge[0]))
    tips = sorted(tips, key=lambda tip: (order.index(tip) - order.index(edge[1])) % len(order))
    return _triangle(names, (*edge, tips[1]))


def _overfull_wheel_fault(
    graph: nx.Graph, names: Names, hub: int, spokes: list[int]
) -> NotProperError:
    """The hub has a further neighbour, or the wheel is K4, or every face is a triangle."""
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return _kuratowski(graph, names)
    order = list(embedding.neighbors_cw_order(hub))
    if len(spokes) == len(order) == 3:
        return _triangle(names, spokes)
    extra = next((place for place, vertex in enumerate(order) if vertex not in spokes), 0)
    wheel = [vertex for vertex in order[extra:] + order[:extra] if vertex in spokes]
    return _triangle(names, (hub, wheel[0], wheel[-1]))


def _hole_fault(graph: nx.Graph, names: Names) -> NotProperError:
    """A short cycle that no triangles fill."""
    if not nx.is_planar(graph):
        return _kuratowski(graph, names)
    filled = nx.Graph(nx.bfs_edges(graph, 0))
    pending = list(filled.edges)
    for u, v in pending:
        for tip in nx.common_neighbors(graph, u, v):
            missing = [(end, tip) for end in (u, v) if not filled.has_edge(end, tip)]
            if len(missing) == 1:
                filled.add_edges_from(missing)
                pending += missing
    open_edges = [edge for edge in graph.edges if not filled.has_edge(*edge)]
    open_edges.sort(key=lambda edge: len(list(nx.common_neighbors(graph, *edge))))
    cycles = (nx.shortest_path(filled, *edge) for edge in islice(open_edges, HOLES_COMPARED))
    face = [names[vertex] for vertex in min(cycles, key=len)]
    message = f"{listing(face)} surround a face that is not a triangle."
    return NotProperError(message, "face", face, nx.utils.pairwise(face, cyclic=True))


def _triangle(names: Names, vertices: Iterable[int]) -> NotProperError:
    triangle = [names[vertex] for vertex in vertices]
    return NotProperError(
        f"{listing(triangle)} form a separating triangle, and three rectangles enclose nothing.",
        "separating-triangle",
        triangle,
        nx.utils.pairwise(triangle, cyclic=True),
    )


def _kuratowski(graph: nx.Graph, names: Names) -> NotProperError:
    # NetworkX's own witness tests the whole graph once for each edge, which takes minutes.
    edges = shrink(list(nx.edge_bfs(graph, 0)), lambda some: not nx.is_planar(nx.Graph(some)))
    branches = [names[vertex] for vertex, degree in nx.Graph(edges).degree if degree > 2]
    return NotProperError(
        f"The graph is not planar: paths join {listing(branches)} as in "
        f"{'K5' if len(branches) == 5 else 'K3,3'}.",
        "kuratowski",
        branches,
        [(names[u], names[v]) for u, v in edges],
    )
