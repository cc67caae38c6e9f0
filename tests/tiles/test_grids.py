"""What a grid works out from a cell's polygon and neighbours, against Shapely."""

from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from rectreport.common.grids import FLAT_HEXAGONS, HEXAGONS, SQUARES
from tests.tiles.checking import hole_sizes

CELL = st.tuples(st.integers(-3, 2), st.integers(-3, 2))
CELLS = st.sets(CELL, min_size=1)
pytestmark = pytest.mark.parametrize("grid", [SQUARES, HEXAGONS, FLAT_HEXAGONS])


def union(polygons):
    return shapely.union_all(list(map(shapely.Polygon, polygons)))


@given(cells=CELLS)
def test_rings_and_the_cover_enclose_exactly_the_cells(grid, cells):
    enclosed, wanted = shapely.Polygon(), union(map(grid.polygon, cells))
    for ring in grid.rings(cells):
        enclosed ^= shapely.make_valid(shapely.Polygon(ring))
    assert enclosed.equals(wanted) and union(grid.cover(cells)).equals(wanted)


@given(cells=CELLS)
def test_each_piece_is_one_valid_polygon(grid, cells):
    pieces = grid.pieces(cells)
    assert len(pieces) == shapely.get_num_geometries(union(map(grid.polygon, cells)))
    for shell, *holes in map(grid.rings, pieces):
        assert shapely.Polygon(shell, holes).is_valid


def test_a_cell_meets_those_around_it_and_no_others(grid):
    cells = {(x, y): shapely.Polygon(grid.polygon((x, y))) for x in range(6) for y in range(6)}
    for cell in ((2, 2), (2, 3)):
        assert set(grid.around(cell)) == {it for it in cells if cells[it].touches(cells[cell])}


def test_a_cell_is_regular_and_lies_across_an_edge_from_each_neighbour(grid):
    for cell in ((0, 0), (-2, -3), (4, 1)):
        own = shapely.Polygon(grid.polygon(cell))
        assert own.area == pytest.approx(grid.area)
        assert own.centroid.coords[0] == pytest.approx(grid.centre(cell))
        for start, end, beyond in grid.edges(cell):
            other = shapely.Polygon(grid.polygon(beyond))
            assert own.intersection(other).equals(shapely.LineString([start, end]))
            assert own.centroid.distance(other.centroid) == pytest.approx(1, abs=1e-4)


@given(x=st.floats(-9, 9), y=st.floats(-9, 9))
def test_a_point_is_in_the_cell_at_it(grid, x, y):
    assert shapely.Polygon(grid.polygon(grid.cell_at((x, y)))).distance(shapely.Point(x, y)) < 1e-4


@given(cells=st.lists(CELL, min_size=3, max_size=3))
def test_a_shift_goes_the_same_way_from_every_cell(grid, cells):
    cell, start, end = map(np.array, map(grid.centre, cells))
    assert grid.centre(grid.shifted(*cells)) == pytest.approx(cell + end - start)


@given(sea=CELLS)
def test_holes_are_the_empty_patches_that_do_not_reach_the_edge(grid, sea):
    cells = list(set(product(range(-3, 3), repeat=2)) - sea | {(9, 0)})
    assert sorted(map(len, grid.holes(cells))) == sorted(hole_sizes(cells, grid != SQUARES))
