"""A dataset with its `multiplier` applied and its `parts` read."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from rectreport.common.phrases import closest, listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.datasets import Dataset, Steps, read_dataset
from rectreport.inputs.hints import (
    ELECTORATE,
    NO_VOTE,
    is_total,
    mentions_total,
    names_total,
    words_of,
)
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.sums import NOISE, adds_up, find_sums, total_among
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.numbers import LARGEST

REGIONS_SAMPLED = 300
ADDITIVE = (None, "sum", "mean", "first", "last")


def read_measure(
    keys: DatasetKeys, place: Place, library: Library, coloured: Sequence[str] = ()
) -> Dataset:
    """A long table's parts take the order of `coloured`, the names in the project's `colours`."""
    if keys.multiplier is not None and not keys.multiplier > 0:
        raise InputError(f"{place / 'multiplier'}: expected a number above 0, such as 1e6.")
    if keys.parts is keys.parts_by is None:
        return _read(keys, place, library)
    _check_keys(keys, place)
    if keys.parts is None or keys.parts_by is not None:
        return _from_long_table(_read(keys, place, library), coloured, library)
    labels = keys.parts if isinstance(keys.parts, Mapping) else dict.fromkeys(keys.parts, "")
    table = library.open(keys, place)
    columns = [table.column(name, place / "parts" / k) for k, name in enumerate(keys.parts)]
    if len(set(columns)) < len(columns):
        raise InputError(f"{place / 'parts'}: a column is listed twice. Remove one.")
    whole = (
        None if keys.value is None else _read(replace(keys, parts=None, draw=True), place, library)
    )
    parts = {name: _read(replace(keys, value=name), place, library) for name in labels}
    _check_overlaps(parts, library.reading)
    whole = whole and replace(whole, keys=replace(whole.keys, draw=keys.draw))
    scale = (whole or next(iter(parts.values()))).multiplier  # a table may say it only once
    parts = {name: _times(it, scale) if it.multiplier == 1 else it for name, it in parts.items()}
    if whole is None:
        first = next(iter(parts.values()))
        whole = replace(first, keys=keys, steps=_sums([part.steps for part in parts.values()]))
    _check_kinds(whole, parts, library.reading)
    _check_sums(whole, parts, library)
    named = {(name, labels[name] or as_heading(name)): part.steps for name, part in parts.items()}
    return replace(whole, parts=named)


def _from_long_table(dataset: Dataset, coloured: Sequence[str], library: Library) -> Dataset:
    parts, places = dict(dataset.parts or {}), {name: k for k, name in enumerate(coloured)}
    blanks = {
        label: {
            " in ".join(filter(None, (library.roster.entries[id].name, step))): None
            for step, values in steps.items()
            for id, value in values.items()
            if value is None and not (library.reading.is_live and dataset.steps[step][id] is None)
        }
        for (_, label), steps in parts.items()
    }
    for label, names in blanks.items():
        if names:
            said = f"{quoted(label)} has a row with no value for {listing(names, 3)}"
            library.reading.notes.append(f"{dataset.source}: {said}, so the sum lacks it.")

    if dataset.is_rest_blank and not dataset.keys.parts:
        nothing: Steps = {step: dict.fromkeys(its, 0.0) for step, its in dataset.steps.items()}
        parts |= {(name, name): nothing for name in _awaited([it for it, _ in parts], coloured)}

    def rank(names: tuple[str, str]) -> tuple[int, float]:
        values = (value for its in parts[names].values() for value in its.values())
        return places.get(names[0], len(places)), -math.fsum(filter(None, values))

    order = parts if dataset.keys.parts else sorted(parts, key=rank)
    return replace(dataset, parts={names: parts[names] for names in order})


def _awaited(names: Sequence[str], coloured: Sequence[str]) -> list[str]:
    """While seats are undecided, a party that has a colour may have won none yet."""
    if names and set(names).isdisjoint(coloured):
        return []
    return [name for name in coloured if name not in names and not closest(name, names, 0.8)]


def _read(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    return _times(read_dataset(keys, place, library), keys.multiplier or 1)


def _times(dataset: Dataset, multiplier: float) -> Dataset:
    if multiplier == 1:
        return dataset
    place = dataset.place

    def scaled(value: float | None) -> float | None:
        # In binary, 1.1 times a million is not 1,100,000.
        found = value and float(Decimal(repr(float(value))) * Decimal(repr(multiplier)))
        if value and not 1 / LARGEST < abs(found or 0) < LARGEST:
            raise InputError(f"{place / 'multiplier'}: makes {value:g} too extreme to draw.")
        return found

    def all_scaled(steps: Steps) -> Steps:
        return {
            step: {id: scaled(value) for id, value in values.items()}
            for step, values in steps.items()
        }

    parts = dataset.parts and {names: all_scaled(it) for names, it in dataset.parts.items()}
    return replace(dataset, steps=all_scaled(dataset.steps), parts=parts, multiplier=multiplier)


def _check_keys(keys: DatasetKeys, place: Place) -> None:
    is_long = keys.parts_by is not None
    clashes = {
        "`columns`: use `time`, or a dataset for each panel": bool(keys.columns) and not is_long,
        "`aggregate: count`, unless `parts_by` names the column that holds them": (
            keys.aggregate == "count" and not is_long
        ),
        "`values`: put the numbers in a `file`": keys.values is not None,
        "`measure: perimeter`, since they are shares of an area": keys.measure == "perimeter",
        f"`aggregate: {keys.aggregate}`, after which they would not add up": (
            keys.aggregate not in ((None, "sum", "count") if is_long else ADDITIVE)
        ),
    }
    if clash := next((text for text, applies in clashes.items() if applies), None):
        key = "parts_by" if is_long else "parts"
        raise InputError(f"{place / key}: cannot be used with {clash}.")
    if keys.parts is not None and not keys.parts:
        raise InputError(f"{place / 'parts'}: the list is empty. Fill it or remove it.")


def as_heading(column: str) -> str:
    words = column.replace("_", " ")
    return words[:1].upper() + words[1:]


def _sums(parts: list[Steps]) -> Steps:
    sums: Steps = {}
    for steps in parts:
        for step, values in steps.items():
            totals = sums.setdefault(step, {})
            for id, value in values.items():
                totals[id] = totals.get(id) if value is None else (totals.get(id) or 0) + value
    filled = {step: values for step, values in sums.items() if set(values.values()) != {None}}
    return filled or sums


def _figures(parts: Mapping[str, Dataset]) -> Iterator[tuple[str | None, str, dict[str, float]]]:
    """Each step and region, with the figures that its parts have there."""
    for step, values in next(iter(parts.values())).steps.items():
        for id in values:
            found = {name: part.steps.get(step, {}).get(id) for name, part in parts.items()}
            yield step, id, {name: it for name, it in found.items() if it}


def _check_overlaps(parts: Mapping[str, Dataset], reading: Reading) -> None:
    """A part may be the sum of all the others, or of some, as an alliance is."""
    first, some = next(iter(parts.values())), islice(_figures(parts), REGIONS_SAMPLED)
    cases = [{name: [it] for name, it in figures.items()} for _, _, figures in some]
    found = total_among(cases, set(filter(mentions_total, parts)))
    named = [name for name in parts if is_total(name) and names_total(name)]
    if len(parts) > 1 and (total := found.whole if found else next(iter(named), None)):
        raise InputError(
            f"{first.place / 'parts'}: {quoted(total)} is the total of the others, "
            "so it cannot be a part as well. Take it out of the list, and make it the `value`."
        )
    voters = [name for name in parts if ELECTORATE.fullmatch(words_of(name))]
    others = [it for it in parts if it not in voters and not NO_VOTE.fullmatch(words_of(it))]
    largest = Counter(max(it, key=it.__getitem__) for it in cases if it).most_common(1)
    if not first.keys.adds_up and len(others) > 1 and largest and largest[0][0] in voters:
        reading.warnings.append(
            f"{first.place / 'parts'}: {quoted(largest[0][0])} seems to count the others again. "
            + advice("Take it out of the list, or set {adds_up:true}.")
        )
    elif not first.keys.adds_up and (found := next(find_sums(cases), None)):
        reading.warnings.append(
            f"{first.place / 'parts'}: {found}, so they are counted twice. "
            + advice("Take one side out of the list, or set {adds_up:true} if that is chance.")
        )


def _check_kinds(whole: Dataset, parts: Mapping[str, Dataset], reading: Reading) -> None:
    """Percentages beside a count would be drawn as so many people."""
    place, name = whole.place / "parts", whole.keys.value or next(iter(parts))
    fix = "Give the parts in the same unit as the whole."
    for column, part in parts.items():
        if part.is_percent != whole.is_percent and any(
            any(it.values()) for it in part.steps.values()
        ):
            shares, counts = (column, name) if part.is_percent else (name, column)
            raise InputError(
                f"{place}: {quoted(shares)} holds percentages, but {quoted(counts)} does not. {fix}"
            )
    pairs = [
        (sum(figures.values()), value)
        for step, id, figures in islice(_figures(parts), REGIONS_SAMPLED)
        if figures and (value := whole.steps.get(step, {}).get(id))
    ]
    for full in (1, 100) if len(pairs) > 2 else ():
        are_shares = all(0.4 * full < total <= 1.02 * full for total, _ in pairs)
        if are_shares and sum(value > 10 * full for _, value in pairs) > len(pairs) / 2:
            reading.warnings.append(
                f"{place}: they add up to {full} at most, while {quoted(name)} is far more, "
                f"so they look like percentages or fractions. {fix}"
            )


def _check_sums(whole: Dataset, parts: Mapping[str, Dataset], library: Library) -> None:
    over, blank = [], dict[str, dict[str, None]]()
    for step, values in whole.steps.items():
        for id, value in values.items():
            name = " in ".join(filter(None, (library.roster.entries[id].name, step)))
            shares = {column: part.steps.get(step, {}).get(id) for column, part in parts.items()}
            total = math.fsum(filter(None, shares.values()))
            known = [*filter(None, shares.values())]
            if value is not None and total > value and not _is_rounding(known, value):
                over.append(f"{name} ({total:,.10g} of {value:,.10g})")
            for column in (column for column in shares if value and shares[column] is None):
                blank.setdefault(column, {})[name] = None
    if over:
        raise InputError(
            f"{whole.place / 'parts'}: in {whole.source} they add up to more than "
            f"{quoted(whole.keys.value)} for {listing(over, 3)}. Correct the figures, or remove "
            "`value` to size each region by the sum of its parts."
        )
    _note_blanks(whole, blank, library.reading)


def _is_rounding(parts: list[float], whole: float) -> bool:
    """Rounding can make parts add up to more than their whole, but none of them larger than it."""
    return adds_up(parts, whole) and max(parts) <= whole * (1 + NOISE)


def _note_blanks(whole: Dataset, blank: Mapping[str, Mapping[str, None]], reading: Reading) -> None:
    outcome = "any share of it is in the remainder" if whole.keys.value else "the sum lacks it"
    for column, names in blank.items():
        reading.notes.append(
            f"{whole.source}: {quoted(column)} is blank for {listing(names, 3)}, so {outcome}."
        )
