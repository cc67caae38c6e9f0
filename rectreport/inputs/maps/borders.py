"""Borders, touches and coasts, from outlines cut into short edges and what lies across each."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.inputs import limits
from rectreport.inputs.maps.polygons import Landmass
from rectreport.inputs.remedies import advice

SHORTEST_BORDER = 0.015
"""A contact shorter than this share of the smaller region's width is only a touch."""
CORNER_GAPS = 3
"""Near a touch at a point, about this many gaps' length of outline is within reach."""
COARSENESS = 0.1
"""Bends smaller than this share of a region's width do not count towards its sides."""

SEA = -1
PIECE = 0.02
"""An edge that no other region repeats is probed in pieces of this share of its region's width."""
MOST_PIECES = 100
PROBES_IN_ALL = 4_000_000
PROBES_AT_ONCE = 50_000


@dataclass(frozen=True)
class Edges:
    """One row for each edge, in order round each ring."""

    start: Floats
    end: Floats
    ring: Ints
    part: Ints
    turn: Floats
    """1 or -1: turns the edge's direction (dx, dy) into its outward normal, turn × (dy, -dx)."""
    is_outer: Bools
    across: Ints
    """The part on its other side, or SEA."""
    is_exact: Bools
    """Whether that part has the very same edge."""

    def take(self, rows: Any) -> "Edges":
        return Edges(*(getattr(self, column.name)[rows] for column in fields(self)))

    @property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.end - self.start, axis=1)


@dataclass(frozen=True)
class Contacts:
    borders: dict[tuple[int, int], Floats]
    """For each pair in rising order, the border's extent on each side of the first."""
    touches: list[tuple[int, int]]
    coasts: Floats


def find_contacts(land: Landmass, tolerance: float) -> Contacts:
    edges = _facing_edges(land, tolerance)
    borders = _borders(edges, land, tolerance)
    touches = _pairs_in_reach(land, tolerance, set(borders))
    return Contacts(borders, touches, _coasts(edges, land))


def _borders(edges: Edges, land: Landmass, tolerance: float) -> dict[tuple[int, int], Floats]:
    """Each border is measured along the smaller region, whose edges are probed more finely."""
    count = len(land.widths)
    rank = np.argsort(np.argsort(land.widths, kind="stable"))
    edges = edges.take(
        (edges.across != SEA)
        & land.is_near[edges.part]
        & land.is_near[edges.across]
        & (rank[land.owners[edges.part]] < rank[land.owners[edges.across]])
    )
    codes = land.owners[edges.part] * count + land.owners[edges.across]
    pairs, pair_of_edge = np.unique(codes, return_inverse=True)
    small, large = np.divmod(pairs, count)
    exact = np.bincount(pair_of_edge, edges.lengths * edges.is_exact)
    loose = np.bincount(pair_of_edge, edges.lengths * ~edges.is_exact)
    length = exact + np.maximum(loose - CORNER_GAPS * _gaps(land, small, large, tolerance), 0)
    extents = _sides(edges, pair_of_edge, len(pairs), land)
    borders = {}
    for k in np.flatnonzero(length >= SHORTEST_BORDER * land.widths[small]):
        a, b = int(small[k]), int(large[k])
        borders[min(a, b), max(a, b)] = extents[k] if a < b else extents[k, [2, 3, 0, 1]]
    return dict(sorted(borders.items()))


def _pairs_in_reach(
    land: Landmass, tolerance: float, known: set[tuple[int, int]]
) -> list[tuple[int, int]]:
    """The pairs of regions, other than the known ones, that come within a gap of each other."""
    reach = tolerance * land.widths[land.owners, None] * np.array([-1, -1, 1, 1])
    boxes = shapely.box(*(shapely.bounds(land.parts) + reach).T)
    parts = shapely.STRtree(land.parts).query(boxes)
    pairs = map(tuple, land.owners[parts].T.tolist())
    parts = parts[:, np.array([pair[0] < pair[1] and pair not in known for pair in pairs])]
    first, second = land.owners[parts]
    close = shapely.dwithin(*land.parts[parts], _gaps(land, first, second, tolerance))
    return sorted(set(zip(first[close].tolist(), second[close].tolist(), strict=True)))


def _coasts(edges: Edges, land: Landmass) -> Floats:
    """Lakes within a region are no coast, so only the main land's outer ring counts."""
    count = len(land.widths)
    edges = edges.take(edges.is_outer & (edges.part == land.first_parts[land.owners[edges.part]]))
    groups = 2 * land.owners[edges.part] + (edges.across == SEA)
    sides = _sides(edges, groups, 2 * count, land).reshape(count, 2, 4)
    return np.asarray(sides[:, 1] / np.maximum(sides.sum(axis=(1, 2)), 1e-300)[:, None])


