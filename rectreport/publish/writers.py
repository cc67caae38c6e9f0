"""Signs that another program has not finished writing a file."""

import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

TEXT_TABLES = (".csv", ".tsv", ".tab", ".txt")
"""Any other file that is cut short fails to parse. Half of one of these is still a table."""


class Extent(NamedTuple):
    exists: bool
    lines: int = 0
    last_cells: int = 0
    """About how many cells its last line has."""

    def falls_short_of(self, earlier: "Extent") -> bool:
        return self < earlier


def extent_of(path: Path) -> Extent:
    with suppress(OSError, ValueError):
        if path.suffix.lower() not in TEXT_TABLES:
            return Extent(path.stat().st_size > 0)
        content = path.read_bytes()
        unended = content[max(content.rfind(b"\n"), content.rfind(b"\r")) + 1 :]
        cells = bool(unended) + sum(map(unended.count, (b",", b";", b"\t")))
        return Extent(True, max(content.count(b"\n"), content.count(b"\r")), cells)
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
