"""First tilings, whose contacts are already those of the map or the graph."""

from collections import deque

import numpy as np
from scipy import ndimage

from rectreport.common.arrays import Floats, Ints
from rectreport.core.areas import realise
from rectreport.core.errors import NotProperError
from rectreport.core.layout import Layout
from rectreport.errors import NoLayoutError
from rectreport.model.project import Project
from rectreport.model.sizes import ROUGHLY
from rectreport.objective.flow import Rings
from rectreport.objective.notches import Aims
from rectreport.realising.ranked_walls import on_grid
from rectreport.search.notched.kernel import MOST_PIECES, OWNER, UNIT

CELLS_ACROSS_A_REGION, CELLS_ACROSS_THE_LAND = 14, (90, 300)
FINER, REFINEMENTS = 5, 4
"""Where cells are too coarse to show which regions touch, each is cut into so many across."""
LONGEST_BRIDGE = 1.0
"""In units of the square root of the land's area."""
MARGIN = 0.12
AROUND = np.ones((3, 3))
GRAPH_ASPECT, SEA_OF_A_GRAPH = 1.4, 0.8
SMALLEST_LAKE = 0.3
"""Of the usual region's area."""


def first_pieces(project: Project, aims: Aims) -> tuple[Ints, Ints]:
    """And where their frame starts in the guide."""
    if aims.trust:
        index = project.geography.index
        return _rastered(aims, [[index[id] for id in pair] for pair in project.layout.keep])
    aspect = project.layout.aspect or GRAPH_ASPECT
    size = UNIT * aspect ** np.array([0.5, -0.5])
    return _from_graph(project, aims, size), np.zeros(2, dtype=int)


def _from_graph(project: Project, aims: Aims, size: Floats) -> Ints:
    """Any rectangular dual, or else the graph's nodes stacked, with sea between them."""
    import networkx as nx

    from rectreport.search.duals import any_dual
    from rectreport.search.notched.stacking import stacked_graph

    where, sea = project.path or "the project", len(aims.areas)
    try:
        boxes = any_dual(project).boxes
        boxes = boxes / np.tile(boxes[:, 2:].max(axis=0) / size, 2)
        return np.c_[boxes.round(), np.arange(sea)].astype(int)
    except NotProperError as reason:
        if project.layout.exact:
            raise NoLayoutError(
                f"{where}: a notched layout of these regions needs fillers. {reason} "
                "Remove `exact: true`."
            ) from reason
    graph = nx.empty_graph(sea)
    graph.add_edges_from(aims.links[aims.is_border].tolist())
    if (pieces := stacked_graph(graph, sea)) is None:
        raise NoLayoutError(
            f"{where}: no picture can have every edge, since the graph cannot be drawn without "
            "crossings. Use `shapes: rectangles`, which keeps as many as it can."
        )
    return with_areas(pieces, aims, size * np.sqrt(1 + SEA_OF_A_GRAPH))


def with_areas(pieces: Ints, aims: Aims, size: Floats | Ints) -> Ints:
    """A one-sided tiling in a frame of this size, with each region's area shared out evenly."""
    owners, layout = pieces[:, OWNER], Layout.from_rectangles(pieces[:, :OWNER])
    wholes = np.append(aims.areas, max(size.prod() / UNIT**2 - 1, 1e-3))
    boxes = realise(layout, wholes[owners] / np.bincount(owners)[owners], tolerance=ROUGHLY)
    return np.c_[whole_numbers(layout, boxes / np.tile(boxes[:, 2:].max(axis=0) / size, 2)), owners]


def whole_numbers(layout: Layout, boxes: Floats) -> Ints:
    """Rounded so that no two walls come to lie in one place."""
    return np.asarray(boxes.round() + on_grid(layout, boxes).boxes).astype(np.int64)


