"""A project that was made of Python objects, as files for the command line."""

import csv
import io
import json
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from rectreport.inputs.cells import NUMBER_LIKE, Cell, CellGrid, text_of
from rectreport.inputs.files import relative
from rectreport.inputs.frames.objects import GEOGRAPHY, ObjectProject
from rectreport.inputs.yaml_writer import yaml_lines
from rectreport.model.project import Project

PATH_KEYS = ("file", "map", "positions", "css", "template")
FONT_KEYS = ("font", "heading_font")
FORMULA_SIGNS = tuple("=+-@\t\r")


def project_files(project: Project, path: Path) -> dict[Path, bytes]:
    """The project file at `path`, and beside it a file for each object, named after it."""
    origin = project.origin
    assert isinstance(origin, ObjectProject)
    keys = plain_keys(replace(origin.keys, layout=project.layout))
    objects, files, names = origin.objects, dict[Path, bytes](), dict[str, str]()
    for number, (name, grid) in enumerate(objects.tables.items(), 1):
        suffix, content = _table(grid)
        file = path.with_name(f"{path.stem}.data{f'-{number}' * (number > 1)}.{suffix}")
        names[name], files[file] = file.name, content
    if objects.shapes is not None:
        file = path.with_name(f"{path.stem}.map.geojson")
        names[GEOGRAPHY], files[file] = file.name, _json(objects.shapes)
    if network := objects.network:
        nodes = [{**attributes, "id": id} for id, attributes in network.nodes.items()]
        links = [{"source": first, "target": second} for first, second in network.edges]
        file = path.with_name(f"{path.stem}.graph.json")
        names[GEOGRAPHY], files[file] = file.name, _json({"nodes": nodes, "links": links})
    colours = keys["colour"] if isinstance(keys.get("colour"), list) else [keys.get("colour")]
    for table in (*keys["datasets"], *colours, keys.get("groups")):
        if isinstance(table, dict) and table.get("file") in objects.tables:
            table["header"] = 1
            if names[table["file"]].endswith(".csv"):
                table["decimal"] = "point"

    read = {origin.folder / file for file in project.files}

    def moved(name: str) -> str:
        file = origin.folder / name.strip()
        return names.get(name) or (relative(file, path.parent) if file in read else name)

    keys["datasets"] = [{"id": it["id"]} | it for it in keys["datasets"]]
    text = yaml_lines(_renamed(keys, moved))
    heading = f"# Build this with: rectreport build {' '.join(path.name.split())}\n"
    return files | {path: (heading + text).encode()}


def plain_keys(value: Any) -> Any:
    """Keys as a project file has them, without those that are at their defaults."""
    if is_dataclass(value):
        usual = {
            key.name: key.default if key.default_factory is MISSING else key.default_factory()
            for key in fields(value)
        }
        given = {name: it for name in usual if (it := getattr(value, name)) != usual[name]}
        return plain_keys(given)
    if isinstance(value, Mapping):
        return {str(key): plain_keys(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain_keys, value))
    return value if value is None or type(value) in (str, int, float, bool) else str(value)


def _renamed(value: Any, rename: Callable[[str], str], key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _renamed(item, rename, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, rename) for item in value]
    if isinstance(value, str) and key in FONT_KEYS:
        return ",".join(map(rename, value.split(",")))
    return rename(value) if isinstance(value, str) and key in PATH_KEYS else value


def _table(grid: CellGrid) -> tuple[str, bytes]:
    """CSV, unless a spreadsheet would run some of its text, or its numbers would change."""
    width = max(map(len, grid.rows))
    rows = [[*row, *[""] * (width - len(row))] for row in grid.rows]
    if any(_needs_a_type(cell) for row in rows for cell in row):
        return "json", _json(rows)
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(text_of, row) for row in rows)
    return "csv", buffer.getvalue().encode(errors="replace")


def _needs_a_type(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    has_mark = "," in cell or "." in cell
    return cell.startswith(FORMULA_SIGNS) or (has_mark and bool(NUMBER_LIKE.fullmatch(cell)))


def _json(document: Any) -> bytes:
    def plain(value: Any) -> Any:
        return value.tolist() if hasattr(value, "tolist") else text_of(value)

    return json.dumps(document, default=plain).encode() + b"\n"
