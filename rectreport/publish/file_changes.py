"""Noticing that a project's files have changed, and keeping its report until they do."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rectreport.common.feedback import Feedback
from rectreport.errors import RectreportError
from rectreport.inputs import files_named
from rectreport.pipeline import building, output
from rectreport.pipeline.lock.storing import lock_path
from rectreport.pipeline.lock.use import LockUse
from rectreport.pipeline.report import Report, report_files

Stamps = dict[Path, tuple[int, int] | None]
"""Each file's time and size, or None if it is not there."""


def stamps(paths: Iterable[Path]) -> Stamps:
    return {path: _stamp(path) for path in paths}


def project_stamps(project: Path) -> Stamps:
    """Found without loading the project, so that a broken one is watched as well."""
    return stamps([project, lock_path(project)]) | stamps(files_named(project))


def has_changed(known: Stamps) -> bool:
    return stamps(known) != known


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


@dataclass
class Solved:
    """Either a report or the error that stopped it."""

    watched: Stamps
    warnings: list[str] = field(default_factory=list)
    report: Report | None = None
    error: str = ""

    @property
    def is_stale(self) -> bool:
        return has_changed(self.watched)

    @cached_property
    def files(self) -> dict[str, bytes]:
        return report_files(self.report, ()) if self.report else {}


def solve(path: Path, feedback: Feedback, *, locked: bool = False, lenient: bool = False) -> Solved:
    """As a build does, with the lock but none of the report written."""
    solved = Solved(project_stamps(path), feedback.warnings)
    try:
        project = building.read(path, feedback)
        solved.watched = stamps(project.files) | solved.watched
        use: LockUse = "require" if locked else "use"
        solved.report, lock = building.solve(project, use, feedback, lenient=lenient)
        feedback.tell(output.apply(lock), ())
        solved.watched |= stamps(lock.keys() & solved.watched.keys())
    except RectreportError as error:
        solved.report, solved.error = None, str(error)
    return solved
