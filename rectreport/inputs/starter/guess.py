"""A first project file, guessed from a table."""

import json
import os
import re
from pathlib import Path

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs.atlas.catalogue import DATA
from rectreport.inputs.maps.builtin import builtin_entries, usual_ids
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.join import best_key, join_rows
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.numbers import evidence, is_missing, parse, undress
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import in_order, is_time

MOST_MEASURES = 4
MOST_STEPS = 12
TOTAL = re.compile(r"t|total|all|both.*", re.IGNORECASE)
NO_AMOUNT = re.compile(
    r"(?<![a-z])(fips|code|id|iso|geoid|rank|lat|long?|latitude|longitude|per|rate|ratio|percent"
    r"|pct|share|density|average|mean|median|expectancy|index|sumlev|region|division|state|year)"
    r"(?![a-z])|%",
    re.IGNORECASE,
)
TEMPLATE = """\
# Build this with: rectreport build project.yaml
title: {title}
# description: Markdown shown under the title.
# source: Who published the numbers

# us-states, europe or world; or a map of your own: {{file: regions.geojson, id: CODE}}
map: {map}

# A dataset makes one panel, or one for each of its `columns` or times.
datasets:
{datasets}
# layout:
#   guarantee: fitted   # keeps more borders, but only for these numbers
#   effort: thorough    # quick, normal or thorough
"""


def starter_project(data: Path | None, folder: Path) -> dict[str, str]:
    """The text of each file of a working project that is to be written in `folder`."""
    path = data or DATA / "sample.csv"
    name = Path(os.path.relpath(data, folder)).as_posix() if data else "data.csv"
    builtin, table, key, regions = _recognised(path)
    datasets = _datasets(table, key, regions)
    for dataset in datasets:
        dataset |= {"file": name, "key": table.names[key]}
    text = TEMPLATE.format(
        title=_yaml(re.sub(r"[-_]+", " ", path.stem).capitalize()),
        map=builtin,
        datasets="".join(
            f"  {' ' if k else '-'} {item}: {_yaml(value)}\n"
            for dataset in datasets
            for k, (item, value) in enumerate(dataset.items())
        ),
    )
    return {"project.yaml": text} | ({} if data else {name: path.read_text("utf-8")})


def _yaml(value: object) -> str:
    if isinstance(value, str) and re.fullmatch(r"(?!(?i:null)$)\w([\w ./-]*\w)?", value):
        return value
    return json.dumps(value, ensure_ascii=False)


def _recognised(path: Path) -> tuple[str, Table, int, dict[int, str]]:
    """The built-in map that fits best, the table, its key column and each row's region."""
    keys, place, reading = TableKeys(file=str(path)), Place("init"), Reading(Path())
    fits = {}
    for name in ("us-states", "europe", "world"):
        entries, usual = builtin_entries(name), usual_ids(name)
        roster = Roster([entry for entry in entries if entry.id in usual], entries)
        table = Library(roster, reading).open(keys, place)
        key, score = best_key(table, roster)
        fits[name] = score * (0.95 if name == "world" else 1), roster, table, key
    name = max(fits, key=lambda name: fits[name][0])
    score, roster, table, key = fits[name]
    if score < 0.2 * min(len(set(table.texts(key))), len(roster.drawn)):
        raise InputError(
            f"{path}: none of its columns ({listing(table.names)}) names US states or countries. "
            "Run init without a table, then set `map: {file: ...}` and the dataset's `file`."
        )
    return name, table, key, join_rows(table, roster, keys, (), place, reading).regions


def _datasets(table: Table, key: int, regions: dict[int, str]) -> list[dict[str, object]]:
    others = [k for k in range(len(table.names)) if k != key]
    shared, rows, used = _one_row_each(table, others, regions)
    amounts = [k for k in others if k not in used and _holds_amounts(table, k, rows)]
    if not amounts:
        raise InputError(f"{table.source}: has no column of numbers that are zero or more.")
    needs, doubtful = evidence(cell for k in amounts for cell in table.cells(k))
    if doubtful and not needs and not table.body.usual_decimal:
        shared["decimal"] = "point" if "," in doubtful else "comma"
    steps = [table.names[k] for k in amounts if is_time(table.names[k])]
    if len(steps) > 1 and "time" not in shared:
        return [{"id": "values", "columns": _spread(steps, table), **shared}]
    counts = [k for k in amounts if not NO_AMOUNT.search(table.names[k])] or amounts
    datasets: dict[str, dict[str, object]] = {}
    for k in counts[: 1 if "time" in shared else MOST_MEASURES]:
        name = table.names[k]
        id = re.sub(r"[\W_]+", "-", name.lower())[:40].strip("-")
        id = id if len(id) > 3 and id not in datasets else f"{id}-{k + 1}".lstrip("-")
        title = name.replace("_", " ")
        datasets[id] = {"id": id, "title": title[0].upper() + title[1:], "value": name, **shared}
    return list(datasets.values())


def _one_row_each(
    table: Table, columns: list[int], regions: dict[int, str]
) -> tuple[dict[str, object], list[int], set[int]]:
    """The keys that leave one row for each region and panel, those rows, and the columns used."""
    keys: dict[str, object] = {}
    rows, used, where = list(regions), set(), {}
    slots: dict[int, object] = dict(regions)

    def splits(k: int) -> bool:
        return len({(slots[r], table.texts(k)[r]) for r in rows}) > len({slots[r] for r in rows})

    for k in columns:
        times = list(dict.fromkeys(table.texts(k)[row] for row in rows))
        if "time" not in keys and all(map(is_time, times)) and splits(k):
            keys = {"time": table.names[k], "times": _spread(times, table)}
            slots = {row: (regions[row], table.texts(k)[row]) for row in rows}
            used.add(k)
    for k in columns:
        if k not in used and not is_numeric(table, k) and splits(k):
            texts = table.texts(k)
            chosen = next((texts[r] for r in rows if TOTAL.fullmatch(texts[r])), texts[rows[0]])
            where[table.names[k]] = chosen
            rows = [row for row in rows if texts[row] == chosen]
    if where:
        keys["where"] = where
    if len({slots[row] for row in rows}) < len(rows):
        keys["aggregate"] = "sum"
    return keys, rows, used


def _holds_amounts(table: Table, column: int, rows: list[int]) -> bool:
    texts = {text for row in rows if not is_missing(text := table.texts(column)[row])}
    digits = [undress(text)[0] for text in texts]
    readings = ([parse(each, mark) for each in digits] for mark in ".,")
    return any(any(its) and all(n is not None and n >= 0 for n in its) for its in readings)


def _spread(times: list[str], table: Table) -> list[str]:
    """Evenly spaced times, from the first to the last."""
    times = in_order(times, None, table.source) or times
    picks = {round(k * (len(times) - 1) / (MOST_STEPS - 1)) for k in range(MOST_STEPS)}
    return [times[k] for k in sorted(picks)]
