"""One layer of a GeoPackage."""

import sqlite3
from contextlib import closing
from typing import Any

import shapely

from rectreport.errors import InputError
from rectreport.inputs import limits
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
LAYERS = """
    SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns
    JOIN sqlite_master ON name = table_name AND type = 'table'
    WHERE upper(geometry_type_name) NOT LIKE '%POINT'
    AND upper(geometry_type_name) NOT LIKE '%LINE%'
"""


def read_geopackage(data: bytes, wanted: str | None, source: object) -> Layer:
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # A database in memory cannot have the write-ahead log that bytes 18 and 19 may ask for.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            database.set_progress_handler(lambda: 1, MOST_STEPS)
            database.execute("PRAGMA trusted_schema = OFF")
            return _layer(database, wanted, source)
    except (sqlite3.Error, shapely.errors.ShapelyError, NotImplementedError, *MALFORMED) as error:
        raise InputError(
            f"{source}: not a readable GeoPackage ({error}). Export it again."
        ) from None


def _layer(database: sqlite3.Connection, wanted: str | None, source: object) -> Layer:
    layers = {name: rest for name, *rest in database.execute(LAYERS)}
    name = choose_layer(layers, wanted, source)
    column, system = layers[name]
    query = "SELECT definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?"
    is_projected = "PROJC" in str(database.execute(query, (system,)).fetchone()).upper()
    rows = database.execute('SELECT * FROM "{}"'.format(name.replace('"', '""')))
    names = [description[0] for description in rows.description]
    budget, features = PointBudget(source), []
    for row in rows:
        properties = dict(zip(names, row, strict=True))
        features.append(Feature(None, properties, _polygons(properties.pop(column), budget)))
        limits.enforce(len(features), limits.TABLE_ROWS, "features", source, "Filter the layer.")
    return Layer(features, "projected" if is_projected else None)


def _polygons(blob: Any, budget: PointBudget) -> list[Rings]:
    if blob is None:
        return []
    shape = shapely.from_wkb(blob[8 + ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
    budget.spend(shapely.get_num_coordinates(shape))
    return [
        [as_points(shapely.get_coordinates(ring)) for ring in shapely.get_rings(part)]
        for part in shapely.get_parts(shapely.get_parts(shape))
        if part.geom_type == "Polygon" and not part.is_empty
    ]
