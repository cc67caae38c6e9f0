"""The files that programs read: `layout.json` and `data.csv`."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterable
from itertools import count
from typing import Any

from rectreport.colour.values import Categories, colour_rows
from rectreport.model.cartogram import Cartogram, Realisation
from rectreport.model.figures import Numbers
from rectreport.model.project import Project, in_colour

LAYOUT_FORMAT = 1
LIVE_FILE = "live.json"
FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
LONGEST_STEM_BYTES = 120


def layout_json(cartogram: Cartogram) -> bytes:
    regions = [region.id for region in cartogram.project.geography.regions]
    fillers = _filler_ids(regions, len(cartogram.realisations[0].boxes) - len(regions))
    panels = [_panel_entry(each, regions, fillers) for each in cartogram.realisations]
    for entry, panel, shapes in zip(
        panels, cartogram.project.panels, cartogram.shapes, strict=True
    ):
        for region, rect in enumerate(entry["rects"][: len(regions)]):
            rect |= shapes.layout_entry(region, panel)
        for rect, region in zip(
            entry["rects"][len(regions) :], cartogram.arrangement.pieces or (), strict=False
        ):
            rect |= {"kind": "piece", "region": regions[region]}
    document = {
        "format": LAYOUT_FORMAT,
        "guarantee": cartogram.arrangement.guarantee,
        **cartogram.shapes[0].layout_keys(),
        "panels": panels,
    }
    return (json.dumps(document, separators=(",", ":"), allow_nan=False) + "\n").encode()


def _filler_ids(regions: list[str], count: int) -> list[str]:
    taken, mark = set(regions), "~"
    while True:
        ids = [f"{mark}{number}" for number in range(1, count + 1)]
        if taken.isdisjoint(ids):
            return ids
        mark += "~"


def _panel_entry(realisation: Realisation, regions: list[str], fillers: list[str]) -> Any:
    panel, boxes = realisation.panel, realisation.boxes.tolist()
    rects: list[dict[str, Any]] = [
        {"id": name, "kind": "region", "value": plain_number(value), "box": box}
        for name, value, box in zip(regions, panel.values, boxes, strict=False)
    ]
    rects += [
        {"id": name, "kind": "filler", "box": box}
        for name, box in zip(fillers, boxes[len(regions) :], strict=True)
    ]
    for rect, signed in zip(rects, panel.signed, strict=False):
        rect |= {"sign": 1 if signed > 0 else -1} if signed else {}
    for rect, *values in zip(rects, *(part.values for part in panel.parts), strict=False):
        if values and rect.get("value"):
            rect["parts"] = {
                part.column: plain_number(value)
                for part, value in zip(panel.parts, values, strict=True)
            }
    measure = {"measure": "perimeter"} if panel.measure == "perimeter" else {}
    return {"id": panel.id, **measure, "rects": rects}


def data_csv(project: Project) -> bytes:
    """A row for each region: its panels, then all else that the page says of it."""
    buffer, columns = io.StringIO(), _columns(project)
    writer = csv.writer(buffer)
    writer.writerow(["id", "name", *(_as_text(name) for name, _ in columns)])
    for place, region in enumerate(project.geography.regions):
        cells = (region.id, region.name, *(values[place] for _, values in columns))
        writer.writerow([_as_text(c) if isinstance(c, str) else plain_number(c) for c in cells])
    text = buffer.getvalue()
    # Without the mark, Excel misreads every accent.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _columns(project: Project) -> list[tuple[str, Numbers | Categories]]:
    panels, groups = project.panels, project.presentation.groups
    columns: list[tuple[str, Numbers | Categories]] = [
        (panel.id, panel.figures) for panel in (*panels, *project.undrawn)
    ]
    for panel in (panel for panel in (*panels, *project.undrawn) if panel.parts):
        columns += [(f"{panel.id}:{part.column}", part.values) for part in panel.parts]
        columns.append((f"{panel.id}:remainder", panel.remainders))
    for place, colouring in enumerate(project.presentation.colourings):
        rows, name = (
            colour_rows(in_colour(project, place)),
            "colour" + f":{colouring.id}" * bool(place),
        )
        for heading, its in ((name, rows), ("lead", colouring.leads)):
            if its and all(row == its[0] for row in its):
                columns.append((heading, its[0]))
            else:
                columns += [
                    (f"{it.id}:{heading}", row) for it, row in zip(panels, its, strict=False)
                ]
    columns += [("group", groups.names)] if groups else []
    named: dict[str, Numbers | Categories] = {}
    for name, values in columns:
        named[next(it for k in count() if (it := name + "_" * k) not in named)] = values
    return list(named.items())


def plain_number(value: float | None) -> float | int | None:
    if value is None:
        return None
    value = float(value)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _as_text(cell: str) -> str:
    """Spreadsheets run a cell that starts like a formula, unless an apostrophe comes first."""
    cell = cell.replace("\0", "\ufffd")
    return f"'{cell}" if FORMULA_START.match(cell) else cell


def file_stems(ids: Iterable[str]) -> list[str]:
    """A safe file name for each id, distinct even where file names ignore case."""
    stems, taken = [], set()
    for name in ids:
        base = re.sub(r"[^\w.\-]+", "-", unicodedata.normalize("NFC", name))
        base = re.sub(r"\.{2,}", ".", base).encode()[:LONGEST_STEM_BYTES].decode(errors="ignore")
        base = base.strip(".-") or "panel"
        if WINDOWS_DEVICE.match(base):
            base = f"panel-{base}"
        stem, copy = base, 1
        while stem.casefold() in taken:
            copy += 1
            stem = f"{base}-{copy}"
        taken.add(stem.casefold())
        stems.append(stem)
    return stems
