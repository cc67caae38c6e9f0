"""What a page is told about tiles."""

from typing import Any

import numpy as np

from rectreport.common.cells import runs
from rectreport.render.scene.scene import Scene
from rectreport.render.tiles.mark import HEADROOM, TileMark


def packed(scene: Scene, mark: TileMark) -> dict[str, Any]:
    """As `PackedTiles` in templates/script/tiles/types.d.ts."""
    tiling = mark.tiling
    regions: list[list[int]] = [[] for _ in scene.names]
    blocks: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for region, part, x, y in np.c_[tiling.owners, tiling.parts, tiling.cells].tolist():
        blocks.setdefault((region, part), []).append((x, y))
    for (region, part), cells in blocks.items():
        regions[region] += [number for run in runs(cells) for number in (*run, part)]
    return {
        "grid": [round(float(length), 4) for length in (*mark.origin, mark.side)],
        "headroom": HEADROOM,
        "runs": regions,
        "groups": list(scene.totals.groups.values()),
    }
