"""How much input is read. Each limit is far above real use, and is checked before the work."""

from rectreport.errors import InputError

MEGABYTE = 1_000_000

PROJECT_BYTES = 5 * MEGABYTE
FILE_BYTES = 200 * MEGABYTE
UNPACKED_BYTES = 400 * MEGABYTE
YAML_VALUES = 500_000
YAML_DEPTH = 100
JSON_DEPTH = 100
CSS_DEPTH = 100
JSON_VALUES = 15_000_000
REGIONS = 50_000
BORDERS = 500_000
MAP_POINTS = 5_000_000
MAP_OVERLAPS = 40
TABLE_ROWS = 2_000_000
TABLE_CELLS = 20_000_000
STRAY_QUOTES = 100
TILES = 20_000
ALL_TILES = 200_000
FURTHEST_TILE = 2_000
"""No column or row is further from 0."""
PANELS = 1_000
PARTS = 100
STEPS = 1_000
COLOURINGS = 20
CLASSES = 12
PANEL_VALUES = 5_000_000


def enforce(count: float, limit: int, what: str, where: object, fix: str) -> None:
    if count > limit:
        raise InputError(f"{where}: more than the limit of {limit:,} {what}. " + fix)


def enforce_table(rows: int, cells: int, where: object) -> None:
    if rows > TABLE_ROWS or cells > TABLE_CELLS:
        enforce(rows, TABLE_ROWS, "rows", where, "Keep only what is drawn.")
        enforce(cells, TABLE_CELLS, "cells", where, "Keep only what is drawn.")
