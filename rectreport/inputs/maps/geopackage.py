"""One layer of a GeoPackage, whose polygons are in well-known binary."""

import sqlite3
import struct
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.context import Reading
from rectreport.inputs.maps.features import (
    MALFORMED,
    Feature,
    Layer,
    PointBudget,
    Rings,
    as_points,
    choose_layer,
)

ENVELOPE_BYTES = (0, 32, 48, 48, 64)
MOST_STEPS = 200_000_000
LOGS = ("-wal", "-journal")
LAYERS = """
    SELECT table_name, type, column_name, srs_id FROM gpkg_geometry_columns
    JOIN sqlite_master ON lower(name) = lower(table_name) AND type IN ('table', 'view')
    WHERE upper(geometry_type_name) NOT LIKE '%POINT'
    AND upper(geometry_type_name) NOT LIKE '%STRING'
    AND upper(geometry_type_name) NOT LIKE '%CURVE'
"""

POINT, LINE, POLYGON, ARCS, COMPOUND_CURVE, CURVE_POLYGON, TRIANGLE = 1, 2, 3, 8, 9, 10, 17
COLLECTIONS = (4, 5, 6, 7, 11, 12, 15, 16)
DEEPEST = 10
ARC_STEP = np.radians(4)


def read_geopackage(data: bytes, wanted: str | None, path: Path, reading: Reading) -> Layer:
    try:
        with _opened(data, path, reading) as database:
            database.set_progress_handler(lambda: 1, MOST_STEPS)
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.FILE_BYTES)
            database.execute("PRAGMA trusted_schema = OFF")
            return _layer(database, wanted, path, reading)
    except (sqlite3.Error, struct.error, OSError, *MALFORMED) as error:
        raise InputError(f"{path}: not a readable GeoPackage ({error}). Export it again.") from None


@contextmanager
def _opened(data: bytes, path: Path, reading: Reading) -> Iterator[sqlite3.Connection]:
    """A copy, so that the user's file is never touched.

    While a GIS has the file open, its latest edits are only in a log beside it.
    """
    beside = {end: Path(f"{path.resolve()}{end}") for end in LOGS}
    logs = {end: log for end, log in beside.items() if log.is_file() and log.stat().st_size}
    reading.files.extend(logs.values())
    if not logs:
        with closing(sqlite3.connect(":memory:")) as database:
            # A database in memory cannot have the write-ahead log that bytes 18 and 19 may ask for.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            yield database
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy"
        copy.write_bytes(data)
        for end, log in logs.items():
            Path(f"{copy}{end}").write_bytes(files.read_bytes(log))
        with closing(sqlite3.connect(copy)) as database:
            yield database


def _layer(database: sqlite3.Connection, wanted: str | None, path: Path, reading: Reading) -> Layer:
    layers = {name: rest for name, *rest in database.execute(LAYERS)}
    tables = [name for name, (kind, *_) in layers.items() if kind == "table"]
    name = choose_layer(tables if wanted is None and len(tables) == 1 else layers, wanted, path)
    if wanted is None and len(layers) > 1:
        reading.guess(f"{path}: reading {name!r}, and none of its views", "object")
    _, column, system_id = layers[name]
    rows = database.execute('SELECT * FROM "{}"'.format(name.replace('"', '""')))
    names = [description[0] for description in rows.description]
    column = {each.lower(): each for each in names}[column.lower()]
    budget, features = PointBudget(path), []
    for row in rows:
        properties = dict(zip(names, row, strict=True))
        features.append(_feature(properties.pop(column), properties, budget))
        limits.enforce(len(features), limits.TABLE_ROWS, "features", path, "Filter the layer.")
    system = _system(database, system_id)
    return Layer(features, "projected" if "PROJC" in system.upper() else None, system)


