"""Titles and ids from what a table says of itself, and the language that it is in."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from babel import Locale

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.atlas.regions import translated
from rectreport.inputs.cells import CellGrid, text_of
from rectreport.inputs.hints import is_total, names_total, spaced, words_of
from rectreport.inputs.region_names import KnownRegion, fold
from rectreport.inputs.settings.checks import WINDOWS_DEVICE
from rectreport.inputs.tables.account.scales import stated_power
from rectreport.inputs.tables.numbers import SCALE_WORD
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import TIME_HEADING, is_time, split_at_time

LONGEST_TITLE = 80
SUBJECT_HEADING = re.compile(r"(indicator|series|variable|measure|subject)( name| label)?|항목")
UNIT_HEADING = re.compile(r"uom|units?|unit of measure")
SHOUTED = re.compile(r"\b(?=[A-Z]?[AEIOU]|\w{6})[^\W\d]{5,}\b(?!-\d)")
NO_TITLE = re.compile(
    r"(?i)row headers|^[\w -]+:\s*[\d-]+\w*$|^(source|quelle|note|last update)"
    r"|©|\(c\)|copyright|^institut|^(\w+ ){0,2}(office|bureau) (of|for) "
    r"|^(units?|einheit|unité|unidad)\b[^:]*:|\b(worksheets?|freeze panes|tell us|please|click"
    r"|e-?mail|back to|my needs|i need|cells? (below|above)|this (table|sheet) )"
)
SCALE_CLAUSE = re.compile(
    rf"(?i)(?: ?[(\[]|,? in |, |_)(?:in |x ?)?(?:{SCALE_WORD.pattern}|['1][ ,.]?000s?)[)\]]?$"
)
CLAUSE_END = re.compile(r":|,? (?:and )?(?:for|by|par|por|nach|per) |\. ")
PLAIN_NAME = re.compile(r"data(set)?|table|export|download|sheet|book|file|untitled|output|values?")
ENGLISH_HEADING = re.compile(
    r"\b(state|county|country|year|value|cases|deaths|people|votes|count|amount|of|the)\b"
)


def readable(heading: str) -> str:
    """A heading as a title. Short words in capitals are taken for acronyms."""
    text = re.sub(r" ?; ?", ", ", re.sub(r"[ ;]*\[-\]$", "", spaced(heading)))
    text = SHOUTED.sub(lambda found: found[0].lower() if found[0].isupper() else found[0], text)
    text = re.sub(r"\b(gdp|co2|us|uk|gb|eu)\b", lambda found: found[0].upper(), text)
    return text[:1].upper() + text[1:]


def free_id(title: str, taken: Collection[str]) -> str:
    stem = re.sub(r"[\W_]+", "-", title.lower())[:40].strip("-") or "values"
    stem = f"{stem}-values" if WINDOWS_DEVICE.fullmatch(stem) else stem
    ids = (stem, *(f"{stem}-{k}" for k in range(2, len(taken) + 2)))
    return next(id for id in ids if id not in taken)


def stated_subject(table: DataTable, rows: Sequence[int], totals: Collection[str]) -> str | None:
    """What a column such as `Indicator Name` says that all these rows are of."""
    for k, name in enumerate(table.names):
        if SUBJECT_HEADING.fullmatch(words_of(name)) and name not in totals:
            subject, *others = {table.texts(k)[row] for row in rows}
            if re.search(r"\w", subject) and not others:
                return readable(subject)
    return None


def measure_title(name: str) -> str:
    """Empty if the heading does not say what is counted."""
    title = readable(_without_scale(name))
    is_plain = PLAIN_NAME.fullmatch(title.lower()) or (is_total(title) and names_total(title))
    return "" if is_plain or not re.search(r"\w", title) else title


def _without_scale(heading: str) -> str:
    """The figures will be multiplied out. A clause that also names a unit has to stay."""
    shorter = SCALE_CLAUSE.sub("", heading)
    return shorter if stated_power(heading) and not stated_power(shorter) else heading


def unit_title(table: DataTable, rows: Sequence[int], columns: Collection[str]) -> str:
    """For want of a subject: the rest of the columns' headings, or what a column of units says."""
    first = table.names.index(next(iter(columns)))
    texts = sorted(it for it in table.other_names[first] if table.names[first] not in it)
    for k, name in enumerate(table.names):
        if UNIT_HEADING.fullmatch(words_of(name)):
            texts += its if len(its := {table.texts(k)[row] for row in rows}) == 1 else ()
    texts = [it for it in texts if len(it) > 3 and not TIME_HEADING.fullmatch(it)]
    texts = [it for it in texts if not stated_power(f"({it})")]  # a title would keep it unscaled
    return next((measure_title(it) for it in texts if not split_at_time(it)), "")


def _lines_above(grid: CellGrid, table: DataTable) -> Iterator[list[str]]:
    """The filled cells of each row above the table's data."""
    first = table.in_file(0, 0)[0] if table.in_file else table.body.numbers[0]
    for row, number in zip(grid.rows[:20], grid.numbers, strict=False):
        if number < first:
            yield [" ".join(text.split()) for cell in row if (text := text_of(cell))]


def printed_title(grid: CellGrid, table: DataTable) -> str | None:
    """A line of words on its own, above the header."""
    for cells in _lines_above(grid, table):
        if len(set(cells)) != 1 or cells[0] in table.names:
            continue
        text = re.sub(
            r"(?i)^tab\w* [\w.-]*\d[.:]? *|^[a-z]{1,4} ?\d{1,2}[a-z]?: |^[#○] *| *\[\]$",
            "",
            cells[0],
        )
        if len(text) > LONGEST_TITLE:
            ends = [it.start() for it in CLAUSE_END.finditer(text, 0, LONGEST_TITLE)]
            text = text[: next((end for end in ends if " " in text[:end]), len(text))]
        is_title = " " in text and not NO_TITLE.search(text) and not is_time(text)
        if is_title and len(text) <= LONGEST_TITLE:
            return text
    return None


def printed_time(grid: CellGrid, table: DataTable) -> str | None:
    """The time in a line above the header, such as `date: 2020`, the sheet or the title."""
    for cells in _lines_above(grid, table):
        label, _, time = (": ".join(cells) if len(cells) < 3 else "").rpartition(": ")
        if is_time(time) and (not label or TIME_HEADING.fullmatch(label)):
            return (split_at_time(f"({time})") or ("", time, ""))[1]
    if grid.sheet and is_time(grid.sheet):
        return grid.sheet
    titles = (it for it in table.titles[:1] if not NO_TITLE.search(it))
    years = [found[1] for it in titles for found in re.finditer(r"\b((?:19|20)\d\d)\b", it)]
    return (
        years[0] if len(years) == 1 and re.search(rf"\b{years[0]}\W*$", table.titles[0]) else None
    )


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
    names = Locale.parse(language.replace("-", "_")).territories if language else {}
    return str(names.get(about.country, about.place))


def language_of(
    table: DataTable, keys: Collection[str], entries: Sequence[KnownRegion], about: BuiltinMap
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
