"""The whole job: project file, layout, realisations, files."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, get_args

from rectreport import render
from rectreport.colour.neighbours import colour_slots
from rectreport.common.feedback import Feedback
from rectreport.errors import InputError
from rectreport.inputs import load_project
from rectreport.inputs.context import Remembered
from rectreport.model.cartogram import Arrangement, with_lock
from rectreport.model.project import Effort, Guarantee, Project, ShapeKind
from rectreport.pipeline import output
from rectreport.pipeline.lock.format import lock_if_sound
from rectreport.pipeline.lock.missing import with_awaited
from rectreport.pipeline.lock.storing import amended, lock_path, replacing
from rectreport.pipeline.lock.tiles import tiles_to_store
from rectreport.pipeline.lock.use import LockOption, LockUse, Reusable, Settled, reused, settle
from rectreport.pipeline.promises import (
    check_edits,
    check_groups,
    check_promises,
    hint,
    summary,
)
from rectreport.pipeline.report import Report, hexjson_among, pictures_among, report_changes
from rectreport.pipeline.staging import clear_abandoned
from rectreport.tiles import tiled

FilePath = str | os.PathLike[str]


def load(path: FilePath) -> Project:
    """Read a project file, with its map and tables.

    Args:
        path: The project file. The files that it names are relative to its folder.

    Raises:
        InputError: The project or one of its files cannot be used.

    Examples:
        >>> text = "{map: us-states, datasets: [{id: seats, values: {CA: 52, TX: 38}}]}"
        >>> _ = Path("seats.yaml").write_text(text)
        >>> [panel.id for panel in rectreport.load("seats.yaml").panels]
        ['seats']
    """
    return read(output.path_from(path, "load"), Feedback())


def find_layout(
    project: Project,
    *,
    guarantee: Guarantee | None = None,
    effort: Effort | None = None,
    seed: int | None = None,
    shapes: ShapeKind | None = None,
) -> Arrangement:
    """Search for one layout that suits all of a project's panels. No lock is read or written.

    Args:
        project: From `load` or `make_project`.
        guarantee: `universal` or `fitted`, in place of the project's `layout.guarantee`.
        effort: `quick`, `normal` or `thorough`, in place of its `layout.effort`.
        seed: In place of its `layout.seed`. Another seed gives another layout.
        shapes: `rectangles` or `notched`, in place of its `layout.shapes`.

    Raises:
        NoLayoutError: The project asks for a layout that does not exist, or was not found.

    Examples:
        >>> rooms = nx.Graph([("hall", "study")])
        >>> project = rectreport.make_project(rooms, {"now": {"hall": 4, "study": 12}})
        >>> rectreport.find_layout(project, effort="quick").guarantee
        'universal'
    """
    project = with_layout_options(
        project, guarantee=guarantee, effort=effort, seed=seed, shapes=shapes
    )
    settled = settle(project, "ignore", Feedback())
    layout = settled.cartogram
    # Tiles take time to lay, and only `exact` can fail by them.
    check_promises(
        tiled(layout) if project.layout.exact else layout, layout, Feedback(), is_new=True
    )
    return with_lock(settled.cartogram.arrangement, settled.lock_bytes())


def realise(project: Project, layout: Reusable | None = None) -> Report:
    """Draw a project's panels with exact areas. Nothing is written.

    Args:
        project: From `load` or `make_project`.
        layout: From `find_layout`, an earlier report, or the path of a lock. It is used as a lock
            is: for any numbers, and mended if a few regions have come or gone. By default one is
            found now.

    Examples:
        >>> rooms = nx.Graph([("hall", "study")])
        >>> now = rectreport.make_project(rooms, {"now": {"hall": 4, "study": 12}})
        >>> later = rectreport.make_project(rooms, {"later": {"hall": 6, "study": 10}})
        >>> rectreport.realise(later, rectreport.find_layout(now))
        <Report of 2 regions: later>
    """
    return drawn(project, layout, Feedback())


def drawn(
    project: Project, layout: Reusable | None, feedback: Feedback, *, with_rules: bool = False
) -> Report:
    """On a new layout or one that is handed back. Either can be handed back again."""
    feedback.warnings += project.warnings  # already shown, but they bear on the advice
    if layout is None:
        settled = settle(project, "ignore", feedback)
    else:
        settled = reused(project, layout, feedback, with_rules=with_rules)
    report = _judged(settled, feedback)
    return _carrying(report, settled.lock_bytes(report))


def _carrying(report: Report, lock: bytes) -> Report:
    return replace(report, arrangement=with_lock(report.arrangement, lock))


def build(
    path: FilePath,
    folder: FilePath | None = None,
    *,
    guarantee: Guarantee | None = None,
    effort: Effort | None = None,
    seed: int | None = None,
    shapes: ShapeKind | None = None,
    lock: LockOption = "use",
    strict: bool = False,
    exports: Sequence[str] = (),
    size: render.Size = None,
    _feedback: Feedback | None = None,
) -> Report:
    """Do what `rectreport build` does: read a project, lay it out and write its report.

    Args:
        path: The project file.
        folder: Where to write. By default `report`, beside the project.
        guarantee: As for `find_layout`.
        effort: As for `find_layout`.
        seed: As for `find_layout`.
        shapes: As for `find_layout`.
        lock: `use` takes the layout from the lock, and repairs or writes the lock if need be.
            `ignore` neither reads nor writes it, `require` fails rather than change it, and
            `replace` searches again.
        strict: Fail on any warning, and write nothing.
        exports: Any of `png`, `pdf`, `gif`, `mp4`, `geojson`, `geojson-degrees` and `hexjson`, to
            write as well. `hexjson-even-q` and the like choose its layout.
        size: The exported pictures' width and height in pixels, such as `(1080, 1080)`, or a
            printed width, such as `"85mm"`.

    Raises:
        InputError: The input, the lock or the folder cannot be used.
        NoLayoutError: The project asks for a layout that does not exist, or was not found.

    Examples:
        >>> text = "{graph: {edges: [[a, b]]}, datasets: [{id: v, values: {a: 1, b: 3}}]}"
        >>> _ = Path("pair.yaml").write_text(text)
        >>> rectreport.build("pair.yaml", "out")
        <Report of 2 regions: v>
        >>> Path("out/index.html").exists(), Path("pair.lock.json").exists()
        (True, True)
    """
    if lock not in get_args(LockOption):
        raise InputError(f"lock is {lock!r}; it must be use, ignore, require or replace.")
    feedback = _feedback or Feedback()
    path = output.path_from(path, "build")
    destination = path.parent / "report" if folder is None else output.path_from(folder, "build")
    with output.in_turn(destination, feedback):
        project = read(path, feedback, exports, size)
        project = with_layout_options(
            project, guarantee=guarantee, effort=effort, seed=seed, shapes=shapes
        )
        report, changes = plan(project, destination, lock, strict, exports, size, feedback)
        feedback.tell(output.apply(changes), ())
    feedback.note(f"Wrote {destination / 'index.html'}")
    return report


def plan(
    project: Project,
    folder: Path,
    lock: LockUse,
    strict: bool,
    exports: Sequence[str],
    size: render.Size,
    feedback: Feedback,
) -> tuple[Report, output.Changes]:
    """A project's report, and all that must be written for it, the lock included."""
    output.check_destination(folder)
    _stop_if_warned(project, feedback, strict)
    report, new_lock = solve(project, lock, feedback)
    _stop_if_warned(project, feedback, strict)
    report, changes = report_changes(report, folder, exports, size, feedback)
    return report, changes | new_lock


