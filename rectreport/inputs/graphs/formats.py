"""Telling what kind of graph a file holds, and reading edge tables and GAL."""

import re
from collections import Counter
from pathlib import Path

from rectreport.errors import InputError
from rectreport.inputs import files
from rectreport.inputs.graphs.graphml import read_graphml
from rectreport.inputs.graphs.network import Network
from rectreport.inputs.graphs.node_link import read_node_link
from rectreport.inputs.reading import Reading
from rectreport.inputs.regions.names import fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.grid import SAMPLE_ROWS, CellGrid, text_of

EDGE_HEADINGS = (("source", "target"), ("from", "to"), ("focal", "neighbor"))


def read_network(path: Path, reading: Reading) -> Network:
    suffix = path.suffix.lower()
    if suffix in (".graphml", ".xml"):
        return read_graphml(files.read_bytes(path), str(path), reading)
    if suffix in (".gal", ".json"):
        text = files.decode(files.read_bytes(path), path, reading)
        if suffix == ".gal":
            return _gal(text, str(path))
        if isinstance(document := files.parse_json(text, path), dict) and "nodes" in document:
            return read_node_link(document, str(path), reading)
    return edge_network(read_grid(path, TableKeys(), reading), reading)


def edge_network(grid: CellGrid, reading: Reading) -> Network:
    network = Network(grid.source)
    for _, first, second in read_pairs(grid, EDGE_HEADINGS, reading):
        network.link(first, second)
    return network


def read_pairs(
    grid: CellGrid, headings: tuple[tuple[str, str], ...], reading: Reading
) -> list[tuple[int, str, str]]:
    """The line and two cells of each row, from the columns with one of these pairs of names."""
    rows = [list(map(text_of, row)) for row in grid.rows]
    start, columns = _pair_columns(rows, headings)
    if columns is None:
        if max(map(len, rows)) < 2:
            raise InputError(f"{grid.source}: expected two columns, {' and '.join(headings[0])}.")
        uses = Counter(cell for row in rows for cell in row[:2])
        start, columns = int(all(uses[cell] == 1 for cell in rows[0][:2])), (0, 1)
        reading.notes.append(
            f"{grid.source}: no {','.join(headings[0])} header, so the first two columns are "
            f"read from {grid.unit} {grid.numbers[min(start, len(rows) - 1)]} on."
        )
    pairs = []
    for number, row in zip(grid.numbers[start:], rows[start:], strict=True):
        first, second = (row[k] if k < len(row) else "" for k in columns)
        pairs.append((number, first, second))
    return pairs


def _pair_columns(
    rows: list[list[str]], headings: tuple[tuple[str, str], ...]
) -> tuple[int, tuple[int, int] | None]:
    for k, row in enumerate(rows[:SAMPLE_ROWS]):
        names = list(map(fold, row))
        for first, second in headings:
            if first in names and second in names:
                return k + 1, (names.index(first), names.index(second))
    return 0, None


def _gal(text: str, source: str) -> Network:
    """GeoDa's format: a header, then `ID COUNT` and a line of neighbours for each region."""
    lines = ((k, line.split()) for k, line in enumerate(text.splitlines(), 1) if line.strip())
    network = Network(source)
    next(lines, None)
    for number, words in lines:
        if len(words) != 2 or not re.fullmatch(r"[0-9]{1,9}", words[1]):
            raise InputError(f"{source}, line {number}: expected an id and a count of neighbours.")
        network.link(words[0], "")
        number, neighbours = next(lines, (number, [])) if int(words[1]) else (number, [])
        if len(neighbours) != int(words[1]):
            raise InputError(f"{source}, line {number}: expected {words[1]} neighbours.")
        network.edges.extend((words[0], neighbour) for neighbour in neighbours)
    for _, neighbour in network.edges:
        network.link(neighbour, "")
    return network
