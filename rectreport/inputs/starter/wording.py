"""Titles and ids from what a table says of itself, and the language that it is in."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from babel import Locale

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.atlas.translations import translated
from rectreport.inputs.reading import Reading
from rectreport.inputs.regions.names import Entry, Roster, fold
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.settings.rules import WINDOWS_DEVICE
from rectreport.inputs.tables.formats import read_grid
from rectreport.inputs.tables.grid import text_of
from rectreport.inputs.tables.table import Table

LONGEST_TITLE = 80
SUBJECT_HEADING = re.compile(r"(indicator|series|variable|measure|subject)( name| label)?")
NO_TITLE = re.compile(r"(?i)row headers|^[\w -]+:\s*[\d-]+\w*$|^(source|quelle|note|last update)")
PLAIN_NAME = re.compile(r"data(set)?|table|export|download|sheet|book|file|untitled|output|values?")
ENGLISH_HEADING = re.compile(
    r"\b(state|county|country|year|value|cases|deaths|people|votes|count|amount|of|the)\b"
)


def _spaced(heading: str) -> str:
    heading = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z]{2})(?=\d{4})|_", " ", heading)
    return " ".join(re.sub(r"(?i)^pop(\b\.? ?|(?=est))", "Population ", heading).split())


def words_of(heading: str) -> str:
    return _spaced(heading).lower().replace(".", " ").strip()


def readable(heading: str) -> str:
    """A heading as a title. Short words in capitals are taken for acronyms."""
    text = re.sub(
        r"\b(?=[A-Z]?[AEIOU]|[A-Z]{6})[A-Z]{5,}\b", lambda found: found[0].lower(), _spaced(heading)
    )
    text = re.sub(r"\b(gdp|co2|us|uk|eu)\b", lambda found: found[0].upper(), text)
    return text[:1].upper() + text[1:]


def free_id(title: str, taken: Collection[str]) -> str:
    stem = re.sub(r"[\W_]+", "-", title.lower())[:40].strip("-") or "values"
    stem = f"{stem}-values" if WINDOWS_DEVICE.fullmatch(stem) else stem
    ids = (stem, *(f"{stem}-{k}" for k in range(2, len(taken) + 2)))
    return next(id for id in ids if id not in taken)


def stated_subject(table: Table, rows: Sequence[int]) -> str | None:
    """What a column such as `Indicator Name` says that all these rows are of."""
    for k, name in enumerate(table.names):
        if SUBJECT_HEADING.fullmatch(words_of(name)):
            subject, *others = {table.texts(k)[row] for row in rows}
            if subject and not others:
                return readable(subject)
    return None


def printed_title(path: Path, table: Table, roster: Roster) -> str | None:
    """A line of words on its own, above the header."""
    if table.body.unit == "column" or table.body.numbers[0] <= 2:
        return None
    names = [text for entry in roster.drawn.values() for text in (entry.name, *entry.aliases)]
    keys = TableKeys(file=str(path))
    grid = read_grid(path, keys, Reading(Path()), names, lambda text: bool(roster.matches(text)))
    for row, number in zip(grid.rows[:20], grid.numbers, strict=False):
        cells = [text for cell in row if (text := text_of(cell))]
        if number >= table.body.numbers[0] or len(set(cells)) != 1 or cells[0] in table.names:
            continue
        text = re.sub(r"(?i)^tab\w* [\w.-]*\d[.:]? *", "", " ".join(cells[0].split()))
        if len(text) > LONGEST_TITLE:
            text = re.split(r":| for | by |\. ", text)[0]
        if " " in text and len(text) <= LONGEST_TITLE and not NO_TITLE.search(text):
            return text
    return None


def file_title(path: Path) -> str | None:
    """The file's name, if it is made of words and not of codes."""
    words = re.split(r"[-_ ]+", re.sub(r"( ?\(\d+\)|[-_ ](wide|long|final|clean))$", "", path.stem))
    is_wordy = all(re.fullmatch(r"[^\W\d]+|(19|20)\d\d|(?i:co2)", word) for word in words)
    if is_wordy and any(
        len(it) > 3 and it.isalpha() and not PLAIN_NAME.fullmatch(it.lower()) for it in words
    ):
        return readable(re.sub(r"(?<=\d{4}) (?=\d{4})", "–", " ".join(words)))
    return None


def place_name(about: BuiltinMap, language: str | None) -> str:
    names = Locale.parse(language).territories if language else {}
    return str(names.get(about.country, about.place))


def language_of(
    table: Table, keys: Collection[str], entries: Sequence[Entry], about: BuiltinMap
) -> str | None:
    """The country's language, if the regions' names are in it and the headings are not English."""
    if ENGLISH_HEADING.search(" ".join(map(words_of, table.names))):
        return None
    folded = set(map(fold, keys))
    english = {fold(entry.name) for entry in entries}
    counts = {
        language: len(
            folded & {fold(it.name) for it in translated(entries, about, language)} - english
        )
        for language in about.languages
    }
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best and counts[best] >= 2 else None
