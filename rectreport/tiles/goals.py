"""Where each region's one tile belongs, and which cell is best for it if borders are ignored."""

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.common.boxes import centres_of
from rectreport.common.grids import Grid
from rectreport.model.project import Project
from rectreport.model.tiles import grid_of
from rectreport.objective.flow import Rings
from rectreport.objective.guide import Guide
from rectreport.objective.places import land_masses, places_of
from rectreport.tiles.costs import Link

WITHOUT_A_TILE = 0.1
"""The size in the guide of a region that has none, in tiles."""
NEIGHBOURHOOD, SAMPLES, EVENINGS = 0.3, 300, 3
"""Sizes are averaged over this share of the land's side, at about so many places, so many times."""
FEWEST_FOR_A_COAST = 100
"""Fewer tiles cannot draw a bay, and each had better be just where the guide has it."""
MAINLAND = 0.75
"""Nor is a coast drawn for a piece of land with less than this share of the tiles."""
PIXELS, BLUR = 3, 0.5
"""The land is painted with so many pixels to a tile's width, and blurred by this share of it."""
DECIMALS = 4
MOST_ASSIGNED = 1500
"""More are halved first, as the work of an assignment grows with the cube."""


def borders_on_land(project: Project) -> list[Link]:
    """An inset has none."""
    is_inset = project.geography.marked(project.layout.insets).tolist()
    return [(a, b) for a, b in project.geography.border_indices if not is_inset[a] | is_inset[b]]


def land_with_a_coast(project: Project, has_tile: Bools) -> Bools:
    """The mainland's regions, if its tiles are to draw its bays and headlands."""
    masses = land_masses(len(has_tile), borders_on_land(project))
    sizes, least = np.bincount(masses, has_tile), max(FEWEST_FOR_A_COAST, MAINLAND * has_tile.sum())
    has_outlines = all(it.footprint and it.footprint.rings for it in project.geography.regions)
    is_traced = has_outlines and project.layout.sea and sizes.max() >= least
    return np.asarray((masses == sizes.argmax()) & is_traced)


def goals_of(project: Project, has_tile: Bools) -> Floats:
    """On the grid's plane."""
    grid, borders = grid_of(project), borders_on_land(project)
    guide, sizes = (
        Guide(project, places_of(project, borders)),
        np.where(has_tile, 1, WITHOUT_A_TILE),
    )
    scale = np.sqrt(sizes.sum() * grid.area)
    goals: Floats = centres_of(guide.boxes(sizes / sizes.sum())) * scale
    if (is_mainland := land_with_a_coast(project, has_tile)).any():
        main = np.flatnonzero(is_mainland & has_tile)
        footprints = (project.geography.regions[it].footprint for it in main)
        sizes[main] = _half_true(np.array([it.area if it else 1 for it in footprints]), goals[main])
        outlines = guide.outlines(sizes / sizes.sum())
        cells = _on_land(grid, outlines.moved_to(outlines.points * scale), is_mainland, len(main))
        goals = centres_of(guide.boxes(sizes / sizes.sum())) * scale
        goals[main] = grid.centres(assigned(grid, goals[main], cells))
    low, size, index = goals.min(axis=0), np.ptp(goals, axis=0), project.geography.index
    for placing in (it for it in project.layout.place if it.at):
        goals[index[placing.region]] = low + size * placing.at
    return goals.round(DECIMALS)


def _half_true(areas: Floats, goals: Floats) -> Floats:
    """Sizes halfway to the true ones, which still average 1 in each part of the map.

    The coast is drawn for these. With equal sizes, cities swell until they close the bays that
    readers know a country by.
    """
    ways = goals[:, None] - goals[:: len(goals) // SAMPLES + 1]
    nearness = np.exp(-(ways**2).sum(axis=2) / (2 * NEIGHBOURHOOD**2 * len(goals))) + 1e-9
    sizes = np.sqrt(areas)
    for _ in range(EVENINGS):
        sizes /= nearness @ (sizes @ nearness / nearness.sum(axis=0)) / nearness.sum(axis=1)
    return np.asarray(sizes / sizes.mean()).round(DECIMALS)


def _on_land(grid: Grid, outlines: Rings, is_land: Bools, count: int) -> Ints:
    """So many of the cells that these regions cover best."""
    from scipy.ndimage import gaussian_filter, map_coordinates

    corner, side = outlines.points.min(axis=1) - 1, int(outlines.extent.max()) + 3
    pixels = outlines.moved_to((outlines.points.T - corner).T * PIXELS)
    land = gaussian_filter(pixels.painted(is_land.astype(float), side * PIXELS), BLUR * PIXELS)
    (left, top), (right, bottom) = grid.cell_at(corner), grid.cell_at(corner + side)
    cells = np.mgrid[left : right + 1, top : bottom + 1].reshape(2, -1).T
    cover = map_coordinates(land, (grid.centres(cells) - corner).T * PIXELS - 0.5, order=1)
    return np.asarray(cells[np.argsort(-cover.round(6), kind="stable")[:count]])


def assigned(grid: Grid, goals: Floats, cells: Ints) -> Ints:
    """The cells, in the order that gives the least sum of squared distances from the goals."""
    from scipy.optimize import linear_sum_assignment

    spots = grid.centres(cells)
    if len(goals) <= MOST_ASSIGNED:
        # Not a product of matrices, whose last digits vary with the threads and would break ties.
        costs = ((goals.round(DECIMALS)[:, None] - spots) ** 2).sum(axis=2)
        return np.asarray(cells[linear_sum_assignment(costs)[1]])
    axis, found = np.ptp(spots, axis=0).argmax(), cells.copy()
    halves = (np.array_split(it[:, axis].argsort(kind="stable"), 2) for it in (goals, spots))
    for own, offered in zip(*halves, strict=True):
        found[own] = assigned(grid, goals[own], cells[offered])
    return found
