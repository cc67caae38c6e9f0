"""Which columns hold amounts worth drawing, best first."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.adding.rates import why_a_rate
from rectreport.inputs.hints import (
    PEOPLE,
    SEATS,
    is_total,
    looks_like_rate,
    mentions_total,
    names_total,
    words_of,
)
from rectreport.inputs.remedies import Message, message_of
from rectreport.inputs.settings.keys import ANY_TIME
from rectreport.inputs.sums import USUALLY, find_sums
from rectreport.inputs.tables.account.joined import Joined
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
ORDERING = re.compile(
    r"\b(\w*reihenfolge|\w*sortierung|sort|order|ordre|orden|ordine|seq\w*|position|round)\b"
)
BOUND = re.compile(r"upper|lower|whisker|bound|limit|\b(high|low|hi|lo|min|max|[lu]?c[il])\b")
ERROR = re.compile(
    r"\b(standard (error|deviation)|std ?(err|dev)\w*|margin of error|moe)\b|^s[ed]$"
)
VOTES_CAST = re.compile(
    r"\b(valid[eiao]?s?|válid[oa]s|exprimés|gültige?|geldige?|ważn\w+|total votes?|votes? total)\b"
)
WITHHELD = re.compile(r"[<>≤≥]=? ?\d[\d.,]*|[01] ?(-|–|to) ?\d\d?")
MOST_MEASURES = 4
ROWS_ADDED = 30

Figures = Mapping[int, Sequence[float]]
"""By each column's place, its numbers in the same few rows."""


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
    has_bounds: bool = False
    """An estimate that comes with them is what its table is about."""

    @property
    def merit(self) -> tuple[int, bool, bool, bool, float]:
        """Counts before rates, people before the rest, and then the full and the finely graded."""
        values = max((list(it.values()) for it in self.amounts.values()), key=_known)
        grades = round(len(set(values) - {None}) / len(values), 1)
        is_full = _known(values) >= 0.8 * len(values)
        is_people = bool(PEOPLE.search(words_of(self.name)))
        return (
            (self.has_bounds if self.is_rate else 2),
            is_full,
            is_people,
            len(self.columns) > 1,
            grades,
        )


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


def amount_columns(table: DataTable, rows: Mapping[int, str], taken: Collection[int]) -> list[int]:
    """The columns of numbers that are neither codes nor row numbers. `rows` has their regions."""
    numeric = [k for k in range(len(table.names)) if k not in taken and _has_amounts(table, k)]
    found = [k for k in numeric if not _is_code(table, k, rows)]
    counted = [k for k in found if not _counts_rows(table.texts(k)) and not _orders(table, k, rows)]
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


def _is_code(table: DataTable, column: int, rows: Collection[int]) -> bool:
    words, texts = words_of(table.names[column]), table.texts(column)
    if CODE.search(words) or NO_MEASURE_ALONE.fullmatch(words):
        return True
    return any(re.fullmatch(r"0\d+", texts[row]) for row in rows)


def _counts_rows(texts: Sequence[str]) -> bool:
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    is_run = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return is_run and numbers[0] <= 1 and len(numbers) >= 0.8 * len(texts)


def _orders(table: DataTable, column: int, rows: Mapping[int, str]) -> bool:
    """Whether it ranks or numbers the rows, of the whole table or of each region."""
    texts, words = table.texts(column), words_of(table.names[column])
    if SEATS.search(words) or not all(texts[it].isdecimal() and len(texts[it]) < 5 for it in rows):
        return False
    by_region: dict[str, list[int]] = {}
    for row, id in rows.items():
        by_region.setdefault(id, []).append(int(texts[row]))
    every = [it for its in by_region.values() for it in its]
    if ORDERING.search(words):
        return max(every) <= len(rows) or len({b - a for a, b in pairwise(sorted({*every}))}) == 1
    runs = [its for its in by_region.values() if len(its) > 2] or [every] * (len(every) > 4)
    ranked = sum(sorted(its) == list(range(1, len(its) + 1)) for its in runs)
    return ranked >= USUALLY * len(runs) > 0


def measures_of(joined: Joined, columns: Sequence[int]) -> tuple[list[Measure], dict[str, Message]]:
    """The measures, best first, and why each unreadable column is so.

    In a long table, which has a column of times, no columns form a series.
    """
    table, is_long = joined.table, joined.time is not None
    rows = {row: joined.key_of(row) for row in joined.join.regions}
    amounts, faults = {}, {}
    for k in columns:
        try:
            values = read_amounts(table, k, rows, joined.keys, joined.reading)
        except InputError as error:
            faults[table.names[k]] = message_of(error).first_line
            continue
        if any(values.values()):
            amounts[k] = values
    if not amounts:
        said = f"{table.source}: the rows of the map's regions have no amounts"
        blank = [f"{said}, in {listing(quoted(table.names[k]) for k in columns)}."] * bool(columns)
        raise InputError(next(iter([*faults.values(), *blank]), "") or _nothing_to_draw(table))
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
            _is_rate(joined, name, {k: amounts[k] for k in its}),
            _pattern(table, its, dated, unread),
        )
        for name, its in series.items()
    ]
    return sorted(_without_bounds(measures), key=lambda it: it.merit, reverse=True), faults


