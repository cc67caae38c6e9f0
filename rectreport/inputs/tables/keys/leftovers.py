"""The outcome of a join, and what to say of the rows that are left over."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rectreport.common.phrases import LISTED, closest, listing, quoted
from rectreport.inputs.reading import Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.numbers import is_missing
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import is_time

AGGREGATE = re.compile(
    r"\b(totale?s?|totaal|all|sum|(ins)?gesamt|ensemble|average|national|world|global|other|unknown"
    r"|rest|regions?|union|euro area|countries|states|income|dividend|oecd|ida|ibrd|international"
    r"|situations|channel islands"
    r"|(eu|ea|eea)[\d_-]*|efta|africa|asia|europe|americas?|oceania|caribbean|middle east|usa?"
    r"|northeast|midwest)\b|^(south|west)$|^owid_|_tot$",
    re.IGNORECASE,
)
MISSPELLINGS_TRIED = 300


@dataclass(frozen=True)
class Join:
    key: int
    regions: dict[int, str]
    """The id of each row's region, for the rows that are needed."""
    strays: list[int]
    """Rows whose key is no region's."""
    outside: list[str]
    """Regions that have a row but are not on the map."""
    is_combined: bool = False
    """Whether a region's rows are to be aggregated, so that a lost one would leave no gap."""


def report_leftovers(
    table: Table, join: Join, columns: Sequence[int], roster: Roster, reading: Reading
) -> None:
    """Say which rows have no region. It is a warning if a region may have lost its row."""
    joined = set(join.regions.values())
    rowless = [roster.entries[id] for id in sorted(roster.wanted - joined)]
    spelt = {text: entry for entry in rowless for text in (entry.id, entry.name) if len(text) > 3}
    # Where regions have several rows, one can be lost although its region has others.
    repeated = roster.drawn.values() if len(joined) < len(join.regions) or join.is_combined else ()
    known = {entry.name: entry for entry in repeated if len(entry.name) > 3}
    totals, unknown, is_loss = [], list[str](), bool(rowless)
    for k, (key, label) in enumerate(_stray_labels(table, join, columns).items()):
        is_total = AGGREGATE.search(key) or AGGREGATE.search(label)
        likely = spelt if is_total or not known or re.search(r"\d", key) else known
        tried = k < MISSPELLINGS_TRIED and k * len(likely) < 50_000 and not key.isdigit()
        if tried and (close := closest(key, likely, 0.8)):
            unknown.insert(0, f"{label} (did you mean {quoted(likely[close].name)}?)")
            is_loss = True
        elif is_total:
            totals.append(label)
        else:
            unknown.append(label)
    if unknown:
        (reading.warnings if is_loss else reading.notes).append(
            f"{table.source}: rows that match no region: {listing(unknown)}."
            + (" Match them with `aliases`, or `ignore` them." if is_loss else "")
        )
    _report_ditto_rows(table, join, columns, reading)
    if totals:
        said = listing(totals, LISTED // 2)
        reading.notes.append(f"{table.source}: rows left out as totals or groups: {said}.")
    if join.outside:
        said = listing(join.outside, LISTED // 2)
        reading.notes.append(f"{table.source}: rows for regions that are not on the map: {said}.")


def _stray_labels(table: Table, join: Join, columns: Sequence[int]) -> dict[str, str]:
    """The key of each stray row that holds a value, and that key with the name beside it."""
    keys = table.texts(join.key)
    beside = [
        table.texts(k)
        for k in (join.key - 1, join.key + 1)
        if 0 <= k < len(table.names) and k not in columns and not is_numeric(table, k)
        if 2 * len(set(table.texts(k))) > len(set(keys))
    ]
    labels = {}
    for row in join.strays:
        key, name = keys[row], beside[0][row] if beside else ""
        if (key or name) not in labels and _has_value(table, row, columns):
            nameless = f"{table.body.unit} {table.body.numbers[row]}"
            labels[key or name or nameless] = " ".join(filter(None, (key, name))) or nameless
    return labels


def _report_ditto_rows(table: Table, join: Join, columns: Sequence[int], reading: Reading) -> None:
    """Pivot tables name a region in its first row only. A total can look the same."""
    keys = table.texts(join.key)
    blank = [row for row in join.strays if not keys[row] and _has_value(table, row, columns)]
    if not blank:
        return
    described = [
        table.texts(k)
        for k in range(len(table.names))
        if k != join.key and k not in columns
        if not is_numeric(table, k) or is_time(table.texts(k)[blank[0]])
    ]
    runs: dict[tuple[str, ...], dict[int, int]] = {}
    blanks, above = set(blank), -1
    for row, key in enumerate(keys):
        labels = tuple(texts[row] for texts in described) if row in blanks else ()
        if key:
            above = row
        elif row in blanks and above in join.regions and not any(map(AGGREGATE.search, labels)):
            runs.setdefault(labels, {}).setdefault(above, row)
    usual = {tuple(texts[row] for texts in described) for row in join.regions}
    lost = sorted(
        row
        for labels, rows in runs.items()
        if len(rows) > 1 or (labels in usual and (join.is_combined or any(labels)))
        for row in rows.values()
    )
    if lost:
        reading.warnings.append(
            f"{table.at(lost[0])}: has a value but no {quoted(table.names[join.key])}, and is left "
            f"out, as are all such rows ({len(blank):,}). If they belong to the region above, "
            "repeat its name in each."
        )


def _has_value(table: Table, row: int, columns: Sequence[int]) -> bool:
    return not all(is_missing(table.texts(k)[row]) for k in columns)
