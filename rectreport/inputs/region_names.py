"""Recognising a region by its id, name or code: by exact tables, never by likeness."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from rectreport.common.grids import Cell
from rectreport.common.phrases import closest, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.context import Place

PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th", "ħ": "h"}
    | {"&": " and "}
)
UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})
HYPHENS = str.maketrans("_. ", "---")
DIGIT = re.compile("[0-9]")
WHOLE_NUMBER = re.compile(r"([0-9]+)([.,]0)?")
LATIN_ACCENTS = re.compile("[\u0300-\u036f]")
PUNCTUATION = re.compile(r"[\x00-/:-@\[-`{-\xbf\u02b9-\u02bf\u2000-\u206f\u3000\ufeff]+")
SPACE_APART_FROM_DIGITS = re.compile(r"(?<!\d) | (?!\d)")
LINKS = ("", "of", "ofthe", "de", "del", "dela", "du", "des", "d", "di", "do", "da", "van")
"""What may come between a word such as Province and the name, once folded."""
FOOTNOTE = re.compile(r"(\[\w{1,3}\]|\(\d{1,2}\)|\([a-z]\)|\s\d{1,2}[/)]|[¹²³⁰⁴-⁹⁽⁾]{1,4})$")


@lru_cache(maxsize=100_000)
def fold(text: str) -> str:
    """Text without its case, accents, padding, punctuation or leading zeros."""
    text = text.strip()
    if number := WHOLE_NUMBER.fullmatch(text.lstrip("'")):
        return number[1].lstrip("0") or "0"
    if text.startswith("-") and re.fullmatch(r"-[0-9]+", text):
        return text
    if text.isascii():  # a short cut, to the same result
        plain = text.lower().replace("&", " and ")
    else:
        plain = LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
        plain = plain.translate(PLAIN_LETTERS)
    words = PUNCTUATION.sub(" ", plain).split()
    if len(words) > 1:
        words = ["saint" if word == "st" else word for word in words if word != "the"]
    return SPACE_APART_FROM_DIGITS.sub("", " ".join(words)) or text


def has_word(text: str, word: str) -> bool:
    """Whether some word of the text starts with it. Two letters are a code, and start nothing."""
    words, wanted = text.replace("-", " ").split(), fold(word)
    tails = (fold(" ".join(words[k:])) for k in range(len(words)))
    return len(wanted) > 2 and any(tail.startswith(wanted) for tail in tails)


def _unpadded(code: str) -> str:
    """NV-01 as NV-1. The separator stays, since Eurostat's SE01 is neither SE1 nor ISO's SE-01."""
    return re.sub(r"-0+(?=\d)", "-", re.sub(r"[-–_/: ]+", "-", code.casefold()))


def _word_count(text: str) -> int:
    return len(PUNCTUATION.sub(" ", text).split())


@dataclass(frozen=True)
class Edition:
    """Which map a file from `rectreport download` holds."""

    name: str
    year: str
    ids_for: Callable[[str], Sequence[str]] = field(default=lambda _: (), compare=False)
    """The ids that a key could stand for, if its regions' keys follow a pattern."""

    @property
    def is_nuts(self) -> bool:
        return self.name.startswith("nuts-")


