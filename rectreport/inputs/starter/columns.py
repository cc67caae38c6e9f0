"""Which columns hold amounts worth drawing, best first."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.wording import words_of
from rectreport.inputs.tables.amounts import is_numeric, read_amounts
from rectreport.inputs.tables.grid import Percent
from rectreport.inputs.tables.numbers import evidence, is_missing
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import is_time

CODE = re.compile(
    r"\b(\w*fips|\w*code|c[oó]d(igo|ice)?|cod(reg|dep|com|geo)|id|[fou]id|objectid|geoid|iso\d?|m49|ags"
    r"|\w*schlüssel|zip|rank\w*|rang|lat|lng|long?|latitude|longitude|sumlev|unnamed|row)\b"
)
NO_MEASURE_ALONE = re.compile(r"region|division|state|county|year|jahr|ann[ée]e|año|nr|[xy]|index")
NUMBERING = re.compile(r"(column \d+|no|nr|n|num|number|index|#|sl no|s no)?")
RATE = re.compile(
    r"\b(per|rates?|ratio|percent\w*|pct?|perc|share|proportion|density|average|avg|mean|median"
    r"|expectancy|index|score|prices?|pay|wages?|salary|capita|growth|taux|densit[éeà]|moyenne?"
    r"|\w*quote|\w*anteil|\w*dichte|durchschnitt\w*|je|pro|tasa|taxa|tasso|porcentaje|densidad"
    r"|turnout|\w*beteiligung|densidade|percentuale?|prozent\w*|pourcentage|promedio)\b"
    r"|[%‰％率율]|密度|平均|人均|割合|밀도|평균"
)
PEOPLE = re.compile(
    r"\b(pop\w*|people|persons|residents|inhabitants|einwohner\w*|bevölkerung|inwoners|población"
    r"|habitant\w*)\b"
)
YEAR_IN_NAME = re.compile(r"(.*?)(?<!\d)(1[89]\d\d|20\d\d)(?!\d)(\D*)")


@dataclass(frozen=True)
class Measure:
    """One column, or a series of columns that differ only in their time."""

    name: str
    """Empty for a series whose headings are bare times."""
    columns: dict[str, str]
    """Each column's name, with its time."""
    amounts: dict[str, dict[int, float | None]]
    is_rate: bool

    @property
    def merit(self) -> tuple[bool, bool, bool, bool, float]:
        """Counts before rates, people before the rest, and then the full and the finely graded."""
        values = max((list(it.values()) for it in self.amounts.values()), key=_known)
        grades = round(len(set(values) - {None}) / len(values), 1)
        is_full = _known(values) >= 0.8 * len(values)
        is_people = bool(PEOPLE.search(words_of(self.name)))
        return not self.is_rate, is_full, is_people, len(self.columns) > 1, grades


def _known(values: Collection[float | None]) -> int:
    return sum(value is not None for value in values)


def implied_decimal(table: Table, columns: Sequence[int]) -> str | None:
    """The decimal mark, if 1.234 stands beside whole numbers: true decimals would be on all."""
    cells = [text for k in columns for text in table.texts(k) if not is_missing(text)]
    needs, doubtful = evidence(cell for k in columns for cell in table.cells(k))
    if needs or not doubtful or table.body.usual_decimal:
        return None
    mark = "," if "," in doubtful else "."
    mixed = ({mark in it for it in table.texts(k) if not is_missing(it)} for k in columns)
    if any(len(kinds) == 2 for kinds in mixed) and not any("0" + mark == it[:2] for it in cells):
        return "point" if mark == "," else "comma"
    return None


def amount_columns(table: Table, rows: Sequence[int], taken: Collection[int]) -> list[int]:
    """The columns of numbers that are neither codes nor row numbers."""
    numeric = [k for k in range(len(table.names)) if k not in taken and is_numeric(table, k)]
    found = [k for k in numeric if not _is_code(table, k, rows)]
    counted = [k for k in found if not _counts_rows(table.texts(k))]
    return counted or [k for k in found if not NUMBERING.fullmatch(words_of(table.names[k]))]


def _is_code(table: Table, column: int, rows: Sequence[int]) -> bool:
    words, texts = words_of(table.names[column]), table.texts(column)
    if CODE.search(words) or NO_MEASURE_ALONE.fullmatch(words):
        return True
    return any(re.fullmatch(r"0\d+", texts[row]) for row in rows)


def _counts_rows(texts: Sequence[str]) -> bool:
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    is_run = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return is_run and numbers[0] <= 1 and len(numbers) >= 0.8 * len(texts)


def measures_of(
    table: Table, columns: Sequence[int], rows: Mapping[int, str], keys: TableKeys, is_long: bool
) -> tuple[list[Measure], dict[str, str]]:
    """The measures, best first, and why each unreadable column is so.

    In a long table, which has a column of times, no columns form a series.
    """
    amounts, faults = {}, {}
    for k in columns:
        try:
            values = read_amounts(table, k, rows, keys, Reading(Path()))
        except InputError as error:
            faults[table.names[k]] = str(error).partition("\n")[0]
            continue
        if any(values.values()):
            amounts[k] = values
    if not amounts:
        raise InputError(_nothing_to_draw(table, list(faults.values())))
    varied = {k: it for k, it in amounts.items() if len(set(it.values()) - {None}) > 1} or amounts
    series: dict[str, dict[int, str]] = {}
    for k in varied:
        name, time = (table.names[k], "") if is_long else _name_and_time(table.names[k])
        series.setdefault(name, {})[k] = time
    measures = [
        Measure(
            name if len(its) > 1 else table.names[next(iter(its))],
            {table.names[k]: time for k, time in its.items()},
            {table.names[k]: amounts[k] for k in its},
            _is_rate(table, name, {k: amounts[k] for k in its}),
        )
        for name, its in series.items()
    ]
    return sorted(measures, key=lambda it: it.merit, reverse=True), faults


def _name_and_time(heading: str) -> tuple[str, str]:
    found = YEAR_IN_NAME.fullmatch(heading)
    if is_time(heading):
        return "", heading
    if found and not re.search(r"\d{4}", found[1]):
        before, year, after = found.groups()
        return " ".join(filter(None, (before.strip(" _.-,;("), after.strip(" _.-,;)")))), year
    return heading, ""


def looks_like_rate(text: str) -> bool:
    return bool(RATE.search(words_of(text)))


def _is_rate(table: Table, name: str, amounts: Mapping[int, Mapping[int, float | None]]) -> bool:
    cells = [table.cells(k)[next(iter(its))] for k, its in amounts.items()]
    has_sign = any(isinstance(cell, Percent) or "%" in str(cell) for cell in cells)
    values = {value for its in amounts.values() for value in its.values() if value}
    return looks_like_rate(name) or has_sign or (max(values) <= 1 and len(values) > 1)


def _nothing_to_draw(table: Table, faults: list[str]) -> str:
    if faults:
        return re.sub(r"`decimal: (\w+)`", r"--decimal \1", faults[0]).replace("Set --", "Pass --")
    return (
        f"{table.source}: none of its columns ({listing(map(quoted, table.names))}) holds amounts. "
        "A cartogram needs numbers that are zero or more, other than codes and row numbers."
    )