def read(
    path: FilePath, feedback: Feedback, exports: Sequence[str] = (), size: render.Size = None
) -> Project:
    """Load a project and find every fault that needs no layout."""
    project = load_project(Path(path), cache(partial(_remembered, Path(path))))
    announce(project, feedback, exports, size)
    return project


def check(path: Path, feedback: Feedback) -> Project:
    """Also finds the faults that depend on the sizes of regions that await their figures."""
    project = read(path, feedback)
    if project.presentation.live:
        with_awaited(project, lock_if_sound(lock_path(path)))
    return project


def _remembered(path: Path) -> Remembered:
    """A damaged lock is left for the build to report."""
    lock = lock_if_sound(lock_path(path))
    return (
        Remembered(lock.regions, lock.colours.categories, lock.has_totals) if lock else Remembered()
    )


def announce(
    project: Project, feedback: Feedback, exports: Sequence[str] = (), size: render.Size = None
) -> None:
    if kinds := hexjson_among(exports):
        from rectreport.pipeline.hexjson import layout_for

        layout_for(project, kinds)
    remarks = render.check_presentation(project, exports=pictures_among(exports), size=size)
    feedback.tell((*project.notes, *remarks), project.warnings)


def solve(
    project: Project, lock: LockUse, feedback: Feedback, *, lenient: bool = False
) -> tuple[Report, output.Changes]:
    """Realise a project from its lock or a search. Also returns the locks to write, if any.

    With `lenient`, a lock that was made with other options is used with those.
    """
    if project.path:
        clear_abandoned(project.path.parent)  # where a killed build staged its lock
    settled = settle(project, lock, feedback, lenient=lenient)
    report = _judged(settled, feedback)
    colours = colour_slots(report) if settled.lacks_categories else None
    tiles, beside = tiles_to_store(
        settled.tiles, report, settled.locked_values, settled.memory.edits
    )
    stored = settled.stored and amended(
        settled.stored, report.project, colours, tiles, beside=beside
    )
    report = _carrying(report, stored or settled.lock_bytes(report))
    if project.path is None or lock in ("ignore", "require"):
        return report, {}
    path = lock_path(project.path)
    if not settled.is_new:
        for added in ["categories' colours"] * bool(colours) + ["tiles"] * bool(tiles):
            feedback.note(f"The {added} will be stored in {path}.")
    is_changed = settled.is_new or colours or tiles
    return report, replacing(path, report.arrangement.lock, report.project) if is_changed else {}


