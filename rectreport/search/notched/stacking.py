"""A one-sided tiling with the contacts of any planar graph, by construction and not by search.

After Alam, Biedl, Felsner, Kaufmann, Kobourov and Ueckerdt, *Computing Cartograms with Optimal
Complexity* (2011). Each node gets a bar that rests on the nodes before it, and a stem that holds up
the bars after it. The result knows nothing of geography, so it is only a start or a last resort.
"""

from collections.abc import Mapping
from itertools import pairwise

import networkx as nx
import numpy as np
from networkx.algorithms.planar_drawing import get_canonical_ordering

from rectreport.common.arrays import Ints
from rectreport.search.notched.chain import Contacts
from rectreport.search.notched.kernel import OWNER

LEFT, RIGHT, TOP = -1, -2, -3


def stacked_graph(graph: nx.Graph, sea: int) -> Ints | None:
    """For nodes that are numbered from 0. None if it is not planar."""
    graph = graph.copy()
    # One more node of sea joins its parts, and the frame lies round that.
    graph.add_edges_from([(sea, min(part)) for part in nx.connected_components(graph)])
    graph.add_edges_from(
        [(LEFT, RIGHT), (RIGHT, TOP), (TOP, LEFT), (sea, LEFT), (sea, RIGHT), (sea, TOP)]
    )
    return _stacked(graph, {node: node for node in range(sea)}, sea)


def restacked(pieces: Ints, sea: int) -> Ints:
    """The same contacts between the same owners, without a kink."""
    found, (width, height) = Contacts.of(pieces), pieces[:, 2:OWNER].max(axis=0)
    graph = nx.Graph(found.pairs[found.lengths > 0].tolist())
    graph.add_edges_from([(LEFT, RIGHT), (RIGHT, TOP), (TOP, LEFT)])
    for side, at, node in ((0, 0, LEFT), (3, height, LEFT), (2, width, RIGHT), (1, 0, TOP)):
        graph.add_edges_from((node, it) for it in np.flatnonzero(pieces[:, side] == at).tolist())
    stacked = _stacked(graph, dict(enumerate(pieces[:, OWNER].tolist())), sea)
    assert stacked is not None, "a tiling's contacts are planar"
    return stacked


def _stacked(graph: nx.Graph, owners: Mapping[int, int], sea: int) -> Ints | None:
    if not (embedding := _triangulated(graph)):
        return None
    order = get_canonical_ordering(embedding, [LEFT, RIGHT, TOP])[2:]
    across, rows = [LEFT, RIGHT], {LEFT: -1, RIGHT: -1}
    for row, (node, below) in enumerate(order):
        across.insert(across.index(below[0]) + 1, node)
        rows[node] = 2 * row
    # Each stem is one wide, and so is each gap. The rows count upwards.
    x, pieces = {node: 2 * place - 1 for place, node in enumerate(across)}, []
    for node, below in order:
        row = rows[node]
        pieces += [(x[below[0]] + 1, row, x[below[-1]], row + 1, node)] * (node != TOP)
        pieces += [(x[it], rows[it] + 1, x[it] + 1, row, it) for it in below[1:-1]]
        for left, right in pairwise(below):
            floor = max(left, right, key=rows.__getitem__)
            pieces += [(x[left] + 1, rows[floor] + 1, x[right], row, floor)] * (rows[floor] >= 0)
    top = rows[TOP]
    return np.array(
        [(a, top - d, c, top - b, owners.get(node, sea)) for a, b, c, d, node in pieces]
    )


def _triangulated(graph: nx.Graph) -> nx.PlanarEmbedding | None:
    """Each face that is no triangle is lined with new nodes, round one in its middle."""
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return None
    seen, filled = set[tuple[int, int]](), graph.copy()
    for edge in embedding.edges:
        if edge not in seen and len(face := embedding.traverse_face(*edge, seen)) > 3:
            middle = max(filled) + 1
            for k, node in enumerate(face):
                lining, before = middle + 1 + k, middle + 1 + (k - 1) % len(face)
                filled.add_edges_from((lining, it) for it in (middle, before, node, face[k - 1]))
    embedding = nx.check_planarity(filled)[1]
    if embedding[RIGHT][LEFT]["ccw"] == TOP:
        return embedding
    mirrored = nx.PlanarEmbedding()  # the ordering goes round the outer face in one way only
    mirrored.set_data({node: ring[::-1] for node, ring in embedding.get_data().items()})
    return mirrored