def _system(database: sqlite3.Connection, system_id: int) -> str:
    rows = database.execute("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?", (system_id,))
    found = dict(
        zip((it[0].lower() for it in rows.description), rows.fetchone() or (), strict=False)
    )
    texts = (str(found.get(name)) for name in ("definition", "definition_12_063"))
    code = f"{found.get('organization')}:{found.get('organization_coordsys_id')}"
    return next((text for text in texts if "[" in text), code)


def _feature(blob: Any, properties: dict[str, Any], budget: PointBudget) -> Feature:
    if not blob:
        return Feature(None, properties, [])
    shape = WkbReader(blob[8 + ENVELOPE_BYTES[blob[3] >> 1 & 7] :], budget)
    return Feature(None, properties, shape.polygons, shape.has_points_or_lines)


class WkbReader:
    """Raises ValueError or struct.error if the bytes are malformed."""

    def __init__(self, data: bytes, budget: PointBudget) -> None:
        self._data, self._at, self._budget = data, 0, budget
        self.polygons: list[Rings] = []
        self.has_points_or_lines = bool(self._geometry(0))

    def _geometry(self, depth: int) -> list[Floats]:
        """Keep its polygons, and return its points and lines."""
        if depth > DEEPEST:
            raise ValueError("a shape is nested too deeply")
        order = "<" if self._take("B") else ">"
        code = self._take(order + "I")
        extra, kind = divmod(code & 0xFFFF, 1000)
        size = 2 + (extra + 1) // 2 + (code >> 30).bit_count()  # Z and M, marked in either way
        if kind == POINT:
            self._at += 8 * size
            return [np.zeros((0, 2))]
        if kind in (LINE, ARCS):
            points = self._points(order, size)
            return [points if kind == LINE else self._along_arcs(points)]
        count = range(self._take(order + "I"))
        if kind in (POLYGON, TRIANGLE):
            lines = [self._points(order, size) for _ in count]
        elif kind in (COMPOUND_CURVE, CURVE_POLYGON, *COLLECTIONS):
            lines = [line for _ in count for line in self._geometry(depth + 1)]
        else:
            raise ValueError(f"a shape has the unknown type {kind}")
        if kind in COLLECTIONS:
            return lines
        if kind == COMPOUND_CURVE:
            return (
                [np.concatenate([*(line[:-1] for line in lines), lines[-1][-1:]])] if lines else []
            )
        if rings := [line for line in lines if len(line)]:
            self.polygons.append(rings)
        return []

    def _take(self, form: str) -> int:
        [number] = struct.unpack_from(form, self._data, self._at)
        self._at += struct.calcsize(form)
        return int(number)

    def _points(self, order: str, size: int) -> Floats:
        count = self._take(order + "I")
        numbers = np.frombuffer(self._data, order + "f8", count * size, self._at)
        self._at += numbers.nbytes
        self._budget.spend(count)
        return as_points(numbers.reshape(count, size))

    def _along_arcs(self, points: Floats) -> Floats:
        at = points[:, 0] + 1j * points[:, 1]
        pieces = []
        for k in range(0, len(at) - 2, 2):
            pieces.append(_arc(*at[k : k + 3]))
            self._budget.spend(len(pieces[-1]))
        line = np.concatenate([*pieces, at[-1:]])
        return as_points(np.column_stack([line.real, line.imag]))


def _arc(start: complex, middle: complex, end: complex) -> Floats:
    """Points on the circle through three, from the first up to but without the last."""
    u, v = middle - start, end - start
    cross = (u.conjugate() * v).imag
    if start == end:
        centre, sweep = start + u / 2, 2 * np.pi
    elif abs(cross) <= 1e-9 * abs(u) * abs(v):
        return np.array([start, middle])
    else:
        centre = start + 1j * (abs(v) ** 2 * u - abs(u) ** 2 * v) / (2 * cross)
        sweep = float(np.angle((end - centre) / (start - centre)) % np.copysign(2 * np.pi, cross))
    angles = np.linspace(0, sweep, 1 + int(abs(sweep) / ARC_STEP), endpoint=False)
    return np.array([start, *(centre + (start - centre) * np.exp(1j * angles[1:]))])
