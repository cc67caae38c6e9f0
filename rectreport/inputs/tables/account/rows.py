"""What became of each row: drawn, left out for a known reason, or named in a warning."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import LISTED, closest, counted, listing, quoted
from rectreport.inputs.regions.names import KnownRegion, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.strays import Reason, Reasons
from rectreport.inputs.tables.account.structure import check_structure
from rectreport.inputs.tables.account.sums import mentions_total
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.grid import text_of
from rectreport.inputs.tables.keys.leftovers import AGGREGATE, report_ditto_rows
from rectreport.inputs.tables.numbers import is_missing, is_number
from rectreport.inputs.tables.times import is_time

MISSPELLINGS_TRIED = 300
COMPARISONS = 100_000
LIKENESS = 0.8


@dataclass(frozen=True)
class Leftovers:
    labels: Mapping[int, Sequence[str]]
    """The words that name each stray row that holds a value."""
    reasons: Mapping[int, Reason | None]
    """For the same rows."""
    misspelt: Collection[str]
    """The regions that some of them seem to be meant for."""


def account_for_rows(joined: Joined) -> Leftovers:
    headers = check_structure(joined)
    labels = _labels(joined, [row for row in joined.join.strays if row not in headers])
    # Rows with one key have one fate, which is decided for the first of them that has a number.
    names = {row: joined.key_of(row) or " ".join(its) or row for row, its in labels.items()}
    counts = {row for row in labels if _has_amount(joined, row)}
    chosen = {names[row]: row for row in reversed([*sorted(counts), *labels])}
    distinct = {row: labels[row] for row in sorted(chosen.values())}
    meant = _misspellings(joined, distinct)
    rest = {row: its for row, its in distinct.items() if row not in meant}
    reasons = dict.fromkeys(meant) | (Reasons(joined, rest).of_all() if rest else {})
    _report(joined, distinct, reasons, meant, counts)
    report_ditto_rows(joined.table, joined.join, list(joined.columns), joined.reading)
    by_row = {row: reasons[chosen[names[row]]] for row in labels}
    _tally(joined, by_row.values())
    return Leftovers(labels, by_row, {entry.id for entry, _ in meant.values()})


def _has_amount(joined: Joined, row: int) -> bool:
    """Whether leaving it out loses a number. One that cannot be read, such as <5, counts."""
    return joined.join.key in joined.columns or any(
        figure if (figure := joined.figure(row, k)) is not None else re.search(r"\d", text)
        for k in joined.columns
        if len(text := text_of(joined.cell(row, k))) < 40 and not is_missing(text)
        if text not in joined.keys.missing_marks
    )


def _labels(joined: Joined, rows: Sequence[int]) -> dict[int, list[str]]:
    """The key of each row that holds a value, and the name beside it."""
    table, key = joined.table, joined.join.key
    if not rows:
        return {}
    others = [k for k in range(len(table.names)) if k not in (key, joined.time, *joined.columns)]
    beside = [
        k
        for k in (key - 1, key + 1)
        if k in others and not is_numeric(table, k) and not is_time(table.texts(k)[rows[0]])
        if 2 * len(set(table.texts(k))) > len(set(table.texts(key)))
    ]
    labels = {}
    for row in rows:
        if not all(is_missing(table.texts(k)[row]) for k in joined.columns):
            texts = [it for k in (key, *beside[:1]) if (it := table.texts(k)[row])]
            words = (it for k in others if (it := text_of(joined.cell(row, k))))
            labels[row] = texts or [it for it in words if not is_number(it)][:1]
    return labels


def _misspellings(
    joined: Joined, labels: Mapping[int, Sequence[str]]
) -> dict[int, tuple[KnownRegion, str]]:
    """The region that each row is probably meant for, and how to spell it."""
    join, roster = joined.join, joined.roster
    if not labels:
        return {}
    with_rows = set(join.regions.values())
    rowless = _spellings(joined, [roster.entries[id] for id in sorted(roster.wanted - with_rows)])
    # Where regions have several rows, one can be lost although its region has others.
    repeats = len(with_rows) < len(join.regions) or join.is_combined
    known = _spellings(joined, roster.drawn.values()) | rowless if repeats else rowless
    meant, spent = {}, 0
    for row in list(labels)[:MISSPELLINGS_TRIED]:
        key = joined.key_of(row) or " ".join(labels[row])
        is_total = any(AGGREGATE.search(it) or mentions_total(it) for it in labels[row])
        likely = rowless if is_total or re.search(r"\d", key) else known
        if key.isdigit() or row in join.wholes or (spent := spent + len(likely)) > COMPARISONS:
            continue
        if close := closest(key, likely, LIKENESS) or _with_a_slip(key, rowless):
            entry = likely[close]
            local = joined.reading.local_names.get(entry.id, entry.name)
            is_translated = local != entry.name or close == entry.id
            meant[row] = entry, local if is_translated else close
    return meant


def _spellings(joined: Joined, entries: Collection[KnownRegion]) -> dict[str, KnownRegion]:
    local = joined.reading.local_names
    return {
        text: entry
        for entry in entries
        for text in (*entry.aliases, entry.id, entry.name, local.get(entry.id, ""))
        if len(text) > 3 and (text in (entry.id, entry.name) or not re.search(r"\d", text))
    }


def _with_a_slip(key: str, names: Collection[str]) -> str | None:
    """In a short name, one wrong letter or two swapped ones are a large part of it."""
    typed = fold(key)
    for name in names if len(key) < 6 and key.isalpha() else ():
        if len(right := fold(name)) == len(typed):
            wrong = sum(a != b for a, b in zip(typed, right, strict=True))
            if wrong == 1 or (wrong == 2 and sorted(typed) == sorted(right)):
                return name
    return None


def _report(
    joined: Joined,
    labels: Mapping[int, Sequence[str]],
    reasons: Mapping[int, Reason | None],
    meant: Mapping[int, tuple[KnownRegion, str]],
    counts: Collection[int],
) -> None:
    table, join, reading = joined.table, joined.join, joined.reading

    def place(row: int) -> str:
        return f"{table.body.unit} {table.body.numbers[row]}"

    def name(row: int) -> str:
        return " ".join(labels[row]) or place(row)

    unknown = [row for row in labels if not reasons[row] and row not in meant]
    said = [f"{name(row)} (did you mean {quoted(it)}?)" for row, (_, it) in meant.items()]
    if said or unknown:
        is_loss = bool(meant or joined.roster.wanted - set(join.regions.values()))
        is_loss = is_loss or any(row in counts for row in unknown)
        first = (*meant, *unknown)[0]
        fix = advice(" Correct them, match them with {aliases}, or {ignore} them.")
        (reading.warnings if is_loss else reading.notes).append(
            f"{table.at(first)}: rows that match no region: "
            f"{listing([*said, *map(name, unknown)])}." + (fix if is_loss else "")
        )
    for reason in Reason:
        names = [name(row) for row in labels if reasons[row] is reason]
        if names := join.outside * (reason is Reason.ELSEWHERE) + names:
            reading.notes.append(f"{table.source}: {reason.value}: {listing(names, LISTED // 2)}.")


def _tally(joined: Joined, reasons: Collection[Reason | None]) -> None:
    join, rows, counts = joined.join, len(joined.table.body.rows), Counter(reasons)
    fates = {
        "for regions on the map": len(join.regions),
        "for other places": len(join.outside_rows) + counts[Reason.ELSEWHERE],
        "for totals or groups": counts[Reason.TOTAL],
        "for parts of regions": counts[Reason.PART],
        "left out as the project asks": join.unwanted + len(join.ignored),
        "unexplained": counts[None],
    }
    fates["with no value of their own"] = rows - sum(fates.values())
    if isinstance(joined.keys, DatasetKeys) and joined.keys.file and len(join.regions) < rows:
        said = ", ".join(f"{count:,} {fate}" for fate, count in fates.items() if count)
        joined.reading.guesses.append(f"{joined.table.source}: {counted(rows, 'row')}: {said}.")
