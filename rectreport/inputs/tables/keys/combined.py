"""A key that is spread over several columns, such as a state's code and a county's."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import combinations, islice

from rectreport.inputs.regions.names import KnownRegion, Roster, fold
from rectreport.inputs.tables.grid import SAMPLE_ROWS, text_of
from rectreport.inputs.tables.keys.lookup import look_up
from rectreport.inputs.tables.table import DataTable

Parts = tuple[str, ...]

MOST_ZEROS = 4
COLUMNS_TRIED = 8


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
