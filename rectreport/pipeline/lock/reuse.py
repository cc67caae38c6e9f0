"""A layout that a Python caller hands back. It carries its lock, and is used as that would be."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from rectreport.common.feedback import Feedback
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.model.rules import Edits
from rectreport.pipeline.lock.awaited import with_awaited
from rectreport.pipeline.lock.format import Lock, parse_lock
from rectreport.pipeline.lock.storing import lock_path, recall
from rectreport.pipeline.lock.use import Settled, from_lock
from rectreport.realising.judging import refuse_contradictions
from rectreport.realising.memory import Memory

Reusable = Arrangement | Cartogram | str | os.PathLike[str]


def reused(
    project: Project, layout: Any, feedback: Feedback, *, with_rules: bool = False
) -> Settled:
    """`with_rules` gives the project the rules that the layout was found with."""
    if isinstance(layout, Arrangement) and not layout.lock:
        project = with_awaited(project, None)
        return Settled(project, project, Memory.of(project, layout, Edits()), is_new=False)
    path, content = _source(layout)
    lock = parse_lock(path, content)
    project = with_awaited(_with_rules(project, lock) if with_rules else project, lock)
    refuse_contradictions(project)
    return from_lock(lock, path, recall(lock, path, project), project, "reuse", feedback)


def _source(layout: Any) -> tuple[Path, bytes | None]:
    if isinstance(layout, str | os.PathLike):
        path = Path(layout)
        path = lock_path(path) if path.suffix.lower() in (".yaml", ".yml") else path
        if not path.is_file():
            raise InputError(
                f"layout: there is no lock {path}. Build its project once, or save a figure as "
                "a project."
            )
        return path, None
    arrangement = layout.arrangement if isinstance(layout, Cartogram) else layout
    if not (isinstance(arrangement, Arrangement) and arrangement.lock):
        raise InputError(
            f"layout: expected an earlier figure, report or layout, or a lock's path, but found "
            f"a {type(layout).__name__}."
        )
    return Path("the layout"), arrangement.lock


def _with_rules(project: Project, lock: Lock) -> Project:
    locked, ids = lock.fingerprint.layout, set(project.geography.index)
    options = replace(
        project.layout,
        keep=tuple(filter(ids.issuperset, locked.keep)),
        apart=tuple(filter(ids.issuperset, locked.apart)),
        place=tuple(it for it in locked.place if ids.issuperset(it.regions)),
        insets={id: corner for id, corner in locked.insets.items() if id in ids},
    )
    return replace(project, layout=options)
