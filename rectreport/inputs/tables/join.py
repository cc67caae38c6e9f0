"""Which row belongs to which region, and which rows are not asked for or only repeat another."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from statistics import mode

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.cells import SAMPLE_ROWS, Continued, text_of
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.hints import AGGREGATE
from rectreport.inputs.region_names import Roster, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.combined_columns import pair_that_fits
from rectreport.inputs.tables.header import KEY_COLUMNS_TRIED
from rectreport.inputs.tables.key_lookup import (
    NUTS,
    Lookup,
    Meanings,
    list_name,
    look_up,
    other_map,
    weak_join,
)
from rectreport.inputs.tables.numbers import is_missing, is_number, is_numeric
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import is_time, same_time
from rectreport.inputs.tables.widths import TAIL, check_widths

PROPERTIES = "the map's properties"

ANOTHER_PLACE = re.compile(
    r"partner|sovereign|parent|origin|destination|neighbo|capital|birth|largest|nearest|counterpart"
    r"|opponent|citizen|\b(top|to|from|dest|rank)\b",
    re.IGNORECASE,
)
CODE_HEADING = re.compile(r"fips|code|geo|iso|id$|^id|key|state|country|region|^cod", re.IGNORECASE)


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
    """How many rows `where`, `where_not` and `hidden` leave out."""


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
    selected = _selected_rows(table, keys, place, reading)
    rows = [row for row in selected if texts[row] not in ignored_texts]
    wholes = _wholes({texts[row] for row in rows}, meanings, aliases)
    meanings |= dict.fromkeys(wholes, ())
    is_combined = getattr(keys, "aggregate", None) is not None
    regions, strays, outside = {}, [], dict[int, str]()
    for row in _without_echoes(table, key, rows, taken, is_combined, reading):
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
    if roster.edition or (any(map(NUTS.fullmatch, lost)) and not roster.is_of_countries):
        from rectreport.inputs.atlas.editions import other_edition

        given = {texts[row]: meanings[texts[row]] for row in rows}
        if said := other_edition(given, roster, table.source):
            reading.warnings.append(f"{table.source}: " + said)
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
        _cross_check(table, key, checked, taken, roster, reading)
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
        reading.guess(f"{table.source}: regions are matched by {table.names[key]!r}", "key")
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
        reading.guess(f"{table.source}: {said}", "codes")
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


def _selected_rows(
    table: DataTable, keys: TableKeys, place: Place, reading: Reading
) -> Sequence[int]:
    rows: Sequence[int] = range(len(table.body.rows))
    if keys.hidden == "skip":
        rows = [row for row in rows if not table.is_hidden_row(row)]
    for name, values in keys.where.items():
        here = place / "where" / name
        texts = table.texts(table.column(name, here))
        offered = dict.fromkeys(texts[row] for row in rows)
        wanted = {text for value in values for text in spellings(value, offered, table, here)}
        rows = [row for row in rows if texts[row] in wanted]
    for name, values in keys.where_not.items():
        texts = table.texts(table.column(name, here := place / "where_not" / name))
        unwanted, offered = set(map(str.casefold, values)), dict.fromkeys(texts)
        rows = [row for row in rows if texts[row].casefold() not in unwanted]
        for value in (it for it in values if it.casefold() not in map(str.casefold, offered)):
            said = f"{here}: no row of {table.source} has {quoted(value)}. "
            (reading.notes if reading.is_live else reading.warnings).append(
                said + suggestion(value, filter(None, offered))
            )
    return rows


def spellings(value: str, offered: Collection[str], table: DataTable, place: Place) -> list[str]:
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


def _without_echoes(
    table: DataTable,
    key: int,
    rows: Sequence[int],
    used: Collection[int],
    is_combined: bool,
    reading: Reading,
) -> Sequence[int]:
    """`used` are the columns to be read. If there are none yet, any numbers could be."""
    keys = table.texts(key)
    is_map = table.source == PROPERTIES and len(set(keys)) < len(keys)
    if not is_map and not any(type(text) is Continued for text in keys):
        return rows
    used = used or [k for k in range(len(table.names)) if k != key and is_numeric(table, k)]
    columns = [table.texts(k) for k in used]
    if not is_map:
        return [
            row
            for row in rows
            if type(keys[row]) is not Continued
            or any(texts[row] and type(texts[row]) is not Continued for texts in columns)
        ]
    parts: dict[str, list[tuple[tuple[str, ...], int]]] = {}
    for row in rows:
        parts.setdefault(keys[row], []).append((tuple(texts[row] for texts in columns), row))
    filled = {id: [it for it in its if any(it[0])] or its[:1] for id, its in parts.items()}
    several = [id for id, its in filled.items() if len(its) > 1]
    if not is_combined:
        return sorted(row for its in filled.values() for row in dict(reversed(its)).values())
    if several and all(len(dict(filled[id])) == 1 for id in several):
        reading.warnings.append(
            f"{PROPERTIES}: every polygon of {listing(several)} has the same value, which may be "
            "the whole region's. " + advice("If it is, remove {aggregate}.")
        )
    return rows


def _cross_check(
    table: DataTable,
    key: int,
    ids: Mapping[int, str],
    taken: Collection[int],
    roster: Roster,
    reading: Reading,
) -> None:
    """Warn of rows where another column plainly stands for the same region, but names another."""
    keys = table.texts(key)
    sample = list(islice(ids, SAMPLE_ROWS))
    for column, name in enumerate(table.names[:KEY_COLUMNS_TRIED]):
        if column == key or column in taken or ANOTHER_PLACE.search(name.replace("_", " ")):
            continue
        cells = (table.body.rows[row] for row in sample)
        seen = {text_of(row[column]) for row in cells if column < len(row)} - {""}
        is_digits = all(text.replace(".", "").isdigit() for text in seen)
        if is_digits and not CODE_HEADING.search(name):
            continue
        if 2 * sum(map(bool, look_up(seen, name, roster).meanings.values())) < len(seen):
            continue
        texts = table.texts(column)
        rows = {(id, texts[row]): row for row, id in reversed(list(ids.items())) if texts[row]}
        meanings = look_up({text for _, text in rows}, name, roster).meanings
        compared = {(id, text): row for (id, text), row in rows.items() if meanings[text]}
        wrong = sorted(row for (id, text), row in compared.items() if id not in meanings[text])
        wrong = [row for row in wrong if _matters(ids[row], meanings[texts[row]], roster)]
        # "Kassel, Landkreis" is called Kassel, although a larger region has just that name.
        wrong = [it for it in wrong if not roster.entries[ids[it]].name.startswith(texts[it] + ",")]
        if not wrong or 2 * len(compared) < len(rows):
            continue
        styles = (_style((it[row] for row in compared.values()), roster) for it in (keys, texts))
        is_paired = all(len(set(side)) == len(compared) for side in zip(*compared, strict=True))
        mostly_agree = 2 * len(wrong) <= len(compared)
        if len(set(styles)) == 2 and (mostly_agree or (is_paired and not is_digits)):
            said = listing(
                (
                    f"{quoted(texts[row])} beside {quoted(keys[row])}, which is "
                    f"{roster.entries[ids[row]].name}"
                    for row in wrong
                ),
                4,
            )
            reading.warnings.append(
                f"{table.at(wrong[0])}: {quoted(name)} and {quoted(table.names[key])} name "
                f"different regions: {said}. The values follow {quoted(table.names[key])}. "
                + advice("Correct the table, or list the keys that are right in {aliases}.")
            )


def _matters(id: str, others: Collection[str], roster: Roster) -> bool:
    is_member = any(id in roster.entries[other].members for other in others)
    return not is_member and not roster.wanted.isdisjoint({id, *others})


def _style(texts: Iterable[str], roster: Roster) -> object:
    """What kind of key most of these are. Two columns of one kind are two places, as in a flow."""

    def style(text: str) -> object:
        if fold(text).isdigit():
            return "number"
        names = [fold(roster.entries[id].name) for id in roster.matches(text)]
        is_code = len(text) < 12 and fold(text) not in names and not re.search("[a-z]{4}| ", text)
        return len(text) if is_code else "name"

    return mode(map(style, islice(texts, SAMPLE_ROWS)))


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
