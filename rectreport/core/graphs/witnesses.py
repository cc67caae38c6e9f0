"""Saying why a graph's triangles do not form discs, in a way that can be checked."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

import networkx as nx

from rectreport.common.phrases import listing
from rectreport.core.errors import NotProperError
from rectreport.core.minimal_witness import shrink

Names = Sequence[Hashable]

HOLES_COMPARED = 50


def crowded_edge_fault(
    graph: nx.Graph, names: Names, edge: tuple[int, int], tips: list[int]
) -> NotProperError:
    """Of three triangles on one edge, the middle one separates the other two."""
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return _kuratowski(graph, names)
    order = list(embedding.neighbors_cw_order(edge[0]))
    tips = sorted(tips, key=lambda tip: (order.index(tip) - order.index(edge[1])) % len(order))
    return _triangle(names, (*edge, tips[1]))


def overfull_wheel_fault(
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


def hole_fault(graph: nx.Graph, names: Names) -> NotProperError:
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
