"""Opening the editor, and closing it without losing work unawares."""

import os
import signal
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from rectreport.common.feedback import Console
from rectreport.editor.handling import Handler
from rectreport.editor.session import Session
from rectreport.publish.loopback import listening

SECONDS_BETWEEN_LOOKS = 0.5
SECONDS_TO_FINISH = 3


def edit_project(path: Path, port: int, console: Console, *, browse: bool) -> None:
    """Runs until interrupted."""
    session = Session(path, console)
    session.warm_up()
    with listening(port, partial(Handler, session)) as address, _asking_twice(session, console):
        console.say(f"Editing at {address} until you press Ctrl-C.")
        if browse and _has_a_desktop():
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        try:
            while True:
                time.sleep(SECONDS_BETWEEN_LOOKS)
                with session.turn:
                    session.follow_files()
        finally:
            # Wait for a save that is under way, and let no other begin.
            session.turn.acquire(timeout=SECONDS_TO_FINISH)
            if not session.is_saved:
                console.show_warning(f"The layout in the editor was not saved to {session.lock}.")


def _has_a_desktop() -> bool:
    """Without one, `webbrowser` would start a text browser in this terminal."""
    named = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    return named or sys.platform in ("win32", "darwin")


@contextmanager
def _asking_twice(session: Session, console: Console) -> Iterator[None]:
    """While there is unsaved work, one Ctrl-C only warns."""
    warned_at = ""

    def interrupted(*_: object) -> None:
        nonlocal warned_at
        if session.is_saved or warned_at == session.revision:
            raise KeyboardInterrupt
        warned_at = session.revision
        console.show_warning(
            "There are unsaved changes. Save in the browser, or press Ctrl-C again to discard them."
        )

    usual = signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
