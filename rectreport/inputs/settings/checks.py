"""What types alone cannot say about a project's keys."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from typing import Any, get_args

from rectreport.common.phrases import quoted
from rectreport.inputs.context import Place, fail_with
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.convert import convert
from rectreport.inputs.settings.keys import (
    ColourBy,
    DatasetKeys,
    LabelKind,
    MapKeys,
    ProjectKeys,
    TableKeys,
    TileKeys,
)

SAFE_ID = re.compile(r"\w([\w.-]{0,78}\w)?")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
FILE_ONLY = ("sheet", "header", "encoding", "separator")
CLASHES = (
    *(("values", key) for key in ("file", "key", "value", "columns", "time", "where")),
    ("value", "columns"),
    ("time", "columns"),
)
NOT_EQUAL = ("value", "values", "aggregate", "multiplier", "parts", "parts_by")
WITH_A_FORMULA = (
    "id", "formula", "title", "unit", "singular", "format", "draw", "signed", "measure", "times",
    "adds_up", "missing",
)  # fmt: skip


def checked_keys(given: Any, root: Place, errors: list[str]) -> ProjectKeys:
    """The project's keys, or an error that lists all their faults along with `errors`."""
    before = len(errors)
    if isinstance(given, Mapping):
        given = {key: value for key, value in given.items() if key != "$schema"}
        errors.extend(_misplaced_ids(given, root))
        errors.extend(_misplaced_hexagons(given, root))
    fail_with(errors if len(errors) > before else ())
    keys: ProjectKeys = convert(given, ProjectKeys, root, errors)
    if keys is not None:
        if keys.tile_file is not None and keys.map is keys.graph is keys.tree is None:
            keys = replace(keys, map=MapKeys(file=keys.tile_file))
        errors.extend(_faults(keys, root))
    fail_with(errors)
    return keys


def dataset_ids(listed: Iterable[Any]) -> list[Any]:
    """Of datasets as they were given, before any check."""
    return [it.get("id") for it in listed if isinstance(it, Mapping)]


def _misplaced_ids(given: Mapping[str, Any], root: Place) -> Iterator[str]:
    """A dataset's id where a kind of label or of colour belongs."""
    listed, colour = given.get("datasets"), given.get("colour")
    ids = dataset_ids(listed) if isinstance(listed, list) else []
    by = colour.get("by") if isinstance(colour, Mapping) else None
    for typed, kinds, place, fix in (
        (given.get("labels"), LabelKind, root / "labels", "labels: {{value: {}}}"),
        (by, ColourBy, root / "colour" / "by", "by: dataset, of: {}"),
    ):
        if isinstance(typed, str) and typed in ids and typed.lower() not in get_args(kinds):
            yield f"{place}: {quoted(typed)} is a dataset. Write `{fix.format(typed)}`."


def _misplaced_hexagons(given: Mapping[str, Any], root: Place) -> Iterator[str]:
    tiles = str(given.get("tiles")).lower()
    if tiles.endswith("json"):
        fix = advice("Write {tiles}.", tiles={"file": str(given["tiles"])})
        yield f"{root / 'tiles'}: a file's name needs its key. " + fix
    if "grid" in given or (tiles.startswith(("hex", "square")) and not tiles.endswith("json")):
        key = "grid" if "grid" in given else "tiles"
        grid = "squares" if str(given[key]).lower().startswith("square") else "hexagons"
        fix = advice("Write {tiles}.", tiles={"each": 1, "grid": grid})
        yield f"{root / key}: the tiles' shape goes under `tiles`, as `grid`. " + fix
    if "hexes" in given and "datasets" not in given:
        yield f"{root}: this is a HexJSON map. Give it to `rectreport init TABLE` with --map."


