"""What became of each row: drawn, left out for a known reason, or named in a warning."""

import math
import re
from bisect import bisect
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property
from itertools import accumulate

from rectreport.common.phrases import LISTED, closest, counted, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.cells import text_of
from rectreport.inputs.hints import AGGREGATE, EXTRA_REGIO, mentions_total
from rectreport.inputs.region_names import KnownRegion, fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.sums import NEAR, NOISE, adds_up, rounding
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.join import report_ditto_rows
from rectreport.inputs.tables.key_lookup import NUTS
from rectreport.inputs.tables.numbers import is_missing, is_number, is_numeric
from rectreport.inputs.tables.times import is_time
from rectreport.inputs.tables.widths import report_short_lines

MISSPELLINGS_TRIED = 300
COMPARISONS = 100_000
LIKENESS = 0.8

REMAINDER = re.compile(
    r"\b(abroad|overseas|expat\w*|diaspora|unknown|unallocated|unassigned|unspecified|postal|rest"
    r"|not (allocated|specified|stated|classified|known)|extra-?regio|at[- ]large|list|others?"
    r"(?! small)|ausland\w*|unbekannt|sonstige|übrige|briefwahl|étranger|hors de|inconnue?|autres"
    r"|estero|extranjero|exterior|desconocido|otr[ao]s|buitenland|onbekend|overige?|zagranica)\b"
    r"|^(no|not|ohne|sin|sans) |不詳|その他|国外|海外|기타|국외",
    re.IGNORECASE,
)
"""Numbers that belong to no region, and that no region's row includes."""
NATION = re.compile(
    r"全国|全國|전국|nacional|nazionale|nationwide|riket|koko maa|hele landet", re.I
)
CODE = re.compile(r"\b[A-Z0-9][A-Z0-9._-]{0,10}[A-Z0-9]\b")
SUBDIVISION = re.compile(r"(?<=[A-Z])[.-]?\d|[\d.-]\w|[A-Z]\d")
"""What a part adds to its region's code. AT-99 is no part of AT-9, nor NYC of NY."""
LANGUAGES = ("fr", "es", "de")
COLUMNS_TRIED = 3
BLOCKS_TRIED = 30
SUMS_TRIED = 500
MANY = 5
COLUMNS_SEARCHED_FOR_HEADER = 4


class Reason(Enum):
    TOTAL = "rows left out as totals or groups"
    PART = "rows left out as parts of a region that has its own row"
    ELSEWHERE = "rows for places that are not on the map"


@dataclass(frozen=True)
class Leftovers:
    labels: Mapping[int, Sequence[str]]
    """The words that name each stray row that holds a value."""
    reasons: Mapping[int, Reason | None]
    """For the same rows."""
    misspelt: Collection[str]
    """The regions that some of them seem to be meant for."""


def account_for_rows(joined: Joined) -> Leftovers:
    headers = _check_structure(joined)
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
            if (
                close == entry.id
                and (entry.edition or NUTS.fullmatch(close))
                and close != entry.name
            ):
                continue  # NY-27 is no slip for NY-26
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
        if reading.has_tally and unknown:
            fix += advice(" The {tally} counts them if they are listed in its `also`.")
        message = (
            f"{table.at(first)}: rows that match no region: "
            f"{listing([*said, *map(name, unknown)])}." + (fix if is_loss else "")
        )
        (reading.warnings if is_loss else reading.notes).append(message)
        for row in (*meant, *unknown) if is_loss else ():
            reading.slips.setdefault(("name", joined.key_of(row) or name(row)), message)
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


def country_named(texts: Sequence[str], joined: Joined) -> str | None:
    """The two-letter code of the country or territory that a row's labels name."""
    world = builtin_roster("world")
    for text in texts:
        # A short code is more likely the table's own, as CA is for California.
        is_name = len(text) > 3 or (len(text) == 3 and text.isupper())
        if is_name and (found := world.matches(text)):
            return world.entries[found[0]].short
    home, folded = joined.country, [fold(text) for text in texts if len(text) > 1]
    if home and fold(home) in folded:
        return home
    return next(filter(None, map(_other_names(home).get, folded)), None)


