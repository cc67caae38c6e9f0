"""Which row belongs to which region."""

import re
from collections.abc import Collection, Iterator
from itertools import islice

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.header_search import KEY_COLUMNS_TRIED
from rectreport.inputs.tables.keys.combined import pair_that_fits
from rectreport.inputs.tables.keys.cross_check import CODE_HEADING, cross_check
from rectreport.inputs.tables.keys.doubts import other_map, weak_join
from rectreport.inputs.tables.keys.echoes import without_echoes
from rectreport.inputs.tables.keys.leftovers import Join
from rectreport.inputs.tables.keys.lookup import Lookup, look_up
from rectreport.inputs.tables.keys.schemes import Meanings, list_name
from rectreport.inputs.tables.keys.selection import selected_rows, spellings
from rectreport.inputs.tables.numbers import is_number
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.widths import TAIL, check_widths

__all__ = ["Join", "best_key", "join_rows", "spellings"]


def join_rows(
    table: DataTable,
    roster: Roster,
    keys: TableKeys,
    taken: Collection[int],
    place: Place,
    reading: Reading,
) -> Join:
    """`taken` are columns with another use, which cannot be the key."""
    aliases: Meanings = {}
    for alias, target in keys.aliases.items():
        found = roster.matches(target)
        aliases[fold(alias)] = found or (roster.resolve(target, place / "aliases" / alias),)
    key = _key_column(table, roster, keys, taken, aliases, place, reading)
    texts = table.texts(key)
    meanings = _meanings(table, key, roster, keys, aliases, reading)
    ignored = set(map(fold, keys.ignore))
    ignored_texts = {text for text in meanings if ignored and fold(text) in ignored}
    selected = selected_rows(table, keys, place)
    rows = [row for row in selected if texts[row] not in ignored_texts]
    wholes = _wholes({texts[row] for row in rows}, meanings, aliases)
    meanings |= dict.fromkeys(wholes, ())
    is_combined = getattr(keys, "aggregate", None) is not None
    regions, strays, outside = {}, [], dict[int, str]()
    for row in without_echoes(table, key, rows, taken, is_combined, reading):
        found = meanings[texts[row]]
        if len(found) == 1 and found[0] in roster.wanted:
            regions[row] = found[0]
        elif not found:
            strays.append(row)
        elif found[0] in roster.wanted:
            raise InputError(
                f"{table.at(row)}: {quoted(texts[row])} could be {listing(found)}. "
                + advice("Set {key} to a column of ids, or say which in {aliases}.")
                + _pair_hint(table, roster, taken)
            )
        else:
            outside[row] = found[0]
    lost = list(dict.fromkeys(texts[row] for row in strays if texts[row]))
    if not regions:
        raise InputError(
            f"{place}: nothing in the column {quoted(table.names[key])} of {table.source} "
            f"({listing(dict.fromkeys(map(quoted, texts[:50])), 3)}) names a region on the map "
            f"({listing((entry.label for entry in roster.drawn.values()), 3)}). "
            + advice("Set {key}, {aliases}, or the map's `id` or `name`.")
            + _pair_hint(table, roster, taken)
            + other_map(lost, roster, editions_only=False)
        )
    if lost and not roster.wanted <= set(regions.values()):
        if hint := other_map(lost, roster, editions_only=True):
            reading.warnings.append(f"{table.source}: its regions may be of another year.{hint}")
        if weak := weak_join({texts[row]: meanings[texts[row]] for row in rows}, roster):
            said = f"{table.source}: in {quoted(table.names[key])}, {weak}"
            if keys.file and not (keys.key or keys.codes or keys.file in reading.tables):
                fix = advice(" Set {key} to a column of names, or to this one if right.")
                raise InputError(said + fix)
            reading.warnings.append(said + advice(" If not, {ignore} the others."))
    shifted = _shifted_rows(table, key, roster, keys)
    check_widths(table, sorted({*regions, *shifted}), {key}, reading)
    if key != table.id_column:
        named = sorted((regions | outside).items())
        checked = {row: id for row, id in named if not aliases or fold(texts[row]) not in aliases}
        cross_check(table, key, checked, taken, roster, reading)
    names = [roster.entries[id].name for id in dict.fromkeys(outside.values())]
    return Join(
        key,
        regions,
        strays,
        names,
        is_combined,
        outside_rows=outside,
        wholes={row for row in strays if texts[row] in wholes},
        ignored=[row for row in selected if texts[row] in ignored_texts],
        unwanted=len(table.body.rows) - len(selected),
    )


def _wholes(texts: Collection[str], meanings: Meanings, aliases: Meanings) -> set[str]:
    """Keys such as `China`, beside both `China, mainland` and `China, Macao SAR`."""
    parts: dict[str, set[tuple[str, ...]]] = {}
    for text in texts:
        whole = re.split(r", | \(| - ", text, maxsplit=1)[0]
        if whole != text and whole in texts and meanings[whole] and fold(whole) not in aliases:
            parts.setdefault(whole, set()).add(meanings[text])
    return {whole for whole, its in parts.items() if meanings[whole] in its and len(its) > 1}


