"""The `colour:` key, with its column read for each panel."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import count
from statistics import median
from typing import Any, get_args

from rectreport.colour.colours import parse_colour
from rectreport.colour.palettes import palette_named, palettes
from rectreport.common.phrases import LISTED, closest, listing, quoted, suggestion
from rectreport.errors import InputError, SettingError
from rectreport.inputs import limits
from rectreport.inputs.context import Place, Reading
from rectreport.inputs.hints import looks_like_rate
from rectreport.inputs.measures import as_heading
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.convert import TRUTH, convert
from rectreport.inputs.settings.keys import ColourBy, ColourKeys
from rectreport.inputs.styling.columns import Columns
from rectreport.inputs.styling.winners import winners_of
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.times import same_time
from rectreport.model.presentation import Colouring
from rectreport.model.project import Panel

CLASHES = (("column", "columns"), ("time", "columns"), ("values", "columns"), ("values", "time"))
NUMERIC = ("column", "ratio", "change", "dataset")
UNLIKE = 50
"""Columns whose typical numbers differ this many times over are not one measure."""


def read_colourings(
    given: Sequence[str | ColourKeys],
    place: Place,
    ids: Sequence[str],
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    grouped: bool,
    library: Library,
) -> list[Colouring]:
    """`ids` are the regions', and then those of any rows that count but are not drawn."""
    limits.enforce(len(given), limits.COLOURINGS, "colours", place, "Offer fewer.")
    found: list[Colouring] = []
    for k, keys in enumerate(given):
        is_listed = len(given) > 1 or (*place.steps, k) in place.lines
        here = place / k if is_listed else place
        colouring = _read_colouring(keys, here, ids, panels, undrawn, grouped, library)
        for key in ("totals", "mark_changes") if k else ():
            if getattr(colouring, key):
                raise InputError(f"{here / key}: applies only to the first colour. Put this first.")
        taken = [it.id.casefold() for it in found]
        if colouring.id and colouring.id.casefold() in taken:
            raise InputError(f"{here / 'id'}: another colour has that id. Rename one.")
        found.append(replace(colouring, id=colouring.id or _free_id(colouring, taken)))
    # A party has one colour, on the map and in the tally.
    parties = {name: fill for it in found if it.leads for name, fill in it.category_colours.items()}
    return [
        replace(it, category_colours={**parties, **it.category_colours})
        if it.leads or it.by not in ("category", "group")
        else it
        for it in found
    ]


def _free_id(colouring: Colouring, taken: Sequence[str]) -> str:
    name = "winner" if colouring.leads else colouring.of if colouring.by == "dataset" else None
    name = name or re.sub(r"\W+", "-", colouring.name.lower()).strip("-") or colouring.by
    choices = (f"{name}-{k}" if k > 1 else name for k in count(1))
    return next(it for it in choices if it.casefold() not in taken)