@cache
def _other_names(home: str | None) -> dict[str, str]:
    """Countries and territories in the most used languages, and in those of the map's country."""
    from babel import Locale, localedata
    from babel.languages import get_official_languages

    own = get_official_languages(home, de_facto=True) if home else ()
    return {
        fold(name): code
        for language in filter(localedata.exists, (*LANGUAGES, *own))
        for code, name in Locale.parse(language).territories.items()
        if code.isalpha() and code != "ZZ"
    }


class Reasons:
    """`labels` has the words that name each stray row. One row stands for all with its key."""

    def __init__(self, joined: Joined, labels: Mapping[int, Sequence[str]]) -> None:
        self._joined, self._labels = joined, labels
        self._slices: dict[tuple[str, int], _Slice] = {}
        with_rows = set(joined.join.regions.values())
        self._is_complete = all(
            id in with_rows or (bool(entry.members) and with_rows.issuperset(entry.members))
            for id, entry in joined.roster.drawn.items()
        )
        """If not, a row that only seems to be elsewhere, a part or a whole may be a region's."""

    def of_all(self) -> dict[int, Reason | None]:
        join = self._joined.join
        rows = [row for row, its in self._labels.items() if not any(map(REMAINDER.search, its))]
        found = dict.fromkeys(self._labels) | {row: self._by_name(row) for row in rows}
        unknown = [row for row in rows if not found[row]]
        beyond = len(join.outside) + len(unknown)
        is_wider = beyond >= max(MANY, len(self._joined.roster.drawn)) and self._is_complete
        for row in unknown[:SUMS_TRIED]:
            found[row] = self._by_sums(row, is_wider)
        unknown = [row for row in unknown if not found[row]]
        if self._are_groups(unknown):
            return found | dict.fromkeys(unknown, Reason.TOTAL)
        return found | dict.fromkeys(unknown, Reason.ELSEWHERE if is_wider else None)

    def _by_name(self, row: int) -> Reason | None:
        joined, texts = self._joined, self._labels[row]
        if row in joined.join.wholes or any(map(mentions_total, texts)):
            return Reason.TOTAL
        if self._nuts and (reason := self._by_nuts_code(joined.key_of(row))):
            return reason
        if any(AGGREGATE.search(it) or NATION.fullmatch(it) for it in texts):
            return None if self._is_too_small(row) else Reason.TOTAL
        if any(map(self._is_part, texts)):
            return Reason.PART
        country = country_named(texts, joined)
        if country and (country == joined.country or self._is_complete):
            return Reason.TOTAL if country == joined.country else Reason.ELSEWHERE
        return Reason.TOTAL if not self._groups.isdisjoint(map(fold, texts)) else None

    @cached_property
    def _nuts(self) -> set[str]:
        """The codes of the regions with rows, if the map is a downloaded one of NUTS."""
        edition = self._joined.roster.edition
        return set(self._joined.join.regions.values()) if edition and edition.is_nuts else set()

    def _by_nuts_code(self, key: str) -> Reason | None:
        """Eurostat's tables have every level."""
        code = next(iter(CODE.findall(key[:100])), "")
        if EXTRA_REGIO.fullmatch(code):
            return Reason.ELSEWHERE
        if code and any(id.startswith(code) for id in self._nuts):
            return Reason.TOTAL
        return Reason.PART if any(code[:end] in self._nuts for end in range(len(code))) else None

    def _is_too_small(self, row: int) -> bool:
        """No group of regions is far smaller than any of them, but voters living in Asia may be."""
        if not self._is_complete or len(self._joined.join.regions) < MANY:
            return False
        column = self._columns[0]
        return 0 < 2 * (self._joined.figure(row, column) or 0) < self._slice(row, column).least

    @cached_property
    def _keys(self) -> set[str]:
        joined = self._joined
        keys = set(map(joined.key_of, (*joined.join.regions, *joined.join.outside_rows)))
        return keys | {code for key in keys for code in CODE.findall(key)}

    def _is_part(self, text: str) -> bool:
        """As `DE11` is of `DE`, and both `Maine 2nd District` and `York, Maine` are of `Maine`."""
        for code in CODE.findall(text[:100]):
            ends = (end for end in range(2, len(code)) if code[:end] in self._keys)
            is_nuts = self._joined.roster.is_of_countries and len(code) == 3
            if any(SUBDIVISION.match(code, end) or is_nuts for end in ends):
                return True
        starts = (text[: found.start()] for found in re.finditer(r"[ ,:/]", text[:100]))
        names = (*starts, text.rpartition(", ")[2])
        is_safe = self._is_complete and not self._joined.join.is_combined
        return is_safe and not self._keys.isdisjoint(names)

    @cached_property
    def _groups(self) -> set[str]:
        """The words by which the map's properties gather its regions."""
        entries = self._joined.roster.entries.values()
        words = Counter(it for entry in entries for it in set(map(str, entry.properties.values())))
        return {
            fold(it) for it, uses in words.items() if uses > 1 and len(it) > 2 and it[0].isalpha()
        }

    @cached_property
    def _columns(self) -> list[int]:
        """Rates do not add up, so other columns are asked too."""
        columns = [*list(self._joined.columns)[-1:], *self._joined.numeric_columns]
        return list(dict.fromkeys(columns))[:COLUMNS_TRIED]

    @cached_property
    def _rows_by_time(self) -> dict[str, list[int]]:
        joined, rows = self._joined, dict[str, list[int]]()
        for row in sorted((*joined.join.regions, *joined.join.outside_rows, *joined.join.strays)):
            rows.setdefault(joined.time_of(row), []).append(row)
        return rows

    def _slice(self, row: int, column: int) -> "_Slice":
        which = time, _ = self._joined.time_of(row), column
        if which not in self._slices:
            self._slices[which] = _Slice(self._joined, self._rows_by_time[time], column)
        return self._slices[which]

    def _by_sums(self, row: int, is_wider: bool) -> Reason | None:
        """`is_wider` says that the map shows a small part of what the table covers."""
        slices = [self._slice(row, k) for k in self._columns]
        if self._is_complete and not is_wider and any(it.is_within(row) for it in slices):
            return Reason.TOTAL
        return next(filter(None, (it.reason(row) for it in slices)), None)

    def _are_groups(self, rows: Sequence[int]) -> bool:
        """Whether they divide the whole in another way, as Inner and Outer London do."""
        return len(rows) > 1 and any(
            (whole := math.fsum(self._slice(rows[0], k).values))
            and adds_up(self._joined.figures(rows, k), whole)
            for k in self._columns
        )


