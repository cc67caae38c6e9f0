"""Which columns hold amounts worth drawing, best first."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import Percent
from rectreport.inputs.context import Reading
from rectreport.inputs.remedies import Message, message_of
from rectreport.inputs.settings.keys import ANY_TIME, TableKeys
from rectreport.inputs.starter.wording import words_of
from rectreport.inputs.tables.account.sums import adds_up, is_total
from rectreport.inputs.tables.numbers import (
    evidence,
    is_missing,
    is_number,
    is_numeric,
    read_amounts,
)
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import split_at_time, times_among

Dated = tuple[str, str, str]
"""A heading before its time, the time, and the rest."""

CODE = re.compile(
    r"\b(\w*fips|\w*code|c[oó]d(igo|ice)?|cod(reg|dep|com|geo)|id|[fou]id|objectid|geoid|iso\d?|m49|ags"
    r"|\w*schlüssel|zip|rank\w*|rang|lat|lng|long?|latitude|longitude|sumlev|unnamed|row|coordinate"
    r"|vector|kod|codice|(state|county|region|district|area|seat) (num|number|no|nr)"
    r"|(cent(er|re|roid)|pos|coord|grid) [xy])\b|コード|코드|代码|代碼"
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
VOTES_CAST = re.compile(
    r"\b(valid[eiao]?s?|válid[oa]s|exprimés|gültige?|geldige?|ważn\w+|total votes?|votes? total)\b"
)
WITHHELD = re.compile(r"[<>≤≥]=? ?\d[\d.,]*")
MOST_MEASURES = 4
ROWS_ADDED = 30

Figures = Mapping[int, Sequence[float]]
"""By each column's place, its numbers in the same few rows."""

NEAR = 0.005
WIDEST_STRIDE = 6
"""Parts may alternate with other columns, as each party's votes do with those of last time."""
SEARCHED_FULLY = 60
"""Among more columns than this, parts are looked for only right beside their total."""


@dataclass(frozen=True, eq=False)
class Measure:
    """One column, or a series of columns that differ only in their time."""

    name: str
    """Empty for a series whose headings are bare times."""
    columns: dict[str, str]
    """Each column's name, with its time."""
    amounts: dict[str, dict[int, float | None]]
    is_rate: bool
    pattern: str | None = None
    """The heading that stands for all of a series' columns, and for no other."""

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


def implied_decimal(table: DataTable, columns: Sequence[int]) -> str | None:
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


def amount_columns(table: DataTable, rows: Sequence[int], taken: Collection[int]) -> list[int]:
    """The columns of numbers that are neither codes nor row numbers."""
    numeric = [k for k in range(len(table.names)) if k not in taken and _has_amounts(table, k)]
    found = [k for k in numeric if not _is_code(table, k, rows)]
    counted = [k for k in found if not _counts_rows(table.texts(k))]
    return counted or [k for k in found if not NUMBERING.fullmatch(words_of(table.names[k]))]


def _has_amounts(table: DataTable, column: int) -> bool:
    if is_numeric(table, column):
        return True
    texts = {it for it in table.texts(column) if not is_missing(it)}
    figures = {it for it in texts if not WITHHELD.fullmatch(it)}
    return 0 < len(figures) < len(texts) and all(map(is_number, figures))


def has_digits(table: DataTable, column: int) -> bool:
    return any(re.match(r"\W*\d", text) for text in set(table.texts(column)))


def withheld(table: DataTable, columns: Sequence[int]) -> tuple[str, ...]:
    """The cells such as <5, which stand for a figure that is kept secret."""
    texts = {text for k in columns for text in set(table.texts(k))}
    return tuple(sorted(filter(WITHHELD.fullmatch, texts)))


def _is_code(table: DataTable, column: int, rows: Sequence[int]) -> bool:
    words, texts = words_of(table.names[column]), table.texts(column)
    if CODE.search(words) or NO_MEASURE_ALONE.fullmatch(words):
        return True
    return any(re.fullmatch(r"0\d+", texts[row]) for row in rows)


def _counts_rows(texts: Sequence[str]) -> bool:
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    is_run = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return is_run and numbers[0] <= 1 and len(numbers) >= 0.8 * len(texts)


