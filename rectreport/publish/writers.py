"""Signs that another program has not finished writing a file."""

import csv
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

TEXT_TABLES = (".csv", ".tsv", ".tab", ".txt")
"""Any other file that is cut short fails to parse. Half of one of these is still a table."""


class Extent(NamedTuple):
    """How far a file goes. Only a text table has lines."""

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


def is_open_for_writing(path: Path) -> bool:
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
