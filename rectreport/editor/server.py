"""The editor's server, which answers its own page alone and does not lose work unawares."""

import gc
import json
import os
import signal
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from rectreport.common.feedback import Console
from rectreport.editor.page_data import Json, picture_json, project_json, state_json
from rectreport.editor.session import Order, Session, parse_order
from rectreport.errors import InputError, RectreportError
from rectreport.publish.loopback import LoopbackHandler, listening
from rectreport.render.html.bundler import bundle, style_sheet, template_text

SECONDS_BETWEEN_LOOKS = 0.5
SECONDS_TO_FINISH = 3

JSON = "application/json"
LONGEST_ORDER = 1_000_000
STYLES = ("page", "stage", "sidebar")
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class Handler(LoopbackHandler):
    more_headers = {  # noqa: RUF012
        "Content-Security-Policy": POLICY,
        "Cross-Origin-Resource-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }

    def __init__(self, session: Session, *arguments: Any) -> None:
        self._session = session
        super().__init__(*arguments)

    def is_welcome(self) -> bool:
        """Browsers name the origin of every POST. A link from elsewhere may open the page."""
        own, get = f"http://{self.headers.get('Host')}", self.headers.get
        origin = get("Origin", own if self.command == "GET" else "")
        is_foreign = get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
        is_link = self.path == "/" and get("Sec-Fetch-Dest") == "document"
        return super().is_welcome() and origin == own and (is_link or not is_foreign)

    def do_GET(self) -> None:
        match urlsplit(self.path).path:
            case "/":
                self.send(template_text("editor/page.html").encode(), "text/html")
            case "/editor.js":
                self.send(bundle("editor/script/start.js").encode(), "text/javascript")
            case "/editor.css":
                sheets = (style_sheet(f"editor/style/{name}.css") for name in STYLES)
                self.send("".join(sheets).encode(), "text/css")
            case "/project" | "/state" as path:
                with self._session.turn:
                    answer = (project_json if path == "/project" else state_json)(self._session)
                self._send_json(answer)
            case "/revision":
                self.send(f'"{self._session.revision}"'.encode(), JSON)
            case _:
                self.send_error(HTTPStatus.NOT_FOUND, "Not part of the editor")

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if self.path != "/order":
            self.send_error(HTTPStatus.NOT_FOUND, "Not part of the editor")
        elif self.headers.get_content_type() != JSON:
            self.send_error(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "Send JSON")
        elif not (length.isdecimal() and len(length) < 10 and int(length) <= LONGEST_ORDER):
            self.send_error(HTTPStatus.BAD_REQUEST, "The request is too long, or of no length")
        else:
            try:
                self._send_json(self._obey(parse_order(self.rfile.read(int(length)))))
            except InputError as error:
                message = str(error).encode(errors="replace")
                self.send(message, "text/plain", HTTPStatus.BAD_REQUEST)

    def _obey(self, order: Order) -> Json:
        with self._session.turn:
            self._session.follow_files()
            try:
                if order.action == "foresee":
                    step, message = self._session.foresee(order)
                    return {"picture": picture_json(step, self._session.scene), "message": message}
                self._session.obey(order)
            except RectreportError as error:
                return state_json(self._session) | {"message": str(error), "refused": True}
            return state_json(self._session)

    def _send_json(self, document: Json) -> None:
        self.send(json.dumps(document, separators=(",", ":"), allow_nan=False).encode(), JSON)


def edit_project(path: Path, port: int, console: Console, *, browse: bool) -> None:
    """Runs until interrupted."""
    session = Session(path, console)
    session.warm_up()
    gc.freeze()  # or else a collection would go through all that is loaded, while a move waits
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