def _sides(edges: Edges, groups: Ints, count: int, land: Landmass) -> Floats:
    """How much of each group of edges faces left, up, right and down, once coarsened."""
    if not len(groups):
        return np.zeros((count, 4))
    widths = land.widths[land.owners[edges.part]]
    jumps = np.abs(edges.start[1:] - edges.end[:-1]).sum(axis=1) > 1e-6 * widths[1:]
    begins = np.append(True, jumps | (np.diff(groups) != 0) | (np.diff(edges.ring) != 0))
    firsts, run = np.flatnonzero(begins), begins.cumsum() - 1
    lines = shapely.linestrings(
        np.insert(edges.end, firsts, edges.start[firsts], axis=0),
        indices=np.insert(run, firsts, run[firsts]),
    )
    coarse = shapely.simplify(lines, COARSENESS * widths[firsts], preserve_topology=False)
    points, run = shapely.get_coordinates(coarse, return_index=True)
    within = run[:-1] == run[1:]
    edge = firsts[run[:-1][within]]
    dx, dy = np.diff(points, axis=0)[within].T * edges.turn[edge]
    facing = np.maximum([-dy, dx, dy, -dx], 0)
    return np.column_stack([np.bincount(groups[edge], side, count) for side in facing])


def _facing_edges(land: Landmass, tolerance: float) -> Edges:
    tree = shapely.STRtree(land.parts)
    _check_not_stacked(land, tree)
    edges = _in_pieces(_with_twins(_edges_of(land), land), land)
    shapely.prepare(land.parts)
    loose = np.flatnonzero(~edges.is_exact)
    for first in range(0, len(loose), PROBES_AT_ONCE):
        rows = loose[first : first + PROBES_AT_ONCE]
        middles = (edges.start[rows] + edges.end[rows]) / 2
        found, parts = _nearest_parts(middles, land.owners[edges.part[rows]], land, tree, tolerance)
        edges.across[rows[found]] = parts
    return edges


def _check_not_stacked(land: Landmass, tree: Any) -> None:
    """Regions piled on one another would take time and memory by the square of their number."""
    what = "overlaps for each polygon, on average"
    fix = advice("Keep one layer of regions, or set {id} so that copies of a region become one.")
    overlaps = 0
    for part in land.parts:
        overlaps += len(tree.query(part))
        limits.enforce(
            overlaps / len(land.parts),
            limits.MAP_OVERLAPS,
            what,
            "the map",
            fix.within("map", ["id"]),
        )


def _edges_of(land: Landmass) -> Edges:
    rings, part_of_ring = shapely.get_rings(land.parts, return_index=True)
    is_outer = np.diff(part_of_ring, prepend=-1) > 0
    turn = np.where(shapely.is_ccw(rings) == is_outer, 1.0, -1.0)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    rows = np.flatnonzero((ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1))
    ring = ring[rows]
    return Edges(
        *(points[rows], points[rows + 1], ring, part_of_ring[ring], turn[ring], is_outer[ring]),
        across=np.full(len(rows), SEA),
        is_exact=np.zeros(len(rows), dtype=bool),
    )


def _with_twins(edges: Edges, land: Landmass) -> Edges:
    """Pair the edges that two regions share point for point, as most do in a clean map."""
    keys = np.column_stack([edges.start + edges.end, np.abs(edges.start - edges.end)])
    order = np.lexsort(keys.T)
    first, second = order[:-1], order[1:]
    owners = land.owners[edges.part]
    twins = (keys[first] == keys[second]).all(axis=1) & (owners[first] != owners[second])
    first, second = first[twins], second[twins]
    across = edges.across.copy()
    across[first], across[second] = edges.part[second], edges.part[first]
    return replace(edges, across=across, is_exact=across != SEA)


def _in_pieces(edges: Edges, land: Landmass) -> Edges:
    wanted = edges.lengths / (PIECE * land.widths[land.owners[edges.part]])
    wanted = np.where(edges.is_exact, 0, np.minimum(wanted, MOST_PIECES))
    wanted *= PROBES_IN_ALL / max(wanted.sum(), PROBES_IN_ALL)
    counts = np.maximum(np.ceil(wanted), 1).astype(np.intp)
    rows = np.repeat(np.arange(len(counts)), counts)
    rank = (np.arange(len(rows)) - (counts.cumsum() - counts)[rows])[:, None]
    pieces = edges.take(rows)
    step = (pieces.end - pieces.start) / counts[rows, None]
    return replace(pieces, start=pieces.start + rank * step, end=pieces.start + (rank + 1) * step)


def _nearest_parts(
    points: Floats, owners: Ints, land: Landmass, tree: Any, tolerance: float
) -> tuple[Ints, Ints]:
    """The points that have another region within reach, and its nearest part for each."""
    reach = tolerance * land.widths[owners][:, None]
    probe, part = tree.query(shapely.box(*(points - reach).T, *(points + reach).T))
    foreign = owners[probe] != land.owners[part]
    probe, part = probe[foreign], part[foreign]
    probed, copies = np.unique(probe, return_inverse=True)
    dots = shapely.points(points[probed])[copies]
    gap = _gaps(land, owners[probe], land.owners[part], tolerance)
    close = shapely.dwithin(land.parts[part], dots, gap)
    probe, part, dots = probe[close], part[close], dots[close]
    distance = np.zeros(len(probe))
    rivals = np.bincount(probe)[probe] > 1
    distance[rivals] = shapely.distance(land.parts[part[rivals]], dots[rivals])
    order = np.lexsort((part, distance, probe))
    best = order[np.diff(probe[order], prepend=-1) > 0]
    return probe[best], part[best]


def _gaps(land: Landmass, first: Ints, second: Ints, tolerance: float) -> Floats:
    """The widest gap that still counts as contact, for pairs of regions."""
    return max(tolerance, 1e-9) * np.minimum(land.widths[first], land.widths[second])
