"""`rectreport build --watch`: building again whenever an input changes."""

import csv
import math
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, NoReturn

from rectreport import render
from rectreport.common.feedback import Console, Feedback
from rectreport.errors import InputError, RectreportError
from rectreport.model.project import Effort, Guarantee, ShapeKind
from rectreport.pipeline import building, output
from rectreport.pipeline.building import with_layout_options
from rectreport.pipeline.lock.storing import lock_path
from rectreport.pipeline.lock.use import LockUse
from rectreport.publish.file_changes import Stamps, has_changed, project_stamps, stamps
from rectreport.publish.night import Night

SECONDS_BETWEEN_LOOKS = 0.03
QUIET = 0.08
"""Seconds for which nothing must change before a build, if the files look whole."""
QUIET_IF_SHORTER = 3.0
"""The same after a file has lost lines or gone, as it does while it is written in bursts."""
QUIET_IF_OPEN = 10.0
"""The same while a program has it open for writing. Some never close what they have saved."""
SECONDS_BETWEEN_TRIES = 1.0
"""After a file could not be read or written, as on Windows while another program has it open."""

TEXT_TABLES = (".csv", ".tsv", ".tab", ".txt")
"""Any other file that is cut short fails to parse. Half of one of these is still a table."""


class Extent(NamedTuple):
    """How far a file goes, to tell whether it is still being written. Only a table has lines."""

    exists: bool
    lines: int = 0
    """Those that are not blank."""
    last: str = ""
    is_ended: bool = True
    """Whether a line break follows the last line."""

    def falls_short_of(self, earlier: "Extent") -> bool:
        return self.exists < earlier.exists or self.lines < earlier.lines or self._is_cut(earlier)

    def loss(self, earlier: "Extent", *, may_drop_rows: bool) -> str | None:
        """Why it may be only part of a table. One that ends as it did has not been cut short."""
        if not self.lines:
            return None  # its reader will say what is wrong
        if self.lines < earlier.lines and not (may_drop_rows and self.last == earlier.last):
            return f"it has {self.lines} of the {earlier.lines} lines that it had"
        return "it seems to end in the middle of a line" if self._is_cut(earlier) else None

    def _is_cut(self, earlier: "Extent") -> bool:
        if self.is_ended or not earlier.lines or self.last == earlier.last:
            return False
        if earlier.is_ended:
            return True
        # Its program never ends the last line, so the cells must tell.
        separator = next((it for it in "\t;" if it in earlier.last), ",")
        now, then = (next(csv.reader([it.last], delimiter=separator)) for it in (self, earlier))
        is_start = bool(now[-1]) and earlier.last.startswith(self.last)
        return is_start or len(now) < len(then)


def extent_of(path: Path) -> Extent:
    with suppress(OSError, ValueError):
        if path.suffix.lower() not in TEXT_TABLES:
            return Extent(path.stat().st_size > 0)
        # Without its zeros, UTF-16 has the separators and line breaks of any other encoding.
        content = path.read_bytes().replace(b"\0", b"").rstrip(b" \x1a")
        lines = list(filter(bytes.strip, content.splitlines()))
        last = lines[-1][: csv.field_size_limit()].decode("latin-1") if lines else ""
        return Extent(True, len(lines), last, not lines or content.endswith((b"\n", b"\r")))
    return Extent(False)


def _is_open_for_writing(path: Path) -> bool:
    """Only Linux can tell, and only of the user's own files: it then refuses a read lease."""
    if sys.platform != "linux":
        return False
    import fcntl

    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                # A writer that arrives during the lease raises a signal, by default a fatal one.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                try:
                    fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
                except BlockingIOError:
                    return True
    return False


def _is_shut(path: Path) -> bool:
    try:
        if path.is_file():
            path.open("rb").close()
    except (OSError, ValueError) as error:
        return isinstance(error, PermissionError)
    return False


