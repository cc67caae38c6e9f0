"""Each region's winner and lead, from a dataset's parts."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.adding.votes import OTHERS
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.remedies import advice
from rectreport.model.figures import same_step
from rectreport.model.project import Panel

LUMP = re.compile(rf"(?:all )?{OTHERS.pattern.removeprefix('(?i)')}(?: \w+)?", re.IGNORECASE)


def winners_of(
    of: str | None,
    place: Place,
    ids: Sequence[str],
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    reading: Reading,
) -> dict[str, Any]:
    """As the fields of a `Colouring`. A panel in parts has its own, unless `of` says otherwise."""
    divided = [it for it in (*panels, *undrawn) if it.parts and of in (None, it.id, it.dataset)]
    if not divided:
        named = f", and {quoted(of)} has none" * bool(of)
        raise InputError(
            f"{place}: a winner needs a dataset in parts{named}."
            " Give it `parts` or `parts_by`. If a column names the winners, use `column`."
        )
    series = [it for it in divided if it.dataset == divided[0].dataset]
    sources = [it if it.parts and of is None else same_step(series, it.step) for it in panels]
    if len(series) < len(divided) and not all(it.parts for it in panels):
        names = listing(dict.fromkeys(it.dataset for it in divided))
        raise InputError(f"{place}: " + advice("say with {of} whose winner to show: ") + names)
    if lacking := [it.id for it, source in zip(panels, sources, strict=True) if source is None]:
        reading.warnings.append(
            f"{place}: {series[0].dataset} has no figures for the time of {listing(lacking)}, "
            "which will be grey. Give the two datasets the same times."
        )
    _report_doubts([it for it in sources if it], place, ids, reading)
    blank = [(None, None)] * len(ids)
    results = [_results(it) if it else blank for it in sources]
    return {
        "by": "category",
        "category_rows": tuple(tuple(name for name, _ in its) for its in results),
        "leads": tuple(tuple(lead for _, lead in its) for its in results),
        "elsewhere": tuple(
            tuple(name for name, _ in _results(it.elsewhere)) if it and it.elsewhere else ()
            for it in sources
        ),
    }


def _results(panel: Panel) -> Sequence[tuple[str | None, float | None]]:
    """A tie has no winner, and a lead of 0."""
    found: list[tuple[str | None, float | None]] = []
    are_lumps = _are_lumps(panel)
    for whole, *values in zip(panel.values, *(it.values for it in panel.parts), strict=True):
        pairs = zip(values, are_lumps, strict=True)
        votes = [0.0 if is_lump else value or 0.0 for value, is_lump in pairs]
        first, second, *_ = [*sorted(votes, reverse=True), 0.0]
        name = panel.parts[votes.index(first)].label if first > second else None
        found.append((name, (first - second) / whole) if whole and first else (None, None))
    return found


def _are_lumps(panel: Panel) -> list[bool]:
    """A part such as Others is several parties, and so wins nothing."""
    return [bool(LUMP.fullmatch(part.label.strip())) for part in panel.parts]


def _unnamed_lead(panel: Panel) -> Iterator[bool]:
    """For each region, whether those in no part of their own outnumber every part."""
    are_lumps = _are_lumps(panel)
    for rest, *values in zip(panel.remainders, *(it.values for it in panel.parts), strict=True):
        pairs = [(value or 0, is_lump) for value, is_lump in zip(values, are_lumps, strict=True)]
        others = (rest or 0) * (not panel.is_rest_blank) + sum(n for n, is_lump in pairs if is_lump)
        yield others > max(n * (not is_lump) for n, is_lump in pairs)


def _report_doubts(
    sources: Sequence[Panel], place: Place, ids: Sequence[str], reading: Reading
) -> None:
    doubtful = {
        reading.local_names.get(id, id) + f" in {panel.step}" * (len(sources) > 1): None
        for panel in sources
        for id, is_doubtful in zip(ids, _unnamed_lead(panel), strict=True)
        if is_doubtful
    }
    if doubtful:
        (reading.notes if reading.is_live else reading.warnings).append(
            f"{place}: in {listing(doubtful)}, the votes of others are more than those of any one "
            "part, so the true winner may be missing. Add it to the dataset's `parts`, or make "
            "its `value` the valid votes."
        )
