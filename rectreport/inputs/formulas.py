"""Datasets that are worked out from others."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.datasets import Dataset, Steps, title_of
from rectreport.inputs.panels import make_panels
from rectreport.inputs.region_names import KnownRegion
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.numbers import LARGEST
from rectreport.inputs.tables.series import LATEST, RECENT, chosen_times
from rectreport.model.figures import (
    Bound,
    Figures,
    adds_up,
    has_whole,
    is_amount,
    panels_in,
    size_of,
    totals_in,
)
from rectreport.model.formula import (
    DEEPEST,
    MOST_TERMS,
    Formula,
    FormulaError,
    Tree,
    ids_in,
    parse_formula,
)


def with_derived(
    every: Sequence[DatasetKeys],
    read: Sequence[Dataset],
    entries: Sequence[KnownRegion],
    place: Place,
    reading: Reading,
) -> list[Dataset]:
    """All the project's datasets in its own order, with the formulas worked out for `entries`."""
    done = {it.keys.id: it for it in read if it.formula is None}
    places = {keys.id: place / k for k, keys in enumerate(every)}
    figures = Figures(make_panels(list(done.values()), entries, Reading(Path())), len(entries))
    steps = {step for it in read for step in it.steps}
    derived = [keys.id for keys in every if keys.formula is not None]
    trees, names = {}, {*figures, *derived, *(f"{id}-{step}" for id in derived for step in steps)}
    for keys in (keys for keys in every if keys.formula is not None):
        with reading.collecting(), at_formula(places[keys.id] / "formula"):
            trees[keys.id] = parse_formula(str(keys.formula), names)
    reading.stop_if_failed()
    by_id = {keys.id: keys for keys in every}
    for id in _in_order(trees, places):
        with at_formula(places[id] / "formula"):
            used = [done[figures.series(name, by_id)[0].dataset] for name in ids_in(trees[id])]
            listed = {region for it in used for values in it.steps.values() for region in values}
            done[id] = _derived(by_id[id], trees[id], figures, entries, listed, places[id], reading)
        figures.add(make_panels([done[id]], entries, Reading(Path())))
    return [done[keys.id] for keys in every]


@contextmanager
def at_formula(place: Place) -> Iterator[None]:
    try:
        yield
    except FormulaError as error:
        raise InputError(f"{place}: {error}") from None