def _key_column(
    table: DataTable,
    roster: Roster,
    keys: TableKeys,
    taken: Collection[int],
    aliases: Meanings,
    place: Place,
    reading: Reading,
) -> int:
    if len(keys.key_columns) == 1:
        return table.column(keys.key_columns[0], place / "key")
    if table.id_column is not None:
        return table.id_column
    key = best_key(table, roster, taken, aliases)[0]
    if keys.file and len(table.names) > 1:
        said = guessed(f"{table.source}: regions are matched by {table.names[key]!r}", "key")
        reading.guesses.append(said)
    return key


def best_key(
    table: DataTable, roster: Roster, taken: Collection[int] = (), aliases: Collection[str] = ()
) -> tuple[int, float]:
    """The column that names the most regions, and its score. Counts can pass for numeric codes."""

    def score(column: int) -> float:
        doubtful = is_numeric(table, column) and not CODE_HEADING.search(table.names[column])
        texts = list(islice(dict.fromkeys(table.texts(column)), 2 * len(roster.entries) + 500))
        lookup = look_up(texts, table.names[column], roster)
        found = {ids for ids in lookup.meanings.values() if len(ids) == 1}
        count = sum(ids[0] in roster.wanted for ids in found)
        if aliases:
            count += sum(fold(text) in aliases for text in texts)
        return count * (0.3 * len(found) / len(texts) if doubtful else 0.5 if lookup.rival else 1)

    scores = {
        k: score(k) for k in range(min(len(table.names), KEY_COLUMNS_TRIED)) if k not in taken
    }
    return max(scores.items(), key=lambda item: item[1], default=(0, 0))


def _meanings(
    table: DataTable, key: int, roster: Roster, keys: TableKeys, aliases: Meanings, reading: Reading
) -> Meanings:
    texts, name = dict.fromkeys(table.texts(key)), table.names[key]
    if key == table.id_column:
        lookup = Lookup({text: (text,) if text in roster.entries else () for text in texts})
    else:
        lookup = look_up(texts, f"codes: {keys.codes}" if keys.codes else name, roster)
    if lookup.rival:
        raise InputError(
            f"{table.source}: the numbers in {quoted(name)} could be the map's ids or its "
            f"property {quoted(lookup.rival)}, which would put values on other regions. "
            + advice("Set the map's {id}").within("map", ["id"])
            + f" to {quoted(lookup.rival)}, or to 'id' for the features' own."
        )
    if lookup.code:
        said = f"{quoted(name)} is matched with the map's property {quoted(lookup.code)}"
        fix = advice("(set the map's {id}).").within("map", ["id"])
        reading.guesses.append(f"{table.source}: {said} " + fix)
    if lookup.scheme and not keys.codes:
        said = f"{quoted(name)} holds {list_name(lookup.scheme)} codes"
        reading.guesses.append(guessed(f"{table.source}: {said}", "codes"))
    for doubt in lookup.doubts:
        if not set(map(fold, doubt.keys)) <= {*aliases, *map(fold, keys.ignore)}:
            reading.warnings.append(f"{table.source}: " + doubt.message)
    if conflicts := [text for text in lookup.conflicts if fold(text) not in aliases]:
        reading.warnings.append(
            f"{table.source}: the code and the name are of different regions in "
            f"{listing(map(quoted, conflicts))}. "
            + advice("Correct that, or say which in {aliases}.")
        )
    return {text: aliases.get(fold(text)) or found for text, found in lookup.meanings.items()}


def _pair_hint(table: DataTable, roster: Roster, taken: Collection[int]) -> str:
    names = [] if table.key_parts else pair_that_fits(table, roster, taken)
    return advice(" Two columns together would fit: {key}.", key=list(names)) if names else ""


def _shifted_rows(table: DataTable, key: int, roster: Roster, keys: TableKeys) -> Iterator[int]:
    """Overlong lines that would be read, had their key or filter not moved to the right."""
    body = table.body
    wanted = {fold(value) for values in keys.where.values() for value in values}
    for row, cells in enumerate(body.rows if body.separator else ()):
        padding = body.padding.get(body.numbers[row], 0)
        if len(cells) > len(table.names) or len(cells) + padding > table.header_cells > 0:
            texts = list(map(str, cells))
            names = (it for k, it in enumerate(texts[key : key + 4]) if not (k and is_number(it)))
            is_wanted = any(roster.wanted.intersection(roster.matches(it)) for it in names)
            if 0 < key < len(texts) - 1 and TAIL.fullmatch(texts[key]):
                is_wanted = is_wanted or not roster.matches(texts[key])
            is_kept = not wanted or len(wanted & set(map(fold, texts))) >= len(keys.where)
            if is_wanted and is_kept and fold(texts[key]) not in map(fold, keys.ignore):
                yield row
