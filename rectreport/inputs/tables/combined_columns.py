"""A key or a time that is spread over several columns, such as a year and a quarter."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import combinations, islice

from rectreport.inputs.cells import SAMPLE_ROWS, text_of
from rectreport.inputs.context import Place
from rectreport.inputs.region_names import KnownRegion, Roster, fold
from rectreport.inputs.tables.key_lookup import look_up
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import moment

Parts = tuple[str, ...]

MOST_ZEROS = 4
COLUMNS_TRIED = 8

JOINER = " + "
NUMBERED_PERIODS = {
    "{} Q{}": r"quarter|qtr|q|quartal|trimestre|kwartaal|kvartal|四半期|분기",
    "{}-{:0>2}": r"month|monat|mois|mes[e]?|mês|maand|månad|月|월",
    "{}-W{:0>2}": r"week|wk|woche|kw|semaine|semana|settimana",
}
"""How to write a period that is given as a bare number, and the headings that it has."""


def with_combined_key(table: DataTable, columns: Sequence[int], roster: Roster) -> DataTable:
    """The table with one more column: each row's region, or else its key as written."""
    keys = list(zip(*map(table.texts, columns), strict=True))
    ids, width = _ids(set(keys), roster), len(table.names)
    cells = [ids.get(key) or " / ".join(filter(None, key)) for key in keys]
    wider = table.with_column(" and ".join(table.names[k] for k in columns), cells)
    return replace(wider, id_column=width, key_parts=(*columns, width))


def pair_that_fits(table: DataTable, roster: Roster, taken: Collection[int]) -> list[str]:
    """The names of two columns that together name most rows' regions, if there are such."""
    free = islice((k for k in range(len(table.names)) if k not in taken), COLUMNS_TRIED)
    scores = {}
    for first, second in combinations(free, 2):
        keys = set(islice(zip(table.texts(first), table.texts(second), strict=True), SAMPLE_ROWS))
        found = len(set(_ids(keys, roster).values()))
        if 2 * found > min(len(keys), len(roster.wanted)) and found > 1:
            scores[first, second] = found
    return [table.names[k] for k in max(scores, key=scores.__getitem__, default=())]


def _ids(keys: Collection[Parts], roster: Roster) -> dict[Parts, str]:
    """By the one way of joining the parts that names most regions."""
    ways = [_joined_ids(keys, join, roster) for join in _ways_to_join(keys)]
    ways += [_qualified_ids(keys, k, roster) for k in range(len(next(iter(keys))))]
    if len(next(iter(keys))) == 2 and roster.is_of_countries:
        ways.append(_territory_ids(keys, roster))
    return max(ways, key=lambda ids: len(set(ids.values())))


def _ways_to_join(keys: Collection[Parts]) -> list[Callable[[Parts], str]]:
    """A spreadsheet drops leading zeros, so numbers are padded to each width that could be."""

    def padded(width: int, step: int) -> Callable[[Parts], str]:
        def join(key: Parts) -> str:
            first, *rest = key[::step]
            lengths = widths[::step][1:-1]
            return first + "".join(map(str.zfill, rest, [*lengths, width]))

        return join

    numbered = [key for key in keys if all(part.isalnum() for part in key)]
    widths = [max(map(len, column)) for column in zip(*numbered, strict=True)]
    ways: list[Callable[[Parts], str]] = [", ".join, lambda key: ", ".join(key[::-1])]
    for zeros in range(MOST_ZEROS + 1) if widths else ():
        ways += [padded(widths[::step][-1] + zeros, step) for step in (1, -1)]
    return ways


def _joined_ids(
    keys: Collection[Parts], join: Callable[[Parts], str], roster: Roster
) -> dict[Parts, str]:
    texts = {key: join(key) for key in keys if all(key)}
    meanings = look_up(set(texts.values()), "", roster).meanings
    return {key: meanings[text][0] for key, text in texts.items() if len(meanings[text]) == 1}


def _qualified_ids(keys: Collection[Parts], name: int, roster: Roster) -> dict[Parts, str]:
    """One part names some regions, and the others are properties of just one of them."""
    ids = {}
    for key in keys:
        rest = {fold(part) for k, part in enumerate(key) if k != name}
        found = [id for id in roster.matches(key[name]) if rest <= _traits(roster.entries[id])]
        if len(found) == 1:
            ids[key] = found[0]
    return ids


def _territory_ids(keys: Collection[Parts], roster: Roster) -> dict[Parts, str]:
    """A place and its country: Greenland has a rectangle of its own, and Ontario is Canada's."""
    countries = look_up({country for _, country in keys}, "", roster).meanings
    found = {key: all(key) and roster.matches(", ".join(key)) for key in keys}
    return {key: ids[0] for key in keys if len(ids := found[key] or countries[key[1]]) == 1}


def _traits(entry: KnownRegion) -> set[str]:
    return {fold(text_of(value)) for value in entry.properties.values()}


def with_combined_time(table: DataTable, name: str | None, place: Place) -> DataTable:
    """For a name such as `year + quarter`, the table with one more column of that name."""
    if name is None or JOINER not in name or name in table.names:
        return table
    year, period = (table.column(part, place) for part in name.split(JOINER, 1))
    pairs = zip(table.texts(year), table.texts(period), strict=True)
    form = _form(table.names[period])
    return table.with_column(name, [_written(*pair, form) for pair in pairs])


def name_of_combined_time(table: DataTable, rows: list[int], columns: list[int]) -> str | None:
    """Two of these columns, if one holds years and the other divides them."""
    distinct = {k: {table.texts(k)[row] for row in rows} for k in columns}
    years = [k for k in columns if all(len(moment(it) or ()) == 1 for it in distinct[k])]
    for year in years[:1]:
        some = next(iter(distinct[year]))
        for k, texts in distinct.items():
            form = _form(table.names[k])
            if k in years or len(texts) < 2 or (not form and any(map(str.isdigit, texts))):
                continue
            if all(len(moment(_written(some, it, form)) or ()) == 2 for it in texts):
                return table.names[year] + JOINER + table.names[k]
    return None


def _form(heading: str) -> str | None:
    forms = (it for it, words in NUMBERED_PERIODS.items() if re.fullmatch(words, heading.lower()))
    return next(forms, None)


def _written(year: str, period: str, form: str | None) -> str:
    if not year or not period:
        return year
    return (
        form.format(year, period.lstrip("0")) if form and period.isdigit() else f"{year} {period}"
    )
