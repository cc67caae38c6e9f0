"""Getting one row for each region and panel, without changing what the numbers mean."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from rectreport.inputs.hints import (
    PARTY,
    is_total,
    looks_like_rate,
    mentions_total,
    names_total,
    words_of,
)
from rectreport.inputs.starter.columns import amount_columns
from rectreport.inputs.sums import total_among
from rectreport.inputs.tables.combined_columns import JOINER
from rectreport.inputs.tables.numbers import is_numeric, parse, undress
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import TIME_HEADING, are_times, in_order, is_time

MOST_CATEGORIES = 6
COLUMNS_TRIED = 40
CASES_TRIED = 200
NOT_ITS_TIME = re.compile(r"(?i)updat|publi|releas|retriev|access|extract|source|base")


@dataclass
class Slices:
    rows: list[int]
    time: int | None = None
    where: dict[str, str] = field(default_factory=dict)
    """The totals that are kept in place of their parts."""
    category: int | None = None
    """A column that has no total, so that each of its values makes a dataset."""
    used: set[int] = field(default_factory=set)
    """The columns that tell rows apart, and so are no measures."""
    repeats: bool = False
    """Whether some region still has several rows in one panel."""


def slice_rows(table: DataTable, regions: Mapping[int, str], key: int, adding: bool) -> Slices:
    """With `adding`, rows that are left over are to be summed, and make no datasets."""
    found = Slices(list(regions))
    # A time that is made of two columns comes last.
    columns = range(len(table.names))
    others = [k for k in dict.fromkeys([*columns[:COLUMNS_TRIED], columns[-1]]) if k != key]
    others = [k for k in others if k not in table.key_parts]
    facets = [k for k in others if _is_facet(table, k, regions)]
    times = [k for k in facets if holds_times(table, k, found.rows)]
    if times:
        found.time = max(
            times, key=lambda k: (len(set(_texts(table, k, found.rows))), JOINER in table.names[k])
        )
    found.used = set(facets)
    measures = amount_columns(table, regions, {key, *facets}) if facets else []

    def slots(columns: Sequence[int | None]) -> list[Hashable]:
        texts = [_texts(table, k, found.rows) for k in columns if k is not None]
        return list(zip(map(regions.get, found.rows), *texts, strict=True))

    def splits(k: int) -> bool:
        return len(set(slots([found.time, k]))) > len(set(slots([found.time])))

    for k in facets:
        # A label beside a code repeats it, and would hide that its rows belong together.
        rest = [j for j in facets if j != k and len(set(slots([j, k]))) > len(set(slots([j])))]
        if splits(k) and (total := _total(table, k, found.rows, slots(rest), measures)) is not None:
            kept = [row for row in found.rows if table.texts(k)[row] == total]
            if len(set(map(regions.get, kept))) == len(set(map(regions.get, found.rows))):
                found.where[table.names[k]], found.rows = total, kept
    found.repeats = len(set(slots([found.time]))) < len(found.rows)
    if adding or not found.repeats:
        return found
    left = sorted(
        filter(splits, facets), key=lambda k: (len(set(table.texts(k))), is_numeric(table, k))
    )
    for k in left:
        # A blank marks the region itself, among rows for its territories or districts.
        is_few = len(kinds := set(_texts(table, k, found.rows))) <= MOST_CATEGORIES and all(kinds)
        if is_few and len(set(slots([found.time, k]))) == len(found.rows):
            found.category, found.repeats = k, False
            break
    return found


def holds_times(table: DataTable, column: int, rows: Sequence[int]) -> bool:
    """Under a heading such as Year, any calendar's numbers are times."""
    texts = list(dict.fromkeys(_texts(table, column, rows)))
    if are_times(texts):
        return True
    is_headed = bool(TIME_HEADING.fullmatch(table.names[column]))
    return is_headed and len(texts) > 1 and all(texts) and bool(in_order(texts, "day-first", ""))


def lone_time(table: DataTable, rows: Sequence[int], measure: str) -> int | None:
    """A column that gives all these rows one time. It dates the panel, and may gain others."""
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        if TIME_HEADING.search(name) and not NOT_ITS_TIME.search(name) and name != measure:
            time, *others = set(_texts(table, k, rows))
            if not others and is_time(time):
                return k
    return None


def _texts(table: DataTable, column: int, rows: Sequence[int]) -> list[str]:
    return list(map(table.texts(column).__getitem__, rows))


def _is_facet(table: DataTable, column: int, regions: Mapping[int, str]) -> bool:
    """Whether it tells one region's rows apart by values that other regions have too."""
    texts = table.texts(column)
    pairs = {(id, texts[row]) for row, id in regions.items()}
    count = len({id for id, _ in pairs})
    if 2 * len(pairs) < 3 * count:
        return False
    if not is_numeric(table, column):
        return True
    shared = Counter(text for _, text in pairs)
    is_dated = are_times(shared)
    least = 2 if is_dated else max(2, count / 2)
    usual = sum(times for times in shared.values() if times >= min(least, count))
    return usual >= 0.9 * len(pairs) and (count > 1 or is_dated)


def _total(
    table: DataTable, column: int, rows: list[int], slots: list[Hashable], measures: list[int]
) -> str | None:
    """The value that stands for all the others: by its name, or because they add up to it."""
    texts = _texts(table, column, rows)
    named = [text for text in dict.fromkeys(texts) if is_total(text)]
    # Rates prove nothing, so with those a word such as Ensemble has to do.
    are_rates = measures and all(looks_like_rate(table.names[k]) for k in measures)
    if not are_rates or PARTY.search(words_of(table.names[column])):
        named = list(filter(names_total, named))
    if len(named) == 1:
        return named[0]
    hinted = set(filter(mentions_total, set(texts)))
    for measure in measures[:3]:
        cases: dict[Hashable, dict[str, list[float]]] = {}
        for slot, text, cell in zip(slots, texts, _texts(table, measure, rows), strict=True):
            if slot in cases or len(cases) < CASES_TRIED:
                digits = undress(cell)[0]
                amount = parse(digits, ".") or parse(digits, ",") or 0
                cases.setdefault(slot, {}).setdefault(text, []).append(amount)
        if found := total_among(list(cases.values()), hinted):
            return found.whole
    return None
