"""The few built-in maps that are worth trying on a table, from a glance at its cells."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice, zip_longest
from string import ascii_lowercase

from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.maps.builtin import builtin_entries
from rectreport.inputs.regions.names import fold
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.tables.across import ROWS_TRIED
from rectreport.inputs.tables.grid import CellGrid, text_of
from rectreport.inputs.tables.headings import parts_of_heading

MOST_MAPS = 6
FEWEST_HEADINGS = 20
"""If no map knows so many cells, regions are looked for inside the headings too."""
TEXTS_PER_COLUMN = 400
LETTER = re.compile(r"[^\W\d_]")


@cache
def _maps_by_word() -> dict[str, list[str]]:
    maps: dict[str, list[str]] = {}
    for name, about in builtin_maps().items():
        if about.part_of or about.edition_of:
            continue
        entries = builtin_entries(name)
        texts = {text for entry in entries for text in (entry.id, entry.name, *entry.former_ids)}
        if not about.divides:  # whose many aliases all begin with the name
            texts.update(alias for entry in entries for alias in entry.aliases)
        for word in set(map(fold, filter(LETTER.search, texts))) - set(ascii_lowercase):
            maps.setdefault(word, []).append(name)
    return maps


def _maps_with(text: str) -> set[str]:
    return {name for part in _parts(text) for name in _maps_by_word().get(fold(part), ())}


def _parts(text: str) -> Iterator[str]:
    """The text, and what may be left of it without a code, a state or a word such as County."""
    yield text
    yield text.rpartition(",")[2]  # as Eurostat packs its keys
    head, *rest = re.split(r"[,:(\[]", text[:100])
    words = head.split()
    for part in (
        head,
        *rest[:1],
        *(" ".join(it) for it in (words[1:], words[2:], words[:-1], words[:-2])),
    ):
        if len(part.strip()) > 2:
            yield part


def is_any_region(text: str) -> bool:
    return fold(text) in _maps_by_word()


def shortlist(grid: CellGrid) -> list[str]:
    """The maps that know most cells of one column or row, and those whose codes may be numbers."""
    columns = islice(zip_longest(*grid.rows, fillvalue=""), COLUMNS_TRIED)
    most: Counter[str] = Counter()
    for cells in (*columns, *grid.rows[:ROWS_TRIED]):
        texts = islice(filter(LETTER.search, map(text_of, dict.fromkeys(cells))), TEXTS_PER_COLUMN)
        most |= Counter(name for text in texts for name in _maps_with(text))
    for row in grid.rows[:8] if max(most.values(), default=0) < FEWEST_HEADINGS else ():
        parts = {it for cell in row[:TEXTS_PER_COLUMN] for it in parts_of_heading(text_of(cell))}
        most |= Counter(name for part in parts for name in _maps_by_word().get(fold(part), ()))
    ranked = sorted(most, key=lambda name: (-most[name], name))
    names = [name for name in ranked[:MOST_MAPS] if 8 * most[name] > most[ranked[0]]]
    top = " ".join(text_of(cell) for row in grid.rows[:8] for cell in row[:COLUMNS_TRIED])
    maps = [it for it in builtin_maps().values() if not it.edition_of]
    names += [
        it.name for it in maps if it.numbered_under and re.search(f"(?i){it.numbered_under}", top)
    ]
    names = names or [
        it.name for it in maps if it.long_numbers and re.search(rf"\b({it.long_numbers})\b", top)
    ]
    return list(dict.fromkeys(names))