def _faults(keys: ProjectKeys, root: Place) -> Iterator[str]:
    yield from _one_of(keys, ("map", "graph", "tree"), root)
    if isinstance(keys.map, MapKeys):
        yield from _map_faults(keys.map, root / "map")
    if keys.graph and not (keys.graph.nodes and keys.graph.edges is keys.graph.file is None):
        yield from _one_of(keys.graph, ("edges", "file"), root / "graph")
    if isinstance(keys.tiles, TileKeys) and keys.tiles.file and keys.tiles.grid == "squares":
        yield f"{root / 'tiles' / 'grid'}: a HexJSON `file` holds hexagons. Remove one of them."
    if not keys.datasets:
        yield f"{root / 'datasets'}: the list is empty. Add a dataset."
    elif not any(dataset.draw for dataset in keys.datasets):
        yield f"{root / 'datasets'}: every dataset has `draw: false`. Draw at least one."
    seen = set()
    for k, dataset in enumerate(keys.datasets):
        place = root / "datasets" / k
        yield from _dataset_faults(dataset, place)
        if dataset.id.casefold() in seen:
            yield f"{place / 'id'}: another dataset is called {quoted(dataset.id)}. Rename one."
        seen.add(dataset.id.casefold())
    if keys.colour == ():
        yield f"{root / 'colour'}: the list is empty. Fill it or remove it."
    yield from _within(None if keys.live == "final" else keys.live, 1, 86_400, root / "live")
    layout, place = keys.layout, root / "layout"
    yield from _within(layout.seed, 0, 2**63 - 1, place / "seed")
    yield from _within(layout.balance, 0, 1, place / "balance")
    yield from _within(layout.aspect, 0.1, 10, place / "aspect")


def _one_of(keys: object, names: tuple[str, ...], place: Place) -> Iterator[str]:
    given = [name for name in names if getattr(keys, name) is not None]
    if len(given) != 1:
        found = " and ".join(f"`{name}`" for name in given) or "none"
        wanted = " or ".join(f"`{name}`" for name in names)
        yield f"{place / given[-1] if given else place}: expected {wanted}, but found {found}."


def _within(value: float | None, low: float, high: float, place: Place) -> Iterator[str]:
    if value is not None and not low <= value <= high:
        yield f"{place}: expected a number from {low} to {high}, but found {value}."


def _map_faults(keys: MapKeys, place: Place) -> Iterator[str]:
    yield from _one_of(keys, ("builtin", "file"), place)
    yield from _within(keys.tolerance, 0, 0.5, place / "tolerance")
    for name in ("object", "id", "coordinates", "encoding", "move_distant"):
        if keys.builtin and getattr(keys, name):
            yield f"{place / name}: applies to a map `file`, not to a built-in map. Remove it."


def _dataset_faults(keys: DatasetKeys, place: Place) -> Iterator[str]:
    if not SAFE_ID.fullmatch(keys.id) or WINDOWS_DEVICE.fullmatch(keys.id):
        yield (
            f"{place / 'id'}: {quoted(keys.id)} cannot name a file. Use up to 80 letters and "
            "digits, with - _ or . between them, and put free text in `title`."
        )
    if keys.formula is not None:
        for name, usual in vars(DatasetKeys(id="")).items():
            if name not in WITH_A_FORMULA and getattr(keys, name) != usual:
                yield f"{place / name}: a `formula` reads no table. Set this in its datasets."
        return
    given = {key.name for key in fields(keys) if getattr(keys, key.name) not in (None, {})}
    for name in ("parts", "parts_by", "equal") if keys.signed else ():
        if getattr(keys, name):
            yield f"{place / name}: with `signed`, a region is one gain or loss. Remove one."
    for first, second in CLASHES:
        if {first, second} <= given:
            yield f"{place / second}: cannot be used with `{first}`. Remove one."
    if "times" in given and "time" not in given and not keys.column_pattern:
        yield f"{place / 'times'}: needs `time`, the column that holds them. Or use `columns`."
    if keys.aggregate == "count" and given & {"value", "columns", "values"}:
        yield f"{place / 'aggregate'}: `count` counts rows, and reads no numbers. Use `sum`."
    for name in NOT_EQUAL if keys.equal else ():
        if name in given:
            hint = " To show each region's winner, use `colour`." * name.startswith("parts")
            yield f"{place / name}: with `equal`, every region counts 1. Remove one of them.{hint}"
    for name in ("columns", "times"):
        if getattr(keys, name) == ():
            yield f"{place / name}: the list is empty. Fill it or remove it."
    yield from _table_faults(keys, place)


def _table_faults(keys: TableKeys, place: Place) -> Iterator[str]:
    for name in FILE_ONLY:
        if keys.file is None and getattr(keys, name) is not None:
            yield f"{place / name}: applies only to a `file`. Remove it."
