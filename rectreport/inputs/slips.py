"""Slips of the keyboard in a live table, where a blank or a new name is otherwise no fault."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher

from rectreport.colour.parties import known_spellings, party_colours, party_named
from rectreport.common.phrases import listing, quoted
from rectreport.inputs.hints import WINNER, words_of
from rectreport.inputs.region_names import KnownRegion
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.tracing import TableUse
from rectreport.inputs.tables.library import Library
from rectreport.model.presentation import Colouring, Presentation
from rectreport.model.project import Panel

SHORTEST_WORD, LIKENESS = 4, 0.8
"""Shorter words, such as CDU and CSU, often differ by one letter on purpose."""
MOST_COMPARED = 100
NO_NAME = re.compile(r"#[A-Z/0]{3,}[!?]?|[-+]?[\d.,]+%?")
"""A spreadsheet's error, or a number in the wrong column."""


def look_for_slips(
    presentation: Presentation,
    panels: Sequence[Panel],
    datasets: Sequence[DatasetKeys],
    regions: Sequence[KnownRegion],
    library: Library,
) -> None:
    """Adds them to the reading's slips and warnings. `panels` includes those that are not drawn."""
    hidden = {it.id for it in datasets if not it.draw}
    drawn = [panel for panel in panels if panel.dataset not in hidden]
    allowed = {it.id for it in datasets if it.missing == "placeholder"}
    for panel, winners in _counted(presentation, panels, drawn):
        if panel.dataset not in allowed:
            _report_blanks(panel, winners, regions, library)
    listed = {name for it in datasets for name in it.parts or ()}
    for k, colouring in enumerate(presentation.colourings):
        _report_names(colouring, () if k else panels, listed, library)


def _report_names(
    colouring: Colouring, divided: Sequence[Panel], listed: Collection[str], library: Library
) -> None:
    # The winners by parts are among those parts.
    rows = [] if colouring.leads else colouring.category_rows or [colouring.categories]
    reading, uses = library.reading, Counter(name for row in rows for name in row if name)
    for part in (part for panel in divided for part in panel.parts):
        uses[part.column] += sum(map(bool, part.values))
    named = {*colouring.category_colours, *colouring.order, *listed}
    locked = reading.remembered().categories
    meant = dict(_misspelt(uses, named, locked, colouring))
    new = [name for name in uses if name not in named and name not in locked]
    winners_named = any(name in colouring.category_colours for row in rows for name in row)
    unlisted = {name for row in rows for name in row} if winners_named else ()
    has_words = not all(map(NO_NAME.fullmatch, (*uses, *named, *locked)))
    for name in new:
        is_no_name = NO_NAME.fullmatch(name) and (has_words or name.startswith("#"))
        if not (name in meant or name in unlisted or is_no_name):
            continue
        doubt = f"Did you mean {quoted(meant[name])}? If not" if name in meant else "If it is one"
        message = (
            f"{_place_of(name, library.ledger)}: {quoted(name)} would be a category of its own. "
            + doubt
            + advice(", give it a colour in {colours}.").within("colour", ["colours"])
        )
        said = (quoted(name), quoted(meant.get(name, name)))
        if not any(said[0] in it and said[1] in it for it in reading.warnings):
            reading.warnings.append(message)
        reading.slips["category", name] = message


def _counted(
    presentation: Presentation, panels: Sequence[Panel], drawn: Sequence[Panel]
) -> Iterator[tuple[Panel, Sequence[str | None]]]:
    """The latest panel that the winners' totals come from, if the categories are winners."""
    colouring, tally = presentation.colour, presentation.tally
    if colouring.by != "category" or colouring.totals == "regions":
        return
    wanted = colouring.totals if colouring.totals not in (None, "values") else tally and tally.of
    opening = drawn[presentation.open]
    named = [it for it in panels if wanted in (it.id, it.dataset)] or [opening]
    panel = opening if opening in named else named[-1]
    rows, place = colouring.category_rows, drawn.index(panel if panel in drawn else opening)
    row = rows[place] if rows else colouring.categories
    parties = party_colours(set(filter(None, row)), colouring.country)
    # East and West are known before the count, and say nothing of a result.
    if tally or parties or None in row or WINNER.search(words_of(colouring.name)):
        yield panel, row


def _report_blanks(
    panel: Panel, winners: Sequence[str | None], regions: Sequence[KnownRegion], library: Library
) -> None:
    triples = zip(regions, panel.values, winners, strict=True)
    blank = {region.id: region.name for region, value, won in triples if won and value is None}
    if not blank:
        return
    place = panel.id
    if joined := next((it.joined for it in library.ledger if it.owner == panel.dataset), None):
        rows = [row for row, id in joined.join.regions.items() if id in blank]
        place = joined.table.at(rows[-1]) if rows else joined.table.source
    message = (
        f"{place}: there is a winner but no number for {listing(blank.values())}, so the totals "
        "would be too low. Fill it in. If winners are called before the count, "
        + advice("set {missing:placeholder} in the dataset.")
    )
    library.reading.warnings.append(message)
    library.reading.slips |= {(f"blank {panel.id}", id): message for id in blank}


def _misspelt(
    uses: Counter[str], named: Collection[str], locked: Collection[str], colouring: Colouring
) -> Iterator[tuple[str, str]]:
    """Each name that nothing vouches for, and the likelier one that it is close to."""
    likelier = [*named, *locked]
    parties = {name: party_named(name, colouring.country) for name in (*likelier, *uses)}
    commonest = [name for name, _ in uses.most_common(MOST_COMPARED)]
    for name in sorted(commonest, key=lambda it: parties[it] is None):
        if name not in likelier:
            others = [*likelier, *([] if parties[name] else known_spellings(colouring.country))]
            # A party's own name is no misspelling of one that only a lock or the table has.
            others = [it for it in others if not parties[name] or parties[it] or it in named]
            for other in others:
                both = (parties[name], parties.get(other))
                if both[0] == both[1] if all(both) else _is_slip(name, other):
                    yield name, other
                    break
            else:
                likelier.append(name)


def _is_slip(typed: str, right: str) -> bool:
    """Whether they differ only in case and spaces, or by a letter or two in one word."""
    first, second = (text.casefold().rstrip(".").split() for text in (typed, right))
    if "".join(first) == "".join(second):
        return True
    unlike = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(unlike) != 1 or any(map(str.isdigit, "".join(unlike[0]))):
        return False
    one, other = unlike[0]
    if len(one) == len(other):
        wrong = sum(map(str.__ne__, one, other))
        if wrong == 2 and len(one) > 2 and sorted(one) == sorted(other):
            return True
    else:
        wrong = abs(len(one) - len(other))
    same = sum(block.size for block in SequenceMatcher(None, one, other).get_matching_blocks())
    longest = max(len(one), len(other))
    is_near = wrong == longest - same == 1 or (one[0] == other[0] and same >= LIKENESS * longest)
    return longest >= SHORTEST_WORD and is_near


def _place_of(name: str, ledger: Sequence[TableUse]) -> str:
    for joined in (use.joined for use in ledger):
        for column in (*joined.columns, *([] if joined.by is None else [joined.by])):
            texts = joined.table.texts(column)
            if (
                row := next((k for k in joined.join.regions if texts[k] == name), None)
            ) is not None:
                return joined.table.at(row)
    return "colour"