@dataclass
class Watch:
    """One project's builds. A failed one changes no file."""

    project: Path
    folder: Path
    console: Console
    lock: LockUse = "use"
    strict: bool = False
    exports: Sequence[str] = ()
    size: render.Size = None
    guarantee: Guarantee | None = None
    effort: Effort | None = None
    seed: int | None = None
    shapes: ShapeKind | None = None

    def __post_init__(self) -> None:
        if not self.project.is_file():
            raise InputError(
                f"{self.project}: there is no such file. `rectreport init` writes a project."
            )
        if self.lock == "ignore":
            raise InputError(
                "--watch keeps the arrangement in the lock, so it cannot be used with --no-lock."
            )
        if self.lock == "use" and lock_path(self.project).exists():
            self.lock = "keep"
        self._seen: Stamps = project_stamps(self.project)
        self._published: dict[Path, Extent] = {}
        self._notes: set[str] = set()
        self._night = Night(lock_path(self.project))
        self._told: set[str] = set()
        """What the tries at these files have said so far."""
        self._obstacle = ""
        """The last build's error, if it may pass by itself."""

    def run(self) -> NoReturn:
        """Until interrupted."""
        self.console.note(f"Watching {self.project} and its files until you press Ctrl-C.")
        while True:
            self.wait_for_writers()
            self.build()
            self.wait_for_a_reason()

    def wait_for_a_reason(self) -> None:
        """Returns when an input changes, or when it is time to try again."""
        due = time.monotonic() + (SECONDS_BETWEEN_TRIES if self._obstacle else math.inf)
        while not has_changed(self._seen) and time.monotonic() < due:
            time.sleep(SECONDS_BETWEEN_LOOKS)
        if has_changed(self._seen):
            self._obstacle = ""

    def wait_for_writers(self) -> None:
        """Returns once the files have been still for long enough to be taken as whole."""
        last, since, said = stamps(self._seen), time.monotonic(), ""
        while True:
            time.sleep(SECONDS_BETWEEN_LOOKS)
            if (now := stamps(self._seen)) != last:
                last, since = now, time.monotonic()
            if (still := time.monotonic() - since) < QUIET:
                continue
            needed, reason = max(map(self._patience, now))
            if still >= needed and not has_changed(last):
                self._seen = last
                return
            if reason and not said:
                self.console.note(said := reason)

    def build(self) -> bool:
        """Whether it published. It does not if an input is bad, cut short or still changing."""
        self._told = self._told if self._obstacle else set()
        feedback = _Fresh(self.console, self._notes, self._told)
        said, self._obstacle = self._obstacle, ""
        try:
            with output.in_turn(self.folder, self.console):
                return self._publish(feedback)
        except Exception as error:  # a fault of ours must not end the night either
            cause = str(error) if isinstance(error, RectreportError) else repr(error)
            if isinstance(error.__cause__, OSError) or any(map(_is_shut, self._seen)):
                self._obstacle = cause
            if not has_changed(self._seen) and cause != said:
                more = " The watch will keep trying." * bool(self._obstacle)
                self.console.say(f"{_clock()} error: {cause}\n{self.folder} is as it was.{more}")
            return False

    def _publish(self, feedback: "_Fresh") -> bool:
        self._seen = project_stamps(self.project) | self._seen
        extents = {path: extent_of(path) for path in self._seen}
        self._refuse_partial(extents)
        project = building.read(self.project, feedback, self.exports, self.size)
        self._seen = stamps(project.files) | self._seen
        if has_changed(self._seen):
            return False
        self._night.refuse_slips(project)
        project = with_layout_options(
            project,
            guarantee=self.guarantee,
            effort=self.effort,
            seed=self.seed,
            shapes=self.shapes,
        )
        _, changes = building.plan(
            project, self.folder, self.lock, self.strict, self.exports, self.size, feedback
        )
        feedback.tell(output.apply(changes), ())
        self._seen |= stamps(changes.keys() & self._seen.keys())
        self._published = {path: it for path, it in extents.items() if path in project.files}
        self._notes = feedback.notes
        self._night.add(project)
        self.lock = "require" if self.lock == "require" else "keep"
        self.console.note(f"{_clock()} Wrote {self.folder / 'index.html'}")
        return True

    def _refuse_partial(self, extents: dict[Path, Extent]) -> None:
        """Half of a table is still a table, and its totals would be wrong."""
        for path, earlier in self._published.items():
            if loss := extents[path].loss(earlier, may_drop_rows=self._night.last is None):
                raise InputError(
                    f"{path}: {loss}, so it may be half written. Save the whole table, or if this "
                    "is the whole, stop the watch and start it again."
                )

    def _patience(self, path: Path) -> tuple[float, str]:
        if _is_open_for_writing(path):
            return QUIET_IF_OPEN, f"Waiting for {path}, which another program is writing."
        if path in self._published and extent_of(path).falls_short_of(self._published[path]):
            return QUIET_IF_SHORTER, f"Waiting for {path}, which is shorter than it was."
        return QUIET, ""


class _Fresh(Feedback):
    """Leaves out the notes that the last build gave too, and all that a second try would repeat."""

    def __init__(self, console: Console, earlier: set[str], told: set[str]) -> None:
        super().__init__()
        self._console, self._earlier, self._told = console, earlier, told
        self.notes: set[str] = set()

    def note(self, message: str) -> None:
        self.notes.add(message)
        if message not in self._earlier and message not in self._told:
            self._told.add(message)
            self._console.note(message)

    def show_warning(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            self._console.show_warning(message)

    def detail(self, message: str) -> None:
        self._console.detail(message)

    def progress(self, share: float) -> None:
        self._console.progress(share)


def _clock() -> str:
    return time.strftime("%H:%M:%S")
