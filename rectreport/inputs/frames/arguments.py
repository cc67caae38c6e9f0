"""From the arguments of `plot` to the keys of a project, with the rest found as by `init`."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.cells import Cell, CellGrid, text_of
from rectreport.inputs.context import Place, Reading, fail_with
from rectreport.inputs.frames.columns import (
    Column,
    beside,
    categories_by_column,
    categories_of,
    columns_of,
    counts_rows,
    grid_from,
    has_shapes,
    heading_of,
    is_frame,
    is_series,
    may_be_filtered,
    own_map,
    series_columns,
    table_grid,
)
from rectreport.inputs.frames.objects import TABLE_KEYS, ObjectProject, Objects
from rectreport.inputs.frames.saving import plain_keys
from rectreport.inputs.hints import mentions_total
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.remedies import Message, Remedy, errors_worded
from rectreport.inputs.settings import keys as known
from rectreport.inputs.settings.checks import SAFE_ID, WINDOWS_DEVICE, dataset_ids
from rectreport.inputs.settings.convert import convert
from rectreport.inputs.settings.keys import DatasetKeys, TableKeys
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.datasets import DraftDatasets, obstacle_to
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.project import usual_settings
from rectreport.inputs.starter.recognising import recognise
from rectreport.inputs.starter.rows import slice_rows
from rectreport.inputs.starter.sheets import INIT, Source
from rectreport.inputs.starter.wording import free_id, readable
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.times import split_at_time
from rectreport.inputs.yaml_writer import yaml_value
from rectreport.model.presentation import Theme
from rectreport.model.project import LayoutOptions, Project

FRAME = "the data frame"
GEOGRAPHIES = ("map", "graph", "tree")
GEOGRAPHY_TABLES = ("the graph", "the tree", "the positions")
SAY_WHAT_TO_DRAW = ("value", "columns", "parts", "parts_by", "equal", "time", "datasets")
ROW_KEYS = (
    "key",
    "codes",
    "across",
    "where",
    "where_not",
    "aliases",
    "ignore",
    "decimal",
    "missing_marks",
)
"""These say how to read the frame's rows, whichever column is wanted."""
BY_COLUMN = ("colour", "groups")
COLUMN_KEYS = {*(key.name for key in fields(known.ColourKeys)), *known.SPELLINGS, *TABLE_KEYS}
NOT_FOR_FRAMES = ("file", "values", "sheet", "header", "encoding", "separator", "hidden", "formula")
NESTED = {"layout": LayoutOptions, "colour": known.ColourKeys, "theme": Theme, "map": known.MapKeys}


def _names(kind: Any) -> list[str]:
    return [key.name for key in fields(kind)]


def _for_python(message: Message) -> str:
    """With its remedies as arguments."""
    return message.worded(_as_arguments)


def _as_arguments(remedy: Remedy) -> str:
    values = {
        key: None if value is None else yaml_value(value, is_quoted=True)
        for key, value in remedy.settings.items()
    }
    if remedy.section:
        entries = ", ".join(f'"{key}": {value or "..."}' for key, value in values.items())
        return f"{remedy.section}={{..., {entries}}}"
    return ", ".join(f"{key}={value}" if value else f"`{key}`" for key, value in values.items())


@errors_worded(_for_python)
def frame_project(
    data: Any, arguments: Mapping[str, Any], caller: str, earlier: Project | None = None
) -> Project:
    """`earlier` lends its map, if none is given and the frame has no shapes."""
    call = _Call(data, arguments, root := Place(caller))
    call.find_geography(earlier.origin if earlier else None)
    call.find_datasets()
    for key in BY_COLUMN:
        call.name_columns(key)
    project = ObjectProject.of(call.settings, call.objects, root).project(_for_python)
    remarks = (_for_python(Message(it)) for it in call.remarks)
    return replace(project, notes=(*remarks, *project.notes))