def _judged(settled: Settled, feedback: Feedback) -> Report:
    edits, layout = settled.memory.edits, settled.cartogram
    report = Report(**vars(tiled(layout, settled.tiles, edits)))
    check_promises(report, layout, feedback, is_new=settled.is_new)
    remark = report.shapes[0].remark(report.shapes, report.project)
    for note in filter(None, (summary(report), remark, hint(report))):
        feedback.note(note)
    if report.shapes[0].is_layout:
        feedback.detail(f"Worst size error {max(it.error for it in report.realisations):.0e}.")
    check_edits(report, layout, edits, feedback)
    if settled.tiles:
        check_groups(report, edits, feedback)
    return report


def _stop_if_warned(project: Project, feedback: Feedback, strict: bool) -> None:
    if strict and feedback.warnings:
        raise InputError(f"{project.path}: stopped by the warnings above, because of --strict.")


def with_layout_options(
    project: Project,
    *,
    guarantee: Guarantee | None,
    effort: Effort | None,
    seed: int | None,
    shapes: ShapeKind | None,
) -> Project:
    for name, value, kind in (
        ("guarantee", guarantee, Guarantee),
        ("effort", effort, Effort),
        ("shapes", shapes, ShapeKind),
    ):
        if value is not None and value not in get_args(kind):
            raise InputError(f"{name} is {value!r}; it must be one of {', '.join(get_args(kind))}.")
    if seed is not None and (not isinstance(seed, int) or seed < 0):
        raise InputError(f"seed is {seed!r}; it must be a whole number, 0 or more.")
    flags: dict[str, Any] = {
        "guarantee": guarantee,
        "effort": effort,
        "seed": seed,
        "shapes": shapes,
    }
    given = {key: value for key, value in flags.items() if value is not None}
    overridden = {key: getattr(project.layout, key) for key in given}
    return replace(project, layout=replace(project.layout, **given), overridden=overridden)
