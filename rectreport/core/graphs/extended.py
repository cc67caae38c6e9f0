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
    """Get one from `extended_graphs` or from `Labeling.of`.

    The four exterior vertices are implied by the vertices along each side of the frame.
    """

    names: tuple[Hashable, ...]
    _edges: tuple[Dart, ...]
    _sides: tuple[tuple[int, ...], ...]

    @classmethod
    def from_indices(
        cls, names: Sequence[Hashable], edges: Iterable[Dart], sides: Iterable[Iterable[int]]
    ) -> "ExtendedGraph":
        ordered = sorted((min(edge), max(edge)) for edge in edges)
        return cls(tuple(names), tuple(ordered), tuple(map(tuple, sides)))

    @classmethod
    def of(cls, layout: Layout) -> "ExtendedGraph":
        """The extended dual of a layout."""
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
        """Each step of the clockwise walk round the outside, and the frame's side it is on."""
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
        """At how many of its triangles each rectangle has a flat side rather than a corner."""
        needed = [-4] * len(self.names)
        for triangle in self.triangles:
            for vertex in triangle:
                needed[vertex] += 1
        for (vertex, _), _ in self.rim():
            needed[vertex] += 2
        for side in self._sides:
            needed[side[-1]] += 1
        return needed if len(needed) > 1 else [0]