class _Slice:
    """One column at one time, in blocks of regions' rows with stray rows between them."""

    def __init__(self, joined: Joined, rows: Sequence[int], column: int) -> None:
        self._joined, self._column = joined, column
        known = joined.join.regions | joined.join.outside_rows
        self._rows = [row for row in rows if row in known]
        self.values = [joined.figure(row, column) or 0.0 for row in self._rows]
        self._drawn = math.fsum(joined.figures(set(rows) & joined.join.regions.keys(), column))
        self.least = min(self.values, default=0)
        self._sums = [0.0, *accumulate(self.values)]
        self._slack = rounding(self.values) / max(1, len(self.values))
        self._strays: dict[int, list[int]] = {}
        for row in rows:
            if row not in known:
                self._strays.setdefault(bisect(self._rows, row), []).append(row)
        self._cuts = sorted({0, len(self._rows), *self._strays})
        self._are_parts: dict[int, bool] = {}

    def is_within(self, row: int) -> bool:
        """Whether the row is as large as all the regions, and so their whole or a wider one."""
        value = self._joined.figure(row, self._column) or 0
        return len(self._rows) >= MANY and 0 < 0.99 * self._drawn <= value

    def reason(self, row: int) -> Reason | None:
        value, here = self._joined.figure(row, self._column), bisect(self._rows, row)
        if not value or len(self._rows) < 2:
            return None
        near = bisect(self._cuts, here)
        cuts = [0, len(self._rows), *self._cuts[max(0, near - BLOCKS_TRIED) : near + BLOCKS_TRIED]]
        for cut in cuts:
            count, total = abs(cut - here), abs(self._sums[cut] - self._sums[here])
            # Among small figures, a sum that is only near is as likely chance.
            slack = min(self._slack * (count + 1), NEAR * total) + NOISE * total
            if count > 1 and abs(total - abs(value)) <= slack:
                return Reason.TOTAL
        if here not in self._are_parts:
            parts = self._joined.figures(self._strays[here], self._column)
            beside = self.values[max(0, here - 1) : here + 1]
            self._are_parts[here] = len(parts) > 1 and math.fsum(parts) in beside
        return Reason.PART if self._are_parts[here] else None