class _Call:
    """The project's keys, as they are worked out step by step."""

    def __init__(self, data: Any, arguments: Mapping[str, Any], root: Place) -> None:
        self.settings, self._own = _sorted(arguments, root)
        self._data, self._root, self.remarks = data, root, list[str]()
        self._is_grouped, self._is_keyed = "groups" in self.settings, "key" in self._own
        self._columns: list[Column] = []
        self._properties: set[str] = set()
        self._categories = categories_by_column(data)
        if isinstance(data, str | os.PathLike) or data is None:
            raise InputError(
                f"{root}: expected a data frame, a Series or a dict. For a file, read it with "
                "pandas, or use `rectreport build`."
            )
        if is_series(data):
            if counts_rows(data) and _is_by_name(self.settings):
                raise InputError(
                    f"{root}: the Series' index only counts its rows, so it names no regions. "
                    "Give the whole frame, or use `set_index` first."
                )
            self._columns = series_columns(data)
            self._own.setdefault("value", self._columns[-1][0])
        elif is_frame(data):
            self._columns = columns_of(data)
            for keys, key in ((self._own, "value"), *((self.settings, k) for k in BY_COLUMN)):
                self._adopt(keys, key)
        grid = grid_from(self._columns, FRAME) if self._columns else table_grid(data, FRAME)
        self._grid = replace(grid, is_records=True)
        self._headings = {fold(text_of(name)) for name in grid.rows[0]}
        self.objects = Objects({FRAME: self._grid})
        self._values = self._value_keys(self._own.pop("value", None))

    def _adopt(self, keys: dict[str, Any], key: str) -> None:
        """A computed column becomes one of the frame's. A tuple may name one of a pivot's."""
        if isinstance(keys.get(key), tuple) and heading_of(keys[key]) in dict(self._columns):
            keys[key] = heading_of(keys[key])
        if key == "colour" and _lists_colours(keys.get(key), keys.get("datasets")):
            return
        if isinstance(given := keys.get(key), list) and (
            {*map(fold, map(heading_of, given))} & {fold(name) for name, _ in self._columns}
        ):
            return
        if (cells := beside(given, self._data)) is None:
            if key in BY_COLUMN and may_be_filtered(keys.get(key), self._data):
                raise InputError(
                    f"{self._root / key}: its index could be rows of the frame, or codes of "
                    'regions. Add `.reindex(frame.index)` for rows, or `.rename_axis("id")`.'
                )
            return
        name, texts = heading_of(getattr(keys[key], "name", None)), list(map(text_of, cells))
        there = dict(self._columns)
        if name not in there or list(map(text_of, there[name])) != texts:
            name = name if name and name not in there else key
            name += "_" * (name in there)
            self._columns.append((name, cells))
        keys[key], self._categories[name] = name, categories_of(given)

    def _value_keys(self, value: Any) -> list[dict[str, Any]]:
        """Columns that differ only by a time are one series. Any others are a dataset each."""
        if value is None:
            return []
        # An index of names, such as `frame.columns[2:]`, has levels.
        if getattr(value, "shape", ()) and not hasattr(value, "nlevels"):
            raise InputError(
                f"{self._root / 'value'}: expected a column's name, or one value for each row."
            )
        titles = dict(value) if isinstance(value, Mapping) else {}
        is_one = isinstance(value, str) or not hasattr(value, "__iter__")
        names = [heading_of(name) for name in ([value] if is_one else value)]
        if not names:
            raise InputError(f"{self._root / 'value'}: the list is empty. Fill it or remove it.")
        dated = [split_at_time(name) for name in names]
        stems = {it and f"{it[0]} {it[2]}".strip("_ -") for it in dated}
        if len(names) > 1 and not titles and len(stems) == 1 and None not in stems:
            steps = {name: it[1] for name, it in zip(names, dated, strict=True) if it}
            return [_identity(str(stems.pop()), []) | {"columns": steps}]
        found: list[dict[str, Any]] = []
        for name, title in zip(names, titles.values() or [None] * len(names), strict=True):
            own = {"value": name} | ({"title": title} if title else {})
            found.append(_identity(name, [it["id"] for it in found]) | own)
        return found

    @property
    def _probe(self) -> known.DatasetKeys:
        """The arguments that are a dataset's, checked."""
        errors: list[str] = []
        own = self.objects.set_aside({"datasets": [self._own]})["datasets"][0]
        keys = convert({"id": "", **own}, known.DatasetKeys, self._root, errors)
        fail_with(errors)
        drawn = [name for it in self._values for name in it.get("columns", [it.get("value")])]
        return replace(keys, columns=tuple(drawn) or keys.columns)

    def find_geography(self, earlier: Any) -> None:
        settings, options = self.settings, self.settings.get("map", {})
        is_open = isinstance(options, Mapping) and not {"builtin", "file", "type"} & options.keys()
        if not is_open or "graph" in settings or "tree" in settings:
            return
        keys = self._probe
        found: dict[str, Any]
        if has_shapes(self._data):
            key = options.get("id") or next(iter(keys.key_columns), None)
            taken = {*keys.named_columns, *(keys.parts or ())} - {key}
            found = {"map": own_map(self._data, self._columns, key, taken, FRAME)}
            self._own.setdefault("key", found["map"]["id"])
        elif isinstance(earlier, ObjectProject) and not options:
            found = {key: getattr(earlier.keys, key) for key in (*GEOGRAPHIES, "locale")}
            found |= {"groups": groups} if isinstance(groups := earlier.keys.groups, str) else {}
            found = {key: plain_keys(value) for key, value in found.items() if value}
            lent = {k: it for k, it in earlier.objects.tables.items() if k in GEOGRAPHY_TABLES}
            self.objects = replace(earlier.objects, tables=self.objects.tables | lent)
            self._own.setdefault("aliases", earlier.keys.datasets[0].aliases)
        elif (file := _tile_file(settings)) is not None:
            found = {"map": {"file": file}}
        else:
            found, choice = _recognised(self._grid, keys, self._root)
            self.remarks += [f"Chose {choice.reason}.", *choice.remarks]
            self._own.setdefault("key", choice.key)
            self._own["aliases"] = {**choice.aliases, **keys.aliases}
        if options:
            chosen = found["map"]
            settings["map"] = ({"builtin": chosen} if isinstance(chosen, str) else chosen) | options
        # As in `init`, the outlines of groups would only clutter other colours.
        if not _is_among(settings.get("colour", "group"), "group", found.get("groups")):
            found.pop("groups", None)
        self.settings = found | settings

    def find_datasets(self) -> None:
        own, keys = self._own, self._probe
        geography = {key: self.settings[key] for key in GEOGRAPHIES if key in self.settings}
        keys_of_map = geography | {"datasets": [{"id": "any"}]}
        bare = ObjectProject.of(keys_of_map, self.objects, self._root)
        roster = bare.territory(bare.reading()).roster
        self._properties = {fold(name) for it in roster.drawn.values() for name in it.properties}
        found = _key_and_time(self._grid, roster, keys)
        if "key" in found:
            own.setdefault("key", found["key"])
        self._refuse_amounts_as_key(keys)
        is_told = bool(self._values or {*own, *self.settings}.intersection(SAY_WHAT_TO_DRAW))
        if not is_told and "colour" in self.settings and _tile_file(self.settings) is not None:
            own["equal"] = is_told = True  # the file leaves the numbers nothing to size
        if not is_told and keys.aggregate in (None, "sum") and "key" in own:
            key = own["key"] if isinstance(own["key"], str) else list(map(text_of, own["key"]))
            draft = _drafted(self._grid, roster, keys, key, self._root)
            self.remarks += draft.remarks
            # The draft has added to the caller's `where` and `missing_marks`.
            added_to = ("where", "where_not", "missing_marks")
            told = {name: it for name, it in own.items() if name not in added_to}
            datasets = [own | it | told for it in draft.datasets]
            chosen = draft.settings | ({"colour": draft.colour} if draft.colour else {})
            if chosen and not self._is_grouped:
                self.settings.pop("groups", None)
            self.settings = chosen | self.settings
        else:
            datasets = [self._dated(it, found.get("time")) for it in self._asked()]
        self.settings["datasets"] = [
            {"file": FRAME, **self._orders(it), **it}
            if isinstance(it, Mapping) and not _has_table(it)
            else it
            for it in datasets or [{"id": "values", **own}]
        ]

    def _orders(self, keys: Mapping[str, Any]) -> dict[str, Any]:
        """Ordered categories order the panels and the parts. A filter may leave some unused."""
        found = {}
        for by, key in (("time", "times"), ("parts_by", "parts")):
            names, is_ordered = self._categories.get(text_of(keys.get(by)), ([], False))
            if is_ordered and not {"where", "where_not"} & keys.keys():
                found[key] = [it for it in names if key == "times" or not mentions_total(it)]
        return found

    def _refuse_amounts_as_key(self, keys: known.DatasetKeys) -> None:
        """With no other column to choose, small amounts would pass for the regions' codes."""
        key = self._own.get("key")
        if not self._is_keyed and self._columns and key in (keys.columns or ()):
            raise InputError(
                f"{FRAME}: no column but {quoted(key)}, which holds the numbers, could name the "
                'regions. If the index does, give it a name, as with `rename_axis("id")`.'
            )

    def _asked(self) -> list[Any]:
        own, listed = self._own, self.settings.get("datasets")
        if listed is None:
            name = "count" if own.get("aggregate") == "count" else "values"
            return [it | own for it in self._values or [{"id": name}]]
        if self._values or not isinstance(listed, list | tuple):
            raise InputError(
                f"{self._root / 'datasets'}: expected a list of dicts, in place of `value`."
            )
        found: list[Any] = []
        for keys in listed:
            if isinstance(keys, Mapping) and not _has_table(keys):
                ids = dataset_ids(found)
                named = {} if "id" in keys else _identity(text_of(keys.get("value")), ids)
                keys = named | own | dict(keys)
            found.append(keys)
        return found

    def _dated(self, keys: Any, time: str | None) -> Any:
        """With `aggregate` and no `time`, the rows of all times are meant to be combined."""
        if not (time and isinstance(keys, Mapping)) or _has_table(keys):
            return keys
        return keys if {"time", "columns", "aggregate"} & keys.keys() else {**keys, "time": time}

    def name_columns(self, key: str) -> None:
        """The frame's own columns come before the map's properties."""
        given = self.settings.get(key)
        if key == "colour" and given is not None and self._is_choice(given):
            ids = dataset_ids(self.settings["datasets"])
            self.settings[key] = [it if it in ids else self._with_columns(key, it) for it in given]
        elif given is not None:
            self.settings[key] = self._with_columns(key, given)

    def _is_choice(self, given: Any) -> bool:
        """A list of columns has one for each panel. Any other list is the reader's choice."""
        if not isinstance(given, list | tuple) or not given:
            return False
        listed = (it for it in self.settings["datasets"] if isinstance(it, Mapping))
        undrawn = [it.get("id") for it in listed if it.get("draw") is False]
        return any(isinstance(it, Mapping) or self._is_dataset(it) or it in undrawn for it in given)

    def _is_dataset(self, name: Any) -> bool:
        ids = dataset_ids(self.settings["datasets"])
        return isinstance(name, str) and name in ids and fold(name) not in self._headings

    def _with_columns(self, key: str, given: Any) -> Any:
        if isinstance(given, str):
            is_kind = key == "colour" and (
                given.lower() in get_args(known.ColourBy) or self._is_dataset(given)
            )
            if fold(given) not in self._headings and (is_kind or key == "groups"):
                return given
            given = {"column": given}
        elif isinstance(given, list | tuple) and key == "colour":
            given = {"columns": given}
        elif isinstance(given, Mapping) and given and COLUMN_KEYS.isdisjoint(given):
            given = {"values": given}
        if isinstance(given, Mapping) and not _has_table(given):
            several = given.get("columns") or given.get("column")
            named = list(map(text_of, several if isinstance(several, list | tuple) else [several]))
            if any(named) and fold(named[0]) not in self._properties - self._headings:
                given = self._from_frame(key, given, named[0])
        return given

    def _from_frame(self, key: str, given: Mapping[str, Any], column: str) -> dict[str, Any]:
        datasets = [it for it in self.settings["datasets"] if isinstance(it, Mapping)]
        datasets = [it for it in datasets if "formula" not in it]
        times = [it["time"] for it in datasets if it.get("file") == FRAME and it.get("time")]
        found = {"file": FRAME} | {name: it for name, it in self._own.items() if name in ROW_KEYS}
        names, is_ordered = self._categories.get(column, ([], False))
        if names and (is_ordered or all(it.lstrip("-").isdigit() for it in names)):
            if key == "groups":
                self.settings.setdefault("colour", {"by": "group", "order": names})
            elif "breaks" not in given:
                found |= {"by": "category", "order": names}
        if key == "colour" and "column" in given:
            found |= {"time": times[0]} if len(times) == len(datasets) else {}
            cells = dict(self._columns).get(column, ())
            if any(type(cell) in (int, float) and text_of(cell) for cell in cells):
                found["title"] = readable(column)  # numbers do not say what they are
        return found | dict(given)


