"""Everything that can be said against adding some rows, in the order in which it must be asked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rectreport.common.phrases import listing
from rectreport.inputs.adding import overlaps, votes
from rectreport.inputs.adding.addends import Addends, Group, Objection
from rectreport.inputs.adding.rates import why_a_rate
from rectreport.inputs.remedies import advice
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.numbers import is_missing

NEARLY_ALL = 0.9
"""Parties' shares may divide a region, if they leave little of it over."""


def objections_to(joined: Joined, groups: Sequence[Group]) -> list[Objection]:
    """Rows that count others again are taken out of the groups. Totals are, even if it adds up."""
    rows, is_doubted = Addends(joined, groups), joined.adds_up is not True
    if not rows.groups:
        return []
    if rows.are_counted:
        return [*votes.contests(rows), *votes.listed_twice(rows)] if is_doubted else []
    found: list[Objection] = []
    if is_doubted:
        found += [*votes.contests(rows), *votes.winner_takes_all(rows), *votes.electorate(rows)]
    found += overlaps.totals(rows)
    _note_blanks(joined, rows.groups)
    if is_doubted:
        found += [*overlaps.alliances(rows), *overlaps.levels(rows), *overlaps.copies(rows)]
        found += _to_the_column(rows)
    return found


def may_be_added(joined: Joined, column: int) -> bool:
    """Whether nothing speaks against this column of numbers, whatever does against the rows."""
    groups = [(column, rows) for rows in joined.slots(joined.join.regions)]
    rows = Addends(replace(joined, columns=[column]), groups)
    return not rows.groups or joined.adds_up is True or not any(_to_the_column(rows))


def _to_the_column(rows: Addends) -> Iterator[Objection]:
    joined, (column, (first, *_)) = rows.joined, rows.groups[0]
    are_parts = joined.by is not None and not getattr(joined.keys, "aggregate", None)
    if not (why := why_a_rate(joined, column)):
        yield from overlaps.repeated_whole(rows)
    elif not are_parts:
        fix = advice(
            "Such figures do not add up. Draw the counts behind them, or set {adds_up:true}."
        )
        yield Objection(first, why, fix)
    elif joined.adds_up is None and not all(
        NEARLY_ALL <= sum(its.values()) / whole <= 1.02
        for its in rows.sampled_figures()
        for whole in [1 if sum(its.values()) < 2 else 100]
    ):
        fix = advice("Draw the counts behind it, or set {adds_up:false} if they share a whole.")
        yield Objection(first, f"{why}, and its parts are added up", fix)


def _note_blanks(joined: Joined, groups: Sequence[Group]) -> None:
    columns = {k: joined.table.texts(k) for k in {column for column, _ in groups}}
    marks = {"", *joined.keys.missing_marks}
    marks.update(it for texts in columns.values() for it in set(texts) if is_missing(it))
    blank = []
    for column, rows in groups:
        its = [row for row in rows if columns[column][row] in marks]
        blank += its if len(its) < len(rows) else []
    if blank:
        joined.reading.notes.append(
            f"{joined.table.at(blank[0])}: some rows have no value, so the sums lack them for "
            f"{listing(dict.fromkeys(map(joined.key_of, blank)))}."
        )