def measures_of(
    table: DataTable,
    columns: Sequence[int],
    rows: Mapping[int, str],
    keys: TableKeys,
    is_long: bool,
) -> tuple[list[Measure], dict[str, Message]]:
    """The measures, best first, and why each unreadable column is so.

    In a long table, which has a column of times, no columns form a series.
    """
    amounts, faults = {}, {}
    for k in columns:
        try:
            values = read_amounts(table, k, rows, keys, Reading(Path()))
        except InputError as error:
            faults[table.names[k]] = message_of(error).first_line
            continue
        if any(values.values()):
            amounts[k] = values
    if not amounts:
        raise InputError(_nothing_to_draw(table, list(faults.values())))
    dated = {} if is_long else _dated_headings(table)
    varied = [k for k, it in amounts.items() if not _is_constant(it.values())] or amounts
    names = {k: _without_time(dated[k]) if k in dated else table.names[k] for k in amounts}
    wanted = {names[k] for k in varied}
    series: dict[str, dict[int, str]] = {}
    for k in amounts:
        if names[k] in wanted:
            series.setdefault(names[k], {})[k] = dated[k][1] if k in dated else ""
    unread = {k for k in columns if table.names[k] in faults}
    measures = [
        Measure(
            name if len(its) > 1 else table.names[next(iter(its))],
            {table.names[k]: time for k, time in its.items()},
            {table.names[k]: amounts[k] for k in its},
            _is_rate(table, name, {k: amounts[k] for k in its}),
            _pattern(table, its, dated, unread),
        )
        for name, its in series.items()
    ]
    return sorted(measures, key=lambda it: it.merit, reverse=True), faults


def _is_constant(values: Collection[float | None]) -> bool:
    """A party that stood in one region has a single value too, and is a part of the total."""
    return len(set(values) - {None}) == 1 and 2 * _known(values) > len(values)


def _dated_headings(table: DataTable) -> dict[int, Dated]:
    bare = times_among(table.names)
    dated = (("", it, "") if it in bare else split_at_time(it) for it in table.names)
    return {k: its for k, its in enumerate(dated) if its}


def _without_time(heading: Dated) -> str:
    return " ".join(filter(None, (heading[0].strip(" _.-,;("), heading[2].strip(" _.-,;)"))))


def _pattern(
    table: DataTable, series: Collection[int], dated: Mapping[int, Dated], unread: Collection[int]
) -> str | None:
    """None if the headings differ in more than their times, or it would find a faulty column."""
    frames = {dated[k][::2] for k in series if k in dated}
    if len(series) < 2 or len(frames) != 1:
        return None
    ((before, after),) = frames
    # A column that shares its heading with another has been renamed, but still answers to it.
    twins = (it for k, its in enumerate(table.other_names) if k not in dated for it in its)
    others = [*(dated[k] for k in unread if k in dated), *filter(None, map(split_at_time, twins))]
    is_clear = all(other[::2] != (before, after) for other in others)
    return before + ANY_TIME + after if is_clear else None


