"""Proper graphs, and the ways to give the frame's corners to their outer vertices."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, islice, pairwise, product

import networkx as nx

from rectreport.common.phrases import listing
from rectreport.core.discs import Discs, find_discs
from rectreport.core.errors import NotProperError
from rectreport.core.layout import Layout

Dart = tuple[int, int]
Triangle = tuple[int, int, int]

SIDE_NAMES = ("left", "top", "right", "bottom")

Corners = Sequence[Hashable]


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


def check_proper(graph: nx.Graph) -> None:
    """Check that a graph is proper, which means that it has a rectangular dual.

    In the paper: section 2, after Kozminski and Kinnen.

    Args:
        graph: Any undirected graph. No embedding is needed.

    Raises:
        NotProperError: It is not proper. The error holds the part of it that shows why.

    Examples:
        >>> core.check_proper(nx.wheel_graph(5))
        >>> core.check_proper(nx.complete_graph(4))
        Traceback (most recent call last):
        rectreport.core.errors.NotProperError: ...
    """
    next(extended_graphs(graph))


def extended_graphs(graph: nx.Graph, corners: Corners | None = None) -> Iterator[ExtendedGraph]:
    """Every way to give the frame's corners to a graph's vertices, lazily.

    Turned and mirrored ways count as different. In the paper: section 2's corner assignments.

    Args:
        graph: A proper graph.
        corners: The top-left, top-right, bottom-right and bottom-left vertices, to fix them.

    Raises:
        NotProperError: There is no way.

    Examples:
        >>> len(list(core.extended_graphs(nx.path_graph(2))))
        4
    """
    discs = find_discs(graph)
    return every_extension(discs, corners, up_to_symmetry=False)


def every_extension(
    discs: Discs, corners: Corners | None, *, up_to_symmetry: bool
) -> Iterator[ExtendedGraph]:
    """`up_to_symmetry` gives one of all those that differ by turning, or by mirroring blocks."""
    _demands(discs, discs.walk([False] * len(discs.rims)))
    if corners is None:
        return _free_extensions(discs, up_to_symmetry)
    mirrorings = _mirrorings_for(discs, corners)
    found = (_extend(discs, *_placed(discs, mirrored, corners)) for mirrored in mirrorings)
    return islice(found, 1) if up_to_symmetry else found


def _free_extensions(discs: Discs, up_to_symmetry: bool) -> Iterator[ExtendedGraph]:
    choices = [(False, True) if len(rim) > 2 else (False,) for rim in discs.rims]
    if up_to_symmetry:
        choices = [(False,)] * len(choices)
    turns = 1 if up_to_symmetry or len(discs.names) == 1 else 4
    for mirrored in product(*choices):
        walk = discs.walk(mirrored)
        for places in _placements(discs, walk):
            for turn in range(turns):
                yield _extend(discs, walk, places[turn:] + places[:turn])


def _extend(discs: Discs, walk: list[int], places: Sequence[int]) -> ExtendedGraph:
    """`places` are the corners' positions on the walk, clockwise from the top left."""
    stops = [places[-1], *places]
    sides = [
        [walk[(start + step) % len(walk)] for step in range((stop - start) % len(walk) + 1)]
        for start, stop in nx.utils.pairwise(stops)
    ]
    return ExtendedGraph.from_indices(discs.names, discs.graph.edges, sides)


def _demands(discs: Discs, walk: list[int]) -> list[tuple[list[int], int]]:
    """Stretches of the walk, and the least number of corners in each.

    The ends of a chord, or the two visits to a cut vertex, cannot lie on one side of the frame:
    with it they would form a separating triangle.
    """
    size = len(walk)
    visits = defaultdict(list)
    for place, vertex in enumerate(walk):
        visits[vertex].append(place)

    def stretch(start: int, length: int) -> list[int]:
        return [(start + step) % size for step in range(1, length)]

    reach = []
    for place, vertex in enumerate(walk):
        ahead = (
            (far - place) % size for near in discs.graph[vertex] for far in visits.get(near, ())
        )
        reach.append(min((length for length in ahead if 1 < length < size - 1), default=size))
    ears = [
        stretch(place, length)
        for place, length in enumerate(reach)
        if length < size
        and all(step + reach[(place + step) % size] > length for step in range(1, length))
    ]
    ends = []
    if discs.joints:
        for rim, joint in ((discs.rims[0], discs.joints[0]), (discs.rims[-1], discs.joints[-1])):
            ends.append([visits[vertex][0] for vertex in rim if vertex != joint])
    _check_supply(discs, walk, ears, ends)
    return [(ear, 1) for ear in ears] + [(end, 2) for end in ends]


