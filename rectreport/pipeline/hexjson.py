"""Panels of hexagons as HexJSON."""

import json
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from rectreport.common.grids import HEXAGONS, Cell
from rectreport.common.hexjson import LAYOUTS, hex_of
from rectreport.common.phrases import suggestion
from rectreport.errors import SettingError, setting
from rectreport.model.cartogram import Cartogram
from rectreport.model.project import HexFile, Project
from rectreport.model.tiles import Tiling, grid_of
from rectreport.render.scene.scene import build_scene
from rectreport.render.scene.views import View
from rectreport.tiles import tilings_of


def layout_for(project: Project, kinds: Sequence[str]) -> str:
    """The one that these kinds of export ask for. Raises InputError if it cannot be written."""
    file = project.tiles and project.tiles.file
    layouts = {"hexjson": file.layout if file else "odd-r"}
    layouts |= {f"hexjson-{layout}": layout for layout in LAYOUTS}
    for kind in kinds:
        with setting(project, f"--export {kind}"):
            if kind not in layouts:
                raise SettingError(f"there is no such format. {suggestion(kind, layouts)}")
            if layouts[kind] != layouts[kinds[0]]:
                raise SettingError(f"{kinds[0]} writes the same files in another layout. Keep one.")
            if grid_of(project).name != "hexagons":
                each = project.tiles.each if project.tiles else "auto"
                raise SettingError(
                    f"this project draws no hexagons. Give it `tiles: {{each: "
                    f"{str(each).removesuffix('.0')}, grid: hexagons}}`, or export geojson."
                )
    return layouts[kinds[0]]


def hexjson_files(cartogram: Cartogram, kinds: Sequence[str]) -> dict[str, bytes]:
    project, files = cartogram.project, {}
    layout = layout_for(project, kinds)
    for view, tiling in zip(build_scene(cartogram).views, tilings_of(cartogram), strict=True):
        # A line for each hex, since people edit these files by hand.
        lines = ",\n".join(
            f"    {_json(key)}: {_json(it)}" for key, it in _hexes(project, view, tiling, layout)
        )
        text = f'{{\n  "layout": "{layout}",\n  "hexes": {{\n{lines}\n  }}\n}}\n'
        files[f"panels/{view.stem}.hexjson"] = text.encode(errors="backslashreplace")
    return files


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _hexes(
    project: Project, view: View, tiling: Tiling, layout: str
) -> Iterator[tuple[str, dict[str, Any]]]:
    cells = [(x, y) for x, y in tiling.cells.tolist()]
    places = _places(cells, layout, project.tiles.file if project.tiles else None)
    groups, ids = project.presentation.groups, project.geography.index
    for k, region in enumerate(project.geography.regions):
        rows = tiling.rows_of(k)
        numbered = (key for n in count(1) if (key := f"{region.id}#{n}") not in ids)
        keys = numbered if len(places[rows]) > 1 else [region.id]
        for key, (q, r), part in zip(keys, places[rows], tiling.parts[rows].tolist(), strict=False):
            entry = {"n": region.name, "q": q, "r": r, "id": region.id}
            entry |= {"value": view.panel.figures[k]}
            entry |= {"group": groups.names[k]} if groups else {}
            entry |= {"part": view.parts[part].label} if 0 <= part < len(view.parts) else {}
            fills = view.shares[part].fills if 0 <= part < len(view.shares) else view.colours
            yield key, entry | {"colour": fills[k]}


def _places(cells: Sequence[Cell], layout: str, file: HexFile | None) -> list[tuple[int, int]]:
    """Each one's `q` and `r`: those of the file that it came from, or else from near 0 upwards."""
    places = [hex_of(cell, layout) for cell in cells]
    if file and file.layout == layout:
        return [(q + file.start[0], r + file.start[1]) for q, r in places]
    # d3-hexjson counts odd and even from the top row or the first column, and lowers columns where
    # the format raises them. It draws the same picture if that row is even, or that column odd.
    edge = [-r if layout.endswith("r") else q for q, r in places]
    first = cells[edge.index(min(edge))]
    places = [hex_of(HEXAGONS.shifted(cell, first, (1, 0)), layout) for cell in cells]
    left, bottom = (min(along) // 2 * 2 for along in zip(*places, strict=True))
    return [(q - left, r - bottom) for q, r in places]
