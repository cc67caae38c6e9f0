"""What each column of an election table is for, by its heading and its cells."""

import re
from collections import Counter
from collections.abc import Collection, Mapping

from rectreport.common.customary import party_colours
from rectreport.inputs.starter import columns
from rectreport.inputs.starter.rows import COLUMNS_TRIED, holds_times
from rectreport.inputs.starter.wording import words_of
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import split_at_time

WINNER = re.compile(
    r"\b(winn(er|ing)\w*|won by|first( party|\d+)?$|held by|(wahl)?sieger|gewinner|vainqueur"
    r"|ganador|vincitore|winnaar|vencedor)"
)
PARTY = re.compile(
    r"\b(party\w*|parties|partei|parti|partido|partito|partij|partia|fraktion|fractie|faction"
    r"|caucus|eu ?group|(political|parliamentary|ep) (group|affiliation)|groupe politique)\b"
    r"|政党|党派"
)
NOT_THE_WINNER = re.compile(r"\b(second|runner|third|previous|former|last|prev|loser)")
SEATS = re.compile(
    r"\b(seats|electoral( college)? votes|electors|ev|mandates?|delegates|members|meps|mps"
    r"|representatives|sitze|sièges|escaños|seggi|zetels|mandatos|mandaty|cadeiras)\b|議席|席位"
)
VOTES = re.compile(r"votes\b|\b(vote count|\w*stimmen|voix|votos|voti|stemmen|głosy)\b|得票")
NO_SIZE = re.compile(
    r"\b(majority|margin|swing|lead|change|turnout|age|born|birth\w*|since|terms?|district|seat"
    r"|class|phone|congress)(\b|\d)"
)
SINGLE_SEAT = re.compile(r"constituenc|\bpcon|\briding|wahlkreis|circonscription|\bseat\b")
PERSON = re.compile(
    r"\b(\w*name|candidat\w*|kandidat\w*|member|mp|mep|nom|nombre|nome|naam|representative|senator"
    r"|district|constituency|riding|wahlkreis|circonscription)\b"
)
SMALL_PLACE = re.compile(r"\b(count(y|ies)|city|town|municip\w+|precinct|ward|gemeinde|commune)\b")
OF_A_PERSON = re.compile(r"\b(birth\w*|born|dob|since|start\w*|end\w*|first|elected|from|until)\b")
CHAMBER = re.compile(r"chamber|house|office|type|kammer|chambre|cámara")
ELECTED = re.compile(r"(is )?(elected|won|winner|sitting|current|active|in office|gewählt|élu)")
YES, NO = {"true", "yes", "y", "1", "x", "ja", "oui"}, {"false", "no", "n", "0", "", "nein", "non"}
MOST_PARTIES, MOST_COLOURS = 300, 20


def lists_people(table: DataTable, key: int) -> bool:
    """Whether its rows are members or candidates, whose names are not those of smaller places."""
    headings = [words_of(name) for k, name in enumerate(table.names[:COLUMNS_TRIED]) if k != key]
    has = [any(map(it.search, headings)) for it in (PARTY, PERSON, SMALL_PLACE)]
    return has == [True, True, False]


class Roles:
    def __init__(self, table: DataTable, regions: Mapping[int, str], key: int) -> None:
        self.table, self.regions = table, regions
        tried = range(len(table.names))[:COLUMNS_TRIED]
        self.words = {
            k: words_of(table.names[k]) for k in tried if k != key and k not in table.key_parts
        }
        self.time = self._time()
        self.elected = self._elected()
        free = [k for k in self.words if k not in (self.time, self.elected)]
        self.texts = [k for k in free if not is_numeric(table, k)]
        amounts = columns.amount_columns(table, list(regions), {key, *table.key_parts})
        amounts = [k for k in amounts if k in free and not holds_times(table, k, list(regions))]
        self.rates = [
            k
            for k in amounts
            if columns.looks_like_rate(table.names[k]) or any("%" in it for it in self.kinds(k))
        ]
        self.sizes = [k for k in amounts if k not in self.rates + self.headed(NO_SIZE, amounts)]
        """The columns of numbers that could size a region."""

    def kinds(self, column: int) -> list[str]:
        """The different texts in a column, from the commonest."""
        counts = Counter(map(self.table.texts(column).__getitem__, self.regions))
        return [text for text, _ in counts.most_common() if text]

    def headed(self, pattern: re.Pattern[str], among: Collection[int]) -> list[int]:
        return [k for k in among if pattern.search(self.words[k])]

    def parties(self) -> list[int]:
        """The columns that name parties, the likeliest first."""

        def merit(k: int) -> tuple[bool, ...]:
            words = self.words[k]
            is_known = bool(party_colours(self.kinds(k)))
            return bool(WINNER.search(words)), is_known, bool(PARTY.search(words))

        found = [
            k
            for k in self.texts
            if 0 < len(self.kinds(k)) <= MOST_PARTIES and not NOT_THE_WINNER.search(self.words[k])
            if any(merit(k)) and not (WINNER.search(self.words[k]) and self._names_people(k))
        ]
        return sorted(found, key=lambda k: (merit(k), -len(self.kinds(k))), reverse=True)

    def dated(self, among: Collection[int]) -> dict[int, str]:
        """Those whose headings differ only in a time, if there are several."""
        split = {k: it for k in among if (it := split_at_time(self.table.names[k]))}
        frame = next((it[::2] for it in split.values()), None)
        times = {k: it[1] for k, it in split.items() if it[::2] == frame}
        return times if len(set(times.values())) == len(times) > 1 else {}

    def repeats(self, *by: int | None) -> bool:
        """Whether some rows of one region and time are alike in these columns too."""
        texts = [self.table.texts(k) for k in (self.time, *by) if k is not None]
        slots = {(id, *(its[row] for its in texts)) for row, id in self.regions.items()}
        return len(slots) < len(self.regions)

    def varies(self, column: int) -> bool:
        """Within a region and time, which a total on every row does not."""
        texts = self.table.texts(column)
        times = texts if self.time is None else self.table.texts(self.time)
        slots: dict[tuple[str, str], set[str]] = {}
        for row, id in self.regions.items():
            slots.setdefault((id, "" if self.time is None else times[row]), set()).add(texts[row])
        return any(len(its) > 1 for its in slots.values())

    def _names_people(self, column: int) -> bool:
        return len(self.kinds(column)) > max(MOST_COLOURS, len(self.regions) / 2)

    def _time(self) -> int | None:
        """Each election has rows for most regions. A year of birth does not."""
        count, rows = len(set(self.regions.values())), list(self.regions)
        for k, words in self.words.items():
            if not OF_A_PERSON.search(words) and holds_times(self.table, k, rows):
                texts = self.table.texts(k)
                pairs = {(texts[row], id) for row, id in self.regions.items()}
                if 2 * len(pairs) > count * len(self.kinds(k)):
                    return k
        return None

    def _elected(self) -> int | None:
        """In a list of candidates, the column that marks those who won."""
        for k, words in self.words.items():
            marks = {self.table.texts(k)[row].lower() for row in self.regions}
            if ELECTED.fullmatch(words) and marks <= YES | NO and marks & YES and marks & NO:
                return k
        return None
