"""Checking a table's codes against its names."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from statistics import mode

from rectreport.common.phrases import listing, quoted
from rectreport.inputs.reading import Reading
from rectreport.inputs.regions.names import Roster, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.grid import SAMPLE_ROWS, text_of
from rectreport.inputs.tables.header_search import KEY_COLUMNS_TRIED
from rectreport.inputs.tables.keys.lookup import look_up
from rectreport.inputs.tables.table import DataTable

ANOTHER_PLACE = re.compile(
    r"partner|sovereign|parent|origin|destination|neighbo|capital|birth|largest|nearest|counterpart"
    r"|opponent|citizen|\b(top|to|from|dest|rank)\b",
    re.IGNORECASE,
)
CODE_HEADING = re.compile(r"fips|code|geo|iso|id$|^id|key|state|country|region|^cod", re.IGNORECASE)


def cross_check(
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
