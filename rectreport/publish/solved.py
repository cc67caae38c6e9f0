"""A project solved once, and kept until one of its files changes."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rectreport.common.feedback import Feedback
from rectreport.errors import RectreportError
from rectreport.pipeline import building, output
from rectreport.pipeline.lock.use import LockUse
from rectreport.pipeline.report import Report, report_files
from rectreport.publish.watching import Stamps, has_changed, project_stamps, stamps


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
        output.apply(lock)
        solved.watched |= stamps(lock.keys() & solved.watched.keys())
    except RectreportError as error:
        solved.report, solved.error = None, str(error)
    return solved