def _rastered(aims: Aims, kept: list[list[int]]) -> tuple[Ints, Ints]:
    """The guide in cells, gathered into pieces, and where their frame starts in it."""
    outlines, sea = aims.outlines, len(aims.areas)
    across = int(np.clip(CELLS_ACROSS_A_REGION * np.sqrt(sea), *CELLS_ACROSS_THE_LAND))
    cell = UNIT // (across * FINER)
    corner = np.floor((outlines.points.min(axis=1) - MARGIN) * UNIT).astype(np.int64)
    points = (outlines.points * UNIT - corner[:, None]) / cell
    size = ((points.max(axis=1) + MARGIN * UNIT / cell) / FINER).astype(int) + 2
    coarse = _enlarged(_whole(_painted(outlines.moved_to(points / FINER), size), sea))
    tried = [(coarse, misplaced := _misplaced(coarse, aims))]
    if len(misplaced):
        fine = _painted(outlines.moved_to(points), size * FINER)
        is_fine = np.zeros(size, dtype=bool)
        while len(misplaced) and len(tried) <= REFINEMENTS:
            is_there = np.isin(fine, misplaced).reshape(size[0], FINER, size[1], FINER)
            is_fine = ndimage.binary_dilation(is_fine | is_there.any(axis=(1, 3)), AROUND)
            owners = _whole(np.where(_enlarged(is_fine), fine, coarse), sea)
            if np.count_nonzero(np.diff(np.diff(owners) != 0, axis=0)) > MOST_PIECES:
                break  # the kernel might have no room for so many steps of the walls
            tried.append((owners, misplaced := _misplaced(owners, aims)))
    owners = min(tried, key=lambda it: len(it[1]))[0]
    _bridge(owners, aims, UNIT / cell)
    for ends in map(sorted, kept):
        is_link = (aims.links[aims.is_border] == ends).all(axis=1).any()
        if is_link and np.dot(ends, (sea + 1, 1)) not in _contacts(owners, sea + 1):
            smaller, larger = sorted(ends, key=aims.areas.__getitem__)
            _lay_arm(owners, smaller, larger, sea)
    for pair in aims.parted:
        smaller, larger = sorted(pair, key=aims.areas.__getitem__)
        owners[ndimage.binary_dilation(owners == smaller, AROUND) & (owners == larger)] = sea
    return _gathered(owners) * (*[cell] * 4, 1), corner


def _enlarged(cells: Ints) -> Ints:
    return cells.repeat(FINER, axis=0).repeat(FINER, axis=1)


def _contacts(owners: Ints, count: int) -> Ints:
    """Each pair of the `count` owners that touch, as one number."""
    found = []
    for first, second in ((owners[1:], owners[:-1]), (owners[:, 1:], owners[:, :-1])):
        first, second = first[differ := first != second], second[differ]
        found.append(np.minimum(first, second) * count + np.maximum(first, second))
    return np.unique(np.concatenate(found))


def _misplaced(owners: Ints, aims: Aims) -> Ints:
    """For each border that the cells lack, and each contact too many, the smaller region."""
    count, areas = len(aims.sides), np.append(aims.areas, np.inf)
    contacts, links = _contacts(owners, count), aims.links @ (count, 1)
    wrong = np.append(np.setdiff1d(contacts, links), np.setdiff1d(links[aims.is_border], contacts))
    first, second = np.divmod(wrong, count)
    return np.where(areas[first] < areas[second], first, second)


def _bridge(owners: Ints, aims: Aims, cells_across: float) -> None:
    """Where an arm was too thin for any cell, it is drawn along the shore that it left bare."""
    sea, borders = len(aims.areas), aims.links[aims.is_border]
    for pair in borders[~np.isin(borders @ (sea + 1, 1), _contacts(owners, sea + 1))].tolist():
        around = [set(borders[(borders == it).any(axis=1)].ravel().tolist()) for it in pair]
        larger, shores = max(pair, key=aims.areas.__getitem__), []
        for between in sorted((around[0] & around[1]) - set(pair)):
            is_shore = ndimage.binary_dilation(owners == between, AROUND) & (owners == sea)
            parts, count = ndimage.label(is_shore)
            for part in range(1, count + 1):
                beside = set(owners[ndimage.binary_dilation(parts == part)].tolist())
                shores += [parts == part] * (beside - {sea, between} == set(pair))
        shortest = min(shores, key=np.sum, default=None)
        if shortest is not None and shortest.sum() < LONGEST_BRIDGE * cells_across:
            owners[shortest] = larger


