"""HexJSON: a file that gives each region's hexagon a column and a row."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.grids import Cell
from rectreport.common.hexjson import LAYOUTS, cell_of
from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.cells import text_of
from rectreport.inputs.context import fail_with
from rectreport.inputs.maps.features import Feature, Layer
from rectreport.model.project import HexFile

WHOLE = re.compile(r"[-+]?[0-9]{1,15}(\.0*)?")
EXAMPLE = '{"layout": "odd-r", "hexes": {"A": {"q": 0, "r": 0}}}'


def read_hexjson(document: Any, path: Path) -> Layer:
    """A hexagon for each hex, with its key as its id and its other keys as its properties."""
    hexes = document.get("hexes") if isinstance(document, dict) else None
    if not isinstance(hexes, dict) or not hexes:
        raise InputError(
            f"{path}: expected HexJSON, with each hex under its own key in `hexes`: {EXAMPLE}."
        )
    limits.enforce(len(hexes), limits.REGIONS, "hexes", path, "Use larger regions.")
    layout = _layout(document.get("layout"), path)
    fail_with(fault for key, it in hexes.items() for fault in _faults(it, path, key))
    places = {key: (_whole(it["q"]), _whole(it["r"])) for key, it in hexes.items()}
    _refuse_shared_cells(places, hexes, path)
    columns, rows = zip(*places.values(), strict=True)
    left, top = min(columns) // 2 * 2, (max(rows) + 1) // 2 * 2
    cells = {key: cell_of(q - left, r - top, layout) for key, (q, r) in places.items()}
    if max(abs(it) for cell in cells.values() for it in cell) > limits.FURTHEST_TILE:
        raise InputError(
            f"{path}: its hexes lie too far apart, with `q` from {min(columns)} to {max(columns)} "
            f"and `r` from {min(rows)} to {max(rows)}. Number its columns and rows one by one, "
            "and bring any stray hex near the rest."
        )
    naming = next((it for it in ("name", "n") if any(it in its for its in hexes.values())), None)
    features = []
    for key, cell in cells.items():
        properties = {name: it for name, it in hexes[key].items() if name not in ("q", "r")}
        properties |= {naming: name_of(properties)} if naming else {}
        ring = np.array(LAYOUTS[layout].polygon(cell), dtype=np.float64)
        features.append(Feature(key, properties, [[np.vstack([ring, ring[:1]])]], cell=cell))
    digest = hashlib.sha256(json.dumps([layout, sorted(places.items())]).encode()).hexdigest()[:16]
    return Layer(
        features, "screen", hexes=HexFile(path, layout, (left, top), digest), naming=naming
    )


def name_of(properties: Any) -> str:
    return text_of(properties.get("name")) or text_of(properties.get("n"))


def label_of(key: str, properties: Any) -> str:
    name = name_of(properties)
    return f"{quoted(key)} ({name})" if name not in ("", key) else quoted(key)


def _layout(given: Any, path: Path) -> str:
    if given is None:
        raise InputError(f"{path}: `layout` is missing. Add one of {listing(LAYOUTS)}.")
    if (layout := str(given).strip().lower()) not in LAYOUTS:
        raise InputError(
            f"{path}: layout: expected one of {listing(LAYOUTS)}, but found {quoted(given)}. "
            "Correct it."
        )
    return layout


def _faults(given: Any, path: Path, key: str) -> list[str]:
    place = f"{path}: hex {quoted(key)}"
    if not isinstance(given, dict):
        return [f'{place}: expected its column and row, as in {{"q": 0, "r": 0}}.']
    return [
        f"{place}: `{axis}` is {json.dumps(given[axis])[:40]}. Give its {word} as a whole number."
        if axis in given
        else f"{place}: `{axis}` is missing. Give its {word} as a whole number."
        for axis, word in (("q", "column"), ("r", "row"))
        if not WHOLE.fullmatch(str(given.get(axis)).strip())
    ]


def _whole(number: Any) -> int:
    """A file that was made from a spreadsheet may have 3.0 or "3"."""
    return int(float(number))


def _refuse_shared_cells(places: dict[str, Cell], hexes: dict[str, Any], path: Path) -> None:
    holders: dict[Cell, list[str]] = {}
    for key, place in places.items():
        holders.setdefault(place, []).append(key)
    fail_with(
        f"{path}: {listing(label_of(key, hexes[key]) for key in keys)} are on one cell, at "
        f"q {q} and r {r}. Give each a cell of its own."
        for (q, r), keys in holders.items()
        if len(keys) > 1
    )
