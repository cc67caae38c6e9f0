"""The rows that are about to be added, and what can be said against that."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from unicodedata import normalize

from rectreport.inputs.hints import PARTY, SEATS, VOTES, words_of
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.times import is_time

Group = tuple[int, list[int]]
"""A column, and the rows that one region has in one panel."""

GROUPS_SAMPLED, ROWS_SAMPLED = 30, 20_000


@dataclass(frozen=True)
class Objection:
    row: int
    reason: str
    fix: str
    is_mended: bool = False
    """Whether the rows at fault have been left out, so that the sums are right."""
    where: Mapping[str, str] = field(default_factory=dict)
    where_not: Mapping[str, list[str]] = field(default_factory=dict)
    """Either of these, if given, settles it."""


def usual_spellings(names: Iterable[str]) -> dict[str, str]:
    """For each name, the commonest of those that differ from it only as Lab, LAB and Lab. do."""
    commonest: dict[str, str] = {}
    return {
        name: commonest.setdefault(normalize("NFKC", name).casefold().rstrip("."), str(name))
        for name, _ in Counter(names).most_common()
    }


class Addends:
    """Rows that must not be added are taken out of the caller's own groups."""

    def __init__(self, joined: Joined, groups: Sequence[Group]) -> None:
        self.joined, self.names = joined, joined.table.names
        parts = [] if joined.by is None else joined.table.texts(joined.by)
        usual = usual_spellings(parts[row] for row in joined.join.regions if parts)
        self._parts = [usual.get(it, it) for it in parts]
        self._every = groups
        self.groups = [it for it in groups if len(it[1]) > 1]
        self.are_counted = getattr(joined.keys, "aggregate", None) == "count"
        self.words = [
            k
            for _, (row, *_) in self.groups[:1]
            for k in joined.facets
            if k not in joined.numeric_columns or is_time(self.texts(k)[row])
        ]
        """The columns that label the rows in words or times."""
        self.words += [] if joined.by is None else [joined.by]
        header = " ; ".join(map(words_of, self.names))
        self.is_election = any(it.search(header) for it in (PARTY, VOTES, SEATS))
        some = self.groups[:: len(self.groups) // GROUPS_SAMPLED + 1]
        before = accumulate((len(rows) for _, rows in some), initial=0)
        self.sample = [it for it, count in zip(some, before, strict=False) if count < ROWS_SAMPLED]
        self._figures = {
            (k, row): it for k, its in self.sample for row in its if (it := joined.figure(row, k))
        }
        sampled = {row for _, row in self._figures}
        self.labelling = [
            k
            for k in joined.facets
            if k in self.words or 2 * len({self.texts(k)[row] for row in sampled}) <= len(sampled)
        ]
        """The columns of words, and of numbers that recur as codes do."""

    def texts(self, column: int) -> list[str]:
        """Each part has one spelling."""
        return self._parts if column == self.joined.by else self.joined.table.texts(column)

    def sampled_figures(self) -> list[dict[int, float]]:
        """For each group of the sample, those other than 0, by row."""
        known = self._figures
        return [{row: known[k, row] for row in its if (k, row) in known} for k, its in self.sample]

    def labels(self, facet: int, pattern: re.Pattern[str]) -> set[str]:
        texts = set(self.texts(facet))
        return {it for it in texts if len(texts) < ROWS_SAMPLED and pattern.fullmatch(words_of(it))}

    def split(self, rows: Iterable[int], *facets: int | None) -> list[list[int]]:
        """Into the sets that are alike in these columns."""
        columns = [self.texts(k) for k in facets if k is not None]
        alike: dict[tuple[str, ...], list[int]] = {}
        for row in rows:
            alike.setdefault(tuple(its[row] for its in columns), []).append(row)
        return list(alike.values())

    def cases(self, facet: int, less: Collection[int] = ()) -> list[dict[str, list[float]]]:
        """Some regions' figures by their labels in a column, as the judge of sums takes them."""
        cases: list[dict[str, list[float]]] = []
        for figures in self.sampled_figures():
            cases.append({})
            for row in (row for row in figures if row not in less):
                cases[-1].setdefault(self.texts(facet)[row], []).append(figures[row])
        return cases

    def labelled(self, facet: int, labels: Collection[str]) -> set[int]:
        """The rows with these labels, in the groups that have others too."""
        texts, found = self.texts(facet), set[int]()
        for _, rows in self.groups if labels else ():
            own = [row for row in rows if texts[row] in labels]
            found.update(own if len(own) < len(rows) else ())
        return found

    def leave_out(self, unwanted: Collection[int]) -> None:
        for _, rows in self.groups if unwanted else ():
            rows[:] = [row for row in rows if row not in unwanted]

    def mend(self, unwanted: Collection[int], reason: str, facet: int | None = None) -> Objection:
        """Leaves rows out. If their labels in a column mark just those, they are the remedy."""
        self.leave_out(unwanted)
        fix, where_not = "Remove them from the table", {}
        if facet is not None:
            texts = self.joined.table.texts(facet)
            labels = dict.fromkeys(texts[row] for row in sorted(unwanted))
            if not any(texts[row] in labels for _, rows in self._every for row in rows):
                where_not = {self.names[facet]: list(labels)}
                fix = advice("Confirm that with {where_not}", where_not=where_not)
        fix = "Such rows are left out. " + fix + advice(", or keep them with {adds_up:true}.")
        return Objection(min(unwanted), reason, fix, is_mended=True, where_not=where_not)
