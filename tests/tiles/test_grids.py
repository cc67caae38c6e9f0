"""What a grid works out from a cell's polygon and neighbours, against Shapely."""

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from rectreport.common.grids import SQUARES, Grid


class Bricks(Grid):
    """Odd rows lie half a cell to the right, so each cell has six neighbours."""

    def polygon(self, cell):
        x, y = cell[0] + cell[1] % 2 / 2, cell[1]
        return [(x, y), (x + 0.5, y), (x + 1, y), (x + 1, y + 1), (x + 0.5, y + 1), (x, y + 1)]

    def neighbours(self, cell):
        x, y = cell
        left, right = x - 1 + y % 2, x + y % 2
        return [
            (left, y - 1),
            (right, y - 1),
            (x + 1, y),
            (right, y + 1),
            (left, y + 1),
            (x - 1, y),
        ]


CELLS = st.sets(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1)
pytestmark = pytest.mark.parametrize("grid", [SQUARES, Bricks()])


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
