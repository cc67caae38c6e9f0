"""Cutting outlines into short edges, and finding what lies across each one."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import shapely

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.inputs import limits
from rectreport.inputs.maps.land import Landmass
from rectreport.inputs.remedies import advice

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


def facing_edges(land: Landmass, tolerance: float) -> Edges:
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
    gap = gaps(land, owners[probe], land.owners[part], tolerance)
    close = shapely.dwithin(land.parts[part], dots, gap)
    probe, part, dots = probe[close], part[close], dots[close]
    distance = np.zeros(len(probe))
    rivals = np.bincount(probe)[probe] > 1
    distance[rivals] = shapely.distance(land.parts[part[rivals]], dots[rivals])
    order = np.lexsort((part, distance, probe))
    best = order[np.diff(probe[order], prepend=-1) > 0]
    return probe[best], part[best]


def gaps(land: Landmass, first: Ints, second: Ints, tolerance: float) -> Floats:
    """The widest gap that still counts as contact, for pairs of regions."""
    return max(tolerance, 1e-9) * np.minimum(land.widths[first], land.widths[second])
