"""The outcome of a join, and the rows that may have lost their key."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from rectreport.common.phrases import quoted
from rectreport.inputs.reading import Reading
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.numbers import is_missing, is_number
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import is_time

AGGREGATE = re.compile(
    r"\b(totale?s?|totaal|all|sum|(ins)?gesamt|ensemble|average|national|world|global|other|unknown"
    r"|rest|regions?|union|euro area|countries|states|income|dividend|oecd|ida|ibrd|international"
    r"|situations|channel islands"
    r"|(eu|ea|eea)[\d_-]*|efta|africa|asia|europe|americas?|oceania|caribbean|middle east|usa?"
    r"|northeast|midwest)\b|^(south|west)$|^owid_|_tot$",
    re.IGNORECASE,
)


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
    outside_rows: dict[int, str] = field(default_factory=dict)
    wholes: Collection[int] = ()
    """Strays that bear a region's name but count more, as China does beside `China, mainland`."""
    ignored: Sequence[int] = ()
    unwanted: int = 0
    """How many rows `where` and `hidden` leave out."""


def report_ditto_rows(
    table: DataTable, join: Join, columns: Sequence[int], reading: Reading
) -> None:
    """Pivot tables name a region in its first row only. A total can look the same."""
    keys = table.texts(join.key)
    blank = [row for row in join.strays if not keys[row] and _has_value(table, row, columns)]
    if not blank:
        return
    described = [
        table.texts(k)
        for k in range(len(table.names))
        if k != join.key and k not in columns
        if not is_numeric(table, k) or is_time(text := table.texts(k)[blank[0]]) or _is_words(text)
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


def _is_words(text: str) -> bool:
    """A total may have its name among the regions' numbers."""
    return not is_missing(text) and not is_number(text)


def _has_value(table: DataTable, row: int, columns: Sequence[int]) -> bool:
    return not all(is_missing(table.texts(k)[row]) for k in columns)
