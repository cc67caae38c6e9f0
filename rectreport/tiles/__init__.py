"""From a layout's rectangles to identical squares, in whole numbers and without Numba.

A lock holds its tiles, but new numbers on it must also give the same tiles in every release.
`tests/stored/tiles/` holds this method to that. Another would need a key of its own in the lock.
"""

from collections.abc import Mapping

from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling


def tiled(
    cartogram: Cartogram, stored: Mapping[str, Tiling] | None = None, edits: Edits | None = None
) -> Cartogram:
    """With tiles, if its project asks for them. `stored` has a lock's, by panel."""
    if cartogram.project.panels[0].tile is None:
        return cartogram
    from rectreport.tiles.panels import with_tiles

    return with_tiles(cartogram, stored or {}, edits or Edits())