def _check_structure(joined: Joined) -> set[int]:
    """Returns the rows that only repeat the header."""
    table, join = joined.table, joined.join
    used = {join.key, *joined.columns, *(k for k in (joined.time, joined.by) if k is not None)}
    headings = [{fold(name), *map(fold, others)} for name, others in _names(joined)]
    used |= {k for k, its in enumerate(headings) if its & set(map(fold, joined.keys.where))}
    report_short_lines(table, join.regions, used, joined.reading)
    _report_hidden(joined)
    return _repeated_headers(joined, used, headings)


def _names(joined: Joined) -> list[tuple[str, set[str]]]:
    return list(zip(joined.table.names, joined.table.other_names, strict=True))


def _repeated_headers(joined: Joined, used: Collection[int], headings: list[set[str]]) -> set[int]:
    """Stops at a header that gives the rows below it other columns, as in files pasted together."""
    table, join = joined.table, joined.join
    known = set[str]().union(*headings)
    keys = table.texts(join.key)
    suspects = {text for text in set(keys) if not text or fold(text) in known}
    rows = {row for row, text in enumerate(keys) if text in suspects}
    columns = [table.texts(k) for k in sorted(used)[:COLUMNS_SEARCHED_FOR_HEADER]]
    rows.update(row for row in join.strays for its in columns if fold(its[row]) in known)
    repeats, last = set(), max(join.regions)
    for row in sorted(rows):
        cells = {k: text_of(joined.cell(row, k)) for k in range(len(table.body.rows[row]))}
        words = [text for text in cells.values() if text]
        if row in join.regions or row in join.outside_rows or len(words) < 2:
            continue
        new = [text for text in words if fold(text) not in known]
        has_amount = any(is_number(text) and not is_time(text) for text in new)
        is_alike = len(words) - len(new) > 1 or (
            keys[row] and fold(keys[row]) in headings[join.key]
        )
        if has_amount or not is_alike:
            continue
        repeats.add(row)
        moved = [k for k in sorted(used) if cells.get(k) and fold(cells[k]) not in headings[k]]
        moved = [k for k in moved if k != join.key or cells[k] not in new]
        if moved and min(join.regions) < row < last and table.header_cells:
            raise InputError(
                f"{table.at(row)}: a second header has {quoted(cells[moved[0]])} where the first "
                f"has {quoted(table.names[moved[0]])}, so the rows below it would be misread. Give "
                "both parts the same columns, or put each in a file of its own."
            )
    return repeats


def _report_hidden(joined: Joined) -> None:
    table, body = joined.table, joined.table.body
    if joined.keys.hidden or not (body.hidden_rows or body.hidden_columns):
        return
    if rows := list(filter(table.is_hidden_row, joined.join.regions)):
        joined.reading.warnings.append(
            f"{table.source}: {body.unit}s that are hidden or filtered out are read too: "
            f"{listing(dict.fromkeys(body.numbers[row] for row in rows))}. "
            + advice("Set {hidden:skip} to leave them out, or {hidden:read} to keep them.")
        )
