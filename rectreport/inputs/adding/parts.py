"""A long table's rows, sorted into the parts that one of its columns names."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import listing, quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import limits
from rectreport.inputs.adding.addends import Addends, usual_spellings
from rectreport.inputs.adding.overlaps import total_labels
from rectreport.inputs.adding.question import repeat_message
from rectreport.inputs.context import Place
from rectreport.inputs.hints import is_total, names_total
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.sums import adds_up, plain
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.account.totals import Cut

Cuts = Mapping[str | None, Cut]
UNNAMED = ""


@dataclass(frozen=True)
class Division:
    parts: Mapping[str, Cuts]
    """By the text in the column. The rows where it is blank are `UNNAMED`."""
    totals: Cuts
    """The rows that state a region's whole, which is not a part."""
    chosen: Mapping[str, str]
    """The parts that get colours of their own, with their labels."""

    @property
    def is_rest_blank(self) -> bool:
        return self.parts.keys() - self.chosen.keys() == {UNNAMED}

    def rows(self) -> Cuts:
        """All that are used."""
        found = {step: dict[str, list[int]]() for step in self.totals}
        for cuts in (self.totals, *self.parts.values()):
            for step, cut in cuts.items():
                for id, rows in cut.rows.items():
                    found[step].setdefault(id, []).extend(rows)
        return {
            step: Cut(cut.column, {id: sorted(rows) for id, rows in found[step].items()})
            for step, cut in self.totals.items()
        }

    def wholes(self) -> Cuts:
        """The rows that add up to each region's value."""
        return {
            step: Cut(cut.column, {**cut.rows, **self.totals[step].rows})
            for step, cut in self.rows().items()
        }


def divide(joined: Joined, cuts: Cuts, keys: DatasetKeys, place: Place) -> Division:
    assert joined.by is not None
    texts, blank = joined.table.texts(joined.by), set(keys.missing_marks)
    usual = usual_spellings(texts[row] for row in joined.join.regions)
    parts: dict[str, dict[str | None, Cut]] = {}
    found: dict[tuple[str, str | None], dict[str, list[int]]] = {}
    for step, cut in cuts.items():
        for id, rows in cut.rows.items():
            for row in rows:
                name = UNNAMED if texts[row] in blank else usual[texts[row]]
                found.setdefault((name, step), {}).setdefault(id, []).append(row)
    for (name, step), by_region in found.items():
        parts.setdefault(name, {})[step] = Cut(cuts[step].column, by_region)
    groups = [(cut.column, rows) for cut in cuts.values() for rows in cut.rows.values()]
    total = _total_name(joined, total_labels(Addends(joined, groups), joined.by), parts, keys)
    _check_repeats(joined, parts, keys)
    stated = {} if total is None else parts.pop(total)
    totals = {step: _stated(joined, stated.get(step), cut.column) for step, cut in cuts.items()}
    division = Division(parts, totals, _chosen(joined, list(parts), keys, place))
    _check_totals(joined, division)
    _report_names(joined, division, usual)
    return division


def _total_name(
    joined: Joined, suspects: Collection[str], parts: Mapping[str, Cuts], keys: DatasetKeys
) -> str | None:
    """The name in the column that stands for all the others, if there is one."""
    assert joined.by is not None
    table, column = joined.table, joined.table.names[joined.by]
    is_picked = fold(column) in map(fold, keys.where)
    listed = keys.parts or ()
    suspects = [it for it in parts if it in suspects and it not in listed and len(parts) > 1]
    others = [name for name in parts if name not in suspects]
    wholes = [
        name
        for name in suspects * (keys.aggregate != "count")
        if is_total(name) or not any(_excesses(joined, parts[name], [parts[it] for it in others]))
    ]
    if doubtful := wholes[1:] or [it for it in suspects if it not in wholes and not is_picked]:
        raise InputError(
            f"{table.at(_first_row(parts[doubtful[0]]))}: {quoted(column)} is "
            f"{quoted(doubtful[0])}, which may count other rows again. "
            + advice("Leave it out with {where_not}, ", where_not={column: doubtful})
            + advice("or list the rows to use in {where}.")
        )
    for name in wholes:
        (joined.reading.notes if names_total(name) else joined.reading.warnings).append(
            f"{table.source}: rows whose {quoted(column)} is {quoted(name)} seem to hold the sum "
            "of the others, or more, so they are each region's whole and not a part of it."
            + (advice(" If they are a part, list it in {parts}.") if not names_total(name) else "")
        )
    return wholes[0] if wholes else None


