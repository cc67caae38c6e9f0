"""Borders, touches and coasts, from the edges that face one another."""

from dataclasses import dataclass

import numpy as np
import shapely

from rectreport.common.arrays import Floats, Ints
from rectreport.inputs.maps.edges import SEA, Edges, facing_edges, gaps
from rectreport.inputs.maps.land import Landmass

SHORTEST_BORDER = 0.015
"""A contact shorter than this share of the smaller region's width is only a touch."""
CORNER_GAPS = 3
"""Near a touch at a point, about this many gaps' length of outline is within reach."""
COARSENESS = 0.1
"""Bends smaller than this share of a region's width do not count towards its sides."""


@dataclass(frozen=True)
class Contacts:
    borders: dict[tuple[int, int], Floats]
    """For each pair in rising order, the border's extent on each side of the first."""
    touches: list[tuple[int, int]]
    coasts: Floats


def find_contacts(land: Landmass, tolerance: float) -> Contacts:
    edges = facing_edges(land, tolerance)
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
    length = exact + np.maximum(loose - CORNER_GAPS * gaps(land, small, large, tolerance), 0)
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
    close = shapely.dwithin(*land.parts[parts], gaps(land, first, second, tolerance))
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
