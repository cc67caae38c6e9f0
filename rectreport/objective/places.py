"""Where each region belongs: its place on the map, in a corner, or in a drawing of the graph."""

from collections.abc import Sequence

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.model.project import Corner, Project

Pairs = Sequence[tuple[int, int]]

PIVOTS = 60
STRESS_ROUNDS = 60
STRESS_UP_TO = 1000
INSET_SPACING = 0.1


def places_of(project: Project, pairs: Pairs) -> Floats:
    regions = project.geography.regions
    if all(region.position is not None for region in regions):
        places = np.array([region.position for region in regions], dtype=np.float64)
    else:
        places = draw_graph(len(regions), pairs)
    index = project.geography.index
    corners = {index[region]: corner for region, corner in project.layout.insets.items()}
    return _with_insets(places, corners) if 0 < len(corners) < len(places) else places


def land_masses(count: int, pairs: Pairs | Ints) -> Ints:
    """A label for each region that is shared by all it can be reached from over land."""
    labels = np.arange(count)
    first, second = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
    while (labels[first] != labels[second]).any():
        np.minimum.at(labels, first, labels[second])
        np.minimum.at(labels, second, labels[first])
        labels = labels[labels]
    return labels


def tears_in(contacts: Ints, masses: Ints) -> int:
    """The pieces of land beyond the true `masses`, given a layout's `contacts`."""
    on_land = contacts[(contacts[:, :2] < len(masses)).all(axis=1), :2]
    joins = on_land[masses[on_land[:, 0]] == masses[on_land[:, 1]]]
    return len(np.unique(land_masses(len(masses), joins))) - len(np.unique(masses))


def _with_insets(places: Floats, corners: dict[int, Corner]) -> Floats:
    rest = np.delete(places, list(corners), axis=0)
    low, high = rest.min(axis=0), rest.max(axis=0)
    spacing = INSET_SPACING * (max(high - low) or 1.0)
    moved = places.copy()
    for corner in set(corners.values()):
        inward = np.array([-1 if "right" in corner else 1, -1 if "bottom" in corner else 1])
        start = np.where(inward > 0, low, high) - 0.5 * spacing * inward
        for k, region in enumerate(r for r, its in corners.items() if its == corner):
            moved[region] = start + k * spacing * inward * (1, 0.01)
    return moved


def draw_graph(count: int, pairs: Pairs) -> Floats:
    """Positions whose distances resemble the graph's, with its components side by side."""
    masses = land_masses(count, pairs)
    labels, sizes = np.unique(masses, return_counts=True)
    places = np.zeros((count, 2))
    shelf_width = 2.0 * np.sqrt((sizes + 3.0).sum())
    x = y = shelf_height = 0.0
    for label in labels[np.argsort(-sizes, kind="stable")]:
        members = np.flatnonzero(masses == label)
        local = {int(region): k for k, region in enumerate(members)}
        drawing = _draw_component(
            len(members), [(local[a], local[b]) for a, b in pairs if a in local]
        )
        drawing -= drawing.min(axis=0)
        width, height = drawing.max(axis=0) + 1.5
        if x + width > shelf_width:
            x, y, shelf_height = 0.0, y + shelf_height, 0.0
        places[members] = drawing + np.array([x, y])
        x, shelf_height = x + width, max(shelf_height, height)
    return places


def _draw_component(count: int, pairs: Pairs) -> Floats:
    """Pivot MDS (Brandes and Pich), then stress majorisation if the graph is small enough."""
    if count < 3:
        return np.column_stack([np.arange(count, dtype=np.float64), np.zeros(count)])
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import shortest_path

    graph = coo_matrix((np.ones(len(pairs)), tuple(np.array(pairs).T)), shape=(count, count))
    random = np.random.default_rng(0)
    pivots = np.arange(count) if count <= STRESS_UP_TO else random.choice(count, PIVOTS, False)
    hops = shortest_path(graph.tocsr(), directed=False, unweighted=True, indices=pivots)
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    _, strengths, axes = np.linalg.svd(centred, full_matrices=False)
    places = axes[:2].T * np.sqrt(strengths[:2])
    places *= np.sign(places[np.abs(places).argmax(axis=0), [0, 1]])
    places *= hops.max() / np.ptp(places[:, 0])
    places += random.normal(scale=0.05, size=places.shape)  # parts regions with equal neighbours
    if count <= STRESS_UP_TO:
        pull = np.divide(1.0, hops**2, out=np.zeros_like(hops), where=hops > 0)
        for _ in range(STRESS_ROUNDS):
            offsets = places[:, None] - places
            push = pull * hops / (np.linalg.norm(offsets, axis=2) + 1e-9)
            wanted = pull @ places + np.einsum("ij,ijk->ik", push, offsets)
            places = 0.2 * places + 0.8 * wanted / pull.sum(axis=1, keepdims=True)
    return np.asarray(places)