def _without_bounds(measures: Sequence[Measure]) -> list[Measure]:
    """Less errors, and pairs that closely bracket a column near them."""
    found = [it for it in measures if not ERROR.search(words_of(it.name))] or list(measures)
    figures = {it: [*it.amounts.values()][-1] for it in found}
    for k, estimate in enumerate(list(found)):
        near = [it for it in measures[max(0, k - 2) : k + 5] if it in found and it is not estimate]
        for pair in pairwise(near) if estimate in found else ():
            is_hinted = all(BOUND.search(words_of(it.name)) for it in pair)
            ends = (
                sorted(filter(None, (figures[it][row] for it in pair))) for row in figures[estimate]
            )
            cases = [
                (it, its)
                for it, its in zip(figures[estimate].values(), ends, strict=True)
                if it and its[1:]
            ]
            inside = sum(
                low <= it <= high
                and (is_hinted or abs(low + high - 2 * it) < (high - low) / 20 < it / 40)
                for it, (low, high) in cases
            )
            is_after = measures.index(pair[0]) > measures.index(estimate)
            if (is_hinted or is_after) and inside >= max(3, USUALLY * len(cases)):
                found = [it for it in found if it not in pair]
                found[found.index(estimate)] = bounded = replace(estimate, has_bounds=True)
                figures[bounded] = figures[estimate]
                break
    if not any(it.has_bounds and it.is_rate for it in found):
        return found
    # Beside an estimated rate, other figures with decimals are of its kind.
    return [
        replace(it, is_rate=it.is_rate or any(v and v % 1 for v in figures[it].values()))
        for it in found
    ]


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
    at, figures, totals = _sums_among(table, found, rows)
    parts = {k for sets in totals.values() for its in sets for k in its}

    def rank(k: int) -> tuple[int, ...]:
        return *at[k].merit[:4], k in totals or (is_total(at[k].name) and names_total(at[k].name))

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


def _sums_among(
    table: DataTable, found: Sequence[Measure], rows: Sequence[int]
) -> tuple[dict[int, Measure], Figures, dict[int, list[list[int]]]]:
    """By their columns' places: the measures, some of their figures, and each total's parts."""
    places = {name: k for k, name in enumerate(table.names)}
    at = {places[[*it.columns][-1]]: it for it in found}
    some = rows[:: len(rows) // ROWS_ADDED + 1]
    figures = {k: [at[k].amounts[table.names[k]][row] or 0 for row in some] for k in sorted(at)}
    return at, figures, _parts_of_totals(figures, at)


def votes_cast(
    table: DataTable, found: Sequence[Measure], rows: Sequence[int]
) -> tuple[Measure, list[Measure]] | None:
    """The column of valid votes, and the nearest ones that add up to it."""
    if not any(VOTES_CAST.search(words_of(it.name)) for it in found):
        return None
    at, _, totals = _sums_among(table, found, rows)
    votes = next((k for k in totals if VOTES_CAST.search(words_of(at[k].name))), None)
    if votes is None or len(at[votes].columns) > 1:
        return None
    nearest = min(totals[votes], key=lambda its: (its[0] < votes, abs(its[0] - votes)))
    return at[votes], [at[k] for k in nearest]


def candidate_name(table: DataTable, column: int, rows: Sequence[int]) -> str:
    """Results often repeat each candidate's name in every row, just before the votes."""
    words: list[str] = []
    for k in range(column - 1, -1, -1):
        text, *others = {table.texts(k)[row] for row in rows}
        if others or len(text) < 2 or is_number(text):
            break
        words.insert(0, text.title() if text.isupper() and words else text)
    return " ".join(words)


def _is_rate(joined: Joined, name: str, amounts: Mapping[int, Mapping[int, float | None]]) -> bool:
    """It takes less to put a column last than to deny it a total."""
    values = {value for its in amounts.values() for value in its.values() if value}
    is_small = max(values) <= 1 and len(values) > 1
    is_likely = joined.adds_up is None and (looks_like_rate(name) or is_small)
    return is_likely or bool(why_a_rate(joined, max(amounts)))


def _nothing_to_draw(table: DataTable) -> str:
    near_misses = [
        f" {quoted(name)} has cells such as {quoted(odd)}, which are not numbers."
        for k, name in enumerate(table.names)
        if has_digits(table, k)
        if (odd := next((it for it in table.texts(k) if not (is_missing(it) or is_number(it))), ""))
    ]
    return (
        f"{table.source}: none of its columns ({listing(map(quoted, table.names))}) holds amounts."
        + "".join(near_misses[-3:])
        + " A cartogram needs numbers that are zero or more, other than codes and row numbers."
    )


def _parts_of_totals(figures: Figures, at: Mapping[int, Measure]) -> dict[int, list[list[int]]]:
    """For each total, every set of columns that adds up to it. Rates may lie among them."""
    counts = [k for k in figures if not at[k].is_rate]
    hinted = [k for k in counts if mentions_total(at[k].name)]
    found: dict[int, list[list[int]]] = {}
    for among in (counts, list(figures))[: 1 + (len(counts) < len(figures))]:
        # Empty columns keep their places, so that every fourth column is still every fourth.
        cases = [
            {k: [figures[k][row]] if k in among else [] for k in range(min(at), max(at) + 1)}
            for row in range(len(figures[min(at)]))
        ]
        for it in find_sums(cases, [k for k in counts if k not in found], hinted):
            found.setdefault(it.whole, []).append([k for k in it.parts if k in among])
    return found
