"""HexJSON's four layouts, as cells of our grid of hexagons.

A hex has a column `q`, which counts to the right, and a row `r`, which counts upwards. In the `r`
layouts it stands on a point, and the odd or even rows lie half a hex to the right. In the `q`
layouts it lies on a side, and the odd or even columns lie half a hex higher. Odd and even go by the
numbers themselves, wherever they start, so only a shift by even numbers keeps the picture.
"""

from rectreport.common.grids import FLAT_HEXAGONS, HEXAGONS, Cell

LAYOUTS = {"odd-r": HEXAGONS, "even-r": HEXAGONS, "odd-q": FLAT_HEXAGONS, "even-q": FLAT_HEXAGONS}
"""Each with the grid that draws its cells as the file has them."""


def cell_of(q: int, r: int, layout: str) -> Cell:
    if layout.endswith("r"):
        return q - (r & 1) * (layout == "even-r"), -r
    row = -r - _climb(q, layout)
    return q + row // 2, row


def hex_of(cell: Cell, layout: str) -> tuple[int, int]:
    """Its `q` and `r`."""
    column, row = cell
    if layout.endswith("r"):
        return column + (row & 1) * (layout == "even-r"), -row
    q = column - row // 2
    return q, -row - _climb(q, layout)


def _climb(q: int, layout: str) -> int:
    """A row of our flat hexagons slopes downwards, so one of the file's climbs this many."""
    return (q + (layout == "odd-q")) // 2