@dataclass(frozen=True)
class KnownRegion:
    """A region before anything is measured."""

    id: str
    name: str
    short: str | None = None
    aliases: tuple[str, ...] = ()
    properties: Mapping[str, Any] = field(default_factory=dict)
    members: tuple[str, ...] = ()
    """The ids of the regions that were merged to make it."""
    words: tuple[str, ...] = ()
    """Words such as Province, which may stand before or after any of its names."""
    is_id_exact: bool = False
    """Whether the id needs its hyphen: ISO's PL-22 and Eurostat's PL22 are different regions."""
    more_properties: tuple[Mapping[str, Any], ...] = ()
    """Those of the further features that have its id."""
    codes: Mapping[str, str] = field(default_factory=dict)
    """Properties that number it, if its id was guessed and so may be a mere row number."""
    atlas: str = ""
    """The built-in map that it is from."""
    is_country: bool = False
    """Whether that map is one of countries."""
    former_ids: tuple[str, ...] = ()
    """ISO codes that it once had, and that no other region has now. They need their hyphens."""
    schemes: tuple[tuple[str, str], ...] = ()
    """Its codes in lists that clash with ISO's, each after the list's name."""
    cells: tuple[Cell, ...] = ()
    """Of its hexes, on a HexJSON map."""
    edition: Edition | None = None

    @property
    def label(self) -> str:
        return self.name if self.name == self.id else f"{self.name} ({self.id})"


