"""One layer of a GeoPackage."""

import sqlite3
import struct
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.maps.features import MALFORMED, Feature, Layer, PointBudget, choose_layer
from rectreport.inputs.maps.formats.wkb import WkbReader
from rectreport.inputs.reading import Reading
from rectreport.inputs.remedies import guessed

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
        reading.guesses.append(
            guessed(f"{path}: reading {name!r}, and none of its views", "object")
        )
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