def _read_colouring(
    keys: str | ColourKeys,
    place: Place,
    ids: Sequence[str],
    panels: Sequence[Panel],
    undrawn: Sequence[Panel],
    grouped: bool,
    library: Library,
) -> Colouring:
    datasets = {name for it in (*panels, *undrawn) for name in (it.id, it.dataset)}
    if isinstance(keys, str) and keys in datasets and keys.lower() not in get_args(ColourBy):
        keys = ColourKeys(by="dataset", of=keys)
    if isinstance(keys, str):
        keys = convert({"by": keys}, ColourKeys, place, library.reading.errors) or ColourKeys()
    assert isinstance(keys, ColourKeys)
    if keys.of and keys.of not in datasets and re.search(r"[./*+()]| - ", keys.of):
        raise InputError(
            f"{place / 'of'}: expected a dataset's id, but found {quoted(keys.of)}. Add a dataset "
            "with that as its `formula` and with `draw: false`, and name that."
        )
    check_panel(keys.of, place / "of", [*panels, *undrawn])
    check_panel(keys.to, place / "to", [*panels, *undrawn])
    found: dict[str, Any] = shared_fields(keys, Colouring)
    found |= {"category_colours": keys.colours} | _palette(keys.palette, place / "palette")
    found["totals"] = _totals(keys.totals, place / "totals", [*panels, *undrawn])
    has_data = any(given is not None for given in (keys.column, keys.columns, keys.values))
    if keys.by in ("category", "column") or (keys.by is None and (has_data or keys.file)):
        if not has_data:
            raise InputError(f"{place}: expected a `column`, `columns` or `values` to colour by.")
        found |= _from_table(keys, place, ids, panels, library)
    elif has_data or keys.time:
        raise InputError(
            f"{place}: `column`, `columns`, `time` and `values` need "
            + advice("{by:category} or {by:column}.")
        )
    else:
        by = keys.by or ("ratio" if keys.to else "dataset" if keys.of else None)
        by = by or ("group" if grouped else "neighbours")
        found["by"] = by.replace("neighbors", "neighbours")
    if keys.by == "winner":
        regions = ids[: len(panels[0].values)]
        found |= winners_of(keys.of, place, regions, panels, undrawn, library.reading)
    _check_scale(keys, found["by"], place)
    if found["by"] == "group" and not grouped:
        raise InputError(f"{place}: colouring by group needs `groups`. Add that key.")
    for key in ("totals", "mark_changes"):
        if found[key] and found["by"] not in ("category", "group"):
            raise InputError(f"{place / key}: applies only to categories. Remove it.")
    return Colouring(**found)


def _palette(given: Sequence[str], place: Place) -> dict[str, Any]:
    if len(given) != 1:
        return {}
    if palette := palette_named(given[0]):
        found = {"palette": palette.colours, "palette_credit": palette.credit}
        return found | {"is_one_way": palette.kind != "diverging"}
    try:
        parse_colour(given[0])
    except SettingError as error:
        if not given[0].strip().replace("_", "").isalnum():
            raise InputError(f"{place}: {error}") from None
        raise InputError(
            f"{place}: {quoted(given[0])} is not a colour or a palette. The palettes are "
            f"{listing(palettes(), 30)}."
        ) from None
    return {}


def _check_scale(keys: ColourKeys, by: str, place: Place) -> None:
    if by == "dataset" and keys.of is None:
        raise InputError(f"{place}: " + advice("say which dataset to colour by, with {of}."))
    if keys.shade and keys.by != "winner":
        raise InputError(f"{place / 'shade'}: only a winner has a lead. Add `by: winner`.")
    asked = {"classes": keys.classes is not None, "scale": keys.scale != "steps", "ends": keys.ends}
    asked["breaks"] = isinstance(keys.breaks, str)
    for key in (key for key in asked if asked[key] and by not in NUMERIC):
        raise InputError(f"{place / key}: applies only to colours by a number. Remove it.")
    if keys.classes is not None and not 2 <= keys.classes <= limits.CLASSES:
        raise InputError(
            f"{place / 'classes'}: expected a number from 2 to {limits.CLASSES}, but found "
            f"{keys.classes}. For more shades, set `scale: continuous`."
        )
    if keys.classes and keys.breaks and not asked["breaks"]:
        raise InputError(f"{place / 'classes'}: the `breaks` decide how many. Remove one.")


def shared_fields(keys: object, kind: Any) -> dict[str, Any]:
    return {key.name: getattr(keys, key.name) for key in fields(kind) if hasattr(keys, key.name)}


def check_panel(id: str | None, place: Place, panels: Sequence[Panel], *others: str) -> None:
    known = dict.fromkeys([*others, *(name for p in panels for name in (p.dataset, p.id))])
    if id is not None and id not in known:
        raise InputError(f"{place}: there is no panel {quoted(id)}. {suggestion(id, known)}")


def _totals(given: str | None, place: Place, panels: Sequence[Panel]) -> str | None:
    if given is not None and given.lower() in TRUTH:
        return "values" if TRUTH[given.lower()] else None
    check_panel(given, place, panels, "values", "regions")
    return given


