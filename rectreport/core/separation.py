"""Splitting an extended graph on its nontrivial separating four-cycles, and gluing it back."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from rectreport.core.labeling import Labeling, from_facing, renumbered
from rectreport.core.proper_graphs import Dart, ExtendedGraph


@dataclass(frozen=True)
class Inside:
    """The vertex that stands for all of `components[component]` in a component around it."""

    component: int


@dataclass
class _Part:
    around: dict[int, set[int]]
    frame: tuple[int, ...]
    host: int = -1
    stand_in: int = -1


class Separation:
    """An extended graph, split on its nontrivial separating four-cycles until none is left.

    In the paper: section 6.1 and Lemma 3.

    Args:
        extended: The graph to split.

    Attributes:
        components: The minimal separation components, the outermost first. In each, one
            placeholder vertex stands for all that was cut out of a cycle.

    Examples:
        >>> (row,) = core.extended_graphs(nx.path_graph(4), corners=(0, 3, 3, 0))
        >>> separation = core.Separation(row)
        >>> [len(part.names) for part in separation.components]
        [2, 2, 2]
    """

    def __init__(self, extended: ExtendedGraph) -> None:
        self.extended = extended
        self._names: list[Hashable] = [*extended.names, *[None] * 4]
        self._parts = [_whole(extended)]
        for host, part in enumerate(self._parts):
            self._split(host, part)
        self._vertices = [sorted(set(part.around) - set(part.frame)) for part in self._parts]
        self.components = tuple(map(self._component, self._parts, self._vertices))

    def glue(self, labelings: Sequence[Labeling]) -> Labeling:
        """Join the components' labelings. The whole is one-sided just when they all are.

        Args:
            labelings: One for each of `components`, in that order.

        Examples:
            >>> parts = [core.Lattice(part).least for part in separation.components]
            >>> separation.glue(parts).extended == row
            True
        """
        if len(labelings) != len(self.components):
            raise ValueError(
                f"Give one labeling for each of the {len(self.components)} components."
            )
        facings = []
        for labeling, component, part, vertices in zip(
            labelings, self.components, self._parts, self._vertices, strict=True
        ):
            darts = renumbered(labeling, component)._facing.items()
            facing = {(vertices[u], vertices[v]): side for (u, v), side in darts}
            for side, wall in enumerate(part.frame):
                for vertex in part.around[wall] - set(part.frame):
                    facing[vertex, wall], facing[wall, vertex] = side, side ^ 2
            facings.append(facing)
        for k in range(len(self._parts) - 1, 0, -1):
            part = self._parts[k]
            outer = facings[part.host]
            turned = [outer[part.stand_in, wall] for wall in part.frame]
            outer.update({dart: turned[side] for dart, side in facings[k].items()})
        return from_facing(self.extended, facings[0])

    def _split(self, host: int, part: _Part) -> None:
        around, pending = part.around, list(part.around)
        for vertex in pending:
            while vertex in around and (found := _nontrivial_cycle(part, vertex)):
                cycle, inside = found
                stand_in = len(self._names)
                self._names.append(Inside(len(self._parts)))
                inner = {member: around.pop(member) for member in sorted(inside)}
                for wall in cycle:
                    inner[wall] = around[wall] & {*inside, *cycle}
                    around[wall] = around[wall] - inside | {stand_in}
                around[stand_in] = set(cycle)
                self._parts.append(_Part(inner, cycle, host, stand_in))
                pending.append(stand_in)

    def _component(self, part: _Part, vertices: list[int]) -> ExtendedGraph:
        index = {vertex: k for k, vertex in enumerate(vertices)}
        edges: list[Dart] = [
            (index[u], index[v]) for u in vertices for v in part.around[u] if u < v and v in index
        ]
        sides = []
        for side, wall in enumerate(part.frame):
            path, unseen = [part.frame[side - 1]], part.around[wall] - set(part.frame)
            while unseen:
                (following,) = part.around[path[-1]] & unseen
                unseen.remove(following)
                path.append(following)
            sides.append([index[vertex] for vertex in path[1:]])
        return ExtendedGraph.from_indices([self._names[v] for v in vertices], edges, sides)


def _whole(extended: ExtendedGraph) -> _Part:
    count = len(extended.names)
    frame = tuple(range(count, count + 4))
    edges = [*extended._edges, *((frame[side - 1], frame[side]) for side in range(4))]
    edges += [
        (vertex, wall) for wall, path in zip(frame, extended._sides, strict=True) for vertex in path
    ]
    around: dict[int, set[int]] = {vertex: set() for vertex in range(count + 4)}
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    return _Part(around, frame)


def _nontrivial_cycle(part: _Part, vertex: int) -> tuple[tuple[int, ...], set[int]] | None:
    for cycle in _chordless_cycles(part.around, vertex):
        if set(cycle) != set(part.frame) and len(inside := _inside(part, cycle)) > 1:
            return cycle, inside
    return None


def _chordless_cycles(around: dict[int, set[int]], vertex: int) -> Iterator[tuple[int, ...]]:
    """Without separating triangles, these are the separating four-cycles and the frame."""
    routes = defaultdict(list)
    for near in sorted(around[vertex]):
        for far in around[near] - around[vertex] - {vertex}:
            routes[far].append(near)
    for far, nears in sorted(routes.items()):
        for one, other in combinations(nears, 2):
            if other not in around[one]:
                yield vertex, one, far, other


def _inside(part: _Part, cycle: tuple[int, ...]) -> set[int]:
    """Flood both sides in step, so that the work is in proportion to the inside."""
    seeds = part.around[cycle[0]] & part.around[cycle[1]]
    floods = [([seed], {seed, *cycle}) for seed in seeds]
    while True:
        for queue, seen in floods:
            if not queue:
                return seen - set(cycle)
            vertex = queue.pop()
            if vertex in part.frame:
                floods = [flood for flood in floods if flood[0] is not queue]
                break
            queue += part.around[vertex] - seen
            seen |= part.around[vertex]
