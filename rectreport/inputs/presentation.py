"""The keys that set how a project looks, with their regions and columns looked up."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from rectreport.common.phrases import quoted, suggestion
from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.datasets import rows_by_region
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.regions.territory import resolved
from rectreport.inputs.settings.convert import convert
from rectreport.inputs.settings.keys import ColourKeys, ProjectKeys
from rectreport.inputs.tables.amounts import is_numeric, read_amounts
from rectreport.inputs.tables.join import join_rows, report_leftovers
from rectreport.inputs.tables.library import Library
from rectreport.model.presentation import Annotation, Colouring, Presentation
from rectreport.model.project import Panel


def presentation_of(
    keys: ProjectKeys, root: Place, roster: Roster, panels: Sequence[Panel], library: Library
) -> Presentation:
    reading = library.reading
    found: dict[str, Any] = _shared_fields(keys, Presentation)
    found["highlight"] = tuple(resolved(keys.highlight, roster, root / "highlight", reading))
    found["annotations"] = ()
    for k, annotation in enumerate(keys.annotations):
        with reading.collecting():
            place = root / "annotations" / k
            found["annotations"] += (_annotation(annotation, place, roster, panels),)
    for key in ("css", "template"):
        with reading.collecting():
            found[key] = _text_file(getattr(keys, key), root / key, reading)
    with reading.collecting():
        place = root / ("color" if ("color",) in root.lines else "colour")
        found["colour"] = _colouring(keys.colour, place, roster, panels, library)
    return Presentation(**found)


def _shared_fields(keys: object, kind: Any) -> dict[str, Any]:
    return {key.name: getattr(keys, key.name) for key in fields(kind) if hasattr(keys, key.name)}


def _text_file(name: str | None, place: Place, reading: Reading) -> str:
    if name is None:
        return ""
    path = files.locate(name, place, reading)
    return files.decode(files.read_bytes(path, limits.PROJECT_BYTES), path, reading)


def _check_panel(id: str | None, place: Place, panels: Sequence[Panel]) -> None:
    known = dict.fromkeys(name for panel in panels for name in (panel.dataset, panel.id))
    if id is not None and id not in known:
        raise InputError(f"{place}: there is no panel {quoted(id)}. {suggestion(id, known)}")


def _annotation(
    given: Annotation, place: Place, roster: Roster, panels: Sequence[Panel]
) -> Annotation:
    _check_panel(given.panel, place / "panel", panels)
    return replace(given, region=roster.resolve(given.region, place / "region"))


def _colouring(
    keys: str | ColourKeys, place: Place, roster: Roster, panels: Sequence[Panel], library: Library
) -> Colouring:
    if isinstance(keys, str):
        keys = convert({"by": keys}, ColourKeys, place, library.reading.errors) or ColourKeys()
    assert isinstance(keys, ColourKeys)
    _check_panel(keys.of, place / "of", panels)
    _check_panel(keys.to, place / "to", panels)
    found = _shared_fields(keys, Colouring) | {"category_colours": keys.colours}
    has_data = keys.column is not None or keys.values is not None
    if keys.by in ("category", "column") or (keys.by is None and (has_data or keys.file)):
        if not has_data:
            raise InputError(f"{place}: expected a `column` or `values` to colour by.")
        return Colouring(**found | _colour_data(keys, place, roster, library))
    if has_data:
        raise InputError(f"{place}: `column` and `values` need `by: category` or `by: column`.")
    by = keys.by or ("ratio" if keys.of or keys.to else "neighbours")
    return Colouring(**found | {"by": by.replace("neighbors", "neighbours")})


def _colour_data(
    keys: ColourKeys, place: Place, roster: Roster, library: Library
) -> dict[str, Any]:
    table, reading = library.open(keys, place), library.reading
    column = 1 if keys.values is not None else table.column(str(keys.column), place / "column")
    join = join_rows(table, library.roster, keys, {column}, place, reading)
    report_leftovers(table, join, [column], library.roster, reading)
    texts = table.texts(column)
    # A long table repeats a region's category on every row, which is no conflict.
    distinct = {(id, texts[row]): row for row, id in join.regions.items()}
    rows = {
        id: its[0] for id, its in rows_by_region(table, join, distinct.values(), {column}).items()
    }
    if (keys.by or ("column" if is_numeric(table, column) else "category")) == "column":
        labels = {row: id for id, row in rows.items()}
        amounts = read_amounts(table, column, labels, keys, reading, signed=True)
        numbers = tuple(amounts[rows[id]] if id in rows else None for id in roster.drawn)
        return {"by": "column", "numbers": numbers}
    names = (texts[rows[id]] if id in rows else "" for id in roster.drawn)
    categories = tuple(None if name in ("", *keys.missing_marks) else name for name in names)
    return {"by": "category", "categories": categories}