class Roster:
    """The regions that are drawn, and those that are known but not drawn."""

    def __init__(self, drawn: Sequence[KnownRegion], others: Sequence[KnownRegion] = ()) -> None:
        self.drawn = {entry.id: entry for entry in drawn}
        self.others = tuple(others)
        self.entries = {entry.id: entry for entry in (*others, *drawn)}
        self.wanted = {*self.drawn, *(member for entry in drawn for member in entry.members)}
        """The ids whose values are needed."""
        self._found: dict[str, tuple[str, ...]] = {}

    def matches(self, key: str) -> tuple[str, ...]:
        """The ids that a key could mean: one if it is clear, and none if it is unknown."""
        if key not in self._found:
            self._found[key] = self._look_up(key.strip())
        return self._found[key]

    def resolve(self, key: str, place: Place) -> str:
        """The id of the drawn region that a key of the project file names."""
        found = self.matches(key)
        if len(found) > 1:
            raise InputError(f"{place}: {quoted(key)} could be {listing(found)}. Give its id.")
        if not found:
            close = closest(key, (text for e in self.drawn.values() for text in (e.name, e.id)))
            hint = f"Did you mean {quoted(close)}?" if close else f"Ids: {listing(self.drawn)}."
            raise InputError(f"{place}: there is no region {quoted(key)}. {hint}")
        if found[0] not in self.drawn:
            raise InputError(f"{place}: {self.entries[found[0]].label} is not on the map.")
        return found[0]

    def _look_up(self, key: str) -> tuple[str, ...]:
        if key in self.entries:
            return (key,)
        hyphenated = key.upper().translate(HYPHENS)
        if hyphenated in self.entries and self.entries[hyphenated].is_id_exact:
            return (hyphenated,)
        found = self._by_name.get(key) or self._by_padded_code.get(key)
        found = found or self._by_former_id.get(hyphenated)
        for spelling in dict.fromkeys((key, FOOTNOTE.sub("", key))):
            folded = fold(spelling)
            found = found or self._by_name_or_alias(folded, spelling)
            found = found or self._without_word(folded, spelling)
        if not found and DIGIT.search(key):
            found = self._by_unpadded.get(_unpadded(key))
        if not found and self.edition:
            found = {id: None for id in self.edition.ids_for(key) if id in self.entries}
        return tuple([id for id in found or () if id in self.wanted] or found or ())

    def _by_name_or_alias(self, folded: str, key: str) -> dict[str, None]:
        """A name beats another's alias, unless words run together: Cass, IA is not Cassia."""
        named, aliased = self._by_folded.get(folded, {}), self._by_alias.get(folded, {})
        if not named or aliased.keys() <= named.keys():
            return named or aliased
        spelt = {
            id: None
            for id in aliased
            for text in (self.entries[id].name, *self.entries[id].aliases)
            if fold(text) == folded and _word_count(text) == _word_count(key)
        }
        is_by_id = any(fold(id) == folded for id in named)
        return spelt if spelt and not is_by_id and named.keys().isdisjoint(spelt) else named

    def _without_word(self, folded: str, key: str) -> dict[str, None]:
        """The regions that a key names along with a word that suits them, as in Moscow Oblast."""
        words = self._by_word
        if not (folded.startswith(every := tuple(words)) or folded.endswith(every)):
            return {}
        after = [(word, folded.removesuffix(word)) for word in words if folded.endswith(word)]
        before = [
            (word, folded.removeprefix(word).removeprefix(link))
            for word in words
            if folded.startswith(word)
            for link in LINKS
        ]
        # Tokyo-to is Tokyo and a word before it is a word and Kyoto.
        for readings in (after, before):
            found = {
                id: None
                for word, rest in readings
                # Regions is not the region S.
                if len(rest) > 2 or not rest.isascii() or rest == fold(key.split()[-1])
                for id in (*self._by_folded.get(rest, ()), *self._by_alias.get(rest, ()))
                if id in words[word]
            }
            if found:
                return found
        return {}

    @property
    def is_of_countries(self) -> bool:
        return next(iter(self.entries.values())).is_country

    @property
    def edition(self) -> Edition | None:
        """If the map was downloaded."""
        return next((entry.edition for entry in self.entries.values()), None)

    @property
    def is_of_hexes(self) -> bool:
        return any(entry.cells for entry in self.entries.values())

    @cached_property
    def by_code(self) -> dict[str, dict[str, tuple[str, str]]]:
        """For each of the entries' `codes`, and each folded value: its spelling and whose it is."""
        return self._by_list(lambda entry: entry.codes.items())

    @cached_property
    def by_scheme(self) -> dict[str, dict[str, tuple[str, str]]]:
        """The same as `by_code`, for the entries' `schemes`."""
        return self._by_list(lambda entry: entry.schemes)

    def _by_list(
        self, codes: Callable[[KnownRegion], Iterable[tuple[str, str]]]
    ) -> dict[str, dict[str, tuple[str, str]]]:
        index: dict[str, dict[str, tuple[str, str]]] = {}
        for entry in self.entries.values():
            for name, code in codes(entry):
                index.setdefault(name, {})[fold(code)] = code, entry.id
        return index

    @cached_property
    def bare_city_names(self) -> set[str]:
        """Folded, what comes before City in the names that have it."""
        names = (entry.name for entry in self.entries.values())
        return {fold(name.partition(" City")[0]) for name in names if " City" in name}

    @cached_property
    def _by_former_id(self) -> dict[str, dict[str, None]]:
        return self._index(lambda entry: entry.former_ids)

    @cached_property
    def _by_unpadded(self) -> dict[str, dict[str, None]]:
        return self._index(lambda e: (_unpadded(it) for it in (e.id, e.name) if DIGIT.search(it)))

    @cached_property
    def _by_padded_code(self) -> dict[str, dict[str, None]]:
        return self._index(lambda entry: (it for it in entry.codes.values() if it[:1] == "0"))

    @cached_property
    def _by_word(self) -> dict[str, dict[str, None]]:
        folded = {word: fold(word) for word in {w for e in self.entries.values() for w in e.words}}
        return self._index(lambda entry: map(folded.__getitem__, entry.words))

    @cached_property
    def _by_name(self) -> dict[str, dict[str, None]]:
        return self._index(lambda entry: [entry.name])

    @cached_property
    def _by_folded(self) -> dict[str, dict[str, None]]:
        return self._index(lambda e: map(fold, (e.name,) if e.is_id_exact else (e.id, e.name)))

    @cached_property
    def _by_alias(self) -> dict[str, dict[str, None]]:
        return self._index(lambda e: map(fold, (e.name.translate(UMLAUTS), *e.aliases)))

    def _index(self, keys: Callable[[KnownRegion], Iterable[str]]) -> dict[str, dict[str, None]]:
        index: dict[str, dict[str, None]] = {}
        for entry in self.entries.values():
            for key in filter(None, keys(entry)):
                index.setdefault(key, {})[entry.id] = None
        return index
