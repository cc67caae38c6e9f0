"""Tiles for all of a project's panels: those that a lock has, and the rest close to them."""

from collections.abc import Mapping
from dataclasses import replace

from rectreport.model.cartogram import Cartogram
from rectreport.model.rules import Edits
from rectreport.model.tiles import Tiling, tile_counts
from rectreport.tiles.blocks import with_parts
from rectreport.tiles.laying import Tiler


def with_tiles(cartogram: Cartogram, stored: Mapping[str, Tiling], edits: Edits) -> Cartogram:
    """A series is laid from its end, which most readers see, back to its start."""
    tiler, made = Tiler(cartogram, edits), list[Tiling]()
    dataset = None
    for realisation in reversed(cartogram.realisations):
        panel = realisation.panel
        counts, own = tile_counts(panel), stored.get(panel.id)
        known = [*([own] if own else []), *stored.values(), *reversed(made)]
        nearest = min(known, key=lambda it: it.change(counts), default=None)
        if nearest and not nearest.change(counts):
            made.append(nearest)
        elif own and own.is_close(counts):
            made.append(tiler.revised(realisation.boxes, counts, own))
        else:
            before = made[-1] if panel.dataset == dataset else nearest
            made.append(tiler.tiles(realisation.boxes, counts, before))
        dataset = panel.dataset
    return replace(cartogram, tilings=tuple(map(with_parts, made[::-1], cartogram.project.panels)))
