"""The datasets of a first project."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.reading import Reading
from rectreport.inputs.series import chosen_times
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.starter import columns, wording
from rectreport.inputs.starter.columns import Measure
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.recognising import INIT, Choice
from rectreport.inputs.starter.rows import slice_rows
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.times import in_order

MOST_MEASURES = 4


@dataclass
class DraftDatasets:
    """The datasets' keys, and what to tell the user of how they were chosen."""

    choice: Choice
    options: InitOptions
    datasets: list[dict[str, Any]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    subject: str | None = None
    """What the table says that its numbers are."""

    def __post_init__(self) -> None:
        choice, options, table = self.choice, self.options, self.choice.table
        key = tuple(choice.key) if isinstance(choice.key, list) else choice.key
        keys = DatasetKeys(
            id="", key=key, where=options.where, aliases=choice.aliases, aggregate="sum"
        )
        self.join = join_rows(table, choice.roster, keys, (), INIT, Reading(Path()))
        self.slices = slice_rows(table, self.join.regions, self.join.key, options.sum)
        self.subject = wording.stated_subject(table, self.slices.rows)
        self._shared = self._shared_keys()
        measures = self._measures()
        if self.slices.category is None:
            for measure in measures:
                self._add(measure, self.slices.rows, wording.readable(measure.name), {})
        else:
            self._add_categories(measures[0], self.slices.category)

    def _shared_keys(self) -> dict[str, Any]:
        shared: dict[str, Any] = {"key": self.choice.key}
        for text, id in self.choice.aliases.items():
            name = self.choice.roster.entries[id].name
            self.remarks.append(
                f"{quoted(text)} is taken for {name}: its namesake has another row."
            )
            shared["aliases"] = self.choice.aliases
        if totals := self.slices.where:
            kept = listing(f"{name} is {quoted(value)}" for name, value in totals.items())
            self.remarks.append(f"Kept the totals and not their parts: rows where {kept}.")
        asked = {
            name: it[0] if len(it) == 1 else list(it) for name, it in self.options.where.items()
        }
        if asked or totals:
            shared["where"] = asked | totals
        if self.options.sum:
            shared["aggregate"] = "sum"
        return shared

    def _measures(self) -> list[Measure]:
        table, slices = self.choice.table, self.slices
        taken = {self.join.key, *table.key_parts, *slices.used}
        numeric = columns.amount_columns(table, slices.rows, taken)
        decimal: Any = self.options.decimal
        if not decimal and (decimal := columns.implied_decimal(table, numeric)):
            mark = "comma" if decimal == "point" else "point"
            self.remarks.append(f"A {mark} in a number is taken to mark thousands (set `decimal`).")
        if decimal:
            self._shared["decimal"] = decimal
        rows = {row: table.texts(self.join.key)[row] for row in slices.rows}
        keys = DatasetKeys(id="", decimal=decimal)
        found, faults = columns.measures_of(table, numeric, rows, keys, slices.time is not None)
        is_series = slices.time is not None or len(found[0].columns) > 1
        alike = [it for it in found if it.merit[:2] == found[0].merit[:2] and len(it.columns) == 1]
        if len(alike) <= MOST_MEASURES:
            alike.sort(key=lambda it: table.names.index(next(iter(it.columns))))
        chosen = found[:1] if is_series or slices.category is not None else alike[:MOST_MEASURES]
        rest = [it for it in found if it not in chosen]
        for said, is_rate in (("Not drawn", False), ("Not drawn, as they look like rates", True)):
            if names := [it.name or "the times" for it in rest if it.is_rate == is_rate]:
                use = " A rate suits `colour`." if is_rate else ""
                self.remarks.append(f"{said}: {listing(names, 5)}.{use}")
        if signed := [name for name, fault in faults.items() if "cannot be negative" in fault]:
            self.remarks.append(f"Not drawn, as they can be negative: {listing(signed, 5)}.")
        self.remarks += [f"Not drawn: {it}" for name, it in faults.items() if name not in signed][
            :3
        ]
        return chosen

    def _add_categories(self, measure: Measure, column: int) -> None:
        name, texts = self.choice.table.names[column], self.choice.table.texts(column)
        self.remarks.append(f"{quoted(name)} has no total, so each of its values is a dataset.")
        for value in dict.fromkeys(texts[row] for row in self.slices.rows):
            rows = [row for row in self.slices.rows if texts[row] == value]
            label = value if len(value) > 1 and not value.isdigit() else f"{name} {value}"
            title = wording.readable(f"{measure.name}: {label}" if measure.name else label)
            self._add(
                measure, rows, title, {"where": self._shared.get("where", {}) | {name: value}}
            )

    def _add(self, measure: Measure, rows: list[int], title: str, own: dict[str, Any]) -> None:
        table, time = self.choice.table, self.slices.time
        filled: dict[str, list[float]] = {}
        for name, amounts in measure.amounts.items():
            for row in rows:
                step = measure.columns[name] if time is None else table.texts(time)[row]
                if (amount := amounts[row]) is not None:
                    filled.setdefault(step, []).append(amount)
        coverage = {step: len(its) for step, its in filled.items() if any(its)}
        if not coverage:
            return
        if not title or wording.PLAIN_NAME.fullmatch(title.lower()):
            title = self.subject or title
        keys: dict[str, Any] = {"value": next(iter(measure.columns))}
        if time is not None:
            keys |= {"time": table.names[time], "times": self._times(coverage)}
        elif len(measure.columns) > 1:
            keys, named = {}, {step: name for name, step in measure.columns.items()}
            labels = {named[step]: step for step in self._times(coverage)}
            keys["columns"] = labels if measure.name else list(labels)
        if measure.is_rate or columns.looks_like_rate(title):
            self.remarks.append(
                f"{quoted(title or measure.name)} looks like a rate. Areas suit amounts that add "
                "up, such as people or money: draw one of those, and show the rate with `colour`."
            )
        id = wording.free_id(title, [it["id"] for it in self.datasets])
        self.datasets.append({"id": id, "title": title, **self._shared, **keys, **own})

    def _times(self, coverage: Mapping[str, int]) -> list[str]:
        times, source = list(coverage), self.choice.table.source
        try:
            ordered = in_order(times, None, source)
        except InputError:
            is_american = self.choice.about and self.choice.about.country == "US"
            dates = self._shared["dates"] = "month-first" if is_american else "day-first"
            self.remarks.append(f"Dates are taken to be {dates} (set `dates`).")
            ordered = in_order(times, dates, source)
        chosen = chosen_times({time: coverage[time] for time in ordered or times})
        if len(chosen) < len(times):
            self.remarks.append(f"Those are recent, well-covered times out of {len(times):,}.")
        return chosen
