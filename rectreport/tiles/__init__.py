"""Laying identical tiles, from a layout's rectangles or straight from the map, without Numba.

A lock holds its tiles, but new numbers on it must also give the same tiles in every release.
`tests/stored/` holds each method to that. Another would need a new `tile_method` in the lock.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, cast

from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling

if TYPE_CHECKING:
    from rectreport.shapes.tiles import Tiles


def tiled(
    cartogram: Cartogram, stored: Mapping[str, Tiling] | None = None, edits: Edits | None = None
) -> Cartogram:
    """With tiles, if its project asks for them. `stored` has a lock's, by panel."""
    if cartogram.project.panels[0].tile is None:
        return cartogram
    from rectreport.tiles.laying import with_tiles

    return with_tiles(cartogram, stored or {}, edits or Edits())


def tilings_of(cartogram: Cartogram) -> tuple[Tiling, ...]:
    """One for each panel, or none if they are not drawn as tiles."""
    return tuple(cast("Tiles", it).tiling for it in cartogram.shapes if it.kind == "tiles")
