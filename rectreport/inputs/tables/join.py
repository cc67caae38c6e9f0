"""Which row belongs to which region, and what to say of those that are left over."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from rectreport.common.phrases import LISTED, closest, listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.numbers import is_missing
from rectreport.inputs.tables.table import Table
from rectreport.inputs.tables.times import same_time

CODE_HEADING = re.compile(r"fips|code|geo|iso|id$|^id|key|state|country|region|^cod", re.IGNORECASE)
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


def join_rows(
    table: Table,
    roster: Roster,
    keys: TableKeys,
    taken: Collection[int],
    place: Place,
    reading: Reading,
) -> Join:
    """`taken` are columns with another use, which cannot be the key."""
    aliases = {}
    for alias, target in keys.aliases.items():
        found = roster.matches(target)
        aliases[fold(alias)] = found or (roster.resolve(target, place / "aliases" / alias),)
    if keys.key is not None:
        key = table.column(keys.key, place / "key")
    else:
        key = best_key(table, roster, taken, aliases)[0]
        if keys.file and len(table.names) > 1:
            said = f"{table.source}: regions are matched by {table.names[key]!r} (set `key`)."
            reading.guesses.append(said)
    texts, rows = table.texts(key), _selected(table, keys, place)
    meanings = {text: aliases.get(fold(text)) or roster.matches(text) for text in set(texts)}
    if ignored := set(map(fold, keys.ignore)):
        rows = [row for row in rows if fold(texts[row]) not in ignored]
    regions, strays, outside = {}, [], dict[str, None]()
    for row in rows:
        found = meanings[texts[row]]
        if len(found) == 1 and found[0] in roster.wanted:
            regions[row] = found[0]
        elif not found:
            strays.append(row)
        elif found[0] in roster.wanted:
            raise InputError(
                f"{table.at(row)}: {quoted(texts[row])} could be {listing(found)}. "
                "Set `key` to a column of ids, or say which in `aliases`."
            )
        else:
            outside[roster.entries[found[0]].name] = None
    if not regions:
        raise InputError(
            f"{place}: nothing in the column {quoted(table.names[key])} of {table.source} "
            f"({listing(dict.fromkeys(map(quoted, texts[:50])), 3)}) names a region on the map "
            f"({listing((entry.label for entry in roster.drawn.values()), 3)}). "
            "Set `key`, `aliases`, or the map's `id` or `name`."
        )
    _check_widths(table, regions)
    return Join(key, regions, strays, list(outside))


def best_key(
    table: Table, roster: Roster, taken: Collection[int] = (), aliases: Collection[str] = ()
) -> tuple[int, float]:
    """The column that names the most regions, and its score. Counts can pass for numeric codes."""

    def score(column: int) -> float:
        doubtful = is_numeric(table, column) and not CODE_HEADING.search(table.names[column])
        texts = list(islice(dict.fromkeys(table.texts(column)), 2 * len(roster.entries) + 500))
        found = {ids for text in texts if len(ids := roster.matches(text)) == 1}
        count = sum(ids[0] in roster.wanted for ids in found)
        if aliases:
            count += sum(fold(text) in aliases for text in texts)
        return count * (0.3 * len(found) / len(texts) if doubtful else 1)

    scores = {k: score(k) for k in range(min(len(table.names), 60)) if k not in taken}
    return max(scores.items(), key=lambda item: item[1], default=(0, 0))


def _selected(table: Table, keys: TableKeys, place: Place) -> Sequence[int]:
    rows: Sequence[int] = range(len(table.body.rows))
    for name, values in keys.where.items():
        here = place / "where" / name
        texts = table.texts(table.column(name, here))
        offered = dict.fromkeys(texts[row] for row in rows)
        wanted = {text for value in values for text in spellings(value, offered, table, here)}
        rows = [row for row in rows if texts[row] in wanted]
    return rows


def spellings(value: str, offered: Collection[str], table: Table, place: Place) -> list[str]:
    """The cells that a value in the project file means."""
    folded = fold(value)
    found = [text for text in offered if fold(text) == folded]
    if value in found:
        found = [text for text in found if text.casefold() == value.casefold()]
    found = found or [text for text in offered if same_time(text, value)]
    if not found:
        hint = suggestion(value, filter(None, offered))
        raise InputError(f"{place}: no row of {table.source} has {quoted(value)}. {hint}")
    return found


def _check_widths(table: Table, rows: Iterable[int]) -> None:
    for row in rows if table.body.unit == "line" else ():
        if len(table.body.rows[row]) > len(table.names):
            raise InputError(
                f"{table.at(row)}: has {len(table.body.rows[row])} cells, but the header has "
                f"{len(table.names)}. Put quotes round a number or name that holds the separator, "
                "or name every column."
            )


def report_leftovers(
    table: Table, join: Join, columns: Sequence[int], roster: Roster, reading: Reading
) -> None:
    """Say which rows have no region. It is a warning if a region may have lost its row."""
    joined = set(join.regions.values())
    rowless = [roster.entries[id] for id in sorted(roster.wanted - joined)]
    spelt = {text: entry for entry in rowless for text in (entry.id, entry.name) if len(text) > 3}
    totals, unknown = [], list[str]()
    for k, (key, label) in enumerate(_stray_labels(table, join, columns).items()):
        tried = k < MISSPELLINGS_TRIED and k * len(spelt) < 50_000 and not key.isdigit()
        if tried and (close := closest(key, spelt, 0.8)):
            unknown.insert(0, f"{label} (did you mean {quoted(spelt[close].name)}?)")
        elif AGGREGATE.search(key) or AGGREGATE.search(label):
            totals.append(label)
        else:
            unknown.append(label)
    if unknown:
        (reading.warnings if rowless else reading.notes).append(
            f"{table.source}: rows that match no region: {listing(unknown)}."
            + (" Match them with `aliases`, or `ignore` them." if rowless else "")
        )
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
        if (key or name) not in labels and not all(
            is_missing(table.texts(k)[row]) for k in columns
        ):
            nameless = f"{table.body.unit} {table.body.numbers[row]}"
            labels[key or name or nameless] = " ".join(filter(None, (key, name))) or nameless
    return labels