def _sorted(arguments: Mapping[str, Any], root: Place) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those that are the project's keys, and those that are a dataset's."""
    of_project = _names(known.ProjectKeys)
    of_dataset = [name for name in _names(known.DatasetKeys) if name not in NOT_FOR_FRAMES]
    settings, own = dict[str, Any](), dict[str, Any]()
    for typed, value in arguments.items():
        key = known.SPELLINGS.get(typed, typed)
        if key not in (*of_project, *of_dataset):
            home = next((it for it, kind in NESTED.items() if key in _names(kind)), None)
            hint = f"Write {home}={{{quoted(key)}: ...}}." if home else ""
            hint = hint or 'Write datasets=[..., {"id": ..., "formula": ...}].' * (key == "formula")
            hint = hint or suggestion(key, [*of_dataset, *of_project])
            raise InputError(f"{root}: there is no argument {quoted(typed)}. {hint}")
        if value is not None or key == "groups":  # None turns the usual groups off
            (settings if key in of_project else own)[key] = value
    return settings, own


def _identity(column: str, taken: Sequence[Any]) -> dict[str, Any]:
    """The column's own name is the id, where it can name a file."""
    is_free = column.casefold() not in (str(id).casefold() for id in taken)
    is_safe = is_free and SAFE_ID.fullmatch(column) and not WINDOWS_DEVICE.fullmatch(column)
    id = column if is_safe else free_id(column, [str(id).lower() for id in taken])
    return {"id": id} | ({"title": readable(column)} if column else {})