def _lay_arm(owners: Ints, smaller: int, larger: int, sea: int) -> None:
    """From the larger to the smaller by the shortest way over open water, if there is one."""
    is_shunned = ~np.isin(owners, (smaller, larger, sea))
    is_open = np.pad((owners == sea) & ~ndimage.binary_dilation(is_shunned, AROUND), 1)
    is_start, is_end = (
        np.pad(ndimage.binary_dilation(owners == it), 1) for it in (larger, smaller)
    )
    front = deque(np.flatnonzero(is_start & is_open).tolist())
    came_from, height = dict.fromkeys(front, 0), is_open.shape[1]
    while front and not is_end.flat[front[0]]:
        cell = front.popleft()
        for near in (cell - 1, cell + 1, cell - height, cell + height):
            if near not in came_from and is_open.flat[near]:
                came_from[near] = cell
                front.append(near)
    cell = front[0] if front else 0
    while cell:
        owners[cell // height - 1, cell % height - 1] = larger
        cell = came_from[cell]


def _painted(outlines: Rings, size: Ints) -> Ints:
    """Each cell's owner. The small are painted last, and each has at least one cell."""
    regions = outlines.by_region()
    owners, most, land = np.full(size, len(regions)), np.zeros(size), np.zeros(size)
    for region, rings in enumerate(regions):
        low = rings.points.min(axis=1).astype(int)
        cells = int(rings.extent.max()) + 3
        window = tuple(slice(start, start + cells) for start in low)
        shares = rings.moved_to(rings.points - low[:, None]).painted(np.ones(1), cells).clip(0, 1)
        shares = shares[: size[0] - low[0], : size[1] - low[1]]
        land[window] += shares
        shares = shares / shares.sum().clip(min=1e-9) ** 0.1
        owners[window][shares > most[window]] = region
        most[window] = np.maximum(most[window], shares)
    owners[land < 0.4] = len(regions)
    centres = outlines.moments()[0].astype(int)
    while len(lost := np.setdiff1d(np.arange(len(regions)), owners)):
        is_spare = np.bincount(owners.ravel())[owners] > 1
        spare = np.argwhere(is_spare)
        owners[tuple(spare[np.abs(spare - centres[lost[0]]).sum(axis=1).argmin()])] = lost[0]
    return owners


def _whole(owners: Ints, sea: int) -> Ints:
    """With each region in one part, and no sea inland but true lakes."""
    is_stray = np.zeros(owners.shape, dtype=bool)
    for region, window in enumerate(ndimage.find_objects(owners + 1)):
        parts = ndimage.label(owners[window] == region)[0]
        sizes = np.bincount(parts.ravel())[1:]
        is_kept = np.arange(len(sizes)) == (0 if region == sea else sizes.argmax())
        if region == sea:
            is_kept |= sizes > SMALLEST_LAKE * (owners < sea).sum() / sea
        is_stray[window] |= np.append(False, ~is_kept)[parts]
    while is_stray.any():
        for axis, way in ((0, 1), (1, 1), (0, -1), (1, -1)):
            is_reached = is_stray & ~np.roll(is_stray, way, axis)
            owners[is_reached] = np.roll(owners, way, axis)[is_reached]
            is_stray &= ~is_reached
    return owners


def _gathered(owners: Ints) -> Ints:
    """Each run down a column joins the run beside it, if they are just alike."""
    pieces, opened = [], dict[tuple[int, int, int], int]()
    for x, column in enumerate([*owners, None]):
        runs = set()
        if column is not None:
            tops = np.flatnonzero(np.diff(column, prepend=-1)).tolist()
            runs = set(zip(tops, [*tops[1:], len(column)], column[tops].tolist(), strict=True))
        for top, bottom, owner in sorted(opened.keys() - runs):
            pieces.append((opened.pop((top, bottom, owner)), top, x, bottom, owner))
        opened |= dict.fromkeys(runs - opened.keys(), x)
    return np.array(pieces)