def _check_supply(
    discs: Discs, walk: list[int], ears: list[list[int]], ends: list[list[int]]
) -> None:
    def tips(stretches: list[list[int]]) -> list[Hashable]:
        return [discs.names[walk[stretch[len(stretch) // 2]]] for stretch in stretches]

    held = [[ear for ear in ears if places.intersection(ear)] for places in map(set, ends)]
    needy = ears + [end for end, its in zip(ends, held, strict=True) if not its]
    if len(ears) + sum(max(0, 2 - len(its)) for its in held) > 4:
        raise NotProperError(
            f"The parts that hold {listing(tips(needy))} need more corners than the frame's four.",
            "corners",
            tips(needy),
        )


def _is_sound(walk: list[int], places: Sequence[int], demands: list[tuple[list[int], int]]) -> bool:
    if len(walk) > 1 and max(map(places.count, places)) > 2:
        return False
    if len(walk) > 2 and len(set(places)) == 2 and max(places) - min(places) in (1, len(walk) - 1):
        return False  # two neighbours would fill the frame
    return all(sum(place in stretch for place in places) >= least for stretch, least in demands)


def _placements(discs: Discs, walk: list[int]) -> Iterator[tuple[int, ...]]:
    demands = _demands(discs, walk)
    if discs.joints:
        (first, _), (last, _) = demands[-2:]
        ears = [ear for ear, _ in demands[:-2]]
        choices: Iterator[tuple[int, ...]] = (
            one + other for one in _shares(first, ears, 2) for other in _shares(last, ears, 2)
        )
    else:
        choices = _shares(list(range(len(walk))), [ear for ear, _ in demands], 4)
    seen = set()
    for choice in choices:
        places = tuple(sorted(choice))
        if places not in seen and _is_sound(walk, places, demands):
            seen.add(places)
            yield places


def _shares(places: list[int], ears: list[list[int]], corners: int) -> Iterator[tuple[int, ...]]:
    """A corner for each ear among these places, and the rest anywhere among them."""
    among = set(places)
    held = [inside for ear in ears if (inside := [place for place in ear if place in among])]
    for spare in combinations_with_replacement(places, corners - len(held)):
        for due in product(*held):
            yield spare + due


def _mirrorings_for(discs: Discs, corners: Corners) -> Iterator[tuple[bool, ...]]:
    """Corners lie in the end blocks, so the blocks between may be mirrored freely."""
    if len(corners) != 4 or not set(corners) <= set(discs.names):
        raise ValueError(f"corners must be four vertices of the graph, not {listing(corners)}.")
    choices = [(False, True) if len(rim) > 2 else (False,) for rim in discs.rims]
    plain: list[tuple[bool, ...]] = [(False,)] * len(choices)
    plain[0], plain[-1] = choices[0], choices[-1]
    sound = [mirrored for mirrored in product(*plain) if _placed(discs, mirrored, corners)[1]]
    if not sound:
        raise NotProperError(
            f"{listing(corners)} cannot be the corners. They must lie round the outside in this "
            "order, with one in each part that a single edge cuts off and two in each part that "
            "a single vertex cuts off.",
            "corners",
            corners,
        )
    return (
        (ends[0], *middle, ends[-1])[-len(choices) :]
        for middle in product(*choices[1:-1])
        for ends in sound
    )


def _placed(
    discs: Discs, mirrored: Sequence[bool], corners: Corners
) -> tuple[list[int], list[int]]:
    """The walk, and the corners' places on it, which is empty if they cannot be the corners."""
    walk = discs.walk(mirrored)
    where = {discs.names[vertex]: place for place, vertex in enumerate(walk)}
    if not all(corner in where for corner in corners):
        return walk, []
    places = [where[corner] for corner in corners]
    laps = sum(b < a for a, b in nx.utils.pairwise(places, cyclic=True))
    return walk, places if laps <= 1 and _is_sound(walk, places, _demands(discs, walk)) else []