def _from_table(
    keys: ColourKeys, place: Place, ids: Sequence[str], panels: Sequence[Panel], library: Library
) -> dict[str, Any]:
    for first, second in CLASHES:
        if None not in (getattr(keys, first), getattr(keys, second)):
            raise InputError(f"{place / second}: cannot be used with `{first}`. Remove one.")
    if keys.columns is not None and len(keys.columns) != len(panels):
        raise InputError(
            f"{place / 'columns'}: expected a column for each of the {len(panels)} panels "
            f"({listing(panel.id for panel in panels)}), but found {len(keys.columns)}. To let "
            "readers switch between them, make `colour` a list with one `column` in each item."
        )
    named = [(name, place / "columns" / k) for k, name in enumerate(keys.columns or ())]
    single = [(keys.column if keys.values is None else None, place / "column")]
    found = Columns(keys, named or single, ids, place, library, keys.time)
    by = keys.by or ("column" if found.numeric else "category")
    read = found.numbers if by == "column" else found.categories
    if named:
        _check_order(keys.columns or (), panels, place / "columns")
        rows = [read(column) for column in found.columns]
    elif keys.time is not None:
        cuts = _rows_for_panels(found, panels, place / "time", library.reading)
        rows = [read(found.columns[0], cut) for cut in cuts]
    else:
        found.refuse_changes(
            found.columns[0],
            lambda name: (
                advice("Add {time} to `colour`, so that each panel has its own colours.", time=name)
                if any(panel.step for panel in panels)
                else advice("Choose one with {where}.", where={name: ...})
            ),
        )
        _note_one_time(keys, panels, place, library.reading)
        rows = [read(found.columns[0])]
    regions = len(panels[0].values)
    elsewhere = [row[regions:] for row in rows] * (len(panels) // len(rows))
    ids, rows = ids[:regions], [row[:regions] for row in rows]
    if by == "column" and named:
        _report_unlike(found, rows, place / "columns", library.reading)
    if by == "category":
        if not library.reading.is_live:
            _report_blanks(found, rows, ids, panels, library)
        _report_unnamed(found, rows, keys, panels, library)
    one, several = ("numbers", "number_rows") if by == "column" else ("categories", "category_rows")
    read_in: dict[str, Any] = {several: tuple(rows)} if named or keys.time else {one: rows[0]}
    read_in |= {"elsewhere": tuple(elsewhere)} if by == "category" else {}
    return {"by": by, "name": as_heading(keys.column or "")} | read_in


def _report_unlike(
    found: Columns, rows: Sequence[Sequence[Any]], place: Place, reading: Reading
) -> None:
    """Percentages on a scale with head counts would all be one colour."""
    names = [found.table.names[k] for k in found.columns]
    typical = [median([abs(it) for it in row if it] or [0]) for row in rows]
    sizes = {name: size for name, size in zip(names, typical, strict=True) if size}
    if len({re.sub(r"\d+", "", name) for name in sizes}) < 2:
        return
    small, large = min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)
    rates = {
        name: looks_like_rate(name) or any("%" in it for it in found.table.texts(k)[:LISTED])
        for name, k in zip(names, found.columns, strict=True)
    }
    if sizes[large] > sizes[small] * (UNLIKE if rates[small] <= rates[large] else 2):
        reading.warnings.append(
            f"{place}: {quoted(small)} and {quoted(large)} share one scale, but seem to be "
            f"different measures, typically {sizes[small]:,.6g} and {sizes[large]:,.6g}. To give "
            "each its own legend, make `colour` a list with one `column` in each item."
        )


def _report_blanks(
    found: Columns,
    rows: Sequence[Sequence[object]],
    ids: Sequence[str],
    panels: Sequence[Panel],
    library: Library,
) -> None:
    counts = Counter(name for row in rows for name in row)
    if len(counts) < 3 and 2 * counts[None] >= counts.total():
        return  # it only marks a few regions
    unstated, blank = found.unstated(), dict[str, None]()
    for k, panel in enumerate(panels):
        if any(rows[k % len(rows)]):
            pairs = zip(ids, panel.values, strict=True)
            blank |= {id: None for id, value in pairs if value and id in unstated[k % len(rows)]}
    if blank:
        names = (library.reading.local_names.get(id, id) for id in blank)
        columns = listing((quoted(found.table.names[k]) for k in dict.fromkeys(found.columns)), 3)
        said = f"{found.table.source}: {columns} gives no category for {listing(names)}"
        if library.reading.has_tally:
            library.reading.notes.append(f"{said}, which will count as undecided.")
        else:
            library.reading.warnings.append(
                f"{said}, which will be grey. Fill it in, or if that is meant, set "
                + advice("{missing_marks} in `colour`.", missing_marks=[""])
            )


