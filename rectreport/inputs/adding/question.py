"""The question that is asked when a region has several rows, and nothing says what to do."""

from collections.abc import Sequence
from dataclasses import replace

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.adding.addends import Objection
from rectreport.inputs.adding.objections import objections_to
from rectreport.inputs.adding.overlaps import containing_keys
from rectreport.inputs.context import Reading
from rectreport.inputs.remedies import advice, as_lines
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.times import is_time


def repeat_message(joined: Joined, repeats: Sequence[list[int]], doubt: str = "") -> str:
    """Only remedies that would work are offered. `doubt` is the caller's own reason not to add."""
    table, rows, column = joined.table, repeats[0], list(joined.columns)[-1]
    objections, may_add = _trial(joined, repeats)
    differing = _differing(joined, repeats)
    lines = listing((table.body.numbers[row] for row in rows), 4)
    keys = " or ".join(map(quoted, dict.fromkeys(map(joined.key_of, rows))))
    others = f", and {len(repeats) - 1:,} more keys repeat" * (len(repeats) > 1)
    said: list[str] = [
        f"{table.at(rows[1])}: {keys} has {len(rows):,} rows ({table.body.unit}s {lines}){others}."
        + " They differ in:" * bool(differing),
        *(f"  {table.names[k]}: {listing(its)}" for k, its in differing.items()),
    ]
    if doubt := objections[0].reason if objections else doubt:
        said.append(f"They cannot all be added up: {doubt}.")
    where = {name: text for it in objections for name, text in it.where.items()}
    left = _picked(joined, repeats, where)
    if containing_keys(joined, rows):
        fix: str = advice("Leave one out with {ignore}.")
    elif any(map(table.is_hidden_row, rows)):
        fix = advice("Some are hidden: leave those out with {hidden:skip}.")
    elif where and any(len(its) > 1 for its in left) and _trial(joined, left)[1]:
        fix = advice("Pick rows and add them with {where,aggregate}.", where=where, aggregate="sum")
    elif where:
        fix = advice("Pick rows with {where}.", where=where)
    else:
        slots = joined.slots(joined.join.regions)
        # If one row is a total, it is the largest.
        best = max(rows, key=lambda row: (not may_add) * (joined.figure(row, column) or 0))
        for k in differing:
            wider = where | {table.names[k]: where.get(table.names[k], table.texts(k)[best])}
            fewer = _picked(joined, repeats, wider)
            if sum(map(len, fewer)) < sum(map(len, left)) and _suits_most(joined, slots, wider):
                where, left = wider, fewer
        is_settled = where and all(where.values()) and all(len(its) < 2 for its in left)
        fix = advice("Pick rows with {where}", where=where) if is_settled else "Keep one row each"
        if may_add and not doubt:
            fix += advice(", or, if they do not overlap, add them with {aggregate:sum}")
        fix += "." + _other_uses(joined, differing, may_add)
    return as_lines(
        [*said, fix, *(it.fix for it in objections[:1] if not (it.where or it.is_mended))]
    )


def _other_uses(joined: Joined, differing: dict[int, list[str]], may_add: bool) -> str:
    if len(differing) != 1 or not joined.keys.file or not isinstance(joined.keys, DatasetKeys):
        return ""
    [(k, texts)] = differing.items()
    if joined.time is None and all(map(is_time, texts)):
        return advice(" For a panel each, set {time}.", time=joined.table.names[k])
    fix = advice(
        " To divide each region among them, set {parts_by}.", parts_by=joined.table.names[k]
    )
    return fix if may_add and joined.by is None else ""


def _trial(joined: Joined, repeats: Sequence[list[int]]) -> tuple[list[Objection], bool]:
    """What the judge would say to their sum, and whether all the rows would go into it."""
    if not isinstance(keys := joined.keys, DatasetKeys):
        return [], False
    keys = replace(keys, aggregate="count" if keys.aggregate == "count" else "sum")
    unheard = replace(joined, keys=keys, reading=Reading(joined.reading.folder))
    groups, body = [(list(joined.columns)[-1], list(its)) for its in repeats], joined.table.body
    try:
        objections = objections_to(unheard, groups)
    except InputError:
        return [], False
    are_copies = all(body.rows[row] == body.rows[its[0]] for its in repeats for row in its)
    is_whole = [its for _, its in groups] == list(repeats)
    return objections, is_whole and not objections and not (are_copies and keys.aggregate == "sum")


def _differing(joined: Joined, repeats: Sequence[list[int]]) -> dict[int, list[str]]:
    """Each column that tells some region's rows apart, with its values. The fewest come first."""
    found, most = {}, max(map(len, repeats))
    for k in joined.facets if joined.by is None else (*joined.facets, joined.by):
        texts = joined.table.texts(k)
        if not is_time(joined.table.names[k]) and any(
            texts[a] != texts[its[0]] for its in repeats for a in its
        ):
            uses = list(dict.fromkeys(texts[row] for its in repeats for row in its))
            are_codes = len(uses) <= most and len(repeats) > 1
            if k not in joined.numeric_columns or are_codes or all(map(is_time, uses)):
                found[k] = uses
    return dict(sorted(found.items(), key=lambda it: (it[0] in joined.numeric_columns, len(it[1]))))


def _suits_most(joined: Joined, slots: Sequence[list[int]], where: dict[str, str]) -> bool:
    return 2 * sum(map(bool, _picked(joined, slots, where))) > len(slots)


def _picked(joined: Joined, groups: Sequence[list[int]], where: dict[str, str]) -> list[list[int]]:
    tests = [(joined.table.texts(joined.table.names.index(name)), it) for name, it in where.items()]
    return [[row for row in its if all(texts[row] == it for texts, it in tests)] for its in groups]
