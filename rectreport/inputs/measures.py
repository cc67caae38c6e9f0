"""A dataset with its `multiplier` applied and its `parts` read."""

import math
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.datasets import LARGEST, Dataset, read_dataset
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.library import Library

Steps = dict[str | None, dict[str, float | None]]

ROUNDING = 1e-9
ADDITIVE = (None, "sum", "mean", "first", "last")


def read_measure(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    if not keys.multiplier > 0:
        raise InputError(f"{place / 'multiplier'}: expected a number above 0, such as 1e6.")
    if keys.parts is None:
        return _read(keys, place, library)
    _check_keys(keys, place)
    labels = keys.parts if isinstance(keys.parts, Mapping) else dict.fromkeys(keys.parts, "")
    table = library.open(keys, place)
    columns = [table.column(name, place / "parts" / k) for k, name in enumerate(keys.parts)]
    if len(set(columns)) < len(columns):
        raise InputError(f"{place / 'parts'}: a column is listed twice. Remove one.")
    parts = {name: _read(replace(keys, value=name), place, library) for name in labels}
    if keys.value is None:
        first = next(iter(parts.values()))
        whole = replace(first, keys=keys, steps=_sums([part.steps for part in parts.values()]))
    else:
        whole = _read(replace(keys, parts=None), place, library)
    _check_sums(whole, parts, library)
    named = {(name, labels[name] or as_heading(name)): part.steps for name, part in parts.items()}
    return replace(whole, parts=named)


def _read(keys: DatasetKeys, place: Place, library: Library) -> Dataset:
    dataset = read_dataset(keys, place, library)
    if keys.multiplier == 1:
        return dataset

    def scaled(value: float | None) -> float | None:
        # In binary, 1.1 times a million is not 1,100,000.
        found = value and float(Decimal(repr(float(value))) * Decimal(repr(keys.multiplier)))
        if value and not 1 / LARGEST < abs(found or 0) < LARGEST:
            raise InputError(f"{place / 'multiplier'}: makes {value:g} too extreme to draw.")
        return found

    steps = {
        step: {id: scaled(value) for id, value in values.items()}
        for step, values in dataset.steps.items()
    }
    return replace(dataset, steps=steps)


def _check_keys(keys: DatasetKeys, place: Place) -> None:
    clashes = {
        "`columns`: use `time`, or a dataset for each panel": keys.columns is not None,
        "`values`: put the numbers in a `file`": keys.values is not None,
        "`measure: perimeter`, since they are shares of an area": keys.measure == "perimeter",
        "`draw: false`": not keys.draw,
        f"`aggregate: {keys.aggregate}`, after which they would not add up": (
            keys.aggregate not in ADDITIVE
        ),
    }
    if clash := next((text for text, applies in clashes.items() if applies), None):
        raise InputError(f"{place / 'parts'}: cannot be used with {clash}.")
    if not keys.parts:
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


def _check_sums(whole: Dataset, parts: Mapping[str, Dataset], library: Library) -> None:
    over, blank = [], dict[str, dict[str, None]]()
    for step, values in whole.steps.items():
        for id, value in values.items():
            name = " in ".join(filter(None, (library.roster.entries[id].name, step)))
            shares = {column: part.steps.get(step, {}).get(id) for column, part in parts.items()}
            total = math.fsum(filter(None, shares.values()))
            if value is not None and total > value * (1 + ROUNDING):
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


def _note_blanks(whole: Dataset, blank: Mapping[str, Mapping[str, None]], reading: Reading) -> None:
    outcome = "any share of it is in the remainder" if whole.keys.value else "the sum lacks it"
    for column, names in blank.items():
        reading.notes.append(
            f"{whole.source}: {quoted(column)} is blank for {listing(names, 3)}, so {outcome}."
        )
