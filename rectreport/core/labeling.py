"""Regular edge labelings, and the rectangular dual of each.

A triangle of the graph is a T-junction, where one rectangle has a flat side and two have corners.
A labeling is stored as the flat one of each triangle.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components, maximum_flow

from rectreport.core.layout import RIGHT, TOP, Layout, grid_boxes
from rectreport.core.proper_graphs import Dart, ExtendedGraph


@dataclass(frozen=True, eq=False, repr=False)
class Labeling:
    """A regular edge labeling: for each two neighbours, which lies left of or above the other.

    It stands for one class of equivalent layouts. Get one from `Labeling.of` or a `Lattice`.
    In the paper: section 2, after Kant and He.

    Attributes:
        extended: The extended graph that it labels.

    Examples:
        >>> tee = core.Layout.from_rectangles([(0, 0, 2, 1), (0, 1, 1, 2), (1, 1, 2, 2)], "abc")
        >>> labeling = core.Labeling.of(tee)
        >>> labeling.is_one_sided
        True
    """

    extended: ExtendedGraph
    _flats: tuple[int, ...]

    @classmethod
    def of(cls, layout: Layout) -> "Labeling":
        """The labeling that a layout induces.

        Args:
            layout: Any layout.

        Examples:
            >>> wider = core.Layout.from_rectangles(core.realise(tee, [1, 5, 1]), "abc")
            >>> core.Labeling.of(wider) == labeling
            True
        """
        facing = {}
        for before, after, axis in layout.contacts().tolist():
            facing[before, after], facing[after, before] = axis + 2, axis
        return from_facing(ExtendedGraph.of(layout), facing)

    def digraph(self) -> nx.DiGraph:
        """Edges whose `colour` is blue run from left to right, and red ones from bottom to top.

        Examples:
            >>> sorted(labeling.digraph().edges(data="colour"))
            [('b', 'a', 'red'), ('b', 'c', 'blue'), ('c', 'a', 'red')]
        """
        names, graph = self.extended.names, nx.DiGraph()
        graph.add_nodes_from(names)
        for (u, v), side in self._facing.items():
            if side in (RIGHT, TOP):
                graph.add_edge(names[u], names[v], colour="blue" if side == RIGHT else "red")
        return graph

    def layout(self) -> Layout:
        """A rectangular dual with this labeling, on a grid of whole numbers.

        Examples:
            >>> labeling.layout().is_equivalent(tee)
            True
        """
        count = len(self.extended.names)
        darts = [(u, v, side) for (u, v), side in self._facing.items() if side >= RIGHT]
        u, v, side = np.array(darts, dtype=np.int64).reshape(-1, 3).T
        frame = [(4 * a + s, 4 * b + s) for (a, b), s in self.extended.rim()]
        joined = np.vstack([np.column_stack([4 * u + side, 4 * v + side - 2]), *frame])
        links = coo_matrix((np.ones(len(joined)), tuple(joined.T)), shape=(4 * count, 4 * count))
        sides = connected_components(links, directed=False)[1].reshape(count, 4).astype(np.int64)
        # Rectangles that touch across one axis overlap along the other.
        overlaps = []
        for axis in (0, 1):
            pairs = np.column_stack([u, v])[side == 3 - axis]
            starts, stops = sides[pairs, axis], sides[pairs[:, ::-1], axis + 2]
            overlaps.append(np.column_stack([starts.ravel(), stops.ravel()]))
        boxes = grid_boxes(sides, (overlaps[0], overlaps[1]))
        return Layout.from_rectangles(boxes, self.extended.names)

    @property
    def is_one_sided(self) -> bool:
        """True unless a wall has one rectangle flat at one end and the other at the other."""
        leading = {
            (flat, triangle[(triangle.index(flat) + 1) % 3])
            for triangle, flat in zip(self.extended.triangles, self._flats, strict=True)
        }
        trailing = {
            (flat, triangle[triangle.index(flat) - 1])
            for triangle, flat in zip(self.extended.triangles, self._flats, strict=True)
        }
        return not any((v, u) in darts for darts in (leading, trailing) for u, v in darts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Labeling) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"<Labeling of {self.extended!r}>"

    @cached_property
    def _key(self) -> tuple[ExtendedGraph, frozenset[tuple[Hashable, Hashable, int]]]:
        names = self.extended.names
        darts = frozenset((names[u], names[v], side) for (u, v), side in self._facing.items())
        return self.extended, darts

    @cached_property
    def _facing(self) -> dict[Dart, int]:
        """For (u, v), the side of u on which v lies. Going clockwise, each corner adds one."""
        facing = {}

        def label(u: int, v: int, side: int) -> None:
            facing[u, v], facing[v, u] = side % 4, (side + 2) % 4

        for (u, v), side in self.extended.rim():
            label(u, v, side + 1)
        for (a, b, c), flat in zip(self.extended.triangles, self._flats, strict=True):
            label(a, c, facing[a, b] + (flat != a))
            label(b, c, facing[b, a] - (flat != b))
        return facing


def from_facing(extended: ExtendedGraph, facing: Mapping[Dart, int]) -> Labeling:
    flats = tuple(
        a if facing[a, b] == facing[a, c] else b if facing[b, a] == facing[b, c] else c
        for a, b, c in extended.triangles
    )
    return Labeling(extended, flats)


def renumbered(labeling: Labeling, extended: ExtendedGraph) -> Labeling:
    """The same labeling on an equal extended graph, whose vertices may come in another order."""
    if labeling.extended is extended:
        return labeling
    if labeling.extended != extended:
        raise ValueError("This labeling belongs to another graph or corner assignment.")
    index = {name: k for k, name in enumerate(extended.names)}
    facing = {(index[u], index[v]): side for u, v, side in labeling._key[1]}
    return from_facing(extended, facing)


def some_labeling(extended: ExtendedGraph) -> Labeling:
    """Share the triangles out among their vertices by a maximum flow."""
    count, triangles = len(extended.names), np.array(extended.triangles).reshape(-1, 3)
    if not len(triangles):
        return Labeling(extended, ())
    junctions = count + np.arange(len(triangles))
    source, sink = junctions[-1] + 1, junctions[-1] + 2
    tails = np.r_[np.full(len(triangles), source), junctions.repeat(3), np.arange(count)]
    heads = np.r_[junctions, triangles.ravel(), np.full(count, sink)]
    room = np.r_[np.ones(4 * len(triangles)), extended.flats_needed()].astype(np.int32)
    network = csr_matrix((room, (tails, heads)), shape=(sink + 1, sink + 1))
    flow = maximum_flow(network, source, sink).flow[count:source, :count]
    return Labeling(extended, tuple((flow @ np.arange(count)).tolist()))