def _report_unnamed(
    found: Columns,
    rows: Sequence[Sequence[object]],
    keys: ColourKeys,
    panels: Sequence[Panel],
    library: Library,
) -> None:
    """A misspelt winner would get a colour and a total of its own."""
    if keys.file is None and keys.values is None:  # the map's groups answer to translations too
        return
    names = dict.fromkeys(str(name) for row in rows for name in row if name is not None)
    named = set(keys.colours)
    for part in (part for panel in panels for part in panel.parts):
        if {part.label, part.column} & named:
            spellings = (part.label.casefold(), part.column.casefold())
            named.update(name for name in names if name.casefold() in spellings)
    unnamed = [name for name in names if name not in named]
    of_parts = {it for panel in panels for part in panel.parts for it in (part.label, part.column)}
    if unnamed and (len(unnamed) < len(names) or keys.colours.keys() - of_parts):
        hints = ((quoted(it), closest(it, keys.colours, 0.75)) for it in unnamed[:LISTED])
        said = [it + (f" (did you mean {quoted(close)}?)" if close else "") for it, close in hints]
        library.reading.warnings.append(
            f"{found.place_of(unnamed[0])}: `colours` has no colour for "
            f"{listing([*said, *unnamed[LISTED:]])}. Correct the table, or add it there."
        )


def _is_step(text: str, panel: Panel) -> bool:
    return panel.step is not None and (
        fold(text) == fold(panel.step) or same_time(text, panel.step)
    )


def _check_order(columns: Sequence[str], panels: Sequence[Panel], place: Place) -> None:
    """A column that is named for another panel's time would paint the wrong year."""

    def names(column: str, panel: Panel) -> bool:
        return any(_is_step(word, panel) for word in (column, *column.replace("_", " ").split()))

    for k, (column, panel) in enumerate(zip(columns, panels, strict=True)):
        meant = next((other for other in panels if names(column, other)), None)
        if meant and panel.step and not names(column, panel):
            raise InputError(
                f"{place / k}: {quoted(column)} would colour the panel {panel.id}, not {meant.id}. "
                f"List the columns in the panels' order: {listing(each.id for each in panels)}."
            )


def _rows_for_panels(
    found: Columns, panels: Sequence[Panel], place: Place, reading: Reading
) -> list[list[int]]:
    by_time = found.rows_by_time()
    cuts = [
        by_time.get(panel.step or "")
        or [row for time, rows in by_time.items() if _is_step(time, panel) for row in rows]
        for panel in panels
    ]
    cuts = [cut if panel.step else [] for cut, panel in zip(cuts, panels, strict=True)]
    if not any(cuts):
        raise InputError(
            f"{place}: no panel is for any of the times in {found.table.source} "
            f"({listing(by_time, 4)}). Give a dataset the same `time`, or "
            + advice("choose one time here with {where}.")
        )
    if lacking := [panel.id for panel, cut in zip(panels, cuts, strict=True) if not cut]:
        reading.warnings.append(
            f"{place}: {found.table.source} has no rows for the time of {listing(lacking)}, which "
            "will be grey. " + advice("Add them, or list a column for each panel in {columns}.")
        )
    return cuts


def _note_one_time(
    keys: ColourKeys, panels: Sequence[Panel], place: Place, reading: Reading
) -> None:
    for name, values in keys.where.items():
        matching = [any(_is_step(value, panel) for value in values) for panel in panels]
        if any(matching) and not all(matching):
            reading.notes.append(
                f"{place / 'where'}: every panel is coloured as in {listing(values)}. "
                + advice("With {time} in its place, each has its own colours.", time=name)
            )
