"""The datasets of a first project."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import and_, or_
from pathlib import Path
from typing import Any

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.adding.objections import may_be_added, objections_to
from rectreport.inputs.adding.question import repeat_message
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.hints import MEASURES, SEAT_NUMBER, looks_like_rate, words_of
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.starter import columns, wording
from rectreport.inputs.starter.candidates import Ballot, ballot_in, rows_elsewhere
from rectreport.inputs.starter.choice import Choice
from rectreport.inputs.starter.columns import Measure
from rectreport.inputs.starter.elections import (
    BY_LEAD,
    MOST_COLOURS,
    MOST_PARTS,
    UNDER_A_TALLY,
    Election,
    colours_for,
    election_in,
)
from rectreport.inputs.starter.options import InitOptions
from rectreport.inputs.starter.rows import COLUMNS_TRIED, Slices, lone_time, slice_rows
from rectreport.inputs.starter.sheets import INIT
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.combined_columns import name_of_combined_time, with_combined_time
from rectreport.inputs.tables.join import join_rows
from rectreport.inputs.tables.numbers import is_numeric
from rectreport.inputs.tables.series import RECENT, chosen_times
from rectreport.inputs.tables.times import in_order

SEATLESS = 0.1
EUROSTAT_SCALES = {"THS": "Thousand", "MIO": "Million"}


def _may_be_added(joined: Joined, measure: Measure) -> bool:
    return not measure.is_rate and may_be_added(
        joined, joined.table.names.index([*measure.columns][-1])
    )


class RepeatedRowsError(InputError):
    doubt = ""
    """Why they may not be added, if they may not."""


def obstacle_to(choice: Choice, adding: bool) -> str:
    """Why a map, with `--sum` or without, would not do for this table. Empty if it might."""
    try:
        DraftDatasets(choice, InitOptions(where=choice.source.keys.where, sum=adding))
    except RepeatedRowsError as error:
        return error.doubt * adding
    except InputError as error:
        return str(error).partition(": ")[2].partition(". ")[0].rstrip(".")
    return ""


@dataclass
class DraftDatasets:
    """The datasets' keys, and what to tell the user of how they were chosen."""

    choice: Choice
    options: InitOptions
    given: DatasetKeys = field(default_factory=lambda: DatasetKeys(id=""))
    """What `plot` was told of how to read the table, beyond the options that `init` has."""
    place: Place = INIT
    datasets: list[dict[str, Any]] = field(default_factory=list)
    dates: dict[str, str] = field(default_factory=dict)
    """By id, the time of each dataset whose table gives it only above the header."""
    colour: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    """Of the whole project, which an election needs."""
    remarks: list[str] = field(default_factory=list)
    subject: str | None = None
    """What the table says that its numbers are."""

    def __post_init__(self) -> None:
        self._left_out: dict[str, list[str]] = {}
        self._last_columns: dict[str, dict[str, str]] = {}
        self._draft()
        if where_not := self._judged():
            self._left_out, self.datasets, self.remarks = where_not, [], []
            self._draft()
            self.remarks += self._reasons
        is_sized = "tiles" not in self.settings and not any("equal" in it for it in self.datasets)
        if is_sized and self.choice.roster.is_of_hexes:
            self.remarks.append(
                "The table's numbers size the regions. For the map's own hexagons, "
                + advice("draw only a dataset with {equal:true}, and show them with {colour}.")
            )

    def _draft(self) -> None:
        choice, options, table = self.choice, self.options, self.choice.table
        key = tuple(choice.key) if isinstance(choice.key, list) else choice.key
        keys = replace(self.given, key=key, where=options.where, aliases=choice.aliases)
        where_not = {**keys.where_not, **{k: tuple(it) for k, it in self._left_out.items()}}
        self._keys = replace(keys, aggregate="sum", where_not=where_not)
        self.join = join_rows(table, choice.roster, self._keys, (), self.place, Reading(Path()))
        tried = [k for k in range(len(table.names))[:COLUMNS_TRIED] if k != self.join.key]
        time = name_of_combined_time(table, list(self.join.regions), tried)
        table = with_combined_time(table, time, self.place)
        self.choice = replace(choice, table=table)
        map_name = str(choice.map.get("file", ""))
        if election := election_in(self._joined({}), options.sum, map_name):
            self._add_election(election)
            return
        self.slices = slice_rows(table, self.join.regions, self.join.key, options.sum)
        self.subject = wording.stated_subject(table, self.slices.rows, self.slices.where)
        self._printed_time = wording.printed_time(choice.source.glance, table)
        self._shared = self._shared_keys()
        taken = {self.join.key, *table.key_parts, *self.slices.used, *self._seat_numbers()}
        regions = {row: self.join.regions[row] for row in self.slices.rows}
        numeric = columns.amount_columns(table, regions, taken)
        if not numeric and self._add_count():
            return
        measures = self._measures(numeric)
        if self.slices.category is None:
            for measure in measures:
                self._add(measure, self.slices.rows, wording.measure_title(measure.name), {})
        else:
            self._add_categories(measures[0], self.slices.category)

    def _seat_numbers(self) -> list[int]:
        """Beside NY-12, a column may have the 12 by itself."""
        names = self.choice.table.names if self.choice.roster.edition else []
        return [k for k, name in enumerate(names) if SEAT_NUMBER.fullmatch(words_of(name))]

    def _joined(self, dataset: Mapping[str, Any], rows: Sequence[int] | None = None) -> Joined:
        """The table as the build will see it, with these keys and rows."""
        table, join = self.choice.table, self.join
        own = {it: dataset[it] for it in ("aggregate", "decimal", "missing_marks") if it in dataset}
        keys = replace(self._keys, file=None, **own)
        if "parts_by" in dataset and "aggregate" not in dataset:
            keys = replace(keys, aggregate=None)
        for name, texts in dataset.get("where", {}).items():
            if name not in self.options.where:
                cells, wanted = (
                    table.texts(table.names.index(name)),
                    [texts] if isinstance(texts, str) else texts,
                )
                rows = [row for row in rows or join.regions if cells[row] in wanted]
        join = (
            join if rows is None else replace(join, regions={it: join.regions[it] for it in rows})
        )
        value, time, by = (
            table.names.index(dataset[it]) if it in dataset else None
            for it in ("value", "time", "parts_by")
        )
        drawn = [join.key if value is None else value]
        return Joined(table, join, keys, self.choice.roster, Reading(Path()), drawn, time, by)

    def _judged(self) -> dict[str, list[str]]:
        """Stops at rows that repeat or may not be added. Gives the rows that should be left out."""
        where_not, self._reasons = dict[str, list[str]](), list[str]()
        for dataset in self.datasets:
            is_added = "aggregate" in dataset or "parts_by" in dataset
            if not (is_added or self.slices.repeats):
                continue
            joined = self._joined(self._last_columns.get(dataset["id"], {}) | dataset)
            slots = joined.slots(joined.join.regions)
            repeats = [rows for rows in slots if len(rows) > 1]
            name = dataset["title"] or joined.table.names[max(joined.columns)]
            doubt = f"{quoted(name)} looks like a rate" * ("adds_up" in dataset)
            groups = [(max(joined.columns), list(rows)) for rows in slots]
            objections = objections_to(joined, groups) if is_added else []
            if repeats and (doubt or not is_added or not all(it.is_mended for it in objections)):
                error = RepeatedRowsError(repeat_message(joined, repeats, doubt))
                error.doubt = next((it.reason for it in objections if not it.is_mended), doubt)
                raise error
            for it in (it for it in objections if it.where_not):
                self._reasons.append(f"Some rows are left out, since {it.reason}.")
                for name, texts in it.where_not.items():
                    where_not[name] = [*where_not.get(name, ()), *texts]
        return where_not

    def _shared_keys(self) -> dict[str, Any]:
        choice = self.choice
        shared: dict[str, Any] = {"sheet": choice.source.sheet} if choice.source.sheet else {}
        shared |= {"key": choice.key} | ({"aliases": choice.aliases} if choice.aliases else {})
        self.remarks += choice.remarks
        if totals := self.slices.where:
            kept = listing(f"{name} is {quoted(value)}" for name, value in totals.items())
            self.remarks.append(f"Kept the totals and not their parts: rows where {kept}.")
        asked = {
            name: it[0] if len(it) == 1 else list(it) for name, it in self.options.where.items()
        }
        if asked or totals:
            shared["where"] = asked | totals
        if self._keys.where_not:
            shared["where_not"] = {name: list(its) for name, its in self._keys.where_not.items()}
        if self.options.sum:
            shared["aggregate"] = "sum"
        return shared

    def _add_election(self, election: Election) -> None:
        self.slices = Slices(list(self.join.regions))
        shared = self._shared_keys()
        shared.pop("aggregate", None)
        if election.where:
            shared["where"] = shared.get("where", {}) | election.where
        dataset = {"id": "", "title": "", **shared, **election.dataset}
        self.datasets.append(dataset)
        for name in [
            *dataset.get("columns", ()),
            *dataset.get("parts", ()) * ("parts_by" not in dataset),
        ][-1:]:
            self._last_columns[dataset["id"]] = {"value": name}
        self.remarks += election.remarks
        self.settings, self.colour = election.settings, election.colour
        if {"column", "columns"} & self.colour.keys():
            self.colour = shared | self.colour
        if self.colour.get("by") == "winner":
            self._count_elsewhere((self._last_columns.get(dataset["id"]) or dataset)["value"])
        elif "parts_by" in dataset and election.settings:
            self._leave_out_seatless()
        if "value" in dataset:
            column = self.choice.table.names.index(dataset["value"])
            decimal = self.options.decimal or columns.implied_decimal(self.choice.table, [column])
            dataset |= {"decimal": decimal} if decimal else {}

    def _leave_out_seatless(self) -> None:
        """As the District of Columbia is in the House. Many such regions are gaps in the table."""
        choice, about = self.choice, self.choice.about
        rowless = choice.roster.drawn.keys() - self.join.regions.values()
        rowless -= set(about.optional if about else ())
        is_few = 0 < len(rowless) <= SEATLESS * len(choice.roster.drawn)
        if is_few and not self.join.strays and not (about and about.is_of_countries):
            keys = sorted(choice.roster.entries[id].name if about else id for id in rowless)
            self.choice = replace(choice, map=choice.map | {"exclude": keys})
            self.remarks.append(f"Left off the map, as they have no seats: {listing(keys)}.")

    def _add_count(self) -> bool:
        """A table with no numbers. Each row counts 1, and its category gives a colour."""
        table, slices = self.choice.table, self.slices
        if any(is_numeric(table, k) for k in slices.used - {slices.time}):
            return False  # they were taken for categories, and may be amounts after all
        kinds = {
            k: len({table.texts(k)[row] for row in slices.rows} - {""})
            for k in range(len(table.names))
            if k not in (self.join.key, slices.time) and not is_numeric(table, k)
        }
        few = [k for k, count in kinds.items() if 1 < count <= MOST_COLOURS]
        few = [k for k in few if kinds[k] < len(slices.rows) and not columns.has_digits(table, k)]
        is_list = self.options.sum or slices.category is not None
        few = few or [self.join.key] * slices.repeats  # the question about its rows comes first
        if not few and not is_list:
            return False
        time = {} if slices.time is None else {"time": table.names[slices.time]}
        title = "" if is_list else wording.readable(table.names[few[0]])
        keys = {
            **self._shared,
            **({"aggregate": "count"} if is_list else {"equal": "true"}),
            **time,
        }
        self.datasets.append({"id": wording.free_id(title, []), "title": title, **keys})
        self._keys = replace(self._keys, aggregate="count")
        self.remarks.append("The table has no amounts, so each row counts 1.")
        if not is_list:
            self.colour = {"column": table.names[few[0]], **self._shared, **time}
        return True

    def _measures(self, numeric: Sequence[int]) -> list[Measure]:
        table, slices = self.choice.table, self.slices
        decimal: Any = self.options.decimal or self.given.decimal
        if not decimal and (decimal := columns.implied_decimal(table, numeric)):
            mark = "comma" if decimal == "point" else "point"
            self.remarks.append(
                guessed(f"A {mark} in a number is taken to mark thousands", "decimal")
            )
        if decimal:
            self._shared["decimal"] = decimal
        known = self.given.missing_marks
        marks = (*known, *columns.withheld(table, numeric))
        time = {} if slices.time is None else {"time": table.names[slices.time]}
        joined = self._joined({"decimal": decimal, "missing_marks": marks, **time}, slices.rows)
        found, faults = columns.measures_of(joined, numeric)
        sound = [it for it in found if not slices.repeats or _may_be_added(joined, it)]
        if slices.category is None and (ballot := ballot_in(joined, sound, MOST_PARTS)):
            self._add_ballot(ballot, joined)
            return []
        chosen, parts = columns.worth_drawing(table, sound or found, slices.rows)
        if slices.time is not None or slices.category is not None:
            chosen = chosen[:1]
        drawn = [table.names.index(name) for it in chosen for name in it.columns]
        if marks := tuple(it for it in columns.withheld(table, drawn) if it not in known):
            self._shared["missing_marks"] = [*known, *marks]
            self.remarks.append(f"{listing(map(quoted, marks))} gives no figure, and is missing.")
        drawn_columns = [it.columns for it in chosen]
        rest = [it for it in found if it.columns not in drawn_columns]
        for said, its, use in (
            ("Not drawn, as they are parts of a total", [it for it in rest if it in parts], ""),
            ("Not drawn", [it for it in rest if not it.is_rate and it not in parts], ""),
            (
                "Not drawn, as they look like rates",
                [it for it in rest if it.is_rate and it not in parts],
                advice(" A rate suits {colour}."),
            ),
        ):
            if its:
                names = (it.name or "the times" for it in its)
                self.remarks.append(f"{said}: {listing(names, 5)}." + use)
        # Only numbers that can be negative are sent to `colour`.
        if signed := [name for name, fault in faults.items() if "colour" in fault.keys]:
            self.remarks.append(f"Not drawn, as they can be negative: {listing(signed, 5)}.")
        unread = [fault for name, fault in faults.items() if name not in signed]
        self.remarks += ["Not drawn: " + fault for fault in unread[:3]]
        return chosen

    def _add_ballot(self, ballot: Ballot, joined: Joined) -> None:
        whole, names = ballot.whole, list(ballot.candidates.values())
        colour = colours_for(names, joined.country, by_size=len(names) > 2)
        order = list(colour.get("colours", names))
        parts = {
            it.name: name
            for it, name in sorted(ballot.candidates.items(), key=lambda it: order.index(it[1]))
        }
        self._add(
            whole or next(iter(ballot.candidates)),
            self.slices.rows,
            (whole and wording.measure_title(whole.name)) or "Votes",
            {"parts": parts},
        )
        if whole is None:
            del self.datasets[-1]["value"]
        if marks := columns.withheld(joined.table, list(map(joined.table.names.index, parts))):
            self.datasets[-1]["missing_marks"] = [*self.given.missing_marks, *marks]
        self.colour, self.settings = BY_LEAD | colour, dict(UNDER_A_TALLY)
        self.remarks.append(f"Each region has the colour of its winner, among {listing(names)}.")
        self._count_elsewhere(next(iter(parts)))

    def _count_elsewhere(self, column: str) -> None:
        if self.join.strays and (keys := rows_elsewhere(self._joined({"value": column}))):
            self.settings = self.settings | {"tally": {"also": keys}}
            self.remarks.append(f"Counted in the result, though not on the map: {listing(keys)}.")

    def _add_categories(self, measure: Measure, column: int) -> None:
        name, texts = self.choice.table.names[column], self.choice.table.texts(column)
        self.remarks.append(f"{quoted(name)} has no total, so each of its values is a dataset.")
        values = list(dict.fromkeys(texts[row] for row in self.slices.rows))
        rates = list(filter(looks_like_rate, values)) if MEASURES.fullmatch(words_of(name)) else []
        if 0 < len(rates) < len(values):
            values = [it for it in values if it not in rates]
            said = f"Not drawn, as they look like rates: {listing(rates, 5)}."
            self.remarks.append(said + advice(" A rate suits {colour}."))
        for value in values:
            rows = [row for row in self.slices.rows if texts[row] == value]
            label = value if len(value) > 1 and not value.isdigit() else f"{name} {value}"
            scale, _, unit = label.partition("_")
            label = (
                f"{EUROSTAT_SCALES[scale]} {unit}" if unit and scale in EUROSTAT_SCALES else label
            )
            title = ": ".join(filter(None, (wording.measure_title(measure.name), label)))
            where = self._shared.get("where", {}) | {name: value}
            self._add(measure, rows, title[:1].upper() + title[1:], {"where": where})
        self._share_times(measure, texts, values)

    def _share_times(self, measure: Measure, texts: list[str], values: list[str]) -> None:
        """Left to themselves, sister datasets might settle on different recent times."""
        table, time = self.choice.table, self.slices.time
        if time is None or not any("times" in it for it in self.datasets):
            return
        coverages: dict[str, Counter[str]] = {}
        for row, amount in [*measure.amounts.values()][-1].items():
            if texts[row] not in values:
                continue
            counts = coverages.setdefault(texts[row], Counter())
            counts.update([table.texts(time)[row]] * (amount is not None))
        choices = {tuple(self._chosen(it)) for it in coverages.values() if it}
        shared = reduce(and_, filter(None, coverages.values()))
        if len(choices) > 1 and shared:
            best = reduce(or_, coverages.values())
            times = self._chosen({it: best[it] for it in shared})
            for dataset in self.datasets:
                dataset["times"] = times

    def _add(self, measure: Measure, rows: list[int], title: str, own: dict[str, Any]) -> None:
        table, time = self.choice.table, self.slices.time
        if time is None and len(measure.columns) == 1:
            time = lone_time(table, rows, measure.name)
        filled: dict[str, list[float]] = {}
        for name, amounts in measure.amounts.items():
            for row in rows:
                step = measure.columns[name] if time is None else table.texts(time)[row]
                filled.setdefault(step, []).extend(it for it in [amounts[row]] if it is not None)
        coverage = {step: len(its) * any(its) for step, its in filled.items()}
        if not any(coverage.values()):
            return
        title = title or self.subject or wording.unit_title(table, rows, measure.columns)
        if self.given.adds_up is None and (measure.is_rate or looks_like_rate(title)):
            own = own | {"adds_up": "false"}
            self.remarks.append(
                f"{quoted(title or measure.name)} looks like a rate, and gets no total. "
                + advice(
                    "Areas suit amounts that add up, such as people or money: draw one of those, "
                    "and show the rate with {colour}."
                )
            )
        id = wording.free_id(title or measure.name, [it["id"] for it in self.datasets])
        keys: dict[str, Any] = {"value": next(iter(measure.columns))}
        self._last_columns[id] = {"value": [*measure.columns][-1]}
        if time is not None:
            keys |= {"time": table.names[time]} | self._times(coverage)
        elif measure.pattern:
            keys = {"columns": measure.pattern} | self._times(coverage)
        elif len(measure.columns) > 1:
            named = {step: name for name, step in measure.columns.items()}
            keys = {"columns": {named[step]: step for step in self._chosen(coverage)}}
        elif self._printed_time:
            self.dates[id] = self._printed_time
        self.datasets.append({"id": id, "title": title, **self._shared, **keys, **own})

    def _times(self, coverage: Mapping[str, int]) -> dict[str, str]:
        """The times are not listed, so that the series will draw new ones."""
        if len(self._chosen(coverage)) == len(coverage):
            return {}
        self.remarks.append(f"Those are recent, well-covered times out of {len(coverage):,}.")
        return {"times": RECENT}

    def _chosen(self, coverage: Mapping[str, int]) -> list[str]:
        times, source = list(coverage), self.choice.table.source
        try:
            ordered = in_order(times, self.given.dates, source)
        except InputError:
            is_american = self.choice.about and self.choice.about.country == "US"
            dates = self._shared["dates"] = "month-first" if is_american else "day-first"
            self.remarks.append(guessed(f"Dates are taken to be {dates}", "dates"))
            ordered = in_order(times, dates, source)
        return chosen_times({time: coverage[time] for time in ordered or times})