def _is_by_name(settings: Mapping[str, Any]) -> bool:
    """Whether the map is a built-in one. The user's own regions may well be numbered from 0."""
    given = settings.get("map")
    is_builtin = given in builtin_maps() if isinstance(given, str) else given is None
    is_of_hexes = given is None and _tile_file(settings) is not None
    return is_builtin and not is_of_hexes and not {"graph", "tree"} & settings.keys()


def _tile_file(settings: Mapping[str, Any]) -> Any:
    tiles = settings.get("tiles")
    return tiles.get("file") if isinstance(tiles, Mapping) else None


def _lists_colours(given: Any, datasets: Any) -> bool:
    """As opposed to a value for each row, of which there could be as many."""
    listed = datasets if isinstance(datasets, list | tuple) else ()
    ids = dataset_ids(listed)
    items = given if isinstance(given, list | tuple) else ()
    return any(isinstance(it, Mapping) or (isinstance(it, str) and it in ids) for it in items)


def _is_among(given: Any, *names: str | None) -> bool:
    return isinstance(given, str) and given in names


def _has_table(keys: Mapping[str, Any]) -> bool:
    """Or needs none."""
    return any(keys.get(key) is not None for key in (*TABLE_KEYS, "formula"))


@dataclass(frozen=True)
class FrameSource(Source):
    @classmethod
    def of(cls, grid: CellGrid) -> "FrameSource":
        return cls(Path(grid.source), TableKeys(file=grid.source), grid)

    def grid(self, roster: Roster) -> CellGrid:
        return self.glance

    def library(self, roster: Roster) -> Library:
        return Library(roster, Reading(Path(), tables={self.glance.source: self.glance}))