def worth_drawing(
    table: DataTable, found: Sequence[Measure], rows: Sequence[int]
) -> tuple[list[Measure], list[Measure]]:
    """The measures to draw, and those that are parts of a total. `found` has the best first."""
    places = {name: k for k, name in enumerate(table.names)}
    at = {places[[*it.columns][-1]]: it for it in found}
    some = rows[:: len(rows) // ROWS_ADDED + 1]
    figures = {k: [at[k].amounts[table.names[k]][row] or 0 for row in some] for k in sorted(at)}
    totals = _parts_of_totals(figures, [k for k in at if at[k].is_rate])
    parts = {k for sets in totals.values() for its in sets for k in its}
    votes = next((k for k in totals if VOTES_CAST.search(words_of(at[k].name))), None)
    if votes is not None and len(at[votes].columns) == 1:
        nearest = min(totals[votes], key=lambda its: (its[0] < votes, abs(its[0] - votes)))
        largest = sorted(nearest, key=lambda k: -sum(figures[k]))[: MOST_MEASURES - 1]
        named = [replace(at[k], name=_candidate(table, k, rows) or at[k].name) for k in largest]
        return [at[votes], *named], [at[k] for k in parts]

    def rank(k: int) -> tuple[bool, ...]:
        return *at[k].merit[:4], k in totals or is_total(at[k].name)

    best, *others = sorted([k for k in at if k not in parts] or at, key=rank, reverse=True)
    alike = [k for k in others if rank(k)[:2] == rank(best)[:2] and len(at[k].columns) == 1]
    chosen = [best, *alike] if len(at[best].columns) == 1 else [best]
    if len(chosen) <= MOST_MEASURES:
        chosen.sort(key=lambda k: (not rank(k)[-1], k))
    elif table.body.unit == "column":  # the rows of a turned table count the same thing
        chosen.sort(key=lambda k: -sum(figures[k]))
    own = min(totals.get(chosen[0], [[]]), key=len)
    if len(chosen) + len(own) <= MOST_MEASURES and len(at[best].columns) == 1:
        chosen += own
    return [at[k] for k in chosen[:MOST_MEASURES]], [at[k] for k in parts]


def _candidate(table: DataTable, column: int, rows: Sequence[int]) -> str:
    """Results often repeat each candidate's name in every row, just before the votes."""
    words: list[str] = []
    for k in range(column - 1, -1, -1):
        text, *others = {table.texts(k)[row] for row in rows}
        if others or len(text) < 2 or is_number(text):
            break
        words.insert(0, text.title() if text.isupper() and words else text)
    return " ".join(words)


def looks_like_rate(text: str) -> bool:
    return bool(RATE.search(words_of(text)))


def _is_rate(
    table: DataTable, name: str, amounts: Mapping[int, Mapping[int, float | None]]
) -> bool:
    cells = [table.cells(k)[next(iter(its))] for k, its in amounts.items()]
    has_sign = any(isinstance(cell, Percent) or "%" in str(cell) for cell in cells)
    values = {value for its in amounts.values() for value in its.values() if value}
    return looks_like_rate(name) or has_sign or (max(values) <= 1 and len(values) > 1)


def _nothing_to_draw(table: DataTable, faults: list[str]) -> str:
    if faults:
        return faults[0]
    return (
        f"{table.source}: none of its columns ({listing(map(quoted, table.names))}) holds amounts. "
        "A cartogram needs numbers that are zero or more, other than codes and row numbers."
    )


def _parts_of_totals(figures: Figures, rates: Sequence[int]) -> dict[int, list[list[int]]]:
    """For each total, every set of columns that adds up to it. `rates` may lie among them."""
    sums = {k: sum(its) for k, its in figures.items()}
    counts = {k: it for k, it in sums.items() if k not in rates}
    found: dict[int, list[list[int]]] = {}
    for total in filter(counts.get, counts):
        tried = dict.fromkeys(it for among in (counts, sums) for it in _candidates(total, among))
        if sets := [list(it) for it in tried if _add_up(figures, it, total)]:
            found[total] = sets
    return found


def _candidates(total: int, sums: Mapping[int, float]) -> Iterator[tuple[int, ...]]:
    """The runs and pairs of columns whose sums come near the total's."""
    wanted, is_small = sums[total], len(sums) <= SEARCHED_FULLY
    smaller = {k: it for k, it in sums.items() if 0 < it < wanted}
    for stride in range(1, WIDEST_STRIDE + 1):
        runs = [range(total - stride, -1, -stride), range(total + stride, max(sums) + 1, stride)]
        runs += [range(k, max(sums) + 1, stride) for k in smaller if is_small]
        for run in runs:
            parts, reached = [], 0.0
            for k in filter(sums.get, run):
                parts.append(k)
                if (reached := reached + sums[k]) > wanted * (1 + NEAR) or k == total:
                    break
                if len(parts) > 1 and reached >= wanted * (1 - NEAR):
                    yield tuple(sorted(parts))
    for pair in combinations(smaller, 2) if is_small else ():
        if abs(sums[pair[0]] + sums[pair[1]] - wanted) <= wanted * NEAR:
            yield pair


def _add_up(figures: Figures, parts: Sequence[int], total: int) -> bool:
    rows = [row for row, figure in enumerate(figures[total]) if figure]
    right = sum(adds_up([figures[k][row] for k in parts], figures[total][row]) for row in rows)
    return right >= max(2, 0.9 * len(rows))