def _in_order(trees: Mapping[str, Tree], places: Mapping[str, Place]) -> list[str]:
    """Each comes after those that it uses, whether whole or by one of their panels."""
    from graphlib import CycleError, TopologicalSorter

    def owner(name: str) -> str:
        if name in places:
            return name
        return max((id for id in places if name.startswith(f"{id}-")), key=len, default="")

    uses = {
        id: [it for it in map(owner, ids_in(tree)) if it in trees] for id, tree in trees.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        raise InputError(
            f"{places[circle[0]] / 'formula'}: it goes round in a circle, as "
            f"{' uses '.join(circle)}. Work one of them out from other datasets."
        ) from None
    depths: dict[str, int] = {}
    for id in order:
        depths[id] = 1 + max(map(depths.__getitem__, uses[id]), default=0)
        if depths[id] > DEEPEST:
            raise InputError(
                f"{places[id] / 'formula'}: it rests on more than the limit of {DEEPEST} formulas, "
                "one upon another. Work some of it out in the table."
            )
    return order


def _derived(
    keys: DatasetKeys,
    tree: Tree,
    figures: Figures,
    entries: Sequence[KnownRegion],
    listed: Collection[str],
    place: Place,
    reading: Reading,
) -> Dataset:
    """`listed` has the regions for which any of its datasets has a row."""
    times = figures.times(tree)
    lone = {series[0].step for name in ids_in(tree) if len(series := figures.series(name)) == 1}
    bounds = {
        step: figures.bound(tree, step)
        for step in times or [lone.pop() if len(lone) == 1 else None]
    }
    # The first time has no time before it.
    bounds = {step: it for step, it in bounds.items() if None not in panels_in(it)}
    if not bounds:
        raise FormulaError("its datasets have too few times for it. Give them more, in `times`.")
    if max(map(size_of, bounds.values())) > MOST_TERMS:
        raise FormulaError(
            f"with the formulas that it uses, it has more than the limit of "
            f"{MOST_TERMS} terms. Work some of it out in the table."
        )
    for total in (it for bound in bounds.values() for it in totals_in(bound) if not has_whole(it)):
        rate = next(it.dataset for it in panels_in(total) if it and not it.adds_up)
        raise FormulaError(
            f"{rate} is a rate, which has no total. If it is an amount, give it `adds_up: true`."
        )
    rows = {step: figures.row(bound) for step, bound in bounds.items()}
    steps: Steps = {
        step: {
            entry.id: value
            for entry, value in zip(entries, rows[step], strict=True)
            if value is not None or entry.id in listed
        }
        for step in _chosen(keys, {step: len(it) - it.count(None) for step, it in rows.items()})
    }
    _check_values(keys, steps, entries, place)
    if not reading.is_live:
        _report_blanks(steps, bounds, entries, place / "formula", reading)
    is_linear = all(map(adds_up, bounds.values()))
    # Readers add areas up, so the total over a map of the sizes of leads must be their sum.
    is_area = keys.draw and not is_linear and all(map(is_amount, bounds.values()))
    is_summed = is_area if keys.adds_up is None else keys.adds_up
    has_total = is_summed or (is_linear and keys.adds_up is None)
    return Dataset(
        keys,
        place,
        str(place / "formula"),
        steps,
        keys.title or title_of(keys.id, None),
        rate="" if has_total else f"{quoted(keys.id)} is a rate",
        formula=Formula(str(keys.formula), tree, bool(times), is_summed),
    )


def _chosen(keys: DatasetKeys, coverage: Mapping[str | None, int]) -> list[str | None]:
    if keys.times is None:
        return list(coverage)
    named = {str(step): count for step, count in coverage.items() if step is not None}
    if any(named.values()) and keys.times in ((LATEST,), (RECENT,)):
        return [*chosen_times(named)[-1 if keys.times == (LATEST,) else 0 :]]
    if unknown := [time for time in keys.times if time not in named]:
        raise FormulaError(f"it has no time {quoted(unknown[0])}. {suggestion(unknown[0], named)}")
    return [step for step in coverage if step in keys.times]


def _check_values(
    keys: DatasetKeys, steps: Steps, entries: Sequence[KnownRegion], place: Place
) -> None:
    for step, values in steps.items():
        when = f" in {step}" if step else ""
        known = [(it.name, value) for it in entries if (value := values.get(it.id))]
        if odd := [name for name, value in known if not 1 / LARGEST < abs(value) < LARGEST]:
            raise FormulaError(f"it is too extreme for {listing(odd, 3)}{when}. Scale it.")
        below = [f"{name} ({value:.4g})" for name, value in known if value < 0]
        if below and keys.draw and not keys.signed:
            raise InputError(
                f"{place / 'formula'}: it is negative for {listing(below, 3)}{when}, and a size "
                + advice("cannot be. Set {signed:true} to draw gains and losses, or {draw:false}.")
            )


def _report_blanks(
    steps: Steps,
    bounds: Mapping[str | None, Bound],
    entries: Sequence[KnownRegion],
    place: Place,
    reading: Reading,
) -> None:
    causes: dict[str, dict[str, None]] = {}
    for step, values in steps.items():
        operands = list(filter(None, panels_in(bounds[step])))
        for k, entry in enumerate(entries):
            if entry.id in values and values[entry.id] is None:
                blank = next((it.dataset for it in operands if it.values[k] is None), None)
                cause = f"{blank} is blank" if blank else "it divides by zero or has no answer"
                name = reading.local_names.get(entry.id, entry.name)
                causes.setdefault(cause, {})[name + f" in {step}" * (len(steps) > 1)] = None
    for cause, names in causes.items():
        reading.notes.append(f"{place}: no value for {listing(names)}, where {cause}.")
