"""Where a build's messages and progress go: to `logging`, or to a terminal."""

import logging
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

BAR_WIDTH, LINE, LONGEST_ENDING = 30, 79, 22
PLAIN_LINES = 4
SETTLING = 1.0
"""In seconds. Before this, the pace says little about the time left."""
FIRST_LINE, WORTH_SAYING = 5.0, 20.0
"""A log gets one early line after so many seconds, if at least so many are left."""

_log = logging.getLogger("rectreport")


class Feedback:
    """Sends notes and warnings to the `rectreport` logger, and remembers the warnings."""

    def __init__(self) -> None:
        self.warnings: list[str] = []

    def note(self, message: str) -> None:
        _log.info("%s", message)

    def detail(self, message: str) -> None:
        """Of use only to someone who is checking the program."""
        _log.debug("%s", message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        self.show_warning(message)

    def tell(self, notes: Iterable[str], warnings: Iterable[str]) -> None:
        for note in notes:
            self.note(note)
        for warning in warnings:
            self.warn(warning)

    def show_warning(self, message: str) -> None:
        _log.warning("%s", message)

    def progress(self, share: float) -> None:
        """Called as a search goes from 0 to 1, in step with the time. 0 starts the clock."""

    @contextmanager
    def task(self, name: str) -> Iterator[Callable[[float], None]]:
        """For work that goes at an even pace. It calls what it is given with the share done."""
        yield lambda _: None


class Console(Feedback):
    """Writes to standard error, with a bar on a terminal and a few plain lines elsewhere."""

    def __init__(
        self, *, quiet: bool = False, verbose: bool = False, stream: TextIO | None = None
    ) -> None:
        super().__init__()
        self._quiet, self._verbose = quiet, verbose
        self._stream = stream or sys.stderr
        self._search: Callable[[float], None] | None = None
        self._bar_length = 0

    def say(self, message: str) -> None:
        if self._bar_length:
            self._stream.write("\r" + " " * self._bar_length + "\r")
            self._bar_length = 0
        print(printable(message), file=self._stream, flush=True)

    def note(self, message: str) -> None:
        if not self._quiet:
            self.say(message)

    def detail(self, message: str) -> None:
        if self._verbose:
            self.note(message)

    def show_warning(self, message: str) -> None:
        self.say(f"warning: {message}")

    def progress(self, share: float) -> None:
        if self._search is None or share == 0:
            self._search = self._meter("Searching")
        self._search(share)

    @contextmanager
    def task(self, name: str) -> Iterator[Callable[[float], None]]:
        yield self._meter(name)

    def _meter(self, name: str) -> Callable[[float], None]:
        """Shows each share that it is given, with the time left at the pace since now."""
        start, lines_shown, has_spoken = time.monotonic(), 0, False

        def show(share: float) -> None:
            nonlocal lines_shown, has_spoken
            spent, lines = time.monotonic() - start, int(share * PLAIN_LINES)
            left = spent * (1 - share) / share if 0 < share < 1 and spent >= SETTLING else 0
            remark = _time_left(left) if left else ""
            if self._stream.isatty():
                self._draw_bar(name, share, remark)
            elif lines > lines_shown:
                lines_shown, has_spoken = lines, True
                self.note(f"{name}: {lines / PLAIN_LINES:.0%}{remark}")
            elif not has_spoken and spent >= FIRST_LINE and left >= WORTH_SAYING:
                has_spoken = True
                self.note(f"{name}: {share:.0%}{remark}")

        return (lambda _: None) if self._quiet else show

    def _draw_bar(self, name: str, share: float, remark: str) -> None:
        # A line that wrapped could not be written over.
        width = max(min(BAR_WIDTH, LINE - len(name) - LONGEST_ENDING), 4)
        bar = f"{name} [{'#' * round(share * width):<{width}}] {share:4.0%}{remark}"
        self._stream.write(f"\r{bar:<{self._bar_length}}")
        self._stream.flush()
        self._bar_length = len(bar)


def _time_left(seconds: float) -> str:
    return f", {math.ceil(seconds)} s left" if seconds < 100 else f", {seconds / 60:.0f} min left"


def printable(text: str) -> str:
    """Users' text with control characters spelt out, so that it cannot drive a terminal."""
    return "".join(
        ascii(letter)[1:-1]
        if (letter < " " and letter != "\n") or "\x7f" <= letter <= "\x9f"
        else letter
        for letter in text
    )
