"""`rectreport serve`: a preview on loopback that rebuilds when an input changes."""

import mimetypes
import time
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from rectreport.common.feedback import Console
from rectreport.errors import InputError, RectreportError
from rectreport.publish.file_changes import Solved, solve
from rectreport.publish.loopback import LoopbackHandler, listening
from rectreport.render.html import notices

VERSION_PATH = "/.version"
SECONDS_BETWEEN_LOOKS = 0.25


@dataclass
class _Preview:
    edition: tuple[str, dict[str, bytes]] = ("", {})
    """A version and its files. The pair is replaced whole, so a request never sees a mixture."""

    def show(self, files: dict[str, bytes]) -> None:
        self.edition = str(time.time_ns()), files


def serve_project(project: Path, port: int, console: Console) -> None:
    """Runs until interrupted. The report stays in memory; only the lock is written."""
    if not project.is_file():
        raise InputError(f"{project}: there is no such file. `rectreport init` writes a project.")
    preview = _Preview()
    preview.show({"index.html": notices.notice_page("Building", f"Reading {project}…")})
    with listening(port, partial(_Handler, preview)) as address:
        console.say(f"Serving {address} until you press Ctrl-C.")
        while True:
            solved = _rebuild(project, preview, console)
            while not solved.is_stale:
                time.sleep(SECONDS_BETWEEN_LOOKS)
            time.sleep(SECONDS_BETWEEN_LOOKS)  # an editor may still be writing


def _rebuild(project: Path, preview: _Preview, console: Console) -> Solved:
    console.warnings.clear()
    solved = solve(project, console, lenient=True)
    try:
        files, fault = solved.files, solved.error
    except RectreportError as error:
        files, fault = {}, str(error)
    if fault:
        console.say(f"error: {fault}")
        advice = f"{fault}\n\nThis page reloads when you have mended it."
        files = {"index.html": notices.notice_page("The report cannot be built", advice)}
    preview.show(files)
    return solved


class _Handler(LoopbackHandler):
    def __init__(self, preview: _Preview, *arguments: Any) -> None:
        self._preview = preview
        super().__init__(*arguments)

    def do_GET(self) -> None:
        version, files = self._preview.edition
        path = unquote(urlsplit(self.path).path)
        name = path.removeprefix("/") or "index.html"
        if path == VERSION_PATH:
            self.send(version.encode(), "text/plain")
        elif name.endswith(".html") and (name in files or len(files) == 1):
            page = files.get(name, files["index.html"])
            self.send(notices.with_reloading(page, VERSION_PATH, version), "text/html")
        elif name in files:
            self.send(files[name], mimetypes.guess_type(name)[0] or "text/plain")
        else:
            self.send_error(HTTPStatus.NOT_FOUND, "Not part of the report")
