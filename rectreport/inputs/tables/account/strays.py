"""Why a row that holds a number is no region's row, if that can be told."""

import math
import re
from bisect import bisect
from collections import Counter
from collections.abc import Mapping, Sequence
from enum import Enum
from functools import cache, cached_property
from itertools import accumulate

from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.inputs.regions.names import fold
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.sums import NOISE, adds_up, mentions_total, rounding
from rectreport.inputs.tables.keys.leftovers import AGGREGATE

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


class Reason(Enum):
    TOTAL = "rows left out as totals or groups"
    PART = "rows left out as parts of a region that has its own row"
    ELSEWHERE = "rows for places that are not on the map"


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
        if any(AGGREGATE.search(it) or NATION.fullmatch(it) for it in texts):
            return None if self._is_too_small(row) else Reason.TOTAL
        if any(map(self._is_part, texts)):
            return Reason.PART
        country = country_named(texts, joined)
        if country and (country == joined.country or self._is_complete):
            return Reason.TOTAL if country == joined.country else Reason.ELSEWHERE
        return Reason.TOTAL if not self._groups.isdisjoint(map(fold, texts)) else None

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
            if any(SUBDIVISION.match(code, end) for end in ends):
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
        columns = [*list(self._joined.columns)[-1:], *self._joined.numeric_columns()]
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
            slack = min(self._slack * (count + 1), total / 200) + NOISE * total
            if count > 1 and abs(total - abs(value)) <= slack:
                return Reason.TOTAL
        if here not in self._are_parts:
            parts = self._joined.figures(self._strays[here], self._column)
            beside = self.values[max(0, here - 1) : here + 1]
            self._are_parts[here] = len(parts) > 1 and math.fsum(parts) in beside
        return Reason.PART if self._are_parts[here] else None
