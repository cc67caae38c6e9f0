"""How well a table's column, or pair of columns, fits one built-in map."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.hints import AGGREGATE
from rectreport.inputs.region_names import fold
from rectreport.inputs.starter.elections import lists_people
from rectreport.inputs.starter.rows import COLUMNS_TRIED, MOST_CATEGORIES, holds_times
from rectreport.inputs.starter.sheets import LETTER, Source
from rectreport.inputs.tables.numbers import is_numeric, parse, undress
from rectreport.inputs.tables.table import DataTable

KEYS_TRIED = 4000
MOSTLY = 0.7
NEARLY_ALL = 0.9
LEAST_FIT = 0.55
"""The least product of the share of rows that match and the share of the map that has rows."""
FEWEST_LONG_NUMBERS = 10
CLOSE_SUM = 0.0005
DIRECTION = re.compile(
    r"(?:(?:north|south|east|west|nord|sud|est|ouest)(?:ern)?|cent(?:ral|re|er)|capital|far|city)+"
    r"(?:region|province|district|division)?"
)
CITY_HEADING = re.compile(r"(?i)\b(city|cities|town|stadt|ville|ciudad|città|cidade)\b")

STATE_HEADING = re.compile(r"(?i)state|^st(name|fp|usps)?$")
COUNTY_HEADING = re.compile(r"(?i)county|cty|parish|admin2|^name$")


@dataclass(frozen=True)
class KeyMatch:
    about: BuiltinMap
    table: DataTable
    column: int
    meanings: Mapping[str, tuple[str, ...]]
    """The ids that each of the column's texts could mean."""

    @cached_property
    def within(self) -> tuple[str, ...]:
        """The groups that the rows are all of, if they fill those and not the map."""
        found = [ids for ids in self.meanings.values() if ids]
        required = self._required(())
        if self.about.is_of_countries or len(found) >= NEARLY_ALL * len(required):
            return ()
        if self.whole_groups:
            return ()
        entries = builtin_roster(self.about.name).entries
        for property in self.about.groups:
            groups = [{entries[id].properties[property] for id in ids} for ids in found]
            chosen = {group for its in groups if len(its) == 1 for group in its}
            votes = Counter(group for its in groups for group in its)
            wanted = tuple(sorted(chosen or [group for group, _ in votes.most_common(1)]))
            # One stray is allowed if it is a total: a state's name may be a county's elsewhere.
            inside = sum(not its.isdisjoint(wanted) for its in groups)
            size = len(self._required(wanted))
            if inside + 1 >= len(found) and MOSTLY * size <= inside and size < len(required):
                return wanted if all(wanted) else ()
        return ()

    @cached_property
    def whole_groups(self) -> dict[str, list[str]]:
        """The keys that name a group in place of its regions, if with them the map is complete."""
        found = {id for ids in self.meanings.values() for id in ids}
        strays = {fold(text): text for text, ids in self.meanings.items() if not ids}
        drawn, required = builtin_roster(self.about.name).drawn, self._required(())
        for property, groups in self.about.groups.items() if strays else ():
            wholes: dict[str, list[str]] = {}
            for group, spellings in groups.items():
                names = (fold(it) for it in (group, *spellings.split("|")) if len(it) > 3)
                if text := next(filter(None, map(strays.get, names)), None):
                    ids = [id for id in drawn if drawn[id].properties[property] == group]
                    wholes |= {text: ids} if found.isdisjoint(ids) and len(ids) > 1 else {}
            if wholes and required <= found.union(*wholes.values()):
                return wholes
        return {}

    @cached_property
    def is_one_level(self) -> bool:
        """Whether the other rows are smaller places or totals, as their numbers show."""
        table, keys = self.table, self.table.texts(self.column)
        if self.covered < NEARLY_ALL or not 2 < len(self.matched) <= len(self.ids) + 1:
            return False
        others = [k for k in range(len(table.names))[:COLUMNS_TRIED] if k != self.column]
        for k in [k for k in others if is_numeric(table, k)][:5]:
            sums: dict[str, float] = {}
            for key, text in zip(keys, table.texts(k), strict=True):
                digits = undress(text)[0]
                sums[key] = sums.get(key, 0) + (parse(digits, ".") or parse(digits, ",") or 0)
            whole = sum(sums.pop(key, 0) for key in self.matched)
            # The largest is the country's own row, if it has one.
            rivals = max(sums.values(), default=0), sum(sums.values())
            if whole * CLOSE_SUM > 1 and any(abs(it / whole - 1) < CLOSE_SUM for it in rivals):
                return True
        return False

    def _required(self, within: tuple[str, ...]) -> set[str]:
        drawn = builtin_roster(self.about.name).drawn
        if within:
            return {
                id
                for id, entry in drawn.items()
                if any(entry.properties[name] in within for name in self.about.groups)
            }
        return drawn.keys() - set(self.about.optional)

    @cached_property
    def matched(self) -> dict[str, tuple[str, ...]]:
        """The texts that name a region, with the ids that are left once `within` is applied."""
        if not self.within:
            return {text: ids for text, ids in self.meanings.items() if ids}
        inside = self._required(self.within)
        left = {
            text: tuple(filter(inside.__contains__, ids)) for text, ids in self.meanings.items()
        }
        return {text: ids for text, ids in left.items() if ids}

    @cached_property
    def ids(self) -> set[str]:
        return {ids[0] for ids in self.matched.values()}

    @cached_property
    def explained(self) -> float:
        """The share of the keys that name a region, leaving aside totals and footnotes."""
        wide = zip(self.table.texts(self.column), self.table.body.rows, strict=True)
        keys = {text for text, row in wide if text and sum(cell != "" for cell in row) > 1}
        own = {fold(self.about.place), *map(fold, self.within)}
        strays = [text for text in keys & self.meanings.keys() if text not in self.matched]
        totals = sum(bool(AGGREGATE.search(text)) or fold(text) in own for text in strays)
        # In a table of another country's regions, every key may have the word Region.
        unknown = len(strays) - min(totals, len(self.matched) // 2 + 1)
        return len(self.matched) / (len(self.matched) + unknown)

    @cached_property
    def covered(self) -> float:
        required = self._required(self.within)
        return len(self.ids & required) / len(required)

    @cached_property
    def is_evidence(self) -> bool:
        """Whether the matches are more than numbers, single letters and points of the compass."""
        heading = self.table.names[self.column]
        words = map(fold, filter(LETTER.search, self.matched))
        telling = sum(len(word.encode()) > 1 and not DIRECTION.fullmatch(word) for word in words)
        if 2 * telling > len(self.matched) or (telling and self.covered >= NEARLY_ALL):
            return True
        if self.table.key_parts:
            return True
        if self.about.long_numbers and len(self.ids) >= FEWEST_LONG_NUMBERS:
            return self.explained >= NEARLY_ALL
        if not re.search(self.about.numbered_under or "^\0", heading, re.IGNORECASE):
            return False
        is_named = bool(re.search("(?i)fips|geo|iso|m49", heading))
        return is_named or min(self.covered, self.explained) >= NEARLY_ALL

    @cached_property
    def finer(self) -> str | None:
        """A column of smaller places, if the rows are of those and this one says where they lie."""
        table, keys = self.table, self.table.texts(self.column)
        if lists_people(table, self.column):
            return None
        rows = [row for row, key in enumerate(keys) if key in self.matched][:5000]
        others = [k for k in range(len(table.names))[:COLUMNS_TRIED] if k != self.column]
        times = [k for k in others if holds_times(table, k, rows)]
        labels = [k for k in others if k not in times and not is_numeric(table, k)]
        for k in labels:
            if k < self.column and CITY_HEADING.fullmatch(table.names[k]):
                return table.names[k]

        def count(*columns: int) -> int:
            return len({tuple(table.texts(k)[row] for k in columns) for row in rows})

        kinds = [(k,) for k in labels if count(k) <= MOST_CATEGORIES and 2 * count(k) < len(rows)]
        if any(count(self.column, *times, *kind) == len(rows) for kind in [(), *kinds]):
            return None
        for k in labels:
            if MOSTLY * count(k, self.column) < count(k) > count(self.column) / NEARLY_ALL + 1:
                return table.names[k]
        return None

    @property
    def is_unambiguous(self) -> bool:
        return all(len(ids) == 1 for ids in self.matched.values())

    @property
    def has_own_rows(self) -> bool:
        """Whether the table is of these regions, and not of places that lie in them."""
        return (self.explained >= MOSTLY or self.is_one_level) and not self.finer

    @property
    def is_sure(self) -> bool:
        if not self.is_evidence or self.whole_groups or not self.has_own_rows:
            return False
        if self.explained < MOSTLY:
            return True
        if self.explained * self.covered >= LEAST_FIT:
            return True
        if self.about.divides:
            return self.explained >= NEARLY_ALL and self.is_unambiguous
        if not self.about.is_familiar or CITY_HEADING.search(self.table.names[self.column]):
            return False
        return len(self.ids) >= 5 or self.explained >= NEARLY_ALL

    @property
    def score(self) -> float:
        heading = self.about.heading or self.about.kind[:5]
        is_headed = bool(re.search(heading, self.table.names[self.column], re.IGNORECASE))
        return self.explained * (3 + self.covered) / 4 + 0.1 * is_headed

    def __str__(self) -> str:
        where = f" in {', '.join(self.within[:4])}" if self.within else ""
        drawn = self.ids & builtin_roster(self.about.name).drawn.keys()
        size = len(self._required(self.within) | drawn)
        return (
            f"{self.table.names[self.column]!r} names {len(drawn):,} of {size:,} "
            f"{self.about.kind.partition(',')[0]}{where}, with {len(self.matched):,} of its "
            f"{len(self.meanings):,} keys"
        )

    def settled_namesakes(self) -> Iterator[tuple[str, str]]:
        """Each key that could be two regions, with the one that no other row is for."""
        taken = {ids[0] for ids in self.matched.values() if len(ids) == 1}
        for text, ids in self.matched.items():
            if len(ids) > 1 and len(free := set(ids) - taken) == 1:
                yield text, free.pop()


def by_state_and_county(source: Source, about: BuiltinMap, table: DataTable) -> list[KeyMatch]:
    """The first pair of columns that fits. Numbers come first: Utah's total is not Utah County."""
    states, counties = (
        [k for k, name in enumerate(table.names) if heading.search(name)][:3]
        for heading in (STATE_HEADING, COUNTY_HEADING)
    )
    pairs = [pair for pair in product(states, counties) if pair[0] != pair[1]]
    for pair in sorted(pairs, key=lambda it: -sum(is_numeric(table, k) for k in it)):
        match = _by_pair(source, about, [table.names[k] for k in pair])
        if match.matched and match.is_sure:
            return [match]
    return []


def with_territories(source: Source, match: KeyMatch) -> KeyMatch:
    """Greenland's row may say Denmark, and have its own name in a column that is mostly blank."""
    table, roster = match.table, builtin_roster(match.about.name)
    countries = table.texts(match.column)
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        if k != match.column and "" in table.texts(k) and not is_numeric(table, k):
            pairs = {it for it in zip(table.texts(k), countries, strict=True) if all(it)}
            if any(
                roster.matches(", ".join(it)) not in ((), roster.matches(it[1])) for it in pairs
            ):
                return _by_pair(source, match.about, [name, table.names[match.column]])
    return match


def _by_pair(source: Source, about: BuiltinMap, names: list[str]) -> KeyMatch:
    roster = builtin_roster(about.name)
    joined = source.open(roster, names)
    column = len(joined.names) - 1
    meanings = {text: (text,) if text in roster.entries else () for text in joined.texts(column)}
    return KeyMatch(about, joined, column, meanings)