def _first_row(cuts: Cuts) -> int:
    return min(row for cut in cuts.values() for rows in cut.rows.values() for row in rows)


def _excesses(
    joined: Joined, totals: Cuts, parts: Sequence[Cuts]
) -> Iterator[tuple[int, float, float]]:
    """Each total that is less than its parts: its row, its figure and their sum."""
    for step, cut in totals.items():
        for id, rows in cut.rows.items():
            its = (row for cuts in parts if step in cuts for row in cuts[step].rows.get(id, ()))
            figures, stated = joined.figures(its, cut.column), joined.figures(rows, cut.column)
            whole, added = math.fsum(stated), math.fsum(figures)
            is_count = all(figure.is_integer() for figure in figures) and whole < 95
            if stated and added > whole and (is_count or not adds_up(figures, whole)):
                yield rows[0], whole, added


def _stated(joined: Joined, cut: Cut | None, column: int) -> Cut:
    rows = cut.rows.items() if cut else ()
    return Cut(column, {id: its for id, its in rows if joined.figures(its, column)})


def _check_repeats(joined: Joined, parts: Mapping[str, Cuts], keys: DatasetKeys) -> None:
    named = (cuts for name, cuts in parts.items() if name != UNNAMED)
    groups = (rows for cuts in named for cut in cuts.values() for rows in cut.rows.values())
    if keys.aggregate is None and (repeats := [rows for rows in groups if len(rows) > 1]):
        raise InputError(repeat_message(joined, repeats))


def _check_totals(joined: Joined, division: Division) -> None:
    for row, whole, added in _excesses(joined, division.totals, list(division.parts.values())):
        raise InputError(
            f"{joined.table.at(row)}: the total for {joined.key_of(row)} is {plain(whole)}, but "
            f"its parts add up to {plain(added)}. "
            + advice("Correct the figures, or list the rows to use in {where}.")
        )


def _chosen(joined: Joined, names: list[str], keys: DatasetKeys, place: Place) -> dict[str, str]:
    # While seats are undecided, a party may have won none yet.
    said = joined.reading.notes if UNNAMED in names else joined.reading.warnings
    names = [name for name in names if name != UNNAMED]
    if keys.parts is None:
        fix = advice("List the main ones in {parts}, and the rest will be drawn together.")
        limits.enforce(len(names), limits.PARTS, "parts", place / "parts_by", fix)
        return {name: name for name in names}
    chosen = {}
    for wanted in keys.parts:
        alike = [name for name in names if fold(name) == fold(wanted)]
        name = wanted if wanted in names or not alike else alike[0]
        if name in chosen:
            raise InputError(f"{place / 'parts'}: {quoted(name)} is listed twice. Remove one.")
        chosen[name] = (isinstance(keys.parts, Mapping) and keys.parts[wanted]) or wanted
        if not alike:
            said.append(
                f"{place / 'parts'}: no row of {joined.table.source} has {quoted(wanted)} in "
                f"{quoted(keys.parts_by)}. {suggestion(wanted, names)}"
            )
    return chosen


def _report_names(joined: Joined, division: Division, usual: Mapping[str, str]) -> None:
    assert joined.by is not None
    table, reading, parts = joined.table, joined.reading, division.parts
    column = quoted(table.names[joined.by])
    if odd := [f"{quoted(it)} as {quoted(name)}" for it, name in usual.items() if it != name]:
        reading.notes.append(f"{table.source}: in {column}, counting {listing(odd)}.")
    if rest := [name for name in parts if name and name not in division.chosen]:
        reading.notes.append(
            f"{table.source}: not in `parts`, and so in the remainder: {listing(rest)}."
        )
    if UNNAMED in parts:
        rows = (its[0] for cut in parts[UNNAMED].values() for its in cut.rows.values())
        reading.notes.append(
            f"{table.at(_first_row(parts[UNNAMED]))}: rows with no {column} count in the "
            f"remainder, for {listing(dict.fromkeys(map(joined.key_of, rows)))}."
        )
