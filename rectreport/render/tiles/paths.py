"""Tiles as SVG paths. templates/script/tiles/outlines.js does the same in the browser."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.cells import Cell, runs
from rectreport.model.tiles import NO_PART
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.svg.elements import number
from rectreport.render.svg.marks import Shapes, boxes_path
from rectreport.render.tiles.mark import SEAM, SEAM_OPACITY, TileMark


def tile_shapes(scene: Scene, view: View, mark: TileMark, zoom: float, decimals: int) -> Shapes:
    outlines = [
        "".join(_ring_path(ring * zoom, decimals) for ring in mark.rings(region))
        or "M{} {}h0".format(*(number(at * zoom, decimals) for at in view.land[region, :2]))
        for region in range(len(scene.names))
    ]
    owner_at = mark.tiling.owner_at
    group_of = {it: k for k, its in enumerate(scene.totals.groups.values()) for it in its}
    groups = {cell: group_of[owner] for cell, owner in owner_at.items() if owner in group_of}
    seams = {
        "d": _lines(mark, owner_at, zoom, decimals, inside=True),
        "fill": "none",
        "stroke_width": min(SEAM * mark.side, scene.gutter / 3) * zoom,
        "stroke_opacity": SEAM_OPACITY,
    }
    return Shapes(
        tag="path",
        regions=[(region, {"d": outlines[region]}) for region in scene.order],
        parts=_part_paths(view, mark, zoom, decimals),
        changed="".join(outlines[region] for region in view.changed),
        edges=_lines(mark, groups, zoom, decimals, inside=False),
        seams=seams,
        loose=loose_paths(view, mark, zoom),
    )


def loose_paths(view: View, mark: TileMark, zoom: float) -> dict[str, str]:
    """A path for each fill."""
    loose, rows = mark.loose, defaultdict(list)
    for row, (region, part) in enumerate(np.c_[loose.owners, loose.parts].tolist()):
        # A tile that only the other panel has may be of a part that this one lacks.
        is_divided = NO_PART < part < len(view.shares)
        rows[(view.shares[part].fills if is_divided else view.colours)[region]].append(row)
    return {fill: boxes_path(mark.placed(loose.boxes[its]) * zoom, 1) for fill, its in rows.items()}


def _part_paths(
    view: View, mark: TileMark, zoom: float, decimals: int
) -> list[tuple[str, str, str]]:
    tiling, cells = mark.tiling, defaultdict(list)
    for part, region, x, y in sorted(np.c_[tiling.parts, tiling.owners, tiling.cells].tolist()):
        if part != NO_PART:
            cells[view.shares[part].label, view.shares[part].fills[region]].append((x, y))
    return [
        (label, fill, boxes_path(mark.placed(np.array(rows)) * zoom, decimals))
        for (label, fill), its in cells.items()
        for rows in [[(x, y, x + length, y + 1) for x, y, length in runs(its)]]
    ]


def _ring_path(ring: Floats, decimals: int) -> str:
    corners = [(number(x, decimals), number(y, decimals)) for x, y in ring.tolist()]
    steps = (f"V{y}" if x == before else f"H{x}" for (before, _), (x, y) in pairwise(corners))
    return "M{} {}".format(*corners[0]) + "".join(steps) + "Z"


def _lines(
    mark: TileMark, kinds: Mapping[Cell, int], zoom: float, decimals: int, *, inside: bool
) -> str:
    """The edges between cells of one kind, or else those where a kind ends."""

    def starts(across: int, down: int) -> Iterable[Cell]:
        for x, y in {*kinds, *((x + across, y + down) for x, y in kinds)}:
            if (kinds.get((x, y)) == kinds.get((x - across, y - down))) == inside:
                yield x, y

    level = [(x, y, length, "h") for x, y, length in runs(starts(0, 1))]
    upright = [(x, y, length, "v") for y, x, length in runs((y, x) for x, y in starts(1, 0))]
    (left, top), side = (mark.origin * zoom).tolist(), mark.side * zoom
    return "".join(
        f"M{number(left + x * side, decimals)} {number(top + y * side, decimals)}"
        f"{way}{number(length * side, decimals)}"
        for x, y, length, way in level + upright
    )
