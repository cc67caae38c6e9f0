"""Where a build's messages and progress go: to `logging`, or to a terminal."""

import logging
import sys
from typing import TextIO

BAR_WIDTH = 30
PLAIN_LINES = 4

_log = logging.getLogger("rectreport")


class Feedback:
    """Sends notes and warnings to the `rectreport` logger, and remembers the warnings."""

    def __init__(self) -> None:
        self.warnings: list[str] = []

    def note(self, message: str) -> None:
        _log.info("%s", message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        self.show_warning(message)

    def show_warning(self, message: str) -> None:
        _log.warning("%s", message)

    def progress(self, share: float) -> None:
        """Called as a search goes from 0 to 1."""


class Console(Feedback):
    """Writes to standard error, with a bar on a terminal and a few plain lines elsewhere."""

    def __init__(self, *, quiet: bool = False, stream: TextIO | None = None) -> None:
        super().__init__()
        self._quiet = quiet
        self._stream = stream or sys.stderr
        self._lines_shown = 0
        self._bar_is_open = False

    def say(self, message: str) -> None:
        if self._bar_is_open:
            self._stream.write("\r" + " " * (BAR_WIDTH + 18) + "\r")
            self._bar_is_open = False
        print(printable(message), file=self._stream, flush=True)

    def note(self, message: str) -> None:
        if not self._quiet:
            self.say(message)

    def show_warning(self, message: str) -> None:
        self.say(f"warning: {message}")

    def progress(self, share: float) -> None:
        if self._quiet:
            return
        if self._stream.isatty():
            filled = round(share * BAR_WIDTH)
            self._stream.write(f"\rSearching [{'#' * filled:<{BAR_WIDTH}}] {share:4.0%}")
            self._stream.flush()
            self._bar_is_open = True
        elif int(share * PLAIN_LINES) != self._lines_shown:
            self._lines_shown = int(share * PLAIN_LINES)
            self.say(f"Searching: {self._lines_shown / PLAIN_LINES:.0%}")


def printable(text: str) -> str:
    """Users' text with control characters spelt out, so that it cannot drive a terminal."""
    return "".join(
        ascii(letter)[1:-1]
        if (letter < " " and letter != "\n") or "\x7f" <= letter <= "\x9f"
        else letter
        for letter in text
    )