def _recognised(grid: CellGrid, keys: DatasetKeys, root: Place) -> tuple[dict[str, Any], Choice]:
    """The project's `map`, and the `groups` and `locale` that go with it."""
    choice = _choice(
        grid.source, tuple(map(tuple, grid.rows)), tuple(grid.numbers), keys.key_columns
    )
    key = choice.key if isinstance(choice.key, str) else tuple(choice.key)
    aliases = {**choice.aliases, **keys.aliases}
    keys = replace(keys, key=key, where={}, aliases=aliases, aggregate="sum")
    join = join_rows(choice.table, choice.roster, keys, (), root, Reading(Path()))
    return usual_settings(choice, join), choice


@lru_cache(maxsize=1)
def _choice(
    source: str, rows: tuple[tuple[Cell, ...], ...], numbers: tuple[int, ...], key: tuple[str, ...]
) -> Choice:
    """Remembered, since a notebook draws one frame over and over."""
    grid = CellGrid(source, list(map(list, rows)), list(numbers), is_records=True)
    if key:  # as a table of counties may be drawn by state
        with suppress(InputError):
            return recognise([FrameSource.of(_only(grid, key))], obstacle_to)
    return recognise([FrameSource.of(grid)], obstacle_to)


def _drafted(
    grid: CellGrid, roster: Roster, keys: DatasetKeys, key: str | list[str], root: Place
) -> DraftDatasets:
    """The datasets that `init` would write."""
    source = FrameSource.of(grid)
    table = source.open(roster, key if isinstance(key, list) else ())
    choice = Choice({}, roster, source, table, key, "", aliases=dict(keys.aliases))
    options = InitOptions(where=keys.where, sum=keys.aggregate == "sum")
    return DraftDatasets(choice, options, keys, root)


def _key_and_time(grid: CellGrid, roster: Roster, keys: DatasetKeys) -> Mapping[str, str]:
    """The column of regions and, in a long table, that of times. Faults are left for later."""
    found = {}
    with suppress(InputError):
        library = FrameSource.of(grid).library(roster)
        table = library.open(replace(keys, file=grid.source), INIT)
        named = set(map(fold, keys.named_columns))
        taken = [k for k, name in enumerate(table.names) if fold(name) in named]
        join = join_rows(table, roster, keys, taken, INIT, library.reading)
        found["key"] = table.names[join.key]
        time = slice_rows(table, join.regions, join.key, adding=True).time
        if time is not None and time not in taken:
            found["time"] = table.names[time]
    return found


def _only(grid: CellGrid, names: tuple[str, ...]) -> CellGrid:
    wanted = set(map(fold, names))
    kept = [k for k, name in enumerate(grid.rows[0]) if fold(text_of(name)) in wanted]
    if not kept:
        return grid
    return replace(grid, rows=[[row[k] if k < len(row) else "" for k in kept] for row in grid.rows])
