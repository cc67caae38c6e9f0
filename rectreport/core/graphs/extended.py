"""A proper graph together with its corner assignment."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx

from rectreport.core.layouts.layout import Layout

Dart = tuple[int, int]
Triangle = tuple[int, int, int]

SIDE_NAMES = ("left", "top", "right", "bottom")


@dataclass(frozen=True, eq=False, repr=False)
class ExtendedGraph:
    """A proper graph, with the vertices that lie along each side of the frame.

    Get one from `extended_graphs` or `ExtendedGraph.of`. In the paper: E(G) of section 2, whose
    four exterior vertices are implied here by `sides`.

    Attributes:
        names: The vertices. An index in this class is a place in this tuple.

    Examples:
        >>> (extended,) = core.extended_graphs(nx.cycle_graph("abc"), corners="aabc")
        >>> extended.sides["top"], extended.sides["bottom"]
        (('a',), ('b', 'c'))
    """

    names: tuple[Hashable, ...]
    _edges: tuple[Dart, ...]
    _sides: tuple[tuple[int, ...], ...]

    @classmethod
    def from_indices(
        cls, names: Sequence[Hashable], edges: Iterable[Dart], sides: Iterable[Iterable[int]]
    ) -> "ExtendedGraph":
        """Put one together from its parts, which are not checked.

        Args:
            names: The vertices.
            edges: Pairs of indices.
            sides: The indices along the left, top, right and bottom, each clockwise.

        Examples:
            >>> core.ExtendedGraph.from_indices("ab", [(0, 1)], [[0], [0, 1], [1], [1, 0]]).corners
            ('a', 'b', 'b', 'a')
        """
        ordered = sorted((min(edge), max(edge)) for edge in edges)
        return cls(tuple(names), tuple(ordered), tuple(map(tuple, sides)))

    @classmethod
    def of(cls, layout: Layout) -> "ExtendedGraph":
        """The extended dual of a layout.

        Args:
            layout: Any layout.

        Examples:
            >>> core.ExtendedGraph.of(core.Lattice(extended).least.layout()) == extended
            True
        """
        sides = []
        for side, frame in enumerate((0, 0, 1, 1)):
            along = (layout.sides[:, side] == frame).nonzero()[0]
            along = along[layout.boxes[along, 1 - side % 2].argsort()].tolist()
            sides.append(along if side in (1, 2) else along[::-1])
        return cls.from_indices(layout.names, map(tuple, layout.contacts()[:, :2].tolist()), sides)

    @property
    def graph(self) -> nx.Graph:
        """The proper graph, without the exterior vertices."""
        graph = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from((self.names[u], self.names[v]) for u, v in self._edges)
        return graph

    @property
    def sides(self) -> dict[str, tuple[Hashable, ...]]:
        """The vertices along the frame's left, top, right and bottom, each clockwise."""
        named = (tuple(self.names[vertex] for vertex in side) for side in self._sides)
        return dict(zip(SIDE_NAMES, named, strict=True))

    @property
    def corners(self) -> tuple[Hashable, ...]:
        """The top-left, top-right, bottom-right and bottom-left vertices."""
        return tuple(self.names[side[-1]] for side in self._sides)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExtendedGraph) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"<ExtendedGraph of {len(self.names)} vertices with corners {self.corners}>"

    @cached_property
    def _key(self) -> tuple[object, ...]:
        edges = frozenset(frozenset((self.names[u], self.names[v])) for u, v in self._edges)
        return edges, tuple(self.sides.values())

    def rim(self) -> Iterator[tuple[Dart, int]]:
        """Each step of the clockwise walk round the outside, and the frame's side that it is on.

        A step is a pair of indices. The sides are 0 to 3: left, top, right and bottom.

        Examples:
            >>> [(extended.names[u], extended.names[v], side) for (u, v), side in extended.rim()]
            [('c', 'a', 0), ('a', 'b', 2), ('b', 'c', 3)]
        """
        return ((dart, side) for side, path in enumerate(self._sides) for dart in pairwise(path))

    @cached_property
    def triangles(self) -> tuple[Triangle, ...]:
        """Each clockwise, and beginning with an edge of the rim or of an earlier triangle."""
        around: list[set[int]] = [set() for _ in self.names]
        for u, v in self._edges:
            around[u].add(v)
            around[v].add(u)
        pending: list[tuple[int, int, int | None]] = [(u, v, None) for (u, v), _ in self.rim()]
        done = {(v, u) for u, v, _ in pending}
        triangles = []
        for u, v, behind in pending:
            if (u, v) not in done:
                (tip,) = (around[u] & around[v]) - {behind}
                triangles.append((u, v, tip))
                done.update(((u, v), (v, tip), (tip, u)))
                pending += [(tip, v, u), (u, tip, v)]
        return tuple(triangles)

    def flats_needed(self) -> list[int]:
        """At how many of its triangles each rectangle has a flat side rather than a corner.

        Examples:
            >>> dict(zip(extended.names, extended.flats_needed()))
            {'a': 1, 'b': 0, 'c': 0}
        """
        needed = [-4] * len(self.names)
        for triangle in self.triangles:
            for vertex in triangle:
                needed[vertex] += 1
        for (vertex, _), _ in self.rim():
            needed[vertex] += 2
        for side in self._sides:
            needed[side[-1]] += 1
        return needed if len(needed) > 1 else [0]
